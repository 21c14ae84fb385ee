//! Canonical LR(1) (Knuth, 1965), over the finished cores.
//!
//! Nodes of one class whose seeds have the same lookaheads form a group: its closure and shared
//! moves are computed once. The first node found for a core takes the core's number, as in Bison.

use lrlens_grammar::{Grammar, Interner, Lists, SetId, SetPool};

use super::classes::{Class, Slot};
use super::cores::Origin;
use super::{Core, Cores, Graph, Group, Move, Node, start_lookahead};
use crate::{Control, Limits, Stop};

/// What tells the nodes of a core apart: one number for each item, at its plainest a lookahead set.
pub(super) trait Labelling {
    /// The group of a node whose kernel has these labels. Groups are numbered as they come.
    fn group(&mut self, node: Node, core: Core, kernel: &[u32], pool: &mut SetPool) -> Group;

    /// By group: the label of each slot.
    fn slots(&self) -> &Lists<u32>;
}

/// The graph, and each node's kernel lookaheads.
pub(super) fn with_lookaheads(
    grammar: &Grammar,
    cores: &Cores,
    lr0: &Graph,
    pool: &mut SetPool,
    limits: Limits,
    control: &Control,
) -> Result<(Graph, Lists<SetId>), Stop> {
    let start = vec![start_lookahead(grammar, pool).0; cores.kernel(Core(0)).len()];
    let mut groups =
        Groups { grammar, cores, keys: Interner::default(), key: Vec::new(), slots: Lists::default() };
    let (graph, labels) = build(cores, lr0, &start, &mut groups, pool, limits, control)?;
    Ok((graph, labels.map(SetId)))
}

/// The graph, and each node's kernel labels.
pub(super) fn build(
    cores: &Cores,
    lr0: &Graph,
    start: &[u32],
    groups: &mut impl Labelling,
    pool: &mut SetPool,
    limits: Limits,
    control: &Control,
) -> Result<(Graph, Lists<u32>), Stop> {
    let mut nodes =
        Nodes { keys: Interner::default(), node_of_key: Vec::new(), key_of_node: vec![None; cores.len()] };
    // By group: the positions of the shared moves that every node so far has overridden.
    let mut untaken: Vec<Vec<u32>> = Vec::new();
    let (mut graph, mut labels) = (Graph::default(), Lists::default());
    let mut key = vec![0];
    key.extend(start);
    nodes.node(&key);

    // A core's first node comes from the core's first predecessor, so each node exists by its turn.
    while let Some(&Some(number)) = nodes.key_of_node.get(graph.cores.len()) {
        let (&core, sets) =
            nodes.keys.get(number as usize).split_first().expect("a key begins with its core");
        let core = Core(core);
        labels.push(sets.iter().copied());
        let kernel = labels.get(graph.cores.len());
        let class = cores.class(core);
        let group = groups.group(Node::new(graph.cores.len()), core, kernel, pool);
        let shared = cores.classes.moves(class);
        if group.index() == graph.shared_targets.len() {
            graph.shared_targets.push(shared.iter().map(|_| Node::NONE));
            untaken.push((0..shared.len() as u32).collect());
        }

        let (slots, first_slot) = (groups.slots().get(group.index()), cores.classes.slots(class).start);
        let mut take = |taken: &Move, target: Node| {
            key.clear();
            key.push(target.0);
            key.extend(cores.origins(taken).map(|origin| match origin {
                Origin::Kernel(position) => kernel[position],
                Origin::Closure(slot) => slots[slot.index() - first_slot],
            }));
            nodes.node(&key)
        };
        let range = graph.shared_targets.range(group.index());
        let shared_targets = &mut graph.shared_targets.values_mut()[range];
        let mut own = cores.own_moves(core).iter().zip(lr0.own_targets.get(core.index())).peekable();
        let untaken = &mut untaken[group.index()];
        untaken.retain(|&position| {
            let next = &shared[position as usize];
            while let Some((earlier, &target)) = own.next_if(|(own, _)| own.symbol < next.symbol) {
                graph.own_targets.add(take(earlier, target));
            }
            let is_overridden = own.peek().is_some_and(|(own, _)| own.symbol == next.symbol);
            if !is_overridden {
                shared_targets[position as usize] =
                    take(next, lr0.shared_targets.get(class.index())[position as usize]);
            }
            is_overridden
        });
        untaken.shrink_to_fit();
        graph.own_targets.push(own.map(|(later, &target)| take(later, target)));
        graph.cores.push(core);
        graph.groups.push(group);

        let bytes = 2 * nodes.keys.bytes() + graph.own_targets.bytes() + graph.shared_targets.bytes();
        control.check_size(limits, nodes.keys.len(), bytes + groups.slots().bytes() + pool.bytes())?;
    }
    Ok((graph, labels))
}

struct Nodes {
    /// A core, then the labels of its kernel.
    keys: Interner<u32>,
    node_of_key: Vec<Node>,
    key_of_node: Vec<Option<u32>>,
}

impl Nodes {
    #[inline]
    fn node(&mut self, key: &[u32]) -> Node {
        let number = self.keys.intern(key);
        if number as usize == self.node_of_key.len() {
            let mut node = key[0] as usize;
            if self.key_of_node[node].is_some() {
                node = self.key_of_node.len();
                self.key_of_node.push(None);
            }
            self.key_of_node[node] = Some(number);
            self.node_of_key.push(Node::new(node));
        }
        self.node_of_key[number as usize]
    }
}

struct Groups<'a> {
    grammar: &'a Grammar,
    cores: &'a Cores,
    /// A class, then the lookaheads of its seeds.
    keys: Interner<u32>,
    key: Vec<u32>,
    slots: Lists<u32>,
}

impl Labelling for Groups<'_> {
    fn group(&mut self, _: Node, core: Core, kernel: &[u32], pool: &mut SetPool) -> Group {
        let (cores, class) = (self.cores, self.cores.class(core));
        self.key.clear();
        self.key.push(class.0);
        self.key.resize(1 + cores.classes.seeds(class).len(), SetId::EMPTY.0);
        for (position, seed, tail) in cores.seed_items(self.grammar, core) {
            let inherited = if tail.is_nullable { SetId(kernel[position]) } else { SetId::EMPTY };
            self.key[1 + seed] = pool.union([SetId(self.key[1 + seed]), tail.first, inherited]).0;
        }
        let group = Group(self.keys.intern(&self.key));
        if group.index() == self.slots.len() {
            self.add_slots(class, pool);
        }
        group
    }

    fn slots(&self) -> &Lists<u32> {
        &self.slots
    }
}

impl Groups<'_> {
    fn add_slots(&mut self, class: Class, pool: &mut SetPool) {
        let classes = &self.cores.classes;
        self.slots.push(classes.slots(class).map(Slot::new).map(|slot| {
            let fed = classes.feeding_seeds(slot).iter().map(|&seed| SetId(self.key[1 + seed as usize]));
            pool.union(fed.chain([classes.spontaneous(slot)])).0
        }));
    }
}
