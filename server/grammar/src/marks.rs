//! What a Lezer grammar adds to its productions, as far as it shapes the automaton.

use crate::{Grammar, Item, Production, SetId, SetPool, Symbol, TerminalSet, index_type};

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
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Marks {
    /// By item, or 0. Of the items that shift a terminal, only those with the highest cut go on.
    pub cuts: Vec<u32>,
    /// By item: the `~name` markers at its dot.
    pub markers: Vec<SetId>,
    /// Sets of markers, which are numbered as if they were terminals.
    pub marker_sets: SetPool,
    /// By production.
    pub skips: Vec<SkipSet>,
    /// By production: its turn when items are closed and reductions weighed. Verdicts depend on it.
    pub turns: Vec<u32>,
    /// By symbol.
    pub roles: Vec<SymbolRole>,
}

/// What a state asks of the tokenizer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TokenContext {
    /// The terminals that have an action.
    pub terminals: TerminalSet,
    pub skip: SkipSet,
    /// False where the only action is one reduction, which is made without a look at the input.
    pub reads_token: bool,
}

impl Grammar {
    #[inline]
    pub fn role(&self, symbol: Symbol) -> SymbolRole {
        self.marks().map_or(SymbolRole::Plain, |marks| marks.roles[symbol.index()])
    }

    /// The terminal to put before the input to parse it as this start rule. The first start rule has none.
    pub fn switch_for(&self, start_rule: Symbol) -> Option<Symbol> {
        self.productions_of(self.start()).iter().find_map(|&start| match *self.rhs(start) {
            [switch, rule] if rule == start_rule && self.role(switch) == SymbolRole::Switch => Some(switch),
            _ => None,
        })
    }

    /// Whether it is the `R → R R` of a repeat.
    pub fn joins_repeats(&self, production: Production) -> bool {
        let lhs = self.lhs(production);
        self.role(lhs) == SymbolRole::Repeat && matches!(*self.rhs(production), [first, _] if first == lhs)
    }

    /// Moves to the front, in their order, the entries whose items get past the cuts before the
    /// terminal that they have just shifted. Returns their number.
    pub fn apply_cuts<T>(&self, shifted: &mut [(Item, T)]) -> usize {
        let Some(marks) = self.marks() else { return shifted.len() };
        let cut = |item: Item| marks.cuts[item.retreated().index()];
        let highest = shifted.iter().map(|&(item, _)| cut(item)).max().unwrap_or(0);
        shifted.sort_by_key(|&(item, _)| cut(item) != highest);
        shifted.partition_point(|&(item, _)| cut(item) == highest)
    }
}
