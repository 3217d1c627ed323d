mod types;
use types::*;

fn generic<G: Genome + Send>(space: Space<G>) {
    let _ = Optimizer::new(space).offspring(pipeline!(random >> gauss(sdev = 0.1))); //~ generic; offspring_late
}

fn by_a_bound(pipeline: impl mies::Run<Point> + Send) {
    let _ = Optimizer::new(Point::space()).offspring(pipeline); //~ cannot check; offspring_late
}

fn main() {
    let _ = Optimizer::new(Point::space()).offspring_late(pipeline!(random >> self_adaptive)); //~ does not work; adaptive_offspring_late
    let _ = Optimizer::new(Params::space()).offspring(pipeline!(random >> sbx)); //~ `sbx`; `solver`; cat
}
