//! The past-reduced automaton: future items, the table with a bare `r`, and the decision trees.

use crate::Error;
use std::ops::Range;

use lrlens_grammar::{Production, Symbol};
use lrlens_lr::textbook::{DecisionTree, PastReduced, Probe};
use lrlens_lr::{Control, Outcome, State, Table};
use serde_json::{Map, Value, json};

use super::graph::item_label;
use super::table::{StateTable, productions_json, transition_line};
use super::{Grid, sorted};
use crate::Analysis;
use crate::run::past_reduced;
use crate::show::{Show, counted};

pub struct PastReducedView<'a> {
    show: Show<'a>,
    title: &'static str,
    pub(crate) automaton: PastReduced,
}

impl<'a> PastReducedView<'a> {
    pub fn new(analysis: &'a Analysis, control: &Control) -> Result<Self, Error> {
        let (show, table) = super::built(analysis)?;
        Self::of_table(show, table, control)
    }

    pub(crate) fn of_table(
        show: Show<'a>,
        table: &Table,
        control: &Control,
    ) -> Result<Self, Error> {
        Ok(Self {
            show,
            title: table.algorithm().title(),
            automaton: past_reduced(table, control)?,
        })
    }

    fn cell(&self, number: usize, terminal: Symbol) -> Vec<String> {
        let state = &self.automaton.states[number];
        let accept = state.accepted.filter(|_| terminal == Symbol::END).map(|_| "acc".to_string());
        let shift =
            accept.or(state.transitions.get(&terminal).map(|target| format!("s{}", target.0)));
        let reduce = state.reduces_on.contains(terminal).then(|| "r".to_string());
        let outcome = if shift.is_some() && reduce.is_some() {
            self.automaton.outcome(State::new(number), terminal)
        } else {
            Outcome::Open
        };
        let shift = shift.filter(|_| matches!(outcome, Outcome::Open | Outcome::Shift));
        shift
            .into_iter()
            .chain(reduce.filter(|_| matches!(outcome, Outcome::Open | Outcome::Reduce)))
            .collect()
    }

    fn choices(&self, choices: &[(Production, State)]) -> String {
        let choice = |&(production, successor): &(Production, State)| {
            format!(
                "r{} ({}), go to {}",
                production.0,
                self.show.production(production),
                successor.0
            )
        };
        let conflict = if choices.len() > 1 { "conflict: " } else { "" };
        format!("{conflict}{}", choices.iter().map(choice).collect::<Vec<_>>().join("  or  "))
    }

    /// Each test on a line of its own, indented by how many tests lead to it.
    fn tree_lines(&self, tree: &DecisionTree) -> Vec<String> {
        let (mut lines, mut pending) = (Vec::new(), vec![(0, 0, String::new())]);
        while let Some((index, level, test)) = pending.pop() {
            let node = &tree.nodes[index];
            let indentation = "  ".repeat(level);
            if node.arms.is_empty() {
                lines.push(format!("{indentation}{test}{}", self.choices(&node.choices)));
                continue;
            }
            lines.extend((index > 0).then(|| format!("{indentation}{}", test.trim_end())));
            let level = level + usize::from(index > 0);
            let place = if node.depth == 0 {
                "on top".to_string()
            } else {
                format!("at depth {}", node.depth)
            };
            lines.extend((!node.choices.is_empty()).then(|| {
                format!(
                    "{}unless one of these fits: {}",
                    "  ".repeat(level),
                    self.choices(&node.choices)
                )
            }));
            pending.extend(node.arms.iter().rev().map(|&(probe, child)| match probe {
                Probe::Symbol(symbol) => {
                    (child, level, format!("symbol {} {place}: ", self.show.symbol(symbol)))
                }
                Probe::State(state) => (child, level, format!("state {} {place}: ", state.0)),
            }));
        }
        lines
    }

    pub(crate) fn decision_lines(&self, number: usize) -> Vec<String> {
        let mut lines = Vec::new();
        for (set, tree) in self.automaton.trees(State::new(number)) {
            lines.push(format!("Decision tree on {}:", self.show.set(set.view(), usize::MAX)));
            lines.extend(self.tree_lines(tree).into_iter().map(|line| format!("  {line}")));
        }
        lines
    }

