//! Traces each conflicting cell back to the kernel items whose lookaheads decide it.
//!
//! An *annotation* on a state says, for each reduction of a cell further on, which of the state's
//! kernel items must have the terminal for that reduction to be in the cell. It starts on the
//! cell's own state, and is rewritten for each predecessor by following each item back to its
//! source. It stops once no choice of lookaheads could change the action taken, since no split is
//! needed then.
//!
//! The paper keeps one annotation per terminal. Here the terminals with otherwise equal annotations
//! travel together as a set, which is most of the speed on operator grammars.

use lrlens_grammar::{Lists, Precedences, Symbol, TerminalSet};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::inadequacy::{Inadequacy, Presence};
use crate::automaton::closures::Prediction;
use crate::automaton::moves::LookaheadSource;
use crate::automaton::{Automaton, StateId, Transition};
use crate::{Control, Limits, Stop};

/// When one reduction takes part in a inadequacy.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Contribution {
    Always,
    /// If the terminal is a lookahead of the kernel item at one of these sorted positions.
    Through(SmallVec<[u32; 4]>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    pub inadequacy: Inadequacy,
    /// One per reduction of the inadequacy.
    pub contributions: SmallVec<[Contribution; 2]>,
}

/// By state: its annotations, each with the terminals for which it holds.
pub(super) type Annotations = Vec<FxHashMap<Annotation, TerminalSet>>;

pub(super) fn annotate(
    lalr: &Automaton,
    precedences: &Precedences,
    limits: Limits,
    control: &Control,
) -> Result<Annotations, Stop> {
    let grammar = &lalr.grammar;
    let mut inadequacies: FxHashMap<(StateId, Inadequacy, SmallVec<[_; 2]>), TerminalSet> =
        FxHashMap::default();
    lalr.for_each_conflict(limits, control, |state, terminal: Symbol, has_shift, reductions| {
        let inadequacy = Inadequacy::new(precedences, terminal, has_shift, reductions);
        if !inadequacy.is_split_stable(|_| Presence::Possibly) {
            inadequacies
                .entry((state, inadequacy, reductions.into()))
                .or_insert_with(|| grammar.empty_set())
                .insert(terminal);
        }
    })?;
    let mut tracer = Tracer {
        lalr,
        annotations: vec![FxHashMap::default(); lalr.state_count()],
        pending: Vec::new(),
        count: 0,
    };
    for ((state, inadequacy, reductions), terminals) in inadequacies {
        let sources = reductions.iter().map(|&production| {
            let source = match lalr.kernel(state).binary_search(&grammar.complete_item(production))
            {
                Ok(position) => Some(LookaheadSource::Kernel(position)),
                Err(_) => {
                    let closure = lalr.cores.closure(lalr.core(state));
                    lalr.cores
                        .closures
                        .prediction(closure, grammar.lhs(production))
                        .map(LookaheadSource::Closure)
                }
            };
            Some(source.into_iter())
        });
        tracer.add(state, &inadequacy, sources, terminals);
    }
    if tracer.pending.is_empty() {
        return Ok(tracer.annotations);
    }

    let transitions = lalr.states().flat_map(|state| {
        lalr.transitions(state).map(move |(taken, target)| (target.index(), (state, *taken)))
    });
    // A state with nothing but complete items is never a predecessor, so only its own inadequacies
    // matter.
    let matters = |target: usize| {
        !tracer.annotations[target].is_empty()
            || !lalr.cores.own_transitions(lalr.core(StateId::new(target))).is_empty()
    };
    let matters: Vec<bool> = (0..lalr.state_count()).map(matters).collect();
    let predecessors: Lists<(StateId, Transition)> =
        Lists::grouped(lalr.state_count(), transitions.filter(|&(target, _)| matters[target]));
    while let Some((state, annotation, terminals)) = tracer.pending.pop() {
        control.check_size(
            limits,
            lalr.state_count(),
            tracer.count * (size_of::<Annotation>() + grammar.terminal_count() / 8),
        )?;
        for (predecessor, taken) in predecessors.get(state.index()) {
            let closure = lalr.cores.closure(lalr.core(*predecessor));
            let sources = annotation.contributions.iter().map(|contribution| match contribution {
                Contribution::Always => None,
                Contribution::Through(positions) => {
                    Some(positions.iter().map(|&at| lalr.cores.source(closure, taken, at as usize)))
                }
            });
            tracer.add(*predecessor, &annotation.inadequacy, sources, terminals.clone());
        }
    }
    Ok(tracer.annotations)
}

