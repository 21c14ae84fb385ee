//! A production's lookaheads, and its items at the cursor.

use lrlens_grammar::{Item, Production, TerminalSet};
use lrlens_lr::{State, Table};
use rustc_hash::FxHashMap;

use super::{MOST_TOKENS, decisions};
use crate::markup::{Inline, Markup, code, text};
use crate::show::{Show, counted};

const MOST_PRODUCTIONS: usize = 3;
const MOST_GROUPS: usize = 5;
const MOST_STATES: usize = 6;
const MOST_ITEM_TOKENS: usize = 10;

/// The dot stands before the symbol under the cursor. EBNF and templates give an alternative
/// several productions; those that hold that symbol come first.
pub(crate) fn items_at(show: Show, alternative: usize, offset: usize) -> Vec<Item> {
    let (grammar, reading) = (show.grammar, show.reading);
    let is_near = |&production: &Production| {
        let origin = reading.origin(production);
        origin.is_written
            || origin.span.touches(offset)
            || origin.span.covers(reading.alternatives[alternative].symbols)
    };
    let item_in = |production: Production| {
        let items = (0..grammar.rhs(production).len()).map(|dot| grammar.item(production, dot));
        let mut items = items.filter(|&item| reading.item_span(item).end() > offset);
        items.next().unwrap_or(grammar.complete_item(production))
    };
    let mut items: Vec<Item> = reading.productions_from(alternative).filter(is_near).map(item_in).collect();
    items.sort_by_key(|&item| {
        let production = grammar.production(item);
        (!reading.item_span(item).range().contains(&offset), !grammar.usefulness().is_useful(production))
    });
    items
}

pub(super) fn describe(markup: &mut Markup, show: Show, table: &Table, items: &[Item]) {
    for &item in items.iter().take(MOST_PRODUCTIONS) {
        markup.divider();
        let production = show.grammar.production(item);
        let complete = show.grammar.complete_item(production);
        let reducing: Vec<State> = table.states_with(complete).collect();
        reduction(markup, show, table, production, &reducing);
        let states = if item == complete { reducing.clone() } else { table.states_with(item).collect() };
        lookahead_groups(markup, show, table, item, &states);
        decisions::of_shift(markup, show, table, item, &states);
        decisions::of_reduction(markup, show, table, production, &reducing);
    }
    if items.len() > MOST_PRODUCTIONS {
        markup.paragraph([text(format!("This text stands for {}.", counted(items.len(), "production")))]);
    }
}

fn reduction(markup: &mut Markup, show: Show, table: &Table, production: Production, states: &[State]) {
    let mut line = vec![code(show.production(production))];
    let mut set = show.grammar.empty_set();
    states.iter().for_each(|&state| set.union_with(table.reduced_on(state, production).view()));
    if !show.grammar.usefulness().is_useful(production) {
        line.push(text(" takes no part in any input, so it is in no state."));
    } else if show.grammar.is_start(production) {
        line.extend([
            text(" "),
            Inline::Strong("accepts on"),
            text(" "),
            code(show.set(set.view(), MOST_TOKENS)),
        ]);
    } else if set.view().is_empty() {
        line.push(text(" is never reduced: precedence always decides against it."));
    } else {
        line.extend([
            text(" "),
            Inline::Strong("reduces on"),
            text(" "),
            code(show.set(set.view(), MOST_TOKENS)),
        ]);
    }
    markup.paragraph(line);
}

pub(super) fn state_list(states: &[State]) -> Vec<Inline> {
    let mut parts = vec![text(if states.len() == 1 { "state " } else { "states " })];
    for (index, state) in states.iter().take(MOST_STATES).enumerate() {
        parts.extend((index > 0).then(|| text(", ")));
        parts.push(Inline::State(state.index()));
    }
    parts.extend(
        (states.len() > MOST_STATES).then(|| text(format!(" and {} more", states.len() - MOST_STATES))),
    );
    parts
}

fn lookahead_groups(markup: &mut Markup, show: Show, table: &Table, item: Item, states: &[State]) {
    if states.is_empty() {
        return markup.bullet([code(show.item(item)), text(" in no state")]);
    }
    let mut by_set: FxHashMap<TerminalSet, Vec<State>> = FxHashMap::default();
    states.iter().for_each(|&state| by_set.entry(table.lookahead(state, item)).or_default().push(state));
    let mut groups: Vec<(TerminalSet, Vec<State>)> = by_set.into_iter().collect();
    let is_cut = groups.len() > MOST_GROUPS;
    groups.sort_by_key(|(_, states)| (std::cmp::Reverse(if is_cut { states.len() } else { 0 }), states[0]));
    let (production, algorithm) = (show.grammar.production(item).index(), table.algorithm().title());
    markup.paragraph([text(format!(
        "{algorithm} items of production {production}, in {}:",
        counted(states.len(), "state")
    ))]);
    for (set, states) in groups.iter().take(MOST_GROUPS) {
        let lookahead = if set.view().is_empty() {
            String::new()
        } else {
            format!(", {}", show.set(set.view(), MOST_ITEM_TOKENS))
        };
        markup
            .bullet([code(show.item(item) + &lookahead), text(" in ")].into_iter().chain(state_list(states)));
    }
    if is_cut {
        let rest: usize = groups[MOST_GROUPS..].iter().map(|(_, states)| states.len()).sum();
        let sets = counted(groups.len() - MOST_GROUPS, "other lookahead set");
        markup.bullet([text(format!("and {sets} in {}", counted(rest, "state")))]);
    }
}
