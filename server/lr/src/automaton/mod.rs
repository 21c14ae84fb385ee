//! The automaton before conflicts are resolved, in one form for every algorithm.
//!
//! `cores` builds the LR(0) automaton, on the shared closures of `closures`. Every algorithm starts
//! from it, and a state is always a core with lookaheads. LR(0), SLR(1) and LALR(1) have one state
//! per core. Canonical LR(1) and IELR(1) split cores: state `n` still has core `n` for every core,
//! and the further states follow. `docs/architecture.md` takes an example through all of this.

mod canonical;
mod closures;
mod cores;
mod ielr;
mod inherited;
mod kernels;
mod lalr;
mod moves;
mod reuse;
mod stray;

use lrlens_grammar::ResolvedBy;
use std::sync::Arc;

use lrlens_grammar::{
    Algorithm, Grammar, Item, Lists, Production, SetId, SetPool, Symbol, TerminalSet, index_type,
};

use crate::{Control, Limits, Stop};
pub(crate) use cores::{Core, Cores};
pub(crate) use inherited::Inherited;
use lalr::Known;
pub(crate) use moves::Transition;
use reuse::Earlier;
pub(crate) use reuse::Predecessor;

index_type! {
    /// A state of the automaton. The table gives it another number, the one that people see.
    pub(crate) StateId
}
index_type! {
    /// States with one closure, whose shared transitions lead to the same targets.
    pub(crate) Group
}

impl StateId {
    pub(crate) const START: StateId = StateId(0);
    /// The target of a shared transition that every state of the group overrides.
    pub(crate) const NONE: StateId = StateId(u32::MAX);
}

/// The states and where their transitions lead.
#[derive(Clone, Default)]
pub(crate) struct GotoGraph {
    pub cores: Vec<Core>,
    pub groups: Vec<Group>,
    /// By state: the target of each of its core's own transitions.
    pub own_targets: Lists<StateId>,
    /// By group: the target of each of its closure's transitions.
    pub shared_targets: Lists<StateId>,
}

impl GotoGraph {
    /// An empty set for each kernel item, state by state.
    fn empty_lookaheads(&self, cores: &Cores) -> Lists<SetId> {
        let mut lookaheads = Lists::default();
        for &core in &self.cores {
            lookaheads.push(cores.kernel(core).iter().map(|_| SetId::EMPTY));
        }
        lookaheads
    }
}

pub(crate) struct Automaton {
    pub grammar: Arc<Grammar>,
    pub algorithm: Algorithm,
    pub cores: Arc<Cores>,
    pub graph: GotoGraph,
    pub pool: SetPool,
    /// By state: the lookahead set of each kernel item. Empty sets under LR(0) and SLR(1).
    pub lookaheads: Lists<SetId>,
    /// By state, in the order of the productions, without the start productions.
    pub reductions: Lists<(Production, SetId)>,
    /// Only for a grammar with marks. Look states up through [`Automaton::inheriting_state`].
    pub inherited: Option<Arc<Inherited>>,
    /// How many cores were copied from before an edit.
    pub kept_cores: usize,
}

impl Automaton {
    /// For IELR(1) it gives the LALR(1) automaton, which [`Automaton::split`] goes on from.
    pub fn build(
        grammar: Arc<Grammar>,
        algorithm: Algorithm,
        predecessor: Option<Predecessor>,
        limits: Limits,
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut pool = grammar.first().pool().clone();
        let stray = stray::start(&grammar).filter(|_| algorithm == Algorithm::Lalr);
        let algorithm = if algorithm == Algorithm::Ielr { Algorithm::Lalr } else { algorithm };
        let mut earlier = predecessor.and_then(|own| Earlier::new(own, &grammar, &mut pool));
        let (cores, mut graph, kernels) =
            Cores::build(&grammar, stray, earlier.as_mut(), &mut pool, limits, control)?;
        let kept_cores = kernels.iter().filter_map(|&own| earlier.as_ref()?.kept_core(own)).count();
        let (mut inherited, mut canonical) = (None, None);
        let policy = grammar.policy();
        if policy.resolution == ResolvedBy::Marks || policy.has_contextual_tokens {
            let (split, lookaheads, mut found) =
                inherited::build(&grammar, &cores, &graph, &mut pool, limits, control)?;
            if algorithm != Algorithm::Lr1 {
                found = found.merged_by_core(&split, cores.len());
            }
            (inherited, canonical) = (Some(Arc::new(found)), Some((split, lookaheads)));
        }
        let lookaheads = match algorithm {
            Algorithm::Lr0 | Algorithm::Slr => graph.empty_lookaheads(&cores),
            Algorithm::Lalr | Algorithm::Ielr => {
                let known = match earlier.filter(|own| own.automaton.algorithm == Algorithm::Lalr) {
                    Some(mut own) => {
                        reuse::known_lookaheads(&mut own, (&cores, &graph), &kernels, &mut pool)
                    }
                    None => Known::nothing(&cores, &graph),
                };
                lalr::lookaheads(&grammar, &cores, &graph, known, &mut pool, control)?
            }
            Algorithm::Lr1 => {
                let lookaheads;
                (graph, lookaheads) = match canonical {
                    Some(built) => built,
                    None => canonical::with_lookaheads(
                        &grammar, &cores, &graph, &mut pool, limits, control,
                    )?,
                };
                lookaheads
            }
        };
        Self {
            grammar,
            algorithm,
            cores: Arc::new(cores),
            graph,
            pool,
            lookaheads,
            reductions: Lists::default(),
            inherited,
            kept_cores,
        }
        .with_reductions(control)
    }

