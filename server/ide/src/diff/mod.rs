//! What a change does to the parser, for `lrlens diff` and the editors' command.

mod json;
mod rules;
mod text;

use lrlens_grammar::Production;
use lrlens_lr::compare::{Comparison, NewConflicts, compare};
use lrlens_lr::{Control, Table};

use crate::causes::{self, ActionPair};
use crate::history::{Changes, Trace};
use crate::show::Show;
use crate::{Analysis, Code, Error, Problem, Span, parallel, views};
pub(crate) use json::RegroupedJson;
pub use rules::RulesDiff;

pub struct Diff<'a> {
    old: (Show<'a>, &'a Table),
    new: (Show<'a>, &'a Table),
    removed: Vec<Production>,
    added: Vec<Production>,
    /// The old and the new name.
    renamed: Vec<(&'a str, &'a str)>,
    trace: Trace,
    first_change: Span,
    /// In the old version.
    ended: Vec<ActionPair>,
    comparison: Comparison,
}

impl<'a> Diff<'a> {
    pub fn new(old: &'a Analysis, new: &'a Analysis, control: &Control) -> Result<Self, Error> {
        if let Some(error) = [old, new]
            .iter()
            .find_map(|own| own.reading().problems.iter().find(|found| found.is_error()))
        {
            return Err(error.clone().into());
        }
        let (limits, old, new) = (new.settings.limits, views::built(old)?, views::built(new)?);
        let forward = old.0.translation_to(new.0);
        let (comparison, trace) = parallel::both(
            || compare(old.1, new.1, &forward, control),
            || Trace::new(old, new, limits, None, usize::MAX, control),
        );
        control.check().map_err(|_| Error::Cancelled)?;
        let Changes { mut removed, mut added, successors, list } =
            Changes::between(old, new, &forward);
        let first_change = list.first().map_or(Span::at(0), |&(_, span)| span);
        // A production whose `%prec` changed is still there.
        let (backward, counterparts) = (forward.inverse(), forward.productions());
        let reranked = |before: &Production| {
            counterparts[before.index()].filter(|after| successors[before.index()] == Some(*after))
        };
        added.retain(|&after| !removed.iter().any(|before| reranked(before) == Some(after)));
        removed.retain(|before| reranked(before).is_none());

        let mut predecessors = vec![None; new.0.grammar.production_count()];
        for (before, after) in old.0.grammar.productions().zip(&successors) {
            after.iter().for_each(|after| predecessors[after.index()] = Some(before));
        }
        let gone = NewConflicts::new([new.1, old.1], &backward, &predecessors);
        let mut ended = causes::pairs(old.0, old.1);
        for pair in &mut ended {
            let mut keys = pair.keys().collect::<Vec<_>>().into_iter();
            pair.cells.retain(|_| keys.next().is_some_and(|key| !gone.was_there(key)));
        }
        ended.retain(|pair| !pair.cells.is_empty());

        let written = old.0.grammar.symbols().filter(|&own| !old.0.is_generated(own));
        let names =
            written.filter_map(|own| Some((old.0.symbol(own), new.0.symbol(forward.symbol(own)?))));
        let renamed = names.filter(|(before, after)| before != after).collect();
        Ok(Self {
            old,
            new,
            removed,
            added,
            renamed,
            trace: trace.unwrap_or_default(),
            first_change,
            ended,
            comparison,
        })
    }

    /// Whether the change adds a conflict, or loses or regroups an input.
    pub fn is_harmful(&self) -> bool {
        self.trace.has_news
            || !self.comparison.lost.is_empty()
            || !self.comparison.regrouped.is_empty()
    }

    /// All that is harmful, as diagnostics on the new version. An input is put at the first change.
    pub fn problems(&self) -> impl Iterator<Item = Problem> {
        let causes = self
            .trace
            .causes
            .iter()
            .map(|cause| Problem::error(Code::NewConflicts, cause.span, &cause.message));
        causes.chain(
            self.harms()
                .into_iter()
                .map(|harm| Problem::error(Code::ChangedInput, self.first_change, harm)),
        )
    }
}
