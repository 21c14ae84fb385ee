//! Keeps an action's meaning when a pass has changed the symbols before it.

use super::inlined::{Inlined, assigned, components_of, position_of, value_of};
use super::references::{Component, Reference, Target, references};
use super::values::has_reference;
use crate::dialect::c_values::is_only_read;
use crate::rules::Value;
use crate::{
    Alternative, Edit, Kind, NameId, NameKind, NamedProduction, Rules, Source, Span, Writer,
};

pub(super) fn passes_on(source: &Source, alternative: &Alternative) -> bool {
    let text = source.text();
    source.tree.tokens_in(alternative.span).all(|token| match token.kind {
        Kind::Action => assigned(text, token.span).is_some_and(|value| value.of(text) == "$1"),
        kind => !kind.is_action() && kind != Kind::Directive,
    })
}

struct Carrier<'a> {
    rules: &'a Rules<'a>,
    text: &'a str,
    production: &'a NamedProduction,
    components: Vec<Component>,
    /// By component: what has become of it.
    arguments: &'a [Value],
    values: Vec<Inlined>,
}

/// Keeps each `$n` at its value. None if an action uses a value that is gone, or an inlined action
/// would no longer run.
pub(super) fn carry(
    rules: &Rules,
    alternative: &Alternative,
    production: &NamedProduction,
) -> Option<Vec<Edit>> {
    let source = rules.source;
    let Some(Value::Action { arguments, .. }) = &production.value else { return None };
    let values = arguments.iter().map(|own| value_of(source, own)).collect::<Option<_>>()?;
    let components = components_of(source, alternative);
    let carrier = Carrier { rules, text: source.text(), production, components, arguments, values };
    let actions = carrier.components.iter().filter(|own| own.token.kind.is_action());
    let found: Vec<Reference> =
        actions.flat_map(|own| references(carrier.text, own.token.span)).collect();
    let mut edits = Vec::new();
    for &reference in &found {
        edits.extend(carrier.moved(reference)?);
    }
    if carrier.components.len() == arguments.len() {
        edits.extend(carrier.default_action(alternative)?);
    }
    (0..arguments.len()).all(|position| carrier.still_runs(position, &found)).then_some(edits)
}

impl Carrier<'_> {
    /// The inner None means that it can stay as it is.
    fn moved(&self, reference: Reference) -> Option<Option<Edit>> {
        let Some(position) = position_of(self.text, reference, &self.components) else {
            let own_name = Writer::new(self.rules.source)
                .spelling(self.rules.source.reading.rule_at(reference.span.start())?.name);
            let is_stale = reference.target == Target::Name
                && reference.key.of(self.text) == own_name
                && self.rules.spelling(self.production.lhs) != own_name;
            let sigil = &reference.span.of(self.text)[..1];
            return Some(is_stale.then(|| Edit::replace(reference.span, format!("{sigil}$"))));
        };
        let (argument, written) = (self.arguments.get(position)?, reference.span.of(self.text));
        if reference.target == Target::Name && self.keeps_its_name(position) {
            return Some(None);
        }
        let is_location = written.starts_with('@');
        let code = match (&self.values[position], argument) {
            (_, Value::Action { arguments, .. }) if is_location && arguments.len() != 1 => {
                return None;
            }
            (Inlined::Symbol(new), _) => {
                let head =
                    self.text[reference.span.start()..reference.key.start()].trim_end_matches('[');
                format!("{head}{}", new + 1)
            }
            (value, _) if !is_location && is_only_read(self.text, reference.span) => {
                self.bracketed(value.code()?, reference.span)
            }
            _ => return None,
        };
        Some(Some(Edit::replace(reference.span, code)))
    }

    fn neighbours(&self, span: Span) -> (&str, &str) {
        (self.text[..span.start()].trim_end(), self.text[span.end()..].trim_start())
    }

    fn bracketed(&self, code: String, place: Span) -> String {
        let (before, after) = self.neighbours(place);
        let is_alone = before.ends_with(['(', ',', '=']) && after.starts_with([')', ',', ';', '}']);
        let is_word = code.chars().all(|next| next.is_alphanumeric() || next == '_');
        if is_alone || is_word { code } else { format!("({code})") }
    }

    /// Whether `$name` still means the component's symbol, and no other.
    fn keeps_its_name(&self, position: usize) -> bool {
        let (component, rhs) = (self.components[position], &self.production.rhs);
        let Value::Symbol(new) = self.arguments[position] else { return false };
        let is_named = |name: NameId| {
            name != NameId::TEXT && component.name(self.text) == Some(self.rules.spelling(name))
        };
        let namesakes = rhs.iter().filter(|&&(name, _)| is_named(name)).count();
        match component.label {
            Some(_) => namesakes == 0,
            None => namesakes == 1 && is_named(rhs[new].0) && !is_named(self.production.lhs),
        }
    }

    /// An alternative without a final action passes on the value of its first symbol. If that has
    /// moved, an action has to say so.
    fn default_action(&self, alternative: &Alternative) -> Option<Option<Edit>> {
        if self.production.names().last() == Some(NameId::TEXT) {
            return None;
        }
        let source = self.rules.source;
        let has_types = source.tree.tokens().any(|token| token.kind == Kind::Tag);
        let has_value = self.rules.type_of(self.production.lhs).is_some()
            || (!has_types && has_reference(source, |_| true));
        Some(match (self.values.first(), self.arguments.first()) {
            (_, Some(Value::Inside(_))) if self.rules.type_of(self.production.lhs).is_some() => {
                return None;
            }
            (Some(Inlined::Expression(_)), _) if !has_value => return None,
            (Some(value), _) if has_value && *value != Inlined::Symbol(0) => value
                .code()
                .map(|code| Edit::insert(alternative.span.end(), format!(" {{ $$ = {code}; }}"))),
            _ => None,
        })
    }

    /// An inlined expression must be evaluated once, with no other action running in between.
    fn still_runs(&self, position: usize, found: &[Reference]) -> bool {
        if !matches!(self.values[position], Inlined::Expression(_)) {
            return true;
        }
        let is_token = |name: NameId| {
            self.rules
                .source
                .reading
                .names
                .get(name.index())
                .is_some_and(|own| own.kind == NameKind::Terminal)
        };
        let is_last = self.production.names().skip(self.arguments[position].end()).all(is_token)
            && self.values[position + 1..].iter().all(|own| !matches!(own, Inlined::Expression(_)));
        let Some(action) = self.components.get(self.arguments.len()) else {
            return is_last && position == 0;
        };
        let uses = found
            .iter()
            .filter(|&&own| position_of(self.text, own, &self.components) == Some(position));
        let is_plain = assigned(self.text, action.token.span).is_some_and(|value| {
            let code = value.of(self.text);
            code.matches('(').count() <= 1
                && !["?", "&&", "||"].iter().any(|own| code.contains(own))
        });
        is_last && is_plain && uses.count() == 1
    }
}
