//! What the native directives mean.

use super::lexer::unquote;
use super::lower::Lowerer;
use crate::Element;
use crate::problem::unknown_directive;
use crate::reading::associativity;
use crate::{
    Code, Example, Expectation, Kind, NameKind, Pattern, PrecedenceLine, Problem, Role, Span,
    Token, excerpt,
};

pub(crate) const ALL: [&str; 17] = [
    "%start",
    "%token",
    "%skip",
    "%left",
    "%right",
    "%nonassoc",
    "%precedence",
    "%expect",
    "%expect-rr",
    "%algorithm",
    "%accept",
    "%reject",
    "%ebnf",
    "%compact",
    "%spaced",
    "%prec",
    "%empty",
];

pub(crate) fn is_directive(line: &str) -> bool {
    line.split_whitespace().next().is_some_and(|word| ALL.contains(&word))
}

pub(super) fn lists_symbols(directive: &str) -> bool {
    directive == "%token" || associativity(directive).is_some()
}

impl Lowerer<'_> {
    pub(super) fn directive(&mut self, directive: Token, rest: &[Token]) {
        if rest.iter().any(|token| token.kind == Kind::Skipped) {
            return;
        }
        let name = directive.span.of(self.text);
        let span = rest.last().map_or(directive.span, |last| directive.span.to(last.span));
        if let Err(wanted) = self.apply(name, directive.span, span, rest) {
            self.draft.report(Problem::error(
                Code::Syntax,
                span,
                format!("{name} must be followed by {wanted}"),
            ));
        }
    }

    /// The error says what should have followed.
    fn apply(
        &mut self,
        name: &str,
        directive: Span,
        span: Span,
        rest: &[Token],
    ) -> Result<(), &'static str> {
        let text = self.text;
        let only = |kind| {
            rest.first()
                .filter(|first| rest.len() == 1 && first.kind == kind)
                .map(|first| first.span)
        };
        let all_are = |kind| !rest.is_empty() && rest.iter().all(|token| token.kind == kind);
        let options = &mut self.draft.reading.options;
        match name {
            "%ebnf" | "%compact" | "%spaced" if rest.is_empty() => {}
            "%ebnf" | "%compact" | "%spaced" => return Err("nothing"),
            "%start" => {
                only(Kind::Name).ok_or("one nonterminal")?;
                let start = self.symbol(rest[0], Role::Attribute);
                self.set_start(start);
            }
            "%token" if rest.is_empty() => return Err("a token"),
            "%token" => self.tokens(rest),
            "%skip" if all_are(Kind::Pattern) => {
                options.patterns.extend(rest.iter().map(|&token| pattern(text, None, token)))
            }
            "%skip" => return Err("a pattern in slashes"),
            "%expect" | "%expect-rr" => {
                let count = only(Kind::Name)
                    .and_then(|number| number.of(text).parse().ok())
                    .ok_or("a number")?;
                let expected = &mut options.expected;
                let slot = if name == "%expect" {
                    &mut expected.shift_reduce
                } else {
                    &mut expected.reduce_reduce
                };
                *slot = Some(Expectation { count, span });
            }
            "%algorithm"
                if only(Kind::Name).is_some_and(|key| key.of(text).eq_ignore_ascii_case("ll1")) =>
            {
                options.is_ll1 = true
            }
            "%algorithm" => {
                let known = only(Kind::Name)
                    .and_then(|key| Some((key.of(text).to_lowercase().parse().ok()?, key)));
                options.algorithm = Some(known.ok_or("lr0, slr, lalr, ielr, lr1 or ll1")?);
            }
            "%accept" | "%reject" if all_are(Kind::Literal) => {
                options.examples.extend(rest.iter().map(|token| {
                    let (input, offsets) = unquote(text, token.span, true);
                    Example { should_accept: name == "%accept", input, span: token.span, offsets }
                }))
            }
            "%accept" | "%reject" => return Err("an input in quotes"),
            _ => match associativity(name).filter(|_| ALL.contains(&name)) {
                Some(_) if rest.is_empty() => return Err("a token"),
                Some(associativity) => {
                    let tokens: Vec<Element> =
                        rest.iter().map(|&token| self.terminal(token, Role::Precedence)).collect();
                    self.draft.add_level(
                        PrecedenceLine { directive, span },
                        associativity,
                        &tokens,
                    );
                }
                None => self.draft.report(unknown_directive(text, directive, ALL.into_iter())),
            },
        }
        Ok(())
    }

    fn tokens(&mut self, tokens: &[Token]) {
        let mut last = None;
        for &token in tokens {
            if token.kind == Kind::Pattern {
                self.draft.reading.options.patterns.push(pattern(self.text, last, token));
            } else {
                last = Some(self.terminal(token, Role::Declaration).0);
            }
        }
        self.lists_terminals |= tokens.iter().all(|token| token.kind != Kind::Pattern);
    }

    pub(super) fn terminal(&mut self, token: Token, role: Role) -> Element {
        let symbol = self.symbol(token, role);
        if self.draft.name(symbol.0).kind == NameKind::Nonterminal {
            let message = format!(
                "{} has a rule, but a token is needed here",
                excerpt(token.span.of(self.text))
            );
            self.draft.report(Problem::error(Code::Declaration, token.span, message));
        }
        symbol
    }
}

fn pattern(text: &str, token: Option<crate::NameId>, written: Token) -> Pattern {
    let regex = text[written.span.start() + 1..written.span.end() - 1].to_string();
    Pattern { token, regex, span: written.span }
}
