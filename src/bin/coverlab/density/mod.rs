//! The density commands.

use coverlab::{Answer, DensityRequest, Request};

use crate::shell::{Failure, Shell};

#[derive(clap::Subcommand)]
pub enum Command {
    Density(DensityRequest),
}

impl Command {
    pub fn run(self, shell: &Shell) -> Result<Answer, Failure> {
        let Self::Density(request) = self;
        shell.ask(&Request::Density(request), |_| None)
    }
}

/// The answer as text for people, if it is one of this module's.
pub fn describe(_answer: &Answer) -> Option<String> {
    None
}
