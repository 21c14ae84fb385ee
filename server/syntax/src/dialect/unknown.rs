//! The stand-in for files in no dialect that lrlens reads. They get one note and nothing else.

use lrlens_grammar::{Algorithm, CountedStates, Numbering, Policy, ResolvedBy};

use super::detect::significant_lines;
use super::{Dialect, Evidence, Profile, Sample, Writing, other_tools};
use crate::tree::Scanner;
use crate::{Code, DIALECTS, Kind, Problem, Reading, Severity, Span, Tree};

pub(crate) const UNKNOWN: &dyn Dialect = &Unknown;

const PROFILE: Profile = Profile {
    key: "unknown",
    title: "unknown",
    extensions: &[],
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
    falls_back_to_ielr: false,
    conflict_severity: Severity::Error,
    useless_severity: Severity::Warning,
    has_default_actions: false,
    glr_directive: None,
    keyword_sigil: '%',
    has_implicit_terminals: false,
    has_token_aliases: false,
    has_named_examples: false,
    has_inert_actions: false,
};

struct Unknown;

impl Dialect for Unknown {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    fn evidence(&self, sample: &Sample) -> Evidence {
        other_tools::recognise(sample.text, sample.lines())
            .map_or(Evidence::None, |_| Evidence::Conclusive)
    }

    fn read_block(&self, scanner: &mut Scanner) {
        scanner.take(Kind::Skipped, scanner.text.len());
    }

    fn lower(&self, tree: &Tree) -> Reading {
        let mut titles: Vec<&str> =
            DIALECTS.iter().map(|dialect| dialect.profile().title).collect();
        let last = titles.pop().unwrap_or_default();
        let known = format!("{} or {last}", titles.join(", "));
        let message = match other_tools::recognise(tree.text(), &significant_lines(tree.text())) {
            Some(tool) => {
                format!("This looks like {tool}, which lrlens does not read; it reads {known}")
            }
            None => format!("This is not a grammar in a notation that lrlens reads ({known})"),
        };
        Reading::of_problem(Problem::new(
            Severity::Information,
            Code::UnknownDialect,
            Span::at(0),
            message,
        ))
    }

    fn writing(&self) -> &'static dyn Writing {
        &Unknown
    }
}

impl Writing for Unknown {
    fn empty(&self) -> &'static str {
        ""
    }
}
