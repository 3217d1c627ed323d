//! The same mistakes in text.

#[path = "cases/types/mod.rs"]
mod types;

use types::*;

/// What `parse` or `prime` says of a line's `pipeline!`, without the place. There is nothing if the
/// line has Rust code in it.
pub fn refusal(line: &str) -> Option<String> {
    let body = line.trim().strip_prefix("let _ = pipeline!(")?.split_once("); //~")?.0;
    let (genome, text) =
        body.strip_prefix("for ").and_then(|rest| rest.split_once(':')).unwrap_or(("", body));
    if text.contains(char::is_uppercase) || text.contains(".prime") {
        return None;
    }
    let error = match genome {
        "" | "Point" => primed::<Point>(text),
        "Params" => primed::<Params>(text),
        "Robot" => primed::<Robot>(text),
        _ => return None,
    };
    let message = error.lines().next()?.split_once(": ").expect("a line and column").1;
    // Text has a lower limit on parents, and meets a key twice before it knows the genome.
    let differs = ["only the compiler can read", "in text, ", "has the key `int` twice"];
    (!differs.iter().any(|words| message.contains(words))).then(|| message.into())
}

/// Whether the compiler says the same, but for advice that is about Rust, and a list of fields in which
/// it knows no indices.
pub fn agrees(parsed: &str, compiled: &str) -> bool {
    let parsed = ["; write `0.5`", "; the fields are"]
        .iter()
        .fold(parsed, |all, end| all.split(end).next().unwrap());
    parsed.split("; ").all(|part| compiled.contains(part))
}

fn primed<G: Genome + 'static>(text: &str) -> String {
    let primed = mies::parse::<G>(text).and_then(|parsed| parsed.prime(&G::space()));
    primed.map_or_else(|error| error.to_string(), |primed| format!("no error: {primed}"))
}
