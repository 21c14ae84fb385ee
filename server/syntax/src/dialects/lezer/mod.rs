//! Lezer grammars, as `@lezer/generator` 1.8 reads them.

mod ast;
mod characters;
mod checks;
mod cursor;
mod detect;
mod expand;
mod expected;
mod expressions;
mod format;
mod layout;
mod lower;
mod markers;
mod mentions;
mod numbering;
mod parser;
mod props;
mod scope;
mod simplify;
mod terminals;
mod tokens;
mod writing;

use lrlens_grammar::{
    Algorithm, ContextualTokenizer, CountedStates, Numbering, Policy, ResolvedBy, TokenContext,
};

use crate::dialect::{Dialect, Evidence, Markers, Profile, Sample, Writing};
use crate::format::Spacing;
use crate::tree::Scanner;
use crate::{Expected, Problem, Reading, Severity, Source, Tree, Typed};

pub(super) struct Lezer;

const PROFILE: Profile = Profile {
    key: "lezer",
    title: "Lezer",
    extensions: &["grammar"],
    language_ids: &[],
    policy: Policy {
        shifts_end: false,
        has_error_token: false,
        keeps_unproductive: true,
        numbering: Numbering::BySymbolsKeepingAll,
        resolution: ResolvedBy::Marks,
        counted_states: CountedStates::AsBuilt,
        has_contextual_tokens: true,
    },
    default_algorithm: Algorithm::Lr1,
    falls_back_to_ielr: false,
    conflict_severity: Severity::Error,
    useless_severity: Severity::Warning,
    has_default_actions: false,
    glr_directive: None,
    keyword_sigil: '@',
    has_implicit_terminals: false,
    has_token_aliases: false,
    has_named_examples: false,
    has_inert_actions: false,
};

impl Dialect for Lezer {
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
        &Lezer
    }

    fn expected(&self, source: &Source, typed: Typed) -> Expected {
        expected::expected(source, typed)
    }

    fn space(&self, _: &Source, spacing: &mut Spacing) {
        format::space(spacing);
    }

    fn literal_text(&self, shown: &str) -> Option<String> {
        let is_string = shown.len() > 2 && shown.starts_with('"') && shown.ends_with('"');
        is_string.then(|| characters::string(shown).ok())?
    }

    fn markers(&self) -> Option<&'static dyn Markers> {
        Some(&Lezer)
    }

    fn check_tokens(
        &self,
        source: &Source,
        contexts: &[&TokenContext],
        place: &dyn Fn(usize) -> String,
    ) -> Vec<Problem> {
        tokens::token_problems(source, contexts, place)
    }

    fn tokenizer<'a>(
        &self,
        reading: &'a Reading,
        contexts: &[&TokenContext],
    ) -> Option<Box<dyn ContextualTokenizer + 'a>> {
        Some(Box::new(tokens::Tokenizer::new(reading, contexts)?))
    }
}
