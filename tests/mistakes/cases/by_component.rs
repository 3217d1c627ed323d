mod types;
use types::*;

pipeline! {
    struct Shuffled = sequential[gauss(sdev = 0.1), swap];
    struct Ordered = sequential[gauss(sdev = 0.1), swap](shuffle_between = false);
}

fn main() {
    let _ = pipeline!(cmpmaybe(Ordered, p = 0.5));
    let _ = pipeline!(cmpmaybe(sequential[cvxpair, swap], p = 0.5));
    let _ = pipeline!(cmpmaybe(Shuffled, p = 0.5)); //~ `Shuffled` shuffles; `cmpmaybe`; shuffle_between = false
    let _ = pipeline!(combine { _ => sequential[swap, gauss(sdev = 1), swap] }); //~ shuffles; `combine`
    let _ = pipeline!(combine { _ => maybe(convex >> gauss(sdev = 1), p = 0.5) }); //~ `convex >> gauss` shrinks; 2 to 1; `combine`
}
