//! LALRPOP's tokens, and where its statements end.

use super::code::{self, is_name_part};
use crate::tree::{Scanner, is_blank};
use crate::{Kind, Span};

/// What a statement is, once its first word after attributes and `pub` has told.
#[derive(Clone, Copy, Default, PartialEq)]
enum Form {
    #[default]
    Unknown,
    Rule,
    Extern,
    Match,
    Header,
}

#[derive(Default)]
struct Statement {
    form: Form,
    /// Of round, square and curly brackets.
    depth: usize,
    angles: usize,
    has_arrow: bool,
    /// Its last brace has come.
    is_closed: bool,
}

pub(super) fn read_statement(scanner: &mut Scanner) {
    let mut statement = Statement::default();
    loop {
        let checkpoint = scanner.checkpoint();
        skip_trivia(scanner);
        if scanner.gives_up() || scanner.is_done() {
            return;
        }
        if statement.ends_before_next(scanner) {
            return scanner.rewind(checkpoint);
        }
        let (kind, end) = statement.next(scanner);
        let word = scanner.take(kind, end).of(scanner.text);
        match word {
            "(" | "[" | "{" => statement.depth += 1,
            ")" | "]" | "}" => statement.depth = statement.depth.saturating_sub(1),
            "<" => statement.angles += 1,
            ">" => statement.angles = statement.angles.saturating_sub(1),
            ";" if statement.depth == 0 => return,
            _ if word.starts_with("#![") => return,
            _ => {}
        }
        statement.is_closed = word == "}" && statement.depth == 0;
    }
}

fn skip_trivia(scanner: &mut Scanner) {
    while !scanner.is_hopeless() {
        scanner.at = scanner.chars_end(scanner.at, is_blank);
        let end = match (scanner.byte(scanner.at), scanner.byte(scanner.at + 1)) {
            (b'/', b'*') => scanner.nested_comment_end(scanner.at, ["/*", "*/"]),
            (b'/', b'/') => scanner.line_end(scanner.at),
            _ => return,
        };
        scanner.take_comment(end);
    }
}

/// Whether the line that starts here begins a statement, whatever is still open above it.
fn begins_statement(scanner: &mut Scanner, start: usize, may_be_typed: bool) -> bool {
    let mut end = scanner.chars_end(start, is_name_part);
    if matches!(&scanner.text[start..end], "pub" | "extern" | "match") || end == start {
        return end > start;
    }
    if scanner.byte(end) == b'<' {
        end = scanner.chars_end(end + 1, |next| is_name_part(next) || ", ".contains(next));
        end += usize::from(scanner.byte(end) == b'>');
    }
    let sign = scanner.bytes_end(end, |byte| byte == b' ');
    match (scanner.byte(sign), scanner.byte(sign + 1)) {
        (b'=', next) => !matches!(next, b'=' | b'>'),
        (b':', next) => may_be_typed && next != b':',
        _ => false,
    }
}

impl Statement {
    fn ends_before_next(&self, scanner: &mut Scanner) -> bool {
        if self.is_closed {
            return !scanner.rest().starts_with(if self.form == Form::Match {
                "else"
            } else {
                ";"
            });
        }
        let may_end = matches!(scanner.byte(scanner.at.wrapping_sub(1)), b'\n' | b'\r')
            && self.form != Form::Unknown
            && (self.form != Form::Rule || self.has_arrow);
        let is_attribute = self.depth == 0 && scanner.byte(scanner.at) == b'#';
        let follows_arrow = scanner.tokens.last().is_some_and(|last| last.kind == Kind::Arrow);
        may_end
            && !follows_arrow
            && (is_attribute || begins_statement(scanner, scanner.at, self.form != Form::Header))
    }

