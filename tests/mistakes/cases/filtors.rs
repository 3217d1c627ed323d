mod types;
use types::*;

struct Level;

impl Surrogate<Point> for Level {
    fn fit(&mut self, _: &Space<Point>, _: &[Point], _: &[f64]) -> mies::Result<()> {
        Ok(())
    }

    fn predict(&self, _: &Space<Point>, _: &Point) -> Prediction {
        Prediction::new(0.0, 0.0)
    }
}

pipeline! {
    struct Screen = surprog(surrogate = Level);
    struct Untyped = surprog(surrogate = level()); //~ type of `surrogate`; as Type
}

fn main() -> mies::Result<()> {
    let _ = pipeline!(best >> swap >> Screen).prime(&Point::space());
    let _ = pipeline!(swap >> Screen); //~ filtor `Screen`; selector; `swap` is a recombinator
    let _ = pipeline!(best >> surtour(surrogate = Level) >> swap); //~ filtor `surtour`; recombinator `swap`
    let _ = pipeline!(maybe(Screen, swap, p = 0.5)); //~ `swap` is a recombinator; `Screen` is a filtor
    let _ = pipeline!(sequential[Screen]); //~ `Screen` is a filtor; selectors
    let _ = pipeline!(surprog(nondom, surrogate = Level)); //~ `nondom` is a scalor; takes a selector
    let _ = pipeline!(surprog); //~ needs the parameter `surrogate`; `Surrogate`
    let _ = pipeline!(surprog(surrogate = Level, pool_factor = 0.5)); //~ `pool_factor`; 0.5; at least 1
    let _ = pipeline!(surtour(surrogate = Level, tournament_size = 0)); //~ `tournament_size`; at least 1e-100
    let _ = pipeline!(maybe(swap, p = 0.5, random_choice = true)); //~ `random_choice`; filtors
    let _ = pipeline!(surprog(surrogate = 1.0)).prime(&Point::space()); //~ is no surrogate; impl Surrogate
    let (points, rng) = ([Point { x: 0.0, y: 0.0 }], &mut Stream::new(1));
    let mut screen = Screen::new().prime(&Point::space())?;
    screen.filter(&points, &points, &[[1.0; 2]], 1, rng)?; //~ `single`; has 2
    Ok(())
}
