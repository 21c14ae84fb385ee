//! Settles contested cells as Lezer does, by the marks at the positions that ask for each action.
//!
//! The shift enters the cell first, then each reduction in its turn, and a newcomer is weighed
//! against every action that is still there.

use std::cmp::Ordering;

use lrlens_grammar::{
    Grammar, Item, Lists, Marks, Precedences, Production, SetId, SetPool, Symbol, SymbolRole,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Contender, Decision, Outcome, Reason, State};
use crate::automaton::{Automaton, Core, Node, Surroundings};

/// The marks at an action's items, and at the items that led to those of them that have just begun.
#[derive(Default)]
struct Claim {
    precedence: u32,
    markers: SetId,
    repeats: SmallVec<[Symbol; 4]>,
}

#[derive(Clone, Copy)]
struct Rival {
    /// Its place among the contenders, and its production. None for the shift.
    reduction: Option<(usize, Production)>,
    claim: usize,
    inherited: SetId,
}

pub(super) struct Referee<'a> {
    automaton: &'a Automaton,
    grammar: &'a Grammar,
    marks: &'a Marks,
    surroundings: &'a Surroundings,
    /// Empty where precedence, and with it the markers, are set aside.
    precedences: &'a [u32],
    marker_sets: SetPool,
    /// By symbol: the useful productions that begin with it.
    openers: Lists<Production>,
    claims: Vec<Claim>,
    of_shifts: FxHashMap<(Core, Symbol), usize>,
    of_reductions: FxHashMap<(Core, Production), usize>,
    /// By symbol: the last claim that followed it to the items before it.
    followed: Vec<usize>,
}

impl<'a> Referee<'a> {
    /// None for a grammar without marks.
    pub fn new(automaton: &'a Automaton, precedences: &'a Precedences) -> Option<Self> {
        let (grammar, surroundings) = (&*automaton.grammar, automaton.surroundings.as_deref()?);
        let useful = grammar.productions().filter(|&production| grammar.usefulness().is_useful(production));
        let openers = useful.filter_map(|opener| Some((grammar.rhs(opener).first()?.index(), opener)));
        Some(Self {
            automaton,
            grammar,
            marks: grammar.marks()?,
            surroundings,
            precedences: &precedences.positions,
            marker_sets: surroundings.marker_sets.clone(),
            openers: Lists::grouped(grammar.symbol_count(), openers),
            claims: Vec::new(),
            of_shifts: FxHashMap::default(),
            of_reductions: FxHashMap::default(),
            followed: vec![usize::MAX; grammar.symbol_count()],
        })
    }

