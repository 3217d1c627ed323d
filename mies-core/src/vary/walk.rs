//! The walk that runs a kernel on the fields of some groups.

use core::{array, marker::PhantomData};

use super::{
    At, Groups, Kernel, Rows, Site,
    bundle::Bundles,
    chosen::Gap,
    fork::{Forks, shared},
    site::{FieldSite, outlined},
    view::{Seen, View},
};
use crate::{
    Classes, RandomSource,
    random::Draws,
    space::{
        Conversion, Cursor, Facts, Field, Fork, Gene, Layout, Lens, MANY_FIELDS, Opaque, Part,
        Visitor, Way, walk,
    },
};

impl<P> View<P> {
    /// Runs the kernel on each field.
    #[inline(always)]
    pub fn run<const THIN: bool, const N: usize, G: Part, R: Rows>(
        &self,
        kernel: &impl Kernel<N, P>,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        if const { Facts::<G>::IS_IRREGULAR && !R::SINGLE } {
            for group in 0..groups.rows.n_groups() {
                self.walk::<THIN, N, G, _>(kernel, groups.at(groups.rows.one(group)), rng);
            }
        // The compiler's time grows faster than a function does, and so many fields fit no registers.
        } else if const { matches!(Facts::<G>::N_FIELDS, Some(MANY_FIELDS..)) } {
            outlined(|| self.walk::<THIN, N, G, R>(kernel, groups, rng));
        } else {
            self.walk::<THIN, N, G, R>(kernel, groups, rng);
        }
    }

    #[inline(always)]
    fn walk<const THIN: bool, const N: usize, G: Part, R: Rows>(
        &self,
        kernel: &impl Kernel<N, P>,
        groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        // One check here saves one for each field.
        let fields = match Facts::<G>::N_FIELDS {
            Some(n) => &self.fields[..n],
            None => &self.fields[..],
        };
        let (layout, draws) = (groups.layout, Draws::new(rng));
        walk(
            layout,
            &mut Walk::<_, _, _, _, _, N, THIN> { fields, kernel, groups, draws, gap: Gap::NONE },
        );
    }
}

struct Walk<'a, 'b, K, P, G, R, S, const N: usize, const THIN: bool> {
    fields: &'a [Seen<P>],
    kernel: &'a K,
    groups: Groups<'b, G, R>,
    draws: Draws<'a, S>,
    gap: Gap,
}

impl<K, P, G, R, S, const N: usize, const THIN: bool> Visitor<G>
    for Walk<'_, '_, K, P, G, R, S, N, THIN>
