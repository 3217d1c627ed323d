//! Such genomes in the optimiser, and in all that stands on a run.

use std::collections::BTreeSet;

use mies::prelude::*;

use crate::{file::Scratch, support::*};

const STRATEGIES: [Strategy; 5] = [
    Strategy::Auto,
    Strategy::Cma,
    Strategy::Differential,
    Strategy::Genetic,
    Strategy::SelfAdaptive,
];

/// 0 for two organs, the first an eye of 0.3, no song and 8 teeth.
fn loss(beast: &Beast) -> f64 {
    let eye = if let Organ::Eye(Some(sight)) = beast.organs[0] { (sight - 0.3).abs() } else { 1.0 };
    eye + beast.organs.len().abs_diff(2) as f64
        + f64::from(beast.song.is_some())
        + f64::from(beast.teeth != 8)
}

fn run<G: Genome + Send>(evals: usize) -> Optimizer<'static, G> {
    Optimizer::new(G::space()).seed(1).stop(stop::evals(evals))
}

fn history<G: Clone>(found: &Found<G>) -> Vec<G> {
    found.evaluations().map(|evaluation| evaluation.individual().clone()).collect()
}

#[test]
fn every_strategy_finds_a_variant_and_its_length() -> mies::Result<()> {
    let loss = |organ: &Organ| match organ {
        Organ::Leg { joints, grip } => (grip.0 - 0.3).abs() + joints.len().abs_diff(2) as f64,
        _ => 2.0,
    };
    for strategy in STRATEGIES {
        let found = run(1_000).strategy(strategy).minimize(loss)?;
        assert!(found.best().unwrap().value() < 0.01, "{strategy:?}: {:?}", found.best());
    }
    Ok(())
}

#[test]
fn every_strategy_stays_in_the_space_and_resumes_exactly() -> mies::Result<()> {
    let space = Beast::space();
    for strategy in STRATEGIES {
        let (whole, file) = (run(2_500).strategy(strategy).minimize(loss)?, Scratch::new());
        history(&whole).iter().try_for_each(|beast| space.check(beast))?;
        for evals in [7, 450, 1_111, 1_800, 2_500] {
            let part = run(evals).strategy(strategy).checkpoint(file.path()).minimize(loss)?;
            assert!(history(&part) == history(&whole)[..evals], "{strategy:?} after {evals}");
        }
    }
    Ok(())
}

#[test]
fn several_objectives_noise_and_a_pipeline_work_too() -> mies::Result<()> {
    let front = run(2_000).minimize(|it: &Beast| [loss(it) + it.size, loss(it) + 1.0 - it.size])?;
    assert!(front.front().all(|member| loss(member.individual()) < 0.5));
    let noisy = run(3_000)
        .noisy()
        .minimize_with(|it, trial| loss(it) + 0.1 * Stream::new(trial.seed()).normal())?;
    assert!(loss(noisy.best().unwrap().individual()) < 0.5);
    let offspring = pipeline!(
        tournament(k = 2) >> xounif >> cmpmaybe(combine { len => maybe(insert, remove, p = 0.5), _ => erase }, p = 0.1)
    );
    assert!(run(2_000).offspring(offspring).minimize(loss)?.best().unwrap().value() < 0.02);
    Ok(())
}

