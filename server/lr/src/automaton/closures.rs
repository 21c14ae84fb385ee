//! Computes each distinct closure once, for all the states that have it.
//!
//! The closure of a kernel depends only on the nonterminals after its dots, the closure's *roots*.
//! It adds the initial items of the roots, of the nonterminals that those begin with (their left
//! corners), and so on. In a large grammar thousands of states have the same few roots, and each
//! closure has hundreds of items, so sharing them is most of the automaton's speed.
//!
//! Each nonterminal of a closure is a *prediction*, which stands for all its initial items. They
//! have one lookahead set, which is the union of two parts:
//!
//! - The *spontaneous* part arises inside the closure: `B → • C β` gives FIRST(β) to `C`.
//! - The *propagated* part is what follows a root in the kernel. It reaches `C` if a chain of left
//!   corners leads from that root to `C` with nothing but nullable symbols after each.
//!
//! Which roots reach a prediction, and the spontaneous part, do not depend on the kernel. So both
//! are stored here, and a state only has to supply what follows each root.

use std::ops::Range;

use lrlens_grammar::{
    Grammar, Inclusions, Interner, Item, Lists, Production, SetId, SetPool, Symbol, TerminalSet,
    index_type,
};

use super::cores::{PackedSource, Transition};

index_type!(pub(crate) Closure);
index_type!(pub(crate) Prediction);

#[derive(Default)]
pub(crate) struct Closures {
    roots: Interner<Symbol>,
    /// By closure: its nonterminals, sorted. A [`Prediction`] is an index into the values.
    predicted: Lists<Symbol>,
    /// By closure, sorted by symbol.
    transitions: Lists<Transition>,
    empty_productions: Lists<Production>,
    shifted: Vec<SetId>,
    /// By prediction: the lookaheads that arise within the closure.
    spontaneous: Vec<SetId>,
    /// By prediction: the positions of the roots whose lookaheads reach it.
    feeding_roots: Lists<u32>,
}

impl Closures {
    pub fn len(&self) -> usize {
        self.predicted.len()
    }

    #[inline]
    pub fn roots(&self, closure: Closure) -> &[Symbol] {
        self.roots.get(closure.index())
    }

    #[inline]
    pub fn predictions(&self, closure: Closure) -> Range<usize> {
        self.predicted.range(closure.index())
    }

    pub fn prediction(&self, closure: Closure, nonterminal: Symbol) -> Option<Prediction> {
        let position = self.predicted.get(closure.index()).binary_search(&nonterminal).ok()?;
        Some(Prediction::new(self.predictions(closure).start + position))
    }

    #[inline]
    pub fn symbol(&self, prediction: Prediction) -> Symbol {
        self.predicted.values()[prediction.index()]
    }

    #[inline]
    pub fn transitions(&self, closure: Closure) -> &[Transition] {
        self.transitions.get(closure.index())
    }

    pub fn empty_productions(&self, closure: Closure) -> &[Production] {
        self.empty_productions.get(closure.index())
    }

    pub fn shifted(&self, closure: Closure) -> SetId {
        self.shifted[closure.index()]
    }

    #[inline]
    pub fn spontaneous(&self, prediction: Prediction) -> SetId {
        self.spontaneous[prediction.index()]
    }

    #[inline]
    pub fn feeding_roots(&self, prediction: Prediction) -> &[u32] {
        self.feeding_roots.get(prediction.index())
    }
}

/// All productions of one nonterminal that begin with `symbol`, another nonterminal.
#[derive(Clone, Copy)]
struct LeftCorner {
    symbol: Symbol,
    followed_by: SetId,
    passes_lookahead: bool,
}

pub(super) struct ClosureBuilder<'a> {
    grammar: &'a Grammar,
    pub closures: Closures,
    /// By symbol: the first symbol of each productive production, and the item past it.
    openings: Lists<(Symbol, Item)>,
    empty: Lists<Production>,
    corners: Lists<LeftCorner>,
    spontaneous: Inclusions,
    feeds: Vec<(usize, u32)>,
    /// By symbol: its prediction in the last closure that held it.
    prediction_of: Vec<u32>,
    /// By symbol: the last search that came to it.
    visited: Vec<u32>,
    search: u32,
    /// By symbol: how many items move over it, then where the next of them goes. Zero between
    /// closures.
    cursor: Vec<u32>,
    moved_over: TerminalSet,
    shifted: TerminalSet,
}

