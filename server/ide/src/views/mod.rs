//! Whole-grammar views, for the command line and the explorer.

mod grid;
mod sets;
mod table;

pub use grid::{Format, Grid};
pub use sets::{sets_grid, sets_json};
pub use table::TableView;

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

fn show(analysis: &Analysis) -> Result<Show<'_>, String> {
    analysis.show().ok_or_else(|| why_not(analysis))
}

pub(crate) fn built(analysis: &Analysis) -> Result<(Show<'_>, &lrlens_lr::Table), String> {
    Ok((show(analysis)?, analysis.table.as_deref().ok_or_else(|| why_not(analysis))?))
}
