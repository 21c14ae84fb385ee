//! The constructions that textbooks teach, written for clarity rather than for speed.

mod decision_tree;
mod enumerate;
mod futures;
mod generate;
pub mod languages;
mod nfa;
mod past_reduced;

pub use decision_tree::{DecisionNode, DecisionTree, Probe};
pub(crate) use enumerate::test_sentences;
pub use enumerate::{Sentences, sentences_within, shortest_sentences};
pub use generate::random_sentences;
pub use nfa::{Dfa, Nfa, NfaState};
pub use past_reduced::{PastReduced, PastReducedState};
