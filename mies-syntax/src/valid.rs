//! Looks up operators, children and parameters in the table.

use alloc::{
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};

use crate::schema::{Children, Family, Kind as Type, Operator, Parameter};
use crate::source::Result;
use crate::tree::{Builtin, Given, Kind, Stage};
use crate::{Expression, Form, Host, Mistake, OMITTED, OPERATORS, nearest, value};

/// `is_bare` says that no arguments follow the name, and `own` holds the other names that are known.
pub fn operator<H: Host>(
    name: &str,
    span: H::Span,
    is_bare: bool,
    own: &[&'static str],
) -> Result<&'static Operator, H> {
    if let Some(row) = OPERATORS.iter().find(|row| name == row.name) {
        return Ok(row);
    }
    let names = OPERATORS.iter().map(|row| row.name);
    let known = match nearest(name, names.clone().chain(own.iter().copied())) {
        Some(near) => format!("the nearest known one is `{near}`"),
        None if own.is_empty() => format!("the built-in ones are {}", quoted(names)),
        None => format!("the dictionary has {}", quoted(own.iter().copied().chain(names))),
    };
    let variable = if is_bare && H::IS_RUST {
        format!(" (a variable that holds an operator goes in braces: `{{ {name} }}`)")
    } else {
        String::new()
    };
    refuse!(span, "unknown operator `{name}`{variable}; {known}")
}

/// How to write a parameter.
pub fn hint(row: &Operator) -> String {
    match row.parameters.iter().find(|each| each.required).or(row.parameters.first()) {
        Some(first) => format!("parameters go by name, as in `{} = ..`", shown(first)),
        None => format!("`{}` has no parameters", row.name),
    }
}

/// What an operator has been given so far.
pub struct Arguments<H: Host> {
    row: &'static Operator,
    /// The children in square or curly brackets, and those in round ones.
    listed: Vec<Stage<H>>,
    slots: Vec<Option<Stage<H>>>,
    parameters: Vec<Given<H>>,
}

/// In text, where no value can hold an operator, this parameter is written as a child.
const OPERATION: &str = "operation";

impl<H: Host> Arguments<H> {
    pub fn new(row: &'static Operator, listed: Vec<Stage<H>>) -> Self {
        let n_slots =
            row.slots().len() + usize::from(!H::IS_RUST && row.parameter(OPERATION).is_some());
        Self { row, listed, slots: (0..n_slots).map(|_| None).collect(), parameters: Vec::new() }
    }

    /// The place of the child with this name.
    pub fn slot(&self, name: &str) -> Option<usize> {
        let slots = self.row.slots();
        let operation =
            (name == OPERATION && self.slots.len() > slots.len()).then_some(slots.len());
        slots.iter().position(|slot| slot.names.contains(&name)).or(operation)
    }

    pub fn add_child(&mut self, name: Option<(&str, H::Span)>, child: Stage<H>) -> Result<(), H> {
        let free = self.slots[..self.row.slots().len()].iter().position(Option::is_none);
        let Some(slot) = name.map_or(free, |(name, _)| self.slot(name)) else {
            let room = match (self.row.children, self.row.slots().len()) {
                (Children::List, _) => "its children in the square brackets",
                (Children::Arms, _) => "its children in the curly brackets",
                (_, 0) => "no children",
                (_, 1) => "one child",
                _ => "two children",
            };
            refuse!(child.span, "`{}` takes {room}; {}", self.row.name, hint(self.row));
        };
        if let (Some((name, span)), Some(_)) = (name, self.slots[slot].replace(child)) {
            refuse!(span, "the child `{name}` of `{}` is given twice", self.row.name);
        }
        Ok(())
    }

