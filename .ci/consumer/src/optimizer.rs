//! Whole runs on one thread.

use crate::{Model, line};
use alloc::{format, string::String, vec::Vec};
use mies::prelude::*;

fn optimizer() -> Optimizer<'static, Model> {
    Optimizer::new(Model::space()).seed(1).stop(stop::evals(3000))
}

fn history(name: &str, found: Found<Model>) -> String {
    let all = found.evaluations().map(|one| (one.individual(), one.values(), one.generation()));
    line(&format!("optimizer, {name}"), all.collect::<Vec<_>>())
}

pub fn report() -> mies::Result<String> {
    let mut report = history("two objectives", optimizer().minimize(Model::costs)?);
    for strategy in [Strategy::Auto, Strategy::Cma, Strategy::Differential, Strategy::SelfAdaptive]
    {
        let found = optimizer().strategy(strategy).minimize(|model| model.costs()[0])?;
        report += &history(&format!("{strategy:?}"), found);
    }
    let steady = optimizer().steady_state().latin_hypercube().minimize(|model| {
        let [cost, other] = model.costs();
        constrained(if model.steps == 7 { f64::NAN } else { cost }, [other - 30.0])
    })?;
    Ok(report + &history("steady state, constraints and failures", steady))
}
