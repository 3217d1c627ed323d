//! Going through all the individuals of a finite space that its guards tell apart.

use std::collections::BTreeMap;

use mies_core::space::{Layout, Raw};

/// The most individuals that are listed one by one, to be sure that none is left.
const MAX_LISTED: u64 = 1 << 22;

/// Whether the space is small enough to list.
pub fn is_listable(layout: &Layout) -> bool {
    count(layout).is_some()
}

/// The number of individuals, unless it is beyond the limit.
fn count(layout: &Layout) -> Option<u64> {
    let within = |count: u64| (count <= MAX_LISTED).then_some(count);
    // For each value of a guard's parent, the ways to fill the components under it.
    let (mut under, mut total) = (BTreeMap::<usize, Vec<u64>>::new(), 1);
    for field in layout.inputs().rev() {
        for k in 0..field.n_components() {
            let ways = match under.remove(&(field.first + k)) {
                Some(each) => within(each.iter().sum())?,
                None => within(match field.bundle {
                    Some(bundle) => bundle.count(field.len)?,
                    None => field.domain(k).count()?,
                })?,
            };
            let Some(guard) = field.guard.as_ref().filter(|_| ways > 1) else {
                total = within(total * ways)?;
                continue;
            };
            let parent = layout.field_of(guard.parent).domain(0);
            let n_values = within(parent.count()?)? as usize;
            for (index, all) in
                (0..).zip(under.entry(guard.parent).or_insert_with(|| vec![1; n_values]))
            {
                if guard.passes(k, parent.at(index)) {
                    *all = within(*all * ways)?;
                }
            }
        }
    }
    Some(total)
}

/// Turns the values of one individual into those of the next, unless it is the last. The first is
/// [`Layout::lowest`].
pub fn advance(layout: &Layout, values: &mut [Raw]) -> bool {
    let active = layout.guarded(values);
    // Like the digits of a number, so that a parent moves only when all under it have had their turn.
    for field in layout.inputs().rev() {
        if let Some(bundle) = field.bundle {
            let own = &mut values[field.span()];
            if active[field.first] && bundle.advance(own) {
                return true;
            }
            own.iter_mut().enumerate().for_each(|(k, value)| *value = field.lowest(k));
            continue;
        }
        for (k, i) in field.span().enumerate().rev() {
            let domain = field.domain(k);
            if active[i] && domain.count() != Some(1) && domain.index(values[i]) < domain.last() {
                values[i] = domain.at(domain.index(values[i]) + 1);
                return true;
            }
            values[i] = domain.lower();
        }
    }
    false
}
