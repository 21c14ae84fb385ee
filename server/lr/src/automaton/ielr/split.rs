//! Walks the LALR(1) graph, and splits a state where its predecessors disagree on a cell.
//!
//! Each transition carries the lookaheads that the target's annotations ask about. It leads to the
//! first state of the target's core that is *compatible*: with either's lookaheads, every annotated
//! cell takes the same action or none. Then uniting them changes no action. If no state is
//! compatible, a new one is made. A state whose lookaheads grew passes them on again.

use lrlens_grammar::{Interner, Lists, SetId, SetPool};

use super::annotate::{Annotations, Contribution};
use crate::automaton::moves::LookaheadSource;
use crate::automaton::{Automaton, Core, GotoGraph, Group, StateId, Transition};
use crate::{Control, Limits, Stop};

/// A transition into an annotated core. Other cores never split.
#[derive(Clone, Copy)]
struct Edge {
    taken: Transition,
    core: Core,
    /// The highest core that the transitions before this one lead to.
    highest_before: u32,
}

struct Isocore {
    core: Core,
    /// By kernel item, limited to the terminals that the core's annotations ask about.
    lookaheads: Vec<SetId>,
    /// Beside the core's edges.
    targets: Vec<StateId>,
    /// The states of one core form a ring.
    next: StateId,
}

struct Splitter<'a> {
    lalr: &'a Automaton,
    annotations: &'a Annotations,
    pool: SetPool,
    /// By core and kernel item. Empty for a core without annotations.
    filters: Lists<SetId>,
    edges: Lists<Edge>,
    states: Vec<Isocore>,
    /// The walk finds cores in their order. Those below this number have been found.
    found: u32,
}

pub(super) fn split(
    lalr: &Automaton,
    annotations: &Annotations,
    limits: Limits,
    control: &Control,
) -> Result<GotoGraph, Stop> {
    if annotations.iter().all(|annotations| annotations.is_empty()) {
        return Ok(lalr.graph.clone());
    }
    let (filters, edges) = (Lists::default(), Lists::default());
    let mut splitter = Splitter {
        lalr,
        annotations,
        pool: lalr.pool.clone(),
        filters,
        edges,
        states: Vec::new(),
        found: 1,
    };
    let highest_targets: Vec<u32> = lalr.states().map(|state| splitter.add_core(state)).collect();
    let start = crate::automaton::start_lookahead(&lalr.grammar, &mut splitter.pool);
    splitter.states[0].lookaheads.fill(start);
    let mut state = 0;
    while state < splitter.states.len() {
        let core = splitter.states[state].core;
        for edge in 0..splitter.edges.get(core.index()).len() {
            splitter.found =
                splitter.found.max(splitter.edges.get(core.index())[edge].highest_before + 1);
            splitter.propagate(StateId::new(state), edge, limits, control)?;
        }
        splitter.found = splitter.found.max(highest_targets[core.index()] + 1);
        state += 1;
    }
    Ok(splitter.into_graph())
}

