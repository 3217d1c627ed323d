//! What a dictionary says of its operators.

use alloc::{format, string::String, vec, vec::Vec};
use core::fmt;

use mies_syntax::{
    OPERATORS,
    schema::{self, Children, Kind},
};

use super::{Words, build::family};
use crate::{
    Allowed, Classes, Family, Genome, ParamValue, Parameter, Prediction, Result, Space, Stage,
    Surrogate, space::CLASSES, stage::Binder,
};

/// One operator of a dictionary. `Display` prints it as a line, such as
/// `geometric(mean = 1): mutator; int, len`, with the classes unless it takes all.
#[derive(Clone, Debug)]
pub struct Entry {
    name: &'static str,
    families: Vec<Family>,
    classes: Classes,
    parameters: Vec<Parameter>,
    required: Vec<&'static str>,
}

impl Entry {
    /// Its name in a text.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its family, or all that it can be of.
    pub fn families(&self) -> &[Family] {
        &self.families
    }

    /// The classes that it supports, where its children do.
    pub fn classes(&self) -> Classes {
        self.classes
    }

    /// Its parameters with their defaults. One that has none is [`Unset`](ParamValue::Unset).
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The parameters that a text must give, in the families that have them.
    #[doc(hidden)]
    pub fn required(&self) -> &[&'static str] {
        &self.required
    }
}

impl fmt::Display for Entry {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |Parameter { name, value, .. }: &Parameter| match value {
            ParamValue::Unset if self.required.contains(&&name[..]) => name.clone(),
            _ => format!("{name} = {value}"),
        };
        let parameters = self.parameters.iter().map(shown).collect::<Vec<_>>().join(", ");
        let families =
            self.families.iter().map(|family| family.name()).collect::<Vec<_>>().join(", ");
        let brackets = if parameters.is_empty() { parameters } else { format!("({parameters})") };
        write!(f, "{}{brackets}: {families}", self.name)?;
        if self.classes == Classes::ALL {
            return Ok(());
        }
        let classes =
            CLASSES.iter().filter(|&&class| self.classes.contains(class)).map(|class| class.name());
        write!(f, "; {}", classes.collect::<Vec<_>>().join(", "))
    }
}

impl<G: Genome + 'static> Words<G> {
    /// The built-in operators, then the others. The defaults are what each shows a binder.
    pub fn entries(&self) -> Result<Vec<Entry>> {
        let mut words = self.clone();
        words.add_model("any", Unasked)?;
        let built_in = OPERATORS.iter().map(|row| Ok(words.built_in(row)));
        built_in.chain(self.operators.iter().map(|(name, _)| self.example(name, name))).collect()
    }

    /// What the operator at the start of a text shows of itself.
    fn example(&self, name: &'static str, text: &str) -> Result<Entry> {
        let (mut stage, space) = (self.parse(text)?, Space::reals(&[0.0], &[1.0])?);
        let (node, layout) = (stage.source.outline.base, space.layout());
        let source = stage.source.clone();
        let (shown, _) = Binder::run(
            source.outline.node(),
            &mut |binder| stage.root.bind(binder),
            [layout; 2],
            1,
            &mut [],
        )?;
        let by_alias = |it: &Parameter| Parameter {
            name: it.aliases.first().unwrap_or(&it.name).clone(),
            ..it.clone()
        };
        let mut parameters: Vec<_> =
            shown.iter().map(by_alias).filter(|it| !it.name.contains('.')).collect();
        parameters.dedup_by(|a, b| a.name == b.name);
        Ok(Entry {
            name,
            families: vec![node.family()],
            classes: node.classes(),
            parameters,
            required: Vec::new(),
        })
    }

    fn built_in(&self, row: &'static schema::Operator) -> Entry {
        // Text cannot write a closure, nor `self_adaptive` for a genome without step sizes.
        let examples = row
            .families
            .iter()
            .filter_map(|&family| self.example(row.name, &example(row, family)).ok());
        let examples: Vec<_> = examples.collect();
        let parameter = |of_row: &schema::Parameter| {
            let name = format!(
                "{}{}",
                of_row.name,
                if matches!(of_row.kind, Kind::Numbered(_)) { "_1" } else { "" }
            );
            let shown = examples.iter().flat_map(|it| &it.parameters).find(|it| it.name == name);
            let value = match (shown, of_row.kind) {
                (Some(shown), _) if !of_row.required => shown.value.clone(),
                (None, Kind::Size(default)) => {
                    default.parse::<usize>().map_or(ParamValue::Unset, Into::into)
                }
                _ => ParamValue::Unset,
            };
            let allowed = shown.map_or(Allowed::Constant, |shown| shown.allowed.clone());
            Parameter { name, value, allowed, aliases: Vec::new() }
        };
        let varies = row.families.contains(&schema::Family::Variation);
        let families = match &examples[..] {
            [only] if row.families.len() == 1 && matches!(row.children, Children::Slots([])) => {
                only.families.clone()
            }
            _ => {
                let mut all: Vec<_> = row.families.iter().map(|&it| family(it)).collect();
                all.splice(1..1, (varies && !examples.is_empty()).then_some(Family::Recombinator));
                all
            }
        };
        let fallback = if varies { crate::ops::SelfAdaptive::NODE.classes() } else { Classes::ALL };
        Entry {
            name: row.name,
            families,
            classes: examples.first().map_or(fallback, |first| first.classes),
            parameters: row.parameters.iter().map(parameter).collect(),
            required: row.parameters.iter().filter(|it| it.required).map(|it| it.name).collect(),
        }
    }
}

/// The shortest text of an operator in a family.
#[inline]
fn example(row: &schema::Operator, family: schema::Family) -> String {
    let child = match family {
        schema::Family::Variation => "swap",
        schema::Family::Scalor => "single",
        schema::Family::Selector => "random",
        schema::Family::Filtor => "surprog(surrogate = any)",
    };
    let (listed, mut arguments) = match row.children {
        Children::Slots([first, ..]) if first.default.is_none() => {
            (String::new(), vec![child.into()])
        }
        Children::Slots(_) => (String::new(), Vec::new()),
        Children::List => (format!("[{child}]"), Vec::new()),
        Children::Arms => return format!("{} {{ _ => {child} }}", row.name),
    };
    arguments.extend(row.parameters.iter().filter(|it| it.required && it.is_for(family)).map(
        |it| {
            let value = match (it.name, it.kind) {
                ("operation", _) => "null",
                (_, Kind::Value(_)) => "any",
                (_, Kind::Rows(_)) => "[[1]]",
                _ => "1",
            };
            format!("{} = {value}", it.name)
        },
    ));
    format!("{}{listed}({})", row.name, arguments.join(", "))
}

/// The model of a filtor that is only bound.
#[derive(Clone)]
struct Unasked;

impl<G> Surrogate<G> for Unasked {
    fn fit(&mut self, _: &Space<G>, _: &[G], _: &[f64]) -> Result<()> {
        Ok(())
    }

    fn predict(&self, _: &Space<G>, _: &G) -> Prediction {
        Prediction::new(0.0, 0.0)
    }
}
