//! The kinds of move on a space with permutations or subsets, and how well each has paid.

use mies_core::space::{Bundle, Field, Layout, Raw};
use mies_core::{RandomSource, Result, Stream};

use super::change::{Change, Reorder, resize, trade};
use super::frame::Frame;
use super::prices::Prices;
use super::state::State;

/// How many of its latest results an arm is mostly judged by.
const HORIZON: f64 = 300.0;

/// The steps of a number, as shares of its range.
const STEPS: [Kind; 3] = [Kind::Step(0.3), Kind::Step(0.04), Kind::Step(0.005)];

/// What an arm does. Fields are given by their index.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Reorder(usize, Reorder, Reach),
    Trade(usize, Reach),
    Resize(usize, [usize; 2]),
    /// One axis takes a step of about this size.
    Step(f64),
    /// The caller varies the axes.
    Numbers,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Reach {
    Near,
    Any,
    /// Where an [`Aim`] says.
    Aimed,
}

/// What some moves go by.
#[derive(Clone, Copy)]
pub enum Aim<'a> {
    /// They take after an individual with these values.
    Mate(&'a [Raw]),
    /// They seek what seems cheap, by each field's prices.
    Cheap(&'a [Prices]),
}

#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// In the field with this index.
    Joint(usize, Change),
    /// A position among the values, and what it gets.
    Set(usize, Raw),
    Numbers,
}

impl Move {
    pub fn apply(self, layout: &Layout, values: &mut [Raw]) {
        match self {
            Self::Joint(field, change) => change.apply(&mut values[layout.fields[field].span()]),
            Self::Set(position, value) => values[position] = value,
            Self::Numbers => {}
        }
    }
}

/// Fading sums of the rewards of some evaluations, and of their number.
#[derive(Clone, Copy, Debug, Default)]
pub struct Yield([f64; 2]);

impl Yield {
    /// The reward is not negative.
    pub fn add(&mut self, reward: f64) {
        let keep = 1.0 - 1.0 / HORIZON;
        self.0 = [self.0[0] * keep + reward.min(1e300), self.0[1] * keep + 1.0];
    }

    pub fn total(all: impl Iterator<Item = Self>) -> Self {
        all.fold(Self::default(), |Self(a), Self(b)| Self([a[0] + b[0], a[1] + b[1]]))
    }

    /// Its mean reward as a multiple of the total's, which is near 1 while there are few.
    pub fn merit(self, Self([gained, tried]): Self) -> f64 {
        let usual = gained / tried;
        if usual.is_normal() { (self.0[0] / usual + 20.0) / (self.0[1] + 20.0) } else { 1.0 }
    }

    pub fn exchange(&mut self, state: &mut State) -> Result<()> {
        state.amounts(&mut self.0)
    }
}

#[derive(Clone, Debug)]
struct Arm {
    kind: Kind,
    yields: Yield,
    /// The odds of it and of all before it.
    bound: f64,
}

/// A bandit with one arm for each kind of move on each field.
#[derive(Clone, Debug)]
pub struct Repertoire(Vec<Arm>);

/// The permutations and subsets that can change, with their indices.
pub fn joints(layout: &Layout) -> impl Iterator<Item = (usize, &Field)> {
    let inputs = layout.fields.iter().enumerate().filter(|(_, field)| field.is_input());
    inputs.filter(|(_, field)| {
        field.is_joint() && field.bundle.is_some_and(|it| it.count(field.len) != Some(1))
    })
}

impl Repertoire {
    /// For one individual by itself.
    pub fn solitary(layout: &Layout, frame: &Frame) -> Self {
        Self::new(layout, if frame.axes.is_empty() { &[] } else { &STEPS })
    }

    /// For a population, which varies its numbers in its own way.
    pub fn mating(layout: &Layout, frame: &Frame) -> Self {
        Self::new(layout, if frame.axes.is_empty() { &[] } else { &[Kind::Numbers] })
    }

