//! Runs a test's own program on several ranks of this machine.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs, thread};

const FOLDER: &str = "MIES_TEST_JOB";

pub struct Job {
    test: String,
    pub folder: PathBuf,
}

impl Job {
    /// In a test, an empty folder for its jobs. Each rank enters the same test again, and there
    /// this runs `program` in that folder and ends the process as `main` would.
    pub fn of(program: impl FnOnce() -> mies::Result<()>) -> Self {
        if let Some(folder) = env::var_os(FOLDER) {
            env::set_current_dir(folder).unwrap();
            let result = program().inspect_err(|error| eprintln!("Error: {error:?}"));
            std::process::exit(result.is_err().into());
        }
        let test = thread::current().name().unwrap().to_string();
        let folder =
            Path::new(env!("CARGO_TARGET_TMPDIR")).join("cluster").join(test.replace(':', "-"));
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder).unwrap();
        Self { test, folder }
    }

    pub fn run(&self, n_ranks: usize) -> Output {
        let n_ranks = n_ranks.to_string();
        self.launch("mpirun", &["--oversubscribe", "--timeout", "120", "-n", &n_ranks])
    }

    /// Runs the program through another one, such as `env`.
    pub fn launch(&self, launcher: &str, arguments: &[&str]) -> Output {
        let output = self.command(launcher, arguments).output();
        let output = output.expect("Open MPI's `mpirun` is on the path");
        assert!(!stderr(&output).contains("time limit"), "the job hung");
        output
    }

    pub fn command(&self, launcher: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(launcher);
        command
            .args(arguments)
            .arg(env::current_exe().unwrap())
            .args(["--exact", &self.test, "--include-ignored", "--nocapture"])
            .envs(crate::open_mpi::LOCAL)
            .env(FOLDER, &self.folder)
            .env("RUST_BACKTRACE", "0");
        command
    }

    pub fn succeed(&self, n_ranks: usize) {
        let output = self.run(n_ranks);
        assert!(output.status.success(), "{}", stderr(&output));
    }

    /// What a job that must fail has to say.
    pub fn fail(&self, n_ranks: usize) -> String {
        let output = self.run(n_ranks);
        assert!(!output.status.success());
        stderr(&output)
    }

    /// Reads and removes a file that the job wrote.
    pub fn take(&self, name: &str) -> String {
        let text = fs::read_to_string(self.folder.join(name)).unwrap();
        fs::remove_file(self.folder.join(name)).unwrap();
        text
    }
}

pub fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

/// The rank of this process, which is known before MPI has started.
pub fn rank() -> u64 {
    env::var("OMPI_COMM_WORLD_RANK").unwrap().parse().unwrap()
}