    /// The IELR(1) automaton for this LALR(1) one. Which states split depends on precedence.
    pub fn split(
        &self,
        precedences: &lrlens_grammar::Precedences,
        limits: Limits,
        control: &Control,
    ) -> Result<Self, Stop> {
        let graph = ielr::split(self, precedences, limits, control)?;
        let mut pool = self.pool.clone();
        let lookaheads = match graph.cores.len() == self.state_count() {
            true => self.lookaheads.clone(),
            false => lalr::lookaheads(
                &self.grammar,
                &self.cores,
                &graph,
                Known::nothing(&self.cores, &graph),
                &mut pool,
                control,
            )?,
        };
        let (grammar, cores) = (self.grammar.clone(), self.cores.clone());
        Self {
            grammar,
            algorithm: Algorithm::Ielr,
            cores,
            graph,
            pool,
            lookaheads,
            reductions: Lists::default(),
            inherited: self.inherited.clone(),
            kept_cores: self.kept_cores,
        }
        .with_reductions(control)
    }

    fn with_reductions(mut self, control: &Control) -> Result<Self, Stop> {
        let grammar = self.grammar.clone();
        let all_terminals = self.pool.of(grammar.terminals());
        let rest_and_error = grammar.rest().map(|rest| (rest, self.pool.of(grammar.error_token())));
        let mut found: Vec<(Production, SetId)> = Vec::new();
        let mut set = grammar.empty_set();
        for state in self.states() {
            control.check()?;
            let kernel = self.kernel(state).iter().zip(self.lookaheads.get(state.index()));
            let complete = kernel.filter(|(item, _)| grammar.after_dot(**item).is_none());
            found.extend(complete.map(|(&item, &lookahead)| (grammar.production(item), lookahead)));
            found.retain(|&(production, _)| !grammar.is_start(production));
            for &production in
                self.cores.closures.empty_productions(self.cores.closure(self.core(state)))
            {
                self.closure_lookahead(state, grammar.lhs(production), &mut set);
                stray::narrow_lookahead(&self, state, grammar.lhs(production), &mut set);
                found.push((production, self.pool.intern(set.view())));
            }
            if let Some((rest, error)) = rest_and_error {
                for (_, lookahead) in &mut found {
                    if self.pool.get(*lookahead).contains(rest) {
                        *lookahead = self.pool.union([*lookahead, error]);
                    }
                }
            }
            found.sort_unstable();
            self.reductions.push(found.drain(..).map(
                |(production, lookahead)| match self.algorithm {
                    Algorithm::Lr0 => (production, all_terminals),
                    Algorithm::Slr => {
                        (production, self.pool.intern(grammar.follow(grammar.lhs(production))))
                    }
                    _ => (production, lookahead),
                },
            ));
        }
        Ok(self)
    }

