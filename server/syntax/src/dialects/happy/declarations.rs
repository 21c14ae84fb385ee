//! What Happy's directives mean.

use super::lower::{Lowerer, Parser};
use super::parser::SYMBOLS;
use crate::problem::nearest;
use crate::reading::associativity;
use crate::tree::Cursor;
use crate::{Code, Expectation, Kind, NameKind, PrecedenceLine, Problem, Role, Span, excerpt};

/// Those that only shape the generated code, with how many words and pieces of code they take.
const SETTINGS: [(&str, usize, std::ops::RangeInclusive<usize>); 8] = [
    ("%tokentype", 0, 1..=1),
    ("%error", 0, 1..=1),
    ("%monad", 0, 1..=4),
    ("%lexer", 0, 2..=2),
    ("%errorhandlertype", 1, 0..=0),
    ("%importedidentity", 0, 0..=0),
    ("%attributetype", 0, 1..=1),
    ("%attribute", 1, 1..=1),
];
const OTHERS: [&str; 7] =
    ["%token", "%name", "%partial", "%left", "%right", "%nonassoc", "%expect"];

pub(super) fn directives() -> impl Iterator<Item = &'static str> {
    OTHERS.into_iter().chain(SETTINGS.into_iter().map(|(name, ..)| name))
}

impl Lowerer<'_> {
    pub(super) fn declaration(&mut self, cursor: &mut Cursor) -> Option<()> {
        let (word, directive) = (cursor.word(), cursor.take_any()?);
        match word {
            "%token" => {
                while let Some(span) = cursor.take_kind(&SYMBOLS) {
                    self.declare(span, NameKind::Terminal, Role::Declaration);
                    cursor.expect_kind(&[Kind::Code], "the token's pattern in braces")?;
                }
            }
            "%name" | "%partial" => {
                let name = cursor.expect_kind(&[Kind::Name], "the name of the parser")?;
                self.parsers.push(Parser {
                    name,
                    start: cursor.take_kind(&[Kind::Name]),
                    is_partial: word == "%partial",
                });
            }
            "%left" | "%right" | "%nonassoc" => {
                let tokens: Vec<Span> = std::iter::from_fn(|| cursor.take_kind(&SYMBOLS)).collect();
                self.levels.push((
                    PrecedenceLine { directive, span: cursor.whole() },
                    associativity(word)?,
                    tokens,
                ));
            }
            "%expect" => {
                let number = cursor.expect_kind(&[Kind::Number], "a number")?;
                let count = number.of(self.text).parse().unwrap_or(usize::MAX);
                self.draft.reading.options.expected.shift_reduce =
                    Some(Expectation { count, span: directive.to(number) });
            }
            _ => {
                let Some((_, words, pieces)) =
                    SETTINGS.into_iter().find(|&(name, ..)| name == word)
                else {
                    let problem = Problem::error(
                        Code::UnknownDirective,
                        directive,
                        format!("Happy has no directive {} here", excerpt(word)),
                    );
                    return cursor
                        .report(problem.suggesting(nearest(word, directives()), [directive]));
                };
                for _ in 0..words {
                    cursor.expect_kind(&[Kind::Name], "a word")?;
                }
                let count =
                    (0..*pieces.end()).map_while(|_| cursor.take_kind(&[Kind::Code])).count();
                if count < *pieces.start() {
                    return cursor.fail("code in braces");
                }
            }
        }
        cursor.expect_end(&format!("in {word}"))
    }
}
