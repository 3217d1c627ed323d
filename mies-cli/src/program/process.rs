//! One run of a program, after which nothing that it started is left.

use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::thread::Builder;
use std::time::{Duration, Instant};

use crate::signals::{GLANCE, Halt};

/// How many of the last bytes are kept.
const OUTPUT: usize = 1 << 20;
const ERRORS: usize = 2_000;
/// So many bytes fit into any pipe.
const PIPE: usize = 512;
/// How long a process that has escaped may keep the pipes open.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Ran {
    pub end: End,
    pub output: String,
    pub errors: String,
}

pub enum End {
    Exited(ExitStatus),
    TimedOut(Duration),
    Halted,
}

pub fn run(
    command: &mut Command,
    input: String,
    timeout: Option<Duration>,
    halt: &Halt,
) -> io::Result<Ran> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let (started, family) = (Instant::now(), Family(child.id()));
    let (Some(mut stdin), Some(stdout), Some(stderr)) =
        (child.stdin.take(), child.stdout.take(), child.stderr.take())
    else {
        unreachable!("all three are piped")
    };
    // The program need not read it.
    if input.len() <= PIPE {
        _ = stdin.write_all(input.as_bytes());
        drop(stdin);
    } else {
        Builder::new().spawn(move || stdin.write_all(input.as_bytes()))?;
    }
    let ((reading, all_read), (exited, exit)) = (mpsc::channel(), mpsc::channel());
    let tails =
        [Tail::follow(stdout, OUTPUT, reading.clone())?, Tail::follow(stderr, ERRORS, reading)?];
    Builder::new().spawn(move || exited.send(child.wait()))?;
    let end = loop {
        let left = timeout.map_or(GLANCE, |limit| limit.saturating_sub(started.elapsed()));
        match (exit.recv_timeout(left.min(GLANCE)), timeout) {
            (Ok(status), _) => break End::Exited(status?),
            _ if halt.is_called() => break End::Halted,
            (_, Some(limit)) if left.is_zero() => break End::TimedOut(limit),
            _ => {}
        }
    };
    if !matches!(end, End::Exited(_)) {
        family.kill_descendants();
    }
    drop(family);
    _ = (exit.recv_timeout(PATIENCE), all_read.recv_timeout(PATIENCE));
    let [output, errors] = tails.map(Tail::text);
    Ok(Ran { end, output, errors })
}

/// The end of what comes through a pipe.
struct Tail {
    bytes: Arc<Mutex<Vec<u8>>>,
    len: usize,
}

impl Tail {
    /// Drops `reading` when the pipe is closed.
    fn follow(
        mut pipe: impl Read + Send + 'static,
        len: usize,
        reading: mpsc::Sender<()>,
    ) -> io::Result<Self> {
        let bytes = Arc::new(Mutex::new(Vec::new()));
        let mut tail = Self { bytes: bytes.clone(), len };
        Builder::new().spawn(move || {
            _ = io::copy(&mut pipe, &mut tail);
            drop(reading);
        })?;
        Ok(Self { bytes, len })
    }

    fn text(self) -> String {
        let bytes = self.bytes.lock().unwrap_or_else(PoisonError::into_inner);
        let cut = bytes.len().saturating_sub(self.len);
        // The mark keeps the end of an overlong line from being taken for a number.
        format!("{}{}", if cut > 0 { ".. " } else { "" }, String::from_utf8_lossy(&bytes[cut..]))
    }
}

impl Write for Tail {
    fn write(&mut self, new: &[u8]) -> io::Result<usize> {
        let mut bytes = self.bytes.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(surplus) = bytes.len().checked_sub(2 * self.len) {
            bytes.drain(..surplus + self.len);
        }
        bytes.write(new)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A program, by its id, and the processes that it has started. Dropping it kills its process group.
struct Family(u32);

#[cfg(unix)]
impl Family {
    /// On Linux, also those in groups of their own.
    fn kill_descendants(&self) {
        use rustix::process::{Pid, Signal, kill_process};
        let (mut all, mut n_asked) = (vec![self.0 as i32], 0);
        while let Some(parent) = all.get(n_asked) {
            let threads =
                std::fs::read_dir(format!("/proc/{parent}/task")).into_iter().flatten().flatten();
            for children in threads
                .filter_map(|thread| std::fs::read_to_string(thread.path().join("children")).ok())
            {
                all.extend(children.split_whitespace().filter_map(|id| id.parse::<i32>().ok()));
            }
            n_asked += 1;
        }
        all.into_iter().filter_map(Pid::from_raw).for_each(|id| _ = kill_process(id, Signal::KILL));
    }
}

#[cfg(not(unix))]
impl Family {
    fn kill_descendants(&self) {
        _ = Command::new("taskkill").args(["/T", "/F", "/PID", &self.0.to_string()]).output();
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        #[cfg(unix)]
        if let Some(group) = rustix::process::Pid::from_raw(self.0 as i32) {
            _ = rustix::process::kill_process_group(group, rustix::process::Signal::KILL);
        }
    }
}
