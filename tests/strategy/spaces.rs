//! Spaces at the edges of what can be declared.

use mies::prelude::*;
use mies::{Record, StopReason};

use crate::file::Scratch;
use crate::support::*;

#[test]
fn a_tiny_space_is_used_up_without_a_repeat() {
    #[derive(Genome, Clone)]
    struct Tiny {
        alloys: [Alloy; 2],
        flag: bool,
        #[mies(range = 3..=5)]
        count: u8,
        #[mies(range = 2.0..=2.0)]
        fixed: f64,
    }
    for strategy in NAMED {
        let optimizer =
            Optimizer::new(Tiny::space()).strategy(strategy).seed(1).stop(stop::evals(500));
        let found = optimizer.minimize(|t: &Tiny| f64::from(t.count) * t.fixed + f64::from(t.flag));
        assert_eq!(found.unwrap().n_evals(), 96, "{strategy:?}");
    }
}

#[test]
fn categories_alone_are_solved() {
    #[derive(Genome, Clone)]
    struct Stack {
        layers: [Alloy; 15],
    }
    let wrong = |s: &Stack| s.layers.iter().filter(|&&layer| layer != Alloy::Brass).count() as f64;
    let found = Optimizer::new(Stack::space()).seed(1).stop(stop::evals(600)).minimize(wrong);
    assert_eq!(found.unwrap().best().unwrap().value(), 0.0);
}

#[test]
fn unbounded_components_travel_far_from_their_start() {
    #[derive(Genome, Clone)]
    struct Free {
        x: f64,
        single: f32,
        n: i64,
        small: u8,
    }
    let start = Free { x: 0.0, single: 1.0, n: 0, small: 0 };
    let distance = |f: &Free| {
        (f.x + 4321.5).powi(2) + f64::from(f.single - 20.0).powi(2) + (f.n as f64 - 9e3).powi(2)
            - f64::from(f.small)
    };
    let optimizer = Optimizer::new(Free::space()).start_from([start]).seed(1);
    let found = optimizer.stop(stop::evals(4_000)).minimize(distance).unwrap();
    let best = found.best().unwrap();
    assert!(best.value() < -255.0 + 1e-4, "{}", best.value());
}

#[test]
fn the_widest_ranges_are_searched_to_the_last_integer() {
    #[derive(Genome, Clone)]
    struct Wide {
        #[mies(range = i64::MIN..=i64::MAX)]
        n: i64,
    }
    let found = Optimizer::new(Wide::space()).seed(1).stop(stop::evals(3_000));
    let found = found.minimize(|w: &Wide| w.n.abs_diff(12_345) as f64).unwrap();
    assert_eq!(found.best().unwrap().individual().n, 12_345);
}

#[test]
fn no_objective_drives_a_candidate_out_of_the_space() {
    #[derive(Genome, Clone, Debug)]
    struct Extreme {
        #[mies(range = f64::MIN..=f64::MAX)]
        huge: f64,
        #[mies(range = 0.0..=1e-310)]
        minute: f64,
        #[mies(range = 0.1..=0.7)]
        single: f32,
        #[mies(range = 1..=u64::MAX, log)]
        count: u64,
        free: f64,
    }
    let space = Extreme::space();
    let objectives: [fn(&Extreme) -> f64; 4] = [
        |_| 0.0,
        |e| e.free,
        |e| e.huge * e.count as f64 * 1e300,
        |e| e.minute * 1e300 - f64::from(e.single) - e.count as f64,
    ];
    for (strategy, objective) in NAMED.into_iter().flat_map(|s| objectives.map(|f| (s, f))) {
        let start = Extreme { huge: 1.0, minute: 0.0, single: 0.5, count: 7, free: 1e200 };
        let optimizer =
            Optimizer::new(space.clone()).strategy(strategy).start_from([start]).seed(1);
        let found = optimizer
            .stop(stop::evals(3_000))
            .minimize(|e: &Extreme| space.check(e).map(|()| objective(e)));
        let found = found.unwrap();
        assert_eq!(found.n_evals(), 3_000, "{strategy:?}");
        assert_eq!(found.evaluations().find_map(|e| e.error()), None, "{strategy:?}");
    }
}

#[test]
fn the_better_branch_of_a_conditional_space_is_found() {
    #[derive(Genome, Clone)]
    struct Model {
        deep: bool,
        #[mies(range = 1..=50, when = |m| m.deep)]
        layers: u8,
        #[mies(range = -3.0..=3.0, when = |m| m.deep)]
        decay: f64,
        #[mies(range = -3.0..=3.0, when = |m| !m.deep)]
        slope: f64,
    }
    let loss = |m: &Model| {
        if m.deep {
            f64::from(m.layers.abs_diff(41)) / 10.0 + m.decay.powi(2)
        } else {
            0.5 + m.slope.abs()
        }
    };
    let best = median(|seed| {
        let found =
            Optimizer::new(Model::space()).seed(seed).stop(stop::evals(2_500)).minimize(loss);
        found.unwrap().best().unwrap().value()
    });
    assert!(best < 1e-6, "{best}");
}

