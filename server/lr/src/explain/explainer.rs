//! Gives each conflict its verdict, trying the cheap proofs first.
//!
//! Each verdict has a proof of its own. `Ambiguous` is two derivations of one string. `Merged` is a
//! stronger algorithm's table without the conflict. `Lookahead` is a bound on the tokens that can
//! follow both actions. `Unbounded` is a part of any length that can follow both. The search for an
//! ambiguity may never end, so it is repeated in rounds of growing effort, and a conflict with no
//! proof is `Undecided`.

use std::cell::OnceCell;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use lrlens_grammar::{Algorithm, Symbol};
use rustc_hash::FxHashSet;

use super::Repetition;
use super::forks::Forks;
use super::rejected::Rejections;
use super::search::{Breadth, Searcher};
use super::sentence::Speller;
use super::unambiguous::Noncanonical;
use super::{
    BareAction, Conflict, Derivation, Effort, Sentence, Signature, Verdict, lookahead,
    why_lookahead,
};
use crate::State;
use crate::{Control, Limits, Step, Table};

/// By round: the effort of one search for an ambiguity.
const AMBIGUITY_EFFORT: [usize; 3] = [3_000, 30_000, 300_000];
const NARROW_EFFORT: usize = 1_500;
const EXAMPLE_EFFORT: usize = 10_000;
const LOOKAHEAD_EFFORT: usize = 100_000;
const EXPLORATION_EFFORT: usize = 30_000;
const FORKING_EFFORT: usize = 12_000;
const REPETITION_EFFORT: usize = 2_000;
const NONCANONICAL_EFFORT: usize = 60_000;
const REJECTED_EFFORT: usize = 2_000;
/// How many tokens are tried after the conflict's own, to find a sentence that is rejected.
const MOST_SECOND_TOKENS: usize = 6;
/// Canonical LR(1) is consulted only where it is quick to build.
const MOST_CANONICAL_STATES: usize = 30_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Judgement {
    pub verdict: Verdict,
    /// One for each of the conflict's actions. Those of an ambiguity have the same leaves. An
    /// action has none if no input takes it.
    pub derivations: [Option<Derivation>; 2],
    /// A longer search could give another verdict.
    pub is_open: bool,
    /// It is proved that no two derivations of one string part at the conflict.
    pub is_unambiguous: bool,
    /// For `Unbounded`.
    pub repetition: Option<Repetition>,
}

impl Judgement {
    pub const UNDECIDED: Judgement = Judgement {
        verdict: Verdict::Undecided,
        derivations: [None, None],
        is_open: true,
        is_unambiguous: false,
        repetition: None,
    };
}

/// By algorithm: the conflicts that it leaves, unless its table is too large.
type Stronger = [OnceLock<Option<FxHashSet<Signature>>>; Algorithm::ALL.len()];

pub struct Explainer<'a> {
    table: &'a Table,
    resolved: Searcher<'a>,
    /// In the same automaton without precedence.
    open: Searcher<'a>,
    speller: Speller<'a>,
    noncanonical: OnceCell<Noncanonical<'a>>,
    unbounded_symbols: OnceCell<Vec<bool>>,
    rejections: Option<Rejections<'a>>,
    stronger: Arc<Stronger>,
    lookahead_proofs: lookahead::Proofs,
    limits: Limits,
    control: &'a Control,
    deadline: Instant,
}

impl<'a> Explainer<'a> {
    pub const ROUNDS: usize = AMBIGUITY_EFFORT.len();

    /// `open` is the table without precedence. The deadline ends searches for ambiguity and
    /// lookahead.
    pub fn new(
        table: &'a Table,
        open: &'a Table,
        limits: Limits,
        control: &'a Control,
        deadline: Instant,
    ) -> Self {
        let (resolved, open, speller) =
            (Searcher::new(table), Searcher::new(open), Speller::new(table));
        Self {
            table,
            resolved,
            open,
            speller,
            noncanonical: OnceCell::new(),
            unbounded_symbols: OnceCell::new(),
            rejections: None,
            stronger: Arc::default(),
            lookahead_proofs: lookahead::Proofs::default(),
            limits,
            control,
            deadline,
        }
    }

