//! Asks about a user's type without requiring anything of it. A bound that does not hold would be
//! reported wherever the expansion names the type; this way, the checker reports it once.

use crate::{
    Operator, Run,
    check::{Node, marks::NoOperator},
    own::{StageOf, into_stage},
    space::Probe,
    stage::Stage,
};

impl<T: Operator> Probe<T> {
    /// It is.
    pub const IS_OPERATOR: bool = true;
}

/// Makes a stage of any type.
pub trait ToStage<const IS_OPERATOR: bool, On> {
    /// The stage.
    type Stage;

    /// Makes it.
    fn to_stage(self) -> Self::Stage;
}

impl<T: Operator, On> ToStage<true, On> for T {
    type Stage = StageOf<T, On>;

    fn to_stage(self) -> StageOf<T, On> {
        into_stage::<T, On>(self)
    }
}

impl<T, On> ToStage<false, On> for T {
    type Stage = NoOperator;

    fn to_stage(self) -> NoOperator {
        NoOperator
    }
}

impl Stage for NoOperator {
    const NODE: Node<'static> = Node::NO_OPERATOR;
}

impl<G> Run<G> for NoOperator {}
