//! Every place that names what the cursor is on.

use lrlens_syntax::{Kind, NameId, Role, Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub span: Span,
    /// It defines or declares the name.
    pub is_definition: bool,
}

/// What a place in the text names.
#[derive(Clone, Copy)]
pub(crate) enum Subject {
    Name(NameId),
    /// The label of a symbol, by the span of its name.
    Label(Span),
}

/// With the span of the name under the cursor.
pub(crate) fn subject_at(source: &Source, offset: usize) -> Option<(Span, Subject)> {
    let reading = &source.reading;
    if let Some(mention) = reading.mention_at(offset) {
        return Some((mention.span, Subject::Name(mention.name)));
    }
    if let Some(reference) = source.value_reference_at(offset) {
        let namesake = reference.namesake?;
        let mention =
            reading.mention_at(namesake.start()).filter(|mention| mention.span == namesake);
        return Some((
            reference.key,
            mention.map_or(Subject::Label(namesake), |mention| Subject::Name(mention.name)),
        ));
    }
    let label = source.tree.token_at(offset).filter(|token| token.kind == Kind::Label)?.span;
    let written = label.of(source.text());
    let Some(inside) = written.strip_prefix('[').and_then(|own| own.strip_suffix(']')) else {
        return source.dialect().actions().map(|_| (label, Subject::Label(label)));
    };
    let start = label.end() - 1 - inside.trim_start().len();
    let span = Span::new(start, start + inside.trim().len());
    Some((span, Subject::Label(span)))
}

/// In source order.
pub(crate) fn occurrences(source: &Source, subject: Subject) -> Vec<Occurrence> {
    let reading = &source.reading;
    let mut found: Vec<Occurrence> = match subject {
        Subject::Label(span) => vec![Occurrence { span, is_definition: true }],
        Subject::Name(name) => {
            let is_definition = |role| matches!(role, Role::Definition | Role::Declaration);
            reading
                .mentions_of(name)
                .map(|mention| Occurrence {
                    span: mention.span,
                    is_definition: is_definition(mention.role),
                })
                .collect()
        }
    };
    let mut rules: Vec<_> =
        found.iter().filter_map(|own| reading.rule_at(own.span.start())).collect();
    rules.dedup_by_key(|rule| rule.span);
    let is_found = |span: Span| found.binary_search_by_key(&span, |own| own.span).is_ok();
    let named = rules
        .into_iter()
        .flat_map(|rule| source.value_references(rule))
        .filter(|reference| reference.namesake.is_some_and(is_found));
    let named: Vec<Occurrence> =
        named.map(|reference| Occurrence { span: reference.key, is_definition: false }).collect();
    found.extend(named);
    found.sort_by_key(|own| own.span);
    found.dedup_by_key(|own| own.span);
    found
}

pub fn references(source: &Source, offset: usize) -> Vec<Occurrence> {
    subject_at(source, offset).map_or(Vec::new(), |(_, subject)| occurrences(source, subject))
}
