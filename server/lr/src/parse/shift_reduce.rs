//! The shift-reduce parser, driven by an LR table or by a past-reduced one.

use lrlens_grammar::{Grammar, Presume, Production, Symbol, TerminalSet};
use rustc_hash::FxHashSet;

use super::{Failure, MOST_ENDS, token_at};
use crate::{Action, State, Step, Table, Tree};

/// A state, and the symbol over which it was entered.
pub type Frame = (Symbol, State);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(State),
    /// With the successor state.
    Reduce(Production, State),
    Accept(Production),
}

pub trait Driver {
    fn grammar(&self) -> &Grammar;

    /// The next move, and whether there was another. `peek(0)` is the top of the stack.
    fn next(&self, peek: &dyn Fn(usize) -> Option<Frame>, token: Symbol) -> Option<(Move, bool)>;
}

impl Driver for Table {
    fn grammar(&self) -> &Grammar {
        Table::grammar(self)
    }

    fn next(&self, peek: &dyn Fn(usize) -> Option<Frame>, token: Symbol) -> Option<(Move, bool)> {
        let (grammar, state) = (Table::grammar(self), peek(0)?.1);
        let token = self.read_as(state, token);
        let next = match self.action(state, token)? {
            Action::Shift(target) => Move::Shift(target),
            Action::Accept => Move::Accept(self.accepted(state)?),
            Action::Reduce(production) => Move::Reduce(
                production,
                self.goto(peek(grammar.rhs(production).len())?.1, grammar.lhs(production))?,
            ),
        };
        Some((
            next,
            self.resolution(state, token).is_some_and(|resolution| resolution.is_conflict()),
        ))
    }
}

/// A conflict that the parser met, and settled as Yacc does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    pub token: usize,
    pub state: State,
    pub taken: Move,
}

pub struct Run {
    /// Up to the end, or to the failure.
    pub moves: Vec<Move>,
    pub choices: Vec<Choice>,
    pub result: Result<Tree, Failure>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Progress {
    Shifted,
    Accepted,
    Stuck,
    Cycling,
}

/// Reads one token on top of a stack that it leaves as it is, so that trying a token costs no copy.
#[derive(Default)]
pub(crate) struct Runner {
    /// How many frames of the stack are left.
    kept: usize,
    pushed: Vec<Frame>,
    /// Pairs of states, one above the other, whose lower one is still on the stack, with their
    /// height.
    pairs: Vec<(usize, State, State)>,
    known_pairs: FxHashSet<(State, State)>,
}

impl Runner {
    pub fn start() -> Vec<Frame> {
        vec![(Symbol::END, State::START)]
    }

    /// `watch` sees each state with its move, and whether that was one of several.
    pub fn read(
        &mut self,
        driver: &dyn Driver,
        stack: &[Frame],
        token: Symbol,
        mut watch: impl FnMut(State, Move, bool),
    ) -> Progress {
        /// Looking for a cycle costs time, so it starts only after this many reductions in a row.
        const UNSUSPICIOUS_REDUCTIONS: usize = 32;
        self.kept = stack.len();
        self.pushed.clear();
        self.pairs.clear();
        self.known_pairs.clear();
        for count in 0.. {
            let peek = |depth: usize| match depth.checked_sub(self.pushed.len()) {
                None => Some(self.pushed[self.pushed.len() - 1 - depth]),
                Some(below) => Some(stack[self.kept.checked_sub(below + 1)?]),
            };
            let Some(((next, is_choice), (_, state))) = driver.next(&peek, token).zip(peek(0))
            else {
                break;
            };
            watch(state, next, is_choice);
            match next {
                Move::Accept(_) => return Progress::Accepted,
                Move::Shift(target) => {
                    self.pushed.push((token, target));
                    return Progress::Shifted;
                }
                Move::Reduce(production, target) => {
                    let len = driver.grammar().rhs(production).len();
                    let below = peek(len).presume("the stack holds the right side").1;
                    self.kept -= len.saturating_sub(self.pushed.len());
                    self.pushed.truncate(self.pushed.len().saturating_sub(len));
                    self.pushed.push((driver.grammar().lhs(production), target));
                    if count > UNSUSPICIOUS_REDUCTIONS && self.repeats(below, target) {
                        return Progress::Cycling;
                    }
                }
            }
        }
        Progress::Stuck
    }

    /// What follows a pair of states depends on nothing else until the lower one is popped.
    fn repeats(&mut self, below: State, top: State) -> bool {
        let height = self.kept + self.pushed.len();
        while let Some((_, below, top)) = self.pairs.pop_if(|pair| pair.0 > height) {
            self.known_pairs.remove(&(below, top));
        }
        self.pairs.push((height, below, top));
        !self.known_pairs.insert((below, top))
    }

    /// Applies the last `read` to its stack.
    pub fn commit(&self, stack: &mut Vec<Frame>) {
        stack.truncate(self.kept);
        stack.extend(&self.pushed);
    }

    fn expected(&mut self, driver: &dyn Driver, stack: &[Frame]) -> TerminalSet {
        let mut expected = driver.grammar().empty_set();
        for terminal in driver
            .grammar()
            .terminals()
            .filter(|&terminal| !driver.grammar().is_error_token(terminal))
        {
            if matches!(
                self.read(driver, stack, terminal, |_, _, _| {}),
                Progress::Shifted | Progress::Accepted
            ) {
                expected.insert(terminal);
            }
        }
        expected
    }
}

pub fn run(driver: &dyn Driver, tokens: &[Symbol]) -> Run {
    run_with(driver, tokens, |runner, stack| runner.expected(driver, stack))
}

/// Much quicker than [`run`] on an input that is rejected, since it does not say what was expected.
pub(crate) fn tree(driver: &dyn Driver, tokens: &[Symbol]) -> Option<Tree> {
    run_with(driver, tokens, |_, _| TerminalSet::new(0)).result.ok()
}

/// None if the input is accepted.
pub(crate) fn moves_until_rejected(driver: &dyn Driver, tokens: &[Symbol]) -> Option<Vec<Move>> {
    let run = run_with(driver, tokens, |_, _| TerminalSet::new(0));
    run.result.is_err().then_some(run.moves)
}

fn run_with(
    driver: &dyn Driver,
    tokens: &[Symbol],
    expected: impl Fn(&mut Runner, &[Frame]) -> TerminalSet,
) -> Run {
    let (mut runner, mut stack) = (Runner::default(), Runner::start());
    let (mut moves, mut choices, mut steps) = (Vec::new(), Vec::new(), Vec::new());
    let mut position = 0;
    let result = loop {
        let (next, token) = (token_at(tokens, position), position.min(tokens.len()));
        let progress = runner.read(driver, &stack, next, |state, taken, is_choice| {
            moves.push(taken);
            choices.extend(is_choice.then_some(Choice { token, state, taken }));
            steps.push(match taken {
                Move::Shift(_) => Step::Leaf(next),
                Move::Reduce(production, _) | Move::Accept(production) => Step::Node(production),
            });
        });
        match progress {
            Progress::Shifted if position < tokens.len() + MOST_ENDS => runner.commit(&mut stack),
            Progress::Accepted if position >= tokens.len() => {
                break Ok(Tree::new(driver.grammar(), steps));
            }
            Progress::Accepted | Progress::Stuck => {
                break Err(Failure::Unexpected { token, expected: expected(&mut runner, &stack) });
            }
            Progress::Shifted | Progress::Cycling => break Err(Failure::Cycle { token }),
        }
        position += 1;
    };
    Run { moves, choices, result }
}