    pub fn state_count(&self) -> usize {
        self.graph.cores.len()
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    #[inline]
    pub fn core(&self, state: StateId) -> Core {
        self.graph.cores[state.index()]
    }

    /// The number under which [`Inherited`] lists the state. It is merged by core unless the
    /// automaton is the canonical one that it was computed on.
    #[inline]
    pub fn inheriting_state(&self, state: StateId) -> StateId {
        if self.algorithm == Algorithm::Lr1 { state } else { self.core(state).first_state() }
    }

    #[inline]
    pub fn kernel(&self, state: StateId) -> &[Item] {
        self.cores.kernel(self.core(state))
    }

    /// Sets `set` to the lookahead of the nonterminal's initial items, and tells whether the state
    /// has them.
    pub fn closure_lookahead(
        &self,
        state: StateId,
        nonterminal: Symbol,
        set: &mut TerminalSet,
    ) -> bool {
        let core = self.core(state);
        let Some(prediction) =
            self.cores.closures.prediction(self.cores.closure(core), nonterminal)
        else {
            return false;
        };
        set.assign(self.pool.get(self.cores.closures.spontaneous(prediction)));
        for (position, tail) in self.cores.feeders(&self.grammar, core, prediction) {
            set.union_with(self.pool.get(tail.first));
            if tail.is_nullable {
                set.union_with(self.pool.get(self.lookaheads.get(state.index())[position]));
            }
        }
        true
    }

    pub fn own_transitions(
        &self,
        state: StateId,
    ) -> impl Iterator<Item = (&Transition, StateId)> + Clone {
        self.cores
            .own_transitions(self.core(state))
            .iter()
            .zip(self.graph.own_targets.get(state.index()).iter().copied())
    }

    /// The transitions of the state's closure, with those that its own transitions override.
    pub fn shared_transitions(
        &self,
        state: StateId,
    ) -> impl Iterator<Item = (&Transition, StateId)> + Clone {
        let targets = self.graph.shared_targets.get(self.graph.groups[state.index()].index());
        self.cores.shared_transitions(self.core(state)).iter().zip(targets.iter().copied())
    }

    /// All transitions, in the order of their symbols.
    pub fn transitions(
        &self,
        state: StateId,
    ) -> impl Iterator<Item = (&Transition, StateId)> + Clone {
        let (mut own, mut shared) =
            (self.own_transitions(state).peekable(), self.shared_transitions(state).peekable());
        std::iter::from_fn(move || {
            let Some(&(next_own, _)) = own.peek() else { return shared.next() };
            shared.next_if(|(next, _)| next.symbol < next_own.symbol).or_else(|| {
                shared.next_if(|(next, _)| next.symbol == next_own.symbol);
                own.next()
            })
        })
    }

    pub fn target(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let position = |transitions: &[Transition]| {
            transitions.binary_search_by_key(&symbol, |next| next.symbol).ok()
        };
        let core = self.core(state);
        if let Some(position) = position(self.cores.own_transitions(core)) {
            return Some(self.graph.own_targets.get(state.index())[position]);
        }
        let position = position(self.cores.shared_transitions(core))?;
        Some(self.graph.shared_targets.get(self.graph.groups[state.index()].index())[position])
    }

    /// The start production that is complete in the state.
    pub fn accepted(&self, state: StateId) -> Option<Production> {
        let items = self.kernel(state).iter().map(|&item| (item, self.grammar.production(item)));
        let mut starts = items.take_while(|&(_, production)| self.grammar.is_start(production));
        starts
            .find(|&(item, _)| self.grammar.after_dot(item).is_none())
            .map(|(_, production)| production)
    }

    /// Sets `set` to the terminals that the state shifts. Accepting on the end of input counts as
    /// shifting it.
    pub fn shifted(&self, state: StateId, set: &mut TerminalSet) {
        let core = self.core(state);
        set.assign(self.pool.get(self.cores.closures.shifted(self.cores.closure(core))));
        let own = self.cores.own_transitions(core).iter().map(|next| next.symbol);
        own.take_while(|&symbol| self.grammar.is_terminal(symbol))
            .for_each(|terminal| set.insert(terminal));
        if !self.grammar.policy().shifts_end && self.accepted(state).is_some() {
            set.insert(Symbol::END);
        }
    }

    /// Calls `visit` with each state and terminal that has several actions, and whether a shift is
    /// one.
    pub fn for_each_conflict(
        &self,
        limits: Limits,
        control: &Control,
        mut visit: impl FnMut(StateId, Symbol, bool, &[Production]),
    ) -> Result<(), Stop> {
        /// About what the caller keeps of each.
        const BYTES_PER_CELL: usize = 40;
        let empty = self.grammar.empty_set();
        let (mut shifted, mut taken, mut conflicting) = (empty.clone(), empty.clone(), empty);
        let mut competing: Vec<Production> = Vec::new();
        let mut visited = 0;
        for state in self.states() {
            let reductions = self.reductions.get(state.index());
            if reductions.is_empty()
                || (reductions.len() == 1 && self.is_single_complete_item(state))
            {
                continue;
            }
            control.check_size(limits, self.state_count(), visited * BYTES_PER_CELL)?;
            self.shifted(state, &mut shifted);
            taken.assign(shifted.view());
            conflicting.clear();
            for &(_, lookahead) in reductions {
                conflicting.add_common(taken.view(), self.pool.get(lookahead));
                taken.union_with(self.pool.get(lookahead));
            }
            for terminal in conflicting.iter() {
                competing.clear();
                let on_terminal =
                    reductions.iter().filter(|(_, set)| self.pool.get(*set).contains(terminal));
                competing.extend(on_terminal.map(|&(production, _)| production));
                visited += competing.len();
                visit(state, terminal, shifted.contains(terminal), &competing);
            }
        }
        Ok(())
    }

    fn is_single_complete_item(&self, state: StateId) -> bool {
        matches!(self.kernel(state), &[item] if self.grammar.after_dot(item).is_none())
    }
}

/// The lookahead of the start items. Where the end of input is shifted, nothing follows them.
fn start_lookahead(grammar: &Grammar, pool: &mut SetPool) -> SetId {
    pool.of((!grammar.policy().shifts_end).then_some(Symbol::END))
}
