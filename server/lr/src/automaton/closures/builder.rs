//! Adds closures one by one, each computed from its roots or copied from before an edit.

use lrlens_grammar::{
    Grammar, Inclusions, Item, Lists, Presume, Production, SetId, SetPool, Symbol,
};
use smallvec::SmallVec;

use super::openings::Openings;
use super::{Closure, Closures, Prediction};
use crate::automaton::Core;
use crate::automaton::moves::Moves;
use crate::automaton::reuse::Earlier;

/// All productions of one nonterminal that begin with `symbol`, another nonterminal.
#[derive(Clone, Copy)]
struct LeftCorner {
    symbol: Symbol,
    followed_by: SetId,
    passes_lookahead: bool,
}

pub(in crate::automaton) struct ClosureBuilder<'a> {
    grammar: &'a Grammar,
    pub closures: Closures,
    /// By nonterminal: its index in `openings`, `empty` and `corners`. They are filled only on
    /// demand, because a copied closure needs none of them.
    places: Vec<Option<u32>>,
    openings: Openings<'a>,
    empty: Lists<Production>,
    corners: Lists<LeftCorner>,
    spontaneous: Inclusions,
    feeds: Vec<(usize, u32)>,
    /// By symbol: its prediction in the last closure that held it.
    prediction_of: Vec<u32>,
    /// By symbol: the last search that came to it.
    visited: Vec<u32>,
    search: u32,
    /// By closure of the automaton before an edit.
    copies: Vec<Option<Closure>>,
    /// How many items all closures have together.
    item_count: usize,
}