impl Splitter<'_> {
    /// Returns the highest core that the state leads to.
    fn add_core(&mut self, state: StateId) -> u32 {
        let kernel_size = self.lalr.kernel(state).len();
        let annotations = &self.annotations[state.index()];
        let mut filter = vec![SetId::EMPTY; if annotations.is_empty() { 0 } else { kernel_size }];
        for (annotation, terminals) in annotations {
            let terminals = self.pool.intern(terminals.view());
            for contribution in &annotation.contributions {
                let Contribution::Through(positions) = contribution else { continue };
                for &position in positions {
                    filter[position as usize] =
                        self.pool.union([filter[position as usize], terminals]);
                }
            }
        }
        self.filters.push(filter);
        let (mut highest, mut targets) = (0, Vec::new());
        for (&taken, target) in self.lalr.transitions(state) {
            if !self.annotations[target.index()].is_empty() {
                self.edges.add(Edge { taken, core: Core(target.0), highest_before: highest });
                targets.push(target);
            }
            highest = highest.max(target.0);
        }
        self.edges.close();
        self.states.push(Isocore {
            core: Core(state.0),
            lookaheads: vec![SetId::EMPTY; kernel_size],
            targets,
            next: state,
        });
        highest
    }

    /// Follows the edge, then goes on depth first from every state that gained lookaheads.
    fn propagate(
        &mut self,
        state: StateId,
        edge: usize,
        limits: Limits,
        control: &Control,
    ) -> Result<(), Stop> {
        let mut path: Vec<(StateId, usize)> =
            self.follow(state, edge).map(|grown| (grown, 0)).into_iter().collect();
        loop {
            control.check_size(limits, self.states.len(), self.pool.bytes())?;
            let Some((state, edge)) = path.pop() else { return Ok(()) };
            let next = self.edges.get(self.states[state.index()].core.index()).get(edge);
            // The main walk will come to the edges that lead beyond what it has found.
            if next.is_some_and(|next| next.highest_before.max(next.core.0) < self.found) {
                path.push((state, edge + 1));
                path.extend(self.follow(state, edge).map(|grown| (grown, 0)));
            }
        }
    }

    /// Points the edge at a compatible state, and returns that state if it gained lookaheads.
    fn follow(&mut self, state: StateId, edge: usize) -> Option<StateId> {
        let Edge { taken, core, .. } =
            self.edges.get(self.states[state.index()].core.index())[edge];
        let incoming = self.lookaheads_over(state, &taken, core);
        let current = self.states[state.index()].targets[edge];
        if core.0 >= self.found {
            self.found = core.0 + 1;
            self.states[current.index()].lookaheads = incoming;
            return None;
        }
        let mut candidate = current;
        while !self.are_compatible(core, &incoming, &self.states[candidate.index()].lookaheads) {
            if self.states[candidate.index()].next == current {
                let added = StateId::new(self.states.len());
                let targets = self.states[current.index()].targets.clone();
                self.states.push(Isocore { core, lookaheads: incoming, targets, next: current });
                self.states[candidate.index()].next = added;
                self.states[state.index()].targets[edge] = added;
                return None;
            }
            candidate = self.states[candidate.index()].next;
        }
        self.states[state.index()].targets[edge] = candidate;
        let mut has_grown = false;
        for (known, incoming) in self.states[candidate.index()].lookaheads.iter_mut().zip(incoming)
        {
            let merged = self.pool.union([*known, incoming]);
            has_grown |= std::mem::replace(known, merged) != merged;
        }
        has_grown.then_some(candidate)
    }

    fn lookaheads_over(&mut self, state: StateId, taken: &Transition, target: Core) -> Vec<SetId> {
        let (cores, from) = (&self.lalr.cores, &self.states[state.index()]);
        let sets = cores
            .sources(cores.closure(from.core), taken)
            .zip(self.filters.get(target.index()))
            .map(|(source, &filter)| {
                let unfiltered = match source {
                    _ if filter == SetId::EMPTY => return SetId::EMPTY,
                    LookaheadSource::Kernel(position) => from.lookaheads[position],
                    LookaheadSource::Closure(prediction) => {
                        let fed = cores
                            .feeders(&self.lalr.grammar, from.core, prediction)
                            .flat_map(|(position, tail)| {
                                [
                                    tail.first,
                                    if tail.is_nullable {
                                        from.lookaheads[position]
                                    } else {
                                        SetId::EMPTY
                                    },
                                ]
                            });
                        self.pool.union(fed.chain([cores.closures.spontaneous(prediction)]))
                    }
                };
                self.pool.intersection(unfiltered, filter)
            });
        sets.collect()
    }

    fn are_compatible(&self, core: Core, left: &[SetId], right: &[SetId]) -> bool {
        left == right
            || self.annotations[core.index()].iter().all(|(annotation, terminals)| {
                terminals.iter().all(|terminal| {
                    let dominant = |lookaheads: &[SetId]| {
                        annotation.inadequacy.dominant(|reduction| {
                            match &annotation.contributions[reduction] {
                                Contribution::Always => true,
                                Contribution::Through(positions) => positions.iter().any(|&at| {
                                    self.pool.get(lookaheads[at as usize]).contains(terminal)
                                }),
                            }
                        })
                    };
                    dominant(left).zip(dominant(right)).is_none_or(|(left, right)| left == right)
                })
            })
    }

    fn into_graph(self) -> GotoGraph {
        let mut graph = GotoGraph::default();
        // A closure, then each shared transition that leads to a split state, with that state.
        let mut groups: Interner<u32> = Interner::default();
        for state in &self.states {
            let original = StateId(state.core.0);
            let edges = self.edges.get(state.core.index());
            let retarget = |(taken, target): (&Transition, StateId)| {
                let edge = edges.binary_search_by_key(&taken.symbol, |edge| edge.taken.symbol).ok();
                edge.filter(|&edge| edges[edge].taken.moved == taken.moved)
                    .map_or(target, |edge| state.targets[edge])
            };
            let mut key = vec![self.lalr.cores.closure(state.core).0];
            for (edge, target) in
                edges.iter().zip(&state.targets).filter(|(edge, target)| edge.core.0 != target.0)
            {
                key.extend([edge.taken.moved.0, target.0]);
            }
            let group = Group(groups.intern(&key));
            if group.index() == graph.shared_targets.len() {
                graph.shared_targets.push(self.lalr.shared_transitions(original).map(retarget));
            }
            graph.own_targets.push(self.lalr.own_transitions(original).map(retarget));
            graph.cores.push(state.core);
            graph.groups.push(group);
        }
        graph
    }
}
