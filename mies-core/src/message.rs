//! Text that a constant can put together, for the compiler to print.

/// A string of at most `N` bytes; what does not fit is dropped.
#[derive(Clone, Copy, Debug)]
pub struct Message<const N: usize> {
    bytes: [u8; N],
    len: usize,
}

impl<const N: usize> Message<N> {
    pub(crate) const EMPTY: Self = Self { bytes: [0; N], len: 0 };

    /// One text after the other. The first is left out if there is no room for both.
    pub const fn new(first: &str, second: &str) -> Self {
        let mut message = Self::EMPTY;
        message.push(if first.len() + second.len() <= N { first } else { "" });
        message.push(second);
        message
    }

    /// The text.
    pub const fn as_str(&self) -> &str {
        let mut len = self.len;
        loop {
            match str::from_utf8(self.bytes.split_at(len).0) {
                Ok(text) => return text,
                Err(cut) => len = cut.valid_up_to(),
            }
        }
    }

    pub(crate) const fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub(crate) const fn is_full(&self) -> bool {
        self.len == N
    }

    pub(crate) const fn push(&mut self, text: &str) {
        let mut rest = text.as_bytes();
        while let [byte, later @ ..] = rest {
            self.push_byte(*byte);
            rest = later;
        }
    }

    pub(crate) const fn push_byte(&mut self, byte: u8) {
        if self.len < N {
            self.bytes[self.len] = byte;
            self.len += 1;
        }
    }

    pub(crate) const fn push_number(&mut self, number: usize) {
        if number >= 10 {
            self.push_number(number / 10);
        }
        self.push_byte(b'0' + (number % 10) as u8);
    }
}
