//! Fixes for conflicts, and advice where there is none.
//!
//! `precedence`, `operators`, `markers` and `repair` propose candidates. `trial` applies each to a
//! copy of the file and compares the two parsers, which decides whether it is offered, what its
//! title says, and whether it is recommended.

pub(crate) mod advice;
mod all;
mod checked;
mod effect;
mod ladder;
mod markers;
mod menu;
mod moves;
mod operators;
mod precedence;
mod remnants;
mod repair;
mod shapes;
mod tiers;
mod titles;
mod trial;
mod usual;

use std::sync::OnceLock;
use std::time::Instant;

use lrlens_grammar::{Algorithm, Production, ResolvedBy};
use lrlens_lr::explain::{BareAction, Verdict};
use lrlens_lr::{Control, Table};
use lrlens_syntax::{Edit, Fix, Writer};

use crate::explain::{Entry, entries_for};
use crate::memo::Memo;
use crate::show::{Show, clipped, counted};
use crate::{Analysis, Cancelled, parallel};
pub(crate) use all::edits_between;
pub use all::{AppliedFix, Repaired, fix_all};
use checked::{Candidate, Recommend};
pub use checked::{CheckedFix, FixKind, edits_json};
pub(crate) use effect::{Effect, edited, still_useless};
pub(crate) use menu::at;
use remnants::Pair;
use repair::{Reach, Repairs};
pub(crate) use titles::tell_apart;
use trial::Trial;
use usual::Meanings;

pub(crate) struct Fixer<'a> {
    analysis: &'a Analysis,
    show: Show<'a>,
    table: &'a Table,
    writer: Writer<'a>,
    /// Sorted by their actions. They may be only some of the file's.
    entries: &'a [Entry],
    /// All the file's conflicts, sorted.
    pairs: Vec<Pair>,
    meanings: Meanings,
    control: &'a Control,
    deadline: Instant,
    other_errors: OnceLock<usize>,
    /// Many conflicts share a candidate.
    trials: Memo<Vec<Edit>, Option<Trial>>,
    /// By the two actions, whether the conflict is an ambiguity, and the reach.
    repairs: Memo<(Production, BareAction, bool, Reach), Repairs>,
}

/// What can be done about one entry.
#[derive(Default)]
pub(crate) struct Remedies {
    /// The recommended ones first, and accepting the conflict last.
    pub fixes: Vec<CheckedFix>,
    /// A rewrite whose actions the author has to carry along.
    pub sketch: Option<String>,
    /// There was no time to check every candidate.
    pub is_cut_short: bool,
}

impl Remedies {
    pub fn has_recommended(&self) -> bool {
        self.fixes.iter().any(|own| own.is_recommended)
    }

    fn add(&mut self, new: CheckedFix) {
        let is_same =
            |own: &CheckedFix| own.fix.edits == new.fix.edits || own.fix.title == new.fix.title;
        if !self.fixes.iter().any(is_same) {
            self.fixes.push(new);
        }
    }
}

impl<'a> Fixer<'a> {
    pub fn new(
        analysis: &'a Analysis,
        entries: &'a [Entry],
        control: &'a Control,
        deadline: Instant,
    ) -> Option<Self> {
        let (show, table) = (analysis.show()?.in_prose(), analysis.table.as_deref()?);
        Some(Self {
            analysis,
            show,
            table,
            writer: Writer::new(&analysis.source),
            entries,
            pairs: remnants::all_pairs(table).into_iter().map(|(pair, _)| pair).collect(),
            meanings: Meanings::new(show),
            control,
            deadline,
            other_errors: OnceLock::new(),
            trials: Memo::new(),
            repairs: Memo::new(),
        })
    }

    fn entries_for(&self, actions: (Production, BareAction)) -> &'a [Entry] {
        entries_for(self.entries, actions)
    }

    fn is_late(&self) -> bool {
        Instant::now() >= self.deadline || self.control.check().is_err()
    }

    /// The search for a rewrite builds many tables, so the caller says whether it is worth that.
    pub fn remedies(&self, entry: &Entry, searches: bool) -> Result<Remedies, Cancelled> {
        let mut found = Remedies { is_cut_short: self.is_late(), ..Remedies::default() };
        if !found.is_cut_short && !self.show.reading.has_errors() {
            let checked = parallel::map(&self.declarations(entry), |_, candidate| {
                (!self.is_late()).then(|| self.checked(candidate, entry))
            });
            found.is_cut_short |= checked.iter().any(Option::is_none);
            checked.into_iter().flatten().flatten().for_each(|fix| found.add(fix));
            // Keeping today's choice is only the second best if it rejects a sentence.
            let reach = match found.has_recommended() {
                false => Reach::MovesAndPrecedence,
                true if entry.rejected.is_some()
                    && entry.judgement.verdict == Verdict::Ambiguous =>
                {
                    Reach::Moves
                }
                true => Reach::OneMove,
            };
            if searches {
                let repairs = self.repairs(entry, reach);
                repairs.fixes.into_iter().for_each(|fix| found.add(fix));
                found.sketch = repairs.sketch.filter(|_| !found.has_recommended());
                found.is_cut_short |= repairs.is_cut_short;
            }
        }
        self.control.check().map_err(|_| Cancelled)?;
        found.fixes.sort_by_key(|own| {
            let is_second_best = own.kind == FixKind::Precedence && own.effect.is_proved_same;
            (!own.is_recommended, own.is_recommended && is_second_best, own.kind)
        });
        found.fixes.extend(self.acceptance(entry));
        Ok(found)
    }

    /// The candidates that leave the rules as they are.
    fn declarations(&self, entry: &Entry) -> Vec<Candidate> {
        match entry.judgement.verdict {
            _ if self.show.grammar.policy().resolution == ResolvedBy::Marks => {
                self.by_markers(entry)
            }
            Verdict::Merged(algorithm) => Vec::from_iter(self.by_algorithm(algorithm)),
            Verdict::Ambiguous if self.writer.has_levels() => self.by_precedence(entry),
            Verdict::Ambiguous => self.by_tiers(entry),
            Verdict::Lookahead(_) | Verdict::Unbounded | Verdict::Undecided => Vec::new(),
        }
    }

    fn by_algorithm(&self, algorithm: Algorithm) -> Option<Candidate> {
        let (algorithm, edit) = self.writer.set_algorithm(algorithm)?;
        let (note, recommend) = match self.analysis.settings.algorithm {
            Some(_) => (", though the algorithm flag or setting overrides it", Recommend::Never),
            None => ("", Recommend::IfGroupsStay),
        };
        let title = format!("Use {}{note}", algorithm.title());
        Some(Candidate::new(FixKind::Algorithm, title, vec![edit]).recommended(recommend))
    }

    fn acceptance(&self, entry: &Entry) -> Option<CheckedFix> {
        let counts = self.table.conflict_counts();
        let edits = self.writer.expect(counts.shift_reduce, counts.reduce_reduce)?;
        let mut title =
            format!("Accept {} with %expect", counted(counts.total(), "known conflict"));
        if let Some(rejected) = &entry.rejected {
            let sentence = clipped(&self.show.sentence(rejected), titles::WIDEST_QUOTE);
            title += &format!(" (the parser still rejects {sentence})");
        }
        let (kind, effect) = (FixKind::Expect, Effect::default());
        (!edits.is_empty()).then_some(CheckedFix {
            kind,
            fix: Fix { title, edits },
            is_recommended: false,
            effect,
        })
    }
}
