//! Searches for the smallest rewrite that ends a conflict, several moves deep.
//!
//! A node of the search is a whole version of the file, so each move sees rules and actions as the
//! one before has written them. A move often only shifts the conflict to the next reduction. So
//! the search goes on with whatever conflict the file did not have, the version with the fewest
//! moves and conflicts first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use lrlens_lr::Table;
use lrlens_lr::compare::Parser;
use lrlens_lr::explain::{Conflict, Verdict};
use lrlens_syntax::{Edit, Writer, apply_edits};
use rustc_hash::FxHashSet;

use super::all::edits_between;
use super::moves::moves;
use super::remnants::{Pair, pairs_of};
use super::{Candidate, CheckedFix, FixKind, Fixer, Recommend, advice, edited};
use crate::explain::{Entry, Search};
use crate::{Analysis, parallel};

/// The items of all the grammars whose tables one search builds.
const EFFORT: usize = 150_000;
const FEWEST_VERSIONS: usize = 12;
const MOST_VERSIONS: usize = 400;
const MOST_MOVES: usize = 6;
const MOST_MOVES_BEFORE_PRECEDENCE: usize = 2;
/// More would be no help to the grammar's readers.
const MOST_ADDED_PRODUCTIONS: usize = 30;
const MOST_FIXES: usize = 2;

/// How far the search goes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Reach {
    OneMove,
    Moves,
    MovesAndPrecedence,
}

#[derive(Clone, Default)]
pub(super) struct Repairs {
    pub fixes: Vec<CheckedFix>,
    pub sketch: Option<String>,
    pub is_cut_short: bool,
}

#[derive(Clone)]
struct Version {
    /// None for the file as it is.
    analysis: Option<Arc<Analysis>>,
    titles: Vec<String>,
    /// Those of the last move.
    edits: Vec<Edit>,
    recommend: Recommend,
    drops_actions: bool,
    /// The conflicts that the search has yet to end.
    open: Vec<Conflict>,
}

struct Step {
    title: String,
    edits: Vec<Edit>,
    recommend: Recommend,
    drops_actions: bool,
}

struct Repair<'a> {
    fixer: &'a Fixer<'a>,
    entry: &'a Entry,
    /// The conflicts to end.
    targets: Vec<Pair>,
    is_ambiguous: bool,
    reach: Reach,
    seen: FxHashSet<String>,
    found: Repairs,
}

impl Fixer<'_> {
    pub(super) fn repairs(&self, entry: &Entry, reach: Reach) -> Repairs {
        let is_ambiguous = |own: &Entry| own.judgement.verdict == Verdict::Ambiguous;
        let key = (entry.conflict.reduced, entry.conflict.other, is_ambiguous(entry), reach);
        let alike =
            || self.entries_for(entry.actions()).iter().filter(|own| is_ambiguous(own) == key.2);
        let search = || {
            let repair = Repair {
                fixer: self,
                entry: alike().next().unwrap_or(entry),
                targets: alike().flat_map(pairs_of).collect(),
                is_ambiguous: key.2,
                reach,
                seen: FxHashSet::default(),
                found: Repairs::default(),
            };
            repair.run(if reach == Reach::OneMove { 1 } else { MOST_MOVES })
        };
        self.repairs.cell(key).get_or_init(search).clone()
    }
}

