mod types;
use types::*;

pipeline! {
    struct NoType = { pipeline!(swap) }; //~ as Type
    struct Loop = swap >> Loop; //~ itself
    struct Sized(n: usize) = convex(n_indivs_in = n); //~ `n_indivs_in`; must be a constant
    struct Dangling = swap >>; //~ stage after `>>`
}

fn main() {
    let _ = Dangling::new().prime(&Point::space());
    let _ = pipeline!(swap > swap); //~ `>>`
    let _ = pipeline!(swap, swap); //~ `>>`
    let _ = pipeline!(gauss(0.1)); //~ by name; `sdev = ..`
    let _ = pipeline!(gauss(sdev: 0.1)); //~ `=`
    let _ = pipeline!(gauss(sdev =)); //~ `sdev` needs a value
    let _ = pipeline!(sequential(swap, swap)); //~ square brackets
    let _ = pipeline!(maybe[swap](p = 1)); //~ round brackets
    let _ = pipeline!(maybe(p = 1)); //~ needs an operator
    let _ = pipeline!(maybe(swap, swap, swap, p = 1)); //~ two children
    let _ = pipeline!(swap;); //~ `struct` form
    let _ = pipeline!(<swap >> swap); //~ no `>`
    let _ = pipeline!(gauss(sdev)); //~ `sdev = ..`
    let _ = pipeline!(Gauss(sdev = 0.1)); //~ lower case; `gauss`
    let _ = pipeline!(maybe(swap, p = 0.5 >> swap)); //~ inside `p`; close the bracket
    let _ = pipeline!(for Point swap); //~ `:`
    let _ = pipeline!(combine { real -> swap }); //~ `=>`
}
