//! Context-free grammars as numbers: symbols, productions, precedence, and the sets derived from
//! them.
//!
//! Nothing here has a name or a position, so an edit that only renames or moves text leaves a
//! [`Grammar`] equal. This crate is internal to lrlens and has no stable API.

mod algorithm;
mod grammar;
mod inclusions;
mod index;
mod interner;
mod invariant;
mod lengths;
mod lists;
mod marks;
mod policy;
mod precedence;
mod redundant;
mod renaming;
mod sets;
mod terminals;
mod tokenizer;
mod translation;
mod useless;

pub use algorithm::{Algorithm, UnknownAlgorithm};
pub use grammar::{Grammar, GrammarBuilder, Item, Production, Symbol};
pub use inclusions::Inclusions;
pub use interner::Interner;
pub use invariant::Presume;
pub use lists::Lists;
pub use marks::{Marks, SkipSet, SymbolRole};
pub use policy::{CountedStates, Numbering, Policy, ResolvedBy};
pub use precedence::{Associativity, Precedence, Precedences, Winner};
pub use sets::{First, Tail};
pub use terminals::{SetId, SetPool, TerminalSet, Terminals, Unions};
pub use tokenizer::{ContextualTokenizer, Scanned, TokenContext, Unscannable};
pub use translation::Translation;
pub use useless::Usefulness;
