//! What a file says, in the same terms for every dialect.

use std::ops::Range;
use std::sync::Arc;

use lrlens_grammar::{Algorithm, Grammar, Item, Precedences, Production, Symbol, index_type};

use crate::lezer::Lexicon;
use crate::{Problem, Span};

index_type! {
    /// Something that has a name: an index into [`Reading::names`].
    pub NameId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Terminal,
    Nonterminal,
}

/// What a name stands for. Only Lezer has more than symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameClass {
    Symbol,
    /// A rule or token with parameters. Each use of it is a generated symbol.
    Template,
    /// A rule that is defined where it is used. It has no entry in [`Reading::rules`].
    InlineRule,
    Parameter,
    /// A level of `@precedence`, used as `!name`.
    Precedence,
    /// `~name`
    Marker,
    Dialect,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    /// As items and tables show it.
    pub shown: Box<str>,
    /// A Yacc token's identifier, where it is shown by its alias. The name as written, where several
    /// Lezer rules share it and are shown with numbers.
    pub identifier: Option<Box<str>>,
    pub kind: NameKind,
    pub class: NameClass,
    /// The template that this is a use or a parameter of.
    pub template: Option<NameId>,
    /// None also for a Lezer rule that is unused, inlined or merged, and a token used only in tokens.
    pub symbol: Option<Symbol>,
    /// Made by the reader or built into the dialect.
    pub is_generated: bool,
    /// Its rule has a syntax error, so some of its productions may be missing.
    pub is_damaged: bool,
    /// It occurs in text that could not be read.
    pub is_perhaps_used: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The name of a rule.
    Definition,
    /// In `%token`.
    Declaration,
    /// In `%left` and its like.
    Precedence,
    /// In a directive that says something else of it, such as `%type` or `%start`.
    Attribute,
    /// After `%prec`.
    PrecedenceUse,
    Use,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    pub span: Span,
    pub name: NameId,
    pub role: Role,
}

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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expectation {
    pub count: usize,
    /// The directive with its number.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Expectations {
    pub shift_reduce: Option<Expectation>,
    pub reduce_reduce: Option<Expectation>,
}

/// An input that the grammar should accept or reject.
#[derive(Clone, Debug, PartialEq)]
pub struct Example {
    pub should_accept: bool,
    pub input: String,
    pub span: Span,
    /// By byte of the input, and one more: its offset in the file.
    pub offsets: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    /// None for text to skip.
    pub token: Option<NameId>,
    pub regex: String,
    pub span: Span,
}

/// One `%left` or its like.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PrecedenceLine {
    pub directive: Span,
    pub span: Span,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// With the span of its value.
    pub algorithm: Option<(Algorithm, Span)>,
    pub expected: Expectations,
    /// By alternative.
    pub expected_in_rules: Vec<(u32, Expectations)>,
    pub is_glr: bool,
    pub is_compact: bool,
    pub is_ebnf: bool,
    /// From the lowest level to the highest.
    pub precedence_lines: Vec<PrecedenceLine>,
    pub examples: Vec<Example>,
    pub patterns: Vec<Pattern>,
}

#[derive(Debug, Default, PartialEq)]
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
    pub(crate) template_uses: Vec<Option<Span>>,
    pub(crate) lexicon: Option<Lexicon>,
}

impl Reading {
    pub(crate) fn of_problem(problem: Problem) -> Self {
        Self { problems: vec![problem], ..Self::default() }
    }

    /// Takes over the old grammar and precedences where they are equal, with all that they have computed.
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

    /// For a production made from a template, the first use outside all templates that led to it.
    pub fn template_use(&self, production: Production) -> Option<Span> {
        self.template_uses.get(production.index()).copied().flatten()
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

    pub fn mentions_in(&self, span: Span) -> &[Mention] {
        let first_from = |offset| self.mentions.partition_point(|mention| mention.span.start() < offset);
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
        let before = self.alternatives[range.clone()].partition_point(|found| found.opener.start() <= offset);
        before.checked_sub(1).map(|last| range.start + last)
    }

    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(Problem::is_error)
    }
}
