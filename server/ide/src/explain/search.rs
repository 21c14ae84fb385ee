//! Judges all conflicts in rounds of growing effort, so that a hard one delays no easy one.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use lrlens_grammar::{Algorithm, Item};
use lrlens_lr::explain::{
    BareAction, Conflict, Explainer, Judgement, MergingLoss, Verdict, merging_losses,
};
use lrlens_lr::{Control, Table};
use lrlens_syntax::Span;
use rustc_hash::FxHashMap;

use super::round::{Precedents, Question, Round};
use super::{Ambiguity, Entry, Findings};
use crate::{Analysis, Cancelled, parallel};

/// Examples may take this long past the deadline, so that even a spent budget gives some.
const GRACE: Duration = Duration::from_millis(500);

pub(crate) struct Search<'a> {
    table: &'a Table,
    pub explainer: Explainer<'a>,
    questions: Vec<Question>,
    control: &'a Control,
    deadline: Instant,
    /// Only a parser that takes one default action loses sentences by a conflict.
    can_reject: bool,
}

pub(crate) fn distance(span: Span, offset: usize) -> usize {
    span.start().saturating_sub(offset) + offset.saturating_sub(span.end())
}

/// Adds to the analysis what the editor computes in the background, nearest the focus first.
/// `on_news` is called whenever the diagnostics may have changed.
pub fn search(
    analysis: &Analysis,
    focus: usize,
    control: &Control,
    on_news: &mut dyn FnMut(),
) -> Result<(), Cancelled> {
    let (Some(table), known) = (analysis.table.as_deref(), analysis.findings()) else {
        return Ok(());
    };
    if !analysis.needs_search() {
        return Ok(());
    }
    if analysis.history.complete(analysis, control) {
        on_news();
    }
    let is_traced = analysis.history.trace().is_some_and(|trace| trace.has_news);
    if !is_traced && analysis.find_culprits(control) {
        on_news();
    }
    if !analysis.needs_search() {
        return Ok(());
    }
    let mut findings = Findings { entries: Vec::new(), ..Findings::clone(&known) };
    let mut publish = |findings: &Findings| {
        analysis.set_findings(findings.clone());
        on_news();
    };
    let open = table.without_precedence(control).map_err(|_| Cancelled)?;
    let rank = |conflict: Conflict| {
        Some(distance(analysis.reading().origin(conflict.reduced).span, focus))
    };
    let mut search =
        Search::new(analysis, table, &open, &rank, analysis.settings.search_budget, control);
    for round in 0..Explainer::ROUNDS {
        if search.run_round(round, &known)? {
            findings.entries = search.entries()?;
            publish(&findings);
        }
        if round == 0 {
            let found = losses(analysis, table, control)?;
            if std::mem::replace(&mut findings.losses, found) != findings.losses {
                publish(&findings);
            }
        }
    }
    search.add_rejected(&mut findings.entries)?;
    publish(&Findings { is_final: true, ..findings });
    Ok(())
}

/// Only precedence can settle a merged cell in silence, and only a split state can differ.
fn losses(
    analysis: &Analysis,
    table: &Table,
    control: &Control,
) -> Result<Vec<MergingLoss>, Cancelled> {
    if table.algorithm() != Algorithm::Lalr
        || table.resolutions().iter().all(|cell| cell.is_conflict())
    {
        return Ok(Vec::new());
    }
    let split = analysis.table_for(Algorithm::Ielr, Some(analysis), control)?;
    let losses = split.map_or(Vec::new(), |split| merging_losses(table, &split, control));
    control.check().map(|()| losses).map_err(|_| Cancelled)
}

impl<'a> Search<'a> {
    /// `rank` orders the conflicts, and leaves out those for which it has no number.
    pub fn new(
        analysis: &Analysis,
        table: &'a Table,
        open: &'a Table,
        rank: &dyn Fn(Conflict) -> Option<usize>,
        budget: Duration,
        control: &'a Control,
    ) -> Self {
        let mut by_core = FxHashMap::default();
        for conflict in Conflict::all(table).filter(|&conflict| rank(conflict).is_some()) {
            let question = Question {
                conflict,
                states: Vec::new(),
                judgement: Judgement::UNDECIDED,
                was_costly: false,
            };
            by_core
                .entry(conflict.signature(table))
                .or_insert(question)
                .states
                .push(conflict.state);
        }
        let mut questions: Vec<Question> = by_core.into_values().collect();
        questions.sort_unstable_by_key(|question| question.conflict);
        // Each diagnostic gets its first example before any gets a second.
        let mut previous = None;
        questions.sort_by_cached_key(|Question { conflict, .. }| {
            (previous.replace(conflict.actions()) == Some(conflict.actions()), rank(*conflict))
        });
        let deadline = Instant::now() + budget;
        let explainer = Explainer::new(table, open, analysis.settings.limits, control, deadline);
        let can_reject = analysis.source.dialect().profile().has_default_actions && !table.forks();
        Self { table, explainer, questions, control, deadline, can_reject }
    }

