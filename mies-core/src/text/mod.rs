//! Pipelines from text. All here is generic or inlined, so only a program that parses compiles it.

mod build;
mod built_in;
mod listing;
mod values;
mod words;

pub use listing::Entry;
pub use words::Words;

use alloc::{sync::Arc, vec::Vec};

use mies_syntax::text::{Span, located};

use crate::{
    Error, RandomSource, Result, Run,
    check::{Node, Outline},
    run::Request,
    space::Part,
    stage::{Binder, Stage},
    vary::{Groups, Known, Rows},
    wrapper::parsed::Dyn,
};

/// A pipeline that was read from text.
pub struct Interpreted<G> {
    root: Dyn<G>,
    source: Arc<Source>,
    /// Until it is bound, an error is about its text. Later it is about what `set` was given.
    is_fresh: bool,
}

/// A text, and what the checker knows of a pipeline in it.
struct Source {
    text: Arc<str>,
    /// Where each spot is.
    spans: Vec<Span>,
    outline: Outline,
}

impl Source {
    #[inline]
    fn locate(&self, (spot, error): (usize, Error)) -> Error {
        let Some(&span) = self.spans.get(spot) else { return error };
        Error::new(error.kind(), located(&self.text, span, &error))
    }
}

impl<G> Interpreted<G> {
    /// What it was read from.
    pub fn text(&self) -> &str {
        &self.source.text
    }
}

impl<G> Clone for Interpreted<G> {
    fn clone(&self) -> Self {
        Self { root: self.root.clone(), source: self.source.clone(), ..*self }
    }
}

impl<G> Stage for Interpreted<G> {
    const NODE: Node<'static> = Node::OPEN;

    #[inline]
    fn node(&self) -> Node<'_> {
        self.source.outline.node()
    }

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        let Self { root, source, is_fresh } = self;
        let bound = binder.parsed(source.outline.node(), &mut |binder| root.bind(binder));
        // The pipeline around a `proxy` is not to add a second place.
        let bound = bound.inspect_err(|_| binder.blame(usize::MAX));
        let is_fresh = core::mem::take(is_fresh);
        bound.map_err(|blamed| if is_fresh { source.locate(blamed) } else { blamed.1 })
    }
}

impl<G: Part> Run<G> for Interpreted<G> {
    const KNOWN: Known<G> = Known::ALL;

    fn observe(&mut self, chunk: &[G]) {
        self.root.observe(chunk);
    }

    #[inline]
    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        self.root.vary::<false, R>(groups, rng);
    }

    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        self.root.answer(request, rng)
    }

    fn needed_input(&self, n: usize) -> usize {
        self.root.needed_input(n)
    }
}