struct Tracer<'a> {
    lalr: &'a Automaton,
    annotations: Annotations,
    /// New annotations that are not yet passed on to the state's predecessors.
    pending: Vec<(StateId, Annotation, TerminalSet)>,
    count: usize,
}

/// Terminals with the contributions found for them so far.
type Part = (TerminalSet, SmallVec<[Contribution; 2]>);

impl Tracer<'_> {
    /// Annotates the state. `sources` has, per reduction, where its terminal comes from, or `None`
    /// for always.
    fn add(
        &mut self,
        state: StateId,
        inadequacy: &Inadequacy,
        sources: impl Iterator<Item = Option<impl Iterator<Item = LookaheadSource>>>,
        terminals: TerminalSet,
    ) {
        let lalr = self.lalr;
        let lookaheads = lalr.lookaheads.get(state.index());
        let mut parts: SmallVec<[Part; 2]> = SmallVec::from_iter([(terminals, SmallVec::new())]);
        for sources in sources {
            let Some(sources) = sources else {
                parts.iter_mut().for_each(|(_, found)| found.push(Contribution::Always));
                continue;
            };
            parts
                .iter_mut()
                .for_each(|(_, found)| found.push(Contribution::Through(SmallVec::new())));
            let mut positions: SmallVec<[u32; 8]> = SmallVec::new();
            for source in sources {
                match source {
                    LookaheadSource::Kernel(position) => positions.push(position as u32),
                    LookaheadSource::Closure(prediction) => {
                        self.trace_prediction(state, prediction, &mut parts, &mut positions)
                    }
                }
            }
            positions.sort_unstable();
            positions.dedup();
            for position in positions {
                refine(&mut parts, lalr.pool.get(lookaheads[position as usize]), |last| {
                    if let Contribution::Through(positions) = last {
                        positions.push(position);
                    }
                });
            }
        }
        for (terminals, contributions) in parts {
            self.record(
                state,
                Annotation { inadequacy: inadequacy.clone(), contributions },
                terminals,
            );
        }
    }

    fn trace_prediction(
        &self,
        state: StateId,
        prediction: Prediction,
        parts: &mut SmallVec<[Part; 2]>,
        positions: &mut SmallVec<[u32; 8]>,
    ) {
        let lalr = self.lalr;
        let mut always =
            |set| refine(parts, lalr.pool.get(set), |last| *last = Contribution::Always);
        always(lalr.cores.closures.spontaneous(prediction));
        for (position, tail) in lalr.cores.feeders(&lalr.grammar, lalr.core(state), prediction) {
            always(tail.first);
            positions.extend(tail.is_nullable.then_some(position as u32));
        }
    }

    fn record(&mut self, state: StateId, annotation: Annotation, mut terminals: TerminalSet) {
        let presence = |reduction: usize| match &annotation.contributions[reduction] {
            Contribution::Always => Presence::Always,
            Contribution::Through(positions) if positions.is_empty() => Presence::Never,
            Contribution::Through(_) => Presence::Possibly,
        };
        if annotation.inadequacy.is_split_stable(presence) {
            return;
        }
        let known =
            self.annotations[state.index()].entry(annotation.clone()).or_insert_with(|| {
                self.count += 1;
                self.lalr.grammar.empty_set()
            });
        terminals.subtract(known.view());
        if !terminals.view().is_empty() {
            known.union_with(terminals.view());
            self.pending.push((state, annotation, terminals));
        }
    }
}

/// Changes the last contribution for the terminals in `set`, dividing the parts that straddle it.
fn refine(
    parts: &mut SmallVec<[Part; 2]>,
    set: lrlens_grammar::Terminals,
    change: impl Fn(&mut Contribution),
) {
    for index in 0..parts.len() {
        let (terminals, contributions) = &mut parts[index];
        if !terminals.view().intersects(set) || contributions.last() == Some(&Contribution::Always)
        {
            continue;
        }
        let mut outside = terminals.clone();
        outside.subtract(set);
        let unchanged = (!outside.view().is_empty()).then(|| (outside, contributions.clone()));
        terminals.intersect_with(set);
        contributions.last_mut().into_iter().for_each(&change);
        parts.extend(unchanged);
    }
}
