//! The forms that rules take between the text and the numbered grammar.

mod expression;
mod production;

use std::sync::Arc;

use crate::{Alternative, NameClass, NameId, Origin, Role, Source, Span};
pub use expression::{Atom, Expression, Form, Mark};
pub use production::{Element, NamedProduction, Value};

impl NameId {
    /// In [`Rules`], an element that is no plain symbol: a mid-rule action, a marker, a group, a
    /// use of a template. Passes move it as a whole, and the writer copies its text.
    pub const TEXT: NameId = NameId(u32::MAX);
}

/// A file's rules as the author wrote them, for a pass to change and the writer to write.
#[derive(Clone)]
pub struct Rules<'a> {
    pub source: &'a Source,
    /// At first, one for each alternative. Each is written in the place of its origin's
    /// alternative, or if its left side is new, in a rule below that one.
    pub productions: Vec<NamedProduction>,
    /// By alternative: its production before any pass.
    pub(crate) written: Arc<[NamedProduction]>,
    /// The spellings of the names that passes have added. Their numbers follow the reading's.
    added: Vec<String>,
    /// Stretches within [`NameId::TEXT`] elements, each with the name that now stands there.
    pub(crate) replaced_within: Vec<(Span, NameId)>,
    /// The names whose productions are written in brackets at each use, rather than as a rule.
    pub(crate) grouped: Vec<NameId>,
    /// Each start rule that a new one has replaced, with the new one.
    pub(crate) new_starts: Vec<(NameId, NameId)>,
    /// By name: where the rules write it first. Empty if they do not.
    first_mentions: Arc<[Span]>,
    /// The names whose rules stay, for the generator to inline.
    pub(crate) marked_inline: Vec<NameId>,
    /// Added names, each with the name whose type its value has.
    pub(crate) typed_like: Vec<(NameId, NameId)>,
    /// The old and the new name of a rule that stays in its place under another name.
    pub(crate) renamed: Option<(NameId, NameId)>,
    /// A pass has changed what the actions would do, so they cannot be carried along.
    pub loses_actions: bool,
}

impl<'a> Rules<'a> {
    pub fn of(source: &'a Source) -> Self {
        let reading = &source.reading;
        let production = |(index, alternative): (u32, &Alternative)| {
            let rhs = elements(source, alternative);
            let value = Value::Action {
                alternative: index,
                arguments: (0..rhs.len()).map(Value::Symbol).collect(),
            };
            let origin = Origin::written(alternative.symbols, index);
            NamedProduction {
                precedence: alternative
                    .precedence
                    .and_then(|span| Some(reading.mentions_in(span).last()?.name)),
                value: Some(value),
                ..NamedProduction::new(reading.rule_of(alternative).name, rhs, origin)
            }
        };
        let productions: Vec<NamedProduction> =
            (0..).zip(&reading.alternatives).map(production).collect();
        let mut first_mentions = vec![Span::default(); reading.names.len()];
        let uses = reading.mentions.iter().rev().filter(|own| own.role == Role::Use);
        reading
            .mentions
            .iter()
            .rev()
            .chain(uses)
            .for_each(|own| first_mentions[own.name.index()] = own.span);
        let written = productions.as_slice().into();
        Self {
            source,
            productions,
            written,
            added: Vec::new(),
            replaced_within: Vec::new(),
            grouped: Vec::new(),
            marked_inline: Vec::new(),
            new_starts: Vec::new(),
            first_mentions: first_mentions.into(),
            typed_like: Vec::new(),
            renamed: None,
            loses_actions: false,
        }
    }

    pub fn add_name(&mut self, spelling: String) -> NameId {
        self.added.push(spelling);
        NameId::new(self.source.reading.names.len() + self.added.len() - 1)
    }

    pub(crate) fn add_name_like(&mut self, spelling: String, like: NameId) -> NameId {
        let name = self.add_name(spelling);
        self.typed_like.push((name, like));
        name
    }

    /// Gives the rule's productions another left side. Its uses stay as they are.
    pub(crate) fn rename_rule(&mut self, old: NameId, new: NameId) {
        self.productions.iter_mut().filter(|own| own.lhs == old).for_each(|own| own.lhs = new);
        self.renamed = Some((old, new));
    }

    /// The declared type of the name's value.
    pub(crate) fn type_of(&self, name: NameId) -> Option<String> {
        let like =
            self.typed_like.iter().find(|&&(own, _)| own == name).map_or(name, |&(_, like)| like);
        self.source
            .dialect()
            .actions()
            .filter(|_| like.index() < self.source.reading.names.len())?
            .type_of(self.source, like)
    }

