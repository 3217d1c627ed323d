//! Standard output and standard error, either of which may be closed.

use std::io::{self, ErrorKind, Write};

use crate::failure::{Failure, Result};

/// Names and messages come from files and programs, and must not steer the terminal.
fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}

/// At most so many characters, and a mark if there were more.
pub fn shortened(text: &str, len: usize) -> String {
    text.char_indices().nth(len).map_or(text.into(), |(end, _)| format!("{} ..", &text[..end]))
}

pub fn note(text: &str) {
    _ = writeln!(io::stderr(), "{}", harmless(text));
}

pub fn print(text: &str) -> Result<()> {
    write_with(|out| Ok(writeln!(out, "{}", harmless(text))?))
}

pub fn print_json(value: &serde_json::Value) -> Result<()> {
    write_with(|out| Ok(writeln!(out, "{value}")?))
}

/// A reader that has had enough, as `head` does, is no error.
pub fn write_with(write: impl FnOnce(&mut dyn Write) -> mies::Result<()>) -> Result<()> {
    let mut out = Watched { is_closed: false };
    let written = write(&mut out).and_then(|()| Ok(out.flush()?));
    written.or_else(|error| if out.is_closed { Ok(()) } else { Err(Failure::new(error)) })
}

struct Watched {
    is_closed: bool,
}

impl Watched {
    fn watch<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.inspect_err(|error| self.is_closed |= error.kind() == ErrorKind::BrokenPipe)
    }
}

impl Write for Watched {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.watch(io::stdout().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.watch(io::stdout().flush())
    }
}
