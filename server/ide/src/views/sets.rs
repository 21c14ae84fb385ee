//! Nullable, FIRST and FOLLOW of each nonterminal.

use crate::Error;
use lrlens_grammar::{Symbol, Terminals};
use lrlens_syntax::Source;
use serde_json::{Value, json};

use super::{Grid, show_source};
use crate::show::Show;

/// Without a start symbol that the reader added.
fn listed(show: Show) -> impl Iterator<Item = Symbol> {
    let is_added = move |symbol| {
        symbol == show.grammar.start()
            && show.reading.name(show.reading.name_of(symbol)).is_generated
    };
    show.grammar.nonterminals().filter(move |&symbol| !is_added(symbol))
}

pub(crate) fn sorted<'a>(show: Show<'a>, set: Terminals) -> Vec<&'a str> {
    let mut members: Vec<&str> = show.members(set).collect();
    members.sort_unstable();
    members
}

pub fn sets_json(source: &Source) -> Result<Value, Error> {
    let show = show_source(source)?;
    let entry = |symbol| {
        let (first, follow) = (
            sorted(show, show.grammar.first().of(symbol)),
            sorted(show, show.grammar.follow(symbol)),
        );
        (
            show.symbol(symbol),
            json!({"nullable": show.grammar.is_nullable(symbol), "first": first, "follow": follow}),
        )
    };
    Ok(listed(show).map(entry).collect())
}

pub fn sets_grid(source: &Source) -> Result<Grid<'_>, Error> {
    let show = show_source(source)?;
    let row = |symbol| {
        let nullable = if show.grammar.is_nullable(symbol) { "yes" } else { "no" };
        let (first, follow) = (show.grammar.first().of(symbol), show.grammar.follow(symbol));
        vec![
            show.symbol(symbol).to_string(),
            nullable.to_string(),
            show.set(first, usize::MAX),
            show.set(follow, usize::MAX),
        ]
    };
    Ok(Grid::new(&["nonterminal", "nullable", "FIRST", "FOLLOW"], listed(show).map(row).collect()))
}
