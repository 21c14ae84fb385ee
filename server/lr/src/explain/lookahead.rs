//! Proves that a few tokens of lookahead decide a conflict.
//!
//! Each action is run on terminals with every stack that could lie below the conflict's state,
//! which gives a superset of its continuations, as LALR(k) does. If no string of `k` tokens is in
//! both supersets, none follows both actions.

use lrlens_grammar::TerminalSet;
use lrlens_grammar::{Production, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{BareAction, Conflict, Effort};
use crate::{Action, State, Table};

pub const MOST_LOOKAHEAD: usize = 4;

/// Copying this many states of a stack is one unit of effort.
const STATES_PER_UNIT: usize = 4;

/// The top ends of stacks. Below the first state, anything may lie.
type Tops = Vec<Vec<State>>;

struct Prover<'a, 'e> {
    table: &'a Table,
    effort: &'a mut Effort<'e>,
    seen: FxHashSet<(usize, [Tops; 2])>,
    longest: Vec<Symbol>,
}

/// By the two actions' stacks after a conflict's token: the longest string that may follow both.
/// The keywords of a list all lead to the same stacks, so one proof serves hundreds of conflicts.
#[derive(Default)]
pub(super) struct Proofs(FxHashMap<[Tops; 2], Option<Vec<Symbol>>>);

impl Proofs {
    /// The longest string of tokens that may follow both actions, if it is shorter than
    /// [`MOST_LOOKAHEAD`]. The table must be the same each time, and have no precedence.
    pub fn common_tokens<'e>(
        &mut self,
        table: &Table,
        conflict: Conflict,
        effort: impl Fn() -> Effort<'e>,
    ) -> Option<Vec<Symbol>> {
        if conflict.terminal == Symbol::END {
            return None;
        }
        let mut prover = Prover {
            table,
            effort: &mut effort(),
            seen: FxHashSet::default(),
            longest: Vec::new(),
        };
        let [one, other] = conflict.actions().map(|action| {
            let tops = prover.after(conflict, action)?;
            let mut tops: Tops = tops.into_iter().map(|top| past_units(table, top)).collect();
            tops.sort_unstable();
            tops.dedup();
            Some(tops)
        });
        let rest = self.0.entry([one?, other?]).or_insert_with_key(|stacks| {
            let longest = vec![conflict.terminal];
            let mut prover =
                Prover { table, effort: &mut effort(), seen: FxHashSet::default(), longest };
            prover.extend(stacks.clone(), &mut vec![conflict.terminal])?;
            Some(prover.longest.split_off(1))
        });
        Some([&[conflict.terminal], &rest.as_ref()?[..]].concat())
    }
}

/// Reduces while the top state can do nothing but reduce its one symbol.
fn past_units(table: &Table, mut top: Vec<State>) -> Vec<State> {
    let grammar = table.grammar();
    while let [.., below, last] = &mut top[..]
        && let &[item] = table.kernel(*last)
        && grammar.dot(item) == 1
        && grammar.after_dot(item).is_none()
        && let Some(next) = table.goto(*below, grammar.item_lhs(item))
        && next != *last
    {
        *last = next;
    }
    top
}

/// The tokens that may come second after the action at this position, but not after the other.
pub(super) fn only_after(
    table: &Table,
    conflict: Conflict,
    position: usize,
    effort: &mut Effort,
) -> Option<TerminalSet> {
    let mut prover = Prover { table, effort, seen: FxHashSet::default(), longest: Vec::new() };
    let [own, other] =
        [position, 1 - position].map(|at| prover.after(conflict, conflict.actions()[at]));
    let mut tokens = prover.next_terminals(&own?);
    tokens.subtract(prover.next_terminals(&other?).view());
    Some(tokens)
}

impl Prover<'_, '_> {
    /// Once the action is taken and the conflict's token is read.
    fn after(
        &mut self,
        Conflict { state, terminal, .. }: Conflict,
        action: BareAction,
    ) -> Option<Tops> {
        match action {
            BareAction::Shift => {
                Some(Vec::from_iter(self.table.goto(state, terminal).map(|next| vec![state, next])))
            }
            BareAction::Reduce(production) => {
                self.read(self.reduced(&[state], production), terminal)
            }
        }
    }

    fn next_terminals(&self, tops: &Tops) -> TerminalSet {
        let mut terminals = self.table.grammar().empty_set();
        for &state in tops.iter().filter_map(|top| top.last()) {
            terminals.union_with(self.table.terminals_in(state).view());
        }
        terminals
    }

    fn reduced(&self, top: &[State], production: Production) -> Tops {
        let (lhs, len) =
            (self.table.grammar().lhs(production), self.table.grammar().rhs(production).len());
        let below: Tops = match top.len().checked_sub(len).filter(|&kept| kept > 0) {
            Some(kept) => vec![top[..kept].to_vec()],
            None => (top.len()..=len)
                .fold(vec![top[0]], |states, _| self.table.step_back(&states))
                .into_iter()
                .map(|state| vec![state])
                .collect(),
        };
        let pushed = |mut stack: Vec<State>| {
            stack.push(self.table.goto(*stack.last()?, lhs)?);
            Some(stack)
        };
        below.into_iter().filter_map(pushed).collect()
    }

    /// None if the effort runs out. An accepting parser keeps its stack.
    fn read(&mut self, mut pending: Tops, terminal: Symbol) -> Option<Tops> {
        let (mut seen, mut shifted): (FxHashSet<Vec<State>>, Tops) =
            (pending.iter().cloned().collect(), Vec::new());
        while let Some(top) = pending.pop() {
            for action in self.table.actions(*top.last()?, terminal) {
                match action {
                    Action::Shift(next) => shifted.push([&top[..], &[next]].concat()),
                    Action::Accept => shifted.push(top.clone()),
                    Action::Reduce(production) => {
                        let reduced = self.reduced(&top, production);
                        self.effort.spend(reduced.len() * (1 + top.len() / STATES_PER_UNIT))?;
                        pending.extend(reduced.into_iter().filter(|new| seen.insert(new.clone())));
                    }
                }
            }
        }
        shifted.sort_unstable();
        Some(shifted)
    }

    /// None as soon as both actions may go on with too many tokens, or may both end.
    fn extend(&mut self, actions: [Tops; 2], tokens: &mut Vec<Symbol>) -> Option<()> {
        if actions.iter().any(Vec::is_empty) || !self.seen.insert((tokens.len(), actions.clone())) {
            return Some(());
        }
        if tokens.len() >= MOST_LOOKAHEAD || tokens.last() == Some(&Symbol::END) {
            return None;
        }
        if tokens.len() > self.longest.len() {
            self.longest = tokens.clone();
        }
        let [mut next, other] = actions.each_ref().map(|tops| self.next_terminals(tops));
        next.intersect_with(other.view());
        for terminal in next.iter() {
            self.effort.spend(actions[0].len() + actions[1].len())?;
            let after = [
                self.read(actions[0].clone(), terminal)?,
                self.read(actions[1].clone(), terminal)?,
            ];
            tokens.push(terminal);
            self.extend(after, tokens)?;
            tokens.pop();
        }
        Some(())
    }
}
