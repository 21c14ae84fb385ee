//! Ways through the table.

use std::sync::OnceLock;

use lrlens_grammar::{Lists, Symbol};

use super::{State, Table};
use crate::automaton::{Group, StateId};

impl State {
    pub const START: State = State(0);
}

/// The transitions, backwards. All keywords times all states that take one are too many to list, so
/// the shared transitions are listed by group, and a state's predecessors only when asked for.
#[derive(Clone)]
pub(super) struct Predecessors {
    /// These two are by the target's id.
    own: Lists<State>,
    groups: Lists<Group>,
    /// By group.
    members: Lists<State>,
    /// By state.
    found: Vec<OnceLock<Box<[State]>>>,
}

impl Predecessors {
    fn new(table: &Table) -> Self {
        let (graph, count) = (&table.automaton.graph, table.automaton.state_count());
        let own = table.states().flat_map(|from| {
            graph.own_targets.get(table.id(from).index()).iter().map(move |to| (to.index(), from))
        });
        let shared = (0..graph.shared_targets.len()).flat_map(|group| {
            let targets = graph.shared_targets.get(group).iter().filter(|&&to| to != StateId::NONE);
            targets.map(move |to| (to.index(), Group::new(group)))
        });
        let members = table.states().map(|own| (graph.groups[table.id(own).index()].index(), own));
        Self {
            own: Lists::grouped(count, own),
            groups: Lists::grouped(count, shared),
            members: Lists::grouped(graph.shared_targets.len(), members),
            found: vec![OnceLock::new(); table.state_count()],
        }
    }
}

impl Table {
    /// The symbol over which every path enters the state.
    pub fn entry_symbol(&self, state: State) -> Option<Symbol> {
        let item = *self.kernel(state).first().filter(|&&item| self.grammar().dot(item) > 0)?;
        self.grammar().after_dot(item.retreated())
    }

    /// A shortest path from the start to the state, both included.
    pub fn path_to(&self, state: State) -> Vec<State> {
        let parent =
            |id: &StateId| Some(self.parents[id.index()]).filter(|&parent| parent != StateId::NONE);
        let mut path: Vec<State> = std::iter::successors(Some(self.id(state)), parent)
            .map(|id| self.states[id.index()])
            .collect();
        path.reverse();
        path
    }

    /// A shortest string of symbols that leads to the state.
    pub fn prefix(&self, state: State) -> Vec<Symbol> {
        self.path_to(state).into_iter().filter_map(|step| self.entry_symbol(step)).collect()
    }

    /// Where the symbols lead from the state.
    pub fn walk(&self, from: State, symbols: impl IntoIterator<Item = Symbol>) -> Option<State> {
        symbols.into_iter().try_fold(from, |state, symbol| self.goto(state, symbol))
    }

    /// The states with a transition to this one, sorted.
    pub fn predecessors(&self, state: State) -> &[State] {
        let index = self.predecessors.get_or_init(|| Predecessors::new(self));
        index.found[state.index()].get_or_init(|| {
            let (id, Some(symbol)) = (self.id(state), self.entry_symbol(state)) else {
                return Box::default();
            };
            let groups = index.groups.get(id.index()).iter();
            let sharing =
                groups.flat_map(|group| index.members.get(group.index())).filter(|&&from| {
                    let own =
                        self.automaton.cores.own_transitions(self.automaton.core(self.id(from)));
                    own.binary_search_by_key(&symbol, |own| own.symbol).is_err()
                });
            let mut found: Vec<State> = sharing.chain(index.own.get(id.index())).copied().collect();
            found.retain(|&from| self.keeps_transition(from, symbol));
            found.sort_unstable();
            found.into()
        })
    }

    /// The states from which one transition leads to any of these, sorted.
    pub(crate) fn step_back(&self, states: &[State]) -> Vec<State> {
        let mut earlier: Vec<State> =
            states.iter().flat_map(|&state| self.predecessors(state)).copied().collect();
        earlier.sort_unstable();
        earlier.dedup();
        earlier
    }
}
