use std::sync::OnceLock;

use crate::{
    First, Lists, Marks, Policy, SetId, SetPool, TerminalSet, Terminals, Usefulness, index_type,
    sets,
};

index_type! {
    /// Terminals come first, then nonterminals.
    pub Symbol
}
index_type! {
    /// The start productions come first.
    pub Production
}
index_type! {
    /// A production with a dot: an index into all right sides laid end to end, each followed by a
    /// gap.
    pub Item
}

impl Symbol {
    /// The end of input.
    pub const END: Symbol = Symbol(0);
    /// In an input, text that is no token. Every parser stops there at the latest.
    pub const UNKNOWN: Symbol = Symbol(u32::MAX - 1);
    /// The `error` token, where the policy has one.
    const ERROR: Symbol = Symbol(1);
    const GAP: Symbol = Symbol(u32::MAX);
}

impl Item {
    #[inline]
    pub fn advanced(self) -> Item {
        Item(self.0 + 1)
    }

    #[inline]
    pub fn retreated(self) -> Item {
        Item(self.0 - 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrammarBuilder {
    policy: Policy,
    terminal_count: usize,
    symbol_count: usize,
    right_sides: Lists<Symbol>,
    left_sides: Vec<Symbol>,
    marks: Marks,
}

impl GrammarBuilder {
    pub fn new(policy: Policy, terminal_count: usize, symbol_count: usize) -> Self {
        Self {
            policy,
            terminal_count,
            symbol_count,
            right_sides: Lists::default(),
            left_sides: Vec::new(),
            marks: Marks::default(),
        }
    }

    /// The first left side is the augmented start symbol. Its productions come first, and it
    /// stands on no right side.
    pub fn add(&mut self, lhs: Symbol, rhs: impl IntoIterator<Item = Symbol>) {
        debug_assert!((self.terminal_count..self.symbol_count).contains(&lhs.index()));
        self.left_sides.push(lhs);
        self.right_sides.push(rhs.into_iter().chain([Symbol::GAP]));
    }

    pub fn set_marks(&mut self, marks: Marks) {
        self.marks = marks;
    }

    pub fn finish(self) -> Grammar {
        debug_assert!(!self.left_sides.is_empty(), "a grammar has a start production");
        let mut item_productions = Vec::with_capacity(self.right_sides.values().len());
        for production in 0..self.left_sides.len() {
            item_productions
                .resize(self.right_sides.range(production).end, Production::new(production));
        }
        let by_lhs = self
            .left_sides
            .iter()
            .enumerate()
            .map(|(index, lhs)| (lhs.index(), Production::new(index)));
        Grammar {
            by_lhs: Lists::grouped(self.symbol_count, by_lhs),
            item_productions,
            rules: self,
            usefulness: OnceLock::new(),
            first: OnceLock::new(),
            follow: OnceLock::new(),
        }
    }
}

/// An augmented grammar. What derives from it is computed on first use.
#[derive(Debug)]
pub struct Grammar {
    rules: GrammarBuilder,
    item_productions: Vec<Production>,
    by_lhs: Lists<Production>,
    usefulness: OnceLock<Usefulness>,
    first: OnceLock<First>,
    follow: OnceLock<(SetPool, Vec<SetId>)>,
}

impl PartialEq for Grammar {
    fn eq(&self, other: &Self) -> bool {
        self.rules == other.rules
    }
}

impl Grammar {
    #[inline]
    pub fn policy(&self) -> &Policy {
        &self.rules.policy
    }

    #[inline]
    pub fn marks(&self) -> &Marks {
        &self.rules.marks
    }

    #[inline]
    pub fn terminal_count(&self) -> usize {
        self.rules.terminal_count
    }

    pub fn symbol_count(&self) -> usize {
        self.rules.symbol_count
    }

    pub fn production_count(&self) -> usize {
        self.rules.left_sides.len()
    }

    pub fn item_count(&self) -> usize {
        self.item_productions.len()
    }

    pub fn terminals(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        (0..self.terminal_count()).map(Symbol::new)
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        (self.terminal_count()..self.symbol_count()).map(Symbol::new)
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        (0..self.symbol_count()).map(Symbol::new)
    }

    pub fn items(&self) -> impl Iterator<Item = Item> + Clone + use<> {
        (0..self.item_count()).map(Item::new)
    }

    pub fn productions(&self) -> impl Iterator<Item = Production> + Clone + use<> {
        (0..self.production_count()).map(Production::new)
    }

    pub fn empty_set(&self) -> TerminalSet {
        TerminalSet::new(self.terminal_count())
    }

    pub fn set_of(&self, terminals: impl IntoIterator<Item = Symbol>) -> TerminalSet {
        let mut set = self.empty_set();
        terminals.into_iter().for_each(|terminal| set.insert(terminal));
        set
    }

    #[inline]
    pub fn is_terminal(&self, symbol: Symbol) -> bool {
        symbol.index() < self.terminal_count()
    }

    pub fn error_token(&self) -> Option<Symbol> {
        self.policy().has_error_token.then_some(Symbol::ERROR)
    }

    /// Whether it is the `error` token of error recovery.
    pub fn is_error_token(&self, symbol: Symbol) -> bool {
        self.policy().has_error_token && symbol == Symbol::ERROR
    }

    /// Whether it is a terminal that only the parser itself supplies: the `error` token or a
    /// switch.
    pub fn is_in_no_input(&self, symbol: Symbol) -> bool {
        self.is_error_token(symbol) || self.role(symbol) == crate::SymbolRole::Switch
    }

    /// The augmented start symbol.
    pub fn start(&self) -> Symbol {
        self.lhs(Production(0))
    }

    #[inline]
    pub fn is_start(&self, production: Production) -> bool {
        self.lhs(production) == self.start()
    }

    #[inline]
    pub fn productions_of(&self, symbol: Symbol) -> &[Production] {
        self.by_lhs.get(symbol.index())
    }

    /// Those of the symbol's productions that derive some string of terminals.
    pub fn productive_productions_of(&self, symbol: Symbol) -> impl Iterator<Item = Production> {
        let usefulness = self.usefulness();
        let all = self.productions_of(symbol).iter().copied();
        all.filter(|&production| usefulness.is_productive_production(production))
    }

    /// Those of the symbol's productions that take part in deriving some sentence.
    pub fn useful_productions_of(
        &self,
        symbol: Symbol,
    ) -> impl Iterator<Item = Production> + Clone {
        let usefulness = self.usefulness();
        self.productions_of(symbol)
            .iter()
            .copied()
            .filter(|&production| usefulness.is_useful(production))
    }

    #[inline]
    pub fn lhs(&self, production: Production) -> Symbol {
        self.rules.left_sides[production.index()]
    }

    #[inline]
    pub fn rhs(&self, production: Production) -> &[Symbol] {
        let with_gap = self.rules.right_sides.get(production.index());
        &with_gap[..with_gap.len() - 1]
    }

    #[inline]
    pub fn item(&self, production: Production, dot: usize) -> Item {
        debug_assert!(dot <= self.rhs(production).len());
        Item::new(self.rules.right_sides.range(production.index()).start + dot)
    }

    pub fn complete_item(&self, production: Production) -> Item {
        self.item(production, self.rhs(production).len())
    }

    #[inline]
    pub fn production(&self, item: Item) -> Production {
        self.item_productions[item.index()]
    }

    #[inline]
    pub fn item_lhs(&self, item: Item) -> Symbol {
        self.lhs(self.production(item))
    }

    #[inline]
    pub fn dot(&self, item: Item) -> usize {
        item.index() - self.item(self.production(item), 0).index()
    }

    #[inline]
    pub fn after_dot(&self, item: Item) -> Option<Symbol> {
        Some(self.rules.right_sides.values()[item.index()]).filter(|&symbol| symbol != Symbol::GAP)
    }

    #[inline]
    pub fn nonterminal_after_dot(&self, item: Item) -> Option<Symbol> {
        self.after_dot(item).filter(|&symbol| !self.is_terminal(symbol))
    }

    /// The symbols from the dot on.
    pub fn future(&self, item: Item) -> &[Symbol] {
        &self.rhs(self.production(item))[self.dot(item)..]
    }

    /// The same grammar with another right side for one production. Only for one without marks.
    pub fn with_rhs(&self, changed: Production, rhs: &[Symbol]) -> Grammar {
        let mut builder =
            GrammarBuilder::new(*self.policy(), self.terminal_count(), self.symbol_count());
        for production in self.productions() {
            let symbols = if production == changed { rhs } else { self.rhs(production) };
            builder.add(self.lhs(production), symbols.iter().copied());
        }
        builder.finish()
    }

    pub fn usefulness(&self) -> &Usefulness {
        self.usefulness.get_or_init(|| Usefulness::new(self))
    }

    pub fn first(&self) -> &First {
        self.first.get_or_init(|| First::new(self))
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        self.first().is_nullable(symbol)
    }

    pub fn follow(&self, nonterminal: Symbol) -> Terminals<'_> {
        let (pool, sets) = self.follow.get_or_init(|| sets::follow(self));
        pool.get(sets[nonterminal.index()])
    }
}
