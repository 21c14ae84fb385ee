//! LALR(1) lookaheads for any graph of cores, as inclusions between kernel items.
//!
//! A move that all nodes of a group share takes its lookaheads from one *hub* per slot, which
//! gathers them from all those nodes. So hundreds of keyword productions are not walked per node.

use lrlens_grammar::{Flow, Grammar, Lists, SetId, SetPool};

use super::classes::Slot;
use super::cores::Origin;
use super::{Cores, Graph, Move, Node, start_lookahead};
use crate::{Control, Stop};

/// By node, beside its kernel.
pub(super) fn lookaheads(
    grammar: &Grammar,
    cores: &Cores,
    graph: &Graph,
    pool: &mut SetPool,
    control: &Control,
) -> Result<Lists<SetId>, Stop> {
    let mut lookaheads = Lists::default();
    graph.cores.iter().for_each(|&core| lookaheads.push(cores.kernel(core).iter().map(|_| SetId::EMPTY)));
    let item_count = lookaheads.values().len();
    let mut system = System { grammar, cores, graph, items: &lookaheads, flow: Flow::new(item_count) };
    let start = start_lookahead(grammar, pool);
    lookaheads.range(0).for_each(|item| system.flow.include_set(item, start));

    let nodes = graph.groups.iter().enumerate().map(|(node, group)| (group.index(), Node::new(node)));
    let groups = Lists::grouped(graph.shared_targets.len(), nodes);
    for group in 0..groups.len() {
        control.check()?;
        system.add_group(groups.get(group), graph.shared_targets.get(group));
    }
    let solution = system.flow.solve(pool);
    lookaheads.values_mut().copy_from_slice(&solution[..item_count]);
    Ok(lookaheads)
}

struct System<'a> {
    grammar: &'a Grammar,
    cores: &'a Cores,
    graph: &'a Graph,
    /// Numbers the kernel items, which are the first sets of the flow.
    items: &'a Lists<SetId>,
    flow: Flow,
}

impl System<'_> {
    fn add_group(&mut self, nodes: &[Node], shared_targets: &[Node]) {
        let Some(&any) = nodes.first() else { return };
        let (cores, graph) = (self.cores, self.graph);
        let class = cores.class(graph.cores[any.index()]);
        let shared = cores.classes.moves(class);
        let seed_count = cores.classes.seeds(class).len();

        // A move that some node overrides must not get that node's lookaheads through the hub.
        let mut overridden: Vec<usize> = Vec::new();
        for node in nodes.iter().filter(|_| !shared.is_empty()) {
            let own = cores.own_moves(graph.cores[node.index()]).iter();
            overridden.extend(
                own.filter_map(|own| shared.binary_search_by_key(&own.symbol, |next| next.symbol).ok()),
            );
        }
        overridden.retain(|&position| shared_targets[position] != Node::NONE);
        overridden.sort_unstable();
        overridden.dedup();

        let hub_seeds = self.flow.add_nodes(seed_count);
        for &node in nodes {
            let seeds = self.add_seeds(node, seed_count);
            (0..seed_count).for_each(|seed| self.flow.include_node(hub_seeds + seed, seeds + seed));
            let own = cores.own_moves(graph.cores[node.index()]);
            for (taken, &target) in own.iter().zip(graph.own_targets.get(node.index())) {
                self.add_move(node, seeds, taken, target);
            }
            for &position in &overridden {
                if own.binary_search_by_key(&shared[position].symbol, |own| own.symbol).is_err() {
                    self.add_move(node, seeds, &shared[position], shared_targets[position]);
                }
            }
        }

        let slots = cores.classes.slots(class);
        let hubs = self.flow.add_nodes(slots.len());
        slots
            .clone()
            .for_each(|slot| self.include_slot(hubs + slot - slots.start, Slot::new(slot), hub_seeds));
        let mut overridden = overridden.into_iter().peekable();
        for (position, (taken, &target)) in shared.iter().zip(shared_targets).enumerate() {
            if overridden.next_if_eq(&position).is_some() || target == Node::NONE {
                continue;
            }
            for (item, origin) in self.items.range(target.index()).zip(cores.origins(taken)) {
                if let Origin::Closure(slot) = origin {
                    self.flow.include_node(item, hubs + slot.index() - slots.start);
                }
            }
        }
    }

    /// Adds one set per seed of the node: what follows that nonterminal in the kernel.
    fn add_seeds(&mut self, node: Node, seed_count: usize) -> usize {
        let seeds = self.flow.add_nodes(seed_count);
        if seed_count > 0 {
            for (position, seed, tail) in self.cores.seed_items(self.grammar, self.graph.cores[node.index()])
            {
                self.flow.include_set(seeds + seed, tail.first);
                if tail.is_nullable {
                    self.flow.include_node(seeds + seed, self.items.range(node.index()).start + position);
                }
            }
        }
        seeds
    }

    fn add_move(&mut self, node: Node, seeds: usize, taken: &Move, target: Node) {
        let kernel = self.items.range(node.index()).start;
        for (item, origin) in self.items.range(target.index()).zip(self.cores.origins(taken)) {
            match origin {
                Origin::Kernel(position) => self.flow.include_node(item, kernel + position),
                Origin::Closure(slot) => self.include_slot(item, slot, seeds),
            }
        }
    }

    #[inline]
    fn include_slot(&mut self, set: usize, slot: Slot, seeds: usize) {
        self.flow.include_set(set, self.cores.classes.spontaneous(slot));
        for &seed in self.cores.classes.feeding_seeds(slot) {
            self.flow.include_node(set, seeds + seed as usize);
        }
    }
}
