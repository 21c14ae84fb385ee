//! Builds the canonical LR(1) automaton (Knuth, 1965) by splitting the finished cores.
//!
//! An LR(1) state is a core with a lookahead set for each kernel item. Its transitions are those of
//! its core, and each item of a target takes the lookahead of the item that it comes from. So a
//! breadth-first walk that interns each (core, lookaheads) pair finds exactly Knuth's states,
//! without computing any closure or kernel again.
//!
//! States with one closure, in which the same terminals follow each root, agree on the lookaheads
//! of all closure items. They form a *group*, whose shared transitions are followed only once. The
//! first state found for a core takes the core's number, as in Bison.
//!
//! The walk works on *labels*, so that `inherited` can make it carry more than lookaheads.

use lrlens_grammar::{Grammar, Interner, Lists, SetId, SetPool};

use super::closures::{Closure, Prediction, PredictionIndex};
use super::moves::LookaheadSource;
use super::{Core, Cores, GotoGraph, Group, StateId, Transition, start_lookahead};
use crate::{Control, Limits, Stop};

/// What tells the states of a core apart: one number for each item, at its plainest a lookahead
/// set.
pub(super) trait Labelling {
    /// The group of a state whose kernel has these labels. Groups are numbered as they come.
    fn group(&mut self, state: StateId, core: Core, kernel: &[u32], pool: &mut SetPool) -> Group;

    /// By group: the label of each prediction.
    fn predictions(&self) -> &Lists<u32>;
}

/// The graph, and each state's kernel lookaheads.
pub(super) fn with_lookaheads(
    grammar: &Grammar,
    cores: &Cores,
    lr0: &GotoGraph,
    pool: &mut SetPool,
    limits: Limits,
    control: &Control,
) -> Result<(GotoGraph, Lists<SetId>), Stop> {
    let start = vec![start_lookahead(grammar, pool).0; cores.kernel(Core(0)).len()];
    let mut groups = Groups {
        grammar,
        cores,
        keys: Interner::default(),
        key: Vec::new(),
        predictions: Lists::default(),
    };
    let (graph, labels) = build(cores, lr0, &start, &mut groups, pool, limits, control)?;
    Ok((graph, labels.map(SetId)))
}

/// The graph, and each state's kernel labels.
pub(super) fn build(
    cores: &Cores,
    lr0: &GotoGraph,
    start: &[u32],
    groups: &mut impl Labelling,
    pool: &mut SetPool,
    limits: Limits,
    control: &Control,
) -> Result<(GotoGraph, Lists<u32>), Stop> {
    let mut states = States {
        keys: Interner::default(),
        state_of_key: Vec::new(),
        key_of_state: vec![None; cores.len()],
    };
    // By group: the positions of the shared transitions that every state so far has overridden.
    let mut untaken: Vec<Vec<u32>> = Vec::new();
    let (mut graph, mut labels) = (GotoGraph::default(), Lists::default());
    let mut index = PredictionIndex::default();
    let mut key = vec![0];
    key.extend(start);
    states.state(&key);

    // A core's first state comes from the core's first predecessor, so each state exists by its
    // turn.
    while let Some(&Some(number)) = states.key_of_state.get(graph.cores.len()) {
        let (&core, sets) =
            states.keys.get(number as usize).split_first().expect("a key begins with its core");
        let core = Core(core);
        labels.push(sets.iter().copied());
        let kernel = labels.get(graph.cores.len());
        let closure = cores.closure(core);
        let group = groups.group(StateId::new(graph.cores.len()), core, kernel, pool);
        let shared = cores.closures.transitions(closure);
        if group.index() == graph.shared_targets.len() {
            graph.shared_targets.push(shared.iter().map(|_| StateId::NONE));
            untaken.push((0..shared.len() as u32).collect());
        }
        if !untaken[group.index()].is_empty() {
            index.load(&cores.closures, closure);
        }

        let (predictions, first_prediction) =
            (groups.predictions().get(group.index()), cores.closures.predictions(closure).start);
        let mut take = |taken: &Transition, target: StateId| {
            key.clear();
            key.push(target.0);
            key.extend(cores.indexed_sources(&index, taken).map(|source| match source {
                LookaheadSource::Kernel(position) => kernel[position],
                LookaheadSource::Closure(prediction) => {
                    predictions[prediction.index() - first_prediction]
                }
            }));
            states.state(&key)
        };
        let range = graph.shared_targets.range(group.index());
        let shared_targets = &mut graph.shared_targets.values_mut()[range];
        let mut own =
            cores.own_transitions(core).iter().zip(lr0.own_targets.get(core.index())).peekable();
        let untaken = &mut untaken[group.index()];
        untaken.retain(|&position| {
            let next = &shared[position as usize];
            while let Some((earlier, &target)) = own.next_if(|(own, _)| own.symbol < next.symbol) {
                graph.own_targets.add(take(earlier, target));
            }
            let is_overridden = own.peek().is_some_and(|(own, _)| own.symbol == next.symbol);
            if !is_overridden {
                shared_targets[position as usize] =
                    take(next, lr0.shared_targets.get(closure.index())[position as usize]);
            }
            is_overridden
        });
        untaken.shrink_to_fit();
        graph.own_targets.push(own.map(|(later, &target)| take(later, target)));
        debug_assert!(graph.cores.len() >= cores.len() || graph.cores.len() == core.index());
        graph.cores.push(core);
        graph.groups.push(group);

        let bytes =
            2 * states.keys.bytes() + graph.own_targets.bytes() + graph.shared_targets.bytes();
        control.check_size(
            limits,
            states.keys.len(),
            bytes + groups.predictions().bytes() + pool.bytes(),
        )?;
    }
    Ok((graph, labels))
}

