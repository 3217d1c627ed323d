//! The file's header and frames, by which a torn tail is told from damage.

use std::io::{BufRead, BufReader, Read, Seek};
use std::{fmt, fs::File};

use mies_core::__private::refill;
use mies_core::{Error, ErrorKind, Result, bail};

const MAGIC: [u8; 8] = *b"\x89MIES\r\n\x1a";
pub(super) const VERSION: u32 = 2;
const HEADER_LEN: usize = 12;
pub(super) const VERSION_AT: u64 = MAGIC.len() as u64;

/// A frame's length and that length's checksum, and the checksum after its payload.
const HEAD_LEN: usize = 8;
const FOOT_LEN: usize = 4;

pub(super) fn header() -> Vec<u8> {
    [&MAGIC[..], &VERSION.to_le_bytes()].concat()
}

/// Appends a frame around `payload`.
pub(super) fn frame(payload: &[u8], out: &mut Vec<u8>) -> Result<()> {
    let Ok(len) = u32::try_from(payload.len()).map(u32::to_le_bytes) else {
        bail!(Limit, "a record of {} bytes is over the limit of 4 GiB", payload.len());
    };
    for part in [&len[..], payload] {
        out.extend_from_slice(part);
        out.extend_from_slice(&crc32fast::hash(part).to_le_bytes());
    }
    Ok(())
}

/// Reads the whole frames of a file, one at a time.
pub(super) struct Frames<'f> {
    input: BufReader<&'f File>,
    /// Where the last whole frame ends.
    position: u64,
    len: u64,
    payload: Vec<u8>,
    pub version: u32,
}

impl<'f> Frames<'f> {
    /// Checks the header of a file of `len` bytes. One that is torn inside it has no frames.
    pub fn new(mut input: &'f File, len: u64) -> Result<Self> {
        input.rewind()?;
        let mut input = BufReader::with_capacity(1 << 16, input);
        let mut start = [0; HEADER_LEN];
        let position = len.min(HEADER_LEN as u64);
        input.read_exact(&mut start[..position as usize])?;
        let mut frames = Self { input, position, len, payload: Vec::new(), version: VERSION };
        let n_written = start.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        let [magic @ .., a, b, c, d] = start;
        match (magic, u32::from_le_bytes([a, b, c, d])) {
            (MAGIC, version @ 1..=VERSION) => frames.version = version,
            _ if header().starts_with(&start[..n_written])
                && frames.is_blank(len - position)? =>
            {
                frames.len = position;
            }
            (MAGIC, version @ 1..) => bail!(
                Checkpoint,
                "its format has the newer version {version}, and this release reads up to \
                 {VERSION}; upgrade mies"
            ),
            _ => bail!(Checkpoint, "it is not a checkpoint, or its start is damaged"),
        }
        Ok(frames)
    }

    /// Where the last whole frame ends.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The next payload; `None` at the end or at a torn tail, after which it must not be called.
    pub fn next(&mut self) -> Result<Option<&[u8]>> {
        let left = self.len - self.position;
        if left < HEAD_LEN as u64 {
            return Ok(None);
        }
        let (len, checksum) = (self.word()?, self.word()?);
        if crc32fast::hash(&len.to_le_bytes()) != checksum {
            return self.torn_or_damaged(checksum, left - HEAD_LEN as u64);
        }
        let whole = u64::from(len) + (HEAD_LEN + FOOT_LEN) as u64;
        if left < whole {
            return Ok(None);
        }
        refill(&mut self.payload, len as usize, 0)?;
        self.input.read_exact(&mut self.payload)?;
        let checksum = self.word()?;
        if crc32fast::hash(&self.payload) != checksum {
            return self.torn_or_damaged(checksum, left - whole);
        }
        self.position += whole;
        Ok(Some(&self.payload))
    }

    fn word(&mut self) -> Result<u32> {
        let mut bytes = [0; 4];
        self.input.read_exact(&mut bytes)?;
        Ok(u32::from_le_bytes(bytes))
    }

    /// After a power cut, a file may end in zeros where its last writes should be.
    fn torn_or_damaged(&mut self, checksum: u32, left: u64) -> Result<Option<&[u8]>> {
        let ends_in_zero = if left == 0 { checksum == 0 } else { checksum >> 24 == 0 };
        if ends_in_zero && self.is_blank(left)? {
            return Ok(None);
        }
        Err(damage(format_args!(" in the frame at byte {}", self.position)))
    }

    /// Whether the next `len` bytes are all zero.
    fn is_blank(&mut self, len: u64) -> Result<bool> {
        let mut rest = (&mut self.input).take(len);
        while rest.fill_buf()?.iter().all(|&byte| byte == 0) {
            match rest.fill_buf()?.len() {
                0 => return Ok(true),
                len => rest.consume(len),
            }
        }
        Ok(false)
    }
}

pub(super) fn damage(detail: fmt::Arguments<'_>) -> Error {
    let remedy = "`Found::salvage_checkpoint` copies all before the damage into a new file";
    Error::new(ErrorKind::Checkpoint, format_args!("it is damaged{detail}; {remedy}"))
}
