//! Applies passes to a text, one after the other.

use std::sync::Arc;

use lrlens_grammar::Production;
use lrlens_syntax::passes::textbook::{Outcome, Plain};
use lrlens_syntax::{Origin, Role, Source, Writer, apply_edits, excerpt};
use rustc_hash::FxHashSet;

use super::{Refusal, Step, Transformed};

#[derive(Clone)]
pub(super) struct Run<'a> {
    first: &'a Source,
    latest: Option<Arc<Source>>,
    steps: Vec<Step>,
    loss: Option<String>,
}

impl<'a> Run<'a> {
    pub fn new(source: &'a Source) -> Result<Self, Refusal> {
        if source.reading.grammar.is_none() || source.reading.has_errors() {
            return Err(Refusal::Unread);
        } else if !Plain::of(source).has_sentence() {
            return Err(Refusal::NoSentence);
        }
        Ok(Self { first: source, latest: None, steps: Vec::new(), loss: None })
    }

    pub fn source(&self) -> &Source {
        self.latest.as_deref().unwrap_or(self.first)
    }

    pub fn plain(&self) -> Plain<'_> {
        Plain::of(self.source())
    }

    pub fn apply(&mut self, pass: impl FnOnce(&mut Plain) -> Outcome) -> Result<(), Refusal> {
        let loss = self.apply_freely(pass)?;
        self.loss = self.loss.take().or(loss);
        Ok(())
    }

    /// Returns what is lost. A pass that changes nothing is no step.
    pub fn apply_freely(
        &mut self,
        pass: impl FnOnce(&mut Plain) -> Outcome,
    ) -> Result<Option<String>, Refusal> {
        let (source, mut plain) = (self.source(), self.plain());
        // An unproductive start may show only after an earlier pass has written out the operators.
        if !plain.has_sentence() {
            return Err(Refusal::NoSentence);
        }
        let sentence = pass(&mut plain).map_err(|_| Refusal::TooLarge)?;
        if !plain.is_changed() {
            return Ok(None);
        }
        // Only the first loss is reported.
        let loss =
            self.loss.is_none().then(|| loss(source, &plain.changed_alternatives())).flatten();
        let edits = Writer::new(source).dropping_actions().write(&plain.clone().into_rules());
        let written = edits.map(|edits| source.edited(apply_edits(source.text(), &edits)));
        let new = match written
            .filter(|own| own.dialect() == source.dialect() && reads_as(own, &plain))
        {
            Some(own) => own,
            None => {
                let own = plain.in_textbook_notation();
                self.loss = Some("the result cannot be written in this file's notation, so it is in the native one".to_string());
                own
            }
        };
        self.steps.push(Step { sentence, text: new.text().to_string() });
        self.latest = Some(Arc::new(new));
        Ok(loss)
    }

    pub fn finish(self) -> Transformed {
        let loss = self.loss.or_else(|| dropped_rule(self.latest.as_ref()?));
        Transformed { steps: self.steps, loss, left: Vec::new() }
    }
}

/// Lezer inlines short rules on its own, and can drop one that an inlined rule still uses.
fn dropped_rule(source: &Source) -> Option<String> {
    let (reading, grammar) = (&source.reading, source.reading.grammar.as_ref()?);
    let dropped = grammar
        .productions()
        .flat_map(|own| grammar.rhs(own))
        .find(|&&own| !grammar.is_terminal(own) && grammar.productions_of(own).is_empty())?;
    Some(format!(
        "the generator would drop the rule {} while it is still in use",
        excerpt(reading.shown(*dropped))
    ))
}

/// New names and new neighbours can change how a text is read, above all in compact notation.
fn reads_as(written: &Source, meant: &Plain) -> bool {
    let read = Plain::of(written);
    let [mut read, mut meant] = [read.spelled(), meant.spelled()];
    let has_same_start = read.first().map(|own| own[0]) == meant.first().map(|own| own[0]);
    read.sort_unstable();
    meant.sort_unstable();
    !written.reading.has_errors() && has_same_start && read == meant
}

/// Why the changed alternatives must not replace those of the file.
fn loss(source: &Source, changed: &[usize]) -> Option<String> {
    let reading = &source.reading;
    let line = |offset: usize| source.lines().line_of(offset) + 1;
    let alternatives = changed.iter().map(|&index| &reading.alternatives[index]);
    if let Some(own) = alternatives.clone().find(|own| source.has_code(own)) {
        return Some(format!("the action on line {} would be lost", line(own.span.end())));
    }
    if let Some(offset) = lost_precedence(source, changed) {
        return Some(format!("the precedence on line {} would no longer apply", line(offset)));
    }
    let mut rules = FxHashSet::default();
    for rule in alternatives.map(|own| reading.rule_of(own)).filter(|own| rules.insert(own.name)) {
        let name = excerpt(rule.name_span.of(source.text()));
        if !source.dialect().writing().is_plain_rule(source, rule.name) {
            return Some(format!(
                "{name} on line {} means more to the generator than its alternatives, and that would be lost",
                line(rule.span.start())
            ));
        }
    }
    let uses =
        reading.mentions.iter().filter(|own| own.role == Role::Use && rules.contains(&own.name));
    let (used, _) = uses
        .filter_map(|own| {
            Some((own, &reading.alternatives[reading.alternative_at(own.span.start())?]))
        })
        .find(|(_, user)| source.has_code(user))?;
    Some(format!(
        "the action on line {} may need the value of {}, which would be lost",
        line(used.span.start()),
        excerpt(used.span.of(source.text()))
    ))
}

/// The place of a changed alternative whose conflicts a level or a marker may settle.
fn lost_precedence(source: &Source, changed: &[usize]) -> Option<usize> {
    let (reading, grammar) = (&source.reading, source.reading.grammar.as_ref()?);
    let precedences = &reading.precedences;
    let is_marked = |own: Production| {
        let mut items = (0..=grammar.rhs(own).len()).map(|dot| grammar.item(own, dot));
        items.any(|item| precedences.positions.get(item.index()).is_some_and(|&rank| rank > 0))
    };
    let is_changed = |own: &Origin| {
        own.alternative.is_some_and(|index| changed.binary_search(&(index as usize)).is_ok())
    };
    grammar
        .productions()
        .filter(|&own| precedences.of_production(own).is_some() || is_marked(own))
        .map(|own| reading.origin(own))
        .find(is_changed)
        .map(|own| own.span.start())
}
