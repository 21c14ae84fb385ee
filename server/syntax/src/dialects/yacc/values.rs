//! Ties each `$n` and `$name` of a rule to the symbol that it stands for.

use super::references::{Component, Target, components, references};
use super::{Yacc, carry};
use crate::dialect::Actions;
use crate::{
    Alternative, Edit, Kind, NameId, NamedProduction, Role, Rule, Rules, Source, Span,
    ValueReference,
};

/// Whether any action of the file has such a reference.
pub(super) fn has_reference(source: &Source, is_wanted: impl Fn(Target) -> bool) -> bool {
    let actions = source.tree.tokens().filter(|token| token.kind.is_action());
    actions
        .flat_map(|action| references(source.text(), action.span))
        .any(|reference| is_wanted(reference.target))
}

impl Actions for Yacc {
    fn components(&self, source: &Source, alternative: &Alternative) -> Vec<Span> {
        let mut components = components(source.text(), source.tree.tokens_in(alternative.span));
        components.pop_if(|last| last.token.kind == Kind::Action);
        components.iter().map(|component| component.token.span).collect()
    }

    fn uses_values(&self, source: &Source, alternative: &Alternative) -> bool {
        let actions =
            source.tree.tokens_in(alternative.span).filter(|token| token.kind.is_action());
        let mut references = actions.flat_map(|action| references(source.text(), action.span));
        references.any(|reference| matches!(reference.target, Target::Position(1..) | Target::Name))
    }

    fn value_keys(&self) -> Option<&'static [&'static str]> {
        Some(&["$"])
    }

    fn with_label(&self, source: &Source, component: Span) -> Span {
        let next = source.tree.tokens_from(component.end()).find(|token| !token.kind.is_comment());
        next.filter(|token| token.kind == Kind::Label)
            .map_or(component, |label| component.to(label.span))
    }

    fn type_of(&self, source: &Source, name: NameId) -> Option<String> {
        let mut declared = source.reading.mentions_of(name).filter(|mention| {
            matches!(mention.role, Role::Attribute | Role::Declaration | Role::Precedence)
        });
        declared.find_map(|mention| {
            let statement = source.tree.statement_at(mention.span.start());
            let has_code = statement.iter().any(|token| token.kind == Kind::Code);
            let mut before = statement.into_iter().rev().filter(|_| !has_code);
            let tag = before.find(|token| token.kind == Kind::Tag && token.span < mention.span)?;
            Some(tag.span.of(source.text()).to_string())
        })
    }

    fn type_declaration(&self, name: &str, written_type: &str) -> Option<String> {
        Some(format!("%type {written_type} {name}"))
    }

    fn passes_on(&self, source: &Source, alternative: &Alternative) -> bool {
        carry::passes_on(source, alternative)
    }

    /// `$0` and `$-1` do.
    fn reach_outside(&self, source: &Source) -> bool {
        has_reference(source, |target| matches!(target, Target::Position(..=0)))
    }

    fn carry(
        &self,
        rules: &Rules,
        alternative: &Alternative,
        production: &NamedProduction,
    ) -> Option<Vec<Edit>> {
        carry::carry(rules, alternative, production)
    }

    fn references(&self, source: &Source, rule: &Rule) -> Vec<ValueReference> {
        let (text, mut found) = (source.text(), Vec::new());
        if !source.tree.tokens_in(rule.span).any(|token| token.kind.is_action()) {
            return found;
        }
        let head = components(text, source.tree.tokens_in(rule.name_span.to(rule.arrow))).pop();
        for alternative in &source.reading.alternatives[rule.alternatives.clone()] {
            let components = components(text, source.tree.tokens_in(alternative.span));
            for (index, action) in components
                .iter()
                .enumerate()
                .filter(|(_, component)| component.token.kind.is_action())
            {
                let result =
                    if action.token.kind == Kind::Action { head.as_ref() } else { Some(action) };
                for reference in references(text, action.token.span) {
                    let is_named = |component: &&Component| {
                        component.name(text) == Some(reference.key.of(text))
                    };
                    let owner = match reference.target {
                        Target::Result => result,
                        Target::Position(position) => usize::try_from(position.saturating_sub(1))
                            .ok()
                            .and_then(|at| components[..index].get(at)),
                        Target::Name => components[..index].iter().chain(result).find(is_named),
                    };
                    found.extend(owner.map(|owner| {
                        ValueReference {
                            span: reference.span,
                            key: reference.key,
                            owner: owner.token.span,
                            namesake: (reference.target == Target::Name)
                                .then(|| owner.label.unwrap_or(owner.token.span)),
                        }
                    }));
                }
            }
        }
        found
    }
}
