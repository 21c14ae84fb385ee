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
    let mut system =
        System { grammar, cores, graph, items: &lookaheads, flow: Flow::new(item_count), seeds: Vec::new() };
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
    /// Of the node or the hub at hand.
    seeds: Vec<Input>,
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
            self.find_seeds(node, seed_count);
            (hub_seeds..).zip(&self.seeds).for_each(|(hub, seed)| seed.flow_into(hub, &mut self.flow));
            let own = cores.own_moves(graph.cores[node.index()]);
            for (taken, &target) in own.iter().zip(graph.own_targets.get(node.index())) {
                self.add_move(node, taken, target);
            }
            for &position in &overridden {
                if own.binary_search_by_key(&shared[position].symbol, |own| own.symbol).is_err() {
                    self.add_move(node, &shared[position], shared_targets[position]);
                }
            }
        }

        self.seeds.clear();
        self.seeds.extend((hub_seeds..hub_seeds + seed_count).map(Input::Union));
        let slots = cores.classes.slots(class);
        let hubs = self.flow.add_nodes(slots.len());
        slots.clone().for_each(|slot| self.include_slot(hubs + slot - slots.start, Slot::new(slot)));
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

    /// Sets `seeds` to what follows each seed of the node in its kernel. Most seeds have one source,
    /// which then needs no set of its own.
    fn find_seeds(&mut self, node: Node, seed_count: usize) {
        self.seeds.clear();
        if seed_count == 0 {
            return;
        }
        self.seeds.resize(seed_count, Input::Fixed(SetId::EMPTY));
        let kernel = self.items.range(node.index()).start;
        for (position, seed, tail) in self.cores.seed_items(self.grammar, self.graph.cores[node.index()]) {
            let inherited = tail.is_nullable.then_some(Input::Item(kernel + position));
            for input in
                inherited.into_iter().chain((tail.first != SetId::EMPTY).then_some(Input::Fixed(tail.first)))
            {
                match self.seeds[seed] {
                    Input::Fixed(SetId::EMPTY) => self.seeds[seed] = input,
                    known if known == input => {}
                    Input::Union(union) => input.flow_into(union, &mut self.flow),
                    known => {
                        let union = self.flow.add_nodes(1);
                        [known, input].into_iter().for_each(|input| input.flow_into(union, &mut self.flow));
                        self.seeds[seed] = Input::Union(union);
                    }
                }
            }
        }
    }

    #[inline]
    fn add_move(&mut self, node: Node, taken: &Move, target: Node) {
        let kernel = self.items.range(node.index()).start;
        for (item, origin) in self.items.range(target.index()).zip(self.cores.origins(taken)) {
            match origin {
                Origin::Kernel(position) => self.flow.include_node(item, kernel + position),
                Origin::Closure(slot) => self.include_slot(item, slot),
            }
        }
    }

    #[inline]
    fn include_slot(&mut self, set: usize, slot: Slot) {
        self.flow.include_set(set, self.cores.classes.spontaneous(slot));
        for &seed in self.cores.classes.feeding_seeds(slot) {
            self.seeds[seed as usize].flow_into(set, &mut self.flow);
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Input {
    Fixed(SetId),
    Item(usize),
    Union(usize),
}

impl Input {
    #[inline]
    fn flow_into(self, set: usize, flow: &mut Flow) {
        match self {
            Input::Fixed(fixed) => flow.include_set(set, fixed),
            Input::Item(source) | Input::Union(source) => flow.include_node(set, source),
        }
    }
}