#[test]
fn the_default_finds_a_variant_and_a_length_that_look_bad_at_first() -> mies::Result<()> {
    #[derive(Genome, Clone, Debug)]
    enum Design {
        Safe(#[mies(range = 0.0..=1.0)] f64),
        Bold(#[mies(range = 0.0..=1.0, len = 1..=6)] Vec<f64>),
    }

    let cost = |design: &Design| match design {
        Design::Safe(x) => 1.0 + x,
        Design::Bold(xs) => {
            xs.iter().map(|x| 40.0 * (x - 0.2).powi(2)).sum::<f64>()
                + 0.4 * xs.len().abs_diff(5) as f64
        }
    };
    for seed in 1..=5 {
        let found = run(4_000).seed(seed).minimize(cost)?;
        assert!(found.best().unwrap().value() < 1e-3, "{:?}", found.best());
    }
    Ok(())
}

#[test]
fn a_finite_space_is_exhausted_with_each_member_evaluated_once() -> mies::Result<()> {
    #[derive(Genome, Clone, Debug)]
    enum Tile {
        Blank,
        Pips(#[mies(range = 1..=5, step = 2)] u8),
        Pair(Option<bool>, #[mies(values = [0.5, 1.5])] f32),
    }
    /// With what is absent it would have too many members to list.
    #[derive(Genome, Clone, Debug)]
    enum Hand {
        Few(#[mies(len = 0..=2)] Vec<Tile>),
        Many([Option<Tile>; 2]),
    }

    let (n_tiles, text) = (1 + 3 + 3 * 2, |hand: &Hand| format!("{hand:?}"));
    let n_hands = 1 + n_tiles + n_tiles * n_tiles + (1 + n_tiles) * (1 + n_tiles);
    for strategy in STRATEGIES {
        let found = run(9_999).strategy(strategy).minimize(|hand| text(hand).len() as f64)?;
        let distinct: BTreeSet<_> = history(&found).iter().map(text).collect();
        assert_eq!((found.n_evals(), distinct.len()), (n_hands, n_hands), "{strategy:?}");
        assert_eq!(found.reason(), Some(mies::StopReason::Exhausted));
    }

    let mut space = Space::builder().cat("kind", (0..12).map(|k| k.to_string()));
    for k in 0..12 {
        space = space.int(format!("n{k}"), 1..=20).only_if("kind", [&*k.to_string()]);
    }
    let found = Optimizer::new(space.build()?).stop(stop::evals(999)).minimize(|_: &Record| 1.0)?;
    assert_eq!(found.n_evals(), 12 * 20);
    Ok(())
}

#[test]
fn a_fidelity_takes_the_nearest_of_its_values() -> mies::Result<()> {
    #[derive(Genome, Clone)]
    struct Fit(#[mies(range = 0.0..=1.0)] f64, #[mies(values = [1, 10, 100], budget)] u8);

    let found =
        run(200).fidelity(|generation| 7 * generation as u32).minimize(|fit: &Fit| fit.0)?;
    assert_eq!(BTreeSet::from_iter(history(&found).iter().map(|fit| fit.1)), [1, 10, 100].into());
    Ok(())
}

#[test]
#[cfg(feature = "csv")]
fn a_table_has_blanks_for_what_is_absent_and_reads_back() -> mies::Result<()> {
    let (found, mut table) = (run(300).minimize(loss)?, Vec::new());
    found.write_csv(&mut table)?;
    let rows = Beast::space().read_csv(&table[..], &["objective"])?;
    assert!(rows.into_iter().map(|row| row.0).eq(history(&found)));

    let head = "variant,Eye.0.is_some,Eye.0,Leg.joints.len,Leg.joints[0],Leg.joints[1],Leg.joints[2],Leg.grip.0,Leg.grip.1,y";
    let read = |row| Organ::space().read_csv(format!("{head}\n{row}\n").as_bytes(), &["y"]);
    assert_eq!(read("Eye,true,0.5,,,,,,,1")?[0].0, Organ::Eye(Some(0.5)));
    crate::common::refused(read("Leg,,,2,0.5,,,0.5,true,1"), &["Leg.joints[1]", "missing"]);
    crate::common::refused(read("Leg,,,4,0.5,0.5,0.5,0.5,true,1"), &["Leg.joints.len", "0..=3"]);
    Ok(())
}

#[test]
#[cfg(feature = "report")]
fn the_report_shows_tags_and_the_parts_that_the_best_has() -> mies::Result<()> {
    let mut page = Vec::new();
    run(300)
        .minimize(|organ: &Organ| if let Organ::Eye(Some(x)) = organ { *x } else { 2.0 })?
        .write_html(&mut page)?;
    let page = String::from_utf8(page).unwrap();
    assert!(
        ["variant", "Eye.0.is_some", "Leg.joints.len", "Stub"]
            .iter()
            .all(|name| page.contains(name))
    );
    assert!(!page.contains("NaN"));
    run(100).minimize(loss)?.write_html(Vec::new())
}

#[test]
#[cfg(feature = "serde")]
fn results_come_back_through_serde() -> mies::Result<()> {
    let found = run(200).minimize(loss)?;
    let loaded: Found<Beast> =
        serde_json::from_str(&serde_json::to_string(&found).unwrap()).unwrap();
    assert!(history(&loaded) == history(&found));
    Ok(())
}

#[test]
#[cfg(feature = "surrogate")]
fn surrogates_learn_from_the_shape() -> mies::Result<()> {
    use mies::surrogate::{GaussianProcess, RandomForest};

    let value = |organ: &Organ| match organ {
        Organ::Stub => 0.0,
        Organ::Eye(sight) => sight.map_or(1.0, |x| 2.0 + x),
        Organ::Leg { joints, .. } => 4.0 + joints.len() as f64,
    };
    let (space, all) = (Organ::space(), samples(&Organ::space(), 120));
    let (known, unknown) = all.split_at(80);
    let models: [Box<dyn Surrogate<Organ>>; 2] =
        [Box::new(GaussianProcess::new()), Box::new(RandomForest::new())];
    for mut model in models {
        model.fit(&space, known, &Vec::from_iter(known.iter().map(value)))?;
        let errors =
            unknown.iter().map(|organ| (model.predict(&space, organ).mean() - value(organ)).abs());
        assert!(errors.sum::<f64>() / 40.0 < 0.3);
    }
    let batches =
        BatchProposer::new(RandomForest::new().n_trees(10)).n_candidates(4).stop(stop::evals(100));
    assert_eq!(run(40).batches(batches).minimize(value)?.best().unwrap().value(), 0.0);
    Ok(())
}
