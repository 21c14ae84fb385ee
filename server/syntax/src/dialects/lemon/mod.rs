//! Lemon, the parser generator of SQLite.

mod checks;
mod conditions;
mod declarations;
mod detect;
mod editing;
mod lexer;
mod lower;
mod parser;
mod values;
mod writing;

use lrlens_grammar::{Algorithm, CountedStates, Numbering, Policy, ResolvedBy};

use crate::dialect::{Actions, Dialect, Evidence, Profile, Sample, Writing};
use crate::format::Spacing;
use crate::tree::Scanner;
use crate::{Expected, Problem, Reading, Severity, Source, Tree, Typed};

pub(super) struct Lemon;

const PROFILE: Profile = Profile {
    key: "lemon",
    title: "Lemon",
    extensions: &["lemon", "y"],
    language_ids: &["lemon"],
    policy: Policy {
        shifts_end: false,
        // To Lemon, `error` is a nonterminal without rules, so it is in no lookahead set.
        has_error_token: false,
        keeps_unproductive: true,
        numbering: Numbering::BySymbolsKeepingAll,
        resolution: ResolvedBy::LevelsInPairs,
        counted_states: CountedStates::WithoutHelpers,
        has_contextual_tokens: false,
    },
    default_algorithm: Algorithm::Lalr,
    falls_back_to_ielr: false,
    conflict_severity: Severity::Error,
    useless_severity: Severity::Error,
    has_default_actions: true,
    glr_directive: None,
    keyword_sigil: '%',
    has_implicit_terminals: false,
    has_token_aliases: false,
    has_named_examples: true,
    has_inert_actions: true,
};

impl Dialect for Lemon {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    fn evidence(&self, sample: &Sample) -> Evidence {
        detect::evidence(sample)
    }

    fn read_block(&self, scanner: &mut Scanner) {
        lexer::read_statement(scanner);
    }

    fn lower(&self, tree: &Tree) -> Reading {
        lower::lower(tree)
    }

    fn writing(&self) -> &'static dyn Writing {
        &Lemon
    }

    fn expected(&self, source: &Source, typed: Typed) -> Expected {
        editing::expected(source, typed)
    }

    fn space(&self, _: &Source, spacing: &mut Spacing) {
        editing::space(spacing);
    }

    fn check(&self, source: &Source) -> Vec<Problem> {
        checks::problems(source)
    }

    fn actions(&self) -> Option<&'static dyn Actions> {
        Some(&Lemon)
    }
}
