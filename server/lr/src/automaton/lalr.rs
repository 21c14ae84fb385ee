//! Computes the LALR(1) lookahead set of every kernel item.
//!
//! LALR(1) is canonical LR(1) with the states of each core united. So its lookaheads are the
//! smallest sets that obey the rules of LR(1) when all states of a core share their sets. With
//! LA(p, item) for the set of an item in state p, and a transition from p to q over X, the rules
//! are:
//!
//! 1. The start items have the end of input, or nothing where the dialect shifts it.
//! 2. For a kernel item of p: LA(q, A → α X • β) ⊇ LA(p, A → α • X β).
//! 3. For a closure item of p: LA(q, B → X • β) ⊇ the spontaneous lookaheads of B, and
//!    AFTER(p, R) for each root R that reaches B. `closures` defines these words.
//!
//! AFTER(p, R) is what can follow R in the kernel of p: for each item `A → α • R β`, FIRST(β), and
//! the item's own set if β is nullable. This file only lists the inclusions. [`Inclusions`] solves
//! them, as DeRemer and Pennello (1982) do, though their sets belong to transitions, not to items.
//!
//! Listed state by state, rule 3 would be most of the work: a closure with 400 keywords, in 1,000
//! states, gives 400,000 inclusions. But the states of a *group* have one closure, and each shared
//! transition leads from all of them to one target. That target gets the union over the group
//! anyway, so we unite AFTER(p, R) over the group first, and list each shared transition once. The
//! exception is a shared transition that some state overrides. That state does not take it and must
//! add nothing to its target, so such a transition is listed for each state that does take it.
//!
//! Most shared transitions lead to a *sink*, a state whose one item is complete, as after a keyword.
//! No set includes that of a sink, so it is left out of the system, and united afterwards.
//!
//! Nothing here needs the graph to have one state per core, so IELR(1) uses it on its split graph.

use lrlens_grammar::{Grammar, Inclusions, Lists, SetId, SetPool, Symbol, Unions};

use super::closures::{Closure, Prediction, PredictionIndex};
use super::moves::LookaheadSource;
use super::{Cores, GotoGraph, StateId, Transition, start_lookahead};
use crate::{Control, Stop};

/// The sets that need not be computed.
pub(crate) struct Known {
    /// By state, for each kernel item. An unknown set is empty.
    pub lookaheads: Lists<SetId>,
    /// By state: whether all its sets are known.
    pub is_all_known: Vec<bool>,
}

impl Known {
    pub(super) fn nothing(cores: &Cores, graph: &GotoGraph) -> Self {
        Self {
            lookaheads: graph.empty_lookaheads(cores),
            is_all_known: vec![false; graph.cores.len()],
        }
    }
}

/// How a state's sets are found.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Known,
    Inclusions,
    /// With the unknown of the one item, and the item's left side.
    Sink(u32, Symbol),
}

/// Returns the lookahead set of every kernel item, state by state.
pub(super) fn lookaheads(
    grammar: &Grammar,
    cores: &Cores,
    graph: &GotoGraph,
    Known { lookaheads, is_all_known }: Known,
    pool: &mut SetPool,
    control: &Control,
) -> Result<Lists<SetId>, Stop> {
    let item_count = lookaheads.values().len();
    let inclusions = Inclusions::with_known(lookaheads.values());
    let method = |(state, &core)| match cores.kernel(core) {
        _ if is_all_known[state] => Method::Known,
        &[item] if grammar.after_dot(item).is_none() => {
            Method::Sink(lookaheads.range(state).start as u32, grammar.item_lhs(item))
        }
        _ => Method::Inclusions,
    };
    let mut lister = Lister {
        grammar,
        cores,
        graph,
        methods: graph.cores.iter().enumerate().map(method).collect(),
        items: lookaheads,
        inclusions,
        after_roots: Vec::new(),
        index: PredictionIndex::default(),
        listed: Vec::new(),
    };

    let start = start_lookahead(grammar, pool);
    for item in lister.items.range(StateId::START.index()) {
        lister.inclusions.include_set(item, start);
    }
    let members =
        graph.groups.iter().enumerate().map(|(state, group)| (group.index(), StateId::new(state)));
    let members = Lists::grouped(graph.shared_targets.len(), members);
    for group in 0..members.len() {
        control.check()?;
        lister.list_group(members.get(group), graph.shared_targets.get(group));
    }

    let Lister { items: mut lookaheads, inclusions, methods, listed, mut index, .. } = lister;
    let solution = inclusions.solve(pool);
    lookaheads.values_mut().copy_from_slice(&solution[..item_count]);
    let mut unions = Unions::new(pool, lookaheads.values_mut());
    for group in &listed {
        index.load(&cores.closures, group.closure);
        group.for_each_taken(|_, target| {
            if let Method::Sink(item, lhs) = methods[target.index()] {
                unions.add(item as usize, solution[group.unknown(index.get(lhs))]);
            }
        });
    }
    unions.finish();
    Ok(lookaheads)
}

