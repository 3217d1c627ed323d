//! Ask and tell around an external program that may hang, with four copies at a time.
//!
//! `cargo run --release --example external`
//!
//! So that it runs anywhere, the program is this one, called with two numbers.

use std::error::Error;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use mies::prelude::*;

const N_JOBS: usize = 4;
const TIME_OUT: Duration = Duration::from_millis(500);

#[derive(Genome, Clone, Debug)]
struct Reactor {
    #[mies(range = 300.0..=500.0)]
    kelvin: f64,
    #[mies(range = 1..=12)]
    stages: u32,
}

/// The external program: prints the yield, or never ends if it is too hot.
fn simulate(kelvin: f64, stages: f64) {
    if kelvin > 470.0 {
        thread::sleep(Duration::from_secs(60));
    }
    println!("{}", 90.0 - ((kelvin - 430.0) / 20.0).powi(2) - (stages - 7.0).abs());
}

struct Job {
    id: u64,
    child: Child,
    started: Instant,
}

fn launch(reactor: &Reactor) -> std::io::Result<Child> {
    let arguments = [reactor.kelvin.to_string(), reactor.stages.to_string()];
    Command::new(env::current_exe()?).args(arguments).stdout(Stdio::piped()).spawn()
}

/// The yield of a job that has ended or is out of time.
fn collect(mut child: Child) -> Result<f64, Box<dyn Error>> {
    match child.try_wait()? {
        Some(status) if status.success() => {
            Ok(String::from_utf8(child.wait_with_output()?.stdout)?.trim().parse()?)
        }
        Some(status) => Err(status.to_string().into()),
        None => {
            child.kill()?;
            child.wait()?;
            Err("timed out".into())
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    if let [kelvin, stages] = &env::args().skip(1).collect::<Vec<_>>()[..] {
        simulate(kelvin.parse()?, stages.parse()?);
        return Ok(());
    }

    let optimizer = Optimizer::new(Reactor::space()).directions([Max]).steady_state();
    let mut study = optimizer.stop(stop::evals(200)).start()?;
    let mut jobs = Vec::new();
    while !(study.is_over() && jobs.is_empty()) {
        while jobs.len() < N_JOBS
            && let Some(trial) = study.ask()
        {
            let child = launch(trial.individual())?;
            jobs.push(Job { id: trial.id(), child, started: Instant::now() });
        }
        thread::sleep(Duration::from_millis(2));
        let is_due = |job: &mut Job| {
            !matches!(job.child.try_wait(), Ok(None)) || job.started.elapsed() > TIME_OUT
        };
        for job in jobs.extract_if(.., is_due) {
            study.tell(job.id, collect(job.child))?;
        }
    }

    let found = study.finish()?;
    let best = found.best().expect("one run ended in time");
    println!("{} of {} runs failed", found.n_failures(), found.n_evals());
    println!("yield {:.2} with {:.1?}", best.value(), best.individual());
    Ok(())
}
