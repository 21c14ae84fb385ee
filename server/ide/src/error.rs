//! Why a question has no answer. Each error reads as a sentence for the user.

use lrlens_grammar::Algorithm;
use lrlens_lr::parse::Limit;
use lrlens_lr::textbook::Nfa;
use lrlens_syntax::Problem;

/// The work was stopped, because its answer is no longer wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("The file has changed")]
    Cancelled,
    #[error("Internal error; see the log of lrlens")]
    Internal,
    #[error("The file has no rules")]
    NoRules,
    /// The diagnostic that keeps the file from having a grammar, a table or a tokenizer.
    #[error("{}", .0.message)]
    InFile(Box<Problem>),
    #[error("There is no such rule")]
    NoSuchRule,
    #[error("There is no such form")]
    NoSuchForm,
    #[error("{0}")]
    NotTransformed(#[from] crate::Refusal),
    #[error("There is no such item")]
    NoSuchItem,
    #[error("Only a page that an editor has opened can apply a fix; lrlens fix needs no editor")]
    NoEditor,
    #[error("The editor did not apply the fix")]
    NotApplied,
    #[error("Every sentence of the grammar is too long to write out, or needs the error token")]
    NoSentence,
    #[error("There are past-reduced automata for lalr and lr1, not for {}", .0.key())]
    NoPastReduced(Algorithm),
    #[error("The automaton has too many items for the past-reduced construction")]
    PastReducedTooLarge,
    #[error("This automaton under {} is too large to show", .0.title())]
    TooLargeToShow(Algorithm),
    #[error("This automaton has {0} states, too many for an exported page")]
    TooLargeToExport(usize),
    #[error("The LR(1) automaton passes the limits; raise them with --max-states and --max-memory")]
    CanonicalTooLarge,
    #[error("The NFA has more than {} edges; --algorithm lr0 gives a smaller one", Nfa::MOST_EDGES)]
    NfaTooLarge,
    #[error("The automaton of the tokens is larger than the limit, so text cannot be read")]
    TokensTooLarge,
    #[error("The playground takes at most {0} bytes; lrlens parse takes more")]
    InputTooLong(usize),
    #[error("{0}")]
    ParserLimit(Limit),
    #[error(
        "An external tokenizer, which lrlens cannot run, decides whether {0} comes next; \
         give the input as token names"
    )]
    ExternalToken(String),
    /// The input can be read neither as text nor as the names of tokens.
    #[error("{as_text} ({word} is no token's name)")]
    NoTokenName { as_text: Box<Error>, word: String },
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        Self::InFile(Box::new(problem))
    }
}
