//! Candidates that give operators their levels: the usual ones, or a choice for an unknown one.

use std::collections::BTreeMap;

use lrlens_grammar::{Associativity, Production, Symbol};
use lrlens_lr::explain::BareAction;
use lrlens_syntax::{Edit, Level};

use super::ladder::{Ladder, Place, Rung};
use super::precedence::{REDUCE, SHIFT};
use super::shapes::{Fixity, Operator};
use super::usual::Rank;
use super::{Candidate, FixKind, Fixer, Recommend, titles};
use crate::explain::{Ambiguity, Entry};

/// What it takes to rank some operators.
#[derive(Default)]
struct Ranking {
    /// The tokens that get a level.
    levels: BTreeMap<Rank, (Option<Place>, Vec<String>)>,
    edits: Vec<Edit>,
    operators: Vec<Operator>,
}

impl Ranking {
    fn add(&mut self, rank: Rank, place: Place, token: String) {
        if self.levels.values().all(|(_, tokens)| !tokens.contains(&token)) {
            let level = self.levels.entry(rank).or_default();
            level.0 = Some(place);
            level.1.push(token);
        }
    }
}

impl Fixer<'_> {
    fn ladder(&self, operators: &[Operator]) -> Ladder {
        let precedences = self.table.precedences();
        let mut rungs = vec![Rung::default(); self.show.reading.options.precedence_lines.len()];
        for &operator in operators {
            let own = precedences.terminal_for(operator.production);
            let is_borrowed =
                operators.iter().any(|other| other.continues() && Some(other.token) == own);
            let level = match operator.continues() {
                true => precedences.of_terminal(operator.token),
                false => precedences.of_production(operator.production).filter(|_| !is_borrowed),
            };
            if let Some(level) = level
                && let Some(rung) = rungs.get_mut(level.level as usize - 1)
            {
                rung.operators.push(operator);
                rung.can_take_more =
                    matches!(level.associativity, Associativity::Left | Associativity::Right);
            }
        }
        Ladder(rungs)
    }

    /// One candidate for all the operators of the family that are recognised.
    pub(super) fn usual_ranks(&self, entry: &Entry) -> Option<Candidate> {
        let operand = self.family_of(entry)?;
        let operators = self.operators_of(operand);
        let (ladder, mut ranking) = (self.ladder(&operators), Ranking::default());
        let (continuing, others): (Vec<Operator>, Vec<_>) =
            operators.iter().partition(|own| own.continues());
        for operator in continuing.into_iter().chain(others) {
            if self.rank(operator, &operators, &ladder, &mut ranking).is_some() {
                ranking.operators.push(operator);
            }
        }
        let title = self.ranking_title(entry, operand, &ladder, &ranking)?;
        let has_twin = ranking.operators.iter().any(|own| self.ranked_twin(own.token).is_some());
        let is_sure = self.spare_binders(&operators, &mut ranking).is_some() && !has_twin;
        let mut edits = ranking.edits;
        // A token must join its line before a new line follows that.
        let mut levels = Vec::from_iter(ranking.levels);
        levels.sort_by_key(|(_, (place, _))| matches!(place, Some(Place::Above(_))));
        for (rank, (place, tokens)) in levels {
            edits.push(self.placed(tokens, place?, rank.associativity())?);
        }
        edits.sort_by_key(|edit| edit.span);
        edits.dedup_by(|later, earlier| later.span == earlier.span && !later.span.is_empty());
        let recommend = if is_sure { Recommend::EvenIfRegrouped } else { Recommend::Never };
        Some(Candidate::new(FixKind::Precedence, title, edits).recommended(recommend))
    }

    /// `LAMBDA x '.' e` would take the new level of `'.'`, so it gets the loosest instead. None if
    /// it is not sure that it should extend to the right.
    fn spare_binders(&self, family: &[Operator], ranking: &mut Ranking) -> Option<()> {
        let precedences = self.table.precedences();
        let mut reduced: Vec<Production> = self
            .pairs
            .iter()
            .filter(|(_, [first, _])| *first == BareAction::Shift)
            .filter_map(|(_, [_, own])| own.production())
            .collect();
        reduced.sort_unstable();
        reduced.dedup();
        for production in reduced {
            let lender = precedences.terminal_for(production).map(|own| self.spelling(own));
            let borrows = lender.is_some_and(|own| {
                ranking.levels.values().any(|(_, tokens)| tokens.contains(&own))
            });
            let operator = family.iter().find(|own| own.production == production);
            if !borrows || operator.is_some_and(|own| own.rank.is_some()) {
                continue;
            }
            if operator.is_some() || family.iter().any(|own| own.rank == Some(Rank::Comma)) {
                return None;
            }
            let (name, edit) = self.lend_level(production, "BINDER")?;
            ranking.edits.push(edit);
            ranking.add(Rank::Binder, Place::Above(0), name);
        }
        Some(())
    }

    fn placed(
        &self,
        tokens: Vec<String>,
        place: Place,
        associativity: Associativity,
    ) -> Option<Edit> {
        match place {
            Place::With(level) => Some(self.writer.add_to_level(level + 1, &tokens)),
            Place::Above(position) => {
                self.writer.add_level(&Level { position, associativity, tokens })
            }
        }
    }

    /// None if the operator needs nothing, or cannot be ranked without a guess.
    fn rank(
        &self,
        operator: Operator,
        family: &[Operator],
        ladder: &Ladder,
        ranking: &mut Ranking,
    ) -> Option<()> {
        let (Operator { production, token, .. }, rank) = (operator, operator.rank?);
        let precedences = self.table.precedences();
        if operator.continues()
            && let Some(known) = precedences.of_terminal(token)
        {
            (known.associativity == Associativity::Unspecified && operator.fixity == Fixity::Infix)
                .then_some(())?;
            ranking
                .edits
                .push(self.writer.set_associativity(known.level as usize, rank.associativity())?);
            return Some(());
        }
        let last = precedences.terminal_for(production);
        let is_shared =
            |token: Symbol| family.iter().any(|own| own.continues() && own.token == token);
        let is_named = self
            .show
            .reading
            .alternative_of(production)
            .is_some_and(|own| own.precedence.is_some());
        if !operator.continues()
            && let Some(known) = precedences.of_production(production)
        {
            // The level of binary minus does for unary minus, until a new operator comes above it.
            let level = known.level as usize;
            let is_tightest = ladder.0.iter().skip(level).all(|rung| rung.operators.is_empty());
            let is_passed = ranking.levels.iter().any(|(&own, &(place, _))| {
                own < rank && matches!(place, Some(Place::Above(count)) if count >= level)
            });
            (is_shared(token) && !is_named && is_tightest && is_passed).then_some(())?;
        }
        let place = ladder.usual_place(rank)?;
        match operator.fixity {
            Fixity::Infix | Fixity::Postfix => {
                let closer = last.filter(|&last| {
                    operator.fixity == Fixity::Infix && self.level_of(last).is_none()
                });
                self.tokens_in(self.show.grammar.rhs(production)[1])
                    .into_iter()
                    .chain(closer)
                    .for_each(|own| ranking.add(rank, place, self.spelling(own)));
            }
            Fixity::Prefix if is_named || (last == Some(token) && !is_shared(token)) => {
                ranking.add(rank, place, self.spelling(last?));
            }
            Fixity::Prefix | Fixity::Juxtaposed => {
                let stem = match rank {
                    Rank::Application => "JUXTAPOSITION",
                    Rank::Not => "NEGATION",
                    _ => "UNARY",
                };
                let (name, edit) = self.lend_level(production, stem)?;
                ranking.edits.push(edit);
                ranking.add(rank, place, name);
            }
        }
        if operator.fixity == Fixity::Juxtaposed {
            // An operand that follows another is weighed by the token with which it begins.
            for first in self.show.grammar.first().of(token).iter() {
                if self.level_of(first).is_none() && !is_shared(first) {
                    ranking.add(Rank::Argument, place, self.spelling(first));
                }
            }
        }
        Some(())
    }

    fn ranking_title(
        &self,
        entry: &Entry,
        operand: Symbol,
        ladder: &Ladder,
        ranking: &Ranking,
    ) -> Option<String> {
        if let [only] = ranking.operators[..] {
            let place = ranking
                .levels
                .values()
                .next()
                .and_then(|&(place, _)| place)
                .filter(|_| only.continues());
            let winner =
                if only.rank?.associativity() == Associativity::Right { SHIFT } else { REDUCE };
            let by_place = place
                .and_then(|place| self.place_title(self.show.symbol(only.token), ladder, place));
            let is_about_it =
                (entry.conflict.reduced, entry.conflict.terminal) == (only.production, only.token);
            let by_example = || {
                Some(self.outcome(
                    &Ambiguity::of(&entry.judgement).filter(|_| is_about_it)?,
                    entry,
                    winner,
                    0,
                ))
            };
            let plain = || {
                format!(
                    "Give {} its usual rank",
                    self.show.brief_production(only.production, titles::WIDEST_QUOTE)
                )
            };
            return Some(by_place.or_else(by_example).unwrap_or_else(plain));
        }
        let levels =
            ranking.levels.values().map(|(_, tokens)| tokens.iter().map(String::as_str).collect());
        let count = Some(ranking.operators.len()).filter(|&count| count > 0)?;
        Some(titles::family(count, self.show.symbol(operand), levels))
    }

    /// The entry's operator that has no level and no usual place, if the file has levels.
    pub(super) fn unplaced(
        &self,
        entry: &Entry,
        ladder: &Ladder,
        operators: &[Operator],
    ) -> Option<Operator> {
        let is_ranked = |own: &Operator| {
            ladder
                .0
                .iter()
                .flat_map(|rung| &rung.operators)
                .any(|other| other.production == own.production)
        };
        let is_in_conflict = |own: &Operator| {
            own.production == entry.conflict.reduced || own.token == entry.conflict.terminal
        };
        let has_place =
            |own: &Operator| own.rank.and_then(|rank| ladder.usual_place(rank)).is_some();
        operators.iter().copied().find(|own| {
            own.continues() && is_in_conflict(own) && !is_ranked(own) && !has_place(own)
        })
    }

    /// One candidate for each place that an unknown operator could take.
    pub(super) fn choices_of_rank(&self, entry: &Entry) -> Option<Vec<Candidate>> {
        let operators = self.operators_of(self.family_of(entry)?);
        let ladder = self.ladder(&operators);
        let unknown = self.unplaced(entry, &ladder, &operators)?;
        let closer = self.table.precedences().terminal_for(unknown.production).filter(|&last| {
            unknown.fixity == Fixity::Infix
                && last != unknown.token
                && self.level_of(last).is_none()
        });
        let members = self.tokens_in(self.show.grammar.rhs(unknown.production)[1]);
        let tokens: Vec<String> = members
            .iter()
            .copied()
            .chain(closer.filter(|own| !members.contains(own)))
            .map(|own| self.spelling(own))
            .collect();
        self.candidate_per_place(unknown.token, &ladder, |place| {
            Some(vec![self.placed(tokens.clone(), place, Associativity::Left)?])
        })
    }

    /// A token of the same meaning that has a level but stands in no rule, as `PLUS` beside `'+'`.
    pub(super) fn ranked_twin(&self, token: Symbol) -> Option<Symbol> {
        let grammar = self.show.grammar;
        let meaning = self.meanings.of(token).filter(|_| self.level_of(token).is_none())?;
        let is_used = |other: Symbol| {
            let lends = |own| self.table.precedences().terminal_for(own) == Some(other);
            grammar.productions().any(|own| grammar.rhs(own).contains(&other) || lends(own))
        };
        grammar.terminals().find(|&other| {
            self.meanings.of(other) == Some(meaning)
                && self.level_of(other).is_some()
                && !is_used(other)
        })
    }
}
