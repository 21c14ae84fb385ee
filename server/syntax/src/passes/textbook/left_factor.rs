//! Left factoring: `A → α β | α γ` becomes `A → α A'` and `A' → β | γ`, with α as long as it can be.

use std::collections::VecDeque;

use super::left_recursion::substitute;
use super::plain::{Names, Outcome, Plain, element};
use crate::{NameId, NamedProduction};

pub fn left_factor(plain: &mut Plain, wanted: &Names) -> Outcome {
    let mut pending: VecDeque<NameId> =
        plain.order.iter().copied().filter(|own| wanted.contains(own)).collect();
    let (mut factored, mut added) = (Vec::new(), Vec::new());
    while let Some(name) = pending.pop_front() {
        let mut groups = by_first_symbol(&plain.bodies[&name]);
        if groups.iter().all(|own| own.len() == 1) {
            continue;
        }
        plain.set(name, plain.bodies[&name].clone());
        groups = by_first_symbol(&plain.bodies[&name]);
        let mut productions = Vec::new();
        for group in groups {
            let [first, _, ..] = &group[..] else {
                productions.extend(group);
                continue;
            };
            let common = |other: &NamedProduction| {
                first.names().zip(other.names()).take_while(|(one, other)| one == other).count()
            };
            let len = group.iter().map(common).min().unwrap_or(0);
            let (new, origin) = (plain.primed(name), plain.below(name));
            let mut rests = group
                .iter()
                .map(|own| plain.make(new, &[&own.rhs[len..]], origin))
                .collect::<Result<Vec<_>, _>>()?;
            rests.sort_by_key(|own| own.rhs.is_empty());
            plain.set(new, rests);
            productions.push(plain.make(
                name,
                &[&first.rhs[..len], &[element(new)]],
                first.origin,
            )?);
            pending.push_back(new);
            added.push(new);
        }
        plain.set(name, productions);
        factored.extend(wanted.contains(&name).then_some(name));
    }
    plain.remove_emptied();
    let with = if added.is_empty() {
        "by removing repeated ones".to_string()
    } else {
        format!("and moved what follows to the new {}", plain.listed(added))
    };
    Ok(format!("Joined the alternatives of {} that start alike, {with}.", plain.listed(factored)))
}

/// In the order of their first members.
fn by_first_symbol(productions: &[NamedProduction]) -> Vec<Vec<NamedProduction>> {
    let (mut groups, mut positions) = (Vec::<Vec<_>>::new(), rustc_hash::FxHashMap::default());
    for own in productions {
        let position = *positions.entry(own.names().next()).or_insert(groups.len());
        groups.resize(groups.len().max(position + 1), Vec::new());
        groups[position].push(own.clone());
    }
    groups
}

/// Writes out a nonterminal at the start of a rule, which may bring a common prefix to light. Each
/// pair is the rule and that nonterminal.
pub fn expand_first_symbols(plain: &mut Plain, pairs: &[(NameId, NameId)]) -> Outcome {
    for &(rule, first) in pairs {
        substitute(plain, rule, |own| own == first)?;
    }
    let [rules, firsts] = [|own: &(NameId, NameId)| own.0, |own: &(NameId, NameId)| own.1]
        .map(|side| plain.listed(pairs.iter().map(side)));
    Ok(format!("Wrote out {firsts} at the start of {rules}, to bring a common prefix to light."))
}
