mod types;
use types::*;

const TOO_MANY: usize = 4097;

pipeline! {
    struct Eight = swap >> swap >> swap >> swap >> swap >> swap >> swap >> swap;
    struct SixtyFour = Eight >> Eight >> Eight >> Eight >> Eight >> Eight >> Eight >> Eight;
    struct Eleven = maybe(maybe(maybe(maybe(maybe(maybe(maybe(maybe(maybe(maybe(swap, p = 1), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1);
}

fn main() {
    let _ = pipeline!(SixtyFour >> SixtyFour);
    let _ = pipeline!(SixtyFour >> SixtyFour >> swap); //~ more than 128 operators
    let _ = pipeline!(maybe(maybe(maybe(maybe(maybe(Eleven, p = 1), p = 1), p = 1), p = 1), p = 1));
    let _ = pipeline!(maybe(maybe(maybe(maybe(maybe(maybe(Eleven, p = 1), p = 1), p = 1), p = 1), p = 1), p = 1)); //~ more than 16 levels
    let _ = pipeline!(convex(n_indivs_in = 4096));
    let _ = pipeline!(convex(n_indivs_in = 4097)); //~ `n_indivs_in`; 4097; 4096
    let _ = pipeline!(convex(n_indivs_in = TOO_MANY)); //~ `n_indivs_in`; 4097; 4096
    let _ = pipeline!(convex(n_indivs_in = 64) >> convex(n_indivs_in = 64));
    let _ = pipeline!(convex(n_indivs_in = 17) >> convex(n_indivs_in = 241)); //~ packed group; 4097; 4096
}
