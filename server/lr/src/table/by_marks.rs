//! Resolves a cell by the marks at the positions that ask for each action, as Lezer does.
//!
//! An action's marks are those at the dots of its items. An item that has just begun also has the
//! marks of the items that predicted it, since they all stand at one place in the input.
//!
//! The shift enters the cell first, then each reduction in the grammar's order. A newcomer is
//! weighed against every action that is still there, and the one with the lower precedence goes. On
//! a tie both stay if they share an ambiguity marker. Otherwise the cell is a conflict.

use std::cmp::Ordering;

use lrlens_grammar::{
    Grammar, Item, Lists, Precedences, Production, SetId, SetPool, Symbol, SymbolRole,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Outcome, Reason, Reduction, Resolution, State};
use crate::automaton::{Automaton, Core, Inherited, StateId};

/// What the marks at an action's items add up to.
#[derive(Default)]
struct ActionMarks {
    precedence: u32,
    markers: SetId,
    repeats: SmallVec<[Symbol; 4]>,
}

/// An action that has entered the cell.
#[derive(Clone, Copy)]
struct Entrant {
    /// Its place among the candidates, and its production. None for the shift.
    reduction: Option<(usize, Production)>,
    /// In `action_marks`.
    marks: usize,
    inherited: SetId,
}

pub(super) struct MarkResolver<'a> {
    automaton: &'a Automaton,
    grammar: &'a Grammar,

    inherited: &'a Inherited,
    /// Empty where precedence, and with it the markers, are set aside.
    precedences: &'a [u32],
    marker_sets: SetPool,
    /// By symbol: the useful productions that begin with it.
    openers: Lists<Production>,
    action_marks: Vec<ActionMarks>,
    of_shifts: FxHashMap<(Core, Symbol), usize>,
    of_reductions: FxHashMap<(Core, Production), usize>,
    /// By symbol: the last entry of `action_marks` that followed it to the items before it.
    followed: Vec<usize>,
}

impl<'a> MarkResolver<'a> {
    /// None unless the automaton was built with what its items inherit.
    pub fn new(automaton: &'a Automaton, precedences: &'a Precedences) -> Option<Self> {
        let (grammar, inherited) = (&*automaton.grammar, automaton.inherited.as_deref()?);
        let useful =
            grammar.productions().filter(|&production| grammar.usefulness().is_useful(production));
        let openers =
            useful.filter_map(|opener| Some((grammar.rhs(opener).first()?.index(), opener)));
        Some(Self {
            automaton,
            grammar,

            inherited,
            precedences: &precedences.positions,
            marker_sets: inherited.marker_sets.clone(),
            openers: Lists::grouped(grammar.symbol_count(), openers),
            action_marks: Vec::new(),
            of_shifts: FxHashMap::default(),
            of_reductions: FxHashMap::default(),
            followed: vec![usize::MAX; grammar.symbol_count()],
        })
    }

    pub fn resolve(
        &mut self,
        state: StateId,
        terminal: Symbol,
        had_shift: bool,
        reduced: &[Production],
    ) -> Resolution {
        let open = |&production| Reduction {
            production,
            outcome: Outcome::Open,
            reason: Reason::Precedence,
        };
        let mut candidates: SmallVec<[Reduction; 2]> = reduced.iter().map(open).collect();
        let mut standing: SmallVec<[Entrant; 4]> = SmallVec::new();
        let core = self.automaton.core(state);
        if had_shift {
            let marks = self.marks_of_shift(core, terminal);
            standing.push(Entrant { reduction: None, marks, inherited: SetId::EMPTY });
        }
        let is_top =
            |production| self.grammar.role(self.grammar.lhs(production)) == SymbolRole::Top;
        let mut order: SmallVec<[(usize, Production); 4]> =
            reduced.iter().copied().enumerate().collect();
        order.sort_unstable_by_key(|&(_, next)| {
            (is_top(next), self.grammar.marks().order[next.index()])
        });
        let mut is_conflict = false;
        for (place, production) in order {
            let inherited =
                self.inherited.markers(self.automaton.inheriting_state(state), production);
            let marks = self.marks_of_reduction(core, production);
            let newcomer = Entrant { reduction: Some((place, production)), marks, inherited };
            let (mut next, mut stays) = (0, true);
            while let Some(&earlier_action) = standing.get(next).filter(|_| stays) {
                let (order, reason) = self.weigh(newcomer, production, earlier_action);
                let mut settle = |place: usize, outcome| {
                    candidates[place] = Reduction { outcome, reason, ..candidates[place] };
                };
                match (order, earlier_action.reduction) {
                    (Ordering::Greater, None) => settle(place, Outcome::Reduce),
                    (Ordering::Greater, Some((loser, _))) => settle(loser, Outcome::Outranked),
                    (Ordering::Less, None) => settle(place, Outcome::Shift),
                    (Ordering::Less, Some(_)) => settle(place, Outcome::Outranked),
                    (Ordering::Equal, _) if self.share_marker(newcomer, earlier_action) => {}
                    (Ordering::Equal, _) => {
                        is_conflict = true;
                        break;
                    }
                }
                stays &= order != Ordering::Less;
                if order == Ordering::Greater {
                    standing.remove(next);
                } else {
                    next += 1;
                }
            }
            standing.extend(stays.then_some(newcomer));
            if is_conflict {
                // The generator fails here, whatever a later reduction might have outranked.
                break;
            }
        }
        let keeps_shift = standing.first().is_some_and(|first| first.reduction.is_none());
        let is_split = !is_conflict && standing.len() > 1;
        Resolution {
            state: State(state.0),
            terminal,
            had_shift,
            keeps_shift,
            candidates,
            is_split,
            counted: None,
        }
    }