/// The right side of an inclusion.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Term {
    /// A set that is known already.
    Constant(SetId),
    /// The unknown set of a kernel item, which `union` must not extend as it extends a `Union`.
    Item(usize),
    /// An unknown set that was made to unite several terms.
    Union(usize),
}

impl Term {
    const EMPTY: Term = Term::Constant(SetId::EMPTY);

    #[inline]
    fn include_in(self, unknown: usize, inclusions: &mut Inclusions) {
        match self {
            Term::Constant(set) => inclusions.include_set(unknown, set),
            Term::Item(other) | Term::Union(other) => inclusions.include_node(unknown, other),
        }
    }

    /// Most roots follow a single dot, so a new unknown is made only for a second, different term.
    #[inline]
    fn union(self, other: Term, inclusions: &mut Inclusions) -> Term {
        if self == Term::EMPTY {
            return other;
        }
        if other == Term::EMPTY || other == self {
            return self;
        }
        if let Term::Union(union) = self {
            other.include_in(union, inclusions);
            return self;
        }
        let union = inclusions.add_nodes(1);
        self.include_in(union, inclusions);
        other.include_in(union, inclusions);
        Term::Union(union)
    }
}

/// The shared transitions of one group, and the unknowns of its predictions.
struct SharedPart<'a> {
    closure: Closure,
    targets: &'a [StateId],
    /// The sorted positions of the transitions that some states override and others take.
    overridden: Vec<usize>,
    first_prediction: usize,
    first_unknown: usize,
}

impl SharedPart<'_> {
    #[inline]
    fn unknown(&self, prediction: Prediction) -> usize {
        self.first_unknown + prediction.index() - self.first_prediction
    }

    /// Visits the position and the target of each transition that every state of the group takes.
    #[inline]
    fn for_each_taken(&self, mut visit: impl FnMut(usize, StateId)) {
        let mut start = 0;
        for end in self.overridden.iter().copied().chain([self.targets.len()]) {
            for (position, &target) in (start..).zip(&self.targets[start..end]) {
                if target != StateId::NONE {
                    visit(position, target);
                }
            }
            start = end + 1;
        }
    }
}

/// Lists the inclusions. The first unknowns are the sets of the kernel items.
struct Lister<'a> {
    grammar: &'a Grammar,
    cores: &'a Cores,
    graph: &'a GotoGraph,
    /// Only its layout is used: the range of a state is the numbers of its items' unknowns.
    items: Lists<SetId>,
    inclusions: Inclusions,
    /// AFTER(p, R) for each root R, where p is the state or the whole group that is being listed.
    after_roots: Vec<Term>,
    /// By state.
    methods: Vec<Method>,
    index: PredictionIndex,
    listed: Vec<SharedPart<'a>>,
}

impl<'a> Lister<'a> {
    /// Lists the inclusions of all transitions that leave the states of one group.
    fn list_group(&mut self, states: &[StateId], shared_targets: &'a [StateId]) {
        let (cores, graph) = (self.cores, self.graph);
        let Some(&first) = states.first() else { return };
        let has_unknown_shared = shared_targets.iter().any(|&target| self.is_unknown(target));
        let closure = cores.closure(graph.cores[first.index()]);
        let shared = cores.closures.transitions(closure);
        debug_assert_eq!(shared.len(), shared_targets.len());
        let overridden = match has_unknown_shared {
            true => self.overridden_in_some(states, shared, shared_targets),
            false => Vec::new(),
        };

        let root_count = cores.closures.roots(closure).len();
        let first_union = self.inclusions.add_nodes(root_count);
        for &state in states {
            let own_targets = graph.own_targets.get(state.index());
            if !has_unknown_shared && !own_targets.iter().any(|&target| self.is_unknown(target)) {
                continue;
            }
            self.find_after_roots(state, root_count);
            for (union, after) in (first_union..).zip(&self.after_roots) {
                after.include_in(union, &mut self.inclusions);
            }
            let own = cores.own_transitions(graph.cores[state.index()]);
            for (transition, &target) in own.iter().zip(own_targets) {
                self.list_transition(state, transition, target);
            }
            for &position in &overridden {
                if own.binary_search_by_key(&shared[position].symbol, |own| own.symbol).is_err() {
                    self.list_transition(state, &shared[position], shared_targets[position]);
                }
            }
        }

        if has_unknown_shared {
            self.after_roots.clear();
            self.after_roots.extend((first_union..first_union + root_count).map(Term::Union));
            self.list_shared_transitions(closure, shared_targets, overridden);
        }
    }

