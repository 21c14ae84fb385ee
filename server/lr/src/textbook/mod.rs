//! The constructions that textbooks teach, written for clarity rather than for speed.

mod decision_tree;
mod futures;
mod generate;
mod nfa;
mod past_reduced;

pub use decision_tree::{DecisionNode, DecisionTree, Probe};
pub use generate::{random_sentences, shortest_sentences};
pub use nfa::{Dfa, Nfa, NfaState};
pub use past_reduced::{PastReduced, PastReducedState};
