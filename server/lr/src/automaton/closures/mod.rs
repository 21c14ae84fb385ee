//! Computes each distinct closure once, for all the states that have it.
//!
//! The closure of a kernel depends only on the nonterminals after its dots, the closure's *roots*.
//! It adds the initial items of the roots, of the nonterminals that those begin with (their left
//! corners), and so on. In a large grammar thousands of states have the same few roots, and each
//! closure has hundreds of items, so sharing them is most of the automaton's speed.
//!
//! Each nonterminal of a closure is a *prediction*, which stands for all its initial items. They
//! have one lookahead set, which is the union of two parts:
//!
//! - The *spontaneous* part arises inside the closure: `B → • C β` gives FIRST(β) to `C`.
//! - The *propagated* part is what follows a root in the kernel. It reaches `C` if a chain of left
//!   corners leads from that root to `C` with nothing but nullable symbols after each.
//!
//! Which roots reach a prediction, and the spontaneous part, do not depend on the kernel. So both
//! are stored here, and a state only has to supply what follows each root.

mod builder;
mod openings;

use std::ops::Range;

use lrlens_grammar::{Interner, Lists, Production, SetId, Symbol, index_type};

use super::moves::Transition;
pub(super) use builder::ClosureBuilder;

index_type!(pub(crate) Closure);
index_type!(pub(crate) Prediction);

#[derive(Default)]
pub(crate) struct Closures {
    roots: Interner<Symbol>,
    /// By closure: its nonterminals, sorted. A [`Prediction`] is an index into the values.
    predicted: Lists<Symbol>,
    /// By closure, sorted by symbol.
    pub(super) transitions: Lists<Transition>,
    empty_productions: Lists<Production>,
    shifted: Vec<SetId>,
    /// By prediction: the lookaheads that arise within the closure.
    spontaneous: Vec<SetId>,
    /// By prediction: the positions of the roots whose lookaheads reach it.
    feeding_roots: Lists<u32>,
}

impl Closures {
    pub fn len(&self) -> usize {
        self.predicted.len()
    }

    #[inline]
    pub fn roots(&self, closure: Closure) -> &[Symbol] {
        self.roots.get(closure.index())
    }

    #[inline]
    pub fn predictions(&self, closure: Closure) -> Range<usize> {
        self.predicted.range(closure.index())
    }

    pub fn prediction(&self, closure: Closure, nonterminal: Symbol) -> Option<Prediction> {
        let position = self.predicted.get(closure.index()).binary_search(&nonterminal).ok()?;
        Some(Prediction::new(self.predictions(closure).start + position))
    }

    #[inline]
    pub fn symbol(&self, prediction: Prediction) -> Symbol {
        self.predicted.values()[prediction.index()]
    }

    #[inline]
    pub fn transitions(&self, closure: Closure) -> &[Transition] {
        self.transitions.get(closure.index())
    }

    pub fn empty_productions(&self, closure: Closure) -> &[Production] {
        self.empty_productions.get(closure.index())
    }

    pub fn shifted(&self, closure: Closure) -> SetId {
        self.shifted[closure.index()]
    }

    #[inline]
    pub fn spontaneous(&self, prediction: Prediction) -> SetId {
        self.spontaneous[prediction.index()]
    }

    #[inline]
    pub fn feeding_roots(&self, prediction: Prediction) -> &[u32] {
        self.feeding_roots.get(prediction.index())
    }
}

/// The predictions of one closure at a time, for loops that would search for too many.
#[derive(Default)]
pub(super) struct PredictionIndex(Vec<Prediction>);

impl PredictionIndex {
    pub fn load(&mut self, closures: &Closures, closure: Closure) {
        if let Some(last) = closures.predicted.get(closure.index()).last() {
            self.0.resize(self.0.len().max(last.index() + 1), Prediction::default());
        }
        for prediction in closures.predictions(closure).map(Prediction::new) {
            self.0[closures.symbol(prediction).index()] = prediction;
        }
    }

    /// The loaded closure must predict the nonterminal.
    #[inline]
    pub fn get(&self, nonterminal: Symbol) -> Prediction {
        self.0[nonterminal.index()]
    }
}
