//! The `coverlab` command: a thin shell around the library's dispatcher.

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use coverlab::{Answer, Status};

use crate::failure::Failure;
use crate::shell::Shell;

mod covering;
mod density;
mod disk;
mod failure;
mod files;
mod memory;
mod merge;
mod sets;
mod shell;
mod signals;
mod workbench;

/// Proved answers about covering systems and abundant numbers.
#[derive(Parser)]
#[command(name = "coverlab", version, after_help = EXIT_STATUS)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    shell: Shell,
}

const EXIT_STATUS: &str = "Exit status: 0 answered; 1 a certificate was rejected; 2 bad input; \
3 out of time or interrupted, with the best partial answer printed; 4 the machine or Coverlab failed.";

#[derive(clap::Subcommand)]
enum Command {
    #[command(flatten)]
    Covering(covering::Command),
    CoveringSet(coverlab::CoveringSetRequest),
    #[command(flatten)]
    Density(density::Command),
    #[command(flatten)]
    Workbench(workbench::Command),
    /// Print a completion script for a shell
    Completions {
        /// The shell that will read the script
        #[arg(value_name = "SHELL")]
        target: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error)
            if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") =>
        {
            return Failure::usage(&error).report(true, describe).into();
        }
        Err(error) => error.exit(),
    };
    let json = cli.shell.json;
    failure::report_panics(json);
    execute(cli).unwrap_or_else(|failure| failure.report(json, describe).into())
}

fn execute(Cli { command, shell }: Cli) -> Result<ExitCode, Failure> {
    let answer = match command {
        Command::Covering(command) => command.run(&shell)?,
        Command::CoveringSet(request) => sets::run(request, &shell)?,
        Command::Density(command) => command.run(&shell)?,
        Command::Workbench(command) => command.run(&shell)?,
        Command::Completions { target } => {
            let mut script = Vec::new();
            clap_complete::generate(target, &mut Cli::command(), "coverlab", &mut script);
            files::print(&String::from_utf8_lossy(&script))?;
            return Ok(ExitCode::SUCCESS);
        }
    };
    files::print(&if shell.json {
        to_json(&answer)
    } else {
        describe(&answer)
    })?;
    Ok(ExitCode::from(match answer.status() {
        Status::Answered => 0,
        Status::Rejected => 1,
        _ => 3,
    }))
}

fn describe(answer: &Answer) -> String {
    let describers = [
        covering::describe,
        sets::describe,
        density::describe,
        workbench::describe,
    ];
    describers
        .iter()
        .find_map(|describe| describe(answer))
        .unwrap_or_else(|| to_json(answer))
}

fn to_json(answer: &Answer) -> String {
    serde_json::to_string(answer).expect("answers are plain data")
}
