//! Finds the rules without a written type whose type LALRPOP cannot infer.
//!
//! It infers from the alternatives that have no action, and those must agree. Where a type depends
//! on a macro's argument, it counts here as unknown, and agrees with every other.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{AlternativeText, Leaf, RuleText};
use super::code::is_name_part;
use super::lower::Lowerer;
use super::tiers::has_levels;
use crate::passes::Budget;
use crate::reading::words;
use crate::{Code, Expression, Form, NameId, Problem, Span, excerpt};

const DEEPEST_INFERENCE: usize = 100;
const MOST_STEPS: usize = 1_000_000;
const LONGEST_TYPE: usize = 1000;

#[derive(Clone, PartialEq)]
enum Type {
    /// With spaces only between words.
    Known(String),
    Unknown,
    /// There is an action, or the rule's type depends on itself.
    Open,
}

struct Inference<'a> {
    lowerer: &'a Lowerer<'a>,
    rules: FxHashMap<NameId, &'a RuleText>,
    /// By the start of its mention.
    names: FxHashMap<usize, NameId>,
    known: FxHashMap<NameId, Type>,
    pending: Vec<NameId>,
    budget: Budget,
}

pub(super) fn problems(lowerer: &Lowerer, rules: &[(NameId, &RuleText)]) -> Vec<Problem> {
    let reading = &lowerer.draft.reading;
    let names = reading.mentions.iter().map(|own| (own.span.start(), own.name)).collect();
    let mut inference = Inference {
        lowerer,
        rules: rules.iter().copied().collect(),
        names,
        known: FxHashMap::default(),
        pending: Vec::new(),
        budget: Budget::new(MOST_STEPS),
    };
    let used: FxHashSet<NameId> = reading
        .names
        .iter()
        .filter(|own| own.is_generated)
        .filter_map(|own| own.template)
        .collect();
    let untyped = rules.iter().filter(|(name, rule)| {
        rule.written_type.is_none() && (rule.parameters.is_empty() || used.contains(name))
    });
    let mut problems: Vec<(bool, Problem)> =
        untyped.filter_map(|&(name, rule)| inference.check(name, rule)).collect();
    // A rule that only uses another without a type is no second mistake.
    if problems.iter().any(|&(is_own, _)| is_own) {
        problems.retain(|&(is_own, _)| is_own);
    }
    problems.into_iter().map(|(_, problem)| problem).collect()
}

