//! Runs one request with the options that all commands share: threads, time, Ctrl-C and a progress bar.

use std::io::Write;
use std::path::PathBuf;
use std::sync::{Mutex, Once, OnceLock};

use coverlab::{Answer, Artifact, ErrorKind, Event, Job, Progress, Request, Statistic};
use indicatif::{ProgressBar, ProgressStyle};

use crate::covering::early_verdict;
use crate::disk::Disk;
use crate::failure::{Failure, keeping};
use crate::{files, memory, signals};

const STACK_BYTES: usize = 64 << 20;
const BAR_STEPS: u64 = 1000;
/// A job that ends within this many seconds has no need to tell its verdict early.
const QUICK: f64 = 0.5;

#[derive(clap::Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Shell {
    /// Print one JSON object instead of text
    #[arg(long, global = true)]
    pub json: bool,
    /// Stop after this long, with the best answer so far
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time: Option<f64>,
    /// Use this many threads [default: all]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Show on standard error what each technique of the covering searches did
    #[arg(long, global = true)]
    stats: bool,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0)
        .ok_or("give 0 or more seconds")
}

impl Shell {
    /// Answers `request`, saving each file that the job produces where `destination` says.
    pub fn ask(
        &self,
        request: &Request,
        destination: impl Fn(&Artifact) -> Option<PathBuf> + Sync,
    ) -> Result<Answer, Failure> {
        self.ask_with(request, Disk::default(), destination)
    }

    /// As [`Self::ask`], for a job that reads or writes large files.
    pub fn ask_with(
        &self,
        request: &Request,
        disk: Disk,
        destination: impl Fn(&Artifact) -> Option<PathBuf> + Sync,
    ) -> Result<Answer, Failure> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .stack_size(STACK_BYTES)
            .build()
            .map_err(|error| Failure::System(format!("Cannot start threads: {error}.")))?;
        let mut job = disk
            .lend(Job::new())
            .time_limit(self.time.unwrap_or(f64::INFINITY));
        if let Some(bytes) = memory::spare_bytes((STACK_BYTES * pool.current_num_threads()) as u64)
        {
            job = job.memory_limit(bytes);
        }
        signals::stop_on_interrupt(job.stop_handle());

        let (bar, unsaved, stop) = (
            ProgressBar::new(BAR_STEPS),
            OnceLock::new(),
            job.stop_handle(),
        );
        let (best, told) = (Mutex::new(None), Once::new());
        let job = job.listen(|event| match event {
            Event::Progress(progress) => {
                draw(&bar, &progress);
                if progress.seconds > QUICK
                    && let Some(verdict) = progress.partial.as_ref().and_then(early_verdict)
                {
                    told.call_once(|| {
                        bar.suspend(|| drop(writeln!(std::io::stderr(), "{verdict}")))
                    });
                }
                if let (Some(partial), Ok(mut best)) = (progress.partial, best.lock()) {
                    *best = Some(partial);
                }
            }
            Event::File(file) => {
                if let Some(Err(failure)) = destination(&file)
                    .map(|path| files::write_with(&path, |output| file.write_to(output)))
                {
                    unsaved.get_or_init(|| failure);
                    stop.stop();
                }
            }
            _ => {}
        });
        let answer = pool.install(|| coverlab::run(request, &job));
        bar.finish_and_clear();
        if self.stats {
            print_statistics(&job);
        }
        drop(job);
        match (answer, best.into_inner()) {
            (Ok(answer), _) => keeping(answer, unsaved.into_inner().map_or(Ok(()), Err)),
            // A limit met on the way, such as the machine's memory, casts no doubt on what was proved before it.
            (Err(error), Ok(Some(best))) if error.kind == ErrorKind::Limit => {
                keeping(best, Err(Failure::Refused(error.into(), None)))
            }
            (Err(error), _) => Err(Failure::Refused(error.into(), None)),
        }
    }
}

fn print_statistics(job: &Job) {
    let mut table = "technique  instances    proofs  effort (s)   clock (s)\n".to_owned();
    for Statistic {
        technique,
        instances,
        proofs,
        effort,
        seconds,
        ..
    } in job.statistics()
    {
        table +=
            &format!("{technique:<10}{instances:>10}{proofs:>10}{effort:>12.3}{seconds:>12.3}\n");
    }
    // The answer matters more than a closed stream.
    let _ = std::io::stderr().write_all(table.as_bytes());
}

fn draw(bar: &ProgressBar, progress: &Progress) {
    let template = match progress.fraction {
        Some(_) => "{elapsed:>4} {bar:24} {percent:>3}% {wide_msg}",
        None => "{elapsed:>4} {spinner} {wide_msg}",
    };
    bar.set_style(ProgressStyle::with_template(template).expect("the template is well formed"));
    bar.set_position((progress.fraction.unwrap_or(0.0) * BAR_STEPS as f64) as u64);
    bar.set_message(progress.stage.clone());
}
