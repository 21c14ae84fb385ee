use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

impl Severity {
    pub fn key(self) -> &'static str {
        ["error", "warning", "information", "hint"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    ShiftReduce,
    ReduceReduce,
    Syntax,
    Notation,
    UndefinedSymbol,
    UnusedToken,
    UnreachableRule,
    UnproductiveRule,
    NeverReduced,
    Example,
    Limit,
    Expect,
    Declaration,
    UnknownDirective,
    UnknownDialect,
    ActionReference,
    LalrChangesLanguage,
    InconsistentSkip,
    OverlappingTokens,
    EmptyToken,
    TokenContext,
    TokenPrecedence,
}

impl Code {
    pub fn key(self) -> &'static str {
        match self {
            Code::ShiftReduce => "shift-reduce",
            Code::ReduceReduce => "reduce-reduce",
            Code::Syntax => "syntax",
            Code::Notation => "notation",
            Code::UndefinedSymbol => "undefined-symbol",
            Code::UnusedToken => "unused-token",
            Code::UnreachableRule => "unreachable-rule",
            Code::UnproductiveRule => "unproductive-rule",
            Code::NeverReduced => "never-reduced",
            Code::Example => "example",
            Code::Limit => "limit",
            Code::Expect => "expect",
            Code::Declaration => "declaration",
            Code::UnknownDirective => "unknown-directive",
            Code::UnknownDialect => "unknown-dialect",
            Code::ActionReference => "action-reference",
            Code::LalrChangesLanguage => "lalr-changes-language",
            Code::InconsistentSkip => "inconsistent-skip",
            Code::OverlappingTokens => "overlapping-tokens",
            Code::EmptyToken => "empty-token",
            Code::TokenContext => "token-context",
            Code::TokenPrecedence => "token-precedence",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub(crate) fn quote(span: Span, written: &str) -> Self {
        Self::replace(span, format!("\"{written}\""))
    }

    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::replace(Span::at(offset), text)
    }
}

/// The edits must not overlap. Insertions at one place keep their order.
pub fn apply_edits(text: &str, edits: &[Edit]) -> String {
    let mut sorted: Vec<&Edit> = edits.iter().collect();
    sorted.sort_by_key(|edit| edit.span);
    let (mut edited, mut done) = (String::with_capacity(text.len() + 64), 0);
    for edit in sorted {
        edited.extend([&text[done..edit.span.start()], &edit.text]);
        done = edit.span.end();
    }
    edited + &text[done..]
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    /// Plain text. The first line stands on its own.
    pub message: String,
    pub related: Vec<(Span, String)>,
    pub fixes: Vec<Fix>,
    /// The number of the automaton's state that the message gives as its example.
    pub state: Option<usize>,
}

impl Problem {
    pub fn new(severity: Severity, code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            severity,
            span,
            message: message.into(),
            related: Vec::new(),
            fixes: Vec::new(),
            state: None,
        }
    }

    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, span, message)
    }

    pub fn warning(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, span, message)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn with_fix(mut self, title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        self.fixes.push(Fix { title: title.into(), edits: edits.into_iter().collect() });
        self
    }

    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push((span, message.into()));
        self
    }

    /// Names what was probably meant, if anything, and offers to write it at the places.
    pub(crate) fn suggesting(mut self, meant: Option<&str>, places: impl IntoIterator<Item = Span>) -> Self {
        let Some(meant) = meant else { return self };
        self.message += &format!("; did you mean {meant}?");
        self.with_fix(format!("Change to {meant}"), places.into_iter().map(|span| Edit::replace(span, meant)))
    }

    /// Points at the first few of the other places with the same mistake.
    pub(crate) fn also_at(mut self, places: impl Iterator<Item = Span>) -> Self {
        const MOST_PLACES: usize = 10;
        self.related.extend(places.take(MOST_PLACES).map(|span| (span, "Also here".to_string())));
        self
    }

    pub(crate) fn moved(mut self, distance: isize) -> Self {
        self.spans_mut().for_each(|span| *span = span.moved(distance));
        self
    }

    pub(crate) fn spans_mut(&mut self) -> impl Iterator<Item = &mut Span> {
        let edits = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.span);
        let related = self.related.iter_mut().map(|(span, _)| span);
        edits.chain(related).chain([&mut self.span])
    }
}

/// Source text as a message quotes it: one line of bounded length.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 100;
    let line = text.chars().take_while(|next| !matches!(next, '\n' | '\r'));
    let shown: String = line.take(LONGEST).collect();
    if shown.len() < text.len() { shown + "…" } else { shown }
}
