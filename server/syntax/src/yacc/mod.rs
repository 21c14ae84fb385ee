//! Yacc, as Bison 3.8 reads it.

mod code;
mod declarations;
pub(crate) mod directives;
mod lexer;
mod lower;
mod parser;
mod references;
mod symbols;
mod values;

pub(crate) use lower::lower;
pub(crate) use parser::read_block;
pub(crate) use references::{Slot, Target, references, slots};
pub(crate) use symbols::character;
pub use values::ValueReference;
