//! Runs one row: checks that both sides do the same thing, then times them.

use crate::genomes::Subject;
use harness::{Table, race, time, wanted};
use mies::__private::simd::Level;
use mies::prelude::*;
use rand::{SeedableRng, rngs::SmallRng};
use std::cell::RefCell;
use std::hint::black_box;

/// As many as 256 individuals of 32, whatever an individual's length.
const COMPONENTS: usize = 8192;
const ROUNDS: usize = 600;

pub struct Contest<'a, G> {
    table: &'a Table,
    genome: String,
    pub space: Space<G>,
    start: Vec<G>,
}

impl<'a, G: Subject> Contest<'a, G> {
    pub fn new(table: &'a Table, genome: impl Into<String>, space: Space<G>) -> Self {
        let mut rng = Stream::new(0);
        let mut sample = || space.sample(&mut rng).expect("a bounded space");
        let pairs = COMPONENTS / sample().numbers().len() / 2;
        let start = (0..2 * pairs).map(|_| sample()).collect();
        Self { table, genome: genome.into(), space, start }
    }

    pub fn run(
        &self,
        (work, against, target): (&str, &str, Option<f64>),
        mut theirs: impl FnMut(&mut [G], &mut SmallRng),
        ours: &mut dyn FnMut(&mut [G]),
    ) {
        let work = format!("{work} on {}", self.genome);
        if !wanted(&work) {
            return;
        }
        let mut rng = SmallRng::seed_from_u64(1);
        let theirs = &mut |population: &mut [G]| theirs(population, &mut rng);
        for (theirs, ours) in self.changes(theirs).iter().zip(&self.changes(ours)) {
            assert!(theirs.is_like(ours), "{work}: the two sides give different results");
        }

        let population = RefCell::new(self.start.clone());
        let components = self.start.len() * self.start[0].numbers().len();
        let round = |vary: &mut dyn FnMut(&mut [G])| {
            let population = &mut *population.borrow_mut();
            population.clone_from(&self.start);
            time(|| vary(black_box(population))) * 1e9 / components as f64
        };
        let [[theirs_narrow, ours_narrow], [theirs, ours]] =
            [Level::Avx2, Level::best()].map(|level| {
                level.force();
                race(ROUNDS, [&mut || round(theirs), &mut || round(ours)])
            });
        self.table.row_with(&work, against, theirs, ours, target, &[theirs_narrow / ours_narrow]);
    }

    /// What `vary` does to each of the first four components, and every fourth after it.
    fn changes(&self, vary: &mut dyn FnMut(&mut [G])) -> Vec<Changes> {
        let before: Vec<_> = self.start.iter().map(G::numbers).collect();
        let mut all = vec![Changes::default(); before[0].len().min(4)];
        for _ in 0..2000 {
            let mut population = self.start.clone();
            vary(&mut population);
            for (before, after) in before.iter().zip(&population) {
                self.space.check(after).expect("a result within the space");
                for (k, (before, after)) in before.iter().zip(after.numbers()).enumerate() {
                    all[k % 4].add(after - before);
                }
            }
            if all.iter().all(|changes| changes.moves.len() >= 20_000) {
                break;
            }
        }
        all.iter_mut().for_each(|changes| changes.moves.sort_by(f64::total_cmp));
        all
    }
}

#[derive(Clone, Default)]
struct Changes {
    moves: Vec<f64>,
    seen: usize,
}

impl Changes {
    fn add(&mut self, change: f64) {
        self.seen += 1;
        if change != 0.0 {
            self.moves.push(change);
        }
    }

    /// Whether as many components move, and the moves pass Kolmogorov and Smirnov's test.
    fn is_like(&self, other: &Self) -> bool {
        let moved = |side: &Self| side.moves.len() as f64 / side.seen as f64;
        let share_up_to = |side: &Self, limit: f64| {
            side.moves.partition_point(|&x| x <= limit + 1e-9) as f64 / side.moves.len() as f64
        };
        let allowed = 2.7 * (2.0 / self.moves.len().min(other.moves.len()) as f64).sqrt();
        (moved(self) / moved(other) - 1.0).abs() < 2.0 * allowed
            && self
                .moves
                .iter()
                .all(|&x| (share_up_to(self, x) - share_up_to(other, x)).abs() < allowed)
    }
}
