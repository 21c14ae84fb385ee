//! Tells whether a text is a Lemon file.

use crate::dialect::{Evidence, Sample};

const OWN_DIRECTIVES: &str = "%token_type %token_prefix %token_class %token_destructor \
    %default_type %extra_argument %extra_context %syntax_error %parse_accept %parse_failure \
    %stack_size %start_symbol %fallback %wildcard %include";

pub(super) fn evidence(sample: &Sample) -> Evidence {
    if sample.has_extension("lemon") {
        return Evidence::Certain;
    } else if sample.has_separator() || sample.has_other_extension(&super::PROFILE) {
        return Evidence::None;
    } else if sample.has_directive(OWN_DIRECTIVES) {
        return Evidence::Certain;
    }
    // The native notation has such rules too, so only the extension or a further sign decides.
    let rules: Vec<(&str, &str)> =
        sample.lines().iter().filter_map(|line| line.split_once("::=")).collect();
    let is_labelled = |&(head, _): &(&str, &str)| {
        let parts = head.trim().strip_suffix(')').and_then(|own| own.split_once('('));
        parts.is_some_and(|(name, label)| is_name(name) && is_name(label))
    };
    let is_ended = |&(head, body): &(&str, &str)| {
        let symbols = body.split_once('.').map(|(symbols, _)| symbols);
        head.trim_start().starts_with(|first: char| first.is_ascii_lowercase())
            && symbols.is_some_and(|own| {
                own.split([' ', '\t', '(', ')', '|']).all(|word| word.is_empty() || is_name(word))
            })
    };
    let has_action = |rule: &(&str, &str)| {
        let code = rule.1.split_once(". {").map(|(_, code)| code.trim_end());
        is_ended(rule) && code.is_some_and(|own| own.is_empty() || own.contains(';'))
    };
    let is_ended_list = |line: &&str| {
        let is_list = ["%left ", "%right ", "%nonassoc "].iter().any(|own| line.starts_with(own));
        is_list
            && line
                .trim_end()
                .strip_suffix('.')
                .is_some_and(|rest| rest.ends_with(|last: char| last.is_ascii_uppercase()))
    };
    let has_sign = rules.iter().any(|own| is_labelled(own) || has_action(own))
        || (rules.iter().any(is_ended)
            && (sample.has_extension("y") || sample.lines().iter().any(is_ended_list)));
    if has_sign { Evidence::Certain } else { Evidence::None }
}

fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_alphabetic())
        && word.bytes().all(super::lexer::is_name_part)
}
