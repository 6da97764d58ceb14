//! The commands on systems of congruences, and on the smaller results of the paper.

use coverlab::{Answer, Request, VerifyRequest};

use crate::shell::{Failure, Shell};

#[derive(clap::Subcommand)]
pub enum Command {
    Verify(VerifyRequest),
}

impl Command {
    pub fn run(self, shell: &Shell) -> Result<Answer, Failure> {
        let Self::Verify(request) = self;
        shell.ask(&Request::Verify(request), |_| None)
    }
}

/// The answer as text for people, if it is one of this module's.
pub fn describe(_answer: &Answer) -> Option<String> {
    None
}
