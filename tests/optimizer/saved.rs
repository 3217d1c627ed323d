//! Results through serde.
#![cfg(feature = "serde")]

use mies::prelude::*;
use serde::{Deserialize, Serialize};

use crate::support::*;

/// Never write it again: every release must load it.
const STORED: &str = include_str!("../data/found-v1.json");

#[derive(Genome, Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Model {
    #[mies(range = -1.0..=1.0)]
    x: f64,
    #[mies(range = 1..=3, budget)]
    epochs: u8,
}

fn objective(m: &Model, noise: f64, n_objectives: usize) -> impl mies::Outcome + use<> {
    let values = [m.x * m.x + noise, m.x / f64::from(m.epochs)][..n_objectives].to_vec();
    if m.x > 0.8 {
        Err("too far")
    } else {
        let outputs = [("noise", noise), ("far", if m.x < 0.0 { f64::INFINITY } else { f64::NAN })];
        Ok(with_outputs(constrained(values, [-0.5 - m.x, f64::NEG_INFINITY]), outputs))
    }
}

#[test]
fn results_come_back_whole_from_text_and_from_bytes() -> Result<(), Box<dyn std::error::Error>> {
    let settings: [fn(Optimizer<Model>) -> Optimizer<Model>; 5] = [
        |o| o.stop(stop::evals(0)),
        |o| o.evaluated([(Model { x: 0.0, epochs: 3 }, f64::NAN)]),
        |o| o.fidelity(|generation| generation as f64 / 9.0),
        |o| o.noisy().fidelity(|generation| generation as f64 / 9.0),
        |o| o.noisy().constant_memory(),
    ];
    for (set, n_objectives) in settings.into_iter().flat_map(|set| [(set, 1), (set, 2)]) {
        let optimizer = set(Optimizer::new(Model::space()).mu(6).lambda(6).stop(stop::evals(201)));
        let found = optimizer
            .minimize_with(|m, t| objective(m, Stream::new(t.seed()).normal(), n_objectives))?;
        let text = serde_json::to_string(&found)?;
        let bytes = postcard::to_allocvec(&found)?;
        for loaded in [serde_json::from_str::<Found<Model>>(&text)?, postcard::from_bytes(&bytes)?]
        {
            assert_same(&loaded, &found);
            assert!(
                loaded.evaluations().map(|e| e.seed()).eq(found.evaluations().map(|e| e.seed()))
            );
            assert_eq!(serde_json::to_string(&loaded)?, text);
            assert_eq!((loaded.reason(), loaded.elapsed()), (found.reason(), found.elapsed()));
        }
    }
    Ok(())
}

#[test]
fn results_of_version_1_load() {
    let found: Found<Model> = serde_json::from_str(STORED).unwrap();
    assert_eq!(serde_json::to_string(&found).unwrap(), STORED.trim());
    // Bytes have no names, so what follows them must not be taken for a later version's field.
    let bytes = postcard::to_allocvec(&(&found, 7_u8)).unwrap();
    assert_eq!(postcard::from_bytes::<(Found<Model>, u8)>(&bytes).unwrap().1, 7);
    assert!(bytes[0] == 1 && found.evaluations().all(|e| e.seed().is_none()));
    assert_eq!((found.n_evals(), found.reason()), (19, Some(StopReason::Evals)));
    for e in found.evaluations() {
        let x = e.individual().x;
        assert_eq!(e.error(), (x > 0.8).then_some("too far"));
        assert!(x > 0.8 || (e.value(), e.constraints()) == (x * x, &[-0.5 - x, f64::NEG_INFINITY]));
    }
    let best = found.best().unwrap();
    assert_eq!((best.id(), best.individual()), (10, &Model { x: 0.0, epochs: 2 }));
}

#[test]
#[cfg(feature = "csv")]
fn the_table_needs_the_right_space() -> mies::Result<()> {
    let load = || serde_json::from_str::<Found<Model>>(STORED).unwrap();
    let mut table = Vec::new();
    refused(load().write_csv(&mut table), &["`with_space`"]);
    refused(
        load().with_space(&Model::space().with_range("x", -1.0..=2.0)?),
        &["x: f64 -1.0..=1.0"],
    );
    load().with_space(&Model::space())?.write_csv(&mut table)?;
    assert_eq!(
        Model::space().read_csv(&table[..], &["objective"])?.len(),
        load().evaluations().count()
    );

    let outside: Found<Model> =
        serde_json::from_str(&STORED.replace("\"x\":0.9", "\"x\":9")).unwrap();
    refused(outside.with_space(&Model::space()), &["`x` is 9"]);
    Ok(())
}

#[test]
fn a_later_version_or_ill_formed_results_are_refused() {
    let changes = [
        ("\"version\":1", "\"version\":3", "version 3"),
        ("\"version\":1", "\"version\":2", "version 2"),
        ("\"id\":1,", "\"id\":0,", "out of order"),
        ("\"renewed_as\":null", "\"renewed_as\":0", "out of order"),
        ("\"values\":[", "\"values\":[1,", "objectives"),
        ("\"numbers\":[", "\"numbers\":[1,", "mean"),
        ("\"budget\":1.0", "\"budget\":null", "budget"),
        ("\"origin\":\"fresh\"", "\"origin\":{\"repeat\":99}", "later one"),
        ("\"n_failures\":", "\"n_failures\":99", "counts"),
    ];
    for (from, to, words) in changes {
        let error =
            serde_json::from_str::<Found<Model>>(&STORED.replacen(from, to, 1)).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
