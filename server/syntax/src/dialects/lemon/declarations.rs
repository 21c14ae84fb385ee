//! What Lemon's declarations mean.

use super::lower::{Lowerer, is_token};
use crate::problem::nearest;
use crate::reading::associativity;
use crate::tree::Cursor;
use crate::{Code, Element, Kind, PrecedenceLine, Problem, Role, Span, excerpt};

/// Those that take one word, string or piece of code, which lrlens does not look into.
const SETTINGS: [&str; 18] = [
    "%name",
    "%include",
    "%code",
    "%token_destructor",
    "%default_destructor",
    "%token_prefix",
    "%syntax_error",
    "%parse_accept",
    "%parse_failure",
    "%stack_overflow",
    "%extra_argument",
    "%extra_context",
    "%token_type",
    "%default_type",
    "%stack_size",
    "%stack_size_limit",
    "%realloc",
    "%free",
];
const OTHERS: [&str; 15] = [
    "%left",
    "%right",
    "%nonassoc",
    "%token",
    "%token_class",
    "%fallback",
    "%wildcard",
    "%type",
    "%destructor",
    "%start_symbol",
    "%ifdef",
    "%ifndef",
    "%if",
    "%else",
    "%endif",
];
const ARGUMENTS: [Kind; 4] = [Kind::Code, Kind::Literal, Kind::Name, Kind::Number];

pub(super) fn directives() -> impl Iterator<Item = &'static str> {
    OTHERS.into_iter().chain(SETTINGS)
}

impl Lowerer<'_> {
    pub(super) fn declaration(&mut self, cursor: &mut Cursor) -> Option<()> {
        let (word, directive) = (cursor.word(), cursor.take_any()?);
        match word {
            "%left" | "%right" | "%nonassoc" => {
                let tokens = self.list(cursor, Role::Precedence);
                let line = PrecedenceLine { directive, span: cursor.whole() };
                self.draft.add_level(line, associativity(word)?, &tokens);
            }
            "%token" => drop(self.list(cursor, Role::Declaration)),
            "%fallback" => self.fallback(cursor),
            "%wildcard" => {
                for (name, span) in self.list(cursor, Role::Attribute) {
                    if self.draft.wildcard.replace(name).is_some() {
                        self.draft.error(Code::Declaration, span, "There can be only one wildcard");
                    }
                }
            }
            "%token_class" => self.token_class(cursor)?,
            "%start_symbol" => {
                let name = cursor.expect_kind(&[Kind::Name], "the name of a rule")?;
                if is_token(name.of(self.text)) {
                    self.draft.error(Code::Declaration, name, "The start symbol cannot be a token");
                }
                self.start = Some(self.mention(name, Role::Attribute));
            }
            "%type" | "%destructor" => {
                self.mention(cursor.expect_kind(&[Kind::Name], "a symbol")?, Role::Attribute);
                cursor.expect_kind(&ARGUMENTS, "code in braces")?;
            }
            _ if SETTINGS.contains(&word) => {
                cursor.expect_kind(&ARGUMENTS, "a word, or code in braces")?;
            }
            _ if OTHERS.contains(&word) => cursor.error(
                directive,
                format!(
                    "{word} must start in column 1, and a space must part it from its condition"
                ),
            )?,
            _ => {
                let problem = Problem::error(
                    Code::UnknownDirective,
                    directive,
                    format!("Lemon has no directive {}", excerpt(word)),
                );
                cursor.report(problem.suggesting(nearest(word, directives()), [directive]))?
            }
        }
        cursor.expect_end(&format!("after {word}"))
    }

    /// Tokens up to a dot.
    fn list(&mut self, cursor: &mut Cursor, role: Role) -> Vec<Element> {
        let spans: Vec<Span> = std::iter::from_fn(|| cursor.take_kind(&[Kind::Name])).collect();
        cursor.expect(".");
        spans.into_iter().filter_map(|own| self.token(own, role)).collect()
    }

    fn fallback(&mut self, cursor: &mut Cursor) {
        let tokens = self.list(cursor, Role::Attribute);
        for &(name, span) in tokens.iter().skip(1) {
            self.draft.name(name).is_perhaps_used = true;
            match self.draft.fallbacks.iter().any(|&(own, _)| own == name) {
                true => self.draft.error(
                    Code::Declaration,
                    span,
                    format!("{} already has a fallback", excerpt(span.of(self.text))),
                ),
                false => self.draft.fallbacks.push((name, tokens[0].0)),
            }
        }
    }

    fn token_class(&mut self, cursor: &mut Cursor) -> Option<()> {
        let span = cursor.expect_kind(&[Kind::Name], "the name of the class")?;
        if is_token(span.of(self.text)) {
            return cursor.error(span, "The name of a token class must start with a small letter");
        }
        if self.vocabulary.find(span.of(self.text)).is_some() {
            self.draft.error(
                Code::Declaration,
                span,
                "A token class must be declared before its name is used",
            );
        }
        let ((name, _), mut members) = (self.mention(span, Role::Declaration), Vec::new());
        while let Some(member) = cursor.take_kind(&[Kind::Name]) {
            members.extend(self.token(member, Role::Use));
            cursor.take("|").or_else(|| cursor.take("/"));
        }
        self.named_classes.insert(name, members);
        cursor.expect(".").map(drop)
    }
}
