//! Numbers and durations as people like to read them.

/// `x` to `digits` significant digits without trailing zeros, with an exponent if far from 1.
pub fn number(x: f64, digits: usize) -> String {
    let scientific = format!("{x:.*e}", digits.saturating_sub(1));
    // Rounding the largest numbers up overflows, so those are trimmed as text.
    match scientific.parse::<f64>() {
        Ok(rounded) if rounded.is_finite() || !x.is_finite() => exact(rounded),
        _ => scientific,
    }
}

/// A mean and its standard error, with two digits of that and the mean to the same place.
pub fn with_error(mean: f64, error: f64) -> String {
    let exponent = |x: f64| format!("{x:.1e}").split_once('e')?.1.parse::<i32>().ok();
    match (exponent(mean), exponent(error)) {
        (Some(of_mean), Some(of_error)) if error > 0.0 => match of_error {
            -5..=1 if of_mean < 7 => format!("{mean:.0$} ± {error:.0$}", (1 - of_error) as usize),
            _ => {
                let digits = (of_mean - of_error + 2).clamp(1, 17) as usize;
                format!("{} ± {}", number(mean, digits), number(error, 2))
            }
        },
        _ => format!("{} ± {}", number(mean, 7), exact(error)),
    }
}

/// The shortest text that reads back as `x`, with an exponent if far from 1.
pub(crate) fn exact(x: f64) -> String {
    if x == 0.0 {
        "0".into()
    } else if (1e-4..1e7).contains(&x.abs()) {
        x.to_string()
    } else {
        format!("{x:e}")
    }
}

/// `n` with a comma between thousands.
pub fn count(n: u64) -> String {
    match n {
        ..1_000 => n.to_string(),
        _ => format!("{},{:03}", count(n / 1_000), n % 1_000),
    }
}

/// `n` with its noun, such as `1 objective` or `2 objectives`.
pub fn counted(n: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(n), if n == 1 { "" } else { "s" })
}

/// A time in its largest one or two units.
#[cfg(any(test, all(any(feature = "progress", feature = "report"), not(target_family = "wasm"))))]
pub fn duration(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    match whole {
        _ if seconds < 1e-3 => format!("{} µs", number(seconds * 1e6, 3)),
        _ if seconds < 1.0 => format!("{} ms", number(seconds * 1e3, 3)),
        ..60 => format!("{} s", number(seconds, 3)),
        60..3_600 => format!("{} min {} s", whole / 60, whole % 60),
        3_600..86_400 => format!("{} h {} min", whole / 3_600, whole % 3_600 / 60),
        _ => format!("{} d {} h", whole / 86_400, whole % 86_400 / 3_600),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_leading_digits() {
        let cases = [
            (4121.94321, "4121.94"),
            (0.1 + 0.2, "0.3"),
            (-0.0, "0"),
            (-1.23456789e-9, "-1.23457e-9"),
            (25e6, "2.5e7"),
            (f64::NEG_INFINITY, "-inf"),
            (f64::NAN, "NaN"),
        ];
        for (x, text) in cases {
            assert_eq!(number(x, 6), text);
        }
        assert_eq!(number(f64::MAX, 3), "1.80e308");
    }

    #[test]
    fn a_mean_has_the_digits_that_its_error_leaves() {
        let cases = [
            (15.0234, 0.3049, "15.02 ± 0.30"),
            (-0.0004, 0.0096, "-0.0004 ± 0.0096"),
            (41_219.0, 523.0, "41220 ± 520"),
            (1.234_56e-9, 2.1e-12, "1.2346e-9 ± 2.1e-12"),
            (2.5, 0.0, "2.5 ± 0"),
            (f64::INFINITY, f64::INFINITY, "inf ± inf"),
        ];
        for (mean, error, text) in cases {
            assert_eq!(with_error(mean, error), text);
        }
    }

    #[test]
    fn counts_and_durations_are_grouped() {
        assert_eq!([999, 1_000, 12_003_040].map(count), ["999", "1,000", "12,003,040"]);
        assert_eq!(
            [2.5e-6, 0.0421, 7.25, 59.9, 3_725.0, 200_000.0].map(duration),
            ["2.5 µs", "42.1 ms", "7.25 s", "1 min 0 s", "1 h 2 min", "2 d 7 h"]
        );
    }
}
