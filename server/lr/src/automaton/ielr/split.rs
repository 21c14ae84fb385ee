//! Walks the LALR(1) graph with the lookaheads that annotations mention, and splits a node where
//! two of its predecessors would give a contest different winners.

use lrlens_grammar::{Interner, Lists, SetId, SetPool};

use super::annotate::{Annotations, Contribution};
use crate::automaton::cores::Origin;
use crate::automaton::{Automaton, Core, Graph, Group, Move, Node};
use crate::{Control, Limits, Stop};

/// A move into an annotated core. Other cores never split.
#[derive(Clone, Copy)]
struct Edge {
    taken: Move,
    core: Core,
    /// The highest core that the moves before this one lead to.
    highest_before: u32,
}

struct Isocore {
    core: Core,
    /// By kernel item, limited to the terminals that the core's annotations ask about.
    lookaheads: Vec<SetId>,
    /// Beside the core's edges.
    targets: Vec<Node>,
    /// The nodes of one core form a ring.
    next: Node,
}

struct Splitter<'a> {
    lalr: &'a Automaton,
    annotations: &'a Annotations,
    pool: SetPool,
    /// By core and kernel item. Empty for a core without annotations.
    filters: Lists<SetId>,
    edges: Lists<Edge>,
    nodes: Vec<Isocore>,
    /// The walk finds cores in their order. Those below this number have been found.
    found: u32,
}

pub(super) fn split(
    lalr: &Automaton,
    annotations: &Annotations,
    limits: Limits,
    control: &Control,
) -> Result<Graph, Stop> {
    if annotations.iter().all(|annotations| annotations.is_empty()) {
        return Ok(lalr.graph.clone());
    }
    let (filters, edges) = (Lists::default(), Lists::default());
    let mut splitter =
        Splitter { lalr, annotations, pool: lalr.pool.clone(), filters, edges, nodes: Vec::new(), found: 1 };
    let highest_targets: Vec<u32> = lalr.nodes().map(|node| splitter.add_core(node)).collect();
    let start = crate::automaton::start_lookahead(&lalr.grammar, &mut splitter.pool);
    splitter.nodes[0].lookaheads.fill(start);
    let mut node = 0;
    while node < splitter.nodes.len() {
        let core = splitter.nodes[node].core;
        for edge in 0..splitter.edges.get(core.index()).len() {
            splitter.found = splitter.found.max(splitter.edges.get(core.index())[edge].highest_before + 1);
            splitter.propagate(Node::new(node), edge, limits, control)?;
        }
        splitter.found = splitter.found.max(highest_targets[core.index()] + 1);
        node += 1;
    }
    Ok(splitter.into_graph())
}

