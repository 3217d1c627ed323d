//! A folder with a study, in which the real binary runs.
#![allow(dead_code, reason = "each test crate uses some")]

mod model;

use std::process::{Command, Output, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, path::PathBuf, thread};

use serde_json::Value;

pub const MIES: &str = env!("CARGO_BIN_EXE_mies");
pub const LINE: &str = "[space]\nx = { real = [0, 1] }";

pub struct Folder(pub PathBuf);

/// The key that runs the [`model`] with this behaviour, and further arguments in TOML.
pub fn command(behaviour: &str, more: &str) -> String {
    let own = env::current_exe().unwrap();
    format!(
        "command = [{own:?}, '--exact', 'common::model::program', '--ignored', '--nocapture', '--', '{behaviour}', {more}]"
    )
}

impl Folder {
    pub fn empty(name: &str) -> Self {
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("studies").join(name);
        _ = fs::remove_dir_all(&path);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    /// With a study that minimises `y`.
    pub fn new(name: &str, behaviour: &str, rest: &str) -> Self {
        let folder = Self::empty(name);
        folder.study(behaviour, rest);
        folder
    }

    pub fn study(&self, behaviour: &str, rest: &str) {
        self.write(
            "study.toml",
            format!("{}\nobjectives = {{ y = 'min' }}\n{rest}", command(behaviour, "")),
        );
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap_or_default()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(MIES);
        command
            .args(arguments.split_whitespace())
            .current_dir(&self.0)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn ok(&self, arguments: &str) -> String {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        assert!(status.success(), "{}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --json"))).unwrap()
    }

    /// The standard error of a call that ends with this code.
    pub fn refusal(&self, arguments: &str, code: i32) -> String {
        let output = self.command(arguments).output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(code), "{errors}");
        errors
    }

    /// What the model has noted of each of its runs.
    pub fn calls(&self) -> Vec<Value> {
        self.read("calls").lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
    }

    /// The processes that the model has noted, and that still run.
    pub fn survivors(&self) -> Vec<String> {
        let lives = |id: &&str| {
            fs::read_to_string(format!("/proc/{id}/stat")).is_ok_and(|stat| !stat.contains(") Z"))
        };
        self.read("hanging").lines().filter(lives).map(String::from).collect()
    }
}

pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(60), "never: {what}");
        thread::sleep(Duration::from_millis(10));
    }
}

#[cfg(unix)]
pub fn send(signal: rustix::process::Signal, child: &std::process::Child) {
    rustix::process::kill_process(rustix::process::Pid::from_child(child), signal).unwrap();
}
