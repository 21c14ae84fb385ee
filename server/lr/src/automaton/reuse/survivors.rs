//! Gives items an identity that survives an edit.
//!
//! The two lists of productions are aligned in order. An item survives if its production has a
//! partner with the same symbols before the dot. So when `A → a B` becomes `A → a B c`, all three
//! old items survive. The first is unchanged. The second is not, as `c` now follows `B`, nor is the
//! third, which is no longer complete.
//!
//! A poor alignment only costs time. What matters is that the order of the items is kept, since
//! kernels are sorted lists.

use lrlens_grammar::{Grammar, Item, Production, SetId, SetPool, Symbol, Tail, TerminalSet};

use super::Predecessor;

/// How far down its rule a production is looked for.
const MOST_INSERTED: usize = 64;

pub(super) struct Survivors<'a> {
    symbols: &'a [Option<Symbol>],
    /// By old item.
    items: Vec<Option<Item>>,
    is_unchanged: Vec<bool>,
    /// By old symbol.
    opens_alike: Vec<bool>,
    old_pool: &'a SetPool,
    /// By old set, once it has been asked for.
    sets: Vec<Option<SetId>>,
    /// The terminals before this one have kept their numbers.
    first_renumbered: Symbol,
    scratch: TerminalSet,
}

impl<'a> Survivors<'a> {
    pub fn new((automaton, symbols): Predecessor<'a>, new: &Grammar, pool: &mut SetPool) -> Self {
        let old = &*automaton.grammar;
        let stays = |own: &Symbol| symbols[own.index()] == Some(*own);
        let mut found = Self {
            symbols,
            items: vec![None; old.item_count()],
            is_unchanged: vec![false; old.item_count()],
            opens_alike: Vec::new(),
            old_pool: &automaton.pool,
            sets: vec![None; automaton.pool.set_count()],
            first_renumbered: Symbol::new(old.terminals().take_while(stays).count()),
            scratch: new.empty_set(),
        };
        let mut free = Production(0);
        for before in old.productions() {
            let Some(after) = found.partner((old, before), new, free) else { continue };
            free = Production(after.0 + 1);
            if old.usefulness().is_productive_production(before)
                && new.usefulness().is_productive_production(after)
            {
                found.match_items((old, before), (new, after), pool);
            }
        }
        let opens_alike = |symbol: Symbol| {
            let count = |grammar: &Grammar, own| grammar.productive_productions_of(own).count();
            found.symbol(symbol).is_some_and(|own| count(new, own) == count(old, symbol))
                && old
                    .productive_productions_of(symbol)
                    .all(|own| found.is_unchanged(old.item(own, 0)))
        };
        found.opens_alike = old.symbols().map(opens_alike).collect();
        found
    }

    /// An equal production from `free` on, or else `free` itself if it could be the edited one.
    fn partner(
        &self,
        (old, before): (&Grammar, Production),
        new: &Grammar,
        free: Production,
    ) -> Option<Production> {
        let lhs = self.symbol(old.lhs(before))?;
        let is_equal = |before: Production, after: Production| {
            let symbols = old.rhs(before).iter().map(|&own| self.symbol(own));
            symbols.eq(new.rhs(after).iter().copied().map(Some))
        };
        let is_sibling = free.index() < new.production_count() && new.lhs(free) == lhs;
        if is_sibling && is_equal(before, free) {
            return Some(free);
        }
        let siblings = new.productions_of(lhs);
        let mut later = siblings[siblings.partition_point(|&own| own < free)..].iter().copied();
        later.by_ref().take(MOST_INSERTED).find(|&after| is_equal(before, after)).or_else(|| {
            let next = Production(before.0 + 1);
            let is_claimed = || next.index() < old.production_count() && is_equal(next, free);
            (is_sibling && !is_claimed()).then_some(free)
        })
    }

    fn match_items(
        &mut self,
        (old, before): (&Grammar, Production),
        (new, after): (&Grammar, Production),
        pool: &mut SetPool,
    ) {
        let (mut ours, mut theirs) = (old.item(before, 0), new.item(after, 0));
        loop {
            self.items[ours.index()] = Some(theirs);
            match (old.after_dot(ours), new.after_dot(theirs)) {
                (Some(next), Some(other)) if self.symbol(next) == Some(other) => {
                    self.is_unchanged[ours.index()] = old.is_terminal(next)
                        || self.is_same(old.first().tail(ours), new.first().tail(theirs), pool);
                }
                (next, other) => {
                    self.is_unchanged[ours.index()] = next.is_none() && other.is_none();
                    return;
                }
            }
            (ours, theirs) = (ours.advanced(), theirs.advanced());
        }
    }

    fn is_same(&mut self, old: Tail, new: Tail, pool: &mut SetPool) -> bool {
        old.is_nullable == new.is_nullable && self.set(old.first, pool) == new.first
    }

    #[inline]
    pub fn symbol(&self, old: Symbol) -> Option<Symbol> {
        self.symbols[old.index()]
    }

    #[inline]
    pub fn item(&self, old: Item) -> Option<Item> {
        self.items[old.index()]
    }

    #[inline]
    pub fn is_unchanged(&self, old: Item) -> bool {
        self.is_unchanged[old.index()]
    }

    /// Whether the nonterminal has the initial items that it had, all unchanged.
    #[inline]
    pub fn opens_alike(&self, old: Symbol) -> bool {
        self.opens_alike[old.index()]
    }

    /// The set in the new pool, without the terminals that are gone.
    #[inline]
    pub fn set(&mut self, old: SetId, pool: &mut SetPool) -> SetId {
        *self.sets[old.index()].get_or_insert_with(|| {
            let symbols = self.symbols;
            self.scratch.assign_renumbered(self.old_pool.get(old), self.first_renumbered, |own| {
                symbols[own.index()]
            });
            pool.intern(self.scratch.view())
        })
    }
}
