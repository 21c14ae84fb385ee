//! Closure classes: what all cores with the same nonterminals after their dots have in common.
//!
//! Those nonterminals are the class's *seeds*. Each nonterminal of its closure has a *slot*, which
//! stands for all its initial items, since they have one lookahead set.

use std::ops::Range;

use lrlens_grammar::{
    Flow, Grammar, Interner, Item, Lists, Production, SetId, SetPool, Symbol, TerminalSet, index_type,
};

use super::cores::{Move, Source};

index_type!(pub(crate) Class);
index_type!(pub(crate) Slot);

#[derive(Default)]
pub(crate) struct Classes {
    seeds: Interner<Symbol>,
    /// By class, sorted. A slot is an index into the values.
    closures: Lists<Symbol>,
    /// By class, sorted by symbol.
    moves: Lists<Move>,
    empty_productions: Lists<Production>,
    shifted: Vec<SetId>,
    /// By slot: the lookaheads that arise within the closure.
    spontaneous: Vec<SetId>,
    /// By slot: the positions of the seeds whose lookaheads flow into it.
    feeding_seeds: Lists<u32>,
}

impl Classes {
    pub fn len(&self) -> usize {
        self.closures.len()
    }

    #[inline]
    pub fn seeds(&self, class: Class) -> &[Symbol] {
        self.seeds.get(class.index())
    }

    #[inline]
    pub fn slots(&self, class: Class) -> Range<usize> {
        self.closures.range(class.index())
    }

    pub fn slot(&self, class: Class, nonterminal: Symbol) -> Option<Slot> {
        let position = self.closures.get(class.index()).binary_search(&nonterminal).ok()?;
        Some(Slot::new(self.slots(class).start + position))
    }

    #[inline]
    pub fn symbol(&self, slot: Slot) -> Symbol {
        self.closures.values()[slot.index()]
    }

    #[inline]
    pub fn moves(&self, class: Class) -> &[Move] {
        self.moves.get(class.index())
    }

    pub fn empty_productions(&self, class: Class) -> &[Production] {
        self.empty_productions.get(class.index())
    }

    pub fn shifted(&self, class: Class) -> SetId {
        self.shifted[class.index()]
    }

    #[inline]
    pub fn spontaneous(&self, slot: Slot) -> SetId {
        self.spontaneous[slot.index()]
    }

    #[inline]
    pub fn feeding_seeds(&self, slot: Slot) -> &[u32] {
        self.feeding_seeds.get(slot.index())
    }
}

/// All productions of one nonterminal that begin with `symbol`, another nonterminal.
#[derive(Clone, Copy)]
struct Corner {
    symbol: Symbol,
    followed_by: SetId,
    passes_lookahead: bool,
}

pub(super) struct ClassBuilder<'a> {
    grammar: &'a Grammar,
    pub classes: Classes,
    /// By symbol: the first symbol of each useful production, and the item past it.
    openings: Lists<(Symbol, Item)>,
    empty: Lists<Production>,
    corners: Lists<Corner>,
    spontaneous: Flow,
    feeds: Vec<(usize, u32)>,
    /// By symbol: its slot in the last class that held it.
    slot_of: Vec<u32>,
    /// By symbol: the last search that came to it.
    visited: Vec<u32>,
    search: u32,
    /// By symbol: how many items move over it, then where the next of them goes. Zero between classes.
    cursor: Vec<u32>,
    moved_over: TerminalSet,
    shifted: TerminalSet,
}

