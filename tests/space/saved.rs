//! The stored forms of records and adaptive individuals.
#![cfg(feature = "serde")]

use crate::records::{record, space};
use crate::support::{refused, samples};
use mies::prelude::*;

const RECORD: &str = include_str!("../data/record-v1.json");
const ADAPTIVE: &str = include_str!("../data/adaptive-v1.json");

#[test]
fn a_record_of_version_1_loads_and_fits_its_space() {
    assert_eq!(serde_json::to_string(&record()).unwrap(), RECORD.trim());
    let loaded: Record = serde_json::from_str(RECORD).unwrap();
    assert_eq!((&loaded, loaded.cat("c")), (&record(), "v"));
    space().check(&loaded).unwrap();
}

#[test]
fn an_adaptive_individual_of_version_1_loads_and_fits_its_space() {
    let space = Space::reals(&[0.0, 0.0], &[1.0, 5.0]).unwrap();
    let individual = Adaptive::new(vec![0.25, 3.0], &space).unwrap();
    assert_eq!(serde_json::to_string(&individual).unwrap(), ADAPTIVE.trim());
    let loaded: Adaptive<Vec<f64>> = serde_json::from_str(ADAPTIVE).unwrap();
    assert_eq!(loaded, individual);
    space.adaptive().check(&loaded).unwrap();

    let short = serde_json::from_str(&ADAPTIVE.replace("0.1,", "")).unwrap();
    refused(space.adaptive().check(&short), &["1 step sizes", "2 components"]);
}

#[test]
fn a_population_comes_back_exactly() {
    let population = samples(&space().adaptive(), 200);
    let text = serde_json::to_vec(&population).unwrap();
    assert_eq!(serde_json::from_reader::<_, Vec<Adaptive<Record>>>(&text[..]).unwrap(), population);
}

#[test]
fn a_later_version_or_an_ill_formed_record_is_refused() {
    let changes = [
        ("\"version\":1", "\"version\":3", "version 3"),
        ("\"level\":\"v\"", "\"level\":\"w\"", "no level \"w\""),
        ("\"n\"", "\"x\"", "two components are named `x`"),
    ];
    for (from, to, words) in changes {
        let error = serde_json::from_str::<Record>(&RECORD.replace(from, to)).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    let later = ADAPTIVE.replace("\"version\":1", "\"version\":2");
    let error = serde_json::from_str::<Adaptive<Vec<f64>>>(&later).unwrap_err();
    assert!(error.to_string().contains("version 2"), "{error}");
}
