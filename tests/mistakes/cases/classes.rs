mod types;
use types::*;

pipeline! {
    struct Drift = maybe(gauss(sdev = 0.1), p = 0.5);
    struct Wrong for Params = unif; //~ `unif`; `rate`; real
}

fn generic<G: Genome>(space: &Space<G>) {
    let _ = pipeline!(xounif).prime(space);
    let _ = pipeline!(sbx).prime_late(space);
    let _ = pipeline!(sbx).prime(space); //~ generic; prime_late
}

fn main() {
    let _ = pipeline!(for Params:
        xounif
        >> gauss(sdev = 0.1) //~ `gauss`; `solver`; cat; combine
    )
    .prime(&Params::space());
    let _ = Wrong::new().prime(&Params::space());
    let _ = pipeline!(for Params: swap >> Drift); //~ `gauss`; `solver`; cat
    let _ = pipeline!(for Params: combine { .steps => cvxpair, _ => swap }); //~ `cvxpair`; `steps`; int
    let _ = pipeline!(for Params: maybe(null, geometric, p = 0.5)); //~ `geometric`; `rate`; real
    let _ = pipeline!(for Robot: combine { .params => swap, _ => cvxpair }); //~ `cvxpair`; `gauge`; int
    let _ = pipeline!(for Robot: sbx); //~ `sbx`; `params.solver`; cat
    let _ = pipeline!(for Vec<f64>: unif); //~ `unif`; `x`; real

    let cross = pipeline!(sequential[cvxpair(lambda = 0.7), swap] >> sbx);
    let _ = cross.prime(&Params::space()); //~ `cvxpair`; `steps`; int
    let _ = Drift::new().prime(&Params::space()); //~ `gauss`; `solver`; cat
    let _ = pipeline!(swap >> Drift::new()).prime(&Params::space()); //~ `gauss`; `solver`; cat
    let _ = pipeline!(combine { cat => gauss(sdev = 1), _ => null }).prime(&Params::space()); //~ `gauss`; `solver`; cat
    let _ = pipeline!(combine { real | int => gauss(sdev = 1) }).prime(&Params::space()); //~ `combine`; `solver`; cat
    let _ = pipeline!(combine { .solver => unif, _ => gauss(sdev = 1) }).prime(&Params::space());
    let _ = pipeline!(for Point: gauss(sdev = |p| p.x)).prime(&Params::space()); //~ `gauss`; `solver`; cat
    let _ = pipeline!(for Point: xounif(p = |p| p.x)).prime(&Params::space()); //~ closure; declared `for`
    let _ = pipeline!(gauss(sdev = 1)).prime(&Space::<String>::opaque()); //~ `String`; derive(Genome)
}
