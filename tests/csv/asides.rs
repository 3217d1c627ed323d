//! Comments and rows of units, and the runs that look like them.

use crate::support::{HEADER, points, read, refused};
use mies::prelude::*;

const TWO: [[f64; 2]; 2] = [[1.0, 5.0], [2.0, 6.0]];

#[test]
fn comments_stand_anywhere() {
    let comments =
        ["# day 2", "#", "#new oven", "## a, b, c", "  # 0,5", "# a,\"b", "# c\"", "# 3,7"];
    for comment in comments {
        for (delimiter, end) in [(",", "\n"), (";", "\r\n"), (" ", "\r")] {
            let rows = ["x,y", "1,5", "2,6"].map(|row| row.replace(',', delimiter) + end);
            let comment = format!("{comment}{end}");
            let file = format!("{comment}{}{comment}", rows.join(&comment));
            assert_eq!(points(&file).unwrap(), TWO, "{file}");
        }
    }
    assert_eq!(points("x,y\n1,5\n#3,7\n\"# as Excel, saves it\",\n2,6").unwrap(), TWO);
    refused(points("x,y\r\n# a\r\n\r\n1,5\r\n# b\r\n11,5\r\n"), &["row 6, column 1"]);
}

#[test]
fn a_label_or_level_may_start_with_a_hash() {
    for file in ["id,x,y\n#1,1,5\n#N/A,2,6", "#,x,y\n#,1,5\n\"# 2\",2,6", "id x y\n#1 1 5\n#2 2 6"]
    {
        assert_eq!(points(file).unwrap(), TWO, "{file}");
    }
    assert!(points("y,x\n#N/A,1").unwrap()[0][1].is_nan());

    let space = Space::builder().cat("ink", ["#ff0000", "# 2", "00ff00"]).build().unwrap();
    let read = |rows: &str| space.read_csv(format!("ink,y\n{rows}").as_bytes(), &["y"]);
    let runs = read("#ff0000,1\n# dried\n# 2,2\n#FF0000,").unwrap();
    assert!(runs.iter().map(|run| run.0.cat("ink")).eq(["#ff0000", "# 2", "#ff0000"]));
    for damaged in ["#ff0001,1", "#ff0001,", "#00ff00,1", "#ff0000", "# 3,1"] {
        refused(read(damaged), &["row 2"]);
    }
}

#[test]
fn what_may_be_a_run_is_not_dropped_as_a_comment() {
    refused(points("id,x,y\n# 1,1,5"), &["row 2", "\"# 1\"", "comment or a run", "quotes"]);
    refused(points("id,x,y\n#1,1"), &["row 2", "ends early"]);
    refused(points("id,x,y\n#1,one,5"), &["row 2", "no number"]);
    refused(points("x,y\n#REF!,5"), &["row 2", "#REF!"]);
    refused(points("x,y\n#see below,\"a\n1,5\nb\""), &["row 2"]);
}

#[test]
fn units_stand_below_the_header() {
    for units in
        ["mg,-", "kg/m³,", "%,°C", "1/s,€", "[apples],(1)", "[-],-", "Minutes,apples", "µm,kN m"]
    {
        let file = format!("x,y\n{units}\n1,5\nx,y\n# again\n{units}\n2,6");
        assert_eq!(points(&file).unwrap(), TWO, "{units}");
    }
    assert_eq!(points("# x y\nmg s\n1 5\n2 6").unwrap(), TWO);
    assert_eq!(read(format!("{HEADER}1/h,-,y/n,name,m\n0,1,T,Euler,1")).unwrap().len(), 1);
    refused(points("x,y\n1,5\nmg,s"), &["row 3", "mg"]);
}

#[test]
fn a_damaged_first_run_is_no_units() {
    for row in ["l.5,5", "2 mg,5 s", "mg,5 s", "NA,NA", "(2),(5)", "<5mg,-", "#REF!,#REF!"] {
        refused(points(&format!("x,y\n{row}\n1,5")), &["row 2"]);
    }
    refused(points("x,y\nlost,?\n1,5"), &["row 2", "lost", "no known unit", "brackets"]);
    refused(points("x,y\n-,-\n1,5"), &["row 2", "a unit or a missing value", "brackets"]);
    refused(points("x,y\nmg,1\n1,5"), &["row 2", "mg", "also holds values", "brackets"]);
    refused(points("id,x,y\n1,m,s\n2,1,5"), &["row 2", "also holds values"]);
    refused(read(format!("{HEADER}m,,,Euler,\n")), &["row 2", "also holds values"]);
}
