//! Looks up operators, children and parameters in the table. What needs types or constants is
//! left to the checker in `mies-core`.

use mies_syntax::{
    CLASSES, OMITTED, OPERATORS,
    schema::{Children, Family, Kind as Type, Operator, Parameter},
};
use proc_macro2::Span;
use syn::{Error, Ident, Result};

use super::{
    arguments,
    ast::{self, Argument, Call, Key, StageKind},
    tree::{Builtin, Given, Kind, Literal, Stage, Value},
    value,
};
use crate::nearest::nearest;

/// Far beyond the limit of the checker, which has the exact count, yet quick to refuse.
const MAX_CHILDREN: usize = 256;

macro_rules! refuse {
    ($span:expr, $($message:tt)+) => {
        return Err(syn::Error::new($span, format!($($message)+)))
    };
}
pub(super) use refuse;

/// `has_genome` says whether the pipeline is declared `for` a type.
pub fn stage(stage: ast::Stage, has_genome: bool) -> Result<Stage> {
    let (kind, children) = match stage.kind {
        StageKind::Builtin(call) => builtin(call, has_genome)?,
        StageKind::Chain(stages) => (Kind::Chain, all(stages, has_genome)?),
        StageKind::User(user) => (Kind::User(user), Vec::new()),
        StageKind::Value { block, ty } => (Kind::Value { block, ty }, Vec::new()),
    };
    if let Some(child) = children.get(MAX_CHILDREN) {
        refuse!(child.span, "the pipeline has more than 128 operators, which is the limit");
    }
    Ok(Stage::new(stage.span, kind, children))
}

fn all(stages: Vec<ast::Stage>, has_genome: bool) -> Result<Vec<Stage>> {
    stages.into_iter().map(|each| stage(each, has_genome)).collect()
}

fn builtin(mut call: Call, has_genome: bool) -> Result<(Kind, Vec<Stage>)> {
    let row = operator(&call)?;
    let mut children = bracketed_children(&mut call, row, has_genome)?;
    let slot_of = |name: &Ident| {
        row.slots().iter().position(|slot| slot.names.iter().any(|known| name == known))
    };
    let hint = match row.parameters.iter().find(|each| each.required).or(row.parameters.first()) {
        Some(first) => {
            format!("parameters go by name, as in `{} = ..`", shown(first))
        }
        None => format!("`{}` has no parameters", row.name),
    };

    let mut slots: Vec<Option<Stage>> = row.slots().iter().map(|_| None).collect();
    let mut written = Vec::new();
    for argument in arguments::parse(call.arguments, |name| slot_of(name).is_some(), &hint)? {
        match argument {
            Argument::Parameter(name, value) => written.push((name, value)),
            Argument::Child(name, child) => {
                if let (None, StageKind::Builtin(Call { name, .. })) = (&name, &child.kind)
                    && row.parameter(&name.to_string()).is_some()
                {
                    refuse!(name.span(), "the parameter `{name}` needs a value: `{name} = ..`");
                }
                let slot =
                    name.as_ref().map_or_else(|| slots.iter().position(Option::is_none), slot_of);
                let Some(slot) = slot else { return Err(surplus_child(row, &child, &hint)) };
                if let (Some(name), Some(_)) = (name, &slots[slot]) {
                    refuse!(name.span(), "the child `{name}` of `{}` is given twice", row.name);
                }
                slots[slot] = Some(stage(child, has_genome)?);
            }
        }
    }
    let span = call.name.span();
    let mut parameters: Vec<Given> = Vec::new();
    for (name, value) in written {
        let (parameter, number) = parameter(row, &name, children.len())?;
        if parameters.iter().any(|earlier| earlier.name == name) {
            refuse!(name.span(), "the parameter `{name}` of `{}` is given twice", row.name);
        }
        parameters.push(value::given(row, parameter, name, number, value, children.len())?);
    }
    for (child, slot) in slots.into_iter().zip(row.slots()) {
        children.push(match (child, slot.default) {
            (Some(child), _) => child,
            (None, Some(name)) => default_child(name, span)?,
            (None, None) => refuse!(
                span,
                "`{0}` needs an operator to run, as in `{0}(swap, p = 0.5)`",
                row.name
            ),
        });
    }
    let builtin = Builtin { row, family: family(row, &children), parameters };
    parameters_of_family(&builtin, span)?;
    closures(&builtin, has_genome)?;
    relations(&builtin)?;
    Ok((Kind::Builtin(builtin), children))
}

fn operator(Call { name, arguments, .. }: &Call) -> Result<&'static Operator> {
    if let Some(row) = OPERATORS.iter().find(|row| name == row.name) {
        return Ok(row);
    }
    let names = OPERATORS.iter().map(|row| row.name);
    let known = match nearest(&name.to_string(), names.clone()) {
        Some(near) => format!("the nearest known one is `{near}`"),
        None => format!("the built-in ones are {}", quoted(names)),
    };
    let variable = if arguments.is_empty() {
        format!(" (a variable that holds an operator goes in braces: `{{ {name} }}`)")
    } else {
        String::new()
    };
    refuse!(name.span(), "unknown operator `{name}`{variable}; {known}")
}

fn default_child(name: &str, span: Span) -> Result<Stage> {
    if name == OMITTED {
        return Ok(Stage::new(span, Kind::Omitted, Vec::new()));
    }
    let call = Call {
        name: Ident::new(name, span),
        list: None,
        arms: None,
        arguments: Default::default(),
    };
    stage(ast::Stage { span, kind: StageKind::Builtin(call) }, false)
}

