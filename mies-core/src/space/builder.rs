//! Spaces that are put together at run time.

use alloc::{boxed::Box, format, string::String, sync::Arc, vec, vec::Vec};
use core::ops::{Bound, RangeBounds, RangeInclusive};
use core::{fmt, panic::RefUnwindSafe};

use super::record::{Condition, Records};
use super::schema::{Column, Schema};
use super::{
    Bundle, Class, Domain, Field, Gene, Guard, Layout, List, MAX_COMPONENTS, Number, Raw, Record,
    RecordValue, Role, Scalar, Shape, Space, Spec, Test, listing, spec::listed,
};
use crate::{Error, ErrorKind, Result, bail};

impl Space<Record> {
    /// Starts a space whose components are known only at run time.
    pub fn builder() -> SpaceBuilder {
        SpaceBuilder {
            columns: Vec::new(),
            specs: Vec::new(),
            bundles: Vec::new(),
            conditions: Vec::new(),
            lists: Vec::new(),
            guards: Vec::new(),
            fault: None,
        }
    }
}

/// The components of a `Space<Record>` so far. Mistakes are reported by [`build`](Self::build).
///
/// `log`, `step`, `strategy`, `budget` and `when` mean what they do in `#[mies(...)]`. They and
/// `only_if` are for the component that was added last.
#[must_use]
pub struct SpaceBuilder {
    columns: Vec<Column>,
    specs: Vec<Spec>,
    /// One for each column that has a length.
    bundles: Vec<Bundle>,
    conditions: Vec<(usize, Condition)>,
    /// The `values` and the `only_if` of some columns, in their order.
    lists: Vec<(usize, Vec<Number>)>,
    guards: Vec<(usize, usize, Vec<Raw>)>,
    fault: Option<Error>,
}

impl SpaceBuilder {
    /// Adds a real in a range like `-5.0..=5.0`, `0.0..` or `..`.
    pub fn real(self, name: impl Into<String>, range: impl RangeBounds<f64>) -> Self {
        self.number(name.into(), f64::SCALAR, &range)
    }

    /// Adds an integer in a range like `0..=7`, `1..` or `..`.
    pub fn int(self, name: impl Into<String>, range: impl RangeBounds<i64>) -> Self {
        self.number(name.into(), i64::SCALAR, &range)
    }

    /// Adds a number that takes only these values, from 1 to 256 of them. Its class is int: the
    /// place among them, in rising order. Floats are read with [`Record::real`], and integers with
    /// [`Record::int`].
    pub fn values<T: super::Bound>(
        mut self,
        name: impl Into<String>,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        self.lists.push((self.columns.len(), values.into_iter().map(Into::into).collect()));
        let scalar = if T::IS_REAL { f64::SCALAR } else { i64::SCALAR };
        self.add(Column::new(name, (scalar, None)), Spec::PLAIN)
    }

    /// Adds a truth value.
    pub fn bool(self, name: impl Into<String>) -> Self {
        self.add(Column::new(name, (bool::SCALAR, None)), Spec::PLAIN)
    }

    /// Adds a choice among named levels.
    pub fn cat(
        self,
        name: impl Into<String>,
        levels: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let levels = levels.into_iter().map(|level| level.as_ref().into()).collect();
        self.add(Column { levels, ..Column::new(name, (Column::CAT, None)) }, Spec::PLAIN)
    }

    /// Adds an order of the numbers from 0 to `len` − 1.
    pub fn permutation(mut self, name: impl Into<String>, len: usize) -> Self {
        self.bundles.push(Bundle::Permutation);
        self.add(Column::new(name, (usize::SCALAR, Some(len))), Spec::PLAIN)
    }

    /// Adds a choice of some among `len` elements, such as `3..=5` or exactly `3..=3` of them.
    ///
    /// ```
    /// # use mies_core::{Space, Stream};
    /// let space = Space::builder().permutation("order", 12).subset("depots", 20, 3..=3).build()?;
    /// let plan = space.sample(&mut Stream::new(1))?;
    /// assert_eq!(plan.permutation("order").iter().sum::<usize>(), 66);
    /// assert_eq!(plan.subset("depots").iter().filter(|&&is_open| is_open).count(), 3);
    /// # Ok::<(), mies_core::Error>(())
    /// ```
    pub fn subset(
        mut self,
        name: impl Into<String>,
        len: usize,
        choose: RangeInclusive<usize>,
    ) -> Self {
        self.bundles.push(Bundle::Subset(choose.into_inner().into()));
        self.add(Column::new(name, (bool::SCALAR, Some(len))), Spec::PLAIN)
    }

