//! Appending to a checkpoint.
//!
//! Records go into a buffer. A thread adds the checksums and writes it out, so that a cheap
//! objective waits for neither. What is worth waiting for is written by the caller.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use mies_core::{Error, Result, bail};

use super::{Event, about, frames};
use crate::codec::Writer;

/// A frame ends with the record that takes it past this size, which bounds what a torn tail costs.
const FRAME_LEN: usize = 1 << 10;
/// The buffer's size at which the thread is woken, and at which the caller has to help it.
const WAKE_LEN: usize = 1 << 18;
const MAX_LEN: usize = 1 << 24;

const WRITE_EVERY: Duration = Duration::from_millis(100);
const SYNC_EVERY: Duration = Duration::from_secs(10);

/// A file that no other run can use.
pub(crate) struct Locked {
    file: File,
    path: PathBuf,
}

impl Locked {
    /// Opens or creates the file, and changes nothing in it.
    pub fn open(path: &Path) -> Result<Self> {
        let mut options = OpenOptions::new();
        let file = options.read(true).write(true).create(true).truncate(false).open(path)?;
        match file.try_lock() {
            Ok(()) => Ok(Self { file, path: path.into() }),
            Err(TryLockError::WouldBlock) => bail!(Checkpoint, "it is in use by another run"),
            Err(TryLockError::Error(error)) => bail!(Io, "it cannot be locked: {error}"),
        }
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    /// Drops what follows the first `len` bytes, and appends from there.
    pub fn append_after(mut self, len: u64) -> Result<Appender> {
        self.file.set_len(len)?;
        self.file.seek(SeekFrom::Start(len))?;
        if len == 0 {
            self.file.write_all(&frames::header())?;
            // The new file's name outlasts a power cut too, where a folder can be synced.
            let folder = self.path.parent().filter(|parent| *parent != Path::new(""));
            let _ = File::open(folder.unwrap_or(Path::new("."))).and_then(|dir| dir.sync_all());
        }
        let disk = Disk { locked: self, taken: Buffer::default(), framed: Vec::new() };
        let outlet = Arc::new(Outlet { queue: Mutex::default(), disk: Mutex::new(disk) });
        let theirs = Arc::clone(&outlet);
        let thread = thread::Builder::new().name("mies-checkpoint".into());
        let thread = Some(thread.spawn(move || theirs.write_behind())?);
        Ok(Appender { outlet, thread, opened: Instant::now(), waited: Duration::ZERO, n_bytes: 0 })
    }
}

impl Drop for Locked {
    fn drop(&mut self) {
        // Closing would not be enough while a child process that is being started shares the file.
        let _ = self.file.unlock();
    }
}

/// The end of a checkpoint file. After a failed write it writes no more, and every call fails.
pub(crate) struct Appender {
    outlet: Arc<Outlet>,
    thread: Option<JoinHandle<()>>,
    opened: Instant,
    /// The time spent in writes that were not required.
    waited: Duration,
    n_bytes: u64,
}

/// The way to the file, which the caller and the thread share.
struct Outlet {
    queue: Mutex<Queue>,
    /// Locked before `queue`, so that buffers reach the file in order.
    disk: Mutex<Disk>,
}

#[derive(Default)]
struct Queue {
    buffer: Buffer,
    error: Option<Error>,
    is_closed: bool,
}

/// Records, and where their frames end.
#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

struct Disk {
    locked: Locked,
    taken: Buffer,
    framed: Vec<u8>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Buffer {
    /// Ends the open frame if it has at least `len` bytes.
    #[inline]
    fn seal(&mut self, len: usize) {
        if self.bytes.len() - self.ends.last().unwrap_or(&0) >= len {
            self.ends.push(self.bytes.len());
        }
    }
}

impl Disk {
    fn write(&mut self, sync: bool) -> Result<()> {
        self.taken.seal(1);
        self.framed.clear();
        let mut start = 0;
        for end in self.taken.ends.drain(..) {
            frames::frame(&self.taken.bytes[start..end], &mut self.framed)?;
            start = end;
        }
        self.taken.bytes.clear();
        self.locked.file.write_all(&self.framed)?;
        if sync {
            self.locked.file.sync_data()?;
        }
        Ok(())
    }
}

impl Outlet {
    /// Hands the buffer to the operating system, and with `sync` waits until it is on the disk.
    fn write(&self, sync: bool) -> Result<()> {
        let mut disk = lock(&self.disk);
        {
            let mut queue = lock(&self.queue);
            queue.error.clone().map_or(Ok(()), Err)?;
            std::mem::swap(&mut queue.buffer, &mut disk.taken);
        }
        disk.write(sync).map_err(|error| {
            let error = Error::new(error.kind(), format_args!("cannot write: {error}"));
            lock(&self.queue).error.insert(about(&disk.locked.path, error)).clone()
        })
    }

    fn write_behind(&self) {
        let mut synced = Instant::now();
        while !lock(&self.queue).is_closed {
            thread::park_timeout(WRITE_EVERY);
            let sync = synced.elapsed() >= SYNC_EVERY;
            if self.write(sync).is_err() {
                return;
            } else if sync {
                synced = Instant::now();
            }
        }
    }
}

impl Appender {
    /// Adds an event, which reaches the file within a tenth of a second.
    #[inline(always)]
    pub fn append(&mut self, event: &Event<'_>) -> Result<()> {
        let mut queue = lock(&self.outlet.queue);
        queue.error.clone().map_or(Ok(()), Err)?;
        let buffer = &mut queue.buffer;
        let before = buffer.bytes.len();
        if event.is_anchor() {
            buffer.seal(1);
        }
        event.write(&mut Writer(&mut buffer.bytes));
        buffer.seal(if event.is_anchor() { 1 } else { FRAME_LEN });
        let after = buffer.bytes.len();
        drop(queue);
        self.n_bytes += (after - before) as u64;
        if after >= MAX_LEN {
            return self.write();
        } else if let Some(thread) = &self.thread
            && (before..after).contains(&WAKE_LEN)
        {
            thread.thread().unpark();
        }
        Ok(())
    }

    /// The size of the records appended since the file was opened.
    pub fn n_bytes(&self) -> u64 {
        self.n_bytes
    }

    /// Makes all records outlast the process.
    pub fn write(&mut self) -> Result<()> {
        self.outlet.write(false)
    }

    /// Makes all records outlast the machine.
    pub fn sync(&mut self) -> Result<()> {
        self.outlet.write(true)
    }

    /// Writes, unless such writes have taken more than 2% of the time and a little more.
    pub fn write_if_affordable(&mut self) -> Result<()> {
        let now = Instant::now();
        if self.waited <= (now - self.opened) / 50 + Duration::from_millis(5) {
            self.write()?;
            self.waited += now.elapsed();
        }
        Ok(())
    }
}

impl Drop for Appender {
    fn drop(&mut self) {
        lock(&self.outlet.queue).is_closed = true;
        if let Some(thread) = self.thread.take() {
            thread.thread().unpark();
            let _ = thread.join();
        }
        // `Study::finish` reports errors; here there is nobody to tell.
        let _ = self.write();
    }
}
