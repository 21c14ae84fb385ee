//! Who wins a contested cell, given which of its reductions are present.

use lrlens_grammar::{Precedences, Production, Symbol};
use smallvec::SmallVec;

use crate::table::{Outcome, weigh};

/// What the paper calls an inadequacy, without the state: only what decides the winner.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Contest {
    has_shift: bool,
    /// How each reduction fares against the shift, in the order of the productions.
    outcomes: SmallVec<[Outcome; 4]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Winner {
    Shift,
    Reduction(usize),
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presence {
    Always,
    /// It depends on the lookaheads of the kernel.
    Possibly,
    Never,
}

impl Contest {
    pub fn new(
        precedences: &Precedences,
        terminal: Symbol,
        has_shift: bool,
        reductions: &[Production],
    ) -> Self {
        let outcome =
            |&production| if has_shift { weigh(precedences, production, terminal) } else { Outcome::Open };
        // A tie under %precedence stays a conflict, yet Bison's splitting counts it for the reduction.
        let ties = |&production: &Production| {
            has_shift
                && precedences.of_production(production).is_some()
                && precedences.of_terminal(terminal).is_some()
        };
        let outcomes = reductions.iter().map(|production| match outcome(production) {
            Outcome::Open if ties(production) => Outcome::Reduce,
            other => other,
        });
        Self { has_shift, outcomes: outcomes.collect() }
    }

    /// The reductions that the shift does not eliminate.
    fn survivors(&self) -> impl Iterator<Item = (usize, Outcome)> {
        self.outcomes.iter().copied().enumerate().filter(|&(_, outcome)| outcome != Outcome::Shift)
    }

    /// `None` where the cell would be empty.
    pub fn winner(&self, is_present: impl Fn(usize) -> bool) -> Option<Winner> {
        let mut earliest = None;
        for (reduction, outcome) in self.survivors().filter(|&(reduction, _)| is_present(reduction)) {
            let earliest = *earliest.get_or_insert(reduction);
            match outcome {
                Outcome::Error => return Some(Winner::Error),
                Outcome::Open if self.has_shift => {}
                _ => return Some(Winner::Reduction(earliest)),
            }
        }
        self.has_shift.then_some(Winner::Shift)
    }

    /// Whether no way of splitting the node can change the winner.
    pub fn is_split_stable(&self, presence: impl Fn(usize) -> Presence) -> bool {
        let mut present =
            self.survivors().filter(|&(reduction, _)| presence(reduction) != Presence::Never).peekable();
        let Some(&(earliest, _)) = present.peek() else { return true };
        let earliest_is_certain = presence(earliest) == Presence::Always;
        if !self.has_shift {
            return earliest_is_certain;
        }
        let mut possible = None;
        for (reduction, outcome) in present.filter(|&(_, outcome)| outcome != Outcome::Open) {
            if *possible.get_or_insert(outcome) != outcome
                || (outcome == Outcome::Reduce && !earliest_is_certain)
            {
                return false;
            }
            if presence(reduction) == Presence::Always {
                return true;
            }
        }
        possible.is_none()
    }
}
