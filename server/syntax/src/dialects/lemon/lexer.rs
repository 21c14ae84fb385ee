//! Lemon's tokens, and where its statements end.

use super::conditions;
use crate::tree::{Scanner, Section};
use crate::{Kind, Span, Token};

pub(super) fn is_name_part(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

pub(super) fn read_statement(scanner: &mut Scanner) {
    scanner.section = Section::Rules;
    scanner.read_statement(skip_trivia, next, |scanner, token, previous| match token.kind {
        Kind::Directive | Kind::RuleName => true,
        // A rule whose arrow is missing or misspelt.
        Kind::Name => {
            matches!(
                previous.kind,
                Kind::Terminator | Kind::Action | Kind::Code | Kind::UnclosedCode
            ) || previous.span.of(scanner.text) == "]"
        }
        _ => false,
    });
}

fn skip_trivia(scanner: &mut Scanner) {
    while !scanner.is_hopeless() {
        scanner.at = scanner.bytes_end(scanner.at, |byte| matches!(byte, b' ' | b'\t'..=b'\r'));
        let at = scanner.at;
        let end = match (scanner.byte(at), scanner.byte(at + 1)) {
            (b'/', b'*') => scanner.comment_end(at),
            (b'/', b'/') => scanner.line_end(at),
            (b'%', _) => match conditions::left_out_end(scanner, at) {
                Some(end) => {
                    scanner.take(Kind::Conditional, end);
                    continue;
                }
                None => return,
            },
            _ => return,
        };
        scanner.take_comment(end);
    }
}

fn next(scanner: &mut Scanner, previous: Option<Token>) -> Token {
    let at = scanner.at;
    let (kind, end) = match scanner.byte(at) {
        byte if byte.is_ascii_alphanumeric() => {
            let end = scanner.bytes_end(at, is_name_part);
            match previous.map(|own| own.span.of(scanner.text)) {
                _ if byte.is_ascii_digit() => (Kind::Number, end),
                Some("(") => (Kind::Label, end),
                _ if is_before_arrow(scanner, end) => (Kind::RuleName, end),
                _ => (Kind::Name, end),
            }
        }
        b'%' => (Kind::Directive, scanner.bytes_end(at + 1, is_name_part)),
        b'.' => (Kind::Terminator, at + 1),
        b':' if scanner.rest().starts_with("::=") => (Kind::Arrow, at + 3),
        b'"' => match scanner.find_end(at + 1, "\"") {
            Some(end) => (Kind::Literal, end),
            None => (Kind::Skipped, scanner.unclosed_code_end(Span::new(at, at + 1), |_, _| true)),
        },
        b'{' => code(scanner),
        _ => (Kind::Punctuation, scanner.character_end()),
    };
    Token { kind, span: scanner.take(kind, end) }
}

/// Whether `::=` follows the name that ends here, perhaps after a label.
fn is_before_arrow(scanner: &mut Scanner, name_end: usize) -> bool {
    let mut at = scanner.bytes_end(name_end, |byte| byte.is_ascii_whitespace());
    if scanner.byte(at) == b'(' {
        at = scanner.bytes_end(at + 1, |byte| is_name_part(byte) || byte == b' ');
        at = scanner.bytes_end(at, |byte| byte == b')' || byte.is_ascii_whitespace());
    }
    scanner.text[at..].starts_with("::=")
}

fn code(scanner: &mut Scanner) -> (Kind, usize) {
    let checkpoint = scanner.checkpoint();
    let first = scanner.tokens.iter().find(|own| !own.kind.is_comment());
    let kind = if first.is_some_and(|own| own.kind == Kind::Directive) {
        Kind::Code
    } else {
        Kind::Action
    };
    if let Some(end) = braced_end(scanner) {
        return (kind, end);
    }
    scanner.forgive(checkpoint);
    let resumes = |scanner: &mut Scanner, start: usize| {
        let end = scanner.bytes_end(start, is_name_part);
        scanner.byte(start) == b'%' || (end > start && is_before_arrow(scanner, end))
    };
    (Kind::UnclosedCode, scanner.unclosed_code_end(Span::new(scanner.at, scanner.at + 1), resumes))
}

/// Past strings, comments, and the lines that conditions leave out.
fn braced_end(scanner: &mut Scanner) -> Option<usize> {
    let (mut at, mut depth) = (scanner.at, 0usize);
    loop {
        at =
            scanner.bytes_end(at, |byte| !matches!(byte, b'{' | b'}' | b'/' | b'"' | b'\'' | b'%'));
        at = match (*scanner.text.as_bytes().get(at)?, scanner.byte(at + 1)) {
            (b'}', _) if depth == 1 => return Some(at + 1),
            (brace @ (b'{' | b'}'), _) => {
                depth = if brace == b'{' { depth + 1 } else { depth - 1 };
                at + 1
            }
            (b'/', b'*') => scanner.find_end(at + 2, "*/")?,
            (b'/', b'/') => scanner.line_end(at),
            (b'"' | b'\'', _) => scanner.quoted_end(at).unwrap_or(at + 1),
            (b'%', _) => conditions::left_out_end(scanner, at).unwrap_or(at + 1),
            _ => at + 1,
        };
    }
}
