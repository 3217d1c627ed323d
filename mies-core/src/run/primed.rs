//! A pipeline that is bound to a space.

use alloc::{format, string::String, sync::Arc, vec::Vec};
use core::fmt;

use super::{Run, buffers::Buffers};
use crate::{
    Classes, Family, ParamValue, Parameter, Result, Settable, Space, bail,
    check::{Node, check},
    param::Setting,
    space::Layout,
    stage::{Binder, Stage, fact},
    vary::{Scratch, chunk_len},
};

/// Binds an operator to a space.
pub trait Prime: Stage + Sized {
    /// Checks the operator against the space and sets up its scratch memory.
    ///
    /// # Errors
    /// Stages that do not fit each other or the space; a parameter that is not allowed.
    fn prime<G>(self, space: &Space<G>) -> Result<Primed<Self, G>>
    where
        Self: Run<G>,
    {
        Primed::new(self, space)
    }

    /// Like `prime`, for code that is generic over the genome: it has only the run-time checks.
    ///
    /// # Errors
    /// As for `prime`.
    fn prime_late<G>(self, space: &Space<G>) -> Result<Primed<Self, G>> {
        Primed::new(self, space)
    }
}

impl<S: Stage> Prime for S {}

/// An operator that is checked against a space of `G` and ready to run.
///
/// Which calls it offers depends on its [`Family`]. `Display` prints it as DSL text, with its
/// current values. Each thread needs a clone. It cannot be serialised: save its arguments, and
/// prime it again.
pub struct Primed<Op, G> {
    pub(super) op: Op,
    pub(super) space: Space<G>,
    pub(super) flat_layout: Arc<Layout>,
    pub(super) scratch: Scratch,
    pub(super) buffers: Buffers,
    /// The number of individuals that are varied together.
    pub(super) chunk_len: usize,
    params: Vec<Parameter>,
    text: String,
}

impl<Op: Stage, G> Primed<Op, G> {
    pub(super) fn new(mut op: Op, space: &Space<G>) -> Result<Self> {
        let layout = space.layout();
        check(Op::NODE, layout)?;
        layout.require_lengths()?;
        let chunk_len = chunk_len(op.node().arity().0, layout);
        let flat_layout = space.flat_layout();
        let (params, text) = Binder::run(
            Op::NODE,
            &mut |binder| op.bind(binder),
            [layout, &flat_layout],
            chunk_len,
            &mut [],
        )?;
        Ok(Self {
            op,
            space: space.clone(),
            flat_layout,
            scratch: Scratch::new(),
            buffers: Buffers::default(),
            chunk_len,
            params,
            text,
        })
    }

    /// What the operator does.
    pub fn family(&self) -> Family {
        fact!(Op, self.op, family())
    }

    /// How many parents a group takes.
    pub fn n_indivs_in(&self) -> usize {
        fact!(Op, self.op, arity()).0
    }

    /// How many children a group gives.
    pub fn n_indivs_out(&self) -> usize {
        fact!(Op, self.op, arity()).1
    }

    /// The classes that the operator supports.
    pub fn classes(&self) -> Classes {
        fact!(Op, self.op, classes())
    }

    /// Whether the operator supports more than one objective.
    pub fn multi_objective(&self) -> bool {
        fact!(Op, self.op, multi_objective())
    }

    /// What the checker knows of the operator.
    #[doc(hidden)]
    pub fn node(&self) -> Node<'_> {
        self.op.node()
    }

    /// Sets a parameter by its prefixed name, or an argument of a named pipeline by its own.
    ///
    /// # Errors
    /// An unknown name, or a value that `prime` would refuse. Nothing is changed then.
    pub fn set(&mut self, name: &str, value: impl Settable<G>) -> Result<()> {
        let named = find(&self.params, name)?.into_iter();
        let mut pending: Vec<_> =
            named.map(|param| (param.name.clone(), value.clone().into_setting())).collect();
        // One at a time, so that it is known which to undo.
        for done in 0..pending.len() {
            if let Err(refusal) = self.rebind(&mut pending[done..=done]) {
                for undo in pending[..=done].chunks_mut(1).rev() {
                    // A value that was refused before it was stored is refused again.
                    self.rebind(undo).or_else(|_| self.rebind(&mut []))?;
                }
                return Err(refusal);
            }
        }
        Ok(())
    }

    fn rebind(&mut self, pending: &mut [(String, Setting)]) -> Result<()> {
        let layouts = [self.space.layout(), &self.flat_layout];
        (self.params, self.text) = Binder::run(
            Op::NODE,
            &mut |binder| self.op.bind(binder),
            layouts,
            self.chunk_len,
            pending,
        )?;
        Ok(())
    }

    /// Refuses a call of another family.
    #[inline(always)]
    pub(super) fn require(&self, family: Family) -> Result<()> {
        if self.op.node().can_be(family) { Ok(()) } else { misplaced(&self.op.node(), family) }
    }
}

impl<Op, G> Primed<Op, G> {
    /// The value of a parameter, by any name that [`set`](Self::set) takes.
    ///
    /// # Errors
    /// An unknown name.
    pub fn get(&self, name: &str) -> Result<ParamValue> {
        Ok(find(&self.params, name)?[0].value.clone())
    }

    /// Every parameter.
    pub fn params(&self) -> &[Parameter] {
        &self.params
    }

    /// The operator itself, through which a wrapper's children can be reached.
    pub fn operator(&self) -> &Op {
        &self.op
    }

    /// The space that it is bound to.
    pub fn space(&self) -> &Space<G> {
        &self.space
    }
}

/// Refuses a call that is for another family.
fn misplaced(node: &Node, wanted: Family) -> Result<()> {
    let (name, family) = (node.name(), node.family());
    let call = match family {
        Family::Mutator | Family::Recombinator => "apply",
        Family::Selector => "select",
        Family::Filtor => "filter",
        Family::Scalor => "scale",
        Family::Breeder => "breed",
    };
    let or_mutator = if wanted == Family::Recombinator { "mutator or " } else { "" };
    let name = if node.is_chain() { ".. >> .." } else { name };
    bail!(
        Pipeline,
        "this call needs a {or_mutator}{wanted}, but `{name}` is a {family}; call `{call}`"
    )
}

/// The parameters that a name stands for. An argument's name comes before a parameter's.
fn find<'a>(params: &'a [Parameter], name: &str) -> Result<Vec<&'a Parameter>> {
    let mut found: Vec<_> = params.iter().filter(|p| p.aliases.iter().any(|a| a == name)).collect();
    if found.is_empty() {
        found.extend(params.iter().find(|param| param.name == name));
    }
    if !found.is_empty() {
        return Ok(found);
    }
    let mut names: Vec<_> = (params.iter().flat_map(|param| &param.aliases))
        .chain(params.iter().map(|param| &param.name))
        .map(|name| format!("`{name}`"))
        .collect();
    names.dedup();
    let known = if names.is_empty() { "none".into() } else { names.join(", ") };
    bail!(Parameter, "there is no parameter `{name}`; the pipeline has {known}")
}

impl<Op: Clone, G> Clone for Primed<Op, G> {
    fn clone(&self) -> Self {
        Self {
            op: self.op.clone(),
            space: self.space.clone(),
            flat_layout: self.flat_layout.clone(),
            scratch: self.scratch.clone(),
            buffers: Buffers::default(),
            chunk_len: self.chunk_len,
            params: self.params.clone(),
            text: self.text.clone(),
        }
    }
}

impl<Op, G> fmt::Display for Primed<Op, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl<Op, G> fmt::Debug for Primed<Op, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Primed({self})")
    }
}
