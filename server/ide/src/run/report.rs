//! A parse's result as text and as JSON.

use std::io::{self, Write};
use std::ops::Range;

use lrlens_grammar::{Production, Symbol};
use lrlens_lr::parse::{Choice, Failure, Move};
use lrlens_lr::{Subtree, Tree};
use lrlens_syntax::{Lines, excerpt};
use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::binary_form::{BinaryProduction, binary_form};
use super::{Parse, Record};
use crate::views::{Document, Medium, Picture, TooLargeToDraw, sorted, tree_json, tree_lines};

const MOST_EXPECTED: usize = 20;
const MOST_NOTES: usize = 10;
/// A larger grammar's table or normal form would bury the trace.
const MOST_TRACED_ALTERNATIVES: usize = 40;
/// A longer derivation is given by its production numbers only.
const LONGEST_WRITTEN_DERIVATION: usize = 80;

#[derive(Default, Serialize)]
pub struct ParseJson {
    accepted: bool,
    #[serde(flatten)]
    success: Option<Success>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<Value>,
    notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    normal_form: Option<Vec<BinaryProduction>>,
}

#[derive(Serialize)]
struct Success {
    tree: Box<RawValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    second_tree: Option<Box<RawValue>>,
    expansions: Vec<u32>,
    reductions: Vec<u32>,
}

impl<'a> Parse<'a> {
    /// Where the parser stopped. At the end of the input it is empty.
    pub(crate) fn failure_place(&self) -> Option<Range<usize>> {
        let token = self.failed_token()?;
        Some(self.tokens.places.get(token).cloned().unwrap_or(self.input.len()..self.input.len()))
    }

    fn failed_token(&self) -> Option<usize> {
        match *self.result.as_ref().err()? {
            Failure::Unexpected { token, .. }
            | Failure::Cycle { token }
            | Failure::Undecided { token, .. } => Some(token),
            Failure::TooLarge(_) => None,
        }
    }

    pub(crate) fn token_name(&self, token: usize) -> String {
        match self.tokens.symbols.get(token) {
            None => "the end of the input".to_string(),
            Some(&Symbol::UNKNOWN) => {
                format!("{:?}", excerpt(&self.input[self.tokens.places[token].clone()]))
            }
            Some(&symbol) => self.show.symbol(symbol).to_string(),
        }
    }

    /// With its text, unless its name shows that.
    fn token_with_text(&self, token: usize) -> String {
        let (name, text) = (self.token_name(token), &self.input[self.tokens.places[token].clone()]);
        if name.contains(text) { name } else { format!("{name} {:?}", excerpt(text)) }
    }

    pub(crate) fn failure_message(&self) -> Option<String> {
        Some(match self.result.as_ref().err()? {
            Failure::Unexpected { token, expected } => {
                let expected = match self.show.list(expected.view(), MOST_EXPECTED) {
                    only_end if only_end == self.show.symbol(Symbol::END) => {
                        "the end of the input".to_string()
                    }
                    none if none.is_empty() => "nothing: no input goes on from here".to_string(),
                    list => list,
                };
                match self.tokens.symbols.get(*token) {
                    Some(&Symbol::UNKNOWN) => {
                        format!(
                            "{} is no token of the grammar; expected {expected}",
                            self.token_name(*token)
                        )
                    }
                    Some(_) => {
                        format!("unexpected {}; expected {expected}", self.token_with_text(*token))
                    }
                    None => format!("the input ends too early; expected {expected}"),
                }
            }
            Failure::Cycle { token } => {
                format!("the parser would reduce for ever before {}", self.token_name(*token))
            }
            Failure::Undecided { token, nonterminal } => {
                format!(
                    "the LL(1) table has several productions of {} for {}",
                    self.show.symbol(*nonterminal),
                    self.token_name(*token)
                )
            }
            Failure::TooLarge(limit) => limit.to_string(),
        })
    }

    pub(crate) fn choices(&self) -> &[Choice] {
        if let Record::ShiftReduce { choices, .. } = &self.record { choices } else { &[] }
    }

    pub(crate) fn notes(&self) -> Vec<String> {
        let note = |choice: &Choice| {
            let taken = match choice.taken {
                Move::Shift(_) => "shifted".to_string(),
                Move::Accept(_) => "accepted".to_string(),
                Move::Reduce(production, _) => {
                    format!("reduced {}, the earlier production", self.show.production(production))
                }
            };
            format!(
                "Conflict in state {} on {} (token {}): {taken}, by default",
                choice.state.0,
                self.token_name(choice.token),
                choice.token
            )
        };
        let mut notes: Vec<String> = self.choices().iter().take(MOST_NOTES).map(note).collect();
        notes.extend(
            self.choices()
                .len()
                .checked_sub(MOST_NOTES)
                .filter(|&more| more > 0)
                .map(|more| format!("… and {more} more")),
        );
        notes.extend(
            self.result
                .as_ref()
                .is_ok_and(|trees| trees.len() > 1)
                .then(|| "The input is ambiguous".to_string()),
        );
        notes.extend(
            self.tokens
                .are_read_as_names
                .then(|| "The input is read as token names, not as text".to_string()),
        );
        notes
    }

