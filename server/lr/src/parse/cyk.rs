//! The Cocke-Younger-Kasami parser, for any grammar.
//!
//! For each stretch of the input, shortest first, it finds all that derives the stretch, from the
//! ways to cut it in two. Instead of converting to Chomsky normal form, each proper prefix of a
//! right side serves as a helper symbol, and each cell is closed under unit and empty productions
//! (after Lange and Leiß, 2009).

use lrlens_grammar::{Grammar, Item, Production, Symbol};
use rustc_hash::FxHashMap;

use super::{Earley, Failure, Limit, MOST_TREE_NODES};
use crate::shortest::Shortest;
use crate::{Step, Tree};

pub(super) const MOST_TOKENS: usize = 300;
/// How many ends of input are tried after the tokens, where rules can name the end.
const MOST_ENDS: usize = 3;

/// What derives one stretch of the input.
#[derive(Default)]
struct Cell {
    /// A terminal has no production.
    symbols: FxHashMap<Symbol, Option<Production>>,
    /// The items whose part before the dot derives it, each with where its last symbol starts.
    prefixes: FxHashMap<Item, usize>,
}

pub struct Cyk<'a> {
    grammar: &'a Grammar,
    /// By start, then by length from 1.
    cells: Vec<Vec<Cell>>,
    pub result: Result<Tree, Failure>,
}

impl<'a> Cyk<'a> {
    pub fn parse(grammar: &'a Grammar, tokens: &[Symbol]) -> Self {
        let too_large = Failure::TooLarge(Limit::CykTokens);
        let mut cyk = Self { grammar, cells: Vec::new(), result: Err(too_large) };
        if tokens.len() > MOST_TOKENS {
            return cyk;
        }
        let shortest = Shortest::new(grammar);
        let mut input = tokens.to_vec();
        let ends = if grammar.policy().shifts_end {
            1..=shortest.uses(Symbol::END).len().min(MOST_ENDS)
        } else {
            0..=0
        };
        for ends in ends {
            input.resize(tokens.len() + ends, Symbol::END);
            cyk.fill(&shortest, &input);
            let is_accepted = match input.len() {
                0 => grammar.is_nullable(grammar.start()),
                len => cyk.cells[0][len - 1].symbols.contains_key(&grammar.start()),
            };
            if is_accepted {
                cyk.result = cyk.tree(&shortest, input.len());
                return cyk;
            }
        }
        // The table cannot tell where the input goes wrong.
        cyk.result = Err(Earley::parse(grammar, tokens)
            .result
            .err()
            .unwrap_or(Failure::Cycle { token: tokens.len() }));
        cyk
    }

    pub fn token_count(&self) -> usize {
        self.cells.len()
    }

    /// The symbols that derive `len` tokens from `start` on.
    pub fn symbols(&self, start: usize, len: usize) -> Vec<Symbol> {
        let mut symbols: Vec<Symbol> = self.cells[start][len - 1].symbols.keys().copied().collect();
        symbols.sort_unstable();
        symbols
    }

    /// The items whose part before the dot derives `len` tokens from `start` on.
    pub fn prefixes(&self, start: usize, len: usize) -> Vec<Item> {
        let mut items: Vec<Item> = self.cells[start][len - 1].prefixes.keys().copied().collect();
        items.sort_unstable();
        items
    }

    /// Those of all cells, with repetitions.
    pub fn all_prefixes(&self) -> impl Iterator<Item = Item> {
        self.cells.iter().flatten().flat_map(|cell| cell.prefixes.keys().copied())
    }

    fn fill(&mut self, shortest: &Shortest, input: &[Symbol]) {
        self.cells = input.iter().map(|_| Vec::new()).collect();
        for len in 1..=input.len() {
            for (start, &token) in input[..=input.len() - len].iter().enumerate() {
                let mut found: Vec<(Item, usize)> = Vec::new();
                for left in 1..len {
                    let right = &self.cells[start + left][len - left - 1].symbols;
                    let items =
                        self.cells[start][left - 1].prefixes.keys().filter(|_| !right.is_empty());
                    let fitting = items.filter(|&&item| {
                        self.grammar.after_dot(item).is_some_and(|next| right.contains_key(&next))
                    });
                    found.extend(fitting.map(|item| (item.advanced(), start + left)));
                }
                let cell =
                    self.close(shortest, found, (len == 1).then_some(token), start, start + len);
                self.cells[start].push(cell);
            }
        }
    }

    fn close(
        &self,
        shortest: &Shortest,
        mut found: Vec<(Item, usize)>,
        token: Option<Symbol>,
        start: usize,
        end: usize,
    ) -> Cell {
        let (grammar, mut cell) = (self.grammar, Cell::default());
        let mut derived = token.map(|token| (token, None));
        loop {
            if let Some((symbol, production)) =
                derived.take().filter(|(symbol, _)| !cell.symbols.contains_key(symbol))
            {
                cell.symbols.insert(symbol, production);
                let is_first = |item: &&Item| {
                    grammar.rhs(grammar.production(**item))[..grammar.dot(**item)]
                        .iter()
                        .all(|&before| grammar.is_nullable(before))
                };
                let uses = if symbol.index() < grammar.symbol_count() {
                    shortest.uses(symbol)
                } else {
                    &[]
                };
                found.extend(uses.iter().filter(is_first).map(|item| (item.advanced(), start)));
            }
            let Some((item, split)) = found.pop() else { return cell };
            if let std::collections::hash_map::Entry::Vacant(new) = cell.prefixes.entry(item) {
                new.insert(split);
                match grammar.after_dot(item) {
                    None => {
                        derived = Some((grammar.item_lhs(item), Some(grammar.production(item))))
                    }
                    Some(next) if grammar.is_nullable(next) => found.push((item.advanced(), end)),
                    Some(_) => {}
                }
            }
        }
    }

    fn tree(&self, shortest: &Shortest, len: usize) -> Result<Tree, Failure> {
        let grammar = self.grammar;
        let (mut backwards, mut pending) = (Vec::new(), vec![(grammar.start(), 0, len)]);
        while let Some((symbol, start, mut end)) = pending.pop() {
            let production = if start == end {
                Some(shortest.best(symbol))
            } else {
                self.cells[start][end - start - 1].symbols[&symbol]
            };
            backwards.push(production.map_or(Step::Leaf(symbol), Step::Node));
            let Some(production) = production else { continue };
            let first_child = pending.len();
            for (dot, &child) in grammar.rhs(production).iter().enumerate().rev() {
                let split = if start == end {
                    start
                } else {
                    self.cells[start][end - start - 1].prefixes[&grammar.item(production, dot + 1)]
                };
                pending.push((child, split, std::mem::replace(&mut end, split)));
            }
            pending[first_child..].reverse();
            if backwards.len() > MOST_TREE_NODES {
                return Err(Failure::TooLarge(Limit::TreeNodes));
            }
        }
        backwards.reverse();
        Ok(Tree::new(grammar, backwards))
    }
}
