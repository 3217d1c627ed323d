//! Makes the operator of a row of the table. Its parameters come later, through the binder.

use alloc::vec::Vec;

use mies_syntax::{Form, text::Text, tree::Builtin, with_operators};

use super::{
    Interpreted,
    build::{Made, made},
    words::Model,
};
use crate::{
    Boxed, Family, Genome, Result, Stage, bail,
    check::{Node, Outline},
    kind,
    mutator::ParsedSelfAdaptive,
    ops,
    own::Kind,
    wrapper::{
        dynamic::{Exactly, WithArity},
        parsed::{Arms, Dyn, Stages, Unit},
        same_arities,
    },
};

/// The most parents of a parsed `convex` or `xonary`, whose loops are compiled for a number of them.
const MAX_PARENTS: usize = 64;

/// A built-in operator in a text, and what is already made for it.
pub(super) struct Site<'a, G> {
    pub builtin: &'a Builtin<Text>,
    pub children: Vec<Unit<G>>,
    pub outlines: &'a [Outline],
    pub operation: Option<Interpreted<G>>,
    pub model: Option<Model<G>>,
}

/// The operator of one row: by a method of `Site`, or else as the row's tokens describe it.
macro_rules! operator {
    ($site:ident, Null $($row:tt)*) => { Ok($site.null()) };
    ($site:ident, Proxy $($row:tt)*) => { Ok($site.proxy()) };
    ($site:ident, Maybe $($row:tt)*) => { Ok($site.maybe()) };
    ($site:ident, Cmpmaybe $($row:tt)*) => { Ok($site.cmpmaybe()) };
    ($site:ident, Sequential $($row:tt)*) => { Ok($site.sequential()) };
    ($site:ident, Combine $($row:tt)*) => { Ok($site.combine()) };
    ($site:ident, SelfAdaptive $($row:tt)*) => { Ok(made(ParsedSelfAdaptive::default(), Exactly)) };
    ($site:ident, $ty:ident $generics:tt [$($parameter:ident $(($($about:tt)*))?),* $(,)?]) => {
        operator!(@children $site $ty $generics $generics $($parameter ($($($about)*)?))*)
    };

    // The arguments of `new`: the children, then any value for each required parameter.
    (@children $site:ident $ty:ident [s $($_:tt)*] $generics:tt $($rest:tt)*) => {
        operator!(@new $site $ty $generics ($site.child(),) $($rest)*)
    };
    (@children $site:ident $ty:ident [sel surrogate] $generics:tt $($rest:tt)*) => {
        operator!(@new $site $ty $generics ($site.child(), $site.model.expect("it is required"),) $($rest)*)
    };
    (@children $site:ident $ty:ident [list] $generics:tt $($rest:tt)*) => {
        operator!(@new $site $ty $generics (Stages::new($site.children),) $($rest)*)
    };
    (@children $site:ident $ty:ident $_:tt $generics:tt $($rest:tt)*) => {
        operator!(@new $site $ty $generics () $($rest)*)
    };
    (@new $site:ident $ty:ident $generics:tt $given:tt req($name:literal, Function $_:tt) $($rest:tt)*) => {
        unreachable!("the grammar refuses a closure in text")
    };
    (@new $site:ident $ty:ident $generics:tt ($($given:tt)*) req($name:literal, $kind:ident $_:tt) $($rest:tt)*) => {
        operator!(@new $site $ty $generics ($($given)* operator!(@any $kind),) $($rest)*)
    };
    (@new $site:ident $ty:ident $generics:tt $given:tt $optional:ident $_:tt $($rest:tt)*) => {
        operator!(@new $site $ty $generics $given $($rest)*)
    };
    (@new $site:ident $ty:ident $generics:tt $given:tt) => {
        operator!(@shaped $site $generics ops::$ty::new$given)
    };
    (@any Count) => { 1 };
    (@any Rows) => { [[1.0]] };
    (@any $real:ident) => { 1.0 };

    // The parameters that shape its type.
    (@shaped $site:ident [keep_complement] $new:expr) => {{
        let n_out = if $site.is_given("keep_complement", false) { 1 } else { 2 };
        let Made { unit, node } = made($new, WithArity::<false>(2, n_out));
        Ok(Made { unit, node: node.with_arity(2, n_out) })
    }};
    (@shaped $site:ident [n_indivs_in] $new:expr) => {{
        let n = $site.size("n_indivs_in").unwrap_or(2);
        let Made { unit, node } = match n {
            ..=4 => made($new.n_indivs_in::<4>(), WithArity::<true>(n, 1)),
            5..=8 => made($new.n_indivs_in::<8>(), WithArity::<true>(n, 1)),
            9..=MAX_PARENTS => made($new.n_indivs_in::<MAX_PARENTS>(), WithArity::<true>(n, 1)),
            _ => bail!(Limit, "in text, `{}` takes at most {MAX_PARENTS} parents, not {n}", $site.builtin.row.name),
        };
        Ok(Made { unit, node: node.with_arity(n, 1) })
    }};
    (@shaped $site:ident [$other:ident $($generics:tt)*] $new:expr) => { operator!(@shaped $site [$($generics)*] $new) };
    (@shaped $site:ident [] $new:expr) => { Ok(made($new, Exactly)) };
}