    /// Makes explainers for other threads. They share the tables that are costly to build.
    pub fn colleagues(&self) -> impl Fn() -> Self + Sync + use<'a> {
        let Self { table, limits, control, deadline, .. } = *self;
        let (open, stronger) = (self.open.table, self.stronger.clone());
        move || Self {
            stronger: stronger.clone(),
            ..Self::new(table, open, limits, control, deadline)
        }
    }

    fn effort(&self, units: usize) -> Effort<'a> {
        Effort::new(units, self.control).until(self.deadline)
    }

    fn in_open(&self, conflict: Conflict) -> Conflict {
        Conflict { state: self.table.same_state_in(self.open.table, conflict.state), ..conflict }
    }

    /// The first round. Later ones are for [`Explainer::search_further`].
    pub fn judge(&mut self, conflict: Conflict) -> Judgement {
        let quick = self.resolved.ambiguity(
            conflict,
            None,
            Breadth::Narrow,
            &mut self.effort(NARROW_EFFORT),
        );
        if let Some(trees) = quick {
            return Judgement::ambiguous(trees);
        }
        if let Some(verdict) = self.weakest_free_of(conflict).map(Verdict::Merged) {
            return Judgement { verdict, is_open: false, ..Judgement::UNDECIDED };
        }
        let mut known = self.search_further(conflict, &Judgement::UNDECIDED, 0);
        if known.verdict == Verdict::Ambiguous {
            return known;
        }
        if let Some(proved) = self.by_lookahead(conflict) {
            return proved;
        }
        let test = self.noncanonical.get_or_init(|| Noncanonical::new(self.table));
        if known.is_open
            && test.rules_out_ambiguity(conflict, &mut self.effort(NONCANONICAL_EFFORT))
        {
            (known.is_open, known.is_unambiguous) = (false, true);
        }
        self.with_repetition(conflict, known, REPETITION_EFFORT)
    }

    /// The same verdict as [`Explainer::judge`] gives, if a few tokens decide the conflict. Where
    /// they are likely to, this saves the searches for an ambiguity, which would all fail.
    pub fn by_lookahead(&mut self, conflict: Conflict) -> Option<Judgement> {
        let verdict = Verdict::Lookahead(self.common_tokens(conflict)?.len() + 1);
        let proved =
            Judgement { verdict, is_open: false, is_unambiguous: true, ..Judgement::UNDECIDED };
        self.weakest_free_of(conflict).is_none().then_some(proved)
    }

    fn with_repetition(&mut self, conflict: Conflict, known: Judgement, units: usize) -> Judgement {
        let effort = &mut self.effort(units);
        let symbols =
            self.unbounded_symbols.get_or_init(|| self.table.grammar().unbounded_symbols());
        match self.resolved.repetition(conflict, None, symbols, effort) {
            None => self.in_known_context(conflict, known, units),
            repetition => Judgement { verdict: Verdict::Unbounded, repetition, ..known },
        }
    }

    /// The stacks on which the conflict's token can follow one of its reductions.
    fn contexts(&self, conflict: Conflict) -> Vec<Vec<Symbol>> {
        let reduced = conflict.actions().into_iter().filter_map(BareAction::production);
        reduced
            .filter_map(|own| {
                why_lookahead(self.table, conflict.state, own, conflict.terminal)?.prefix
            })
            .collect()
    }

    /// In a large grammar, a search that must guess what lies below the conflict can drown in
    /// contexts. So this gives it one.
    fn in_known_context(
        &mut self,
        conflict: Conflict,
        known: Judgement,
        units: usize,
    ) -> Judgement {
        let examples = self.examples(conflict, Verdict::Undecided);
        let mut prefixes: Vec<Vec<Symbol>> =
            examples.iter().flatten().map(Derivation::prefix).collect();
        prefixes.extend(self.contexts(conflict));
        prefixes.dedup();
        let (grammar, is_open) = (self.table.grammar(), known.is_open);
        let effort = || Effort::new(units, self.control).until(self.deadline);
        let symbols = self.unbounded_symbols.get_or_init(|| grammar.unbounded_symbols());
        let [one, other] = examples;
        let mut found =
            one.zip(other).and_then(|both| Judgement::of_examples(both.into(), symbols));
        for prefix in prefixes.iter().map(|own| Some(&own[..])) {
            if found.is_none() && is_open {
                found = self
                    .resolved
                    .ambiguity(conflict, prefix, Breadth::Full, &mut effort())
                    .map(Judgement::ambiguous);
            }
            found = found.or_else(|| {
                self.resolved
                    .repetition(conflict, prefix, symbols, &mut effort())
                    .map(Judgement::unbounded)
            });
        }
        match found {
            Some(found) if found.verdict == Verdict::Ambiguous => found,
            Some(Judgement { verdict, repetition, .. }) => {
                Judgement { verdict, repetition, ..known }
            }
            None => known,
        }
    }

    /// An ambiguity that precedence leaves is preferred to one that it settles further on.
    pub fn search_further(
        &mut self,
        conflict: Conflict,
        known: &Judgement,
        round: usize,
    ) -> Judgement {
        let mut effort = self.effort(AMBIGUITY_EFFORT[round]);
        let mut found = self.resolved.ambiguity(conflict, None, Breadth::Full, &mut effort);
        if found.is_none()
            && self
                .table
                .resolutions()
                .iter()
                .any(|cell| cell.candidates.iter().any(|own| own.outcome != crate::Outcome::Open))
        {
            effort = self.effort(AMBIGUITY_EFFORT[round]);
            found = self.open.ambiguity(self.in_open(conflict), None, Breadth::Full, &mut effort);
        }
        if let Some(trees) = found {
            return Judgement::ambiguous(trees);
        }
        let is_unambiguous = !effort.has_run_out();
        let mut known = Judgement { is_open: !is_unambiguous, is_unambiguous, ..known.clone() };
        if round > 0 && known.verdict == Verdict::Undecided {
            known = self.with_repetition(conflict, known, AMBIGUITY_EFFORT[round] / 2);
        }
        // The last round is long, so it is kept for the conflicts that have no verdict at all.
        known.is_open &= round == 0 || known.verdict == Verdict::Undecided;
        known
    }

    fn common_tokens(&mut self, conflict: Conflict) -> Option<Vec<Symbol>> {
        let effort = || Effort::new(LOOKAHEAD_EFFORT, self.control).until(self.deadline);
        let conflict = self.in_open(conflict);
        self.lookahead_proofs.common_tokens(self.open.table, conflict, effort)
    }

    /// IELR(1) has every conflict of canonical LR(1), so where it is free of one, canonical LR(1)
    /// is too.
    fn weakest_free_of(&self, conflict: Conflict) -> Option<Algorithm> {
        let (table, wanted) = (self.table, conflict.signature(self.table));
        Algorithm::ALL.into_iter().filter(|&algorithm| algorithm > table.algorithm()).find(
            |&algorithm| {
                let conflicts = self.stronger[algorithm as usize].get_or_init(|| {
                    let most = if algorithm == Algorithm::Lr1 {
                        MOST_CANONICAL_STATES
                    } else {
                        usize::MAX
                    };
                    let limits = Limits { states: self.limits.states.min(most), ..self.limits };
                    let other = table
                        .rebuild(table.precedences().clone(), algorithm, limits, self.control)
                        .ok()?;
                    let pairs = other.conflicts().flat_map(|cell| {
                        let (terminal, state) = (cell.terminal, cell.state);
                        cell.reductions().flat_map(move |reduced| {
                            BareAction::all_in(cell).map(move |other| Conflict {
                                reduced,
                                other,
                                terminal,
                                state,
                            })
                        })
                    });
                    Some(pairs.map(|pair| pair.signature(&other)).collect())
                });
                conflicts.as_ref().is_some_and(|conflicts| !conflicts.contains(&wanted))
            },
        )
    }

    /// An input for each action, with a common prefix if they can have one.
    pub fn examples(&mut self, conflict: Conflict, verdict: Verdict) -> [Option<Derivation>; 2] {
        let common = if matches!(verdict, Verdict::Lookahead(_)) {
            self.common_tokens(conflict)
        } else {
            None
        };
        let actions = conflict.actions();
        for terminals in common.into_iter().chain([vec![conflict.terminal]]) {
            for leader in [0, 1] {
                let Some(first) = self.example_anywhere(conflict, actions[leader], &terminals)
                else {
                    break;
                };
                if let Some(second) =
                    self.example(conflict, actions[1 - leader], &terminals, Some(&first.prefix()))
                {
                    return if leader == 0 { [first, second] } else { [second, first] }.map(Some);
                }
            }
        }
        actions.map(|action| self.example_anywhere(conflict, action, &[conflict.terminal]))
    }

    fn example_anywhere(
        &mut self,
        conflict: Conflict,
        action: BareAction,
        terminals: &[Symbol],
    ) -> Option<Derivation> {
        self.example(conflict, action, terminals, None).or_else(|| {
            let contexts = self.contexts(conflict);
            contexts
                .iter()
                .find_map(|prefix| self.example(conflict, action, terminals, Some(prefix)))
        })
    }

    fn example(
        &mut self,
        conflict: Conflict,
        action: BareAction,
        terminals: &[Symbol],
        prefix: Option<&[Symbol]>,
    ) -> Option<Derivation> {
        let (effort, open_state) =
            (|| Effort::new(EXAMPLE_EFFORT, self.control), self.in_open(conflict).state);
        let resolved =
            self.resolved.example(conflict.state, action, terminals, prefix, &mut effort());
        resolved.or_else(|| self.open.example(open_state, action, terminals, prefix, &mut effort()))
    }

    /// A whole input on which the parser meets the conflict, from one of the derivations if
    /// possible.
    pub fn sentence(
        &mut self,
        conflict: Conflict,
        derivations: &[Option<Derivation>; 2],
    ) -> Option<Sentence> {
        let nearer = self.in_shortest_context(conflict, derivations);
        let mut examples = nearer.iter().chain(derivations.iter().flatten());
        examples.clone().find_map(|example| self.speller.spell(example, conflict.state)).or_else(
            || {
                let explored = self.speller.explore(
                    &mut self.open,
                    conflict.state,
                    conflict.terminal,
                    &mut Effort::new(EXPLORATION_EFFORT, self.control),
                );
                explored.or_else(|| {
                    let reaches = |found: &Sentence| {
                        let (cell, effort) = (
                            (conflict.state, conflict.terminal),
                            &mut Effort::new(FORKING_EFFORT, self.control),
                        );
                        Forks::new(self.table).reaches(&found.tokens[..found.point], cell, effort)
                            == Some(true)
                    };
                    examples.find_map(|example| self.speller.shortest_of(example).filter(reaches))
                })
            },
        )
    }

    /// The search for an ambiguity takes the first context that it comes to. This puts the
    /// ambiguous part into the shortest one, if that is shorter.
    fn in_shortest_context(
        &mut self,
        conflict: Conflict,
        derivations: &[Option<Derivation>; 2],
    ) -> Option<Derivation> {
        let [Some(one), Some(other)] = derivations else { return None };
        if !one.tree.root().leaves().eq(other.tree.root().leaves()) {
            return None;
        }
        let [part, _] = one.tree.root().difference(other.tree.root());
        let outside = one.tree.root().steps()[..part.start()]
            .iter()
            .filter(|step| matches!(step, Step::Leaf(_)))
            .count();
        let leaves: Vec<Symbol> = part.leaves().collect();
        let (before, after) = leaves.split_at_checked(one.point.checked_sub(outside)?)?;
        let starts =
            before.iter().fold(vec![conflict.state], |states, _| self.table.step_back(&states));
        let around =
            starts.into_iter().map(|start| self.table.prefix(start)).min_by_key(Vec::len)?;
        let mut required = self.speller.shortest.string(after)?;
        required.extend(required.is_empty().then_some(conflict.terminal));
        if around.len() >= outside || required.len() > usize::from(u8::MAX) {
            return None;
        }
        let (prefix, effort) = ([&around, before].concat(), &mut self.effort(NARROW_EFFORT));
        self.resolved.example(
            conflict.state,
            conflict.actions()[0],
            &required,
            Some(&prefix),
            effort,
        )
    }

    /// A sentence of the rules that the parser rejects because of its default in one of the cells.
    pub fn rejected(
        &mut self,
        conflict: Conflict,
        derivations: &[Option<Derivation>; 2],
        cells: &[(State, Symbol)],
    ) -> Option<Vec<Symbol>> {
        let (table, control) = (self.table, self.control);
        let rejections = self.rejections.get_or_insert_with(|| Rejections::new(table, control));
        let taken = table.action(conflict.state, conflict.terminal).map(BareAction::of);
        let loser = conflict.actions().iter().position(|&action| Some(action) != taken)?;
        let known = rejections.among_short(cells);
        known.or_else(|| rejections.like(derivations[loser].as_ref()?, cells)).or_else(|| {
            let action = conflict.actions()[loser];
            let seconds = lookahead::only_after(
                table,
                conflict,
                loser,
                &mut Effort::new(REJECTED_EFFORT * 5, control),
            );
            seconds?.iter().take(MOST_SECOND_TOKENS).find_map(|second| {
                let (required, effort) =
                    ([conflict.terminal, second], &mut Effort::new(REJECTED_EFFORT, control));
                rejections.like(
                    &self.resolved.example(conflict.state, action, &required, None, effort)?,
                    cells,
                )
            })
        })
    }

    /// The derivation in terminals.
    pub fn spelt(&mut self, conflict: Conflict, derivation: &Derivation) -> Option<Sentence> {
        self.speller
            .spell(derivation, conflict.state)
            .or_else(|| self.speller.shortest_of(derivation))
    }
}
