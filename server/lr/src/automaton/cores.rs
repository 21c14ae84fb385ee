//! Builds the LR(0) automaton, whose states are the *cores* of the states of every other algorithm.
//!
//! This is the textbook's construction: starting from the kernel of the start items, GOTO over each
//! symbol gives a new kernel, until none is new. A kernel determines its closure, so kernels alone
//! identify states.
//!
//! The one departure is that a core stores only its *own* transitions, those that a kernel item
//! takes part in. The others move closure items alone, so they lead to the same kernel from every
//! core with that closure, and the closure holds them as *shared* transitions. Where both have one
//! on a symbol, the own transition holds the items of both and *overrides* the shared one.
//!
//! Cores are numbered breadth first, with successors in the order of their symbols, as Bison does.

use std::ops::Range;

use lrlens_grammar::{Grammar, Interner, Item, Lists, SetPool, Symbol, Tail, index_type};

use super::closures::{Closure, ClosureBuilder, Closures, Prediction};
use super::{GotoGraph, Group, StateId};
use crate::{Control, Limits, Stop};

index_type!(pub(crate) Core);

impl Core {
    /// In every automaton, the first state with this core has the core's number.
    pub fn first_state(self) -> StateId {
        StateId(self.0)
    }
}

/// A [`LookaheadSource`] in 32 bits. The lowest tells its variant.
#[derive(Clone, Copy, Default)]
pub(crate) struct PackedSource(u32);

/// Which item of a state becomes an item of a transition's target, and so gives it its lookahead.
pub(crate) enum LookaheadSource {
    /// The kernel item at this position.
    Kernel(usize),
    Closure(Prediction),
}

impl PackedSource {
    fn kernel(position: usize) -> Self {
        Self((position as u32) << 1)
    }

    pub(super) fn closure(prediction: Prediction) -> Self {
        Self(prediction.0 << 1 | 1)
    }

    #[inline]
    pub fn source(self) -> LookaheadSource {
        if self.0 & 1 == 0 {
            LookaheadSource::Kernel(self.0 as usize >> 1)
        } else {
            LookaheadSource::Closure(Prediction(self.0 >> 1))
        }
    }
}

/// A transition without its target. `start..end` is the target's kernel in `Cores::moved`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Transition {
    pub symbol: Symbol,
    pub start: u32,
    pub end: u32,
}

impl Transition {
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub(super) fn apply_cuts(&mut self, grammar: &Grammar, moved: &mut [(Item, PackedSource)]) {
        if !grammar.marks().cuts.is_empty() && grammar.is_terminal(self.symbol) {
            self.end = self.start + grammar.apply_cuts(&mut moved[self.range()]) as u32;
        }
    }
}

pub(crate) struct Cores {
    pub closures: Closures,
    kernels: Lists<Item>,
    closure_of: Vec<Closure>,
    own_transitions: Lists<Transition>,
    moved: Vec<(Item, PackedSource)>,
}

