//! Makes [`Node`]s, working out a wrapper's family, arity and classes from its children. Any tree
//! is accepted, however faulty: judging it is left to the checker.

use super::{
    family::{Families, Family},
    node::{Form, Key, ListLength, Node},
    packing::Packing,
};
use crate::space::Classes;

/// Operators.
impl<'a> Node<'a> {
    /// A stage of which nothing is known yet, and which therefore fits anywhere.
    pub const UNKNOWN: Self = Self {
        name: "{ .. }",
        form: Form::Leaf,
        families: Families::ANY.or(Families::of(Family::Breeder)),
        arity: None,
        classes: Classes::ALL,
        multi_objective: true,
        takes_cases: false,
        is_blind: false,
        whole: false,
        reaches_fields: None,
        combines: false,
        adapts: false,
        keys: &[],
        is_list: false,
        is_arms: false,
        is_open: false,
        outline: None,
        children: &[],
        n_children: 0,
        flat: true,
        alias: None,
        spot: 0,
        lists: &[],
        shuffles: false,
    };

    /// The second child of `maybe` or `cmpmaybe` where none is given: it has the first one's
    /// family and arity.
    pub const DEFAULT: Self = Self { form: Form::Default, ..Self::null(1, 1) };

    /// What the type of a parsed stage says of it.
    pub const OPEN: Self = Self { name: "parse(..)", is_open: true, ..Self::UNKNOWN };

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
        Self::placed("null", Families::NULL, n_in, n_out).blind()
    }

    /// `proxy`. At 1 to 1 it is of any family, unless narrowed by [`of`](Self::of).
    pub const fn proxy(n_in: usize, n_out: usize) -> Self {
        let node = Self::placed("proxy", Families::ANY, n_in, n_out).taking_cases();
        Self { form: Form::Proxy, whole: true, ..node }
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

    /// The same, for more objectives than the usual limit.
    pub(crate) const fn taking_cases(self) -> Self {
        Self { takes_cases: true, ..self }
    }

    /// The same, never reading the fitness.
    pub(crate) const fn blind(self) -> Self {
        Self { is_blind: true, ..self }
    }

    /// The same, working on the whole struct rather than on components.
    pub const fn on_whole_struct(self) -> Self {
        Self { whole: true, ..self }
    }

    /// The same, working on the fields that its arm names if they are reached, or else on none.
    pub(crate) const fn on_fields(self, reaches_fields: Option<bool>) -> Self {
        Self { reaches_fields, ..self }
    }

    /// The same, needing the step sizes of [`Adaptive`](crate::Adaptive) individuals.
    pub const fn adapting(self) -> Self {
        Self { adapts: true, ..self }
    }

    /// A `null`, `proxy`, `maybe` or `sequential` that is of this family only.
    pub const fn of(self, family: Family) -> Self {
        self.among(&[family])
    }

    /// A `proxy` of the families of its operation.
    pub(crate) const fn like(self, operation: Node) -> Self {
        if operation.can_be(Family::Breeder) {
            return self.of(Family::Selector);
        }
        Self { families: operation.families, ..self }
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
impl<'a> Node<'a> {
    /// A part of a list.
    pub const fn both(halves: &'a [Self]) -> Self {
        let mut node = Self::UNKNOWN.with_children(Form::Both, halves).arm(&[]);
        each!(i in 0..halves.len() => {
            node.whole |= halves[i].whole;
            node.is_arms &= halves[i].is_arms;
        });
        node
    }

    /// The same stage as an arm of `combine`.
    pub const fn arm(self, keys: &'static [Key]) -> Self {
        Self { keys, is_list: true, is_arms: true, ..self }
    }

    /// The same stage as an item of any other list.
    pub const fn item(self) -> Self {
        Self { is_list: true, is_arms: false, ..self }
    }

    /// An operator of `family` whose children are of the family `held`, as a tournament's scalor is.
    pub const fn holder(
        name: &'static str,
        family: Family,
        held: Family,
        children: &'a [Self],
    ) -> Self {
        Self::new(name, family).wrapping(Form::Holder(held), children)
    }

    /// `maybe(a, b)`.
    pub const fn maybe(children: &'a [Self]) -> Self {
        Self::branching("maybe", Form::Maybe(Families::NULL), Families::NULL, children)
    }

    /// `cmpmaybe(a, b)`.
    pub const fn cmpmaybe(children: &'a [Self]) -> Self {
        Self::branching("cmpmaybe", Form::CmpMaybe, Families::VARY, children)
    }

    /// `combine`, over [`arm`](Self::arm)s.
    pub const fn combine(arms: &'a [Self]) -> Self {
        let mut node = Self::branching("combine", Form::Combine, Families::VARY, arms);
        node.combines = true;
        node.classes = super::arms::supported(node);
        node
    }

    /// `sequential[..]`.
    pub const fn sequential(children: &'a [Self], allow_lcm_packing: bool) -> Self {
        let form = Form::Sequential { among: Families::SEQUENTIAL, lcm: allow_lcm_packing };
        let node = Self::new("sequential", Family::Mutator).wrapping(form, children);
        Self { families: node.shared_families(Families::SEQUENTIAL), arity: node.packed(), ..node }
    }

    /// `a >> b`. The arity of a breeding chain is that of the stages between selector and filtor.
    pub const fn chain(children: &'a [Self]) -> Self {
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

    /// The same wrapper around other children.
    #[inline]
    pub(super) const fn over(self, children: &'a [Self]) -> Self {
        match self.form {
            Form::Holder(held) => Self::holder(self.name, self.family(), held, children),
            Form::Maybe(_) => Self::maybe(children),
            Form::CmpMaybe => Self::cmpmaybe(children),
            Form::Sequential { lcm, .. } => Self::sequential(children, lcm),
            Form::Chain => Self::chain(children),
            Form::Combine => Self::combine(children),
            Form::Leaf | Form::Proxy | Form::NoOperator | Form::Default | Form::Both => self,
        }
    }

    const fn with_children(self, form: Form, children: &'a [Self]) -> Self {
        let (mut n_children, mut flat) = (0, true);
        each!(i in 0..children.len() => {
            n_children += children[i].width();
            flat &= !matches!(children[i].form, Form::Both);
        });
        Self { form, children, n_children, flat, ..self }
    }

    const fn wrapping(self, form: Form, children: &'a [Self]) -> Self {
        let mut node = self.with_children(form, children);
        each!(i in 0..node.n_children => {
            let child = node.child(i);
            node.classes = node.classes.and(child.classes);
            node.multi_objective &= child.multi_objective;
            node.takes_cases |= child.takes_cases;
            node.whole |= child.whole;
            node.combines |= child.combines;
            node.adapts |= child.adapts;
            node.is_open |= child.is_open;
        });
        node
    }

    /// A wrapper with the arity of its widest child.
    const fn branching(
        name: &'static str,
        form: Form,
        among: Families,
        children: &'a [Self],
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
}

/// What only the macro and the parser say of a stage.
impl<'a> Node<'a> {
    /// The same, standing for the user's tokens of this number.
    pub const fn at(self, spot: usize) -> Self {
        Self { spot, ..self }
    }

    /// The same, as the body of a `struct` form.
    pub const fn named(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    /// The same under another name, if it holds no operators.
    pub(crate) const fn renamed(self, name: &'static str) -> Self {
        Self { name: if self.n_children == 0 { name } else { self.name }, ..self.named(name) }
    }

    /// The same, with parameters that are written as lists.
    pub const fn listing(self, lists: &'static [ListLength]) -> Self {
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
