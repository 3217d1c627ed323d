//! What the program's last line says.

use mies::{Constrained, WithOutputs, constrained, with_outputs};
use serde_json::{Map, Value};

pub type Measured = WithOutputs<Constrained<Vec<f64>, Vec<f64>>>;

/// The numbers that the program must give.
pub struct Wanted {
    pub objectives: Vec<String>,
    pub constraints: Vec<String>,
}

impl Wanted {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.objectives.iter().chain(&self.constraints).map(String::as_str)
    }

    pub fn read(&self, output: &str) -> Result<Measured, String> {
        let line = output
            .split(['\n', '\r'])
            .map(|line| line.trim_start_matches('\u{feff}').trim())
            .rfind(|it| !it.is_empty());
        let line = line.ok_or("the program printed nothing")?;
        let unreadable = |why: &str| {
            format!("the program's last line {why}: {}", crate::screen::shortened(line, 200))
        };
        let is_single = self.names().count() == 1;
        let object: Map<_, _> = match line.parse::<f64>() {
            Ok(_) if is_single => Map::from_iter([(self.objectives[0].clone(), line.into())]),
            _ => serde_json::from_str(&quote_non_finite(line)).map_err(|_| {
                unreadable(if line.starts_with("{'") {
                    "has single quotes, which JSON does not allow (in Python, print `json.dumps(..)`)"
                } else if is_single {
                    "is neither a number nor a JSON object"
                } else {
                    "is no JSON object"
                })
            })?,
        };
        let numbers = |names: &[String]| {
            let one = |name: &String| match object.get(name).and_then(number) {
                Some(number) if number.is_nan() => Err(format!("`{name}` is NaN")),
                Some(number) => Ok(number),
                None if object.get(name).is_some_and(Value::is_boolean) => Err(format!(
                    "`{name}` is a truth value, but must be a number; a constraint holds where it is at most 0"
                )),
                None => Err(unreadable(&format!("has no number `{name}`"))),
            };
            names.iter().map(one).collect::<Result<Vec<_>, _>>()
        };
        let others = object.iter().filter(|(name, _)| self.names().all(|wanted| wanted != *name));
        let outputs = others.filter_map(|(name, value)| {
            Some((name, number(value).or(value.as_bool().map(f64::from))?))
        });
        Ok(with_outputs(
            constrained(numbers(&self.objectives)?, numbers(&self.constraints)?),
            outputs,
        ))
    }
}

/// R gives a number as a list of one, and an infinity as a text.
fn number(value: &Value) -> Option<f64> {
    match value {
        Value::String(text) => text.parse().ok(),
        Value::Array(list) if list.len() == 1 => number(&list[0]),
        _ => value.as_f64(),
    }
}

/// Python writes `NaN` and `Infinity`, which JSON lacks.
fn quote_non_finite(line: &str) -> String {
    let (mut json, mut rest, mut is_in_text) = (String::new(), line, false);
    while let Some(first) = rest.chars().next() {
        let word = ["NaN", "Infinity", "-Infinity"]
            .into_iter()
            .find(|word| !is_in_text && rest.starts_with(word));
        let escape = ["\\\\", "\\\""].into_iter().find(|escape| rest.starts_with(escape));
        let (token, quote) =
            (word.or(escape).unwrap_or(&rest[..first.len_utf8()]), word.map_or("", |_| "\""));
        json.extend([quote, token, quote]);
        is_in_text ^= token == "\"";
        rest = &rest[token.len()..];
    }
    json
}
