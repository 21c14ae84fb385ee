//! Finds the smallest sets of terminals that satisfy inclusions such as A ⊇ B and A ⊇ {x, y}.
//!
//! This is the digraph algorithm of DeRemer and Pennello (1982). Each set is a node, with an edge
//! to each set that it includes. The nodes of a strongly connected component include each other, so
//! they are equal. Tarjan's search finishes a component only after all that it leads to, so one
//! union of those finished sets and the fixed ones gives its value, and each edge is followed once.
//! The search keeps its own stack, because chains of rules can be longer than the call stack is
//! deep.

use crate::{Lists, SetId, SetPool};

/// Marks an input that is a fixed set, not a node.
const FIXED: u32 = 1 << 31;
const UNSEEN: u32 = 0;
const SOLVED: u32 = u32::MAX;

/// A system of inclusions between numbered sets.
pub struct Inclusions {
    /// By node: the last fixed set that it was given, which is not among the inputs. Most nodes
    /// have no other, and hundreds of states give one item the same.
    last_sets: Vec<SetId>,
    inputs: Vec<(u32, u32)>,
}

struct Visit {
    node: u32,
    next_input: u32,
    depth: u32,
}

impl Inclusions {
    pub fn new(node_count: usize) -> Self {
        Self { last_sets: vec![SetId::EMPTY; node_count], inputs: Vec::new() }
    }

    /// A node for each set, which includes it.
    pub fn with_known(sets: &[SetId]) -> Self {
        Self { last_sets: sets.to_vec(), inputs: Vec::new() }
    }

    /// Adds nodes, and returns the number of the first.
    pub fn add_nodes(&mut self, count: usize) -> usize {
        let first = self.last_sets.len();
        self.last_sets.resize(first + count, SetId::EMPTY);
        first
    }

    #[inline]
    pub fn include_node(&mut self, node: usize, source: usize) {
        debug_assert!(node.max(source) < self.last_sets.len());
        self.inputs.push((node as u32, source as u32));
    }

    #[inline]
    pub fn include_set(&mut self, node: usize, set: SetId) {
        if set == SetId::EMPTY {
            return;
        }
        let last = std::mem::replace(&mut self.last_sets[node], set);
        if last != set && last != SetId::EMPTY {
            self.inputs.push((node as u32, last.0 | FIXED));
        }
    }

    /// The smallest solution, one set per node.
    pub fn solve(self, pool: &mut SetPool) -> Vec<SetId> {
        let node_count = self.last_sets.len();
        let inputs = Lists::grouped(
            node_count,
            self.inputs.iter().map(|&(node, input)| (node as usize, input)),
        );
        drop(self.inputs);
        let mut sets = self.last_sets;
        let start = |node| if inputs.range(node).is_empty() { SOLVED } else { UNSEEN };
        let mut lowest: Vec<u32> = (0..node_count).map(start).collect();
        let mut open: Vec<u32> = Vec::new();
        let mut visits: Vec<Visit> = Vec::new();
        for root in 0..node_count as u32 {
            let mut entering = (lowest[root as usize] == UNSEEN).then_some(root);
            while let Some(mut visit) = match entering.take() {
                Some(node) => {
                    open.push(node);
                    lowest[node as usize] = open.len() as u32;
                    Some(Visit { node, next_input: 0, depth: open.len() as u32 })
                }
                None => visits.pop(),
            } {
                let node = visit.node as usize;
                let mut low = lowest[node];
                for &input in &inputs.get(node)[visit.next_input as usize..] {
                    match lowest.get(input as usize) {
                        Some(&UNSEEN) => {
                            entering = Some(input);
                            break;
                        }
                        Some(&reached) => low = low.min(reached),
                        None => {}
                    }
                    visit.next_input += 1;
                }
                lowest[node] = low;
                if entering.is_some() {
                    visits.push(visit);
                } else if low == visit.depth {
                    let component = &open[visit.depth as usize - 1..];
                    let value = |&input: &u32| {
                        sets.get(input as usize).copied().unwrap_or(SetId(input & !FIXED))
                    };
                    let set = match component {
                        [_] => pool.union(inputs.get(node).iter().map(value).chain([sets[node]])),
                        _ => pool.union(
                            component
                                .iter()
                                .flat_map(|member| {
                                    inputs.get(*member as usize).iter().chain([member])
                                })
                                .map(value),
                        ),
                    };
                    for member in open.drain(visit.depth as usize - 1..) {
                        sets[member as usize] = set;
                        lowest[member as usize] = SOLVED;
                    }
                }
            }
        }
        sets
    }
}
