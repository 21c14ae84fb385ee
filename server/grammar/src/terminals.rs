//! Sets of terminals, as rows of bits.

use crate::{Interner, Symbol, index_type};

/// A borrowed set of terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Terminals<'a>(&'a [u64]);

impl<'a> Terminals<'a> {
    #[inline]
    pub fn contains(self, terminal: Symbol) -> bool {
        self.0.get(terminal.index() / 64).is_some_and(|word| word >> (terminal.0 % 64) & 1 == 1)
    }

    pub fn is_empty(self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The size of the intersection.
    pub fn common_len(self, other: Terminals) -> usize {
        self.0.iter().zip(other.0).map(|(ours, theirs)| (ours & theirs).count_ones() as usize).sum()
    }

    pub fn intersects(self, other: Terminals) -> bool {
        self.0.iter().zip(other.0).any(|(ours, theirs)| ours & theirs != 0)
    }

    pub fn iter(self) -> impl Iterator<Item = Symbol> + Clone + 'a {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros())?;
                rest &= rest - 1;
                Some(Symbol(index as u32 * 64 + bit))
            })
        })
    }

    pub fn to_set(self) -> TerminalSet {
        TerminalSet(self.0.into())
    }
}

/// An owned set of terminals.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TerminalSet(Box<[u64]>);

impl TerminalSet {
    pub fn new(terminal_count: usize) -> Self {
        Self(vec![0; terminal_count.div_ceil(64)].into())
    }

    #[inline]
    pub fn view(&self) -> Terminals<'_> {
        Terminals(&self.0)
    }

    #[inline]
    pub fn contains(&self, terminal: Symbol) -> bool {
        self.view().contains(terminal)
    }

    pub fn iter(&self) -> impl Iterator<Item = Symbol> + Clone {
        self.view().iter()
    }

    #[inline]
    pub fn insert(&mut self, terminal: Symbol) {
        self.0[terminal.index() / 64] |= 1 << (terminal.0 % 64);
    }

    pub fn remove(&mut self, terminal: Symbol) {
        self.0[terminal.index() / 64] &= !(1 << (terminal.0 % 64));
    }

    /// The same set for a grammar that has only the first `count` of its terminals.
    pub fn below(&self, count: usize) -> Self {
        let mut words: Box<[u64]> = self.0[..count.div_ceil(64)].into();
        if let Some(partial) = words.get_mut(count / 64) {
            *partial &= (1 << (count % 64)) - 1;
        }
        Self(words)
    }

    #[inline]
    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    #[inline]
    pub fn assign(&mut self, other: Terminals) {
        self.0.copy_from_slice(other.0);
    }

    /// Becomes a set of another grammar, in which the terminals from `first` on have other numbers.
    pub fn assign_renumbered(
        &mut self,
        other: Terminals,
        first: Symbol,
        renumber: impl Fn(Symbol) -> Option<Symbol>,
    ) {
        let whole = first.index() / 64;
        self.0[..whole].copy_from_slice(&other.0[..whole]);
        self.0[whole..].fill(0);
        if let Some((ours, theirs)) = self.0.get_mut(whole).zip(other.0.get(whole)) {
            *ours = theirs & ((1 << (first.0 % 64)) - 1);
        }
        for (index, &word) in other.0.iter().enumerate().skip(whole) {
            let rest = [if index == whole { word & u64::MAX << (first.0 % 64) } else { word }];
            let terminals = Terminals(&rest).iter().map(|bit| Symbol(index as u32 * 64 + bit.0));
            terminals.filter_map(&renumber).for_each(|terminal| self.insert(terminal));
        }
    }

    #[inline]
    pub fn union_with(&mut self, other: Terminals) {
        debug_assert_eq!(self.0.len(), other.0.len(), "both sets are of one grammar");
        self.0.iter_mut().zip(other.0).for_each(|(ours, theirs)| *ours |= theirs);
    }

    /// A union that tells whether it added anything.
    #[inline]
    pub fn grow(&mut self, other: Terminals) -> bool {
        let mut added = 0;
        for (ours, theirs) in self.0.iter_mut().zip(other.0) {
            added |= theirs & !*ours;
            *ours |= theirs;
        }
        added != 0
    }

    pub fn intersect_with(&mut self, other: Terminals) {
        self.0.iter_mut().zip(other.0).for_each(|(ours, theirs)| *ours &= theirs);
    }

    pub fn subtract(&mut self, other: Terminals) {
        self.0.iter_mut().zip(other.0).for_each(|(ours, theirs)| *ours &= !theirs);
    }

    /// Adds the terminals that are in both sets.
    pub fn add_common(&mut self, left: Terminals, right: Terminals) {
        for (ours, (left, right)) in self.0.iter_mut().zip(left.0.iter().zip(right.0)) {
            *ours |= left & right;
        }
    }
}

