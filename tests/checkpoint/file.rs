//! Scratch files, and their frames as `docs/checkpoint.md` describes them.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, ops::Range};

/// A path that no other test uses. The file goes with it.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("{}-{}.mies", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        let _ = fs::remove_file(&path);
        Self(path)
    }

    pub fn holding(bytes: &[u8]) -> Self {
        let file = Self::new();
        fs::write(file.path(), bytes).unwrap();
        file
    }

    /// The last file that an error names.
    #[allow(dead_code, reason = "the strategies' tests lose no file")]
    pub fn named_in(error: &mies::Error) -> Self {
        Self(error.to_string().rsplit('`').nth(1).unwrap().into())
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn bytes(&self) -> Vec<u8> {
        fs::read(&self.0).unwrap()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

pub const HEADER_LEN: usize = 12;

/// The first byte of a payload that holds a strategy's state.
pub const STATE: u8 = 2;

/// Where each frame's payload is.
pub fn payloads(file: &[u8]) -> Vec<Range<usize>> {
    let (mut all, mut at) = (Vec::new(), HEADER_LEN);
    while let Some(&len) = file[at..].first_chunk() {
        let end = at + 8 + u32::from_le_bytes(len) as usize;
        all.push(at + 8..end);
        at = end + 4;
    }
    all
}

/// The file with each payload edited, and checksums to match.
pub fn rewritten(file: &[u8], mut edit: impl FnMut(&mut Vec<u8>)) -> Vec<u8> {
    let mut out = file[..HEADER_LEN].to_vec();
    for range in payloads(file) {
        let mut payload = file[range].to_vec();
        edit(&mut payload);
        for part in [&(payload.len() as u32).to_le_bytes()[..], &payload] {
            out.extend(part);
            out.extend(crc32fast::hash(part).to_le_bytes());
        }
    }
    out
}
