//! Whole-grammar views, for the command line and the explorer.

mod classify;
mod document;
mod fit;
mod generate;
mod graph;
mod grid;
mod latex;
mod ll1;
mod other_tables;
mod past_reduced;
mod picture;
mod sets;
mod table;
mod tree;

pub use classify::Classes;
pub use document::Document;
pub use generate::{Sampling, sentences};
pub use graph::{Graph, GraphKind};
pub use grid::{Format, Grid};
pub(crate) use latex::escape_typewriter;
pub use ll1::Ll1View;
pub use lrlens_lr::textbook::Sentences;
pub use other_tables::{item_table, merged_states};
pub use past_reduced::PastReducedView;
pub use picture::{Medium, Picture, TooLargeToDraw};
pub(crate) use sets::sorted;
pub use sets::{sets_grid, sets_json};
pub(crate) use table::columns;
pub use table::{StateTable, TableView};
pub(crate) use tree::{tree_json, tree_lines};

use lrlens_grammar::Production;
use lrlens_syntax::Source;

use crate::Error;
use crate::show::Show;
use crate::{Analysis, Code};

/// Why a view has nothing to show.
fn why_not(analysis: &Analysis) -> Error {
    let problems = crate::diagnostics(analysis);
    let explains =
        |code| matches!(code, Code::Limit | Code::UnproductiveRule | Code::UnknownDialect);
    let cause = problems
        .iter()
        .find(|problem| explains(problem.code) && problem.severity != crate::Severity::Warning);
    cause.or(problems.first()).cloned().map_or(Error::NoRules, Error::from)
}

pub(crate) fn show(analysis: &Analysis) -> Result<Show<'_>, Error> {
    analysis.show().ok_or_else(|| why_not(analysis))
}

/// For a view that needs no automaton.
pub(crate) fn show_source(source: &Source) -> Result<Show<'_>, Error> {
    let why = || source.reading.problems.first().cloned().map_or(Error::NoRules, Error::from);
    Show::new(source).ok_or_else(why)
}

/// The one production of a start symbol that the reader added, which only an LR parser needs.
pub(crate) fn added_start(show: Show) -> Option<Production> {
    let start = show.grammar.start();
    match show.grammar.productions_of(start) {
        &[only] if show.is_generated(start) => Some(only),
        _ => None,
    }
}

pub(crate) fn built(analysis: &Analysis) -> Result<(Show<'_>, &lrlens_lr::Table), Error> {
    Ok((show(analysis)?, analysis.table.as_deref().ok_or_else(|| why_not(analysis))?))
}