fn bracketed_children(call: &mut Call, row: &Operator, has_genome: bool) -> Result<Vec<Stage>> {
    let (name, span) = (row.name, call.name.span());
    match (row.children, call.list.take(), call.arms.take()) {
        (Children::Slots(_), None, None) => Ok(Vec::new()),
        (Children::Slots(_), ..) => refuse!(span, "`{name}` takes round brackets: `{name}(..)`"),
        (Children::List, Some(list), _) if !list.is_empty() => all(list, has_genome),
        (Children::List, ..) => {
            refuse!(span, "`{name}` needs one or more children in square brackets: `{name}[a, b]`")
        }
        (Children::Arms, _, Some(arms)) if !arms.is_empty() => {
            arms.into_iter().map(|each| arm(each, has_genome)).collect()
        }
        (Children::Arms, ..) => refuse!(
            span,
            "`{name}` needs one or more arms in curly brackets: `{name} {{ real => a, _ => b }}`"
        ),
    }
}

fn arm(arm: ast::Arm, has_genome: bool) -> Result<Stage> {
    for (key, span) in &arm.keys {
        if let Key::Class(name) = key
            && !CLASSES.iter().any(|class| name == class)
        {
            refuse!(
                *span,
                "unknown class `{name}`; the classes are {}, and a field is written `.{name}`",
                quoted(CLASSES)
            );
        }
    }
    Ok(stage(arm.stage, has_genome)?.arm(arm.keys))
}

fn surplus_child(row: &Operator, child: &ast::Stage, hint: &str) -> Error {
    let room = match (row.children, row.slots().len()) {
        (Children::List, _) => "its children in the square brackets",
        (Children::Arms, _) => "its children in the curly brackets",
        (_, 0) => "no children",
        (_, 1) => "one child",
        _ => "two children",
    };
    Error::new(child.span, format!("`{}` takes {room}; {hint}", row.name))
}

fn shown(parameter: &Parameter) -> String {
    let suffix = if matches!(parameter.kind, Type::Numbered(_)) { "_1" } else { "" };
    format!("{}{suffix}", parameter.name)
}

pub fn quoted(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    names.into_iter().map(|name| format!("`{}`", name.as_ref())).collect::<Vec<_>>().join(", ")
}

fn parameter(
    row: &'static Operator,
    name: &Ident,
    n_children: usize,
) -> Result<(&'static Parameter, Option<usize>)> {
    let text = name.to_string();
    let numbered = text.rsplit_once('_').and_then(|(stem, digits)| {
        let number = digits.parse::<usize>().ok().filter(|number| number.to_string() == digits)?;
        Some((stem, number))
    });
    for parameter in row.parameters {
        match (parameter.kind, numbered) {
            (Type::Numbered(_), Some((stem, number))) if stem == parameter.name => {
                if !(1..=n_children).contains(&number) {
                    refuse!(
                        name.span(),
                        "`{}` has {n_children} children, so it has `{stem}_1` to `{stem}_{n_children}` but no `{name}`",
                        row.name
                    );
                }
                return Ok((parameter, Some(number)));
            }
            (Type::Numbered(_), _) => {}
            _ if text == parameter.name => return Ok((parameter, None)),
            _ => {}
        }
    }
    Err(Error::new(name.span(), unknown_parameter(row, &text)))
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
fn family(row: &Operator, children: &[Stage]) -> Option<Family> {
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
fn parameters_of_family(builtin: &Builtin, span: Span) -> Result<()> {
    let row = builtin.row;
    let mut families = builtin.family.map_or_else(|| row.families.to_vec(), |family| vec![family]);
    for given in &builtin.parameters {
        let family = families[0];
        families.retain(|&family| given.row.is_for(family));
        if families.is_empty() {
            let own = row.parameters.iter().filter(|each| each.is_for(family)).map(shown);
            refuse!(
                given.name.span(),
                "`{}` has the parameter `{}` only for {}; for {family} it has {}",
                row.name,
                given.name,
                given.row.families[0],
                quoted(own)
            );
        }
    }
    let is_missing = |each: &&Parameter| {
        each.required && each.is_for(families[0]) && builtin.given(each.name).is_none()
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

fn closures(builtin: &Builtin, has_genome: bool) -> Result<()> {
    for given in &builtin.parameters {
        let (name, operator) = (&given.name, builtin.row.name);
        if !matches!(given.value, Value::Closure(_))
            || matches!(given.row.kind, Type::Value(_) | Type::Function { .. })
        {
            continue;
        }
        let is_numeric = matches!(given.row.kind, Type::Real(_));
        if given.row.is_constant()
            || !builtin.row.generics().any(|generic| name == generic)
            || (is_numeric && builtin.family.is_some_and(|family| family != Family::Variation))
        {
            refuse!(
                given.span,
                "`{name}` of `{operator}` cannot be a closure; it takes {}",
                value::allowed(given.row.kind)
            );
        }
        if !has_genome {
            refuse!(
                given.span,
                "a closure for `{name}` needs the type of the individual: declare the pipeline `for` it, as in `pipeline!(for Point: ..)`"
            );
        }
    }
    Ok(())
}

/// What one parameter allows of another.
fn relations(builtin: &Builtin) -> Result<()> {
    let number = |name| match builtin.given(name)?.literal()? {
        Literal::Number(number) => Some((*number, builtin.given(name)?.span)),
        _ => None,
    };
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
    if let Some(Given { value: Value::Literal(_, Literal::Choice(choice)), span, .. }) =
        builtin.given("tiebreak")
        && choice == "hvcontrib"
        && builtin.given("nadir").is_none()
    {
        refuse!(*span, "`tiebreak = \"hvcontrib\"` needs the parameter `nadir`");
    }
    if let (Some(_), Some(weight)) = (builtin.given("weights"), builtin.given("weight")) {
        refuse!(weight.name.span(), "`{}` is given twice: `weights` sets it too", weight.name);
    }
    Ok(())
}
