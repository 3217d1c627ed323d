//! Who survives a generation, and whom a constant-memory run forgets.

use std::collections::BTreeMap;

use super::{Archive, ArchiveRow, Id, NEVER, RowState};
use crate::store::AnyStore;

impl Archive {
    /// Ends a generation, which leaves this population. Ids that are not kept are passed over.
    pub fn close_generation(&mut self, store: &mut dyn AnyStore, population: &[Id]) {
        let generation = self.n_generations;
        let mut members = std::mem::take(&mut self.population);
        for &id in members.iter().chain(&self.recent) {
            if let Some(at) = self.row_of(id) {
                (self.rows[at].left, self.rows[at].is_alive) = (generation, false);
            }
        }
        members.clear();
        let has_aliases = self.is_noisy || !self.renewed.is_empty();
        for &id in population {
            let id = if has_aliases { self.representative(id) } else { id };
            let Some(row) = self.row_of(id).map(|at| &mut self.rows[at]) else { continue };
            if row.state != RowState::Pending && !row.is_alive {
                (row.left, row.is_alive) = (NEVER, true);
                members.push(id);
            }
        }
        self.population = members;
        self.n_generations += 1;
        self.warnings.take();
        self.recent.sort_unstable();
        if self.is_noisy {
            self.noise.open.clear();
            self.update_leaders();
        }
        std::mem::swap(&mut self.recent, &mut self.last_generation);
        self.recent.clear();
        if !self.keeps_all && self.rows.len() >= self.prune_at {
            self.prune(store);
            self.prune_at = 2 * self.rows.len() + 1024;
        }
    }

    /// Drops all rows but the population, the front, the pending and the last generation.
    fn prune(&mut self, store: &mut dyn AnyStore) {
        let mut needed = self.distinct_front();
        needed.extend(self.best.iter().chain(&self.noise.leaders).chain(&self.last_generation));
        if self.n_generations == 0 {
            needed.extend(&self.recent);
        }
        needed.sort_unstable();
        let is_needed = |row: &ArchiveRow| {
            row.is_alive || row.state == RowState::Pending || needed.binary_search(&row.id).is_ok()
        };
        self.retain(store, self.rows.iter().map(is_needed).collect());
    }

    /// Keeps only the population and the front.
    pub fn prune_for_good(&mut self, store: &mut dyn AnyStore) {
        if !self.keeps_all {
            self.last_generation.clear();
            self.prune(store);
        }
    }

    fn retain(&mut self, store: &mut dyn AnyStore, keep: Vec<bool>) {
        fn sift<T>(items: &mut Vec<T>, keep: &[bool], stride: usize) {
            let mut keep = keep.iter().flat_map(|&keep| std::iter::repeat_n(keep, stride));
            items.retain(|_| keep.next() == Some(true));
        }
        let stride = self.stride();
        store.retain(&keep);
        sift(&mut self.rows, &keep, 1);
        sift(&mut self.budgets, &keep, 1);
        sift(&mut self.numbers, &keep, stride);
        self.outputs.columns.iter_mut().for_each(|column| sift(column, &keep, 1));
        let is_kept = |id: Id| self.rows.binary_search_by_key(&id, |row| row.id).is_ok();
        self.errors.retain(|&id, _| is_kept(id));
        self.imported_seeds.retain(|&id, _| is_kept(id));
        self.noise.retain(is_kept);
        self.recent.retain(|&id| is_kept(id));
        // A strategy may still know a survivor by any of its earlier ids.
        let latest = self.renewed.keys().map(|&id| (id, self.representative(id)));
        let mut renewed = BTreeMap::new();
        renewed.extend(latest.filter(|&(_, latest)| is_kept(latest)));
        self.renewed = renewed;
    }
}