impl Cores {
    /// `stray` is the kernel of a further core, to which no transition leads.
    pub fn build(
        grammar: &Grammar,
        stray: Option<Item>,
        pool: &mut SetPool,
        limits: Limits,
        control: &Control,
    ) -> Result<(Self, GotoGraph), Stop> {
        /// The later stages keep about this many entries for each moved item.
        const COPIES_OF_MOVED: usize = 4;
        let mut builder = Builder {
            grammar,
            closures: ClosureBuilder::new(grammar, pool),
            kernels: Kernels {
                all: Interner::default(),
                single: vec![StateId::NONE; grammar.item_count()],
                items: Vec::new(),
            },
            closure_of: Vec::new(),
            own_transitions: Lists::default(),
            moved: Vec::new(),
            graph: GotoGraph::default(),
            untaken: Vec::new(),
            advancing: Vec::new(),
            roots: Vec::new(),
        };
        let starts = grammar.useful_productions_of(grammar.start());
        let start_kernel: Vec<_> =
            starts.map(|start| (grammar.item(start, 0), PackedSource::default())).collect();
        builder.kernels.state(&start_kernel);
        if let Some(item) = stray {
            builder.kernels.state(&[(item, PackedSource::default())]);
        }
        while builder.closure_of.len() < builder.kernels.all.len() {
            builder.expand_next(pool);
            let bytes = builder.kernels.all.bytes()
                + builder.closures.bytes()
                + COPIES_OF_MOVED * size_of_val(&builder.moved[..]);
            control.check_size(limits, builder.kernels.all.len(), bytes)?;
        }
        let Builder { closures, kernels, closure_of, own_transitions, moved, mut graph, .. } =
            builder;
        graph.cores = (0..closure_of.len()).map(Core::new).collect();
        graph.groups = closure_of.iter().map(|closure| Group(closure.0)).collect();
        let kernels = kernels.all.into_lists();
        Ok((
            Self { closures: closures.finish(pool), kernels, closure_of, own_transitions, moved },
            graph,
        ))
    }

    pub fn len(&self) -> usize {
        self.closure_of.len()
    }

    #[inline]
    pub fn kernel(&self, core: Core) -> &[Item] {
        self.kernels.get(core.index())
    }

    #[inline]
    pub fn closure(&self, core: Core) -> Closure {
        self.closure_of[core.index()]
    }

    #[inline]
    pub fn own_transitions(&self, core: Core) -> &[Transition] {
        self.own_transitions.get(core.index())
    }

    #[inline]
    pub fn shared_transitions(&self, core: Core) -> &[Transition] {
        self.closures.transitions(self.closure(core))
    }

    /// One per item of the target's kernel.
    #[inline]
    pub fn sources(&self, taken: &Transition) -> impl Iterator<Item = LookaheadSource> {
        self.moved[taken.range()].iter().map(|(_, source)| source.source())
    }

    pub fn source(&self, taken: &Transition, position: usize) -> LookaheadSource {
        self.moved[taken.start as usize + position].1.source()
    }

    /// The kernel items with a nonterminal after the dot: their position, that root's position, and
    /// their tail.
    pub fn root_items(
        &self,
        grammar: &Grammar,
        core: Core,
    ) -> impl Iterator<Item = (usize, usize, Tail)> {
        let (roots, first) = (self.closures.roots(self.closure(core)), grammar.first());
        self.kernel(core).iter().enumerate().filter_map(move |(position, &item)| {
            let root = roots.binary_search(&grammar.nonterminal_after_dot(item)?).ok()?;
            Some((position, root, first.tail(item)))
        })
    }

    /// The kernel items whose tails, and through a nullable tail whose lookaheads, reach the
    /// prediction.
    pub fn feeders(
        &self,
        grammar: &Grammar,
        core: Core,
        prediction: Prediction,
    ) -> impl Iterator<Item = (usize, Tail)> {
        let feeding = self.closures.feeding_roots(prediction);
        let items = self.root_items(grammar, core);
        items
            .filter(|&(_, root, _)| feeding.binary_search(&(root as u32)).is_ok())
            .map(|(position, _, tail)| (position, tail))
    }
}

struct Kernels {
    all: Interner<Item>,
    /// By item: the state whose kernel is just that item. Most transitions lead to such a state.
    single: Vec<StateId>,
    items: Vec<Item>,
}