    fn tree_json(&self, tree: &DecisionTree) -> Value {
        let nodes = tree.nodes.iter().map(|node| {
            let arms = node.arms.iter().map(|&(probe, child)| match probe {
                Probe::Symbol(symbol) => json!({"symbol": self.show.symbol(symbol), "node": child}),
                Probe::State(state) => json!({"state": state.0, "node": child}),
            });
            let choices = node.choices.iter().map(|(production, successor)| json!({"production": production.0, "goto": successor.0}));
            json!({"depth": node.depth, "arms": arms.collect::<Value>(), "choices": choices.collect::<Value>()})
        });
        nodes.collect()
    }
}

impl StateTable for PastReducedView<'_> {
    fn summary(&self) -> String {
        let states = 0..self.state_count();
        let cells = states.clone().flat_map(|number| {
            self.automaton.states[number].reduces_on.iter().map(move |terminal| (number, terminal))
        });
        let in_cells =
            cells.filter(|&(number, terminal)| self.cell(number, terminal).len() > 1).count();
        let in_trees = states
            .flat_map(|number| self.automaton.trees(State::new(number)))
            .flat_map(|(_, tree)| tree.conflicts())
            .count();
        format!(
            "Past-reduced {}, {}, {}",
            self.title,
            counted(self.state_count(), "state"),
            counted(in_cells + in_trees, "conflict")
        )
    }

    fn state_count(&self) -> usize {
        self.automaton.states.len()
    }

    fn productions(&self) -> Grid<'_> {
        super::table::productions(self.show)
    }

    fn productions_json(&self) -> Value {
        productions_json(self.show)
    }

    fn state_json(&self, number: usize) -> Value {
        let (show, state) = (self.show, &self.automaton.states[number]);
        let items = state.futures.iter().map(|(item, set)| {
            let future: Vec<&str> = show.grammar.future(*item).iter().map(|&symbol| show.symbol(symbol)).collect();
            json!({"production": show.grammar.production(*item).0, "dot": show.grammar.dot(*item), "future": future, "lookaheads": sorted(show, set.view())})
        });
        let cells = show
            .grammar
            .terminals()
            .map(|terminal| (show.symbol(terminal).to_string(), self.cell(number, terminal)));
        let actions: Map<_, _> = cells
            .filter(|(_, cell)| !cell.is_empty())
            .map(|(terminal, cell)| (terminal, cell.into()))
            .collect();
        let gotos =
            state.transitions.iter().filter(|(symbol, _)| !show.grammar.is_terminal(**symbol));
        let trees = self.automaton.trees(State::new(number)).iter().map(|(set, tree)| {
            json!({"lookaheads": sorted(show, set.view()), "nodes": self.tree_json(tree), "conflicts": tree.conflicts().count()})
        });
        json!({
            "number": number,
            "members": state.members.iter().map(|member| member.0).collect::<Value>(),
            "items": items.collect::<Value>(),
            "actions": actions,
            "gotos": gotos.map(|(&symbol, target)| (show.symbol(symbol), target.0)).collect::<Value>(),
            "decision_trees": trees.collect::<Value>(),
        })
    }

    fn state_lines(&self, number: usize) -> Vec<String> {
        let state = &self.automaton.states[number];
        let members: Vec<String> =
            state.members.iter().map(|member| member.0.to_string()).collect();
        let mut lines = vec![format!(
            "(stands for {} state{} {})",
            self.title,
            if members.len() > 1 { "s" } else { "" },
            members.join(", ")
        )];
        lines.extend(
            state
                .futures
                .iter()
                .map(|(item, set)| item_label(self.show, *item, set, true, usize::MAX)),
        );
        let is_kept = |symbol| {
            !self.show.grammar.is_terminal(symbol)
                || self.cell(number, symbol).iter().any(|action| action.starts_with('s'))
        };
        let transitions = state.transitions.iter().filter(|(symbol, _)| is_kept(**symbol));
        lines.extend(
            transitions.map(|(&symbol, &target)| transition_line(self.show, symbol, target)),
        );
        lines.extend(self.decision_lines(number));
        lines
    }

    fn grid(&self, states: Range<usize>, is_long: bool) -> Grid<'_> {
        let action = move |number, terminal| {
            let long = |action: &String| {
                if action == "r" {
                    "reduce"
                } else if action == "acc" {
                    "accept"
                } else {
                    "shift"
                }
            };
            let actions = self.cell(number, terminal);
            actions
                .iter()
                .rev()
                .map(|action| if is_long { long(action) } else { action }.to_string())
                .collect()
        };
        let goto =
            |number: usize, symbol| self.automaton.states[number].transitions.get(&symbol).copied();
        super::table::grid(self.show, states, is_long, action, goto)
    }
}
