//! The text of one production that a pass has made.
//!
//! It starts from the text of the alternative that the production's action comes from, and changes
//! only the symbols that differ. So comments, labels and layout stay.

use std::ops::Range;

use super::Writer;
use crate::dialect::Bare;
use crate::rules::Value;
use crate::{Alternative, Edit, Element, NameId, NamedProduction, Rules, Span, apply_edits};

impl<'a> Writer<'a> {
    /// None if an action would lose its meaning.
    pub(super) fn production(self, rules: &Rules, production: &NamedProduction) -> Option<String> {
        let value = production.value.as_ref().filter(|_| !self.drops_actions);
        if matches!(value, Some(Value::Action { .. })) {
            return self.writing().rewritten(self, rules, production);
        }
        let precedence = production
            .precedence
            .and_then(|name| self.writing().precedence_of(self.spelling(name)));
        Some(self.writing().bare_alternative(Bare {
            name: rules.spelling(production.lhs),
            row: &if production.rhs.is_empty() {
                self.own_empty().to_string()
            } else {
                self.row(rules, &production.rhs)?
            },
            precedence: precedence.as_deref(),
            passes_on: value.is_some(),
        }))
    }

    /// The text of the production's alternative, with the symbols that differ replaced.
    pub(crate) fn with_symbols_changed(
        self,
        rules: &Rules,
        production: &NamedProduction,
    ) -> Option<String> {
        let empty = self.writing().empty();
        let Some(Value::Action { alternative: index, arguments }) = &production.value else {
            return None;
        };
        let (alternative, written) =
            (&self.reading.alternatives[*index as usize], &rules.written[*index as usize].rhs);
        let mut edits = match self.source.dialect().actions() {
            Some(actions) => actions.carry(rules, alternative, production)?,
            None => Vec::new(),
        };
        edits.extend(self.dropped_precedence(alternative, production));
        if written.is_empty() && !production.rhs.is_empty() {
            let row = self.row(rules, &production.rhs)?;
            let start = alternative.span.start();
            let span = Span::new(start, alternative.symbols.end().max(start));
            let gap =
                if self.text[span.end()..].starts_with(char::is_whitespace) && !span.is_empty() {
                    ""
                } else {
                    " "
                };
            edits.push(Edit::replace(span, row + gap));
        }
        for (span, positions) in self.places(written, arguments, production.rhs.len()) {
            let (is_several, text) =
                (positions.len() > 1, self.row(rules, &production.rhs[positions])?);
            if text != span.of(self.text) {
                edits.push(self.spaced(alternative.span, span, text, is_several));
            }
        }
        let text = self.edited(alternative.span, edits)?;
        let has_become_empty = production.rhs.is_empty() && !written.is_empty();
        Some(
            format!("{} {}", if has_become_empty { empty } else { "" }, text.trim())
                .trim()
                .to_string(),
        )
    }

