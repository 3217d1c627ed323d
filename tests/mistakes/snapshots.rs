//! The errors of each file in `cases`, as they are printed. To renew them, run
//! `TRYBUILD=overwrite cargo test --workspace --test mistakes` and read the difference.

use std::fs;

// rustc lists a trait's impls, so the snapshots are those of the features of `--workspace`.
#[test]
#[cfg(all(feature = "surrogate", not(feature = "mpi")))]
fn errors_are_printed_as_in_the_snapshots() {
    /// The compiler that wrote the snapshots. Others lay errors out differently.
    const PINNED: &str = "rustc 1.95.";
    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    let version = std::process::Command::new(rustc).arg("--version").output().unwrap().stdout;
    if !version.starts_with(PINNED.as_bytes()) {
        eprintln!("the snapshots are those of {PINNED}*, so only the key words are tested");
        return;
    }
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
