//! COCO's suites bbob and bbob-mixint.

use std::cell::RefCell;

use coco_rs::{LogLevel, Suite, suite::Name};

use crate::problems::{Problem, Variable};

pub const REALS: &str = "bbob";
pub const MIXED: &str = "bbob-mixint";

/// A suite's 24 functions in each of the instances.
pub fn problems(suite: &str, dimension: usize, instances: &[usize], budget: usize) -> Vec<Problem> {
    LogLevel::Error.set();
    let each = |f| instances.iter().map(move |&i| problem(suite, dimension, f, i, budget));
    (1..=24).flat_map(each).collect()
}

fn problem(
    suite: &str,
    dimension: usize,
    function: usize,
    instance: usize,
    budget: usize,
) -> Problem {
    let name = format!("{suite}/{dimension}/{function}/{instance}/{budget}");
    let options = format!("dimensions:{dimension} function_indices:{function}");
    let suite = if suite == MIXED { Name::BbobMixint } else { Name::Bbob };
    let suite = Suite::new(suite, &format!("instances:{instance}"), &options);
    // A problem borrows its suite, and both are needed until the program ends.
    let suite = Box::leak(Box::new(suite.expect("COCO has this suite")));
    let coco = suite.next_problem(None).expect("COCO has this problem");
    let variable = |(i, range): (usize, std::ops::RangeInclusive<f64>)| {
        if i < coco.number_of_integer_variables() {
            Variable::Int(*range.start() as i64, *range.end() as i64)
        } else {
            Variable::Real(*range.start(), *range.end())
        }
    };
    let variables = coco.ranges_of_interest().into_iter().enumerate().map(variable).collect();
    let mark = coco.best_value();
    let coco = RefCell::new(coco);
    let evaluate = Box::new(move |x: &[f64]| {
        let mut y = vec![0.0];
        coco.borrow_mut().evaluate_function(x, &mut y);
        (y, Vec::new())
    });
    Problem { name, variables, evaluate, counts: None, mark, budget }
}

/// The share of the 51 targets 10^2, 10^1.8, ..., 10^-8 that an error reaches.
pub fn share_of_targets(error: f64) -> f64 {
    (0..51).filter(|&k| error <= 10f64.powf(2.0 - 0.2 * f64::from(k))).count() as f64 / 51.0
}
