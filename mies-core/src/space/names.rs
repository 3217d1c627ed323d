//! Types that stand for names in compile errors.
//!
//! rustc prints a type with its path as soon as any other item in sight has its name, or if it comes
//! from another crate's derive. But it drops the path of a type that is too long for the terminal.
//! Literal text in an `on_unimplemented` of the derive's own would not do: `no_implicit_prelude`
//! refuses that attribute.

/// Declares the module `__names`, with a type for each name that a message prints as just that.
#[doc(hidden)]
#[macro_export]
macro_rules! __names {
    ($($name:ident)*) => {
        $crate::__names!($($name)* => the_compiler_prints_a_type_without_its_path_if_that_path_would_fill_two_thirds_of_the_terminal_and_so_this_module_has_a_name_that_is_long_enough_for_a_terminal_of_three_hundred_columns_or_even_a_few_more);
    };
    ($($name:ident)* => $module:ident) => {
        #[allow(non_camel_case_types, missing_docs, dead_code, unnameable_types, unreachable_pub)]
        pub mod $module {
            $(pub enum $name {})*
        }
        pub(crate) use $module as __names;
    };
}

pub use __names as names;
