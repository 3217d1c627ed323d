//! Parameters that are one of a few names.

use alloc::string::String;

use super::{ParamValue, Slot};

/// An enum whose variants have names in the DSL.
pub trait Options: Copy + Default + 'static {
    /// The variants.
    const ALL: &'static [Self];
    /// Their names.
    const NAMES: &'static [&'static str];

    /// This variant's name.
    fn name(self) -> &'static str;
}

/// One of the options, or an unknown name that waits for `prime` to refuse it.
#[derive(Clone, Debug, Default)]
pub struct Choice<E> {
    option: E,
    unknown: Option<String>,
}

impl<E: Options> Choice<E> {
    /// The option that was chosen.
    #[inline]
    pub fn get(&self) -> E {
        self.option
    }
}

impl<E: Options> Slot for Choice<E> {
    fn read(&self) -> ParamValue {
        self.unknown.as_deref().unwrap_or(self.option.name()).into()
    }

    fn parse(value: &ParamValue) -> Option<Self> {
        if let ParamValue::Choice(name) = value { Some(name.into_choice()) } else { None }
    }
}

/// A name, or a value of the enum `E`.
#[diagnostic::on_unimplemented(
    message = "this parameter is a choice, and `{Self}` is none",
    label = "write a string, or a value of `{E}`"
)]
pub trait IntoChoice<E> {
    #[doc(hidden)]
    fn into_choice(self) -> Choice<E>;
}

#[diagnostic::do_not_recommend]
impl<E: Options> IntoChoice<E> for E {
    fn into_choice(self) -> Choice<E> {
        Choice { option: self, unknown: None }
    }
}

macro_rules! names {
    ($($ty:ty),+) => {$(
        #[diagnostic::do_not_recommend]
        impl<E: Options> IntoChoice<E> for $ty {
            fn into_choice(self) -> Choice<E> {
                match E::ALL.iter().find(|option| option.name() == &self[..]) {
                    Some(option) => option.into_choice(),
                    None => Choice { option: E::default(), unknown: Some(self.into()) },
                }
            }
        }
    )+};
}

names!(&str, String, &String);

/// Declares a public enum of options with their names. Mark one of them `#[default]`.
macro_rules! choices {
    ($(#[$doc:meta])* $enum:ident { $($(#[$about:meta])* $variant:ident = $name:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $enum {
            $($(#[$about])* $variant,)+
        }

        impl $crate::param::Options for $enum {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const NAMES: &'static [&'static str] = &[$($name),+];

            fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }
        }

        impl From<$enum> for $crate::ParamValue {
            fn from(option: $enum) -> Self {
                $crate::param::Options::name(option).into()
            }
        }
    };
}

pub(crate) use choices;
