//! Gives each level of a rule's operators a rule of its own, as textbooks do for expressions.
//!
//! The rule keeps the loosest level, and each level can also be the next tighter one. An operand
//! on the side to which its operator groups stays on the level, and the other moves up by one. So
//! an input has at most one tree. A prefix operator can no longer follow a tighter operator, but
//! for the usual `2 ^ -3`; the caller must find out whether that loses an input.

use lrlens_grammar::Associativity;

use crate::rules::Value;
use crate::{NameId, NamedProduction, Rules, Span, Writer};

pub struct Tier {
    pub alternatives: Vec<usize>,
    pub associativity: Associativity,
}

/// The tiers come loosest first. The rules must be as the file has them. None unless some
/// alternative is left for the operands.
pub fn stratify<'a>(mut rules: Rules<'a>, name: NameId, tiers: &[Tier]) -> Option<Rules<'a>> {
    if tiers.is_empty() || !rules.is_plain(name) {
        return None;
    }
    let writer = Writer::new(rules.source);
    let stem = writer.spelling(name).trim_matches(['<', '>']);
    let added: Vec<NameId> = (1..=tiers.len())
        .map(|level| {
            let spelling = writer.fresh_rule_name_in(&rules, &format!("{stem}{level}"));
            rules.add_name_like(spelling, name)
        })
        .collect();
    let levels = [&[name], &added[..]].concat();
    let level_of = |index: usize| {
        tiers.iter().position(|own| own.alternatives.contains(&index)).unwrap_or(tiers.len())
    };
    let is_prefix =
        |tier: &Tier| tier.alternatives.iter().all(|&own| rules.written[own].rhs[0].0 != name);
    let mut by_level: Vec<Vec<NamedProduction>> = vec![Vec::new(); levels.len()];
    for (index, own) in rules.productions.iter().enumerate().filter(|(_, own)| own.lhs == name) {
        let level = level_of(index);
        let mut production = NamedProduction { lhs: levels[level], ..own.clone() };
        if let Some(tier) = tiers.get(level) {
            let last = production.rhs.len() - 1;
            let is_infix = production.rhs[0].0 == name && production.rhs[last].0 == name;
            let operands = match tier.associativity {
                _ if !is_infix => [level, level],
                Associativity::Right if level > 0 && is_prefix(&tiers[level - 1]) => {
                    [level + 1, level - 1]
                }
                Associativity::Right => [level + 1, level],
                Associativity::Left => [level, level + 1],
                Associativity::Forbidden | Associativity::Unspecified => [level + 1, level + 1],
            };
            for (position, level) in [0, last].into_iter().zip(operands) {
                if production.rhs[position].0 == name && level > 0 {
                    production.rhs[position] = (levels[level], Span::at(0));
                }
            }
            production.precedence = None;
        }
        by_level[level].push(production);
    }
    by_level.last()?.first()?;
    for level in 0..tiers.len() {
        let rhs = vec![(levels[level + 1], Span::at(0))];
        let step = NamedProduction::new(levels[level], rhs, by_level[level].last()?.origin);
        by_level[level].push(NamedProduction { value: Some(Value::Symbol(0)), ..step });
    }
    rules.productions.retain(|own| own.lhs != name);
    rules.productions.extend(by_level.concat());
    Some(rules)
}
