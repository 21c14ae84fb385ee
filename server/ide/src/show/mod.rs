//! Symbols, productions, items and sets as plain text.

mod brief;
mod grouping;
mod sets;

use lrlens_grammar::{Grammar, Item, Production, Symbol, Translation};
use lrlens_syntax::{Reading, Source, Span};
use similar::{Algorithm::Myers, DiffTag, capture_diff_slices_deadline};

pub(crate) use brief::{clipped, elided, width};
pub use sets::as_member;
pub(crate) use sets::{NamedSet, Naming};

const WIDEST_ACTION: usize = 100;

#[derive(Clone, Copy)]
pub(crate) struct Show<'a> {
    pub source: &'a Source,
    pub reading: &'a Reading,
    pub grammar: &'a Grammar,
    /// A mid-rule action is called that, rather than by the name that the generator gives it.
    is_prose: bool,
}

impl<'a> Show<'a> {
    pub fn new(source: &'a Source) -> Option<Self> {
        Some(Self {
            source,
            reading: &source.reading,
            grammar: source.reading.grammar.as_deref()?,
            is_prose: false,
        })
    }

    pub fn in_prose(self) -> Self {
        Self { is_prose: true, ..self }
    }

    /// The item that has the mid-rule action after its dot.
    pub fn owner_of_action(self, action: Symbol) -> Option<Item> {
        self.grammar.items().find(|&item| self.grammar.after_dot(item) == Some(action))
    }

    /// In prose, what stands for the empty production of a mid-rule action.
    fn action_in_words(self, production: Production, most: usize) -> Option<String> {
        const WORDS: &str = "the mid-rule action in ";
        let action = Some(self.grammar.lhs(production))
            .filter(|&own| self.is_prose && self.is_mid_rule_action(own))?;
        let owner = self.brief_item(
            self.owner_of_action(action)?,
            most.saturating_sub(WORDS.len()).max(most / 2),
        );
        Some(format!("{WORDS}{owner}"))
    }

    /// From this grammar to another, by the names of the symbols and by what looks like a renaming.
    pub fn translation_to(self, new: Self) -> Translation<'a> {
        let named = |show: Self| (show.grammar, move |symbol| show.lasting_names(symbol));
        let has_no_text = |show: Self| {
            move |token| show.source.dialect().literal_text(show.symbol(token)).is_none()
        };
        Translation::by_name(named(self), named(new))
            .with_renamings([&has_no_text(self), &has_no_text(new)])
    }

    /// By symbol: the one of the other grammar that a diff of their names pairs it with.
    pub fn symbols_aligned_with(self, new: Self) -> Vec<Option<Symbol>> {
        /// Past this, the rest counts as replaced.
        const TIME: std::time::Duration = std::time::Duration::from_millis(5);
        let [before, after] = [self, new].map(|show| {
            let key = |own| (show.grammar.is_terminal(own), show.lasting_names(own).next());
            show.grammar.symbols().map(key).collect::<Vec<_>>()
        });
        let (mut symbols, deadline) = (vec![None; before.len()], std::time::Instant::now() + TIME);
        for step in capture_diff_slices_deadline(Myers, &before, &after, Some(deadline)) {
            if let (DiffTag::Equal, old, new) = step.as_tag_tuple() {
                old.zip(new).for_each(|(old, new)| symbols[old] = Some(Symbol::new(new)));
            }
        }
        symbols
    }

    /// A mid-rule action has none, since its number changes with every action above it.
    fn lasting_names(self, symbol: Symbol) -> impl Iterator<Item = &'a str> {
        let name = self.reading.name(self.reading.name_of(symbol));
        let identifier = name.identifier.as_deref().filter(|_| self.grammar.is_terminal(symbol));
        identifier.into_iter().chain((!self.is_mid_rule_action(symbol)).then_some(&*name.shown))
    }

    pub fn names(self, symbols: &[Symbol]) -> Vec<String> {
        symbols.iter().map(|&symbol| self.symbol(symbol).to_string()).collect()
    }

    /// An input, or words for the empty one.
    pub fn sentence(self, tokens: &[Symbol]) -> String {
        if tokens.is_empty() {
            "the empty input".to_string()
        } else {
            self.symbols(tokens.iter().copied())
        }
    }

    pub fn is_generated(self, symbol: Symbol) -> bool {
        self.reading.name(self.reading.name_of(symbol)).is_generated
    }

    pub fn is_mid_rule_action(self, symbol: Symbol) -> bool {
        self.is_generated(symbol)
            && matches!(self.grammar.productions_of(symbol), &[only] if self.grammar.rhs(only).is_empty())
    }

    /// Counts from 1.
    pub fn line(self, span: Span) -> usize {
        self.source.lines().line_of(span.start()) + 1
    }

    pub fn place(self, production: Production) -> Span {
        self.reading.origin(production).span
    }

    pub fn symbol(self, symbol: Symbol) -> &'a str {
        if self.is_prose && self.is_mid_rule_action(symbol) {
            "{action}"
        } else {
            self.reading.shown(symbol)
        }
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
            len => format!(
                "{} … {}",
                self.sequence(&symbols[..END]),
                self.sequence(&symbols[len - END..])
            ),
        }
    }

    pub fn production(self, production: Production) -> String {
        if let Some(words) = self.action_in_words(production, WIDEST_ACTION) {
            return words;
        }

        format!(
            "{} → {}",
            self.symbol(self.grammar.lhs(production)),
            self.sequence(self.grammar.rhs(production))
        )
    }

    pub fn dotted(self, before: &[Symbol], after: &[Symbol]) -> String {
        let side = |symbols: &[Symbol]| (!symbols.is_empty()).then(|| self.sequence(symbols));
        [side(before), Some("•".to_string()), side(after)]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub fn item(self, item: Item) -> String {
        if let Some(words) = self.action_in_words(self.grammar.production(item), WIDEST_ACTION) {
            return words;
        }

        let (before, after) =
            self.grammar.rhs(self.grammar.production(item)).split_at(self.grammar.dot(item));
        format!("{} → {}", self.symbol(self.grammar.item_lhs(item)), self.dotted(before, after))
    }
}

/// `1 state`, `2 states`
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Breaks the text at spaces into lines of at most the width. Later lines are indented by `indent`.
pub fn wrapped(text: &str, most: usize, indent: &str) -> Vec<String> {
    let options = textwrap::Options::new(most).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::wrap(text, options.subsequent_indent(indent)).into_iter().map(String::from).collect()
}
