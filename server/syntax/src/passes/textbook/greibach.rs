//! The last two steps to Greibach normal form, in which each production is `A → a B C …`.

use super::chomsky::stand_ins;
use super::left_recursion::substitute;
use super::plain::{Names, Outcome, Plain};

/// Writes out the nonterminal at the start of each production, after its own rule has had the
/// same. The rules must be free of left recursion and of nullable symbols.
pub fn lead_with_terminals(plain: &mut Plain) -> Outcome {
    let (nonterminals, mut seen, mut changed) =
        (plain.nonterminals(), Names::default(), Vec::new());
    let mut pending: Vec<_> = plain.order.iter().rev().map(|&own| (own, false)).collect();
    while let Some((name, is_ready)) = pending.pop() {
        if is_ready {
            changed.extend(
                substitute(plain, name, |first| nonterminals.contains(&first))?.then_some(name),
            );
        } else if seen.insert(name) {
            pending.push((name, true));
            let firsts = plain.bodies[&name].iter().filter_map(|own| own.names().next());
            pending.extend(firsts.filter(|own| nonterminals.contains(own)).map(|own| (own, false)));
        }
    }
    Ok(format!(
        "Wrote out the nonterminals at the start of {}, until a terminal stands there.",
        plain.listed(changed)
    ))
}

pub fn name_later_terminals(plain: &mut Plain) -> Outcome {
    let added = stand_ins(plain, |_, position| position > 0)?;
    Ok(format!("Put the new {added} in the place of the terminals that do not come first."))
}
