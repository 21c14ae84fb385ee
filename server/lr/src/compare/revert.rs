//! Builds the grammar that the new one would be without some of the changes that made it.
//!
//! It has the new grammar's symbols, and after the terminals and the nonterminals those that only
//! the old one has.

use std::sync::Arc;

use lrlens_grammar::{
    Grammar, GrammarBuilder, Marks, Precedence, Precedences, Production, ResolvedBy, SetPool,
    Symbol, SymbolRole, Translation,
};

use crate::{Control, Limits, Table};

/// One thing that the author did.
#[derive(Clone, Debug, Default)]
pub struct Change {
    /// In the old grammar.
    pub removed: Vec<Production>,
    /// In the new grammar.
    pub added: Vec<Production>,
    /// Terminals of the new grammar, each with the precedence that it had. That is in half levels
    /// of the new grammar, so that a level which is gone has a place between two others.
    pub ranks: Vec<(Symbol, Option<Precedence>)>,
    /// It selected another algorithm.
    pub is_algorithm: bool,
}

pub(super) struct Reverted {
    pub table: Table,
    /// By production: whether it is the old grammar's, and its number there or in the new one.
    pub sources: Vec<(bool, Production)>,
}

/// None if it has no sentence, or passes the limits.
pub(super) fn revert(
    [old, new]: [&Table; 2],
    forward: &Translation,
    changes: &[&Change],
    limits: Limits,
    control: &Control,
) -> Option<Reverted> {
    let grammar_of = |is_old: bool| if is_old { forward.old } else { forward.new };
    let mut is_kept = vec![true; forward.new.production_count()];
    changes
        .iter()
        .flat_map(|change| &change.added)
        .for_each(|added| is_kept[added.index()] = false);
    let kept = forward.new.productions().filter(|own| is_kept[own.index()]).map(|own| (false, own));
    let restored = changes.iter().flat_map(|change| &change.removed).map(|&own| (true, own));
    let mut sources: Vec<(bool, Production)> = kept.chain(restored).collect();
    sources.sort_by_key(|&(is_old, own)| !grammar_of(is_old).is_start(own));

    let numbers = Numbers::new(forward);
    let mut builder =
        GrammarBuilder::new(*forward.new.policy(), numbers.terminal_count, numbers.symbol_count);
    for &(is_old, own) in &sources {
        let (grammar, number) =
            (grammar_of(is_old), |symbol: Symbol| numbers.of[usize::from(is_old)][symbol.index()]);
        builder.add(number(grammar.lhs(own)), grammar.rhs(own).iter().copied().map(number));
    }
    if !sources.first().is_some_and(|&(is_old, own)| grammar_of(is_old).is_start(own)) {
        return None;
    }
    let precedences_of = |is_old: bool| if is_old { old.precedences() } else { new.precedences() };
    let mut precedences = Precedences::clone(new.precedences());
    if forward.new.policy().resolution == ResolvedBy::Marks {
        let items = sources.iter().flat_map(|&(is_old, own)| {
            (0..=grammar_of(is_old).rhs(own).len())
                .map(move |dot| (is_old, grammar_of(is_old).item(own, dot).index()))
        });
        precedences.positions =
            items.clone().map(|(is_old, item)| precedences_of(is_old).positions[item]).collect();
        builder.set_marks(marks(forward, &numbers, &sources, items));
    } else {
        let lender = |&(is_old, own): &(bool, Production)| {
            Some(numbers.of[usize::from(is_old)][precedences_of(is_old).terminal_for(own)?.index()])
        };
        precedences.productions = sources.iter().map(lender).collect();
        builder.set_marks(Marks { roles: roles(forward, &numbers), ..Marks::default() });
        precedences.terminals.iter_mut().flatten().for_each(|own| own.level *= 2);
        for &(terminal, rank) in changes.iter().flat_map(|change| &change.ranks) {
            precedences.terminals[terminal.index()] = rank;
        }
    }
    let grammar = builder.finish();
    grammar.useful_productions_of(grammar.start()).next()?;
    let algorithm =
        if changes.iter().any(|change| change.is_algorithm) { old } else { new }.algorithm();
    let symbols: Vec<Option<Symbol>> = numbers.of[0].iter().copied().map(Some).collect();
    let table = new
        .build_next(
            (Arc::new(grammar), &symbols),
            Arc::new(precedences),
            algorithm,
            limits,
            control,
        )
        .ok()?;
    Some(Reverted { table, sources })
}

struct Numbers {
    /// By symbol of the new grammar, and of the old one.
    of: [Vec<Symbol>; 2],
    terminal_count: usize,
    symbol_count: usize,
}

impl Numbers {
    fn new(forward: &Translation) -> Self {
        let (old, new) = (forward.old, forward.new);
        let gone_terminals = old.terminals().filter(|&own| forward.symbol(own).is_none()).count();
        let moved = |symbol: Symbol| {
            Symbol::new(symbol.index() + if new.is_terminal(symbol) { 0 } else { gone_terminals })
        };
        let mut counts = [new.symbol_count() + gone_terminals, new.terminal_count()];
        let of_old = old.symbols().map(|symbol| {
            forward.symbol(symbol).map(moved).unwrap_or_else(|| {
                let count = &mut counts[usize::from(old.is_terminal(symbol))];
                *count += 1;
                Symbol::new(*count - 1)
            })
        });
        let of = [new.symbols().map(moved).collect(), of_old.collect()];
        Self { of, terminal_count: counts[1], symbol_count: counts[0] }
    }
}

/// Markers and skip sets are taken to have the same numbers in both versions. Where an edit has
/// renumbered them, a change may be blamed wrongly, but no conflict is hidden.
fn marks(
    forward: &Translation,
    numbers: &Numbers,
    sources: &[(bool, Production)],
    items: impl Iterator<Item = (bool, usize)> + Clone,
) -> Marks {
    let grammars: [&Grammar; 2] = [forward.new, forward.old];
    let of = |is_old: bool| grammars[usize::from(is_old)].marks();
    let markers =
        |(is_old, item): (bool, usize)| of(is_old).marker_sets.get(of(is_old).markers[item]).iter();
    let mut marker_sets =
        SetPool::new(items.clone().flat_map(markers).max().map_or(0, |last| last.index() + 1));
    Marks {
        cuts: items.clone().map(|(is_old, item)| of(is_old).cuts[item]).collect(),
        markers: items.map(|item| marker_sets.of(markers(item))).collect(),
        marker_sets,
        skips: sources.iter().map(|&(is_old, own)| of(is_old).skips[own.index()]).collect(),
        order: sources.iter().map(|&(is_old, own)| of(is_old).order[own.index()]).collect(),
        roles: roles(forward, numbers),
    }
}

fn roles(forward: &Translation, numbers: &Numbers) -> Vec<SymbolRole> {
    let mut roles = vec![SymbolRole::Plain; numbers.symbol_count];
    for (grammar, numbers) in [forward.new, forward.old].iter().zip(&numbers.of) {
        grammar
            .symbols()
            .for_each(|symbol| roles[numbers[symbol.index()].index()] = grammar.role(symbol));
    }
    roles
}
