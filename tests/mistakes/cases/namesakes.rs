//! An error gives a field, a class and an operator their bare names, whatever else has them.

use mies::prelude::*;

mod cat {}
mod de {}
mod int {}
mod real {}
mod single {}

mod herd {
    #[derive(mies::Genome, Clone)]
    pub struct Sheep {
        pub bold: bool,
    }
}

#[derive(Genome, Clone)]
struct Wolf {
    bold: bool,
    fmt: f64,
    x: f64,
}

#[derive(Levels, Clone, Copy)]
enum Diet {
    Grass,
    Meat,
}

#[derive(Genome, Clone)]
struct Deer {
    single: Diet,
}

#[derive(Genome, Clone)]
struct Hare {
    int: u8,
}

fn main() -> mies::Result<()> {
    let _ = pipeline!(gauss(sdev = 0.1)).prime(&Wolf::space()); //~ `gauss` does; field `bold`, of class bool
    let _ = pipeline!(sbx).prime(&herd::Sheep::space()); //~ `sbx` does; field `bold`, of class bool
    let _ = pipeline!(unif).prime(&Wolf::space()); //~ field `fmt`, of class real; arm `real => ..`
    let _ = pipeline!(cvxpair).prime(&Hare::space()); //~ field `int`, of class int; arm `int => ..`
    let _ = pipeline!(de).prime(&Deer::space()); //~ `de` does; field `single`, of class cat
    let _ = pipeline!(unif).prime(&Vec::<f64>::space()); //~ `unif` does not support the field `x`, of class real; arm `real => ..`
    let mut pick = pipeline!(best).prime(&Wolf::space())?;
    pick.select(&[], &[[1.0, 2.0]], 1, 1, &mut Stream::new(1))?; //~ `single` handles
    Ok(())
}
