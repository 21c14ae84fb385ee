//! What a grammar may say beside its productions, as far as it shapes the automaton.
//!
//! Most grammars say none of this, and have empty lists here. Lezer's have all of it.

use crate::{Grammar, Item, Production, SetId, SetPool, Symbol, index_type};

index_type! {
    /// What is skipped between tokens. The first set skips nothing.
    pub SkipSet
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SymbolRole {
    #[default]
    Plain,
    /// A terminal that no text holds. It selects one of the further start productions.
    Switch,
    /// A `@top` rule, which ends the parse where nothing else can be done.
    Top,
    /// The part of a skip set that takes more than one token.
    Skip,
    /// `R → x | R R`, which associates to the left unasked.
    Repeat,
    /// A choice of single tokens, which the generator shifts as if it were one terminal.
    TokenClass,
    /// The terminal that ends the start production of a partial parser. It stands for whatever
    /// input is left. As a lookahead, the generator does not tell it from the `error` token.
    Rest,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    /// By item, or 0. Of the items that shift a terminal, only those with the highest cut go on.
    pub cuts: Vec<u32>,
    /// By item: the `~name` markers at its dot.
    pub markers: Vec<SetId>,
    /// Sets of markers, which are numbered as if they were terminals.
    pub marker_sets: SetPool,
    /// By production.
    pub skips: Vec<SkipSet>,
    /// By production: its place in the order in which closures are computed and reductions are
    /// weighed. Which cells conflict depends on that order.
    pub order: Vec<u32>,
    /// By symbol.
    pub roles: Vec<SymbolRole>,
}

impl Grammar {
    #[inline]
    pub fn role(&self, symbol: Symbol) -> SymbolRole {
        self.marks().roles.get(symbol.index()).copied().unwrap_or(SymbolRole::Plain)
    }

    /// The terminal with the role [`SymbolRole::Rest`].
    pub fn rest(&self) -> Option<Symbol> {
        self.marks().roles.iter().position(|&own| own == SymbolRole::Rest).map(Symbol::new)
    }

    /// The terminal to put before the input to parse it as this start rule. The first start rule
    /// has none.
    pub fn switch_for(&self, start_rule: Symbol) -> Option<Symbol> {
        self.productions_of(self.start()).iter().find_map(|&start| match *self.rhs(start) {
            [switch, rule] if rule == start_rule && self.role(switch) == SymbolRole::Switch => {
                Some(switch)
            }
            _ => None,
        })
    }

    /// Whether it is the `R → R R` of a repeat.
    pub fn joins_repeats(&self, production: Production) -> bool {
        let lhs = self.lhs(production);
        self.role(lhs) == SymbolRole::Repeat
            && matches!(*self.rhs(production), [first, _] if first == lhs)
    }

    /// Moves to the front, in their order, the entries whose items get past the cuts before the
    /// terminal that they have just shifted. Returns their number.
    pub fn apply_cuts<T>(&self, shifted: &mut [(Item, T)]) -> usize {
        let cut = |item: Item| self.marks().cuts[item.retreated().index()];
        let highest = shifted.iter().map(|&(item, _)| cut(item)).max().unwrap_or(0);
        shifted.sort_by_key(|&(item, _)| cut(item) != highest);
        shifted.partition_point(|&(item, _)| cut(item) == highest)
    }
}
