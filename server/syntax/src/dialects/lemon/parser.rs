//! The parts of one rule: `name(A) ::= x(B) Y|Z. [PREC] { action }`.

use crate::tree::Cursor;
use crate::{Alternative, Kind, Source, Span};

pub(super) struct Component {
    /// One name, or those of `A|B`.
    pub members: Vec<Span>,
    pub symbol: Span,
    pub label: Option<Span>,
    /// With its label.
    pub whole: Span,
}

pub(super) struct RuleText {
    pub head: Component,
    pub arrow: Span,
    pub components: Vec<Component>,
    pub dot: Option<Span>,
    /// With its brackets, and the token alone.
    pub precedence: Option<(Span, Span)>,
    pub action: Option<Span>,
}

impl RuleText {
    /// The cursor must stand at a name. What follows a mistake is left out.
    pub fn read(cursor: &mut Cursor) -> Self {
        let name = cursor.take_any().unwrap_or(cursor.whole());
        let head = labelled(cursor, vec![name]);
        let arrow = Span::at(head.whole.end());
        let mut rule =
            Self { head, arrow, components: Vec::new(), dot: None, precedence: None, action: None };
        rule.read_body(cursor);
        rule
    }

    pub fn of(source: &Source, alternative: &Alternative) -> Self {
        let name = source.reading.rule_of(alternative).name_span;
        Self::read(&mut Cursor::of_statement_at(&source.tree, name.start()))
    }

    fn read_body(&mut self, cursor: &mut Cursor) -> Option<()> {
        self.arrow = cursor.expect("::=")?;
        while let Some(first) = cursor.take_kind(&[Kind::Name]) {
            let mut members = vec![first];
            while let Some(bar) = cursor.take("|").or_else(|| cursor.take("/")) {
                match cursor
                    .take_if(|next| next.kind == Kind::Name && next.span.start() == bar.end())
                {
                    Some(member) => members.push(member),
                    None => cursor.error(bar, BAR_MESSAGE)?,
                }
            }
            self.components.push(labelled(cursor, members));
        }
        if let Some(quoted) =
            cursor.take_if(|next| next.kind == Kind::Literal).or_else(|| cursor.take("'"))
        {
            return cursor
                .error(quoted, "Lemon has no quoted tokens: give this one a name in capitals");
        }
        if let Some(bar) = cursor.take("|") {
            return cursor.error(bar, BAR_MESSAGE);
        }
        self.dot = Some(cursor.expect(".")?);
        loop {
            if self.precedence.is_none()
                && let Some(opener) = cursor.take("[")
            {
                let token = cursor.expect_kind(&[Kind::Name], "a token")?;
                self.precedence = Some((opener.to(cursor.expect("]")?), token));
            } else if self.action.is_none()
                && let Some(action) = cursor.take_kind(&[Kind::Action])
            {
                self.action = Some(action);
            } else {
                return cursor
                    .expect_end("after a rule, which has one [PRECEDENCE] and one action at most");
            }
        }
    }

    /// Whether its first symbol has the label of its name, which makes their values one.
    pub fn shares_label(&self, text: &str) -> bool {
        let first = self.components.first().and_then(|own| own.label);
        self.head.label.zip(first).is_some_and(|(one, other)| one.of(text) == other.of(text))
    }
}

const BAR_MESSAGE: &str =
    "In Lemon, | joins tokens without spaces, as in A|B; each alternative is a rule of its own";

fn labelled(cursor: &mut Cursor, members: Vec<Span>) -> Component {
    let symbol = members[0].to(cursor.previous());
    let label = cursor.take("(").and_then(|_| cursor.expect_kind(&[Kind::Label], "a label"));
    if label.is_some() {
        cursor.expect(")");
    }
    Component { members, symbol, label, whole: symbol.to(cursor.previous()) }
}
