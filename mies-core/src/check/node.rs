//! A pipeline as constant data.

use super::{
    family::{Families, Family},
    packing::Packing,
};
use crate::space::{Class, Classes};

/// What the checker knows of one stage and everything inside it.
///
/// Constructors work out a wrapper's family, arity and classes from its children. They accept any
/// tree, however faulty: judging it is left to the checker.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub(super) name: &'static str,
    pub(super) form: Form,
    pub(super) families: Families,
    pub(super) arity: Option<(usize, usize)>,
    pub(super) classes: Classes,
    pub(super) multi_objective: bool,
    pub(super) whole: bool,
    /// The keys of the `combine` arm that it is.
    pub(super) keys: &'static [Key],
    children: &'static [Node],
    n_children: usize,
    // Only the macro knows the rest.
    /// The name of the `struct` form that it came from.
    pub(super) alias: Option<&'static str>,
    /// Which of the user's tokens it stands for.
    pub(super) site: usize,
    pub(super) lists: &'static [Listed],
    pub(super) shuffles: bool,
}

/// How a stage treats its children.
#[derive(Clone, Copy, Debug)]
pub(super) enum Form {
    Leaf,
    /// A type that is in a stage's place, but is no operator.
    NoOperator,
    /// The second child of `maybe` or `cmpmaybe`, where none is given.
    Default,
    /// Two halves of a list, which the parent sees flattened.
    Both,
    /// Its children are of this family.
    Holder(Family),
    /// One of two children runs, and both are of these families.
    Maybe(Families),
    CmpMaybe,
    Sequential {
        among: Families,
        lcm: bool,
    },
    Chain,
    Combine,
}

/// One key of a `combine` arm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key {
    /// `real`, `int` and so on.
    Class(Class),
    /// `.inner.rate`, without the leading dot.
    Field(&'static str),
    /// `_`.
    Rest,
}

/// A parameter that is written as a list, and so has a length that the compiler can check.
#[derive(Clone, Copy, Debug)]
pub struct Listed {
    /// The parameter's name.
    pub name: &'static str,
    /// The number of entries.
    pub len: usize,
    /// Whether it has an entry per parent, rather than per component.
    pub per_parent: bool,
    /// Which of the user's tokens it stands for.
    pub site: usize,
}

/// Operators.
impl Node {
    /// A stage of which nothing is known yet, and which therefore fits anywhere.
    pub const UNKNOWN: Self = Self {
        name: "{ .. }",
        form: Form::Leaf,
        families: Families::ANY.or(Families::of(Family::Breeder)),
        arity: None,
        classes: Classes::ALL,
        multi_objective: true,
        whole: false,
        keys: &[],
        children: &[],
        n_children: 0,
        alias: None,
        site: 0,
        lists: &[],
        shuffles: false,
    };

    /// The second child of `maybe` or `cmpmaybe` where none is given: it has the first one's
    /// family and arity.
    pub const DEFAULT: Self = Self { form: Form::Default, ..Self::null(1, 1) };

    /// A type that is no operator.
    pub const NO_OPERATOR: Self = Self { form: Form::NoOperator, ..Self::UNKNOWN };

    /// An operator without children: 1 to 1, for all classes and any number of objectives.
    pub const fn new(name: &'static str, family: Family) -> Self {
        Self { name, families: Families::of(family), arity: Some((1, 1)), ..Self::UNKNOWN }
    }

    /// A mutator of these classes.
    pub const fn mutator(name: &'static str, classes: Classes) -> Self {
        Self::new(name, Family::Mutator).with_classes(classes)
    }

    /// A recombinator of these classes.
    pub const fn recombinator(
        name: &'static str,
        n_in: usize,
        n_out: usize,
        classes: Classes,
    ) -> Self {
        Self::new(name, Family::Recombinator).with_arity(n_in, n_out).with_classes(classes)
    }

    /// `null`. At 1 to 1 it is of any family but the scalors'.
    pub const fn null(n_in: usize, n_out: usize) -> Self {
        Self::placed("null", Families::NULL, n_in, n_out)
    }

    /// `proxy`. At 1 to 1 it is of any family, unless narrowed by [`of`](Self::of).
    pub const fn proxy(n_in: usize, n_out: usize) -> Self {
        Self::placed("proxy", Families::ANY, n_in, n_out).on_whole_struct()
    }

    const fn placed(name: &'static str, families: Families, n_in: usize, n_out: usize) -> Self {
        let node = Self::recombinator(name, n_in, n_out, Classes::ALL);
        if n_in == 1 && n_out == 1 { Self { families, ..node } } else { node }
    }

