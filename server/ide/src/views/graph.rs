//! Automata as graphs: the characteristic NFA, its form without ε-edges, and the DFA.

use crate::Error;
use std::io::{self, Write};

use lrlens_grammar::{Algorithm, Item, ResolvedBy, Symbol, TerminalSet};
use lrlens_lr::textbook::{Dfa, Nfa};
use lrlens_lr::{Control, State, Table};
use serde::Serialize;

use crate::Analysis;
use crate::run::past_reduced;
use crate::show::Show;

/// A larger state is labelled by its kernel alone.
const MOST_LABEL_ITEMS: usize = 40;
const MOST_LABEL_TOKENS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GraphKind {
    Dfa,
    Nfa,
    EpsilonFree,
}

#[derive(Serialize)]
pub struct Node {
    pub label: String,
    /// It holds a complete item.
    pub is_final: bool,
}

#[derive(Serialize)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// None for an ε-edge.
    pub symbol: Option<String>,
}

/// The first node is the start.
#[derive(Serialize)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

/// An item with its lookaheads, or only its future.
pub(super) fn item_label(
    show: Show,
    item: Item,
    lookahead: &TerminalSet,
    is_future: bool,
    most: usize,
) -> String {
    let is_future = is_future && !show.grammar.is_start(show.grammar.production(item));
    let shown =
        if is_future { show.dotted(&[], show.grammar.future(item)) } else { show.item(item) };
    if lookahead.view().is_empty() {
        shown
    } else {
        format!("{shown}, {}", show.set(lookahead.view(), most))
    }
}

impl Graph {
    pub fn new(
        analysis: &Analysis,
        kind: GraphKind,
        is_past_reduced: bool,
        control: &Control,
    ) -> Result<Self, Error> {
        let show = super::show(analysis)?;
        let has_lookaheads = analysis.algorithm() == Algorithm::Lr1;
        let nfa = || Nfa::new(show.grammar, has_lookaheads, is_past_reduced);
        match kind {
            GraphKind::Nfa => {
                Ok(Self::of_nfa(show, &nfa().ok_or(Error::NfaTooLarge)?, is_past_reduced))
            }
            GraphKind::EpsilonFree => Ok(Self::of_nfa(
                show,
                &nfa().and_then(|nfa| nfa.epsilon_free()).ok_or(Error::NfaTooLarge)?,
                is_past_reduced,
            )),
            GraphKind::Dfa if is_past_reduced => {
                Self::of_past_reduced(show, super::built(analysis)?.1, control)
            }
            GraphKind::Dfa => {
                let table = super::built(analysis)?
                    .1
                    .without_precedence(control)
                    .map_err(|_| Error::Cancelled)?;
                let subsets = (table.algorithm() != Algorithm::Ielr
                    && show.grammar.policy().resolution != ResolvedBy::Marks)
                    .then(|| nfa()?.epsilon_free()?.determinised());
                Ok(Self::of_dfa(show, &table, subsets.flatten()))
            }
        }
    }

    fn with_edges(
        show: Show,
        nodes: Vec<Node>,
        edges: impl Iterator<Item = (usize, Option<Symbol>, usize)>,
    ) -> Self {
        let edge = |(from, symbol, to): (_, Option<Symbol>, _)| Edge {
            from,
            to,
            symbol: symbol.map(|symbol| show.symbol(symbol).to_string()),
        };
        Self { nodes, edges: edges.map(edge).collect() }
    }

    fn of_nfa(show: Show, nfa: &Nfa, is_past_reduced: bool) -> Self {
        let nodes = nfa.states.iter().map(|state| Node {
            label: item_label(
                show,
                state.item,
                &state.lookahead,
                is_past_reduced,
                MOST_LABEL_TOKENS,
            ),
            is_final: show.grammar.after_dot(state.item).is_none(),
        });
        let edges = nfa
            .edges
            .iter()
            .enumerate()
            .flat_map(|(from, own)| own.iter().map(move |&(symbol, to)| (from, symbol, to)));
        Self::with_edges(show, nodes.collect(), edges)
    }

