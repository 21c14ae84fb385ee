//! Inlines the rules that are marked `#[inline]`, each after those that it uses itself.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::passes::Budget;
use crate::passes::inline::inline;
use crate::passes::instantiate::too_large;
use crate::reading::Draft;
use crate::{Code, NameId, NamedProduction, Span, excerpt};

const MOST_SYMBOLS: usize = 3_000_000;

type Bodies = FxHashMap<NameId, Vec<NamedProduction>>;

/// `marked` has the rules and macros with the attribute, each with the place of its name.
pub(super) fn inline_marked(draft: &mut Draft, marked: &FxHashMap<NameId, Span>) {
    let place =
        |name: NameId| marked.get(&draft.reading.name(name).template.unwrap_or(name)).copied();
    let names = (0..draft.reading.names.len()).map(NameId::new);
    let is_rule = |&name: &NameId| draft.reading.name(name).class == crate::NameClass::Symbol;
    let mut waiting: Bodies = names
        .filter(is_rule)
        .filter(|&own| place(own).is_some())
        .map(|own| (own, Vec::new()))
        .collect();
    let mut kept = Vec::new();
    for production in std::mem::take(&mut draft.productions) {
        waiting.get_mut(&production.lhs).unwrap_or(&mut kept).push(production);
    }
    let (mut done, mut budget) = (Bodies::default(), Budget::new(MOST_SYMBOLS));
    let mut overflow = None;
    let mut expand = |productions: Vec<NamedProduction>, done: &Bodies| {
        let mut expanded = Vec::new();
        for production in productions {
            match with_bodies(&production, done, &mut budget) {
                Some(variants) => expanded.extend(variants),
                None => overflow = overflow.or(Some(production.origin.span)),
            }
        }
        expanded
    };
    for name in order(&waiting) {
        let bodies = expand(waiting.remove(&name).unwrap_or_default(), &done);
        done.insert(name, bodies);
    }
    // What is left lies on a cycle or uses one, and stays a rule.
    let mut left: Vec<_> = waiting.into_iter().collect();
    left.sort_by_key(|&(name, _)| name);
    let cyclic = left
        .iter()
        .find(|(name, bodies)| bodies.iter().any(|own| own.uses(*name)))
        .or(left.first());
    let cyclic = cyclic.and_then(|&(name, _)| Some((name, place(name)?)));
    kept.extend(left.into_iter().flat_map(|(_, bodies)| bodies));
    draft.productions = expand(kept, &done);
    if let Some((name, span)) = cyclic {
        let shown = excerpt(&draft.name(name).shown);
        draft.error(
            Code::Declaration,
            span,
            format!("{shown} cannot be #[inline]: it would have to be inlined into itself"),
        );
    }
    overflow.into_iter().for_each(|span| draft.report(too_large(span)));
}

/// Each rule after those that it uses, by Kahn's method.
fn order(rules: &Bodies) -> Vec<NameId> {
    let (mut users, mut missing) =
        (FxHashMap::<NameId, Vec<NameId>>::default(), FxHashMap::default());
    for (&name, bodies) in rules {
        let used: FxHashSet<NameId> = bodies
            .iter()
            .flat_map(NamedProduction::names)
            .filter(|own| rules.contains_key(own))
            .collect();
        missing.insert(name, used.len());
        used.into_iter().for_each(|own| users.entry(own).or_default().push(name));
    }
    let mut order: Vec<NameId> =
        missing.iter().filter(|&(_, &count)| count == 0).map(|(&name, _)| name).collect();
    let mut next = 0;
    while let Some(&name) = order.get(next) {
        for user in users.remove(&name).unwrap_or_default() {
            let count = missing.entry(user).or_default();
            *count -= 1;
            order.extend((*count == 0).then_some(user));
        }
        next += 1;
    }
    order
}

/// What is inlined takes the place of its use, so that a hover there finds it.
fn with_bodies(
    production: &NamedProduction,
    done: &Bodies,
    budget: &mut Budget,
) -> Option<Vec<NamedProduction>> {
    let bodies = |position: usize| done.get(&production.rhs[position].0).map(Vec::as_slice);
    if (0..production.rhs.len()).any(|position| bodies(position).is_some_and(<[_]>::is_empty)) {
        return Some(Vec::new());
    }
    inline(production, bodies, budget, |variant, position, body| {
        let added = variant.rhs.iter_mut().rev().take(body.map_or(0, |own| own.rhs.len()));
        added.for_each(|(_, span)| *span = production.rhs[position].1);
    })
}
