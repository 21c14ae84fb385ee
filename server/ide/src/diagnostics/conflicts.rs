//! One diagnostic for each cause of conflicts. In the editor, a change that made new ones is a
//! cause.

use lrlens_grammar::Production;
use lrlens_lr::Table;
use lrlens_lr::explain::BareAction;
use lrlens_syntax::{Code, Problem, Severity, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::expect::{self, Severities};
use super::{ConflictMessage, Length, MOST_DIAGNOSTICS, counted, typing, useless};
use crate::Analysis;
use crate::causes::{self, ActionPair, Cause, CauseKind};
use crate::explain::Findings;
use crate::history::NewCause;
use crate::show::Show;

const MOST_LINKS: usize = 3;
const WIDEST_PRODUCTION: usize = 60;

type Actions = (Production, BareAction);

/// Where its only new pair stands on the change itself, that conflict's own message says enough.
fn needs_own_message(cause: &NewCause, show: Show) -> bool {
    let is_on_change = |pair: &ActionPair| cause.span.covers(pair.span(show));
    match &cause.pairs[..] {
        [] => !cause.grown.iter().any(is_on_change),
        [only] => !is_on_change(only),
        _ => true,
    }
}

fn new_causes(analysis: &Analysis) -> &[NewCause] {
    analysis.history.trace().map_or(&[], |trace| &trace.causes)
}

/// The changes that get a message, and the causes of the conflicts that those do not explain.
fn underlined<'a>(
    analysis: &Analysis,
    show: Show,
    news: &'a [NewCause],
) -> (Vec<&'a NewCause>, Vec<Cause>) {
    let news: Vec<&NewCause> = news.iter().filter(|cause| needs_own_message(cause, show)).collect();
    let explained: FxHashSet<Actions> =
        news.iter().flat_map(|cause| &cause.pairs).map(ActionPair::actions).collect();
    (news, analysis.causes(|pair| !explained.contains(&pair.actions())))
}

pub(crate) fn underlined_count(analysis: &Analysis) -> usize {
    let found = analysis.show().map(|show| underlined(analysis, show, new_causes(analysis)));
    found.map_or(0, |(news, others)| news.len() + others.len())
}

/// The conflicts that the diagnostics at the span stand for, each with its diagnostic's place.
pub(crate) fn places_of_conflicts(
    analysis: &Analysis,
    show: Show,
    span: Span,
) -> FxHashMap<Actions, Span> {
    let (news, others) = underlined(analysis, show, new_causes(analysis));
    let mut places = Vec::new();
    for cause in news {
        places.extend(cause.pairs.iter().map(|pair| (pair.actions(), pair.span(show))));
        places.extend(cause.all_pairs().map(|pair| (pair.actions(), cause.span)));
    }
    for cause in others {
        places.extend(cause.pairs.iter().map(|pair| (pair.actions(), cause.span(show))));
    }
    places.into_iter().filter(|(_, place)| place.meets(span)).collect()
}

struct Messages<'a> {
    show: Show<'a>,
    table: &'a Table,
    findings: &'a Findings,
    length: Length,
}

