//! Goodness of fit. Each test would fail by chance for about one seed in a million.

use crate::draws;
use mies::{RandomSource, Stream};

/// Pearson's test, two-sided, with Wilson and Hilferty's normal approximation.
fn assert_fits(counts: &[u32], shares: impl Fn(usize) -> f64) {
    let total = f64::from(counts.iter().sum::<u32>());
    let term = |(bin, &count): (usize, &u32)| {
        let expected = total * shares(bin);
        (f64::from(count) - expected).powi(2) / expected
    };
    let freedom = (counts.len() - 1) as f64;
    let statistic: f64 = counts.iter().enumerate().map(term).sum();
    let variance = 2.0 / (9.0 * freedom);
    let score = ((statistic / freedom).cbrt() - 1.0 + variance) / variance.sqrt();
    assert!(score.abs() < 5.0, "chi-squared is {statistic} on {freedom} degrees of freedom");
}

fn assert_even(bins: usize, values: impl IntoIterator<Item = usize>) {
    let mut counts = vec![0; bins];
    values.into_iter().for_each(|value| counts[value] += 1);
    assert_fits(&counts, |_| 1.0 / bins as f64);
}

fn bin(share: f64, bins: usize) -> usize {
    (share * bins as f64) as usize
}

fn normal_above(x: f64) -> f64 {
    0.5 * libm::erfc(x / std::f64::consts::SQRT_2)
}

/// `above` is the probability of a larger value. The body is tested in equal bins, and each end in
/// bins that halve, out to one draw in 130,000.
fn assert_distribution(mut draw: impl FnMut(&mut Stream) -> f64, above: impl Fn(f64) -> f64) {
    const LAST: usize = 16;
    let mut stream = Stream::new(11);
    let shares = draws(2_000_000, || above(draw(&mut stream)));
    assert_even(500, shares.iter().map(|&share| bin(share, 500)));
    assert_even(400, shares.chunks(2).map(|pair| 20 * bin(pair[0], 20) + bin(pair[1], 20)));
    let (mut high, mut low) = ([0; LAST + 1], [0; LAST + 1]);
    for share in shares {
        high[(-share.log2() as usize).min(LAST)] += 1;
        low[(-(1.0 - share).log2() as usize).min(LAST)] += 1;
    }
    for counts in [high, low] {
        assert_fits(&counts, |bin| 0.5f64.powi((bin + 1).min(LAST) as i32));
    }
}

#[test]
fn uniform_fits() {
    assert_distribution(Stream::uniform, |x| x);
}

#[test]
fn normal_fits() {
    assert_distribution(Stream::normal, normal_above);
    assert_distribution(|stream| stream.rng().normal(), normal_above);
}

#[test]
fn exponential_fits() {
    assert_distribution(Stream::exponential, |x| (-x).exp());
    assert_distribution(|stream| stream.rng().exponential(), |x| (-x).exp());
}

#[test]
fn integers_have_no_bias() {
    let mut stream = Stream::new(5);
    assert_even(7, draws(70_000, || stream.below(7)));
    assert_even(7, draws(70_000, || stream.up_to(6) as usize));
    // Without rejection, one residue of this range would come up twice as often as the others.
    assert_even(3, draws(30_000, || (stream.up_to((3 << 62) - 1) % 3) as usize));
    assert_even(16, draws(30_000, || (stream.up_to(u64::MAX) >> 60) as usize));
    assert_eq!((stream.below(0), stream.below(1), stream.up_to(0)), (0, 0, 0));
}

#[test]
fn coins_follow_their_probability() {
    let mut stream = Stream::new(6);
    let mut heads = |p| (0..100_000).filter(|_| stream.coin(p)).count();
    assert!(heads(0.3).abs_diff(30_000) < 725, "5 standard deviations");
    assert_eq!([0.0, -1.0, f64::NAN, 1.0, 2.0].map(heads), [0, 0, 0, 100_000, 100_000]);
}

#[test]
fn every_order_is_as_likely() {
    let mut stream = Stream::new(7);
    let rank = || {
        let mut items = [0, 1, 2, 3];
        stream.shuffle(&mut items);
        let smaller_after = |at: usize| items[at..].iter().filter(|&&x| x < items[at]).count();
        6 * smaller_after(0) + 2 * smaller_after(1) + smaller_after(2)
    };
    assert_even(24, draws(48_000, rank));
}

#[test]
fn neighbouring_seeds_and_keys_are_independent_from_the_first_draw() {
    let families: [fn(u64) -> Stream; 3] =
        [Stream::new, |n| Stream::keyed(0, &[n]), |n| Stream::keyed(0, &[n / 64, n % 64])];
    for family in families {
        let firsts: Vec<u64> = (0..8_000).map(|n| family(n).bits()).collect();
        assert_even(64, firsts.chunks(2).map(|pair| (pair[0] >> 61 << 3 | pair[1] >> 61) as usize));
        assert_even(64, firsts.chunks(2).map(|pair| (pair[0] % 8 * 8 + pair[1] % 8) as usize));
    }
}
