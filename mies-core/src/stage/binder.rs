//! One pass over a pipeline that describes it, sets a parameter and checks the rest.

use alloc::{format, string::String, vec::Vec};
use core::{any::Any, fmt::Display, mem};

use super::{
    Alias, Given, Stage,
    alias::Aliases,
    given::Offers,
    text::{Printed, written},
};
use crate::{
    Allowed, Error, ErrorKind, Family, ParamValue, Parameter, Result, bail,
    check::{Node, check_with_spot},
    param::{Choice, Options, Setting, Slot},
    space::{Domain, Field, Layout, Role},
};

/// What a [`Stage`] is bound to.
pub struct Binder<'a> {
    /// The space's layout, which names the components, and its flattened form, which stages walk.
    declared: &'a Layout,
    layout: &'a Layout,
    n_rows: usize,
    /// The parameters to set. Each gets the value that it replaced, so a second pass undoes the first.
    pending: &'a mut [(String, Setting)],
    pub(crate) scope: Scope,
    /// The operator being bound.
    node: Node<'a>,
    text: Printed,
    n_children: usize,
    prefix: String,
    path: Vec<usize>,
    aliases: Aliases,
    params: Vec<Parameter>,
    offers: Offers,
    /// The spot in a parsed pipeline that an error is about.
    blamed: Option<usize>,
    /// The first operator that works on components.
    walker: Option<&'static str>,
}

/// What the surrounding wrappers ask of a mutator or recombinator.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    /// Whether it sees each field.
    pub sees: Vec<bool>,
    /// The probability of touching each field's components: one for all or one each. Empty
    /// unless it is thinned.
    pub shares: Vec<Vec<f64>>,
    /// Whether closures see the individual as it entered a surrounding `combine`.
    pub frozen: bool,
    /// The wrapper that gives it only some components.
    pub partial: Option<&'static str>,
    /// Whether the sequence that lists it shuffles between its stages.
    pub shuffles: bool,
}

impl<'a> Binder<'a> {
    /// Binds a whole pipeline, and gives its parameters and its text.
    pub(crate) fn run(
        node: Node<'a>,
        bind: Bind,
        [declared, layout]: [&'a Layout; 2],
        n_rows: usize,
        pending: &'a mut [(String, Setting)],
    ) -> Result<(Vec<Parameter>, String)> {
        let sees = layout.fields.iter().map(|field| field.role != Role::Budget).collect();
        let mut binder = Self {
            declared,
            layout,
            n_rows,
            pending,
            scope: Scope { sees, ..Scope::default() },
            node,
            text: Printed::default(),
            n_children: 0,
            prefix: String::new(),
            path: Vec::new(),
            aliases: Aliases::default(),
            params: Vec::new(),
            offers: Offers::default(),
            blamed: None,
            walker: None,
        };
        require_operator(&node)?;
        bind(&mut binder)?;
        if let Some(name) = binder.walker.filter(|_| layout.is_opaque) {
            bail!(
                Space,
                "`{name}` works on components, but an opaque space has none; use the genome's `space()`"
            );
        }
        Ok((binder.params, binder.text.finish(&node)))
    }

    /// Binds a parsed pipeline, whose node lives no longer than this call. An error comes with its spot.
    #[inline]
    pub(crate) fn parsed(&mut self, node: Node, bind: Bind) -> Result<(), (usize, Error)> {
        // A `proxy` has only the flattened layout's names, too.
        check_with_spot(
            node,
            Some(if self.path.is_empty() { self.declared } else { self.layout }),
        )?;
        let mut inner = Binder {
            pending: self.pending,
            scope: self.scope.clone(),
            node,
            text: Printed::default(),
            prefix: self.prefix.clone(),
            path: self.path.clone(),
            aliases: Aliases::default(),
            params: Vec::new(),
            offers: Offers::default(),
            ..*self
        };
        bind(&mut inner).map_err(|error| (inner.blamed.unwrap_or(0), error))?;
        self.params.append(&mut inner.params);
        (self.text.whole, self.walker) = (Some(inner.text.finish(&node)), inner.walker);
        Ok(())
    }

    /// Binds a parsed operator with the parameters of its text. Gives the first that it did not take,
    /// with the names of those that it has.
    #[inline]
    pub(crate) fn offering(
        &mut self,
        (given, spot): (Vec<Given>, usize),
        bind: Bind,
    ) -> Result<Option<(Given, Vec<String>)>> {
        let (mark, n_params) = (self.offers.add(&self.prefix, given), self.params.len());
        bind(self).inspect_err(|_| _ = self.blamed.get_or_insert(spot))?;
        let Some(left) = self.offers.withdraw(mark) else { return Ok(None) };
        let own = |name: &String| name.strip_prefix(&self.prefix).unwrap_or(name).into();
        let names =
            self.params[n_params..].iter().flat_map(|it| it.aliases.iter().chain([&it.name]));
        let names = names.map(own).filter(|name: &String| !name.contains('.')).collect();
        Ok(Some((Given { name: own(&left.name), ..left }, names)))
    }

    /// Says which spot the error on its way is about.
    pub(crate) fn blame(&mut self, spot: usize) {
        self.blamed = Some(spot);
    }

    /// Says that the operator will walk the individuals' fields.
    pub(crate) fn will_walk(&mut self) {
        self.walker.get_or_insert(self.node.name());
    }

    /// Refuses a space in which the operator could measure no distance.
    pub(crate) fn will_measure(&self) -> Result<()> {
        let name = self.node.name();
        if self.layout.is_opaque {
            bail!(
                Space,
                "`{name}` measures distances between components, but an opaque space has none; use the genome's `space()`"
            );
        } else if self.layout.inputs().all(|field| field.len == 0) {
            bail!(
                Space,
                "`{name}` measures distances, but the space has no component that counts for them; `skip`, `strategy` and `budget` fields do not"
            );
        }
        Ok(())
    }

    /// The space's fields, flattened.
    pub(crate) fn layout(&self) -> &'a Layout {
        self.layout
    }