    /// How a reduction fares against an action that came before it.
    fn weigh(
        &self,
        newcomer: Entrant,
        production: Production,
        earlier_action: Entrant,
    ) -> (Ordering, Reason) {
        let (grammar, lhs) = (self.grammar, self.grammar.lhs(production));
        let (own, other) =
            (&self.action_marks[newcomer.marks], &self.action_marks[earlier_action.marks]);
        let earlier = earlier_action.reduction.map(|(_, earlier)| earlier);
        if grammar.role(lhs) == SymbolRole::Top {
            (Ordering::Less, Reason::TopRule)
        } else if earlier.is_some_and(|earlier| is_same_reduction(grammar, earlier, production)) {
            (Ordering::Less, Reason::SameReduction)
        } else if grammar.joins_repeats(production) && other.repeats.contains(&lhs) {
            (Ordering::Greater, Reason::Repeat)
        } else if earlier.is_some_and(|earlier| {
            grammar.joins_repeats(earlier) && own.repeats.contains(&grammar.lhs(earlier))
        }) {
            (Ordering::Less, Reason::Repeat)
        } else {
            (own.precedence.cmp(&other.precedence), Reason::Precedence)
        }
    }

    fn share_marker(&mut self, one: Entrant, other: Entrant) -> bool {
        let [one, other] = [one, other].map(|earlier_action| {
            self.marker_sets
                .union([self.action_marks[earlier_action.marks].markers, earlier_action.inherited])
        });
        !self.precedences.is_empty()
            && self.marker_sets.get(one).intersects(self.marker_sets.get(other))
    }

    fn marks_of_shift(&mut self, core: Core, terminal: Symbol) -> usize {
        if let Some(&known) = self.of_shifts.get(&(core, terminal)) {
            return known;
        }
        let marks = self.collect_marks(core, self.items_before(core, terminal).collect());
        self.of_shifts.insert((core, terminal), marks);
        marks
    }

    fn marks_of_reduction(&mut self, core: Core, production: Production) -> usize {
        if let Some(&known) = self.of_reductions.get(&(core, production)) {
            return known;
        }
        let marks = self.collect_marks(core, vec![self.grammar.complete_item(production)]);
        self.of_reductions.insert((core, production), marks);
        marks
    }

    /// Also those that a cut stops, which the transition's target no longer shows.
    fn items_before(&self, core: Core, symbol: Symbol) -> impl Iterator<Item = Item> {
        let (grammar, cores) = (self.grammar, &self.automaton.cores);
        let kernel =
            cores.kernel(core).iter().filter(move |&&item| grammar.after_dot(item) == Some(symbol));
        let openers = self.openers.get(symbol.index()).iter();
        let begun = openers.filter(move |&&opener| {
            cores.closures.prediction(cores.closure(core), grammar.lhs(opener)).is_some()
        });
        kernel.copied().chain(begun.map(|&opener| grammar.item(opener, 0)))
    }

    fn collect_marks(&mut self, core: Core, mut items: Vec<Item>) -> usize {
        let (mut marks, number) = (ActionMarks::default(), self.action_marks.len());
        while let Some(item) = items.pop() {
            let lhs = self.grammar.item_lhs(item);
            marks.precedence =
                marks.precedence.max(self.precedences.get(item.index()).copied().unwrap_or(0));
            marks.markers =
                self.marker_sets.union([marks.markers, self.grammar.marks().markers[item.index()]]);
            if self.grammar.role(lhs) == SymbolRole::Repeat && !marks.repeats.contains(&lhs) {
                marks.repeats.push(lhs);
            }
            if self.grammar.dot(item) == 0
                && std::mem::replace(&mut self.followed[lhs.index()], number) != number
            {
                items.extend(self.items_before(core, lhs));
            }
        }
        self.action_marks.push(marks);
        number
    }
}

/// Lezer's parser knows of a reduction only its rule and its length.
pub(super) fn is_same_reduction(grammar: &Grammar, one: Production, other: Production) -> bool {
    let shape = |next| (grammar.lhs(next), grammar.rhs(next).len(), grammar.joins_repeats(next));
    shape(one) == shape(other)
}
