//! Finds the transitions of a closure from those of its nonterminals.
//!
//! An *opening* of a nonterminal is the transition over one symbol that its initial items take. If
//! only one nonterminal of a closure opens with a symbol, that opening is the closure's transition.
//! So a rule of 400 keywords has its 400 moves made once, however many closures predict it. Where
//! several nonterminals open with one symbol, their moves are merged, once for each combination.

use lrlens_grammar::{Grammar, Interner, Item, Lists, Symbol, TerminalSet};

use crate::automaton::moves::{Move, Moves, PackedSource, Transition};

const NO_MOVE: Move = Move(u32::MAX);

pub(super) struct Openings<'a> {
    grammar: &'a Grammar,
    by_nonterminal: Lists<Transition>,
    combinations: Interner<Move>,
    /// By combination.
    merged: Vec<Move>,

    // The rest are fields only to save allocations.
    symbols: TerminalSet,
    /// By symbol: the last opening over it.
    last: Vec<Move>,
    /// The openings that a later one over the same symbol has displaced.
    displaced: Vec<Transition>,
    combination: Vec<Move>,
    moved: Vec<(Item, PackedSource)>,
}

impl<'a> Openings<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            by_nonterminal: Lists::default(),
            moved: Vec::new(),
            combinations: Interner::default(),
            merged: Vec::new(),
            symbols: TerminalSet::new(grammar.symbol_count()),
            last: vec![NO_MOVE; grammar.symbol_count()],
            displaced: Vec::new(),
            combination: Vec::new(),
        }
    }

    /// Adds the next nonterminal. `initial` has its initial items, sorted by their first symbols.
    pub fn add(&mut self, nonterminal: Symbol, initial: &[(Symbol, Item)], moves: &mut Moves) {
        let source = PackedSource::nonterminal(nonterminal);
        self.by_nonterminal.push(initial.chunk_by(|left, right| left.0 == right.0).map(|items| {
            self.moved.clear();
            self.moved.extend(items.iter().map(|&(_, item)| (item.advanced(), source)));
            moves.add(self.grammar, items[0].0, &mut self.moved)
        }));
    }

    /// Adds the closure's list to `transitions`, sorted by symbol, and returns the terminals that it
    /// shifts. Each nonterminal is given by its place in the order in which they were added.
    pub fn of_closure(
        &mut self,
        nonterminals: impl Iterator<Item = usize>,
        moves: &mut Moves,
        transitions: &mut Lists<Transition>,
    ) -> TerminalSet {
        for nonterminal in nonterminals {
            for &Transition { symbol, moved } in self.by_nonterminal.get(nonterminal) {
                match std::mem::replace(&mut self.last[symbol.index()], moved) {
                    NO_MOVE => self.symbols.insert(symbol),
                    earlier => self.displaced.push(Transition { symbol, moved: earlier }),
                }
            }
        }
        self.merge_displaced(moves);
        let last = &mut self.last[..];
        self.symbols.iter().for_each(|symbol| {
            let moved = std::mem::replace(&mut last[symbol.index()], NO_MOVE);
            transitions.add(Transition { symbol, moved });
        });
        transitions.close();
        let shifted = self.symbols.below(self.grammar.terminal_count());
        self.symbols.clear();
        shifted
    }

    fn merge_displaced(&mut self, moves: &mut Moves) {
        self.displaced.sort_by_key(|opening| opening.symbol);
        for openings in self.displaced.chunk_by(|left, right| left.symbol == right.symbol) {
            let symbol = openings[0].symbol;
            self.combination.clear();
            self.combination.extend(openings.iter().map(|opening| opening.moved));
            self.combination.push(self.last[symbol.index()]);
            let combination = self.combinations.intern(&self.combination) as usize;
            if combination == self.merged.len() {
                let mut items: Vec<_> =
                    self.combination.iter().flat_map(|&own| moves.get(own)).copied().collect();
                items.sort_by_key(|&(item, _)| item);
                self.merged.push(moves.add(self.grammar, symbol, &mut items).moved);
            }
            self.last[symbol.index()] = self.merged[combination];
        }
        self.displaced.clear();
    }
}
