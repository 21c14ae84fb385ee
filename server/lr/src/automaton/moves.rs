//! What a transition does: which items it moves into its target, and where each one's lookahead
//! comes from.

use lrlens_grammar::{Grammar, Item, Lists, Symbol, index_type};

use super::closures::Prediction;
use super::kernels::Kernel;

index_type! {
    /// A list of moved items. It is the kernel of the transition's target.
    pub(crate) Move
}

/// A transition without its target.
#[derive(Clone, Copy, Default)]
pub(crate) struct Transition {
    pub symbol: Symbol,
    pub moved: Move,
}

/// Which item of a state becomes an item of a transition's target, and so gives it its lookahead.
pub(crate) enum LookaheadSource {
    /// The kernel item at this position.
    Kernel(usize),
    Closure(Prediction),
}

/// A [`LookaheadSource`] in 32 bits, of which the lowest two are a tag.
#[derive(Clone, Copy, Default)]
pub(super) struct PackedSource(u32);

impl PackedSource {
    const KERNEL: u32 = 0;
    const PREDICTION: u32 = 1;
    const NONTERMINAL: u32 = 2;

    pub fn kernel(position: usize) -> Self {
        Self((position as u32) << 2 | Self::KERNEL)
    }

    pub fn prediction(prediction: Prediction) -> Self {
        Self(prediction.0 << 2 | Self::PREDICTION)
    }

    /// Many closures share such a move, and each has its own prediction of the nonterminal.
    pub fn nonterminal(symbol: Symbol) -> Self {
        Self(symbol.0 << 2 | Self::NONTERMINAL)
    }

    /// The same source where predictions are `shift` higher, and symbols have other numbers.
    #[inline]
    pub fn renumbered(self, shift: i32, symbol: impl FnOnce(Symbol) -> Symbol) -> Self {
        match self.0 & 3 {
            Self::KERNEL => self,
            Self::PREDICTION => {
                Self::prediction(Prediction((self.0 >> 2).wrapping_add_signed(shift)))
            }
            _ => Self::nonterminal(symbol(Symbol(self.0 >> 2))),
        }
    }

    #[inline]
    pub fn unpack(self, predict: impl FnOnce(Symbol) -> Prediction) -> LookaheadSource {
        match self.0 & 3 {
            Self::KERNEL => LookaheadSource::Kernel(self.0 as usize >> 2),
            Self::PREDICTION => LookaheadSource::Closure(Prediction(self.0 >> 2)),
            _ => LookaheadSource::Closure(predict(Symbol(self.0 >> 2))),
        }
    }
}

#[derive(Default)]
pub(super) struct Moves {
    items: Lists<(Item, PackedSource)>,
    /// By move: the kernel of its items, once that is known.
    kernels: Vec<Kernel>,
}

impl Moves {
    /// `items` are sorted, and have just moved over `symbol`.
    #[inline]
    pub fn add(
        &mut self,
        grammar: &Grammar,
        symbol: Symbol,
        items: &mut [(Item, PackedSource)],
    ) -> Transition {
        let has_cuts = !grammar.marks().cuts.is_empty() && grammar.is_terminal(symbol);
        let kept = if has_cuts { grammar.apply_cuts(items) } else { items.len() };
        self.items.push(items[..kept].iter().copied());
        self.kernels.push(Kernel::NONE);
        Transition { symbol, moved: Move::new(self.items.len() - 1) }
    }

    #[inline]
    pub fn get(&self, moved: Move) -> &[(Item, PackedSource)] {
        self.items.get(moved.index())
    }

    #[inline]
    pub fn kernel(&self, moved: Move) -> Kernel {
        self.kernels[moved.index()]
    }

    pub fn set_kernel(&mut self, moved: Move, kernel: Kernel) {
        self.kernels[moved.index()] = kernel;
    }

    pub fn reserve_like(&mut self, other: &Self) {
        self.items.reserve_like(&other.items);
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn bytes(&self) -> usize {
        self.items.bytes()
    }
}
