//! The symbols and directives that fit at the cursor.

use lrlens_syntax::{Expected, Mention, Name, NameClass, NameKind, Role, Source, Span};

use crate::outline::Category;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    /// None for a directive or one of its values.
    pub category: Option<Category>,
    pub detail: Option<String>,
}

/// With the text that a choice replaces.
pub fn completions(source: &Source, offset: usize) -> (Span, Vec<Completion>) {
    let (word, expected) = source.expected_at(offset);
    let completions = match expected {
        Expected::Nothing => Vec::new(),
        Expected::Keywords(keywords) => keywords
            .into_iter()
            .map(|label| Completion { label: label.into(), category: None, detail: None })
            .collect(),
        Expected::Values => values(source, offset),
        names => symbols(source, word, &names),
    };
    (word, completions)
}

fn symbols(source: &Source, word: Span, expected: &Expected) -> Vec<Completion> {
    let (reading, text) = (&source.reading, source.text());
    let rule = reading.rule_at(word.start()).map(|rule| rule.name);
    let fits = |name: &Name| match (expected, name.class) {
        (Expected::Precedences, class) => class == NameClass::Precedence,
        (Expected::Markers, class) => class == NameClass::Marker,
        (_, NameClass::Parameter) => name.template.is_some() && name.template == rule,
        (
            _,
            NameClass::InlineRule | NameClass::Precedence | NameClass::Marker | NameClass::Dialect,
        ) => false,
        (Expected::Terminals, _) => name.kind == NameKind::Terminal,
        (Expected::Nonterminals, _) => name.kind == NameKind::Nonterminal,
        (Expected::RankedTerminals, _) => {
            name.symbol.is_some_and(|symbol| reading.precedences.of_terminal(symbol).is_some())
        }
        _ => true,
    };
    // The word being typed is a mention too, but no name to offer.
    let is_offered = |mention: &&Mention| {
        (mention.span.start() != word.start() || mention.role == Role::Definition)
            && fits(reading.name(mention.name))
    };
    let mut seen = rustc_hash::FxHashSet::default();
    let mentions = reading
        .mentions
        .iter()
        .filter(is_offered)
        .filter(|mention| seen.insert(mention.span.of(text)));
    let completion = |mention: &Mention| {
        let (name, label) = (reading.name(mention.name), mention.span.of(text));
        let other_spelling = name
            .identifier
            .as_ref()
            .map(|identifier| if **identifier == *label { &name.shown } else { identifier });
        Completion {
            label: label.to_string(),
            category: Some(Category::of(name)),
            detail: other_spelling.map(|other| other.to_string()),
        }
    };
    mentions.map(completion).collect()
}

fn values(source: &Source, offset: usize) -> Vec<Completion> {
    let reading = &source.reading;
    let Some(alternative) =
        reading.alternative_at(offset).map(|index| &reading.alternatives[index])
    else {
        return Vec::new();
    };
    let Some(keys) = source.dialect().actions().and_then(|own| own.value_keys()) else {
        return Vec::new();
    };
    let value = |label: String, owner: Span| Completion {
        label,
        category: Some(Category::Parameter),
        detail: Some(lrlens_syntax::excerpt(owner.of(source.text()))),
    };
    let components = source
        .valued_components(alternative)
        .into_iter()
        .take_while(|component| component.end() < offset);
    let positions =
        components.enumerate().map(|(index, component)| value((index + 1).to_string(), component));
    keys.iter()
        .map(|own| value(own.to_string(), reading.rule_of(alternative).name_span))
        .chain(positions)
        .collect()
}