index_type! {
    /// A set in a [`SetPool`]. Equal sets have equal ids.
    pub SetId
}

impl SetId {
    pub const EMPTY: SetId = SetId(0);
}

/// Stores each distinct set once. Tens of thousands of items share a few thousand lookahead sets.
#[derive(Clone, Debug)]
pub struct SetPool {
    rows: Interner<u64>,
    scratch: TerminalSet,
}

impl PartialEq for SetPool {
    fn eq(&self, other: &Self) -> bool {
        self.rows.len() == other.rows.len()
            && (0..self.rows.len()).all(|row| self.rows.get(row) == other.rows.get(row))
    }
}

impl Eq for SetPool {}

impl Default for SetPool {
    fn default() -> Self {
        Self::new(0)
    }
}

impl SetPool {
    pub fn new(terminal_count: usize) -> Self {
        let mut pool =
            Self { rows: Interner::default(), scratch: TerminalSet::new(terminal_count) };
        pool.of([]);
        pool
    }

    #[inline]
    pub fn get(&self, set: SetId) -> Terminals<'_> {
        Terminals(self.rows.get(set.index()))
    }

    pub fn intern(&mut self, set: Terminals) -> SetId {
        SetId(self.rows.intern(set.0))
    }

    pub fn of(&mut self, terminals: impl IntoIterator<Item = Symbol>) -> SetId {
        self.scratch.clear();
        terminals.into_iter().for_each(|terminal| self.scratch.insert(terminal));
        SetId(self.rows.intern(&self.scratch.0))
    }

    /// Touches no bits while the operands are one set, which is the common case.
    #[inline]
    pub fn union(&mut self, sets: impl IntoIterator<Item = SetId>) -> SetId {
        let mut sets = sets.into_iter().filter(|&set| set != SetId::EMPTY);
        let Some(first) = sets.next() else { return SetId::EMPTY };
        let Some(second) = sets.find(|&set| set != first) else { return first };
        self.scratch.assign(Terminals(self.rows.get(first.index())));
        self.scratch.union_with(Terminals(self.rows.get(second.index())));
        sets.for_each(|set| self.scratch.union_with(Terminals(self.rows.get(set.index()))));
        SetId(self.rows.intern(&self.scratch.0))
    }

    pub fn intersection(&mut self, left: SetId, right: SetId) -> SetId {
        if left == right || left == SetId::EMPTY {
            return left;
        }
        self.scratch.assign(Terminals(self.rows.get(left.index())));
        self.scratch.intersect_with(Terminals(self.rows.get(right.index())));
        SetId(self.rows.intern(&self.scratch.0))
    }

    pub fn set_count(&self) -> usize {
        self.rows.len()
    }

    pub fn bytes(&self) -> usize {
        self.rows.bytes()
    }
}

/// Adds sets to the entries of a list, without putting every intermediate union into the pool.
pub struct Unions<'a> {
    pool: &'a mut SetPool,
    sets: &'a mut [SetId],
    /// By entry: which row of `bits` is its own, from its first addition on.
    rows: Vec<u32>,
    bits: Vec<u64>,
}

impl<'a> Unions<'a> {
    const NO_ROW: u32 = u32::MAX;

    pub fn new(pool: &'a mut SetPool, sets: &'a mut [SetId]) -> Self {
        Self { rows: vec![Self::NO_ROW; sets.len()], bits: Vec::new(), pool, sets }
    }

    /// Until `finish`, an entry with a row holds the last set that it was given.
    #[inline]
    pub fn add(&mut self, entry: usize, set: SetId) {
        let last = std::mem::replace(&mut self.sets[entry], set);
        if last == set {
            return;
        }
        let added = self.pool.get(set).0;
        if self.rows[entry] == Self::NO_ROW {
            if last == SetId::EMPTY {
                return;
            }
            self.rows[entry] = (self.bits.len() / added.len()) as u32;
            self.bits.extend(self.pool.get(last).0);
        }
        let row = &mut self.bits[self.rows[entry] as usize * added.len()..];
        row.iter_mut().zip(added).for_each(|(ours, theirs)| *ours |= theirs);
    }

    pub fn finish(self) {
        let width = self.pool.scratch.0.len();
        for (set, row) in self.sets.iter_mut().zip(self.rows) {
            if row != Self::NO_ROW {
                *set = self.pool.intern(Terminals(&self.bits[row as usize * width..][..width]));
            }
        }
    }
}
