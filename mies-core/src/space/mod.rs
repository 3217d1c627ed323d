//! What individuals are made of, and which values they may hold.

mod class;
mod domain;
mod gene;
mod layout;
mod walk;

pub(crate) use class::CLASSES;
pub use class::{Class, Classes};
pub use domain::{Domain, Scale, clamp};
pub use gene::{Gene, Raw};
pub use layout::{Field, Layout, List, Role};
pub use walk::{Cursor, Lens, Part, Visitor, walk};