impl Inference<'_> {
    /// With whether the cause lies in the rule itself.
    fn check(&mut self, name: NameId, rule: &RuleText) -> Option<(bool, Problem)> {
        let shown = excerpt(rule.name.of(self.lowerer.text));
        self.pending = vec![name];
        let types: Vec<(Type, Span)> =
            rule.alternatives.iter().map(|own| (self.of_alternative(own), own.span)).collect();
        if types.iter().all(|(own, _)| *own == Type::Open) {
            let is_own = rule.alternatives.iter().all(|own| own.action.is_some());
            let why = if is_own {
                "LALRPOP does not look into actions"
            } else {
                "it has only actions and rules without a type to go by"
            };
            return Some((
                is_own,
                Problem::error(
                    Code::Type,
                    rule.name,
                    format!("{shown} needs a type, as in {shown}: Type = …, since {why}"),
                ),
            ));
        }
        let mut known = types.iter().filter_map(|(own, span)| {
            if let Type::Known(own) = own { Some((own, *span)) } else { None }
        });
        let (first, first_span) = known
            .next()
            .filter(|_| !has_levels(self.lowerer.text, rule) && rule.parameters.is_empty())?;
        let (other, span) = known.find(|&(own, _)| own != first)?;
        let message = format!(
            "This alternative has the type {}, but another of {shown} has {}",
            excerpt(other),
            excerpt(first)
        );
        Some((
            true,
            Problem::error(Code::Type, span, message)
                .with_related(first_span, "The other alternative"),
        ))
    }

    fn of_rule(&mut self, name: NameId, rule: &RuleText) -> Type {
        let text = self.lowerer.text;
        if let Some(written) = rule.written_type {
            let is_parameter =
                |word: Span| rule.parameters.iter().any(|own| own.of(text) == word.of(text));
            let depends =
                words(text, written).any(is_parameter) || written.of(text).contains(['#', '/']);
            return if depends { Type::Unknown } else { Type::Known(normalised(written.of(text))) };
        } else if let Some(known) = self.known.get(&name) {
            return known.clone();
        } else if self.pending.contains(&name) {
            return Type::Open;
        } else if self.pending.len() > DEEPEST_INFERENCE || !self.budget.spend(rule.whole.len()) {
            return Type::Unknown;
        }
        self.pending.push(name);
        let found = rule
            .alternatives
            .iter()
            .map(|own| self.of_alternative(own))
            .find(|own| *own != Type::Open);
        self.pending.pop();
        self.known.extend(found.clone().map(|own| (name, own)));
        found.unwrap_or(Type::Open)
    }

    fn of_alternative(&mut self, alternative: &AlternativeText) -> Type {
        match alternative.action {
            Some(action) if action.of(self.lowerer.text).starts_with("=>@") => Type::Unknown,
            Some(_) => Type::Open,
            None => self.of_row(
                alternative.selected().into_iter().map(|own| &alternative.components[own].symbol),
            ),
        }
    }

    fn of_row<'e>(&mut self, symbols: impl Iterator<Item = &'e Expression<Leaf>>) -> Type {
        let types: Vec<Type> = symbols.map(|own| self.of_symbol(own)).collect();
        let known = types
            .iter()
            .map(|own| if let Type::Known(own) = own { Some(own.as_str()) } else { None });
        match known.collect::<Option<Vec<_>>>().as_deref() {
            None if types.contains(&Type::Open) => Type::Open,
            Some([only]) => Type::Known(only.to_string()),
            Some(all) if all.iter().map(|own| own.len()).sum::<usize>() < LONGEST_TYPE => {
                Type::Known(format!("({})", all.join(",")))
            }
            _ => Type::Unknown,
        }
    }

    fn of_symbol(&mut self, symbol: &Expression<Leaf>) -> Type {
        let is_chosen = |own: &&Expression<Leaf>| {
            matches!(own.parts.first().and_then(Expression::leaf), Some(Leaf::Sign("<")))
        };
        let wrapper = match symbol.form {
            Form::Sequence if is_chosen(&symbol) => return self.of_symbol(&symbol.parts[1]),
            Form::Sequence if symbol.parts.iter().any(|own| is_chosen(&own)) => {
                return self.of_row(symbol.parts.iter().filter(is_chosen));
            }
            Form::Sequence | Form::Choice => return self.of_row(symbol.parts.iter()),
            Form::Symbol(Leaf::Name(span) | Leaf::Literal(span)) | Form::Call(Leaf::Name(span)) => {
                return self.of_name(span);
            }
            Form::Symbol(_) | Form::Call(_) => return Type::Unknown,
            Form::Option => "core::option::Option",
            Form::Repetition { .. } => "alloc::vec::Vec",
        };
        match self.of_symbol(&symbol.parts[0]) {
            Type::Known(inner) => Type::Known(format!("{wrapper}<{inner}>")),
            other => other,
        }
    }

    fn of_name(&mut self, span: Span) -> Type {
        let Some(&name) = self.names.get(&span.start()) else { return Type::Unknown };
        match (self.rules.get(&name), self.lowerer.patterns.get(&name)) {
            (Some(rule), _) => self.of_rule(name, rule),
            (_, Some(pattern)) => {
                // A pattern with one `<Type>` gives that. Without any it gives the enum.
                let written = pattern.of(self.lowerer.text).trim_start_matches("=>");
                match written.split_once('<').and_then(|(_, rest)| rest.rsplit_once('>')) {
                    Some((inside, _)) if inside.contains(['<', '>', ',']) => Type::Unknown,
                    Some((inside, _)) => Type::Known(normalised(inside)),
                    None => self.lowerer.token_type.map_or(Type::Unknown, |own| {
                        Type::Known(normalised(own.of(self.lowerer.text)))
                    }),
                }
            }
            _ if self.lowerer.draft.reading.name(name).template.is_some() => Type::Unknown,
            _ => Type::Known("&'input str".to_string()),
        }
    }
}

fn normalised(written: &str) -> String {
    let mut joined = String::new();
    for piece in written.split_whitespace() {
        let parts_words = joined.ends_with(is_name_part) && piece.starts_with(is_name_part);
        joined.extend([if parts_words { " " } else { "" }, piece]);
    }
    joined.replace(",)", ")").replace(",>", ">")
}
