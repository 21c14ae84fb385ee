//! Conflicts that the generator counts, but that are in no cell of the table.

use lrlens_grammar::{Item, Symbol};
use lrlens_lr::{State, Table};
use lrlens_syntax::{Code, Problem, Severity};
use rustc_hash::FxHashSet;

use crate::show::{Show, counted};

const WIDEST_ITEM: usize = 60;

pub(super) fn problems(show: Show, table: &Table, severity: Severity) -> Vec<Problem> {
    let overlaps = table.class_overlaps();
    if overlaps.is_empty() {
        return Vec::from_iter(in_stray_states(show, table, severity));
    }
    let mut seen = FxHashSet::default();
    let problems = overlaps.iter().filter_map(|own| overlap(show, table, own));
    problems.filter(|problem| seen.insert(problem.span)).collect()
}

fn overlap(
    show: Show,
    table: &Table,
    (state, token, items): &(State, Symbol, Vec<Item>),
) -> Option<Problem> {
    let grammar = show.grammar;
    let class = *items.iter().rfind(|&&item| grammar.after_dot(item) != Some(*token))?;
    let other =
        items.iter().copied().find(|&item| grammar.after_dot(item) != grammar.after_dot(class));
    let [shown, token] = [grammar.after_dot(class)?, *token].map(|own| show.brief_symbol(own));
    let place = match &table.prefix(*state)[..] {
        [] => "At the start".to_string(),
        prefix => format!("After {}", show.brief_prefix(prefix, WIDEST_ITEM * 2 / 3)),
    };
    let reason = match other {
        Some(_) => {
            format!("{place} another rule also reads {token}; give {token} a rule of its own here")
        }
        None => format!("It lists {token} twice"),
    };
    let message = format!("Shift/shift conflict on {token} in {shown}\n{reason}");
    let problem = Problem::error(Code::ShiftReduce, show.reading.item_span(class), message);
    let related = other.map(|item| {
        (
            show.reading.item_span(item),
            format!("Could shift here: {}", show.brief_item(item, WIDEST_ITEM)),
        )
    });
    Some(Problem { related: Vec::from_iter(related), state: Some(state.index()), ..problem })
}

/// They mostly repeat real conflicts, and get a message only if there is none.
fn in_stray_states(show: Show, table: &Table, severity: Severity) -> Option<Problem> {
    let count = table.conflict_counts().total();
    let first = show.grammar.productions().find(|&own| !show.grammar.is_start(own))?;
    (count > 0 && table.conflicts().next().is_none()).then(|| {
        let message = format!(
            "{} counts {} in states that no input reaches\n\
             It builds them from the file's first alternative; put another rule first",
            show.source.dialect().profile().title,
            counted(count, "conflict")
        );
        let is_shift = table.conflict_counts().shift_reduce > 0;
        let code = if is_shift { Code::ShiftReduce } else { Code::ReduceReduce };
        Problem::new(severity, code, show.place(first), message)
    })
}
