//! A genome whose individuals differ in shape, and its births by hand.

use super::by_hand::{inherit, noisy, noisy_count};
use crate::genomes::Subject;
use bench_operators::SDEV;
use mies::prelude::*;
use rand::{RngExt, rngs::SmallRng};

#[derive(Genome, Clone, Copy)]
pub enum Diet {
    Plankton,
    Grazer(#[mies(range = 0.0..=1.0)] f64),
    Hunter {
        #[mies(range = 1.0..=9.0)]
        speed: f64,
        #[mies(range = 1..=8)]
        pack: u8,
    },
}

#[derive(Genome, Clone, Copy)]
pub struct Limb {
    #[mies(range = 0.1..=1.0)]
    reach: f64,
    clawed: bool,
}

/// It stands for a type of another crate.
#[derive(Clone, Copy)]
pub struct Vector([f32; 3]);

impl From<[f32; 3]> for Vector {
    fn from(all: [f32; 3]) -> Self {
        Self(all)
    }
}

impl From<Vector> for [f32; 3] {
    fn from(vector: Vector) -> Self {
        vector.0
    }
}

const EYES: [u32; 4] = [2, 4, 8, 100];

#[derive(Genome, Clone)]
pub struct Creature {
    diet: Diet,
    #[mies(range = 0.5..=3.0)]
    height: f64,
    #[mies(range = 0.0..=1.0)]
    venom: Option<f32>,
    #[mies(range = -1.0..=1.0)]
    home: (f32, f32),
    #[mies(range = -1.0..=1.0, via = [f32; 3])]
    heading: Vector,
    #[mies(len = 1..=6)]
    limbs: Vec<Limb>,
    #[mies(values = EYES)]
    eyes: u32,
    #[mies(reset)]
    age: u32,
}

impl Subject for Creature {
    fn numbers(&self) -> Vec<f64> {
        let diet = match self.diet {
            Diet::Plankton => [0.0; 3],
            Diet::Grazer(rate) => [1.0, rate, 0.0],
            Diet::Hunter { speed, pack } => [2.0, speed, pack.into()],
        };
        let singles = [self.venom.unwrap_or(-1.0), self.home.0, self.home.1]
            .into_iter()
            .chain(self.heading.0);
        let limb =
            |k: usize| self.limbs.get(k).map_or([-1.0; 2], |it| [it.reach, it.clawed.into()]);
        let rest = [self.height, self.limbs.len() as f64, self.eyes.into(), self.age.into()];
        diet.into_iter()
            .chain(singles.map(f64::from))
            .chain((0..6).flat_map(limb))
            .chain(rest)
            .collect()
    }
}

pipeline! {
    pub struct SparseBirth = xounif >> combine {
        real | int => cmpmaybe(gauss(sdev = SDEV), p = 0.1),
        len => maybe(maybe(duplicate, remove, p = 0.5), p = 0.2),
        _ => cmpmaybe(unif, p = 0.05),
    };
    pub struct DenseBirth = xounif >> combine {
        real | int => gauss(sdev = SDEV),
        len => maybe(maybe(duplicate, remove, p = 0.5), p = 0.2),
        _ => cmpmaybe(unif, p = 0.05),
    };
}

#[inline(always)]
pub fn birth<const ALL: bool>(a: &Creature, b: &Creature, rng: &mut SmallRng) -> Creature {
    let mut child = cross(a, b, &mut rng.random());
    mutate_numbers::<ALL>(&mut child, rng);
    mutate_shape(&mut child, rng);
    child
}

#[inline(always)]
fn cross(a: &Creature, b: &Creature, coins: &mut u64) -> Creature {
    let mut len = a.limbs.len();
    inherit(&mut len, &b.limbs.len(), coins);
    let mut limbs = Vec::with_capacity(len + 1);
    limbs.extend_from_slice(if len == a.limbs.len() { &a.limbs } else { &b.limbs });
    for (limb, (a, b)) in limbs.iter_mut().zip(a.limbs.iter().zip(&b.limbs)) {
        *limb = *a;
        inherit(&mut limb.reach, &b.reach, coins);
        inherit(&mut limb.clawed, &b.clawed, coins);
    }
    let mut child = Creature { limbs, age: 0, ..*a };
    match (&mut child.diet, &b.diet) {
        (Diet::Hunter { speed, pack }, Diet::Hunter { speed: other_speed, pack: other_pack }) => {
            inherit(speed, other_speed, coins);
            inherit(pack, other_pack, coins);
        }
        (ours, theirs) => inherit(ours, theirs, coins),
    }
    inherit(&mut child.height, &b.height, coins);
    inherit(&mut child.venom, &b.venom, coins);
    inherit(&mut child.home.0, &b.home.0, coins);
    inherit(&mut child.home.1, &b.home.1, coins);
    child.heading.0.iter_mut().zip(&b.heading.0).for_each(|(x, y)| inherit(x, y, coins));
    inherit(&mut child.eyes, &b.eyes, coins);
    child
}

#[inline(always)]
fn mutate_numbers<const ALL: bool>(it: &mut Creature, rng: &mut SmallRng) {
    macro_rules! vary {
        ($x:expr, $range:expr) => {
            if ALL || rng.random_bool(0.1) {
                $x = noisy(f64::from($x), SDEV, $range, rng) as _;
            }
        };
    }
    match &mut it.diet {
        Diet::Plankton => {}
        Diet::Grazer(rate) => vary!(*rate, [0.0, 1.0]),
        Diet::Hunter { speed, pack } => {
            vary!(*speed, [1.0, 9.0]);
            if ALL || rng.random_bool(0.1) {
                *pack = noisy_count(*pack, rng);
            }
        }
    }
    vary!(it.height, [0.5, 3.0]);
    if let Some(venom) = &mut it.venom {
        vary!(*venom, [0.0, 1.0]);
    }
    vary!(it.home.0, [-1.0, 1.0]);
    vary!(it.home.1, [-1.0, 1.0]);
    for x in &mut it.heading.0 {
        vary!(*x, [-1.0, 1.0]);
    }
    for limb in &mut it.limbs {
        vary!(limb.reach, [0.1, 1.0]);
    }
    if ALL || rng.random_bool(0.1) {
        let place = EYES.iter().filter(|&&eyes| eyes < it.eyes).count();
        it.eyes = EYES[(noisy(place as f64 + 0.5, SDEV, [0.0, 4.0], rng) as usize).min(3)];
    }
}

#[inline(always)]
fn mutate_shape(it: &mut Creature, rng: &mut SmallRng) {
    if rng.random_bool(0.2) {
        let (len, at) = (it.limbs.len(), rng.random_range(0..it.limbs.len()));
        match rng.random() {
            true if len < 6 => it.limbs.insert(at, it.limbs[at]),
            false if len > 1 => _ = it.limbs.remove(at),
            _ => {}
        }
    }
    if rng.random_bool(0.05) {
        it.diet = match (rng.random_range(0..3), it.diet) {
            (0, _) => Diet::Plankton,
            (1, same @ Diet::Grazer(_)) | (2, same @ Diet::Hunter { .. }) => same,
            (1, _) => Diet::Grazer(rng.random()),
            _ => Diet::Hunter { speed: rng.random_range(1.0..=9.0), pack: rng.random_range(1..=8) },
        };
    }
    if rng.random_bool(0.05) {
        it.venom = rng.random::<bool>().then(|| it.venom.unwrap_or_else(|| rng.random()));
    }
    for limb in &mut it.limbs {
        if rng.random_bool(0.05) {
            limb.clawed = rng.random();
        }
    }
}
