//! The native notation: grammars as textbooks, slides and BNF listings write them.
//!
//! The tree holds plain tokens. What depends on the whole file (its arrow, its terminator, compact
//! words, EBNF) is decided when the tree is lowered, so that no edit invalidates other blocks.

mod compact;
mod directives;
mod ebnf;
mod hints;
mod hyphens;
mod layout;
mod lexer;
mod lookalikes;
mod lower;
mod parser;
mod start;

pub(crate) use directives::{ALL as DIRECTIVES, is_directive};
pub(crate) use lower::lower;
pub(crate) use parser::{leading_arrow, read_block};
