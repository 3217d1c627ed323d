//! Seeded work through the public API, reported as one digest per line.
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(target_family = "wasm")]
mod wasm;

use alloc::{format, string::String, vec::Vec};
use core::fmt::Debug;
use mies::prelude::*;

/// `Debug` prints a float with all its digits, so equal text means equal bits.
fn line(name: &str, result: impl Debug) -> String {
    let digest = format!("{result:?}").bytes().fold(0xcbf2_9ce4_8422_2325, |sum: u64, byte| {
        (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("{name} {digest:016x}\n")
}

pub fn report() -> mies::Result<String> {
    let mut rng = Stream::keyed(1, &[2, 3]);
    let draw = |_| (rng.uniform(), rng.normal(), rng.exponential(), rng.below(1000));
    Ok(line("stream", (0..50_000).map(draw).collect::<Vec<_>>()))
}
