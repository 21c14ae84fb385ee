//! The values that an action gets, and how they follow a rewrite.
//!
//! An action names its values, or takes them as `<>`. A name moves along with its symbol. The
//! action of an inlined alternative becomes a `let` before its user's, which keeps their order.

use super::Lalrpop;
use super::ast::{AlternativeText, RuleText, Selection};
use crate::dialect::Actions;
use crate::reading::words;
use crate::rules::Value;
use crate::{
    Alternative, Edit, NameId, NamedProduction, Rule, Rules, Source, Span, ValueReference,
};

/// The alternative, and the written type of its rule.
pub(super) fn parts<'a>(
    source: &'a Source,
    alternative: &Alternative,
) -> (AlternativeText, Option<&'a str>) {
    let rule = RuleText::of(source, source.reading.rule_of(alternative));
    let own = rule.alternatives.into_iter().find(|own| own.span == alternative.span);
    (own.unwrap_or_default(), rule.written_type.map(|own| own.of(source.text())))
}

impl Actions for Lalrpop {
    fn components(&self, source: &Source, alternative: &Alternative) -> Vec<Span> {
        let tokens = source.tree.tokens_in(alternative.span).filter(|own| !own.kind.is_comment());
        AlternativeText::of_tokens(source.text(), tokens.collect())
            .components
            .iter()
            .map(|own| own.symbol.span)
            .collect()
    }

    fn uses_values(&self, _: &Source, _: &Alternative) -> bool {
        false
    }

    /// Rust may shadow a name or use it for a field, so these have no namesake to rename.
    fn references(&self, source: &Source, rule: &Rule) -> Vec<ValueReference> {
        let (text, mut found) = (source.text(), Vec::new());
        for alternative in RuleText::of(source, rule).alternatives {
            let is_value = |own: &Span| {
                !text[..own.start()].ends_with(['.', ':'])
                    && !text[own.end()..].starts_with([':', '('])
            };
            for span in
                alternative.action.into_iter().flat_map(|own| words(text, own)).filter(is_value)
            {
                let is_named = |selection| matches!(selection, Selection::Named(name) if name.of(text).trim_start_matches("mut ") == span.of(text));
                let owner = alternative.components.iter().find(|own| is_named(own.selection));
                found.extend(owner.map(|own| ValueReference {
                    span,
                    key: span,
                    owner: own.symbol.span,
                    namesake: None,
                }));
            }
        }
        found
    }

    fn with_label(&self, _: &Source, component: Span) -> Span {
        component
    }

    fn type_of(&self, source: &Source, name: NameId) -> Option<String> {
        let written = RuleText::of(source, source.reading.rules_of(name).next()?).written_type?;
        Some(written.of(source.text()).to_string())
    }

    fn type_declaration(&self, _: &str, _: &str) -> Option<String> {
        None
    }

    fn passes_on(&self, source: &Source, alternative: &Alternative) -> bool {
        let (own, _) = parts(source, alternative);
        own.attributes.is_empty()
            && own.condition.is_none()
            && passed_on(source.text(), &own) == Some(0)
    }

    fn reach_outside(&self, _: &Source) -> bool {
        false
    }

    /// For a production that has just the alternative's symbols under other names.
    fn carry(&self, _: &Rules, _: &Alternative, _: &NamedProduction) -> Option<Vec<Edit>> {
        Some(Vec::new())
    }
}

/// Without its `=>`.
fn code(text: &str, action: Span) -> &str {
    action.of(text)[2..].trim_start()
}

/// The component whose value is the alternative's, if it does nothing else.
fn passed_on(text: &str, alternative: &AlternativeText) -> Option<usize> {
    let [only] = alternative.selected()[..] else { return None };
    let is_same = match (
        alternative.action.map(|own| code(text, own)),
        alternative.components[only].selection,
    ) {
        (None | Some("<>"), _) => true,
        (Some(code), Selection::Named(name)) => code == name.of(text),
        _ => false,
    };
    is_same.then_some(only)
}

/// Gives the symbols of a rewritten production their selections, and writes its action.
pub(super) struct Binder<'a> {
    source: &'a Source,
    /// By symbol: its name, or nothing for a plain `<X>`.
    pub patterns: Vec<Option<String>>,
    lets: Vec<String>,
    fresh_count: usize,
    /// The words of all actions and names that are in play.
    taken: Vec<&'a str>,
}