impl<'a> ClosureBuilder<'a> {
    pub fn new(grammar: &'a Grammar, pool: &mut SetPool) -> Self {
        let (mut openings, mut empty, mut corners) =
            (Lists::default(), Lists::default(), Lists::default());
        let mut leading: Vec<(Symbol, Item)> = Vec::new();
        for symbol in grammar.symbols() {
            leading.clear();
            let is_productive =
                |own: &Production| grammar.usefulness().is_productive_production(*own);
            for production in grammar.productions_of(symbol).iter().copied().filter(is_productive) {
                let item = grammar.item(production, 0);
                match grammar.after_dot(item) {
                    Some(first) => openings.add((first, item.advanced())),
                    None => empty.add(production),
                }
                leading.extend(grammar.nonterminal_after_dot(item).map(|first| (first, item)));
            }
            leading.sort_unstable();
            corners.push(leading.chunk_by(|left, right| left.0 == right.0).map(|items| {
                let mut tails = items.iter().map(|&(_, item)| grammar.first().tail(item));
                let followed_by = pool.union(tails.clone().map(|tail| tail.first));
                LeftCorner {
                    symbol: items[0].0,
                    followed_by,
                    passes_lookahead: tails.any(|tail| tail.is_nullable),
                }
            }));
            openings.close();
            empty.close();
        }
        Self {
            grammar,
            closures: Closures::default(),
            openings,
            empty,
            corners,
            spontaneous: Inclusions::new(0),
            feeds: Vec::new(),
            prediction_of: vec![0; grammar.symbol_count()],
            visited: vec![0; grammar.symbol_count()],
            search: 0,
            cursor: vec![0; grammar.symbol_count()],
            moved_over: TerminalSet::new(grammar.symbol_count()),
            shifted: grammar.empty_set(),
        }
    }

    /// The closure of these sorted roots. A new closure appends the kernels that its transitions
    /// lead to to `moved`.
    pub fn closure(
        &mut self,
        roots: &[Symbol],
        pool: &mut SetPool,
        moved: &mut Vec<(Item, PackedSource)>,
    ) -> Closure {
        debug_assert!(roots.is_sorted());
        let closure = Closure(self.closures.roots.intern(roots));
        if closure.index() == self.closures.len() {
            let mut nonterminals = self.reach(roots, |_| true);
            nonterminals.sort_unstable();
            let first_prediction = self.spontaneous.add_nodes(nonterminals.len());
            for (position, symbol) in nonterminals.iter().enumerate() {
                self.prediction_of[symbol.index()] = (first_prediction + position) as u32;
            }
            self.add_lookahead_flow(roots, &nonterminals);
            self.add_transitions(&nonterminals, pool, moved);
            let empty = nonterminals.iter().flat_map(|symbol| self.empty.get(symbol.index()));
            self.closures.empty_productions.push(empty.copied());
            self.closures.predicted.push(nonterminals);
        }
        closure
    }

    fn reach(&mut self, roots: &[Symbol], follows: impl Fn(&LeftCorner) -> bool) -> Vec<Symbol> {
        self.search += 1;
        let mut reached = roots.to_vec();
        roots.iter().for_each(|root| self.visited[root.index()] = self.search);
        let mut next = 0;
        while let Some(&symbol) = reached.get(next) {
            for corner in self.corners.get(symbol.index()).iter().filter(|corner| follows(corner)) {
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
        for symbol in nonterminals {
            for corner in self.corners.get(symbol.index()) {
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

    /// Sorts the closure's items by the symbol after the dot, by counting.
    fn add_transitions(
        &mut self,
        nonterminals: &[Symbol],
        pool: &mut SetPool,
        moved: &mut Vec<(Item, PackedSource)>,
    ) {
        for symbol in nonterminals {
            for &(first, _) in self.openings.get(symbol.index()) {
                self.cursor[first.index()] += 1;
                self.moved_over.insert(first);
            }
        }
        let mut end = moved.len() as u32;
        self.shifted.clear();
        self.moved_over.iter().for_each(|symbol| {
            let start = end;
            end += std::mem::replace(&mut self.cursor[symbol.index()], start);
            self.closures.transitions.add(Transition { symbol, start, end });
            if self.grammar.is_terminal(symbol) {
                self.shifted.insert(symbol);
            }
        });
        self.closures.transitions.close();
        self.closures.shifted.push(pool.intern(self.shifted.view()));
        self.moved_over.clear();
        moved.resize(end as usize, Default::default());
        for symbol in nonterminals {
            let source = PackedSource::closure(Prediction(self.prediction_of[symbol.index()]));
            for &(first, item) in self.openings.get(symbol.index()) {
                moved[self.cursor[first.index()] as usize] = (item, source);
                self.cursor[first.index()] += 1;
            }
        }
        let added = self.closures.transitions.range(self.closures.transitions.len() - 1);
        for added in &mut self.closures.transitions.values_mut()[added] {
            self.cursor[added.symbol.index()] = 0;
            if added.end - added.start > 1 {
                moved[added.range()].sort_unstable_by_key(|&(item, _)| item);
                added.apply_cuts(self.grammar, moved);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        const BYTES_PER_PREDICTION: usize = 48;
        self.closures.transitions.bytes()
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
