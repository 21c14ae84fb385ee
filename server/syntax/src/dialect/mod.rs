//! What a dialect must provide. Each is a folder under `dialects`, and a line in the list there.
//!
//! Shared code asks a dialect questions, but never which dialect it is.

mod actions;
pub(crate) mod c_values;
mod detect;
mod markers;
mod other_tools;
mod unknown;
mod writing;

use std::fmt;

use lrlens_grammar::{Algorithm, ContextualTokenizer, Policy, TokenContext};

use crate::format::Spacing;
use crate::tree::Scanner;
use crate::{Expected, Problem, Reading, Severity, Source, Tree, Typed};
pub use actions::{Actions, ValueReference};
pub(crate) use detect::detect;
pub use detect::{DialectHint, Evidence, Sample};
pub use markers::{LevelKind, MarkerLevel, Markers};
pub(crate) use unknown::UNKNOWN;
pub(crate) use writing::percent_directive;
pub use writing::{AlgorithmLine, Bare, NewRule, Writing};

/// The hooks after [`Dialect::writing`] offer nothing by default, so that no dialect gets another's
/// behaviour by accident.
pub trait Dialect: Sync {
    fn profile(&self) -> &'static Profile;

    /// How sure it is that the text is its own. The dialect with the best evidence reads the file.
    fn evidence(&self, sample: &Sample) -> Evidence;

    /// Reads one rule or declaration. It must move on, whatever the text.
    fn read_block(&self, scanner: &mut Scanner);

    /// Makes the grammar from the blocks, by the passes that the dialect's generator runs.
    fn lower(&self, tree: &Tree) -> Reading;

    fn writing(&self) -> &'static dyn Writing;

    /// What completion offers for the word.
    fn expected(&self, _: &Source, _: Typed) -> Expected {
        Expected::Nothing
    }

    /// Says how many spaces go before each token of a formatted file.
    fn space(&self, _: &Source, _: &mut Spacing) {}

    /// The input that a terminal stands for, where the way it is shown tells.
    fn literal_text(&self, _shown: &str) -> Option<String> {
        None
    }

    fn actions(&self) -> Option<&'static dyn Actions> {
        None
    }

    fn markers(&self) -> Option<&'static dyn Markers> {
        None
    }

    /// What its generator would complain of, though it leaves no doubt about the grammar. These
    /// problems are apart from the reading's, so that they keep no view from being shown.
    fn check(&self, _: &Source) -> Vec<Problem> {
        Vec::new()
    }

    /// What is wrong with the tokens, given all contexts in which the automaton reads them. `place`
    /// says in words where the context at a position first arises, as in "after A b".
    fn check_tokens(
        &self,
        _: &Source,
        _contexts: &[&TokenContext],
        _place: &dyn Fn(usize) -> String,
    ) -> Vec<Problem> {
        Vec::new()
    }

    /// For a policy with contextual tokens. None also if the tokens pass a limit.
    fn tokenizer<'a>(
        &self,
        _: &'a Reading,
        _contexts: &[&TokenContext],
    ) -> Option<Box<dyn ContextualTokenizer + 'a>> {
        None
    }
}

/// The facts about a dialect that are plain data.
pub struct Profile {
    /// The spelling in flags and JSON.
    pub key: &'static str,
    /// The spelling in sentences.
    pub title: &'static str,
    /// In lower case, without the dot.
    pub extensions: &'static [&'static str],
    /// An editor's language ids that say as much as the first extension does.
    pub language_ids: &'static [&'static str],
    pub policy: Policy,
    pub default_algorithm: Algorithm,
    /// Whether IELR(1) may stand in for a canonical LR(1) automaton that passes the limits.
    pub falls_back_to_ielr: bool,
    /// Of a conflict that the file does not expect.
    pub conflict_severity: Severity,
    /// Of a rule that is never reached or never reduced.
    pub useless_severity: Severity,
    /// Whether a parser is built in spite of conflicts, with a default action in each.
    pub has_default_actions: bool,
    /// What makes its parser try every action of a conflict, if a directive does.
    pub glr_directive: Option<&'static str>,
    /// The character with which its directives start.
    pub keyword_sigil: char,
    /// Whether a name with no rule and no declaration is a terminal rather than a mistake.
    pub has_implicit_terminals: bool,
    /// Whether a token may have a string as a second spelling.
    pub has_token_aliases: bool,
    /// Whether examples are written in the names of tokens rather than as text.
    pub has_named_examples: bool,
    /// Whether the text inside an action or a comment has no effect on the reading, beyond the kind
    /// of its token and the problems of its block.
    pub has_inert_actions: bool,
}

impl dyn Dialect {
    pub fn key(&self) -> &'static str {
        self.profile().key
    }

    /// False for the stand-in that files in no known dialect get.
    pub fn is_known(&self) -> bool {
        self != UNKNOWN
    }
}

impl PartialEq for dyn Dialect {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl fmt::Debug for dyn Dialect {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.key())
    }
}
