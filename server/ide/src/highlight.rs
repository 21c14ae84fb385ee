//! What each name is, for semantic highlighting.

use lrlens_syntax::{Role, Source, Span};

use crate::outline::Category;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub span: Span,
    pub category: Category,
    pub is_definition: bool,
    pub is_nullable: bool,
}

/// In source order, without overlaps.
pub fn highlights(source: &Source, within: Span) -> impl Iterator<Item = Highlight> {
    let (reading, mut end) = (&source.reading, 0);
    let apart = reading.mentions_in(within).iter().filter(move |mention| {
        let is_apart = mention.span.start() >= end && !mention.span.is_empty();
        end = end.max(mention.span.end());
        is_apart
    });
    apart.map(|mention| {
        let name = reading.name(mention.name);
        Highlight {
            span: mention.span,
            category: Category::of(name),
            is_definition: matches!(mention.role, Role::Definition | Role::Declaration),
            is_nullable: name
                .symbol
                .zip(reading.grammar.as_ref())
                .is_some_and(|(symbol, grammar)| grammar.is_nullable(symbol)),
        }
    })
}