impl Repair<'_> {
    fn run(mut self, most_moves: usize) -> Repairs {
        // Among many conflicts, a deep search for one of them seldom leaves fewer in all.
        let crowd =
            self.fixer.pairs.iter().map(|&(_, actions)| actions).collect::<FxHashSet<_>>().len();
        let most_versions = (EFFORT / self.fixer.show.grammar.item_count())
            .min(MOST_VERSIONS / crowd.div_ceil(2).max(1))
            .max(FEWEST_VERSIONS);
        let mut versions = vec![Version {
            analysis: None,
            titles: Vec::new(),
            edits: Vec::new(),
            recommend: Recommend::IfGroupsStay,
            drops_actions: false,
            open: vec![self.entry.conflict],
        }];
        let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
        while let Some(Reverse((_, _, index))) = queue.pop() {
            let (parent, mut ends) = (versions[index].clone(), Vec::new());
            let mut steps = self.steps(&parent);
            let before = self.analysis(&parent).source.clone();
            steps.retain(|step| {
                self.seen.len() < most_versions
                    && self.seen.insert(apply_edits(before.text(), &step.edits))
            });
            let children = parallel::map(&steps, |_, step| {
                (!self.fixer.is_late()).then(|| self.after(&parent, step))
            });
            self.found.is_cut_short |= children.iter().any(Option::is_none);
            for child in children.into_iter().flatten().flatten() {
                if child.open.is_empty() {
                    ends.push(child);
                } else if child.titles.len() < most_moves {
                    queue.push(Reverse((self.cost(&child), self.growth(&child), versions.len())));
                    versions.push(child);
                }
            }
            ends.sort_by_cached_key(|end| {
                (end.recommend != Recommend::IfGroupsStay, self.growth(end))
            });
            self.offer(&ends);
            let is_spent = self.found.is_cut_short || self.seen.len() >= most_versions;
            if is_spent || self.found.fixes.iter().any(|own| own.is_recommended) {
                break;
            }
        }
        self.found.fixes.sort_by_key(|own| !own.is_recommended);
        self.found.fixes.truncate(if self.reach == Reach::OneMove { 1 } else { MOST_FIXES });
        self.found
    }

    fn analysis<'v>(&'v self, version: &'v Version) -> &'v Analysis {
        version.analysis.as_deref().unwrap_or(self.fixer.analysis)
    }

    /// Ending a conflict takes at least a move, so both count alike.
    fn cost(&self, version: &Version) -> usize {
        let pairs: FxHashSet<_> = version.open.iter().map(|own| own.actions()).collect();
        let is_second_best = version.drops_actions || version.recommend == Recommend::Never;
        version.titles.len() + 2 * pairs.len() + 2 * usize::from(is_second_best)
    }

    /// A new name is one more thing for a reader to learn, so it counts as several symbols.
    fn growth(&self, version: &Version) -> usize {
        const ITEMS_PER_NAME: usize = 8;
        let Some(show) = self.analysis(version).show() else { return 0 };
        let defined = show.reading.rules.iter().map(|rule| &show.reading.name(rule.name).shown);
        let old_names: FxHashSet<&str> =
            self.fixer.show.reading.names.iter().map(|name| &*name.shown).collect();
        show.grammar.item_count()
            + ITEMS_PER_NAME * defined.filter(|name| !old_names.contains(&***name)).count()
    }

    fn steps(&self, version: &Version) -> Vec<Step> {
        let analysis = self.analysis(version);
        let Some((show, table)) = analysis.show().zip(analysis.table.as_deref()) else {
            return Vec::new();
        };
        let (writer, conflict) = (Writer::new(&analysis.source), version.open[0]);
        let (mut steps, is_ambiguous) = match version.analysis {
            Some(_) if version.titles.len() <= MOST_MOVES_BEFORE_PRECEDENCE => {
                self.by_precedence(analysis, conflict).unwrap_or_default()
            }
            _ => Default::default(),
        };
        for own in moves(show, table, conflict, is_ambiguous || self.is_ambiguous) {
            let whole = writer.write(&own.rules);
            let drops_actions = whole.is_none();
            let edits = whole.or_else(|| writer.dropping_actions().write(&own.rules));
            steps.extend(edits.map(|edits| Step {
                title: own.title,
                edits,
                recommend: own.recommend,
                drops_actions,
            }));
        }
        steps
    }

    /// A rewrite may leave an ambiguity that has a usual answer. With whether it is one.
    fn by_precedence(&self, analysis: &Analysis, conflict: Conflict) -> Option<(Vec<Step>, bool)> {
        let (control, table) = (self.fixer.control, analysis.table.as_deref()?);
        if self.reach != Reach::MovesAndPrecedence || self.entry.judgement.is_unambiguous {
            return None;
        }
        let open = table.without_precedence(control).ok()?;
        let rank = |own: Conflict| (own.actions() == conflict.actions()).then_some(0);
        let budget = self.fixer.deadline.saturating_duration_since(std::time::Instant::now());
        let entries =
            Search::new(analysis, table, &open, &rank, budget, control).ambiguities().ok()?;
        let (entry, fixer) =
            (entries.first()?, Fixer::new(analysis, &entries, control, self.fixer.deadline)?);
        let is_recommended = |own: &Candidate| {
            own.recommend != Recommend::Never
                && fixer.checked(own, entry).is_some_and(|fix| fix.is_recommended)
        };
        let step = |Candidate { title, edits, recommend, .. }| Step {
            title,
            edits,
            recommend,
            drops_actions: false,
        };
        Some((
            Vec::from_iter(fixer.declarations(entry).into_iter().find(is_recommended).map(step)),
            true,
        ))
    }

    fn after(&self, parent: &Version, step: &Step) -> Option<Version> {
        let (fixer, before) = (self.fixer, self.analysis(parent));
        let analysis = edited(before, &step.edits, before.settings, fixer.control)?;
        if analysis.show()?.grammar.production_count()
            > fixer.show.grammar.production_count() + MOST_ADDED_PRODUCTIONS
        {
            return None;
        }
        // Copies of operators rest on precedence in ways that no reader could check.
        if !self.is_ambiguous
            && ranked_count(analysis.table.as_ref()?) > ranked_count(fixer.table) + 1
        {
            return None;
        }
        let remnants = fixer.remnants(&analysis)?;
        let is_open = |origins: &[Pair]| {
            origins.is_empty() || origins.iter().any(|own| self.targets.contains(own))
        };
        let mut open: Vec<Conflict> =
            remnants.iter().filter(|own| is_open(&own.origins)).map(|own| own.conflict).collect();
        // The moves have multiplied other conflicts, so those must go as well.
        if open.is_empty()
            && analysis.conflict_counts().total() >= fixer.table.conflict_counts().total()
        {
            open = remnants.iter().map(|own| own.conflict).collect();
        }
        open.sort_by_key(|own| own.state);
        let both = [parent.recommend, step.recommend];
        Some(Version {
            analysis: Some(Arc::new(analysis)),
            titles: [&parent.titles[..], std::slice::from_ref(&step.title)].concat(),
            edits: step.edits.clone(),
            recommend: if both.contains(&Recommend::Never) {
                Recommend::Never
            } else {
                both[0].max(both[1])
            },
            drops_actions: parent.drops_actions || step.drops_actions,
            open,
        })
    }

    /// Checks as many at a time as may be needed.
    fn offer(&mut self, ends: &[Version]) {
        for some in ends.chunks(MOST_FIXES) {
            if self.has_enough() {
                return;
            }
            for (end, checked) in some.iter().zip(parallel::map(some, |_, end| self.checked(end))) {
                match checked.filter(|own| own.effect.lost.is_empty() && !self.has_enough()) {
                    Some(_) if end.drops_actions && self.found.sketch.is_none() => {
                        let title = in_one_title(&end.titles);
                        self.found.sketch =
                            advice::sketch(&title, self.fixer.analysis, self.analysis(end));
                    }
                    Some(fix) if !end.drops_actions => self.found.fixes.push(fix),
                    _ => {}
                }
            }
        }
    }

    fn has_enough(&self) -> bool {
        self.found.fixes.iter().filter(|own| own.is_recommended).count() >= MOST_FIXES
    }

    fn checked(&self, end: &Version) -> Option<CheckedFix> {
        if (end.drops_actions && self.found.sketch.is_some()) || self.hides_conflict(end) {
            return None;
        }
        let edits = match end.titles.len() {
            1 => end.edits.clone(),
            _ => edits_between(self.fixer.analysis.source.text(), self.analysis(end).source.text()),
        };
        let candidate = Candidate::new(FixKind::Rewrite, in_one_title(&end.titles), edits)
            .recommended(end.recommend);
        self.fixer.checked(&candidate, self.entry)
    }

    /// A rewritten production can take on a precedence, which ends the conflict in silence.
    fn hides_conflict(&self, end: &Version) -> bool {
        let new = self.analysis(end);
        let is_still_rejected = || {
            let sentence = self
                .fixer
                .show
                .translation_to(new.show()?)
                .symbols(self.entry.rejected.as_ref()?)?;
            let table = new.table.as_deref()?;
            Some(table.conflicts().next().is_none() && Parser::new(table).rejects(&sentence))
        };
        !self.is_ambiguous && is_still_rejected() == Some(true)
    }
}

/// How many productions take part in a choice that precedence makes.
fn ranked_count(table: &Table) -> usize {
    let settled = table.resolutions().iter().filter(|cell| !cell.is_conflict());
    let productions = settled.flat_map(|cell| &cell.candidates).map(|own| own.production);
    productions.collect::<FxHashSet<_>>().len()
}

fn in_one_title(titles: &[String]) -> String {
    let later = titles.iter().skip(1).map(|title| {
        let mut letters = title.chars();
        format!(", then {}{}", letters.next().unwrap_or(' ').to_lowercase(), letters.as_str())
    });
    titles.iter().take(1).cloned().chain(later).collect()
}
