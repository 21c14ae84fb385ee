//! Each parser's steps as a table.

use lrlens_grammar::{Item, Production, Symbol};
use lrlens_lr::parse::{Cyk, Earley, Frame, Move};
use lrlens_lr::{Event, State};
use rustc_hash::FxHashSet;

use super::binary_form::{helper, hidden_start};
use super::{Parse, Record};
use crate::views::{Grid, added_start};

/// A row shows this much of the stack and of the input, so that the table stays linear.
const MOST_SHOWN: usize = 20;

/// The top end of a stack.
fn top<T>(stack: &[T], shown: impl Fn(&T) -> String) -> Vec<String> {
    let hidden = stack.len().saturating_sub(MOST_SHOWN);
    (hidden > 0)
        .then(|| "…".to_string())
        .into_iter()
        .chain(stack[hidden..].iter().map(shown))
        .collect()
}

fn header(titles: &[&str]) -> Vec<String> {
    titles.iter().map(|title| title.to_string()).collect()
}

impl Parse<'_> {
    /// The trace as a textbook prints it.
    pub(super) fn textbook_trace(&self) -> Grid<'_> {
        match &self.record {
            Record::Ll1(events) => {
                Grid::lazy(header(&["stack", "input", "action"]), || self.textbook_ll1_rows(events))
            }
            Record::Cyk(cyk) => self.cyk_triangle(cyk, true),
            _ => self.trace(),
        }
    }

    /// The trace in the augmented grammar's own symbols, as JSON has it.
    pub(super) fn trace(&self) -> Grid<'_> {
        match &self.record {
            Record::ShiftReduce { moves, .. } => {
                Grid::lazy(header(&["stack", "input", "action"]), || self.shift_reduce_rows(moves))
            }
            Record::Item => Grid::lazy(
                header(&["stack", "input", "action", "left parser", "right parser"]),
                || self.item_rows(),
            ),
            Record::Ll1(events) => {
                Grid::lazy(header(&["stack", "input", "action"]), || self.ll1_rows(events))
            }
            Record::Earley(earley) => {
                Grid::lazy(header(&["set", "item", "origin"]), || self.earley_rows(earley))
            }
            Record::Cyk(cyk) => self.cyk_triangle(cyk, false),
        }
    }

    fn rest(&self, position: usize) -> String {
        let count = self.tokens.symbols.len();
        let end = if count > position + MOST_SHOWN { "…" } else { self.show.symbol(Symbol::END) };
        let shown = (position..count).take(MOST_SHOWN).map(|token| self.token_name(token));
        shown.chain([end.to_string()]).collect::<Vec<_>>().join(" ")
    }

    fn shift_reduce_rows(&self, moves: &[Move]) -> impl Iterator<Item = Vec<String>> {
        let (show, mut position) = (self.show, 0);
        let mut stack: Vec<Frame> = vec![(Symbol::END, State::START)];
        moves.iter().map(Some).chain(self.result.is_err().then_some(None)).map(move |taken| {
            let frames =
                top(&stack[1..], |&(symbol, state)| format!("{} {}", show.symbol(symbol), state.0));
            let mut row = vec![format!("0 {}", frames.join(" ")), self.rest(position)];
            row.push(match taken {
                Some(&Move::Shift(state)) => {
                    stack.push((
                        self.tokens.symbols.get(position).copied().unwrap_or(Symbol::END),
                        state,
                    ));
                    position += 1;
                    format!("shift {}", state.0)
                }
                Some(&Move::Reduce(production, state)) => {
                    stack.truncate(stack.len() - show.grammar.rhs(production).len());
                    stack.push((show.grammar.lhs(production), state));
                    format!("reduce {}: {}", production.0, show.production(production))
                }
                Some(Move::Accept(_)) => "accept".to_string(),
                None => "error".to_string(),
            });
            row
        })
    }

    /// One row per configuration of the accepting run.
    fn item_rows(&self) -> impl Iterator<Item = Vec<String>> {
        let (show, mut stack, mut position) = (self.show, Vec::<Item>::new(), 0);
        let mut events = self.result.iter().flat_map(|trees| trees[0].root().events()).peekable();
        let start = events.next_if(|_| true);
        stack.extend(start.and_then(|event| {
            if let Event::Enter(start) = event { Some(show.grammar.item(start, 0)) } else { None }
        }));
        let mut first_output =
            stack.first().map(|&item| format!("{} ", show.grammar.production(item).0));
        events.map(move |event| {
            let mut row = vec![
                top(&stack, |&item| format!("[{}]", show.item(item))).concat(),
                self.rest(position),
            ];
            let (action, left, right) = match event {
                Event::Enter(production) => {
                    stack.push(show.grammar.item(production, 0));
                    (
                        format!("expand {}", show.production(production)),
                        production.0.to_string(),
                        String::new(),
                    )
                }
                Event::Leaf(symbol) => {
                    position += 1;
                    (format!("read {}", show.symbol(symbol)), String::new(), String::new())
                }
                Event::Exit(production) => {
                    stack.pop();
                    let action = if stack.is_empty() {
                        "accept".to_string()
                    } else {
                        format!("reduce {}", show.production(production))
                    };
                    (action, String::new(), production.0.to_string())
                }
            };
            if let Some(item) = stack.last_mut().filter(|_| !matches!(event, Event::Enter(_))) {
                *item = item.advanced();
            }
            row.extend([action, first_output.take().unwrap_or_default() + &left, right]);
            row
        })
    }

    /// The top of the stack is on the left, as the symbols are still to be read.
    fn ll1_rows(&self, events: &[Event]) -> impl Iterator<Item = Vec<String>> {
        let (show, mut stack, mut position) = (self.show, vec![self.show.grammar.start()], 0);
        events.iter().filter(|event| !matches!(event, Event::Exit(_))).map(Some).chain([None]).map(
            move |event| {
                let mut symbols = top(&stack, |&symbol| show.symbol(symbol).to_string());
                symbols.reverse();
                let mut row = vec![symbols.join(" "), self.rest(position)];
                stack.pop();
                row.push(match event {
                    Some(&Event::Enter(production)) => {
                        stack.extend(show.grammar.rhs(production).iter().rev());
                        format!("expand {}: {}", production.0, show.production(production))
                    }
                    Some(&Event::Leaf(symbol)) => {
                        position += 1;
                        format!("read {}", show.symbol(symbol))
                    }
                    _ => if self.is_accepted() { "accept" } else { "error" }.to_string(),
                });
                row
            },
        )
    }

    /// The end of input lies at the bottom of the stack, and an added start production takes no step.
    fn textbook_ll1_rows(&self, events: &[Event]) -> impl Iterator<Item = Vec<String>> {
        let (show, end) = (self.show, self.show.symbol(Symbol::END));
        let (is_added, shifts_end) =
            (added_start(show).is_some(), show.grammar.policy().shifts_end);
        let steps = events.iter().filter(|event| !matches!(event, Event::Exit(_))).count();
        // Where the start production ends in the end of input, to read that is to accept.
        let reads_end = shifts_end && self.is_accepted();
        let rows = self.ll1_rows(events).enumerate().take(steps + usize::from(!reads_end));
        rows.skip(usize::from(is_added && steps > 0)).map(move |(step, mut row)| {
            if is_added && steps == 0 {
                row[0] = show.symbols(show.grammar.rhs(Production(0)).iter().copied());
            }
            if !shifts_end {
                row[0] = format!("{} {end}", row[0]).trim_start().to_string();
            }
            if reads_end && step + 1 == steps {
                row[2] = "accept".to_string();
            }
            row
        })
    }

    fn earley_rows(&self, earley: &Earley) -> impl Iterator<Item = Vec<String>> {
        earley.sets().enumerate().flat_map(move |(set, items)| {
            items.into_iter().map(move |(item, origin)| {
                vec![set.to_string(), self.show.item(item), origin.to_string()]
            })
        })
    }

    /// The row of each length lists, under each token, what derives that many tokens from there on.
    fn cyk_triangle<'g>(&'g self, cyk: &'g Cyk, is_binary_form: bool) -> Grid<'g> {
        let (show, count) = (self.show, cyk.token_count());
        let name = |token| {
            if token < self.tokens.symbols.len() {
                self.token_name(token)
            } else {
                show.symbol(Symbol::END).to_string()
            }
        };
        let cell = move |start, len| {
            let nonterminals = cyk.symbols(start, len).into_iter().filter(|symbol| {
                (show.grammar.terminal_count()..show.grammar.symbol_count())
                    .contains(&symbol.index())
            });
            let hidden = hidden_start(show).filter(|_| is_binary_form);
            let shown = nonterminals.filter(|&symbol| Some(symbol) != hidden);
            let mut names: Vec<String> = shown.map(|own| show.symbol(own).to_string()).collect();
            if is_binary_form {
                let mut seen = FxHashSet::default();
                let helpers =
                    cyk.prefixes(start, len).into_iter().filter_map(|own| helper(show, own));
                names.extend(helpers.filter(|name| seen.insert(name.clone())));
            }
            if names.is_empty() { "·".to_string() } else { names.join(" ") }
        };
        let row =
            move |len: usize| {
                let cells = (0..count).map(move |start| {
                    if start + len <= count { cell(start, len) } else { String::new() }
                });
                std::iter::once(len.to_string()).chain(cells).collect()
            };
        Grid::lazy(
            std::iter::once("length".to_string()).chain((0..count).map(name)).collect(),
            move || (1..=count).map(row),
        )
    }
}