impl<'a> ClosureBuilder<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            closures: Closures::default(),
            places: vec![None; grammar.symbol_count()],
            openings: Openings::new(grammar),
            empty: Lists::default(),
            corners: Lists::default(),
            spontaneous: Inclusions::new(0),
            feeds: Vec::new(),
            prediction_of: vec![0; grammar.symbol_count()],
            visited: vec![0; grammar.symbol_count()],
            search: 0,
            copies: Vec::new(),
            item_count: 0,
        }
    }

    /// The closure of these sorted roots.
    pub fn closure(&mut self, roots: &[Symbol], pool: &mut SetPool, moves: &mut Moves) -> Closure {
        debug_assert!(roots.is_sorted());
        let closure = Closure(self.closures.roots.intern(roots));
        if closure.index() == self.closures.len() {
            self.prepare(roots, pool, moves);
            let mut nonterminals = self.reach(roots, |_| true);
            nonterminals.sort_unstable();
            self.add_predictions(nonterminals.iter().copied());
            self.add_lookahead_flow(roots, &nonterminals);
            let places = nonterminals.iter().map(|own| place(&self.places, *own));
            let shifted =
                self.openings.of_closure(places.clone(), moves, &mut self.closures.transitions);
            self.closures.shifted.push(pool.intern(shifted.view()));
            self.closures
                .empty_productions
                .push(places.flat_map(|own| self.empty.get(own)).copied());
        }
        closure
    }

    /// The closure of a core that an edit has kept.
    #[inline]
    pub fn copy(
        &mut self,
        earlier: &mut Earlier,
        core: Core,
        pool: &mut SetPool,
        moves: &mut Moves,
    ) -> Closure {
        let cores = &earlier.automaton.cores;
        let (old, before) = (&cores.closures, cores.closure(core));
        self.copies.resize(old.len(), None);
        if let Some(closure) = self.copies[before.index()] {
            return closure;
        }
        let roots: Vec<Symbol> = old.roots(before).iter().map(|&own| earlier.symbol(own)).collect();
        let closure = Closure(self.closures.roots.intern(&roots));
        if closure.index() == self.closures.len() {
            self.add_copy(earlier, core, pool, moves);
        }
        *self.copies[before.index()].insert(closure)
    }

    fn add_copy(
        &mut self,
        earlier: &mut Earlier,
        core: Core,
        pool: &mut SetPool,
        moves: &mut Moves,
    ) {
        let automaton = earlier.automaton;
        let (old, closure) = (&automaton.cores.closures, automaton.cores.closure(core));
        let predictions = old.predictions(closure).map(Prediction::new);
        let first =
            self.add_predictions(predictions.clone().map(|own| earlier.symbol(old.symbol(own))));
        for (after, before) in (first..).zip(predictions) {
            self.spontaneous.include_set(after, earlier.set(old.spontaneous(before), pool));
            self.feeds.extend(old.feeding_roots(before).iter().map(|&root| (after, root)));
        }
        let shared = automaton.shared_transitions(core.first_state());
        self.closures.transitions.push(shared.map(|own| earlier.transition(own, 0, moves)));
        self.closures.shifted.push(earlier.set(old.shifted(closure), pool));
        self.closures.empty_productions.push(
            old.empty_productions(closure)
                .iter()
                .map(|&own| self.grammar.production(earlier.item(automaton.grammar.item(own, 0)))),
        );
    }

    /// Returns the number of the first.
    fn add_predictions(&mut self, nonterminals: impl Iterator<Item = Symbol>) -> usize {
        self.closures.predicted.push(nonterminals);
        let added = self.closures.predicted.get(self.closures.len() - 1);
        let first = self.spontaneous.add_nodes(added.len());
        for (prediction, &symbol) in (first..).zip(added) {
            self.prediction_of[symbol.index()] = prediction as u32;
            self.item_count += self.grammar.productions_of(symbol).len();
        }
        first
    }

    /// Gives a place to each nonterminal in the closure of these roots.
    fn prepare(&mut self, roots: &[Symbol], pool: &mut SetPool, moves: &mut Moves) {
        let grammar = self.grammar;
        let mut pending: SmallVec<[Symbol; 8]> = roots.into();
        while let Some(symbol) = pending.pop() {
            if self.places[symbol.index()].is_some() {
                continue;
            }
            self.places[symbol.index()] = Some(self.corners.len() as u32);
            let productions = || grammar.productive_productions_of(symbol);
            self.empty.push(productions().filter(|&own| grammar.rhs(own).is_empty()));
            let items = productions().map(|own| grammar.item(own, 0));
            let mut initial: SmallVec<[(Symbol, Item); 8]> =
                items.filter_map(|item| Some((grammar.after_dot(item)?, item))).collect();
            initial.sort_unstable();
            self.openings.add(symbol, &initial, moves);
            let corners = &initial[initial.partition_point(|&(own, _)| grammar.is_terminal(own))..];
            self.corners.push(corners.chunk_by(|left, right| left.0 == right.0).map(|items| {
                let mut tails = items.iter().map(|&(_, item)| grammar.first().tail(item));
                pending.push(items[0].0);
                LeftCorner {
                    symbol: items[0].0,
                    followed_by: pool.union(tails.clone().map(|tail| tail.first)),
                    passes_lookahead: tails.any(|tail| tail.is_nullable),
                }
            }));
        }
    }

    fn reach(&mut self, roots: &[Symbol], follows: impl Fn(&LeftCorner) -> bool) -> Vec<Symbol> {
        self.search += 1;
        let mut reached = roots.to_vec();
        roots.iter().for_each(|root| self.visited[root.index()] = self.search);
        let mut next = 0;
        while let Some(&symbol) = reached.get(next) {
            for corner in self
                .corners
                .get(place(&self.places, symbol))
                .iter()
                .filter(|corner| follows(corner))
            {
                if std::mem::replace(&mut self.visited[corner.symbol.index()], self.search)
                    != self.search
                {
                    reached.push(corner.symbol);
                }
            }
            next += 1;
        }
        reached
    }

    fn add_lookahead_flow(&mut self, roots: &[Symbol], nonterminals: &[Symbol]) {
        for &symbol in nonterminals {
            for corner in self.corners.get(place(&self.places, symbol)) {
                let prediction = self.prediction_of[corner.symbol.index()] as usize;
                self.spontaneous.include_set(prediction, corner.followed_by);
                if corner.passes_lookahead {
                    self.spontaneous
                        .include_node(prediction, self.prediction_of[symbol.index()] as usize);
                }
            }
        }
        for (position, &root) in roots.iter().enumerate() {
            for fed in self.reach(&[root], |corner| corner.passes_lookahead) {
                self.feeds.push((self.prediction_of[fed.index()] as usize, position as u32));
            }
        }
    }

    pub fn bytes(&self) -> usize {
        const BYTES_PER_PREDICTION: usize = 48;
        /// With what the later stages keep for it.
        const BYTES_PER_ITEM: usize = 32;
        self.item_count * BYTES_PER_ITEM
            + self.closures.predicted.values().len() * BYTES_PER_PREDICTION
            + size_of_val(&self.feeds[..])
    }

    pub fn finish(mut self, pool: &mut SetPool) -> Closures {
        self.closures.spontaneous = self.spontaneous.solve(pool);
        self.closures.feeding_roots =
            Lists::grouped(self.closures.spontaneous.len(), self.feeds.iter().copied());
        self.closures
    }
}

#[inline]
fn place(places: &[Option<u32>], nonterminal: Symbol) -> usize {
    places[nonterminal.index()].presume("it has been prepared") as usize
}
