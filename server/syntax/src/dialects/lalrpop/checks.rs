//! What LALRPOP refuses in a statement although the grammar is clear.

use super::ast::{AlternativeText, Leaf, RuleText, Selection, Statement};
use super::attributes::{self, OF_ALTERNATIVE, OF_GRAMMAR, OF_RULE};
use crate::{Code, Edit, Expression, Problem, Span, excerpt};

fn error(span: Span, message: impl Into<String>) -> Problem {
    Problem::error(Code::Declaration, span, message)
}

pub(super) fn no_public_rule(first: Span) -> Problem {
    error(first, "No rule is pub, so there is no parser to generate")
        .with_fix("Make this rule pub", [Edit::insert(first.start(), "pub ")])
}

pub(super) fn problems(text: &str, statements: &[Statement]) -> Vec<Problem> {
    let mut problems = Vec::new();
    let (mut has_header, mut has_extern, mut has_match, mut has_enum) =
        (false, false, false, false);
    let (mut has_location, mut is_ascent) = (false, false);
    let first_time = |seen: &mut bool, span: Span| {
        std::mem::replace(seen, true)
            .then(|| error(span, format!("There can be only one {}", span.of(text))))
    };
    for statement in statements {
        match statement {
            Statement::Grammar(keyword, own) => {
                problems.extend(first_time(&mut has_header, *keyword));
                problems.extend(attributes::unknown(text, own, &OF_GRAMMAR));
                is_ascent = own
                    .iter()
                    .any(|own| matches!(own.name.of(text), "recursive_ascent" | "test_all"));
                continue;
            }
            Statement::Rule(rule) => check_rule(text, rule, &mut problems),
            Statement::Extern { keyword, types, tokens } => {
                problems.extend(first_time(&mut has_extern, *keyword));
                let unknown =
                    types.iter().filter(|own| !matches!(own.of(text), "Location" | "Error"));
                problems.extend(unknown.map(|&own| {
                    error(own, "An extern block can have only the types Location and Error")
                }));
                has_location |= types.iter().any(|own| own.of(text) == "Location");
                has_enum |= tokens.is_some();
            }
            Statement::Match(keyword, _) => problems.extend(first_time(&mut has_match, *keyword)),
            Statement::Other => continue,
        }
        if !std::mem::replace(&mut has_header, true) {
            let start = match statement {
                Statement::Rule(rule) => rule.whole.start(),
                Statement::Extern { keyword, .. } | Statement::Match(keyword, _) => keyword.start(),
                _ => 0,
            };
            let problem = Problem::error(
                Code::Syntax,
                Span::new(start, crate::line_end(text, start)),
                "The line `grammar;` must come before this",
            );
            let header = format!("grammar;{0}{0}", crate::text::line_break(text));
            let is_missing = !statements.iter().any(|own| matches!(own, Statement::Grammar(..)));
            return vec![if is_missing {
                problem.with_fix("Insert grammar;", [Edit::insert(start, header)])
            } else {
                problem
            }];
        }
    }
    for statement in statements.iter().filter(|_| has_enum) {
        if let Statement::Match(keyword, _) = statement {
            problems.push(error(
                *keyword,
                "The tokens come from the extern block, so there can be no match block",
            ));
        }
    }
    let rules = statements
        .iter()
        .filter_map(|own| if let Statement::Rule(rule) = own { Some(rule) } else { None });
    let components = rules.flat_map(|rule| &rule.alternatives).flat_map(|own| &own.components);
    let mut symbols = components.flat_map(|own| own.symbol.descendants());
    let complaint = |symbol: &Expression<Leaf>| match symbol.leaf()? {
        Leaf::Sign("@L" | "@R") if has_enum && !has_location => {
            Some(error(symbol.span, "@L and @R need a `type Location = …;` in the extern block"))
        }
        Leaf::Error if is_ascent => {
            Some(error(symbol.span, "A recursive ascent parser has no error recovery"))
        }
        _ => None,
    };
    problems.extend(symbols.find_map(complaint));
    problems
}

fn check_rule(text: &str, rule: &RuleText, problems: &mut Vec<Problem>) {
    problems.extend(attributes::unknown(text, &rule.attributes, &OF_RULE));
    if let Some(inline) =
        attributes::find(text, &rule.attributes, "inline").filter(|_| rule.is_public)
    {
        problems.push(error(inline.span, "A pub rule cannot be #[inline]"));
    }
    if rule.is_public && !rule.parameters.is_empty() {
        problems.push(error(rule.name, "A macro cannot be pub"));
    }
    problems.extend(
        repeated(text, &rule.parameters)
            .map(|own| error(own, "The macro already has a parameter of this name")),
    );
    for alternative in &rule.alternatives {
        problems.extend(attributes::unknown(text, &alternative.attributes, &OF_ALTERNATIVE));
        problems.extend(check_selections(text, alternative));
    }
}

fn repeated(text: &str, names: &[Span]) -> Option<Span> {
    let is_repeat = |&(index, name): &(usize, &Span)| {
        names[..index].iter().any(|own| own.of(text) == name.of(text))
    };
    names.iter().enumerate().find(is_repeat).map(|(_, &name)| name)
}

fn check_selections(text: &str, alternative: &AlternativeText) -> Option<Problem> {
    let problem =
        |span: Span, message: String| Some(Problem::error(Code::ActionReference, span, message));
    let named = alternative.components.iter().filter_map(|own| {
        if let Selection::Named(name) = own.selection { Some(name) } else { None }
    });
    let names: Vec<Span> = named.collect();
    let Some(&first) = names.first() else {
        let action = alternative.action?;
        let (before, after) = action.of(text).split_once("<>")?;
        let is_in_braces = before.trim_end().ends_with('{')
            && after.trim_start().starts_with('}')
            && before.matches('"').count() % 2 == 0;
        let place = Span::new(action.start() + before.len(), action.end() - after.len());
        return problem(
            place,
            "<> between braces needs symbols with names, as in <x:X>".to_string(),
        )
        .filter(|_| is_in_braces);
    };
    if let Some(chosen) =
        alternative.components.iter().find(|own| own.selection == Selection::Chosen)
    {
        problem(
            chosen.whole,
            format!("This symbol needs a name, since another is named {}", excerpt(first.of(text))),
        )
    } else if let Some(name) = repeated(text, &names) {
        problem(name, format!("Another symbol is already named {}", excerpt(name.of(text))))
    } else {
        problem(first, "An alternative with named symbols needs an action: => …".to_string())
            .filter(|_| alternative.action.is_none())
    }
}
