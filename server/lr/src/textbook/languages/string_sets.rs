//! Sets of strings of one length, each a state of a minimal acyclic automaton.
//!
//! A set is the list of its first tokens, each with the set of what follows it. Equal lists are
//! stored once. So by induction on the length, equal sets have the same number, and billions of
//! strings can take a few states.

use std::rc::Rc;

use lrlens_grammar::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

/// A step is about eight bytes, so this bounds both time and memory.
const MOST_STEPS: usize = 40_000_000;
/// What an entry in a hash table costs.
const STEPS_PER_ENTRY: usize = 4;
/// To show that one set holds the other can take as many pairs as the product of their sizes.
const MOST_SEARCHED_PAIRS: usize = 1_000_000;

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

    fn after(&self, set: Set, token: Symbol) -> Set {
        let edges = &self.edges[set.0 as usize];
        edges.binary_search_by_key(&token, |edge| edge.0).map_or(Set::EMPTY, |index| edges[index].1)
    }

    /// For each of two unequal sets, a string that the other lacks. At least one is found.
    pub fn differences(&self, sets: [Set; 2]) -> [Option<Vec<Symbol>>; 2] {
        // Unequal sets differ after some token, so this walk needs no search.
        let (mut string, mut rests) = (Vec::new(), sets);
        while let Some((token, next)) = self.first_unequal_rests(rests) {
            string.push(token);
            rests = next;
        }
        let side = usize::from(rests[0] == Set::EMPTY);
        let backwards = self.search(sets[1 - side], sets[side], &mut FxHashSet::default());
        let mut found = [Some(string), backwards.map(|own| own.into_iter().rev().collect())];
        found.rotate_left(side);
        found
    }

    fn first_unequal_rests(&self, sets: [Set; 2]) -> Option<(Symbol, [Set; 2])> {
        let edges = sets.iter().flat_map(|set| self.edges[set.0 as usize].iter());
        let mut rests = edges.map(|&(token, _)| (token, sets.map(|set| self.after(set, token))));
        rests.find(|(_, [ours, theirs])| ours != theirs)
    }

    /// Returns a string of `ours` that `theirs` lacks, backwards. A pair that is met again has
    /// already been searched in vain.
    fn search(
        &self,
        ours: Set,
        theirs: Set,
        seen: &mut FxHashSet<(Set, Set)>,
    ) -> Option<Vec<Symbol>> {
        if ours == theirs || seen.len() > MOST_SEARCHED_PAIRS || !seen.insert((ours, theirs)) {
            return None;
        }
        if ours == Set::EPSILON {
            return Some(Vec::new());
        }
        self.edges(ours).iter().find_map(|&(token, rest)| {
            let mut backwards = self.search(rest, self.after(theirs, token), seen)?;
            backwards.push(token);
            Some(backwards)
        })
    }
}
