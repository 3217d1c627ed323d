//! The search on several objectives: an elitist population that is ranked by dominance.
//!
//! A child comes from crossover and mutation, which suit independent components, or from a
//! differential step, which follows linked ones. The kind whose children survive is used more. So it
//! is with the moves on permutations and subsets, some of which take after another member.

use mies_core::__private::{Dominance, Points, Relation};
use mies_core::space::{Layout, Raw};
use mies_core::{RandomSource, Result, Stream, bail};

use super::ATTEMPTS;
use super::ceilings::Ceilings;
use super::crossing::Crossing;
use super::cycle::base_size;
use super::differential::trial;
use super::frame::Frame;
use super::repertoire::{Aim, Move, Repertoire, joints};
use super::shapes::ODD;
use super::state::{MOST, State};
use super::thinning::thin;
use crate::archive::fold;
use crate::archive::{Finding, Id, Results};
use crate::search::{Plan, Proposal};
use crate::sort;

const DEFAULT_SIZE: usize = 100;

/// How many results the survival rates mostly rest on.
const HORIZON: f64 = 400.0;

#[derive(Clone, Debug, Default)]
struct Member {
    id: Id,
    /// Both are empty until it has survived once. It keeps its values only if they have moves.
    x: Vec<f64>,
    values: Vec<Raw>,
    rank: usize,
}

#[derive(Clone, Debug)]
pub struct Genetic {
    plan: Plan,
    /// The best first.
    members: Vec<Member>,
    /// The children that have no result yet, and whether each is from a differential step.
    pending: Vec<(Id, bool)>,
    /// Fading counts of children and of survivors: from crossover, and from differential steps.
    born: [f64; 2],
    survived: [f64; 2],
    crossing: Option<Box<Crossing>>,
    ceilings: Ceilings,
    /// `None` without permutations and subsets.
    moves: Option<Moves>,
}

#[derive(Clone, Debug)]
struct Moves {
    repertoire: Repertoire,
    /// The children that have no result yet, each with its arm.
    pending: Vec<(Id, usize)>,
}

impl Member {
    /// Says whether the archive has it.
    fn locate(&mut self, frame: &Frame, archive: Results<'_>, has_moves: bool) -> bool {
        let Some(finding) = archive.get(self.id) else { return false };
        let values = archive.values(finding.place());
        self.x = frame.point(archive.space().layout(), &values);
        self.values = if has_moves { values } else { Vec::new() };
        true
    }
}

impl Genetic {
    pub fn new(layout: &Layout, frame: &Frame, plan: Plan) -> Self {
        let repertoire = || Repertoire::mating(layout, frame);
        Self {
            plan,
            members: Vec::new(),
            pending: Vec::new(),
            born: [20.0; 2],
            survived: [10.0, 7.0],
            crossing: None,
            ceilings: Ceilings::default(),
            moves: joints(layout)
                .next()
                .map(|_| Moves { repertoire: repertoire(), pending: Vec::new() }),
        }
    }

    pub fn population(&self) -> impl Iterator<Item = Id> {
        self.members.iter().map(|member| member.id)
    }

    pub fn n_children(&self, frame: &Frame) -> usize {
        // Survival costs the square of `mu` however few the children are.
        let usual = (2 * base_size(frame.axes.len())).max(self.plan.mu.unwrap_or(0) / 8);
        self.plan.lambda.unwrap_or(usual)
    }

