//! Verdicts on conflicts, each with what shows it.

mod alike;
mod chain;
mod effort;
mod explainer;
mod forks;
mod lookahead;
mod merging;
mod rejected;
pub(crate) mod search;
pub(crate) mod sentence;
mod unambiguous;

use lrlens_grammar::{Algorithm, Production, Symbol, Translation};

use crate::{Action, Resolution, State, Step, Table, Tree};
pub use chain::{Chain, why_lookahead};
pub(crate) use effort::Effort;
pub use explainer::{Explainer, Judgement};
pub use lookahead::MOST_LOOKAHEAD;
pub use merging::{MergingLoss, merging_losses};
pub use search::Repetition;
pub use sentence::Sentence;

/// An action without the state that a shift leads to, so that it means the same in every state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum BareAction {
    /// Accepting counts as shifting the end of input.
    Shift,
    Reduce(Production),
}

impl BareAction {
    pub fn of(action: Action) -> Self {
        if let Action::Reduce(production) = action {
            BareAction::Reduce(production)
        } else {
            BareAction::Shift
        }
    }

    pub fn production(self) -> Option<Production> {
        if let BareAction::Reduce(production) = self { Some(production) } else { None }
    }

    pub fn translated(self, translation: &Translation) -> Option<Self> {
        match self {
            BareAction::Shift => Some(self),
            BareAction::Reduce(production) => {
                translation.production(production).map(BareAction::Reduce)
            }
        }
    }

    /// What precedence leaves in the cell, sorted.
    pub fn all_in(cell: &Resolution) -> impl Iterator<Item = BareAction> {
        cell.keeps_shift
            .then_some(BareAction::Shift)
            .into_iter()
            .chain(cell.reductions().map(BareAction::Reduce))
    }
}

/// Two actions of one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Conflict {
    /// Of two reductions, the one that is not the default.
    pub reduced: Production,
    pub other: BareAction,
    pub terminal: Symbol,
    pub state: State,
}

impl Conflict {
    /// Each reduction against the shift, and against the first reduction.
    pub fn all(table: &Table) -> impl Iterator<Item = Conflict> {
        table.conflicts().flat_map(|cell| {
            let first = cell.reductions().next();
            cell.reductions().flat_map(move |reduced| {
                let others = [
                    cell.keeps_shift.then_some(BareAction::Shift),
                    first.filter(|&first| first != reduced).map(BareAction::Reduce),
                ];
                others.into_iter().flatten().map(move |other| Conflict {
                    reduced,
                    other,
                    terminal: cell.terminal,
                    state: cell.state,
                })
            })
        })
    }

    pub fn actions(self) -> [BareAction; 2] {
        [BareAction::Reduce(self.reduced), self.other]
    }

    /// A cell's count may be lower than the number of its pairs. It then covers the first ones.
    pub fn is_counted(self, table: &Table) -> bool {
        table.resolution(self.state, self.terminal).is_some_and(|cell| {
            let rank = cell.reductions().take_while(|&own| own != self.reduced).count();
            let counts = cell.conflicts();
            match self.other {
                BareAction::Shift => rank < counts.shift_reduce,
                BareAction::Reduce(_) if cell.keeps_shift => rank <= counts.reduce_reduce,
                BareAction::Reduce(_) => rank <= counts.total(),
            }
        })
    }

    pub fn signature(self, table: &Table) -> Signature {
        Signature(table.core(self.state), self.terminal, self.actions())
    }
}

/// What a conflict has in common with those in the other states of its core.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Signature(usize, Symbol, [BareAction; 2]);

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
    pub fn translated(&self, translation: &Translation) -> Option<Self> {
        let translate = |&step: &Step| match step {
            Step::Leaf(symbol) => translation.symbol(symbol).map(Step::Leaf),
            Step::Node(production) => translation.production(production).map(Step::Node),
        };
        let steps = self.tree.root().steps().iter().map(translate).collect::<Option<_>>()?;
        Some(Self { tree: Tree::new(translation.new, steps), point: self.point })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    Ambiguous,
    /// With the weakest algorithm that is free of it.
    Merged(Algorithm),
    /// With how many tokens decide it.
    Lookahead(usize),
    /// No fixed number of tokens decides it.
    Unbounded,
    Undecided,
}