impl Splitter<'_> {
    /// Returns the highest core that the node leads to.
    fn add_core(&mut self, node: Node) -> u32 {
        let kernel_size = self.lalr.kernel(node).len();
        let annotations = &self.annotations[node.index()];
        let mut filter = vec![SetId::EMPTY; if annotations.is_empty() { 0 } else { kernel_size }];
        for (annotation, terminals) in annotations {
            let terminals = self.pool.intern(terminals.view());
            for contribution in &annotation.contributions {
                let Contribution::Through(positions) = contribution else { continue };
                for &position in positions {
                    filter[position as usize] = self.pool.union([filter[position as usize], terminals]);
                }
            }
        }
        self.filters.push(filter);
        let (mut highest, mut targets) = (0, Vec::new());
        for (&taken, target) in self.lalr.moves(node) {
            if !self.annotations[target.index()].is_empty() {
                self.edges.add(Edge { taken, core: Core(target.0), highest_before: highest });
                targets.push(target);
            }
            highest = highest.max(target.0);
        }
        self.edges.close();
        self.nodes.push(Isocore {
            core: Core(node.0),
            lookaheads: vec![SetId::EMPTY; kernel_size],
            targets,
            next: node,
        });
        highest
    }

    /// Follows the edge, then goes on depth first from every node that gained lookaheads.
    fn propagate(&mut self, node: Node, edge: usize, limits: Limits, control: &Control) -> Result<(), Stop> {
        let mut path: Vec<(Node, usize)> =
            self.follow(node, edge).map(|grown| (grown, 0)).into_iter().collect();
        loop {
            control.check_size(limits, self.nodes.len(), self.pool.bytes())?;
            let Some((node, edge)) = path.pop() else { return Ok(()) };
            let next = self.edges.get(self.nodes[node.index()].core.index()).get(edge);
            // The main walk will come to the edges that lead beyond what it has found.
            if next.is_some_and(|next| next.highest_before.max(next.core.0) < self.found) {
                path.push((node, edge + 1));
                path.extend(self.follow(node, edge).map(|grown| (grown, 0)));
            }
        }
    }

    /// Points the edge at a compatible node, and returns that node if it gained lookaheads.
    fn follow(&mut self, node: Node, edge: usize) -> Option<Node> {
        let Edge { taken, core, .. } = self.edges.get(self.nodes[node.index()].core.index())[edge];
        let incoming = self.lookaheads_over(node, &taken, core);
        let current = self.nodes[node.index()].targets[edge];
        if core.0 >= self.found {
            self.found = core.0 + 1;
            self.nodes[current.index()].lookaheads = incoming;
            return None;
        }
        let mut candidate = current;
        while !self.are_compatible(core, &incoming, &self.nodes[candidate.index()].lookaheads) {
            if self.nodes[candidate.index()].next == current {
                let added = Node::new(self.nodes.len());
                let targets = self.nodes[current.index()].targets.clone();
                self.nodes.push(Isocore { core, lookaheads: incoming, targets, next: current });
                self.nodes[candidate.index()].next = added;
                self.nodes[node.index()].targets[edge] = added;
                return None;
            }
            candidate = self.nodes[candidate.index()].next;
        }
        self.nodes[node.index()].targets[edge] = candidate;
        let mut has_grown = false;
        for (known, incoming) in self.nodes[candidate.index()].lookaheads.iter_mut().zip(incoming) {
            let merged = self.pool.union([*known, incoming]);
            has_grown |= std::mem::replace(known, merged) != merged;
        }
        has_grown.then_some(candidate)
    }

    fn lookaheads_over(&mut self, node: Node, taken: &Move, target: Core) -> Vec<SetId> {
        let (cores, from) = (&self.lalr.cores, &self.nodes[node.index()]);
        let sets = cores.origins(taken).zip(self.filters.get(target.index())).map(|(origin, &filter)| {
            let unfiltered = match origin {
                _ if filter == SetId::EMPTY => return SetId::EMPTY,
                Origin::Kernel(position) => from.lookaheads[position],
                Origin::Closure(slot) => {
                    let fed =
                        cores.feeders(&self.lalr.grammar, from.core, slot).flat_map(|(position, tail)| {
                            [
                                tail.first,
                                if tail.is_nullable { from.lookaheads[position] } else { SetId::EMPTY },
                            ]
                        });
                    self.pool.union(fed.chain([cores.classes.spontaneous(slot)]))
                }
            };
            self.pool.intersection(unfiltered, filter)
        });
        sets.collect()
    }

    fn are_compatible(&self, core: Core, left: &[SetId], right: &[SetId]) -> bool {
        left == right
            || self.annotations[core.index()].iter().all(|(annotation, terminals)| {
                terminals.iter().all(|terminal| {
                    let winner = |lookaheads: &[SetId]| {
                        annotation.contest.winner(|reduction| match &annotation.contributions[reduction] {
                            Contribution::Always => true,
                            Contribution::Through(positions) => positions
                                .iter()
                                .any(|&at| self.pool.get(lookaheads[at as usize]).contains(terminal)),
                        })
                    };
                    winner(left).zip(winner(right)).is_none_or(|(left, right)| left == right)
                })
            })
    }

    fn into_graph(self) -> Graph {
        let mut graph = Graph::default();
        // A class, then each shared move that leads to a split node, with that node.
        let mut groups: Interner<u32> = Interner::default();
        for node in &self.nodes {
            let original = Node(node.core.0);
            let edges = self.edges.get(node.core.index());
            let retarget = |(taken, target): (&Move, Node)| {
                let edge = edges.binary_search_by_key(&taken.symbol, |edge| edge.taken.symbol).ok();
                edge.filter(|&edge| edges[edge].taken.start == taken.start)
                    .map_or(target, |edge| node.targets[edge])
            };
            let mut key = vec![self.lalr.cores.class(node.core).0];
            for (edge, target) in
                edges.iter().zip(&node.targets).filter(|(edge, target)| edge.core.0 != target.0)
            {
                key.extend([edge.taken.start, target.0]);
            }
            let group = Group(groups.intern(&key));
            if group.index() == graph.shared_targets.len() {
                graph.shared_targets.push(self.lalr.shared_moves(original).map(retarget));
            }
            graph.own_targets.push(self.lalr.own_moves(original).map(retarget));
            graph.cores.push(node.core);
            graph.groups.push(group);
        }
        graph
    }
}
