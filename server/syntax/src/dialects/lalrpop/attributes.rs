//! `#[cfg]`, `#[precedence]`, `#[assoc]` and the other attributes.

use super::ast::Attribute;
use super::terminals::string;
use crate::problem::nearest;
use crate::{Code, Problem, Span, excerpt};

pub(super) const OF_GRAMMAR: [&str; 4] = ["LALR", "table_driven", "recursive_ascent", "test_all"];
pub(super) const OF_RULE: [&str; 2] = ["inline", "cfg"];
pub(super) const OF_ALTERNATIVE: [&str; 3] = ["precedence", "assoc", "cfg"];

pub(super) fn find<'a>(
    text: &str,
    attributes: &'a [Attribute],
    name: &str,
) -> Option<&'a Attribute> {
    attributes.iter().find(|own| own.name.of(text) == name)
}

pub(super) fn unknown(text: &str, attributes: &[Attribute], known: &[&str]) -> Vec<Problem> {
    let problem = |own: &Attribute| {
        let written = own.name.of(text);
        let message = format!(
            "The attribute {} cannot stand here; {} can",
            excerpt(written),
            known.join(", ")
        );
        Problem::error(Code::UnknownDirective, own.name, message)
            .suggesting(nearest(written, known.iter().copied()), [own.name])
    };
    attributes.iter().filter(|own| !known.contains(&own.name.of(text))).map(problem).collect()
}

impl Attribute {
    /// The `"x"` of `name(key = "x")`, with its place.
    pub fn argument(&self, text: &str, key: &str) -> Option<(String, Span)> {
        let value = self.arguments.first().filter(|own| own.name.of(text) == key)?.value?;
        Some((string(value.of(text))?, value))
    }
}

/// Whether every `#[cfg]` holds for the features that are defined. The error is one that is wrong.
pub(super) fn is_enabled(
    text: &str,
    attributes: &[Attribute],
    features: &[String],
) -> Result<bool, Problem> {
    let mut conditions = attributes.iter().filter(|own| own.name.of(text) == "cfg");
    conditions.try_fold(true, |all, own| {
        let message =
            "A condition is feature = \"name\", or not(…), any(…) or all(…) of conditions";
        let holds = own.arguments.first().and_then(|first| holds(text, first, features));
        Ok(holds.ok_or_else(|| Problem::error(Code::Declaration, own.span, message))? && all)
    })
}

fn holds(text: &str, condition: &Attribute, features: &[String]) -> Option<bool> {
    let parts: Vec<bool> =
        condition.arguments.iter().map(|own| holds(text, own, features)).collect::<Option<_>>()?;
    match (condition.name.of(text), parts.first()) {
        ("feature", _) => Some(features.contains(&string(condition.value?.of(text))?)),
        ("not", Some(first)) => Some(!first),
        ("any", Some(_)) => Some(parts.contains(&true)),
        ("all", Some(_)) => Some(!parts.contains(&false)),
        _ => None,
    }
}
