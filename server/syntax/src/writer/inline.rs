//! Replaces a nonterminal by its alternatives.

use super::Writer;
use crate::yacc::{Slot, Target, references, slots};
use crate::{Alternative, Edit, Kind, NameId, Role, Span, apply_edits};

const MOST_VARIANTS: usize = 64;

/// One alternative of the nonterminal.
#[derive(Clone, Copy)]
struct Body<'a> {
    text: &'a str,
    symbol_count: usize,
}

impl<'a> Writer<'a> {
    /// None if it is recursive or the start, or if an action would lose its meaning.
    pub fn inline(self, name: NameId) -> Option<Vec<Edit>> {
        let bodies = self.bodies(name).filter(|_| self.may_replace(name))?;
        let uses: Vec<Span> = self.uses(name).collect();
        let mut edits = self.remove_name(name);
        let alternative_of = |span: &Span| self.reading.alternative_at(span.start());
        for uses in uses.chunk_by(|one, other| alternative_of(one) == alternative_of(other)) {
            let index = alternative_of(&uses[0])?;
            let user = &self.reading.alternatives[index];
            if self.reading.rule_of(user).name == name {
                return None;
            }
            let is_written =
                self.reading.productions_from(index).all(|own| self.reading.origin(own).is_written);
            if self.is_yacc() || (is_written && !self.is_lezer()) {
                edits.push(Edit::replace(user.span, self.multiplied(user, uses, &bodies)?));
            } else {
                edits.extend(uses.iter().map(|&span| Edit::replace(span, group(&bodies))));
            }
        }
        (!uses.is_empty()).then_some(edits)
    }

    pub(super) fn uses(self, name: NameId) -> impl Iterator<Item = Span> {
        self.reading.mentions_of(name).filter(|mention| mention.role == Role::Use).map(|mention| mention.span)
    }

    /// `$0` and `$-1` reach into the rule around them, so no rewrite is safe in a file that has one.
    pub(super) fn may_replace(self, name: NameId) -> bool {
        if self.is_lezer() {
            return self.is_plain_lezer_rule(name);
        }
        let (Some(grammar), Some(symbol)) = (&self.reading.grammar, self.reading.name(name).symbol) else {
            return false;
        };
        let mut starts = grammar.productions_of(grammar.start()).iter();
        let is_start = symbol == grammar.start() || starts.any(|&start| grammar.rhs(start).contains(&symbol));
        !is_start
            && !self.reading.has_errors()
            && !self.has_reference(|target| matches!(target, Target::Position(..=0)))
    }

    /// A capital, a prop or a parameter would show in the syntax tree, and a scope decides what is skipped.
    fn is_plain_lezer_rule(self, name: NameId) -> bool {
        let is_unscoped = |span: Span| {
            self.directive_at(span.start())
                .first()
                .is_some_and(|first| first.kind == Kind::RuleName || first.span.of(self.text) == "@top")
        };
        let is_bare = |rule: &crate::Rule| {
            self.text[rule.span.start()..rule.arrow.start()].trim_end() == rule.name_span.of(self.text)
        };
        let named = self.reading.name(name);
        named.kind == crate::NameKind::Nonterminal
            && named.shown.starts_with(char::is_lowercase)
            && !self.reading.has_errors()
            && self.reading.rules_of(name).all(is_bare)
            && self.reading.mentions_of(name).all(|mention| is_unscoped(mention.span))
    }

    pub(super) fn has_reference(self, is_wanted: impl Fn(Target) -> bool) -> bool {
        let actions = self.source.tree.tokens().filter(|token| token.kind.is_action());
        actions
            .flat_map(|action| references(self.text, action.span))
            .any(|reference| is_wanted(reference.target))
    }

