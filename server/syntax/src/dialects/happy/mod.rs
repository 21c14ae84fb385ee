//! Happy, the parser generator for Haskell, as version 1.20 reads it.

mod checks;
mod declarations;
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

pub(super) struct Happy;

const PROFILE: Profile = Profile {
    key: "happy",
    title: "Happy",
    extensions: &["ly", "y"],
    language_ids: &["happy"],
    policy: Policy {
        shifts_end: false,
        has_error_token: true,
        keeps_unproductive: true,
        numbering: Numbering::BySymbolsKeepingAll,
        resolution: ResolvedBy::LevelsInTurn,
        counted_states: CountedStates::WithStrayStart,
        has_contextual_tokens: false,
    },
    default_algorithm: Algorithm::Lalr,
    falls_back_to_ielr: false,
    conflict_severity: Severity::Warning,
    useless_severity: Severity::Warning,
    has_default_actions: true,
    glr_directive: None,
    keyword_sigil: '%',
    has_implicit_terminals: false,
    has_token_aliases: false,
    has_named_examples: true,
    has_inert_actions: true,
};

impl Dialect for Happy {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    /// LilyPond also has the extension `ly`, so that alone is not enough.
    fn evidence(&self, sample: &Sample) -> Evidence {
        let has_pattern =
            || sample.lines().iter().any(|line| line.contains("$$ }") || line.contains("$$}"));
        let has_signature = || {
            let rules = sample.text.split_once("%%").map_or("", |(_, rules)| rules);
            let mut heads = rules.lines().take(60).filter_map(|line| line.split_once(" :: {"));
            heads.any(|(name, _)| name.trim_end().bytes().all(lexer::is_name_part))
        };
        let is_own = sample.has_directive("%tokentype %monad %lexer %partial %attributetype")
            || (sample.has_directive("%name") && sample.has_separator() && has_pattern())
            || (sample.has_separator() && has_signature())
            || (sample.has_extension("ly") && sample.has_directive("%% %name %token"))
            || (!sample.has_separator() || sample.has_extension("ly"))
                && lexer::is_literate(sample.text);
        if is_own && !sample.has_other_extension(&PROFILE) {
            Evidence::Certain
        } else {
            Evidence::None
        }
    }

    fn read_block(&self, scanner: &mut Scanner) {
        lexer::read_statement(scanner);
    }

    fn lower(&self, tree: &Tree) -> Reading {
        lower::lower(tree)
    }

    fn writing(&self) -> &'static dyn Writing {
        &Happy
    }

    fn expected(&self, source: &Source, typed: Typed) -> Expected {
        editing::expected(source, typed)
    }

    fn space(&self, source: &Source, spacing: &mut Spacing) {
        editing::space(source, spacing);
    }

    fn literal_text(&self, shown: &str) -> Option<String> {
        let inside = |quote: char| shown.strip_prefix(quote)?.strip_suffix(quote);
        let inside = inside('\'').or(inside('"')).filter(|own| !own.is_empty())?;
        Some(inside.replace("\\\\", "\\").replace("\\'", "'").replace("\\\"", "\""))
    }

    fn check(&self, source: &Source) -> Vec<Problem> {
        checks::problems(source)
    }

    fn actions(&self) -> Option<&'static dyn Actions> {
        Some(&Happy)
    }
}
