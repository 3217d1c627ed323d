//! What a run warns of, and what not.

use mies::prelude::*;

use crate::file::{STATE, Scratch, rewritten};
use crate::{cube, unit_cube};

#[track_caller]
fn assert_warns<G>(found: &Found<G>, words: &[&str]) {
    let warnings = found.warnings();
    let is_match = warnings.iter().zip(words).all(|(warning, word)| warning.contains(word));
    assert!(is_match && warnings.len() == words.len(), "{warnings:?}");
}

fn bowl(x: &[f64]) -> f64 {
    x.iter().map(|x| (x - 0.4).powi(2)).sum()
}

#[test]
fn of_a_best_on_a_bound_for_as_long_as_it_is_there() -> mies::Result<()> {
    assert_warns(
        &cube(3, 400).minimize(|x| bowl(&x[..1]) + x[1] - x[2])?,
        &["with `x[1] = 0.0`, `x[2] = 1.0`;"],
    );
    assert_warns(&cube(1, 99).minimize(|x| [x[0], -x[0]])?, &[]);
    let space =
        Space::builder().int("n", 0..=5).int("flag", 0..=1).int("off", 0..=5).only_if("flag", [1]);
    let found = Optimizer::new(space.build()?)
        .stop(stop::evals(99))
        .minimize(|r| r.int("flag") - r.int("n"))?;
    assert_warns(&found, &["with `n = 5`;"]);

    let mut study = cube(1, 9).start_from([vec![1.0], vec![0.5]]).start()?;
    for (value, words) in [(2.0, &["bound"][..]), (1.0, &[])] {
        let trial = study.ask().unwrap();
        study.tell(trial.id(), value)?;
        assert_warns(study.found(), words);
    }
    Ok(())
}

#[test]
fn of_a_best_below_the_full_fidelity() -> mies::Result<()> {
    let space = Space::builder().bool("on").int("epochs", 1..=9).budget().build()?;
    let run = |epochs: u8| {
        Optimizer::new(space.clone())
            .fidelity(move |_| epochs)
            .stop(stop::evals(2))
            .minimize(|_| 0.0)
    };
    assert_warns(&run(3)?, &["fidelity of 3, and the full one is 9"]);
    assert_warns(&run(9)?, &[]);
    Ok(())
}

#[test]
fn of_what_was_passed_over_and_the_checkpoint_keeps_that() -> mies::Result<()> {
    let file = Scratch::new();
    for evals in [20, 40] {
        let optimizer = cube(1, evals).feasible(|x| x[0] < 0.9).checkpoint(file.path());
        let given = optimizer
            .evaluated([(vec![0.95], 0.0), (vec![0.5], 9.0)])
            .start_from([0.5, 0.99, 0.3].map(|x| vec![x]));
        let words = ["refuses 1 imported result", "passed over 2 of 3"];
        assert_warns(&given.minimize(|x| bowl(x))?, &words);
        assert_warns(&Found::from_checkpoint(&unit_cube(1), file.path())?, &words);
    }
    Ok(())
}

#[test]
fn of_a_fresh_strategy_but_not_of_an_ordinary_resume() -> mies::Result<()> {
    let run = |evals, file: &Scratch| cube(2, evals).checkpoint(file.path()).minimize(|x| bowl(x));
    let file = Scratch::new();
    run(30, &file)?;
    assert_warns(&run(60, &file)?, &[]);
    let unreadable = |payload: &mut Vec<u8>| {
        if payload[0] == STATE {
            *payload = vec![STATE, 2, 0xff, 0x7f];
        }
    };
    let file = Scratch::holding(&rewritten(&file.bytes(), unreadable));
    for found in
        [run(90, &file)?, run(120, &file)?, Found::from_checkpoint(&unit_cube(2), file.path())?]
    {
        assert_warns(&found, &["after 60 evaluations a fresh strategy"]);
    }
    Ok(())
}

#[test]
fn of_skip_fields_that_a_resume_takes_from_a_whole_struct_operator() -> mies::Result<()> {
    #[derive(Genome, Clone)]
    struct Cell {
        #[mies(range = -9.0..=9.0)]
        x: f64,
        #[mies(skip)]
        n_divisions: u32,
    }

    #[derive(Clone)]
    struct Divide;

    impl Operator for Divide {
        type Kind = kind::Mutator;
        const NAME: &str = "divide";
    }

    impl Mutator<Cell> for Divide {
        fn mutate(&mut self, cell: &mut Cell, _: &mut impl RandomSource) {
            (cell.x, cell.n_divisions) = (0.9 * cell.x, cell.n_divisions + 1);
        }
    }

    let (own, built_in) = (Scratch::new(), Scratch::new());
    for (evals, words) in [(30, &[][..]), (60, &["`skip` fields"])] {
        let cells = |file: &Scratch| {
            Optimizer::new(Cell::space()).stop(stop::evals(evals)).checkpoint(file.path())
        };
        assert_warns(
            &cells(&own).offspring(pipeline!(random >> { Divide })).minimize(|it| it.x.abs())?,
            words,
        );
        assert_warns(
            &cells(&built_in).offspring(pipeline!(random >> erase)).minimize(|it| it.x.abs())?,
            &[],
        );
    }
    Ok(())
}
