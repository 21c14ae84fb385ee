//! Answers to an editor's questions about a grammar, one file per question. Knows no LSP type.
//!
//! A question that needs only the text takes a [`Source`]; one that needs the automaton takes an
//! [`Analysis`]. This crate is internal to lrlens and has no stable API.

mod analysis;
mod definition;
mod diagnostics;
mod explain;
mod explorer;
mod fixes;
mod hover;
mod markup;
mod run;
mod settings;
mod show;
pub mod views;

pub use analysis::{Analysis, Cancelled};
pub use definition::definition;
pub use diagnostics::diagnostics;
pub use explain::{Explanation, explanations, search};
pub use fixes::{CheckedFix, FixKind, edits_json};
pub use hover::{Hover, hover};
pub use lrlens_grammar::Algorithm;
pub use lrlens_lr::{Control, Limits};
pub use lrlens_syntax::{
    Code, Dialect, DialectHint, Edit, Fix, Problem, Severity, Source, Span, apply_edits, excerpt,
};
pub use markup::Markup;
pub use run::{Parse, Parser};
pub use settings::Settings;
pub use show::counted;
pub use explorer::{Explorer, Query, reply_json};
pub use diagnostics::conflicts::state_named_in;
