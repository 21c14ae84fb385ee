//! Removes left recursion by Paull's algorithm, as in Aho, Lam, Sethi and Ullman.
//!
//! The rules of a cycle are taken in order. Where one starts with an earlier one, that is replaced
//! by its productions, so all recursion that is left is direct. `A → A α | β` then becomes
//! `A → β A'` and `A' → α A' | ε`. Only rules on a cycle are touched.
//!
//! Recursion can outlive this if it hides behind a nullable symbol, or if a symbol derives itself.
//! The caller must then first remove the empty and the unit productions.

use rustc_hash::FxHashMap;

use super::plain::{Names, Outcome, Plain, TooLarge, element};
use crate::{NameId, NamedProduction};

/// How the new rule for the repeated part ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Tail {
    Empty,
    /// Each production is written with and without the new name, as a normal form needs it.
    NotEmpty,
}

/// The left-recursive nonterminals, each with a number that it shares with those on its cycles.
/// These are the strong components of "can begin with", by Kosaraju's two searches.
pub fn left_recursive(plain: &Plain) -> FxHashMap<NameId, usize> {
    let nullable = plain.nullable();
    let (mut forward, mut backward) =
        (FxHashMap::<_, Vec<NameId>>::default(), FxHashMap::<_, Vec<NameId>>::default());
    for production in plain.all() {
        let len = production.names().take_while(|own| nullable.contains(own)).count() + 1;
        for corner in production.names().take(len).filter(|&own| plain.is_nonterminal(own)) {
            forward.entry(production.lhs).or_default().push(corner);
            backward.entry(corner).or_default().push(production.lhs);
        }
    }
    let (mut finished, mut seen) = (Vec::new(), Names::default());
    let mut pending: Vec<(NameId, bool)> = plain.order.iter().map(|&own| (own, false)).collect();
    while let Some((name, is_done)) = pending.pop() {
        if is_done {
            finished.push(name);
        } else if seen.insert(name) {
            pending.push((name, true));
            pending.extend(forward.get(&name).into_iter().flatten().map(|&own| (own, false)));
        }
    }
    let mut components = FxHashMap::default();
    for (number, &root) in finished.iter().rev().enumerate() {
        let mut pending = vec![root];
        while let Some(name) = pending.pop() {
            if seen.remove(&name) {
                components.insert(name, number);
                pending.extend(backward.get(&name).into_iter().flatten());
            }
        }
    }
    let is_on_cycle = |(name, number): &(&NameId, &usize)| {
        forward.get(name).into_iter().flatten().any(|own| components[own] == **number)
    };
    components.iter().filter(is_on_cycle).map(|(&name, &number)| (name, number)).collect()
}

/// `cycles` is all or a part of what [`left_recursive`] gives.
pub fn remove_left_recursion(
    plain: &mut Plain,
    cycles: &FxHashMap<NameId, usize>,
    tail: Tail,
) -> Outcome {
    let members: Vec<NameId> =
        plain.order.iter().copied().filter(|own| cycles.contains_key(own)).collect();
    let (mut done, mut added, mut substituted) =
        (FxHashMap::<usize, Vec<NameId>>::default(), Vec::new(), Vec::new());
    for &name in &members {
        let earlier = done.entry(cycles[&name]).or_default();
        for &other in earlier.iter() {
            if substitute(plain, name, |first| first == other)? {
                substituted.push(other);
            }
        }
        earlier.push(name);
        added.extend(remove_direct(plain, name, tail)?);
    }
    plain.remove_emptied();
    let first = match substituted.is_empty() {
        true => String::new(),
        false => {
            format!(", after writing out {} at the start of later rules", plain.listed(substituted))
        }
    };
    let with = if added.is_empty() {
        String::new()
    } else {
        format!(" with the new {}", plain.listed(added))
    };
    Ok(format!("Removed the left recursion of {}{with}{first}.", plain.listed(members)))
}

/// Replaces the first symbol of the rule's productions by that symbol's own. Tells whether it did.
pub(super) fn substitute(
    plain: &mut Plain,
    name: NameId,
    is_wanted: impl Fn(NameId) -> bool,
) -> Result<bool, TooLarge> {
    let first = |own: &NamedProduction| own.names().next().filter(|&first| is_wanted(first));
    if plain.bodies[&name].iter().all(|own| first(own).is_none()) {
        return Ok(false);
    }
    let mut productions = Vec::new();
    for own in plain.bodies[&name].clone() {
        match first(&own) {
            Some(inner) => {
                for body in plain.bodies[&inner].clone() {
                    productions.push(plain.make(name, &[&body.rhs, &own.rhs[1..]], own.origin)?);
                }
            }
            None => productions.push(own),
        }
    }
    plain.set(name, productions);
    Ok(true)
}

/// Returns the new name, if it needs one.
fn remove_direct(plain: &mut Plain, name: NameId, tail: Tail) -> Result<Option<NameId>, TooLarge> {
    plain.set(name, plain.bodies[&name].clone());
    let (steps, bases): (Vec<_>, Vec<_>) =
        plain.bodies[&name].iter().cloned().partition(|own| own.names().next() == Some(name));
    if steps.is_empty() || bases.is_empty() {
        plain.set(name, bases);
        return Ok(None);
    }
    let (new, origin) = (plain.primed(name), plain.below(name));
    let endings: &[&[_]] =
        if tail == Tail::Empty { &[&[element(new)]] } else { &[&[], &[element(new)]] };
    let (mut own, mut repeated) = (Vec::new(), Vec::new());
    for &ending in endings {
        for base in &bases {
            own.push(plain.make(name, &[&base.rhs, ending], base.origin)?);
        }
        for step in &steps {
            repeated.push(plain.make(new, &[&step.rhs[1..], ending], origin)?);
        }
    }
    if tail == Tail::Empty {
        repeated.push(plain.make(new, &[], origin)?);
    }
    plain.set(name, own);
    plain.set(new, repeated);
    Ok(Some(new))
}
