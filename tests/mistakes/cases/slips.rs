mod types;
use types::*;

#[derive(Genome, Clone)]
struct Nameless(#[mies(0.0..=1.0)] f64); //~ range = 0.0..=1.0

pipeline! { Drift = gauss(sdev = 0.1); } //~ starts with `struct`
pipeline! { struct Local = gauss(sdev = width); } //~ `width` is no argument of `Local`

fn main() -> mies::Result<()> {
    let _ = pipeline!(mutation(sdev = 0.1)); //~ `mutation`; built-in ones are `gauss`, `unif`
    let _ = pipeline!(op >> swap); //~ `{ op }`
    let _ = pipeline!(maybe(swap, p = 50%)); //~ value of `p`; `0.5`
    let _ = pipeline!(gauss(sdev = .1)); //~ value of `sdev`; `0.5`
    let _ = pipeline!(gauss(sdev = 0,1)); //~ decimal point
    let _ = pipeline!(gauss(sdev == 0.1)); //~ not `==`
    let _ = pipeline!(maybe(gauss(sdev = 0.1, p = 0.5))); //~ `maybe(gauss(..), p = ..)`
    let _ = pipeline!(tournament(size = 2)); //~ `size`; it has `k`
    let _ = pipeline!([swap, swap]); //~ `sequential[a, b]`
    let _ = pipeline!(sequential[swap, swap, shuffle_between = false]); //~ round brackets after
    let _ = pipeline!(combine { real => swap; _ => null }); //~ arms have `,`
    let _ = pipeline!(for Point: gauss(sdev = |p| p.x > 0.0)); //~ cannot return `bool`
    let _ = pipeline!(proxy(operation = 1)).prime(&Point::space()); //~ `Boxed

    let (mut points, rng) = (vec![Point { x: 0.0, y: 0.0 }], &mut Stream::new(1));
    pipeline!(erase).apply(&mut points, rng)?; //~ primed; .prime(&space)?
    let mut best = pipeline!(best).prime(&Point::space())?;
    best.select(&points, &[true], 1, 1, rng)?; //~ `bool` is no fitness; `f64`
    Ok(())
}
