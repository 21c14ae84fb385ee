//! What one block of a Lezer grammar says. Blocks keep it, so an edit parses only what it touches.

use std::fmt::{self, Display};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHasher;

use crate::Span;

/// A name, or the value of a string.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Word {
    pub text: Arc<str>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Prop {
    pub name: Word,
    /// It is written with an `@`.
    pub is_built_in: bool,
    /// Each part, and whether it is a `{parameter}`.
    pub value: Vec<(Word, bool)>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Marker {
    /// How many parts of its sequence come before it.
    pub position: usize,
    pub name: Word,
    pub is_ambiguity: bool,
}

/// Code points from the first up to, but without, the second.
pub(crate) type Range = (u32, u32);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    /// The children are its arguments.
    Name(Word),
    Literal(Word),
    /// A set or a character class, as it is written and with its sorted ranges.
    Set(Arc<str>, Arc<[Range]>),
    Any,
    End,
    Sequence(Vec<Marker>),
    Choice,
    /// `?`, `*` or `+`
    Repeat(char),
    /// The children are the token and its values.
    Specialize {
        extends: bool,
        props: Vec<Prop>,
    },
    InlineRule(Word, Vec<Prop>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Expression {
    pub form: Form,
    pub children: Vec<Arc<Expression>>,
    /// For an argument put into a template, that of the parameter.
    pub span: Span,
    /// Equal for expressions that differ only in where they stand.
    pub shape: u64,
    pub depth: u32,
    /// About the length of its text.
    pub size: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum EntryKind {
    Rule,
    Top,
    /// With its expression. A scoped one has a body of rules.
    Skip,
    ScopedSkip,
    Precedences,
    Level,
    LeftLevel,
    RightLevel,
    CutLevel,
    Tokens,
    LocalTokens,
    LiteralToken,
    Else,
    TokenPrecedence,
    TokenConflict,
    ExternalTokens,
    ExternalSpecializer,
    ExternalProp,
    ExternalConflict,
    /// A name in a list of tokens or dialects.
    Member,
    Context,
    Dialects,
    #[default]
    Other,
}

/// A declaration or a rule, at any depth. Each kind leaves empty what it does not have.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Entry {
    pub kind: EntryKind,
    pub span: Span,
    /// For a declaration without a name, its keyword.
    pub name: Word,
    pub props: Vec<Prop>,
    pub parameters: Vec<Word>,
    pub expressions: Vec<Arc<Expression>>,
    pub entries: Vec<Entry>,
    pub open: Option<Span>,
    pub close: Option<Span>,
    /// For each alternative of a rule, the brace or bar before it and its own text.
    pub alternatives: Vec<(Span, Span)>,
    pub is_damaged: bool,
}

impl Expression {
    pub fn new(form: Form, children: Vec<Arc<Expression>>, span: Span) -> Arc<Self> {
        let mut hasher = FxHasher::default();
        std::mem::discriminant(&form).hash(&mut hasher);
        let mut size = 1u32;
        let mut add = |text: &str, tag: usize| {
            (text, tag).hash(&mut hasher);
            size = size.saturating_add(text.len() as u32);
        };
        match &form {
            Form::Name(word) | Form::Literal(word) | Form::InlineRule(word, _) => add(&word.text, 0),
            Form::Set(_, ranges) => {
                ranges.iter().for_each(|range| add("", (range.0 as usize) << 8 ^ range.1 as usize))
            }
            Form::Sequence(markers) => markers
                .iter()
                .for_each(|next| add(&next.name.text, 2 * next.position + usize::from(next.is_ambiguity))),
            Form::Repeat(operator) => add("", *operator as usize),
            Form::Specialize { extends, .. } => add("", usize::from(*extends)),
            Form::Any | Form::End | Form::Choice => {}
        }
        for prop in form.props() {
            add(&prop.name.text, 2);
            prop.value.iter().for_each(|(part, is_parameter)| add(&part.text, usize::from(*is_parameter)));
        }
        children.iter().for_each(|child| child.shape.hash(&mut hasher));
        let depth = 1 + children.iter().map(|child| child.depth).max().unwrap_or(0);
        let size = children.iter().fold(size, |sum, child| sum.saturating_add(child.size));
        Arc::new(Self { form, children, span, shape: hasher.finish(), depth, size })
    }

    pub fn is_empty(&self) -> bool {
        matches!(self.form, Form::Sequence(_)) && self.children.is_empty()
    }

    /// Its alternatives, or itself.
    pub fn choices(self: &Arc<Self>) -> &[Arc<Self>] {
        if self.form == Form::Choice { &self.children } else { std::slice::from_ref(self) }
    }

    /// Equality that ignores positions.
    pub fn is_same(&self, other: &Self) -> bool {
        let same_props = |ours: &[Prop], theirs: &[Prop]| {
            fn texts(prop: &Prop) -> impl Iterator<Item = (&str, bool)> {
                let parts = prop.value.iter().map(|(part, is_parameter)| (&*part.text, *is_parameter));
                [(&*prop.name.text, false)].into_iter().chain(parts)
            }
            ours.iter().flat_map(texts).eq(theirs.iter().flat_map(texts))
        };
        let is_same_form = || match (&self.form, &other.form) {
            (Form::Name(ours), Form::Name(theirs))
            | (Form::Literal(ours), Form::Literal(theirs))
            | (Form::InlineRule(ours, _), Form::InlineRule(theirs, _)) => ours.text == theirs.text,
            (Form::Set(_, ours), Form::Set(_, theirs)) => ours == theirs,
            (Form::Sequence(ours), Form::Sequence(theirs)) => {
                let key = |marker: &Marker| (marker.position, marker.name.text.clone(), marker.is_ambiguity);
                ours.iter().map(key).eq(theirs.iter().map(key))
            }
            (Form::Specialize { extends: ours, .. }, Form::Specialize { extends: theirs, .. }) => {
                ours == theirs
            }
            (ours, theirs) => ours == theirs,
        };
        self.shape == other.shape
            && is_same_form()
            && same_props(self.form.props(), other.form.props())
            && self.children.len() == other.children.len()
            && self.children.iter().zip(&other.children).all(|(ours, theirs)| ours.is_same(theirs))
    }

    fn shift(&mut self, distance: isize) {
        self.span = self.span.moved(distance);
        match &mut self.form {
            Form::Name(word) | Form::Literal(word) => word.shift(distance),
            Form::Sequence(markers) => markers.iter_mut().for_each(|marker| marker.name.shift(distance)),
            Form::Specialize { props, .. } => shift_props(props, distance),
            Form::InlineRule(name, props) => {
                name.shift(distance);
                shift_props(props, distance);
            }
            _ => {}
        }
        self.children.iter_mut().for_each(|child| Arc::make_mut(child).shift(distance));
    }
}

/// An expression as a key that ignores positions.
#[derive(Clone)]
pub(crate) struct Shape(pub Arc<Expression>);

impl PartialEq for Shape {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_same(&other.0)
    }
}

impl Eq for Shape {}

impl Hash for Shape {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.shape.hash(hasher);
    }
}

