//! The LR(0) automaton.
//!
//! A core stores only the moves that its kernel takes part in; its class holds the rest. Cores are
//! numbered breadth first, with successors in the order of their symbols, as Bison numbers them.

use std::ops::Range;

use lrlens_grammar::{Grammar, Interner, Item, Lists, SetPool, Symbol, Tail, index_type};

use super::classes::{Class, ClassBuilder, Classes, Slot};
use super::{Graph, Group, Node};
use crate::{Control, Limits, Stop};

index_type!(pub(crate) Core);

/// Where an item of a move's target gets its lookahead.
#[derive(Clone, Copy, Default)]
pub(crate) struct Source(u32);

pub(crate) enum Origin {
    /// The kernel item at this position.
    Kernel(usize),
    Closure(Slot),
}

impl Source {
    fn kernel(position: usize) -> Self {
        Self((position as u32) << 1)
    }

    pub(super) fn closure(slot: Slot) -> Self {
        Self(slot.0 << 1 | 1)
    }

    #[inline]
    pub fn origin(self) -> Origin {
        if self.0 & 1 == 0 {
            Origin::Kernel(self.0 as usize >> 1)
        } else {
            Origin::Closure(Slot(self.0 >> 1))
        }
    }
}

/// A transition without its target. `start..end` is the target's kernel in `Cores::moved`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Move {
    pub symbol: Symbol,
    pub start: u32,
    pub end: u32,
}

impl Move {
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub(super) fn apply_cuts(&mut self, grammar: &Grammar, moved: &mut [(Item, Source)]) {
        if grammar.marks().is_some() && grammar.is_terminal(self.symbol) {
            self.end = self.start + grammar.apply_cuts(&mut moved[self.range()]) as u32;
        }
    }
}

pub(crate) struct Cores {
    pub classes: Classes,
    kernels: Lists<Item>,
    class_of: Vec<Class>,
    own_moves: Lists<Move>,
    moved: Vec<(Item, Source)>,
}

impl Cores {
    pub fn build(
        grammar: &Grammar,
        pool: &mut SetPool,
        limits: Limits,
        control: &Control,
    ) -> Result<(Self, Graph), Stop> {
        let mut builder = Builder {
            grammar,
            classes: ClassBuilder::new(grammar, pool),
            kernels: Kernels {
                all: Interner::default(),
                single: vec![Node::NONE; grammar.item_count()],
                items: Vec::new(),
            },
            class_of: Vec::new(),
            own_moves: Lists::default(),
            moved: Vec::new(),
            graph: Graph::default(),
            untaken: Vec::new(),
            advancing: Vec::new(),
            seeds: Vec::new(),
        };
        let starts = grammar.useful_productions_of(grammar.start());
        let start_kernel: Vec<_> = starts.map(|start| (grammar.item(start, 0), Source::default())).collect();
        builder.kernels.node(&start_kernel);
        while builder.class_of.len() < builder.kernels.all.len() {
            builder.expand_next(pool);
            let bytes =
                builder.kernels.all.bytes() + builder.classes.bytes() + 4 * size_of_val(&builder.moved[..]);
            control.check_size(limits, builder.kernels.all.len(), bytes)?;
        }
        let Builder { classes, kernels, class_of, own_moves, moved, mut graph, .. } = builder;
        graph.cores = (0..class_of.len()).map(Core::new).collect();
        graph.groups = class_of.iter().map(|class| Group(class.0)).collect();
        let kernels = kernels.all.into_lists();
        Ok((Self { classes: classes.finish(pool), kernels, class_of, own_moves, moved }, graph))
    }

    pub fn len(&self) -> usize {
        self.class_of.len()
    }

    #[inline]
    pub fn kernel(&self, core: Core) -> &[Item] {
        self.kernels.get(core.index())
    }

    #[inline]
    pub fn class(&self, core: Core) -> Class {
        self.class_of[core.index()]
    }

    #[inline]
    pub fn own_moves(&self, core: Core) -> &[Move] {
        self.own_moves.get(core.index())
    }

    #[inline]
    pub fn shared_moves(&self, core: Core) -> &[Move] {
        self.classes.moves(self.class(core))
    }

    /// One per item of the target's kernel.
    #[inline]
    pub fn origins(&self, taken: &Move) -> impl Iterator<Item = Origin> {
        self.moved[taken.range()].iter().map(|(_, source)| source.origin())
    }

    pub fn origin(&self, taken: &Move, position: usize) -> Origin {
        self.moved[taken.start as usize + position].1.origin()
    }

    /// The kernel items with a nonterminal after the dot: their position, that seed's position, and their tail.
    pub fn seed_items(&self, grammar: &Grammar, core: Core) -> impl Iterator<Item = (usize, usize, Tail)> {
        let (seeds, first) = (self.classes.seeds(self.class(core)), grammar.first());
        self.kernel(core).iter().enumerate().filter_map(move |(position, &item)| {
            let seed = seeds.binary_search(&grammar.nonterminal_after_dot(item)?).ok()?;
            Some((position, seed, first.tail(item)))
        })
    }

