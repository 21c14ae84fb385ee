//! Yacc, as Bison 3.8 reads it.

mod carry;
mod checks;
mod code;
mod declarations;
mod detect;
mod directives;
mod expected;
mod inlined;
mod lexer;
mod lower;
mod parser;
mod references;
mod symbols;
mod values;
mod writing;

use lrlens_grammar::{Algorithm, CountedStates, Numbering, Policy, ResolvedBy};

use crate::dialect::{Actions, Dialect, Evidence, Profile, Sample, Writing};
use crate::format::{Aligned, Spacing};
use crate::tree::Scanner;
use crate::{Expected, Problem, Reading, Severity, Source, Tree, Typed};

pub(super) struct Yacc;

const PROFILE: Profile = Profile {
    key: "yacc",
    title: "Yacc",
    extensions: &["y", "yy", "ypp", "yacc", "bison"],
    language_ids: &["yacc", "bison"],
    policy: Policy {
        shifts_end: true,
        has_error_token: true,
        keeps_unproductive: false,
        numbering: Numbering::BySymbols,
        resolution: ResolvedBy::Levels,
        counted_states: CountedStates::AsBuilt,
        has_contextual_tokens: false,
    },
    default_algorithm: Algorithm::Lalr,
    falls_back_to_ielr: false,
    conflict_severity: Severity::Warning,
    useless_severity: Severity::Warning,
    has_default_actions: true,
    glr_directive: Some("%glr-parser"),
    keyword_sigil: '%',
    has_implicit_terminals: false,
    has_token_aliases: true,
    has_named_examples: true,
    has_inert_actions: true,
};

impl Dialect for Yacc {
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
        &Yacc
    }

    fn expected(&self, source: &Source, typed: Typed) -> Expected {
        expected::expected(source, typed)
    }

    fn space(&self, source: &Source, spacing: &mut Spacing) {
        Aligned { spaces_arrow: false, has_numbered_lines: false }.space(source, spacing);
    }

    fn literal_text(&self, shown: &str) -> Option<String> {
        symbols::string(shown).or_else(|| symbols::character(shown).map(String::from))
    }

    fn check(&self, source: &Source) -> Vec<Problem> {
        checks::problems(source)
    }

    fn actions(&self) -> Option<&'static dyn Actions> {
        Some(&Yacc)
    }
}
