//! Tells a file's dialect from its content, then from its extension.

use memchr::memmem;

use crate::scanner::is_blank;
use crate::{Dialect, DialectHint, lezer, native};

const YACC_ONLY: [&str; 7] = ["%{", "%union", "%define", "%code", "%type", "%nterm", "%glr-parser"];
const BEAVER: [&str; 5] = ["%terminals", "%goal", "%typeof", "%package", "%embed"];

pub(crate) fn dialect(text: &str, hint: DialectHint) -> Dialect {
    let has_yacc_extension = match hint {
        DialectHint::Forced(dialect) => return dialect,
        other => other == DialectHint::YaccExtension,
    };
    if has_yacc_extension && text.contains("%%") {
        return Dialect::Yacc;
    }
    let lines = significant_lines(text);
    let has_line = |starts: &[&str]| {
        lines
            .iter()
            .any(|line| starts.iter().any(|start| line.trim_start_matches(is_blank).starts_with(start)))
    };
    let has_heading = |heading: &str| lines.iter().any(|line| line.trim() == heading);
    if has_line(&BEAVER) || (has_heading("Tokens") && (has_heading("Productions") || has_heading("Helpers")))
    {
        return Dialect::Unknown;
    }
    if has_line(&["%%"]) || has_line(&YACC_ONLY) || lines.iter().any(|line| ends_declarations(line)) {
        return Dialect::Yacc;
    }
    if !has_yacc_extension && is_lezer(&lines) {
        return Dialect::Lezer;
    }
    let arrow = lines.iter().find_map(|line| native::leading_arrow(line));
    if has_yacc_extension && arrow.is_none_or(|arrow| arrow == ":" || arrow == "=") {
        return Dialect::Yacc;
    }
    if is_native(&lines) { Dialect::Native } else { Dialect::Unknown }
}

/// A declaration that only Lezer has, or else more rules with braces than with arrows.
fn is_lezer(lines: &[&str]) -> bool {
    let (mut braced, mut others) = (0, 0);
    for line in lines {
        let content = line.trim_matches(is_blank);
        let keyword = lezer::DECLARATIONS.iter().find_map(|keyword| content.strip_prefix(keyword));
        let has_arrow = || native::leading_arrow(line).is_some() && !line.contains('{');
        match keyword.filter(|rest| !rest.starts_with(lezer::is_word_part)).map(str::trim_start) {
            Some(rest) if rest.starts_with(['{', '[']) || rest.is_empty() => return true,
            Some(rest) if rest.starts_with(lezer::is_word_part) => return true,
            _ if line.starts_with(is_blank) || content.starts_with('}') => {}
            _ if is_braced_rule(without_keyword(content)) && !has_arrow() => braced += 1,
            _ => others += 1,
        }
    }
    braced > others
}

/// Without a misspelt `@top`.
fn without_keyword(line: &str) -> &str {
    line.strip_prefix('@').map_or(line, |rest| rest.trim_start_matches(lezer::is_word_part).trim_start())
}

/// `name {`, perhaps with props or parameters, and without the `;` or `=` of other notations.
fn is_braced_rule(line: &str) -> bool {
    let Some((head, body)) = line.split_once('{') else { return false };
    let rest = head.trim_start_matches(lezer::is_word_part).trim();
    let is_head = rest.is_empty() || rest.starts_with('[') || (rest.starts_with('<') && rest.ends_with('>'));
    line.starts_with(lezer::is_word_part) && is_head && !body.ends_with(';') && !body.contains("->")
}

/// `%token A %% s: A` on one line.
fn ends_declarations(line: &str) -> bool {
    line.starts_with('%') && line.split_once(" %%").is_some_and(|(_, rules)| rules.contains(':'))
}

/// The lines that hold more than a comment, up to a `%%` line.
fn significant_lines(text: &str) -> Vec<&str> {
    const MOST_LINES: usize = 20_000;
    let (mut lines, mut at) = (Vec::new(), 0);
    while at < text.len() && lines.len() < MOST_LINES {
        let end = crate::line_end(text, at);
        let line = &text[at..end];
        let content = line.trim_start_matches(is_blank);
        if content.starts_with("/*")
            && let Some(len) = memmem::find(&text.as_bytes()[end - content.len() + 2..], b"*/")
        {
            at = end - content.len() + len + 4;
            continue;
        }
        if !content.is_empty() && !["//", "#", "/*"].iter().any(|start| content.starts_with(start)) {
            lines.push(line);
        }
        if content.starts_with("%%") {
            break;
        }
        at = end + 1;
    }
    lines
}

/// Rules and what belongs to them must outweigh the lines that look like neither.
fn is_native(lines: &[&str]) -> bool {
    const HALF_TYPED_WORDS: usize = 3;
    let (mut rules, mut strays, mut has_directive) = (0, 0, false);
    for (index, line) in lines.iter().enumerate() {
        let content = line.trim_start_matches(is_blank);
        let arrow = native::leading_arrow(line).or_else(|| {
            let is_lone_name = !content.trim_end().contains(' ') || content.starts_with('<');
            let joined = lines.get(index + 1).filter(|_| is_lone_name).map(|next| format!("{line} {next}"));
            native::leading_arrow(&joined?)
        });
        match arrow {
            Some(":" | "=") if is_sentence(content) => strays += 1,
            Some(":" | "=") => rules += 1,
            Some(_) => rules += 4,
            None if native::is_directive(content) => has_directive = true,
            None if rules > 0
                && (content.len() < line.len() || !content.starts_with(char::is_alphanumeric)) => {}
            None => strays += 1,
        }
    }
    let is_just_begun = match lines {
        [line] => line.split_whitespace().count() <= HALF_TYPED_WORDS && line.len() < 40,
        _ => lines.is_empty(),
    };
    has_directive || is_just_begun || (rules > 0 && rules >= strays)
}

/// "Note: this file is prose."
fn is_sentence(line: &str) -> bool {
    let is_plain = |next: char| next.is_alphabetic() || " ,.:'’-".contains(next);
    let ends_word = line.trim_end().strip_suffix('.').is_some_and(|rest| rest.ends_with(char::is_lowercase));
    ends_word && line.chars().all(is_plain) && line.split_whitespace().count() > 5
}
