//! A study to begin with, and its program.

use std::{fs::File, io::Write, path::Path};

use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::screen;

pub fn write(path: &Path) -> Result<()> {
    let written =
        File::create_new(path).and_then(|mut file| file.write_all(include_bytes!("init.toml")));
    written.map_err(|error| Failure::about(path, error))?;
    screen::print(&format!("Wrote {0}. Try it with: mies run {0}", path.display()))
}

/// Is least at a rate of 0.01, with 12 steps of rk4 of order 2.
pub fn example() -> Result<()> {
    let given: Value = serde_json::from_reader(std::io::stdin()).map_err(Failure::new)?;
    let number = |name: &str| {
        given[name].as_f64().ok_or_else(|| Failure::new(format!("the example needs `{name}`")))
    };
    let solver = if given["solver"] == "rk4" { 0.1 * (number("order")? - 2.0).abs() } else { 0.5 };
    let misfit =
        (number("rate")?.log10() + 2.0).powi(2) + (number("steps")? - 12.0).abs() / 20.0 + solver;
    screen::print_json(&json!({ "misfit": misfit, "cost": number("steps")? * 3.0 }))
}
