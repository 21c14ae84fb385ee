//! Answers to an editor's questions about a grammar, one file per question. Knows no LSP type.
//!
//! A question that needs only the text takes a [`Source`]; one that needs the automaton takes an
//! [`Analysis`]. This crate is internal to lrlens and has no stable API.

mod actions;
mod analysis;
mod causes;
mod completion;
mod definition;
mod details;
mod diagnostics;
mod diff;
mod error;
mod explain;
mod explorer;
mod fixes;
mod highlight;
mod hints;
mod history;
mod hover;
mod ll1;
mod markup;
mod memo;
mod outline;
mod parallel;
mod production;
mod ranges;
mod references;
mod rename;
mod run;
mod settings;
mod show;
mod transform;
pub mod views;

pub use actions::{
    ActionKind, CodeAction, fix_all_action, quick_fixes, refactorings, transformations,
};
pub use analysis::Analysis;
pub use completion::{Completion, completions};
pub use definition::definition;
pub use details::{Details, conflict_at, details};
pub use diagnostics::{diagnostics, editor_diagnostics, first_other_error, other_errors};
pub use diff::{Diff, RulesDiff};
pub use error::{Cancelled, Error};
pub use explain::{ExplainedCause, Explanation, Explanations, Extent, explanations, search};
pub use explorer::{Answer, Explorer, Query, reply_json};
pub use fixes::{AppliedFix, CheckedFix, FixKind, Repaired, edits_json, fix_all};
pub use highlight::{Highlight, highlights};
pub use hints::{Hint, lens_place, lookahead_hints, position_hints};
pub use hover::{Hover, hover};
pub use lrlens_grammar::{Algorithm, UnknownAlgorithm};
pub use lrlens_lr::{Control, Limits};
pub use lrlens_syntax::{
    Code, DIALECTS, Dialect, DialectHint, Edit, Fix, Problem, Severity, Source, Span,
    Unformattable, apply_edits, dialect_by_key, excerpt, format, format_with_tabs,
};
pub use markup::Markup;
pub use outline::{Category, Definition, hierarchy_root, outline, used_by, uses};
pub use ranges::{Fold, folds, selection_ranges};
pub use references::{Occurrence, references};
pub use rename::{RenameError, prepare_rename, rename};
pub use run::{Parse, Parser};
pub use settings::Settings;
pub use show::{as_member, counted, wrapped};
pub use transform::{Form, Refusal, Transformed, transform};
