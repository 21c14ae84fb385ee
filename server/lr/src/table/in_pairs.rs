//! Resolves a cell by weighing every two of its actions, as Lemon does.
//!
//! The shift comes first, then the reductions in the order of their productions. Each action that
//! still stands meets each later one. Where levels do not decide, the later one drops out and is
//! counted as a conflict, even if its rival loses afterwards.

use std::cmp::Ordering;

use lrlens_grammar::{Grammar, Precedences, Production, Symbol, SymbolRole};
use smallvec::SmallVec;

use super::{Outcome, Reason, Reduction, Resolution, State};

pub(super) fn resolve(
    (grammar, precedences): (&Grammar, &Precedences),
    (state, terminal): (State, Symbol),
    had_shift: bool,
    reductions: &[Production],
) -> Resolution {
    // The generator never reduces a token class. Where one meets another action, `token_classes`
    // reports the cause.
    let is_class = |own: Production| grammar.role(grammar.lhs(own)) == SymbolRole::TokenClass;
    let has_others = had_shift || !reductions.iter().all(|&own| is_class(own));
    // None for a reduction that still stands.
    let mut outcomes: SmallVec<[Option<Outcome>; 4]> = (reductions.iter().enumerate())
        .map(|(index, &own)| {
            (is_class(own) && (has_others || index > 0)).then_some(Outcome::Outranked)
        })
        .collect();
    let (mut keeps_shift, mut counted) = (had_shift, [0u16; 2]);
    let mut winner_over_shift = None;
    for (index, &production) in reductions.iter().enumerate() {
        if keeps_shift && outcomes[index].is_none() {
            let outcome = Outcome::from(precedences.weigh(production, terminal));
            keeps_shift = matches!(outcome, Outcome::Open | Outcome::Shift);
            counted[0] = counted[0].saturating_add(u16::from(outcome == Outcome::Open));
            outcomes[index] = Some(outcome).filter(|_| keeps_shift);
            winner_over_shift = (!keeps_shift).then_some((index, outcome));
        }
    }
    let level = |index: usize| precedences.of_production(reductions[index]).map(|own| own.level);
    for earlier in 0..reductions.len() {
        for later in earlier + 1..reductions.len() {
            if outcomes[earlier].is_some() || outcomes[later].is_some() {
                continue;
            }
            match level(earlier).zip(level(later)).map(|(one, other)| one.cmp(&other)) {
                Some(Ordering::Greater) => outcomes[later] = Some(Outcome::Outranked),
                Some(Ordering::Less) => outcomes[earlier] = Some(Outcome::Outranked),
                Some(Ordering::Equal) | None => {
                    outcomes[later] = Some(Outcome::Open);
                    counted[1] = counted[1].saturating_add(1);
                }
            }
        }
    }
    let mut order: SmallVec<[usize; 4]> = (0..reductions.len()).collect();
    order.sort_by_key(|&index| outcomes[index].is_some());
    let candidate = |index: usize| {
        let outcome = match (winner_over_shift, outcomes[index]) {
            (Some((winner, Outcome::Error)), _) if winner == index && counted == [0, 0] => {
                Outcome::Error
            }
            (_, Some(outcome)) => outcome,
            (_, None) if counted == [0, 0] || winner_over_shift.is_some() => Outcome::Reduce,
            (_, None) => Outcome::Open,
        };
        Reduction { production: reductions[index], outcome, reason: Reason::Precedence }
    };
    let candidates = order.into_iter().map(candidate).collect();
    let counted = Some(counted);
    Resolution { state, terminal, had_shift, keeps_shift, candidates, is_split: false, counted }
}
