//! Edits in the file's own dialect and layout.
//!
//! `rules` turns changed rules into edits, with `productions` for the text of each. `declarations`
//! adds, changes and removes directives.

mod declarations;
mod productions;
mod rules;

pub use declarations::Level;

use crate::dialect::Writing;
use crate::{Edit, NameId, Reading, Role, Rules, Source, Span, line_end, line_start};

#[derive(Clone, Copy)]
pub struct Writer<'a> {
    pub(crate) source: &'a Source,
    pub(crate) text: &'a str,
    reading: &'a Reading,
    margin: &'static str,
    /// It leaves out the actions of what it rewrites.
    drops_actions: bool,
}

impl<'a> Writer<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self {
            source,
            text: source.text(),
            reading: &source.reading,
            margin: source.dialect().writing().margin(source),
            drops_actions: false,
        }
    }

    /// For showing a rewrite whose actions cannot be carried along.
    pub fn dropping_actions(self) -> Self {
        Self { drops_actions: true, ..self }
    }

    fn writing(self) -> &'static dyn Writing {
        self.source.dialect().writing()
    }

    /// With the margin of the next line.
    pub(crate) fn line_break(self) -> String {
        [crate::text::line_break(self.text), self.margin].concat()
    }

    /// What precedes the offset on its line, without the margin.
    fn line_before(self, offset: usize) -> &'a str {
        let before = &self.text[line_start(self.text, offset)..offset];
        before
            .strip_prefix(self.margin)
            .or(before.strip_prefix(self.margin.trim_end()))
            .unwrap_or(before)
    }

    /// As the rules write it.
    pub fn spelling(self, name: NameId) -> &'a str {
        let mut mentions = self.reading.mentions_of(name);
        let mention =
            mentions.clone().find(|mention| mention.role == Role::Use).or(mentions.next());
        mention.map_or(&self.reading.name(name).shown, |mention| mention.span.of(self.text))
    }

    pub fn is_taken(self, spelling: &str) -> bool {
        let mut names = self.reading.names.iter();
        names.any(|name| &*name.shown == spelling || name.identifier.as_deref() == Some(spelling))
    }

    /// The stem, with a number if the file already has that name.
    pub fn fresh_name(self, stem: &str) -> String {
        numbered(stem).find(|candidate| !self.is_taken(candidate)).unwrap_or_default()
    }

    pub fn fresh_rule_name(self, stem: &str) -> String {
        self.rule_names(stem).find(|candidate| !self.is_taken(candidate)).unwrap_or_default()
    }

    /// One that no pass has added either.
    pub(crate) fn fresh_rule_name_in(self, rules: &Rules, stem: &str) -> String {
        self.rule_names(stem)
            .find(|own| !self.is_taken(own) && !rules.has_added(own))
            .unwrap_or_default()
    }

    /// Compact notation has only capital letters, so there the stem comes last.
    fn rule_names(self, stem: &str) -> impl Iterator<Item = String> {
        let letters =
            ('A'..='Z').rev().map(String::from).filter(move |_| self.reading.options.is_compact);
        letters.chain(numbered(stem).map(move |own| self.as_rule_name(&own)))
    }

    /// In angle brackets if the first rule's name is, and with a small letter if all have one.
    pub(crate) fn as_rule_name(self, word: &str) -> String {
        const SAMPLE: usize = 20;
        let mut names =
            self.reading.rules.iter().take(SAMPLE).map(|rule| rule.name_span.of(self.text));
        if names.clone().next().is_some_and(|first| first.starts_with('<')) {
            return format!("<{word}>");
        }
        let mut letters = word.chars();
        match letters.next().filter(|_| names.all(|own| own.starts_with(char::is_lowercase))) {
            Some(first) => first.to_lowercase().chain(letters).collect(),
            None => word.to_string(),
        }
    }

    /// White space as wide as what precedes the offset on its line.
    pub(crate) fn indentation(self, offset: usize) -> String {
        self.line_before(offset).chars().map(|next| if next == '\t' { next } else { ' ' }).collect()
    }

    pub(crate) fn is_first_on_line(self, offset: usize) -> bool {
        self.line_before(offset).trim().is_empty()
    }

    /// Past the comments that follow on the same line.
    fn past_comments(self, offset: usize) -> usize {
        let end = line_end(self.text, offset);
        let following = self.source.tree.tokens_from(offset);
        let comments =
            following.take_while(|token| token.kind.is_comment() && token.span.start() < end);
        comments.last().map_or(offset, |comment| comment.span.end())
    }

    /// The comments in the span, but for those that only mark an empty alternative.
    fn comments_in(self, span: Span) -> Vec<&'a str> {
        let comments = self.source.tree.tokens_in(span).filter(|token| token.kind.is_comment());
        comments.map(|token| token.span.of(self.text)).filter(|own| !marks_empty(own)).collect()
    }

    /// As [`Writer::remove`], but the comments in the span stay.
    fn remove_but_comments(self, span: Span) -> Edit {
        let comments = self.comments_in(span);
        let Some(last) = comments.last() else { return self.remove(span) };
        let gap = format!("{}{}", self.line_break(), self.indentation(span.start()));
        let is_followed = !self.text[span.end()..line_end(self.text, span.end())].trim().is_empty();
        let end = if is_followed && !is_closed(last) { &gap } else { "" };
        Edit::replace(span, comments.join(&gap) + end)
    }

    /// Takes out the span with the space before it, or with its lines if nothing else is on them.
    pub(crate) fn remove(self, span: Span) -> Edit {
        let (start, end) = (line_start(self.text, span.start()), line_end(self.text, span.end()));
        if self.is_first_on_line(span.start()) && self.text[span.end()..end].trim().is_empty() {
            let line_break = if self.text[end..].starts_with("\r\n") { 2 } else { 1 };
            return Edit::replace(Span::new(start, (end + line_break).min(self.text.len())), "");
        }
        let kept = self.text[start..span.start()].trim_end().len();
        Edit::replace(
            Span::new(if kept == 0 { span.start() } else { start + kept }, span.end()),
            "",
        )
    }
}

fn marks_empty(comment: &str) -> bool {
    let word = comment.trim_matches(|next: char| !next.is_alphabetic()).to_lowercase();
    matches!(&*word, "empty" | "nothing" | "epsilon" | "ε")
}

/// Whether more can follow the comment on its line.
fn is_closed(comment: &str) -> bool {
    comment.ends_with("*/") || comment.ends_with("-}")
}

fn numbered(stem: &str) -> impl Iterator<Item = String> {
    std::iter::once(stem.to_string()).chain((2..).map(move |number| format!("{stem}{number}")))
}
