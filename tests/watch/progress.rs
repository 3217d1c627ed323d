use std::{env, process::Command};

use mies::prelude::*;

use super::optimizer;

/// What a run with a bar writes: to a pipe, or to the terminal that `script` makes.
fn output(test: &str, on_terminal: bool) -> String {
    if env::var_os("MIES_TEST_CHILD").is_some() {
        let objective = |id| if id % 100 == 1 { f64::NAN } else { 2_000.5 - id as f64 };
        let optimizer = optimizer(1_200).start_from(vec![vec![0.0; 2]; 2]).observe(Progress::new());
        optimizer.minimize_with(|_, trial| objective(trial.id())).unwrap();
        std::process::exit(0);
    }
    let line = format!(r#""$MIES_TEST_CHILD" --exact progress::{test} --nocapture"#);
    let mut command = Command::new(if on_terminal { "script" } else { "sh" });
    command.args(["-c", &line]).args(on_terminal.then_some("/dev/null"));
    command.env("MIES_TEST_CHILD", env::current_exe().unwrap()).env("TERM", "xterm");
    let output = command.env_remove("NO_COLOR").output().unwrap();
    assert!(output.status.success());
    String::from_utf8(if on_terminal { output.stdout } else { output.stderr }).unwrap()
}

#[test]
fn a_pipe_gets_nothing() {
    assert_eq!(output("a_pipe_gets_nothing", false), "");
}

#[test]
fn a_terminal_gets_the_bar() {
    let screen = output("a_terminal_gets_the_bar", true);
    assert!(screen.contains("100%  1,200 evals, best 801.5, 12 failed, took"), "{screen}");
    assert!(screen.contains("1 warning:") && screen.contains("passed over 1 of 2"), "{screen}");
}
