//! From bytes to text, within the limits.

use crate::__private::reserve;
use crate::Result;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use mies_core::bail;
use std::io::Read;

const MAX_FILE_BYTES: usize = 1 << 30;
const MAX_LINE_BYTES: usize = 1 << 24;
const CHUNK_BYTES: usize = 1 << 16;

/// All of the reader's text, from UTF-8, UTF-16 or Windows-1252.
pub fn read_text(reader: &mut dyn Read) -> Result<String> {
    decode(read_bytes(reader)?)
}

fn read_bytes(reader: &mut dyn Read) -> Result<Vec<u8>> {
    let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let (mut bytes, mut line_start) = (Vec::new(), 0);
    loop {
        let start = bytes.len();
        reserve(&mut bytes, start + CHUNK_BYTES)?;
        if reader.take(CHUNK_BYTES as u64).read_to_end(&mut bytes)? == 0 {
            return Ok(bytes);
        }
        if bytes.len() > MAX_FILE_BYTES {
            bail!(Limit, "the CSV file is larger than the limit of 1 GiB; read it in parts");
        }
        let chunk = &bytes[start..];
        let line_end = start + chunk.iter().position(is_break).unwrap_or(chunk.len());
        if line_end - line_start > MAX_LINE_BYTES {
            let line = bytes[..line_start].iter().filter(|&&byte| byte == b'\n').count() + 1;
            bail!(Limit, "line {line} of the CSV file is longer than the limit of 16 MiB");
        }
        line_start = chunk.iter().rposition(is_break).map_or(line_start, |last| start + last + 1);
    }
}

fn decode(mut bytes: Vec<u8>) -> Result<String> {
    let formats: [(&[u8], &str); 5] = [
        (b"PK\x03\x04", "a workbook or a zip archive"),
        (b"\xd0\xcf\x11\xe0", "an Excel workbook"),
        (b"\x1f\x8b", "compressed with gzip"),
        (b"\xff\xfe\0\0", "in UTF-32"),
        (b"\0\0\xfe\xff", "in UTF-32"),
    ];
    if let Some((_, format)) = formats.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        bail!(Input, "the file is {format}; save it as CSV in UTF-8");
    }
    let (encoding, mark_len) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked(&bytes), 0));
    bytes.drain(..mark_len);
    if encoding == UTF_8 {
        return Ok(String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes())));
    }
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes) {
        Some(text) => Ok(text.into_owned()),
        None => bail!(Input, "the CSV file starts as {}, but is cut or damaged", encoding.name()),
    }
}

/// UTF-16 without a byte order mark shows by the zero half of its ASCII characters.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(1024)];
    let mostly_zero = |side| {
        head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count() * 4 > head.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ => UTF_8,
    }
}

/// Reads each line that is not UTF-8 as Windows-1252, since files get appended to by other tools.
fn mixed(bytes: &[u8]) -> String {
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    lines
        .map(|line| match str::from_utf8(line) {
            Ok(text) => text.into(),
            Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
        })
        .collect()
}
