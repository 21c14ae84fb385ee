//! The native notation: grammars as textbooks, slides and BNF listings write them.
//!
//! The tree holds plain tokens. What depends on the whole file (its arrow, its terminator, compact
//! words, EBNF) is decided when the tree is lowered, so that no edit invalidates other blocks.

mod character_sets;
mod compact;
mod detect;
mod directives;
mod doubts;
mod ebnf;
mod expected;
mod hints;
mod hyphens;
mod layout;
mod lexer;
mod lower;
mod parser;
mod respacing;
mod start;
mod writing;

use lrlens_grammar::{Algorithm, CountedStates, Numbering, Policy, ResolvedBy};

use crate::dialect::{Dialect, Evidence, Profile, Sample, Writing};
use crate::format::{Aligned, Spacing};
use crate::tree::Scanner;
use crate::{Expected, Reading, Severity, Source, Tree, Typed};

pub(super) struct Native;

const PROFILE: Profile = Profile {
    key: "native",
    title: "native",
    extensions: &["grammar"],
    language_ids: &[],
    policy: Policy {
        shifts_end: false,
        has_error_token: false,
        keeps_unproductive: false,
        numbering: Numbering::ByItems,
        resolution: ResolvedBy::Levels,
        counted_states: CountedStates::AsBuilt,
        has_contextual_tokens: false,
    },
    default_algorithm: Algorithm::Lr1,
    falls_back_to_ielr: true,
    conflict_severity: Severity::Error,
    useless_severity: Severity::Warning,
    has_default_actions: true,
    glr_directive: None,
    keyword_sigil: '%',
    has_implicit_terminals: true,
    has_token_aliases: false,
    has_named_examples: false,
    has_inert_actions: false,
};

impl Dialect for Native {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    fn evidence(&self, sample: &Sample) -> Evidence {
        detect::evidence(sample)
    }

    fn read_block(&self, scanner: &mut Scanner) {
        parser::read_block(scanner);
    }

    fn lower(&self, tree: &Tree) -> Reading {
        lower::lower(tree)
    }

    fn writing(&self) -> &'static dyn Writing {
        &Native
    }

    fn expected(&self, source: &Source, typed: Typed) -> Expected {
        expected::expected(source, typed)
    }

    fn space(&self, source: &Source, spacing: &mut Spacing) {
        Aligned { spaces_arrow: true, has_numbered_lines: true }.space(source, spacing);
    }

    fn literal_text(&self, shown: &str) -> Option<String> {
        let quoted = shown.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        Some(quoted.filter(|inside| !inside.is_empty()).unwrap_or(shown).to_string())
    }
}
