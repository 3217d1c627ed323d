//! The second versions of the formats, and checkpoints that are read without their space.

use mies::prelude::*;

use crate::file::{HEADER_LEN, Scratch};
use crate::{cube, unit_cube};

fn simulate(x: &[f64], seed: u64) -> impl mies::Outcome + use<> {
    let misfit = (x[0] - 0.4).abs() + 0.1 * Stream::new(seed).uniform();
    with_outputs(constrained(misfit, x[0] - 0.9), [("peak", 2.0 * x[0])])
}

/// The set-up of the two fixtures.
fn fixture<'a>(evals: usize) -> Optimizer<'a, Vec<f64>> {
    let source = cube(1, 1)
        .seed(1)
        .start_from([vec![0.25]])
        .minimize_with(|x, t| simulate(x, t.seed()))
        .unwrap();
    let imported = source.evaluations().map(|e| (e.individual().clone(), e));
    let optimizer = cube(1, evals).seed(2).noisy().mu(4).lambda(4).evaluated(imported);
    optimizer.feasible(|x| x[0] < 1.0).start_from([vec![1.0]])
}

#[track_caller]
fn assert_whole(found: &Found<Vec<f64>>) {
    assert_eq!([found.objective_names(), found.constraint_names()], [["misfit"], ["high"]]);
    assert!(
        found.warnings()[0].contains("passed over 1 of 1")
            && found.reason() == Some(StopReason::Evals)
    );
    assert!(found.evaluations().next().unwrap().is_imported() && found.evaluations().count() > 24);
    for e in found.evaluations() {
        let again = Found::from_runs(
            &unit_cube(1),
            [Min],
            [(vec![0.0], simulate(e.individual(), e.seed().unwrap()))],
        )
        .unwrap();
        let again = again.evaluations().next().unwrap();
        assert_eq!((e.value(), e.output("peak")), (again.value(), again.output("peak")));
    }
    let best = found.best().unwrap();
    assert!(best.standard_errors().is_some() && best.output("peak").is_some());
}

#[test]
fn a_checkpoint_of_version_2_opens_whole_and_goes_on() -> mies::Result<()> {
    let file = Scratch::holding(include_bytes!("../data/checkpoint-v2.mies"));
    assert_whole(&Found::from_checkpoint(&unit_cube(1), file.path())?);
    let found = fixture(50).checkpoint(file.path()).minimize_with(|x, t| simulate(x, t.seed()))?;
    assert_whole(&found);
    assert_eq!(found.n_evals(), 50);
    Ok(())
}

#[test]
#[cfg(all(feature = "serde", feature = "report"))]
fn results_of_version_2_load() -> Result<(), Box<dyn std::error::Error>> {
    let text = include_str!("../data/found-v2.json");
    let found: Found<Vec<f64>> = serde_json::from_str(text)?;
    assert_whole(&found);
    assert_eq!(serde_json::to_string(&found)?, text.trim());
    let mut page = Vec::new();
    found.with_space(&unit_cube(1))?.write_html(&mut page)?;
    assert!(String::from_utf8(page)?.contains("5 fresh evaluations"));
    for (from, to) in [
        ("[\"misfit\"]", "[\"a\",\"b\"]"),
        ("\"ended\":[", "\"ended\":[-1,"),
        ("\"peak\",[", "\"peak\",[0,0,0,0,0,0,0,0,0,"),
        ("\"squares\":[", "\"squares\":[0,"),
    ] {
        assert!(serde_json::from_str::<Found<Vec<f64>>>(&text.replace(from, to)).is_err(), "{to}");
    }
    Ok(())
}

#[test]
fn a_file_of_version_1_keeps_it_until_a_result_needs_the_second() -> mies::Result<()> {
    let file = Scratch::new();
    cube(1, 0).checkpoint(file.path()).minimize(|_| 0.0)?;
    let mut bytes = file.bytes();
    // Its set-up is all that is needed, and is the same in both.
    bytes.truncate(crate::file::payloads(&bytes)[0].end + 4);
    bytes[8] = 1;
    let file = Scratch::holding(&bytes);
    cube(1, 20).checkpoint(file.path()).minimize(|x| x[0])?;
    let first = file.bytes();
    cube(1, 40).checkpoint(file.path()).minimize(|x| with_outputs(x[0], [("peak", 1)]))?;
    let second = file.bytes();
    assert!(
        [first[8], second[8]] == [1, 2] && second[HEADER_LEN..].starts_with(&first[HEADER_LEN..])
    );
    let stored = Found::from_checkpoint(&unit_cube(1), file.path())?;
    assert!(
        stored.evaluations().map(|e| e.output("peak").is_some()).eq((0..40).map(|id| id >= 20))
    );
    Ok(())
}

#[test]
#[cfg(all(feature = "csv", feature = "report"))]
fn a_file_describes_its_space_well_enough_for_the_same_table() -> mies::Result<()> {
    fn assert_same_table<G: Clone + Send + 'static>(
        space: Space<G>,
        optimizer: impl Fn(Optimizer<G>) -> Optimizer<G>,
    ) {
        let file = Scratch::new();
        let optimizer = optimizer(Optimizer::new(space).mu(60).stop(stop::evals(60)));
        let found = optimizer.checkpoint(file.path()).minimize(|_| 1.0).unwrap();
        let stored = mies::__cli::Snapshot::of(file.path()).unwrap().found;
        assert_eq!(stored.space().fingerprint(), found.space().fingerprint());
        assert_eq!(crate::table(&stored), crate::table(&found));
    }

    #[derive(Genome, Clone)]
    enum Organ {
        Stub,
        Eye(#[mies(range = 0.1..=0.7, step = 0.1)] Option<Option<f32>>),
        Leg {
            #[mies(range = 1e-7..=1e20, log, len = 0..=3)]
            joints: Vec<f64>,
            #[mies(choose = 1..=2)]
            toes: [bool; 3],
        },
    }

    #[derive(Genome, Clone)]
    enum Beast {
        Egg(#[mies(range = 0..=u64::MAX)] u64),
        Grown {
            #[mies(len = 1..=2)]
            organs: Vec<Organ>,
            #[mies(range = -9..=9, step = 4)]
            grid: [[i8; 2]; 2],
            #[mies(values = [0.1, -2.5e-9])]
            pace: f32,
            #[mies(range = 0.0..=1.0, strategy)]
            none: [f64; 0],
        },
    }

    #[derive(Genome, Clone)]
    struct Open(i8, i16, #[mies(range = ..=5)] i32, i64, u8, #[mies(range = 1.5..)] f64, f32);

    assert_same_table(Beast::space(), |it| it);
    assert_same_table(Space::reals(&[-1.0, 2.0], &[1.0, 3.0])?, |it| it);
    let open = [Open(-128, -3, -70_000, -9, 255, 2.0, -1e30), Open(127, 300, 5, 9, 0, 1.5, 0.1)];
    assert_same_table(Open::space(), |it| {
        it.start_from(open.clone()).offspring(pipeline!(random >> xounif))
    });
    let (name, levels) = ("a: \"b\" is\n\\ \u{301}", ["x or y", "\", \"", "y", "\u{7f}]\\"]);
    let space = Space::builder()
        .cat(name, levels)
        .values("n", [1, -5, 8])
        .only_if(name, ["x or y", levels[3]]);
    let space = space
        .permutation("order: f64", 4)
        .only_if("n", [-5, 8])
        .int("epochs", 1..=9)
        .log()
        .budget();
    assert_same_table(space.build()?, |it| it);
    Ok(())
}
