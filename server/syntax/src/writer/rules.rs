//! Turns changed rules into edits. What no pass has changed keeps its text.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Writer;
use crate::Span;
use crate::dialect::{Bare, NewRule};
use crate::text::has_line_break;
use crate::{Alternative, Edit, NameId, NamedProduction, Rule, Rules};

impl Writer<'_> {
    /// None if an action would lose its meaning, or the file has errors.
    pub fn write(self, rules: &Rules) -> Option<Vec<Edit>> {
        let actions = self.source.dialect().actions();
        let loses_actions =
            || rules.loses_actions || actions.is_some_and(|own| own.reach_outside(self.source));
        if self.reading.has_errors() || (!self.drops_actions && loses_actions()) {
            return None;
        }
        let head = |name: NameId| {
            rules.renamed.filter(|&(old, _)| old == name).map_or(name, |(_, new)| new)
        };
        let mut in_place: Vec<Vec<&NamedProduction>> =
            vec![Vec::new(); self.reading.alternatives.len()];
        let mut new_rules: Vec<(&Rule, Vec<&NamedProduction>)> = Vec::new();
        let (mut defined, mut positions) = (FxHashSet::default(), FxHashMap::default());
        for production in rules.productions.iter().filter(|own| !rules.grouped.contains(&own.lhs)) {
            let index = production.origin.alternative? as usize;
            let (rule, is_first) = (
                self.reading.rule_of(&self.reading.alternatives[index]),
                defined.insert(production.lhs),
            );
            if head(rule.name) == production.lhs {
                in_place[index].push(production);
            } else if is_first {
                positions.insert(production.lhs, new_rules.len());
                new_rules.push((rule, vec![production]));
            } else if let Some(&position) = positions.get(&production.lhs) {
                new_rules[position].1.push(production);
            }
        }
        let is_emptied =
            |rule: &Rule| rule.alternatives.clone().all(|index| in_place[index].is_empty());
        let (mut edits, mut replaced) = (Vec::new(), FxHashSet::default());
        for rule in rules.marked_inline.iter().flat_map(|&name| self.reading.rules_of(name)) {
            edits.push(self.writing().mark_inline(self, rule)?);
        }
        for (beside, productions) in new_rules {
            let (name, texts) = (productions[0].lhs, self.texts(rules, &productions)?);
            let written_type = rules.type_of(name);
            let new = NewRule {
                model: beside,
                name: rules.spelling(name),
                written_type: written_type.as_deref(),
                alternatives: &texts,
            };
            if let Some(&(old, _)) = rules.new_starts.iter().find(|&&(_, new)| new == name) {
                edits.extend(
                    self.start_from(
                        old,
                        NewRule { model: self.reading.rules_of(old).next()?, ..new },
                    ),
                );
                continue;
            }
            edits.push(match rules.added_name(name) {
                Some(_) if is_emptied(beside) && replaced.insert(beside.span) => {
                    self.rule_instead(new)
                }
                Some(_) => self.rule_below(new),
                // It comes first, because the first rule may be the start.
                None => {
                    self.rule_above(NewRule { model: self.reading.rules_of(name).next()?, ..new })
                }
            });
        }
        let mut undeclared = FxHashSet::default();
        for rule in self.reading.rules.iter().filter(|rule| !rule.alternatives.is_empty()) {
            let is_old_start = rules.new_starts.iter().any(|&(old, _)| old == rule.name);
            if !defined.contains(&rule.name) && !is_old_start && undeclared.insert(rule.name) {
                edits.extend(self.undeclare(rule.name));
            }
            if is_emptied(rule) {
                edits.extend(
                    (!replaced.contains(&rule.span))
                        .then(|| self.remove_but_comments(self.whole_rule(rule))),
                );
                continue;
            }
            edits.extend(
                rules.added_name(head(rule.name)).map(|new| Edit::replace(rule.name_span, new)),
            );
            edits.extend(self.rewrite_rule(rules, rule, &in_place)?);
        }
        for &(name, _) in rules.typed_like.iter().filter(|(name, _)| defined.contains(name)) {
            let declaration = actions.zip(rules.type_of(name)).zip(rules.added_name(name));
            let line =
                declaration.and_then(|((actions, own), name)| actions.type_declaration(name, &own));
            edits.extend(line.map(|line| self.declare_beside(&edits, &line)));
        }
        edits.sort_by_key(|edit| edit.span);
        // Two removals on one line may claim the same space, and a declaration may follow one that goes.
        Some(crate::join_edits(edits))
    }

    /// The line after which it would stand may be one that the other edits remove.
    fn declare_beside(self, others: &[Edit], line: &str) -> Edit {
        let edit = self.declare(line);
        let removal = others
            .iter()
            .find(|own| own.span.start() < edit.span.start() && edit.span.end() < own.span.end());
        removal.map_or(edit, |own| {
            Edit::insert(own.span.end(), format!("{line}{}", self.line_break()))
        })
    }

    fn texts(self, rules: &Rules, productions: &[&NamedProduction]) -> Option<Vec<String>> {
        productions.iter().map(|production| self.production(rules, production)).collect()
    }

    /// `in_place` has, by alternative, the productions that take its place.
    fn rewrite_rule(
        self,
        rules: &Rules,
        rule: &Rule,
        in_place: &[Vec<&NamedProduction>],
    ) -> Option<Vec<Edit>> {
        let mut edits = Vec::new();
        for index in rule.alternatives.clone() {
            let (alternative, written) = (&self.reading.alternatives[index], &rules.written[index]);
            if in_place[index].is_empty() {
                let is_leading =
                    (rule.alternatives.start..index).all(|own| in_place[own].is_empty());
                edits.push(self.remove_alternative(index, is_leading));
                continue;
            }
            let has_new_spelling = written.names().any(|name| rules.grouped.contains(&name))
                || rules.replaced_within.iter().any(|&(span, _)| alternative.span.covers(span));
            let is_same = matches!(in_place[index][..], [only] if (&only.rhs, &only.value) == (&written.rhs, &written.value) && (only.lhs == written.lhs || self.drops_actions));
            if is_same && !has_new_spelling {
                continue;
            }
            let mut edit = self.writing().replace_alternative(
                self,
                alternative,
                &self.texts(rules, &in_place[index])?,
            );
            for comment in self.comments_in(alternative.span) {
                if !edit.text.contains(comment) {
                    let end =
                        if super::is_closed(comment) { " ".to_string() } else { self.line_break() };
                    edit.text = format!("{comment}{end}{}", edit.text);
                }
            }
            if edit.text != edit.span.of(self.text) {
                edits.push(edit);
            }
        }
        Some(edits)
    }

    /// It goes with the bar before it. One that leads its rule goes with the bar after it.
    fn remove_alternative(self, index: usize, is_leading: bool) -> Edit {
        let alternative = &self.reading.alternatives[index];
        if !is_leading {
            return self.remove_but_comments(alternative.opener.to(alternative.span));
        }
        let next = &self.reading.alternatives[index + 1];
        let first = self.source.tree.tokens_from(alternative.opener.end()).next();
        let end = self
            .source
            .tree
            .tokens_from(next.opener.end())
            .next()
            .filter(|_| !next.span.is_empty());
        let span = Span::new(
            first.map_or(next.opener.start(), |own| own.span.start()),
            end.map_or(next.opener.end(), |own| own.span.start()),
        );
        let gap = format!("{}{}", self.line_break(), self.indentation(span.start()));
        Edit::replace(
            span,
            self.comments_in(span).iter().map(|own| format!("{own}{gap}")).collect::<String>(),
        )
    }

    /// What goes between two alternatives that take this one's place.
    pub(crate) fn bar_separator(self, alternative: &Alternative) -> String {
        let rule = self.reading.rule_of(alternative);
        let openers = self.reading.alternatives[rule.alternatives.clone()]
            .iter()
            .map(|own| own.opener.start());
        let own_line = openers.into_iter().find(|&opener| self.is_first_on_line(opener));
        let column =
            own_line.or(has_line_break(rule.span.of(self.text)).then_some(rule.arrow.end() - 1));
        let column =
            column.map(|at| (0..=at).rev().find(|&at| self.text.is_char_boundary(at)).unwrap_or(0));
        column.map_or(" | ".to_string(), |column| {
            format!("{}{}| ", self.line_break(), self.indentation(column))
        })
    }

    /// A rule with what belongs to it, such as its attributes or its signature.
    fn whole_rule(self, rule: &Rule) -> Span {
        self.writing()
            .rule_start(self.source, rule)
            .map_or(rule.span, |start| rule.span.to(Span::at(start)))
    }

    pub(crate) fn rule_with_bars(
        self,
        NewRule { model, name, alternatives, .. }: NewRule,
    ) -> String {
        let (arrow, head) =
            (model.arrow.of(self.text), &self.text[model.name_span.end()..model.arrow.end()]);
        let head = if head.trim() == arrow { head.to_string() } else { format!(" {arrow}") };
        let first = self
            .reading
            .alternatives
            .get(model.alternatives.start)
            .filter(|_| !model.alternatives.is_empty());
        let separator = first.map_or(" | ".to_string(), |first| self.bar_separator(first));
        let terminator = model.terminator.map_or(String::new(), |end| {
            match self.is_first_on_line(end.start()) && alternatives.len() > 1 {
                true => format!(
                    "{}{}{}",
                    self.line_break(),
                    self.indentation(end.start()),
                    end.of(self.text)
                ),
                false => format!(" {}", end.of(self.text)),
            }
        });
        format!("{name}{head} {}{terminator}", alternatives.join(&separator))
    }

    /// What goes between this rule and a new one.
    fn gap_beside(self, rule: &Rule) -> String {
        let lines =
            self.line_break().repeat(if has_line_break(rule.span.of(self.text)) { 2 } else { 1 });
        if self.writing().indents_rules() {
            lines + &self.indentation(rule.span.start())
        } else {
            lines
        }
    }

    fn rule_below(self, new: NewRule) -> Edit {
        let rule = self.gap_beside(new.model) + &self.writing().rule(self, new);
        Edit::insert(self.past_comments(new.model.span.end()), rule)
    }

    fn rule_instead(self, new: NewRule) -> Edit {
        let (rule, old) = (self.writing().rule(self, new), self.whole_rule(new.model));
        let comments = self.comments_in(old).into_iter().filter(|own| !rule.contains(own));
        let comments: String = comments.map(|own| format!("{own}{}", self.line_break())).collect();
        Edit::replace(old, comments + &rule)
    }

    /// It has the same name as its model, which is below it, had.
    fn rule_above(self, new: NewRule) -> Edit {
        Edit::insert(
            new.model.span.start(),
            self.writing().rule(self, new) + &self.gap_beside(new.model),
        )
    }

    /// Puts a rule above that of the start symbol, and names it wherever that is named as a start.
    fn start_from(self, old: NameId, new: NewRule) -> Vec<Edit> {
        let place = self.writing().place_of_new_start(self.source, new.model);
        let mut edits =
            vec![Edit::insert(place, self.writing().rule(self, new) + &self.gap_beside(new.model))];
        let starts = self.reading.origins.iter().take_while(|own| own.alternative.is_none());
        let named = starts.filter(|own| {
            own.span != new.model.name_span && self.reading.name_at(own.span) == Some(old)
        });
        edits.extend(named.map(|own| Edit::replace(own.span, new.name)));
        edits
    }

    /// A rule with one empty alternative.
    pub fn add_rule(self, above: &Rule, name: &str) -> Edit {
        let alternatives = &[self.writing().bare_alternative(Bare { name, ..Bare::default() })];
        self.rule_below(NewRule { model: above, name, written_type: None, alternatives })
    }

    /// Removes its rules and its declarations. Comments stay.
    pub fn remove_name(self, name: NameId) -> Vec<Edit> {
        let mut edits = self.undeclare(name);
        edits.extend(
            self.reading.rules_of(name).map(|rule| self.remove_but_comments(self.whole_rule(rule))),
        );
        edits.sort_by_key(|edit| edit.span);
        edits
    }
}
