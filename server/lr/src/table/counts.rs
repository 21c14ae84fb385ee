//! The numbers that the generator prints, where its states are not just those of the table.

use lrlens_grammar::{CountedStates, SymbolRole};

use super::{ConflictCounts, Resolution, Table, token_classes};
use crate::{Control, Limits, Stop};

#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub states: usize,
    pub conflicts: ConflictCounts,
}

impl Table {
    /// `dropped` are the conflicts in the automaton's states that the table does not have.
    pub(super) fn count(
        &self,
        dropped: ConflictCounts,
        limits: Limits,
        control: &Control,
    ) -> Result<Counts, Stop> {
        let grammar = self.grammar();
        let own: ConflictCounts = self.conflicts().map(Resolution::conflicts).sum();
        let (states, conflicts) = match grammar.policy().counted_states {
            CountedStates::AsBuilt => (self.state_count(), own),
            CountedStates::WithoutHelpers if self.class_overlaps().is_empty() => {
                let only_accepts =
                    |state| self.accepted(state).is_some() && self.kernel(state).len() == 1;
                (
                    self.states()
                        .filter(|&state| !self.reduces_class(state) && !only_accepts(state))
                        .count(),
                    own,
                )
            }
            CountedStates::WithoutHelpers => {
                token_classes::count_as_terminals(self, limits, control)?
            }
            CountedStates::WithStrayStart => {
                // A partial parser accepts without shifting the rest.
                let is_added = |&state: &_| {
                    self.entry_symbol(state)
                        .is_some_and(|own| grammar.role(own) == SymbolRole::Rest)
                };
                let added = self.states().filter(is_added).count();
                (self.automaton.state_count() - added, [own, dropped].into_iter().sum())
            }
        };
        Ok(Counts { states, conflicts })
    }

    pub fn generator_state_count(&self) -> usize {
        self.counts.states
    }

    /// As the generator counts them.
    pub fn conflict_counts(&self) -> ConflictCounts {
        self.counts.conflicts
    }
}
