//! A *team* is all who have the same fitness and violation. No case tells them apart, so they run
//! as one: otherwise each pick among clones would go through every case.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::Row;
use crate::{RandomSource, Result, error::reserve, pareto::sort::sort_indices};

#[derive(Clone, Debug, Default)]
pub(super) struct Teams {
    /// The places, team by team. Those who have left the pool stand last in theirs.
    places: Vec<u32>,
    teams: Vec<Team>,
    /// The team of each who has left.
    absent: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
struct Team {
    start: u32,
    n_present: u32,
}

impl Teams {
    pub fn form(&mut self, len: usize, row: Row) -> Result<()> {
        let Self { places, teams, absent } = self;
        reserve(places, len)?;
        reserve(teams, len)?;
        reserve(absent, len)?;
        let compare = |a: u32, b: u32| {
            row(a as usize).partial_cmp(&row(b as usize)).unwrap_or(Ordering::Equal)
        };
        places.clear();
        places.extend(0..len as u32);
        sort_indices(places, &|a, b| compare(a as u32, b as u32));
        teams.clear();
        let mut start = 0;
        for members in places.chunk_by(|&a, &b| compare(a, b).is_eq()) {
            teams.push(Team { start, n_present: members.len() as u32 });
            start += members.len() as u32;
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.teams.len()
    }

    pub fn n_places(&self) -> usize {
        self.places.len()
    }

    /// The place of any member.
    pub fn member(&self, team: usize) -> usize {
        self.places[self.teams[team].start as usize] as usize
    }

    #[inline]
    pub fn n_present(&self, team: u32) -> usize {
        self.teams[team as usize].n_present as usize
    }

    /// Any of those who are present in these teams, each as likely.
    pub fn draw(&mut self, among: &[u32], leaves: bool, rng: &mut impl RandomSource) -> usize {
        let mut index = rng.below(among.iter().map(|&team| self.n_present(team)).sum());
        let mut at = 0;
        while index >= self.n_present(among[at]) {
            index -= self.n_present(among[at]);
            at += 1;
        }
        let team = &mut self.teams[among[at] as usize];
        let members = &mut self.places[team.start as usize..][..team.n_present as usize];
        let place = members[index];
        if leaves {
            team.n_present -= 1;
            members.swap(index, team.n_present as usize);
            self.absent.push(among[at]);
        }
        place as usize
    }

    /// Brings back all who have left.
    pub fn restore(&mut self) {
        self.absent.drain(..).for_each(|team| self.teams[team as usize].n_present += 1);
    }
}
