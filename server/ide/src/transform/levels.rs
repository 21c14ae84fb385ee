//! Turns the precedence that a rule's operators have been declared into one rule per level.

use std::collections::BTreeMap;

use lrlens_lr::Control;
use lrlens_syntax::passes::{Tier, stratify};
use lrlens_syntax::{Rule, Rules, Writer, excerpt, join_edits};

use super::Offer;
use crate::Analysis;
use crate::fixes::{Effect, edited};

/// None unless the rule has such operators. It is refused if the parser would differ on an input.
pub(crate) fn precedence_to_rules(
    analysis: &Analysis,
    rule: &Rule,
    control: &Control,
) -> Option<Offer> {
    let (source, show, rules) = (&*analysis.source, analysis.show()?, Rules::of(&analysis.source));
    let (precedences, mut levels) = (&show.reading.precedences, BTreeMap::<u32, Tier>::new());
    for (index, own) in rules
        .productions
        .iter()
        .enumerate()
        .filter(|(_, own)| own.lhs == rule.name && own.rhs.len() > 1)
    {
        let production = show
            .reading
            .productions_from(index)
            .find(|&own| show.reading.name_of(show.grammar.lhs(own)) == rule.name)?;
        let ends = [own.rhs[0].0 == rule.name, own.rhs[own.rhs.len() - 1].0 == rule.name];
        // A postfix operator is weighed by its first token, since nothing follows its last.
        let by_token =
            precedences.of_terminal(show.grammar.rhs(production)[1]).filter(|_| !ends[1]);
        if let Some(rank) =
            by_token.or(precedences.of_production(production)).filter(|_| ends != [false, false])
        {
            let associativity = rank.associativity;
            levels
                .entry(rank.level)
                .or_insert(Tier { alternatives: Vec::new(), associativity })
                .alternatives
                .push(index);
        }
    }
    let (numbers, tiers): (Vec<u32>, Vec<Tier>) = levels.into_iter().unzip();
    let title = format!(
        "Turn the precedence of {} into one rule per level",
        excerpt(rule.name_span.of(source.text()))
    );
    let writer = Writer::new(source);
    let Some(rewrite) = writer.write(&stratify(rules, rule.name, &tiers)?) else {
        return Some(Offer {
            title,
            edits: Err("Not applied, because an action would be lost".to_string()),
        });
    };
    // The lines go too, unless other rules still need them.
    let removals = numbers.iter().map(|&level| writer.remove_level(level as usize));
    let mut edits = Err("Not applied, because the rules would have conflicts".to_string());
    for candidate in [join_edits(removals.chain(rewrite.clone()).collect()), rewrite] {
        let copy = edited(analysis, &candidate, analysis.settings, control);
        let Some(copy) =
            copy.filter(|own| own.conflict_counts().total() <= analysis.conflict_counts().total())
        else {
            continue;
        };
        let effect = Effect::of(analysis, &copy, control)?;
        if effect.lost.is_empty()
            && effect.regrouped.is_empty()
            && !effect.gains
            && crate::other_errors(&copy) <= crate::other_errors(analysis)
        {
            return Some(Offer {
                title: format!("{title} ({})", effect.words),
                edits: Ok(candidate),
            });
        } else if !effect.lost.is_empty() || !effect.regrouped.is_empty() {
            edits = Err(format!("Not applied, because it {}", effect.words));
        }
    }
    Some(Offer { title, edits })
}
