use lrlens_grammar::{Convention, Symbol};

use crate::Reading;

/// The text that a terminal stands for, where its spelling tells.
pub fn literal_text(reading: &Reading, terminal: Symbol) -> Option<String> {
    let shown = reading.shown(terminal);
    let quoted =
        shown.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|inside| !inside.is_empty());
    if reading.grammar.as_ref()?.convention() == Convention::Textbook {
        return Some(quoted.unwrap_or(shown).to_string());
    }
    // Lezer's escapes cover those of C that an alias is likely to hold.
    let unescaped = quoted.and_then(|_| crate::lezer::string(shown).ok());
    unescaped.or_else(|| crate::yacc::character(shown).map(String::from))
}
