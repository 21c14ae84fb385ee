//! Resolves a cell by the precedence levels of its token and its productions, as Yacc does.
//!
//! Each reduction in turn is weighed against the shift. Once one has removed the shift, the later
//! ones have nothing to be weighed against, and stay. Reductions are never weighed against each
//! other.

use lrlens_grammar::{Precedences, Production, Symbol};

use super::{Outcome, Reason, Reduction, Resolution, State};

pub(super) fn resolve(
    precedences: &Precedences,
    state: State,
    terminal: Symbol,
    had_shift: bool,
    reductions: &[Production],
) -> Resolution {
    let mut keeps_shift = had_shift;
    let candidates = reductions.iter().map(|&production| {
        let outcome = if keeps_shift {
            precedences.weigh(production, terminal).into()
        } else {
            Outcome::Open
        };
        keeps_shift &= matches!(outcome, Outcome::Open | Outcome::Shift);
        Reduction { production, outcome, reason: Reason::Precedence }
    });
    let candidates = candidates.collect();
    Resolution {
        state,
        terminal,
        had_shift,
        keeps_shift,
        candidates,
        is_split: false,
        counted: None,
    }
}
