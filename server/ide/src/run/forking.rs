//! Runs a Lezer grammar as its own parser does: the state chooses the tokenizer, and where markers
//! allow several actions, each is tried.

use std::ops::Range;

use lrlens_grammar::{Symbol, TerminalSet, TokenContext};
use lrlens_lr::parse::{Failure, Move, Run, SharedStacks, StackId};
use lrlens_lr::{Action, State, Step, Table, Tree};
use lrlens_syntax::lezer::{Tokenizer, Unscannable};
use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{Tokens, UNKNOWN};
use crate::show::Show;

const STEPS_PER_BYTE: usize = 100;
const LEAST_STEPS: usize = 1_000_000;
const DEEPEST_SKIP: usize = 100;
const NO_MOVE: u32 = u32::MAX;

/// Where tokens come from.
pub(super) enum Supply<'a> {
    Text(Tokenizer<'a>, &'a str),
    /// Offsets count tokens.
    Names(&'a Tokens),
}

/// One of the parsers into which the run has split.
#[derive(Clone, Copy)]
struct Fork {
    stack: StackId,
    offset: usize,
    last_move: u32,
}

type Token = (Symbol, Range<usize>);

pub(super) struct Forker<'a> {
    show: Show<'a>,
    table: &'a Table,
    supply: Supply<'a>,
    contexts: FxHashMap<State, TokenContext>,
    stacks: SharedStacks<'a>,
    /// Each with the move before it, and with its token if it is a shift.
    moves: Vec<(Move, u32, Token)>,
    steps_left: usize,
    /// The parser that got furthest, and the token that stopped it.
    furthest: Option<(Fork, Token)>,
}

impl<'a> Forker<'a> {
    /// The error says why text cannot be read.
    pub fn run(show: Show<'a>, table: &'a Table, supply: Supply<'a>) -> Result<(Tokens, Run), String> {
        let len = match &supply {
            Supply::Text(_, text) => text.len(),
            Supply::Names(tokens) => tokens.symbols.len(),
        };
        let (contexts, moves) = Default::default();
        let mut forker = Self {
            show,
            table,
            supply,
            contexts,
            stacks: SharedStacks::new(table),
            moves,
            steps_left: LEAST_STEPS + STEPS_PER_BYTE * len,
            furthest: None,
        };
        let accepted = forker.search(Fork { stack: StackId::START, offset: 0, last_move: NO_MOVE }, 0)?;
        Ok(forker.finish(accepted))
    }

    /// The tokens that may come next. `depth` counts the skipped rules that the parser is in.
    fn scan(&mut self, state: State, mut offset: usize, depth: usize) -> Result<Vec<Token>, String> {
        loop {
            let scanned = match &self.supply {
                Supply::Names(tokens) => {
                    return Ok(vec![
                        tokens
                            .symbols
                            .get(offset)
                            .map_or((Symbol::END, offset..offset), |&next| (next, offset..offset + 1)),
                    ]);
                }
                Supply::Text(tokenizer, text) => tokenizer.next(
                    text,
                    offset,
                    self.contexts.entry(state).or_insert_with(|| self.table.token_context(state)),
                ),
            };
            let scanned = match scanned {
                Ok(scanned) => scanned,
                Err(Unscannable::NoMatch(at)) => return Ok(vec![(UNKNOWN, at..at)]),
                Err(Unscannable::External(token)) => {
                    return Err(format!(
                        "An external tokenizer, which lrlens cannot run, decides whether {} comes next; give the input as token names",
                        self.show.symbol(token)
                    ));
                }
            };
            let switch = scanned
                .skip_rule
                .and_then(|rule| self.table.goto(State::START, self.show.grammar.switch_for(rule)?));
            if let Some(start) = switch.filter(|_| depth < DEEPEST_SKIP) {
                let fork = Fork {
                    stack: self.stacks.push(StackId::START, start),
                    offset: scanned.span.start(),
                    last_move: NO_MOVE,
                };
                if let Some(end) = self.search(fork, depth + 1)?.filter(|end| end.offset > offset) {
                    offset = end.offset;
                    continue;
                }
            }
            return Ok(std::iter::once(scanned.terminal)
                .chain(scanned.also)
                .map(|token| (token, scanned.span.range()))
                .collect());
        }
    }