    pub fn add_parameter(
        &mut self,
        name: String,
        name_span: H::Span,
        value: Expression<H>,
    ) -> Result<(), H> {
        let (operator, n_children) = (self.row, self.listed.len());
        let (row, number) =
            parameter(operator, &name, n_children).map_err(|why| Mistake::at(name_span, why))?;
        if self.parameters.iter().any(|earlier| earlier.name == name) {
            refuse!(name_span, "the parameter `{name}` of `{}` is given twice", operator.name);
        }
        let lists =
            value::check(format!("`{name}` of `{}`", operator.name), row.kind, &value, n_children)?;
        self.parameters.push(Given { row, name, name_span, number, value, lists });
        Ok(())
    }

    /// Fills in the default children, and refuses what is missing or does not go together.
    pub fn finish(self, span: H::Span) -> Result<Stage<H>, H> {
        let Self { row, listed: mut children, slots, parameters } = self;
        for (index, child) in slots.into_iter().enumerate() {
            children.push(match (child, row.slots().get(index).map(|slot| slot.default)) {
                (Some(child), _) => child,
                (None, Some(Some(OMITTED))) => Stage::new(span, Kind::Omitted, Vec::new()),
                (None, Some(Some(name))) => {
                    Self::new(operator(name, span, true, &[])?, Vec::new()).finish(span)?
                }
                (None, Some(None)) => refuse!(
                    span,
                    "`{0}` needs an operator to run, as in `{0}(swap, p = 0.5)`",
                    row.name
                ),
                (None, None) => {
                    refuse!(span, "`{}` needs the parameter `{OPERATION}`: an operator", row.name)
                }
            });
        }
        let builtin = Builtin { row, family: family(row, &children), parameters };
        parameters_of_family(&builtin, span)?;
        closures(&builtin)?;
        relations(&builtin)?;
        Ok(Stage::new(span, Kind::Builtin(builtin), children))
    }
}

fn shown(parameter: &Parameter) -> String {
    let suffix = if matches!(parameter.kind, Type::Numbered(_)) { "_1" } else { "" };
    format!("{}{suffix}", parameter.name)
}

/// The names in backticks, with commas between them.
pub fn quoted(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    names.into_iter().map(|name| format!("`{}`", name.as_ref())).collect::<Vec<_>>().join(", ")
}

fn parameter(
    row: &'static Operator,
    name: &str,
    n_children: usize,
) -> core::result::Result<(&'static Parameter, Option<usize>), String> {
    let numbered = name.rsplit_once('_').and_then(|(stem, digits)| {
        let number = digits.parse::<usize>().ok().filter(|number| number.to_string() == digits)?;
        Some((stem, number))
    });
    for parameter in row.parameters {
        match (parameter.kind, numbered) {
            (Type::Numbered(_), Some((stem, number))) if stem == parameter.name => {
                if !(1..=n_children).contains(&number) {
                    return Err(format!(
                        "`{}` has {n_children} children, so it has `{stem}_1` to `{stem}_{n_children}` but no `{name}`",
                        row.name
                    ));
                }
                return Ok((parameter, Some(number)));
            }
            (Type::Numbered(_), _) => {}
            _ if name == parameter.name => return Ok((parameter, None)),
            _ => {}
        }
    }
    Err(unknown_parameter(row, name))
}

fn unknown_parameter(row: &Operator, name: &str) -> String {
    let (operator, own) = (row.name, row.parameters.iter().map(shown).collect::<Vec<_>>());
    let children =
        row.slots().iter().flat_map(|slot| slot.names).copied().filter(|name| name.len() > 3);
    let advice = match nearest(name, own.iter().map(String::as_str).chain(children)) {
        _ if name == "p" && row.families == [Family::Variation] => {
            format!("to run it with a probability, write `maybe({operator}(..), p = ..)`")
        }
        Some(near) => format!("the nearest is `{near}`"),
        None if own.is_empty() => return format!("`{operator}` has no parameters, so no `{name}`"),
        None => format!("it has {}", quoted(&own)),
    };
    format!("`{operator}` has no parameter `{name}`; {advice}")
}

