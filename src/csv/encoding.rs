//! From bytes to text: UTF-8, UTF-16 or Windows-1252.

use crate::Result;
use mies_core::bail;

/// What the bytes from 0x80 to 0x9f stand for in Windows-1252. Each other is its own code point.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16Be,
    Utf16Le,
}

pub fn decode(mut bytes: Vec<u8>) -> Result<String> {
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
    let (encoding, mark_len) = match bytes[..] {
        [0xef, 0xbb, 0xbf, ..] => (Encoding::Utf8, 3),
        [0xfe, 0xff, ..] => (Encoding::Utf16Be, 2),
        [0xff, 0xfe, ..] => (Encoding::Utf16Le, 2),
        _ => (unmarked(&bytes), 0),
    };
    bytes.drain(..mark_len);
    match encoding {
        Encoding::Utf8 => {
            Ok(String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes())))
        }
        Encoding::Utf16Be => utf_16(&bytes, "UTF-16BE", u16::from_be_bytes),
        Encoding::Utf16Le => utf_16(&bytes, "UTF-16LE", u16::from_le_bytes),
    }
}

fn utf_16(bytes: &[u8], name: &str, unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, odd) = bytes.as_chunks();
    match char::decode_utf16(pairs.iter().copied().map(unit)).collect() {
        Ok(text) if odd.is_empty() => Ok(text),
        _ => bail!(Input, "the CSV file starts as {name}, but is cut or damaged"),
    }
}

/// UTF-16 without a byte order mark shows by the zero half of its ASCII characters.
fn unmarked(bytes: &[u8]) -> Encoding {
    let head = &bytes[..bytes.len().min(1024)];
    let mostly_zero = |side| {
        head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count() * 4 > head.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => Encoding::Utf16Be,
        (false, true) => Encoding::Utf16Le,
        _ => Encoding::Utf8,
    }
}

/// Reads each line that is not UTF-8 as Windows-1252, since files get appended to by other tools.
fn mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.extend(line.iter().copied().map(windows_1252)),
        }
    }
    text
}

fn windows_1252(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|place| WINDOWS_1252.chars().nth(place.into()));
    special.unwrap_or(byte.into())
}

#[cfg(test)]
mod tests {
    use encoding_rs::{UTF_16BE, UTF_16LE};

    use super::*;

    #[test]
    fn every_byte_of_windows_1252_is_read_as_encoding_rs_reads_it() {
        let bytes = Vec::from_iter(0..=u8::MAX);
        assert_eq!(mixed(&bytes), encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes).0);
    }

    #[test]
    fn utf_16_is_refused_where_encoding_rs_refuses_it() {
        let bytes = [0x00, 0x61, 0xd8, 0xdc];
        for (len, code) in (0..6).flat_map(|len| (0..1 << (2 * len)).map(move |code| (len, code))) {
            let text = Vec::from_iter((0..len).map(|i| bytes[code >> (2 * i) & 3]));
            for (mark, encoding) in
                [([0xfe, 0xff, 0, 0x61], UTF_16BE), ([0xff, 0xfe, 0x61, 0], UTF_16LE)]
            {
                let file = [&mark[..], &text].concat();
                let theirs =
                    encoding.decode_without_bom_handling_and_without_replacement(&file[2..]);
                assert_eq!(decode(file.clone()).ok().as_deref(), theirs.as_deref());
            }
        }
    }
}
