//! The value of an alternative that a pass has inlined, as an expression for its user's action.

use super::references::{Component, Reference, Target, components, references};
use crate::dialect::c_values::is_constant;
use crate::rules::Value;
use crate::{Alternative, Kind, Source, Span};

#[derive(Clone, PartialEq)]
pub(super) enum Inlined {
    /// The alternative is empty and sets no value.
    Nothing,
    /// That of the symbol at this position.
    Symbol(usize),
    Constant(String),
    /// It may have effects, so it must be evaluated just once, and at the same time as before.
    Expression(String),
}

impl Inlined {
    pub fn code(&self) -> Option<String> {
        match self {
            Inlined::Nothing => None,
            Inlined::Symbol(position) => Some(format!("${}", position + 1)),
            Inlined::Constant(code) | Inlined::Expression(code) => Some(code.clone()),
        }
    }
}

pub(super) fn components_of(source: &Source, alternative: &Alternative) -> Vec<Component> {
    components(source.text(), source.tree.tokens_in(alternative.span))
}

/// The position of the component that a reference means.
pub(super) fn position_of(
    text: &str,
    reference: Reference,
    components: &[Component],
) -> Option<usize> {
    match reference.target {
        Target::Result => None,
        Target::Position(number) => usize::try_from(number - 1).ok(),
        Target::Name => {
            components.iter().position(|own| own.name(text) == Some(reference.key.of(text)))
        }
    }
}

/// The `x` of an action that is just `{ $$ = x; }`.
pub(super) fn assigned(text: &str, action: Span) -> Option<Span> {
    let body = action.of(text).strip_prefix('{')?.strip_suffix('}')?.trim();
    let value =
        body.strip_prefix("$$")?.trim_start().strip_prefix('=')?.trim_end_matches(';').trim();
    let start = value.as_ptr() as usize - text.as_ptr() as usize;
    let is_one =
        !value.is_empty() && !["$$", ";", "//", "/*", "\n"].iter().any(|own| value.contains(own));
    is_one.then(|| Span::new(start, start + value.len()))
}

/// None if the alternative's action does more than give a value.
pub(super) fn value_of(source: &Source, value: &Value) -> Option<Inlined> {
    let (index, arguments) = match value {
        &Value::Symbol(position) => return Some(Inlined::Symbol(position)),
        Value::Inside(_) => return Some(Inlined::Nothing),
        Value::Action { alternative, arguments } => (*alternative as usize, arguments),
    };
    let (text, alternative) = (source.text(), &source.reading.alternatives[index]);
    let components = components_of(source, alternative);
    let mut tokens = source.tree.tokens_in(alternative.span);
    if tokens.any(|own| own.kind == Kind::Directive && own.span.of(text) != "%empty")
        || components[..arguments.len()].iter().any(|own| own.token.kind.is_action())
    {
        return None;
    }
    let inner: Vec<Inlined> =
        arguments.iter().map(|own| value_of(source, own)).collect::<Option<_>>()?;
    if inner.iter().any(|own| matches!(own, Inlined::Expression(_))) {
        return None;
    }
    let Some(action) = components.get(arguments.len()).filter(|_| source.has_code(alternative))
    else {
        return Some(inner.first().cloned().unwrap_or(Inlined::Nothing));
    };
    let expression = assigned(text, action.token.span)?;
    let (mut code, mut done) = (String::new(), expression.start());
    for reference in references(text, action.token.span).into_iter().skip(1) {
        let own = inner.get(position_of(text, reference, &components)?)?;
        let is_plain =
            reference.span.of(text).starts_with('$') && !reference.span.of(text).contains('<');
        match own {
            _ if !is_plain => return None,
            _ if reference.span == expression => return Some(own.clone()),
            Inlined::Symbol(_) => code.extend([&text[done..reference.span.start()], &own.code()?]),
            _ => return None,
        }
        done = reference.span.end();
    }
    code += &text[done..expression.end()];
    Some(if is_constant(&code) { Inlined::Constant(code) } else { Inlined::Expression(code) })
}
