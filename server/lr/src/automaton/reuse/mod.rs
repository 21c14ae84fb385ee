//! Keeps what an edit cannot reach, from the automaton of the grammar before it.
//!
//! An edit renumbers symbols, items and states, so the new automaton is still put together state
//! by state, in the order of a cold build, and is equal to it. But for most states nothing has to
//! be computed:
//!
//! - `survivors` tells which items of the new grammar are old ones, and which of those are
//!   *unchanged*: they move over the same symbol as before, and the same terminals can follow it.
//! - A closure is *kept* if the initial items of its nonterminals are all unchanged, and none is
//!   new. A core is kept if its kernel items are unchanged and its closure is kept. Its transitions
//!   are then copied, with their targets' kernels.
//! - `lookaheads` finds the LALR(1) sets to which no path leads from a core that was not kept.

mod lookaheads;
mod survivors;

use lrlens_grammar::{CountedStates, Grammar, Item, Presume, SetId, SetPool, Symbol};

use super::closures::{Closure, Prediction};
use super::kernels::{Kernel, Kernels};
use super::moves::{Moves, PackedSource, Transition};
use super::{Automaton, Core, StateId};
pub(super) use lookaheads::known_lookaheads;
use survivors::Survivors;

/// The automaton before an edit, and by its symbols, what each has become.
pub(crate) type Predecessor<'a> = (&'a Automaton, &'a [Option<Symbol>]);

pub(super) struct Earlier<'a> {
    pub automaton: &'a Automaton,
    grammar: &'a Grammar,
    survivors: Survivors<'a>,
    /// By old core.
    is_kept: Vec<bool>,
    /// By old move: its copy. Many closures share one move, which is copied only once.
    copies: Vec<Option<Transition>>,
    items: Vec<(Item, PackedSource)>,
}

impl<'a> Earlier<'a> {
    /// None if nothing can be kept. `pool` is that of the new automaton.
    pub fn new(
        (automaton, symbols): Predecessor<'a>,
        grammar: &'a Grammar,
        pool: &mut SetPool,
    ) -> Option<Self> {
        // Lezer's cuts and Happy's stray start can drop an item from a move. Whether they do depends
        // on other items, so an unchanged item may still move differently.
        let is_plain = grammar.marks().cuts.is_empty()
            && grammar.policy().counted_states != CountedStates::WithStrayStart;
        let is_in_order = symbols.iter().flatten().is_sorted_by(|left, right| left < right);
        if !is_plain || !is_in_order || automaton.grammar.policy() != grammar.policy() {
            return None;
        }
        let survivors = Survivors::new((automaton, symbols), grammar, pool);
        let (cores, closures) = (&automaton.cores, &automaton.cores.closures);
        let is_closure_kept = |closure| {
            let mut predictions = closures.predictions(closure).map(Prediction::new);
            predictions.all(|own| survivors.opens_alike(closures.symbol(own)))
        };
        let kept_closures: Vec<bool> =
            (0..closures.len()).map(Closure::new).map(is_closure_kept).collect();
        let is_kept = |core| {
            kept_closures[cores.closure(core).index()]
                && cores.kernel(core).iter().all(|&item| survivors.is_unchanged(item))
        };
        Some(Self {
            automaton,
            grammar,
            is_kept: (0..cores.len()).map(Core::new).map(is_kept).collect(),
            survivors,
            copies: vec![None; cores.moves.len()],
            items: Vec::new(),
        })
    }

    /// Enters the old kernels, so that each has the number of its old core.
    pub fn enter_kernels(&self, kernels: &mut Kernels) {
        let (cores, mut items) = (&self.automaton.cores, Vec::new());
        for old in (0..cores.len()).map(|core| cores.kernel(Core::new(core))) {
            items.clear();
            items.extend(old.iter().filter_map(|&item| self.survivors.item(item)));
            match items.len() == old.len() {
                true => drop(kernels.number(&items)),
                false => kernels.skip_number(),
            }
        }
    }

    /// The old core that had this kernel.
    pub fn core(&self, kernel: Kernel) -> Option<Core> {
        (kernel.index() < self.is_kept.len()).then_some(Core(kernel.0))
    }

    pub fn kept_core(&self, kernel: Kernel) -> Option<Core> {
        self.core(kernel).filter(|core| self.is_kept[core.index()])
    }

    /// Only for a symbol of a kept core or closure.
    #[inline]
    pub fn symbol(&self, old: Symbol) -> Symbol {
        self.survivors.symbol(old).presume("an unchanged item has it")
    }

    /// Only for an item of a kept core or closure, or one that it moves to.
    #[inline]
    pub fn item(&self, old: Item) -> Item {
        self.survivors.item(old).presume("it is unchanged, or follows an unchanged item")
    }

    #[inline]
    pub fn set(&mut self, old: SetId, pool: &mut SetPool) -> SetId {
        self.survivors.set(old, pool)
    }

    /// The copy of a transition of a kept core, whose predictions' numbers have grown by `shift`.
    #[inline]
    pub fn transition(
        &mut self,
        (taken, target): (&Transition, StateId),
        shift: i32,
        moves: &mut Moves,
    ) -> Transition {
        self.copies[taken.moved.index()].unwrap_or_else(|| self.copy(taken, target, shift, moves))
    }

    #[inline(never)]
    fn copy(
        &mut self,
        old: &Transition,
        target: StateId,
        shift: i32,
        moves: &mut Moves,
    ) -> Transition {
        let mut items = std::mem::take(&mut self.items);
        items.clear();
        items.extend(self.automaton.cores.moves.get(old.moved).iter().map(|&(item, source)| {
            (self.item(item), source.renumbered(shift, |own| self.symbol(own)))
        }));
        let copy = moves.add(self.grammar, self.symbol(old.symbol), &mut items);
        if target != StateId::NONE {
            moves.set_kernel(copy.moved, Kernel(self.automaton.core(target).0));
        }
        (self.items, self.copies[old.moved.index()]) = (items, Some(copy));
        copy
    }
}
