//! Nullable, FIRST and FOLLOW.
//!
//! FIRST(A) includes FIRST(X) for each `A → α X β` with a nullable α. FOLLOW(B) includes FIRST(β)
//! for each `A → α B β`, and FOLLOW(A) too if β is nullable. The sets are by definition the
//! smallest that satisfy these inclusions, which is what [`Inclusions`] computes. Productions that
//! derive no string of terminals add nothing.

use crate::{Grammar, Inclusions, Item, SetId, SetPool, Symbol, TerminalSet, Terminals, useless};

/// For an item `A → α • B β`: what is known of β.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tail {
    pub first: SetId,
    pub is_nullable: bool,
}

#[derive(Debug)]
pub struct First {
    pool: SetPool,
    terminal_count: usize,
    nullable: Vec<bool>,
    by_symbol: Vec<SetId>,
    tails: Vec<Tail>,
}

impl First {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let nullable = useless::deriving(grammar, false).0;
        let mut pool = SetPool::new(grammar.terminal_count());
        let mut inclusions = Inclusions::new(grammar.symbol_count());
        let mut direct = grammar.empty_set();
        for lhs in grammar.nonterminals() {
            direct.clear();
            for production in grammar.productive_productions_of(lhs) {
                for &symbol in grammar.rhs(production) {
                    if grammar.is_terminal(symbol) {
                        direct.insert(symbol);
                    } else {
                        inclusions.include_node(lhs.index(), symbol.index());
                    }
                    if !nullable[symbol.index()] {
                        break;
                    }
                }
            }
            inclusions.include_set(lhs.index(), pool.intern(direct.view()));
        }
        let by_symbol = inclusions.solve(&mut pool);
        let mut first = Self {
            pool,
            terminal_count: grammar.terminal_count(),
            nullable,
            by_symbol,
            tails: Vec::new(),
        };
        first.tails = first.all_tails(grammar);
        first
    }

    fn all_tails(&mut self, grammar: &Grammar) -> Vec<Tail> {
        let mut tails = vec![Tail::default(); grammar.item_count()];
        for item in (0..grammar.item_count()).rev().map(Item::new) {
            if grammar.nonterminal_after_dot(item).is_none() {
                continue;
            }
            tails[item.index()] = match grammar.after_dot(item.advanced()) {
                None => Tail { first: SetId::EMPTY, is_nullable: true },
                Some(next) if self.nullable[next.index()] => {
                    let rest = tails[item.advanced().index()];
                    Tail {
                        first: self.pool.union([self.by_symbol[next.index()], rest.first]),
                        ..rest
                    }
                }
                Some(next) => {
                    if grammar.is_terminal(next) && self.by_symbol[next.index()] == SetId::EMPTY {
                        self.by_symbol[next.index()] = self.pool.of([next]);
                    }
                    Tail { first: self.by_symbol[next.index()], is_nullable: false }
                }
            };
        }
        tails
    }

    /// The pool that the ids in [`Tail`] belong to.
    pub fn pool(&self) -> &SetPool {
        &self.pool
    }

    #[inline]
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        self.nullable[symbol.index()]
    }

    pub fn of(&self, nonterminal: Symbol) -> Terminals<'_> {
        self.pool.get(self.by_symbol[nonterminal.index()])
    }

    pub fn can_begin_with(&self, symbol: Symbol, terminal: Symbol) -> bool {
        symbol == terminal || self.of(symbol).contains(terminal)
    }

    /// Adds FIRST of the sequence to `set`, and tells whether the sequence is nullable.
    pub fn add_sequence(&self, symbols: &[Symbol], set: &mut TerminalSet) -> bool {
        symbols.iter().all(|&symbol| {
            if symbol.index() < self.terminal_count {
                set.insert(symbol);
            } else {
                set.union_with(self.of(symbol));
            }
            self.is_nullable(symbol)
        })
    }

    /// Only for an item with a nonterminal after its dot.
    #[inline]
    pub fn tail(&self, item: Item) -> Tail {
        self.tails[item.index()]
    }
}

pub(crate) fn follow(grammar: &Grammar) -> (SetPool, Vec<SetId>) {
    let first = grammar.first();
    let mut pool = first.pool.clone();
    let mut inclusions = Inclusions::new(grammar.symbol_count());
    inclusions.include_set(grammar.start().index(), pool.of([Symbol::END]));
    for item in grammar.items() {
        if let Some(symbol) = grammar.nonterminal_after_dot(item)
            && grammar.usefulness().is_useful(grammar.production(item))
        {
            let tail = first.tail(item);
            inclusions.include_set(symbol.index(), tail.first);
            if tail.is_nullable {
                inclusions.include_node(symbol.index(), grammar.item_lhs(item).index());
            }
        }
    }
    let sets = inclusions.solve(&mut pool);
    (pool, sets)
}
