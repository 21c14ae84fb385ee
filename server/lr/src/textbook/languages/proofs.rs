//! The two cases in which equal languages can be proved: equal rules, and finite languages.

use std::collections::BTreeSet;

use lrlens_grammar::{Grammar, Symbol};
use rustc_hash::FxHashMap;

/// A chain of rules takes one pass for each. Past this, nothing is proved.
const MOST_PASSES: usize = 200;

/// Whether the useful rules are equal but for names, order and repetitions.
///
/// The nonterminals of both grammars start in one class. A class is split until its members have
/// the same right sides, with classes for symbols. Then each can copy any derivation of another.
pub(super) fn have_same_rules(first: &Grammar, second: &Grammar) -> bool {
    let (grammars, tokens) = ([first, second], first.terminal_count());
    let mut classes: [Vec<usize>; 2] =
        grammars.map(|grammar| grammar.symbols().map(|own| own.index().min(tokens)).collect());
    let mut class_count = 1;
    for _ in 0..MOST_PASSES {
        let mut numbers = FxHashMap::default();
        for (grammar, classes) in grammars.iter().zip(&mut classes) {
            let before = classes.clone();
            for nonterminal in grammar.nonterminals() {
                let right_sides: BTreeSet<Vec<usize>> = grammar
                    .useful_productions_of(nonterminal)
                    .map(|own| grammar.rhs(own).iter().map(|used| before[used.index()]).collect())
                    .collect();
                let new = tokens + numbers.len();
                classes[nonterminal.index()] =
                    *numbers.entry((before[nonterminal.index()], right_sides)).or_insert(new);
            }
        }
        if std::mem::replace(&mut class_count, numbers.len()) == numbers.len() {
            return classes[0][root(first).index()] == classes[1][root(second).index()];
        }
    }
    false
}

/// The start symbol, or the one symbol that it stands for, since only one grammar may be augmented.
fn root(grammar: &Grammar) -> Symbol {
    let mut root = grammar.start();
    loop {
        let mut productions = grammar.useful_productions_of(root);
        match (productions.next().map(|only| grammar.rhs(only)), productions.next()) {
            // A cycle of such productions derives nothing, so none of them is useful.
            (Some(&[only]), None) => root = only,
            _ => return root,
        }
    }
}

/// Whether it is certain that no sentence has more tokens than this.
pub(super) fn has_none_longer(grammar: &Grammar, length: usize) -> bool {
    let mut longest: Vec<usize> =
        grammar.symbols().map(|symbol| grammar.is_terminal(symbol).into()).collect();
    for _ in 0..MOST_PASSES {
        let mut has_changed = false;
        for production in grammar.productions().filter(|&own| grammar.usefulness().is_useful(own)) {
            let sum: usize = grammar.rhs(production).iter().map(|own| longest[own.index()]).sum();
            if sum > length {
                return false;
            }
            let known = &mut longest[grammar.lhs(production).index()];
            has_changed |= sum > *known;
            *known = sum.max(*known);
        }
        if !has_changed {
            return true;
        }
    }
    false
}