/// Children that disagree give no family, and the checker then says so.
fn family<H: Host>(row: &Operator, children: &[Stage<H>]) -> Option<Family> {
    if let [only] = row.families {
        return Some(*only);
    }
    let mut known = children.iter().filter_map(|child| match &child.kind {
        Kind::Builtin(builtin) => builtin.family,
        Kind::Chain => Some(Family::Variation),
        _ => None,
    });
    let first = known.next().filter(|first| row.families.contains(first))?;
    known.all(|other| other == first).then_some(first)
}

/// The parameters belong to one family, the children's if that is known, and none is missing.
fn parameters_of_family<H: Host>(builtin: &Builtin<H>, span: H::Span) -> Result<(), H> {
    let row = builtin.row;
    let mut families = builtin.family.map_or_else(|| row.families.to_vec(), |family| vec![family]);
    for given in &builtin.parameters {
        let family = families[0];
        families.retain(|&family| given.row.is_for(family));
        if families.is_empty() {
            let own = row.parameters.iter().filter(|each| each.is_for(family)).map(shown);
            refuse!(
                given.name_span,
                "`{}` has the parameter `{}` only for {}; for {family} it has {}",
                row.name,
                given.name,
                given.row.families[0],
                quoted(own)
            );
        }
    }
    let is_missing = |each: &&Parameter| {
        each.required
            && each.is_for(families[0])
            && builtin.given(each.name).is_none()
            && (H::IS_RUST || each.name != OPERATION)
    };
    match row.parameters.iter().find(is_missing) {
        Some(missing) => refuse!(
            span,
            "`{}` needs the parameter `{}`: {}",
            row.name,
            missing.name,
            value::allowed(missing.kind)
        ),
        None => Ok(()),
    }
}

fn closures<H: Host>(builtin: &Builtin<H>) -> Result<(), H> {
    for given in builtin.parameters.iter().filter(|given| matches!(given.value.form, Form::Closure))
    {
        let (name, operator, kind) = (&given.name, builtin.row.name, given.row.kind);
        let is_of_variation = builtin.family.is_none_or(|family| family == Family::Variation);
        let takes_one = matches!(kind, Type::Value(_) | Type::Function { .. })
            || !given.row.is_constant()
                && builtin.row.generics.contains(&&**name)
                && (is_of_variation || !matches!(kind, Type::Real(_)));
        if !takes_one {
            let allowed = value::allowed(kind);
            refuse!(
                given.value.span(),
                "`{name}` of `{operator}` cannot be a closure; it takes {allowed}"
            );
        } else if !H::IS_RUST {
            return Err(value::not_in_text(&format!("`{name}` of `{operator}`"), &given.value));
        }
    }
    Ok(())
}

/// What one parameter allows of another.
fn relations<H: Host>(builtin: &Builtin<H>) -> Result<(), H> {
    let value = |name| builtin.given(name).map(|given| &given.value);
    let number = |name| value(name).and_then(|value| Some((value.number()?, value.span())));
    if let (Some((k, _)), Some((chosen, span))) = (number("k"), number("choose_per_tournament"))
        && chosen > k
    {
        refuse!(span, "`choose_per_tournament` is {chosen}, but can be at most `k`, which is {k}");
    }
    if let (Some((p_in, _)), Some((p_out, span))) = (number("p_in"), number("p_out"))
        && (p_in == 0.0 || p_in == 1.0)
        && p_out != p_in
    {
        refuse!(
            span,
            "`p_out` is {p_out}, but must be {p_in} where `p_in` is {p_in}: one branch sees nobody"
        );
    }
    if let Some(Expression { form: Form::Text(choice), spans: [span, _], .. }) = value("tiebreak")
        && choice == "hvcontrib"
        && builtin.given("nadir").is_none()
    {
        refuse!(*span, "`tiebreak = \"hvcontrib\"` needs the parameter `nadir`");
    }
    if let (Some(_), Some(weight)) = (builtin.given("weights"), builtin.given("weight")) {
        refuse!(weight.name_span, "`{}` is given twice: `weights` sets it too", weight.name);
    }
    Ok(())
}
