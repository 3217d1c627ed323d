use mies::prelude::*;

#[derive(Genome, Clone)]
#[mies(range = 0.0..=1.0)] //~ `range` goes on a field
struct Attributes {
    #[mies(rnage = 0.0..=1.0)] //~ `rnage`; `range`
    a: f64,
    #[mies(min = 0.0, max = 1.0)] //~ `min`; `range`
    b: f64,
    #[mies(colour)] //~ `colour`; `range`, `log`
    c: f64,
    #[mies(range = 0.0..1.0)] //~ both ends; `..=`
    d: f64,
    #[mies(range = (0.0, 1.0))] //~ range = 0.0..=1.0
    e: f64,
    #[mies(range = "0.0..=1.0")] //~ range = 0.0..=1.0
    f: f64,
    #[mies(range = 1..=2, range = 1..=3)] //~ `range`; twice
    g: u8,
    #[mies(range = 1..=2, log = true)] //~ `log` takes no value
    h: u8,
    #[mies(range = 1.0..=2.0, log, step = 0.5)] //~ `i`; `log` and `step`
    i: f64,
    #[mies(skip, range = 1..=2)] //~ `j`; `skip` and `range`
    j: u8,
    #[mies(range = 0.0..=1.0, step = 1 / 16)] //~ 1.0 / 16.0
    k: f64,
    #[mies(budget)]
    l: u8,
    #[mies(budget)] //~ `l` and `m`; only one
    m: u8,
    #[mies(crate = mies)] //~ on the type
    n: u8,
}

#[derive(Genome, Clone)]
struct Labelled {
    x: f64,
    label: String, //~ `String`; skip; trait `Part`
}

#[derive(Genome, Clone, Copy)]
union Choice { //~ for structs and enums
    only: u8,
}

#[derive(Genome, Clone)]
struct Borrows<'a>(#[mies(skip)] &'a str); //~ cannot borrow; `Arc`

#[derive(Levels, Clone, Copy)]
struct Unit; //~ for enums; `Genome`

#[derive(Levels, Clone, Copy)]
enum Never {} //~ at least one variant

#[derive(Levels, Clone, Copy)]
enum Kernel {
    Linear,
    Radial(f64), //~ `Radial` holds data; `Genome`
}

#[derive(Genome, Clone)]
struct Model {
    kernel: Kernel,
}

fn main() {
    let _ = pipeline!(for Attributes: gauss(sdev = 0.1)).prime(&Attributes::space());
    let _ = pipeline!(for Labelled: gauss(sdev = 0.1)).prime(&Labelled::space());
    let _ = pipeline!(unif).prime(&Model::space());
}
