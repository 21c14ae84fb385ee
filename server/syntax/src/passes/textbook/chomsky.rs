//! The last two steps to Chomsky normal form, in which each production is `A → B C` or `A → a`.

use rustc_hash::FxHashMap;

use super::plain::{Outcome, Plain, TooLarge, element};
use crate::{NameId, NamedProduction};

/// Gives each terminal that stands beside another symbol a nonterminal of its own.
pub fn name_terminals(plain: &mut Plain) -> Outcome {
    let added = stand_ins(plain, |own, _| own.rhs.len() > 1)?;
    Ok(format!("Put the new {added} in the place of the terminals that do not stand alone."))
}

/// Replaces the terminals at the wanted positions, and lists the new names.
pub(super) fn stand_ins(
    plain: &mut Plain,
    is_wanted: impl Fn(&NamedProduction, usize) -> bool,
) -> Result<String, TooLarge> {
    let (mut names, old) = (FxHashMap::<NameId, NameId>::default(), plain.order.clone());
    let Some(origin) = old.last().map(|&last| plain.below(last)) else { return Ok(String::new()) };
    for name in old {
        let mut productions = plain.bodies[&name].clone();
        for own in &mut productions {
            let mut row = own.rhs.clone();
            for position in (0..row.len()).filter(|&position| is_wanted(own, position)) {
                let terminal = row[position].0;
                if !plain.is_nonterminal(terminal) && !names.contains_key(&terminal) {
                    let word = plain.spelling(terminal).trim_matches(['"', '\'']).to_string();
                    let is_word =
                        word.chars().all(|next| next.is_ascii_alphanumeric() || next == '_');
                    let new = is_word
                        .then(|| plain.named(&format!("X_{word}")))
                        .flatten()
                        .unwrap_or_else(|| plain.numbered("X"));
                    let production = plain.make(new, &[&[element(terminal)]], origin)?;
                    plain.add(production);
                    names.insert(terminal, new);
                }
                row[position].0 = names.get(&terminal).copied().unwrap_or(terminal);
            }
            if row != own.rhs {
                *own = plain.make(name, &[&row], own.origin)?;
            }
        }
        plain.bodies.insert(name, productions);
    }
    Ok(plain.listed(names.into_values()))
}

/// Splits each right side of three or more symbols into a chain of pairs. Equal ends share a rule.
pub fn split_long(plain: &mut Plain) -> Outcome {
    let mut ends = FxHashMap::<Vec<NameId>, NameId>::default();
    for name in plain.order.clone() {
        let (mut productions, stem) =
            (plain.bodies[&name].clone(), plain.spelling(name).to_string());
        for own in productions.iter_mut().filter(|own| own.rhs.len() > 2) {
            let (symbols, origin): (Vec<NameId>, _) = (own.names().collect(), plain.below(name));
            let mut chain = vec![name];
            let known = (1..symbols.len() - 1).find_map(|from| {
                let known = ends.get(&symbols[from..]).copied();
                if known.is_none() {
                    chain.push(plain.numbered(&stem));
                }
                known
            });
            let seconds =
                chain[1..].iter().copied().chain([known.unwrap_or(symbols[symbols.len() - 1])]);
            for (position, second) in seconds.enumerate() {
                let pair = [element(symbols[position]), element(second)];
                if position == 0 {
                    *own = plain.make(name, &[&pair], own.origin)?;
                } else {
                    let link = plain.make(chain[position], &[&pair], origin)?;
                    plain.add(link);
                    ends.insert(symbols[position..].to_vec(), chain[position]);
                }
            }
        }
        plain.bodies.insert(name, productions);
    }
    Ok(format!(
        "Split the right sides of three or more symbols into pairs, with the new {}.",
        plain.listed(ends.into_values())
    ))
}