impl Form {
    pub fn props(&self) -> &[Prop] {
        match self {
            Form::Specialize { props, .. } | Form::InlineRule(_, props) => props,
            _ => &[],
        }
    }
}

impl Word {
    fn shift(&mut self, distance: isize) {
        self.span = self.span.moved(distance);
    }
}

fn shift_props(props: &mut [Prop], distance: isize) {
    for prop in props {
        prop.name.shift(distance);
        prop.value.iter_mut().for_each(|(part, _)| part.shift(distance));
    }
}

impl Entry {
    pub fn moved(&self, distance: isize) -> Entry {
        let mut entry = self.clone();
        entry.shift(distance);
        entry
    }

    pub fn shift(&mut self, distance: isize) {
        let alternatives = self.alternatives.iter_mut().flat_map(|(opener, span)| [opener, span]);
        let spans = alternatives.chain(&mut self.open).chain(&mut self.close).chain([&mut self.span]);
        spans.for_each(|span| *span = span.moved(distance));
        self.parameters.iter_mut().chain([&mut self.name]).for_each(|word| word.shift(distance));
        shift_props(&mut self.props, distance);
        self.expressions.iter_mut().for_each(|expression| Arc::make_mut(expression).shift(distance));
        self.entries.iter_mut().for_each(|entry| entry.shift(distance));
    }
}

/// The value as a string of the notation.
pub(crate) fn quoted(value: &str) -> String {
    let mut text = String::from('"');
    for next in value.chars() {
        match next {
            '"' | '\\' | '\n' | '\r' | '\t' => text.extend(next.escape_default()),
            _ if next.is_control() || (next.is_whitespace() && next != ' ') => {
                text.extend(next.escape_unicode())
            }
            _ => text.push(next),
        }
    }
    text + "\""
}

/// Without markers and props, and with an inline rule as its name alone.
impl Display for Expression {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let binding = |expression: &Expression| match expression.form {
            Form::Choice => 0,
            Form::Sequence(_) if !expression.is_empty() => 1,
            _ => 2,
        };
        let mut list = |before: &str, between: &str, after: &str, least_binding| {
            out.write_str(before)?;
            for (position, child) in self.children.iter().enumerate() {
                out.write_str(if position > 0 { between } else { "" })?;
                if binding(child) < least_binding {
                    write!(out, "({child})")?
                } else {
                    write!(out, "{child}")?
                }
            }
            out.write_str(after)
        };
        match &self.form {
            Form::Name(name) if !self.children.is_empty() => list(&format!("{}<", name.text), ", ", ">", 0),
            Form::Specialize { extends: true, .. } => list("@extend<", ", ", ">", 0),
            Form::Specialize { .. } => list("@specialize<", ", ", ">", 0),
            Form::Sequence(_) if self.is_empty() => out.write_str("()"),
            Form::Sequence(_) => list("", " ", "", 1),
            Form::Choice => list("", " | ", "", 0),
            Form::Repeat(operator) => list("", "", &operator.to_string(), 2),
            Form::Name(name) | Form::InlineRule(name, _) => out.write_str(&name.text),
            Form::Literal(value) => out.write_str(&quoted(&value.text)),
            Form::Set(written, _) => out.write_str(written),
            Form::Any => out.write_str("_"),
            Form::End => out.write_str("@eof"),
        }
    }
}
