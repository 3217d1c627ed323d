//! What each component matters, and how closely the good evaluations pin it down.

use std::collections::HashMap;

use super::components::offsets;
use super::page::{Entry, Page};
use super::plot::{Dot, Plot};
use super::{Report, axis::shortened};
use crate::archive::{Archive, Finding};
use crate::insight::{importance, ranges};
use crate::readable::{counted, number};
use crate::store::{AnyStore, active_values};
use crate::{Error, ErrorKind, Result, sort};

/// Each costs a fit.
const MAX_OBJECTIVES: usize = 8;
const MAX_ROWS: usize = 100;
const MAX_RANGE_LENGTH: usize = 80;

/// So many pairs are plotted, from among so many components.
const N_PAIRS: usize = 3;
const N_LEADING: usize = 12;

/// An evaluation is near the best within this share of the gain since the start.
const NEAR: f64 = 0.001;

#[derive(Default)]
pub(super) struct Shares {
    /// Of each component, for the first objectives.
    by_name: HashMap<String, Vec<f64>>,
    explained: Vec<f64>,
    /// Why there are no more.
    refusal: Option<Error>,
}

impl Shares {
    pub fn new(archive: &Archive, store: &dyn AnyStore, spare: &mut dyn AnyStore) -> Self {
        let mut all = Self::default();
        let add = |objective| {
            let found = importance(archive, store, spare, objective)?;
            all.explained.push(found.explained);
            for (name, share) in found.shares {
                all.by_name.entry(name).or_default().push(share);
            }
            Ok(())
        };
        all.refusal = (0..archive.n_objectives().min(MAX_OBJECTIVES)).try_for_each(add).err();
        all
    }

    /// The number of components that have shares.
    pub fn len(&self) -> usize {
        self.by_name.len()
    }

    fn of(&self, name: &str) -> &[f64] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn greatest(&self, name: &str) -> f64 {
        self.of(name).iter().copied().fold(0.0, f64::max)
    }

    fn note(&self) -> String {
        let percent = |end: fn(f64, f64) -> f64| {
            self.explained.iter().copied().reduce(end).map(|it| (100.0 * it).floor())
        };
        let explained = match [percent(f64::min), percent(f64::max)] {
            [Some(least), Some(most)] if least < most => format!("{least} to {most}"),
            [Some(all), _] => all.to_string(),
            _ => {
                return self
                    .refusal
                    .iter()
                    .map(|why| format!("There are no shares: {why}."))
                    .collect();
            }
        };
        format!(
            "A share says how much the objective changes with that component, over its whole \
             range. It comes from a model, which predicts {explained}% of the variation in \
             evaluations that it is not shown."
        )
    }
}

impl<'a> Report<'a> {
    pub(super) fn write_importance(&self, page: &mut Page) -> Result<()> {
        let is_too_large =
            self.shares.refusal.as_ref().is_some_and(|it| it.kind() == ErrorKind::Limit);
        if self.shares.explained.is_empty() && !is_too_large {
            return Ok(());
        }
        let (good, heading, which) = match (self.tolerance(), self.front.len()) {
            (Some(tolerance), _) => {
                let good = self.archive.near_best(tolerance)?;
                let (n, tolerance) =
                    (counted(good.len() as u64, "individual"), number(tolerance, 2));
                (good, "near the best", format!("the {n} within {tolerance} of the best"))
            }
            (None, n) => (
                self.front.clone(),
                "on the front",
                format!("the front's {}", counted(n as u64, "member")),
            ),
        };
        let mut ranges = ranges(self.store, &good);
        sort::by_key(&mut ranges, |(name, _)| sort::key(-self.shares.greatest(name)));
        let mut head = vec!["component".to_string()];
        let objectives = self.objectives.iter().take(self.shares.explained.len());
        head.extend(objectives.map(|objective| format!("share of {}", objective.name)));
        head.extend((!good.is_empty()).then(|| heading.into()));
        let rows = ranges.iter().take(MAX_ROWS).map(|(name, spread)| {
            let mut row = vec![Entry::Text(name.clone())];
            row.extend(self.shares.of(name).iter().copied().map(Entry::Share));
            row.extend(
                (!good.is_empty()).then(|| shortened(&spread.to_string(), MAX_RANGE_LENGTH).into()),
            );
            row
        });
        page.section("What matters", |page| {
            page.note(&self.shares.note())?;
            if !good.is_empty() {
                page.note(&format!(
                    "A range is that of {which}. It shows where the search has been, and is no confidence interval."
                ))?;
            }
            page.table(if head.len() > 4 { "shares crowded" } else { "shares" }, &head, rows)?;
            page.left_out(MAX_ROWS, ranges.len(), "components")?;
            self.write_pairs(page)
        })
    }