    /// Tells whether any verdict is new.
    pub fn run_round(&mut self, round: usize, known: &Findings) -> Result<bool, Cancelled> {
        let open = (0..self.questions.len()).filter(|&at| self.questions[at].judgement.is_open);
        let families = self.families(open);
        let (control, total) = (self.control, self.questions.len());
        let (done, questions) = (AtomicUsize::new(0), &self.questions);
        let round = Round { number: round, table: self.table, known, deadline: self.deadline };
        let colleagues = self.explainer.colleagues();
        let answers = parallel::map_with(
            &mut self.explainer,
            colleagues,
            &families,
            |explainer, _, family| {
                let mut earlier = Precedents::default();
                let unless_cancelled = family.iter().take_while(|_| control.check().is_ok());
                let answer = |&at: &usize| {
                    control.set_conflicts_done(done.fetch_add(1, Ordering::Relaxed), total);
                    (at, round.answer(explainer, &questions[at], &mut earlier))
                };
                unless_cancelled.map(answer).collect::<Vec<_>>()
            },
        );
        control.check().map_err(|_| Cancelled)?;
        let mut has_news = round.number == 0 && total > 0;
        for (at, answered) in answers.into_iter().flatten() {
            has_news |= answered.judgement.verdict != self.questions[at].judgement.verdict;
            self.questions[at] = answered;
        }
        Ok(has_news)
    }

    /// Groups the questions that differ only in their token, since one can answer another.
    fn families(&self, questions: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
        let (mut families, mut positions) = (Vec::<Vec<usize>>::new(), FxHashMap::default());
        for at in questions {
            let conflict = self.questions[at].conflict;
            let position =
                *positions.entry((conflict.state, conflict.actions())).or_insert_with(|| {
                    families.push(Vec::new());
                    families.len() - 1
                });
            families[position].push(at);
        }
        families
    }

    /// Groups the conflicts that one example stands for, and finds the examples that are missing.
    pub fn entries(&mut self) -> Result<Vec<Entry>, Cancelled> {
        let mut questions: Vec<&Question> = self.questions.iter().collect();
        questions.sort_by_cached_key(|Question { conflict, judgement, .. }| {
            (
                conflict.actions(),
                judgement.verdict != Verdict::Ambiguous,
                self.table.path_to(conflict.state).len(),
                *conflict,
            )
        });
        let (mut entries, mut positions) = (Vec::<Entry>::new(), FxHashMap::default());
        for Question { conflict, states, judgement, was_costly } in questions {
            // An operator's example shows how it groups. The keywords of a list are all alike.
            let continues = |item: Item| self.table.grammar().dot(item) > 0;
            let is_operator = conflict.other == BareAction::Shift
                && self.table.shifting_items(conflict.state, conflict.terminal).any(continues);
            let trees = Ambiguity::of(judgement)
                .filter(|_| is_operator)
                .map(|found| found.trees.map(|tree| tree.steps()));
            let position = *positions
                .entry((conflict.actions(), judgement.verdict, trees))
                .or_insert(entries.len());
            if position == entries.len() {
                entries.push(Entry {
                    conflict: *conflict,
                    cells: Vec::new(),
                    judgement: judgement.clone(),
                    was_costly: *was_costly,
                    rejected: None,
                    seems_harmless: !self.can_reject,
                });
            }
            entries[position].cells.extend(states.iter().map(|&state| (state, conflict.terminal)));
        }
        let (control, latest, colleagues) =
            (self.control, self.deadline + GRACE, self.explainer.colleagues());
        let mut lacking: Vec<&mut Entry> =
            entries.iter_mut().filter(|own| own.judgement.verdict != Verdict::Ambiguous).collect();
        let examples =
            parallel::map_with(&mut self.explainer, colleagues, &lacking, |explainer, _, own| {
                (Instant::now() < latest && control.check().is_ok())
                    .then(|| explainer.examples(own.conflict, own.judgement.verdict))
            });
        control.check().map_err(|_| Cancelled)?;
        for (entry, found) in lacking.iter_mut().zip(examples) {
            found.into_iter().for_each(|own| entry.judgement.derivations = own);
        }
        entries.sort_by_key(Entry::actions);
        Ok(entries)
    }

    /// The first entry of each pair of actions goes before any second one.
    fn add_rejected(&mut self, entries: &mut [Entry]) -> Result<(), Cancelled> {
        let mut previous = None;
        let mut order: Vec<&mut Entry> = entries.iter_mut().filter(|_| self.can_reject).collect();
        order
            .sort_by_cached_key(|entry| previous.replace(entry.actions()) == Some(entry.actions()));
        let deadline = self.deadline.max(Instant::now()) + GRACE;
        // The sentences are drawn from one seeded series, so threads would make them vary.
        for entry in order.into_iter().take_while(|_| Instant::now() < deadline) {
            self.control.check().map_err(|_| Cancelled)?;
            entry.rejected =
                self.explainer.rejected(entry.conflict, &entry.judgement.derivations, &entry.cells);
            entry.seems_harmless = entry.rejected.is_none();
        }
        Ok(())
    }

    /// All rounds at once.
    pub fn finish(&mut self, known: &Findings) -> Result<Vec<Entry>, Cancelled> {
        (0..Explainer::ROUNDS).try_for_each(|round| self.run_round(round, known).map(drop))?;
        let mut entries = self.entries()?;
        self.add_rejected(&mut entries)?;
        Ok(entries)
    }

    /// Only the ambiguities that are quick to find.
    pub fn ambiguities(&mut self) -> Result<Vec<Entry>, Cancelled> {
        for Question { conflict, judgement, .. } in &mut self.questions {
            *judgement = self.explainer.search_further(*conflict, judgement, 0);
        }
        self.questions.retain(|own| own.judgement.verdict == Verdict::Ambiguous);
        let mut entries = self.entries()?;
        self.add_rejected(&mut entries)?;
        Ok(entries)
    }
}
