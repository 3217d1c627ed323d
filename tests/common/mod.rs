//! Reference cases and assertions for the tests of every area.
#![allow(dead_code, reason = "no area uses all of it")]

use serde_json::Value;

pub type Table = Vec<Vec<f64>>;

pub fn cases(file: &str) -> Vec<Value> {
    let path = format!("{}/tests/data/{file}.json", env!("CARGO_MANIFEST_DIR"));
    let file: Value = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    file["cases"].as_array().unwrap().clone()
}

/// A list of numbers, or one number as a list.
pub fn numbers(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        Value::String(text) => vec![text.parse().unwrap()],
        number => vec![number.as_f64().unwrap()],
    }
}

pub fn indices(value: &Value) -> Vec<usize> {
    numbers(value).into_iter().map(|index| index as usize).collect()
}

pub fn table(value: &Value) -> Table {
    value.as_array().unwrap().iter().map(numbers).collect()
}

#[track_caller]
pub fn assert_close(got: &[f64], want: &[f64], context: impl std::fmt::Debug) {
    let close =
        |(a, b): (&f64, &f64)| a == b || (a - b).abs() <= 1e-10 * (1.0 + a.abs().min(b.abs()));
    assert!(
        got.len() == want.len() && got.iter().zip(want).all(close),
        "got {got:?}\nwant {want:?}\nfor {context:?}"
    );
}

/// Asserts that the call was refused with a message that has all the words.
#[track_caller]
pub fn refused<T>(result: mies::Result<T>, words: &[&str]) -> mies::Error {
    let Err(error) = result else { panic!("it was not refused") };
    for word in words {
        assert!(error.to_string().contains(word), "{word:?} is not in: {error}");
    }
    error
}