    /// Depth first. A skipped rule ends wherever it cannot go on.
    fn search(&mut self, start: Fork, depth: usize) -> Result<Option<Fork>, String> {
        let (mut pending, mut seen) = (vec![start], FxHashSet::default());
        while let Some(fork) = pending.pop().filter(|_| self.steps_left > 0) {
            self.steps_left -= 1;
            if !seen.insert((fork.stack, fork.offset)) {
                continue;
            }
            let state = self.stacks.top(fork.stack);
            let end = (Symbol::END, fork.offset..fork.offset);
            let mut choices: Vec<(Action, Token)> = Vec::new();
            if let Some(production) = self.table.default_reduction(state) {
                choices.push((Action::Reduce(production), end));
            } else {
                let tokens = self.scan(state, fork.offset, depth)?;
                let on = |token: &Token| {
                    self.table
                        .actions(state, token.0)
                        .into_iter()
                        .map(|action| (action, token.clone()))
                        .collect::<Vec<_>>()
                };
                choices.extend(tokens.iter().flat_map(on));
                if choices.is_empty() && depth > 0 {
                    choices = on(&end);
                } else if choices.is_empty()
                    && self.furthest.as_ref().is_none_or(|(known, _)| known.offset < fork.offset)
                {
                    self.furthest = Some((fork, tokens[0].clone()));
                }
            }
            for (action, token) in choices.into_iter().rev() {
                let Some(next) = self.take(fork, action, token) else { continue };
                if action == Action::Accept {
                    return Ok(Some(next));
                }
                pending.push(next);
            }
        }
        Ok(None)
    }

    fn take(&mut self, fork: Fork, action: Action, token: Token) -> Option<Fork> {
        let last_move = self.moves.len() as u32;
        let (taken, stack, offset) = match action {
            Action::Shift(target) => (Move::Shift(target), self.stacks.push(fork.stack, target), token.1.end),
            Action::Accept => {
                (Move::Accept(self.table.accepted(self.stacks.top(fork.stack))?), fork.stack, fork.offset)
            }
            Action::Reduce(production) => {
                let reduced = self.stacks.reduce(fork.stack, production)?;
                (Move::Reduce(production, self.stacks.top(reduced)), reduced, fork.offset)
            }
        };
        self.moves.push((taken, fork.last_move, token));
        Some(Fork { stack, offset, last_move })
    }

    fn finish(self, accepted: Option<Fork>) -> (Tokens, Run) {
        let last = accepted.or(self.furthest.as_ref().map(|(fork, _)| *fork));
        let backwards =
            std::iter::successors(last.and_then(|fork| self.moves.get(fork.last_move as usize)), |taken| {
                self.moves.get(taken.1 as usize)
            });
        let mut path: Vec<_> = backwards.collect();
        path.reverse();
        let shifted =
            path.iter().filter(|taken| matches!(taken.0, Move::Shift(_))).map(|taken| taken.2.clone());
        let count = shifted.clone().count();
        let stuck = self
            .furthest
            .iter()
            .map(|(_, token)| token.clone())
            .filter(|token| accepted.is_none() && token.0 != Symbol::END);
        let tokens = match &self.supply {
            Supply::Names(tokens) => Tokens { are_read_as_names: true, ..Tokens::clone(tokens) },
            Supply::Text(_, text) => {
                let widen = |(symbol, place): Token| {
                    (
                        symbol,
                        place.start
                            ..place.end.max(
                                place.start + text[place.start..].chars().next().map_or(0, char::len_utf8),
                            ),
                    )
                };
                let (symbols, places) = shifted.chain(stuck.map(widen)).unzip();
                Tokens { symbols, places, are_read_as_names: false }
            }
        };
        let step = |taken: &&(Move, u32, Token)| match taken.0 {
            Move::Shift(_) => Step::Leaf(taken.2.0),
            Move::Reduce(production, _) | Move::Accept(production) => Step::Node(production),
        };
        let result = match (accepted, last) {
            (Some(_), _) => Ok(Tree::new(self.show.grammar, path.iter().map(step).collect())),
            _ if self.steps_left == 0 => {
                Err(Failure::TooLarge("The parser splits too often on this input".to_string()))
            }
            (_, Some(fork)) => Err(Failure::Unexpected { token: count, expected: self.expected(fork) }),
            _ => Err(Failure::Cycle { token: count }),
        };
        (tokens, Run { moves: path.iter().map(|taken| taken.0).collect(), choices: Vec::new(), result })
    }

    fn expected(&self, fork: Fork) -> TerminalSet {
        let mut expected = self.table.terminals_in(self.stacks.top(fork.stack));
        let grammar = self.show.grammar;
        grammar
            .terminals()
            .filter(|&terminal| grammar.role(terminal) == lrlens_grammar::SymbolRole::Switch)
            .for_each(|switch| expected.remove(switch));
        expected
    }
}