    pub fn propose(
        &mut self,
        frame: &Frame,
        proposal: &mut Proposal<'_, '_>,
        rng: &mut Stream,
    ) -> Result<()> {
        let wanted = self.n_children(frame);
        let [crossed, stepped] = [0, 1].map(|k| (self.survived[k] + 0.1) / (self.born[k] + 1.0));
        let share = (stepped * stepped / (stepped * stepped + crossed * crossed)).clamp(0.1, 0.9);
        let points = self.members.iter().map(|member| &member.x[..]);
        if !frame.axes.is_empty() {
            self.crossing = Some(Crossing::around(&frame.axes, points, self.crossing.take())?);
        }
        self.moves.iter_mut().for_each(|moves| moves.repertoire.weigh());
        let space = proposal.archive().space().clone();
        for _ in 0..ATTEMPTS.saturating_mul(wanted) {
            if proposal.n_accepted() >= wanted || self.members.is_empty() {
                break;
            }
            let [a, b, c] = [(); 3].map(|()| tournament(&self.members, rng));
            let (arm, step) = match &self.moves {
                Some(Moves { repertoire, .. }) => {
                    let (arm, aim) = (repertoire.arm(rng), Aim::Mate(&b.values));
                    (arm, repertoire.draw(arm, (space.layout(), frame), &a.values, aim, rng))
                }
                None => (0, Some(Move::Numbers)),
            };
            let offer = match (step, &mut self.crossing) {
                (Some(Move::Numbers), Some(crossing)) => {
                    let is_step = rng.coin(share);
                    let child = match is_step {
                        true => trial(&frame.axes, [&a.x, &a.x, &b.x, &c.x], rng),
                        false => crossing.child(&frame.axes, [&a.x, &b.x], rng)?,
                    };
                    let rest = if self.moves.is_some() { &a.values } else { &frame.first };
                    let offer =
                        proposal.offer_changed(rest, |values| frame.write(child, values))?;
                    self.pending.extend(offer.accepted().map(|id| (id, is_step)));
                    offer
                }
                (Some(step), _) => proposal
                    .offer_changed(&a.values, |values| step.apply(space.layout(), values))?,
                (None, _) => continue,
            };
            self.moves
                .iter_mut()
                .for_each(|moves| moves.pending.extend(offer.accepted().map(|id| (id, arm))));
        }
        Ok(())
    }

    pub fn absorb(&mut self, frame: &Frame, archive: Results<'_>, ids: &[Id]) {
        self.members.extend(ids.iter().map(|&id| Member { id, ..Member::default() }));
        self.members.iter_mut().for_each(|member| member.id = archive.representative(member.id));
        sort::by_key(&mut self.members, |member| member.id.into());
        self.members.dedup_by_key(|member| member.id);
        self.members.retain(|member| archive.get(member.id).is_some());
        self.rank(archive);
        self.truncate(archive);
        for member in self.members.iter_mut().filter(|it| it.x.is_empty() && it.values.is_empty()) {
            member.locate(frame, archive, self.moves.is_some());
        }

        let mut survivors: Vec<Id> = self.population().collect();
        survivors.sort_unstable();
        for (id, is_step) in self.pending.extract_if(.., |&mut (id, _)| !archive.is_pending(id)) {
            self.born
                .iter_mut()
                .chain(&mut self.survived)
                .for_each(|count| *count *= 1.0 - 1.0 / HORIZON);
            self.born[usize::from(is_step)] += 1.0;
            self.survived[usize::from(is_step)] += f64::from(survivors.binary_search(&id).is_ok());
        }
        if let Some(Moves { repertoire, pending }) = &mut self.moves {
            for (id, arm) in pending.extract_if(.., |&mut (id, _)| !archive.is_pending(id)) {
                repertoire.reward(arm, f64::from(survivors.binary_search(&id).is_ok()));
            }
        }
    }

