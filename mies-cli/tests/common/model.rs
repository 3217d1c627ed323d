//! The program that the studies tune: the test binary itself, so that the tests need only Rust.

use std::io::{self, Write};
use std::process::{self, Command};
use std::{env, fs, path::Path, thread, time::Duration};

use serde_json::{Value, json};

fn note(file: &str, line: impl std::fmt::Display) {
    let mut file = fs::File::options().append(true).create(true).open(file).unwrap();
    file.write_all(format!("{line}\n").as_bytes()).unwrap();
}

/// Starts a child that hangs, perhaps in a process group of its own.
#[allow(clippy::zombie_processes, reason = "mies is to end it")]
fn start_child(is_apart: bool) {
    let mut child = Command::new(env::current_exe().unwrap());
    child.args(env::args().skip(1).take(5)).arg("sleep").stdout(process::Stdio::null());
    #[cfg(unix)]
    if is_apart {
        std::os::unix::process::CommandExt::process_group(&mut child, 0);
    }
    note("hanging", child.spawn().unwrap().id());
}

fn sleep() -> ! {
    thread::sleep(Duration::from_secs(120));
    process::exit(0)
}

#[test]
#[ignore = "it is the program of the other tests"]
fn program() {
    let arguments = Vec::from_iter(env::args().skip_while(|word| word != "--").skip(1));
    let Some((behaviour, arguments)) = arguments.split_first() else { return };
    if behaviour == "sleep" {
        sleep();
    }
    let given: Value = serde_json::from_reader(io::stdin()).unwrap();
    let (id, seed) =
        (env::var("MIES_ID").unwrap().parse::<u64>().unwrap(), env::var("MIES_SEED").unwrap());
    let is_retry = behaviour == "flaky" && fs::File::create_new(format!("tried-{id}")).is_err();
    note(
        "calls",
        json!({ "id": id, "seed": seed, "given": given, "arguments": arguments, "rank": env::var("PMIX_RANK").ok() }),
    );
    let (x, is_bad) =
        (given["x"].as_f64().unwrap_or(0.0), id % 4 == 3 && !Path::new("mended").exists());
    let y = (x - 0.3).powi(2);
    println!("\nworking");
    eprintln!("{}the end of trial {id}", "chatter\n".repeat(1000));
    match &behaviour[..] {
        "status" if is_bad => process::exit(3),
        "crash" if is_bad => process::abort(),
        "garbage" if is_bad => println!("0.5 \x1b[2J apples"),
        "nan" if is_bad => println!(r#"{{"y": NaN}}"#),
        "misnamed" if is_bad => println!(r#"{{"z": 1}}"#),
        "hang" if is_bad => {
            [false, true].into_iter().for_each(start_child);
            note("hanging", process::id());
            sleep();
        }
        "litter" => {
            start_child(false);
            println!("{y}");
        }
        "flood" => {
            let block = vec![b'7'; 1 << 20];
            (0..1024)
                .for_each(|_| _ = (io::stdout().write_all(&block), io::stderr().write_all(&block)));
            let status =
                fs::read_to_string(format!("/proc/{}/status", parent())).unwrap_or_default();
            note(
                "peak",
                status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("0 kB"),
            );
            print!("{}", if id == 0 { "\n0.5\n" } else { "" });
        }
        "broken" if !Path::new("mended").exists() => process::exit(1),
        "flaky" if !is_retry => process::exit(1),
        "noisy" => println!("{}", y + (seed.parse::<u64>().unwrap() % 1000) as f64 / 1000.0),
        "object" => print!(
            r#"{{"y": {y}, "z": {x}, "over": {}, "peak": Infinity, "ok": true, "note": "NaN \" }}"}}"#,
            0.5 - x
        ),
        _ => println!("{y:e}\r\n\n"),
    }
    io::stdout().flush().unwrap();
    process::exit(0)
}

fn parent() -> u32 {
    #[cfg(unix)]
    return std::os::unix::process::parent_id();
    #[cfg(not(unix))]
    0
}
