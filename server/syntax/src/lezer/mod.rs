//! Lezer grammars, as `@lezer/generator` 1.8 reads them.

mod ast;
mod characters;
mod checks;
mod cursor;
mod edits;
mod expand;
mod expected;
mod expressions;
mod layout;
mod lower;
mod mentions;
mod numbering;
mod parser;
mod props;
mod scope;
mod simplify;
mod templates;
mod terminals;
mod tokens;

pub(crate) use ast::Entry;
pub(crate) use characters::string;
pub(crate) use cursor::is_word_part;
pub use edits::{Level, LevelKind, add_levels, add_marker, levels};
pub(crate) use expected::expected;
pub(crate) use lower::lower;
pub(crate) use parser::{DECLARATIONS, read_block};
pub(crate) use tokens::Lexicon;
pub use tokens::{Scanned, Tokenizer, Unscannable, token_problems};