    /// Sorts the feasible members by their fronts. After them come those with a penalty in one of
    /// several objectives or a newer member's very values, and then the others by their violation.
    fn rank(&mut self, archive: Results<'_>) {
        let violation =
            |member: &Member| archive.get(member.id).map_or(f64::INFINITY, |e| e.violation());
        let idle = self.idle(archive);
        let is_idle = |member: &Member| idle.binary_search(&member.id).is_ok();
        sort::by_key(&mut self.members, |m| sort::key(violation(m)) << 1 | u128::from(is_idle(m)));
        let n_feasible = self.members.partition_point(|m| violation(m) == 0.0 && !is_idle(m));
        let values = fitness(archive, &self.members[..n_feasible]);
        let mut dominance = Dominance::default();
        let fronts =
            dominance.ranks(Points::new(&values, archive.n_objectives()), Relation::PARETO);
        for (i, member) in self.members.iter_mut().enumerate() {
            member.rank = fronts.get(i).map_or(i, |&front| front as usize);
        }
        sort::by_key(&mut self.members, |member| member.rank as u128);
    }

    /// The members that nothing may dominate though they add nothing to a front, by their ids.
    fn idle(&mut self, archive: Results<'_>) -> Vec<Id> {
        if archive.n_objectives() == 1 {
            return Vec::new();
        }
        let all = self.members.iter().rev().filter_map(|member| archive.get(member.id));
        self.ceilings.learn(archive.n_objectives(), all.clone());
        let mut all: Vec<_> = all.filter(Finding::is_feasible).collect();
        sort::by_key(&mut all, |e| {
            e.values().iter().fold(ODD, |key, y| fold(key ^ y.to_bits(), ODD)).into()
        });
        let is_twin = |i: usize| i > 0 && all[i].values() == all[i - 1].values();
        let idle = (0..all.len()).filter(|&i| is_twin(i) || self.ceilings.is_penalised(all[i]));
        let mut idle: Vec<Id> = idle.map(|i| all[i].id()).collect();
        idle.sort_unstable();
        idle
    }

    /// Keeps the whole ranks that fit, and thins the next.
    fn truncate(&mut self, archive: Results<'_>) {
        let size = self.plan.mu.unwrap_or(DEFAULT_SIZE);
        let Some(cut) = self.members.get(size).map(|member| member.rank) else { return };
        self.members.retain(|member| member.rank <= cut);
        let safe = self.members.partition_point(|member| member.rank < cut);
        let values = fitness(archive, &self.members[safe..]);
        let stays = thin(&values, archive.n_objectives(), size - safe);
        let mut stays = std::iter::repeat_n(true, safe).chain(stays);
        self.members.retain(|_| stays.next() == Some(true));
    }

    pub fn exchange(
        &mut self,
        frame: &Frame,
        archive: Option<Results<'_>>,
        state: &mut State,
    ) -> Result<()> {
        state.numbers(self.born.iter_mut().chain(&mut self.survived))?;
        state.list(&mut self.pending, usize::MAX, (0, false), |(id, is_step), state| {
            state.bits(id)?;
            state.flag(is_step)
        })?;
        state.list(&mut self.members, MOST, Member::default(), |member, state| {
            state.bits(&mut member.id)?;
            if archive.is_some_and(|archive| !member.locate(frame, archive, self.moves.is_some())) {
                bail!(Checkpoint, "member {} of the population has no result", member.id);
            }
            state.count(&mut member.rank, 0..=usize::MAX)
        })?;
        state.since(2, |state| self.ceilings.exchange(state))?;
        let Some(Moves { repertoire, pending }) = &mut self.moves else { return Ok(()) };
        repertoire.exchange(state)?;
        state.list(pending, usize::MAX, (0, 0), |(id, arm), state| {
            state.bits(id)?;
            state.count(arm, 0..=repertoire.len() - 1)
        })
    }
}

fn tournament<'m>(members: &'m [Member], rng: &mut Stream) -> &'m Member {
    let [a, b] = [(); 2].map(|()| &members[rng.below(members.len())]);
    if a.rank <= b.rank { a } else { b }
}

fn fitness(archive: Results<'_>, members: &[Member]) -> Vec<f64> {
    let mut values = Vec::with_capacity(members.len() * archive.n_objectives());
    for finding in members.iter().filter_map(|member| archive.get(member.id)) {
        values.extend(finding.fitness());
    }
    values
}
