//! The transformations of the textbooks. Each keeps the language of the rules, the empty word
//! included, and returns one sentence on what it has done.
//!
//! They know nothing of actions or precedence. What they change is written without either.

mod bnf;
mod chomsky;
mod empty;
mod greibach;
mod left_corner;
mod left_factor;
mod left_recursion;
mod plain;
mod unit;
mod useless;

pub use bnf::to_bnf;
pub use chomsky::{name_terminals, split_long};
pub use empty::remove_empty;
pub use greibach::{lead_with_terminals, name_later_terminals};
pub use left_corner::by_left_corners;
pub use left_factor::{expand_first_symbols, left_factor};
pub use left_recursion::{Tail, left_recursive, remove_left_recursion};
pub use plain::{MOST_SYMBOLS, Outcome, Plain, TooLarge};
pub use unit::remove_units;
pub use useless::remove_useless;