macro_rules! rows {
    ($($name:ident $ty:ident $generics:tt $parameters:tt)+) => {
        impl<G: Genome + 'static> Site<'_, G> {
            pub fn make(self) -> Result<Made<G>> {
                // A function for each, or a build without optimisation has them all on the stack at once.
                #[allow(unused_mut, unused_variables)]
                let make: fn(Self) -> Result<Made<G>> = match self.builtin.row.name {
                    $(stringify!($name) => |mut site| operator!(site, $ty $generics $parameters),)+
                    _ => unreachable!("it is a row of the table"),
                };
                make(self)
            }
        }
    };
}

with_operators!(rows);

impl<G: Genome + 'static> Site<'_, G> {
    fn is_given(&self, name: &str, flag: bool) -> bool {
        self.builtin
            .given(name)
            .is_some_and(|given| matches!(given.value.form, Form::Flag(on) if on == flag))
    }

    fn size(&self, name: &str) -> Option<usize> {
        self.builtin.given(name)?.value.count()
    }

    fn arity(&self) -> (usize, usize) {
        let n_in = self.size("n_indivs_in").unwrap_or(1);
        (n_in, self.size("n_indivs_out").unwrap_or(n_in))
    }

    /// The next child.
    fn child(&mut self) -> Dyn<G> {
        Dyn(self.children.remove(0))
    }

    fn hinted(&mut self) -> Dyn<G, true> {
        Dyn(self.children.remove(0))
    }

    fn all_thin(&self) -> bool {
        self.children.iter().all(|child| child.hints.thins)
    }

    fn null(self) -> Made<G> {
        let (n_in, n_out) = self.arity();
        Made { node: Node::null(n_in, n_out), ..made(ops::Null::new(), Exactly) }
    }

    fn proxy(self) -> Made<G> {
        fn of<G: Genome + 'static, K: Kind>(operation: Interpreted<G>) -> Made<G> {
            made(ops::Proxy::new(Boxed::<G, K>::new(operation)), Exactly)
        }
        let ((n_in, n_out), operation) = (self.arity(), self.operation.expect("it is required"));
        let family = operation.node().family();
        let node = Node::proxy(n_in, n_out).like(operation.node());
        let made = match family {
            Family::Mutator => of::<G, kind::Mutator>(operation),
            Family::Recombinator => of::<G, kind::Recombinator>(operation),
            Family::Scalor => of::<G, kind::Scalor>(operation),
            Family::Selector | Family::Breeder => of::<G, kind::Selector>(operation),
            Family::Filtor => of::<G, kind::Filtor>(operation),
        };
        Made { node, ..made }
    }

    fn maybe(mut self) -> Made<G> {
        let thins = self.all_thin();
        let made = if self.children[1].hints.is_idle {
            made(ops::Maybe::new(self.hinted(), self.hinted()), Exactly)
        } else {
            made(ops::Maybe::new(self.child(), self.child()), Exactly)
        };
        made.thinning(thins)
    }

    fn cmpmaybe(mut self) -> Made<G> {
        let averages = G::HAS_STEP_SIZES && self.outlines[0].base.arity().0 > 1;
        if self.children[0].hints.thins && self.children[1].hints.is_idle && !averages {
            made(ops::Cmpmaybe::new(self.hinted(), self.hinted()), Exactly)
        } else {
            made(ops::Cmpmaybe::new(self.child(), self.child()), Exactly)
        }
    }

    fn sequential(self) -> Made<G> {
        let node = Node::sequential(&[], self.is_given("allow_lcm_packing", true));
        Made { node, ..made(ops::Sequential::new(Stages::new(self.children)), Exactly) }
    }

    fn combine(self) -> Made<G> {
        let nodes: Vec<_> = self.outlines.iter().map(Outline::node).collect();
        let thins = self.all_thin() && same_arities(&Node::combine(&nodes));
        made(Arms::new(self.children), Exactly).thinning(thins)
    }
}

impl<G> Made<G> {
    fn thinning(mut self, thins: bool) -> Self {
        self.unit.hints.thins = thins;
        self
    }
}
