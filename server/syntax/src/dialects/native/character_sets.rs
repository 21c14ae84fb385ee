//! What the EBNF of standards writes for one character: `[a-z]`, `#x20` and `"0" … "9"`. Each is
//! one terminal.

use super::layout::{RawRule, punctuation};
use super::lexer::is_name_part;
use crate::{Kind, Span, Token};

const LONGEST_CLASS: usize = 120;
const RANGE_SIGNS: [&str; 3] = ["…", "...", ".."];

/// The length of the `#x20` with which the text starts.
pub(super) fn code_point_len(text: &str) -> Option<usize> {
    let digits = text.strip_prefix("#x")?.bytes().take(8).take_while(u8::is_ascii_hexdigit).count();
    (digits > 0 && !text[2 + digits..].starts_with(is_name_part)).then_some(2 + digits)
}

/// The length of the class with which the text starts, if it cannot be an option instead.
pub(super) fn class_len(text: &str) -> Option<usize> {
    let rest = text.strip_prefix('[')?;
    let end = rest
        .bytes()
        .take(LONGEST_CLASS)
        .position(|byte| byte == b']' || byte.is_ascii_whitespace())?;
    let inside = Some(&rest[..end]).filter(|own| own.len() > 1 && rest[end..].starts_with(']'))?;
    let has_open_quote = ['"', '\'']
        .iter()
        .any(|&quote| inside.matches(quote).count() % 2 == 1 && !inside.ends_with('\''))
        || inside == "\"'";
    let ranges = ranges(inside)?;
    let is_range =
        |&(low, high): &(char, char)| low < high && low.is_alphanumeric() && high.is_alphanumeric();
    // `[else-part]` has a range too, but letters beside it.
    let has_letters = ranges.iter().any(|&(low, high)| low == high && low.is_alphabetic());
    let is_class = inside.starts_with('^')
        || inside.contains("#x")
        || has_open_quote
        || (ranges.iter().any(is_range) && !has_letters);
    is_class.then_some(end + 2)
}

/// The length of the `… "9"` that makes a range of the character before it.
pub(super) fn range_len(text: &str) -> Option<usize> {
    let rest = text.trim_start_matches(' ');
    let rest = RANGE_SIGNS.iter().find_map(|sign| rest.strip_prefix(sign))?.trim_start_matches(' ');
    let mut last = rest.chars();
    let (open, _, close) = (last.next()?, last.next()?, last.next()?);
    (open == close && "\"'`".contains(open)).then(|| text.len() - last.as_str().len())
}

fn ranges(mut inside: &str) -> Option<Vec<(char, char)>> {
    let next = |rest: &mut &str| {
        let digits = rest
            .strip_prefix("#x")
            .map_or(0, |own| own.bytes().take_while(u8::is_ascii_hexdigit).count());
        let (character, len) = match digits {
            0 => rest.chars().next().map(|own| (own, own.len_utf8()))?,
            _ => (char::from_u32(u32::from_str_radix(&rest[2..2 + digits], 16).ok()?)?, 2 + digits),
        };
        *rest = &rest[len..];
        Some(character)
    };
    let mut found = Vec::new();
    while !inside.is_empty() {
        let low = next(&mut inside)?;
        let is_range = inside.len() > 1 && inside.starts_with('-');
        inside = &inside[usize::from(is_range)..];
        found.push((low, if is_range { next(&mut inside)? } else { low }));
    }
    Some(found)
}

/// For reading inputs.
pub(super) fn regex(written: &str) -> Option<String> {
    let class = written.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let negated = class.and_then(|inside| inside.strip_prefix('^'));
    let ranges = match negated.or(class) {
        Some(inside) => ranges(inside)?,
        None if written.starts_with('#') => ranges(written)?,
        None => vec![(written.chars().nth(1)?, written.chars().nth_back(1)?)],
    };
    let range = |&(low, high): &(char, char)| {
        (low <= high).then(|| format!("\\x{{{:x}}}-\\x{{{:x}}}", low as u32, high as u32))
    };
    let body: String = ranges.iter().map(range).collect::<Option<_>>()?;
    (!body.is_empty()).then(|| format!("[{}{body}]", if negated.is_some() { "^" } else { "" }))
}

/// `[E-T]` and `[^E]` are options after all, if their letters have rules.
pub(super) fn split_false_classes(
    text: &str,
    rules: &mut [RawRule],
    is_rule: impl Fn(&str) -> bool,
) {
    let is_option = |token: &Token| {
        let own = token.span.of(text);
        token.kind == Kind::Pattern
            && match own.as_bytes() {
                [b'[', b'^', _, b']'] => is_rule(&own[2..3]),
                [b'[', _, b'-', _, b']'] => is_rule(&own[1..2]) && is_rule(&own[3..4]),
                _ => false,
            }
    };
    let character = |at: usize| match Span::new(at, at + 1) {
        span if is_rule(span.of(text)) => Token { kind: Kind::Name, span },
        span => punctuation(text, span),
    };
    for rule in rules.iter_mut().filter(|rule| rule.body.iter().any(is_option)) {
        let pieces = |own: &Token| match is_option(own) {
            true => own.span.range().map(character).collect(),
            false => vec![*own],
        };
        rule.body = rule.body.iter().flat_map(pieces).collect();
    }
}

/// In a file that has classes, `[eE]` and `[+-]` are classes too, unless they hold a rule's name.
pub(super) fn join_plain_classes(
    text: &str,
    rules: &mut [RawRule],
    is_rule: impl Fn(&str) -> bool,
) {
    const MOST_TOKENS: usize = 12;
    let is_class =
        |token: &Token| token.kind == Kind::Pattern && token.span.of(text).starts_with('[');
    if !rules.iter().flat_map(|rule| &rule.body).any(is_class) {
        return;
    }
    for rule in rules {
        let (mut joined, mut rest) = (Vec::new(), &rule.body[..]);
        while let Some(&first) = rest.first() {
            let closer =
                rest.iter().take(MOST_TOKENS).position(|own| own.span.of(text) == "]").filter(
                    |&at| {
                        let is_tight = rest[..=at]
                            .windows(2)
                            .all(|pair| pair[0].span.end() == pair[1].span.start());
                        let is_plain = |own: &Token| {
                            !matches!(own.kind, Kind::Literal | Kind::Pattern)
                                && !is_rule(own.span.of(text))
                        };
                        first.span.of(text) == "["
                            && at > 1
                            && is_tight
                            && rest[..at].iter().all(is_plain)
                    },
                );
            joined.push(closer.map_or(first, |at| Token {
                kind: Kind::Pattern,
                span: first.span.to(rest[at].span),
            }));
            rest = &rest[closer.unwrap_or(0) + 1..];
        }
        rule.body = joined;
    }
}
