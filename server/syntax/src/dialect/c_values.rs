//! When a value in an action in C may be replaced by a constant.

use crate::Span;

/// A name in lower case may be a variable, which could change before the user's action runs.
pub(crate) fn is_constant(code: &str) -> bool {
    let last = code.trim_start_matches('-').rsplit([':', '.']).next().unwrap_or(code);
    let is_word = code
        .trim_start_matches('-')
        .chars()
        .all(|next| next.is_alphanumeric() || "_:.".contains(next));
    let is_quoted = ['"', '\''].iter().any(|&quote| {
        code.starts_with(quote) && code.ends_with(quote) && code.matches(quote).count() == 2
    });
    is_quoted
        || (is_word && !last.starts_with(char::is_lowercase))
        || matches!(code, "true" | "false" | "null" | "nullptr" | "nil")
}

/// A constant cannot be assigned to or have members, and would make a division one of integers.
pub(crate) fn is_only_read(text: &str, span: Span) -> bool {
    let (before, after) = (text[..span.start()].trim_end(), text[span.end()..].trim_start());
    let is_assigned = after
        .trim_start_matches(['+', '-', '*', '|', '&', '^', '%'])
        .strip_prefix('=')
        .is_some_and(|rest| !rest.starts_with('='));
    let is_address = before.ends_with('&') && !before.ends_with("&&");
    !is_assigned
        && !is_address
        && ![".", "->", "[", "++", "--", "/"].iter().any(|own| after.starts_with(own))
        && !["++", "--", "/", "(*"].iter().any(|own| before.ends_with(own))
}