    #[inline]
    fn is_unknown(&self, target: StateId) -> bool {
        self.methods.get(target.index()).is_some_and(|&method| method != Method::Known)
    }

    /// The sorted positions of the shared transitions that some states override and others take.
    fn overridden_in_some(
        &self,
        states: &[StateId],
        shared: &[Transition],
        targets: &[StateId],
    ) -> Vec<usize> {
        let mut overridden = Vec::new();
        if shared.is_empty() {
            return overridden;
        }
        for state in states {
            let own = self.cores.own_transitions(self.graph.cores[state.index()]);
            let position = |own: &Transition| {
                shared.binary_search_by_key(&own.symbol, |next| next.symbol).ok()
            };
            overridden.extend(own.iter().filter_map(position));
        }
        overridden.retain(|&position| self.is_unknown(targets[position]));
        overridden.sort_unstable();
        overridden.dedup();
        overridden
    }

    /// Sets `after_roots` to AFTER(state, R) for each root R of the state's closure.
    fn find_after_roots(&mut self, state: StateId, root_count: usize) {
        self.after_roots.clear();
        if root_count == 0 {
            return;
        }
        self.after_roots.resize(root_count, Term::EMPTY);
        let first_item = self.items.range(state.index()).start;
        for (position, root, tail) in
            self.cores.root_items(self.grammar, self.graph.cores[state.index()])
        {
            let mut after = self.after_roots[root];
            if tail.is_nullable {
                after = after.union(Term::Item(first_item + position), &mut self.inclusions);
            }
            self.after_roots[root] = after.union(Term::Constant(tail.first), &mut self.inclusions);
        }
    }

    /// Rules 2 and 3 for one transition of one state.
    #[inline]
    fn list_transition(&mut self, state: StateId, transition: &Transition, target: StateId) {
        if !self.is_unknown(target) {
            return;
        }
        let first_item = self.items.range(state.index()).start;
        let closure = self.cores.closure(self.graph.cores[state.index()]);
        for (item, source) in
            self.items.range(target.index()).zip(self.cores.sources(closure, transition))
        {
            match source {
                LookaheadSource::Kernel(position) => {
                    self.inclusions.include_node(item, first_item + position)
                }
                LookaheadSource::Closure(prediction) => self.include_prediction(item, prediction),
            }
        }
    }

    /// Rule 3 for the shared transitions that every state of the group takes. Each prediction gets
    /// an unknown of its own, since all its productions have the same set.
    fn list_shared_transitions(
        &mut self,
        closure: Closure,
        targets: &'a [StateId],
        overridden: Vec<usize>,
    ) {
        let (cores, predictions) = (self.cores, self.cores.closures.predictions(closure));
        let first_unknown = self.inclusions.add_nodes(predictions.len());
        let first_prediction = predictions.start;
        let group = SharedPart { closure, targets, overridden, first_prediction, first_unknown };
        for prediction in predictions.map(Prediction::new) {
            self.include_prediction(group.unknown(prediction), prediction);
        }
        self.index.load(&cores.closures, closure);
        let shared = cores.closures.transitions(closure);
        group.for_each_taken(|position, target| {
            if self.methods[target.index()] != Method::Inclusions {
                return;
            }
            let sources = cores.indexed_sources(&self.index, &shared[position]);
            for (item, source) in self.items.range(target.index()).zip(sources) {
                let LookaheadSource::Closure(prediction) = source else {
                    unreachable!("no kernel item is shared")
                };
                self.inclusions.include_node(item, group.unknown(prediction));
            }
        });
        self.listed.push(group);
    }

    /// Makes the unknown include the lookaheads of the prediction's items.
    #[inline]
    fn include_prediction(&mut self, unknown: usize, prediction: Prediction) {
        self.inclusions.include_set(unknown, self.cores.closures.spontaneous(prediction));
        for &root in self.cores.closures.feeding_roots(prediction) {
            self.after_roots[root as usize].include_in(unknown, &mut self.inclusions);
        }
    }
}
