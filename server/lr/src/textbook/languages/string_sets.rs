//! Sets of strings of one length, each a state of a minimal acyclic automaton.
//!
//! A set is the list of its first tokens, each with the set of what follows it. Equal lists are
//! stored once. So by induction on the length, equal sets have the same number, and billions of
//! strings can take a few states.

use std::rc::Rc;

use lrlens_grammar::Symbol;
use rustc_hash::FxHashMap;

/// A step is about eight bytes, so this bounds both time and memory.
const MOST_STEPS: usize = 40_000_000;
/// What an entry in a hash table costs.
const STEPS_PER_ENTRY: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Set(u32);

impl Set {
    pub const EMPTY: Set = Set(0);
    /// The set that holds only the empty string.
    pub const EPSILON: Set = Set(1);
}

/// They are sorted by token, and none leads to the empty set.
type Edges = Rc<[(Symbol, Set)]>;

/// An operation gives `None` once the steps have run out.
pub(super) struct StringSets {
    edges: Vec<Edges>,
    numbers: FxHashMap<Edges, Set>,
    unions: FxHashMap<(Set, Set), Set>,
    concatenations: FxHashMap<(Set, Set), Set>,
    steps_left: usize,
}

impl StringSets {
    pub fn new() -> Self {
        let (numbers, unions, concatenations) = Default::default();
        let edges = vec![Edges::default(), Edges::default()];
        Self { edges, numbers, unions, concatenations, steps_left: MOST_STEPS }
    }

    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        Some(())
    }

    fn edges(&self, set: Set) -> Edges {
        self.edges[set.0 as usize].clone()
    }

    fn with_edges(&mut self, edges: &[(Symbol, Set)]) -> Option<Set> {
        self.spend(edges.len() + STEPS_PER_ENTRY)?;
        if let Some(&known) = self.numbers.get(edges) {
            return Some(known);
        }
        self.spend(2 * STEPS_PER_ENTRY)?;
        let (set, edges) = (Set(self.edges.len() as u32), Edges::from(edges));
        self.edges.push(edges.clone());
        self.numbers.insert(edges, set);
        Some(set)
    }

    pub fn token(&mut self, token: Symbol) -> Option<Set> {
        self.with_edges(&[(token, Set::EPSILON)])
    }

    /// The strings of both sets must have one length.
    pub fn union(&mut self, one: Set, other: Set) -> Option<Set> {
        let (low, high) = (one.min(other), one.max(other));
        if low == Set::EMPTY || low == high {
            return Some(high);
        }
        if let Some(&known) = self.unions.get(&(low, high)) {
            return Some(known);
        }
        let (ours, theirs) = (self.edges(low), self.edges(high));
        let mut edges = Vec::with_capacity(ours.len() + theirs.len());
        let mut theirs = theirs.iter().copied().peekable();
        for &(token, rest) in ours.iter() {
            edges.extend(std::iter::from_fn(|| theirs.next_if(|edge| edge.0 < token)));
            let their_rest = theirs.next_if(|edge| edge.0 == token).map(|edge| edge.1);
            edges.push((token, self.union(rest, their_rest.unwrap_or(Set::EMPTY))?));
        }
        edges.extend(theirs);
        let union = self.with_edges(&edges)?;
        self.unions.insert((low, high), union);
        Some(union)
    }

    pub fn concatenation(&mut self, front: Set, back: Set) -> Option<Set> {
        match (front, back) {
            (Set::EMPTY, _) | (_, Set::EMPTY) => return Some(Set::EMPTY),
            (Set::EPSILON, only) | (only, Set::EPSILON) => return Some(only),
            _ => {}
        }
        if let Some(&known) = self.concatenations.get(&(front, back)) {
            return Some(known);
        }
        let mut edges = self.edges(front).to_vec();
        for (_, rest) in &mut edges {
            *rest = self.concatenation(*rest, back)?;
        }
        let concatenation = self.with_edges(&edges)?;
        self.concatenations.insert((front, back), concatenation);
        Some(concatenation)
    }

    /// The first string of `ours` that `theirs` lacks, if there is one.
    pub fn first_only_in(&self, ours: Set, theirs: Set) -> Option<Vec<Symbol>> {
        let mut backwards = self.search(ours, theirs, &mut Default::default())?;
        backwards.reverse();
        Some(backwards)
    }

    /// A pair that is met again has already been searched in vain.
    fn search(
        &self,
        ours: Set,
        theirs: Set,
        seen: &mut rustc_hash::FxHashSet<(Set, Set)>,
    ) -> Option<Vec<Symbol>> {
        if ours == theirs || !seen.insert((ours, theirs)) {
            return None;
        }
        if ours == Set::EPSILON {
            return Some(Vec::new());
        }
        let their_edges = self.edges(theirs);
        self.edges(ours).iter().find_map(|&(token, rest)| {
            let found = their_edges.binary_search_by_key(&token, |edge| edge.0);
            let their_rest = found.map_or(Set::EMPTY, |index| their_edges[index].1);
            let mut backwards = self.search(rest, their_rest, seen)?;
            backwards.push(token);
            Some(backwards)
        })
    }
}
