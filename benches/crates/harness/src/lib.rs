//! Times contenders in interleaved rounds, and prints their ratios as a Markdown table.
//!
//! Noise only ever adds time, so each contender's best round counts. Keep a round short (well
//! under a millisecond where the work allows), and some rounds will run undisturbed.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

/// The seconds that `work` takes.
pub fn time(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// The seconds of processor time that `work` takes on this thread: for rounds that are too long to
/// go undisturbed on a busy machine.
#[cfg(feature = "cpu-time")]
pub fn cpu_time(work: impl FnOnce()) -> f64 {
    let now = || rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    let start = now();
    work();
    let spent = now() - start;
    spent.tv_sec as f64 + 1e-9 * spent.tv_nsec as f64
}

/// The least seconds of each contender over `rounds` turns. A contender returns its own time,
/// usually from [`time`] or [`Peer::seconds`], so that it can leave its set-up out.
pub fn race<const N: usize>(
    rounds: usize,
    mut contenders: [&mut dyn FnMut() -> f64; N],
) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for _ in 0..rounds {
        for (best, contender) in best.iter_mut().zip(&mut contenders) {
            *best = best.min(contender());
        }
    }
    best
}

/// Whether the command line asks for this row: it has no words, or one that is part of `name`.
pub fn wanted(name: &str) -> bool {
    let mut words = std::env::args().skip(1).peekable();
    words.peek().is_none() || words.any(|word| name.contains(&word))
}

/// A table of ratios, printed row by row.
pub struct Table(());

impl Table {
    /// Prints the heading. `unit` is that of the times in the rows, such as "ns per component".
    pub fn new(title: &str, unit: &str) -> Self {
        Self::with_columns(title, unit, &[])
    }

    /// The same with more columns of numbers, which [`Table::row_with`] fills.
    pub fn with_columns(title: &str, unit: &str, more: &[&str]) -> Self {
        let names: String = more.iter().map(|name| format!(" {name} |")).collect();
        println!("\n### {title} ({unit})\n");
        println!("| work | against | theirs | ours | times as fast | target | holds |{names}");
        println!("|---|---|--:|--:|--:|--:|---|{}", "--:|".repeat(more.len()));
        Self(())
    }

    /// Prints one comparison. `target` is the least ratio of `theirs` to `ours` that we aim for.
    pub fn row(&self, work: &str, against: &str, theirs: f64, ours: f64, target: Option<f64>) {
        self.row_with(work, against, theirs, ours, target, &[]);
    }

    /// The same with a number for each further column.
    pub fn row_with(
        &self,
        work: &str,
        against: &str,
        theirs: f64,
        ours: f64,
        target: Option<f64>,
        more: &[f64],
    ) {
        let more: String = more.iter().map(|&value| format!(" {} |", figure(value))).collect();
        let ratio = theirs / ours;
        let verdict = target.map_or("|".into(), |target| {
            format!("{target} | {}", if ratio >= target { "yes" } else { "**no**" })
        });
        let [theirs, ours, ratio] = [theirs, ours, ratio].map(figure);
        println!("| {work} | {against} | {theirs} | {ours} | {ratio} | {verdict} |{more}");
    }
}

/// The middle value, or the mean of the two in the middle.
pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    (values[values.len() / 2] + values[(values.len() - 1) / 2]) / 2.0
}

/// A number to three significant digits.
pub fn figure(value: f64) -> String {
    let decimals = (2.0 - value.abs().log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
}

/// A command that runs a script of `benches/peers` on one thread, with the peers installed.
pub fn python(script: &str) -> Command {
    let benches = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let interpreter = std::env::var_os("PEER_PYTHON")
        .unwrap_or_else(|| benches.join("target/venv/bin/python").into());
    let mut command = Command::new(interpreter);
    command.arg("-u").arg(benches.join("peers").join(script));
    command.envs(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"].map(|name| (name, "1")));
    command
}

/// A running script that answers each line of its input with one line, so that its rounds can
/// be interleaved with ours.
pub struct Peer {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl Peer {
    /// Starts a script of `benches/peers`.
    pub fn start(script: &str) -> Self {
        let child = python(script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = child.expect("no Python with the peers: start this through benches/run");
        let answers = BufReader::new(child.stdout.take().expect("the output is piped"));
        Self { child, answers }
    }

    /// Sends one line and returns the answer.
    pub fn ask(&mut self, request: &str) -> String {
        let input = self.child.stdin.as_mut().expect("the input is piped");
        writeln!(input, "{request}").expect("the peer has stopped");
        let mut answer = String::new();
        self.answers.read_line(&mut answer).expect("the peer's answer is not text");
        assert!(!answer.is_empty(), "the peer stopped without answering `{request}`");
        answer.trim_end().into()
    }

    /// Sends one line, to which the script answers with the seconds that its work took.
    pub fn seconds(&mut self, request: &str) -> f64 {
        self.ask(request).parse().expect("the peer's answer is not a number")
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // Waiting closes the script's input, which ends it.
        let _ = self.child.wait();
    }
}
