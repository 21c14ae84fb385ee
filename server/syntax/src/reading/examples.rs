//! Example inputs in comments: `lrlens: accept …` and `lrlens: reject …`.

use crate::{Example, Span};

pub(crate) const MARK: &str = "lrlens:";

pub(crate) fn in_comment(text: &str, comment: Span) -> impl Iterator<Item = Example> {
    comment.of(text).match_indices(MARK).filter_map(move |(at, _)| {
        let start = comment.start() + at;
        let rest = &text[start + MARK.len()..comment.end()];
        let line = &rest[..crate::line_end(rest, 0)];
        let closer = [("/*", "*/"), ("{-", "-}")]
            .into_iter()
            .find(|(opener, _)| comment.of(text).starts_with(opener));
        let line =
            closer.and_then(|(_, closer)| line.strip_suffix(closer)).unwrap_or(line).trim_end();
        let words = line.trim_start();
        let (verb, input) = words.split_once([' ', '\t']).unwrap_or((words, ""));
        let span = Span::new(start, start + MARK.len() + line.len());
        let offsets = (span.end() - input.len()..=span.end()).map(|offset| offset as u32).collect();
        matches!(verb, "accept" | "reject").then(|| Example {
            should_accept: verb == "accept",
            input: input.to_string(),
            span,
            offsets,
        })
    })
}
