//! Rows that sum up the others, and runs with the same labels.

use crate::support::{points, refused};
use mies::prelude::*;

#[test]
fn a_summary_below_the_runs_is_refused_by_name() {
    let summaries = [
        ("Total", "4,12"),
        ("Grand Total", "40,12"),
        ("Total cost", "4,12"),
        ("SUM:", ",12"),
        ("Average", "2,6"),
        ("Mean (weighted)", "2.4,6.6"),
        ("Median", "2,6"),
        ("Min", "1,5"),
        ("max", "3,7"),
        ("Std. dev.", "1.4,1.4"),
        ("All", "2,6"),
        ("Mittelwert", "2,6"),
    ];
    for (label, values) in summaries {
        for [a, b] in [["1", "2"], ["Ann", "Bo"], ["", ""]] {
            let file = format!("id,x,y\n{a},1,5\n{b},3,7\n\n{label},{values}\nMean,2,6\n");
            refused(points(&file), &["row 5, column 1 (`id`)", label, "summary", "remove"]);
        }
        refused(points(&format!("x,y\n1,5\n{label},6")), &["row 3", label, "summary"]);
    }
}

#[test]
fn a_summary_is_found_in_other_places() {
    let cases = [
        ("\"x\",\"y\"\n\"1\",1,5\n\"Sum\",1,5", "row 3, column 1: \"Sum\""),
        (",id,x,y\n0,a,1,5\n1,b,3,7\n2,Median,2,6", "row 4, column 2"),
        ("x,y,id\n1,5,a\n3,7,b\n2,6,Average", "row 4, column 3"),
        ("id,x,y\nTotal,4,12\na,1,5\nb,3,7", "row 2"),
        ("id,x,y\na,1,5\na,3,7\na Total,4,12\nb,1,1", "row 4"),
        ("id,x,y\na,1,5\nb,3,7\nMean,2,6\nc,5,1\nd,7,2\nMean,6,1.5\ne,1,1", "row 4"),
        ("id,x,y\n1,1,5\nMedian,1,5\n2,3,7", "row 3"),
    ];
    for (file, place) in cases {
        refused(points(file), &[place, "summary"]);
    }
}

#[test]
fn a_run_may_have_the_name_of_a_statistic() {
    let labels = [
        ["Ann", "Bo", "Max"],
        ["Good", "Average", "Poor"],
        ["mean", "none", "mean"],
        ["none", "sum", "sum"],
        ["min", "max", "mean"],
        ["1", "2", "max_depth"],
        ["10", "all", "20"],
        ["max", "", "max"],
        ["a", "b", "total 2"],
    ];
    let expected = [[1.0, 5.0], [3.0, 9.0], [2.5, 1.0]];
    for [a, b, c] in labels {
        assert_eq!(points(&format!("id,x,y\n{a},1,5\n{b},3,9\n{c},2.5,1")).unwrap(), expected);
    }
    assert_eq!(points("x,y,note\n1,5,\n3,9,\n2.5,1,average").unwrap(), expected);

    let space = Space::builder().cat("pool", ["a", "b", "Mean"]).build().unwrap();
    let runs = space.read_csv("pool,y\na,1\nb,3\nMean,2".as_bytes(), &["y"]).unwrap();
    assert_eq!(runs[2].0.cat("pool"), "Mean");
    refused(space.read_csv("pool,y\na,1\nTotal,1".as_bytes(), &["y"]), &["Total", "summary"]);
}
