//! What individuals are made of, and which values they may hold.
//!
//! A derive describes a type as a constant [`Shape`]. A [`Space`] flattens that into a [`Layout`] of
//! fields, each with the [`Domain`] of its components, and `walk` leads operators to the values.

mod access;
mod adaptive;
mod axis;
mod blueprint;
mod builder;
mod class;
mod distance;
mod domain;
mod encoded;
mod facts;
mod features;
mod field;
mod gene;
mod genome;
mod handle;
mod layout;
mod metric;
mod names;
mod probe;
mod record;
#[cfg(feature = "serde")]
mod saved;
mod shape;
mod spec;
mod walk;

pub use crate::message::Message;
pub(crate) use access::fits;
pub use access::{Flags, Supply};
pub use adaptive::{Adaptive, first_step_sizes};
pub use axis::Axis;
pub use blueprint::listing;
pub use builder::{RecordBuilder, SpaceBuilder};
pub use class::{CLASSES, Class, Classes, Firsts};
pub use domain::{Domain, Scale, clamp};
pub use encoded::Encoded;
pub(crate) use facts::Facts;
pub use field::{Field, Role};
pub use gene::{Gene, Raw, Scalar};
pub(crate) use gene::{mask, masks};
pub use genome::{Genome, Levels};
pub use handle::Space;
pub use layout::{Layout, List};
pub use names::names;
pub use probe::{Fallback, Probe};
pub use record::{Record, RecordValue};
pub use shape::{Absent, MarkerAt, Member, Present, Shape, first_with};
pub use spec::{Bound, MAX_COMPONENTS, Number, Spec};
pub(crate) use walk::MANY_FIELDS;
pub use walk::{Cursor, Lens, Part, Visitor, holds, walk};
