//! Numbers kernels, and makes a state of each when the first transition leads to it.
//!
//! In a cold build a kernel's number is its state's. After an edit, the old kernels come first,
//! whether or not they become states again.

use lrlens_grammar::{Grammar, Interner, Item, Lists, index_type};

use super::StateId;
use super::moves::{Move, Moves};

index_type!(pub(crate) Kernel);

impl Kernel {
    pub(super) const NONE: Kernel = Kernel(u32::MAX);
}

pub(super) struct Kernels {
    all: Interner<Item>,
    /// By item: the kernel that is just that item. Most transitions lead to such a kernel.
    single: Vec<Kernel>,
    /// By kernel.
    states: Vec<StateId>,
    /// By state.
    pub of_states: Vec<Kernel>,
    items: Vec<Item>,
}

impl Kernels {
    pub fn new(grammar: &Grammar) -> Self {
        let (all, states, of_states, items) = Default::default();
        Self { all, single: vec![Kernel::NONE; grammar.item_count()], states, of_states, items }
    }

    #[inline]
    pub fn number(&mut self, items: &[Item]) -> Kernel {
        debug_assert!(items.is_sorted(), "equal kernels are equal lists");
        let kernel = match *items {
            [item] if self.single[item.index()] != Kernel::NONE => self.single[item.index()],
            [item] => {
                self.single[item.index()] = Kernel(self.all.append(items));
                self.single[item.index()]
            }
            _ => Kernel(self.all.intern(items)),
        };
        if kernel.index() == self.states.len() {
            self.states.push(StateId::NONE);
        }
        kernel
    }

    pub fn skip_number(&mut self) {
        self.all.append(&[]);
        self.states.push(StateId::NONE);
    }

    #[inline]
    pub fn state(&mut self, kernel: Kernel) -> StateId {
        let state = &mut self.states[kernel.index()];
        if *state == StateId::NONE {
            *state = StateId::new(self.of_states.len());
            self.of_states.push(kernel);
        }
        *state
    }

    #[inline]
    pub fn target(&mut self, moves: &mut Moves, moved: Move) -> StateId {
        if moves.kernel(moved) == Kernel::NONE {
            self.find_kernel(moves, moved);
        }
        self.state(moves.kernel(moved))
    }

    #[inline(never)]
    fn find_kernel(&mut self, moves: &mut Moves, moved: Move) {
        let mut items = std::mem::take(&mut self.items);
        items.clear();
        items.extend(moves.get(moved).iter().map(|&(item, _)| item));
        moves.set_kernel(moved, self.number(&items));
        self.items = items;
    }

    #[inline]
    pub fn items(&self, kernel: Kernel) -> &[Item] {
        self.all.get(kernel.index())
    }

    pub fn bytes(&self) -> usize {
        self.all.bytes()
    }

    pub fn by_state(&self) -> Lists<Item> {
        let mut lists = Lists::default();
        self.of_states.iter().for_each(|&kernel| lists.push(self.items(kernel).iter().copied()));
        lists
    }
}