    /// The subset construction gives the edges, and the table its numbers and lookaheads. An
    /// automaton that the construction does not give (IELR(1), one with marks, or one past its
    /// limit) is the table's own.
    fn of_dfa(show: Show, table: &Table, subsets: Option<Dfa>) -> Self {
        let mut edges = Vec::new();
        if let Some(dfa) = subsets {
            let mut numbers = vec![State::START; dfa.states.len()];
            for (subset, own) in dfa.edges.iter().enumerate() {
                for &(symbol, target) in own {
                    numbers[target] = table
                        .goto(numbers[subset], symbol)
                        .expect("both constructions give one automaton");
                    edges.push((numbers[subset].index(), Some(symbol), numbers[target].index()));
                }
            }
        } else {
            let own = |from: State| {
                table
                    .all_transitions(from)
                    .map(move |(symbol, to)| (from.index(), Some(symbol), to.index()))
            };
            edges.extend(table.states().flat_map(own));
        }
        edges.sort_unstable();
        let node = |state: State| {
            let mut items = table.items(state);
            let is_final = items.iter().any(|&item| show.grammar.after_dot(item).is_none());
            let hidden = if items.len() > MOST_LABEL_ITEMS {
                items.split_off(table.kernel(state).len()).len()
            } else {
                0
            };
            let lines = items.into_iter().map(|item| {
                item_label(show, item, &table.lookahead(state, item), false, MOST_LABEL_TOKENS)
            });
            let lines = std::iter::once(state.0.to_string())
                .chain(lines)
                .chain((hidden > 0).then(|| format!("… {hidden} closure items")));
            Node { label: lines.collect::<Vec<_>>().join("\n"), is_final }
        };
        Self::with_edges(show, table.states().map(node).collect(), edges.into_iter())
    }

    fn of_past_reduced(show: Show, table: &Table, control: &Control) -> Result<Self, Error> {
        let automaton = past_reduced(table, control)?;
        let nodes = automaton.states.iter().enumerate().map(|(number, state)| {
            let lines = state
                .futures
                .iter()
                .map(|(item, set)| item_label(show, *item, set, true, MOST_LABEL_TOKENS));
            let is_final = state.accepted.is_some() || !state.reduces_on.view().is_empty();
            Node {
                label: std::iter::once(number.to_string())
                    .chain(lines)
                    .collect::<Vec<_>>()
                    .join("\n"),
                is_final,
            }
        });
        let edges = automaton.states.iter().enumerate().flat_map(|(from, state)| {
            state.transitions.iter().map(move |(&symbol, to)| (from, Some(symbol), to.index()))
        });
        Ok(Self::with_edges(show, nodes.collect(), edges))
    }

    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        let escape = |text: &str| {
            text.replace('\\', "\\\\")
                .replace('"', "\\\"")
                .replace('&', "&amp;")
                .replace('\n', "\\l")
        };
        writeln!(
            out,
            "digraph automaton \
             {{\n  rankdir=LR;\n  node [shape=box, style=rounded, fontname=monospace];\n  edge [fontname=monospace];"
        )?;
        for (number, node) in self.nodes.iter().enumerate() {
            writeln!(
                out,
                "  {number} [label=\"{}\\l\"{}];",
                escape(&node.label),
                if node.is_final { ", peripheries=2" } else { "" }
            )?;
        }
        for Edge { from, to, symbol } in &self.edges {
            let style = if symbol.is_none() { ", style=dashed" } else { "" };
            writeln!(
                out,
                "  {from} -> {to} [label=\"{}\"{style}];",
                escape(symbol.as_deref().unwrap_or("ε"))
            )?;
        }
        writeln!(out, "}}")
    }

    /// Labels are HTML and Markdown there, so punctuation goes as character codes.
    pub fn write_mermaid(&self, out: &mut dyn Write) -> io::Result<()> {
        let escape = |text: &str| -> String {
            let character = |next: char| match next {
                '\n' => "<br>".to_string(),
                _ if next.is_ascii_punctuation() && next != ',' => format!("#{};", next as u32),
                _ => next.to_string(),
            };
            text.chars().map(character).collect()
        };
        writeln!(out, "flowchart LR")?;
        for (number, node) in self.nodes.iter().enumerate() {
            let (open, close) = if node.is_final { ("[[", "]]") } else { ("(", ")") };
            writeln!(out, "  s{number}{open}\"{}\"{close}", escape(&node.label))?;
        }
        self.edges.iter().try_for_each(|Edge { from, to, symbol }| {
            writeln!(
                out,
                "  s{from} {}|\"{}\"| s{to}",
                if symbol.is_some() { "-->" } else { "-.->" },
                escape(symbol.as_deref().unwrap_or("ε"))
            )
        })
    }
}
