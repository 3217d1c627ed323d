//! Mistakes in a study.

use crate::common::Folder;

const SOUND: [&str; 6] = [
    "command = ['mies', 'example']",
    "objectives = { y = 'min' }",
    "stop = { evals = 5 }",
    "workers = 1",
    "[space]",
    "x = { real = [0, 1] }",
];

#[test]
fn each_names_its_line_and_what_to_write() {
    let folder = Folder::empty("mistakes");
    for (line, text, words) in [
        (1, "command = 'python3 model.py'", "a list of the program and its arguments"),
        (1, "command = ['model', '>', 'log']", "no shell"),
        (4, "constraints = ['x <= 3']", "at most 0"),
        (4, "start = [{}]", "no value for `x`"),
        (6, "β = { real = [0, 1] }", "in quotes"),
        (6, "x = { real = [.1, 1] }", "as in `0.1`"),
        (1, "", "`command` is missing"),
        (2, "objectives = { y = 'minimize' }", r#"one of "min", "max""#),
        (2, "objectives = ['y']", "names with directions"),
        (2, "objectives = { x = 'min' }", "`x` names two things"),
        (3, "stop = { eval = 5 }", "the nearest known one is `evals`"),
        (3, "stop = {}", "at least one rule"),
        (3, "stop = { evals = 5, tolerance = 1 }", "goes with `stagnation`"),
        (4, "wokers = 2", "the nearest known one is `workers`"),
        (4, "workers = 0", "at least 1"),
        (4, "workers = two", ""),
        (4, "timeout = '90 parsecs'", r#""90s""#),
        (4, "strategy = 'tpe'", r#""bayesian""#),
        (4, "offspring = 'random >> guass(sdev = 1)'", "`gauss`"),
        (4, "offspring = 'random >> unif'", "does not support the field `x`"),
        (4, "start = [{ x = 3 }]", "`x`"),
        (4, "earlier = 'absent.csv'", "absent.csv"),
        (6, "x = { rael = [0, 1] }", "the nearest known one is `real`"),
        (6, "x = { real = [0, 1], log = true }", "log"),
        (6, "x = { real = [1, 0] }", "`x`"),
        (6, "x = { int = [0, 1.5] }", "a whole number"),
        (6, "x = { real = [0, 1, 2] }", "the least and the greatest"),
        (6, "x = { real = [0, 1], int = [0, 1] }", "exactly one of"),
        (6, "x = { cat = [1, 2] }", "numbers go in `values`"),
        (6, "seed = 4", "go above `[space]`"),
        (
            7,
            "z = { int = [1, 2], only_if = { w = true } }\nw = { bool = true }",
            "no earlier component is named `w`",
        ),
    ] {
        let mut lines = [&SOUND[..], &[""]].concat();
        lines[line - 1] = text;
        folder.write("study.toml", lines.join("\r\n"));
        let error = folder.refusal("run", 2);
        assert!(
            error.starts_with(&format!("error: study.toml, line {line}, "))
                && error.contains(words),
            "{text}: {error}"
        );
    }
    assert!(!folder.0.join("study.mies").exists());
    assert!(folder.refusal("run other.toml", 2).contains("`mies init`"));
}
