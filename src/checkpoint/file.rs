//! The file that a run writes: kept from other runs, and watched for others' changes.

use std::fs::{self, File, Metadata, OpenOptions, TryLockError};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{self, Path, PathBuf};
use std::{thread, time::Duration};

use mies_core::{Error, ErrorKind, Result, bail};

use super::frames;

/// Where a run is saved.
#[derive(Clone, Debug)]
pub(crate) struct Location {
    pub path: PathBuf,
    pub takes_lock: bool,
}

/// A file that belongs to this run.
pub(crate) struct OwnFile {
    file: File,
    /// Its path is absolute, since the objective may change the working directory.
    location: Location,
    /// What it has if nothing else has written to it.
    len: u64,
}

impl OwnFile {
    /// Opens or creates the file, and changes nothing in it.
    pub fn open(location: &Location) -> Result<Self> {
        // A lock on Windows would shut readers out. There the way of opening does its work.
        Self::open_and_lock(location, if cfg!(windows) { |_| Ok(()) } else { File::try_lock })
    }

    fn open_and_lock(
        location: &Location,
        lock: fn(&File) -> Result<(), TryLockError>,
    ) -> Result<Self> {
        let location = Location { path: path::absolute(&location.path)?, ..*location };
        let is_new = fs::symlink_metadata(&location.path).is_err();
        let file = open_for_writing(&location.path).map_err(|error| {
            const SHARING_VIOLATION: i32 = 32;
            let is_in_use = cfg!(windows) && error.raw_os_error() == Some(SHARING_VIOLATION);
            if is_in_use { in_use() } else { error.into() }
        })?;
        let mut locked = if location.takes_lock { lock(&file) } else { Ok(()) };
        // A reader that asks whether the run is live holds the lock for a moment.
        for pause in [1, 4, 16].map(Duration::from_millis) {
            if let Err(TryLockError::WouldBlock) = locked {
                thread::sleep(pause);
                locked = lock(&file);
            }
        }
        match locked {
            Ok(()) => Ok(Self { file, location, len: 0 }),
            Err(TryLockError::WouldBlock) => Err(in_use()),
            Err(TryLockError::Error(error)) => {
                if is_new {
                    let _ = fs::remove_file(&location.path);
                }
                bail!(
                    Io,
                    "it cannot be locked: {error}. On a file system without locks, use \
                     `checkpoint_without_lock`, and see to it that only one run has the file"
                )
            }
        }
    }

    /// Like [`open`](Self::open), unless something is there that must not be overwritten.
    pub fn create(location: &Location) -> Result<Self> {
        let own = Self::open(location)?;
        if own.file.metadata()?.len() > 0 {
            bail!(Checkpoint, "another file has that name");
        }
        Ok(own)
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn location(&self) -> &Location {
        &self.location
    }

    /// Drops what follows the first `len` bytes. With none left, it starts a new checkpoint.
    pub fn cut(&mut self, len: u64) -> io::Result<()> {
        self.file.set_len(len)?;
        self.len = self.file.seek(SeekFrom::Start(len))?;
        if len == 0 {
            self.append(&frames::header())?;
            sync_name(&self.location.path);
        }
        Ok(())
    }

    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.len += bytes.len() as u64;
        self.file.write_all(bytes)
    }

    /// Gives the file today's version, which is on the disk before anything of that version.
    pub fn upgrade(&mut self) -> Result<()> {
        self.verify()?;
        // Our own handle can only append there, and elsewhere no second one may write.
        let mut file = match cfg!(unix) {
            true => OpenOptions::new().write(true).open(&self.location.path)?,
            false => self.file.try_clone()?,
        };
        file.seek(SeekFrom::Start(frames::VERSION_AT))?;
        file.write_all(&frames::VERSION.to_le_bytes())?;
        file.seek(SeekFrom::End(0))?;
        Ok(file.sync_data()?)
    }

    /// Fills a new file with the first `len` bytes of another, and waits for the disk.
    pub fn copy(&mut self, mut source: &File, len: u64) -> io::Result<()> {
        source.rewind()?;
        io::copy(&mut io::Read::take(source, len), &mut self.file)?;
        self.len = len;
        self.file.sync_data()?;
        sync_name(&self.location.path);
        Ok(())
    }

    /// Makes sure that the path leads to all that was written. A deleted file is written anew,
    /// since it can be read for as long as it is open.
    pub fn verify(&mut self) -> Result<()> {
        let lost = |what: &str, error: Error| {
            Error::new(ErrorKind::Checkpoint, format_args!("{what} during the run: {error}"))
        };
        let ours = self.file.metadata().map_err(|error| lost("it was lost", error.into()))?;
        if ours.len() != self.len {
            bail!(Checkpoint, "something else has emptied or changed it during the run");
        } else if !fs::metadata(&self.location.path).is_ok_and(|there| is_same_file(&ours, &there))
        {
            let mut anew = Self::create(&self.location)
                .map_err(|error| lost("it was deleted or replaced", error))?;
            anew.copy(&self.file, self.len)
                .map_err(|error| lost("it was deleted", error.into()))?;
            *self = anew;
        }
        Ok(())
    }
}

impl Drop for OwnFile {
    fn drop(&mut self) {
        // Closing would not be enough while a child process that is being started shares the file.
        let _ = self.file.unlock();
    }
}

fn in_use() -> Error {
    Error::new(ErrorKind::Checkpoint, "it is in use by another run")
}

fn open_for_writing(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    // Others may read it, but not write or delete it.
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, 1);
    // A write at the old end of an emptied file would hide that it was emptied.
    options.read(true).write(true).append(cfg!(unix)).create(true).truncate(false).open(path)
}

/// Makes a new file's name outlast a power cut, where a folder can be synced.
fn sync_name(path: &Path) {
    let _ = path.parent().map(|folder| File::open(folder)?.sync_all());
}

#[cfg(unix)]
fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (a.dev(), a.ino()) == (b.dev(), b.ino())
}

/// Windows lets nothing replace the file while it is open.
#[cfg(not(unix))]
fn is_same_file(_: &Metadata, _: &Metadata) -> bool {
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_system_without_locks_is_left_as_it_was_unless_the_lock_is_waived() {
        let no_locks = |_: &File| Err(TryLockError::Error(io::ErrorKind::Unsupported.into()));
        let path = std::env::temp_dir().join(format!("no-locks-{}.mies", std::process::id()));
        let open = |takes_lock| {
            OwnFile::open_and_lock(&Location { path: path.clone(), takes_lock }, no_locks)
        };
        assert!(open(true).is_err_and(|e| e.to_string().contains("`checkpoint_without_lock`")));
        assert!(!path.exists());

        open(false).unwrap().cut(0).unwrap();
        assert!(open(true).is_err());
        assert_eq!(fs::read(&path).unwrap(), frames::header());
        fs::remove_file(&path).unwrap();
    }
}
