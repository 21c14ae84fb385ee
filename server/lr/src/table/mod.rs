//! The parse table: an automaton with precedence applied and its states numbered.
//!
//! Nothing is expanded until it is asked for. There is no dense table and no list of closure items.

mod build;
mod by_levels;
mod by_marks;
mod contexts;
mod counts;
mod in_pairs;
mod in_turn;
mod numbering;
mod paths;
mod resolution;
mod token_classes;

use std::sync::{Arc, OnceLock};

use lrlens_grammar::{
    Algorithm, Grammar, Item, Lists, Precedences, Production, Symbol, SymbolRole, TerminalSet,
    Terminals, TokenContext, index_type,
};
use smallvec::SmallVec;

use crate::automaton::{Automaton, StateId};
pub(crate) use numbering::Closer;
pub use resolution::{ConflictCounts, Outcome, Reason, Reduction, Resolution};

index_type! {
    /// A state, by the number that people see.
    pub State
}

const DROPPED: State = State(u32::MAX);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Shift(State),
    Reduce(Production),
    Accept,
}

#[derive(Clone)]
pub struct Table {
    /// The automaton as far as it does not depend on precedence. Only IELR(1) goes on from it.
    base: Arc<Automaton>,
    automaton: Arc<Automaton>,
    precedences: Arc<Precedences>,
    /// By state: its id in the automaton.
    ids: Vec<StateId>,
    /// By id: its number, or `DROPPED`.
    states: Vec<State>,
    /// By id: the last step of a shortest path to it.
    parents: Vec<StateId>,
    /// By state: its kernel in the order in which it is listed. Empty if that is the sorted order.
    listed_kernels: Lists<Item>,
    /// Sorted by state and terminal.
    resolutions: Vec<Resolution>,
    /// The positions of the resolutions that are conflicts.
    conflicts: Vec<u32>,
    counts: counts::Counts,
    never_reduced: OnceLock<Vec<Production>>,
    predecessors: OnceLock<paths::Predecessors>,
    token_contexts: OnceLock<Vec<(TokenContext, State)>>,
}

impl Table {
    /// The table that the generated parser follows: each conflict goes to its default action,
    /// unless the parser is GLR. The states keep their numbers.
    pub fn settled(&self) -> Table {
        let mut table =
            Table { never_reduced: OnceLock::new(), predecessors: OnceLock::new(), ..self.clone() };
        if !self.precedences.is_glr {
            table.counts.conflicts = ConflictCounts::default();
            for position in std::mem::take(&mut table.conflicts) {
                table.resolutions[position as usize].settle();
            }
        }
        table
    }

    /// Whether some cell has several actions that the parser all tries.
    pub fn forks(&self) -> bool {
        (self.precedences.is_glr && !self.conflicts.is_empty())
            || self.resolutions.iter().any(Resolution::is_split)
    }

    /// This table's state in a table of the same automaton that keeps it.
    pub fn same_state_in(&self, other: &Table, state: State) -> State {
        debug_assert!(Arc::ptr_eq(&self.automaton, &other.automaton));
        other.states[self.id(state).index()]
    }

    pub fn grammar(&self) -> &Arc<Grammar> {
        &self.automaton.grammar
    }

    pub fn precedences(&self) -> &Arc<Precedences> {
        &self.precedences
    }

    pub fn algorithm(&self) -> Algorithm {
        self.automaton.algorithm
    }

    pub fn state_count(&self) -> usize {
        self.ids.len()
    }

    /// How many LR(0) states [`Table::build_next`] did not have to compute.
    pub fn kept_core_count(&self) -> usize {
        self.automaton.kept_cores
    }

    pub fn states(&self) -> impl Iterator<Item = State> + Clone + use<> {
        (0..self.state_count()).map(State::new)
    }

    #[inline]
    fn id(&self, state: State) -> StateId {
        self.ids[state.index()]
    }

    /// Identifies the state's kernel, alike in all tables of one grammar.
    pub fn core(&self, state: State) -> usize {
        self.automaton.core(self.id(state)).index()
    }

    /// Sorted.
    pub fn kernel(&self, state: State) -> &[Item] {
        self.automaton.kernel(self.id(state))
    }

    /// The kernel, then the rest of the closure.
    pub fn items(&self, state: State) -> Vec<Item> {
        let kernel = if self.listed_kernels.is_empty() {
            self.kernel(state)
        } else {
            self.listed_kernels.get(state.index())
        };
        Closer::new(self.grammar()).close(kernel)
    }

