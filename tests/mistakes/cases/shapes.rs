use mies::prelude::*;

#[derive(Genome, Clone)]
enum Gait {
    Still,
    Walk {
        #[mies(range = 1..=6)]
        legs: u8,
    },
}

#[derive(Genome, Clone)]
struct Worm {
    #[mies(range = 0.0..=1.0, len = 2..=9)]
    rings: Vec<f64>,
}

#[derive(Genome, Clone)]
struct Beast {
    gait: Gait,
}

#[derive(Clone)]
struct Foreign;

#[derive(Genome, Clone)]
struct Tokens {
    #[mies(len = 1..6)] //~ `len`; `..=`
    a: Vec<bool>,
    #[mies(len = 1..)] //~ `len`; upper end
    b: Vec<bool>,
    #[mies(length = 3)] //~ `length`; `len`
    c: Vec<bool>,
    #[mies(values = [1, 2], range = 1..=2)] //~ `d`; `values` and `range`
    d: u8,
    #[mies(reset, range = 1..=2)] //~ `e`; `reset` and `range`
    e: u8,
    #[mies(skip, reset)] //~ `f`; `skip` and `reset`
    f: u8,
    #[mies(via = bool, with = half)] //~ `g`; `via` and `with`
    g: Foreign,
    #[mies(with = "half")] //~ with = module
    h: Foreign,
}

#[derive(Genome, Clone)]
struct Constants {
    #[mies(len = 1..=4)] //~ `size`; `len`; `Vec`
    size: f64,
    #[mies(len = 4)] //~ `array`; `len`; `Vec`
    array: [bool; 4],
    #[mies(len = 5..=2)] //~ `flags`; `len`; empty
    flags: Vec<bool>,
    #[mies(len = 0..=20_000_000)] //~ `vast`; 2^24
    vast: Vec<bool>,
    #[mies(values = [1, 2, 1])] //~ `twice`; `values`; twice
    twice: u8,
    #[mies(values = [1, 256])] //~ `byte`; `values`; can hold
    byte: u8,
    #[mies(values = [0, 1])] //~ `flag`; for numbers
    flag: Option<bool>,
    #[mies(range = 1..=2)] //~ `gait`; has its own
    gait: Gait,
    #[mies(range = 1..=2, budget)] //~ `epochs`; single real or integer
    epochs: Option<u8>,
}

#[derive(Genome, Clone)]
struct Types {
    #[mies(reset)]
    handle: Foreign, //~ `reset`; `Foreign`; `Default`
    #[mies(len = 1..=2)]
    names: Vec<String>, //~ `String`; no class; via
    maybe: Option<Foreign>, //~ `Option<Foreign>`; no class
}

#[derive(Genome, Clone)]
enum Expr {
    One,
    Neg(Box<Expr>), //~ `Expr` holds itself; opaque
}

#[derive(Genome, Clone)]
struct Tree(#[mies(len = 0..=2)] Vec<Self>); //~ `Tree` holds itself; opaque

#[derive(Genome, Clone)]
enum Variants {
    #[mies(range = 0.0..=1.0)] //~ its fields do
    Plain(f64),
    Rough(#[mies(budget)] u8), //~ `budget`; other variants
}

#[derive(Genome, Clone)]
enum Never {} //~ at least one variant

#[derive(Genome)]
enum Lone { //~ `Lone: Clone`
    Only(bool),
}

fn main() {
    let _ = pipeline!(for Worm: gauss(sdev = 0.1)); //~ `gauss`; `rings.len`; class len
    let _ = pipeline!(for Worm: insert); //~ `insert`; `rings`; class real
    let _ = pipeline!(for Worm: combine { real => gauss(sdev = 0.1) }); //~ `rings.len`; uncovered
    let _ = pipeline!(for Beast: combine { cat => unif, _ => cvxpair }); //~ `cvxpair`; `gait.Walk.legs`; int
    let _ = pipeline!(for Beast: combine { .gait.Run => erase, _ => null }); //~ `.gait.Run`; `gait.Walk.legs`
    let _ = pipeline!(gauss(sdev = 0.1)).prime(&Worm::space()); //~ `gauss`; `rings`; class len
    let _ = pipeline!(unif).prime(&Gait::space()); //~ `unif`; `Walk`; class int
    let _ = pipeline!(geometric).prime(&Gait::space()); //~ `geometric`; `variant`; class cat
}
