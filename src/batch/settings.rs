//! What a proposer has been told, without the genome's or the surrogate's type.

use std::any::type_name;

use mies_core::{Family, Result, bail};

use super::model::Scalarize;
use super::{Acquisition, Greedy, parts::AnyParts};
use crate::{Stop, stop};

/// The largest batch.
const MAX_CANDIDATES: usize = 1 << 16;

pub(super) struct Settings<'a> {
    pub acquisition: Acquisition,
    pub scalarize: Scalarize<'a>,
    pub scalor_family: Option<Family>,
    pub n_candidates: usize,
    pub pool_factor: usize,
    pub strategy_name: &'static str,
    pub stop: Stop,
    pub warmstart: bool,
    pub warmstart_size: usize,
    pub skips_evaluated: bool,
    pub catch_errors: bool,
    pub warnings: Vec<String>,
}

impl Settings<'_> {
    pub fn new() -> Self {
        Self {
            acquisition: Acquisition::default(),
            scalarize: Box::new(|known, _, rng| Ok(known.scalarized(rng))),
            scalor_family: None,
            n_candidates: 1,
            pool_factor: 10,
            strategy_name: type_name::<Greedy>(),
            stop: stop::evals(2_000),
            warmstart: false,
            warmstart_size: 1,
            skips_evaluated: true,
            catch_errors: false,
            warnings: Vec::new(),
        }
    }

    pub fn check(&self, parts: &dyn AnyParts) -> Result<()> {
        let n = self.n_candidates;
        if !(1..=MAX_CANDIDATES).contains(&n) {
            bail!(Parameter, "`n_candidates` is {n}; it must be from 1 to {MAX_CANDIDATES}");
        }
        for (name, size) in
            [("pool_factor", self.pool_factor), ("warmstart_size", self.warmstart_size)]
        {
            if size == 0 {
                bail!(Parameter, "`{name}` is 0; it must be at least 1");
            }
        }
        if let Some(family) = self.scalor_family.filter(|&family| family != Family::Scalor) {
            bail!(Pipeline, "`scalor` needs a scalor, such as `nondom`, but got a {family}");
        }
        self.acquisition.check()?;
        parts.check_strategy()
    }
}
