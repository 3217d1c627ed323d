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
mod edit;
mod encoded;
mod extent;
mod facts;
mod features;
mod field;
mod fork;
mod gene;
mod genome;
mod guard;
mod handle;
mod layout;
mod metric;
mod names;
mod parts;
mod patterns;
mod probe;
mod read;
mod record;
#[cfg(feature = "serde")]
mod saved;
mod shape;
mod spec;
mod supply;
mod walk;
mod way;

pub use crate::message::Message;
pub use adaptive::{Adaptive, first_step_sizes};
pub use axis::Axis;
pub use blueprint::listing;
pub use builder::{RecordBuilder, SpaceBuilder};
pub use class::{CLASSES, Class, Classes, Firsts};
pub use domain::{Domain, Scale, clamp};
pub(crate) use edit::{Editor, edit};
pub use encoded::Encoded;
pub use extent::Extent;
pub(crate) use facts::Facts;
pub use field::{Field, Role};
pub use fork::{Fork, Growable, Growing, Optional, absent};
pub use gene::{Gene, Raw, Scalar};
pub(crate) use gene::{mask, masks};
pub use genome::{Genome, Levels};
pub use guard::{Branches, Guard, Test};
pub use handle::Space;
pub use layout::{Layout, List};
pub use names::names;
pub(crate) use parts::MANY_FIELDS;
pub use parts::scalar_part;
pub use probe::{Fallback, Probe, reset};
pub(crate) use read::fits;
pub use record::{Record, RecordValue};
pub use shape::{Absent, MarkerAt, Member, Present, Shape, first_with};
pub use spec::{Bound, MAX_COMPONENTS, Number, Spec};
pub(crate) use supply::Source;
pub use supply::Supply;
pub use walk::{Cursor, Lens, Part, Visitor, walk};
pub use way::{Conversion, Converts, Len, Plain, Way, shape_after, with};
