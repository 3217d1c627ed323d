//! Each mistake in `cases` gives one error under `cargo check`, on its own line. If text can make
//! it too, `parse` or `prime` has the same words.
//!
//! A line that ends in `//~ a; b` must have exactly one error, which says both `a` and `b`; no other
//! line may have any. Unlike the snapshots beside the cases, that holds on any compiler.

use std::{collections::BTreeMap, fs, path::Path, process::Command};

use serde_json::Value;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A file's name and a line in it.
type Place = (String, u64);

/// Checks all programs in one run, as an outside crate that knows `mies` as `name`.
fn check(name: &str, programs: &Path) -> BTreeMap<Place, Vec<String>> {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside");
    let package = scratch.join(name);
    let mut manifest = format!(
        "[package]\nname = \"outside\"\nedition = \"2024\"\n[workspace]\n[profile.dev]\nincremental = false\n\
         [dependencies]\n{name} = {{ package = \"mies\", path = {ROOT:?}, default-features = false, features = [\"optimizer\"] }}\n"
    );
    for path in sources(programs) {
        manifest += &format!("[[bin]]\nname = {:?}\npath = {path:?}\n", path.file_stem().unwrap());
    }
    fs::create_dir_all(&package).unwrap();
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    fs::copy(Path::new(ROOT).join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    let output = Command::new(env!("CARGO"))
        .args([
            "check",
            "--bins",
            "--keep-going",
            "--offline",
            "--message-format=json",
            "--target-dir",
        ])
        .arg(scratch.join("target"))
        .current_dir(package)
        .output()
        .unwrap();

    let mut errors = BTreeMap::<_, Vec<_>>::new();
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        let row: Value = serde_json::from_str(line).unwrap();
        let message = &row["message"];
        if message["level"] == "error" {
            let file = format!("{}.rs", row["target"]["name"].as_str().unwrap());
            let primary = list(&message["spans"]).find(|span| span["is_primary"] == true);
            let line = primary.and_then(|span| line_in(span, &file)).unwrap_or(0);
            errors.entry((file, line)).or_default().push(own_words(message));
        }
    }
    assert_eq!(
        output.status.success(),
        errors.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    errors
}

/// A span inside `panic!` stands for its call. One inside our macros is not on the user's tokens.
fn line_in(span: &Value, file: &str) -> Option<u64> {
    let expansion = &span["expansion"];
    if span["file_name"].as_str()?.ends_with(file) {
        span["line_start"].as_u64()
    } else if expansion["macro_decl_name"].as_str()?.contains("panic") {
        line_in(&expansion["span"], file)
    } else {
        None
    }
}

fn sources(folder: &Path) -> impl Iterator<Item = std::path::PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

/// The message with its labels and notes, but without the source that it quotes.
fn own_words(message: &Value) -> String {
    let labels =
        list(&message["spans"]).filter_map(|span| span["label"].as_str()).map(String::from);
    let parts = [message["message"].as_str().unwrap().to_owned()].into_iter().chain(labels);
    parts.chain(list(&message["children"]).map(own_words)).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_mistake_gives_one_error_in_the_words_of_the_dsl() {
    let folder = Path::new(ROOT).join("tests/mistakes/cases");
    let mut errors = check("mies", &folder);
    let (mut n_mistakes, mut n_parsed, mut complaints) = (0, 0, Vec::new());
    for path in sources(&folder) {
        let file = path.file_name().unwrap().to_str().unwrap();
        for (line, text) in (1..).zip(fs::read_to_string(&path).unwrap().lines()) {
            let Some((_, words)) = text.split_once("//~ ") else { continue };
            n_mistakes += 1;
            match &errors.remove(&(file.into(), line)).unwrap_or_default()[..] {
                [error] if words.split("; ").all(|word| error.contains(word)) => {
                    if let Some(parsed) = crate::text::refusal(text) {
                        n_parsed += 1;
                        if !crate::text::agrees(&parsed, error) {
                            complaints.push(format!(
                                "{file}:{line} has {error:?}, but its text {parsed:?}"
                            ));
                        }
                    }
                }
                found => complaints
                    .push(format!("{file}:{line} should say {words:?}, but has {found:?}")),
            }
        }
    }
    complaints
        .extend(errors.iter().map(|((file, line), found)| format!("{file}:{line} has {found:?}")));
    assert!(
        n_mistakes > n_parsed && n_parsed > 80 && complaints.is_empty(),
        "\n{}",
        complaints.join("\n\n")
    );
}

#[test]
fn the_macros_work_in_a_crate_that_renames_mies() {
    assert_eq!(check("evolve", &Path::new(ROOT).join("tests/mistakes/renamed")), BTreeMap::new());
}
