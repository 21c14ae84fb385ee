//! Parsers. Each takes terminals without the end of input, and gives a tree whose root is a start
//! production. In the input, a number that is no symbol stands for text that is no token.

mod cyk;
mod earley;
mod ll1;
mod shared_stacks;
mod shift_reduce;

use lrlens_grammar::{Symbol, TerminalSet};

pub use cyk::Cyk;
pub use earley::Earley;
pub use ll1::{Ll1, Ll1Run};
pub use shared_stacks::{SharedStacks, StackId};
pub use shift_reduce::{Choice, Driver, Frame, Move, Run, run};
pub(crate) use shift_reduce::{Progress, Runner};

/// Why a parser gives no tree. Tokens count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    Unexpected {
        token: usize,
        expected: TerminalSet,
    },
    /// It would reduce for ever without reading.
    Cycle {
        token: usize,
    },
    /// The LL(1) table offers several productions of the nonterminal.
    Undecided {
        token: usize,
        nonterminal: Symbol,
    },
    /// Says which limit.
    TooLarge(String),
}

/// Yacc rules may name the end of input, and the lexer gives it as often as it is asked.
const MOST_ENDS: usize = 16;

fn token_at(tokens: &[Symbol], position: usize) -> Symbol {
    tokens.get(position).copied().unwrap_or(Symbol::END)
}