    /// The same, taking and giving so many individuals.
    pub const fn with_arity(self, n_in: usize, n_out: usize) -> Self {
        Self { arity: Some((n_in, n_out)), ..self }
    }

    /// The same, for these classes only.
    pub const fn with_classes(self, classes: Classes) -> Self {
        Self { classes, ..self }
    }

    /// The same, for one objective only.
    pub const fn single_objective(self) -> Self {
        Self { multi_objective: false, ..self }
    }

    /// The same, working on the whole struct rather than on components.
    pub const fn on_whole_struct(self) -> Self {
        Self { whole: true, ..self }
    }

    /// A `null`, `proxy`, `maybe` or `sequential` that is of this family only.
    pub const fn of(self, family: Family) -> Self {
        self.among(&[family])
    }

    /// The same as [`of`](Self::of), where the parameters leave several families open.
    pub const fn among(self, families: &[Family]) -> Self {
        let mut only = Families::of(families[0]);
        each!(i in 1..families.len() => only = only.or(Families::of(families[i])));
        let form = match self.form {
            Form::Maybe(_) => Form::Maybe(only),
            Form::Sequential { lcm, .. } => Form::Sequential { among: only, lcm },
            form => form,
        };
        let families = if self.families.meets(only) { self.families.and(only) } else { only };
        Self { form, families, ..self }
    }
}

/// Wrappers. Wherever they take `children`, a [`both`](Self::both) counts as the nodes in it.
impl Node {
    /// A part of a list.
    pub const fn both(halves: &'static [Node]) -> Self {
        Self::UNKNOWN.with_children(Form::Both, halves)
    }

    /// The same stage as an arm of `combine`.
    pub const fn arm(self, keys: &'static [Key]) -> Self {
        Self { keys, ..self }
    }

    /// An operator of `family` whose children are of the family `held`, as a tournament's scalor is.
    pub const fn holder(
        name: &'static str,
        family: Family,
        held: Family,
        children: &'static [Node],
    ) -> Self {
        Self::new(name, family).wrapping(Form::Holder(held), children)
    }

    /// `maybe(a, b)`.
    pub const fn maybe(children: &'static [Node]) -> Self {
        Self::branching("maybe", Form::Maybe(Families::NULL), Families::NULL, children)
    }

    /// `cmpmaybe(a, b)`.
    pub const fn cmpmaybe(children: &'static [Node]) -> Self {
        Self::branching("cmpmaybe", Form::CmpMaybe, Families::VARY, children)
    }

    /// `combine`, over [`arm`](Self::arm)s.
    pub const fn combine(arms: &'static [Node]) -> Self {
        let mut node = Self::branching("combine", Form::Combine, Families::VARY, arms);
        node.classes = super::arms::supported(&node);
        node
    }

    /// `sequential[..]`.
    pub const fn sequential(children: &'static [Node], allow_lcm_packing: bool) -> Self {
        let form = Form::Sequential { among: Families::SEQUENTIAL, lcm: allow_lcm_packing };
        let node = Self::new("sequential", Family::Mutator).wrapping(form, children);
        Self { families: node.shared_families(Families::SEQUENTIAL), arity: node.packed(), ..node }
    }

    /// `a >> b`. The arity of a breeding chain is that of the stages between selector and filtor.
    pub const fn chain(children: &'static [Node]) -> Self {
        let node = Self::new(">>", Family::Mutator).wrapping(Form::Chain, children);
        let mut families = node.shared_families(Families::VARY);
        if node.n_children > 0 {
            let first = node.child(0).families;
            if !first.meets(Families::VARY) && first.has(Family::Selector) {
                families = Families::of(Family::Breeder);
            } else if first.has(Family::Selector) && first.has(Family::Scalor) {
                // A stage that may be anything may be a selector.
                families = families.or(Families::of(Family::Breeder));
            }
        }
        Self { families, arity: node.packed(), ..node }
    }

    const fn with_children(self, form: Form, children: &'static [Node]) -> Self {
        let mut n_children = 0;
        each!(i in 0..children.len() => n_children += children[i].width());
        Self { form, children, n_children, ..self }
    }

    const fn wrapping(self, form: Form, children: &'static [Node]) -> Self {
        let mut node = self.with_children(form, children);
        each!(i in 0..node.n_children => {
            let child = node.child(i);
            node.classes = node.classes.and(child.classes);
            node.multi_objective &= child.multi_objective;
            node.whole |= child.whole;
        });
        node
    }

