//! Finds the nodes that precedence leaves reachable, and gives them the numbers that people see.

use lrlens_grammar::{Convention, Grammar, Item, Lists, Symbol};

use crate::automaton::{Automaton, Node};
use crate::{Control, Stop};

/// The reachable nodes in the order of their numbers, and by node the last step of a shortest path to it.
pub(super) struct Numbering {
    pub order: Vec<Node>,
    pub parents: Vec<Node>,
    /// By number: the kernel in the order in which textbooks list it. Empty under other conventions.
    pub kernels: Lists<Item>,
}

/// `removed` has, by node, the terminals whose shift precedence took away.
pub(super) fn number(
    automaton: &Automaton,
    removed: &Lists<Symbol>,
    keep_unreachable: bool,
    control: &Control,
) -> Result<Numbering, Stop> {
    let mut walk = Walk {
        automaton,
        removed,
        numbering: Numbering {
            order: vec![Node(0)],
            parents: vec![Node::NONE; automaton.node_count()],
            kernels: Lists::default(),
        },
        untaken: vec![None; automaton.graph.shared_targets.len()],
        barred: vec![Node::NONE; automaton.grammar.symbol_count()],
        found: Vec::new(),
    };
    match automaton.grammar.convention() {
        Convention::Textbook => walk.in_textbook_order(control)?,
        Convention::Lezer => {
            walk.breadth_first(control)?;
            // The generator also checks the states that only a removed shift leads to.
            if walk.numbering.order.len() < automaton.node_count() {
                let nothing = Lists::grouped(automaton.node_count(), std::iter::empty());
                let mut walk = Walk { removed: &nothing, ..walk };
                walk.barred.fill(Node::NONE);
                walk.breadth_first(control)?;
                return Ok(Numbering { order: automaton.nodes().collect(), ..walk.numbering });
            }
            walk.numbering.order = automaton.nodes().collect();
        }
        Convention::Bison => {
            walk.breadth_first(control)?;
            let parents = &walk.numbering.parents;
            let is_kept =
                |node: &Node| keep_unreachable || node.0 == 0 || parents[node.index()] != Node::NONE;
            walk.numbering.order = automaton.nodes().filter(is_kept).collect();
        }
    }
    Ok(walk.numbering)
}

struct Walk<'a> {
    automaton: &'a Automaton,
    removed: &'a Lists<Symbol>,
    numbering: Numbering,
    /// By group: the shared moves that no node has taken yet.
    untaken: Vec<Option<Vec<(Symbol, Node)>>>,
    /// By symbol: the last node that may not take a shared move over it.
    barred: Vec<Node>,
    found: Vec<(Symbol, Node)>,
}

impl Walk<'_> {
    fn breadth_first(&mut self, control: &Control) -> Result<(), Stop> {
        let mut next = 0;
        while let Some(&node) = self.numbering.order.get(next) {
            control.check()?;
            self.discover_from(node);
            self.numbering.order.extend(self.found.iter().map(|&(_, target)| target));
            next += 1;
        }
        Ok(())
    }

    /// Sets `found` to the moves that lead from the node to nodes not seen before.
    fn discover_from(&mut self, node: Node) {
        self.found.clear();
        let parents = &mut self.numbering.parents;
        let mut visit = |symbol: Symbol, target: Node| {
            if parents[target.index()] == Node::NONE {
                parents[target.index()] = node;
                self.found.push((symbol, target));
            }
        };
        self.removed.get(node.index()).iter().for_each(|terminal| self.barred[terminal.index()] = node);
        for (taken, target) in self.automaton.own_moves(node) {
            if std::mem::replace(&mut self.barred[taken.symbol.index()], node) != node {
                visit(taken.symbol, target);
            }
        }
        let mut stays_untaken = |&(symbol, target): &(Symbol, Node)| {
            let is_barred = self.barred[symbol.index()] == node;
            if !is_barred {
                visit(symbol, target);
            }
            is_barred
        };
        match &mut self.untaken[self.automaton.graph.groups[node.index()].index()] {
            Some(untaken) => untaken.retain(stays_untaken),
            unvisited => {
                let moves = self.automaton.shared_moves(node).map(|(taken, target)| (taken.symbol, target));
                *unvisited = Some(moves.filter(|next| next.1 != Node::NONE && stays_untaken(next)).collect());
            }
        }
    }

    /// Breadth first, successors in the order in which their symbols first follow a dot. That order
    /// depends on the order of the kernel, which each node inherits from the one that found it.
    fn in_textbook_order(&mut self, control: &Control) -> Result<(), Stop> {
        let grammar = &self.automaton.grammar;
        let mut kernels = Lists::default();
        kernels.push(self.automaton.kernel(Node(0)).iter().copied());
        let mut closer = Closer::new(grammar);
        let mut rank = vec![usize::MAX; grammar.symbol_count()];
        let mut next = 0;
        while let Some(&node) = self.numbering.order.get(next) {
            control.check()?;
            self.discover_from(node);
            if !self.found.is_empty() {
                let items = closer.close(kernels.get(next));
                let mut moved: Vec<(Node, Vec<Item>)> = Vec::new();
                self.found.sort_unstable();
                for item in items {
                    let Some(symbol) = grammar.after_dot(item) else { continue };
                    let Ok(found) = self.found.binary_search_by_key(&symbol, |&(symbol, _)| symbol) else {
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
