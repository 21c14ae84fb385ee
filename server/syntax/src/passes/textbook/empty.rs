//! Removes empty productions.
//!
//! Each use of a nullable symbol is written once with it and once without. If the start symbol is
//! nullable, the language has the empty word, and one empty production must stay. That is the
//! start's, and no right side may use its rule, so a new start is added where one does.

use rustc_hash::FxHashSet;

use super::plain::{MOST_SYMBOLS, Names, Outcome, Plain, TooLarge, element};
use crate::{Element, NameId};

/// From the rules of `wanted`, and of what makes those nullable.
pub fn remove_empty(plain: &mut Plain, wanted: &Names) -> Outcome {
    let nullable = plain.nullable();
    let (mut removed, mut pending) =
        (Names::default(), Vec::from_iter(wanted.intersection(&nullable).copied()));
    while let Some(name) = pending.pop() {
        if removed.insert(name) {
            let empty = plain.bodies[&name]
                .iter()
                .filter(|own| own.names().all(|used| nullable.contains(&used)));
            pending.extend(empty.flat_map(|own| own.names()));
        }
    }
    let used: Names = plain.all().flat_map(|own| own.names()).collect();
    let is_kept =
        |plain: &Plain, name: NameId| plain.starts.contains(&name) && !used.contains(&name);
    let mut sentence = format!(
        "Wrote each use of the nullable {} with and without it, and removed the empty productions",
        plain.listed(removed.iter().copied().filter(|own| used.contains(own)))
    );
    for position in 0..plain.starts.len() {
        let old = plain.starts[position];
        if removed.contains(&old) && !is_kept(plain, old) {
            let new = plain.primed(old);
            let production = plain.make(new, &[&[element(old)]], plain.bodies[&old][0].origin)?;
            plain.add(production);
            plain.starts.iter_mut().filter(|own| **own == old).for_each(|own| *own = new);
            plain.rules.new_starts.push((old, new));
            sentence += &format!("; the new start {} keeps the empty word", plain.spelling(new));
        }
    }
    for name in plain.order.clone() {
        let loses_empty = removed.contains(&name) && !is_kept(plain, name);
        if !loses_empty
            && !plain.bodies[&name]
                .iter()
                .any(|own| own.names().any(|used| removed.contains(&used)))
        {
            continue;
        }
        let mut productions = Vec::new();
        for own in plain.bodies[&name].clone() {
            let mut rows: Vec<Vec<Element>> = vec![Vec::new()];
            for &symbol in own.rhs.iter().rev() {
                let without = if removed.contains(&symbol.0) { rows.clone() } else { Vec::new() };
                rows.iter_mut().for_each(|row| row.insert(0, element(symbol.0)));
                rows.extend(without);
                if rows.len() > 1 {
                    let mut seen = FxHashSet::default();
                    rows.retain(|row| seen.insert(row.clone()));
                }
                if rows.iter().map(Vec::len).sum::<usize>() > MOST_SYMBOLS {
                    return Err(TooLarge);
                }
            }
            productions.push(own.clone());
            for row in &rows[1..] {
                productions.push(plain.make(name, &[row], own.origin)?);
            }
        }
        productions.retain(|own| !own.rhs.is_empty() || !loses_empty);
        plain.set(name, productions);
    }
    plain.remove_emptied();
    Ok(sentence + ".")
}