    pub fn json(&self, with_trace: bool) -> ParseJson {
        let numbers = |productions: &mut dyn Iterator<Item = Production>| {
            productions.map(|production| production.0).collect()
        };
        let success = self.result.as_ref().ok().map(|trees| Success {
            tree: tree_json(self.show, trees[0].root()),
            second_tree: trees.get(1).map(|tree| tree_json(self.show, tree.root())),
            expansions: numbers(&mut trees[0].root().expansions()),
            reductions: numbers(&mut trees[0].root().reductions()),
        });
        let error = self.result.as_ref().err().map(|failure| {
            let expected = if let Failure::Unexpected { expected, .. } = failure { sorted(self.show, expected.view()) } else { Vec::new() };
            let offset = self.failure_place().map(|place| place.start);
            json!({"token": self.failed_token(), "expected": expected, "offset": offset, "message": self.failure_message()})
        });
        ParseJson {
            accepted: self.is_accepted(),
            success,
            error,
            notes: self.notes(),
            trace: with_trace.then(|| self.trace().json()),
            normal_form: (with_trace && matches!(self.record, Record::Cyk(_)))
                .then(|| binary_form(self.show, None)),
        }
    }

    pub(crate) fn lines_of(&'a self, tree: &'a Tree) -> impl Iterator<Item = String> + 'a {
        tree_lines(self.show, tree.root(), |leaf| {
            self.tokens.places.get(leaf).map(|place| &self.input[place.clone()])
        })
    }

    pub fn has_large_grammar(&self) -> bool {
        self.show.reading.alternatives.len() > MOST_TRACED_ALTERNATIVES
    }

    pub fn write_trace(&self, document: &mut Document) -> io::Result<()> {
        if let Record::Cyk(cyk) = &self.record {
            let table = self.has_large_grammar().then_some(cyk);
            let line = |BinaryProduction { lhs, rhs }| match rhs.is_empty() {
                true => format!("{lhs} → ε"),
                false => format!("{lhs} → {}", rhs.join(" ")),
            };
            let lines: Vec<String> = binary_form(self.show, table).into_iter().map(line).collect();
            let part =
                if table.is_some() { ", as far as it derives parts of the input" } else { "" };
            document.list(&format!("Binary normal form{part}"), &lines)?;
        }
        document.grid(&self.textbook_trace())
    }

    /// The trees side by side. A rejected input has none.
    pub fn picture(&self, medium: Medium) -> Result<Option<Picture>, TooLargeToDraw> {
        let trees = self.result.as_ref().ok();
        trees.map(|trees| Picture::of_trees(self.show, trees, medium)).transpose()
    }

    /// The notes, and why the input is rejected if it is.
    pub fn remarks(&self) -> Vec<String> {
        let rejection = self.failure_message().map(|message| {
            let place = self.failure_place().map_or(String::new(), |place| {
                let (line, column) = Lines::new(self.input).position(self.input, place.start);
                format!(" at line {line}, column {column}")
            });
            format!("Rejected{place}: {message}")
        });
        self.notes().into_iter().map(|note| note + ".").chain(rejection).collect()
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.remarks().iter().try_for_each(|remark| writeln!(out, "{remark}"))?;
        let Ok(trees) = &self.result else { return Ok(()) };
        writeln!(out, "Accepted")?;
        for tree in trees {
            writeln!(out)?;
            self.lines_of(tree).try_for_each(|line| writeln!(out, "{line}"))?;
        }
        let root = trees[0].root();
        let numbers = |productions: &mut dyn Iterator<Item = Production>| {
            productions.map(|own| format!(" {}", own.0)).collect::<String>()
        };
        writeln!(out, "\nExpansions (left parse): {}", numbers(&mut root.expansions()))?;
        writeln!(out, "Reductions (right parse):{}", numbers(&mut root.reductions()))?;
        if root.steps().len() <= LONGEST_WRITTEN_DERIVATION {
            let is_leftmost = !matches!(self.record, Record::ShiftReduce { .. });
            let title = if is_leftmost { "Leftmost" } else { "Rightmost" };
            writeln!(
                out,
                "\n{title} derivation:\n  {}",
                self.forms(root, is_leftmost).join("\n⇒ ")
            )?;
        }
        Ok(())
    }

    fn forms(&self, root: Subtree, is_leftmost: bool) -> Vec<String> {
        let (mut form, mut forms) = (vec![root], Vec::new());
        loop {
            forms.push(self.show.sequence(
                &form.iter().map(|node| node.symbol(self.show.grammar)).collect::<Vec<_>>(),
            ));
            let is_inner = |node: &Subtree| matches!(node.step(), lrlens_lr::Step::Node(_));
            let Some(next) = (if is_leftmost {
                form.iter().position(is_inner)
            } else {
                form.iter().rposition(is_inner)
            }) else {
                return forms;
            };
            let children = form[next].children();
            form.splice(next..=next, children);
        }
    }
}
