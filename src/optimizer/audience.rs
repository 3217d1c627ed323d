//! All observers of a run, as one.

use std::{marker::PhantomData, ops::ControlFlow};

use mies_core::Result;

use super::Observer;
use crate::archive::{AnyFound, Id, StopReason};
use crate::codec::{Reader, Writer};

/// Which of an [`Observer`]'s methods to call.
#[derive(Clone, Copy)]
enum Occasion {
    Start,
    Evaluation(Id),
    Generation,
    Finish,
}

/// An [`Observer`] without the genome's type.
trait AnyObserver: Send {
    fn see(&mut self, occasion: Occasion, found: &dyn AnyFound) -> ControlFlow<()>;

    fn notes_name(&self) -> Option<&'static str>;

    fn save(&mut self, note: &mut Vec<u8>);

    fn restore(&mut self, note: &[u8]) -> Result<()>;
}

struct Typed<O, G>(O, PhantomData<fn(&G)>);

impl<O: Observer<G>, G: 'static> AnyObserver for Typed<O, G> {
    fn see(&mut self, occasion: Occasion, found: &dyn AnyFound) -> ControlFlow<()> {
        let found = found.typed();
        match occasion {
            Occasion::Start => self.0.on_start(found),
            Occasion::Evaluation(id) => {
                if let Some(new) = found.archive.draw(id) {
                    self.0.on_evaluation(found.evaluation(new), found)?;
                }
            }
            Occasion::Generation => self.0.on_generation(found)?,
            Occasion::Finish => self.0.on_finish(found),
        }
        ControlFlow::Continue(())
    }

    fn notes_name(&self) -> Option<&'static str> {
        self.0.notes_name()
    }

    fn save(&mut self, note: &mut Vec<u8>) {
        self.0.save(note);
    }

    fn restore(&mut self, note: &[u8]) -> Result<()> {
        self.0.restore(note)
    }
}

/// Each sees everything, in the order in which they were added, and any may end the run.
#[derive(Default)]
pub(super) struct Audience<'a>(Vec<Box<dyn AnyObserver + 'a>>);

impl<'a> Audience<'a> {
    pub fn add<G: 'static>(&mut self, observer: impl Observer<G> + 'a) {
        self.0.push(Box::new(Typed(observer, PhantomData)));
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Says whether any wants the run to end.
    fn show(&mut self, occasion: Occasion, found: &dyn AnyFound) -> bool {
        self.0
            .iter_mut()
            .fold(false, |ends, observer| ends | observer.see(occasion, found).is_break())
    }

    pub fn on_start(&mut self, found: &dyn AnyFound) {
        self.show(Occasion::Start, found);
    }

    #[inline]
    pub fn on_evaluation(&mut self, id: Id, found: &mut dyn AnyFound) {
        if self.show(Occasion::Evaluation(id), found) {
            found.archive_mut().reason.get_or_insert(StopReason::Observer);
        }
    }

    /// Gives their notes for the checkpoint, if these are wanted.
    pub fn on_generation(&mut self, found: &mut dyn AnyFound, wants_notes: bool) -> Vec<u8> {
        let mut notes = Vec::new();
        for observer in &mut self.0 {
            if observer.see(Occasion::Generation, found).is_break() {
                found.archive_mut().reason.get_or_insert(StopReason::Observer);
            }
            if let Some(name) = observer.notes_name().filter(|_| wants_notes) {
                let (mut note, mut out) = (Vec::new(), Writer(&mut notes));
                observer.save(&mut note);
                out.str(name);
                out.bytes(&note);
            }
        }
        notes
    }

    pub fn on_finish(&mut self, found: &dyn AnyFound) {
        self.show(Occasion::Finish, found);
    }

    /// Gives each note to the first observer of its name that has not had one.
    pub fn restore(&mut self, notes: &[u8]) -> Result<()> {
        let (mut input, mut waiting) = (Reader(notes), Vec::from_iter(&mut self.0));
        while !input.is_empty() {
            let (name, note) = (input.str()?, input.bytes()?);
            let first = waiting.iter().position(|observer| observer.notes_name() == Some(name));
            if let Some(observer) = first.map(|at| waiting.remove(at)).filter(|_| !note.is_empty())
            {
                observer.restore(note)?;
            }
        }
        Ok(())
    }
}
