use mies::prelude::*;

#[derive(Clone)]
struct Foreign;

mod half {
    pub fn to_genome(_: &super::Foreign) -> bool {
        true
    }
}

#[derive(Genome, Clone)]
struct Unconverted {
    #[mies(via = [f32; 3])]
    heading: Foreign, //~ `Foreign` does not convert to `[f32; 3]`; with = module
}

#[derive(Genome, Clone)]
struct OneWay {
    #[mies(with = half)] //~ `from_genome`; `half`
    other: Foreign,
}

fn main() {}
