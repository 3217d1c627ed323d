//! The words of the DSL, which the macros and the core both know. Depend on `mies`: all here may
//! change in any release.
#![no_std]
#![allow(missing_docs, reason = "none of it is for users")]

pub mod schema;
mod table;

pub use table::{OMITTED, OPERATORS};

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
