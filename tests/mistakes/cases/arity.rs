mod types;
use types::*;

const PARENTS: usize = 5;
const NONE: usize = 0;

pipeline! {
    struct Triple = convex(n_indivs_in = 3);
    struct Broken = swap >> Triple::new(); //~ `swap` gives 2; the 3 that `Triple` takes
    struct UsesBroken = Broken::new() >> Broken::new();
}

fn main() {
    let _ = pipeline!(
        gauss(sdev = 0.1)
        >> swap
        >> convex(n_indivs_in = 3) //~ `swap` gives 2; the 3 that `convex` takes; allow_lcm_packing
    )
    .prime(&Point::space());
    let _ = UsesBroken::new().prime(&Point::space());
    let _ = pipeline!(swap >> Triple); //~ `swap`; `Triple`; 2; 3
    let _ = pipeline!(sequential[swap, convex(n_indivs_in = PARENTS)]); //~ `swap`; `convex`; 2; 5
    let _ = pipeline!((gauss(sdev = 1) >> swap) >> convex(n_indivs_in = 3)); //~ `gauss >> swap`; `convex`; 2; 3
    let _ = pipeline!(maybe(swap, p = 0.5) >> xonary(n_indivs_in = 3)); //~ `maybe(swap)`; `xonary`; 2; 3
    let _ = pipeline!(maybe(swap, convex(n_indivs_in = 3), p = 0.5)); //~ `swap` is 2 to 2; `convex` is 3 to 1; make them equal
    let _ = pipeline!(maybe(swap, null, p = 0.5)); //~ `swap` is 2 to 2; `null` is 1 to 1; leave the second out
    let _ = pipeline!(cmpmaybe(swap, swap(keep_complement = false), p = 0.5)); //~ `cmpmaybe`; 2 to 2; 2 to 1
    let _ = pipeline!(combine {
        real => convex,
        _ => null, //~ `convex` is 2 to 1; `null` is 1 to 1; make them equal
    });
    let _ = pipeline!(combine {
        real => swap,
        int => null,
        _ => null(n_indivs_in = 3), //~ `swap` is 2 to 2; `null` is 3 to 3
    });
    let _ = pipeline!(null(n_indivs_in = 2, n_indivs_out = 3)); //~ `n_indivs_out`; 3; from 1 to; 2
    let _ = pipeline!(convex(n_indivs_in = NONE)); //~ `n_indivs_in`; at least 1
}
