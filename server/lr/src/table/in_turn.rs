//! Resolves a cell by letting each action in turn challenge the winner so far, as Happy does.
//!
//! The turns follow the items, so a shift that several items ask for gets several. A contest that
//! levels decide forgets all earlier losers. If any are left at the end, the cell is one conflict,
//! whose kind is that of the winner.

use lrlens_grammar::{Item, Precedences, Production, Symbol, SymbolRole, Winner};
use smallvec::SmallVec;

use super::{Outcome, Reason, Reduction, Resolution, State};
use crate::automaton::{Automaton, StateId};

/// A reduction, or None for the shift.
type Entrant = Option<Production>;

enum Contest {
    Decided(Entrant),
    /// With the action that is taken by default.
    Open(Entrant),
    Error,
}

fn contest(precedences: &Precedences, terminal: Symbol, holder: Entrant, next: Entrant) -> Contest {
    match (holder, next) {
        (Some(earlier), Some(later)) => {
            let [one, other] = [earlier, later].map(|own| precedences.of_production(own));
            match (precedences.yields(earlier), precedences.yields(later), one.zip(other)) {
                (false, true, _) => Contest::Decided(holder),
                (true, false, _) => Contest::Decided(next),
                (_, _, None) => Contest::Open(next),
                (_, _, Some((one, other))) if one.level < other.level => Contest::Decided(next),
                // A higher level of the earlier rule does not count.
                _ => Contest::Open(holder),
            }
        }
        _ => match holder.or(next).and_then(|own| precedences.weigh(own, terminal)) {
            None => Contest::Open(None),
            Some(Winner::Shift) => Contest::Decided(None),
            Some(Winner::Reduce) => Contest::Decided(holder.or(next)),
            Some(Winner::Neither) => Contest::Error,
        },
    }
}

pub(super) fn resolve(
    (automaton, precedences): (&Automaton, &Precedences),
    (state, terminal): (StateId, Symbol),
    had_shift: bool,
    reductions: &[Production],
) -> Resolution {
    let grammar = &*automaton.grammar;
    let shifted = automaton.target(state, terminal).map_or(&[][..], |own| automaton.kernel(own));
    let mut turns: SmallVec<[(Item, Entrant); 4]> =
        shifted.iter().map(|&item| (item.retreated(), None)).collect();
    turns.extend(reductions.iter().map(|&own| (grammar.complete_item(own), Some(own))));
    turns.sort_unstable();
    // Accepting comes first, and wins in silence.
    let accepts = if grammar.is_error_token(terminal) {
        grammar.rest().is_some_and(|rest| automaton.target(state, rest).is_some())
    } else {
        had_shift && shifted.first().is_none_or(|&own| grammar.is_start(grammar.production(own)))
    };
    let (mut winner, mut erring) = (turns[0].1.filter(|_| !accepts), None);
    let mut losers: SmallVec<[Production; 2]> = SmallVec::new();
    for &(_, next) in turns[1..].iter().filter(|_| !accepts) {
        if next == winner {
            continue;
        }
        match contest(precedences, terminal, winner, next) {
            Contest::Decided(own) => (winner, losers) = (own, SmallVec::new()),
            Contest::Open(own) => {
                losers.extend(if own == winner { next } else { winner });
                winner = own;
            }
            Contest::Error => {
                (erring, losers) = (winner.or(next), SmallVec::new());
                break;
            }
        }
    }
    // The cell of the `error` token has the same contest, and is the one that counts.
    if grammar.role(terminal) == SymbolRole::Rest {
        losers.clear();
    }
    let keeps_shift = had_shift && winner.is_none() && erring.is_none();
    let candidate = |&production: &Production| {
        let outcome = match Some(production) {
            own if own == erring => Outcome::Error,
            _ if erring.is_some() => Outcome::Outranked,
            own if own == winner && losers.is_empty() => Outcome::Reduce,
            own if own == winner || losers.contains(&production) => Outcome::Open,
            _ if keeps_shift => Outcome::Shift,
            _ => Outcome::Outranked,
        };
        Reduction { production, outcome, reason: Reason::Precedence }
    };
    let mut candidates: SmallVec<[Reduction; 2]> = reductions.iter().map(candidate).collect();
    candidates.sort_by_key(|own| Some(own.production) != winner);
    let counted =
        Some([keeps_shift, !keeps_shift].map(|is_kind| u16::from(is_kind && !losers.is_empty())));
    let state = State(state.0);
    Resolution { state, terminal, had_shift, keeps_shift, candidates, is_split: false, counted }
}
