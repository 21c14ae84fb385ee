//! Traces each contested cell back to the kernel items whose lookaheads decide it.
//!
//! The paper keeps one annotation per terminal. Here the terminals with otherwise equal
//! annotations travel together as a set, which is most of the speed on operator grammars.

use lrlens_grammar::{Lists, Precedences, Symbol, TerminalSet};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::contest::{Contest, Presence};
use crate::automaton::classes::Slot;
use crate::automaton::cores::Origin;
use crate::automaton::{Automaton, Move, Node};
use crate::{Control, Limits, Stop};

/// When one reduction takes part in a contest.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Contribution {
    Always,
    /// If the terminal is a lookahead of the kernel item at one of these sorted positions.
    Through(SmallVec<[u32; 4]>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    pub contest: Contest,
    /// One per reduction of the contest.
    pub contributions: SmallVec<[Contribution; 2]>,
}

/// By node: its annotations, each with the terminals for which it holds.
pub(super) type Annotations = Vec<FxHashMap<Annotation, TerminalSet>>;

pub(super) fn annotate(
    lalr: &Automaton,
    precedences: &Precedences,
    limits: Limits,
    control: &Control,
) -> Result<Annotations, Stop> {
    let grammar = &lalr.grammar;
    let mut contests: FxHashMap<(Node, Contest, SmallVec<[_; 2]>), TerminalSet> = FxHashMap::default();
    lalr.for_each_contest(limits, control, |node, terminal: Symbol, has_shift, reductions| {
        let contest = Contest::new(precedences, terminal, has_shift, reductions);
        if !contest.is_split_stable(|_| Presence::Possibly) {
            contests
                .entry((node, contest, reductions.into()))
                .or_insert_with(|| grammar.empty_set())
                .insert(terminal);
        }
    })?;
    let mut tracer = Tracer {
        lalr,
        annotations: vec![FxHashMap::default(); lalr.node_count()],
        pending: Vec::new(),
        count: 0,
    };
    for ((node, contest, reductions), terminals) in contests {
        let origins = reductions.iter().map(|&production| {
            let origin = match lalr.kernel(node).binary_search(&grammar.complete_item(production)) {
                Ok(position) => Some(Origin::Kernel(position)),
                Err(_) => {
                    let class = lalr.cores.class(lalr.core(node));
                    lalr.cores.classes.slot(class, grammar.lhs(production)).map(Origin::Closure)
                }
            };
            Some(origin.into_iter())
        });
        tracer.add(node, &contest, origins, terminals);
    }
    if tracer.pending.is_empty() {
        return Ok(tracer.annotations);
    }

    let moves = lalr
        .nodes()
        .flat_map(|node| lalr.moves(node).map(move |(taken, target)| (target.index(), (node, *taken))));
    // A node with nothing but complete items is never a predecessor, so only its own contests matter.
    let matters = |target: usize| {
        !tracer.annotations[target].is_empty()
            || !lalr.cores.own_moves(lalr.core(Node::new(target))).is_empty()
    };
    let matters: Vec<bool> = (0..lalr.node_count()).map(matters).collect();
    let predecessors: Lists<(Node, Move)> =
        Lists::grouped(lalr.node_count(), moves.filter(|&(target, _)| matters[target]));
    while let Some((node, annotation, terminals)) = tracer.pending.pop() {
        control.check_size(
            limits,
            lalr.node_count(),
            tracer.count * (size_of::<Annotation>() + grammar.terminal_count() / 8),
        )?;
        for (predecessor, taken) in predecessors.get(node.index()) {
            let origins = annotation.contributions.iter().map(|contribution| match contribution {
                Contribution::Always => None,
                Contribution::Through(positions) => {
                    Some(positions.iter().map(|&at| lalr.cores.origin(taken, at as usize)))
                }
            });
            tracer.add(*predecessor, &annotation.contest, origins, terminals.clone());
        }
    }
    Ok(tracer.annotations)
}

struct Tracer<'a> {
    lalr: &'a Automaton,
    annotations: Annotations,
    /// New annotations that are not yet passed on to the node's predecessors.
    pending: Vec<(Node, Annotation, TerminalSet)>,
    count: usize,
}

/// Terminals with the contributions found for them so far.
type Part = (TerminalSet, SmallVec<[Contribution; 2]>);

impl Tracer<'_> {
    /// Annotates the node. `origins` has, per reduction, where its terminal comes from, or `None` for always.
    fn add(
        &mut self,
        node: Node,
        contest: &Contest,
        origins: impl Iterator<Item = Option<impl Iterator<Item = Origin>>>,
        terminals: TerminalSet,
    ) {
        let lalr = self.lalr;
        let lookaheads = lalr.lookaheads.get(node.index());
        let mut parts: SmallVec<[Part; 2]> = SmallVec::from_iter([(terminals, SmallVec::new())]);
        for origins in origins {
            let Some(origins) = origins else {
                parts.iter_mut().for_each(|(_, found)| found.push(Contribution::Always));
                continue;
            };
            parts.iter_mut().for_each(|(_, found)| found.push(Contribution::Through(SmallVec::new())));
            let mut positions: SmallVec<[u32; 8]> = SmallVec::new();
            for origin in origins {
                match origin {
                    Origin::Kernel(position) => positions.push(position as u32),
                    Origin::Closure(slot) => self.trace_slot(node, slot, &mut parts, &mut positions),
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
            self.record(node, Annotation { contest: contest.clone(), contributions }, terminals);
        }
    }

    fn trace_slot(
        &self,
        node: Node,
        slot: Slot,
        parts: &mut SmallVec<[Part; 2]>,
        positions: &mut SmallVec<[u32; 8]>,
    ) {
        let lalr = self.lalr;
        let mut always = |set| refine(parts, lalr.pool.get(set), |last| *last = Contribution::Always);
        always(lalr.cores.classes.spontaneous(slot));
        for (position, tail) in lalr.cores.feeders(&lalr.grammar, lalr.core(node), slot) {
            always(tail.first);
            positions.extend(tail.is_nullable.then_some(position as u32));
        }
    }

    fn record(&mut self, node: Node, annotation: Annotation, mut terminals: TerminalSet) {
        let presence = |reduction: usize| match &annotation.contributions[reduction] {
            Contribution::Always => Presence::Always,
            Contribution::Through(positions) if positions.is_empty() => Presence::Never,
            Contribution::Through(_) => Presence::Possibly,
        };
        if annotation.contest.is_split_stable(presence) {
            return;
        }
        let known = self.annotations[node.index()].entry(annotation.clone()).or_insert_with(|| {
            self.count += 1;
            self.lalr.grammar.empty_set()
        });
        terminals.subtract(known.view());
        if !terminals.view().is_empty() {
            known.union_with(terminals.view());
            self.pending.push((node, annotation, terminals));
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
        if !terminals.view().intersects(set) || contributions.last() == Some(&Contribution::Always) {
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
