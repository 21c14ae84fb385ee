//! Ties the labels in an action to their symbols, and moves them along when a rule is rewritten.

use super::Lemon;
use super::parser::{Component, RuleText};
use crate::dialect::Actions;
use crate::dialect::c_values::{is_constant, is_only_read};
use crate::reading::words;
use crate::rules::Value;
use crate::{Alternative, Edit, Kind, NameId, Role, Rule, Rules, Source, Span, ValueReference};

impl Actions for Lemon {
    fn components(&self, source: &Source, alternative: &Alternative) -> Vec<Span> {
        RuleText::of(source, alternative).components.iter().map(|own| own.symbol).collect()
    }

    fn uses_values(&self, _: &Source, _: &Alternative) -> bool {
        false
    }

    /// Lemon replaces a label wherever it stands, in strings and comments too.
    fn references(&self, source: &Source, rule: &Rule) -> Vec<ValueReference> {
        let (text, own) = (
            source.text(),
            RuleText::of(source, &source.reading.alternatives[rule.alternatives.start]),
        );
        let first =
            own.components.first().filter(|_| own.shares_label(text)).and_then(|first| first.label);
        let reference = |span: Span| {
            let mut all = std::iter::once(&own.head).chain(&own.components);
            let owner =
                all.find(|owner| owner.label.is_some_and(|label| label.of(text) == span.of(text)))?;
            Some(ValueReference { span, key: span, owner: owner.symbol, namesake: owner.label })
        };
        first
            .into_iter()
            .chain(own.action.into_iter().flat_map(|action| words(text, action)))
            .filter_map(reference)
            .collect()
    }

    fn with_label(&self, source: &Source, component: Span) -> Span {
        let mut next =
            source.tree.tokens_from(component.end()).filter(|own| !own.kind.is_comment());
        let label = next.nth(1).filter(|own| own.kind == Kind::Label);
        label.and(next.next()).map_or(component, |closer| component.to(closer.span))
    }

    fn type_of(&self, source: &Source, name: NameId) -> Option<String> {
        let mut declared =
            source.reading.mentions_of(name).filter(|own| own.role == Role::Attribute);
        declared.find_map(|mention| match source.tree.statement_at(mention.span.start())[..] {
            [directive, owner, written]
                if directive.span.of(source.text()) == "%type" && owner.span == mention.span =>
            {
                Some(written.span.of(source.text()).to_string())
            }
            _ => None,
        })
    }

    fn type_declaration(&self, name: &str, written_type: &str) -> Option<String> {
        Some(format!("%type {name} {written_type}"))
    }

    fn passes_on(&self, source: &Source, alternative: &Alternative) -> bool {
        let rule = RuleText::of(source, alternative);
        matches!(result(source, alternative, &rule), Some(Outcome::Component(0)))
            || (rule.head.label.is_none() && !source.has_code(alternative))
    }

    /// Code that reads the parser's stack by position does.
    fn reach_outside(&self, source: &Source) -> bool {
        source
            .tree
            .tokens()
            .any(|own| own.kind == Kind::Action && own.span.of(source.text()).contains("yymsp["))
    }
}

/// What an action that has no other effect makes the rule's value.
enum Outcome<'a> {
    Nothing,
    Component(usize),
    Constant(&'a str),
}

fn result<'a>(
    source: &'a Source,
    alternative: &Alternative,
    rule: &RuleText,
) -> Option<Outcome<'a>> {
    let text = source.text();
    let Some(action) = rule.action.filter(|_| source.has_code(alternative)) else {
        return Some(if rule.shares_label(text) {
            Outcome::Component(0)
        } else {
            Outcome::Nothing
        });
    };
    let (target, value) =
        action.of(text)[1..action.len() - 1].trim().trim_end_matches(';').split_once('=')?;
    let is_named =
        |own: &Component, word: &str| own.label.is_some_and(|label| label.of(text) == word.trim());
    if !is_named(&rule.head, target) {
        return None;
    }
    let component =
        rule.components.iter().position(|own| is_named(own, value)).map(Outcome::Component);
    let has_labels = rule.components.iter().any(|own| own.label.is_some());
    component
        .or((!has_labels && is_constant(value.trim())).then(|| Outcome::Constant(value.trim())))
}

/// The same for a value of a rewritten production, whose components are its new symbols.
fn inlined<'a>(source: &'a Source, value: &Value) -> Option<Outcome<'a>> {
    let (alternative, arguments) = match value {
        &Value::Symbol(position) => return Some(Outcome::Component(position)),
        Value::Inside(_) => return Some(Outcome::Nothing),
        Value::Action { alternative, arguments } => {
            (&source.reading.alternatives[*alternative as usize], arguments)
        }
    };
    let mut inner: Vec<Outcome> =
        arguments.iter().map(|own| inlined(source, own)).collect::<Option<_>>()?;
    Some(match result(source, alternative, &RuleText::of(source, alternative))? {
        Outcome::Component(position) => inner.swap_remove(position),
        other => other,
    })
}

/// The label of each new symbol, and the edits to the action. None if a value would be lost.
pub(super) fn carry<'a>(
    rules: &Rules<'a>,
    rule: &RuleText,
    arguments: &[Value],
    new_symbols: &[NameId],
) -> Option<(Vec<Option<&'a str>>, Vec<Edit>)> {
    let (source, text) = (rules.source, rules.source.text());
    let (mut labels, mut edits) = (vec![None; new_symbols.len()], Vec::new());
    for (position, (component, argument)) in rule.components.iter().zip(arguments).enumerate() {
        let (outcome, is_shared) =
            (inlined(source, argument)?, position == 0 && rule.shares_label(text));
        let Some(label) = component.label.map(|own| own.of(text)) else { continue };
        match outcome {
            Outcome::Component(new) => {
                let old_type =
                    source.reading.name_at(component.symbol).and_then(|own| rules.type_of(own));
                if old_type != rules.type_of(new_symbols[new]) || (is_shared && new > 0) {
                    return None;
                }
                labels[new] = Some(label);
            }
            Outcome::Constant(constant) if !is_shared => {
                for word in words(text, rule.action?).filter(|own| own.of(text) == label) {
                    if !is_only_read(text, word) || text[..word.start()].ends_with('@') {
                        return None;
                    }
                    edits.push(Edit::replace(
                        word,
                        if constant.starts_with('-') {
                            format!("({constant})")
                        } else {
                            constant.to_string()
                        },
                    ));
                }
            }
            Outcome::Constant(_) | Outcome::Nothing => return None,
        }
    }
    Some((labels, edits))
}
