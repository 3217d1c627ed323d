//! Reading the lines that [`Field`]'s `Display` writes.

use alloc::{collections::BTreeMap, format, string::String, vec, vec::Vec};

use super::schema::Column;
use super::{
    Branches, Bundle, Class, Domain, Field, Gene, Guard, Layout, MAX_COMPONENTS, Number, Raw, Role,
    Scalar, Shape, Spec, Test, spec::listed,
};
use crate::{Result, bail};

/// The layout whose fields have these lines.
pub(super) fn layout(fingerprint: &str) -> Result<Layout> {
    let mut reader = Reader::default();
    for line in fingerprint.lines() {
        let n_fields = reader.layout.fields.len();
        // A name may hold anything, so each colon is tried.
        let is_read = line.match_indices(": ").take(100).any(|(at, _)| {
            reader.layout.fields.truncate(n_fields);
            reader.add(&line[..at], &line[at + 2..]).is_some_and(|field| format!("{field}") == line)
        });
        if !is_read {
            bail!(Input, "the field `{line}` cannot be read");
        }
        reader.link();
    }
    Ok(reader.layout)
}

#[derive(Default)]
struct Reader {
    layout: Layout,
    indices: BTreeMap<String, usize>,
    /// The fields that may be the tag of the next one, the innermost last.
    tags: Vec<usize>,
}

impl Reader {
    fn add(&mut self, name: &str, text: &str) -> Option<&Field> {
        let (name, len) = span(unescaped(name)?);
        let mut words = Words(text);
        let (scalar, bundle) = words.kind()?;
        let len = bundle.map_or(len, |(_, len)| Some(len));
        if len.unwrap_or(1) > MAX_COMPONENTS - self.layout.n_values() {
            return None;
        }
        let field = self.layout.push(name, scalar, len, Spec::PLAIN);
        let mut ranges = Vec::new();
        while bundle.is_none() && words.take(if ranges.is_empty() { " " } else { ", " }) {
            ranges.push(words.allowed(field)?);
        }
        let [log, strategy, budget, is_length, conditional] =
            [" log", " strategy", " budget", " len", " when"].map(|mark| words.take(mark));
        let role = if strategy {
            Role::Strategy
        } else if budget {
            Role::Budget
        } else {
            Role::Input
        };
        (field.spec, field.role) = (Spec { log, role, conditional, ..Spec::PLAIN }, role);
        field.branches =
            is_length.then_some(Branches { is_length, n_values: 0, without_default: None });
        if let Some((bundle, len)) = bundle {
            bundle.fault(Some(scalar), Some(len)).is_none().then_some(())?;
            self.layout.bundle_last(bundle);
        } else {
            (ranges.len() == 1 || ranges.len() == field.len.max(1)).then_some(())?;
            field.domains =
                ranges.iter().map(|range| range.domain(field)).collect::<Option<_>>()?;
        }
        let guard = if words.take(" ") { Some(self.only_if(unescaped(words.0)?)?) } else { None };
        let field = self.layout.fields.last_mut()?;
        field.guard = guard;
        Some(field)
    }

    /// Reads the like of `solver is euler or rk`.
    fn only_if(&self, text: String) -> Option<Guard> {
        let mut splits = text.match_indices(" is ").map(|(at, _)| (&text[..at], &text[at + 4..]));
        let (parent, shown) =
            splits.find_map(|(name, shown)| Some((self.indices.get(name)?, shown)))?;
        let parent = Some(&self.layout.fields[*parent]).filter(|parent| parent.len == 1)?;
        let (mut values, mut start) = (Vec::new(), 0);
        for end in shown.match_indices(" or ").map(|(at, _)| at).chain([shown.len()]) {
            if let Some(value) = parent.parse(&shown[start..end]) {
                values.push(parent.domain(0).at(parent.domain(0).index(value)));
                start = end + 4;
            }
        }
        Some(Guard { parent: parent.first, test: Test::Among(values, Some(text)) })
    }

    /// Puts the last field under its tag, if it is a part of a fork. Only the names tell that.
    fn link(&mut self) {
        let Some((field, earlier)) = self.layout.fields.split_last_mut() else { return };
        while let Some(tag) = self.tags.last().map(|&index| &earlier[index]) {
            if let Some(test) = test_of(tag, field).filter(|_| field.spec.conditional) {
                field.guard.get_or_insert(Guard { parent: tag.first, test });
                break;
            }
            self.tags.pop();
        }
        if !field.indexed && field.bundle.is_none() {
            self.tags.push(earlier.len());
        }
        self.indices.insert(field.name.clone(), earlier.len());
    }
}

