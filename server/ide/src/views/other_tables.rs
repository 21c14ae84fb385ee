//! The table of the item pushdown automaton, and how LALR(1) merges the states of LR(1).

use crate::Error;
use lrlens_grammar::{Algorithm, Item};
use lrlens_lr::Control;

use super::Grid;
use crate::Analysis;

/// The transitions of the item pushdown automaton.
pub fn item_table(analysis: &Analysis) -> Result<Grid<'_>, Error> {
    let show = super::show(analysis)?;
    let grammar = show.grammar;
    let boxed = move |item: Item| format!("[{}]", show.item(item));
    let waiting = move || {
        let items = grammar
            .items()
            .filter(|&item| grammar.usefulness().is_useful(grammar.production(item)));
        items.filter_map(|item| Some((item, grammar.after_dot(item)?)))
    };
    let pairs = move || {
        waiting().flat_map(|(item, next)| {
            grammar.useful_productions_of(next).map(move |own| (item, own))
        })
    };
    let rows = move || {
        let row = |kind: &str, before: String, input: &str, after: String| {
            vec![kind.to_string(), before, input.to_string(), after]
        };
        let expansions = pairs().map(move |(item, own)| {
            row("expand", boxed(item), "ε", boxed(item) + &boxed(grammar.item(own, 0)))
        });
        let reads = waiting().filter(|&(_, next)| grammar.is_terminal(next));
        let reads = reads.map(move |(item, next)| {
            row("read", boxed(item), show.symbol(next), boxed(item.advanced()))
        });
        let reductions = pairs().map(move |(item, own)| {
            row(
                "reduce",
                boxed(item) + &boxed(grammar.complete_item(own)),
                "ε",
                boxed(item.advanced()),
            )
        });
        expansions.chain(reads).chain(reductions)
    };
    Ok(Grid::lazy(
        ["move", "top of stack", "input", "new top of stack"].map(String::from).into(),
        rows,
    ))
}

pub fn merged_states<'a>(analysis: &Analysis, control: &Control) -> Result<Grid<'a>, Error> {
    let (show, _) = super::built(analysis)?;
    let table = |algorithm| analysis.table_for(algorithm, Some(analysis), control);
    let (Ok(merged), Ok(canonical)) = (table(Algorithm::Lalr)?, table(Algorithm::Lr1)?) else {
        return Err(Error::CanonicalTooLarge);
    };
    let mut by_core: rustc_hash::FxHashMap<usize, Vec<String>> = Default::default();
    canonical.states().for_each(|state| {
        by_core.entry(canonical.core(state)).or_default().push(state.0.to_string())
    });
    let row = |state: lrlens_lr::State| {
        let kernel: Vec<String> =
            merged.kernel(state).iter().map(|&item| format!("[{}]", show.item(item))).collect();
        vec![
            state.0.to_string(),
            by_core.get(&merged.core(state)).map_or(String::new(), |states| states.join(", ")),
            kernel.join(" "),
        ]
    };
    Ok(Grid::new(&["LALR(1) state", "LR(1) states", "kernel"], merged.states().map(row).collect()))
}
