//! Tells whether a text is in the native notation.

use super::directives::is_directive;
use super::parser::leading_arrow;
use crate::dialect::{Evidence, Sample};
use crate::tree::is_blank;

pub(super) fn evidence(sample: &Sample) -> Evidence {
    // A `%%` line speaks more strongly for Yacc, so the lines above it need not be weighed.
    if sample.has_separator() || !is_native(sample.lines()) {
        return Evidence::None;
    }
    match sample.lines().iter().find_map(|line| leading_arrow(line)) {
        None | Some(":" | "=") => Evidence::Lines,
        Some(_) => Evidence::FirstRule,
    }
}

/// Rules and what belongs to them must outweigh the lines that look like neither.
fn is_native(lines: &[&str]) -> bool {
    const HALF_TYPED_WORDS: usize = 3;
    const HALF_TYPED_BYTES: usize = 40;
    const LONGEST_LABEL: usize = 8;
    /// Prose has colons too, but no `->`.
    const WEIGHT_OF_REAL_ARROW: usize = 4;
    let (mut rules, mut strays, mut has_directive) = (0, 0, false);
    for (index, line) in lines.iter().enumerate() {
        let content = line.trim_start_matches(is_blank);
        let arrow = leading_arrow(line).or_else(|| {
            let is_lone_name = !content.trim_end().contains(' ') || content.starts_with('<');
            let joined =
                lines.get(index + 1).filter(|_| is_lone_name).map(|next| format!("{line} {next}"));
            leading_arrow(&joined?)
        });
        match arrow {
            Some(":" | "=") if is_sentence(content) => strays += 1,
            Some(":" | "=") => rules += 1,
            Some(_) => rules += WEIGHT_OF_REAL_ARROW,
            None if is_directive(content) => has_directive = true,
            None if ["(*", "--", "% ", "{-"].iter().any(|comment| content.starts_with(comment)) => {
            }
            // A rule after a label of some other style.
            None if content
                .find('→')
                .or_else(|| content.find(" -> "))
                .is_some_and(|at| at <= LONGEST_LABEL) =>
            {
                rules += 1
            }
            // ISO's names may have several words.
            None if content.contains(" = ") && content.trim_end().ends_with(" ;") => {}
            None if rules > 0
                && (content.len() < line.len() || !content.starts_with(char::is_alphanumeric)) => {}
            None => strays += 1,
        }
    }
    let is_just_begun = match lines {
        [line] => {
            line.split_whitespace().count() <= HALF_TYPED_WORDS && line.len() < HALF_TYPED_BYTES
        }
        _ => lines.is_empty(),
    };
    has_directive || is_just_begun || (rules > 0 && rules >= strays)
}

/// "Note: this file is prose."
fn is_sentence(line: &str) -> bool {
    const MOST_WORDS_OF_PLAIN_RULE: usize = 5;
    let is_plain = |next: char| next.is_alphabetic() || " ,.:'’-".contains(next);
    let ends_word =
        line.trim_end().strip_suffix('.').is_some_and(|rest| rest.ends_with(char::is_lowercase));
    ends_word
        && line.chars().all(is_plain)
        && line.split_whitespace().count() > MOST_WORDS_OF_PLAIN_RULE
}
