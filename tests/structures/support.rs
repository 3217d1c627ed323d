use std::{collections::BTreeMap, fmt, str::FromStr};

use mies::{Run, prelude::*};
use serde::{Deserialize, Serialize};

use crate::statistics::{assert_share, share};

#[derive(Genome, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order<const N: usize>(#[mies(permutation)] pub [u8; N]);

#[derive(Genome, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Team(#[mies(choose = 1..=3)] pub [bool; 5]);

pub fn team(members: &[usize]) -> Team {
    Team(std::array::from_fn(|k| members.contains(&k)))
}

/// Any text but one with a `!`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Motto(pub String);

impl fmt::Display for Motto {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl FromStr for Motto {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.contains('!') { Err("it shouts") } else { Ok(Self(text.into())) }
    }
}

/// Pieces that a table or a page could take for something else.
pub fn any_motto(rng: &mut Stream) -> Motto {
    let pieces =
        ["a", "ä", ",", ";", "\"", "'", " ", "\n", "\r\n", "=", "#", "1", "NA", "<b>", "Total"];
    Motto((0..rng.below(4)).map(|_| pieces[rng.below(pieces.len())]).collect())
}

#[derive(Genome, Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Leg {
    Rest,
    Round(#[mies(permutation)] [u16; 4]),
    Visit {
        #[mies(choose = 2)]
        stops: [bool; 4],
        #[mies(range = 0.0..=1.0)]
        pace: f64,
    },
}

/// Permutations and subsets in every position.
#[derive(Genome, Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trip {
    #[mies(permutation, len = 6)]
    pub order: Vec<usize>,
    #[mies(range = 0.0..=1.0)]
    pub slack: f64,
    #[mies(choose = 0..=3)]
    pub bags: [bool; 6],
    #[mies(len = 0..=2)]
    pub legs: Vec<Leg>,
}

#[derive(Genome, Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    #[mies(opaque, sample = any_motto)]
    pub motto: Motto,
    pub trip: Trip,
    pub spare: Option<Label>,
}

#[derive(Genome, Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Label(#[mies(opaque, sample = any_motto)] pub Motto);

/// It has no text.
#[derive(Genome, Clone, Debug, PartialEq)]
pub struct Sketch {
    #[mies(opaque)]
    pub lines: Vec<i8>,
    pub is_inked: bool,
}

/// By the definitions, and not by `check`.
pub fn is_whole(trip: &Trip) -> bool {
    let size = |set: &[bool]| set.iter().filter(|&&is_member| is_member).count();
    let is_whole = |leg: &Leg| match leg {
        Leg::Rest => true,
        Leg::Round(order) => (0..4).all(|item| order.contains(&item)),
        Leg::Visit { stops, .. } => size(stops) == 2,
    };
    trip.order.len() == 6
        && (0..6).all(|item| trip.order.contains(&item))
        && size(&trip.bags) <= 3
        && trip.legs.iter().all(is_whole)
}

pub fn samples<G>(space: &Space<G>, n: usize) -> Vec<G> {
    let rng = &mut Stream::new(1);
    (0..n).map(|_| space.sample(rng).unwrap()).collect()
}

/// How many births a distribution is tested on.
pub const N: usize = 6_000;

/// Asserts that these are all the outcomes, with odds that add up where one is listed twice.
#[track_caller]
pub fn assert_odds<T: Ord + fmt::Debug>(drawn: &[T], odds: impl IntoIterator<Item = (T, f64)>) {
    let mut all = BTreeMap::new();
    for (outcome, odds) in odds {
        *all.entry(outcome).or_insert(0.0) += odds;
    }
    let total: f64 = all.values().sum();
    assert_eq!(drawn.iter().find(|outcome| !all.contains_key(outcome)), None);
    for (outcome, odds) in all {
        assert_share(share(drawn, |it| *it == outcome), odds / total, drawn.len(), &outcome);
    }
}

/// The same for the first child: of whole populations, and of single births.
#[track_caller]
pub fn assert_children<G: Genome + Ord + fmt::Debug>(
    op: impl Run<G>,
    parents: &[G],
    odds: &[(G, f64)],
) {
    let (mut vary, rng) = (op.prime(&G::space()).unwrap(), &mut Stream::new(1));
    let herd = Vec::from_iter(parents.iter().cycle().take(N * parents.len()).cloned());
    let of_herd = vary.operate(&herd, rng).unwrap().into_iter().step_by(vary.n_indivs_out());
    assert_odds(&Vec::from_iter(of_herd), odds.to_vec());
    let born = (0..N).map(|_| vary.child(&Vec::from_iter(parents), rng).unwrap());
    assert_odds(&Vec::from_iter(born), odds.to_vec());
}

#[cfg(feature = "optimizer")]
pub fn run<G: Genome + Send>(evals: usize) -> Optimizer<'static, G> {
    Optimizer::new(G::space()).seed(1).stop(stop::evals(evals))
}

#[cfg(feature = "optimizer")]
pub fn history<G: Clone>(found: &Found<G>) -> Vec<G> {
    found.evaluations().map(|evaluation| evaluation.individual().clone()).collect()
}

/// 0 for a falling order, a slack of 0.3, the last two bags and one rising round.
#[cfg(feature = "optimizer")]
pub fn loss(trip: &Trip) -> f64 {
    assert!(is_whole(trip), "{trip:?}");
    let order: usize = trip.order.iter().rev().enumerate().map(|(k, &item)| k.abs_diff(item)).sum();
    let bags =
        trip.bags.iter().enumerate().filter(|&(k, &is_packed)| is_packed != (k >= 4)).count();
    let legs = match &trip.legs[..] {
        [Leg::Round(order)] => (0..).zip(order).filter(|(k, item)| k != *item).count(),
        _ => 5,
    };
    (order + bags + legs) as f64 + (trip.slack - 0.3).powi(2)
}
