mod types;
use types::*;

struct Plain;
struct Whole;
struct Flip;

impl Operator for Whole {
    type Kind = kind::Recombinator;
    const NAME: &str = "Whole";
    const ARITY: (usize, usize) = (3, 2);
}

impl Operator for Flip {
    type Kind = kind::DiscreteMutator;
    const NAME: &str = "Flip";
}

impl DiscreteMutator for Flip {
    fn mutate(&mut self, _: &mut [usize], _: &[usize], _: &mut impl RandomSource) {}
}

pipeline! {
    struct Holds = Plain >> swap; //~ `Plain` is not an operator; impl Operator
    struct Each for Point = gauss(sdev = |p| [p.x, p.y]); //~ |g| -> [f64; 2]
}

fn main() {
    let _ = Holds::new().prime(&Point::space());
    let _ = pipeline!(Plain).prime(&Point::space()); //~ `Plain` is not an operator
    let _ = pipeline!(Missing::new() >> swap).prime(&Point::space()); //~ `Missing`
    let _ = pipeline!(swap >> Whole); //~ `swap` gives 2; 3 that `Whole` takes
    let _ = pipeline!(cmpmaybe(Whole, p = 0.5)); //~ `Whole`; whole struct; `cmpmaybe`
    let _ = pipeline!(combine { _ => proxy(operation = Boxed::<Point, _>::mutator(pipeline!(erase))) }); //~ `proxy`; whole struct
    let _ = pipeline!(for Point: Flip); //~ `Flip`; `x`; real
    let _ = pipeline!(Flip).prime(&Point::space()); //~ `Flip` does; `x`; real
    let _ = pipeline!(Flip(keep_complement = false)); //~ PairRecombinator
}
