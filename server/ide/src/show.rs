//! Symbols, productions, items and sets as plain text.

use lrlens_grammar::{Grammar, Item, Production, Symbol, Terminals};
use lrlens_syntax::Reading;

#[derive(Clone, Copy)]
pub(crate) struct Show<'a> {
    pub reading: &'a Reading,
    pub grammar: &'a Grammar,
}

impl<'a> Show<'a> {
    pub fn new(reading: &'a Reading) -> Option<Self> {
        Some(Self { reading, grammar: reading.grammar.as_deref()? })
    }

    pub fn symbol(self, symbol: Symbol) -> &'a str {
        self.reading.shown(symbol)
    }

    pub fn symbols(self, symbols: impl IntoIterator<Item = Symbol>) -> String {
        symbols.into_iter().map(|symbol| self.symbol(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// With its middle left out if it is very long.
    pub fn sequence(self, symbols: &[Symbol]) -> String {
        const END: usize = 30;
        match symbols.len() {
            0 => "ε".to_string(),
            len if len <= 2 * END + 5 => self.symbols(symbols.iter().copied()),
            len => format!("{} … {}", self.sequence(&symbols[..END]), self.sequence(&symbols[len - END..])),
        }
    }

    pub fn production(self, production: Production) -> String {
        format!(
            "{} → {}",
            self.symbol(self.grammar.lhs(production)),
            self.sequence(self.grammar.rhs(production))
        )
    }

    pub fn dotted(self, before: &[Symbol], after: &[Symbol]) -> String {
        let side = |symbols: &[Symbol]| (!symbols.is_empty()).then(|| self.sequence(symbols));
        [side(before), Some("•".to_string()), side(after)].into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    pub fn item(self, item: Item) -> String {
        let (before, after) =
            self.grammar.rhs(self.grammar.production(item)).split_at(self.grammar.dot(item));
        format!("{} → {}", self.symbol(self.grammar.item_lhs(item)), self.dotted(before, after))
    }

    /// The end of input comes last.
    pub fn members(self, set: Terminals) -> impl Iterator<Item = &'a str> {
        let others = set.iter().filter(|&terminal| terminal != Symbol::END);
        others
            .chain(set.contains(Symbol::END).then_some(Symbol::END))
            .map(move |terminal| self.symbol(terminal))
    }

    /// `a, b, … 12 more, $`
    pub fn list(self, set: Terminals, most: usize) -> String {
        let len = set.len();
        if len <= most.saturating_add(1) {
            return self.members(set).collect::<Vec<_>>().join(", ");
        }
        let end = set.contains(Symbol::END).then(|| self.symbol(Symbol::END));
        let shown = most - usize::from(end.is_some());
        let more = format!("… {} more", len - most);
        self.members(set).take(shown).chain([more.as_str()]).chain(end).collect::<Vec<_>>().join(", ")
    }

    pub fn set(self, set: Terminals, most: usize) -> String {
        format!("{{{}}}", self.list(set, most))
    }
}

/// `1 state`, `2 states`
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
