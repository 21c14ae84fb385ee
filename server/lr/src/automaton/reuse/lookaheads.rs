//! Finds the LALR(1) lookaheads that an edit leaves as they were.
//!
//! An item's set is the union of what flows into it over transitions (see `lalr`). A kept core
//! hands on what it did before, unless its own items' sets change. So an item is *affected* only if
//! a transition leads to it from a core that is new, changed or gone, or if the set of an affected
//! item flows into it. Every other item has the same inclusions as before, all the way back, and so
//! the same set. To call too many items affected does no harm.

use lrlens_grammar::{Grammar, Presume, SetPool};

use super::Earlier;
use crate::automaton::kernels::Kernel;
use crate::automaton::lalr::Known;
use crate::automaton::moves::LookaheadSource;
use crate::automaton::{Core, Cores, GotoGraph, Group, StateId};

/// `kernels` has the number of each new core's kernel. Both automata are LALR(1).
pub(crate) fn known_lookaheads(
    earlier: &mut Earlier,
    (cores, graph): (&Cores, &GotoGraph),
    kernels: &[Kernel],
    pool: &mut SetPool,
) -> Known {
    let (old, mut known) = (earlier.automaton, Known::nothing(cores, graph));
    known.is_all_known.fill(true);
    let mut flood = Flood {
        grammar: earlier.grammar,
        cores,
        graph,
        is_affected: vec![false; known.lookaheads.values().len()],
        has_affected_closure: vec![false; cores.len()],
        has_affected_targets: vec![false; graph.shared_targets.len()],
        pending: Vec::new(),
        known,
    };
    let mut successors = vec![StateId::NONE; old.state_count()];
    for (state, &kernel) in (0..).map(StateId).zip(kernels) {
        match earlier.core(kernel) {
            Some(core) => successors[core.index()] = state,
            None => flood.affect_state(state),
        }
        if earlier.kept_core(kernel).is_none() {
            graph.own_targets.get(state.index()).iter().for_each(|&own| flood.affect_state(own));
            flood.affect_shared_targets(graph.groups[state.index()]);
        }
    }
    let mut is_group_done = vec![false; old.graph.shared_targets.len()];
    for state in (0..old.state_count())
        .filter(|&state| successors[state] == StateId::NONE || !earlier.is_kept[state])
    {
        let group = old.graph.groups[state].index();
        let is_done = std::mem::replace(&mut is_group_done[group], true);
        let shared = if is_done { &[] } else { old.graph.shared_targets.get(group) };
        let targets = old.graph.own_targets.get(state).iter().chain(shared);
        targets
            .filter_map(|own| successors.get(own.index()))
            .for_each(|&own| flood.affect_state(own));
    }
    flood.spread();

    let Flood { mut known, is_affected, .. } = flood;
    for (before, after) in successors.iter().enumerate().filter(|(_, own)| **own != StateId::NONE) {
        let items = known.lookaheads.range(after.index()).zip(old.lookaheads.get(before));
        for (item, &set) in items.filter(|&(item, _)| !is_affected[item]) {
            known.lookaheads.values_mut()[item] = earlier.set(set, pool);
        }
    }
    known
}

struct Flood<'a> {
    grammar: &'a Grammar,
    cores: &'a Cores,
    graph: &'a GotoGraph,
    known: Known,
    /// By kernel item, laid out as the lookaheads are.
    is_affected: Vec<bool>,
    /// By state.
    has_affected_closure: Vec<bool>,
    /// By group.
    has_affected_targets: Vec<bool>,
    /// The affected items that have not yet affected others, by state and position.
    pending: Vec<(StateId, usize)>,
}

impl Flood<'_> {
    fn affect(&mut self, state: StateId, position: usize) {
        let item = self.known.lookaheads.range(state.index()).start + position;
        if !std::mem::replace(&mut self.is_affected[item], true) {
            self.known.is_all_known[state.index()] = false;
            self.pending.push((state, position));
        }
    }

    fn affect_state(&mut self, state: StateId) {
        if state != StateId::NONE {
            (0..self.known.lookaheads.get(state.index()).len())
                .for_each(|at| self.affect(state, at));
        }
    }

    fn affect_shared_targets(&mut self, group: Group) {
        if !std::mem::replace(&mut self.has_affected_targets[group.index()], true) {
            self.graph
                .shared_targets
                .get(group.index())
                .iter()
                .for_each(|&own| self.affect_state(own));
        }
    }

    fn spread(&mut self) {
        let (grammar, cores) = (self.grammar, self.cores);
        while let Some((state, position)) = self.pending.pop() {
            let item = cores.kernel(Core(state.0))[position];
            let Some(symbol) = grammar.after_dot(item) else { continue };
            let own = cores.own_transitions(Core(state.0));
            let taken = own.binary_search_by_key(&symbol, |own| own.symbol).ok();
            let target = self.graph.own_targets.get(state.index())[taken.presume("the item moves")];
            let moved = cores.kernel(Core(target.0)).binary_search(&item.advanced()).ok();
            self.affect(target, moved.presume("the item moves"));
            if !grammar.is_terminal(symbol) && grammar.first().tail(item).is_nullable {
                self.affect_closure(state);
            }
        }
    }

    fn affect_closure(&mut self, state: StateId) {
        if std::mem::replace(&mut self.has_affected_closure[state.index()], true) {
            return;
        }
        let (cores, graph, core) = (self.cores, self.graph, Core(state.0));
        for (taken, &target) in
            cores.own_transitions(core).iter().zip(graph.own_targets.get(state.index()))
        {
            for (position, source) in cores.sources(cores.closure(core), taken).enumerate() {
                if let LookaheadSource::Closure(_) = source {
                    self.affect(target, position);
                }
            }
        }
        self.affect_shared_targets(graph.groups[state.index()]);
    }
}
