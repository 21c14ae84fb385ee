//! Finds every name in the text, used or not, and lists the rules with their alternatives.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ast::{Entry, EntryKind, Expression, Form, Prop, Word};
use super::scope::Scope;
use crate::draft::Draft;
use crate::{Alternative, NameClass, NameId, NameKind, Role, Rule, Span};

/// The names that have no declaration.
#[derive(Default)]
pub(super) struct Undeclared {
    /// Each with its number among the markers.
    pub markers: FxHashMap<Arc<str>, (NameId, u32)>,
    pub symbols: FxHashMap<Arc<str>, NameId>,
    pub levels: FxHashMap<Arc<str>, NameId>,
    /// By the span of its name.
    pub inline_rules: FxHashMap<Span, NameId>,
}

struct Finder<'a> {
    scope: &'a Scope<'a>,
    draft: &'a mut Draft,
    found: Undeclared,
    parameters: Vec<(&'a str, NameId)>,
}

pub(super) fn find(entries: &[Entry], scope: &Scope, draft: &mut Draft) -> Undeclared {
    for definition in &scope.definitions {
        add_rule(definition.entry, definition.name, draft);
    }
    let mut finder = Finder { scope, draft, found: Undeclared::default(), parameters: Vec::new() };
    entries.iter().for_each(|entry| finder.entry(entry, Role::Use));
    finder.found
}

fn add_rule(entry: &Entry, name: NameId, draft: &mut Draft) {
    let Some(arrow) = entry.open else { return };
    let reading = &mut draft.reading;
    let (first, rule) = (reading.alternatives.len(), reading.rules.len() as u32);
    reading.alternatives.extend(entry.alternatives.iter().map(|&(opener, span)| Alternative {
        rule,
        opener,
        span,
        symbols: span,
        precedence: None,
        is_damaged: entry.is_damaged,
    }));
    let (name_span, alternatives) = (entry.name.span, first..reading.alternatives.len());
    reading.rules.push(Rule {
        name,
        name_span,
        arrow,
        terminator: entry.close,
        span: entry.span,
        alternatives,
    });
}

impl<'a> Finder<'a> {
    fn entry(&mut self, entry: &'a Entry, role: Role) {
        self.parameters.clear();
        for parameter in entry.parameters.iter().filter(|parameter| !parameter.text.is_empty()) {
            let name = self.draft.add_classed(&parameter.text, NameClass::Parameter);
            self.draft.name(name).template = self.scope.get(&entry.name.text).map(|template| template.name);
            self.draft.mention((name, parameter.span), Role::Declaration);
            self.parameters.push((&parameter.text, name));
        }
        self.props(&entry.props);
        entry.expressions.iter().for_each(|expression| self.expression(expression, role));
        for inner in &entry.entries {
            match entry.kind {
                EntryKind::TokenPrecedence => self.entry(inner, Role::Precedence),
                EntryKind::TokenConflict => self.entry(inner, Role::Attribute),
                EntryKind::ExternalConflict => self.symbol(&inner.name, Role::Attribute),
                _ => self.entry(inner, Role::Use),
            }
        }
    }

    fn parameter(&self, word: &Word) -> Option<NameId> {
        self.parameters.iter().find(|(text, _)| **text == *word.text).map(|&(_, name)| name)
    }

    fn symbol(&mut self, word: &Word, role: Role) {
        let known = self.parameter(word).or_else(|| Some(self.scope.get(&word.text)?.name));
        let name = known.unwrap_or_else(|| {
            let add = || self.draft.add_name(&word.text, NameKind::Terminal);
            *self.found.symbols.entry(word.text.clone()).or_insert_with(add)
        });
        self.draft.mention((name, word.span), role);
    }

    fn props(&mut self, props: &[Prop]) {
        for prop in props {
            for (part, is_parameter) in &prop.value {
                let is_dialect =
                    prop.is_built_in && &*prop.name.text == "dialect" && part.span.len() == part.text.len();
                let name = match is_parameter {
                    true => self.parameter(part),
                    false => self.scope.dialects.get(&*part.text).copied().filter(|_| is_dialect),
                };
                name.into_iter().for_each(|name| self.draft.mention((name, part.span), Role::Use));
            }
        }
    }

    fn expression(&mut self, expression: &Expression, role: Role) {
        self.props(expression.form.props());
        match &expression.form {
            Form::Name(word) => self.symbol(word, role),
            Form::InlineRule(word, _) if !word.span.is_empty() => {
                let name = self.draft.add_name(&word.text, NameKind::Nonterminal);
                self.draft.name(name).class = NameClass::InlineRule;
                self.draft.mention((name, word.span), Role::Definition);
                self.found.inline_rules.insert(word.span, name);
            }
            Form::Sequence(markers) => {
                for marker in markers {
                    let (text, number) = (&marker.name.text, self.found.markers.len() as u32);
                    let mention = if marker.is_ambiguity {
                        let add = || (self.draft.add_classed(text, NameClass::Marker), number);
                        (self.found.markers.entry(text.clone()).or_insert_with(add).0, Role::Attribute)
                    } else if let Some(&(name, ..)) = self.scope.levels.get(&**text) {
                        (name, Role::PrecedenceUse)
                    } else {
                        let add = || self.draft.add_classed(text, NameClass::Precedence);
                        (*self.found.levels.entry(text.clone()).or_insert_with(add), Role::PrecedenceUse)
                    };
                    self.draft.mention((mention.0, marker.name.span), mention.1);
                }
            }
            _ => {}
        }
        expression.children.iter().for_each(|child| self.expression(child, role));
    }
}
