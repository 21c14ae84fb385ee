//! What Lemon refuses although the grammar is clear: wrong labels, and a recursive start symbol.

use rustc_hash::FxHashMap;

use super::lower::is_token;
use super::parser::{Component, RuleText};
use crate::reading::words;
use crate::tree::Cursor;
use crate::{Code, Edit, Kind, Problem, Role, Source, Span, Writer, excerpt};

pub(super) fn problems(source: &Source) -> Vec<Problem> {
    let mut problems = Vec::from_iter(recursive_start(source));
    let types = Types::of(source, &mut problems);
    for mut cursor in Cursor::of_each_statement(&source.tree) {
        if cursor.peek().is_some_and(|first| first.kind == Kind::RuleName) {
            let rule = RuleText::read(&mut cursor);
            if !cursor.is_damaged {
                check_labels(source.text(), &rule, &types, &mut problems);
            }
        }
    }
    problems
}

fn recursive_start(source: &Source) -> Option<Problem> {
    let (reading, writer) = (&source.reading, Writer::new(source));
    let grammar = reading.grammar.as_ref()?;
    let production = grammar.productions_of(grammar.start())[0];
    let (name, named_at) =
        (reading.name_of(grammar.rhs(production)[0]), reading.origin(production).span);
    let mut uses =
        reading.mentions_of(name).filter(|own| own.role == Role::Use).map(|own| own.span);
    let (shown, first) = (&reading.name(name).shown, reading.rules_of(name).next()?);
    let message =
        format!("Lemon does not allow the start symbol {} on a right side", excerpt(shown));
    let new = writer.fresh_name("program");
    let mut edits = vec![Edit::insert(
        first.span.start(),
        format!("{new} ::= {shown}.{}", writer.line_break()),
    )];
    edits.extend((named_at != first.name_span).then(|| Edit::replace(named_at, &new)));
    let problem = Problem::error(Code::Declaration, uses.next()?, message);
    Some(problem.with_fix(format!("Start from a new rule {new}"), edits).also_at(uses))
}

/// By symbol, or by the directive that gives a default: the type without its braces.
pub(super) struct Types<'a>(FxHashMap<&'a str, &'a str>);

impl<'a> Types<'a> {
    pub fn of(source: &'a Source, problems: &mut Vec<Problem>) -> Self {
        let (text, mut types) = (source.text(), FxHashMap::default());
        for cursor in Cursor::of_each_statement(&source.tree) {
            let (owner, written) = match (cursor.word(), cursor.rest()) {
                ("%type", [_, owner, written])
                | ("%token_type" | "%default_type", [owner, written]) => (owner.span, written.span),
                _ => continue,
            };
            let bare =
                written.of(text).trim_start_matches(['{', '"']).trim_end_matches(['}', '"']).trim();
            if types.insert(owner.of(text), bare).is_some() && cursor.word() == "%type" {
                problems.push(Problem::error(
                    Code::Type,
                    owner,
                    format!("{} already has a type", excerpt(owner.of(text))),
                ));
            }
        }
        Self(types)
    }

    /// None stands for the type of tokens.
    fn of_symbol(&self, spelling: &str) -> Option<&'a str> {
        let own =
            self.0.get(spelling).or(self.0.get("%default_type")).filter(|_| !is_token(spelling));
        own.copied().filter(|own| Some(own) != self.0.get("%token_type"))
    }
}

fn check_labels(text: &str, rule: &RuleText, types: &Types, problems: &mut Vec<Problem>) {
    let shares_label = rule.shares_label(text);
    let all = || std::iter::once(&rule.head).chain(&rule.components);
    let is_in_action = |label: Span| {
        rule.action.is_some_and(|own| words(text, own).any(|word| word.of(text) == label.of(text)))
    };
    for (position, Component { symbol, label, whole, .. }) in all().enumerate() {
        let Some(label) = *label else { continue };
        let written = excerpt(label.of(text));
        let twin = all()
            .take(position)
            .filter_map(|own| own.label)
            .find(|own| own.of(text) == label.of(text));
        if shares_label && position == 1 {
            // The reading cannot tell the type of a class, but it is that of tokens.
            let [own, theirs] =
                [symbol, &rule.head.symbol].map(|own| types.of_symbol(own.of(text)));
            if own != theirs
                && (types.0.contains_key(symbol.of(text))
                    || is_token(symbol.of(text))
                    || !types.0.contains_key("%default_type"))
            {
                let [one, other] = [rule.head.symbol, *symbol].map(|own| excerpt(own.of(text)));
                let message = format!(
                    "{one} and {other} share the label {written}, but have different types"
                );
                problems.push(Problem::error(Code::Type, label, message));
            }
        } else if let Some(twin) = twin {
            let message = format!(
                "The label {written} is taken; only the first symbol may share that of the rule's name"
            );
            problems.push(
                Problem::error(Code::ActionReference, label, message)
                    .with_related(twin, "The same label"),
            );
        } else if !(is_in_action(label) || shares_label && position == 0) {
            let problem = Problem::error(
                Code::UnusedValue,
                label,
                format!("The label {written} is never used in the action"),
            );
            problems.push(problem.with_fix(
                "Remove the label",
                [Edit::replace(Span::new(symbol.end(), whole.end()), "")],
            ));
        }
    }
}