where
    K: Kernel<N, P>,
    G: Part,
    R: Rows,
    S: RandomSource,
{
    const FLAT: bool = true;
    const UNROLLS: bool = R::SINGLE;

    // Without optimisation, inlining would give each field its own room on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Gene>(&mut self, index: usize, field: &Field, lens: impl Lens<G, [T]>) {
        if const { !K::CLASSES.intersects(T::CLASSES) } {
            return;
        }
        let seen = &self.fields[index];
        if seen.is_seen && self.groups.dropped == 0 {
            let (groups, gene) = (self.groups.lend(), PhantomData);
            let mut site = FieldSite::<_, _, _, _, _, THIN> { groups, lens, field, seen, gene };
            if const { R::SINGLE && THIN } {
                if site.len() <= 4 && seen.spacings.len() == 1 {
                    return site.each_by_coin(self.kernel, &mut self.draws);
                }
                self.gap = site.each_chosen(self.kernel, self.gap, &mut Draws::new(self.draws.rng));
            } else {
                self.kernel.field(site, self.draws.rng);
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar<T: Gene>(&mut self, index: usize, layout: &Layout, lens: impl Lens<G, T>) {
        if const { !K::CLASSES.intersects(T::CLASSES) } {
            return;
        }
        if const { !R::SINGLE } {
            let as_slice = lens.then(core::slice::from_ref, core::slice::from_mut);
            return self.field(index, &layout.fields[index], as_slice);
        }
        let (seen, row) = (&self.fields[index], self.groups.rows.start(0));
        let is_varied = if THIN {
            self.draws.flip(&seen.coin)
        } else {
            Facts::<G>::IS_ALL_VARIED && !self.groups.is_partial || K::SKIPS_UNSEEN || seen.is_seen
        };
        if is_varied {
            let both = K::BOTH && self.groups.rows.wants_second();
            let mut values = [*lens.get(self.groups.parent(row, 0)); N];
            each!(i in 1..N => values[i] = *lens.get(self.groups.parent(row, i)));
            let (before, at) = (values, self.at(seen, index));
            // An earlier arm of a `combine` may have given the child another shape than its first parent.
            if const { K::DEALS && R::FIRST_ONLY && N > 1 && !Facts::<G>::IS_IRREGULAR }
                && !self.groups.parents.is_empty()
            {
                // One load, where a choice between two values takes several steps.
                let giver =
                    self.kernel.giver(at, &mut self.draws) & !(self.groups.dropped as usize);
                *lens.get_mut(&mut self.groups.chunk[row]) = *lens.get(self.groups.parents[giver]);
                return;
            }
            self.kernel.cell(&mut values, at, &mut self.draws);
            each!(i in 0..1 + both as usize => {
                // A choice by index stays among the registers for floats, and is never a branch.
                let kept = [values[i], before[i]][self.groups.dropped as usize & 1];
                *lens.get_mut(&mut self.groups.chunk[row + i]) = kept;
            });
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn joint<T: Gene>(&mut self, index: usize, field: &Field, lens: impl Lens<G, [T]>) {
        if const {
            K::CLASSES.intersects(Classes::PERM) && T::CLASSES.intersects(Classes::INT)
                || K::CLASSES.intersects(Classes::SET) && T::CLASSES.intersects(Classes::BOOL)
        } {
            let (groups, kernel, seen) = (self.groups.lend(), self.kernel, &self.fields[index]);
            Bundles::<_, _, _, _, N, THIN> { groups, kernel, seen }.joint(
                field,
                lens,
                &mut self.draws,
            );
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn opaque<T: Clone>(&mut self, index: usize, _: &Field, lens: impl Lens<G, T>, way: Opaque<T>) {
        if const { K::CLASSES.intersects(Classes::OPAQUE) } {
            let (groups, kernel, seen) = (self.groups.lend(), self.kernel, &self.fields[index]);
            Bundles::<_, _, _, _, N, THIN> { groups, kernel, seen }.opaque(
                lens,
                way,
                &mut self.draws,
            );
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fork<F: Fork>(
        &mut self,
        at: Cursor,
        lens: impl Lens<G, F>,
        way: impl Way<F>,
    ) -> Option<usize> {
        let (seen, row) = (&self.fields[at.index], self.groups.rows.start(0));
        let tags = array::from_fn(|i| lens.get(self.groups.parent(row, i)).tag());
        if const { K::CLASSES.intersects(F::CLASSES) }
            && self.groups.dropped == 0
            && if THIN { self.draws.flip(&seen.coin) } else { seen.is_seen }
        {
            let (cell, groups, part) = (self.at(seen, at.index), self.groups.lend(), PhantomData);
            let site = Forks { groups, lens, way, cursor: at, tags, part };
            return self.kernel.fork(site, cell, &mut self.draws);
        }
        shared::<F, N>(tags)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn converted<T, U: Part>(
        &mut self,
        at: Cursor,
        lens: impl Lens<G, T>,
        via: impl Conversion<T, U>,
    ) {
        if self.groups.dropped != 0
            || !self.fields[via.fields(at, self)].iter().any(|seen| seen.is_seen)
        {
            return;
        }
        let row = self.groups.rows.start(0);
        let mut parts: [U; N] = array::from_fn(|i| via.there(lens.get(self.groups.parent(row, i))));
        via.walk_part(at, &mut self.inside(&mut parts, self.groups.rows.rewound()));
        for (row, part) in
            (row..=row + usize::from(K::BOTH && self.groups.rows.wants_second())).zip(parts)
        {
            *lens.get_mut(&mut self.groups.chunk[row]) = via.back(part);
        }
    }
}

impl<'a, K: Kernel<N, P>, P, G: Part, R: Rows, S: RandomSource, const N: usize, const THIN: bool>
    Walk<'a, '_, K, P, G, R, S, N, THIN>
{
    /// The cell of a scalar in a single group.
    #[inline(always)]
    fn at(&self, seen: &'a Seen<P>, index: usize) -> At<'a, P> {
        At {
            row: self.groups.first_row + self.groups.rows.start(0),
            component: seen.first,
            domain: &seen.domain,
            prepared: &seen.prepared,
            scalar: Some(index),
            may_be_log: Facts::<G>::MAY_BE_LOG,
            both: K::BOTH && self.groups.rows.wants_second(),
        }
    }

    /// The walk through what a field of each parent is converted to.
    #[inline(always)]
    fn inside<'w, U, One>(
        &'w mut self,
        parts: &'w mut [U],
        rows: One,
    ) -> Walk<'w, 'w, K, P, U, One, S, N, THIN> {
        let (groups, draws) = (
            self.groups.instead(self.groups.rows.start(0), parts, rows),
            Draws::new(self.draws.rng),
        );
        Walk { fields: self.fields, kernel: self.kernel, groups, draws, gap: Gap::NONE }
    }
}
