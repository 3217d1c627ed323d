//! Appending to a checkpoint.
//!
//! Records go into a buffer. A thread adds the checksums and writes it out, so that a cheap
//! objective waits for neither. What is worth waiting for is written by the caller.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use mies_core::{Error, ErrorKind, Result};

use super::{Event, Location, OwnFile, Survey, about, frames};
use crate::codec::Writer;

/// A frame ends with the record that takes it past this size, which bounds what a torn tail costs.
const FRAME_LEN: usize = 1 << 10;
/// The buffer's size at which the thread is woken, and at which the caller has to help it.
const WAKE_LEN: usize = 1 << 18;
const MAX_LEN: usize = 1 << 24;

const WRITE_EVERY: Duration = Duration::from_millis(100);
const SYNC_EVERY: Duration = Duration::from_secs(10);

/// The end of a checkpoint file. After a failed write it writes no more, and every call fails.
pub(crate) struct Appender {
    location: Location,
    outlet: Arc<Outlet>,
    thread: Option<JoinHandle<()>>,
    opened: Instant,
    /// The time spent in writes that were not required.
    waited: Duration,
    n_bytes: u64,
    owes_sync: bool,
    /// A file keeps its version for as long as that can hold what happens.
    version: u32,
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
    own: OwnFile,
    verified: Instant,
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
        // Not at every write, since asking about a file is slow over a network.
        if sync || !self.framed.is_empty() && self.verified.elapsed() >= WRITE_EVERY {
            self.own.verify()?;
            self.verified = Instant::now();
        }
        let written = self.own.append(&self.framed);
        let synced = written.and_then(|()| if sync { self.own.file().sync_data() } else { Ok(()) });
        synced.map_err(|error| Error::new(ErrorKind::Io, format_args!("cannot write: {error}")))
    }
}

impl Outlet {
    /// Hands the buffer to the operating system, and with `sync` waits until it is on the disk.
    fn write(&self, sync: bool) -> Result<()> {
        self.change(|disk| {
            std::mem::swap(&mut lock(&self.queue).buffer, &mut disk.taken);
            disk.write(sync)
        })
    }

    /// Changes the file, unless that has failed before.
    fn change(&self, change: impl FnOnce(&mut Disk) -> Result<()>) -> Result<()> {
        let mut disk = lock(&self.disk);
        lock(&self.queue).error.clone().map_or(Ok(()), Err)?;
        change(&mut disk).map_err(|error| {
            lock(&self.queue).error.insert(about(&disk.own.location().path, error)).clone()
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
    /// Drops what follows the part of the file that was surveyed, and appends from there.
    pub fn after(mut own: OwnFile, survey: Option<&Survey>) -> Result<Self> {
        let (len, version) = survey.map_or((0, frames::VERSION), |it| (it.len, it.version));
        own.cut(len)?;
        let (location, opened) = (own.location().clone(), Instant::now());
        let disk = Disk { own, verified: opened, taken: Buffer::default(), framed: Vec::new() };
        let outlet = Arc::new(Outlet { queue: Mutex::default(), disk: Mutex::new(disk) });
        let theirs = Arc::clone(&outlet);
        let thread = thread::Builder::new().name("mies-checkpoint".into());
        let thread = Some(thread.spawn(move || theirs.write_behind())?);
        let waited = Duration::ZERO;
        Ok(Self { location, outlet, thread, opened, waited, n_bytes: 0, owes_sync: false, version })
    }

    pub fn location(&self) -> &Location {
        &self.location
    }

    /// The error, if it is that the path no longer leads to what was written.
    pub fn loss(&self) -> Option<Error> {
        lock(&self.outlet.queue).error.clone().filter(|error| error.kind() == ErrorKind::Checkpoint)
    }

    /// Adds an event, which reaches the file within a tenth of a second.
    #[inline(always)]
    pub fn append(&mut self, event: &Event<'_>) -> Result<()> {
        if self.version < frames::VERSION && event.needs_version_2() {
            self.outlet.change(|disk| disk.own.upgrade())?;
            self.version = frames::VERSION;
        }
        let mut queue = lock(&self.outlet.queue);
        queue.error.clone().map_or(Ok(()), Err)?;
        let buffer = &mut queue.buffer;
        let before = buffer.bytes.len();
        if event.is_anchor() {
            buffer.seal(1);
        }
        event.write(&mut Writer(&mut buffer.bytes), self.version);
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
        self.owes_sync = false;
        self.outlet.write(true)
    }

    /// Writes, and leaves the wait for the disk to `sync_if_owed`, which can serve many such calls.
    pub fn write_and_owe(&mut self) -> Result<()> {
        self.owes_sync = true;
        self.write()
    }

    #[inline]
    pub fn sync_if_owed(&mut self) -> Result<()> {
        if self.owes_sync { self.sync() } else { Ok(()) }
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
