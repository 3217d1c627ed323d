//! Operators that hold others. Each is the same struct in every family that it serves.

mod aggregate;
mod chain;
mod cmpmaybe;
mod combine;
pub(crate) mod dynamic;
mod list;
mod maybe;
mod null;
pub(crate) mod parsed;
mod proxy;
mod sequential;

pub use aggregate::{Aggregate, Scaling};
pub use chain::Chain;
pub use cmpmaybe::Cmpmaybe;
pub(crate) use combine::same_arities;
pub use combine::{Arm, Combine, Keys};
pub use list::{Both, Item};
use list::{Items, Listed};
pub use maybe::{Maybe, Proportion};
pub use null::{Null, Omitted};
pub use proxy::{Boxed, Proxy};
pub use sequential::Sequential;

/// The methods that give a wrapper's two children.
macro_rules! branches {
    () => {
        /// The child that runs with probability `p`.
        pub fn first(&self) -> &A {
            &self.a
        }

        /// The child that runs otherwise.
        pub fn second(&self) -> &B {
            &self.b
        }
    };
}

use branches;
