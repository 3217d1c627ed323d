use alloc::boxed::Box;
use core::{fmt, marker::PhantomData};

use super::dynamic::{AsMany, Dispatch, Dynamic};
use crate::{
    RandomSource, Result, Run, bail,
    check::{Node, check},
    kind,
    own::{Kind, Operator},
    param::{Settable, Setting},
    run::Request,
    stage::{Binder, Stage},
    vary::{Groups, Known, Rows},
};

/// `proxy`: an operator of any family that is chosen at run time, and can be replaced by `set`.
/// Its own parameters have the prefix `operation.`.
///
/// - `operation`: a [`Boxed`] operator. Its classes are checked at `prime` and at `set`.
/// - `n_indivs_in = 1` and `n_indivs_out`, by default the same: the operation's arity.
///
/// ```
/// # use mies::prelude::*;
/// let noise = Boxed::mutator(pipeline!(gauss(sdev = 0.1)));
/// let mut vary = pipeline!(proxy(operation = noise)).prime(&Space::reals(&[0.0], &[1.0])?)?;
/// vary.set("operation", Boxed::mutator(pipeline!(erase)))?;
/// assert_eq!(vary.to_string(), "proxy(operation = erase)");
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Proxy<B, const N_INDIVS_IN: usize = 1, const N_INDIVS_OUT: usize = 1> {
    operation: B,
}

impl<G, K> Proxy<Boxed<G, K>> {
    /// Stands for an operation that is one to one.
    pub fn new(operation: Boxed<G, K>) -> Self {
        Self { operation }
    }
}

impl<B> Proxy<B> {
    /// Sets the number of parents, and of children.
    pub fn n_indivs_in<const IN: usize>(self) -> Proxy<B, IN, IN> {
        Proxy { operation: self.operation }
    }
}

impl<B, const IN: usize, const OUT: usize> Proxy<B, IN, OUT> {
    /// Sets the number of children.
    pub fn n_indivs_out<const N: usize>(self) -> Proxy<B, IN, N> {
        Proxy { operation: self.operation }
    }
}

impl<G: 'static, K: Kind, const IN: usize, const OUT: usize> Stage for Proxy<Boxed<G, K>, IN, OUT> {
    const NODE: Node<'static> = Node::proxy(IN, OUT).of(K::FAMILY);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.boxed("operation", &mut self.operation)?;
        binder.arity()?;
        let (node, wanted) = (self.operation.0.node(), binder.node().arity());
        check(self.operation.0.of_type(), binder.layout())?;
        let (name, (n_in, n_out)) = (node.name(), node.arity());
        if !node.can_be(K::FAMILY) {
            bail!(
                Pipeline,
                "`proxy` stands for a {}, but `{name}` is a {}",
                K::FAMILY,
                node.family()
            );
        }
        if (n_in, n_out) != wanted {
            bail!(
                Pipeline,
                "`proxy` is {} to {}, but `{name}` is {n_in} to {n_out}; its `n_indivs_in` and \
                 `n_indivs_out` must say so",
                wanted.0,
                wanted.1
            );
        }
        binder.operation(self.operation.0.of_type(), &mut |binder| self.operation.0.bind(binder))
    }
}

impl<G: 'static, K: Kind, const IN: usize, const OUT: usize> Run<G>
    for Proxy<Boxed<G, K>, IN, OUT>
{
    const KNOWN: Known<G> = Known::ANY_SHAPE;

    fn observe(&mut self, chunk: &[G]) {
        self.operation.0.observe(chunk);
    }

    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        self.operation.0.vary(groups.at(groups.rows.any()), false, &mut rng.erased());
    }

    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        request.pool().check_objectives(self.operation.0.node())?;
        self.operation.0.answer(request, &mut rng.erased())
    }

    fn needed_input(&self, n: usize) -> usize {
        self.operation.0.needed_input(n)
    }
}

/// Any operator on `G` of the [`kind`] `K`, for a [`proxy`](Proxy).
pub struct Boxed<G, K>(Box<dyn Dynamic<G>>, PhantomData<K>);

impl<G, K> Boxed<G, K> {
    pub(crate) fn new(stage: impl Run<G> + Clone + Send + Sync + 'static) -> Self {
        Self(AsMany.pointing_to(stage), PhantomData)
    }
}

macro_rules! constructors {
    ($($name:ident: $kind:ident),+) => {$(
        impl<G> Boxed<G, kind::$kind> {
            #[doc = concat!("Boxes a ", stringify!($name), ": a pipeline, or your own operator.")]
            pub fn $name<T: Operator>(operator: T) -> Self
            where
                <T::Kind as Kind>::Stage<T>: Run<G> + Clone + Send + Sync + 'static,
            {
                Self::new(T::Kind::stage(operator))
            }
        }
    )+};
}

constructors!(mutator: Mutator, recombinator: Recombinator, scalor: Scalor, selector: Selector, filtor: Filtor);

impl<G, K> Clone for Boxed<G, K> {
    fn clone(&self) -> Self {
        Self(self.0.boxed(), PhantomData)
    }
}

impl<G, K> fmt::Debug for Boxed<G, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Boxed({})", self.0.node().name())
    }
}

#[diagnostic::do_not_recommend]
impl<G: 'static, K: Kind> Settable<G> for Boxed<G, K> {
    fn into_setting(self) -> Setting {
        Setting::Operation(Box::new(self))
    }
}