    /// The fields that the operator sees, with their indices.
    pub(crate) fn fields(&self) -> impl Iterator<Item = (usize, &'a Field)> {
        self.layout.fields.iter().enumerate().filter(|&(index, _)| self.scope.sees[index])
    }

    /// The number of components that the operator sees.
    pub(crate) fn n_components(&self) -> usize {
        self.fields().map(|(_, field)| field.n_components()).sum()
    }

    /// The most individuals in a chunk.
    pub(crate) fn n_rows(&self) -> usize {
        self.n_rows
    }

    /// The operator being bound.
    pub(crate) fn node(&self) -> Node<'a> {
        self.node
    }

    /// The same, and the index of its next child.
    pub(crate) fn place(&self) -> (Node<'a>, usize) {
        (self.node, self.n_children)
    }

    /// Binds a child that is written in parentheses, with a prefix such as `maybe.`.
    pub(crate) fn child<S: Stage>(&mut self, prefix: &str, child: &mut S) -> Result<()> {
        self.any_child(prefix, &S::NODE, &mut |binder| child.bind(binder))
    }

    fn any_child(&mut self, prefix: &str, node: &Node<'static>, bind: Bind) -> Result<()> {
        let node = self.next_child(node)?;
        let text = self.descend(prefix, node, bind)?;
        if !node.is_default() {
            self.text.children.push(text);
        }
        Ok(())
    }

    /// Binds the next child of a list. Its prefix follows from its place.
    pub(crate) fn listed<S: Stage>(&mut self, child: &mut S) -> Result<()> {
        self.any_listed(&S::NODE, &mut |binder| child.bind(binder))
    }

    fn any_listed(&mut self, node: &Node<'static>, bind: Bind) -> Result<()> {
        let node = self.next_child(node)?;
        let text = self.descend(&self.list_prefix(), node, bind)?;
        self.text.push_listed(&self.node, &node, text);
        Ok(())
    }

    /// The node of the next child, whose type has this one.
    fn next_child(&self, of_type: &Node<'static>) -> Result<Node<'a>> {
        if self.node.has_parsed_children() {
            return Ok(self.node.child(self.n_children));
        } else if of_type.is_open() {
            bail!(
                Pipeline,
                "the compiler cannot know a parsed pipeline's family and arity; as a stage it goes \
                 in a `proxy`, as in `proxy(operation = Boxed::recombinator(parsed), n_indivs_in = 2)`"
            );
        }
        Ok(*of_type)
    }

    fn list_prefix(&self) -> String {
        let number = self.n_children + 1;
        let child = self.node.child(self.n_children);
        match (child.n_keys() > 0).then(|| child.key(0)) {
            Some(key) => format!("{}.", written(key).trim_start_matches('.')),
            None if self.node.is_chain() => format!("stage_{number}."),
            None => format!("{}_{number}.", self.node.family()),
        }
    }

    /// Binds the operation of a `proxy`.
    pub(crate) fn operation(&mut self, node: Node<'static>, bind: Bind) -> Result<()> {
        let text = self.descend("operation.", node, bind)?;
        self.text.params.push(format!("operation = {text}"));
        Ok(())
    }

    fn descend(&mut self, prefix: &str, node: Node<'a>, bind: Bind) -> Result<String> {
        require_operator(&node)?;
        let prefix_len = self.prefix.len();
        self.prefix.push_str(prefix);
        self.path.push(mem::take(&mut self.n_children));
        let (parent, outer_text) = (mem::replace(&mut self.node, node), mem::take(&mut self.text));
        bind(self)?;
        self.node = parent;
        self.n_children = self.path.pop().map_or(0, |index| index + 1);
        self.prefix.truncate(prefix_len);
        Ok(mem::replace(&mut self.text, outer_text).finish(&node))
    }

    /// Runs `bind` in a changed scope.
    pub(crate) fn within(&mut self, change: impl FnOnce(&mut Scope), bind: Bind) -> Result<()> {
        let outer = self.copy_scope();
        change(&mut self.scope);
        self.bind_and_restore(bind, outer)
    }

    fn copy_scope(&self) -> Scope {
        self.scope.clone()
    }

    fn bind_and_restore(&mut self, bind: Bind, outer: Scope) -> Result<()> {
        bind(self)?;
        self.scope = outer;
        Ok(())
    }

    /// Says where the arguments of the named pipeline that is bound next are passed.
    pub fn aliases(&mut self, aliases: &[Alias]) {
        self.aliases.enter(&self.prefix, &self.path, aliases);
    }

    /// Binds a parameter: sets it if asked to, checks it and lists it.
    pub(crate) fn param<S: Slot>(
        &mut self,
        name: &str,
        slot: &mut S,
        allowed: Allowed,
    ) -> Result<()> {
        if let Some(given) = self.given(name) {
            *slot = self
                .slot_of(name, &given.value, &allowed)
                .inspect_err(|_| self.blame(given.spot))?;
        }
        let mut value = slot.read();
        if let Some(at) = self.pending_at(name) {
            let Setting::Value(new) = &self.pending[at].1 else {
                return Err(self.refuse(name, format_args!("must be {allowed}, not an operator")));
            };
            *slot = self.slot_of(name, new, &allowed)?;
            self.pending[at].1 = Setting::Value(mem::replace(&mut value, slot.read()));
        }
        self.admit(name, &value, &allowed)?;
        self.list(name, value, allowed);
        Ok(())
    }

    fn slot_of<S: Slot>(&self, name: &str, new: &ParamValue, allowed: &Allowed) -> Result<S> {
        self.admit(name, new, allowed)?;
        S::parse(new)
            .ok_or_else(|| self.refuse(name, format_args!("must be {}, not {new}", S::SHAPE)))
    }

    /// What a parsed pipeline's text says of a parameter.
    fn given(&mut self, name: &str) -> Option<Given> {
        let mut names = self.aliases.of(&self.path, name);
        names.push(format!("{}{name}", self.prefix));
        self.offers.take(&names).cloned()
    }

    /// Binds a parameter that is `true` or `false`.
    pub(crate) fn switch(&mut self, name: &str, slot: &mut bool) -> Result<()> {
        self.param(name, slot, Allowed::Bool)
    }

    /// Binds a parameter that is one of a few names.
    pub(crate) fn choice<E: Options>(&mut self, name: &str, slot: &mut Choice<E>) -> Result<()> {
        self.param(name, slot, Allowed::Choice(E::NAMES))
    }

    /// Lists a parameter that cannot be set.
    pub(crate) fn constant(&mut self, name: &str, value: impl Into<ParamValue>) -> Result<()> {
        let value = value.into();
        let differs = self.given(name).is_some_and(|it| it.value != value);
        self.unsettable(name, value, differs)
    }

    fn unsettable(&mut self, name: &str, value: ParamValue, differs: bool) -> Result<()> {
        if differs || self.pending_at(name).is_some() {
            return Err(self.refuse(name, "cannot be set: it is part of the pipeline's type"));
        }
        self.list(name, value, Allowed::Constant);
        Ok(())
    }

    /// Lists a model, and prints the name that a text knows it by.
    pub(crate) fn model(&mut self, name: &str) -> Result<()> {
        let given = self.given(name).map(|given| given.value);
        self.unsettable(name, ParamValue::Opaque, false)?;
        if let (Some(ParamValue::Choice(model)), Some(text)) = (given, self.text.params.last_mut())
        {
            *text = format!("{name} = {model}");
        }
        Ok(())
    }

    /// Lists whether an operator on pairs gives both children.
    pub(crate) fn keep_complement(&mut self) -> Result<()> {
        self.constant("keep_complement", self.node.arity().1 == 2)
    }

    /// Lists the operator's arity, if it is not one to one.
    pub(crate) fn arity(&mut self) -> Result<()> {
        let (n_in, n_out) = self.node.arity();
        if (n_in, n_out) != (1, 1) {
            self.constant("n_indivs_in", n_in)?;
            self.constant("n_indivs_out", n_out)?;
        }
        Ok(())
    }

    /// Binds a parameter that is a boxed operator.
    pub(crate) fn boxed<B: Any>(&mut self, name: &str, slot: &mut B) -> Result<()> {
        if let Some(at) = self.pending_at(name) {
            let new = match &mut self.pending[at].1 {
                Setting::Operation(new) => new.downcast_mut(),
                Setting::Value(_) => None,
            };
            match new {
                Some(new) => mem::swap(slot, new),
                None => {
                    return Err(self.refuse(name, format_args!("must be {}", Allowed::Operator)));
                }
            }
        }
        self.list(name, ParamValue::Opaque, Allowed::Operator);
        Ok(())
    }

    /// The error for a parameter of the operator being bound, as in "`p` of `maybe` {why}".
    pub(crate) fn refuse(&self, name: &str, why: impl Display) -> Error {
        let message = format_args!("`{}{name}` of `{}` {why}", self.prefix, self.node.name());
        Error::new(ErrorKind::Parameter, message)
    }

    /// Refuses a changed parameter, if the operator cannot be of the family that it is for.
    pub(crate) fn only_for(&self, family: Family, given: Option<&str>) -> Result<()> {
        let Some(name) = given.filter(|_| !self.node.can_be(family)) else { return Ok(()) };
        let why = format_args!("is only for {family}s, and this is a {}", self.node.family());
        Err(self.refuse(name, why))
    }

    /// Refuses the first unbounded component that the operator sees, as in "`gauss` {needs}".
    pub(crate) fn require_bounds(&self, needs: &str) -> Result<()> {
        let unbounded = self.fields().find(|(_, field)| field.first_unbounded().is_some());
        let mut rows = (self.declared.fields.iter())
            .filter(|row| unbounded.is_some_and(|(_, field)| field.span().contains(&row.first)));
        match rows.find_map(Field::first_unbounded) {
            Some(component) => {
                bail!(Space, "`{component}` has no range, and `{}` {needs}", self.node.name())
            }
            None => Ok(()),
        }
    }

    /// Refuses a part that cannot be drawn: an opaque field that the operator sees, or anything under
    /// a tag that it sees and `may_bring` it into being by.
    pub(crate) fn require_drawable(&self, may_bring: fn(&Domain) -> bool) -> Result<()> {
        let name = self.node.name();
        let require_sample = |field: &Field| field.require_sample(format_args!("`{name}`"));
        self.fields().try_for_each(|(_, field)| require_sample(field))?;
        for (_, tag) in
            self.fields().filter(|(_, tag)| tag.domain(0).last() > 0 && may_bring(tag.domain(0)))
        {
            let Some(branches) = &tag.branches else { continue };
            let fields = &self.declared.fields;
            let under = fields[fields.partition_point(|field| field.first <= tag.first)..].iter();
            let mut under = under.take_while(|field| field.first <= tag.first + branches.n_values);
            under.clone().try_for_each(require_sample)?;
            if let Some(part) = under.find_map(Field::first_unbounded) {
                bail!(
                    Space,
                    "`{name}` can bring `{part}` into being, but it has no range to be drawn from; give it one"
                );
            } else if let Some(part) = &branches.without_default {
                bail!(
                    Space,
                    "`{name}` can bring the `skip` field `{part}` into being, but its type has no `Default`; give it one"
                );
            }
        }
        Ok(())
    }

    fn pending_at(&self, name: &str) -> Option<usize> {
        self.pending.iter().position(|(whole, _)| whole.strip_prefix(&self.prefix) == Some(name))
    }

    fn admit(&self, name: &str, value: &ParamValue, allowed: &Allowed) -> Result<()> {
        if allowed.admits(value) {
            return Ok(());
        }
        Err(self.refuse(name, format_args!("must be {allowed}, not {value}")))
    }

    fn list(&mut self, name: &str, value: ParamValue, allowed: Allowed) {
        if value != ParamValue::Unset && allowed != Allowed::Operator {
            self.text.params.push(format!("{name} = {value}"));
        }
        let aliases = self.aliases.of(&self.path, name);
        self.params.push(Parameter {
            name: format!("{}{name}", self.prefix),
            value,
            allowed,
            aliases,
        });
    }
}

/// The types of a pipeline that is built by hand let a part of a list stand for an operator.
fn require_operator(node: &Node) -> Result<()> {
    if node.is_list() {
        bail!(
            Pipeline,
            "an `Item`, `Arm` or `Both` stands where an operator belongs; give a list of `Item`s to \
             `Chain`, `Sequential` or `Aggregate`, and one of `Arm`s to `Combine`"
        );
    }
    Ok(())
}

type Bind<'f> = &'f mut dyn FnMut(&mut Binder) -> Result<()>;
