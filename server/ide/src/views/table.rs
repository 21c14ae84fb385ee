//! The item sets and the ACTION/GOTO table.

use std::ops::Range;

use lrlens_grammar::{Item, Symbol};
use lrlens_lr::{Action, State, Table};
use serde_json::{Map, Value, json};

use super::Grid;
use super::sets::sorted;
use crate::Analysis;
use crate::show::Show;

#[derive(Clone, Copy)]
pub struct TableView<'a> {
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

pub(super) fn productions_json(show: Show) -> Value {
    let entry = |production| {
        let rhs: Vec<&str> = show.grammar.rhs(production).iter().map(|&symbol| show.symbol(symbol)).collect();
        json!({"lhs": show.symbol(show.grammar.lhs(production)), "rhs": rhs})
    };
    show.grammar.productions().map(entry).collect()
}

/// The terminals that some production uses, with the end of input last, and the nonterminals but the start.
pub(super) fn columns(show: Show) -> (Vec<Symbol>, Vec<Symbol>) {
    let (grammar, usefulness) = (show.grammar, show.grammar.usefulness());
    let terminals =
        grammar.terminals().skip(1).filter(|&terminal| usefulness.is_reached(terminal)).chain([Symbol::END]);
    let nonterminals =
        grammar.nonterminals().filter(|&symbol| symbol != grammar.start() && usefulness.is_reached(symbol));
    (terminals.collect(), nonterminals.collect())
}

impl<'a> TableView<'a> {
    pub fn new(analysis: &'a Analysis) -> Result<Self, String> {
        super::built(analysis).map(|(show, table)| Self { show, table })
    }

    pub fn state_count(self) -> usize {
        self.table.state_count()
    }

    pub fn productions_json(self) -> Value {
        productions_json(self.show)
    }

    pub fn productions(self) -> Grid<'a> {
        let rows = self
            .show
            .grammar
            .productions()
            .map(|production| vec![production.0.to_string(), self.show.production(production)]);
        Grid::new(&["number", "production"], rows.collect())
    }

    pub fn state_json(self, number: usize) -> Value {
        let (Self { show, table }, state) = (self, State::new(number));
        let item = |item: Item| {
            let lookaheads = sorted(show, table.lookahead(state, item).view());
            json!({"production": show.grammar.production(item).0, "dot": show.grammar.dot(item), "lookaheads": lookaheads})
        };
        let (items, mut actions) = (table.items(state), Map::new());
        for terminal in table.terminals_in(state).iter() {
            let cell: Vec<String> = table.actions(state, terminal).into_iter().map(short).collect();
            actions.extend((!cell.is_empty()).then(|| (show.symbol(terminal).to_string(), cell.into())));
        }
        let gotos = table.transitions(state).filter(|&(symbol, _)| !show.grammar.is_terminal(symbol));
        let gotos: Value = gotos.map(|(symbol, target)| (show.symbol(symbol), target.0)).collect();
        json!({"number": number, "items": items.into_iter().map(item).collect::<Value>(), "actions": actions, "gotos": gotos})
    }

    /// Each item of the state, with its lookaheads.
    pub fn item_lines(self, number: usize) -> Vec<String> {
        let (Self { show, table }, state) = (self, State::new(number));
        let line = |item| match table.lookahead(state, item) {
            set if set.view().is_empty() => show.item(item),
            set => format!("{}, {}", show.item(item), show.set(set.view(), usize::MAX)),
        };
        table.items(state).into_iter().map(line).collect()
    }

    /// The long form spells actions out, and puts the successors of terminals in the GOTO part.
    pub fn grid(self, states: Range<usize>, is_long: bool) -> Grid<'a> {
        let Self { show, table } = self;
        let (terminals, nonterminals) = columns(show);
        let shifted = terminals
            .iter()
            .copied()
            .filter(|&terminal| is_long && show.grammar.usefulness().is_reached(terminal));
        let moved: Vec<Symbol> = shifted.chain(nonterminals).collect();
        let titled = |part: &'static str| {
            move |&symbol: &Symbol| format!("{}{}", if is_long { part } else { "" }, show.symbol(symbol))
        };
        let header = ["state".to_string()]
            .into_iter()
            .chain(terminals.iter().map(titled("action ")))
            .chain(moved.iter().map(titled("goto ")));
        let header = header.collect();
        let row = std::rc::Rc::new(move |number: usize| {
            let state = State::new(number);
            let actions = terminals.iter().map(|&terminal| self.cell(state, terminal, is_long));
            let gotos = moved.iter().map(|&symbol| {
                table.goto(state, symbol).map_or(String::new(), |target| target.0.to_string())
            });
            [number.to_string()].into_iter().chain(actions).chain(gotos).collect()
        });
        Grid::lazy(header, move || {
            let row = row.clone();
            states.clone().map(move |number| row(number))
        })
    }

    fn cell(self, state: State, terminal: Symbol, is_long: bool) -> String {
        let mut actions = self.table.actions(state, terminal);
        actions.sort_by_key(|action| !matches!(action, Action::Reduce(_)));
        let long = |action| match action {
            Action::Shift(_) => "shift".to_string(),
            Action::Reduce(production) => self.show.production(production),
            Action::Accept => "accept".to_string(),
        };
        match is_long {
            true if actions.is_empty() => "error".to_string(),
            true => actions.into_iter().map(long).collect::<Vec<_>>().join(" / "),
            false => actions.into_iter().map(short).collect::<Vec<_>>().join("/"),
        }
    }
}
