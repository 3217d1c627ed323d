//! What `set` takes.

use alloc::boxed::Box;
use core::any::Any;

use crate::ParamValue;

/// A parameter's new value.
pub enum Setting {
    /// Plain data.
    Value(ParamValue),
    /// The operation of a `proxy`.
    Operation(Box<dyn Any>),
}

/// What a parameter can be set to: a number, switch, choice or list, or a boxed operator on `G`.
#[diagnostic::on_unimplemented(
    message = "a parameter cannot be set to a `{Self}`",
    note = "give a number, a `bool`, a choice, a list of `f64`, or a `Boxed` operator"
)]
pub trait Settable<G>: Clone {
    #[doc(hidden)]
    fn into_setting(self) -> Setting;
}

#[diagnostic::do_not_recommend]
impl<G, T: Into<ParamValue> + Clone> Settable<G> for T {
    fn into_setting(self) -> Setting {
        Setting::Value(self.into())
    }
}