impl<'a> ClassBuilder<'a> {
    pub fn new(grammar: &'a Grammar, pool: &mut SetPool) -> Self {
        let (mut openings, mut empty, mut corners) = (Lists::default(), Lists::default(), Lists::default());
        let mut leading: Vec<(Symbol, Item)> = Vec::new();
        for symbol in (0..grammar.symbol_count()).map(Symbol::new) {
            leading.clear();
            for production in grammar.useful_productions_of(symbol) {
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
                Corner {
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
            classes: Classes::default(),
            openings,
            empty,
            corners,
            spontaneous: Flow::new(0),
            feeds: Vec::new(),
            slot_of: vec![0; grammar.symbol_count()],
            visited: vec![0; grammar.symbol_count()],
            search: 0,
            cursor: vec![0; grammar.symbol_count()],
            moved_over: TerminalSet::new(grammar.symbol_count()),
            shifted: grammar.empty_set(),
        }
    }

    /// The class of these sorted seeds. A new class appends the kernels that its moves lead to to `moved`.
    pub fn class(&mut self, seeds: &[Symbol], pool: &mut SetPool, moved: &mut Vec<(Item, Source)>) -> Class {
        let class = Class(self.classes.seeds.intern(seeds));
        if class.index() == self.classes.len() {
            let mut closure = self.reach(seeds, |_| true);
            closure.sort_unstable();
            let first_slot = self.spontaneous.add_nodes(closure.len());
            for (position, symbol) in closure.iter().enumerate() {
                self.slot_of[symbol.index()] = (first_slot + position) as u32;
            }
            self.add_lookahead_flow(seeds, &closure);
            self.add_moves(&closure, pool, moved);
            let empty = closure.iter().flat_map(|symbol| self.empty.get(symbol.index()));
            self.classes.empty_productions.push(empty.copied());
            self.classes.closures.push(closure);
        }
        class
    }

    fn reach(&mut self, roots: &[Symbol], follows: impl Fn(&Corner) -> bool) -> Vec<Symbol> {
        self.search += 1;
        let mut reached = roots.to_vec();
        roots.iter().for_each(|root| self.visited[root.index()] = self.search);
        let mut next = 0;
        while let Some(&symbol) = reached.get(next) {
            for corner in self.corners.get(symbol.index()).iter().filter(|corner| follows(corner)) {
                if std::mem::replace(&mut self.visited[corner.symbol.index()], self.search) != self.search {
                    reached.push(corner.symbol);
                }
            }
            next += 1;
        }
        reached
    }

    fn add_lookahead_flow(&mut self, seeds: &[Symbol], closure: &[Symbol]) {
        for symbol in closure {
            for corner in self.corners.get(symbol.index()) {
                let slot = self.slot_of[corner.symbol.index()] as usize;
                self.spontaneous.include_set(slot, corner.followed_by);
                if corner.passes_lookahead {
                    self.spontaneous.include_node(slot, self.slot_of[symbol.index()] as usize);
                }
            }
        }
        for (position, &seed) in seeds.iter().enumerate() {
            for fed in self.reach(&[seed], |corner| corner.passes_lookahead) {
                self.feeds.push((self.slot_of[fed.index()] as usize, position as u32));
            }
        }
    }

    /// Sorts the closure's items by the symbol after the dot, by counting.
    fn add_moves(&mut self, closure: &[Symbol], pool: &mut SetPool, moved: &mut Vec<(Item, Source)>) {
        for symbol in closure {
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
            self.classes.moves.add(Move { symbol, start, end });
            if self.grammar.is_terminal(symbol) {
                self.shifted.insert(symbol);
            }
        });
        self.classes.moves.close();
        self.classes.shifted.push(pool.intern(self.shifted.view()));
        self.moved_over.clear();
        moved.resize(end as usize, Default::default());
        for symbol in closure {
            let source = Source::closure(Slot(self.slot_of[symbol.index()]));
            for &(first, item) in self.openings.get(symbol.index()) {
                moved[self.cursor[first.index()] as usize] = (item, source);
                self.cursor[first.index()] += 1;
            }
        }
        let added = self.classes.moves.range(self.classes.moves.len() - 1);
        for added in &mut self.classes.moves.values_mut()[added] {
            self.cursor[added.symbol.index()] = 0;
            if added.end - added.start > 1 {
                moved[added.range()].sort_unstable_by_key(|&(item, _)| item);
                added.apply_cuts(self.grammar, moved);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        const BYTES_PER_SLOT: usize = 48;
        self.classes.moves.bytes()
            + self.classes.closures.values().len() * BYTES_PER_SLOT
            + size_of_val(&self.feeds[..])
    }

    pub fn finish(mut self, pool: &mut SetPool) -> Classes {
        self.classes.spontaneous = self.spontaneous.solve(pool);
        self.classes.feeding_seeds =
            Lists::grouped(self.classes.spontaneous.len(), self.feeds.iter().copied());
        self.classes
    }
}
