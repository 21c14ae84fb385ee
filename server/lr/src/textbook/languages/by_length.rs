//! A grammar's sentences, one length after the other.
//!
//! The strings of length n of `X β` are those of `X` of length k, each followed by those of `β` of
//! length n - k. A symbol's *margin* is the fewest tokens around it in a sentence, so for sentences
//! of length n only its strings of up to n - margin tokens matter. Each round therefore adds one
//! length to every symbol. That new set depends on the new sets of symbols with a margin at least
//! as large, so the largest margins go first, and equal ones are repeated until nothing changes.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use lrlens_grammar::{Grammar, Production, Symbol};

use super::LONGEST;
use super::string_sets::{Set, StringSets};
use crate::shortest::Shortest;

pub(super) struct ByLength<'a> {
    grammar: &'a Grammar,
    shortest: Shortest<'a>,
    by_margin: BTreeMap<usize, Vec<Symbol>>,
    /// By symbol and length: its strings.
    of_symbols: Vec<Vec<Set>>,
    /// By item and length: the strings of what follows its dot.
    of_items: Vec<Vec<Set>>,
    next_length: usize,
}

/// Dijkstra's algorithm from the start symbol. It leaves out what is in no short sentence.
fn by_margin(grammar: &Grammar, shortest: &Shortest) -> BTreeMap<usize, Vec<Symbol>> {
    let mut by_margin: BTreeMap<usize, Vec<Symbol>> = BTreeMap::new();
    let mut is_done = vec![false; grammar.symbol_count()];
    let mut queue = BinaryHeap::from([Reverse((0u64, grammar.start()))]);
    while let Some(Reverse((margin, symbol))) = queue.pop() {
        if std::mem::replace(&mut is_done[symbol.index()], true) {
            continue;
        }
        by_margin.entry(margin as usize).or_default().push(symbol);
        for &production in grammar.productions_of(symbol) {
            let rhs = grammar.rhs(production);
            let whole = margin.saturating_add(shortest.length(rhs));
            if whole <= LONGEST as u64 {
                queue
                    .extend(rhs.iter().map(|&own| Reverse((whole - shortest.length(&[own]), own))));
            }
        }
    }
    by_margin
}

/// A length that is not there yet is needed only beside an empty set, or in a later repetition.
fn get(by_length: &[Set], length: usize) -> Set {
    by_length.get(length).copied().unwrap_or(Set::EMPTY)
}

fn put(by_length: &mut Vec<Set>, length: usize, set: Set) {
    by_length.resize(length + 1, Set::EMPTY);
    by_length[length] = set;
}

impl<'a> ByLength<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let shortest = Shortest::new(grammar);
        let mut of_items = vec![Vec::new(); grammar.item_count()];
        for production in grammar.productions() {
            of_items[grammar.complete_item(production).index()].push(Set::EPSILON);
        }
        let (by_margin, of_symbols) =
            (by_margin(grammar, &shortest), vec![Vec::new(); grammar.symbol_count()]);
        Self { grammar, shortest, by_margin, of_symbols, of_items, next_length: 0 }
    }

    /// The sentences of length 0, then of length 1, and so on while the steps last.
    pub fn next(&mut self, sets: &mut StringSets) -> Option<Set> {
        let length = self.next_length;
        self.next_length += 1;
        for margin in (0..=length).rev() {
            let symbols = self.by_margin.get(&margin).cloned().unwrap_or_default();
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                // A symbol is listed after one that uses it.
                for &symbol in symbols.iter().rev() {
                    let strings = self.of_symbol(symbol, length - margin, sets)?;
                    let known = &mut self.of_symbols[symbol.index()];
                    has_changed |= strings != get(known, length - margin);
                    put(known, length - margin, strings);
                }
            }
        }
        Some(get(&self.of_symbols[self.grammar.start().index()], length))
    }

    fn of_symbol(&mut self, symbol: Symbol, length: usize, sets: &mut StringSets) -> Option<Set> {
        sets.spend(1)?;
        if self.grammar.is_terminal(symbol) && length == 1 {
            return sets.token(symbol);
        }
        let productions = self.grammar.productions_of(symbol).iter();
        let mut parts: Vec<Set> =
            productions.map(|&own| self.of_production(own, length, sets)).collect::<Option<_>>()?;
        // Uniting in pairs copies each edge only a few times, however many productions there are.
        while parts.len() > 1 {
            let united = parts.chunks(2).map(|pair| sets.union(pair[0], get(pair, 1)));
            parts = united.collect::<Option<_>>()?;
        }
        Some(get(&parts, 0))
    }

    fn of_production(
        &mut self,
        production: Production,
        length: usize,
        sets: &mut StringSets,
    ) -> Option<Set> {
        let rhs = self.grammar.rhs(production);
        sets.spend(rhs.len() + 1)?;
        let mut before = self.shortest.length(rhs);
        if before > LONGEST as u64 {
            return Some(Set::EMPTY);
        }
        for (dot, &symbol) in rhs.iter().enumerate().rev() {
            before -= self.shortest.length(&[symbol]);
            let Some(left) = length.checked_sub(before as usize) else { continue };
            let item = self.grammar.item(production, dot);
            sets.spend(left)?;
            let mut strings = Set::EMPTY;
            for cut in 0..=left {
                let front = get(&self.of_symbols[symbol.index()], cut);
                let back = get(&self.of_items[item.advanced().index()], left - cut);
                let joined = sets.concatenation(front, back)?;
                strings = sets.union(strings, joined)?;
            }
            put(&mut self.of_items[item.index()], left, strings);
        }
        Some(get(&self.of_items[self.grammar.item(production, 0).index()], length))
    }
}
