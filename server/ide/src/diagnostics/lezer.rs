//! What Lezer's generator finds once it has the automaton: skip sets and tokens that do not fit their states.

use lrlens_grammar::{Algorithm, Item, TokenContext};
use lrlens_lr::{State, Table};
use lrlens_syntax::{Code, Problem, Severity, lezer};

use crate::Analysis;
use crate::show::Show;

pub(super) fn complete(analysis: &Analysis, show: Show, problems: &mut Vec<Problem>) {
    if show.grammar.marks().is_none() {
        return;
    }
    // The generator lets such a rule pass, so it must not fail a build.
    for problem in problems.iter_mut().filter(|problem| problem.code == Code::UnproductiveRule) {
        problem.severity = Severity::Information;
    }
    // Merged states would bring together tokens that the generator's states keep apart.
    let table = analysis.table.as_deref().filter(|table| table.algorithm() == Algorithm::Lr1);
    let known = table.map_or(&[][..], Table::token_contexts);
    let contexts: Vec<&TokenContext> = known.iter().map(|(context, _)| context).collect();
    let place_of =
        |position: usize| table.map(|table| place(show, table, known[position].1)).unwrap_or_default();
    problems.extend(lezer::token_problems(&analysis.source, &contexts, place_of));
    if let Some(table) = &analysis.table {
        problems.extend(skip_clashes(show, table));
    }
}

fn place(show: Show, table: &Table, state: State) -> String {
    match &table.prefix(state)[..] {
        [] => "at the start".to_string(),
        prefix => format!("after {}", show.sequence(prefix)),
    }
}

/// Of the clashes that begin at one alternative, only the first.
fn skip_clashes(show: Show, table: &Table) -> Vec<Problem> {
    const MOST_CLASHES: usize = 20;
    let origin = |item: Item| show.reading.origin(show.grammar.production(item)).span;
    let mut seen = rustc_hash::FxHashSet::default();
    let clashes = table.skip_clashes().filter(|&(_, one, other)| seen.insert(origin(one).min(origin(other))));
    let problem = |(state, one, other): (State, Item, Item)| {
        let (place, items) = (place(show, table, state), [show.item(one), show.item(other)]);
        let message = format!(
            "Inconsistent skip sets {place}: the parser cannot know what to skip until it knows which of these it is in\n  {}\n  {}",
            items[0], items[1]
        );
        Problem::error(Code::InconsistentSkip, origin(other), message)
            .with_related(origin(one), format!("This skips something else: {}", items[0]))
    };
    clashes.take(MOST_CLASHES).map(problem).collect()
}
