//! Stages behind a pointer.

use alloc::boxed::Box;

use crate::{
    Result, Run,
    check::Node,
    random::Erased,
    run::Request,
    stage::Binder,
    vary::{AnyRows, Groups, Narrowed, OneGroup},
};

/// [`Run`] as `dyn` allows it.
pub(crate) trait Dynamic<G>: Send + Sync {
    fn of_type(&self) -> Node<'static>;
    fn node(&self) -> Node<'_>;
    fn boxed(&self) -> Box<dyn Dynamic<G>>;
    fn bind(&mut self, binder: &mut Binder) -> Result<()>;
    fn observe(&mut self, chunk: &[G]);
    fn vary(&mut self, groups: Groups<G, AnyRows>, thin: bool, rng: &mut Erased);
    fn answer(&mut self, request: Request<G>, rng: &mut Erased) -> Result<()>;
    fn needed_input(&self, n: usize) -> usize;
}

/// Which types of rows a stage behind a pointer is compiled for.
pub(crate) trait Dispatch: Copy + Send + Sync + 'static {
    fn vary<const THIN: bool, G, S: Run<G>>(
        self,
        stage: &mut S,
        groups: Groups<G, AnyRows>,
        rng: &mut Erased,
    );

    fn pointing_to<G>(
        self,
        stage: impl Run<G> + Clone + Send + Sync + 'static,
    ) -> Box<dyn Dynamic<G>> {
        Box::new((stage, self))
    }

    /// Whether the stage is ever asked to thin.
    const THINS: bool = true;
}

/// Just one: a single birth is a population of one group.
#[derive(Clone, Copy)]
pub(crate) struct AsMany;

impl Dispatch for AsMany {
    const THINS: bool = false;

    #[inline(always)]
    fn vary<const THIN: bool, G, S: Run<G>>(
        self,
        stage: &mut S,
        mut groups: Groups<G, AnyRows>,
        rng: &mut Erased,
    ) {
        stage.vary::<THIN, _>(groups.at(groups.rows.many()), rng);
    }
}

/// All that it takes to draw as the stage does without the pointer.
#[derive(Clone, Copy)]
pub(crate) struct Exactly;

impl Dispatch for Exactly {
    #[inline(always)]
    fn vary<const THIN: bool, G, S: Run<G>>(
        self,
        stage: &mut S,
        mut groups: Groups<G, AnyRows>,
        rng: &mut Erased,
    ) {
        match groups.rows {
            AnyRows::Many(rows) => stage.vary::<THIN, _>(groups.plainly_at(rows), rng),
            AnyRows::One { row, first_only: false }
                if const { S::NODE.is_open() || S::NODE.n_children() > 0 || S::NODE.arity().1 > 1 } =>
            {
                stage.vary::<THIN, _>(groups.at(OneGroup::<false>(row)), rng);
            }
            AnyRows::One { row, .. } => {
                stage.vary::<THIN, _>(groups.at(OneGroup::<true>(row)), rng)
            }
        }
    }
}

/// The same for a kernel that is compiled for more children than this arity has, or with `PADS`, for
/// more parents.
#[derive(Clone, Copy)]
pub(crate) struct WithArity<const PADS: bool>(pub usize, pub usize);

impl<const PADS: bool> Dispatch for WithArity<PADS> {
    #[inline(always)]
    fn vary<const THIN: bool, G, S: Run<G>>(
        self,
        stage: &mut S,
        mut groups: Groups<G, AnyRows>,
        rng: &mut Erased,
    ) {
        let (last, wants_second) = (self.0 - 1, self.1 > 1);
        match groups.rows {
            AnyRows::Many(rows) => stage.vary::<THIN, _>(
                groups.plainly_at(Narrowed::<_, PADS> { rows, last, wants_second }),
                rng,
            ),
            AnyRows::One { row, first_only } => {
                let (rows, wants_second) = (OneGroup::<false>(row), wants_second && !first_only);
                stage.vary::<THIN, _>(
                    groups.at(Narrowed::<_, PADS> { rows, last, wants_second }),
                    rng,
                );
            }
        }
    }
}

impl<G, S: Run<G> + Clone + Send + Sync + 'static, D: Dispatch> Dynamic<G> for (S, D) {
    fn of_type(&self) -> Node<'static> {
        S::NODE
    }

    fn node(&self) -> Node<'_> {
        self.0.node()
    }

    fn boxed(&self) -> Box<dyn Dynamic<G>> {
        Box::new(self.clone())
    }

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.0.bind(binder)
    }

    fn observe(&mut self, chunk: &[G]) {
        self.0.observe(chunk);
    }

    fn vary(&mut self, groups: Groups<G, AnyRows>, thin: bool, rng: &mut Erased) {
        if const { D::THINS && S::THINS } && thin {
            self.1.vary::<true, G, S>(&mut self.0, groups, rng);
        } else {
            self.1.vary::<false, G, S>(&mut self.0, groups, rng);
        }
    }

    fn answer(&mut self, request: Request<G>, rng: &mut Erased) -> Result<()> {
        self.0.answer(request, rng)
    }

    fn needed_input(&self, n: usize) -> usize {
        self.0.needed_input(n)
    }
}
