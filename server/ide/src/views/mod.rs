//! Whole-grammar views, for the command line and the explorer.

mod classify;
mod generate;
mod graph;
mod grid;
mod other_tables;
mod past_reduced;
mod sets;
mod table;
mod tree;

pub use classify::Classes;
pub use generate::{Sampling, Sentences, sentences};
pub use graph::{Graph, GraphKind};
pub use grid::{Format, Grid};
pub use other_tables::{item_table, ll1_table, merged_states};
pub use past_reduced::PastReducedView;
pub(crate) use sets::sorted;
pub use sets::{sets_grid, sets_json};
pub(crate) use table::columns;
pub use table::{StateTable, TableView};
pub(crate) use tree::{tree_json, tree_lines};

use crate::show::Show;
use crate::{Analysis, Code};

/// Why a view has nothing to show.
fn why_not(analysis: &Analysis) -> String {
    let problems = crate::diagnostics(analysis);
    let explains = |code| matches!(code, Code::Limit | Code::UnproductiveRule | Code::UnknownDialect);
    let cause = problems
        .iter()
        .find(|problem| explains(problem.code) && problem.severity != crate::Severity::Warning);
    cause.or(problems.first()).map_or("The file has no rules".to_string(), |problem| problem.message.clone())
}

pub(crate) fn show(analysis: &Analysis) -> Result<Show<'_>, String> {
    analysis.show().ok_or_else(|| why_not(analysis))
}

pub(crate) fn built(analysis: &Analysis) -> Result<(Show<'_>, &lrlens_lr::Table), String> {
    Ok((show(analysis)?, analysis.table.as_deref().ok_or_else(|| why_not(analysis))?))
}