/// What a field asks of a tag, if its name says that it stands under it.
fn test_of(tag: &Field, field: &Field) -> Option<Test> {
    let inside = |outer: &str| {
        let rest = field.name.strip_prefix(outer);
        rest.filter(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
    };
    let is = |value: usize| Test::Among(vec![Raw(value as u64)], None);
    match tag.class() {
        Class::Len => match inside(tag.name.strip_suffix(".len")?)?.strip_prefix('[') {
            Some(rest) => rest.split_once(']')?.0.parse().ok().map(Test::Element),
            None => Some(Test::Elements),
        },
        Class::Bool => inside(tag.name.strip_suffix(".is_some")?).map(|_| is(1)),
        Class::Cat => {
            let is_inside = |level: &String| {
                inside(&format!("{}.{level}", tag.name)).is_some()
                    || tag.first == 0 && tag.name == "variant" && inside(level).is_some()
            };
            tag.levels.iter().position(is_inside).map(is)
        }
        _ => None,
    }
}

/// Splits `weights[0..8]`.
fn span(name: String) -> (String, Option<usize>) {
    let split = name.strip_suffix(']').and_then(|rest| rest.rsplit_once("[0.."));
    match split.and_then(|(name, len)| Some((name, len.parse().ok()?))) {
        Some((name, len)) => (name.into(), Some(len)),
        None => (name, None),
    }
}

/// Undoes `escape_debug`.
fn unescaped(mut text: &str) -> Option<String> {
    let mut plain = String::new();
    while let Some((before, rest)) = text.split_once('\\') {
        let (escaped, len) = match rest.chars().next()? {
            'n' => ('\n', 1),
            'r' => ('\r', 1),
            't' => ('\t', 1),
            '0' => ('\0', 1),
            'u' => {
                let digits = rest.strip_prefix("u{")?.split_once('}')?.0;
                (char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, digits.len() + 3)
            }
            other => (other, other.len_utf8()),
        };
        plain.push_str(before);
        plain.push(escaped);
        text = &rest[len..];
    }
    Some(plain + text)
}

/// What one component may be.
enum Allowed {
    Levels,
    Listed(Vec<Number>),
    Range(Spec),
}

impl Allowed {
    fn domain(&self, field: &Field) -> Option<Domain> {
        let (scalar, log) = (field.scalar, field.spec.log);
        match *self {
            Self::Levels if scalar == Scalar::Bool => Some(Domain::bool()),
            Self::Levels => (!field.levels.is_empty()).then(|| Domain::cat(field.levels.len())),
            Self::Listed(ref values) => {
                Spec::PLAIN.values_fault(values, scalar).is_none().then(|| listed(values, scalar))
            }
            Self::Range(spec) => {
                let spec = Spec { log, ..spec };
                spec.fault(&Shape::Scalar(scalar)).is_none().then(|| spec.domain(scalar))
            }
        }
    }
}

/// The rest of a line.
struct Words<'a>(&'a str);

impl Words<'_> {
    fn take(&mut self, word: &str) -> bool {
        self.0.strip_prefix(word).map(|rest| self.0 = rest).is_some()
    }

    fn numeral(&mut self) -> &str {
        let end = self.0.find([' ', ',', ']']).unwrap_or(self.0.len());
        let (numeral, rest) = self.0.split_at(self.0[..end].find("..").unwrap_or(end));
        self.0 = rest;
        numeral
    }

    fn count_after(&mut self, word: &str) -> Option<usize> {
        self.take(word).then(|| self.numeral().parse().ok())?
    }

    fn number(&mut self, field: &Field) -> Option<Number> {
        let raw = field.parse(self.numeral())?;
        Some(match field.scalar {
            Scalar::Real { .. } => raw.real().into(),
            scalar => Number { real: scalar.number(raw), int: scalar.decode_int(raw) },
        })
    }

    /// The type of the values, and for a bundle its length.
    fn kind(&mut self) -> Option<(Scalar, Option<(Bundle, usize)>)> {
        if let Some(len) = self.count_after("perm of ") {
            return Some((u64::SCALAR, Some((Bundle::Permutation, len))));
        } else if let Some(least) = self.count_after("set of ") {
            let subset = Bundle::Subset([least, self.count_after("..=")?]);
            return Some((Scalar::Bool, Some((subset, self.count_after(" among ")?))));
        } else if self.take("opaque") {
            let opaque = Bundle::Opaque { has_text: true, has_sample: false };
            return Some((u64::SCALAR, Some((opaque, 1))));
        }
        let scalars = [
            ("f32", f32::SCALAR),
            ("f64", f64::SCALAR),
            ("signed", i64::SCALAR),
            ("unsigned", u64::SCALAR),
            ("bool", Scalar::Bool),
            ("cat", Column::CAT),
        ];
        scalars.into_iter().find(|(word, _)| self.take(word)).map(|(_, scalar)| (scalar, None))
    }

    /// Levels go into the field.
    fn allowed(&mut self, field: &mut Field) -> Option<Allowed> {
        let (mut values, mut spec) = (Vec::new(), Spec::PLAIN);
        if field.scalar == Scalar::Bool {
            return self.take("false or true").then_some(Allowed::Levels);
        } else if field.scalar == Column::CAT {
            field.levels.clear();
            while self.take("[\"") || self.take(", \"") {
                let mut is_escaped = false;
                let (level, rest) = self.0.split_once(|c| {
                    let ends = c == '"' && !is_escaped;
                    is_escaped = c == '\\' && !is_escaped;
                    ends
                })?;
                field.levels.push(unescaped(level)?);
                self.0 = rest;
            }
            return self.take("]").then_some(Allowed::Levels);
        } else if self.take("[") {
            while values.is_empty() || self.take(", ") {
                values.push(self.number(field)?);
            }
            return self.take("]").then_some(Allowed::Listed(values));
        } else if !self.take("any finite number") {
            spec.lower = self.number(field);
            self.take("..").then_some(())?;
            spec.upper = self.take("=").then(|| self.number(field)).flatten();
            spec.step = self.take(" in steps of ").then(|| self.numeral().parse().ok()).flatten();
        }
        Some(Allowed::Range(spec))
    }
}