    /// The kernel items whose tails, and through a nullable tail whose lookaheads, flow into the slot.
    pub fn feeders(&self, grammar: &Grammar, core: Core, slot: Slot) -> impl Iterator<Item = (usize, Tail)> {
        let feeding = self.classes.feeding_seeds(slot);
        let items = self.seed_items(grammar, core);
        items
            .filter(|&(_, seed, _)| feeding.binary_search(&(seed as u32)).is_ok())
            .map(|(position, _, tail)| (position, tail))
    }
}

struct Kernels {
    all: Interner<Item>,
    /// By item: the node whose kernel is just that item. Most moves lead to such a node.
    single: Vec<Node>,
    items: Vec<Item>,
}

impl Kernels {
    #[inline]
    fn node(&mut self, kernel: &[(Item, Source)]) -> Node {
        if let &[(item, _)] = kernel {
            if self.single[item.index()] == Node::NONE {
                self.single[item.index()] = Node(self.all.append(&[item]));
            }
            return self.single[item.index()];
        }
        self.items.clear();
        self.items.extend(kernel.iter().map(|&(item, _)| item));
        Node(self.all.intern(&self.items))
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    classes: ClassBuilder<'a>,
    kernels: Kernels,
    class_of: Vec<Class>,
    own_moves: Lists<Move>,
    moved: Vec<(Item, Source)>,
    graph: Graph,
    /// By class: the positions of the moves that every core so far has overridden.
    untaken: Vec<Vec<u32>>,
    advancing: Vec<(Symbol, u32, Item)>,
    seeds: Vec<Symbol>,
}

impl Builder<'_> {
    fn expand_next(&mut self, pool: &mut SetPool) {
        self.advancing.clear();
        for (position, &item) in self.kernels.all.get(self.class_of.len()).iter().enumerate() {
            self.advancing.extend(
                self.grammar.after_dot(item).map(|symbol| (symbol, position as u32, item.advanced())),
            );
        }
        self.advancing
            .sort_unstable_by_key(|&(symbol, position, _)| u64::from(symbol.0) << 32 | u64::from(position));
        self.seeds.clear();
        self.seeds.extend(
            self.advancing.iter().map(|entry| entry.0).filter(|&symbol| !self.grammar.is_terminal(symbol)),
        );
        self.seeds.dedup();
        let class = self.classes.class(&self.seeds, pool, &mut self.moved);
        self.class_of.push(class);
        self.add_own_moves(class);
        self.add_targets(class);
    }

    fn add_own_moves(&mut self, class: Class) {
        let shared = self.classes.classes.moves(class);
        for items in self.advancing.chunk_by(|left, right| left.0 == right.0) {
            let (symbol, start) = (items[0].0, self.moved.len());
            self.moved
                .extend(items.iter().map(|&(_, position, item)| (item, Source::kernel(position as usize))));
            if let Ok(overridden) = shared.binary_search_by_key(&symbol, |shared| shared.symbol) {
                self.moved.extend_from_within(shared[overridden].range());
                self.moved[start..].sort_by_key(|&(item, _)| item);
            }
            let mut own = Move { symbol, start: start as u32, end: self.moved.len() as u32 };
            own.apply_cuts(self.grammar, &mut self.moved);
            self.own_moves.add(own);
        }
        self.own_moves.close();
    }

    /// Takes the core's own moves, and the shared ones that no core has taken yet, in the order of their symbols.
    fn add_targets(&mut self, class: Class) {
        let shared = self.classes.classes.moves(class);
        if class.index() == self.untaken.len() {
            self.untaken.push((0..shared.len() as u32).collect());
            self.graph.shared_targets.push(shared.iter().map(|_| Node::NONE));
        }
        let range = self.graph.shared_targets.range(class.index());
        let shared_targets = &mut self.graph.shared_targets.values_mut()[range];
        let mut own = self.own_moves.get(self.own_moves.len() - 1).iter().peekable();
        self.untaken[class.index()].retain(|&position| {
            let next = &shared[position as usize];
            while let Some(earlier) = own.next_if(|own| own.symbol < next.symbol) {
                self.graph.own_targets.add(self.kernels.node(&self.moved[earlier.range()]));
            }
            let is_overridden = own.peek().is_some_and(|own| own.symbol == next.symbol);
            if !is_overridden {
                shared_targets[position as usize] = self.kernels.node(&self.moved[next.range()]);
            }
            is_overridden
        });
        self.graph.own_targets.push(own.map(|later| self.kernels.node(&self.moved[later.range()])));
    }
}
