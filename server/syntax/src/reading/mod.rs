//! What a file says, in the same terms for every dialect.

mod draft;
pub(crate) mod examples;
mod names;
mod options;
mod scope;
mod vocabulary;

use std::ops::Range;
use std::sync::Arc;

use lrlens_grammar::{Grammar, Item, Precedences, Production, Symbol};

use crate::tree::Payload;
use crate::{Expression, Problem, Span};
pub(crate) use draft::{Draft, Start, associativity};
pub use names::{Mention, Name, NameClass, NameId, NameKind, Role};
pub use options::{Example, Expectation, Expectations, Options, Pattern, PrecedenceLine};
pub(crate) use scope::Scope;
pub(crate) use vocabulary::{Vocabulary, words};

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub name: NameId,
    pub name_span: Span,
    pub arrow: Span,
    pub terminator: Option<Span>,
    pub span: Span,
    /// In [`Reading::alternatives`].
    pub alternatives: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Alternative {
    /// In [`Reading::rules`].
    pub rule: u32,
    /// The arrow or bar before it.
    pub opener: Span,
    /// All of it, with its action. Empty, at the opener's end, if nothing is written.
    pub span: Span,
    /// Its symbols, without a final action.
    pub symbols: Span,
    /// Its shape, unless it is a plain row of symbols.
    pub expression: Option<Box<Expression>>,
    /// `%prec` with its token.
    pub precedence: Option<Span>,
    /// It has a syntax error, so it may be misread.
    pub is_damaged: bool,
}

/// Where a production came from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Origin {
    /// The place for a diagnostic about it. Never empty where the file has text for it.
    pub span: Span,
    /// In [`Reading::alternatives`]. An added start production has none.
    pub alternative: Option<u32>,
    /// It is its alternative as written, not one that EBNF, a template or an action made.
    pub is_written: bool,
    /// For a production made from a template, the first use outside all templates that led to it.
    pub template_use: Option<Span>,
}

impl Origin {
    pub(crate) fn written(span: Span, alternative: u32) -> Self {
        Self { is_written: true, ..Self::generated(span, Some(alternative)) }
    }

    pub(crate) fn generated(span: Span, alternative: Option<u32>) -> Self {
        Self { span, alternative, is_written: false, template_use: None }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    /// None if the file has no rule to start from.
    pub grammar: Option<Arc<Grammar>>,
    pub precedences: Arc<Precedences>,
    pub names: Vec<Name>,
    /// In source order.
    pub mentions: Vec<Mention>,
    /// In source order.
    pub rules: Vec<Rule>,
    /// In source order.
    pub alternatives: Vec<Alternative>,
    pub options: Options,
    pub problems: Vec<Problem>,
    pub(crate) symbols: Vec<NameId>,
    pub(crate) origins: Vec<Origin>,
    pub(crate) item_spans: Vec<Span>,
    /// What only the dialect needs later, such as how its tokens are read.
    pub(crate) own: Option<Payload>,
}

impl Reading {
    pub(crate) fn of_problem(problem: Problem) -> Self {
        Self { problems: vec![problem], ..Self::default() }
    }

    /// Takes over the old grammar and precedences where they are equal, with all that they have
    /// computed.
    pub(crate) fn share_with(&mut self, old: &Reading) {
        if self.grammar == old.grammar {
            self.grammar = old.grammar.clone();
        }
        if self.precedences == old.precedences {
            self.precedences = old.precedences.clone();
        }
    }

    pub fn name(&self, name: NameId) -> &Name {
        &self.names[name.index()]
    }

    pub fn name_of(&self, symbol: Symbol) -> NameId {
        self.symbols[symbol.index()]
    }

    pub fn shown(&self, symbol: Symbol) -> &str {
        &self.name(self.name_of(symbol)).shown
    }

    pub fn origin(&self, production: Production) -> Origin {
        self.origins[production.index()]
    }

    pub fn alternative_of(&self, production: Production) -> Option<&Alternative> {
        self.origin(production).alternative.map(|index| &self.alternatives[index as usize])
    }

    pub fn rule_of(&self, alternative: &Alternative) -> &Rule {
        &self.rules[alternative.rule as usize]
    }

    /// The text of the symbol after the item's dot. Empty for a complete item.
    pub fn item_span(&self, item: Item) -> Span {
        self.item_spans[item.index()]
    }

    /// The productions that an alternative stands for.
    pub fn productions_from(&self, alternative: usize) -> impl Iterator<Item = Production> {
        let is_from = move |origin: &Origin| origin.alternative == Some(alternative as u32);
        self.origins
            .iter()
            .enumerate()
            .filter(move |(_, origin)| is_from(origin))
            .map(|(index, _)| Production::new(index))
    }

    /// The mention under the cursor, else the one that ends there.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let before = self.mentions.partition_point(|mention| mention.span.start() <= offset);
        self.mentions[..before].last().filter(|mention| mention.span.touches(offset))
    }

    /// The name that is written at exactly this span.
    pub fn name_at(&self, span: Span) -> Option<NameId> {
        self.mention_at(span.start())
            .filter(|mention| mention.span == span)
            .map(|mention| mention.name)
    }

    pub fn mentions_in(&self, span: Span) -> &[Mention] {
        let first_from =
            |offset| self.mentions.partition_point(|mention| mention.span.start() < offset);
        &self.mentions[first_from(span.start())..first_from(span.end())]
    }

    pub fn mentions_of(&self, name: NameId) -> impl Iterator<Item = &Mention> + Clone {
        self.mentions.iter().filter(move |mention| mention.name == name)
    }

    pub fn rules_of(&self, name: NameId) -> impl Iterator<Item = &Rule> + Clone {
        self.rules.iter().filter(move |rule| rule.name == name)
    }

    pub fn rule_at(&self, offset: usize) -> Option<&Rule> {
        let before = self.rules.partition_point(|rule| rule.span.start() <= offset);
        self.rules[..before].last().filter(|rule| rule.span.touches(offset))
    }

    /// The index of the alternative that the cursor is in, its opener included.
    pub fn alternative_at(&self, offset: usize) -> Option<usize> {
        let range = self.rule_at(offset)?.alternatives.clone();
        let before = self.alternatives[range.clone()]
            .partition_point(|found| found.opener.start() <= offset);
        before.checked_sub(1).map(|last| range.start + last)
    }

    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(Problem::is_error)
    }
}
