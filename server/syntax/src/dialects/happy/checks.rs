//! What Happy refuses although the grammar is clear.

use super::parser::RuleText;
use super::values::references;
use crate::tree::Cursor;
use crate::{Code, Edit, Kind, Problem, Source, Span, excerpt};

const ONLY_ONCE: [&str; 7] =
    ["%tokentype", "%monad", "%lexer", "%expect", "%error", "%errorhandlertype", "%attributetype"];

pub(super) fn problems(source: &Source) -> Vec<Problem> {
    let (mut problems, mut seen) = (Vec::new(), Vec::new());
    for mut cursor in Cursor::of_each_statement(&source.tree) {
        let (word, first) = (cursor.word(), cursor.previous());
        if ONLY_ONCE.contains(&word) {
            if seen.contains(&word) {
                problems.push(Problem::error(
                    Code::Declaration,
                    first,
                    format!("There can be only one {word}"),
                ));
            }
            seen.push(word);
        } else if cursor.peek().is_some_and(|own| own.kind == Kind::RuleName) {
            for alternative in RuleText::read(&mut cursor).alternatives {
                let count = alternative.terms.len();
                let found = alternative
                    .action
                    .into_iter()
                    .flat_map(|action| references(source, action, count));
                let beyond = found.filter(|&(span, number)| {
                    number > count || (count == 0 && span.of(source.text()) == "$>")
                });
                problems.extend(beyond.map(|(span, _)| out_of_range(source.text(), span, count)));
            }
        }
    }
    let separator = source.tree.tokens().find(|own| own.kind == Kind::Separator);
    if let Some(separator) =
        separator.filter(|_| !seen.contains(&"%tokentype") && !source.reading.has_errors())
    {
        problems.push(Problem::error(
            Code::Declaration,
            separator.span,
            "Happy needs a %tokentype { Type } above this line",
        ));
    }
    problems
}

fn out_of_range(text: &str, reference: Span, count: usize) -> Problem {
    let symbols = if count == 1 { "1 symbol".to_string() } else { format!("{count} symbols") };
    let message =
        format!("{} is out of range: this alternative has {symbols}", excerpt(reference.of(text)));
    let (problem, last) =
        (Problem::error(Code::ActionReference, reference, message), format!("${count}"));
    if count == 0 {
        problem
    } else {
        problem.with_fix(format!("Change to {last}"), [Edit::replace(reference, last)])
    }
}
