//! The item sets and the ACTION/GOTO table.

use crate::Error;
use std::ops::Range;
use std::rc::Rc;

use lrlens_grammar::{Item, Production, Symbol};
use lrlens_lr::{Action, State, Table};
use serde_json::{Map, Value, json};

use super::graph::item_label;
use super::{Grid, sorted};
use crate::Analysis;
use crate::show::Show;

/// An automaton with its table, ordinary or past-reduced.
pub trait StateTable {
    fn summary(&self) -> String;
    fn state_count(&self) -> usize;
    fn productions(&self) -> Grid<'_>;
    fn productions_json(&self) -> Value;
    fn state_json(&self, number: usize) -> Value;
    /// Each item of the state, with its lookaheads, and then each transition.
    fn state_lines(&self, number: usize) -> Vec<String>;
    /// The long form spells actions out, and puts the successors of terminals in the GOTO part.
    fn grid(&self, states: Range<usize>, is_long: bool) -> Grid<'_>;
}

#[derive(Clone, Copy)]
pub struct TableView<'a> {
    analysis: &'a Analysis,
    show: Show<'a>,
    table: &'a Table,
}

pub(crate) fn short(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{}", state.0),
        Action::Reduce(production) => format!("r{}", production.0),
        Action::Accept => "acc".to_string(),
    }
}

pub(super) fn productions(show: Show) -> Grid {
    numbered(show, show.grammar.productions())
}

pub(super) fn numbered(show: Show, productions: impl Iterator<Item = Production>) -> Grid {
    let rows = productions.map(|own| vec![own.0.to_string(), show.production(own)]);
    Grid::new(&["number", "production"], rows.collect())
}

pub(super) fn transition_line(show: Show, symbol: Symbol, target: State) -> String {
    format!("on {} go to {}", show.symbol(symbol), target.0)
}

pub(super) fn productions_json(show: Show) -> Value {
    let entry = |production| {
        let rhs: Vec<&str> =
            show.grammar.rhs(production).iter().map(|&symbol| show.symbol(symbol)).collect();
        json!({"lhs": show.symbol(show.grammar.lhs(production)), "rhs": rhs})
    };
    show.grammar.productions().map(entry).collect()
}

/// The terminals that some production uses, with the end of input last, and the nonterminals but
/// the start.
pub(crate) fn columns(show: Show) -> (Vec<Symbol>, Vec<Symbol>) {
    let (grammar, usefulness) = (show.grammar, show.grammar.usefulness());
    let terminals = grammar
        .terminals()
        .skip(1)
        .filter(|&terminal| usefulness.is_reached(terminal))
        .chain([Symbol::END]);
    let nonterminals = grammar
        .nonterminals()
        .filter(|&symbol| symbol != grammar.start() && usefulness.is_reached(symbol));
    (terminals.collect(), nonterminals.collect())
}

pub(super) fn grid<'a>(
    show: Show<'a>,
    states: Range<usize>,
    is_long: bool,
    actions: impl Fn(usize, Symbol) -> Vec<String> + 'a,
    goto: impl Fn(usize, Symbol) -> Option<State> + 'a,
) -> Grid<'a> {
    let (terminals, nonterminals) = columns(show);
    let shifted = terminals
        .iter()
        .copied()
        .filter(|&terminal| is_long && show.grammar.usefulness().is_reached(terminal));
    let moved: Vec<Symbol> = shifted.chain(nonterminals).collect();
    let titled = |part: &'static str| {
        move |&symbol: &Symbol| {
            format!("{}{}", if is_long { part } else { "" }, show.symbol(symbol))
        }
    };
    let header = ["state".to_string()]
        .into_iter()
        .chain(terminals.iter().map(titled("action ")))
        .chain(moved.iter().map(titled("goto ")));
    let header = header.collect();
    let row = Rc::new(move |number: usize| {
        let actions = terminals.iter().map(|&terminal| match actions(number, terminal) {
            none if none.is_empty() && is_long => "error".to_string(),
            actions => actions.join(if is_long { " / " } else { "/" }),
        });
        let gotos = moved.iter().map(|&symbol| {
            goto(number, symbol).map_or(String::new(), |target| target.0.to_string())
        });
        [number.to_string()].into_iter().chain(actions).chain(gotos).collect()
    });
    Grid::lazy(header, move || {
        let row = row.clone();
        states.clone().map(move |number| row(number))
    })
}

impl<'a> TableView<'a> {
    pub fn new(analysis: &'a Analysis) -> Result<Self, Error> {
        super::built(analysis).map(|(show, table)| Self { analysis, show, table })
    }
}

impl StateTable for TableView<'_> {
    fn summary(&self) -> String {
        self.analysis.table_summary()
    }

    fn state_count(&self) -> usize {
        self.table.state_count()
    }

    fn productions(&self) -> Grid<'_> {
        productions(self.show)
    }

    fn productions_json(&self) -> Value {
        productions_json(self.show)
    }

    fn state_json(&self, number: usize) -> Value {
        let (show, table, state) = (self.show, self.table, State::new(number));
        let item = |item: Item| {
            let lookaheads = sorted(show, table.lookahead(state, item).view());
            json!({"production": show.grammar.production(item).0, "dot": show.grammar.dot(item), "lookaheads": lookaheads})
        };
        let (items, mut actions) = (table.items(state), Map::new());
        for terminal in table.terminals_in(state).iter() {
            let cell: Vec<String> = table.actions(state, terminal).into_iter().map(short).collect();
            actions.extend(
                (!cell.is_empty()).then(|| (show.symbol(terminal).to_string(), cell.into())),
            );
        }
        let gotos =
            table.transitions(state).filter(|&(symbol, _)| !show.grammar.is_terminal(symbol));
        let gotos: Value = gotos.map(|(symbol, target)| (show.symbol(symbol), target.0)).collect();
        json!({"number": number, "items": items.into_iter().map(item).collect::<Value>(), "actions": actions, "gotos": gotos})
    }

    fn state_lines(&self, number: usize) -> Vec<String> {
        let state = State::new(number);
        let line = |item| {
            item_label(self.show, item, &self.table.lookahead(state, item), false, usize::MAX)
        };
        let transitions = self.table.transitions(state);
        let transitions =
            transitions.map(|(symbol, target)| transition_line(self.show, symbol, target));
        self.table.items(state).into_iter().map(line).chain(transitions).collect()
    }

    fn grid(&self, states: Range<usize>, is_long: bool) -> Grid<'_> {
        let long = |action| match action {
            Action::Shift(_) => "shift".to_string(),
            Action::Reduce(production) => self.show.production(production),
            Action::Accept => "accept".to_string(),
        };
        let actions = move |number, terminal| {
            let mut actions = self.table.actions(State::new(number), terminal);
            actions.sort_by_key(|action| !matches!(action, Action::Reduce(_)));
            actions
                .into_iter()
                .map(|action| if is_long { long(action) } else { short(action) })
                .collect()
        };
        grid(self.show, states, is_long, actions, |number, symbol| {
            self.table.goto(State::new(number), symbol)
        })
    }
}
