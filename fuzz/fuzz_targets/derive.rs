//! The derives on any attributes: they never panic.
#![no_main]

#[path = "../../mies-macros/src/derive/mod.rs"]
mod derive;
#[allow(dead_code)]
#[path = "../../mies-macros/src/path.rs"]
mod path;

use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // As a whole item, and as the attribute of a field, of one in a variant, and of a struct.
    for item in [
        text.to_owned(),
        format!("struct S {{ #[mies({text})] x: f64, #[mies({text})] ns: [u8; 2] }}"),
        format!(
            "enum E<T> {{ A, B(#[mies({text})] Vec<T>), C {{ #[mies({text})] x: Option<f32> }} }}"
        ),
        format!("#[mies({text})] struct S(bool);"),
    ] {
        if let Ok(item) = item.parse::<TokenStream>() {
            derive::genome(item.clone());
            derive::levels(item);
        }
    }
});
