//! `$1` and its like in actions: what they stand for, and how they follow a rewrite.
//!
//! An action is a pure expression unless it starts with `%`. So that of an inlined alternative can
//! stand wherever its value was used, in brackets.

use super::parser::{AlternativeText, RuleText};
use super::{Happy, lexer};
use crate::dialect::Actions;
use crate::reading::words;
use crate::rules::Value;
use crate::text::has_line_break;
use crate::{
    Alternative, Edit, Kind, NameId, NamedProduction, Rule, Rules, Source, Span, ValueReference,
    apply_edits,
};

/// Each `$n` with its number. `$>` has that of the last of the `count` symbols.
pub(super) fn references(source: &Source, action: Span, count: usize) -> Vec<(Span, usize)> {
    let (text, mut at, mut found) = (&source.text()[..action.end()], action.start(), Vec::new());
    while let Some(sign) = lexer::next_in_code(text, at, source.tree.is_extended()) {
        at = sign + 1;
        let digits = text[at..].bytes().take_while(u8::is_ascii_digit).count();
        if text[sign..].starts_with("$>") {
            found.push((Span::new(sign, at + 1), count));
        } else if digits > 0 && text[sign..].starts_with('$') {
            found.push((
                Span::new(sign, at + digits),
                text[at..at + digits].parse().unwrap_or(usize::MAX),
            ));
        }
    }
    found
}

fn parts(source: &Source, alternative: &Alternative) -> AlternativeText {
    let tokens = source.tree.tokens_in(alternative.span).filter(|own| !own.kind.is_comment());
    AlternativeText::of_tokens(source.text(), tokens.collect())
}

/// Without its braces.
fn code(text: &str, action: Span) -> Span {
    let inside = text[action.start() + 1..action.end() - 1].trim();
    let start = inside.as_ptr() as usize - text.as_ptr() as usize;
    Span::new(start, start + inside.len())
}

impl Actions for Happy {
    fn components(&self, source: &Source, alternative: &Alternative) -> Vec<Span> {
        parts(source, alternative).terms.iter().map(|own| own.span).collect()
    }

    fn uses_values(&self, source: &Source, alternative: &Alternative) -> bool {
        parts(source, alternative)
            .action
            .is_some_and(|action| !references(source, action, 0).is_empty())
    }

    fn references(&self, source: &Source, rule: &Rule) -> Vec<ValueReference> {
        let mut found = Vec::new();
        for AlternativeText { terms, action, .. } in RuleText::of(source, rule).alternatives {
            for (span, number) in
                action.map_or(Vec::new(), |own| references(source, own, terms.len()))
            {
                let owner = terms
                    .get(number.wrapping_sub(1))
                    .map(|own| own.leaf().copied().unwrap_or(own.span));
                let key = Span::new(span.start() + 1, span.end());
                found.extend(owner.map(|owner| ValueReference {
                    span,
                    key,
                    owner,
                    namesake: None,
                }));
            }
        }
        found
    }

    fn value_keys(&self) -> Option<&'static [&'static str]> {
        Some(&[])
    }

    fn with_label(&self, _: &Source, component: Span) -> Span {
        component
    }

    fn type_of(&self, source: &Source, name: NameId) -> Option<String> {
        let signature =
            source.reading.rules_of(name).find_map(|rule| RuleText::of(source, rule).signature)?;
        Some(signature.of(source.text()).to_string())
    }

    fn type_declaration(&self, _: &str, _: &str) -> Option<String> {
        None
    }

    fn passes_on(&self, source: &Source, alternative: &Alternative) -> bool {
        parts(source, alternative)
            .action
            .is_some_and(|own| code(source.text(), own).of(source.text()) == "$1")
    }

    /// The actions of an attribute grammar are equations, not expressions.
    fn reach_outside(&self, source: &Source) -> bool {
        source
            .tree
            .tokens()
            .any(|own| own.kind == Kind::Directive && own.span.of(source.text()) == "%attribute")
    }

    fn carry(
        &self,
        rules: &Rules,
        alternative: &Alternative,
        production: &NamedProduction,
    ) -> Option<Vec<Edit>> {
        let Some(Value::Action { arguments, .. }) = &production.value else { return None };
        substitutions(rules.source, parts(rules.source, alternative).action?, arguments)
    }
}

/// The edits that make each `$n` of the action stand for that argument.
fn substitutions(source: &Source, action: Span, arguments: &[Value]) -> Option<Vec<Edit>> {
    let text = source.text();
    let values: Vec<Option<String>> =
        arguments.iter().map(|own| expression(source, own)).collect::<Option<_>>()?;
    let has_word = |wanted: &[&str]| words(text, action).any(|own| wanted.contains(&own.of(text)));
    let has_layout = has_word(&["let", "do", "of", "where"]);
    let mut edits = Vec::new();
    for (span, number) in references(source, action, arguments.len()) {
        let value = values.get(number.checked_sub(1)?)?.as_deref()?;
        // The action could bind a name of the expression, or depend on its columns.
        let is_bound =
            |own: Span| own.of(value).starts_with(char::is_lowercase) && has_word(&[own.of(value)]);
        let may_capture = (has_layout || action.of(text).contains('\\'))
            && words(value, Span::new(0, value.len())).any(is_bound);
        if may_capture
            || (has_layout && has_line_break(action.of(text)) && value.len() != span.len())
        {
            return None;
        }
        let is_atom = |own: &str| {
            own.chars().all(|next| next.is_alphanumeric() || "$_'".contains(next))
                || matches!(own, "[]" | "()")
        };
        let needs_brackets = !is_atom(value) && span != code(text, action);
        edits.push(Edit::replace(
            span,
            if needs_brackets { format!("({value})") } else { value.to_string() },
        ));
    }
    Some(edits)
}

/// None if it cannot be inlined. The inner None means that the value is out of reach.
fn expression(source: &Source, value: &Value) -> Option<Option<String>> {
    let (alternative, arguments) = match value {
        Value::Symbol(position) => return Some(Some(format!("${}", position + 1))),
        Value::Inside(_) => return Some(None),
        Value::Action { alternative, arguments } => {
            (&source.reading.alternatives[*alternative as usize], arguments)
        }
    };
    let action = parts(source, alternative).action?;
    let inside = code(source.text(), action);
    let written = inside.of(source.text());
    if written.starts_with('%') {
        return None;
    }
    let mut edits = substitutions(source, action, arguments)?;
    edits.iter_mut().for_each(|edit| edit.span = edit.span.moved(-(inside.start() as isize)));
    Some(
        (!written.is_empty() && !has_line_break(written) && !written.contains("--"))
            .then(|| apply_edits(written, &edits)),
    )
}
