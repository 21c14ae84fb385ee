//! Completion and layout for Happy files.

use super::declarations::directives;
use crate::format::{Aligned, Spacing};
use crate::{Expected, Kind, Source, Span, Typed};

pub(super) fn expected(source: &Source, typed: Typed) -> Expected {
    let is_in_rules =
        source.tree.tokens_in(Span::new(0, typed.start)).any(|own| own.kind == Kind::Separator);
    if typed.is_keyword {
        return Expected::Keywords(if is_in_rules {
            vec!["%prec", "%shift"]
        } else {
            directives().collect()
        });
    }
    match source.directive_ending(Span::new(0, typed.start)) {
        ("%name" | "%partial", previous) if !previous.starts_with('%') => Expected::Nonterminals,
        ("" | "%token", _) if !is_in_rules => Expected::Nothing,
        (directive, previous) => Expected::after_directive(directive, previous),
    }
}

pub(super) fn space(source: &Source, spacing: &mut Spacing) {
    Aligned { spaces_arrow: true, has_numbered_lines: false }.space(source, spacing);
    for index in 0..spacing.tokens.len() {
        let starts_signature =
            spacing.tokens[index].kind == Kind::RuleName && spacing.starts_line(index);
        // The prose of a literate file stays as it is.
        let is_prose = source.tree.is_extended()
            && spacing.starts_line(index)
            && !spacing
                .gap(index)
                .of(source.text())
                .rsplit(['\n', '\r'])
                .next()
                .is_some_and(|own| own.starts_with('>'));
        if is_prose {
            spacing.spaces[index] = None;
        } else if starts_signature {
            spacing.spaces[index] = Some(0);
        }
    }
}
