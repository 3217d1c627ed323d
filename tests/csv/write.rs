//! Our own files: their columns, and reading them back.

use crate::support::refused;
use mies::{ErrorKind, Found, prelude::*};
use std::io;

fn text<G>(found: &Found<G>) -> String {
    let mut file = Vec::new();
    found.write_csv(&mut file).unwrap();
    String::from_utf8(file).unwrap()
}

/// The cells of a file, header first, as the csv crate reads them.
fn table(file: &str) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(file.as_bytes());
    reader.deserialize().map(Result::unwrap).collect()
}

#[derive(Levels, Clone, Copy, Debug, PartialEq)]
enum Penalty {
    None,
    Ridge,
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Awkward {
    #[mies(range = 1e-300..=1e300, log)]
    wide: f64,
    #[mies(range = -0.3..=0.3)]
    singles: [f32; 2],
    #[mies(range = 0.1..=2.0, step = 0.1)]
    grid: f64,
    #[mies(range = i64::MIN..=i64::MAX)]
    signed: i64,
    #[mies(range = 0..=u64::MAX)]
    unsigned: u64,
    error: bool,
    penalty: Penalty,
}

#[test]
fn every_value_reads_back_exactly() {
    let objective = |a: &Awkward| match a.unsigned % 8 {
        0 => [f64::NAN; 2],
        1 => [f64::INFINITY, -0.0],
        _ => [a.wide / 3.0, a.signed as f64],
    };
    let optimizer = Optimizer::new(Awkward::space()).seed(1).stop(stop::evals(300));
    let found = optimizer.maximize(objective).unwrap();
    let file = text(&found);
    let header = "wide,singles[0],singles[1],grid,signed,unsigned,error,penalty,\
        objective_1,objective_2,generation,seconds,error_,on_front,id,seed";
    assert_eq!(file.lines().next().unwrap(), header);

    let runs = Awkward::space().read_csv(file.as_bytes(), &["objective_1", "objective_2"]).unwrap();
    assert_eq!(runs.len(), 300);
    for (run, evaluation) in runs.iter().zip(found.evaluations()) {
        assert_eq!(&run.0, evaluation.individual());
        assert_eq!(format!("{:?}", run.1), format!("{:?}", evaluation.values()));
    }
    let again = Optimizer::new(Awkward::space()).evaluated(runs).stop(stop::evals(1));
    assert_eq!(again.maximize(objective).unwrap().evaluations().count(), 301);
}

#[test]
fn a_row_holds_all_that_is_known_of_an_evaluation() {
    let space = Space::builder().int("n", 0..=3).real("x", 2.0..=2.0).when(|r| r.int("n") > 1);
    let found = Optimizer::new(space.build().unwrap()).stop(stop::evals(4));
    let found = found.minimize(|r: &Record| match r.int("n") as f64 {
        3.0 => Err("diverged"),
        n => Ok(constrained(n, [0.5 - n])),
    });
    let mut file = Vec::new();
    found.unwrap().write_csv_named(&mut file, &["loss"]).unwrap();

    let mut rows = table(str::from_utf8(&file).unwrap());
    assert_eq!(
        rows.remove(0).join(" "),
        "n x loss constraint_1 generation seconds error on_front id seed"
    );
    rows.sort();
    for row in &mut rows {
        assert!(row.drain(8..).all(|id_or_seed| id_or_seed.parse::<u64>().is_ok()));
        assert!(row.remove(5).parse::<f64>().unwrap() >= 0.0);
        assert!(row.remove(4).parse::<u32>().is_ok());
    }
    let rows: Vec<_> = rows.iter().map(|row| row.join(",")).collect();
    let expected = [
        "0,,0.0,0.5,,FALSE",
        "1,,1.0,-0.5,,TRUE",
        "2,2.0,2.0,-1.5,,FALSE",
        "3,2.0,,,diverged,FALSE",
    ];
    assert_eq!(rows, expected);
}

#[test]
fn text_stays_text_and_reads_back_exactly() {
    let texts = [
        "=1+1",
        "'=1+1",
        "+cmd",
        "-x",
        "@SUM(A1)",
        " =1",
        "\t=1",
        "a;=1",
        "a\t=1",
        "<script>",
        "say \"hi\"",
        "\"",
        "two\nlines",
        "two\r\nlines",
        "a,b",
        "NA",
        "None",
        "TRUE",
        "007",
        "1-2",
        "'",
        "é",
        "É",
        " padded ",
        "padded",
    ];
    let levels = texts.iter().chain(&["", " "]);
    let space = texts.iter().fold(Space::builder(), |space, &name| space.real(name, 0.0..=1.0));
    let space = space.cat("level", levels).build().unwrap();
    let mut n_calls = 0;
    let found =
        Optimizer::new(space.clone()).seed(1).stop(stop::evals(300)).minimize(|r: &Record| {
            n_calls += 1;
            if n_calls % 2 == 0 { Err(r.cat("level").to_owned()) } else { Ok(1.0) }
        });
    let found = found.unwrap();
    let file = text(&found);
    assert!(file.starts_with('\u{feff}'));

    let rows = table(&file);
    let bodies = rows[1..].iter().flat_map(|row| [&row[texts.len()], &row[texts.len() + 4]]);
    for cell in rows[0].iter().chain(bodies) {
        assert!(!cell.trim_start().starts_with(['=', '+', '-', '@']), "{cell:?}");
        assert!(!["NA", "None", "TRUE", "007", "1-2"].contains(&&**cell), "{cell:?}");
    }
    assert!(file.contains(",\"a;=1\",\"a\t=1\",<script>,"));

    let runs = space.read_csv(file.as_bytes(), &["objective"]).unwrap();
    assert!(runs.iter().map(|run| &run.0).eq(found.evaluations().map(|e| e.individual())));
}

#[test]
fn no_level_is_left_for_pandas_or_r_to_convert_or_for_a_comment() {
    let gaps = "#N/A,#N/A N/A,#NA,-1.#IND,-1.#QNAN,-NaN,-nan,1.#IND,1.#QNAN,<NA>,N/A,NA,NULL,NaN,\
        None,n/a,nan,null,";
    for level in gaps.split(',').chain(["T", "F", "0x1A", "2i", "1+2i", "#ff0000", "# a"]) {
        let space = Space::builder().cat("T", [level]).build().unwrap();
        let found = Optimizer::new(space.clone()).stop(stop::evals(1)).minimize(|_: &Record| 1.0);
        let file = text(&found.unwrap());
        let rows = table(&file);
        assert_eq!([&*rows[0][0], &*rows[1][0]], ["T", &format!("'{level}")]);
        assert_eq!(space.read_csv(file.as_bytes(), &[]).unwrap()[0].0.cat("T"), level);
    }
}

#[test]
fn a_level_reads_without_its_apostrophe_too() {
    let levels = ["T", "'T", "F", "1.#IND", "0x1A"];
    let space = Space::builder().cat("c", levels).build().unwrap();
    let runs = space.read_csv("c\nT\n''T\nF\n1.#IND\n0x1A\n".as_bytes(), &[]).unwrap();
    assert!(runs.iter().map(|run| run.0.cat("c")).eq(levels));
}

#[test]
fn unsuitable_names_and_a_full_disk_are_errors() {
    let space = Space::builder().real("x", 0.0..=1.0).build().unwrap();
    let found =
        Optimizer::new(space).stop(stop::evals(3)).minimize(|r: &Record| r.real("x")).unwrap();
    refused(found.write_csv_named(io::sink(), &["a", "b"]), &["2 names", "1 objective"]);
    refused(found.write_csv_named(io::sink(), &["X"]), &["`X`", "component"]);
    assert_eq!(found.write_csv(&mut [0u8; 60][..]).unwrap_err().kind(), ErrorKind::Io);
}
