//! What tells one run from another.

use mies_core::{Result, bail};

use crate::codec::{Reader, Writer};

/// A strategy's words are the same in all patch releases of this.
const RELEASE: &str =
    concat!(env!("CARGO_PKG_VERSION_MAJOR"), ".", env!("CARGO_PKG_VERSION_MINOR"));

/// How a refusal ends if a new run can take over the results.
pub const REMEDY: &str = "; to take over its results in a new run, give it to `continue_from`";

/// A run's space and settings, as text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Setup {
    release: String,
    /// The strategy's own words, which may change from release to release.
    strategy: String,
    /// One line per field, which starts with its name.
    fields: Vec<String>,
    /// Names and values. A setting that is left at its default is left out, so that more can come.
    settings: Vec<(String, String)>,
}

impl Setup {
    pub fn new(fingerprint: &str, strategy: String, settings: Vec<(String, String)>) -> Self {
        let fields = fingerprint.lines().map(String::from).collect();
        Self { release: RELEASE.into(), strategy, fields, settings }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut out = Writer(&mut bytes);
        out.str(&self.release);
        out.str(&self.strategy);
        out.strs(&self.fields);
        out.usize(self.settings.len());
        for (name, value) in &self.settings {
            out.str(name);
            out.str(value);
        }
        bytes
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let text = |input: &mut Reader| input.str().map(String::from);
        let input = &mut Reader(bytes);
        Ok(Self {
            release: text(input)?,
            strategy: text(input)?,
            fields: input.strs()?,
            settings: (0..input.count()?)
                .map(|_| Ok((text(input)?, text(input)?)))
                .collect::<Result<_>>()?,
        })
    }

    pub fn fingerprint(&self) -> String {
        self.fields.join("\n")
    }

    /// Whether the same fields are also in the same order.
    pub fn has_order_of(&self, other: &Self) -> bool {
        self.fields == other.fields
    }

    pub fn setting(&self, name: &str) -> Option<&str> {
        self.settings.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    /// For each saved field, its index among those of a space's fingerprint.
    pub fn field_order(&self, fingerprint: &str) -> Result<Vec<usize>> {
        let name = |line: &str| line.split_once(": ").map(|(name, _)| name.to_owned());
        let mut unmatched: Vec<_> = fingerprint.lines().enumerate().collect();
        // Matches are then at the end, where they are cheap to remove.
        unmatched.reverse();
        let mut order = Vec::new();
        for saved in &self.fields {
            if let Some(at) = unmatched.iter().rposition(|(_, line)| line == saved) {
                order.push(unmatched.remove(at).0);
            } else if let Some((_, line)) = unmatched.iter().find(|(_, l)| name(l) == name(saved)) {
                bail!(
                    Checkpoint,
                    "it is from another space: it has `{saved}`, not `{line}`{REMEDY}"
                );
            } else {
                bail!(
                    Checkpoint,
                    "it is from another space: it has `{saved}`, which this lacks{REMEDY}"
                );
            }
        }
        if let Some((_, line)) = unmatched.last() {
            bail!(Checkpoint, "it is from another space: it lacks `{line}`{REMEDY}");
        }
        Ok(order)
    }

    /// Refuses to let a run with the set-up `ours` go on from this saved one.
    pub fn check(&self, ours: &Self) -> Result<()> {
        self.field_order(&ours.fingerprint())?;
        for (name, _) in self.settings.iter().chain(&ours.settings) {
            let [saved, wanted] = [self, ours].map(|setup| setup.setting(name));
            if saved != wanted {
                let [saved, wanted] = [saved, wanted].map(|value| value.unwrap_or("not set"));
                let remedy = if name == "directions" { "" } else { REMEDY };
                bail!(
                    Checkpoint,
                    "it is from another set-up: `{name}` was {saved}, and is {wanted} in this run{remedy}"
                );
            }
        }
        if self.release == ours.release && self.strategy != ours.strategy {
            let [saved, wanted] = [self, ours].map(|setup| match &*setup.strategy {
                "" => "a built-in one".into(),
                words => format!("`{words}`"),
            });
            bail!(
                Checkpoint,
                "it is from another set-up: the strategy was\n  {saved}, and is\n  {wanted} in this run{REMEDY}"
            );
        }
        Ok(())
    }
}
