//! Programs that go wrong, and runs that are cut short.

use crate::common::{Folder, LINE, eventually};

#[test]
fn each_kind_of_failure_is_an_evaluation_that_keeps_the_end_of_standard_error() {
    for (behaviour, words) in [
        ("status", "ended with exit"),
        ("crash", "ended with"),
        ("garbage", "neither a number nor a JSON object: 0.5"),
        ("nan", "`y` is NaN"),
        ("misnamed", "has no number `y`"),
        ("hang", "timed out after 2s"),
    ] {
        let folder = Folder::new(
            behaviour,
            behaviour,
            &format!("stop.evals = 8\nworkers = 2\ntimeout = '2s'\n{LINE}"),
        );
        let status = folder.json("run");
        assert!(status["evaluations"] == 8 && status["failures"] == 2, "{status}");
        let error = status["latest_failures"][0]["error"].as_str().unwrap();
        assert!(
            error.contains(words)
                && error.ends_with("chatter\nthe end of trial 7")
                && error.len() < 2300,
            "{error}"
        );
        assert!(!folder.ok("status").contains('\x1b'));
        eventually("the children are gone", || folder.survivors().is_empty());
    }
}

#[test]
fn what_a_program_leaves_running_is_killed_and_not_waited_for() {
    let folder = Folder::new("litter", "litter", &format!("stop.evals = 3\n{LINE}"));
    assert_eq!(
        (&folder.json("run")["failures"], folder.read("hanging").lines().count()),
        (&0.into(), 3)
    );
    eventually("the children are gone", || folder.survivors().is_empty());
}

#[test]
fn gigabytes_of_output_take_little_memory_and_an_endless_line_is_no_number() {
    let folder = Folder::new("flood", "flood", &format!("stop.evals = 2\n{LINE}"));
    let status = folder.json("run");
    assert!(status["best"]["objectives"]["y"] == 0.5 && status["failures"] == 1, "{status}");
    for peak in folder.read("peak").lines() {
        assert!(peak.trim_end_matches("kB").trim().parse::<u64>().unwrap() < 100_000, "{peak}");
    }
}

#[test]
fn a_failure_is_tried_again_with_the_same_seed() {
    let folder = Folder::new("flaky", "flaky", &format!("stop.evals = 4\nretries = 1\n{LINE}"));
    assert_eq!(folder.json("run")["failures"], 0);
    assert!(folder.calls().len() == 8 && folder.calls().chunks(2).all(|pair| pair[0] == pair[1]));
}

#[test]
fn a_missing_program_ends_the_run_at_once_and_costs_no_evaluation() {
    let folder = Folder::empty("missing");
    folder.write(
        "study.toml",
        format!("command = ['./modle']\nobjectives.y = 'min'\nstop.evals = 9\nworkers = 3\n{LINE}"),
    );
    let error = folder.refusal("run", 1);
    assert!(error.contains("cannot start") && error.contains("modle"), "{error}");
    assert_eq!(folder.json("status")["evaluations"], 0);
}

#[test]
fn a_program_that_always_fails_ends_the_run_early_and_a_mended_one_starts_anew() {
    let folder = Folder::new("broken", "broken", &format!("stop.evals = 25\n{LINE}"));
    let error = folder.refusal("run", 1);
    assert!(
        error.contains("the first 10 evaluations all failed")
            && error.contains("the end of trial 0"),
        "{error}"
    );
    folder.write("mended", "");
    assert_eq!(
        [&folder.json("run")["failures"], &folder.json("status study-failed-1.mies")["failures"]],
        [0, 10]
    );
}

#[cfg(unix)]
#[test]
fn a_signal_stops_the_children_and_the_run_goes_on_with_all_its_results() {
    use rustix::process::Signal;
    for (signal, code) in [(Signal::INT, 130), (Signal::TERM, 143)] {
        let folder = Folder::new(
            &format!("signal-{code}"),
            "hang",
            &format!("stop.evals = 12\nworkers = 2\n{LINE}"),
        );
        let run = folder.command("run").spawn().unwrap();
        eventually("both workers hang", || folder.read("hanging").lines().count() == 6);
        eventually("the results are saved", || folder.json("status")["evaluations"] == 6);
        let live = folder.json("status");
        let pending =
            Vec::from_iter(live["pending"].as_array().unwrap().iter().map(|it| &it["id"]));
        assert!(
            live["state"] == "running" && live["max_evaluations"] == 12 && pending[..2] == [3, 7],
            "{live}"
        );
        assert!(folder.refusal("run", 1).contains("in use"));

        crate::common::send(signal, &run);
        assert_eq!(run.wait_with_output().unwrap().status.code(), Some(code));
        eventually("the children are gone", || folder.survivors().is_empty());
        let status = folder.json("status");
        assert!(
            status["state"] == "interrupted"
                && status["evaluations"] == 6
                && status["failures"] == 0,
            "{status}"
        );
        folder.write("mended", "");
        assert_eq!((&folder.json("run")["evaluations"], folder.calls().len()), (&12.into(), 14));
    }
}

#[cfg(unix)]
#[test]
fn a_script_that_cannot_start_is_told_what_it_lacks() {
    use std::{fs, os::unix::fs::PermissionsExt};
    let folder = Folder::empty("scripts");
    for (word, mode, words) in
        [("./go", 0o644, "chmod"), ("./go", 0o755, "line end"), ("sh go", 0o755, "each word")]
    {
        folder.write("go", "#!/bin/sh\r\necho 1\r\n");
        fs::set_permissions(folder.0.join("go"), PermissionsExt::from_mode(mode)).unwrap();
        folder.write(
            "study.toml",
            format!("command = ['{word}']\nobjectives.y = 'min'\nstop.evals = 2\n{LINE}"),
        );
        // Another test's child may still hold the file open for writing.
        eventually(words, || folder.refusal("run", 1).contains(words));
    }
}
