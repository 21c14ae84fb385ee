//! Walks the tokens of one statement, for the dialects that parse after they have split.

use crate::reading::examples;
use crate::text::has_line_break;
use crate::{Code, Edit, Example, Kind, Problem, Span, Token, Tree, excerpt};

pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    /// Without comments, and never empty.
    tokens: Vec<Token>,
    at: usize,
    /// The statement has had its one message, perhaps from the lexer.
    pub is_damaged: bool,
    pub problem: Option<Problem>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, tokens: Vec<Token>) -> Self {
        let is_damaged =
            tokens.iter().any(|own| matches!(own.kind, Kind::Skipped | Kind::UnclosedCode));
        Self { text, tokens, at: 0, is_damaged, problem: None }
    }

    pub fn of_each_statement(tree: &'a Tree) -> impl Iterator<Item = Self> {
        let significant = tree.blocks.iter().map(|placed| {
            placed.tokens().filter(|token| !token.kind.is_comment()).collect::<Vec<Token>>()
        });
        significant.filter(|tokens| !tokens.is_empty()).map(|tokens| Self::new(tree.text(), tokens))
    }

    /// The offset must lie in a statement.
    pub fn of_statement_at(tree: &'a Tree, offset: usize) -> Self {
        Self::new(tree.text(), tree.statement_at(offset))
    }

    pub fn examples(tree: &Tree) -> Vec<Example> {
        let comments = tree.tokens().filter(|token| token.kind == Kind::ExampleComment);
        comments.flat_map(|comment| examples::in_comment(tree.text(), comment.span)).collect()
    }

    pub fn whole(&self) -> Span {
        self.tokens[0].span.to(self.tokens[self.tokens.len() - 1].span)
    }

    pub fn peek(&self) -> Option<Token> {
        self.rest().first().copied()
    }

    pub fn rest(&self) -> &[Token] {
        &self.tokens[self.at..]
    }

    /// The text of the next token. Empty at the end.
    pub fn word(&self) -> &'a str {
        self.peek().map_or("", |token| token.span.of(self.text))
    }

    /// The token that was taken last, or else the first.
    pub fn previous(&self) -> Span {
        self.tokens[self.at.saturating_sub(1)].span
    }

    pub fn take_if(&mut self, is_wanted: impl FnOnce(Token) -> bool) -> Option<Span> {
        let token = self.peek().filter(|&token| is_wanted(token))?;
        self.at += 1;
        Some(token.span)
    }

    pub fn take_any(&mut self) -> Option<Span> {
        self.take_if(|_| true)
    }

    pub fn take(&mut self, word: &str) -> Option<Span> {
        let text = self.text;
        self.take_if(|token| token.span.of(text) == word)
    }

    pub fn take_kind(&mut self, kinds: &[Kind]) -> Option<Span> {
        self.take_if(|token| kinds.contains(&token.kind))
    }

    /// Where the word is missing at the end of a line, the problem offers to insert it.
    pub fn expect(&mut self, word: &str) -> Option<Span> {
        self.take(word).or_else(|| {
            let mut problem = self.missing(&format!("`{word}`"));
            if problem.span == self.previous() && self.at > 0 {
                problem = problem.with_fix(
                    format!("Insert {word}"),
                    [Edit::insert(self.previous().end(), word)],
                );
            }
            self.report(problem)
        })
    }

    pub fn expect_kind(&mut self, kinds: &[Kind], what: &str) -> Option<Span> {
        self.take_kind(kinds).or_else(|| self.fail(what))
    }

    /// Reports anything that is left.
    pub fn expect_end(&mut self, place: &str) -> Option<()> {
        let Some(token) = self.peek() else { return Some(()) };
        self.error(token.span, format!("Unexpected {} {place}", self.quoted(token)))
    }

    /// Reports that `what` should come next.
    pub fn fail<T>(&mut self, what: &str) -> Option<T> {
        self.report(self.missing(what))
    }

    pub fn error<T>(&mut self, span: Span, message: impl Into<String>) -> Option<T> {
        self.report(Problem::error(Code::Syntax, span, message))
    }

    pub fn report<T>(&mut self, problem: Problem) -> Option<T> {
        if !std::mem::replace(&mut self.is_damaged, true) {
            self.problem = Some(problem);
        }
        None
    }

    fn quoted(&self, token: Token) -> String {
        match token.kind {
            Kind::Action | Kind::Code => "code".to_string(),
            _ => format!("`{}`", excerpt(token.span.of(self.text))),
        }
    }

    /// What is missing at the end of a line is reported there, and not on the next line.
    fn missing(&self, what: &str) -> Problem {
        let previous = self.previous();
        let is_near = |next: &Token| {
            self.at == 0 || !has_line_break(&self.text[previous.end()..next.span.start()])
        };
        match self.peek().filter(is_near) {
            Some(next) => Problem::error(
                Code::Syntax,
                next.span,
                format!("Expected {what}, not {}", self.quoted(next)),
            ),
            None => {
                let last = self.quoted(self.tokens[self.at.saturating_sub(1)]);
                let last = if last == "code" { "this code" } else { &last };
                Problem::error(Code::Syntax, previous, format!("Expected {what} after {last}"))
            }
        }
    }
}
