use mies::prelude::*;

#[derive(Clone)]
struct Tree;

#[derive(Genome, Clone)]
struct Tokens {
    #[mies(permutation, range = 0..=3)] //~ `a`; `permutation` and `range`
    a: [u8; 4],
    #[mies(choose = 1..3)] //~ `choose`; `..=`
    b: [bool; 4],
    #[mies(perm)] //~ `perm`; `permutation`
    c: [u8; 4],
    #[mies(sample = draw)] //~ `d`; `sample`; `opaque`
    d: bool,
    #[mies(opaque, skip)] //~ `e`; `skip` and `opaque`
    e: Tree,
    #[mies(permutation, choose = 2)] //~ `f`; `permutation`; `choose`
    f: [bool; 4],
}

#[derive(Genome, Clone)]
struct Constants {
    #[mies(permutation)] //~ `narrow`; 300; `u8`
    narrow: [u8; 300],
    #[mies(permutation)] //~ `signed`; unsigned
    signed: [i32; 4],
    #[mies(permutation)] //~ `scalar`; array or `Vec`
    scalar: u8,
    #[mies(permutation, len = 2..=5)] //~ `growing`; one length
    growing: Vec<u8>,
    #[mies(choose = 11)] //~ `many`; `choose` 11 among 10
    many: [bool; 10],
    #[mies(choose = 2)] //~ `numbers`; `bool`
    numbers: [u8; 10],
}

#[derive(Genome, Clone)]
struct Unmarked {
    tree: Tree, //~ `Tree`; opaque; via; skip
}

#[derive(Genome, Clone)]
struct Plan {
    #[mies(permutation)]
    order: [u8; 4],
    #[mies(choose = 2)]
    team: [bool; 4],
    #[mies(range = 0.0..=1.0)]
    pace: f64,
    #[mies(opaque)]
    tree: Tree,
    spare: Option<bool>,
}

struct Prune;

impl Operator for Prune {
    type Kind = kind::Mutator;
    const NAME: &str = "Prune";
}

impl Mutator<Tree> for Prune {
    fn mutate(&mut self, _: &mut Tree, _: &mut impl RandomSource) {}
}

fn main() {
    pipeline!(for Plan: gauss(sdev = 1)); //~ `gauss`; `order`; perm
    pipeline!(for Plan: combine { perm | real => ox, _ => swap }); //~ `ox`; real
    pipeline!(for Plan: combine { .team => unif, _ => null }); //~ `unif`; `team`; set
    pipeline!(for Plan: combine { .order => trade, _ => null }); //~ `trade`; `order`; perm
    pipeline!(for Plan: combine { perm => shift, set => trade, real | bool | cat => erase }); //~ `tree`
    pipeline!(for Plan: combine { opaque => Prune, _ => null }); //~ `Prune`; `.field
    pipeline!(for Plan: combine { .trea => Prune, _ => null }); //~ `.trea`; `tree`
    pipeline!(for Plan: combine { .spare.is_some => Prune, _ => null }); //~ `Prune`; tag
    _ = pipeline!(for Plan: combine { .pace => Prune, _ => null }).prime(&Plan::space()); //~ `f64`; `Mutator<f64>`
}
