//! Settles contested cells by precedence and associativity, as Yacc does.

use std::cmp::Ordering;

use lrlens_grammar::{Associativity, Precedences, Production, Symbol};
use smallvec::SmallVec;

use super::State;

/// How a reduction fares against the shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// Precedence does not decide.
    Open,
    Shift,
    Reduce,
    /// `%nonassoc`: neither.
    Error,
    /// Lezer: it gives way to another reduction.
    Outranked,
}

/// What an outcome other than [`Outcome::Open`] rests on. Only Lezer has more than precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    Precedence,
    /// Repeats associate to the left.
    Repeat,
    /// Another production has the same rule and length, so the parser does the same for both.
    SameReduction,
    /// A top rule ends the parse only where nothing else can be done.
    TopRule,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contender {
    pub production: Production,
    pub outcome: Outcome,
    pub reason: Reason,
}

/// A cell of the table that had several actions, and what precedence made of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decision {
    pub state: State,
    pub terminal: Symbol,
    pub had_shift: bool,
    pub keeps_shift: bool,
    /// In the order of the productions.
    pub contenders: SmallVec<[Contender; 2]>,
    pub(super) is_split: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

impl ConflictCounts {
    pub fn total(self) -> usize {
        self.shift_reduce + self.reduce_reduce
    }
}

pub(crate) fn weigh(precedences: &Precedences, production: Production, terminal: Symbol) -> Outcome {
    let Some((reduce, shift)) = precedences.of_production(production).zip(precedences.of_terminal(terminal))
    else {
        return Outcome::Open;
    };
    match (reduce.level.cmp(&shift.level), shift.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Outcome::Reduce,
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Outcome::Shift,
        (Ordering::Equal, Associativity::Forbidden) => Outcome::Error,
        (Ordering::Equal, Associativity::Unspecified) => Outcome::Open,
    }
}

impl Decision {
    /// Once a reduction has removed the shift, the later ones have nothing to be weighed against.
    pub(super) fn new(
        precedences: &Precedences,
        state: State,
        terminal: Symbol,
        had_shift: bool,
        reductions: &[Production],
    ) -> Self {
        let mut keeps_shift = had_shift;
        let contenders = reductions.iter().map(|&production| {
            let outcome = if keeps_shift { weigh(precedences, production, terminal) } else { Outcome::Open };
            keeps_shift &= matches!(outcome, Outcome::Open | Outcome::Shift);
            Contender { production, outcome, reason: Reason::Precedence }
        });
        let contenders = contenders.collect();
        Self { state, terminal, had_shift, keeps_shift, contenders, is_split: false }
    }

    /// The reductions that precedence leaves.
    pub fn reductions(&self) -> impl Iterator<Item = Production> + Clone {
        let kept = self
            .contenders
            .iter()
            .filter(|contender| matches!(contender.outcome, Outcome::Open | Outcome::Reduce));
        kept.map(|contender| contender.production)
    }

    /// Whether `%nonassoc` makes the terminal an error here, whatever else is left.
    pub fn is_error(&self) -> bool {
        self.contenders.iter().any(|contender| contender.outcome == Outcome::Error)
    }

    /// The reduction that the parser performs, if it performs one.
    pub fn chosen_reduction(&self) -> Option<Production> {
        self.reductions().next().filter(|_| !self.keeps_shift && !self.is_error())
    }

    /// Whether ambiguity markers allow the actions that are left, so that the parser tries them all.
    pub fn is_split(&self) -> bool {
        self.is_split
    }

    pub fn conflicts(&self) -> ConflictCounts {
        let reductions = if self.is_split { 0 } else { self.reductions().count() };
        ConflictCounts {
            shift_reduce: usize::from(self.keeps_shift && reductions > 0),
            reduce_reduce: reductions.saturating_sub(1),
        }
    }

    pub fn is_conflict(&self) -> bool {
        self.conflicts().total() > 0
    }
}
