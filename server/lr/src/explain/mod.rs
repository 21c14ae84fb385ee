//! Verdicts on conflicts, each with what shows it.

mod chain;
mod effort;
mod explainer;
mod forks;
mod lookahead;
mod loss;
mod search;
mod sentence;
mod stacks;

use lrlens_grammar::{Algorithm, Grammar, Production, Symbol};

use crate::{Action, Decision, State, Step, Table, Tree};
pub use chain::{Chain, why_lookahead};
use effort::Effort;
pub use explainer::{Explainer, Judgement};
pub use lookahead::MOST_LOOKAHEAD;
pub use loss::{MergingLoss, lost_sentence, merging_losses};
pub use sentence::Sentence;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// Accepting counts as shifting the end of input.
    Shift,
    Reduce(Production),
}

impl Side {
    pub fn of(action: Action) -> Self {
        if let Action::Reduce(production) = action { Side::Reduce(production) } else { Side::Shift }
    }

    pub fn production(self) -> Option<Production> {
        if let Side::Reduce(production) = self { Some(production) } else { None }
    }

    /// What precedence leaves in the cell, sorted.
    pub fn all_in(cell: &Decision) -> impl Iterator<Item = Side> {
        cell.keeps_shift.then_some(Side::Shift).into_iter().chain(cell.reductions().map(Side::Reduce))
    }
}

/// Two actions of one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Conflict {
    /// Of two reductions, the later production.
    pub reduced: Production,
    pub rival: Side,
    pub terminal: Symbol,
    pub state: State,
}

impl Conflict {
    /// Each reduction against the shift, and against the first reduction.
    pub fn all(table: &Table) -> impl Iterator<Item = Conflict> {
        table.conflicts().flat_map(|cell| {
            let first = cell.reductions().next();
            cell.reductions().flat_map(move |reduced| {
                let rivals = [
                    cell.keeps_shift.then_some(Side::Shift),
                    first.filter(|&first| first != reduced).map(Side::Reduce),
                ];
                rivals.into_iter().flatten().map(move |rival| Conflict {
                    reduced,
                    rival,
                    terminal: cell.terminal,
                    state: cell.state,
                })
            })
        })
    }

    pub fn sides(self) -> [Side; 2] {
        [Side::Reduce(self.reduced), self.rival]
    }

    pub fn signature(self, table: &Table) -> Signature {
        Signature(table.core(self.state), self.terminal, self.sides())
    }
}

/// What a conflict has in common with those in the other states of its core.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Signature(usize, Symbol, [Side; 2]);

/// A tree from the start symbol, whose leaves may be nonterminals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub tree: Tree,
    /// How many leaves lie before the conflict. They are the parser's stack there.
    pub point: usize,
}

impl Derivation {
    pub fn prefix(&self) -> Vec<Symbol> {
        self.tree.root().leaves().take(self.point).collect()
    }

    /// The same in another grammar, if that has all its steps.
    pub fn translated(&self, grammar: &Grammar, translate: impl Fn(Step) -> Option<Step>) -> Option<Self> {
        let steps = self.tree.root().steps().iter().map(|&step| translate(step)).collect::<Option<_>>()?;
        Some(Self { tree: Tree::new(grammar, steps), point: self.point })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    Ambiguous,
    /// With the weakest algorithm that is free of it.
    Merged(Algorithm),
    /// With how many tokens decide it.
    Lookahead(usize),
    Undecided,
}
