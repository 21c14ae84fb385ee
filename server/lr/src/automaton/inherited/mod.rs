//! Builds a canonical LR(1) automaton whose items inherit more than a lookahead.
//!
//! An item's lookahead says which terminals can come after its rule. In a grammar with marks,
//! two more things depend on the place where the rule is used:
//!
//! - The ambiguity markers that stand right after it. In `A → B ~x c`, the reduction of `B` happens
//!   at the place of `~x`, so the marker must count for that reduction. Two actions that share a
//!   marker are both kept, and are no conflict.
//! - What is skipped after it. If `B` is a string that skips no white space and `A` does, the token
//!   after the end of `B` is read with the skip set of `A`.
//!
//! Closure hands both from an item to the rule after its dot, and GOTO keeps them. Unlike a
//! lookahead, what the item has inherited reaches only its last symbol. So an item's *label* is the
//! triple of lookahead, markers and skip set, and the walk of `canonical` keeps two states apart if
//! any label differs. These are the states that Lezer's generator builds before it merges any,
//! which is where it looks for conflicts.
//!
//! `closure` computes the labels of closure items. This file runs the walk, and keeps what the
//! table needs of the labels.

mod closure;

use lrlens_grammar::{Grammar, Item, Lists, Presume, Production, SetId, SetPool, SkipSet, Symbol};

use super::{Core, Cores, GotoGraph, StateId, canonical};
use crate::{Control, Limits, Stop};
use closure::{Label, Labeller};

/// Two items of one state that disagree on what is skipped before the next token, or after a
/// nonterminal that both predict.
pub(crate) type SkipMismatch = (StateId, Item, Item);

/// What the states of an automaton have inherited, lookaheads aside.
pub(crate) struct Inherited {
    pub marker_sets: SetPool,
    /// By state: each reduction that inherits markers, with those.
    markers: Lists<(Production, SetId)>,
    /// By state: what is skipped before the next token.
    skips: Vec<SkipSet>,
    /// No pair of items is listed twice. Of the states of one group, only the first has its closure
    /// checked.
    pub skip_mismatches: Vec<SkipMismatch>,
}

/// Returns the canonical graph, the lookaheads of each state's kernel, and the rest of the labels.
pub(super) fn build(
    grammar: &Grammar,
    cores: &Cores,
    lr0: &GotoGraph,
    pool: &mut SetPool,
    limits: Limits,
    control: &Control,
) -> Result<(GotoGraph, Lists<SetId>, Inherited), Stop> {
    let mut labeller = Labeller::new(grammar, cores);
    let end = pool.of([Symbol::END]);
    let start_label = |&item: &Item| {
        labeller.number(Label {
            lookahead: end,
            markers: SetId::EMPTY,
            skip: skip_within(grammar, item),
        })
    };
    let start: Vec<u32> = cores.kernel(Core(0)).iter().map(start_label).collect();
    let (graph, kernel_labels) =
        canonical::build(cores, lr0, &start, &mut labeller, pool, limits, control)?;

    let (mut markers, mut skips) = (Lists::default(), Vec::with_capacity(graph.cores.len()));
    let mut kernel: Vec<(Item, Label)> = Vec::new();
    for (state, (&core, &group)) in graph.cores.iter().zip(&graph.groups).enumerate() {
        let labels = kernel_labels.get(state).iter().map(|&number| labeller.label(number));
        kernel.clear();
        kernel.extend(cores.kernel(core).iter().copied().zip(labels));
        skips.push(skip_of_state(grammar, StateId::new(state), &kernel, &mut labeller));

        // A state reduces its complete kernel items, and the empty productions of its closure.
        let complete = kernel.iter().filter(|&&(item, _)| grammar.after_dot(item).is_none());
        let complete = complete.map(|&(item, label)| (grammar.production(item), label.markers));
        let closure = cores.closure(core);
        let empty = cores.closures.empty_productions(closure).iter().map(|&production| {
            (production, labeller.label_in_closure(group, closure, grammar.lhs(production)).markers)
        });
        markers.push(complete.chain(empty).filter(|&(_, markers)| markers != SetId::EMPTY));
    }

    let lookaheads = kernel_labels.map(|number| labeller.label(number).lookahead);
    let (marker_sets, skip_mismatches) = labeller.finish();
    Ok((graph, lookaheads, Inherited { marker_sets, markers, skips, skip_mismatches }))
}

/// What is skipped between the symbols of the item's production.
fn skip_within(grammar: &Grammar, item: Item) -> SkipSet {
    grammar.marks().skips[grammar.production(item).index()]
}

/// The skip set of the first kernel item. Any other item that wants another is a mismatch.
fn skip_of_state(
    grammar: &Grammar,
    state: StateId,
    kernel: &[(Item, Label)],
    labeller: &mut Labeller,
) -> SkipSet {
    // After a complete item, the next token lies outside its rule.
    let mut wanted = kernel.iter().map(|&(item, label)| match grammar.after_dot(item) {
        Some(_) => (item, skip_within(grammar, item)),
        None => (item, label.skip),
    });
    let (first, skip) = wanted.next().presume("no kernel is empty");
    // The start state's further items wait for switch terminals, which are not read from the text.
    if state != StateId::START {
        for (item, _) in wanted.filter(|&(_, other)| other != skip) {
            labeller.report_mismatch(state, first, item);
        }
    }
    skip
}

impl Inherited {
    pub fn markers(&self, state: StateId, production: Production) -> SetId {
        let found = self.markers.get(state.index()).iter().find(|&&(own, _)| own == production);
        found.map_or(SetId::EMPTY, |&(_, markers)| markers)
    }

    pub fn skip(&self, state: StateId) -> SkipSet {
        self.skips[state.index()]
    }

    /// Converts this for an automaton with one state per core. The markers of a core's states are
    /// united. Its skip set is that of its first state, which has the core's number and so stays in
    /// place.
    pub(super) fn merged_by_core(mut self, graph: &GotoGraph, core_count: usize) -> Self {
        let mut merged = vec![Vec::<(Production, SetId)>::new(); core_count];
        for (state, core) in graph.cores.iter().enumerate() {
            let known = &mut merged[core.index()];
            for &(production, markers) in self.markers.get(state) {
                match known.iter_mut().find(|(own, _)| *own == production) {
                    Some((_, united)) => *united = self.marker_sets.union([*united, markers]),
                    None => known.push((production, markers)),
                }
            }
        }
        self.markers = Lists::default();
        merged.into_iter().for_each(|list| self.markers.push(list));
        for (state, ..) in &mut self.skip_mismatches {
            *state = graph.cores[state.index()].first_state();
        }
        self
    }
}
