//! A run for scripts.

use mies::__cli::{Component, Snapshot, Stored};
use mies::{Evaluation, StopReason};
use serde_json::{Map, Value, json};

use super::{JSON_VERSION, Look};

/// JSON has no infinities.
fn number(value: f64) -> Value {
    if value.is_finite() { value.into() } else { value.to_string().into() }
}

/// The rule's key in a study, as in `failures_in_a_row`.
fn key(reason: StopReason) -> String {
    let spelled = |c: char| c.is_uppercase().then_some('_').into_iter().chain(c.to_lowercase());
    format!("{reason:?}").chars().flat_map(spelled).skip(1).collect()
}

fn named(names: &[String], values: &[f64]) -> Map<String, Value> {
    names.iter().cloned().zip(values.iter().copied().map(number)).collect()
}

impl Look {
    pub(super) fn status_json(&self) -> Value {
        let (found, reason) = (self.found(), self.snapshot.reason().filter(|_| !self.is_running));
        let failures =
            self.latest_failures().map(|(id, error)| json!({ "id": id, "error": error }));
        let pending = self
            .snapshot
            .pending()
            .map(|id| json!({ "id": id, "parameters": self.parameters(id) }));
        json!({
            "version": JSON_VERSION,
            "state": match (self.is_running, reason) {
                (true, _) => "running",
                (false, Some(_)) => "stopped",
                (false, None) => "interrupted",
            },
            "reason": reason.map(key),
            "evaluations": found.n_evals(),
            "max_evaluations": self.snapshot.max_evals,
            "generations": found.n_generations(),
            "seconds": found.elapsed().as_secs_f64(),
            "failures": found.n_failures(),
            "latest_failures": Vec::from_iter(failures),
            "pending": Vec::from_iter(pending),
            "best": self.best_one().map(|best| self.evaluation_json(&best)),
            "on_front": found.front().count(),
            "warnings": found.warnings(),
        })
    }

    pub(super) fn evaluation_json(&self, evaluation: &Evaluation<Stored>) -> Value {
        let Snapshot { objectives, constraints, .. } = &self.snapshot;
        json!({
            "id": evaluation.id(),
            // Many readers would round it.
            "seed": evaluation.seed().map(|seed| seed.to_string()),
            "parameters": self.parameters(evaluation.id()),
            "objectives": named(objectives, evaluation.values()),
            "constraints": named(constraints, evaluation.constraints()),
            "outputs": Map::from_iter(evaluation.outputs().map(|(name, value)| (name.into(), number(value)))),
            "samples": evaluation.n_samples(),
            "standard_errors": evaluation.standard_errors().map(|errors| named(objectives, &errors)),
        })
    }

    fn parameters(&self, id: u64) -> Map<String, Value> {
        let value = |component| match component {
            Component::Literal(literal) => {
                serde_json::from_str(&literal).unwrap_or(Value::String(literal))
            }
            Component::Text(text) => Value::String(text),
        };
        self.snapshot
            .components(id)
            .into_iter()
            .map(|(name, component)| (name, value(component)))
            .collect()
    }
}
