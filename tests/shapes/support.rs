use std::{fmt::Debug, time::Duration};

use mies::{Run, prelude::*};
use serde::{Deserialize, Serialize};

use crate::statistics::{assert_share, share};

#[derive(Genome, Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Organ {
    Stub,
    Eye(#[mies(range = 0.0..=1.0)] Option<f64>),
    Leg {
        #[mies(range = 0.0..=1.0, len = 0..=3)]
        joints: Vec<f64>,
        #[mies(range = 0.0..=1.0)]
        grip: Box<(f64, bool)>,
    },
}

/// A type of another crate, as far as the derive knows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arrow {
    pub east: f64,
    pub north: f64,
}

impl From<[f64; 2]> for Arrow {
    fn from([east, north]: [f64; 2]) -> Self {
        Self { east, north }
    }
}

impl From<Arrow> for [f64; 2] {
    fn from(arrow: Arrow) -> Self {
        [arrow.east, arrow.north]
    }
}

pub mod seconds {
    use std::time::Duration;

    pub fn to_genome(time: &Duration) -> u64 {
        time.as_secs()
    }

    pub fn from_genome(seconds: u64) -> Duration {
        Duration::from_secs(seconds)
    }
}

/// Every shape and attribute, nested.
#[derive(Genome, Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Beast {
    #[mies(range = 0.0..=1.0)]
    pub size: f64,
    #[mies(len = 1..=4)]
    pub organs: Vec<Organ>,
    pub spare: Option<Organ>,
    #[mies(range = 0.0..=1.0, len = 0..=12)]
    pub song: Option<Vec<f64>>,
    #[mies(range = 0.0..=1.0, len = 1..=2)]
    pub stripes: Box<[[[f64; 2]; 2]]>,
    #[mies(range = 0.0..=1.0, via = [f64; 2])]
    pub heading: Arrow,
    #[mies(range = 1..=3_600, with = seconds)]
    pub nap: Duration,
    #[mies(values = [2, 4, 8, 100])]
    pub teeth: u32,
    #[mies(values = [0.1, 0.25, 7.0])]
    pub pace: f32,
    #[mies(range = -3..=8, step = 3)]
    pub mood: i8,
    #[mies(reset)]
    pub age: u32,
}

impl Organ {
    /// Its reals, and a number below 0 for its variant.
    fn contents(&self) -> Vec<f64> {
        match self {
            Self::Stub => vec![-1.0],
            Self::Eye(sight) => sight.iter().copied().chain([-2.0]).collect(),
            Self::Leg { joints, grip } => {
                [joints, &[grip.0, -3.0 - f64::from(grip.1)][..]].concat()
            }
        }
    }
}

/// All values of some beasts, in order of size.
pub fn contents(beasts: &[Beast]) -> Vec<f64> {
    let mut all = Vec::new();
    for beast in beasts {
        all.extend(beast.organs.iter().chain(&beast.spare).flat_map(Organ::contents));
        all.extend(beast.song.iter().flatten().chain(beast.stripes.as_flattened().as_flattened()));
        all.extend([beast.size, beast.heading.east, beast.heading.north, beast.nap.as_secs_f64()]);
        all.extend([f64::from(beast.teeth), beast.pace.into(), beast.mood.into()]);
    }
    all.sort_by(f64::total_cmp);
    all
}

pub fn samples<G>(space: &Space<G>, n: usize) -> Vec<G> {
    let rng = &mut Stream::new(1);
    (0..n).map(|_| space.sample(rng).unwrap()).collect()
}

/// How many births a distribution is tested on.
pub const N: usize = 4_000;

/// The first children of one group: of whole populations, and of single births.
pub fn firsts<G: Genome>(op: impl Run<G>, parents: &[G]) -> [Vec<G>; 2] {
    let (mut vary, rng) = (op.prime(&G::space()).unwrap(), &mut Stream::new(1));
    let herd: Vec<_> = parents.iter().cycle().take(N * parents.len()).cloned().collect();
    let of_herd = vary.operate(&herd, rng).unwrap().into_iter().step_by(vary.n_indivs_out());
    [
        of_herd.collect(),
        (0..N).map(|_| vary.child(&Vec::from_iter(parents), rng).unwrap()).collect(),
    ]
}

/// Asserts that these are all the outcomes, with their probabilities.
#[track_caller]
pub fn assert_outcomes<G: Genome + PartialEq + Debug>(
    op: impl Run<G>,
    parents: &[G],
    outcomes: &[(G, f64)],
) {
    for children in firsts(op, parents) {
        assert_eq!(
            children.iter().find(|child| outcomes.iter().all(|(known, _)| known != *child)),
            None
        );
        for (known, p) in outcomes {
            assert_share(share(&children, |child| child == known), *p, N, known);
        }
    }
}
