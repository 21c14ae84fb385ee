//! Adds, removes and merges rules.

use super::Writer;
use crate::lines::has_line_break;
use crate::yacc::{Target, references};
use crate::{Alternative, Dialect, Edit, Kind, NameId, NameKind, Rule, Span};

impl<'a> Writer<'a> {
    pub(super) fn empty(self) -> &'static str {
        match self.source.dialect() {
            Dialect::Yacc => "%empty",
            Dialect::Lezer => "\"\"",
            _ => "ε",
        }
    }

    /// What goes between two alternatives that take this one's place.
    pub(super) fn separator(self, alternative: &Alternative) -> String {
        let rule = self.reading.rule_of(alternative);
        let openers =
            self.reading.alternatives[rule.alternatives.clone()].iter().map(|own| own.opener.start());
        let own_line = openers.into_iter().find(|&opener| self.is_first_on_line(opener));
        let column = own_line.or(has_line_break(rule.span.of(self.text)).then_some(rule.arrow.end() - 1));
        let column = column.map(|at| (0..=at).rev().find(|&at| self.text.is_char_boundary(at)).unwrap_or(0));
        column.map_or(" | ".to_string(), |column| {
            format!("{}{}| ", self.line_break(), self.indentation(column))
        })
    }

    /// A rule below another, in its style.
    pub fn add_rule(self, below: &Rule, name: &str, body: Option<&str>) -> Edit {
        let head = &self.text[below.name_span.end()..below.arrow.end()];
        let head = if head.trim() == below.arrow.of(self.text) {
            head.to_string()
        } else {
            format!(" {}", below.arrow.of(self.text))
        };
        let terminator = below.terminator.map_or(String::new(), |end| format!(" {}", end.of(self.text)));
        let gap = self.line_break().repeat(if has_line_break(below.span.of(self.text)) { 2 } else { 1 });
        let gap = gap + &self.indentation(below.span.start()).replace(|_| !self.is_lezer(), "");
        let rule = format!("{gap}{name}{head} {}{terminator}", body.unwrap_or(self.empty()));
        Edit::insert(self.past_comments(below.span.end()), rule)
    }

    /// Removes its rules and its declarations. Comments stay.
    pub fn remove_name(self, name: NameId) -> Vec<Edit> {
        let mut edits = self.undeclare(name);
        edits.extend(self.reading.rules_of(name).map(|rule| self.remove(rule.span)));
        edits.sort_by_key(|edit| edit.span);
        edits
    }

    /// The tokens of the name's alternatives, with `None` for either of the twins.
    fn shape(self, name: NameId, twins: [NameId; 2]) -> Vec<Vec<Option<&'a str>>> {
        let token = |span: Span| {
            let is_twin = self
                .reading
                .mention_at(span.start())
                .is_some_and(|found| found.span == span && twins.contains(&found.name));
            (!is_twin).then(|| span.of(self.text))
        };
        let alternative = |index: usize| {
            let tokens = self.source.tree.tokens_in(self.reading.alternatives[index].span);
            let kept = tokens.filter(|own| !own.kind.is_comment() && own.span.of(self.text) != self.empty());
            kept.map(|own| token(own.span)).collect()
        };
        let mut shape: Vec<_> =
            self.reading.rules_of(name).flat_map(|rule| rule.alternatives.clone()).map(alternative).collect();
        shape.sort();
        shape
    }

    /// Uses `kept` wherever `dropped` stood. None unless their rules, actions and types are equal.
    pub fn merge(self, kept: NameId, dropped: NameId) -> Option<Vec<Edit>> {
        let twins = [kept, dropped];
        let are_equal = kept != dropped && self.shape(kept, twins) == self.shape(dropped, twins);
        (are_equal && self.may_replace(dropped) && self.type_of(kept) == self.type_of(dropped))
            .then_some(())?;
        let mut edits = self.remove_name(dropped);
        for span in self.uses(dropped) {
            let rule = self.reading.rule_at(span.start())?;
            if rule.name == dropped {
                continue;
            }
            let actions = self.source.tree.tokens_in(rule.span).filter(|token| token.kind.is_action());
            let mut named = actions
                .flat_map(|action| references(self.text, action.span))
                .filter(|found| found.target == Target::Name);
            if named.any(|found| twins.iter().any(|&twin| found.key.of(self.text) == self.spelling(twin))) {
                return None;
            }
            edits.push(Edit::replace(span, self.spelling(kept)));
        }
        Some(edits)
    }

    /// Moves a run of whole symbols of one alternative to a new rule. None if an action would lose its meaning.
    pub fn extract(self, selection: Span, name: &str) -> Option<Vec<Edit>> {
        let user = &self.reading.alternatives[self.reading.alternative_at(selection.start())?];
        let rule = self.reading.rule_of(user);
        let chosen = selection.of(self.text);
        let start = selection.start() + chosen.len() - chosen.trim_start().len();
        let span = Span::new(start, start + chosen.trim().len());
        let splits = |at: usize| {
            let is_inside = |other: Span| other.start() < at && at < other.end();
            let in_word = self.source.tree.token_at(at).is_some_and(|token| is_inside(token.span));
            in_word && self.reading.mention_at(at).is_none_or(|mention| is_inside(mention.span))
        };
        let is_plain = self.source.tree.tokens_in(span).all(|token| {
            self.is_lezer()
                || (!token.kind.is_action() && !matches!(token.kind, Kind::Label | Kind::Directive))
        });
        let count = if self.is_lezer() { span.len() } else { self.reading.mentions_in(span).len() };
        let is_plain = is_plain && self.reading.name(rule.name).kind == NameKind::Nonterminal;
        let is_whole = !splits(span.start()) && !splits(span.end()) && self.with_label(span) == span;
        (count > 0 && user.symbols.covers(span) && is_plain && is_whole && !self.reading.has_errors())
            .then_some(())?;
        let gap = |next: Option<char>| {
            if next.is_some_and(char::is_alphanumeric) && !self.reading.options.is_compact { " " } else { "" }
        };
        let padded = format!(
            "{}{name}{}",
            gap(self.text[..span.start()].chars().next_back()),
            gap(self.text[span.end()..].chars().next())
        );
        let mut edits =
            vec![Edit::replace(span, padded), self.add_rule(rule, name, Some(span.of(self.text)))];
        if self.is_yacc() {
            edits.extend(self.renumbered_after(user, span, count)?);
        }
        Some(edits)
    }

    fn renumbered_after(self, user: &Alternative, moved: Span, count: usize) -> Option<Vec<Edit>> {
        let slots = self.slots_of(user);
        let before = slots.iter().take_while(|slot| slot.token.span.start() < moved.start()).count();
        let passes_typed_value = before == 0
            && !slots.last()?.token.kind.is_action()
            && self.type_of(self.reading.rule_of(user).name).is_some();
        (!passes_typed_value && !self.has_reference(|target| matches!(target, Target::Position(..=0))))
            .then_some(())?;
        let mut edits = Vec::new();
        let actions = slots.iter().filter(|slot| slot.token.kind.is_action());
        for reference in actions.flat_map(|action| references(self.text, action.token.span)) {
            let is_named =
                |slot: &crate::yacc::Slot| slot.name(self.text) == Some(reference.key.of(self.text));
            match reference.target {
                Target::Position(position) if position as usize > before + count => {
                    edits.push(Edit::replace(reference.key, (position as usize + 1 - count).to_string()));
                }
                Target::Position(position) if position as usize > before => return None,
                Target::Name if slots.get(before..before + count)?.iter().any(is_named) => return None,
                _ => {}
            }
        }
        Some(edits)
    }
}
