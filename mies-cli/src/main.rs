//! The command line of mies. See `docs/cli.md`.

mod failure;
mod init;
mod look;
mod program;
mod run;
mod screen;
mod signals;
mod study;

use std::{path::PathBuf, process::ExitCode};

use clap::{Args, Parser, Subcommand};

use failure::Result;

/// Tunes any program's parameters, and looks into any run of mies.
#[derive(Parser)]
#[command(name = "mies", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "To begin: mies init, then mies run.

Exit codes: 0 done; 1 failed; 2 a mistake in the arguments or the study; 128 + n ended by the signal n, as 130 by Ctrl-C.";

#[derive(Subcommand)]
enum Command {
    /// Write a commented study that runs as it is
    Init {
        /// The file to write
        #[arg(default_value = "study.toml")]
        study: PathBuf,
    },
    /// Run a study, or resume it
    #[command(alias = "resume")]
    Run {
        /// The file that describes it
        #[arg(default_value = "study.toml")]
        study: PathBuf,
        #[command(flatten)]
        format: Format,
    },
    /// Run the best of a noisy study again with fresh seeds, for an honest mean
    Confirm {
        /// The file that describes it
        #[arg(default_value = "study.toml")]
        study: PathBuf,
        /// How many times
        #[arg(short = 'n', long, default_value_t = 30)]
        runs: usize,
        #[command(flatten)]
        format: Format,
    },
    /// Show a run's progress, best, failures and pending trials
    Status {
        #[command(flatten)]
        run: Run,
        #[command(flatten)]
        format: Format,
    },
    /// Show the best evaluation, or the front of several objectives
    Best {
        #[command(flatten)]
        run: Run,
        #[command(flatten)]
        format: Format,
    },
    /// Print every evaluation as CSV, as in: mies export > runs.csv
    Export {
        #[command(flatten)]
        run: Run,
    },
    /// Write a page with plots, and with what matters
    Report {
        #[command(flatten)]
        run: Run,
        /// Where to, or - for standard output [default: beside the checkpoint, as .html]
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// The program of the study that `init` writes
    #[command(hide = true)]
    Example,
}

#[derive(Args)]
struct Run {
    /// A checkpoint, its study or their folder [default: study.toml, or else study.mies]
    file: Option<PathBuf>,
}

#[derive(Args)]
struct Format {
    /// Print JSON, for scripts
    #[arg(long)]
    json: bool,
}

fn obey(command: Command) -> Result<()> {
    match command {
        Command::Init { study } => init::write(&study),
        Command::Run { study, format } => run::run(&study, format.json),
        Command::Confirm { study, runs, format } => run::confirm(&study, runs, format.json),
        Command::Status { run, format } => look::Look::at(run.file)?.status(format.json),
        Command::Best { run, format } => look::Look::at(run.file)?.best(format.json),
        Command::Export { run } => look::Look::at(run.file)?.export(),
        Command::Report { run, output } => look::Look::at(run.file)?.report(output),
        Command::Example => init::example(),
    }
}

fn main() -> ExitCode {
    let Err(failure) = obey(Arguments::parse().command) else { return ExitCode::SUCCESS };
    screen::note(&failure.message);
    failure.code.into()
}
