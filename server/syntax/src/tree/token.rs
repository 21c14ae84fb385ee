//! The kinds of tokens, which all dialects share.

use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Comment,
    /// A comment that holds example inputs.
    ExampleComment,
    /// `# …` after `;` or `.`: a comment if that is the file's terminator.
    PossibleComment,
    /// A line of the generator's preprocessor, with the text that it leaves out.
    Conditional,
    Directive,
    /// A directive's argument that names no symbol.
    Argument,
    RuleName,
    Name,
    Literal,
    Number,
    Pattern,
    Tag,
    /// `[name]` in Yacc, the `A` of `expr(A)` in Lemon, `(3)` before a native rule, a prop's name in Lezer.
    Label,
    /// In Lezer, the braces of a rule that is not inline are its arrow and its terminator.
    Arrow,
    Bar,
    Terminator,
    Punctuation,
    /// `%%`
    Separator,
    /// Host-language code outside the rules.
    Code,
    Action,
    /// An action that counts as a symbol of its production.
    MidAction,
    /// One whose semantic value is used.
    ValuedMidAction,
    /// Code whose closing brace is missing.
    UnclosedCode,
    /// Text passed over after an error.
    Skipped,
}

impl Kind {
    pub fn is_comment(self) -> bool {
        matches!(self, Kind::Comment | Kind::ExampleComment | Kind::Conditional)
    }

    pub fn is_action(self) -> bool {
        matches!(self, Kind::Action | Kind::MidAction | Kind::ValuedMidAction)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Token {
    #[inline]
    pub(crate) fn moved(self, distance: isize) -> Token {
        Token { span: self.span.moved(distance), ..self }
    }
}
