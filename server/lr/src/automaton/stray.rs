//! The states that a generator builds by mistake. See [`CountedStates::WithStrayStart`].

use lrlens_grammar::{Algorithm, CountedStates, Grammar, Item, SetId, Symbol, TerminalSet};
use rustc_hash::FxHashMap;

use super::{Automaton, StateId};

/// The item from which they start.
pub(super) fn start(grammar: &Grammar) -> Option<Item> {
    let has_stray = grammar.policy().counted_states == CountedStates::WithStrayStart;
    let first = grammar.productions().find(|&own| !grammar.is_start(own)).filter(|_| has_stray)?;
    Some(grammar.item(first, 0))
}

/// The stray item has no lookahead, and the generator lets such an item predict none either. So
/// where a kernel has one, the set of a predicted nonterminal is computed again without it.
pub(super) fn narrow_lookahead(
    automaton: &Automaton,
    state: StateId,
    predicted: Symbol,
    set: &mut TerminalSet,
) {
    let (grammar, lookaheads) = (&*automaton.grammar, automaton.lookaheads.get(state.index()));
    if grammar.policy().counted_states != CountedStates::WithStrayStart
        || automaton.algorithm != Algorithm::Lalr
        || !lookaheads.contains(&SetId::EMPTY)
    {
        return;
    }
    let kernel = automaton.kernel(state).iter().zip(lookaheads);
    let mut pending: Vec<(Item, TerminalSet)> =
        kernel.map(|(&item, &own)| (item, automaton.pool.get(own).to_set())).collect();
    let mut sets: FxHashMap<Symbol, TerminalSet> = FxHashMap::default();
    while let Some((item, lookahead)) = pending.pop() {
        let next = grammar.nonterminal_after_dot(item).filter(|_| !lookahead.view().is_empty());
        let Some(next) = next else { continue };
        let mut following = grammar.empty_set();
        if grammar.first().add_sequence(grammar.future(item.advanced()), &mut following) {
            following.union_with(lookahead.view());
        }
        if sets.entry(next).or_insert_with(|| grammar.empty_set()).grow(following.view()) {
            let items = grammar.productions_of(next).iter().map(|&own| grammar.item(own, 0));
            pending.extend(items.map(|own| (own, following.clone())));
        }
    }
    *set = sets.remove(&predicted).unwrap_or_else(|| grammar.empty_set());
}
