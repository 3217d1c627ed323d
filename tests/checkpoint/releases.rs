//! Stored files, which every release must open whole. Never write them again; add new ones.
//!
//! Nothing here depends on a seeded value or on a strategy's state: each file's contents are listed
//! beside it, and how a run goes on from there is free.

use std::fmt::Write;

use mies::{Evaluation, Outcome, prelude::*};

use crate::file::{STATE, Scratch, rewritten};
use crate::support::{Metal, assert_same, cost, run};

/// A file, and what it holds.
type Fixture = (&'static [u8], &'static str);

/// Stopped twice, the second time inside a generation and with results that wait for their turn.
const MIXED: Fixture = (
    include_bytes!("../data/checkpoint-v1-mixed.mies"),
    include_str!("../data/checkpoint-v1-mixed.txt"),
);

/// Given up inside a generation, with no state at its end.
const NOISY: Fixture = (
    include_bytes!("../data/checkpoint-v1-noisy.mies"),
    include_str!("../data/checkpoint-v1-noisy.txt"),
);

#[derive(Genome, Clone, Debug, Default)]
struct Arm {
    #[mies(range = 0.5..=2.0, step = 0.25)]
    length: f64,
    bent: bool,
}

/// Every kind of field.
#[derive(Genome, Clone, Debug)]
struct Robot {
    #[mies(range = 1e-3..=1.0, log)]
    rate: f32,
    #[mies(range = -300..=300)]
    offset: i16,
    #[mies(range = 0..=u64::MAX)]
    key: u64,
    metal: Metal,
    #[mies(range = -1.0..=1.0, when = |r| r.metal == Metal::Tin)]
    gains: Vec<f64>,
    arms: [Arm; 2],
    #[mies(range = 0.0..=1.0, strategy)]
    sigma: f64,
    #[mies(range = 1..=4, budget)]
    trials: u8,
    #[mies(skip)]
    _log: String,
}

fn robots() -> Optimizer<'static, Robot> {
    Optimizer::new(Robot::space().with_len("gains", 2).unwrap()).seed(3)
}

fn robot(offset: i16) -> Robot {
    let arms = [1.0, 1.75].map(|length| Arm { length, bent: false });
    let (metal, gains, _log) = (Metal::Tin, vec![0.5, -1.0], String::new());
    Robot { rate: 0.25, offset, key: u64::MAX, metal, gains, arms, sigma: 0.0, trials: 1, _log }
}

fn weight(r: &Robot) -> f64 {
    f64::from(r.rate) + f64::from(r.offset.abs()) + r.arms[0].length
}

fn mixed() -> Optimizer<'static, Robot> {
    let earlier = [(robot(9), mixed_objective(&robot(9))), (robot(-9), Err("lost".into()))];
    let optimizer = robots().mu(6).lambda(6).latin_hypercube().feasible(|r| r.offset != 0);
    optimizer.evaluated(earlier).start_from([robot(1)]).repair(|r| r.arms[1].bent = false)
}

fn mixed_objective(r: &Robot) -> Result<impl Outcome + use<>, String> {
    match r.metal {
        Metal::Lead => Err("zu schwer\n\"ü\"".into()),
        _ => Ok(constrained(weight(r), [1.0 - r.arms[1].length, f64::NEG_INFINITY])),
    }
}

fn noisy() -> Optimizer<'static, Robot> {
    let optimizer = robots().offspring(pipeline!(random >> maybe(erase, p = 0.5))).mu(4).lambda(5);
    let earlier = [(robot(2), [3.0, 0.5]), (robot(2), [4.0, 1.5])];
    optimizer
        .directions([Min, Max])
        .noisy()
        .comma(1)
        .evaluated(earlier)
        .fidelity(|g| g as u32 / 2 + 1)
}

fn noisy_objective(r: &Robot) -> [f64; 2] {
    [weight(r), r.arms[1].length]
}

fn line(e: Evaluation<Robot>) -> String {
    let (id, born, numbers) = (e.id(), e.generation(), [e.values(), e.constraints()]);
    format!("{id} {born} {:?} {numbers:?} {:?} {}", e.individual(), e.error(), e.is_imported())
}

fn listing(found: &Found<Robot>) -> String {
    let mut text = String::new();
    for e in found.evaluations() {
        writeln!(text, "{} {:?} {}", line(e), e.left(), e.seconds()).unwrap();
    }
    let population: Vec<_> = found.population().map(|e| e.id()).collect();
    let counts = [found.n_evals(), found.n_failures(), found.n_generations()];
    let totals = (found.directions(), found.budget_spent(), found.elapsed());
    writeln!(text, "{population:?} {counts:?} {totals:?}").unwrap();
    text
}

fn assert_opens_whole<Y: Outcome>(
    (bytes, contents): Fixture,
    optimizer: fn() -> Optimizer<'static, Robot>,
    objective: fn(&Robot) -> Y,
) -> mies::Result<()> {
    let file = Scratch::holding(bytes);
    let saved = Found::from_checkpoint(&Robot::space().with_len("gains", 2)?, file.path())?;
    assert!(listing(&saved).lines().eq(contents.lines()), "{}", listing(&saved));

    let mut calls = 0;
    let mut resume = |evals| {
        let mut study = optimizer().stop(stop::evals(evals)).checkpoint(file.path()).start()?;
        study.run(|robot, _| {
            calls += 1;
            objective(robot)
        })?;
        study.finish()
    };
    resume(100)?;
    let found = resume(200)?;
    assert_eq!((found.n_evals(), calls), (200, 200 - saved.n_evals()));
    let lines: Vec<_> = found.evaluations().map(line).collect();
    assert!(saved.evaluations().all(|e| lines.contains(&line(e))));
    assert!(file.bytes().starts_with(bytes));
    Ok(())
}

#[test]
fn files_of_version_1_open_whole_and_go_on() -> mies::Result<()> {
    assert_opens_whole(MIXED, mixed, mixed_objective)?;
    assert_opens_whole(NOISY, noisy, noisy_objective)
}

/// What a later release sees of this one's file: each edit stands for something it does otherwise.
#[test]
fn a_run_goes_on_when_the_strategy_has_changed() -> mies::Result<()> {
    let other_seeded_values = |payload: &mut Vec<u8>| {
        if let Some(at) = payload.windows(7).position(|bytes| bytes == b"\x04seed\x018") {
            payload[at + 6] = b'7';
        }
    };
    let states: [fn(&mut Vec<u8>); 3] =
        [Vec::clear, |state| *state = vec![STATE, 2, 0xff, 0x7f], |_| {}];
    let file = Scratch::new();
    run(50).seed(8).checkpoint(file.path()).minimize(cost)?;
    let before = run(205).seed(8).checkpoint(file.path()).minimize(cost)?;

    for other_state in states {
        let bytes = rewritten(&file.bytes(), |payload| match payload[0] {
            STATE => other_state(payload),
            _ => other_seeded_values(payload),
        });
        let (whole, in_parts) = (Scratch::holding(&bytes), Scratch::holding(&bytes));
        let opened = run(205).checkpoint(whole.path()).minimize(|_| f64::NAN)?;
        assert_same(&opened, &before);

        let after = run(2_000).checkpoint(whole.path()).minimize(cost)?;
        assert!(after.best().unwrap().value() < 1e-3 * before.best().unwrap().value());
        run(300).checkpoint(in_parts.path()).minimize(cost)?;
        assert_same(&run(2_000).checkpoint(in_parts.path()).minimize(cost)?, &after);
    }
    Ok(())
}