    pub fn decide(
        &mut self,
        node: Node,
        terminal: Symbol,
        had_shift: bool,
        reduced: &[Production],
    ) -> Decision {
        let open = |&production| Contender { production, outcome: Outcome::Open, reason: Reason::Precedence };
        let mut contenders: SmallVec<[Contender; 2]> = reduced.iter().map(open).collect();
        let mut standing: SmallVec<[Rival; 4]> = SmallVec::new();
        let core = self.automaton.core(node);
        if had_shift {
            let claim = self.shift_claim(core, terminal);
            standing.push(Rival { reduction: None, claim, inherited: SetId::EMPTY });
        }
        let is_top = |production| self.grammar.role(self.grammar.lhs(production)) == SymbolRole::Top;
        let mut turns: SmallVec<[(usize, Production); 4]> = reduced.iter().copied().enumerate().collect();
        turns.sort_unstable_by_key(|&(_, next)| (is_top(next), self.marks.turns[next.index()]));
        let mut is_conflict = false;
        for (place, production) in turns {
            let inherited = self.surroundings.inherited(self.automaton.surrounded(node), production);
            let claim = self.reduction_claim(core, production);
            let newcomer = Rival { reduction: Some((place, production)), claim, inherited };
            let (mut next, mut stays) = (0, true);
            while let Some(&rival) = standing.get(next).filter(|_| stays) {
                let (order, reason) = self.weigh(newcomer, production, rival);
                let mut settle = |place: usize, outcome| {
                    contenders[place] = Contender { outcome, reason, ..contenders[place] };
                };
                match (order, rival.reduction) {
                    (Ordering::Greater, None) => settle(place, Outcome::Reduce),
                    (Ordering::Greater, Some((loser, _))) => settle(loser, Outcome::Outranked),
                    (Ordering::Less, None) => settle(place, Outcome::Shift),
                    (Ordering::Less, Some(_)) => settle(place, Outcome::Outranked),
                    (Ordering::Equal, _) if self.share_marker(newcomer, rival) => {}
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
        Decision { state: State(node.0), terminal, had_shift, keeps_shift, contenders, is_split }
    }

    /// How a reduction fares against an action that came before it.
    fn weigh(&self, newcomer: Rival, production: Production, rival: Rival) -> (Ordering, Reason) {
        let (grammar, lhs) = (self.grammar, self.grammar.lhs(production));
        let (own, other) = (&self.claims[newcomer.claim], &self.claims[rival.claim]);
        let earlier = rival.reduction.map(|(_, earlier)| earlier);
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

    fn share_marker(&mut self, one: Rival, other: Rival) -> bool {
        let [one, other] = [one, other]
            .map(|rival| self.marker_sets.union([self.claims[rival.claim].markers, rival.inherited]));
        !self.precedences.is_empty() && self.marker_sets.get(one).intersects(self.marker_sets.get(other))
    }

    fn shift_claim(&mut self, core: Core, terminal: Symbol) -> usize {
        if let Some(&known) = self.of_shifts.get(&(core, terminal)) {
            return known;
        }
        let claim = self.add_claim(core, self.items_before(core, terminal).collect());
        self.of_shifts.insert((core, terminal), claim);
        claim
    }

    fn reduction_claim(&mut self, core: Core, production: Production) -> usize {
        if let Some(&known) = self.of_reductions.get(&(core, production)) {
            return known;
        }
        let claim = self.add_claim(core, vec![self.grammar.complete_item(production)]);
        self.of_reductions.insert((core, production), claim);
        claim
    }

    /// Also those that a cut stops, which the move's target no longer shows.
    fn items_before(&self, core: Core, symbol: Symbol) -> impl Iterator<Item = Item> {
        let (grammar, cores) = (self.grammar, &self.automaton.cores);
        let kernel = cores.kernel(core).iter().filter(move |&&item| grammar.after_dot(item) == Some(symbol));
        let openers = self.openers.get(symbol.index()).iter();
        let begun = openers
            .filter(move |&&opener| cores.classes.slot(cores.class(core), grammar.lhs(opener)).is_some());
        kernel.copied().chain(begun.map(|&opener| grammar.item(opener, 0)))
    }

    fn add_claim(&mut self, core: Core, mut items: Vec<Item>) -> usize {
        let (mut claim, number) = (Claim::default(), self.claims.len());
        while let Some(item) = items.pop() {
            let lhs = self.grammar.item_lhs(item);
            claim.precedence = claim.precedence.max(self.precedences.get(item.index()).copied().unwrap_or(0));
            claim.markers = self.marker_sets.union([claim.markers, self.marks.markers[item.index()]]);
            if self.grammar.role(lhs) == SymbolRole::Repeat && !claim.repeats.contains(&lhs) {
                claim.repeats.push(lhs);
            }
            if self.grammar.dot(item) == 0
                && std::mem::replace(&mut self.followed[lhs.index()], number) != number
            {
                items.extend(self.items_before(core, lhs));
            }
        }
        self.claims.push(claim);
        number
    }
}

/// Lezer's parser knows of a reduction only its rule and its length.
pub(super) fn is_same_reduction(grammar: &Grammar, one: Production, other: Production) -> bool {
    let shape = |next| (grammar.lhs(next), grammar.rhs(next).len(), grammar.joins_repeats(next));
    shape(one) == shape(other)
}