/// A choice of four models with three weights each. The best has the worst typical value.
fn models() -> Space<Record> {
    let mut space = Space::builder().cat("model", ["a", "b", "c", "d"]);
    for (model, k) in ["a", "b", "c", "d"].into_iter().flat_map(|m| [(m, 0), (m, 1), (m, 2)]) {
        space =
            space.real(format!("{model}{k}"), -5.0..=5.0).when(move |r| r.cat("model") == model);
    }
    space.build().unwrap()
}

fn model_loss(record: &Record) -> f64 {
    let model = record.cat("model");
    let miss = sphere(&[0, 1, 2].map(|k| record.real(&format!("{model}{k}"))));
    if model == "c" { 100.0 * miss } else { 1.0 + miss / 10.0 }
}

#[test]
fn a_branch_that_only_wins_once_it_is_tuned_gets_its_chance() {
    let best = median(|seed| {
        let optimizer = Optimizer::new(models()).seed(seed);
        let found = optimizer.stop(stop::evals(8_000).or(stop::target(0.5))).minimize(model_loss);
        found.unwrap().best().unwrap().value()
    });
    assert!(best <= 0.5, "{best}");
}

#[test]
fn a_run_on_a_branch_resumes_exactly() {
    let file = Scratch::new();
    let run = |evals| Optimizer::new(models()).seed(2).stop(stop::evals(evals));
    let coarse = |record: &Record| model_loss(record).floor();
    let pieces = [350, 500, 650, 800, 1_200]
        .map(|n| run(n).checkpoint(file.path()).minimize(coarse).unwrap());
    assert!(history(&pieces[4]) == history(&run(1_200).minimize(coarse).unwrap()));
}

#[test]
fn every_strategy_solves_a_record_with_every_attribute() {
    let space = Space::builder().real("rate", 1e-8..=1.0).log().real("gauge", 0.5..=4.0).step(0.25);
    let space = space.int("fixed", 7..=7).int("top", i64::MAX - 20..=i64::MAX).bool("cooled");
    let space = space.int("fans", 1..=1_000).log().when(|r| r.bool("cooled"));
    let space = space.cat("only", ["one"]).cat("metal", ["tin", "lead", "zinc"]).build().unwrap();
    let loss = |r: &Record| {
        space.check(r).unwrap();
        let heat = if r.bool("cooled") { r.int("fans").abs_diff(3) as f64 / 1e3 } else { 2.0 };
        let misses = [
            (libm::log10(r.real("rate")) + 6.0).abs(),
            (r.real("gauge") - 3.25).abs(),
            r.int("top").abs_diff(i64::MAX - 3) as f64 / 10.0,
            f64::from(r.cat("metal") != "zinc"),
        ];
        heat + misses.iter().sum::<f64>()
    };
    for strategy in NAMED {
        let best = median(|seed| {
            let optimizer = Optimizer::new(space.clone()).strategy(strategy).seed(seed);
            let found = optimizer.stop(stop::evals(5_000).or(stop::target(0.01))).minimize(loss);
            let found = found.unwrap();
            assert_eq!(found.n_failures(), 0, "{strategy:?}");
            found.best().unwrap().value()
        });
        assert!(best <= 0.01, "{strategy:?}: {best}");
    }
}

#[test]
fn inactive_components_make_no_new_candidates() {
    let space = Space::builder().bool("on").int("n", 1..=9).when(|r| r.bool("on")).build().unwrap();
    for strategy in NAMED {
        let optimizer = Optimizer::new(space.clone()).strategy(strategy).stop(stop::evals(100));
        let found = optimizer.minimize(|r: &Record| f64::from(r.bool("on"))).unwrap();
        assert_eq!((found.n_evals(), found.reason()), (10, Some(StopReason::Exhausted)));
    }
}

#[test]
fn a_space_of_one_point_takes_one_evaluation() {
    for strategy in NAMED {
        let optimizer = Optimizer::new(Space::reals(&[2.0; 3], &[2.0; 3]).unwrap());
        let found =
            optimizer.strategy(strategy).stop(stop::evals(100)).minimize(|x: &Vec<f64>| x[0]);
        assert_eq!(found.unwrap().n_evals(), 1, "{strategy:?}");
    }
}
