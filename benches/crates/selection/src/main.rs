//! How selectors grow with the population; breeding, distances and diversity against loops by hand.

mod distance;
mod diversity;
mod growth;
mod rastrigin;

fn main() {
    rastrigin::compare();
    distance::compare();
    diversity::compare();
    growth::measure();
}
