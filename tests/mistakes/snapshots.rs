//! The errors of each file in `cases`, as rustc 1.95 prints them. To renew them, run
//! `TRYBUILD=overwrite .ci/run snapshots` and read the difference.
//!
//! trybuild passes `--verbose`, under which rustc keeps paths that users do not see.

use std::fs;

#[test]
#[ignore = "each compiler lays errors out in its own way; `.ci/run snapshots` runs it"]
fn errors_are_printed_as_in_the_snapshots() {
    // One `pass` case would make trybuild build, and so hide an error that `cargo check` misses.
    trybuild::TestCases::new().compile_fail("tests/mistakes/cases/*.rs");
}

#[test]
fn the_manual_quotes_real_messages() {
    let cases = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/mistakes/cases")).unwrap();
    let snapshots: String = (cases.map(|entry| entry.unwrap().path()))
        .filter(|path| path.extension().is_some_and(|extension| extension == "stderr"))
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    let lines = include_str!("../../docs/dsl.md").lines();
    let quoted: Vec<_> = lines.filter_map(|line| line.strip_prefix("    error: ")).collect();
    assert!(!quoted.is_empty());
    for message in quoted {
        assert!(snapshots.contains(&format!(": {message}\n")), "{message}");
    }
}
