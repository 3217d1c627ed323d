//! What tuning tools export: names with a prefix, and how each run has ended.

use crate::support::{points, refused};
use mies::prelude::*;

#[test]
fn a_component_may_have_a_prefix() {
    for name in ["params_x", "param_x", "params.x", "config/x", "config.x", " Params_X"] {
        assert_eq!(points(&format!("y,{name}\n5,1")).unwrap(), [[1.0, 5.0]], "{name}");
    }
    assert_eq!(points("params_x,config/x,X,y\n2,3,1,5").unwrap(), [[1.0, 5.0]]);
    refused(points("params_x,config/x,y\n2,3,5"), &["\"params_x\" and \"config/x\"", "`x`"]);
    refused(points("x,params_y\n1,5"), &["no column `y`"]);

    let names = ["t", "T", "net.depth"];
    let space = names.iter().fold(Space::builder(), |space, &name| space.int(name, 0..=9));
    let file = "config/net/depth,config/T,config/t\n3,2,1";
    let runs = space.build().unwrap().read_csv(file.as_bytes(), &[]).unwrap();
    assert_eq!(names.map(|name| runs[0].0.int(name)), [1, 2, 3]);
}

#[test]
fn an_unfinished_run_is_refused_and_a_failed_one_is_a_failure() {
    let tools = [
        ("state", "COMPLETE", "FAIL", "PRUNED RUNNING WAITING TrialState.PRUNED"),
        ("trial_status", "COMPLETED", "FAILED", "CANDIDATE STAGED ABANDONED EARLY_STOPPED STALE"),
        ("State", "finished", "crashed", "running pending killed preempted"),
        ("status", "FINISHED", "FAILED", "RUNNING SCHEDULED KILLED"),
        ("status", "TERMINATED", "ERROR", "PENDING PAUSED"),
    ];
    for (column, finished, failed, unfinished) in tools {
        let file = format!("x,y,{column}\n1,5,{finished}\n2,,{failed}\n");
        refused(points(&file.replace(",,", ",6,")), &["row 3", failed, "has its values"]);
        assert_eq!(format!("{:?}", points(&file).unwrap()), "[[1.0, 5.0], [2.0, NaN]]");
        for word in unfinished.split(' ') {
            let words = ["row 4, column 3", column, word, "unfinished", "remove"];
            refused(points(&format!("{file},,{word}")), &words);
        }
    }
}

#[test]
fn done_counts_only_if_it_is_ever_true() {
    refused(points("x,y,done\n1,5,False\n2,6,True"), &["row 2", "`done`", "unfinished"]);
    for done in ["True", "False"] {
        assert_eq!(points(&format!("x,y,done\n1,5,{done}")).unwrap(), [[1.0, 5.0]]);
    }
}

#[test]
fn a_component_or_another_state_is_no_status() {
    assert_eq!(points("x,y,state,note\n1,5,Ohio,failed").unwrap(), [[1.0, 5.0]]);
    let space = Space::builder().cat("state", ["running", "failed"]).bool("done").build().unwrap();
    let runs = space.read_csv("state,done,y\nrunning,T,1\nfailed,F,2".as_bytes(), &["y"]).unwrap();
    assert_eq!([runs[0].1[0], runs[1].1[0]], [1.0, 2.0]);
}
