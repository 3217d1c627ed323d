//! The DSL, which the macro and `parse` both read with this. Depend on `mies`: all here may
//! change in any release.
#![no_std]
#![allow(missing_docs, reason = "none of it is for users")]

extern crate alloc;

macro_rules! refuse {
    ($span:expr, $($message:tt)+) => {
        return Err($crate::Mistake::at($span, alloc::format!($($message)+)))
    };
}

mod grammar;
mod nearest;
pub mod schema;
mod source;
mod table;
pub mod text;
pub mod tree;
mod valid;
mod value;

pub use grammar::{is_lower_case, whole_chain};
pub use nearest::nearest;
pub use source::{Bracket, Cursor, Expression, Form, Host, Mistake, Token};
pub use table::{OMITTED, OPERATORS};
pub use valid::quoted;

/// Hands a macro every class: its variant of `Class`, its set in `Classes`, and its name in the DSL.
#[macro_export]
macro_rules! with_classes {
    ($then:ident) => {
        $then! {
            /// `f64` or `f32`.
            Real REAL real
            /// An integer, or a real on a grid or from a list.
            Int INT int
            /// `bool`.
            Bool BOOL bool
            /// One of a few named levels.
            Cat CAT cat
            /// The length of a `Vec` that can grow.
            Len LEN len
            /// An order of the numbers from 0 to n − 1.
            Perm PERM perm
            /// A choice of some among n.
            Set SET set
            /// A value of any type, which only your own operators look into.
            Opaque OPAQUE opaque
        }
    };
}

macro_rules! names {
    ($($(#[$doc:meta])* $class:ident $set:ident $name:ident)+) => { &[$(stringify!($name)),+] };
}

/// The names of the classes, in their order.
pub const CLASSES: &[&str] = with_classes!(names);

/// In a pipeline's marks, a built-in operator is known by this plus its place in [`OPERATORS`].
/// Below it, 0 is nobody and 1 an operator without a name.
pub const FIRST_BUILT_IN: usize = 2;

/// A user's own stage is known there by this plus its spot.
pub const FIRST_OWN: usize = FIRST_BUILT_IN + OPERATORS.len();

/// Far beyond any pipeline within the limits, and far below what would overflow the stack.
pub const MAX_BRACKETS: usize = 64;
pub const TOO_DEEP: &str = "this is nested far more than 16 levels deep, which is the limit";

/// The hash of no text.
pub const EMPTY_HASH: u64 = 0xcbf2_9ce4_8422_2325;

/// The FNV-1a hash of a text that follows one with this hash. In a type, it stands for a field's name.
pub const fn hash(mut hash: u64, text: &str) -> u64 {
    let mut rest = text.as_bytes();
    while let [byte, later @ ..] = rest {
        (hash, rest) = ((hash ^ *byte as u64).wrapping_mul(0x0100_0000_01b3), later);
    }
    hash
}
