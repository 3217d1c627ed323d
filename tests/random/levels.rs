//! Pinned values: every instruction set and platform must give these. Changing one needs a minor
//! release.

use crate::{digest, draws};
use mies::__private::{math, simd};
use mies::{RandomSource, Stream};

#[test]
fn words_are_those_of_numpys_sfc64() {
    // From eight `numpy.random.SFC64`, set to the lanes' first state and read in turn.
    let expected = [
        (0, 0xd80c_829f_3634_8f8a),
        (1, 0x15ea_792e_189b_8b69),
        (7, 0xf346_35e5_4cbf_406d),
        (8, 0x3fdc_dd43_5f41_01db),
        (255, 0x80b8_69bb_bfe0_36ca),
        (256, 0xd663_973b_2d20_e90e),
        (1003, 0x969c_4827_f990_60eb),
    ];
    simd::on_each_level(|level| {
        let mut words = [0; 1004];
        Stream::new(1).fill_bits(&mut words);
        for (at, word) in expected {
            assert_eq!(words[at], word, "word {at} on {level:?}");
        }
    });
}

#[test]
fn variates_are_pinned() {
    // Enough draws to pass through the wedges and both tails.
    let of = |draw: fn(&mut Stream) -> u64| {
        let mut stream = Stream::keyed(7, &[1, 2]);
        digest(draws(100_000, || draw(&mut stream)))
    };
    simd::on_each_level(|level| {
        let found = [
            of(|stream| stream.uniform().to_bits()),
            of(|stream| stream.normal().to_bits()),
            of(|stream| stream.exponential().to_bits()),
            of(|stream| stream.below(3_000_000_000) as u64 ^ stream.up_to(3 << 62)),
        ];
        let pinned = [
            0x3de9_9268_0b88_5bd0,
            0x01ee_4c4d_d60d_90af,
            0x72db_e9da_2010_3af9,
            0x7d19_4815_f703_d47d,
        ];
        assert_eq!(found, pinned, "on {level:?}");
    });
}

#[inline(always)]
fn vectorised(inputs: &[f64], function: impl Fn(f64) -> f64) -> u64 {
    let mut values = inputs.to_vec();
    simd::dispatch(
        #[inline(always)]
        || {
            for value in &mut values {
                *value = function(*value);
            }
        },
    );
    digest(values.into_iter().map(f64::to_bits))
}

#[test]
fn maths_is_pinned() {
    let mut stream = Stream::new(3);
    let signed = draws(10_001, || 1500.0 * (stream.uniform() - 0.5));
    let positive = draws(10_001, || f64::from_bits(stream.up_to(f64::MAX.to_bits())));
    simd::on_each_level(|level| {
        let found = [
            vectorised(&signed, math::exp),
            vectorised(&positive, math::ln),
            vectorised(&positive, |x| math::pow(x, 0.3)),
            vectorised(&signed, math::round),
        ];
        let pinned = [
            0x73bb_2512_df61_8ec6,
            0xae58_cdc2_28fa_0972,
            0xb47c_29eb_3aa5_2114,
            0xc08f_1e4f_a677_5e8e,
        ];
        assert_eq!(found, pinned, "on {level:?}");
    });
}

#[cfg(target_arch = "x86_64")]
#[test]
fn detection_agrees_with_std() {
    macro_rules! has {
        ($($feature:tt)+) => { $(is_x86_feature_detected!($feature))&&+ };
    }
    let best = simd::Level::best();
    assert_eq!(best >= simd::Level::Avx2, has!("avx2" "bmi1" "bmi2" "popcnt"));
    assert_eq!(best == simd::Level::Avx512, has!("avx512f" "avx512dq" "avx512bw" "avx512vl"));
}
