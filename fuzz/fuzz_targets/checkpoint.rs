//! Any bytes as a checkpoint: it is refused and left untouched, or the run goes on to its budget and
//! the file can be read again.
//!
//! The fuzzer cannot guess checksums, so its input edits a real file's payloads, which then get new
//! ones. The first byte picks the set-up; each edit is a frame, an offset, a kind and a byte.
#![no_main]

use std::{fs, path::PathBuf, sync::LazyLock};

use libfuzzer_sys::fuzz_target;
use mies::prelude::*;

const HEADER_LEN: usize = 12;
const N_SETUPS: usize = 7;

#[derive(Genome, Clone, Debug)]
struct Point {
    #[mies(range = -1.0..=1.0)]
    x: f64,
    #[mies(range = 0..=9)]
    n: u8,
    on: bool,
    #[mies(range = 1..=3, budget)]
    effort: u8,
}

static PATH: LazyLock<PathBuf> =
    LazyLock::new(|| std::env::temp_dir().join(format!("mies-fuzz-{}", std::process::id())));

type Bytes = Vec<u8>;

/// The header and payloads of a run that was stopped twice, for each set-up.
static FILES: LazyLock<[(Bytes, Vec<Bytes>); N_SETUPS]> = LazyLock::new(|| {
    std::array::from_fn(|setup| {
        fs::write(&*PATH, []).unwrap();
        for evals in [10, 21] {
            go_on(setup, optimizer(setup, evals).start().unwrap()).finish().unwrap();
        }
        let file = fs::read(&*PATH).unwrap();
        let (header, mut rest) = file.split_at(HEADER_LEN);
        let mut payloads = Vec::new();
        while let Some(&len) = rest.first_chunk() {
            let end = 8 + u32::from_le_bytes(len) as usize;
            payloads.push(rest[8..end].to_vec());
            rest = &rest[end + 4..];
        }
        (header.to_vec(), payloads)
    })
});

fn optimizer(setup: usize, evals: usize) -> Optimizer<'static, Point> {
    let plain = Optimizer::new(Point::space()).mu(4).lambda(4);
    let optimizer = match setup {
        0 => plain.objective_names(["loss"]),
        1 => plain.strategy(Strategy::Differential).steady_state(),
        2 => plain.noisy().fidelity(|generation| generation as f64),
        3 => plain.comma(1).noisy().constant_memory(),
        4 => plain.evaluated([(Point { x: 0.5, n: 1, on: true, effort: 1 }, f64::NAN)]),
        5 => plain.directions([Min, Max]).constant_memory(),
        _ => plain.directions([Min, Max]).noisy().fidelity(|generation| generation as f64),
    };
    optimizer.stop(stop::evals(evals)).checkpoint(&*PATH)
}

fn go_on(setup: usize, mut study: mies::Study<Point>) -> mies::Study<Point> {
    // An edited result may have another shape than the objective's, which is an error.
    let outcome = |p: &Point| match p.n {
        0 => Err("zero"),
        _ => {
            Ok(constrained(vec![p.x * f64::from(p.n); if setup < 5 { 1 } else { 2 }], [p.x - 0.5]))
        }
    };
    let _ = study.run(|p, _| with_outputs(outcome(p), [("n", p.n)]));
    study
}

fn edited(setup: usize, edits: &[u8]) -> Vec<u8> {
    let (mut file, mut payloads) = FILES[setup].clone();
    for &[frame, low, high, kind, byte] in edits.as_chunks().0 {
        let frame = usize::from(frame) % payloads.len();
        let payload = &mut payloads[frame];
        let at = usize::from(u16::from_le_bytes([low, high])) % (payload.len() + 1);
        match kind % 8 {
            0 => payload.insert(at, byte),
            1 => payload.truncate(at),
            2 => drop(payload.drain(at..payload.len().min(at + usize::from(byte)))),
            3 => payloads.push(payloads[frame].clone()),
            4 => payloads.truncate(frame + 1),
            _ => payload.get_mut(at).into_iter().for_each(|old| *old = byte),
        }
    }
    for payload in &payloads {
        for part in [&(payload.len() as u32).to_le_bytes()[..], payload] {
            file.extend(part);
            file.extend(crc32fast::hash(part).to_le_bytes());
        }
    }
    file
}

fn inspect<G>(found: &Found<G>) {
    assert!(found.warnings().len() < 1_000);
    assert!(found.best().into_iter().chain(found.front()).all(|e| e.is_feasible()));
    found.write_csv(std::io::sink()).unwrap();
}

fuzz_target!(|input: &[u8]| {
    let Some((&first, rest)) = input.split_first() else { return };
    let setup = usize::from(first) % N_SETUPS;
    let header = &FILES[setup].0;
    let bytes = if first < 240 { edited(setup, rest) } else { [header, rest].concat() };
    fs::write(&*PATH, &bytes).unwrap();
    Found::from_checkpoint(&Point::space(), &*PATH).iter().for_each(inspect);
    mies::__cli::Snapshot::of(&PATH).iter().for_each(|snapshot| inspect(&snapshot.found));
    let changed = Space::builder().int("n", 2..=20).real("x", 0.0..=1.0).build().unwrap();
    let _ = Optimizer::new(changed).continue_from(&*PATH).stop(stop::evals(0)).start();
    match optimizer(setup, 40).start() {
        Err(_) => assert_eq!(fs::read(&*PATH).unwrap(), bytes),
        Ok(study) => {
            let study = go_on(setup, study);
            assert!(study.is_over());
            inspect(study.found());
            drop(study);
            inspect(&Found::from_checkpoint(&Point::space(), &*PATH).unwrap());
        }
    }
});
