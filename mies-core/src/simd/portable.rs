//! The two kernels behind `Stream`, in plain Rust. They define what every level must give.

/// How many numbers are made at a time.
pub const BLOCK: usize = 256;
pub const LANES: usize = 8;
pub const LAYERS: usize = 1024;

/// Eight SFC64 generators side by side, so that one vector instruction steps several.
///
/// SFC64 is Chris Doty-Humphrey's "small fast chaotic" generator, which NumPy also offers. It
/// needs no multiplication, which AVX2 and NEON lack for 64 bits, and its counter guarantees a
/// period of at least 2^64 from any state.
#[derive(Clone, Copy, PartialEq)]
pub struct Lanes {
    pub a: [u64; LANES],
    pub b: [u64; LANES],
    pub c: [u64; LANES],
    pub counter: u64,
}

/// Fills `out` with words from the lanes in turn.
pub fn fill_words(lanes: &mut Lanes, out: &mut [u64; BLOCK]) {
    // Two lanes at a time fit the registers of any target, and fill a 128-bit vector.
    for first in (0..LANES).step_by(2) {
        let [mut a, mut b, mut c] =
            [&lanes.a, &lanes.b, &lanes.c].map(|state| [state[first], state[first + 1]]);
        let mut counter = lanes.counter;
        for row in out.as_chunks_mut::<LANES>().0 {
            for lane in 0..2 {
                let word = a[lane].wrapping_add(b[lane]).wrapping_add(counter);
                a[lane] = b[lane] ^ (b[lane] >> 11);
                b[lane] = c[lane].wrapping_add(c[lane] << 3);
                c[lane] = c[lane].rotate_left(24).wrapping_add(word);
                row[first + lane] = word;
            }
            counter = counter.wrapping_add(1);
        }
        for (state, pair) in [(&mut lanes.a, a), (&mut lanes.b, b), (&mut lanes.c, c)] {
            state[first..first + 2].copy_from_slice(&pair);
        }
    }
    lanes.counter = lanes.counter.wrapping_add((BLOCK / LANES) as u64);
}

/// The top 52 bits as a number in `[0, 1)`. Unlike a cast, this vectorises on every level.
#[inline(always)]
pub fn unit(word: u64) -> f64 {
    f64::from_bits(1f64.to_bits() | word >> 12) - 1.0
}

/// The layers of a ziggurat.
pub struct Layers {
    /// How far each layer reaches from 0, from the bottom up, and then 0.
    pub widths: [f64; LAYERS + 1],
    /// A point's share of the width is a number in `[span, 2 * span)` less `offset`: 1 and 1 for
    /// one side of 0, 2 and 3 for both.
    pub span: f64,
    pub offset: f64,
}

impl Layers {
    /// The layer that a word's low bits choose, and the point along it that its top 52 choose.
    #[inline(always)]
    pub fn point(&self, word: u64) -> (usize, f64) {
        let layer = word as usize % LAYERS;
        let along = f64::from_bits(self.span.to_bits() | word >> 12) - self.offset;
        (layer, along * self.widths[layer])
    }

    /// Whether the point lies under the next layer, and so under the curve.
    #[inline(always)]
    pub fn is_inner(&self, layer: usize, x: f64) -> bool {
        x.abs() < self.widths[layer + 1]
    }
}

/// Fills `words`, writes each one's point, and returns one bit per word that is set unless the point
/// is inner.
pub fn first_pass(
    lanes: &mut Lanes,
    layers: &Layers,
    words: &mut [u64; BLOCK],
    out: &mut [f64; BLOCK],
) -> [u64; 4] {
    fill_words(lanes, words);
    let mut unsettled = [0; 4];
    for (at, (slot, &word)) in out.iter_mut().zip(&*words).enumerate() {
        let (layer, x) = layers.point(word);
        *slot = x;
        if !layers.is_inner(layer, x) {
            unsettled[at / 64] |= 1 << (at % 64);
        }
    }
    unsettled
}
