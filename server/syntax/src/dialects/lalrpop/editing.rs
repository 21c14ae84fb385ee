//! Completion and layout for LALRPOP files.

use super::attributes::{OF_ALTERNATIVE, OF_RULE};
use super::writing::INDENTATION;
use crate::format::Spacing;
use crate::{Expected, Kind, Source, Typed};

pub(super) fn expected(source: &Source, typed: Typed) -> Expected {
    let rule = source.reading.rules.iter().rev().find(|rule| rule.arrow.end() <= typed.start);
    // A rule that is being typed has no end yet.
    let is_open = |own: &&crate::Rule| {
        typed.start < own.span.end() || !own.span.of(source.text()).ends_with([';', '}'])
    };
    match rule.filter(is_open) {
        Some(_) if typed.before.ends_with("#[") => Expected::Keywords(OF_ALTERNATIVE.to_vec()),
        None if typed.before.ends_with("#[") => Expected::Keywords(OF_RULE.to_vec()),
        _ if typed.before.ends_with("precedence(") => Expected::Keywords(vec!["level"]),
        _ if typed.before.ends_with("assoc(") => Expected::Keywords(vec!["side"]),
        Some(_) => {
            let previous = source.tree.significant_before(typed.start + 1).next();
            let is_in_action = previous.is_some_and(|own| own.kind == Kind::Action);
            if is_in_action || typed.is_keyword { Expected::Nothing } else { Expected::Symbols }
        }
        None if typed.before.trim().is_empty() && !typed.before.starts_with(' ') => {
            Expected::Keywords(vec!["pub", "use", "extern", "match", "grammar"])
        }
        None => Expected::Nothing,
    }
}

/// Each level of braces is indented by four spaces. Lines that continue an entry keep their place,
/// and so does an entry with code over several lines, since that code cannot move with it.
pub(super) fn space(source: &Source, spacing: &mut Spacing) {
    let starts: Vec<usize> = source.tree.statements().map(|own| own.start()).collect();
    let (mut braces, mut others, mut begins_entry) = (0usize, 0usize, true);
    for index in 0..spacing.tokens.len() {
        let (token, word) = (spacing.tokens[index], spacing.word(index));
        let begins_statement = starts.binary_search(&token.span.start()).is_ok();
        braces = braces.saturating_sub(usize::from(word == "}"));
        let is_fixed = || {
            let mut entry = (index..spacing.tokens.len())
                .take_while(|&next| !matches!(spacing.word(next), "," | ";" | "}" | "{"));
            entry.any(|next| {
                spacing.spans_lines(next)
                    || (next > index
                        && spacing.starts_line(next)
                        && spacing.word(next - 1) != "]"
                        && !spacing.tokens[next - 1].kind.is_comment()
                        && !spacing.tokens[next].kind.is_comment())
            })
        };
        spacing.spaces[index] = match token.kind {
            _ if spacing.starts_line(index) && begins_statement => Some(0),
            _ if spacing.starts_line(index) => {
                (word == "}" || (begins_entry && !is_fixed())).then_some(braces * INDENTATION.len())
            }
            _ if token.kind.is_comment() || spacing.tokens[index - 1].kind.is_comment() => None,
            Kind::Action | Kind::Code => spacing.gap(index).is_empty().then_some(1),
            _ if word == "=>" => spacing.gap(index).is_empty().then_some(1),
            _ if token.kind == Kind::Arrow || spacing.tokens[index - 1].kind == Kind::Arrow => {
                Some(1)
            }
            _ if matches!(word, "," | ";") => Some(0),
            _ => spacing.collapsed(index),
        };
        match word {
            "{" => braces += 1,
            "(" | "[" | "<" => others += 1,
            ")" | "]" | ">" => others = others.saturating_sub(1),
            _ => {}
        }
        if !token.kind.is_comment() {
            begins_entry = others == 0 && matches!(word, "{" | "}" | "," | ";" | "]");
        }
    }
}
