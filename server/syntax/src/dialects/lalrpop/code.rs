//! Finds the end of Rust code, past its strings, lifetimes and comments.

use crate::Span;
use crate::tree::Scanner;

pub(super) fn is_name_part(next: char) -> bool {
    next.is_alphanumeric() || next == '_'
}

/// The code ends before a `,`, a `;` or a closing bracket that lies outside all its own brackets.
/// The error is the opener that is never closed.
pub(super) fn end(scanner: &mut Scanner, from: usize) -> Result<usize, Span> {
    let (mut at, mut end, mut open) = (from, from, Vec::<usize>::new());
    let one = |at: usize| Span::new(at, at + 1);
    loop {
        at = scanner.bytes_end(at, |byte| byte.is_ascii_whitespace());
        let Some(&byte) = scanner.text.as_bytes().get(at) else {
            return open.last().map_or(Ok(end), |&opener| Err(one(opener)));
        };
        let next = match (byte, scanner.byte(at + 1)) {
            (b'/', b'/') => {
                at = scanner.line_end(at);
                continue;
            }
            (b'/', b'*') if !scanner.is_hopeless() => {
                at = scanner.nested_comment_end(at, ["/*", "*/"]);
                continue;
            }
            (b',' | b';' | b')' | b']' | b'}', _) if open.is_empty() => return Ok(end),
            (b'(' | b'[' | b'{', _) => {
                open.push(at);
                at + 1
            }
            (b')' | b']' | b'}', _) => {
                match open.pop().map(|opener| (opener, scanner.byte(opener), byte)) {
                    Some((_, b'(', b')') | (_, b'[', b']') | (_, b'{', b'}')) | None => at + 1,
                    Some((opener, ..)) => return Err(one(opener)),
                }
            }
            (b'"', _) => string_end(scanner, at).ok_or(one(at))?,
            (b'r', b'#') => raw_string_end(scanner, at).unwrap_or(at + 1),
            (b'\'', _) => character_end(scanner, at).unwrap_or(at + 1),
            (0x80.., _) => at + scanner.text[at..].chars().next().map_or(1, char::len_utf8),
            _ => at + 1,
        };
        (at, end) = (next, next);
    }
}

/// A string may span lines.
pub(super) fn string_end(scanner: &mut Scanner, quote: usize) -> Option<usize> {
    let mut at = quote + 1;
    while at < scanner.text.len() {
        at = scanner.bytes_end(at, |byte| byte != b'"' && byte != b'\\');
        if scanner.byte(at) == b'"' {
            return Some(at + 1);
        }
        at += 2;
    }
    scanner.saw(scanner.text.len());
    None
}

/// `r"…"` or `r#"…"#`
pub(super) fn raw_string_end(scanner: &mut Scanner, from: usize) -> Option<usize> {
    let quote = scanner.bytes_end(from + 1, |byte| byte == b'#');
    let closer = format!("\"{}", &scanner.text[from + 1..quote]);
    (scanner.byte(quote) == b'"').then(|| scanner.find_end(quote + 1, &closer))?
}

/// None for a lifetime.
pub(super) fn character_end(scanner: &mut Scanner, quote: usize) -> Option<usize> {
    let mut rest = scanner.text[quote + 1..].chars();
    match (rest.next()?, rest.next()?) {
        ('\\', _) => scanner.quoted_end(quote),
        (inside, '\'') => Some(quote + 2 + inside.len_utf8()),
        _ => None,
    }
}