    /// How much worse than the best of one objective still counts as near it, to two digits.
    fn tolerance(&self) -> Option<f64> {
        let ([objective], [best]) = (&self.objectives[..], &self.front[..]) else { return None };
        let deviation = best.standard_error(0).unwrap_or(0.0) * (best.n_samples() as f64).sqrt();
        let tolerance = (NEAR * (objective.usual - best.value()).abs()).max(deviation);
        Some(number(tolerance, 2).parse().ok().filter(|it: &f64| it.is_finite()).unwrap_or(0.0))
    }

    /// The most important components against each other.
    fn write_pairs(&self, page: &mut Page) -> Result<()> {
        let mut components = self.leading(N_LEADING);
        // Parts of different variants are never there together, and a part only with its own tag.
        if let Some(best) = self.front.first().map(|best| active_values(self.store, best.place())) {
            components.retain(|it| best[it.field.first + it.k].is_some());
        }
        let guards = |a: usize, b: usize| {
            components[b]
                .field
                .guard
                .as_ref()
                .is_some_and(|it| it.parent == components[a].field.first)
        };
        let pairs = (0..components.len()).flat_map(|y| (0..y).map(move |x| [x, y]));
        let pairs: Vec<_> =
            pairs.filter(|&[x, y]| !guards(x, y) && !guards(y, x)).take(N_PAIRS).collect();
        if pairs.is_empty() || self.shares.explained.is_empty() {
            return Ok(());
        }
        let axes = self.axes(&components);
        let plot = |&[x, y]: &[usize; 2]| Plot::new(Plot::SMALL, axes[x].clone(), axes[y].clone());
        let mut plots: Vec<_> = pairs.iter().map(plot).collect();
        let near = self.tolerance().map(|tolerance| self.front[0].first_fitness() - tolerance);
        self.for_each_individual(&components, |evaluation, dot, values| {
            let (dot, [along, across]) =
                (self.merit(evaluation, dot, near), offsets(evaluation, dot));
            for (plot, &[x, y]) in plots.iter_mut().zip(&pairs) {
                if let Some((a, b)) = values[x].zip(values[y]) {
                    let spot = (
                        components[x].position(&plot.x, a, along),
                        components[y].position(&plot.y, b, across),
                    );
                    plot.dot(spot, dot, evaluation);
                }
            }
        });
        let (is_single, has_failures) = (near.is_some(), self.archive.n_failures() > 0);
        let entries = [
            (is_single, (Dot::Best, "best")),
            (is_single, (Dot::Late, "near the best")),
            (is_single, (Dot::Middle, "better than the start's median")),
            (is_single, (Dot::Early, "worse")),
            (!is_single && !self.front.is_empty(), (Dot::Front, "on the front")),
            (
                !is_single || self.n_infeasible > 0,
                (Dot::Other, if is_single { "infeasible" } else { "others" }),
            ),
            (has_failures, (Dot::Failed, "failed")),
        ];
        page.legend(entries.into_iter().filter_map(|(is_used, entry)| is_used.then_some(entry)))?;
        page.inside("div", "plots", |page| {
            pairs.iter().zip(&plots).try_for_each(|(pair, plot)| {
                let [x, y] = pair.map(|index| components[index]);
                page.figure("", plot, [&y.name(), &x.name()], &|e| {
                    [
                        self.tell_objective(e, 0),
                        self.tell_component(e, x),
                        self.tell_component(e, y),
                    ]
                    .join("\n")
                })
            })
        })
    }

    /// The dot that says how good an evaluation is, and not when it was made.
    fn merit(&self, evaluation: Finding<'_>, dot: Dot, near: Option<f64>) -> Dot {
        let (fitness, first) = (evaluation.first_fitness(), &self.objectives[0]);
        match near {
            _ if !matches!(dot, Dot::Early | Dot::Middle | Dot::Late) => dot,
            None => Dot::Other,
            Some(near) if fitness >= near => Dot::Late,
            _ if fitness > first.direction.maximised(first.usual) => Dot::Middle,
            _ => Dot::Early,
        }
    }
}