    fn bodies(self, name: NameId) -> Option<Vec<Body<'a>>> {
        let reading = self.reading;
        let body = |index: usize| {
            let alternative = &reading.alternatives[index];
            let is_plain = self.source.tree.tokens_in(alternative.span).all(|token| match token.kind {
                _ if self.is_lezer() => true,
                Kind::Directive => token.span.of(self.text) == "%empty",
                kind => !kind.is_action() && kind != Kind::Label,
            });
            let symbol_count = reading.mentions_in(alternative.span).len();
            let text =
                if symbol_count == 0 && !self.is_lezer() { "" } else { alternative.symbols.of(self.text) };
            is_plain.then_some(Body { text, symbol_count })
        };
        let bodies: Vec<Body> = reading
            .rules_of(name)
            .flat_map(|rule| rule.alternatives.clone())
            .map(body)
            .collect::<Option<_>>()?;
        (!bodies.is_empty()).then_some(bodies)
    }

    /// The alternative once for each way to choose a body for each use.
    fn multiplied(self, user: &Alternative, uses: &[Span], bodies: &[Body]) -> Option<String> {
        let count = bodies.len().checked_pow(uses.len() as u32).filter(|&count| count <= MOST_VARIANTS)?;
        let variant = |number: usize| {
            let digit = |position: usize| {
                number / bodies.len().pow((uses.len() - 1 - position) as u32) % bodies.len()
            };
            let chosen: Vec<(Span, Body)> =
                uses.iter().enumerate().map(|(position, &span)| (span, bodies[digit(position)])).collect();
            self.variant(user, &chosen)
        };
        Some((0..count).map(variant).collect::<Option<Vec<_>>>()?.join(&self.separator(user)))
    }

    fn variant(self, user: &Alternative, chosen: &[(Span, Body)]) -> Option<String> {
        let mut edits = if self.is_yacc() { self.renumbered(user, chosen)? } else { Vec::new() };
        for &(span, body) in chosen {
            let span = self.with_label(span);
            let (before, after) =
                (&self.text[user.span.start()..span.start()], &self.text[span.end()..user.span.end()]);
            let gap = |next: Option<char>| {
                if self.reading.options.is_compact || next.is_none_or(char::is_whitespace) { "" } else { " " }
            };
            edits.push(match body.text {
                "" if after.starts_with(' ') && gap(before.chars().next_back()).is_empty() => {
                    Edit::replace(Span::new(span.start(), span.end() + 1), "")
                }
                text => Edit::replace(
                    span,
                    format!("{}{text}{}", gap(before.chars().next_back()), gap(after.chars().next())),
                ),
            });
        }
        edits.iter_mut().for_each(|edit| edit.span = edit.span.moved(-(user.span.start() as isize)));
        let written = apply_edits(user.span.of(self.text), &edits);
        let symbol_count = self.reading.mentions_in(user.symbols).len();
        let has_mid_action = self.source.tree.tokens_in(user.symbols).any(|token| token.kind.is_action());
        let is_empty = symbol_count == chosen.len()
            && !has_mid_action
            && chosen.iter().all(|(_, body)| body.text.is_empty());
        Some(format!("{} {}", if is_empty { self.empty() } else { "" }, written.trim()).trim().to_string())
    }

    pub(super) fn slots_of(self, alternative: &Alternative) -> Vec<Slot> {
        slots(self.text, self.source.tree.tokens_in(alternative.span))
    }

    /// Keeps each `$n` at its symbol. None if an action uses the value that goes, or a name would become ambiguous.
    fn renumbered(self, user: &Alternative, chosen: &[(Span, Body)]) -> Option<Vec<Edit>> {
        let slots = self.slots_of(user);
        let body_in =
            |slot: &Slot| chosen.iter().find(|(span, _)| *span == slot.token.span).map(|&(_, body)| body);
        let last_symbol = slots.iter().rposition(|slot| {
            !slot.token.kind.is_action() && body_in(slot).is_none_or(|body| body.symbol_count > 0)
        });
        let has_final_action = slots.last()?.token.kind.is_action();
        let becomes_final =
            slots[last_symbol.map_or(0, |last| last + 1)..].iter().any(|slot| slot.token.kind.is_action());
        let loses_default_value = body_in(&slots[0]).is_some_and(|body| body.symbol_count == 0);
        if !has_final_action && (becomes_final || (loses_default_value && self.has_reference(|_| true))) {
            return None;
        }
        let mut edits = Vec::new();
        let actions = slots.iter().filter(|slot| slot.token.kind.is_action());
        for reference in actions.flat_map(|action| references(self.text, action.token.span)) {
            match reference.target {
                Target::Result => {}
                Target::Position(position) => {
                    let (target, before) = slots.get(..position as usize)?.split_last()?;
                    body_in(target).is_none().then_some(())?;
                    let moved: usize =
                        before.iter().map(|slot| body_in(slot).map_or(1, |body| body.symbol_count)).sum();
                    edits.push(Edit::replace(reference.key, (moved + 1).to_string()));
                }
                Target::Name => {
                    let key = reference.key.of(self.text);
                    let is_lost =
                        slots.iter().any(|slot| body_in(slot).is_some() && slot.name(self.text) == Some(key));
                    let is_doubled =
                        chosen.iter().any(|(_, body)| body.text.split_whitespace().any(|word| word == key));
                    (!is_lost && !is_doubled).then_some(())?;
                }
            }
        }
        Some(edits)
    }
}

/// The bodies as one EBNF factor.
fn group(bodies: &[Body]) -> String {
    let written: Vec<&str> = bodies.iter().map(|body| body.text).filter(|text| !text.is_empty()).collect();
    let choice = format!("({})", written.join(" | "));
    if written.len() < bodies.len() && !written.is_empty() { format!("({choice}?)") } else { choice }
}
