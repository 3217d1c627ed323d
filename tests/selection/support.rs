//! Reference cases, awkward inputs and definitions that the tests share.

use rand::{RngExt, SeedableRng, rngs::SmallRng};
use serde_json::Value;

pub type Table = Vec<Vec<f64>>;

pub const INF: f64 = f64::INFINITY;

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

#[track_caller]
pub fn assert_says<T>(result: mies::Result<T>, words: &[&str]) {
    let message = result.err().expect("an error").to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message:?} lacks one of {words:?}");
}

/// Whole numbers from `-1..levels`, so with ties and duplicates. Odd seeds add infinities, and
/// every third seed trades the last objective off against the others, for large fronts.
pub fn awkward(seed: u64, len: usize, width: usize, levels: i32) -> Table {
    let mut rng = SmallRng::seed_from_u64(seed);
    let mut row = |_| {
        let mut row: Vec<f64> = (0..width).map(|_| rng.random_range(-1..levels).into()).collect();
        if seed.is_multiple_of(3) {
            row[width - 1] = f64::from(levels * (width as i32 - 1)) - row[1..].iter().sum::<f64>()
                + row[width - 1]
                - row[0];
        }
        if seed % 2 == 1 && rng.random_bool(0.2) {
            row[rng.random_range(0..width)] = [INF, -INF, -0.0][rng.random_range(0..3)];
        }
        row
    };
    (0..len).map(&mut row).collect()
}

pub fn dominates(a: &[f64], b: &[f64], epsilon: f64) -> bool {
    let pairs = || a.iter().zip(b);
    pairs().all(|(a, b)| *a >= b + epsilon) && pairs().any(|(a, b)| *a > b + epsilon)
}

/// Ranks by peeling off one front after another.
pub fn peeled_ranks(points: &Table, epsilon: f64) -> Vec<usize> {
    let all = 0..points.len();
    let beaten_by = |b| all.clone().filter(|&a| dominates(&points[a], b, epsilon)).collect();
    let dominators: Vec<Vec<usize>> = points.iter().map(|b| beaten_by(b)).collect();
    let mut ranks = vec![usize::MAX; points.len()];
    for front in all.clone() {
        for point in all.clone() {
            if ranks[point] > front && dominators[point].iter().all(|&a| ranks[a] < front) {
                ranks[point] = front;
            }
        }
    }
    ranks
}
