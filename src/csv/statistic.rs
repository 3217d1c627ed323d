//! The statistics that people put below a table: their names, and their values.

use super::text::bare;

/// How far a statistic may be from its value, relative to its size, as it is often rounded.
const ROUNDING: f64 = 0.01;

#[derive(Clone, Copy, PartialEq)]
pub enum Statistic {
    Min,
    Max,
    Other,
}

/// Names beside those of the extremes, also from spreadsheets in the larger European languages.
const NAMES: &str = "total subtotal sum summary all overall count average avg mean median std \
    stdev stddev sd deviation var variance summe gesamt gesamtergebnis mittelwert durchschnitt \
    somme moyenne suma promedio totale totaal gemiddelde";
/// Words that may stand beside a name.
const FILLERS: &str = "grand sub standard dev of column row run value general général";

impl Statistic {
    /// The statistic in a label such as `Grand Total`, `Std. dev.` or `Mean (n = 5)`.
    pub fn named(label: &str) -> Option<Self> {
        let label = bare(label.split('(').next()?);
        // Excel's subtotals have the name of their group in front, and people put what is added up behind.
        let is_subject = |rest: &str| rest.starts_with(char::is_alphabetic);
        if [" Total", " Average"].iter().any(|end| label.ends_with(end))
            || ["Total ", "Average "]
                .iter()
                .any(|it| label.strip_prefix(it).is_some_and(is_subject))
        {
            return Some(Self::Other);
        }
        let mut named = None;
        for word in label.split([' ', '.', ':', '_', '-', '*']).filter(|word| !word.is_empty()) {
            let singular = word.strip_suffix(['s', 'S']).unwrap_or(word);
            let is_in = |words: &str| words.split(' ').any(|it| it.eq_ignore_ascii_case(singular));
            let names =
                [("min minimum", Self::Min), ("max maximum", Self::Max), (NAMES, Self::Other)];
            if !word.starts_with(char::is_alphabetic) {
                return None;
            } else if let Some(&(_, statistic)) = names.iter().find(|(names, _)| is_in(names)) {
                named = named.or(Some(statistic));
            } else if !is_in(FILLERS) {
                return None;
            }
        }
        named
    }

    /// Whether each of a row's numbers is such a statistic of its column.
    pub fn explains(self, numbers: &[Option<f64>], columns: &[Sums]) -> bool {
        let mut pairs = pairs(numbers, columns).peekable();
        pairs.peek().is_some() && pairs.all(|(x, sums)| sums.n > 1.0 && sums.has(self, x))
    }

    /// Whether the row cannot be this statistic. A mean or a total may be weighted or out of date,
    /// but an extreme shows in some column.
    pub fn is_refuted(self, numbers: &[Option<f64>], columns: &[Sums]) -> bool {
        let resembles = |(x, sums): (f64, &Sums)| sums.has(self, x) || sums.has(Self::Other, x);
        self != Self::Other && !pairs(numbers, columns).any(resembles)
    }
}

fn pairs<'a>(
    numbers: &[Option<f64>],
    columns: &'a [Sums],
) -> impl Iterator<Item = (f64, &'a Sums)> {
    numbers.iter().zip(columns).filter_map(|(&x, sums)| Some((x?, sums)))
}

/// What the statistics of one column follow from.
#[derive(Clone, Copy)]
pub struct Sums {
    n: f64,
    sum: f64,
    squares: f64,
    min: f64,
    max: f64,
}

impl Sums {
    pub fn add_row(columns: &mut Vec<Self>, numbers: &[Option<f64>]) {
        let empty = Self { n: 0.0, sum: 0.0, squares: 0.0, min: f64::NAN, max: f64::NAN };
        columns.resize(columns.len().max(numbers.len()), empty);
        for (sums, x) in columns.iter_mut().zip(numbers).filter_map(|(sums, &x)| Some((sums, x?))) {
            (sums.n, sums.sum, sums.squares) = (sums.n + 1.0, sums.sum + x, sums.squares + x * x);
            (sums.min, sums.max) = (sums.min.min(x), sums.max.max(x));
        }
    }

    fn has(&self, statistic: Statistic, x: f64) -> bool {
        let Self { n, sum, squares, min, max } = *self;
        let variance = (squares - sum * sum / n).max(0.0) / (n - 1.0);
        let is_near = |value: f64| (x - value).abs() <= ROUNDING * x.abs();
        match statistic {
            Statistic::Min => is_near(min),
            Statistic::Max => is_near(max),
            Statistic::Other => {
                [sum, sum / n, n, variance, variance.sqrt()].into_iter().any(is_near)
            }
        }
    }
}
