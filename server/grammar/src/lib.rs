//! Context-free grammars as numbers: symbols, productions, precedence, and the sets derived from them.
//!
//! Nothing here has a name or a position, so an edit that only renames or moves text leaves a
//! [`Grammar`] equal. This crate is internal to lrlens and has no stable API.

mod algorithm;
mod grammar;
mod index;
mod interner;
mod lists;
mod marks;
mod precedence;
mod propagate;
mod sets;
mod terminals;
mod useless;

pub use algorithm::Algorithm;
pub use grammar::{Convention, Grammar, GrammarBuilder, Item, Production, Symbol};
pub use interner::Interner;
pub use lists::Lists;
pub use marks::{Marks, SkipSet, SymbolRole, TokenContext};
pub use precedence::{Associativity, Precedence, Precedences};
pub use propagate::Flow;
pub use sets::{First, Tail};
pub use terminals::{SetId, SetPool, TerminalSet, Terminals};
pub use useless::Usefulness;
