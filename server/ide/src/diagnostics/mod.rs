//! All that is wrong with a file, one diagnostic per cause.

mod conflicts;
mod expect;
mod lezer;
mod merging;
mod useless;

use lrlens_grammar::Algorithm;
use lrlens_lr::Stop;
use lrlens_syntax::{Code, Problem, Severity, Span};

use crate::Analysis;
use crate::explain::words;

const MOST_DIAGNOSTICS: usize = 1000;

/// In source order.
pub fn diagnostics(analysis: &Analysis) -> Vec<Problem> {
    let mut problems = analysis.reading().problems.clone();
    if let Some(show) = analysis.show() {
        problems.extend(useless::nonterminals(show));
        problems.extend(useless::tokens(show));
        problems.extend(overrun(analysis));
        if let Some(table) = &analysis.table {
            let findings = analysis.findings();
            problems.extend(merging::problems(analysis, show, table, &findings.losses));
            let verdicts = expect::check(analysis, table, &mut problems);
            let causes = conflicts::causes(table).into_iter().filter(|cause| !cause.is_doubtful(show));
            for cause in causes.take(MOST_DIAGNOSTICS + 1) {
                let mut problem = cause.problem(show, table, verdicts.severity(&cause));
                if let Some(entry) = findings.entries_for(cause.actions()).first() {
                    problem.message += &format!("\n{}", words::verdict(show, table, entry).join("\n"));
                }
                problems.push(problem);
            }
            problems.extend(useless::never_reduced(show, table));
            problems.extend(crate::run::examples::problems(show, table));
        }
        lezer::complete(analysis, show, &mut problems);
    }
    within_limit(problems)
}

fn within_limit(mut problems: Vec<Problem>) -> Vec<Problem> {
    if problems.len() > MOST_DIAGNOSTICS {
        problems.sort_by_key(|problem| (problem.code != Code::Limit, problem.severity));
        problems.truncate(MOST_DIAGNOSTICS - 1);
        let message = format!("Only the {MOST_DIAGNOSTICS} most severe diagnostics of this file are shown");
        problems.push(Problem::new(Severity::Information, Code::Limit, Span::at(0), message));
    }
    problems.sort_by_key(|problem| problem.span);
    problems
}

pub(crate) fn overrun(analysis: &Analysis) -> Option<Problem> {
    let (reading, limits) = (analysis.reading(), analysis.settings.limits);
    let (limit, setting) = match analysis.overrun?.stop {
        Stop::TooManyStates => (format!("{} states", limits.states), "--max-states or the maxStates setting"),
        _ => (format!("{} MiB", limits.bytes >> 20), "--max-memory or the maxMemory setting"),
    };
    let span = reading
        .options
        .algorithm
        .map(|(_, span)| span)
        .or(reading.rules.first().map(|rule| rule.name_span))?;
    let passed = format!("The {} automaton passes the limit of {limit}", analysis.requested.title());
    let (severity, result) = match analysis.table {
        Some(_) => (
            Severity::Information,
            format!("{} is used, which accepts the same inputs", Algorithm::Ielr.title()),
        ),
        None => (Severity::Error, "conflicts are not checked".to_string()),
    };
    Some(Problem::new(
        severity,
        Code::Limit,
        span,
        format!("{passed}, so {result}. Raise the limit with {setting}"),
    ))
}
