//! Applies recommended fixes until none is left. Each leaves fewer conflicts, so that ends.

use std::sync::Arc;
use std::time::Instant;

use lrlens_lr::Control;
use lrlens_lr::explain::Conflict;
use lrlens_syntax::{Edit, Span, apply_edits, join_edits};
use rustc_hash::FxHashSet;
use similar::{DiffTag, TextDiff};

use super::{CheckedFix, Fixer, Recommend};
use crate::explain::{Entry, Search};
use crate::{Analysis, Cancelled};

pub struct AppliedFix {
    pub title: String,
    /// Of the conflict, in the text as it was first. Counts from 1.
    pub line: usize,
}

pub struct Repaired {
    pub applied: Vec<AppliedFix>,
    /// From the first text to the last.
    pub edits: Vec<Edit>,
    /// Of the last text. None if nothing was applied.
    pub analysis: Option<Analysis>,
    /// The time ran out before every conflict was tried.
    pub is_cut_short: bool,
}

/// Each search for the next fix has the settings' budget, and none goes past the deadline.
pub fn fix_all(
    analysis: &Analysis,
    deadline: Option<Instant>,
    control: &Control,
) -> Result<Repaired, Cancelled> {
    let mut repaired =
        Repaired { applied: Vec::new(), edits: Vec::new(), analysis: None, is_cut_short: false };
    let mut failed = FxHashSet::default();
    loop {
        let current = repaired.analysis.as_ref().unwrap_or(analysis);
        let own_deadline = Instant::now() + current.settings.search_budget;
        let deadline = deadline.map_or(own_deadline, |deadline| deadline.min(own_deadline));
        let Some((place, checked)) = next_fix(current, &mut failed, deadline, control)? else {
            repaired.is_cut_short =
                Instant::now() >= deadline && current.conflict_counts().total() > 0;
            return Ok(repaired);
        };
        let offset = original_offset(place.start(), &repaired.edits);
        let line = analysis.source.lines().line_of(offset) + 1;
        let source = current.source.edited(apply_edits(current.source.text(), &checked.fix.edits));
        repaired.edits = edits_between(analysis.source.text(), source.text());
        repaired.applied.push(AppliedFix { title: checked.fix.title, line });
        repaired.analysis = Some(Analysis::of_table_only(
            Arc::new(source),
            current.settings,
            Some(current),
            control,
        )?);
    }
}

/// `failed` names the conflicts that had no fix in an earlier version. They are tried last.
fn next_fix(
    analysis: &Analysis,
    failed: &mut FxHashSet<String>,
    deadline: Instant,
    control: &Control,
) -> Result<Option<(Span, CheckedFix)>, Cancelled> {
    let Some((show, table)) = analysis.show().zip(analysis.table.as_deref()) else {
        return Ok(None);
    };
    if table.conflicts().next().is_none() || show.reading.has_errors() {
        return Ok(None);
    }
    let open = table.without_precedence(control).map_err(|_| Cancelled)?;
    let budget = deadline.saturating_duration_since(Instant::now()) / 2;
    let rank = |conflict: Conflict| Some(show.place(conflict.reduced).start());
    let entries =
        Search::new(analysis, table, &open, &rank, budget, control).finish(&analysis.findings())?;
    let Some(fixer) = Fixer::new(analysis, &entries, control, deadline) else { return Ok(None) };
    let place = |entry: &Entry| show.place(entry.conflict.reduced);
    // Operators go first, since many other fixes are placed relative to their levels.
    for entry in entries.iter().take_while(|_| !fixer.is_late()) {
        let ranks = fixer
            .declarations(entry)
            .into_iter()
            .filter(|own| own.recommend == Recommend::EvenIfRegrouped);
        if let Some(fix) =
            ranks.filter_map(|own| fixer.checked(&own, entry)).find(|own| own.is_recommended)
        {
            return Ok(Some((place(entry), fix)));
        }
    }
    let name = |entry: &Entry| {
        let reductions =
            entry.conflict.actions().map(|own| own.production().map(|own| show.production(own)));
        format!("{reductions:?} {}", show.symbol(entry.conflict.terminal))
    };
    let mut order: Vec<&Entry> = entries.iter().collect();
    order.sort_by_cached_key(|entry| failed.contains(&name(entry)));
    for entry in order {
        match fixer.remedies(entry, true)?.fixes.into_iter().find(|own| own.is_recommended) {
            Some(fix) => return Ok(Some((place(entry), fix))),
            None => failed.insert(name(entry)),
        };
    }
    Ok(None)
}

/// Where an offset into the edited text was before the edits.
fn original_offset(mut offset: usize, edits: &[Edit]) -> usize {
    for edit in edits {
        if offset < edit.span.start() + edit.text.len() {
            return offset.min(edit.span.start());
        }
        offset = offset - edit.text.len() + edit.span.range().len();
    }
    offset
}

/// One edit for each run of lines that differ.
pub(crate) fn edits_between(old: &str, new: &str) -> Vec<Edit> {
    let diff = TextDiff::from_lines(old, new);
    let ends = diff.old_slices().iter().scan(0, |end, line| {
        *end += line.len();
        Some(*end)
    });
    let starts: Vec<usize> = std::iter::once(0).chain(ends).collect();
    let (mut edits, mut line) = (Vec::new(), 0);
    for (tag, removed, added) in diff.ops().iter().map(|op| op.as_tag_tuple()) {
        if tag != DiffTag::Equal {
            let span = Span::new(starts[line], starts[line + removed.len()]);
            edits.push(Edit::replace(span, diff.new_slices()[added].concat()));
        }
        line += removed.len();
    }
    join_edits(edits)
}
