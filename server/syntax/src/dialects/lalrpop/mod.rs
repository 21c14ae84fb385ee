//! LALRPOP, the parser generator for Rust, with the syntax of version 0.23.

mod ast;
mod attributes;
mod checks;
mod code;
mod editing;
mod inlining;
mod lexer;
mod lower;
mod overlaps;
mod parser;
mod terminals;
mod tiers;
mod types;
mod values;
mod writing;

use lrlens_grammar::{Algorithm, CountedStates, Numbering, Policy, ResolvedBy};

use crate::dialect::{Actions, Dialect, Evidence, Profile, Sample, Writing};
use crate::format::Spacing;
use crate::tree::Scanner;
use crate::{Expected, Problem, Reading, Severity, Source, Tree, Typed};

pub(super) struct Lalrpop;

const PROFILE: Profile = Profile {
    key: "lalrpop",
    title: "LALRPOP",
    extensions: &["lalrpop"],
    language_ids: &["lalrpop"],
    policy: Policy {
        shifts_end: false,
        has_error_token: true,
        keeps_unproductive: true,
        numbering: Numbering::BySymbols,
        resolution: ResolvedBy::Levels,
        counted_states: CountedStates::AsBuilt,
        has_contextual_tokens: false,
    },
    // Like LALRPOP's lane table, it has a conflict just where canonical LR(1) has one.
    default_algorithm: Algorithm::Ielr,
    falls_back_to_ielr: false,
    conflict_severity: Severity::Error,
    useless_severity: Severity::Warning,
    has_default_actions: false,
    glr_directive: None,
    keyword_sigil: '#',
    has_implicit_terminals: false,
    has_token_aliases: false,
    has_named_examples: false,
    has_inert_actions: false,
};

/// What lowering leaves for [`Dialect::check`].
#[derive(Debug, PartialEq)]
struct Findings {
    complaints: Vec<Problem>,
    /// Empty if the tokens come from outside.
    lexer: Vec<terminals::LexerEntry>,
}

impl Dialect for Lalrpop {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    fn evidence(&self, sample: &Sample) -> Evidence {
        let is_header = |line: &&str| {
            let rest = line.strip_prefix("grammar").map(str::trim);
            rest.is_some_and(|own| {
                own == ";" || own.starts_with(['<', '(']) && line.as_bytes()[7] != b' '
            })
        };
        let is_own = sample.has_extension_of(&PROFILE)
            || (!sample.has_other_extension(&PROFILE) && sample.lines().iter().any(is_header));
        if is_own { Evidence::Certain } else { Evidence::None }
    }

    fn read_block(&self, scanner: &mut Scanner) {
        lexer::read_statement(scanner);
    }

    fn lower(&self, tree: &Tree) -> Reading {
        lower::lower(tree)
    }

    fn writing(&self) -> &'static dyn Writing {
        &Lalrpop
    }

    fn expected(&self, source: &Source, typed: Typed) -> Expected {
        editing::expected(source, typed)
    }

    fn space(&self, source: &Source, spacing: &mut Spacing) {
        editing::space(source, spacing);
    }

    fn literal_text(&self, shown: &str) -> Option<String> {
        shown.starts_with('"').then(|| terminals::string(shown))?
    }

    fn check(&self, source: &Source) -> Vec<Problem> {
        let findings = source.reading.own.as_ref().and_then(|own| own.get::<Findings>());
        findings.map_or(Vec::new(), |own| {
            [own.complaints.clone(), overlaps::problems(&own.lexer)].concat()
        })
    }

    fn actions(&self) -> Option<&'static dyn Actions> {
        Some(&Lalrpop)
    }
}
