//! Finds the states that precedence leaves reachable, and gives them the numbers that people see.

use lrlens_grammar::{Grammar, Item, Lists, Numbering, Symbol};

use crate::automaton::{Automaton, StateId};
use crate::{Control, Stop};

/// The reachable states in the order of their numbers, and by state the last step of a shortest
/// path to it.
pub(super) struct Numbered {
    pub order: Vec<StateId>,
    pub parents: Vec<StateId>,
    /// By number: the kernel in the order in which textbooks list it. Empty unless states are
    /// numbered by items.
    pub kernels: Lists<Item>,
}

/// `removed` has, by state, the terminals whose shift precedence took away.
pub(super) fn number(
    automaton: &Automaton,
    removed: &Lists<Symbol>,
    keep_unreachable: bool,
    control: &Control,
) -> Result<Numbered, Stop> {
    let mut walk = Walk {
        automaton,
        removed,
        numbering: Numbered {
            order: vec![StateId::START],
            parents: vec![StateId::NONE; automaton.state_count()],
            kernels: Lists::default(),
        },
        untaken: vec![None; automaton.graph.shared_targets.len()],
        barred: vec![StateId::NONE; automaton.grammar.symbol_count()],
        found: Vec::new(),
    };
    match automaton.grammar.policy().numbering {
        Numbering::ByItems => walk.in_textbook_order(control)?,
        Numbering::BySymbolsKeepingAll => {
            walk.breadth_first(control)?;
            // The states that only a removed shift leads to need a path too.
            if walk.numbering.order.len() < automaton.state_count() {
                let nothing = Lists::grouped(automaton.state_count(), std::iter::empty());
                let mut walk = Walk { removed: &nothing, ..walk };
                walk.barred.fill(StateId::NONE);
                walk.breadth_first(control)?;
                // What is still not found lies behind a stray start.
                walk.numbering.order.sort_unstable();
                return Ok(walk.numbering);
            }
            walk.numbering.order = automaton.states().collect();
        }
        Numbering::BySymbols => {
            walk.breadth_first(control)?;
            let parents = &walk.numbering.parents;
            let is_kept = |state: &StateId| {
                keep_unreachable
                    || *state == StateId::START
                    || parents[state.index()] != StateId::NONE
            };
            walk.numbering.order = automaton.states().filter(is_kept).collect();
        }
    }
    Ok(walk.numbering)
}

struct Walk<'a> {
    automaton: &'a Automaton,
    removed: &'a Lists<Symbol>,
    numbering: Numbered,
    /// By group: the shared transitions that no state has taken yet.
    untaken: Vec<Option<Vec<(Symbol, StateId)>>>,
    /// By symbol: the last state that may not take a shared transition over it.
    barred: Vec<StateId>,
    found: Vec<(Symbol, StateId)>,
}

impl Walk<'_> {
    fn breadth_first(&mut self, control: &Control) -> Result<(), Stop> {
        let mut next = 0;
        while let Some(&state) = self.numbering.order.get(next) {
            control.check()?;
            self.discover_from(state);
            self.numbering.order.extend(self.found.iter().map(|&(_, target)| target));
            next += 1;
        }
        Ok(())
    }

    /// Sets `found` to the transitions that lead from the state to states not seen before.
    fn discover_from(&mut self, state: StateId) {
        self.found.clear();
        let parents = &mut self.numbering.parents[..];
        self.removed
            .get(state.index())
            .iter()
            .for_each(|terminal| self.barred[terminal.index()] = state);
        let barred = &mut self.barred[..];
        let mut visit = |symbol: Symbol, target: StateId, is_own: bool| {
            let is_unseen = parents.get(target.index()) == Some(&StateId::NONE);
            let is_barred = is_unseen && barred[symbol.index()] == state;
            if is_unseen && !is_barred {
                parents[target.index()] = state;
                self.found.push((symbol, target));
            }
            if is_own {
                barred[symbol.index()] = state;
            }
            is_barred
        };
        for (taken, target) in self.automaton.own_transitions(state) {
            visit(taken.symbol, target, true);
        }
        let mut stays_untaken =
            |&(symbol, target): &(Symbol, StateId)| visit(symbol, target, false);
        match &mut self.untaken[self.automaton.graph.groups[state.index()].index()] {
            Some(untaken) => untaken.retain(stays_untaken),
            unvisited => {
                let transitions = self
                    .automaton
                    .shared_transitions(state)
                    .map(|(taken, target)| (taken.symbol, target));
                *unvisited = Some(transitions.filter(&mut stays_untaken).collect());
            }
        }
    }

    /// Breadth first, successors in the order in which their symbols first follow a dot. That order
    /// depends on the order of the kernel, which each state inherits from the one that found it.
    fn in_textbook_order(&mut self, control: &Control) -> Result<(), Stop> {
        let grammar = &self.automaton.grammar;
        let mut kernels = Lists::default();
        kernels.push(self.automaton.kernel(StateId::START).iter().copied());
        let mut closer = Closer::new(grammar);
        let mut rank = vec![usize::MAX; grammar.symbol_count()];
        let mut next = 0;
        while let Some(&state) = self.numbering.order.get(next) {
            control.check()?;
            self.discover_from(state);
            if !self.found.is_empty() {
                let items = closer.close(kernels.get(next));
                let mut moved: Vec<(StateId, Vec<Item>)> = Vec::new();
                self.found.sort_unstable();
                for item in items {
                    let Some(symbol) = grammar.after_dot(item) else { continue };
                    let Ok(found) = self.found.binary_search_by_key(&symbol, |&(symbol, _)| symbol)
                    else {
                        continue;
                    };
                    let target = self.found[found].1;
                    if moved.get(rank[symbol.index()]).is_none_or(|&(ranked, _)| ranked != target) {
                        rank[symbol.index()] = moved.len();
                        moved.push((target, Vec::new()));
                    }
                    moved[rank[symbol.index()]].1.push(item.advanced());
                }
                for (target, kernel) in moved {
                    self.numbering.order.push(target);
                    kernels.push(kernel);
                }
            }
            next += 1;
        }
        self.numbering.kernels = kernels;
        Ok(())
    }
}

/// Writes out closures: the kernel first, then the other items as they are added.
pub(crate) struct Closer<'a> {
    grammar: &'a Grammar,
    /// By symbol: the last closure that added its productions.
    added: Vec<u32>,
    round: u32,
}

impl<'a> Closer<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, added: vec![0; grammar.symbol_count()], round: 0 }
    }

    pub fn close(&mut self, kernel: &[Item]) -> Vec<Item> {
        self.round += 1;
        let mut items = kernel.to_vec();
        let mut next = 0;
        while let Some(&item) = items.get(next) {
            if let Some(symbol) = self.grammar.nonterminal_after_dot(item)
                && std::mem::replace(&mut self.added[symbol.index()], self.round) != self.round
            {
                items.extend(
                    self.grammar
                        .useful_productions_of(symbol)
                        .map(|production| self.grammar.item(production, 0)),
                );
            }
            next += 1;
        }
        items
    }
}
