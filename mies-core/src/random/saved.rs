//! The stored form of a [`Stream`].

use super::seed::mix;
use super::stream::{Block, Stream, Words};
use crate::simd::{LANES, Lanes};
use crate::{Result, bail};
use alloc::vec::Vec;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

const VERSION: u32 = 1;

/// The generator, and the values that it has made but not yet handed out. Reals are stored as
/// their bits, since not every format reads a decimal back exactly.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Stream")]
struct Saved {
    version: u32,
    lanes: [[u64; LANES]; 3],
    counter: u64,
    words: Vec<u64>,
    normals: Vec<u64>,
    exponentials: Vec<u64>,
    checksum: u64,
}

impl Saved {
    fn of(stream: &Stream) -> Self {
        let Lanes { a, b, c, counter } = stream.words.lanes;
        let bits = |reals: &[f64]| reals.iter().map(|real| real.to_bits()).collect();
        let saved = Self {
            version: VERSION,
            lanes: [a, b, c],
            counter,
            words: stream.words.block.unread().to_vec(),
            normals: bits(stream.normals.unread()),
            exponentials: bits(stream.exponentials.unread()),
            checksum: 0,
        };
        Self { checksum: saved.digest(), ..saved }
    }

    fn digest(&self) -> u64 {
        let parts = [self.lanes.as_flattened(), &self.words, &self.normals, &self.exponentials];
        parts.iter().fold(mix(self.counter), |sum, part| {
            part.iter().fold(mix(sum ^ part.len() as u64), |sum, word| mix(sum ^ word))
        })
    }

    fn load(&self) -> Result<Stream> {
        if self.version != VERSION {
            let version = self.version;
            bail!(Input, "the saved stream has format {version}; this release reads {VERSION}");
        }
        if self.checksum != self.digest() {
            bail!(Input, "the saved stream is damaged: its checksum does not match");
        }
        let real = |bits| Some(f64::from_bits(bits)).filter(|real| real.is_finite());
        let ([a, b, c], counter) = (self.lanes, self.counter);
        Ok(Stream {
            words: Words { lanes: Lanes { a, b, c, counter }, block: block(&self.words, Some)? },
            normals: block(&self.normals, real)?,
            exponentials: block(&self.exponentials, |bits| real(bits).filter(|&x| x >= 0.0))?,
        })
    }
}

fn block<V: Copy + Default>(unread: &[u64], decode: impl Fn(u64) -> Option<V>) -> Result<Block<V>> {
    let values: Option<Vec<V>> = unread.iter().map(|&bits| decode(bits)).collect();
    let Some(block) = values.and_then(|values| Block::with_unread(&values)) else {
        bail!(Input, "the saved stream is damaged: it holds values that cannot have been drawn");
    };
    Ok(block)
}

impl Serialize for Stream {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Saved::of(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Stream {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Saved::deserialize(deserializer)?.load().map_err(D::Error::custom)
    }
}
