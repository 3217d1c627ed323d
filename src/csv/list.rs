//! A permutation or a subset, as a list in one cell.

use super::text::{bare, truth, unguarded};
use crate::__private::space::{Class, Field, Gene, Raw};

/// The field's values, or the rest of a sentence that starts with the cell.
///
/// The list is as we, Python, numpy or R print it. That of a subset has the members' indices, or a
/// word for true or false for each element.
pub fn read(field: &Field, cell: &str) -> Result<Vec<Raw>, String> {
    let (list, len) = (unguarded(bare(cell)), field.len);
    let brackets = [("[", "]"), ("(", ")"), ("{", "}"), ("c(", ")")];
    let inside =
        brackets.iter().find_map(|(open, close)| list.strip_prefix(open)?.strip_suffix(close));
    let words = inside.unwrap_or(list).split(|c: char| c.is_whitespace() || matches!(c, ',' | ';'));
    let words = words.filter(|word| !word.is_empty());
    let numbers = words.clone().map(|word| word.parse().ok().map(Raw)).collect::<Option<Vec<_>>>();
    let truths = || words.map(|word| truth(word).map(Gene::to_raw)).collect::<Option<Vec<_>>>();
    let values = match (numbers, field.class()) {
        (Some(members), Class::Set) => with_members(&members, len)?,
        (Some(items), _) => items,
        (None, Class::Set) => truths().ok_or("is no list of members, such as [0, 2]")?,
        (None, _) => return Err("is no list of whole numbers, such as [2, 0, 1]".into()),
    };
    if values.len() != len {
        return Err(format!("has {} elements, but the space needs {len}", values.len()));
    }
    field.check(&values).map_err(|error| format!("is outside the space: {error}"))?;
    Ok(values)
}

fn with_members(members: &[Raw], len: usize) -> Result<Vec<Raw>, String> {
    let mut values = vec![false.to_raw(); len];
    for &Raw(member) in members {
        match usize::try_from(member).ok().and_then(|index| values.get_mut(index)) {
            Some(value) if *value == false.to_raw() => *value = true.to_raw(),
            Some(_) => return Err(format!("names the member {member} twice")),
            None => {
                return Err(format!("names the member {member}, but they are 0 to {}", len - 1));
            }
        }
    }
    Ok(values)
}
