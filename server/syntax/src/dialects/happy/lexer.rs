//! Happy's tokens, and where its statements end.
//!
//! In a literate file only the lines that start with `>` count. The scanner's switch says whether
//! the file is one. Its other lines are comments, and the `>` lies between the tokens.

use crate::tree::{Scanner, Section};
use crate::{Kind, Span, Token};

pub(super) fn is_name_part(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Happy goes by the extension, which a text from an editor or a pipe may not have.
pub(super) fn is_literate(text: &str) -> bool {
    let mut lines = memchr::memchr_iter(b'>', text.as_bytes()).filter(|&at| starts_line(text, at));
    lines.any(|at| {
        let rest = text[at + 1..].trim_start_matches([' ', '\t']);
        ["%%", "%token", "%name "].iter().any(|own| rest.starts_with(own))
    })
}

fn starts_line(text: &str, at: usize) -> bool {
    at == 0 || matches!(text.as_bytes()[at - 1], b'\n' | b'\r')
}

pub(super) fn read_statement(scanner: &mut Scanner) {
    if scanner.section == Section::Start {
        scanner.saw(scanner.text.len());
        (scanner.section, scanner.is_extended) = (Section::Declarations, is_literate(scanner.text));
    }
    scanner.read_statement(skip_trivia, next, |scanner, token, previous| match token.kind {
        _ if previous.kind == Kind::Separator => true,
        Kind::Separator => true,
        Kind::Directive => !matches!(token.span.of(scanner.text), "%prec" | "%shift"),
        // The name is repeated after its signature.
        Kind::RuleName => {
            previous.kind != Kind::Code
                || scanner.section != Section::Rules
                || is_before_signature(scanner)
        }
        Kind::Code => scanner.section == Section::Rules && previous.span.of(scanner.text) != "::",
        _ => false,
    });
    if scanner.tokens.iter().any(|own| own.kind == Kind::Separator) {
        scanner.section = Section::Rules;
    }
}

fn is_before_signature(scanner: &Scanner) -> bool {
    scanner.rest().trim_start().starts_with("::") || scanner.rest().starts_with('(')
}

fn skip_trivia(scanner: &mut Scanner) {
    while !scanner.is_hopeless() && !scanner.is_done() {
        let at = scanner.at;
        let is_margin = scanner.is_extended && starts_line(scanner.text, at);
        let end = match (scanner.byte(at), scanner.byte(at + 1)) {
            (b'>', _) if is_margin => None,
            (b'\n' | b'\r', _) => None,
            _ if is_margin => {
                let end = scanner.line_end(at);
                let content = scanner.text[at..end].trim_ascii();
                let start = content.as_ptr() as usize - scanner.text.as_ptr() as usize;
                if content.is_empty() {
                    scanner.at = end;
                    continue;
                }
                scanner.at = start;
                scanner.take_comment(start + content.len());
                continue;
            }
            (b' ' | b'\t'..=b'\r', _) => None,
            (b'-', b'-') => Some(scanner.line_end(at)),
            (b'{', b'-') => Some(scanner.nested_comment_end(at, ["{-", "-}"])),
            _ => return,
        };
        match end {
            Some(end) => scanner.take_comment(end),
            None => scanner.at += 1,
        }
    }
}

fn next(scanner: &mut Scanner, previous: Option<Token>) -> Token {
    let at = scanner.at;
    let (kind, end) = match (scanner.byte(at), scanner.byte(at + 1)) {
        (byte, _) if byte.is_ascii_alphabetic() => {
            let end = scanner.bytes_end(at, is_name_part);
            (if is_before_colon(scanner, end) { Kind::RuleName } else { Kind::Name }, end)
        }
        (b'0'..=b'9', _) => (Kind::Number, scanner.bytes_end(at, |byte| byte.is_ascii_digit())),
        (b'\'' | b'"', _) => match scanner.quoted_end(at) {
            Some(end) => (Kind::Literal, end),
            None => {
                scanner.error(Span::new(at, at + 1), "This quote is not closed on its line");
                (Kind::Skipped, scanner.line_end(at))
            }
        },
        (b'%', b'%') => (Kind::Separator, at + 2),
        (b'%', _) => (Kind::Directive, scanner.bytes_end(at + 1, is_name_part)),
        (b':', b':') => (Kind::Punctuation, at + 2),
        (b':', _) => (Kind::Arrow, at + 1),
        (b'|', _) => (Kind::Bar, at + 1),
        (b'{', _) => code(scanner, previous),
        _ => (Kind::Punctuation, scanner.character_end()),
    };
    Token { kind, span: scanner.take(kind, end) }
}

/// Whether `:` or `::` follows the name that ends here, perhaps after parameters.
fn is_before_colon(scanner: &mut Scanner, name_end: usize) -> bool {
    let checkpoint = scanner.checkpoint();
    scanner.at = name_end;
    skip_trivia(scanner);
    if scanner.byte(scanner.at) == b'(' {
        let end =
            scanner.bytes_end(scanner.at + 1, |byte| is_name_part(byte) || b", \t".contains(&byte));
        if scanner.byte(end) == b')' {
            scanner.at = end + 1;
            skip_trivia(scanner);
        }
    }
    let is_head = scanner.byte(scanner.at) == b':';
    scanner.rewind(checkpoint);
    is_head
}

fn code(scanner: &mut Scanner, previous: Option<Token>) -> (Kind, usize) {
    let ends_alternative = scanner.section == Section::Rules
        && previous.is_some_and(|own| {
            !matches!(own.kind, Kind::Action | Kind::Code)
                && !matches!(own.span.of(scanner.text), "::" | ";")
        });
    let (mut at, mut depth) = (scanner.at, 0usize);
    while let Some(found) = next_in_code(scanner.text, at, scanner.is_extended) {
        at = found + 1;
        match scanner.byte(found) {
            b'{' => depth += 1,
            b'}' if depth == 1 => {
                return (if ends_alternative { Kind::Action } else { Kind::Code }, at);
            }
            b'}' => depth -= 1,
            _ => {}
        }
    }
    scanner.saw(scanner.text.len());
    let resumes = |scanner: &mut Scanner, start: usize| {
        let margin = scanner.bytes_end(start, |byte| byte == b'>' || byte == b' ' || byte == b'\t');
        let name_end = scanner.bytes_end(margin, is_name_part);
        let after = scanner.bytes_end(name_end, |byte| byte == b' ' || byte == b'\t');
        matches!(scanner.byte(margin), b'|' | b'%')
            || (name_end > margin
                && margin <= start + 2
                && scanner.text[after..].starts_with([':']))
    };
    (Kind::UnclosedCode, scanner.unclosed_code_end(Span::new(scanner.at, scanner.at + 1), resumes))
}

/// The next of `{ } $` outside strings and character literals. Like Happy, it does not know
/// comments, and takes a quote after a letter for a prime.
pub(super) fn next_in_code(text: &str, mut at: usize, is_literate: bool) -> Option<usize> {
    loop {
        let mut rest = text[at..].chars();
        let (first, second) = (rest.next()?, rest.next());
        at += match (first, second) {
            _ if is_literate && starts_line(text, at) && !matches!(first, '>' | '\n' | '\r') => {
                crate::line_end(text, at) - at
            }
            ('{' | '}' | '$', _) => return Some(at),
            ('\\', Some('$')) => 2,
            ('"', _) => string_len(&text[at..])?,
            (_, Some('\'')) if first.is_alphanumeric() => first.len_utf8() + 1,
            ('\'', Some(inside)) => match (inside, rest.next(), rest.next()) {
                ('\\', Some(escaped), Some('\'')) => 3 + escaped.len_utf8(),
                (_, Some('\''), _) => 2 + inside.len_utf8(),
                _ => 1,
            },
            _ => first.len_utf8(),
        };
    }
}

fn string_len(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr2(b'"', b'\\', text.as_bytes().get(at..)?)?;
        if text.as_bytes()[at] == b'"' {
            return Some(at + 1);
        }
        at += 2;
    }
}
