//! LR automata, their tables and their conflicts. Knows no text and no position.
//!
//! This crate is internal to lrlens and has no stable API.

mod automaton;
mod control;
mod table;

pub use control::{Control, Limits, Stop};
pub use table::{Action, ConflictCounts, Contender, Decision, Outcome, State, Table};
