//! A pipeline as constant data.

use super::{
    Outline,
    family::{Families, Family},
};
use crate::space::{Class, Classes};

/// What the checker knows of one stage and everything inside it.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    pub(super) name: &'static str,
    pub(super) form: Form,
    pub(super) families: Families,
    pub(super) arity: Option<(usize, usize)>,
    pub(super) classes: Classes,
    pub(super) multi_objective: bool,
    /// Whether it is or holds a `lexicase`, or a `proxy` that may be one.
    pub(super) takes_cases: bool,
    /// Whether it passes the fitness by, as `random` does.
    pub(super) is_blind: bool,
    pub(super) whole: bool,
    /// Of a user's operator on the fields that its arm names: whether those have a type.
    pub(super) reaches_fields: Option<bool>,
    /// Whether it is or holds a `combine`.
    pub(super) combines: bool,
    pub(super) adapts: bool,
    /// The keys of the `combine` arm that it is.
    pub(super) keys: &'static [Key],
    /// Whether it is a part of a list, and so no operator; and whether all in it are arms.
    pub(super) is_list: bool,
    pub(super) is_arms: bool,
    /// Whether it is or holds a parsed pipeline, whose type says nothing of it.
    pub(super) is_open: bool,
    /// What has the children, keys and lists of a parsed stage.
    pub(super) outline: Option<&'a Outline>,
    pub(super) children: &'a [Self],
    pub(super) n_children: usize,
    /// Whether none of `children` is a [`Form::Both`], as in all that the macro writes.
    pub(super) flat: bool,
    // Only the macro knows the rest.
    /// The name of the `struct` form that it came from.
    pub(super) alias: Option<&'static str>,
    /// Which of the user's tokens it stands for.
    pub(super) spot: usize,
    pub(super) lists: &'static [ListLength],
    pub(super) shuffles: bool,
}

/// How a stage treats its children.
#[derive(Clone, Copy, Debug)]
pub(super) enum Form {
    Leaf,
    /// It stands for an operator that is known only at run time.
    Proxy,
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

/// A [`Key`] whose name may have been parsed.
#[derive(Clone, Copy)]
pub enum Pattern<'a> {
    Class(Class),
    Field(&'a str),
    Rest,
}

/// A parameter that is written as a list, and so has a length that the compiler can check.
#[derive(Clone, Copy, Debug)]
pub struct ListLength {
    /// The parameter's name.
    pub name: &'static str,
    /// The number of entries.
    pub len: usize,
    /// Whether it has an entry per parent, rather than per component.
    pub per_parent: bool,
    /// Which of the user's tokens it stands for.
    pub spot: usize,
}

impl<'a> Node<'a> {
    /// The operator's name in the DSL.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The name that the user knows it by.
    pub(crate) fn title(&self) -> &'static str {
        self.alias.unwrap_or(self.name)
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

    /// Whether anything in it may take more objectives than the usual limit.
    pub(crate) const fn takes_cases(&self) -> bool {
        self.takes_cases
    }

    /// The first operator in it that reads the fitness, and is held to the usual limit.
    pub(crate) fn first_limited(self) -> Option<Self> {
        let is_free = self.takes_cases || self.is_blind || self.families.meets(Families::VARY);
        match self.form {
            Form::Holder(_) => Some(self),
            Form::Leaf if !is_free => Some(self),
            _ => (0..self.n_children).find_map(|index| self.child(index).first_limited()),
        }
    }

    /// Whether it, or anything in it, works on the whole struct or on a whole field.
    pub const fn is_whole(&self) -> bool {
        self.whole
    }

    /// Whether it is a user's own operator on the whole struct.
    pub const fn is_users_whole(&self) -> bool {
        self.whole && matches!(self.form, Form::Leaf)
    }

    /// Whether it, or anything in it, is a user's operator that sees `skip` fields.
    pub fn sees_skips(&self) -> bool {
        self.is_users_whole() && self.reaches_fields.is_none()
            || (0..self.n_children).any(|index| self.child(index).sees_skips())
    }

    /// Whether it, or anything in it, needs step sizes.
    pub const fn adapts(&self) -> bool {
        self.adapts
    }

    /// Whether it can make its first child without changing any parent but the first, of a genome
    /// that may or may not differ in shape.
    pub const fn keeps_mates(&self, may_fork: bool) -> bool {
        match self.form {
            _ if self.arity().0 == 1 => true,
            Form::Leaf => !self.whole,
            Form::Proxy => false,
            Form::Combine if may_fork && !self.only_mixes_pairs() => false,
            _ => {
                let in_turn = matches!(self.form, Form::Chain | Form::Sequential { .. });
                let mut keeps = true;
                each!(i in 0..self.n_children => {
                    let child = self.child(i);
                    keeps &= if in_turn && i > 0 { child.arity().0 == 1 } else { child.keeps_mates(may_fork) };
                });
                keeps
            }
        }
    }

