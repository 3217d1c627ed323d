//! Pipelines from text. `pinned` compares each operator with the macro's, and `mistakes` the errors.

mod dictionary;
mod printing;
mod refusals;
mod uses;
mod wrappers;

type Reals = Vec<f64>;

fn plane() -> mies::Space<Reals> {
    mies::Space::reals(&[0.0, -1.0], &[1.0, 9.0]).unwrap()
}
