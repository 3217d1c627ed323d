//! Spaces and records that are put together at run time.

use alloc::{boxed::Box, format, string::String, sync::Arc, vec, vec::Vec};
use core::ops::{Bound, RangeBounds};
use core::{fmt, panic::RefUnwindSafe};

use super::record::{Column, Condition, Records, Schema};
use super::{
    Class, Domain, Field, Gene, Guard, Layout, List, MAX_COMPONENTS, Number, Raw, Record,
    RecordValue, Role, Scalar, Shape, Space, Spec, Test, listing, spec::listed,
};
use crate::{Error, ErrorKind, Result, bail};

impl Space<Record> {
    /// Starts a space whose components are known only at run time.
    pub fn builder() -> SpaceBuilder {
        SpaceBuilder {
            columns: Vec::new(),
            specs: Vec::new(),
            conditions: Vec::new(),
            lists: Vec::new(),
            guards: Vec::new(),
            fault: None,
        }
    }

    /// Starts a record of this space, to be given one value for each component.
    pub fn record(&self) -> RecordBuilder<'_> {
        let n = self.n_components();
        RecordBuilder { space: self, record: self.decode(&vec![Raw(0); n]), given: vec![false; n] }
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
        self.add(Column { name: name.into(), scalar, levels: Vec::new() }, Spec::PLAIN)
    }

    /// Adds a truth value.
    pub fn bool(self, name: impl Into<String>) -> Self {
        self.add(
            Column { name: name.into(), scalar: bool::SCALAR, levels: Vec::new() },
            Spec::PLAIN,
        )
    }

    /// Adds a choice among named levels.
    pub fn cat(
        self,
        name: impl Into<String>,
        levels: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let levels = levels.into_iter().map(|level| level.as_ref().into()).collect();
        self.add(Column { name: name.into(), scalar: Column::CAT, levels }, Spec::PLAIN)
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

    /// Makes the last component count only while an earlier one, of any class but real, counts and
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
                if self.guards.last().is_some_and(|guard| guard.0 == earlier.len()) {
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
        let len = self.columns.len();
        if len > MAX_COMPONENTS {
            bail!(Limit, "{len} components are more than the limit of 2^24");
        }
        let schema = Schema::new(self.columns)?;
        let mut layout = Layout::default();
        layout.lists.push(List { name: "record".into(), len, is_set: true });
        let mut budget = None;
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
            push(&mut layout, column, spec)?;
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
        self.add(Column { name, scalar, levels: Vec::new() }, Spec { lower, upper, ..Spec::PLAIN })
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

fn push(layout: &mut Layout, column: &Column, spec: Spec) -> Result<()> {
    let scalar = column.scalar;
    if let Some(fault) = spec.fault(&Shape::Scalar(scalar)) {
        let range = spec.lower.zip(spec.upper).map(|(a, b)| format!(" in {a}..={b}"));
        bail!(Space, "`{}`{}: {fault}", column.name, range.unwrap_or_default());
    }
    let field = layout.push(column.name.clone(), scalar, None, spec);
    if scalar == Column::CAT {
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

/// The values of a [`Record`] so far. Mistakes are reported by [`build`](Self::build).
#[derive(Debug)]
#[must_use]
pub struct RecordBuilder<'a> {
    space: &'a Space<Record>,
    record: Result<Record>,
    given: Vec<bool>,
}

impl RecordBuilder<'_> {
    /// Gives a real its value, also one on a grid.
    pub fn real(self, name: &str, value: f64) -> Self {
        self.with(name, RecordValue::Real(value))
    }

    /// Gives an integer its value.
    pub fn int(self, name: &str, value: i64) -> Self {
        self.with(name, RecordValue::Int(value))
    }

    /// Gives a truth value its value.
    pub fn bool(self, name: &str, value: bool) -> Self {
        self.with(name, RecordValue::Bool(value))
    }

    /// Gives a cat its level.
    pub fn cat(self, name: &str, level: &str) -> Self {
        self.with(name, RecordValue::Cat(level))
    }

    /// The record.
    ///
    /// # Errors
    /// Names the first component that is unknown, of another class, given twice, not given, or
    /// outside the space.
    pub fn build(self) -> Result<Record> {
        let record = self.record?;
        if let Some(i) = self.given.iter().position(|given| !given) {
            bail!(Input, "the record has no value for `{}`", record.schema.columns[i].name);
        }
        self.space.check(&record)?;
        Ok(record)
    }

    fn with(mut self, name: &str, value: RecordValue) -> Self {
        self.record = self.record.and_then(|mut record| {
            if core::mem::replace(&mut self.given[record.set_at(name, value)?], true) {
                bail!(Input, "the record is given `{name}` twice");
            }
            Ok(record)
        });
        self
    }
}