    /// Makes operators and `sample` work on the logarithm of the last number.
    pub fn log(self) -> Self {
        self.amend("log", |spec| spec.log = true)
    }

    /// Puts the last number on a grid that starts at its lower bound, and makes its class int.
    pub fn step(self, step: f64) -> Self {
        self.amend("step", |spec| spec.step = Some(step))
    }

    /// Marks the last component as one that steers an operator and is no input of the objective.
    pub fn strategy(self) -> Self {
        self.role("strategy", Role::Strategy)
    }

    /// Marks the last number as the fidelity, which the optimiser sets and operators do not see.
    pub fn budget(self) -> Self {
        self.role("budget", Role::Budget)
    }

    /// Makes the last component count only while an earlier int, bool or cat counts and
    /// has one of these values.
    ///
    /// ```
    /// # use mies_core::Space;
    /// let space = Space::builder()
    ///     .cat("solver", ["euler", "rk"])
    ///     .int("order", 2..=4).only_if("solver", ["rk"])
    ///     .build()?;
    /// let euler = space.record().cat("solver", "euler").int("order", 3).build()?;
    /// assert!(space.features(&euler)[1].is_nan());
    /// # Ok::<(), mies_core::Error>(())
    /// ```
    pub fn only_if<'v>(
        mut self,
        parent: &str,
        values: impl IntoIterator<Item = impl Into<RecordValue<'v>>>,
    ) -> Self {
        if let Some((last, earlier)) = self.columns.split_last() {
            let guard = || {
                let Some(position) = earlier.iter().position(|column| column.name == parent) else {
                    let known = listing(earlier.iter().map(|column| &column.name));
                    bail!(Space, "no earlier component is named `{parent}`; there are {known}");
                };
                if earlier[position].len.is_some() {
                    bail!(
                        Space,
                        "`{parent}` cannot be its parent, which must be of class int, bool or cat"
                    );
                } else if self.guards.last().is_some_and(|guard| guard.0 == earlier.len()) {
                    bail!(Space, "it is given twice");
                }
                let values = values.into_iter().map(|value| earlier[position].raw(value.into()));
                Ok((earlier.len(), position, values.collect::<Result<_>>()?))
            };
            match guard().map_err(|why| format!("`only_if` of `{}`: {why}", last.name)) {
                Ok(guard) => self.guards.push(guard),
                Err(message) => self.refuse(format_args!("{message}")),
            }
        }
        self.amend("only_if", |spec| spec.conditional = true)
    }

    /// Makes the last component count only while the closure holds.
    ///
    /// The closure also sees the values of components that do not count. Where one condition rests
    /// on another, use [`only_if`](Self::only_if).
    pub fn when(
        mut self,
        holds: impl Fn(&Record) -> bool + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        self.conditions.push((self.specs.len().saturating_sub(1), Box::new(holds)));
        self.amend("when", |spec| spec.conditional = true)
    }

    /// The space.
    ///
    /// # Errors
    /// Names the first component with an empty range, no level, a repeated level or name, or an
    /// attribute that does not suit it.
    pub fn build(self) -> Result<Space<Record>> {
        self.fault.map_or(Ok(()), Err)?;
        let lens = self.columns.iter().map(|column| column.len.unwrap_or(1));
        let (len, n_values) = (self.columns.len(), lens.fold(0, usize::saturating_add));
        if n_values > MAX_COMPONENTS {
            bail!(Limit, "{n_values} components and elements are more than the limit of 2^24");
        }
        let schema = Schema::new(self.columns)?;
        let mut layout = Layout::default();
        layout.lists.push(List { name: "record".into(), len, is_set: true });
        let (mut budget, mut bundles) = (None, self.bundles.into_iter());
        for (column, spec) in schema.columns.iter().zip(self.specs) {
            let name = &column.name;
            if spec.role == Role::Budget {
                if let Some(first) = budget.replace(name) {
                    bail!(Space, "`{first}` and `{name}` are both `budget`; a space has only one");
                } else if spec.conditional {
                    bail!(
                        Space,
                        "`{name}`: `budget` does not go together with `when` or `only_if`"
                    );
                }
            }
            push(&mut layout, column, spec, column.len.and_then(|_| bundles.next()))?;
        }
        for (position, values) in self.lists {
            let field = &mut layout.fields[position];
            if let Some(fault) = field.spec.values_fault(&values, field.scalar) {
                bail!(Space, "`{}`: {fault}", field.name);
            }
            field.domains = vec![listed(&values, field.scalar)];
        }
        for (position, parent, values) in self.guards {
            let guard = guard(&layout.fields[parent], values).map_err(|why| {
                let name = &layout.fields[position].name;
                Error::new(ErrorKind::Space, format_args!("`only_if` of `{name}`: {why}"))
            });
            layout.fields[position].guard = Some(guard?);
        }
        let records = Records { schema: schema.into(), conditions: self.conditions };
        Ok(Space::assembled(layout, Some(Arc::new(records))))
    }

    fn number<T: Copy + Into<Number>>(
        mut self,
        name: String,
        scalar: Scalar,
        range: &impl RangeBounds<T>,
    ) -> Self {
        let [lower, upper] = [range.start_bound(), range.end_bound()].map(|end| match end {
            Bound::Included(&end) => Some(end.into()),
            Bound::Unbounded => None,
            Bound::Excluded(_) => {
                self.refuse(format_args!("`{name}`: a range includes both ends; write `..=`"));
                None
            }
        });
        self.add(Column::new(name, (scalar, None)), Spec { lower, upper, ..Spec::PLAIN })
    }

    fn add(mut self, column: Column, spec: Spec) -> Self {
        if column.name.trim().is_empty() {
            let position = self.columns.len() + 1;
            self.refuse(format_args!("component number {position} needs a name"));
        }
        self.columns.push(column);
        self.specs.push(spec);
        self
    }

    fn role(mut self, method: &str, role: Role) -> Self {
        if self.specs.last().is_some_and(|spec| ![Role::Input, role].contains(&spec.role)) {
            let name = self.columns[self.specs.len() - 1].name.clone();
            self.refuse(format_args!("`{name}`: `budget` and `strategy` do not go together"));
        }
        self.amend(method, |spec| spec.role = role)
    }

    fn amend(mut self, method: &str, change: impl FnOnce(&mut Spec)) -> Self {
        match self.specs.last_mut() {
            Some(spec) => change(spec),
            None => {
                self.refuse(format_args!("`.{method}(..)` must follow the component it is for"))
            }
        }
        self
    }

    fn refuse(&mut self, message: fmt::Arguments) {
        self.fault.get_or_insert_with(|| Error::new(ErrorKind::Space, message));
    }
}

