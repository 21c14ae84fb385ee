//! A LALRPOP file's statements, as they are written.

use crate::{Expression, Span};

/// `name`, `name = "value"` or `name(attribute, …)`
pub(super) struct Attribute {
    pub name: Span,
    pub value: Option<Span>,
    pub arguments: Vec<Attribute>,
    /// For an outermost one, with its `#[` and `]`.
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(super) enum Leaf {
    Name(Span),
    /// A string or a regular expression.
    Literal(Span),
    /// `!`
    Error,
    /// `@L`, `@R`, or a bracket of `<X>` within a group.
    Sign(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Selection {
    None,
    /// `<X>`
    Chosen,
    /// `<name:X>`, with the pattern before the colon.
    Named(Span),
}

pub(super) struct Component {
    pub symbol: Expression<Leaf>,
    pub selection: Selection,
    /// With its angle brackets.
    pub whole: Span,
}

/// `if Parameter == "value"`
#[derive(Clone, Copy)]
pub(super) struct Condition {
    pub parameter: Span,
    pub operator: Span,
    pub value: Span,
}

#[derive(Default)]
pub(super) struct AlternativeText {
    pub opener: Span,
    pub span: Span,
    pub attributes: Vec<Attribute>,
    pub components: Vec<Component>,
    pub condition: Option<Condition>,
    /// With its `=>`.
    pub action: Option<Span>,
    pub is_damaged: bool,
}

#[derive(Default)]
pub(super) struct RuleText {
    pub attributes: Vec<Attribute>,
    pub is_public: bool,
    pub name: Span,
    pub parameters: Vec<Span>,
    pub written_type: Option<Span>,
    pub arrow: Span,
    pub alternatives: Vec<AlternativeText>,
    pub whole: Span,
    pub is_damaged: bool,
}

/// `"a" => Token::A`
pub(super) struct Conversion {
    pub attributes: Vec<Attribute>,
    pub terminal: Leaf,
    pub pattern: Span,
}

pub(super) struct TokenEnum {
    pub written_type: Option<Span>,
    pub conversions: Vec<Conversion>,
}

pub(super) enum MatchEntry {
    /// `_`
    Rest,
    /// With the terminal that it stands for. None if it is skipped.
    Literal(Span, Option<Leaf>),
}

pub(super) enum Statement {
    Grammar(Span, Vec<Attribute>),
    Rule(RuleText),
    Extern {
        keyword: Span,
        types: Vec<Span>,
        tokens: Option<TokenEnum>,
    },
    /// One list for the `match`, and one for each `else`.
    Match(Span, Vec<Vec<MatchEntry>>),
    Other,
}

impl AlternativeText {
    /// The positions of the components whose values the action gets.
    pub fn selected(&self) -> Vec<usize> {
        let has_selection = self.components.iter().any(|own| own.selection != Selection::None);
        let is_selected = |&position: &usize| {
            !has_selection || self.components[position].selection != Selection::None
        };
        (0..self.components.len()).filter(is_selected).collect()
    }

    /// The rules and tokens that it uses.
    pub fn names(&self) -> impl Iterator<Item = Span> {
        let leaves = self
            .components
            .iter()
            .flat_map(|own| own.symbol.descendants())
            .filter_map(Expression::leaf);
        leaves.filter_map(|leaf| {
            if let Leaf::Name(span) | Leaf::Literal(span) = *leaf { Some(span) } else { None }
        })
    }

    pub fn has_names(&self) -> bool {
        self.components.iter().any(|own| matches!(own.selection, Selection::Named(_)))
    }
}
