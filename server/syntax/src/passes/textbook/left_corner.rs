//! Removes left recursion by the left-corner transform (Rosenkrantz and Lewis, 1970).
//!
//! Paull's algorithm can grow exponentially, and this grows with the square. For A and B on one
//! cycle, a new rule stands for the rest of an A after a B at its start. An A begins with some
//! production `B → β` that leaves the cycle, and goes on with that rest. The rest takes a step
//! `C → B γ`, and goes on as the rest after a C. The cycles must have no nullable symbols and no
//! unit productions.

use rustc_hash::FxHashMap;

use super::plain::{Outcome, Plain, element};
use crate::NameId;

pub fn by_left_corners(plain: &mut Plain, cycles: &FxHashMap<NameId, usize>) -> Outcome {
    let members: Vec<NameId> =
        plain.order.iter().copied().filter(|own| cycles.contains_key(own)).collect();
    let old = plain.bodies.clone();
    for &goal in &members {
        let cycle: Vec<NameId> =
            members.iter().copied().filter(|own| cycles[own] == cycles[&goal]).collect();
        let (origin, stem) = (plain.below(goal), plain.spelling(goal).to_string());
        let rests: FxHashMap<NameId, NameId> =
            cycle.iter().map(|&own| (own, plain.numbered(&stem))).collect();
        let mut made = FxHashMap::<NameId, Vec<_>>::default();
        for production in cycle.iter().flat_map(|own| &old[own]) {
            let (lhs, body) = match production.names().next().and_then(|first| rests.get(&first)) {
                Some(&rest) => (rest, &production.rhs[1..]),
                None => (goal, &production.rhs[..]),
            };
            let own = made.entry(lhs).or_default();
            if production.lhs == goal {
                own.push(plain.make(lhs, &[body], origin)?);
            }
            own.push(plain.make(lhs, &[body, &[element(rests[&production.lhs])]], origin)?);
        }
        for name in [goal].into_iter().chain(cycle.iter().map(|own| rests[own])) {
            plain.set(name, made.remove(&name).unwrap_or_default());
        }
    }
    plain.remove_emptied();
    Ok(format!(
        "Removed the left recursion of {} by the left-corner transform, since substitution would grow too large.",
        plain.listed(members)
    ))
}