    /// Whether all in it leave alone the parts that only one of a pair has, or exchange them whole.
    /// Otherwise one arm of a `combine` may take from a sibling what another has changed.
    pub(crate) const fn only_mixes_pairs(&self) -> bool {
        let mut mixes = match self.form {
            Form::Leaf => {
                self.is_blind && self.arity().0 <= 2 || self.arity().0 == 2 && !self.resizes()
            }
            Form::Default | Form::Maybe(_) | Form::CmpMaybe | Form::Combine => true,
            _ => false,
        };
        each!(i in 0..self.n_children => mixes &= self.child(i).only_mixes_pairs());
        mixes
    }

    /// Whether anything in it may move the elements of a list to other places.
    pub(crate) const fn resizes(&self) -> bool {
        let is_for_lists = self.classes.contains(Class::Len) && !self.classes.contains(Class::Int);
        let mut resizes = matches!(self.form, Form::Proxy)
            || self.n_children == 0 && (is_for_lists || self.whole);
        each!(i in 0..self.n_children => resizes |= self.child(i).resizes());
        resizes
    }

    /// Whether it is a `sequential` with `allow_lcm_packing`.
    pub(crate) const fn packs_any(&self) -> bool {
        matches!(self.form, Form::Sequential { lcm: true, .. })
    }

    /// Whether it is `a >> b`.
    pub const fn is_chain(&self) -> bool {
        matches!(self.form, Form::Chain)
    }

    /// Whether it is a breeding chain that ends with a filtor.
    pub const fn ends_with_filtor(&self) -> bool {
        let mut last = *self;
        while last.can_be(Family::Breeder) && last.n_children > 0 {
            last = last.child(last.n_children - 1);
        }
        self.can_be(Family::Breeder)
            && last.can_be(Family::Filtor)
            && !last.can_be(Family::Recombinator)
    }

    /// Whether it is `combine`.
    pub const fn is_combine(&self) -> bool {
        matches!(self.form, Form::Combine)
    }

    /// Whether it is an `Item`, an `Arm` or a `Both`.
    pub const fn is_list(&self) -> bool {
        self.is_list
    }

    /// Whether it is a list of nothing but `Arm`s.
    pub const fn is_arms(&self) -> bool {
        self.is_arms
    }

    /// Whether it is [`DEFAULT`](Self::DEFAULT).
    pub const fn is_default(&self) -> bool {
        matches!(self.form, Form::Default)
    }

    /// Whether only [`Stage::node`](crate::Stage::node) knows what it is.
    pub const fn is_open(&self) -> bool {
        self.is_open
    }

    /// Whether its children were parsed.
    pub(crate) const fn has_parsed_children(&self) -> bool {
        matches!(self.outline, Some(outline) if !outline.children.is_empty())
    }

    /// The number of keys of the `combine` arm that it is.
    pub(crate) const fn n_keys(&self) -> usize {
        if let Some(outline) = self.outline { outline.keys.len() } else { self.keys.len() }
    }

    /// One of those.
    pub(crate) const fn key(&self, index: usize) -> Pattern<'a> {
        if let Some(outline) = self.outline {
            return outline.key(index);
        }
        match self.keys[index] {
            Key::Class(class) => Pattern::Class(class),
            Key::Field(name) => Pattern::Field(name),
            Key::Rest => Pattern::Rest,
        }
    }

    pub(super) const fn lists(&self) -> &'a [ListLength] {
        if let Some(outline) = self.outline { outline.lists.as_slice() } else { self.lists }
    }

    /// The number of its children, with lists flattened.
    pub const fn n_children(&self) -> usize {
        self.n_children
    }

    /// Its child `index`, which is below [`n_children`](Self::n_children).
    pub const fn child(&self, mut index: usize) -> Self {
        if let (Some(outline), []) = (self.outline, self.children) {
            return outline.children.as_slice()[index].node();
        } else if self.flat {
            return self.children[index];
        }
        let (mut among, mut at) = (self.children, 0);
        loop {
            let next = &among[at];
            if index >= next.width() {
                index -= next.width();
                at += 1;
            } else if matches!(next.form, Form::Both) {
                (among, at) = (next.children, 0);
            } else {
                return *next;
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

    /// The classes that it supports whatever its children do.
    pub(super) const fn own_classes(&self) -> Classes {
        if self.n_children == 0 { self.classes } else { Classes::ALL }
    }

    /// How many children of its parent it stands for.
    pub(super) const fn width(&self) -> usize {
        if matches!(self.form, Form::Both) { self.n_children } else { 1 }
    }
}
