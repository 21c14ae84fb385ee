//! Yacc, as Bison 3.8 reads it.

mod code;
mod declarations;
mod directives;
mod lexer;
mod lower;
mod parser;
mod references;
mod symbols;

pub(crate) use lower::lower;
pub(crate) use parser::read_block;
pub(crate) use references::{Slot, Target, references, slots};
pub(crate) use symbols::character;
