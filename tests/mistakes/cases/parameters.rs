mod types;
use types::*;

fn main() {
    let _ = pipeline!(maybe(gauss(sdev = 0.1))); //~ `maybe` needs the parameter `p`; from 0 to 1
    let _ = pipeline!(maybe(best)); //~ `p_in`
    let _ = pipeline!(gauss); //~ `sdev`; at least 0
    let _ = pipeline!(gauss(sdev = 1, sdev = 2)); //~ `sdev`; twice
    let _ = pipeline!(maybe(swap, recombinator = swap, p = 1)); //~ `recombinator`; twice
    let _ = pipeline!(aggregate[one](weights = [1], weight_1 = 2)); //~ `weight_1`; twice
    let _ = pipeline!(cvxpair(lambda = 7.5)); //~ `lambda`; 7.5; from 0 to 1
    let _ = pipeline!(gauss(sdev = [1, -2])); //~ `sdev`; -2; at least 0
    let _ = pipeline!(gauss(sdev = 1e999)); //~ `sdev`; 1e999
    let _ = pipeline!(one(objective = 0)); //~ `objective`; at least 1
    let _ = pipeline!(tournament(k = 2.5)); //~ `k`; whole number
    let _ = pipeline!(tournament(k = 2, choose_per_tournament = 3)); //~ `choose_per_tournament`; at most `k`; 2
    let _ = pipeline!(maybe(best, p_in = 1, p_out = 0.5)); //~ `p_out`; must be 1
    let _ = pipeline!(nondom(tiebreak = "hvcontrib")); //~ `nadir`
    let _ = pipeline!(swap(keep_complement = 0)); //~ `keep_complement`; `true` or `false`
    let _ = pipeline!(maybe(swap, p = 1/2)); //~ `p`; 1.0 / 2.0
    let _ = pipeline!(maybe(swap, p = [0.5, 0.5])); //~ `p`; a list
    let _ = pipeline!(gauss(sdev = |g| g.x)); //~ closure; `for`
    let _ = pipeline!(for Point: convex(n_indivs_in = |g| 2)); //~ `n_indivs_in`; cannot be a closure
    let _ = pipeline!(for Point: tournament(k = |g| 2)); //~ `k`; cannot be a closure
}
