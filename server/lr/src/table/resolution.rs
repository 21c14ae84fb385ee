//! What precedence makes of a cell that has several actions.

use lrlens_grammar::{Production, Symbol, Winner};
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
    /// It gives way to another reduction.
    Outranked,
}

/// What an outcome other than [`Outcome::Open`] rests on. Only marks give more than precedence.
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

/// One reduction of a cell, and what became of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction {
    pub production: Production,
    pub outcome: Outcome,
    pub reason: Reason,
}

/// A cell of the table that had several actions, and what precedence made of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resolution {
    pub state: State,
    pub terminal: Symbol,
    pub had_shift: bool,
    pub keeps_shift: bool,
    /// Every reduction that the cell had. Of those that are left, the first is the default.
    pub candidates: SmallVec<[Reduction; 2]>,
    pub(super) is_split: bool,
    /// The shift/reduce and the reduce/reduce conflicts, where they are not counted as Yacc does.
    pub(super) counted: Option<[u16; 2]>,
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

impl std::iter::Sum for ConflictCounts {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::default(), |sum, own| Self {
            shift_reduce: sum.shift_reduce + own.shift_reduce,
            reduce_reduce: sum.reduce_reduce + own.reduce_reduce,
        })
    }
}

impl From<Option<Winner>> for Outcome {
    fn from(winner: Option<Winner>) -> Self {
        match winner {
            None => Outcome::Open,
            Some(Winner::Shift) => Outcome::Shift,
            Some(Winner::Reduce) => Outcome::Reduce,
            Some(Winner::Neither) => Outcome::Error,
        }
    }
}

impl Resolution {
    /// The reductions that precedence leaves.
    pub fn reductions(&self) -> impl Iterator<Item = Production> + Clone {
        let kept = self
            .candidates
            .iter()
            .filter(|reduction| matches!(reduction.outcome, Outcome::Open | Outcome::Reduce));
        kept.map(|reduction| reduction.production)
    }

    /// Whether `%nonassoc` makes the terminal an error here, whatever else is left.
    pub fn is_error(&self) -> bool {
        self.candidates.iter().any(|reduction| reduction.outcome == Outcome::Error)
    }

    /// The reduction that the parser performs, if it performs one.
    pub fn chosen_reduction(&self) -> Option<Production> {
        self.reductions().next().filter(|_| !self.keeps_shift && !self.is_error())
    }

    /// Whether ambiguity markers allow the actions that are left, so that the parser tries them
    /// all.
    pub fn is_split(&self) -> bool {
        self.is_split
    }

    /// Leaves only the action that the parser takes by default.
    pub(super) fn settle(&mut self) {
        let (chosen, keeps_shift) = (self.chosen_reduction(), self.keeps_shift);
        self.counted = None;
        for reduction in &mut self.candidates {
            if matches!(reduction.outcome, Outcome::Open | Outcome::Reduce)
                && Some(reduction.production) != chosen
            {
                reduction.outcome = if keeps_shift { Outcome::Shift } else { Outcome::Outranked };
            }
        }
    }

    pub fn conflicts(&self) -> ConflictCounts {
        if let Some([shift_reduce, reduce_reduce]) = self.counted.map(|own| own.map(usize::from)) {
            return ConflictCounts { shift_reduce, reduce_reduce };
        }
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
