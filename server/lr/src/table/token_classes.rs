//! Token classes, which the table has as rules `A|B → A | B` and the generator as terminals.
//!
//! Both give the same parser, unless a state can shift one token in two ways. The generator cannot
//! put off that choice, and calls it a shift/shift conflict. Its states then differ from the
//! table's, so they are built as it builds them, in order to count.

use std::sync::Arc;

use lrlens_grammar::{Grammar, GrammarBuilder, Item, Precedences, Production, Symbol, SymbolRole};

use super::{ConflictCounts, State, Table, in_pairs};
use crate::automaton::Automaton;
use crate::{Control, Limits, Stop};

fn is_class(grammar: &Grammar, symbol: Symbol) -> bool {
    grammar.role(symbol) == SymbolRole::TokenClass
}

impl Table {
    /// Whether the state has just shifted a token as a member of a class.
    pub(super) fn reduces_class(&self, state: State) -> bool {
        let grammar = self.grammar();
        self.kernel(state).iter().any(|&item| is_class(grammar, grammar.item_lhs(item)))
    }

    /// The shift/shift conflicts: each state and token, with the items that have the token or a
    /// class of it after the dot.
    pub fn class_overlaps(&self) -> Vec<(State, Symbol, Vec<Item>)> {
        let grammar = self.grammar();
        if !grammar.marks().roles.contains(&SymbolRole::TokenClass) {
            return Vec::new();
        }
        let overlaps =
            self.states().filter(|&own| self.kernel(own).len() > 1 && self.reduces_class(own));
        let describe = |after: State| {
            let before = self.states[self.parents[self.id(after).index()].index()];
            let items = self.kernel(after).iter().flat_map(|&item| match grammar.item_lhs(item) {
                class if is_class(grammar, class) => self.items_before(before, class).collect(),
                _ => vec![item.retreated()],
            });
            Some((before, self.entry_symbol(after)?, items.collect()))
        };
        overlaps.filter_map(describe).collect()
    }
}

/// The generator's states, without the accepting one, and its conflicts.
pub(super) fn count_as_terminals(
    table: &Table,
    limits: Limits,
    control: &Control,
) -> Result<(usize, ConflictCounts), Stop> {
    let grammar = &**table.grammar();
    let mut symbols: Vec<Symbol> = grammar.symbols().collect();
    let is_terminal = |own: Symbol| grammar.is_terminal(own) || is_class(grammar, own);
    symbols.sort_by_key(|&own| !is_terminal(own));
    let mut numbers = vec![Symbol::END; symbols.len()];
    symbols.iter().enumerate().for_each(|(number, own)| numbers[own.index()] = Symbol::new(number));
    let terminal_count = symbols.partition_point(|&own| is_terminal(own));
    let mut builder = GrammarBuilder::new(*grammar.policy(), terminal_count, symbols.len());
    let kept: Vec<Production> =
        grammar.productions().filter(|&own| !is_terminal(grammar.lhs(own))).collect();
    for &own in &kept {
        builder.add(
            numbers[grammar.lhs(own).index()],
            grammar.rhs(own).iter().map(|used| numbers[used.index()]),
        );
    }
    let automaton =
        Automaton::build(Arc::new(builder.finish()), table.algorithm(), None, limits, control)?;
    let members = |terminal: Symbol| {
        let own = symbols[terminal.index()];
        let listed = grammar.productions_of(own).iter().map(|&member| grammar.rhs(member)[0]);
        listed.chain(grammar.is_terminal(own).then_some(own))
    };
    let mut counts = Vec::new();
    for state in automaton.states() {
        control.check()?;
        let shifted = automaton.transitions(state).map(|(taken, _)| taken.symbol);
        let shifted = shifted.filter(|own| own.index() < terminal_count).flat_map(members);
        let mut actions: Vec<(Symbol, Option<Production>)> =
            shifted.map(|own| (own, None)).collect();
        for &(production, set) in automaton.reductions.get(state.index()) {
            let tokens = grammar.set_of(automaton.pool.get(set).iter().flat_map(members));
            actions.extend(tokens.iter().map(|own| (own, Some(kept[production.index()]))));
        }
        actions.sort_unstable();
        let cells = actions.chunk_by(|one, other| one.0 == other.0).filter(|cell| cell.len() > 1);
        counts.extend(cells.map(|cell| count_cell(grammar, table.precedences(), cell)));
    }
    Ok((automaton.state_count() - 1, counts.into_iter().sum()))
}

/// Each shift after the first counts with the shift/reduce conflicts.
fn count_cell(
    grammar: &Grammar,
    precedences: &Precedences,
    cell: &[(Symbol, Option<Production>)],
) -> ConflictCounts {
    let reductions: Vec<Production> = cell.iter().filter_map(|&(_, own)| own).collect();
    let shifts = cell.len() - reductions.len();
    let resolved = in_pairs::resolve(
        (grammar, precedences),
        (State::START, cell[0].0),
        shifts > 0,
        &reductions,
    );
    let mut counts = resolved.conflicts();
    counts.shift_reduce += shifts.saturating_sub(1);
    counts
}
