//! Lemon's preprocessor: `%ifdef`, `%ifndef`, `%if`, `%else` and `%endif`, each in column 1.
//!
//! It keeps no stack. In text that is kept, `%endif` means nothing and `%else` leaves out what
//! follows. So a statement can be read without knowing the conditions above it.

use super::lexer::is_name_part;
use crate::tree::Scanner;
use crate::{Kind, Source, Span};

const DEEPEST_CONDITION: usize = 100;

#[derive(PartialEq)]
enum Line<'a> {
    If { condition: &'a str, is_negated: bool },
    Else,
    End,
}

impl<'a> Line<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let (word, condition) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
        match word {
            "%if" | "%ifdef" | "%ifndef" if condition.starts_with(' ') => {
                Some(Line::If { condition, is_negated: word == "%ifndef" })
            }
            "%else" => Some(Line::Else),
            "%endif" => Some(Line::End),
            _ => None,
        }
    }
}

/// If a preprocessor line starts here: its end, or that of the line up to which it leaves text out.
pub(super) fn left_out_end(scanner: &mut Scanner, from: usize) -> Option<usize> {
    if from > 0 && !matches!(scanner.byte(from - 1), b'\n' | b'\r') {
        return None;
    }
    let (text, first_end) = (scanner.text, scanner.line_end(from));
    let is_kept = match Line::of(&text[from..first_end])? {
        Line::End => true,
        Line::Else => false,
        Line::If { mut condition, is_negated } => {
            let holds = evaluate(&mut condition, scanner.defined, 0)
                .filter(|_| condition.trim().is_empty());
            if holds.is_none() {
                let message = "A condition has names, !, &&, || and brackets, and nothing else";
                scanner.error(Span::new(from, first_end), message);
            }
            holds != Some(is_negated)
        }
    };
    let (mut end, mut depth) = (first_end, usize::from(!is_kept));
    while depth > 0 {
        let start = scanner.bytes_end(end, |byte| matches!(byte, b'\n' | b'\r'));
        if start == text.len() {
            scanner.error(Span::new(from, first_end), "No %endif closes this condition");
            return Some(first_end);
        }
        end = scanner.line_end(start);
        match Line::of(&text[start..end]) {
            Some(Line::If { .. }) => depth += 1,
            Some(Line::Else) if depth > 1 => {}
            Some(Line::Else | Line::End) => depth -= 1,
            None => {}
        }
    }
    Some(end)
}

/// `&&` and `||` have one level and group to the right, as in Lemon.
fn evaluate(rest: &mut &str, defined: &[String], depth: usize) -> Option<bool> {
    let mut links = Vec::new();
    loop {
        let value = operand(rest, defined, depth)?;
        let operator = ["&&", "||"].into_iter().find(|own| take(rest, own));
        let Some(operator) = operator else {
            let decisive = links.into_iter().find(|&(own, is_or)| own == is_or);
            return Some(decisive.map_or(value, |(own, _)| own));
        };
        links.push((value, operator == "||"));
    }
}

fn operand(rest: &mut &str, defined: &[String], depth: usize) -> Option<bool> {
    let mut is_negated = false;
    while take(rest, "!") {
        is_negated = !is_negated;
    }
    if depth < DEEPEST_CONDITION && take(rest, "(") {
        let value = evaluate(rest, defined, depth + 1)?;
        return take(rest, ")").then_some(value != is_negated);
    }
    let name;
    (name, *rest) = rest.split_at(rest.bytes().take_while(|&byte| is_name_part(byte)).count());
    name.starts_with(char::is_alphabetic)
        .then(|| defined.iter().any(|own| own == name) != is_negated)
}

fn take(rest: &mut &str, sign: &str) -> bool {
    *rest = rest.trim_start();
    rest.strip_prefix(sign).inspect(|after| *rest = after).is_some()
}

/// Whether the span lies under a condition, or holds one.
pub(super) fn is_conditional(source: &Source, span: Span) -> bool {
    let conditionals =
        source.tree.tokens_in(Span::new(0, span.end())).filter(|own| own.kind == Kind::Conditional);
    let mut depth = 0usize;
    for token in conditionals {
        if token.span.start() >= span.start() {
            return true;
        }
        for line in token
            .span
            .of(source.text())
            .lines()
            .filter_map(Line::of)
            .filter(|own| *own != Line::Else)
        {
            depth = if line == Line::End { depth.saturating_sub(1) } else { depth + 1 };
        }
    }
    depth > 0
}