    /// The state's items that have the symbol after the dot.
    pub fn items_before(&self, state: State, symbol: Symbol) -> impl Iterator<Item = Item> {
        let target = self.automaton.target(self.id(state), symbol);
        target
            .into_iter()
            .flat_map(|target| self.automaton.kernel(target))
            .map(|item| item.retreated())
    }

    /// The items that shift the terminal. Accepting counts as shifting the end of input.
    pub fn shifting_items(&self, state: State, terminal: Symbol) -> impl Iterator<Item = Item> {
        let accepted = self.accepted(state).filter(|_| terminal == Symbol::END);
        self.items_before(state, terminal)
            .chain(accepted.map(|start| self.grammar().complete_item(start)))
    }

    pub fn has_item(&self, state: State, item: Item) -> bool {
        let (grammar, cores) = (self.grammar(), &self.automaton.cores);
        let production = grammar.production(item);
        if grammar.dot(item) > 0 || grammar.is_start(production) {
            return self.kernel(state).binary_search(&item).is_ok();
        }
        let closure = cores.closure(self.automaton.core(self.id(state)));
        grammar.usefulness().is_useful(production)
            && cores.closures.prediction(closure, grammar.lhs(production)).is_some()
    }

    pub fn states_with(&self, item: Item) -> impl Iterator<Item = State> {
        self.states().filter(move |&state| self.has_item(state, item))
    }

    /// The lookaheads of one of the state's items, before precedence. Under LR(0) and SLR(1), only
    /// complete items have any: the terminals on which they reduce.
    pub fn lookahead(&self, state: State, item: Item) -> TerminalSet {
        let (automaton, grammar, id) = (&self.automaton, self.grammar(), self.id(state));
        let mut set = grammar.empty_set();
        if !self.algorithm().has_item_lookaheads() {
            let production = grammar.production(item);
            if grammar.after_dot(item).is_none() {
                match self.reductions(state).find(|&(reduced, _)| reduced == production) {
                    Some((_, terminals)) => set.assign(terminals),
                    None if !grammar.policy().shifts_end => set.insert(Symbol::END),
                    None => {}
                }
            }
        } else if let Ok(position) = self.kernel(state).binary_search(&item) {
            set.assign(automaton.pool.get(automaton.lookaheads.get(id.index())[position]));
        } else {
            automaton.closure_lookahead(id, grammar.item_lhs(item), &mut set);
        }
        set
    }

    /// The productions that are complete in the state, with their lookaheads before precedence.
    pub fn reductions(&self, state: State) -> impl Iterator<Item = (Production, Terminals<'_>)> {
        let reductions = self.automaton.reductions.get(self.id(state).index()).iter();
        reductions.map(|&(production, lookahead)| (production, self.automaton.pool.get(lookahead)))
    }

    /// The terminals on which a production that is complete in the state is reduced or accepted,
    /// after precedence.
    pub fn reduced_on(&self, state: State, production: Production) -> TerminalSet {
        let action = if self.grammar().is_start(production) {
            Action::Accept
        } else {
            Action::Reduce(production)
        };
        let mut kept = self.lookahead(state, self.grammar().complete_item(production));
        for cell in self.resolutions_in(state) {
            if !self.actions(state, cell.terminal).contains(&action) {
                kept.remove(cell.terminal);
            }
        }
        kept
    }

    /// The start production that is complete in the state.
    pub fn accepted(&self, state: State) -> Option<Production> {
        self.automaton.accepted(self.id(state))
    }

    fn keeps_transition(&self, state: State, symbol: Symbol) -> bool {
        !self.grammar().is_terminal(symbol)
            || self.resolution(state, symbol).is_none_or(|resolution| resolution.keeps_shift)
    }

    /// The shifts and gotos that precedence leaves, in the order of their symbols.
    pub fn transitions(&self, state: State) -> impl Iterator<Item = (Symbol, State)> + Clone {
        let lost = self.resolutions_in(state).iter().filter(|resolution| !resolution.keeps_shift);
        let mut lost = lost.map(|resolution| resolution.terminal).peekable();
        self.automaton.transitions(self.id(state)).filter_map(move |(taken, target)| {
            while lost.next_if(|&terminal| terminal < taken.symbol).is_some() {}
            (lost.peek() != Some(&taken.symbol))
                .then(|| (taken.symbol, self.states[target.index()]))
        })
    }

    /// Those too that precedence has removed, as far as their targets are kept.
    pub fn all_transitions(&self, state: State) -> impl Iterator<Item = (Symbol, State)> {
        let all = self.automaton.transitions(self.id(state));
        all.map(|(taken, target)| (taken.symbol, self.states[target.index()]))
            .filter(|&(_, target)| target != DROPPED)
    }

