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

use lrlens_grammar::{Grammar, Item, Lists, Presume, SetPool, Symbol, Tail, index_type};

use super::closures::{Closure, ClosureBuilder, Closures, Prediction, PredictionIndex};
use super::kernels::{Kernel, Kernels};
use super::moves::{LookaheadSource, Moves, PackedSource, Transition};
use super::reuse::Earlier;
use super::{Automaton, GotoGraph, Group, StateId};
use crate::{Control, Limits, Stop};

index_type!(pub(crate) Core);

impl Core {
    /// In every automaton, the first state with this core has the core's number.
    pub fn first_state(self) -> StateId {
        StateId(self.0)
    }
}

pub(crate) struct Cores {
    pub closures: Closures,
    kernels: Lists<Item>,
    closure_of: Vec<Closure>,
    own_transitions: Lists<Transition>,
    pub(super) moves: Moves,
}

impl Cores {
    /// `stray` is the kernel of a further core, to which no transition leads. Also returns the
    /// number of each core's kernel.
    pub(super) fn build(
        grammar: &Grammar,
        stray: Option<Item>,
        mut earlier: Option<&mut Earlier>,
        pool: &mut SetPool,
        limits: Limits,
        control: &Control,
    ) -> Result<(Self, GotoGraph, Vec<Kernel>), Stop> {
        /// The later stages keep about this many entries for each moved item.
        const COPIES_OF_MOVED: usize = 4;
        let mut builder = Builder {
            grammar,
            closures: ClosureBuilder::new(grammar),
            kernels: Kernels::new(grammar),
            closure_of: Vec::new(),
            own_transitions: Lists::default(),
            moves: Moves::default(),
            graph: GotoGraph::default(),
            untaken: Vec::new(),
            advancing: Vec::new(),
            roots: Vec::new(),
            moved: Vec::new(),
        };
        if let Some(earlier) = &earlier {
            earlier.enter_kernels(&mut builder.kernels);
            builder.reserve_like(earlier.automaton);
        }
        let starts = grammar.useful_productions_of(grammar.start());
        let start: Vec<Item> = starts.map(|start| grammar.item(start, 0)).collect();
        for items in [&start[..]].into_iter().chain(stray.as_ref().map(std::slice::from_ref)) {
            let kernel = builder.kernels.number(items);
            builder.kernels.state(kernel);
        }
        while let Some(&kernel) = builder.kernels.of_states.get(builder.closure_of.len()) {
            let kept = earlier.as_ref().and_then(|earlier| earlier.kept_core(kernel));
            let closure = match earlier.as_deref_mut().zip(kept) {
                Some((earlier, core)) => builder.copy(earlier, core, pool),
                None => builder.expand(kernel, pool),
            };
            builder.closure_of.push(closure);
            builder.add_targets(closure);
            let bytes = builder.kernels.bytes()
                + builder.closures.bytes()
                + COPIES_OF_MOVED * builder.moves.bytes();
            control.check_size(limits, builder.kernels.of_states.len(), bytes)?;
        }
        let Builder { closures, kernels, closure_of, own_transitions, moves, mut graph, .. } =
            builder;
        graph.cores = (0..closure_of.len()).map(Core::new).collect();
        graph.groups = closure_of.iter().map(|closure| Group(closure.0)).collect();
        let (closures, numbers) = (closures.finish(pool), kernels.of_states.clone());
        let kernels = kernels.by_state();
        Ok((Self { closures, kernels, closure_of, own_transitions, moves }, graph, numbers))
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

    /// One per item of the target's kernel. `closure` is that of the state that the transition
    /// leaves.
    #[inline]
    pub fn sources(
        &self,
        closure: Closure,
        taken: &Transition,
    ) -> impl Iterator<Item = LookaheadSource> {
        self.moves.get(taken.moved).iter().map(move |&(_, source)| self.unpack(closure, source))
    }

    /// The same without a search. For a shared transition, the index must hold its closure.
    #[inline]
    pub(super) fn indexed_sources(
        &self,
        index: &PredictionIndex,
        taken: &Transition,
    ) -> impl Iterator<Item = LookaheadSource> {
        self.moves.get(taken.moved).iter().map(|(_, source)| source.unpack(|own| index.get(own)))
    }

    pub fn source(&self, closure: Closure, taken: &Transition, position: usize) -> LookaheadSource {
        self.unpack(closure, self.moves.get(taken.moved)[position].1)
    }

    #[inline]
    fn unpack(&self, closure: Closure, source: PackedSource) -> LookaheadSource {
        source.unpack(|own| self.closures.prediction(closure, own).presume("its item moves"))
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

struct Builder<'a> {
    grammar: &'a Grammar,
    closures: ClosureBuilder<'a>,
    kernels: Kernels,
    closure_of: Vec<Closure>,
    own_transitions: Lists<Transition>,
    moves: Moves,
    graph: GotoGraph,
    /// By closure: the positions of the transitions that every core so far has overridden.
    untaken: Vec<Vec<usize>>,
    advancing: Vec<(Symbol, u32, Item)>,
    roots: Vec<Symbol>,
    moved: Vec<(Item, PackedSource)>,
}

impl Builder<'_> {
    /// Growing the largest lists step by step would copy them several times.
    fn reserve_like(&mut self, old: &Automaton) {
        self.closures.closures.transitions.reserve_like(&old.cores.closures.transitions);
        self.graph.shared_targets.reserve_like(&old.cores.closures.transitions);
        self.moves.reserve_like(&old.cores.moves);
    }

    /// Adds the own transitions of a core that an edit has kept, and returns its closure.
    fn copy(&mut self, earlier: &mut Earlier, core: Core, pool: &mut SetPool) -> Closure {
        let (old, state) = (earlier.automaton, core.first_state());
        let closure = self.closures.copy(earlier, core, pool, &mut self.moves);
        let shift = self.closures.closures.predictions(closure).start as i32
            - old.cores.closures.predictions(old.cores.closure(core)).start as i32;
        let own = old.own_transitions(state);
        self.own_transitions.push(own.map(|own| earlier.transition(own, shift, &mut self.moves)));
        closure
    }

    /// Adds the own transitions of the kernel's core, and returns its closure.
    fn expand(&mut self, kernel: Kernel, pool: &mut SetPool) -> Closure {
        self.advancing.clear();
        for (position, &item) in self.kernels.items(kernel).iter().enumerate() {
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
        let closure = self.closures.closure(&self.roots, pool, &mut self.moves);
        self.add_own_transitions(closure);
        closure
    }

    fn add_own_transitions(&mut self, closure: Closure) {
        let (grammar, closures) = (self.grammar, &self.closures.closures);
        let shared = closures.transitions(closure);
        for items in self.advancing.chunk_by(|left, right| left.0 == right.0) {
            let symbol = items[0].0;
            self.moved.clear();
            self.moved.extend(
                items
                    .iter()
                    .map(|&(_, position, item)| (item, PackedSource::kernel(position as usize))),
            );
            if let Ok(overridden) = shared.binary_search_by_key(&symbol, |shared| shared.symbol) {
                let lhs = |&(item, _): &(Item, PackedSource)| grammar.item_lhs(item);
                let initial = self.moves.get(shared[overridden].moved);
                for items in initial.chunk_by(|left, right| lhs(left) == lhs(right)) {
                    let prediction = closures.prediction(closure, lhs(&items[0]));
                    let source = PackedSource::prediction(prediction.presume("its item moves"));
                    self.moved.extend(items.iter().map(|&(item, _)| (item, source)));
                }
                self.moved.sort_by_key(|&(item, _)| item);
                // The stray item can be in its own closure. The copy from there has the lookaheads.
                if grammar.dot(items[0].2) == 1 && self.closure_of.len() == 1 {
                    let twin = self.moved.windows(2).position(|pair| pair[0].0 == pair[1].0);
                    twin.into_iter().for_each(|own| {
                        self.moved.remove(own);
                    });
                }
            }
            self.own_transitions.add(self.moves.add(grammar, symbol, &mut self.moved));
        }
        self.own_transitions.close();
    }

    /// Takes the core's own transitions, and the shared ones that no core has taken yet, in the
    /// order of their symbols.
    fn add_targets(&mut self, closure: Closure) {
        let Self { kernels, moves, graph, .. } = self;
        let shared = self.closures.closures.transitions(closure);
        let mut own = self.own_transitions.get(self.own_transitions.len() - 1);
        let mut take = |next: &Transition| {
            while let Some(earlier) = own.first().filter(|own| own.symbol <= next.symbol) {
                graph.own_targets.add(kernels.target(moves, earlier.moved));
                own = &own[1..];
                if earlier.symbol == next.symbol {
                    return StateId::NONE;
                }
            }
            kernels.target(moves, next.moved)
        };
        if closure.index() == self.untaken.len() {
            let mut untaken = Vec::new();
            graph.shared_targets.push(shared.iter().enumerate().map(|(position, next)| {
                let target = take(next);
                if target == StateId::NONE {
                    untaken.push(position);
                }
                target
            }));
            self.untaken.push(untaken);
        } else {
            let first = graph.shared_targets.range(closure.index()).start;
            self.untaken[closure.index()].retain(|&position| {
                let target = take(&shared[position]);
                graph.shared_targets.values_mut()[first + position] = target;
                target == StateId::NONE
            });
        }
        graph.own_targets.push(own.iter().map(|later| kernels.target(moves, later.moved)));
    }
}
