//! How selectors grow with the population, and a breeding loop against one written by hand.

mod growth;
mod rastrigin;

fn main() {
    rastrigin::compare();
    growth::measure();
}