    /// The sign with which the file writes an empty alternative, if it has one.
    fn own_empty(self) -> &'a str {
        const MOST_ALTERNATIVES: usize = 200;
        let signs = self.reading.alternatives.iter().take(MOST_ALTERNATIVES).map(|own| own.symbols);
        let is_sign = |own: &Span| {
            !own.is_empty()
                && self.reading.mentions_in(*own).is_empty()
                && own.of(self.text).chars().all(char::is_alphabetic)
        };
        signs.into_iter().find(is_sign).map_or("", |own| own.of(self.text))
    }

    /// Takes out the alternative's mark of precedence if the production has none.
    pub(crate) fn dropped_precedence(
        self,
        alternative: &Alternative,
        production: &NamedProduction,
    ) -> Option<Edit> {
        let mark = alternative.precedence.filter(|_| production.precedence.is_none())?;
        let start = alternative.span.start()
            + self.text[alternative.span.start()..mark.start()].trim_end().len();
        Some(Edit::replace(Span::new(start, mark.end()), ""))
    }

    /// The place of each written element, with the positions of the new elements that go there.
    fn places(
        self,
        written: &[Element],
        arguments: &[Value],
        len: usize,
    ) -> Vec<(Span, Range<usize>)> {
        debug_assert_eq!(written.len(), arguments.len());
        let mut places: Vec<(Span, Range<usize>)> = Vec::new();
        for (&(_, span), argument) in written.iter().zip(arguments) {
            let start = places.last().map_or(0, |(_, positions)| positions.end);
            match (argument, places.last_mut()) {
                (&Value::Inside(position), Some((run, _))) if position < start => {
                    *run = run.to(span)
                }
                (Value::Symbol(_), _) => places.push((span, start..argument.end().max(start))),
                // The label would name something else now.
                _ => places.push((self.source.with_label(span), start..argument.end().max(start))),
            }
        }
        if let Some((_, positions)) = places.last_mut() {
            positions.end = len;
        }
        places
    }

    /// Elements that are neighbours in the file keep what lies between them there.
    fn row(self, rules: &Rules, elements: &[Element]) -> Option<String> {
        let space = if self.reading.options.is_compact { "" } else { " " };
        let (mut row, mut end) = (String::new(), None);
        for &(name, span) in elements {
            if let Some(end) = end {
                let between =
                    Some(Span::new(end, span.start())).filter(|_| 0 < end && end <= span.start());
                row += between
                    .filter(|&between| self.is_trivia(between))
                    .map_or(space, |between| between.of(self.text));
            }
            row += &self.element(rules, (name, span))?;
            end = Some(span.end());
        }
        Some(row)
    }

    fn is_trivia(self, span: Span) -> bool {
        self.reading.mentions_in(span).is_empty()
            && self.source.tree.tokens_in(span).all(|token| token.kind.is_comment())
    }

    pub(crate) fn element(self, rules: &Rules, (name, span): Element) -> Option<String> {
        if self.drops_actions
            && self
                .source
                .tree
                .token_at(span.start())
                .is_some_and(|own| name == NameId::TEXT && own.kind.is_action())
        {
            return Some("{ }".to_string());
        }
        if name == NameId::TEXT {
            let within = rules
                .replaced_within
                .iter()
                .filter(|&&(inner, _)| inner != span && span.covers(inner));
            let edit = |&(inner, name): &(Span, NameId)| {
                Some(self.spaced(span, inner, self.element(rules, (name, inner))?, false))
            };
            return self.edited(span, within.map(edit).collect::<Option<_>>()?);
        }
        if rules.grouped.contains(&name) {
            return self.group(rules, name);
        }
        Some(match rules.added_name(name) {
            Some(spelling) => spelling.to_string(),
            None if self.reading.name_at(span) == Some(name) => span.of(self.text).to_string(),
            None => rules.spelling(name).to_string(),
        })
    }

    /// A rule's productions as one factor.
    fn group(self, rules: &Rules, name: NameId) -> Option<String> {
        let writes_empty = self.writing().prefers_groups();
        let productions = rules.productions_of(name);
        let written = productions.clone().filter(|own| writes_empty || !own.rhs.is_empty());
        let written: Vec<String> =
            written.map(|own| self.production(rules, own)).collect::<Option<_>>()?;
        let choice = format!("({})", written.join(" | "));
        let is_optional = !written.is_empty() && written.len() < productions.count();
        Some(if is_optional { format!("({choice}?)") } else { choice })
    }

    /// Replaces a span inside `whole`, with a space on each side where the text could join its
    /// neighbour.
    fn spaced(self, whole: Span, span: Span, text: String, is_several: bool) -> Edit {
        let before = self.text[whole.start()..span.start()].chars().next_back();
        let after = self.text[span.end()..whole.end()].chars().next();
        let is_apart = |neighbour: Option<char>| {
            self.reading.options.is_compact || neighbour.is_none_or(char::is_whitespace)
        };
        if text.is_empty() {
            return match after {
                Some(' ') if is_apart(before) => {
                    Edit::replace(Span::new(span.start(), span.end() + 1), "")
                }
                _ => {
                    Edit::replace(span, if is_apart(before) || is_apart(after) { "" } else { " " })
                }
            };
        }
        let is_bracket = |character: char| "()[]{}".contains(character);
        let could_join = |(one, other): (char, char)| {
            one.is_alphanumeric() == other.is_alphanumeric()
                && !is_bracket(one)
                && !is_bracket(other)
        };
        let gap = |neighbour: Option<char>, own: Option<char>| {
            if !is_apart(neighbour) && (is_several || neighbour.zip(own).is_some_and(could_join)) {
                " "
            } else {
                ""
            }
        };
        Edit::replace(
            span,
            format!(
                "{}{text}{}",
                gap(before, text.chars().next()),
                gap(after, text.chars().next_back())
            ),
        )
    }

    /// The text of the span after edits within it. None if two of them want the same text, as when
    /// a mid-rule action is both moved and renumbered.
    pub(crate) fn edited(self, span: Span, mut edits: Vec<Edit>) -> Option<String> {
        edits.sort_by_key(|edit| edit.span);
        let are_apart = edits.windows(2).all(|pair| pair[0].span.end() <= pair[1].span.start());
        (are_apart && edits.iter().all(|edit| span.covers(edit.span))).then_some(())?;
        edits.iter_mut().for_each(|edit| edit.span = edit.span.moved(-(span.start() as isize)));
        Some(apply_edits(span.of(self.text), &edits))
    }
}
