//! Evolution inside an agent simulation: finches whose beaks follow the seeds through a drought.
//!
//! The island holds a named pipeline in a field, and breeds one chick at a time from borrowed
//! parents.

use mies::prelude::*;

#[derive(Genome, Clone, Debug)]
struct Finch {
    /// In millimetres.
    #[mies(range = 6.0..=14.0)]
    beak_depth: f64,
    #[mies(range = 1..=5)]
    clutch: u8,
    bold: bool,
    #[mies(skip)]
    age: u32,
}

pipeline! {
    /// A chick is a mix of its parents, with a few small mutations.
    struct Inherit(mutation_rate: f64) for Finch =
        xounif(keep_complement = false)
        >> cmpmaybe(combine { real | int => gauss(sdev = 0.1), bool => unif }, p = mutation_rate);
}

struct Island {
    finches: Vec<Finch>,
    inherit: Primed<Inherit, Finch>,
    rng: Stream,
}

impl Island {
    const ROOM: usize = 400;

    fn new() -> mies::Result<Self> {
        let (space, mut rng) = (Finch::space(), Stream::new(1));
        let finches = (0..Self::ROOM).map(|_| space.sample(&mut rng)).collect::<Result<_, _>>()?;
        Ok(Self { finches, inherit: Inherit::new(0.1).prime(&space)?, rng })
    }

    /// A year in which the seeds suit a beak of this depth.
    fn year(&mut self, best_depth: f64) -> mies::Result<()> {
        self.finches.retain_mut(|finch| {
            finch.age += 1;
            let hunger = (finch.beak_depth - best_depth).abs() / if finch.bold { 8.0 } else { 6.0 };
            let risk = 0.04 * f64::from(finch.clutch + u8::from(finch.bold));
            finch.age < 10 && !self.rng.coin(hunger + risk)
        });
        let adults = self.finches.len();
        while adults > 1 && self.finches.len() < Self::ROOM {
            let (mother, father) = (self.rng.below(adults), self.rng.below(adults));
            for _ in 0..self.finches[mother].clutch {
                let parents = [&self.finches[mother], &self.finches[father]];
                let chick = self.inherit.child(&parents, &mut self.rng)?;
                self.finches.push(Finch { age: 0, ..chick });
            }
        }
        Ok(())
    }

    fn mean(&self, of: impl Fn(&Finch) -> f64) -> f64 {
        self.finches.iter().map(of).sum::<f64>() / self.finches.len() as f64
    }
}

fn main() -> mies::Result<()> {
    let mut island = Island::new()?;
    println!("year  seeds suit  mean beak  mean clutch");
    for year in 1..=60 {
        let best_depth = if year <= 30 { 9.0 } else { 11.0 };
        if year == 31 {
            island.inherit.set("mutation_rate", 0.2)?;
        }
        island.year(best_depth)?;
        if year % 10 == 0 {
            let (beak, clutch) = (island.mean(|f| f.beak_depth), island.mean(|f| f.clutch.into()));
            println!("{year:4}  {best_depth:10.1}  {beak:9.1}  {clutch:11.1}");
        }
    }
    Ok(())
}