impl Kernels {
    #[inline]
    fn state(&mut self, kernel: &[(Item, PackedSource)]) -> StateId {
        debug_assert!(kernel.is_sorted_by_key(|&(item, _)| item), "equal kernels are equal lists");
        if let &[(item, _)] = kernel {
            if self.single[item.index()] == StateId::NONE {
                self.single[item.index()] = StateId(self.all.append(&[item]));
            }
            return self.single[item.index()];
        }
        self.items.clear();
        self.items.extend(kernel.iter().map(|&(item, _)| item));
        StateId(self.all.intern(&self.items))
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    closures: ClosureBuilder<'a>,
    kernels: Kernels,
    closure_of: Vec<Closure>,
    own_transitions: Lists<Transition>,
    moved: Vec<(Item, PackedSource)>,
    graph: GotoGraph,
    /// By closure: the positions of the transitions that every core so far has overridden.
    untaken: Vec<Vec<u32>>,
    advancing: Vec<(Symbol, u32, Item)>,
    roots: Vec<Symbol>,
}

impl Builder<'_> {
    fn expand_next(&mut self, pool: &mut SetPool) {
        self.advancing.clear();
        for (position, &item) in self.kernels.all.get(self.closure_of.len()).iter().enumerate() {
            self.advancing.extend(
                self.grammar
                    .after_dot(item)
                    .map(|symbol| (symbol, position as u32, item.advanced())),
            );
        }
        self.advancing.sort_unstable_by_key(|&(symbol, position, _)| {
            u64::from(symbol.0) << 32 | u64::from(position)
        });
        self.roots.clear();
        self.roots.extend(
            self.advancing
                .iter()
                .map(|entry| entry.0)
                .filter(|&symbol| !self.grammar.is_terminal(symbol)),
        );
        self.roots.dedup();
        let closure = self.closures.closure(&self.roots, pool, &mut self.moved);
        self.closure_of.push(closure);
        self.add_own_transitions(closure);
        self.add_targets(closure);
    }

    fn add_own_transitions(&mut self, closure: Closure) {
        let shared = self.closures.closures.transitions(closure);
        for items in self.advancing.chunk_by(|left, right| left.0 == right.0) {
            let (symbol, start) = (items[0].0, self.moved.len());
            self.moved.extend(
                items
                    .iter()
                    .map(|&(_, position, item)| (item, PackedSource::kernel(position as usize))),
            );
            if let Ok(overridden) = shared.binary_search_by_key(&symbol, |shared| shared.symbol) {
                self.moved.extend_from_within(shared[overridden].range());
                self.moved[start..].sort_by_key(|&(item, _)| item);
                // The stray item can be in its own closure. The copy from there has the lookaheads.
                if self.grammar.dot(items[0].2) == 1 && self.closure_of.len() == 2 {
                    let twin =
                        self.moved[start..].windows(2).position(|pair| pair[0].0 == pair[1].0);
                    twin.into_iter().for_each(|own| {
                        self.moved.remove(start + own);
                    });
                }
            }
            let mut own = Transition { symbol, start: start as u32, end: self.moved.len() as u32 };
            own.apply_cuts(self.grammar, &mut self.moved);
            self.own_transitions.add(own);
        }
        self.own_transitions.close();
    }

    /// Takes the core's own transitions, and the shared ones that no core has taken yet, in the
    /// order of their symbols.
    fn add_targets(&mut self, closure: Closure) {
        let shared = self.closures.closures.transitions(closure);
        if closure.index() == self.untaken.len() {
            self.untaken.push((0..shared.len() as u32).collect());
            self.graph.shared_targets.push(shared.iter().map(|_| StateId::NONE));
        }
        let range = self.graph.shared_targets.range(closure.index());
        let shared_targets = &mut self.graph.shared_targets.values_mut()[range];
        let mut own = self.own_transitions.get(self.own_transitions.len() - 1).iter().peekable();
        self.untaken[closure.index()].retain(|&position| {
            let next = &shared[position as usize];
            while let Some(earlier) = own.next_if(|own| own.symbol < next.symbol) {
                self.graph.own_targets.add(self.kernels.state(&self.moved[earlier.range()]));
            }
            let is_overridden = own.peek().is_some_and(|own| own.symbol == next.symbol);
            if !is_overridden {
                shared_targets[position as usize] = self.kernels.state(&self.moved[next.range()]);
            }
            is_overridden
        });
        self.graph
            .own_targets
            .push(own.map(|later| self.kernels.state(&self.moved[later.range()])));
    }
}
