mod types;
use types::*;

pipeline! {
    struct Three = gauss(sdev = [0.1, 0.2, 0.3]);
}

fn main() {
    let _ = pipeline!(for Point: gauss(
        sdev = [0.1, 0.2, 0.3] //~ `sdev`; 3 entries; 2 components
    ));
    let _ = pipeline!(for Point: Three); //~ `sdev`; 3 entries; 2 components
    let _ = pipeline!(for Point: cmpmaybe(swap, p = [0.5; 4])); //~ `p`; 4 entries; 2 components
    let _ = pipeline!(for Point: cvxpair(lambda = vec![0, 0.5, 1])); //~ `lambda`; 3 entries; 2 components
    let _ = pipeline!(for Robot: combine { real => gauss(sdev = &[1, 2]), _ => null }); //~ `sdev`; 2 entries; 7 components
    let _ = pipeline!(convex(n_indivs_in = 3, lambda = [0.5, 0.5])); //~ `lambda`; 2 entries; needs 3
    let _ = pipeline!(xonary(p = [1, 2, 3])); //~ `p`; 3 entries; needs 2
    let _ = pipeline!(for Point: convex(lambda = [[1, 1, 1], [1, 1, 1]])); //~ `lambda`; 3 entries; 2 components
    let _ = pipeline!(convex(lambda = [[1, 1], [1]])); //~ `lambda`; 2; 1
    let _ = pipeline!(convex(lambda = [[1, 0], [1, 0]])); //~ `lambda`; weight 0
    let _ = pipeline!(aggregate[one, one](weights = [1, 2, 3])); //~ `weights`; 3 entries; needs 2
    let _ = pipeline!(aggregate[one, one](weight_3 = 1)); //~ `weight_3`; 2 children
    let _ = pipeline!(gauss(sdev = [])); //~ `sdev`; empty list
}
