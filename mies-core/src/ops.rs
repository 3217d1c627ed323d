//! The structs that `pipeline!` expands to, for writing a pipeline by hand.
//!
//! Each is named after its operator. `new` takes the children and the required parameters, and a
//! method sets each optional one.

pub use crate::check::Key;
pub use crate::filtor::{Surprog, Surtour};
pub use crate::mutator::*;
pub use crate::numeric::{
    Computed, Fixed, IntoCount, IntoParam, IntoReals, IntoRows, IntoWeights, With, computed,
    computed_with,
};
pub use crate::own::Own;
pub use crate::param::IntoChoice;
pub use crate::recombinator::*;
pub use crate::scalor::*;
pub use crate::selector::*;
pub use crate::wrapper::{
    Aggregate, Arm, Both, Chain, Cmpmaybe, Combine, Item, Keys, Maybe, Null, Omitted, Proportion,
    Proxy, Scaling, Sequential,
};
