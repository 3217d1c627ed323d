//! Numbers and text as bytes, the same on every platform.

use mies_core::{Result, bail};

/// Appends to a buffer.
pub(crate) struct Writer<'a>(pub &'a mut Vec<u8>);

impl Writer<'_> {
    /// One byte that says what follows.
    #[inline]
    pub fn tag(&mut self, tag: u8) -> &mut Self {
        self.0.push(tag);
        self
    }

    /// Seven bits to a byte, lowest first (LEB128).
    #[inline]
    pub fn u64(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    #[inline]
    pub fn usize(&mut self, value: usize) {
        self.u64(value as u64);
    }

    #[inline]
    pub fn f64(&mut self, value: f64) {
        self.0.extend_from_slice(&value.to_le_bytes());
    }

    #[inline]
    pub fn f64s(&mut self, values: &[f64]) {
        self.usize(values.len());
        values.iter().for_each(|&value| self.f64(value));
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.usize(bytes.len());
        self.0.extend_from_slice(bytes);
    }

    pub fn str(&mut self, text: &str) {
        self.bytes(text.as_bytes());
    }

    pub fn strs(&mut self, texts: &[String]) {
        self.usize(texts.len());
        texts.iter().for_each(|text| self.str(text));
    }
}

/// Takes from the front of a slice what a [`Writer`] wrote. It never allocates more than is there.
#[derive(Clone)]
pub(crate) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let Some((bytes, rest)) = self.0.split_first_chunk() else {
            bail!(Input, "a record ends too early");
        };
        self.0 = rest;
        Ok(*bytes)
    }

    #[inline]
    pub fn u64(&mut self) -> Result<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let [byte] = self.array()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        bail!(Input, "a number has more than 64 bits")
    }

    pub fn usize(&mut self) -> Result<usize> {
        Ok(usize::try_from(self.u64()?).unwrap_or(usize::MAX))
    }

    /// The length of a list whose items take at least a byte each.
    #[inline]
    pub fn count(&mut self) -> Result<usize> {
        let count = self.usize()?;
        if count > self.0.len() {
            bail!(Input, "a list of {count} items is longer than its record");
        }
        Ok(count)
    }

    #[inline]
    pub fn f64(&mut self) -> Result<f64> {
        self.array().map(f64::from_le_bytes)
    }

    /// Appends a list to `values`, and gives its length.
    #[inline]
    pub fn f64s(&mut self, values: &mut Vec<f64>) -> Result<usize> {
        let count = self.count()?;
        for _ in 0..count {
            values.push(self.f64()?);
        }
        Ok(count)
    }

    pub fn bytes(&mut self) -> Result<&'a [u8]> {
        let len = self.count()?;
        let (bytes, rest) = self.0.split_at(len);
        self.0 = rest;
        Ok(bytes)
    }

    pub fn str(&mut self) -> Result<&'a str> {
        let Ok(text) = str::from_utf8(self.bytes()?) else {
            bail!(Input, "a text is not UTF-8");
        };
        Ok(text)
    }

    pub fn strs(&mut self) -> Result<Vec<String>> {
        (0..self.count()?).map(|_| self.str().map(String::from)).collect()
    }
}
