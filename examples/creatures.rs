//! A small world in which body plan and diet evolve, one birth at a time.
//!
//! It starts with limbless plankton feeders. Grass needs legs to reach, and grazers are prey for
//! whatever has claws and is faster. Then a drought comes.

use std::mem::discriminant;

use mies::prelude::*;

#[derive(Genome, Clone, Debug)]
enum Diet {
    Plankton,
    /// A high rate gets more grass, and leaves less time to look out.
    Grazer {
        #[mies(range = 0.1..=1.0)]
        rate: f64,
    },
    Hunter {
        #[mies(range = 1.0..=3.0)]
        speed: f64,
    },
}

#[derive(Genome, Clone, Debug)]
struct Limb {
    #[mies(range = 0.1..=1.0)]
    reach: f64,
    clawed: bool,
}

#[derive(Genome, Clone, Debug)]
struct Creature {
    diet: Diet,
    #[mies(len = 0..=8)]
    limbs: Vec<Limb>,
    /// Its thickness.
    #[mies(range = 0.1..=1.0)]
    shell: Option<f64>,
    #[mies(reset)]
    energy: f64,
    #[mies(reset)]
    age: u32,
}

pipeline! {
    struct Birth for Creature = xounif >> combine {
        real => cmpmaybe(gauss(sdev = 0.1), p = 0.2),
        len => maybe(maybe(duplicate, remove, p = 0.5), p = 0.1),
        _ => cmpmaybe(unif, p = 0.02),
    };
}

impl Creature {
    /// Claws are no good for walking.
    fn stride(&self) -> f64 {
        self.limbs.iter().filter(|limb| !limb.clawed).map(|limb| limb.reach).sum::<f64>().sqrt()
    }

    fn claws(&self) -> f64 {
        self.limbs.iter().filter(|limb| limb.clawed).count() as f64
    }

    /// Its claim on the plankton and on the grass.
    fn appetite(&self) -> [f64; 2] {
        match self.diet {
            Diet::Plankton => [1.0, 0.0],
            Diet::Grazer { rate } => [0.0, rate * self.stride()],
            Diet::Hunter { .. } => [0.0; 2],
        }
    }

    fn upkeep(&self) -> f64 {
        let sprint =
            if let Diet::Hunter { speed } = self.diet { 0.01 * speed * speed } else { 0.0 };
        0.05 + 0.012 * self.limbs.len() as f64 + 0.02 * self.shell.unwrap_or(0.0) + sprint
    }

    /// The chance that it catches another in a day.
    fn threat_to(&self, prey: &Self) -> f64 {
        let (Diet::Hunter { speed }, Diet::Grazer { rate }) = (&self.diet, &prey.diet) else {
            return 0.0;
        };
        let chase = speed * (0.5 + self.stride());
        let grip = (1.0 + self.claws()) / (3.0 + self.claws() + 8.0 * prey.shell.unwrap_or(0.0));
        0.4 * rate * grip * chase / (chase + prey.stride())
    }
}

struct World {
    creatures: Vec<Creature>,
    birth: Primed<Birth, Creature>,
    rng: Stream,
}

impl World {
    const LIFESPAN: u32 = 80;
    /// What a child costs its parent.
    const COST: f64 = 2.0;

    /// `food` is the day's plankton and grass.
    fn day(&mut self, food: [f64; 2]) -> mies::Result<()> {
        let Self { creatures, birth, rng } = self;
        let claimed =
            [0, 1].map(|k| 50.0 + creatures.iter().map(|it| it.appetite()[k]).sum::<f64>());
        for i in 0..creatures.len() {
            let other = rng.below(creatures.len());
            if rng.coin(creatures[i].threat_to(&creatures[other])) {
                (creatures[other].age, creatures[i].energy) =
                    (Self::LIFESPAN, creatures[i].energy + 5.0);
            }
            let it = &mut creatures[i];
            it.energy +=
                (0..2).map(|k| food[k] * it.appetite()[k] / claimed[k]).sum::<f64>() - it.upkeep();
            it.age += 1;
            if it.energy > Self::COST {
                it.energy -= Self::COST;
                let parent = &creatures[i];
                let is_alike =
                    |mate: &&Creature| discriminant(&mate.diet) == discriminant(&parent.diet);
                let mate = creatures[other..].iter().find(is_alike).unwrap_or(parent);
                creatures.push(birth.child(&[parent, mate], rng)?);
            }
        }
        creatures.retain(|it| it.age < Self::LIFESPAN && it.energy > -2.0);
        Ok(())
    }

    /// For each diet, the number of creatures and their mean body.
    fn census(&self) -> String {
        let diets = [Diet::Plankton, Diet::Grazer { rate: 1.0 }, Diet::Hunter { speed: 1.0 }];
        let column = |diet: &Diet| {
            let all =
                self.creatures.iter().filter(|it| discriminant(&it.diet) == discriminant(diet));
            let n = all.clone().count();
            let mean = |of: fn(&Creature) -> f64| {
                all.clone().fold(0.0, |sum, it| sum + of(it)) / n.max(1) as f64
            };
            let (limbs, claws) = (mean(|it| it.limbs.len() as f64), mean(Creature::claws));
            format!(
                " | {n:5} {limbs:5.1} {claws:5.1} {:5.0}%",
                100.0 * mean(|it| it.shell.is_some().into())
            )
        };
        diets.iter().map(column).collect()
    }
}

fn main() -> mies::Result<()> {
    let first =
        Creature { diet: Diet::Plankton, limbs: Vec::new(), shell: None, energy: 0.0, age: 0 };
    let birth = Birth::new().prime(&Creature::space())?;
    let mut world = World { creatures: vec![first; 100], birth, rng: Stream::new(1) };

    println!("      | {:24} | {:24} | hunters", "plankton feeders", "grazers");
    println!("  day{}", " | count limbs claws shells".repeat(3));
    for day in 0..=6_000 {
        if day % 500 == 0 {
            println!("{day:5}{}{}", world.census(), if day == 4_000 { "  drought" } else { "" });
        }
        world.day([30.0, if day < 4_000 { 150.0 } else { 30.0 }])?;
    }
    Ok(())
}
