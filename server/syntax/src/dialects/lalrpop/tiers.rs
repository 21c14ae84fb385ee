//! Rewrites a rule with `#[precedence]` into one rule per level, as LALRPOP does.
//!
//! The lowest number binds tightest. The highest level keeps the rule's name, and the others get
//! their number appended. Within a level, `#[assoc]` says which uses of the rule's name stay on
//! that level. The other uses go down one, even those between brackets.

use std::collections::BTreeMap;

use super::ast::{AlternativeText, RuleText};
use super::attributes::find;
use crate::passes::instantiate::{Definition, Term};
use crate::reading::{Draft, Vocabulary};
use crate::{Code, Expression, Form, NameId, NameKind, NamedProduction, Origin, Problem, excerpt};

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
    None,
    All,
}

pub(super) fn has_levels(text: &str, rule: &RuleText) -> bool {
    rule.alternatives
        .iter()
        .flat_map(|own| &own.attributes)
        .any(|own| matches!(own.name.of(text), "precedence" | "assoc"))
}

/// An alternative without an attribute has that of the one before, but a new level resets the side.
fn rank(
    text: &str,
    alternative: &AlternativeText,
    before: Option<(u32, Side)>,
) -> Result<(u32, Side), Problem> {
    let error = |span, message: &str| Problem::error(Code::Declaration, span, message);
    let (level, side) = match find(text, &alternative.attributes, "precedence") {
        Some(own) => {
            let level = own.argument(text, "level").and_then(|(value, _)| value.parse().ok());
            (
                level.ok_or_else(|| {
                    error(
                        own.span,
                        "Write the level as a number in quotes: #[precedence(level=\"1\")]",
                    )
                })?,
                Side::All,
            )
        }
        None => before.ok_or_else(|| {
            error(
                alternative.span,
                "The first alternative needs a #[precedence], since others have attributes",
            )
        })?,
    };
    let Some(own) = find(text, &alternative.attributes, "assoc") else { return Ok((level, side)) };
    match own.argument(text, "side").as_ref().map(|(value, _)| value.as_str()) {
        Some("left") => Ok((level, Side::Left)),
        Some("right") => Ok((level, Side::Right)),
        Some("none") => Ok((level, Side::None)),
        Some("all") => Ok((level, Side::All)),
        _ => Err(error(own.span, "Write #[assoc(side=\"left\")], or right, none or all")),
    }
}

/// `texts` are those of the definition's alternatives.
pub(super) fn split(
    (draft, vocabulary): (&mut Draft, &Vocabulary),
    text: &str,
    rule: &RuleText,
    (definition, texts): (&Definition, &[&AlternativeText]),
) -> Result<Vec<Definition>, Problem> {
    let (mut levels, mut before) = (BTreeMap::<u32, Vec<(usize, Side)>>::new(), None);
    for (index, alternative) in texts.iter().enumerate() {
        let (level, side) = *before.insert(rank(text, alternative, before)?);
        levels.entry(level).or_default().push((index, side));
    }
    let lowest = levels.values().next().into_iter().flatten();
    if let Some(own) =
        lowest.filter_map(|&(index, _)| find(text, &texts[index].attributes, "assoc")).next()
    {
        return Err(Problem::error(
            Code::Declaration,
            own.span,
            "The lowest level cannot have an #[assoc]: no level is below it",
        ));
    } else if levels.len() > 1 && !rule.parameters.is_empty() {
        return Err(Problem::error(
            Code::Declaration,
            rule.name,
            "A macro cannot have several levels of precedence",
        ));
    }
    let (mut tiers, highest) = (Vec::<Definition>::new(), levels.keys().next_back().copied());
    for (level, members) in levels {
        let name = if Some(level) == highest {
            definition.name
        } else {
            add_tier(draft, vocabulary, rule, definition.name, level)?
        };
        let below = tiers.last().map(|own| own.name);
        let rewritten = |&(index, side): &(usize, Side)| {
            let (head, mut body) = definition.alternatives[index].clone();
            let mut uses = Vec::new();
            uses_of(&mut body, definition.name, &mut uses);
            let count = uses.len();
            for (position, used) in uses.into_iter().enumerate() {
                let stays = side == Side::All
                    || (side == Side::Left && position == 0)
                    || (side == Side::Right && position + 1 == count);
                *used = below.filter(|_| !stays).unwrap_or(name);
            }
            (NamedProduction { lhs: name, ..head }, body)
        };
        let mut alternatives: Vec<_> = members.iter().map(rewritten).collect();
        if let Some(below) = below {
            let origin = Origin::generated(rule.name, None);
            let body = Expression::symbol(Term::named(text, (below, rule.name)), rule.name);
            alternatives.push((NamedProduction::new(name, Vec::new(), origin), body));
        }
        tiers.push(Definition { name, parameters: definition.parameters.clone(), alternatives });
    }
    Ok(tiers)
}

fn add_tier(
    draft: &mut Draft,
    vocabulary: &Vocabulary,
    rule: &RuleText,
    name: NameId,
    level: u32,
) -> Result<NameId, Problem> {
    let shown = format!("{}{level}", draft.name(name).shown);
    if vocabulary.find(&shown).is_some_and(|own| draft.name(own).kind == NameKind::Nonterminal) {
        let message = format!(
            "LALRPOP calls level {level} of this rule {}, but that name is taken",
            excerpt(&shown)
        );
        return Err(Problem::error(Code::Declaration, rule.name, message));
    }
    let tier = draft.add_generated(&shown, NameKind::Nonterminal);
    draft.name(tier).template = Some(name);
    Ok(tier)
}

/// In source order.
fn uses_of<'a>(
    expression: &'a mut Expression<Term>,
    wanted: NameId,
    uses: &mut Vec<&'a mut NameId>,
) {
    match &mut expression.form {
        Form::Symbol(Term::Name(_, name)) if *name == wanted => uses.push(name),
        _ => expression.parts.iter_mut().for_each(|part| uses_of(part, wanted, uses)),
    }
}
