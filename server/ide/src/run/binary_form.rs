//! The grammar that the CYK parser works with: Lange and Leiß's binary normal form.
//!
//! `A → X Y Z` becomes `A → ⟨X Y⟩ Z` and `⟨X Y⟩ → X Y`. Unlike Chomsky's form, it keeps unit and
//! empty productions, and terminals beside other symbols.

use lrlens_grammar::{Item, Symbol};
use lrlens_lr::parse::Cyk;
use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::show::Show;
use crate::views::added_start;

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub(super) struct BinaryProduction {
    pub lhs: String,
    pub rhs: Vec<String>,
}

fn before_dot(show: Show<'_>, item: Item) -> &[Symbol] {
    &show.grammar.rhs(show.grammar.production(item))[..show.grammar.dot(item)]
}

fn name(show: Show, prefix: &[Symbol]) -> String {
    match prefix {
        &[only] => show.symbol(only).to_string(),
        _ => format!("⟨{}⟩", show.sequence(prefix)),
    }
}

/// The new nonterminal that stands for the part before the dot, if that needs one.
pub(super) fn helper(show: Show, item: Item) -> Option<String> {
    let is_inside = show.grammar.dot(item) >= 2 && show.grammar.after_dot(item).is_some();
    is_inside.then(|| name(show, before_dot(show, item)))
}

/// An added start symbol says nothing, unless its production also reads the end of input.
pub(super) fn hidden_start(show: Show) -> Option<Symbol> {
    added_start(show).filter(|_| !show.grammar.policy().shifts_end).map(|_| show.grammar.start())
}

fn production(show: Show, item: Item) -> Option<BinaryProduction> {
    let lhs = match show.grammar.after_dot(item) {
        None => show.symbol(show.grammar.item_lhs(item)).to_string(),
        Some(_) => helper(show, item)?,
    };
    let rhs = match before_dot(show, item) {
        [front @ .., last] if !front.is_empty() => vec![name(show, front), name(show, &[*last])],
        short => show.names(short),
    };
    Some(BinaryProduction { lhs, rhs })
}

/// The productions. With a table, only those that derive a part of its input.
pub(super) fn binary_form(show: Show, table: Option<&Cyk>) -> Vec<BinaryProduction> {
    let grammar = show.grammar;
    let found: Option<FxHashSet<Item>> = table.map(|cyk| cyk.all_prefixes().collect());
    let shown = grammar.productions().filter(|&own| Some(grammar.lhs(own)) != hidden_start(show));
    let items = shown
        .flat_map(|own| (0..=grammar.rhs(own).len()).rev().map(move |dot| grammar.item(own, dot)))
        .filter(|item| found.as_ref().is_none_or(|found| found.contains(item)));
    let mut seen = FxHashSet::default();
    items.filter_map(|item| production(show, item)).filter(|own| seen.insert(own.clone())).collect()
}
