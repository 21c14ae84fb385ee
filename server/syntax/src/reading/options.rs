//! What a file declares beside its rules.

use lrlens_grammar::Algorithm;

use crate::{NameId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expectation {
    pub count: usize,
    /// The directive with its number.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Expectations {
    pub shift_reduce: Option<Expectation>,
    pub reduce_reduce: Option<Expectation>,
}

/// An input that the grammar should accept or reject.
#[derive(Clone, Debug, PartialEq)]
pub struct Example {
    pub should_accept: bool,
    pub input: String,
    pub span: Span,
    /// By byte of the input, and one more: its offset in the file.
    pub offsets: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    /// None for text to skip.
    pub token: Option<NameId>,
    pub regex: String,
    pub span: Span,
}

/// One `%left` or its like.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PrecedenceLine {
    pub directive: Span,
    pub span: Span,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// With the span of its value.
    pub algorithm: Option<(Algorithm, Span)>,
    pub expected: Expectations,
    /// By alternative.
    pub expected_in_rules: Vec<(u32, Expectations)>,
    pub is_glr: bool,
    /// The file asks to be checked as LL(1).
    pub is_ll1: bool,
    pub is_compact: bool,
    /// Whether `( )`, `?`, `*` and `+` are operators in its rules.
    pub has_operators: bool,
    /// From the lowest level to the highest.
    pub precedence_lines: Vec<PrecedenceLine>,
    pub examples: Vec<Example>,
    pub patterns: Vec<Pattern>,
}
