//! Makes a table from an automaton: resolves its cells, and numbers the states that are left.

use std::sync::{Arc, OnceLock};

use lrlens_grammar::{Algorithm, CountedStates, Grammar, Lists, Precedences, ResolvedBy, Symbol};

use super::{
    DROPPED, Resolution, State, Table, by_levels, by_marks, counts, in_pairs, in_turn, numbering,
};
use crate::automaton::Automaton;
use crate::{Control, Limits, Stop};

impl Table {
    /// The grammar's start symbol must be productive.
    pub fn build(
        grammar: Arc<Grammar>,
        precedences: Arc<Precedences>,
        algorithm: Algorithm,
        limits: Limits,
        control: &Control,
    ) -> Result<Table, Stop> {
        debug_assert!(grammar.useful_productions_of(grammar.start()).next().is_some());

        let base = Automaton::build(grammar, algorithm, None, limits, control)?;
        Self::from_base(Arc::new(base), precedences, algorithm, limits, control)
    }

    /// What [`Table::build`] gives for an edited grammar, but sooner. `symbols` tells what each
    /// symbol of this table's grammar has become. A wrong guess costs only time, as long as
    /// terminals stay terminals.
    pub fn build_next(
        &self,
        (grammar, symbols): (Arc<Grammar>, &[Option<Symbol>]),
        precedences: Arc<Precedences>,
        algorithm: Algorithm,
        limits: Limits,
        control: &Control,
    ) -> Result<Table, Stop> {
        debug_assert_eq!(symbols.len(), self.grammar().symbol_count());
        let base =
            Automaton::build(grammar, algorithm, Some((&self.base, symbols)), limits, control)?;
        Self::from_base(Arc::new(base), precedences, algorithm, limits, control)
    }

    /// Another table for the same grammar, which reuses this one's automaton where it can.
    pub fn rebuild(
        &self,
        precedences: Arc<Precedences>,
        algorithm: Algorithm,
        limits: Limits,
        control: &Control,
    ) -> Result<Table, Stop> {
        // Only LALR(1) itself has the stray states.
        let has_stray = self.grammar().policy().counted_states == CountedStates::WithStrayStart;
        let base = if algorithm == Algorithm::Ielr { Algorithm::Lalr } else { algorithm };
        if algorithm == self.algorithm() || (base == self.base.algorithm && !has_stray) {
            Self::from_base(self.base.clone(), precedences, algorithm, limits, control)
        } else {
            Self::build(self.base.grammar.clone(), precedences, algorithm, limits, control)
        }
    }

    fn from_base(
        base: Arc<Automaton>,
        precedences: Arc<Precedences>,
        algorithm: Algorithm,
        limits: Limits,
        control: &Control,
    ) -> Result<Table, Stop> {
        let automaton = match algorithm {
            Algorithm::Ielr => Arc::new(base.split(&precedences, limits, control)?),
            _ => base.clone(),
        };
        Self::resolve(base, automaton, precedences, limits, control)
    }

    /// The same automaton with every conflict left open that precedence or a marker would resolve.
    pub fn without_precedence(&self, control: &Control) -> Result<Table, Stop> {
        Self::resolve(
            self.base.clone(),
            self.automaton.clone(),
            Arc::default(),
            Limits::NONE,
            control,
        )
    }

    fn resolve(
        base: Arc<Automaton>,
        automaton: Arc<Automaton>,
        precedences: Arc<Precedences>,
        limits: Limits,
        control: &Control,
    ) -> Result<Table, Stop> {
        // Until the states are numbered, a resolution's state holds the automaton's id.
        let mut resolutions: Vec<Resolution> = Vec::new();
        let (grammar, resolved_by) = (&*automaton.grammar, automaton.grammar.policy().resolution);
        let mut by_marks = (resolved_by == ResolvedBy::Marks)
            .then(|| by_marks::MarkResolver::new(&automaton, &precedences))
            .flatten();
        automaton.for_each_conflict(limits, control, |id, terminal, has_shift, reductions| {
            let state = State(id.0);
            resolutions.push(match (&mut by_marks, resolved_by) {
                (Some(resolver), _) => resolver.resolve(id, terminal, has_shift, reductions),
                (None, ResolvedBy::LevelsInPairs) => in_pairs::resolve(
                    (grammar, &precedences),
                    (state, terminal),
                    has_shift,
                    reductions,
                ),
                (None, ResolvedBy::LevelsInTurn) => in_turn::resolve(
                    (&automaton, &precedences),
                    (id, terminal),
                    has_shift,
                    reductions,
                ),
                (None, ResolvedBy::Levels | ResolvedBy::Marks) => {
                    by_levels::resolve(&precedences, state, terminal, has_shift, reductions)
                }
            });
        })?;
        let removed =
            resolutions.iter().filter(|resolution| resolution.had_shift && !resolution.keeps_shift);
        let removed = Lists::grouped(
            automaton.state_count(),
            removed.map(|lost| (lost.state.index(), lost.terminal)),
        );
        let numbering =
            numbering::number(&automaton, &removed, precedences.keep_unreachable_states, control)?;
        let mut states = vec![DROPPED; automaton.state_count()];
        numbering
            .order
            .iter()
            .enumerate()
            .for_each(|(number, id)| states[id.index()] = State::new(number));
        let dropped = resolutions.iter().filter(|own| states[own.state.index()] == DROPPED);
        let dropped = dropped.map(Resolution::conflicts).sum();
        resolutions.retain_mut(|resolution| {
            resolution.state = states[resolution.state.index()];
            resolution.state != DROPPED
        });
        resolutions.sort_by_key(|resolution| resolution.state);
        debug_assert!(
            resolutions.is_sorted_by_key(|resolution| (resolution.state, resolution.terminal))
        );
        let conflicts = (0..).zip(&resolutions).filter(|(_, resolution)| resolution.is_conflict());
        let table = Table {
            counts: counts::Counts::default(),
            conflicts: conflicts.map(|(position, _)| position).collect(),
            never_reduced: OnceLock::new(),
            predecessors: OnceLock::new(),
            token_contexts: OnceLock::new(),
            base,
            automaton,
            precedences,
            ids: numbering.order,
            states,
            parents: numbering.parents,
            listed_kernels: numbering.kernels,
            resolutions,
        };
        Ok(Table { counts: table.count(dropped, limits, control)?, ..table })
    }
}
