//! Finds names by their spelling, for the dialects in which each has just one.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::Draft;
use crate::problem::nearest;
use crate::{Code, Element, Mention, NameId, NameKind, Problem, Role, Severity, Span, excerpt};

#[derive(Default)]
pub(crate) struct Vocabulary<'a> {
    by_spelling: FxHashMap<Cow<'a, str>, NameId>,
}

/// The runs of letters, digits and underscores within the span.
pub(crate) fn words(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let runs = span.of(text).split(|next: char| !next.is_alphanumeric() && next != '_');
    runs.filter(|word| !word.is_empty()).map(|word| {
        let start = word.as_ptr() as usize - text.as_ptr() as usize;
        Span::new(start, start + word.len())
    })
}

impl<'a> Vocabulary<'a> {
    pub fn find(&self, spelling: &str) -> Option<NameId> {
        self.by_spelling.get(spelling).copied()
    }

    pub fn insert(&mut self, spelling: impl Into<Cow<'a, str>>, name: NameId) {
        self.by_spelling.insert(spelling.into(), name);
    }

    /// Records a mention of the name that the span spells. `kind` is for a name that is new.
    pub fn mention(
        &mut self,
        draft: &mut Draft,
        (text, span): (&'a str, Span),
        kind: NameKind,
        role: Role,
    ) -> Element {
        let spelling = span.of(text);
        let name = *self
            .by_spelling
            .entry(spelling.into())
            .or_insert_with(|| draft.add_name(spelling, kind));
        draft.mention((name, span), role);
        (name, span)
    }

    /// The names in text that is broken or left out are not reported as unused.
    pub fn spare(&self, draft: &mut Draft, text: &str, unread: Span) {
        let quoted = unread.of(text).split_whitespace().filter(|own| own.starts_with(['"', '\'']));
        let spellings = words(text, unread).map(|word| word.of(text)).chain(quoted);
        for name in spellings.filter_map(|own| self.find(own)) {
            draft.name(name).is_perhaps_used = true;
        }
    }

    /// One problem for each name that `complaint` has one for. Such a name then counts as a token,
    /// so that the rest of the grammar can be checked.
    pub fn report_undefined(
        &self,
        draft: &mut Draft,
        complaint: impl Fn(NameId) -> Option<(Severity, &'static str)>,
    ) {
        const MOST_SUGGESTIONS: usize = 20;
        let reading = &mut draft.reading;
        let is_undefined = |own: &&Mention| complaint(own.name).is_some();
        let mut mentions: Vec<Mention> =
            reading.mentions.iter().filter(is_undefined).copied().collect();
        mentions.sort_by_key(|own| (own.name, own.role != Role::Use, own.span));
        for (count, mentions) in mentions.chunk_by(|one, other| one.name == other.name).enumerate()
        {
            let (first, name) = (mentions[0], &mut reading.names[mentions[0].name.index()]);
            name.kind = NameKind::Terminal;
            let was_spared = std::mem::replace(&mut name.is_perhaps_used, true);
            let Some((severity, lack)) = complaint(first.name).filter(|_| !was_spared) else {
                continue;
            };
            let defined = self.by_spelling.iter().filter(|&(_, &own)| complaint(own).is_none());
            let meant = (count < MOST_SUGGESTIONS)
                .then(|| nearest(&name.shown, defined.map(|(own, _)| &**own)))
                .flatten();
            let places = mentions.iter().map(|own| own.span);
            let problem = Problem::new(
                severity,
                Code::UndefinedSymbol,
                first.span,
                format!("{} {lack}", excerpt(&name.shown)),
            );
            reading
                .problems
                .push(problem.suggesting(meant, places.clone()).also_at(places.skip(1)));
            if let Some(meant) = meant.and_then(|own| self.find(own)) {
                reading.names[meant.index()].is_perhaps_used = true;
            }
        }
    }
}