    fn next(&mut self, scanner: &mut Scanner) -> (Kind, usize) {
        let (at, rest) = (scanner.at, scanner.rest());
        let previous = scanner
            .tokens
            .iter()
            .rfind(|own| !own.kind.is_comment())
            .map(|own| own.span.of(scanner.text));
        if previous == Some("use") && self.form == Form::Header && !rest.starts_with(';') {
            return rust(scanner, Kind::Code, at);
        }
        let closed = |scanner: &mut Scanner, kind: Kind, end: Option<usize>| {
            end.map_or_else(
                || (Kind::Skipped, scanner.unclosed_code_end(Span::new(at, at + 1), |_, _| true)),
                |end| (kind, end),
            )
        };
        match (scanner.byte(at), scanner.byte(at + 1)) {
            (b'=', b'>') if self.form == Form::Match => (Kind::Punctuation, at + 2),
            (b'=', b'>') => rust(
                scanner,
                if self.form == Form::Extern { Kind::Code } else { Kind::Action },
                at + 2,
            ),
            (b'=', b'=')
            | (b'!', b'=' | b'~')
            | (b'~', b'~')
            | (b':', b':')
            | (b'-', b'>')
            | (b'@', b'L' | b'R') => (Kind::Punctuation, at + 2),
            (b'=', _)
                if self.form == Form::Rule && !self.has_arrow && self.depth + self.angles == 0 =>
            {
                self.has_arrow = true;
                (Kind::Arrow, at + 1)
            }
            (b'#', b'!') if rest.starts_with("#![") => rust_attribute(scanner),
            (b'"', _) => {
                let end = scanner.quoted_end(at);
                closed(scanner, Kind::Literal, end)
            }
            (b'r', b'"' | b'#') if rest[1..].trim_start_matches('#').starts_with('"') => {
                let end = code::raw_string_end(scanner, at);
                closed(scanner, Kind::Pattern, end)
            }
            (b'`', _) => {
                let end = scanner.bytes_end(at + 1, |byte| !matches!(byte, b'`' | b'\n' | b'\r'));
                let end = (scanner.byte(end) == b'`').then_some(end + 1);
                let (kind, end) = closed(scanner, Kind::Name, end);
                (if kind == Kind::Name { self.word("") } else { kind }, end)
            }
            (b'\'', _) => (
                Kind::Argument,
                code::character_end(scanner, at)
                    .unwrap_or_else(|| scanner.chars_end(at + 1, is_name_part)),
            ),
            _ if rest.starts_with(is_name_part) => {
                let end = scanner
                    .chars_end(if rest.starts_with("r#") { at + 2 } else { at }, is_name_part);
                (self.word(&scanner.text[at..end]), end)
            }
            _ => (Kind::Punctuation, scanner.character_end()),
        }
    }

    fn word(&mut self, word: &str) -> Kind {
        if self.form != Form::Unknown || self.depth > 0 {
            return Kind::Name;
        }
        self.form = match word {
            "pub" => Form::Unknown,
            "extern" => Form::Extern,
            "match" => Form::Match,
            "grammar" | "use" => Form::Header,
            _ => Form::Rule,
        };
        if self.form == Form::Rule { Kind::RuleName } else { Kind::Name }
    }
}

/// After a bracket that is left open, reading goes on at the end of the rule.
fn rust(scanner: &mut Scanner, kind: Kind, from: usize) -> (Kind, usize) {
    let checkpoint = scanner.checkpoint();
    match code::end(scanner, from) {
        Ok(end) => (kind, end.max(scanner.character_end())),
        Err(opener) => {
            scanner.forgive(checkpoint);
            let resumes = |scanner: &mut Scanner, start: usize| {
                scanner.byte(start) == b'}' || begins_statement(scanner, start, true)
            };
            (Kind::UnclosedCode, scanner.unclosed_code_end(opener, resumes))
        }
    }
}

/// `#![…]`, which is passed on to the generated module.
fn rust_attribute(scanner: &mut Scanner) -> (Kind, usize) {
    let (at, end) = (scanner.at, scanner.line_end(scanner.at));
    let mut depth = 0usize;
    let len = scanner.text[at..end].bytes().position(|byte| {
        depth = (depth + usize::from(byte == b'[')).saturating_sub(usize::from(byte == b']'));
        byte == b']' && depth == 0
    });
    match len {
        Some(len) => (Kind::Code, at + len + 1),
        None => (Kind::Skipped, scanner.unclosed_code_end(Span::new(at + 2, at + 3), |_, _| true)),
    }
}