    /// A wrapper with the arity of its widest child.
    const fn branching(
        name: &'static str,
        form: Form,
        among: Families,
        children: &'static [Node],
    ) -> Self {
        let mut node = Self::new(name, Family::Mutator).wrapping(form, children);
        node.families = node.shared_families(among);
        each!(i in 0..node.n_children => {
            node.arity = match (node.arity, node.child(i).arity) {
                (Some(widest), Some(next)) => Some(if next.0 > widest.0 { next } else { widest }),
                _ => None,
            };
        });
        node
    }

    /// The families that all children are of; a child that does not fit is passed over.
    const fn shared_families(&self, mut shared: Families) -> Families {
        each!(i in 0..self.n_children => {
            let families = self.child(i).families;
            if shared.meets(families) {
                shared = shared.and(families);
            }
        });
        shared
    }

    const fn packed(&self) -> Option<(usize, usize)> {
        let mut packing = Packing::EMPTY;
        each!(i in 0..self.n_children => {
            let Some(arity) = self.child(i).arity else { return None };
            packing = packing.then(arity);
        });
        Some((packing.n_in, packing.n_out))
    }

    const fn width(&self) -> usize {
        if matches!(self.form, Form::Both) { self.n_children } else { 1 }
    }
}

/// What only the macro says of a stage.
impl Node {
    /// The same, standing for the user's tokens of this number.
    pub const fn at(self, site: usize) -> Self {
        Self { site, ..self }
    }

    /// The same, as the body of a `struct` form.
    pub const fn named(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    /// The same, with parameters that are written as lists.
    pub const fn listing(self, lists: &'static [Listed]) -> Self {
        Self { lists, ..self }
    }

    /// A `sequential` that is known to have `shuffle_between` on.
    pub const fn shuffling(self) -> Self {
        Self { shuffles: true, ..self }
    }

    /// The same, with an arity that waits for a const generic.
    pub const fn with_unknown_arity(self) -> Self {
        Self { arity: None, ..self }
    }
}

impl Node {
    /// The operator's name in the DSL.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// Its family; `null` on its own is a mutator.
    pub const fn family(&self) -> Family {
        self.families.first()
    }

    /// Whether it can stand for an operator of this family. A mutator can be a recombinator.
    pub const fn can_be(&self, family: Family) -> bool {
        self.families.has(family)
    }

    /// How many individuals it takes and gives; 1 to 1 outside mutators and recombinators.
    pub const fn arity(&self) -> (usize, usize) {
        match self.arity {
            Some(arity) => arity,
            None => (1, 1),
        }
    }

    /// The classes that it supports.
    pub const fn classes(&self) -> Classes {
        self.classes
    }

    /// Whether it supports more than one objective.
    pub const fn multi_objective(&self) -> bool {
        self.multi_objective
    }

    /// Whether it, or anything in it, works on the whole struct.
    pub const fn is_whole(&self) -> bool {
        self.whole
    }

    /// Whether it is [`DEFAULT`](Self::DEFAULT).
    pub const fn is_default(&self) -> bool {
        matches!(self.form, Form::Default)
    }

    /// The keys of the `combine` arm that it is.
    pub const fn keys(&self) -> &'static [Key] {
        self.keys
    }

    /// The number of its children, with lists flattened.
    pub const fn n_children(&self) -> usize {
        self.n_children
    }

    /// Its child `index`, which is below [`n_children`](Self::n_children).
    pub const fn child(&self, mut index: usize) -> &'static Node {
        let (mut among, mut at) = (self.children, 0);
        if among.len() == self.n_children && !matches!(among[index].form, Form::Both) {
            return &among[index];
        }
        loop {
            let next = &among[at];
            if index >= next.width() {
                index -= next.width();
                at += 1;
            } else if matches!(next.form, Form::Both) {
                (among, at) = (next.children, 0);
            } else {
                return next;
            }
        }
    }

    /// How often a sequence's child `index` runs per packed group.
    pub const fn runs(&self, index: usize) -> usize {
        let mut total = self.arity().0;
        each!(i in 0..index + 1 => {
            let (n_in, n_out) = self.child(i).arity();
            let Some(runs) = total.checked_div(n_in) else { return 0 };
            total = if i == index { runs } else { runs.saturating_mul(n_out) };
        });
        total
    }

    /// Whether a shuffle before a sequence's child `index` can change who meets whom.
    pub const fn shuffle_matters(&self, index: usize) -> bool {
        index > 0
            && self.child(index).arity().0 >= 2
            && (self.runs(index - 1) > 1 || self.runs(index) > 1)
    }
}
