//! What the searches behind the plain diagnostics find: a verdict on each conflict, and the inputs
//! that LALR's merging loses.

mod brackets;
mod carry;
mod report;
mod round;
mod search;
pub(crate) mod words;

use lrlens_grammar::{Production, Symbol};
use lrlens_lr::State;
use lrlens_lr::explain::{BareAction, Conflict, Judgement, MergingLoss};

pub(crate) use brackets::Ambiguity;

pub use report::{ExplainedCause, Explanation, Explanations, Extent, explanations};
pub use search::search;
pub(crate) use search::{Search, distance};

/// Conflicts between the same two actions, for which one example stands.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// The one that the example goes through.
    pub conflict: Conflict,
    pub cells: Vec<(State, Symbol)>,
    pub judgement: Judgement,
    /// It took more than the first round, so it is worth keeping over an edit.
    pub was_costly: bool,
    /// A sentence of the rules that the parser rejects because of it.
    pub rejected: Option<Vec<Symbol>>,
    /// Such a sentence was sought and not found, or there can be none.
    pub seems_harmless: bool,
}

impl Entry {
    pub fn actions(&self) -> (Production, BareAction) {
        (self.conflict.reduced, self.conflict.other)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    /// Sorted by their actions.
    pub entries: Vec<Entry>,
    pub losses: Vec<MergingLoss>,
    /// No more is to come for this table.
    pub is_final: bool,
}

impl Findings {
    /// The entry that stands for a cause, unless a search that is still to come may change its
    /// verdict.
    pub fn settled(&self, actions: (Production, BareAction)) -> Option<&Entry> {
        self.entries_for(actions).first().filter(|entry| self.is_final || !entry.judgement.is_open)
    }

    pub fn entries_for(&self, actions: (Production, BareAction)) -> &[Entry] {
        entries_for(&self.entries, actions)
    }
}

/// The entries must be sorted by their actions.
pub(crate) fn entries_for(entries: &[Entry], actions: (Production, BareAction)) -> &[Entry] {
    let rest = &entries[entries.partition_point(|entry| entry.actions() < actions)..];
    &rest[..rest.partition_point(|entry| entry.actions() == actions)]
}