    pub fn goto(&self, state: State, symbol: Symbol) -> Option<State> {
        let target = self
            .automaton
            .target(self.id(state), symbol)
            .filter(|_| self.keeps_transition(state, symbol))?;
        Some(self.states[target.index()])
    }

    /// What precedence leaves in a cell: the shift first, then the reductions.
    pub fn actions(&self, state: State, terminal: Symbol) -> SmallVec<[Action; 2]> {
        let mut actions = SmallVec::new();
        if terminal == Symbol::END
            && self.accepted(state).is_some()
            && self.keeps_transition(state, terminal)
        {
            actions.push(Action::Accept);
        }
        actions.extend(self.goto(state, terminal).map(Action::Shift));
        match self.resolution(state, terminal) {
            Some(resolution) if resolution.is_error() && !resolution.is_conflict() => {}
            Some(resolution) => actions.extend(resolution.reductions().map(Action::Reduce)),
            None => {
                let reduction =
                    self.reductions(state).find(|(_, lookahead)| lookahead.contains(terminal));
                actions.extend(reduction.map(|(production, _)| Action::Reduce(production)));
            }
        }
        actions
    }

    /// What Yacc's parser does: a shift wins a conflict, else the earliest production.
    pub fn action(&self, state: State, terminal: Symbol) -> Option<Action> {
        let is_error = self.resolution(state, terminal).is_some_and(Resolution::is_error);
        self.actions(state, terminal).first().copied().filter(|_| !is_error)
    }

    /// The terminal whose cell the parser uses for the token.
    pub fn read_as(&self, state: State, token: Symbol) -> Symbol {
        let has_cell = |own: Symbol| {
            self.resolution(state, own).is_some() || !self.actions(state, own).is_empty()
        };
        let mut substitutes = self.precedences.substitutes(token).peekable();
        if substitutes.peek().is_none() || has_cell(token) {
            return token;
        }
        substitutes.find(|&own| has_cell(own)).unwrap_or(token)
    }

    /// The terminals that had an action in the state before precedence.
    pub fn terminals_in(&self, state: State) -> TerminalSet {
        let mut set = self.grammar().empty_set();
        self.automaton.shifted(self.id(state), &mut set);
        self.reductions(state).for_each(|(_, lookahead)| set.union_with(lookahead));
        if self.accepted(state).is_some() {
            set.insert(Symbol::END);
        }
        set
    }

    pub fn resolutions(&self) -> &[Resolution] {
        &self.resolutions
    }

    pub fn resolutions_in(&self, state: State) -> &[Resolution] {
        let rest = &self.resolutions
            [self.resolutions.partition_point(|resolution| resolution.state < state)..];
        &rest[..rest.partition_point(|resolution| resolution.state == state)]
    }

    pub fn resolution(&self, state: State, terminal: Symbol) -> Option<&Resolution> {
        let found = self.resolutions.binary_search_by_key(&(state, terminal), |resolution| {
            (resolution.state, resolution.terminal)
        });
        found.ok().map(|index| &self.resolutions[index])
    }

    pub fn conflicts(&self) -> impl Iterator<Item = &Resolution> + Clone {
        self.conflicts.iter().map(|&position| &self.resolutions[position as usize])
    }

    /// The useful productions that lose every cell in which they could be reduced.
    pub fn never_reduced(&self) -> &[Production] {
        self.never_reduced.get_or_init(|| self.find_never_reduced())
    }

    fn find_never_reduced(&self) -> Vec<Production> {
        let grammar = self.grammar();
        let mut is_reduced = vec![false; grammar.production_count()];
        let mut rest = &self.resolutions[..];
        for state in self.states() {
            let resolutions;
            (resolutions, rest) = rest
                .split_at(rest.iter().take_while(|resolution| resolution.state == state).count());
            for (production, lookahead) in self.reductions(state) {
                let lost = resolutions.iter().filter(|resolution| {
                    lookahead.contains(resolution.terminal)
                        && resolution.chosen_reduction() != Some(production)
                });
                is_reduced[production.index()] |= if resolutions.is_empty() {
                    !lookahead.is_empty()
                } else {
                    lost.count() < lookahead.len()
                };
            }
        }
        let is_lost = |&production: &Production| {
            !is_reduced[production.index()]
                && !grammar.is_start(production)
                && grammar.usefulness().is_useful(production)
                && grammar.role(grammar.lhs(production)) != SymbolRole::TokenClass
        };
        grammar.productions().filter(is_lost).collect()
    }
}
