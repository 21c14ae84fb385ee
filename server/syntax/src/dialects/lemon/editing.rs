//! Completion and layout for Lemon files.

use super::declarations::directives;
use crate::format::Spacing;
use crate::{Expected, Kind, Source, Typed};

pub(super) fn expected(source: &Source, typed: Typed) -> Expected {
    if typed.is_keyword {
        return Expected::Keywords(directives().collect());
    }
    let earlier = source.tree.significant_before(typed.start);
    let mut words = earlier.map(|own| (own.kind, own.span.of(source.text()))).peekable();
    let previous = words.peek().map_or("", |&(_, word)| word);
    let is_boundary = |&(kind, _): &(Kind, &str)| {
        matches!(kind, Kind::Directive | Kind::Arrow | Kind::Terminator | Kind::Code | Kind::Action)
    };
    match (words.find(is_boundary).map_or("", |(_, word)| word), previous) {
        (_, "(") => Expected::Nothing,
        (_, "[") => Expected::RankedTerminals,
        (_, "|") => Expected::Terminals,
        ("::=", _) | (_, "%type" | "%destructor") => Expected::Symbols,
        (_, "%token_class") => Expected::Nothing,
        (
            "%left" | "%right" | "%nonassoc" | "%token" | "%token_class" | "%fallback"
            | "%wildcard",
            _,
        ) => Expected::Terminals,
        (_, "%start_symbol") => Expected::Nonterminals,
        (directive, _) if directive.starts_with('%') => Expected::Nothing,
        _ => Expected::Nonterminals,
    }
}

/// Statements start in column 1, and one space parts the symbols. Code, comments, arrows and
/// continued lines keep their columns, since authors align them across rules.
pub(super) fn space(spacing: &mut Spacing) {
    for index in 0..spacing.tokens.len() {
        let (kind, word) = (spacing.tokens[index].kind, spacing.word(index));
        spacing.spaces[index] = match kind {
            _ if spacing.starts_line(index) => {
                matches!(kind, Kind::RuleName | Kind::Directive).then_some(0)
            }
            _ if kind.is_comment() || spacing.tokens[index - 1].kind.is_comment() => None,
            Kind::Action | Kind::Code | Kind::Arrow => spacing.gap(index).is_empty().then_some(1),
            _ if word == "[" => spacing.gap(index).is_empty().then_some(1),
            _ if spacing.tokens[index - 1].kind == Kind::Arrow => Some(1),
            Kind::Label => Some(0),
            _ if matches!(word, "(" | ")" | "]") || spacing.word(index - 1) == "[" => Some(0),
            _ => spacing.collapsed(index),
        };
    }
}
