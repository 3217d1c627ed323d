//! What `mies run` adds to starting a program, and how busy it keeps its workers.
//!
//! The program is this one, called with a rate and a number of steps.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime};
use std::{env, fs, thread};

use harness::{figure, race, time, wanted};

const N_WORKERS: usize = 16;

const SPACE: &str = r#"
[space]
rate   = { real = [1e-4, 1.0], log = true }
steps  = { int = [1, 64] }
solver = { cat = ["euler", "rk4"] }
order  = { int = [1, 3], only_if = { solver = ["rk4"] } }
"#;

fn misfit(rate: &str, steps: &str) -> f64 {
    let [rate, steps] = [rate, steps].map(|word| word.parse::<f64>().expect("a number"));
    (rate.log10() + 2.0).powi(2) + (steps - 12.0).abs()
}

/// Sleeps for 10 ms to 1 s, uniformly in the logarithm, and notes when.
fn nap() {
    let now = || SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs_f64();
    let (start, seed) = (now(), env::var("MIES_SEED").unwrap().parse::<u64>().unwrap());
    thread::sleep(Duration::from_secs_f64(0.01 * 100f64.powf(seed as f64 / u64::MAX as f64)));
    let mut log = fs::File::options().append(true).create(true).open("naps").unwrap();
    log.write_all(format!("{start} {}\n", now()).as_bytes()).unwrap();
}

struct Bench {
    mies: PathBuf,
    folder: PathBuf,
}

impl Bench {
    fn build() -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..");
        let mut cargo = Command::new("cargo");
        cargo.args(["build", "--quiet", "--release", "-p", "mies-cli", "--target-dir", "target"]);
        assert!(cargo.current_dir(&root).status().unwrap().success());
        Self { mies: root.join("target/release/mies"), folder: root.join("benches/target/cli") }
    }

    /// The seconds of a whole `mies run`.
    fn run(&self, mode: &str, n_evals: usize, keys: &str) -> f64 {
        _ = fs::remove_dir_all(&self.folder);
        fs::create_dir_all(&self.folder).unwrap();
        let own = env::current_exe().unwrap();
        let command = format!("command = [{own:?}, '{mode}', '{{rate}}', '{{steps}}']");
        let study =
            format!("{command}\nobjectives.y = 'min'\nstop.evals = {n_evals}\n{keys}{SPACE}");
        fs::write(self.folder.join("study.toml"), study).unwrap();
        time(|| {
            let output = Command::new(&self.mies).arg("run").current_dir(&self.folder).output();
            let report = String::from_utf8(output.unwrap().stdout).unwrap();
            assert!(report.contains("used up") && report.contains(", 0 failed"), "{report}");
        })
    }

    /// The share of the whole run, and of the time until the last program starts.
    fn busy_shares(&self) -> [f64; 2] {
        let seconds = self.run("--nap", 2_000, &format!("workers = {N_WORKERS}"));
        let log = fs::read_to_string(self.folder.join("naps")).unwrap();
        let times = Vec::from_iter(log.split_whitespace().map(|word| word.parse::<f64>().unwrap()));
        let starts = || times.iter().step_by(2).copied();
        let (first, last) = (starts().fold(f64::MAX, f64::min), starts().fold(0.0, f64::max));
        let busy = |end: f64| times.chunks(2).map(|nap| nap[1].min(end) - nap[0]).sum::<f64>();
        [busy(f64::MAX) / seconds, busy(last) / (last - first)].map(|it| it / N_WORKERS as f64)
    }
}

fn start_alone(n: usize) -> f64 {
    let mut program = Command::new(env::current_exe().unwrap());
    program.args(["--instant", "0.1", "8"]).stdin(Stdio::null());
    time(|| (0..n).for_each(|_| assert!(program.output().unwrap().status.success())))
}

fn main() {
    if let [_, mode, rate, steps] = &Vec::from_iter(env::args())[..]
        && mode.starts_with("--")
    {
        if mode == "--nap" {
            nap();
        }
        return println!("{}", misfit(rate, steps));
    }
    let bench = Bench::build();
    if wanted("instant") {
        println!("\n### An instant program (ms per evaluation)\n");
        println!("| strategy | evaluations | started in a loop | under `mies run` | added |");
        println!("|---|--:|--:|--:|--:|");
        for (strategy, n) in [("auto", 300), ("auto", 3_000), ("genetic", 3_000)] {
            let mut ours = || bench.run("--instant", n, &format!("strategy = '{strategy}'"));
            let [alone, ours] =
                race(3, [&mut || start_alone(n), &mut ours]).map(|it| 1e3 * it / n as f64);
            let [alone, ours, added] = [alone, ours, ours - alone].map(figure);
            println!("| {strategy} | {n} | {alone} | {ours} | {added} |");
        }
    }
    if wanted("busy") {
        println!("\n### Busy share of {N_WORKERS} workers\n");
        println!("| whole run | until the last program starts |\n|--:|--:|");
        let [whole, before_the_end] = bench.busy_shares().map(figure);
        println!("| {whole} | {before_the_end} |");
    }
}