impl<'a> Binder<'a> {
    /// With the action, which is empty if none is needed. None if it would lose its meaning.
    pub fn bind(
        source: &'a Source,
        alternative: &Alternative,
        arguments: &[Value],
        len: usize,
    ) -> Option<(Self, String)> {
        let (text, (own, written_type)) = (source.text(), parts(source, alternative));
        let new = || Self {
            source,
            patterns: vec![None; len],
            lets: Vec::new(),
            fresh_count: 0,
            taken: words(text, own.span).map(|word| word.of(text)).collect(),
        };
        let written = own.action.map_or("", |action| action.of(text));
        let wants_values = own.has_names()
            || written.contains("<>")
            || (own.action.is_none() && written_type != Some("()"));
        if !own.has_names() {
            let (mut binder, selected) = (new(), own.selected());
            let pattern =
                |position: usize| (wants_values && selected.contains(&position)).then(String::new);
            let is_bound = arguments
                .iter()
                .enumerate()
                .all(|(position, argument)| binder.value(argument, pattern(position)).is_some());
            if is_bound && binder.lets.is_empty() {
                return Some((binder, written.to_string()));
            }
        }
        let mut binder = new();
        let result = binder.expression(&own, arguments, wants_values)?;
        let (arrow, result) =
            result.strip_prefix('?').map_or(("=>", &*result), |rest| ("=>?", rest.trim_start()));
        let action = match binder.lets.is_empty() {
            _ if result.starts_with('@') => return None,
            true => format!("{arrow} {result}"),
            false => format!("{arrow} {{ {} {result} }}", binder.lets.join(" ")),
        };
        Some((binder, action))
    }

    /// The alternative's value, in terms of names for its arguments.
    fn expression(
        &mut self,
        alternative: &AlternativeText,
        arguments: &[Value],
        wants_values: bool,
    ) -> Option<String> {
        let (text, selected, mut names) = (self.source.text(), alternative.selected(), Vec::new());
        for (position, (component, argument)) in
            alternative.components.iter().zip(arguments).enumerate()
        {
            let pattern = match component.selection {
                Selection::Named(name) => Some(name.of(text).to_string()),
                _ if wants_values && selected.contains(&position) => Some(self.fresh_name()),
                _ => None,
            };
            names.extend(pattern.as_ref().map(|own| own.trim_start_matches("mut ").to_string()));
            self.value(argument, pattern)?;
        }
        Some(match (alternative.action, &names[..]) {
            (Some(action), _) => code(text, action).replace("<>", &names.join(", ")),
            (None, [only]) => only.clone(),
            (None, _) => format!("({})", names.join(", ")),
        })
    }

    fn fresh_name(&mut self) -> String {
        loop {
            self.fresh_count += 1;
            let name = format!("v{}", self.fresh_count);
            if !self.source.text().contains(&name) {
                return name;
            }
        }
    }

    /// Makes the pattern, if there is one, stand for the value.
    fn value(&mut self, value: &Value, pattern: Option<String>) -> Option<()> {
        let (alternative, arguments) = match value {
            &Value::Symbol(position) => {
                self.patterns[position] = pattern;
                return Some(());
            }
            Value::Inside(_) => return pattern.is_none().then_some(()),
            Value::Action { alternative, arguments } => {
                (&self.source.reading.alternatives[*alternative as usize], arguments)
            }
        };
        let (text, (own, written_type)) = (self.source.text(), parts(self.source, alternative));
        if own.condition.is_some() || !own.attributes.is_empty() {
            return None;
        }
        let passed = passed_on(text, &own);
        if passed.is_some() || (pattern.is_none() && !self.source.has_code(alternative)) {
            let mut all = arguments.iter().enumerate();
            return all.try_for_each(|(position, inner)| {
                self.value(inner, pattern.clone().filter(|_| passed == Some(position)))
            });
        }
        // Its names come into the scope of the other actions, so they must be new there.
        let names = own.components.iter().filter_map(|own| {
            if let Selection::Named(name) = own.selection { Some(name) } else { None }
        });
        let target = pattern.as_deref().unwrap_or("_");
        for name in names
            .flat_map(|own| words(text, own))
            .map(|own| own.of(text))
            .filter(|&own| own != "mut")
        {
            if self.taken.contains(&name) && name != target.trim_start_matches("mut ") {
                return None;
            }
            self.taken.push(name);
        }
        let wants_values =
            own.action.map_or(written_type != Some("()"), |action| action.of(text).contains("<>"));
        let result = self.expression(&own, arguments, wants_values)?;
        if target.is_empty() || result.starts_with(['?', '@']) || result.contains("return") {
            return None;
        }
        self.lets.push(format!(
            "let {target}{} = {result};",
            written_type.map_or(String::new(), |own| format!(": {own}"))
        ));
        Some(())
    }
}