pub(super) fn problems(
    analysis: &Analysis,
    show: Show,
    table: &Table,
    length: Length,
) -> Vec<Problem> {
    let mut problems = Vec::new();
    let severities: Severities = expect::check(analysis, table, &mut problems);
    problems.extend(counted::problems(show, table, severities.worst(table.conflict_counts())));
    let all_news = if length == Length::Brief { new_causes(analysis) } else { &[] };
    let (news, others) = underlined(analysis, show, all_news);
    let messages = Messages { show, table, findings: &analysis.findings(), length };

    // A count that no longer fits `%expect` is no second mistake, and the known conflicts stay
    // known.
    let baseline = analysis.history.baseline.as_ref().filter(|_| !all_news.is_empty());
    let were_expected = baseline.is_some_and(|old| old.expects_its_conflicts());
    if let Some(cause) = all_news.first().filter(|_| were_expected) {
        problems.iter_mut().for_each(|problem| link_back(problem, cause));
    }
    let loud = |pairs: &mut dyn Iterator<Item = &ActionPair>| {
        pairs.map(|pair| severities.severity(pair)).min().unwrap_or(Severity::Hint)
    };
    let unexpected = show.source.dialect().profile().conflict_severity;
    let stands_for_change = |pair: &ActionPair| {
        let mut quiet = all_news
            .iter()
            .filter(|cause| !needs_own_message(cause, show) && cause.span.covers(pair.span(show)));
        quiet.any(|cause| cause.all_pairs().any(|own| own.actions() == pair.actions()))
    };
    let doubts = (length == Length::Brief).then(|| typing::doubts_conflicts(analysis)).flatten();
    let is_half_typed =
        |cause: &Cause| doubts.as_ref().is_some_and(|own| cause.pairs.iter().all(own));
    for cause in others.iter().take(MOST_DIAGNOSTICS + 1) {
        let severity = match loud(&mut cause.pairs.iter()) {
            severity if cause.pairs.iter().any(stands_for_change) => severity.min(unexpected),
            _ if were_expected || is_half_typed(cause) => Severity::Hint,
            severity => severity,
        };
        problems.push(messages.of_cause(cause, severity));
    }
    for &cause in &news {
        let severity = loud(&mut cause.all_pairs()).min(unexpected);
        problems.push(messages.of_group(
            Problem::new(severity, Code::NewConflicts, cause.span, &cause.message),
            cause.all_pairs(),
        ));
        let elsewhere = cause.pairs.iter().filter(|pair| !cause.span.covers(pair.span(show)));
        for own in causes::lists_and_pairs(show, elsewhere.cloned()).iter().take(MOST_DIAGNOSTICS) {
            let mut problem = messages.of_cause(own, Severity::Hint);
            link_back(&mut problem, cause);
            problems.push(problem);
        }
    }
    let groups = others
        .iter()
        .filter(|cause| !matches!(cause.kind, CauseKind::Plain(..)))
        .flat_map(|cause| &cause.pairs);
    let explained = groups.chain(all_news.iter().flat_map(|cause| &cause.pairs));
    problems.extend(useless::never_reduced(
        show,
        table,
        &explained.flat_map(ActionPair::productions).collect(),
    ));
    problems
}

fn link_back(problem: &mut Problem, cause: &NewCause) {
    problem.severity = Severity::Hint;
    problem.related.insert(0, (cause.span, "This change causes it".to_string()));
    problem.related.truncate(MOST_LINKS);
}

impl Messages<'_> {
    fn of_cause(&self, cause: &Cause, severity: Severity) -> Problem {
        let Some(headline) = cause.headline(self.show, self.table) else {
            return ConflictMessage::new(self.show, self.table, &cause.pairs[0]).problem(
                severity,
                self.findings,
                self.length,
            );
        };
        let problem =
            Problem::new(severity, cause.pairs[0].code(), cause.span(self.show), headline);
        match cause.kind {
            CauseKind::Repeated(_, first) => {
                problem.with_related(self.show.place(first), "The same alternative")
            }
            _ => self.of_group(problem, cause.pairs.iter()),
        }
    }

    /// Adds the first pair as an example, and links to the first few places.
    fn of_group<'p>(
        &self,
        mut problem: Problem,
        pairs: impl Iterator<Item = &'p ActionPair>,
    ) -> Problem {
        let (show, mut pairs) = (self.show, pairs.peekable());
        if let Some(first) = pairs.peek() {
            let example = ConflictMessage::new(show, self.table, first).problem(
                problem.severity,
                self.findings,
                self.length,
            );
            let lines = example.message.lines().take(if self.length == Length::Brief {
                1
            } else {
                usize::MAX
            });
            problem.message.extend(lines.flat_map(|line| {
                if self.length == Length::Brief { ["\n", line] } else { ["\n  ", line] }
            }));
            problem.state = example.state;
        }
        let mut seen = FxHashSet::from_iter([problem.span]);
        let places = pairs
            .flat_map(|pair| pair.productions().map(move |own| (pair, own)))
            .filter(|&(_, own)| seen.insert(show.place(own)));
        let link = |(pair, own): (&ActionPair, Production)| {
            (
                show.place(own),
                format!(
                    "{} conflict in {}",
                    pair.kind(show.grammar),
                    show.brief_production(own, WIDEST_PRODUCTION)
                ),
            )
        };
        problem.related = places.take(MOST_LINKS).map(link).collect();
        problem
    }
}
