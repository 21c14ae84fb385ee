//! Readers for grammar files: text → lossless [`Tree`] → [`Reading`], the grammar with its source
//! map. And the way back: [`Rules`] that a pass has changed → edits, by the [`Writer`].
//!
//! Any text gives a tree and a reading, with problems beside them. This crate is internal to lrlens
//! and has no stable API.

mod dialect;
mod dialects;
mod format;
pub mod passes;
mod problem;
mod reading;
mod rules;
mod source;
mod text;
mod tree;
mod writer;

pub use dialect::{Dialect, DialectHint, LevelKind, MarkerLevel, Markers, Profile, ValueReference};
pub use dialects::{DIALECTS, dialect_by_key};
pub use format::{Unformattable, format, format_with_tabs};
pub use problem::{Code, Fix, Problem, Severity};
pub use reading::*;
pub use rules::{Atom, Element, Expression, Form, NamedProduction, Rules};
pub use source::{Expected, Source, Typed};
pub use text::{Edit, Lines, Span, apply_edits, excerpt, join_edits, line_end, line_start};
pub use tree::{Kind, Token, Tree};
pub use writer::{Level, Writer};
