//! The commands that read a checkpoint.

use std::fs;

use mies::prelude::*;
use serde_json::json;

use crate::common::Folder;

#[derive(Genome, Clone)]
struct Design {
    #[mies(range = 0.0..=1.0)]
    sides: [f32; 2],
    #[mies(range = -9..=9)]
    lid: Option<i8>,
}

/// With the checkpoint of a Rust program.
fn folder(name: &str) -> (Folder, Found<Design>) {
    let folder = Folder::empty(name);
    let optimizer = Optimizer::new(Design::space())
        .stop(stop::evals(2_000))
        .checkpoint(folder.0.join("study.mies"));
    (
        folder,
        optimizer
            .maximize(|it| it.sides[0] - it.sides[1] + f32::from(it.lid.unwrap_or(0)))
            .unwrap(),
    )
}

#[test]
fn they_show_what_the_library_found() {
    let (folder, found) = folder("rust");
    let (best, mut csv) = (folder.json("best"), Vec::new());
    assert_eq!(best["objectives"], json!({ "objective": found.best().unwrap().value() }));
    assert_eq!(
        [&best["parameters"]["sides[0]"], &best["parameters"]["lid"]],
        [&json!(1.0), &json!(9)]
    );
    found.write_csv(&mut csv).unwrap();
    assert_eq!(folder.ok("export").as_bytes(), csv);
    assert!(
        folder
            .ok("status")
            .starts_with("study.mies: stopped, since the evaluations are used up\n2,000 of 2,000")
    );
    folder.ok("report");
    assert!(
        folder.read("study.html") == folder.ok("report -o -")
            && folder.read("study.html").contains("sides[1]")
    );
    assert!(folder.refusal("report -o study.mies", 2).contains("is a checkpoint"));
}

#[test]
fn every_stored_checkpoint_opens_and_stays_as_it_is() {
    let (folder, mut n_opened) = (Folder::empty("stored"), 0);
    let stored = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/data"))
        .unwrap()
        .map(|it| it.unwrap().path());
    for path in stored.filter(|path| path.extension().is_some_and(|it| it == "mies")) {
        let bytes = fs::read(&path).unwrap();
        folder.write("study.mies", &bytes);
        let n_evals = folder.json("status")["evaluations"].as_u64().unwrap();
        assert!(n_evals > 0 && folder.ok("export").lines().count() as u64 > n_evals, "{path:?}");
        ["status", "best", "best --json", "report"]
            .iter()
            .for_each(|command| _ = folder.ok(command));
        assert_eq!(fs::read(folder.0.join("study.mies")).unwrap(), bytes);
        n_opened += 1;
    }
    assert!(n_opened >= 12);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (folder, _) = folder("pipe");
    for arguments in ["export", "status", "best --json", "report -o -"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(arguments).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}

#[test]
fn a_file_that_is_missing_or_no_checkpoint_is_named() {
    let folder = Folder::empty("nothing");
    assert!(folder.refusal("status", 1).contains("study.mies"));
    folder.write("notes.txt", "These are no results, and never were.");
    assert!(folder.refusal("export notes.txt", 1).contains("notes.txt"));
    assert_eq!(folder.ok("--version").trim(), concat!("mies ", env!("CARGO_PKG_VERSION")));
    assert!(folder.refusal("statsu", 2).contains("status"));
}
