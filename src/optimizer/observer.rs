//! Watching a run.

use std::ops::ControlFlow;

use crate::{Evaluation, Found, Result};

/// Sees a run as it goes, and may end it with `ControlFlow::Break(())`.
///
/// A resumed run shows the saved part once, to [`on_start`](Self::on_start). To read an observer
/// after the run, pass `&mut observer`.
pub trait Observer<G>: Send {
    /// The run starts or resumes.
    fn on_start(&mut self, _found: &Found<G>) {}

    /// A result has come in, and is part of `found`.
    fn on_evaluation(&mut self, _new: Evaluation<'_, G>, _found: &Found<G>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// A generation has ended.
    fn on_generation(&mut self, _found: &Found<G>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// The run is over, has failed or was given up, perhaps inside a generation.
    fn on_finish(&mut self, _found: &Found<G>) {}

    /// The name under which a checkpoint keeps its notes, if it has any.
    #[doc(hidden)]
    fn notes_name(&self) -> Option<&'static str> {
        None
    }

    /// Appends what it has learnt since the last call. Called after `on_generation`, and the note
    /// is saved together with that generation's end.
    #[doc(hidden)]
    fn save(&mut self, _note: &mut Vec<u8>) {}

    /// Takes back the notes, one by one and before `on_start`.
    #[doc(hidden)]
    fn restore(&mut self, _note: &[u8]) -> Result<()> {
        Ok(())
    }
}

impl<G, O: Observer<G> + ?Sized> Observer<G> for &mut O {
    fn on_start(&mut self, found: &Found<G>) {
        (**self).on_start(found);
    }

    fn on_evaluation(&mut self, new: Evaluation<'_, G>, found: &Found<G>) -> ControlFlow<()> {
        (**self).on_evaluation(new, found)
    }

    fn on_generation(&mut self, found: &Found<G>) -> ControlFlow<()> {
        (**self).on_generation(found)
    }

    fn on_finish(&mut self, found: &Found<G>) {
        (**self).on_finish(found);
    }

    fn notes_name(&self) -> Option<&'static str> {
        (**self).notes_name()
    }

    fn save(&mut self, note: &mut Vec<u8>) {
        (**self).save(note);
    }

    fn restore(&mut self, note: &[u8]) -> Result<()> {
        (**self).restore(note)
    }
}

/// What a closure that watches a run returns: nothing, or a `ControlFlow<()>` whose `Break` ends the run.
#[diagnostic::on_unimplemented(
    message = "a closure that watches a run cannot return `{Self}`",
    note = "return nothing, or `ControlFlow::Break(())` to end the run and `ControlFlow::Continue(())` to go on"
)]
pub trait Verdict: sealed::Verdict {}

impl Verdict for () {}
impl Verdict for ControlFlow<()> {}

mod sealed {
    use std::ops::ControlFlow;

    pub trait Verdict {
        fn flow(self) -> ControlFlow<()>;
    }

    impl Verdict for () {
        fn flow(self) -> ControlFlow<()> {
            ControlFlow::Continue(())
        }
    }

    impl Verdict for ControlFlow<()> {
        fn flow(self) -> Self {
            self
        }
    }
}

pub(super) struct OnEvaluation<F>(pub F);

impl<G, V: Verdict, F: FnMut(Evaluation<'_, G>) -> V + Send> Observer<G> for OnEvaluation<F> {
    fn on_evaluation(&mut self, new: Evaluation<'_, G>, _: &Found<G>) -> ControlFlow<()> {
        self.0(new).flow()
    }
}

pub(super) struct OnGeneration<F>(pub F);

impl<G, V: Verdict, F: FnMut(&Found<G>) -> V + Send> Observer<G> for OnGeneration<F> {
    fn on_generation(&mut self, found: &Found<G>) -> ControlFlow<()> {
        self.0(found).flow()
    }
}
