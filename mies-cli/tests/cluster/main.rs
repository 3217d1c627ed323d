//! `mpirun mies run`, on this machine alone.

#[path = "../common/mod.rs"]
mod common;
#[path = "../../../tests/cluster/open_mpi.rs"]
mod open_mpi;

use std::collections::BTreeSet;
use std::process::{Child, Command, Stdio};

use common::{Folder, LINE, MIES, eventually};

fn launch(folder: &Folder) -> Child {
    let mut mpirun = Command::new("mpirun");
    mpirun.envs(open_mpi::LOCAL).args(["--oversubscribe", "-n", "3", MIES, "run", "--json"]);
    mpirun.current_dir(&folder.0).stdin(Stdio::null()).stdout(Stdio::piped()).spawn().unwrap()
}

#[test]
fn the_ranks_share_the_trials_and_find_what_one_machine_does() {
    let study = format!("stop.evals = 40\nsteady_state = false\n{LINE}");
    let (folder, alone) =
        (Folder::new("ranks", "status", &study), Folder::new("alone", "status", &study));
    let status: serde_json::Value =
        serde_json::from_slice(&launch(&folder).wait_with_output().unwrap().stdout).unwrap();
    assert_eq!([&status["best"], &status["failures"]], [&alone.json("run")["best"], &10.into()]);
    assert_eq!(
        BTreeSet::from_iter(folder.calls().iter().map(|call| call["rank"].to_string())).len(),
        2
    );
}

#[test]
fn a_signal_to_the_launcher_leaves_no_program_behind_and_no_false_failure() {
    let folder = Folder::new("ranks-signal", "hang", &format!("stop.evals = 12\n{LINE}"));
    let mut job = launch(&folder);
    eventually("both ranks hang", || folder.read("hanging").lines().count() == 6);
    common::send(rustix::process::Signal::TERM, &job);
    job.wait().unwrap();
    eventually("the children are gone", || folder.survivors().is_empty());
    let status = folder.json("status");
    assert!(status["evaluations"] == 6 && status["failures"] == 0, "{status}");
}

#[test]
fn a_rank_that_cannot_start_the_program_ends_the_job_and_costs_no_evaluation() {
    let folder = Folder::empty("ranks-missing");
    folder.write(
        "study.toml",
        format!("command = ['./modle']\nobjectives.y = 'min'\nstop.evals = 9\n{LINE}"),
    );
    assert!(!launch(&folder).wait().unwrap().success());
    assert_eq!(folder.json("status")["evaluations"], 0);
}
