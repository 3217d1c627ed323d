//! What single cells mean.

use crate::support::{HEADER, read, refused};
use mies::prelude::*;

/// The objective values of a file with this delimiter and these cells.
fn losses(delimiter: char, cells: &[&str]) -> mies::Result<Vec<f64>> {
    let rows: String = cells.iter().map(|cell| format!("0{delimiter}\"{cell}\"\n")).collect();
    let file = format!("x[0]{delimiter}y\n{rows}");
    let runs = Space::reals(&[0.0], &[1.0])?.read_csv(file.as_bytes(), &["y"])?;
    Ok(runs.iter().map(|run| run.1[0]).collect())
}

#[derive(Genome, Clone, Debug)]
struct One<T> {
    x: T,
}

fn one<T: Copy>(space: &Space<One<T>>, cell: &str) -> mies::Result<T> {
    Ok(space.read_csv(format!("x\n{cell}").as_bytes(), &[])?[0].0.x)
}

#[test]
fn a_missing_objective_is_nan_and_an_infinite_one_is_kept() {
    let missing = ["", " ", "NA", "n/a", "NaN", "null", "None", "#N/A", "<NA>", "-", "#DIV/0!"];
    assert_eq!(losses(',', &missing).unwrap().iter().filter(|y| y.is_nan()).count(), 11);
    assert_eq!(losses(',', &["Inf", "-inf"]).unwrap(), [f64::INFINITY, f64::NEG_INFINITY]);
    for bad in ["1e999", "5%%", "1.2.3", "12 34", "0x10", "1,23,4", "3 kg", "--1", "e5"] {
        refused(losses(',', &[bad]), &["row 2", "`y`", bad]);
    }
}

#[test]
fn percentages_money_and_the_spellings_of_fortran_and_c() {
    let cases = [
        ("25%", 0.25),
        ("-0.7 %", -0.007),
        ("12,5\u{a0}%", 0.125),
        ("1e3%", 10.0),
        ("$1,234.50", 1234.5),
        ("-$5", -5.0),
        ("$ -5", -5.0),
        ("($5.00)", -5.0),
        ("-1.234,5 €", -1234.5),
        ("£.5", 0.5),
        ("R$ 7", 7.0),
        ("1.5D-03", 0.0015),
        ("-.25d+2", -25.0),
        ("-1.#INF00", f64::NEG_INFINITY),
    ];
    for (cell, expected) in cases {
        assert_eq!(losses(',', &[cell]).unwrap(), [expected], "{cell}");
    }
    for nan in ["-nan(ind)", "nan(snan)", "+NaN", "NaN(0x7ff8)", "1.#IND", "-1.#IND00", "1.#QNAN0"]
    {
        assert!(losses(',', &[nan]).unwrap()[0].is_nan(), "{nan}");
    }
    for bad in ["%5", "inf%", "$5%", "1$2", "$5€", "-$-5", "($-5)", "$5k", "3d", "1d2d3", "nan0"]
    {
        refused(losses(',', &["1", bad]), &["row 3", bad, "no number"]);
    }
    assert_eq!(one(&One::<u8>::space(), "300%").unwrap(), 3);
    refused(one(&One::<u8>::space(), "25%"), &["\"25%\" means 0.25", "whole"]);
    refused(losses(',', &["1,234%"]), &["0.01234 or 12.34"]);
    refused(losses(',', &["$5", "6", "7 €"]), &["row 4", "7 €", "not in $"]);
}

#[test]
fn a_mark_before_three_digits_is_settled_by_the_file_or_refused() {
    assert_eq!(losses(',', &["1.234"]).unwrap(), [1.234]);
    assert_eq!(losses(';', &["1,234"]).unwrap(), [1.234]);
    assert_eq!(losses(';', &["1.234", "0.5"]).unwrap(), [1.234, 0.5]);
    assert_eq!(losses('\t', &["1,234", "0,125"]).unwrap(), [1.234, 0.125]);
    assert_eq!(losses(',', &["1,234", "5,678.5"]).unwrap(), [1234.0, 5678.5]);
    assert_eq!(losses(';', &["1.234", "1.000.000", "2,500"]).unwrap(), [1234.0, 1e6, 2.5]);
    refused(losses(',', &["1,234"]), &["row 2", "1.234 or 1234"]);
    refused(losses(';', &["1.234"]), &["row 2", "1.234 or 1234"]);
    refused(losses(';', &["0,5", "1.234"]), &["row 3", "1.234 or 1234"]);

    let small = Space::builder().real("x", 0.0..=9.0).build().unwrap();
    let runs = small.read_csv("x;y\n1.234;5.678".as_bytes(), &["y"]).unwrap();
    assert_eq!((runs[0].0.real("x"), runs[0].1[0]), (1.234, 5.678));
}