    fn new(layout: &Layout, on_axes: &[Kind]) -> Self {
        let mut kinds = on_axes.to_vec();
        for (index, field) in joints(layout) {
            if let Some(Bundle::Subset(sizes)) = field.bundle {
                kinds.extend([Reach::Any, Reach::Aimed].map(|reach| Kind::Trade(index, reach)));
                kinds.extend((sizes[0] < sizes[1]).then_some(Kind::Resize(index, sizes)));
            } else {
                for reach in [Reach::Near, Reach::Any, Reach::Aimed] {
                    kinds.extend(Reorder::ALL.map(|how| Kind::Reorder(index, how, reach)));
                }
            }
        }
        let mut this = Self(Vec::from_iter(kinds.into_iter().map(|kind| Arm {
            kind,
            yields: Yield::default(),
            bound: 0.0,
        })));
        this.weigh();
        this
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Notes what an evaluation of an arm's move has gained.
    pub fn reward(&mut self, arm: usize, reward: f64) {
        self.0[arm].yields.add(reward);
    }

    /// Sets the odds by the rewards so far. No arm is given up.
    pub fn weigh(&mut self) {
        let (total, mut bound) = (Yield::total(self.0.iter().map(|arm| arm.yields)), 0.0);
        for arm in &mut self.0 {
            let merit = arm.yields.merit(total);
            bound += merit * merit.sqrt() + 0.1;
            arm.bound = bound;
        }
    }

    /// An arm, by the odds.
    pub fn arm(&self, rng: &mut Stream) -> usize {
        let lot = rng.uniform() * self.0[self.len() - 1].bound;
        self.0.partition_point(|arm| arm.bound <= lot).min(self.len() - 1)
    }

    /// Any arm whose moves go anywhere in a permutation or a subset.
    pub fn blind_arm(&self, rng: &mut Stream) -> usize {
        loop {
            let arm = rng.below(self.len());
            if let Kind::Reorder(.., Reach::Any) | Kind::Trade(_, Reach::Any) = self.0[arm].kind {
                return arm;
            }
        }
    }

    /// One of the arm's moves from these values, if it has any.
    pub fn draw(
        &self,
        arm: usize,
        (layout, frame): (&Layout, &Frame),
        values: &[Raw],
        aim: Aim,
        rng: &mut Stream,
    ) -> Option<Move> {
        let kind = self.0[arm].kind;
        let index = match kind {
            Kind::Reorder(index, ..) | Kind::Trade(index, _) | Kind::Resize(index, _) => index,
            Kind::Step(share) => return Some(step(frame, values, share, rng)),
            Kind::Numbers => return Some(Move::Numbers),
        };
        let span = layout.fields[index].span();
        let own = &values[span.clone()];
        let change = match (kind, aim) {
            (Kind::Reorder(_, how, Reach::Aimed), Aim::Mate(mate)) => {
                how.toward(own, &mate[span], rng)
            }
            (Kind::Reorder(_, how, Reach::Aimed), Aim::Cheap(prices)) => how.aimed(
                prices[index].bargain(own, how == Reorder::Transpose, rng)?,
                own.len(),
                rng,
            ),
            (Kind::Reorder(_, how, reach), _) => {
                Some(how.draw(own.len(), reach == Reach::Near, rng))
            }
            (Kind::Resize(_, sizes), _) => resize(own, sizes, rng),
            (Kind::Trade(_, Reach::Aimed), Aim::Mate(mate)) => trade(own, Some(&mate[span]), rng),
            _ => trade(own, None, rng),
        };
        Some(Move::Joint(index, change?))
    }

    pub fn exchange(&mut self, state: &mut State) -> Result<()> {
        self.0.iter_mut().try_for_each(|arm| arm.yields.exchange(state))
    }
}

fn step(frame: &Frame, values: &[Raw], share: f64, rng: &mut Stream) -> Move {
    let axis = &frame.axes[rng.below(frame.axes.len())];
    let (x, way) = (axis.coordinate(values[axis.component]), share * axis.width * rng.normal());
    let x = if axis.is_ordered() {
        x + way.abs().max(axis.step(x)).copysign(way)
    } else {
        axis.draw(rng)
    };
    Move::Set(axis.component, axis.value(x))
}
