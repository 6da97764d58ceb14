//! What the two searches are told of their time.

use crate::control::Control;
use crate::covering::instance::Instance;

/// One stretch of search between two walks.
pub(super) struct Shift<'a> {
    /// Stops every search.
    pub control: &'a Control,
    pub end: Control,
    /// Hears often what is being done, and to which instance.
    pub tick: &'a (dyn Fn(&str, &Instance) + Sync),
}

impl Shift<'_> {
    /// Whether to start nothing new. A search that is under way may go on.
    pub(super) fn is_over(&self) -> bool {
        self.end.stopped()
    }
}
