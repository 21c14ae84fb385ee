//! Readers for grammar files: text → lossless [`Tree`] → [`Reading`], the grammar with its source map.
//!
//! Any text gives a tree and a reading, with problems beside them. This crate is internal to lrlens
//! and has no stable API.

mod aside;
mod detect;
mod dialect;
mod draft;
mod examples;
pub mod expected;
mod extent;
pub mod lezer;
mod lines;
mod literal;
mod native;
mod nearest;
mod problem;
mod reading;
mod scanner;
mod source;
mod span;
mod tree;
mod writer;
mod yacc;

pub use dialect::{Dialect, DialectHint};
pub use expected::Expected;
pub use lines::{Lines, line_end, line_start};
pub use literal::literal_text;
pub use problem::{Code, Edit, Fix, Problem, Severity, apply_edits, excerpt};
pub use reading::*;
pub use source::Source;
pub use span::Span;
pub use tree::{Kind, Token, Tree};
pub use writer::{Level, Writer};
pub use yacc::ValueReference;
