//! A file's text, within the limits.

use super::encoding::decode;
use crate::__private::reserve;
use crate::Result;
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
