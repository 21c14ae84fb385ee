//! Conflicts by their two actions: a production that cannot tell whether to reduce, or two that
//! both could.

use lrlens_lr::compare::ConflictKey;
use std::collections::BTreeMap;

use lrlens_grammar::{Grammar, Item, Production, Symbol, TerminalSet};
use lrlens_lr::explain::{BareAction, Conflict};
use lrlens_lr::{State, Table};
use lrlens_syntax::{Code, Span};

use crate::show::Show;

/// All conflicts between the same two actions.
#[derive(Clone)]
pub(crate) struct ActionPair {
    /// Of two reductions, the one that the parser does not choose.
    pub reduced: Production,
    pub other: BareAction,
    /// In the order of the states.
    pub cells: Vec<(State, Symbol)>,
}

/// Without those that rest on a production which may be misread.
pub(crate) fn pairs(show: Show, table: &Table) -> Vec<ActionPair> {
    let mut cells = BTreeMap::<_, Vec<(State, Symbol)>>::new();
    for Conflict { reduced, other, terminal, state } in Conflict::all(table) {
        cells.entry((reduced, other)).or_default().push((state, terminal));
    }
    let pairs =
        cells.into_iter().map(|((reduced, other), cells)| ActionPair { reduced, other, cells });
    pairs.filter(|pair| !pair.is_doubtful(show)).collect()
}

impl ActionPair {
    pub fn actions(&self) -> (Production, BareAction) {
        (self.reduced, self.other)
    }

    /// As the generator counts them.
    pub fn count(&self, table: &Table) -> usize {
        let conflict = |&(state, terminal): &(State, Symbol)| Conflict {
            reduced: self.reduced,
            other: self.other,
            terminal,
            state,
        };
        self.cells.iter().filter(|cell| conflict(cell).is_counted(table)).count()
    }

    pub fn keys(&self) -> impl Iterator<Item = ConflictKey> {
        self.cells.iter().map(|&(_, terminal)| {
            ConflictKey::of(terminal, [BareAction::Reduce(self.reduced), self.other])
        })
    }

    /// The one or two that would be reduced.
    pub fn productions(&self) -> impl Iterator<Item = Production> + use<> {
        std::iter::once(self.reduced).chain(self.other.production())
    }

    pub fn code(&self) -> Code {
        if self.other != BareAction::Shift { Code::ReduceReduce } else { Code::ShiftReduce }
    }

    /// A production that may be misread gives conflicts that the finished one would not.
    fn is_doubtful(&self, show: Show) -> bool {
        let is_damaged = |production| {
            show.reading.alternative_of(production).is_some_and(|found| found.is_damaged)
        };
        is_damaged(self.reduced) || self.other.production().is_some_and(is_damaged)
    }

    pub fn tokens(&self, table: &Table) -> TerminalSet {
        table.grammar().set_of(self.cells.iter().map(|&(_, terminal)| terminal))
    }

    pub fn states(&self) -> Vec<State> {
        let mut states: Vec<State> = self.cells.iter().map(|&(state, _)| state).collect();
        states.dedup();
        states
    }

    /// The cell with the shortest prefix.
    pub fn nearest_cell(&self, table: &Table) -> (State, Symbol) {
        let firsts = self.cells.chunk_by(|left, right| left.0 == right.0).map(|cells| cells[0]);
        firsts.min_by_key(|&(state, _)| table.path_to(state).len()).unwrap_or_default()
    }

    /// The items of the other action. Those of the nearest cell come first.
    pub fn other_items(&self, table: &Table, nearest: (State, Symbol)) -> Vec<Item> {
        if let BareAction::Reduce(other) = self.other {
            return vec![table.grammar().complete_item(other)];
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let cells = std::iter::once(&nearest).chain(&self.cells);
        cells
            .flat_map(|&(state, terminal)| table.shifting_items(state, terminal))
            .filter(|&item| seen.insert(item))
            .collect()
    }

    pub fn kind(&self, grammar: &Grammar) -> &'static str {
        kind(grammar, self.other, self.cells.iter().map(|&(_, terminal)| terminal))
    }

    /// Where it is underlined.
    pub fn span(&self, show: Show) -> Span {
        show.reading.origin(self.reduced).span
    }
}

/// The word before "conflict". Accepting counts as a shift, but nothing is shifted then.
pub(crate) fn kind(
    grammar: &Grammar,
    other: BareAction,
    mut tokens: impl Iterator<Item = Symbol>,
) -> &'static str {
    match other {
        BareAction::Reduce(_) => "Reduce/reduce",
        BareAction::Shift
            if !grammar.policy().shifts_end && tokens.all(|token| token == Symbol::END) =>
        {
            "Accept/reduce"
        }
        BareAction::Shift => "Shift/reduce",
    }
}
