//! All that is wrong with a file, one diagnostic per cause.

mod conflict_message;
mod conflicts;
mod contextual_tokens;
mod counted;
mod doubts;
mod expect;
mod merging;
mod typing;
mod useless;

use lrlens_grammar::Algorithm;
use lrlens_lr::{Control, Stop};
use lrlens_syntax::{Code, Problem, Severity, Span};

use crate::Analysis;
pub(crate) use conflict_message::ConflictMessage;
pub(crate) use conflicts::{places_of_conflicts, underlined_count};

const MOST_DIAGNOSTICS: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Length {
    /// For a terminal: as many lines as it takes, in columns.
    Long,
    /// For an editor's list of problems: at most two lines, in any font.
    Brief,
}

/// As the command line prints them, in source order.
pub fn diagnostics(analysis: &Analysis) -> Vec<Problem> {
    analysis.find_culprits(&Control::default());
    all(analysis, Length::Long)
}

/// As an editor shows them, which also marks the changes that caused new conflicts. `typing_at` is
/// the cursor's offset while the user is typing.
pub fn editor_diagnostics(analysis: &Analysis, typing_at: Option<usize>) -> Vec<Problem> {
    let mut problems = all(analysis, Length::Brief);
    typing::quieten(&analysis.source, typing_at, &mut problems);
    problems
}

/// How many errors the file has besides its conflicts.
pub fn other_errors(analysis: &Analysis) -> usize {
    beside_conflicts(analysis, Length::Long).iter().filter(|problem| problem.is_error()).count()
}

pub fn first_other_error(analysis: &Analysis) -> Option<Problem> {
    beside_conflicts(analysis, Length::Brief).into_iter().find(Problem::is_error)
}

fn all(analysis: &Analysis, length: Length) -> Vec<Problem> {
    let mut problems = beside_conflicts(analysis, length);
    // A grammar with an LR(1) conflict also has an LL(1) conflict, which is then the one to mend.
    if let Some(show) = analysis.show().filter(|_| analysis.is_ll1()) {
        problems.extend(crate::ll1::conflicts(show).iter().map(|own| own.problem(show)));
    } else if let Some((show, table)) = analysis.show().zip(analysis.table.as_deref()) {
        problems.extend(conflicts::problems(analysis, show, table, length));
    }
    doubts::explaining(&analysis.source, &problems)
        .map_or_else(|| within_limit(problems), |doubt| vec![doubt])
}

fn beside_conflicts(analysis: &Analysis, length: Length) -> Vec<Problem> {
    let mut problems = [&analysis.reading().problems, analysis.source.complaints()].concat();
    if let Some(show) = analysis.show() {
        problems.extend(useless::nonterminals(show));
        problems.extend(useless::tokens(show));
        problems.extend(overrun(analysis));
        if let Some(table) = &analysis.table {
            let findings = analysis.findings();
            problems.extend(merging::problems(analysis, show, table, &findings.losses, length));
            problems.extend(crate::run::examples::problems(show, table));
        }
        problems.extend(contextual_tokens::problems(analysis, show));
    }
    problems
}

fn within_limit(mut problems: Vec<Problem>) -> Vec<Problem> {
    if problems.len() > MOST_DIAGNOSTICS {
        problems.sort_by_key(|problem| (problem.code != Code::Limit, problem.severity));
        problems.truncate(MOST_DIAGNOSTICS - 1);
        let message =
            format!("Only the {MOST_DIAGNOSTICS} most severe diagnostics of this file are shown");
        problems.push(Problem::new(Severity::Information, Code::Limit, Span::at(0), message));
    }
    problems.sort_by_key(|problem| problem.span);
    problems
}

pub(crate) fn overrun(analysis: &Analysis) -> Option<Problem> {
    let (reading, limits) = (analysis.reading(), analysis.settings.limits);
    let (limit, setting) = match analysis.overrun?.stop {
        Stop::TooManyStates => {
            (format!("{} states", limits.states), "--max-states or the maxStates setting")
        }
        _ => (format!("{} MiB", limits.bytes >> 20), "--max-memory or the maxMemory setting"),
    };
    let span = reading
        .options
        .algorithm
        .map(|(_, span)| span)
        .or(reading.rules.first().map(|rule| rule.name_span))?;
    let passed =
        format!("The {} automaton passes the limit of {limit}", analysis.requested.title());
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