#[test]
fn integers_are_exact_or_refused() {
    let space = One::<u64>::space();
    assert_eq!(one(&space, "18446744073709551615").unwrap(), u64::MAX);
    assert_eq!(one(&One::<i64>::space(), "-9223372036854775808").unwrap(), i64::MIN);
    assert_eq!(one(&space, "1e+05").unwrap(), 100_000);
    assert_eq!(one(&space, "8.000").unwrap(), 8);
    for fractional in ["8.5", "8.00000000000000000001", "1e-1", "inf"] {
        refused(one(&space, fractional), &["no whole number"]);
    }
    for rounded in ["1.152921504606847e+18", "9007199254740992.0", "1.23457E+11"] {
        refused(one(&space, rounded), &["lost digits"]);
    }
    refused(one(&space, "-1"), &["outside"]);
    refused(one(&One::<u8>::space(), "256"), &["outside"]);
}

#[test]
fn a_bound_that_was_rounded_outward_is_the_bound() {
    let third = One::<f64>::space().with_range("x", 0.0..=2.0 / 3.0).unwrap();
    assert_eq!(one(&third, "0.666666666666667").unwrap(), 2.0 / 3.0);
    refused(one(&third, "0.6666667"), &["outside"]);
    refused(one(&third, "-1e-300"), &["outside"]);
    let single = One::<f32>::space().with_range("x", 0.0..=0.3).unwrap();
    assert_eq!(one(&single, "0.3").unwrap(), 0.3f32.next_down());
    assert_eq!(one(&single, "0.1").unwrap(), 0.1);
}

#[test]
fn levels_match_exactly_before_they_match_loosely() {
    let space = Space::builder().cat("c", ["mb", "MB", "None", "16"]).build().unwrap();
    let level = |cell: &str| {
        let runs = space.read_csv(format!("c\n{cell}").as_bytes(), &[]);
        runs.map(|runs| runs[0].0.cat("c").to_owned())
    };
    for (cell, expected) in [("mb", "mb"), (" MB", "MB"), ("none", "None"), ("16.0", "16")] {
        assert_eq!(level(cell).unwrap(), expected);
    }
    refused(level("16%"), &["row 2", "none of"]);
    refused(level("Mb"), &["row 2", "\"mb\" or \"MB\""]);
}

#[test]
fn an_empty_cell_is_the_level_none_where_it_is_active() {
    let read = |levels: &[&str], rows: &str| {
        let space = Space::builder().cat("always", levels).bool("on").cat("extra", levels);
        let space = space.when(|r| r.bool("on")).build()?;
        let runs = space.read_csv(format!("always,on,extra\n{rows}").as_bytes(), &[])?;
        let levels = |r: &Record| format!("{} {}", r.cat("always"), r.cat("extra"));
        Ok(runs.iter().map(|run| levels(&run.0)).collect::<Vec<_>>())
    };
    let runs = read(&["l1", "l2", "None"], ",1,l1\nl1,1,\n,1,\n,0,");
    assert_eq!(runs.unwrap(), ["None l1", "l1 None", "None None", "None l2"]);
    assert_eq!(read(&["l1", "none"], ",1,l1").unwrap(), ["none l1"]);
    refused(read(&["l1", "None"], "NA,1,l1"), &["row 2, column 1", "missing"]);
    refused(read(&["l1", "NA"], ",1,l1"), &["row 2, column 1", "missing"]);
    refused(read(&["NA", "None"], "NA,1,"), &["column 3", "\"None\" or \"NA\"", "pandas"]);
}

#[test]
fn truth_has_many_spellings() {
    for (cells, expected) in [("T y Yes ON 1 1.0 VRAI", true), ("F n no off 0 0.0 False", false)] {
        for cell in cells.split(' ') {
            assert_eq!(read(format!("{HEADER}0,1,{cell},Euler,0")).unwrap()[0].0.fast, expected);
        }
    }
}

#[derive(Genome, Clone, Debug)]
struct Nested {
    outer: bool,
    #[mies(when = |n| n.outer)]
    inner: bool,
    #[mies(range = 1..=9, when = |n| n.inner)]
    depth: [u8; 1],
    #[mies(range = 0.0..=1.0, strategy)]
    sigma: f64,
}

#[test]
fn only_inactive_components_may_be_missing() {
    let space = Nested::space();
    let read = |rows: &str| space.read_csv(format!("outer,inner,depth.0.\n{rows}").as_bytes(), &[]);
    let runs = read("0,,\n0,NA,7\n1,0,\n1,0,3").unwrap();
    assert_eq!(runs.iter().map(|run| run.0.inner).collect::<Vec<_>>(), [false, true, false, false]);
    assert_eq!((runs[1].0.depth, runs[3].0.depth, runs[0].0.sigma), ([7], [3], 0.5));
    runs.iter().for_each(|run| space.check(&run.0).unwrap());
    refused(read("1,1,"), &["row 2, column 3", "missing"]);
    refused(read("1,,4"), &["row 2, column 2", "missing"]);
}
