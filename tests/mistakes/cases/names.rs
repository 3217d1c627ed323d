mod types;
use types::*;

pipeline! {
    struct Typo(sdev: f64) = gaus(sdev = sdev); //~ `gaus`; `gauss`
    struct UsesTypo = Typo::new(0.1) >> swap;
}

fn main() -> mies::Result<()> {
    let mut vary = pipeline!(guass(sdev = 0.1) >> swap).prime(&Point::space())?; //~ `guass`; `gauss`
    vary.apply(&mut [], &mut Stream::new(1))?;
    let mut typo: Primed<Typo, Point> = Typo::new(0.1).prime(&Point::space())?;
    typo.apply(&mut [], &mut Stream::new(1))?;
    let _ = pipeline!(gauss(stdev = 0.1)); //~ `stdev`; nearest is `sdev`
    let _ = pipeline!(swap(keep_compliment = true)); //~ nearest is `keep_complement`
    let _ = pipeline!(single(k = 2)); //~ `single` has no parameters
    let _ = pipeline!(maybe(best, p = 0.5)); //~ `p`; selectors; `p_in`
    let _ = pipeline!(sequential[swap, swap](reduction_1 = 2)); //~ `reduction_1`; selectors; `shuffle_between`
    let _ = pipeline!(tournament(k = 2, sample_unique = "group")); //~ "group"; nearest is "groups"
    let _ = pipeline!(random(sample_unique = "tournament")); //~ "global", "groups", "no"
    Ok(())
}