fn guard(parent: &Field, mut values: Vec<Raw>) -> Result<Guard> {
    let name = &parent.name;
    if parent.class() == Class::Real || parent.role != Role::Input {
        bail!(
            Space,
            "`{name}` cannot be its parent, which must be an input of class int, bool or cat"
        );
    } else if values.is_empty() {
        bail!(Space, "it needs at least one value of `{name}`");
    }
    let domain = parent.domain(0);
    for value in &mut values {
        parent.check(&[*value])?;
        *value = domain.at(domain.index(*value));
    }
    values.sort_unstable_by_key(|&value| domain.index(value));
    values.dedup();
    let shown: Vec<_> = values.iter().map(|&value| format!("{}", parent.show(value))).collect();
    let text = format!("{name} is {}", shown.join(" or "));
    Ok(Guard { parent: parent.first, test: Test::Among(values, Some(text)) })
}

fn push(layout: &mut Layout, column: &Column, spec: Spec, bundle: Option<Bundle>) -> Result<()> {
    let scalar = column.scalar;
    if let Some(fault) = bundle.and_then(|bundle| bundle.fault(Some(scalar), column.len)) {
        bail!(Space, "`{}`: {}", column.name, fault.as_str());
    }
    let shape =
        bundle.map_or(Shape::Scalar(scalar), |bundle| Shape::Bundle(bundle, &Shape::Broken));
    if let Some(fault) = spec.fault(&shape) {
        let range = spec.lower.zip(spec.upper).map(|(a, b)| format!(" in {a}..={b}"));
        bail!(Space, "`{}`{}: {fault}", column.name, range.unwrap_or_default());
    }
    let field = layout.push(column.name.clone(), scalar, column.len, spec);
    if let Some(bundle) = bundle {
        layout.bundle_last(bundle);
    } else if scalar == Column::CAT {
        field.domains = vec![Domain::cat(column.levels.len())];
        field.levels.clone_from(&column.levels);
    }
    Ok(())
}

impl fmt::Debug for SpaceBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("SpaceBuilder ")?;
        f.debug_set().entries(self.columns.iter().map(|column| &column.name)).finish()
    }
}
