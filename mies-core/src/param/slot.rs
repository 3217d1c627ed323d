//! The fields in which operators keep their parameters.

use alloc::{vec, vec::Vec};

use super::ParamValue;

/// A field that holds a parameter.
pub trait Slot: Sized {
    /// What it holds, for messages: "a list".
    const SHAPE: &'static str = "a single value";

    /// Its value.
    fn read(&self) -> ParamValue;

    /// The field that holds `value`, if it has the right shape. Its range is checked before.
    fn parse(value: &ParamValue) -> Option<Self>;
}

impl Slot for f64 {
    fn read(&self) -> ParamValue {
        ParamValue::Real(*self)
    }

    fn parse(value: &ParamValue) -> Option<Self> {
        value.as_f64()
    }
}

impl Slot for usize {
    fn read(&self) -> ParamValue {
        (*self).into()
    }

    fn parse(value: &ParamValue) -> Option<Self> {
        match *value {
            ParamValue::Int(int) => int.try_into().ok(),
            _ => value.as_f64().map(|real| real as usize),
        }
    }
}

impl Slot for bool {
    fn read(&self) -> ParamValue {
        ParamValue::Bool(*self)
    }

    fn parse(value: &ParamValue) -> Option<Self> {
        if let ParamValue::Bool(on) = value { Some(*on) } else { None }
    }
}

/// One number or several.
impl Slot for Vec<f64> {
    const SHAPE: &'static str = "a number or a list";

    fn read(&self) -> ParamValue {
        if let [one] = self[..] { ParamValue::Real(one) } else { self.into() }
    }

    fn parse(value: &ParamValue) -> Option<Self> {
        if let ParamValue::List(list) = value {
            Some(list.clone())
        } else {
            Some(vec![value.as_f64()?])
        }
    }
}

impl Slot for Vec<Vec<f64>> {
    const SHAPE: &'static str = "a list of lists";

    fn read(&self) -> ParamValue {
        ParamValue::Rows(self.clone())
    }

    fn parse(value: &ParamValue) -> Option<Self> {
        if let ParamValue::Rows(rows) = value { Some(rows.clone()) } else { None }
    }
}

impl<S: Slot> Slot for Option<S> {
    const SHAPE: &'static str = S::SHAPE;

    fn read(&self) -> ParamValue {
        self.as_ref().map_or(ParamValue::Unset, S::read)
    }

    fn parse(value: &ParamValue) -> Option<Self> {
        if *value == ParamValue::Unset { Some(None) } else { S::parse(value).map(Some) }
    }
}