struct States {
    /// A core, then the labels of its kernel.
    keys: Interner<u32>,
    state_of_key: Vec<StateId>,
    key_of_state: Vec<Option<u32>>,
}

impl States {
    #[inline]
    fn state(&mut self, key: &[u32]) -> StateId {
        let number = self.keys.intern(key);
        if number as usize == self.state_of_key.len() {
            let mut state = key[0] as usize;
            if self.key_of_state[state].is_some() {
                state = self.key_of_state.len();
                self.key_of_state.push(None);
            }
            self.key_of_state[state] = Some(number);
            self.state_of_key.push(StateId::new(state));
        }
        self.state_of_key[number as usize]
    }
}

struct Groups<'a> {
    grammar: &'a Grammar,
    cores: &'a Cores,
    /// A closure, then the lookaheads of its roots.
    keys: Interner<u32>,
    key: Vec<u32>,
    predictions: Lists<u32>,
}

impl Labelling for Groups<'_> {
    fn group(&mut self, _: StateId, core: Core, kernel: &[u32], pool: &mut SetPool) -> Group {
        let (cores, closure) = (self.cores, self.cores.closure(core));
        self.key.clear();
        self.key.push(closure.0);
        self.key.resize(1 + cores.closures.roots(closure).len(), SetId::EMPTY.0);
        for (position, root, tail) in cores.root_items(self.grammar, core) {
            let inherited = if tail.is_nullable { SetId(kernel[position]) } else { SetId::EMPTY };
            self.key[1 + root] = pool.union([SetId(self.key[1 + root]), tail.first, inherited]).0;
        }
        let group = Group(self.keys.intern(&self.key));
        if group.index() == self.predictions.len() {
            self.add_predictions(closure, pool);
        }
        group
    }

    fn predictions(&self) -> &Lists<u32> {
        &self.predictions
    }
}

impl Groups<'_> {
    fn add_predictions(&mut self, closure: Closure, pool: &mut SetPool) {
        let closures = &self.cores.closures;
        self.predictions.push(closures.predictions(closure).map(Prediction::new).map(
            |prediction| {
                let fed = closures
                    .feeding_roots(prediction)
                    .iter()
                    .map(|&root| SetId(self.key[1 + root as usize]));
                pool.union(fed.chain([closures.spontaneous(prediction)])).0
            },
        ));
    }
}
