//! Candidates for a generator whose tokens have no precedence: the rules themselves must say how
//! operators group.

use std::collections::BTreeMap;

use lrlens_grammar::{Associativity, Symbol};
use lrlens_syntax::Rules;
use lrlens_syntax::passes::{Tier, stratify};

use super::precedence::{REDUCE, SHIFT};
use super::usual::Rank;
use super::{Candidate, FixKind, Fixer, Recommend, titles};
use crate::explain::{Ambiguity, Entry};

impl Fixer<'_> {
    pub(super) fn by_tiers(&self, entry: &Entry) -> Vec<Candidate> {
        let mut candidates = self.by_associativity(entry).unwrap_or_default();
        if candidates.is_empty() {
            candidates
                .extend(self.family_of(entry).and_then(|operand| self.one_rule_per_level(operand)));
        }
        candidates
    }

    /// For a rule that has its levels already.
    fn by_associativity(&self, entry: &Entry) -> Option<Vec<Candidate>> {
        let (production, ambiguity) = (entry.conflict.reduced, Ambiguity::of(&entry.judgement)?);
        let (alternative, token) =
            (self.show.reading.alternative_of(production)?, self.infix_operator(production));
        self.family_of(entry)?;
        let usual = token.and_then(|own| self.meanings.rank(own)).map(Rank::associativity);
        let candidate = |winner: usize| {
            let side = if winner == REDUCE { Associativity::Left } else { Associativity::Right };
            let edit = self.writer.associate(alternative, side)?;
            let is_usual =
                usual.is_some_and(|own| (own == Associativity::Right) == (winner == SHIFT));
            let recommend = if is_usual { Recommend::EvenIfRegrouped } else { Recommend::Never };
            Some(
                Candidate::new(
                    FixKind::Precedence,
                    self.outcome(&ambiguity, entry, winner, 0),
                    vec![edit],
                )
                .recommended(recommend),
            )
        };
        [REDUCE, SHIFT].into_iter().map(candidate).collect()
    }

    /// Operators that are not recognised share one level below the prefix operators. The result is
    /// then only the author's to choose.
    fn one_rule_per_level(&self, operand: Symbol) -> Option<Candidate> {
        let (show, rules) = (self.show, Rules::of(self.show.source));
        let (name, operators) = (show.reading.name_of(operand), self.operators_of(operand));
        let (mut levels, mut is_sure) = (BTreeMap::<(Rank, bool), Vec<usize>>::new(), true);
        for (index, own) in rules
            .productions
            .iter()
            .enumerate()
            .filter(|(_, own)| own.lhs == name && own.rhs.len() > 1)
        {
            let ends = [own.rhs[0].0 == name, own.rhs[own.rhs.len() - 1].0 == name];
            let ranks = show
                .reading
                .productions_from(index)
                .filter(|&own| show.grammar.lhs(own) == operand);
            let mut ranks = ranks
                .map(|production| operators.iter().find(|own| own.production == production)?.rank);
            let known = ranks.next().flatten().filter(|&first| ranks.all(|own| own == Some(first)));
            let rank = match (known, ends) {
                (_, [false, false]) => continue,
                (Some(rank), _) => rank,
                (None, [true, true]) => Rank::Times,
                (None, [true, false]) => Rank::Postfix,
                (None, [false, true]) => Rank::Prefix,
            };
            is_sure &= known.is_some() || ends == [true, false];
            levels.entry((rank, known.is_none() && rank == Rank::Times)).or_default().push(index);
        }
        let tier = |(&(rank, _), own): (&(Rank, bool), &Vec<usize>)| {
            let is_right = rank.associativity() == Associativity::Right;
            Tier {
                alternatives: own.clone(),
                associativity: if is_right { Associativity::Right } else { Associativity::Left },
            }
        };
        let tiers: Vec<Tier> = levels.iter().map(tier).collect();
        let tokens_of = |tier: &Tier| {
            let is_in_tier = |index: u32| tier.alternatives.contains(&(index as usize));
            let own = operators.iter().filter(|own| {
                show.reading.origin(own.production).alternative.is_some_and(is_in_tier)
            });
            own.map(|own| show.symbol(own.token)).collect::<Vec<&str>>()
        };
        let count = tiers.iter().map(|own| own.alternatives.len()).sum();
        let title = match tiers.iter().all(|own| !tokens_of(own).is_empty()) && count > 1 {
            true => {
                titles::family(count, show.symbol(operand), tiers.iter().map(tokens_of))
                    + ", a rule for each level"
            }
            false => format!("Give the operands of {} a rule of their own", show.symbol(operand)),
        };
        let edits = self.writer.write(&stratify(rules, name, &tiers)?)?;
        let recommend = if is_sure { Recommend::EvenIfRegrouped } else { Recommend::Never };
        Some(Candidate::new(FixKind::Precedence, title, edits).recommended(recommend))
    }
}
