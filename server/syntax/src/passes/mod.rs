//! Passes from rules to rules, each in the file of its name.
//!
//! A dialect's `lower` runs those that its generator runs, on the way from the text to the grammar.
//! Refactorings and fixes run them on [`Rules`](crate::Rules), and hand the result to the writer.

mod delay;
pub(crate) mod extract;
pub(crate) mod inline;
pub(crate) mod instantiate;
pub(crate) mod merge;
pub(crate) mod multiply_out;
mod split;
mod stratify;
pub(crate) mod templates;
pub mod textbook;
mod turn;
mod unfold;

pub use delay::delay;
pub use extract::extract;
pub use inline::inline_rule;
pub use merge::merge_rule;
pub use split::{split_off, split_off_at};
pub use stratify::{Tier, stratify};
pub use turn::turn;
pub use unfold::unfold;

/// Bounds the work of passes, which a few lines of grammar can make exponential. A unit is about
/// one symbol written.
#[derive(Clone)]
pub(crate) struct Budget {
    left: usize,
}

impl Budget {
    pub fn new(units: usize) -> Self {
        Self { left: units }
    }

    /// Spends nothing and returns false if that much is not left.
    pub fn spend(&mut self, units: usize) -> bool {
        let is_enough = units <= self.left;
        if is_enough {
            self.left -= units;
        }
        is_enough
    }
}
