use std::cmp::Ordering;

use crate::{Production, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    /// `%nonassoc`: a tie is a syntax error in the input.
    Forbidden,
    /// `%precedence`: a tie stays a conflict.
    Unspecified,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Precedence {
    /// Counts from 1. A higher level binds tighter.
    pub level: u32,
    pub associativity: Associativity,
}

/// What precedence makes of a shift and a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Winner {
    Shift,
    Reduce,
    /// The token is a syntax error there.
    Neither,
}

/// All that resolves conflicts. It is apart from the grammar, so that changing it keeps the
/// automaton.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Precedences {
    /// By terminal. May be shorter than the list of terminals.
    pub terminals: Vec<Option<Precedence>>,
    /// By production: the terminal whose precedence it takes.
    pub productions: Vec<Option<Symbol>>,
    /// By item, where marks resolve conflicts: the strength of those at its dot, or 0. Level `n`
    /// from the bottom gives `4n`, and at the end of its sequence one more for `@left`, one less
    /// for `@right`.
    pub positions: Vec<u32>,
    /// The terminal that a production names to give way to every other action, as with `%shift`.
    pub yielding: Option<Symbol>,
    /// Sorted. Where the parser has no action for the first token, it reads it as the second.
    pub fallbacks: Vec<(Symbol, Symbol)>,
    /// It stands for any token that has no other action, but not for the end of input.
    pub wildcard: Option<Symbol>,
    /// Keeps the states that only a shift removed by precedence led to.
    pub keep_unreachable_states: bool,
    /// The parser tries every action of a conflict, rather than taking the first.
    pub is_glr: bool,
}

impl Precedences {
    pub fn of_terminal(&self, terminal: Symbol) -> Option<Precedence> {
        self.terminals.get(terminal.index()).copied().flatten()
    }

    pub fn terminal_for(&self, production: Production) -> Option<Symbol> {
        self.productions.get(production.index()).copied().flatten()
    }

    /// Weighs reducing the production against shifting the terminal. `None` leaves the conflict.
    pub fn weigh(&self, production: Production, terminal: Symbol) -> Option<Winner> {
        if self.yields(production) {
            return Some(Winner::Shift);
        }
        let (reduce, shift) = (self.of_production(production)?, self.of_terminal(terminal)?);
        match (reduce.level.cmp(&shift.level), shift.associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Winner::Reduce),
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Winner::Shift),
            (Ordering::Equal, Associativity::Forbidden) => Some(Winner::Neither),
            (Ordering::Equal, Associativity::Unspecified) => None,
        }
    }

    pub fn yields(&self, production: Production) -> bool {
        self.yielding.is_some() && self.terminal_for(production) == self.yielding
    }

    /// What the parser reads the token as where it has no action, in the order in which it tries.
    pub fn substitutes(&self, token: Symbol) -> impl Iterator<Item = Symbol> + use<> {
        let found = self.fallbacks.binary_search_by_key(&token, |&(own, _)| own).ok();
        let is_token = token != Symbol::END && token != Symbol::UNKNOWN;
        found
            .map(|index| self.fallbacks[index].1)
            .into_iter()
            .chain(self.wildcard.filter(|_| is_token))
    }

    pub fn of_production(&self, production: Production) -> Option<Precedence> {
        self.of_terminal(self.terminal_for(production)?)
    }
}
