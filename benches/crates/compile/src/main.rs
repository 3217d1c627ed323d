//! What `mies` costs a user's build, in seconds of CPU time.

use std::{fmt::Write, fs, path::Path, process::Command};

use harness::{figure, race, wanted};

const N_PIPELINES: usize = 50;

/// `#` becomes a number, so that no two pipelines are the same.
const PIPELINES: [&str; 5] = [
    "maybe(gauss(sdev = 0.#), p = 0.5) >> sequential[cvxpair(lambda = 0.7), swap]",
    "xounif(p = 0.#) >> combine { real | int => gauss(sdev = 0.05), _ => maybe(unif, p = 0.1) }",
    "sbx(n = #) >> cmpmaybe(polynomial, p = 0.1)",
    "convex(n_indivs_in = 3) >> swap >> gauss(sdev = [0.#, 0.2])",
    "tournament(nondom, k = #) >> blend >> cmpmaybe(gauss(sdev = 0.02), p = 0.25)",
];

const GENOME: &str = "use mies::prelude::*;
#[derive(Genome, Clone)]
pub struct Point {
    #[mies(range = -5.0..=5.0)] x: f64,
    #[mies(range = -5.0..=5.0)] y: f64,
}
fn main() {}
";

/// A genome of every class, for the release builds.
const ANIMAL: &str = "use mies::prelude::*;
#[derive(Levels, Clone, Copy, Debug)]
enum Diet { Grass, Fruit, Meat }
#[derive(Genome, Clone, Debug)]
struct Animal {
    #[mies(range = 0.1..=10.0)] size: f32,
    #[mies(range = 0.0..=5.0)] speed: f32,
    #[mies(range = 0.0..=50.0)] sight: f32,
    #[mies(range = 0.0..=1.0)] temper: f64,
    #[mies(range = 0.0..=2.0)] hunger: f64,
    #[mies(range = 1..=8)] clutch: u8,
    nocturnal: bool,
    diet: Diet,
}
";

/// What a program prints of its `space`, with an `rng`: a sample, two children, and the best of a run.
const ONE_USE: [&str; 4] = [
    "space.sample(rng)?",
    "pipeline!(xounif >> cmpmaybe(combine { real | int => gauss(sdev = 0.1), _ => unif }, p = 0.1))
        .prime(&space)?.child(&[&space.sample(rng)?, &space.sample(rng)?], rng)?",
    r#"mies::parse("xounif")?.prime(&space)?.child(&[&space.sample(rng)?, &space.sample(rng)?], rng)?"#,
    r#"Optimizer::new(space).seed(rng.bits()).checkpoint("run.mies").stop(stop::evals(99))
        .minimize(|animal| animal.temper)?.best()"#,
];

fn program_that_prints(value: &str) -> String {
    format!(
        "{ANIMAL}fn main() -> mies::Result<()> {{
            let (space, rng) = (Animal::space(), &mut Stream::new(1));
            Ok(println!(\"{{:?}}\", {value}))
        }}"
    )
}

/// A program with so many primed pipelines, in turn plain, `for` a type and named.
fn program(n_pipelines: usize) -> String {
    let mut text = GENOME.to_owned();
    for i in 0..n_pipelines {
        let body = PIPELINES[i % PIPELINES.len()].replace('#', &(i + 1).to_string());
        let (item, value) = match i % 3 {
            0 => (String::new(), format!("pipeline!({body})")),
            1 => (String::new(), format!("pipeline!(for Point: {body})")),
            _ => (
                format!("pipeline! {{ pub struct Named{i} = {body}; }}"),
                format!("Named{i}::new()"),
            ),
        };
        writeln!(
            text,
            "{item}\npub fn prime_{i}() -> bool {{ {value}.prime(&Point::space()).is_ok() }}"
        )
        .unwrap();
    }
    text
}

/// The CPU time of a cargo command, which other work on the machine hardly changes.
fn cargo(package: &Path, arguments: &str) -> f64 {
    let script = format!("TIMEFORMAT='%U %S'; time cargo {arguments} --quiet --target-dir target");
    let mut bash = Command::new("bash");
    bash.args(["-c", &script])
        .current_dir(package)
        .env("CARGO_INCREMENTAL", "0")
        .env("LC_ALL", "C");
    let output = bash.output().expect("bash runs");
    let report = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{report}");
    let times = report.lines().last().expect("`time` reports").split(' ');
    times.map(|seconds| seconds.parse::<f64>().expect("a time")).sum()
}

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..").canonicalize().unwrap();
    let package = root.join("benches/target/compile");
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n\
         [dependencies]\nmies = {{ path = {root:?}, default-features = false }}\n\
         [features]\ndefaults = [\"mies/default\"]\n"
    );
    fs::create_dir_all(package.join("src")).unwrap();
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root.join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    let run = |n_pipelines, arguments| {
        fs::write(package.join("src/main.rs"), program(n_pipelines)).unwrap();
        cargo(&package, arguments)
    };

    println!("\n### Compile time (seconds of CPU)\n\n| work | seconds |\n|---|---|");
    if wanted("cold") {
        run(0, "clean");
        let all = run(0, "build");
        run(0, "clean -p mies -p mies-core -p mies-macros -p mies-model -p mies-syntax");
        println!("| cold `cargo build`, default features off | {} |", figure(all));
        println!("| of that, the crates of `mies` | {} |", figure(run(0, "build")));
    }
    if wanted("check") {
        run(0, "check");
        let [without, with] = race(5, [&mut || run(0, "check"), &mut || run(N_PIPELINES, "check")]);
        println!("| `cargo check` of a program with one genome | {} |", figure(without));
        println!("| what {N_PIPELINES} primed pipelines add to it | {} |", figure(with - without));
    }
    if wanted("release") {
        let [mut sample, mut child, mut parsed, mut best] = ONE_USE.map(|value| {
            let package = &package;
            move || {
                fs::write(package.join("src/main.rs"), program_that_prints(value)).unwrap();
                cargo(package, "build --release --features defaults")
            }
        });
        cargo(&package, "clean --release");
        println!("| cold `cargo build --release`, default features | {} |", figure(sample()));
        let [sample, child, parsed, best] =
            race(3, [&mut sample, &mut child, &mut parsed, &mut best]);
        println!("| `cargo build --release` of a program with one genome | {} |", figure(sample));
        println!("| what one pipeline adds to it | {} |", figure(child - sample));
        println!("| what `parse` adds to it | {} |", figure(parsed - sample));
        println!("| what one optimiser adds to it | {} |", figure(best - sample));
    }
}
