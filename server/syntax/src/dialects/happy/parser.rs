//! The parts of one rule: `name(parameter) :: { Type } name : a f(b) %prec P { action } | …`.

use crate::passes::templates::DEEPEST_EXPRESSION;
use crate::tree::Cursor;
use crate::{Expression, Kind, Rule, Source, Span, Token};

pub(super) const SYMBOLS: [Kind; 2] = [Kind::Name, Kind::Literal];

#[derive(Default)]
pub(super) struct AlternativeText {
    pub opener: Span,
    pub span: Span,
    /// The leaves are the spans of the names.
    pub terms: Vec<Expression<Span>>,
    /// All of `%prec P` or `%shift`, and its last word.
    pub precedence: Option<(Span, Span)>,
    pub action: Option<Span>,
    pub is_damaged: bool,
}

#[derive(Default)]
pub(super) struct RuleText {
    pub name: Span,
    pub parameters: Vec<Span>,
    pub signature: Option<Span>,
    /// The name again, after its signature.
    pub repeated_name: Option<Span>,
    pub alternatives: Vec<AlternativeText>,
}

impl RuleText {
    pub fn read(cursor: &mut Cursor) -> Self {
        let mut rule = Self { name: cursor.take_any().unwrap_or_default(), ..Self::default() };
        let mut opener = rule.read_head(cursor).or(Some(Span::at(cursor.previous().end())));
        while let Some(own) = opener {
            let mut alternative = AlternativeText { opener: own, ..AlternativeText::default() };
            let first = cursor.peek().filter(|next| next.kind != Kind::Bar).map(|next| next.span);
            alternative.is_damaged = alternative.read(cursor).is_none();
            while cursor.take_if(|next| next.kind != Kind::Bar).is_some() {}
            alternative.span =
                first.map_or(Span::at(own.end()), |first| first.to(cursor.previous()));
            rule.alternatives.push(alternative);
            opener = cursor.take_any();
        }
        rule
    }

    pub fn of(source: &Source, rule: &Rule) -> Self {
        Self::read(&mut Cursor::of_statement_at(&source.tree, rule.name_span.start()))
    }

    /// Returns the colon.
    fn read_head(&mut self, cursor: &mut Cursor) -> Option<Span> {
        if cursor.take("(").is_some() {
            while self.parameters.is_empty() || cursor.take(",").is_some() {
                self.parameters.push(cursor.expect_kind(&[Kind::Name], "a parameter")?);
            }
            cursor.expect(")")?;
        }
        if cursor.take("::").is_some() {
            self.signature = Some(cursor.expect_kind(&[Kind::Code], "a type in braces")?);
            self.repeated_name = cursor.take_kind(&[Kind::RuleName]);
        }
        cursor.expect(":")
    }
}

impl AlternativeText {
    pub fn of_tokens(text: &str, tokens: Vec<Token>) -> Self {
        let mut alternative = Self::default();
        if !tokens.is_empty() {
            alternative.read(&mut Cursor::new(text, tokens));
        }
        alternative
    }

    fn read(&mut self, cursor: &mut Cursor) -> Option<()> {
        while cursor.peek().is_some_and(|next| SYMBOLS.contains(&next.kind)) {
            self.terms.push(term(cursor, 0)?);
        }
        if let Some(directive) = cursor.take("%prec") {
            let token = cursor.expect_kind(&SYMBOLS, "a token")?;
            self.precedence = Some((directive.to(token), token));
        } else if let Some(directive) = cursor.take("%shift") {
            self.precedence = Some((directive, directive));
        }
        self.action = Some(cursor.expect_kind(&[Kind::Action], "an action in braces")?);
        cursor.take(";");
        match cursor.peek() {
            Some(next) if next.kind != Kind::Bar => {
                cursor.error(next.span, "An action ends its alternative, so a | or the next rule's name and colon must follow")
            }
            _ => Some(()),
        }
    }
}

fn term(cursor: &mut Cursor, depth: usize) -> Option<Expression<Span>> {
    let (name, mut arguments) = (cursor.expect_kind(&SYMBOLS, "a symbol")?, Vec::new());
    if let Some(opener) = cursor.take("(") {
        if depth == DEEPEST_EXPRESSION {
            return cursor.error(
                opener,
                format!("Arguments nest deeper than the limit of {DEEPEST_EXPRESSION}"),
            );
        }
        while arguments.is_empty() || cursor.take(",").is_some() {
            arguments.push(term(cursor, depth + 1)?);
        }
        cursor.expect(")")?;
    }
    Some(Expression::call(name, arguments, name.to(cursor.previous())))
}