    /// Whether the alternative that it is written for has an action that is not empty.
    pub fn has_code(&self, production: &NamedProduction) -> bool {
        production.origin.alternative.is_some_and(|index| {
            self.source.has_code(&self.source.reading.alternatives[index as usize])
        })
    }

    /// Whether it has one symbol, whose value is also its own.
    pub(crate) fn only_passes_on(&self, production: &NamedProduction) -> bool {
        let passes_on = |index: u32| {
            let alternative = &self.source.reading.alternatives[index as usize];
            self.source
                .dialect()
                .actions()
                .is_none_or(|actions| actions.passes_on(self.source, alternative))
        };
        matches!(production.rhs[..], [(only, _)] if self.type_of(only) == self.type_of(production.lhs))
            && production.precedence.is_none()
            && production.origin.alternative.is_some_and(passes_on)
    }

    pub(crate) fn is_plain(&self, name: NameId) -> bool {
        self.added_name(name).is_some()
            || self.source.dialect().writing().is_plain_rule(self.source, name)
    }

    pub(crate) fn drop_if_unused(&mut self, name: NameId) {
        let mut others = self.productions.iter().filter(|own| own.lhs != name);
        if self.may_replace(name)
            && !others.any(|own| own.uses(name) || !self.uses_within(own, name).is_empty())
        {
            self.productions.retain(|own| own.lhs != name);
        }
    }

    /// Of a name of the file, or of one that a pass has added.
    pub(crate) fn spelling(&self, name: NameId) -> &str {
        self.added_name(name).unwrap_or_else(|| match self.first_mentions[name.index()] {
            span if span.is_empty() => &self.source.reading.name(name).shown,
            span => span.of(self.source.text()),
        })
    }

    pub(crate) fn has_added(&self, spelling: &str) -> bool {
        self.added.iter().any(|own| own == spelling)
    }

    /// The spelling of a name that the file does not have.
    pub fn added_name(&self, name: NameId) -> Option<&str> {
        self.added
            .get(name.index().checked_sub(self.source.reading.names.len())?)
            .map(String::as_str)
    }

    pub fn productions_of(&self, name: NameId) -> impl Iterator<Item = &NamedProduction> + Clone {
        self.productions.iter().filter(move |production| production.lhs == name)
    }

    /// The places at which the production's [`NameId::TEXT`] elements use the name.
    pub(crate) fn uses_within(&self, production: &NamedProduction, name: NameId) -> Vec<Span> {
        let texts = production.rhs.iter().filter(|&&(own, _)| own == NameId::TEXT);
        let mentions = texts.flat_map(|&(_, span)| self.source.reading.mentions_in(span));
        mentions
            .filter(|mention| mention.name == name && mention.role == Role::Use)
            .map(|mention| mention.span)
            .collect()
    }

    /// Whether the rule may go, if all its uses are given its productions in some other way.
    pub fn may_replace(&self, name: NameId) -> bool {
        if self.added_name(name).is_some() {
            return true;
        }
        let reading = &self.source.reading;
        let is_start = reading.grammar.as_ref().zip(reading.name(name).symbol).is_some_and(
            |(grammar, symbol)| {
                let mut starts = grammar.productions_of(grammar.start()).iter();
                symbol == grammar.start()
                    || starts.any(|&start| grammar.rhs(start).contains(&symbol))
            },
        );
        !is_start && self.is_plain(name)
    }
}

fn elements(source: &Source, alternative: &Alternative) -> Vec<Element> {
    let reading = &source.reading;
    let spans: Vec<Span> = match (alternative.expression.as_deref(), source.dialect().actions()) {
        (Some(Expression { form: Form::Sequence, parts, .. }), _) => {
            parts.iter().map(|part| part.span).collect()
        }
        (Some(whole), _) => vec![whole.span],
        (None, Some(actions)) => actions.components(source, alternative),
        (None, None) => {
            let mentions = reading.mentions_in(alternative.symbols).iter();
            mentions
                .filter(|mention| mention.role == Role::Use)
                .map(|mention| mention.span)
                .collect()
        }
    };
    let name =
        |span| reading.name_at(span).filter(|&name| reading.name(name).class == NameClass::Symbol);
    spans.into_iter().map(|span| (name(span).unwrap_or(NameId::TEXT), span)).collect()
}
