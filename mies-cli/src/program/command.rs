//! How the parameters reach the program.

use std::{
    env,
    path::{Path, PathBuf},
    process,
};

use mies::{__cli::active, Record, RecordValue, Space, TrialInfo};
use mies_syntax::nearest;
use serde_json::{Map, Value};

use crate::screen;

pub struct Command {
    /// The program, then its arguments.
    words: Vec<Vec<Piece>>,
    folder: PathBuf,
    space: Space<Record>,
}

enum Piece {
    Text(String),
    Parameter(String),
}

impl Command {
    pub fn new(words: Vec<String>, space: Space<Record>, folder: &Path) -> Self {
        let names = Vec::from_iter(space.names());
        let parameters = Vec::from_iter(names.iter().map(String::as_str));
        let folder =
            std::path::absolute(Path::new(".").join(folder)).unwrap_or_else(|_| folder.into());
        Self { words: words.iter().map(|word| pieces(word, &parameters)).collect(), folder, space }
    }

    /// With its standard input.
    pub fn for_trial(&self, record: &Record, trial: TrialInfo) -> (process::Command, String) {
        let active: Map<_, _> =
            active(&self.space, record).map(|(name, value)| (name.into(), json(value))).collect();
        let filled = |piece: &Piece| match piece {
            Piece::Text(text) => Some(text.clone()),
            Piece::Parameter(name) => {
                active.get(name).map(|it| it.as_str().map_or_else(|| it.to_string(), String::from))
            }
        };
        let mut words: Vec<String> = Vec::new();
        for (k, word) in self.words.iter().enumerate() {
            match word.iter().map(filled).collect() {
                Some(word) => words.push(word),
                None if k == 0 => words.push(String::new()),
                // An inactive parameter's argument is left out, and so is an option that waits for it.
                None if k > 1 && is_bare(word) && is_option(&self.words[k - 1]) => _ = words.pop(),
                None => {}
            }
        }
        let mut command = process::Command::new(self.locate(words.remove(0)));
        command.args(words).current_dir(&self.folder);
        command.env("MIES_ID", trial.id().to_string()).env("MIES_SEED", trial.seed().to_string());
        (command, format!("{}\n", Value::Object(active)))
    }

    /// Systems differ in the folder from which they follow a relative path.
    fn locate(&self, program: String) -> PathBuf {
        match env::current_exe() {
            Ok(own) if program == "mies" => own,
            _ if program.contains(std::path::is_separator) => {
                self.folder.join(program).components().collect()
            }
            _ => program.into(),
        }
    }
}

/// As in `{name}`.
fn is_bare(word: &[Piece]) -> bool {
    matches!(word, [Piece::Text(before), Piece::Parameter(_), Piece::Text(after)] if before.is_empty() && after.is_empty())
}

/// As in `--name`.
fn is_option(word: &[Piece]) -> bool {
    matches!(word, [Piece::Text(text)] if text.starts_with('-') && text != "--" && !text.contains('='))
}

/// Only braces around a parameter's name mean something, and doubled ones give single ones.
fn pieces(word: &str, parameters: &[&str]) -> Vec<Piece> {
    let (mut pieces, mut rest) = (Vec::new(), word);
    while let Some((before, after)) = rest.split_once('{') {
        let named = |open, close| {
            parameters.iter().find_map(|name| {
                Some((*name, after.strip_prefix(open)?.strip_prefix(name)?.strip_prefix(close)?))
            })
        };
        let (piece, after) = match (named("{", "}}"), named("", "}")) {
            (Some((name, after)), _) => (Piece::Text(format!("{{{name}}}")), after),
            (None, Some((name, after))) => (Piece::Parameter(name.into()), after),
            (None, None) => {
                warn_of_slip(after, parameters);
                (Piece::Text("{".into()), after)
            }
        };
        pieces.extend([Piece::Text(before.into()), piece]);
        rest = after;
    }
    pieces.push(Piece::Text(rest.into()));
    pieces
}

fn warn_of_slip(after_brace: &str, parameters: &[&str]) {
    if let Some((name, _)) = after_brace.split_once('}')
        && name.starts_with(char::is_alphabetic)
        && let Some(near) = nearest(name, parameters.iter().copied())
    {
        screen::note(&format!(
            "warning: `{{{name}}}` in `command` is no parameter, and stays as it is; the nearest is `{near}`"
        ));
    }
}

fn json(value: RecordValue) -> Value {
    match value {
        RecordValue::Real(real) => real.into(),
        RecordValue::Int(int) => int.into(),
        RecordValue::Bool(on) => on.into(),
        RecordValue::Cat(level) => level.into(),
        RecordValue::Permutation(order) => order.into(),
        RecordValue::Subset(members) => (0..members.len()).filter(|&i| members[i]).collect(),
        _ => Value::Null,
    }
}
