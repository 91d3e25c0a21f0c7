//! `minilog run`: an Acol program on an interpreter.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use minilog::Engine;

use super::engine::EngineOptions;
use super::failure::FailureOptions;
use super::interpreter::{Job, RUN_FAILED};
use super::{Outcome, say};
use crate::acol::print::env_text;

const SILENCE: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(200);

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    job: Job,

    /// Print the CPU time of acol_run/3 alone on standard error
    #[arg(long)]
    time: bool,

    /// First specialise the interpreter to the program, which compiles it
    #[arg(long, alias = "specialize")]
    specialise: bool,

    #[command(flatten)]
    failures: FailureOptions,

    #[command(flatten)]
    engine: EngineOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut engine = arguments.failures.engine(&arguments.engine);
    let prepared = if arguments.specialise {
        let specialised = arguments.job.specialise(&mut engine)?;
        if arguments.time {
            let seconds = specialised.time.as_secs_f64();
            say(format_args!("specialising: {seconds:.6} s"));
        }
        specialised.prepared
    } else {
        arguments.job.prepare(&mut engine)?
    };
    let run = |engine: &mut Engine| with_progress(engine, |engine| prepared.run(engine));
    let finished = match arguments.failures.watch(&mut engine, run) {
        (Err(error), Some(note)) if error.to_string() == RUN_FAILED => {
            return Err(format!("{error}\n{note}").into());
        }
        (finished, _) => finished?,
    };
    io::stdout().write_all(env_text(&finished.env).as_bytes())?;
    if arguments.time {
        let (seconds, count) = (finished.time.as_secs_f64(), HumanCount(finished.inferences));
        say(format_args!("time: {seconds:.6} s, {count} inferences"));
        say(format_args!("jit: {}", engine.jit_statistics()));
    }
    Ok(ExitCode::SUCCESS)
}

/// On a terminal, shows the elapsed time and the inferences of work that takes a while.
pub fn with_progress<T>(engine: &mut Engine, work: impl FnOnce(&mut Engine) -> T) -> T {
    if !io::stderr().is_terminal() {
        return work(engine);
    }
    let (handle, start, before) = (
        engine.interrupt_handle(),
        Instant::now(),
        engine.inferences(),
    );
    thread::scope(|threads| {
        // Dropping the sender, even in a panic, ends the watcher.
        let (_working, done) = mpsc::channel::<()>();
        threads.spawn(move || {
            let is_working = |wait| done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if !is_working(SILENCE) {
                return;
            }
            let line = ProgressBar::new_spinner().with_style(ProgressStyle::default_spinner());
            loop {
                let seconds = start.elapsed().as_secs_f64();
                let count = HumanCount(handle.inferences().saturating_sub(before));
                line.set_message(format!("{seconds:.1} s, {count} inferences"));
                line.tick();
                if !is_working(REFRESH) {
                    break line.finish_and_clear();
                }
            }
        });
        work(engine)
    })
}
