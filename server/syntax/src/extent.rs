//! How far a symbol's text goes on a right side.

use crate::{Source, Span};

impl Source {
    /// Whether `( )`, `?`, `*` and `+` are operators in its rules.
    pub fn has_operators(&self) -> bool {
        self.reading.options.is_ebnf
    }

    /// The symbol that begins with this token. None if the token stands for no input.
    pub fn symbol_extent(&self, token: Span) -> Option<Span> {
        self.reading.mentions_in(token).first().map(|_| token)
    }
}
