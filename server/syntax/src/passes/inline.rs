//! Replaces the uses of a rule by its productions.
//!
//! A production with uses becomes one production for each way to choose a body for each use. Every
//! derivation through a use made such a choice, so the language stays the same. But the parser no
//! longer has to reduce the rule, which is how inlining removes conflicts.

use super::Budget;
use crate::rules::Value;
use crate::{NameId, NamedProduction, Rules, Writer};

/// More than this in the place of one alternative would be no help to a reader.
const MOST_WRITTEN_VARIANTS: usize = 64;

/// The productions that take this one's place, or None if the budget does not cover them.
///
/// `bodies` gives what replaces the element at a position, if anything does. `adjust` sees each
/// variant after each position has been added to it, with the body chosen there.
pub(crate) fn inline<'b>(
    production: &NamedProduction,
    bodies: impl Fn(usize) -> Option<&'b [NamedProduction]>,
    budget: &mut Budget,
    mut adjust: impl FnMut(&mut NamedProduction, usize, Option<&NamedProduction>),
) -> Option<Vec<NamedProduction>> {
    let start =
        NamedProduction { rhs: Vec::new(), marks: Vec::new(), value: None, ..production.clone() };
    // Each variant, with the value in it of each of the old elements.
    let mut variants: Vec<(NamedProduction, Vec<Value>)> = vec![(start, Vec::new())];
    let tracks_values = production.value.is_some();
    for (position, &element) in production.rhs.iter().enumerate() {
        let Some(bodies) = bodies(position) else {
            for (variant, values) in &mut variants {
                values.extend(tracks_values.then_some(Value::Symbol(variant.rhs.len())));
                variant.rhs.push(element);
                adjust(variant, position, None);
            }
            continue;
        };
        let longest = bodies.iter().map(|body| body.rhs.len() + 1).max().unwrap_or(0);
        let copied =
            if bodies.len() > 1 { production.rhs.len() + variants[0].0.rhs.len() } else { 0 };
        if !budget.spend((variants.len() * bodies.len()).saturating_mul(longest + copied)) {
            return None;
        }
        variants = variants
            .into_iter()
            .flat_map(|variant| std::iter::repeat_n(variant, bodies.len()))
            .collect();
        for ((variant, values), body) in variants.iter_mut().zip(bodies.iter().cycle()) {
            let offset = variant.rhs.len();
            let moved = |value: &Value| value.mapped(&|inner| Value::Symbol(offset + inner));
            values.extend(
                tracks_values.then(|| body.value.as_ref().map_or(Value::Inside(offset), moved)),
            );
            variant.rhs.extend(&body.rhs);
            variant.origin.is_written &= bodies.len() == 1 && body.rhs.len() == 1;
            adjust(variant, position, Some(body));
        }
    }
    let finish = |(variant, values): (NamedProduction, Vec<Value>)| {
        let value = production.value.as_ref().map(|value| value.mapped(&|old| values[old].clone()));
        NamedProduction { value, ..variant }
    };
    Some(variants.into_iter().map(finish).collect())
}

/// Inlines the rule everywhere. An alternative with operators gets it as a group in brackets. None
/// if the rule is unused, recursive or the start, or has a precedence that would be lost.
pub fn inline_rule<'a>(mut rules: Rules<'a>, name: NameId) -> Option<Rules<'a>> {
    let bodies: Vec<NamedProduction> = rules.productions_of(name).cloned().collect();
    let is_user = |rules: &Rules, own: &NamedProduction| {
        own.uses(name) || !rules.uses_within(own, name).is_empty()
    };
    let is_unfit = |body: &NamedProduction| body.precedence.is_some() || is_user(&rules, body);
    if bodies.is_empty() || bodies.iter().any(is_unfit) || !rules.may_replace(name) {
        return None;
    }
    if !rules.productions.iter().any(|own| is_user(&rules, own)) {
        return None;
    }

    let (source, writing) = (rules.source, rules.source.dialect().writing());
    if source
        .reading
        .rules_of(name)
        .any(|rule| writing.mark_inline(Writer::new(source), rule).is_some())
    {
        rules.marked_inline.push(name);
        return Some(rules);
    }
    let prefers_groups = writing.prefers_groups();
    let mut is_grouped = false;
    for production in std::mem::take(&mut rules.productions) {
        if !is_user(&rules, &production) {
            rules.productions.push(production);
            continue;
        }
        let alternative =
            &rules.source.reading.alternatives[production.origin.alternative? as usize];
        let within = rules.uses_within(&production, name);
        if !within.is_empty() && !source.reading.options.has_operators {
            return None;
        }
        if prefers_groups || alternative.expression.is_some() || !within.is_empty() {
            rules.replaced_within.extend(within.into_iter().map(|span| (span, name)));
            rules.productions.push(production);
            is_grouped = true;
            continue;
        }
        let use_count = production.names().filter(|&used| used == name).count();
        bodies
            .len()
            .checked_pow(use_count as u32)
            .filter(|&count| count <= MOST_WRITTEN_VARIANTS)?;
        let bodies_at =
            |position: usize| (production.rhs[position].0 == name).then_some(&bodies[..]);
        rules.productions.extend(inline(
            &production,
            bodies_at,
            &mut Budget::new(usize::MAX),
            |_, _, _| {},
        )?);
    }
    if is_grouped {
        rules.grouped.push(name);
    } else {
        rules.productions.retain(|production| production.lhs != name);
    }
    Some(rules)
}
