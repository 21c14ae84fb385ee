//! Removes unit productions: `A → B` gives way to the other productions that B reaches.

use super::plain::{Names, Outcome, Plain};
use crate::{NameId, NamedProduction};

/// Those for whose two names `is_wanted` holds.
pub fn remove_units(plain: &mut Plain, is_wanted: impl Fn(NameId, NameId) -> bool) -> Outcome {
    let (old, mut changed) = (plain.bodies.clone(), Vec::new());
    for name in plain.order.clone() {
        let unit = |own: &NamedProduction| match own.rhs[..] {
            [(only, _)] if old.contains_key(&only) && is_wanted(name, only) => Some(only),
            _ => None,
        };
        if old[&name].iter().all(|own| unit(own).is_none()) {
            continue;
        }
        let (mut productions, mut seen) = (Vec::new(), Names::from_iter([name]));
        for own in &old[&name] {
            let mut pending = vec![own];
            while let Some(next) = pending.pop() {
                match unit(next) {
                    Some(inner) if seen.insert(inner) => pending.extend(old[&inner].iter().rev()),
                    Some(_) => {}
                    None if next.lhs == name => productions.push(next.clone()),
                    None => productions.push(plain.make(name, &[&next.rhs], own.origin)?),
                }
            }
        }
        plain.set(name, productions);
        changed.push(name);
    }
    plain.remove_emptied();
    Ok(format!(
        "Replaced the unit productions of {} by the productions that they lead to.",
        plain.listed(changed)
    ))
}
