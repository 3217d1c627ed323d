mod types;
use types::*;

pipeline! {
    struct Pick = best;
    struct Breed = best >> swap;
}

fn main() {
    let _ = pipeline!(
        gauss(sdev = 0.1)
        >> tournament(k = 2) //~ selector `tournament`; mutator `gauss`
    )
    .prime(&Point::space());
    let _ = pipeline!(swap >> Pick); //~ selector `Pick`; recombinator `swap`
    let _ = pipeline!(best >> random); //~ selector `random`; selector `best`; sequential
    let _ = pipeline!(nondom >> swap); //~ scalor `nondom`; recombinator `swap`; best(nondom)
    let _ = pipeline!(Breed >> swap); //~ breeding chain `Breed`; recombinator `swap`
    let _ = pipeline!(maybe(gauss(sdev = 0.1), best, p = 0.5)); //~ `best` is a selector; `gauss` is a mutator
    let _ = pipeline!(maybe(best, gauss(sdev = 0.1), p_in = 0.5)); //~ `gauss` is a mutator; `best` is a selector
    let _ = pipeline!(maybe(best, gauss(sdev = 0.1), p = 0.5)); //~ `best` is a selector; mutators
    let _ = pipeline!(maybe(Pick, p = 0.5)); //~ `Pick` is a selector; mutators
    let _ = pipeline!(maybe(one, p = 0.5)); //~ `one` is a scalor; mutators
    let _ = pipeline!(cmpmaybe(best, p = 0.5)); //~ `best` is a selector; mutators or recombinators
    let _ = pipeline!(combine { _ => random }); //~ `random` is a selector; mutators or recombinators
    let _ = pipeline!(sequential[best, swap]); //~ `swap` is a recombinator; `best` is a selector
    let _ = pipeline!(tournament(gauss(sdev = 1), k = 2)); //~ `gauss` is a mutator; takes a scalor
    let _ = pipeline!(best(null)); //~ `null`; takes a scalor
    let _ = pipeline!(aggregate[one, best]); //~ `best` is a selector; takes a scalor
}
