//! Lezer's items carry two more things than a lookahead: the ambiguity markers that stand right
//! after their rule, and what is skipped after it. Nodes differ where either does.
//!
//! The generator passes markers on only along with a new lookahead, so which ones arrive depends on
//! the order of its work. The closure here keeps that order.

use lrlens_grammar::{
    Grammar, Interner, Item, Lists, Marks, Production, SetId, SetPool, SkipSet, Symbol, SymbolRole,
    TerminalSet,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::canonical::{self, Labelling};
use super::classes::Slot;
use super::{Core, Cores, Graph, Group, Node};
use crate::{Control, Limits, Stop};

pub(crate) struct Surroundings {
    pub marker_sets: SetPool,
    /// By node: the reductions that inherit markers.
    inherited: Lists<(Production, SetId)>,
    skips: Vec<SkipSet>,
    /// Two items of a node that disagree on what is skipped, once for each pair.
    pub clashes: Vec<(Node, Item, Item)>,
}

impl Surroundings {
    pub fn inherited(&self, node: Node, production: Production) -> SetId {
        let found = self.inherited.get(node.index()).iter().find(|entry| entry.0 == production);
        found.map_or(SetId::EMPTY, |entry| entry.1)
    }

    pub fn skip(&self, node: Node) -> SkipSet {
        self.skips[node.index()]
    }

    /// The same by core, for the automata that merge nodes. A core's first node has its number.
    pub(super) fn by_core(mut self, graph: &Graph, core_count: usize) -> Self {
        let mut merged = vec![Vec::<(Production, SetId)>::new(); core_count];
        for (node, core) in graph.cores.iter().enumerate() {
            for &(production, markers) in self.inherited.get(node) {
                match merged[core.index()].iter_mut().find(|entry| entry.0 == production) {
                    Some(entry) => entry.1 = self.marker_sets.union([entry.1, markers]),
                    None => merged[core.index()].push((production, markers)),
                }
            }
        }
        self.inherited = Lists::default();
        merged.into_iter().for_each(|list| self.inherited.push(list));
        self.clashes.iter_mut().for_each(|clash| clash.0 = Node(graph.cores[clash.0.index()].0));
        self
    }
}

/// The canonical graph, each node's kernel lookaheads, and what rides along with them.
pub(super) fn build(
    (grammar, marks): (&Grammar, &Marks),
    cores: &Cores,
    lr0: &Graph,
    pool: &mut SetPool,
    limits: Limits,
    control: &Control,
) -> Result<(Graph, Lists<SetId>, Surroundings), Stop> {
    let mut closure = Closure::new(grammar, marks, cores);
    let end = pool.of([Symbol::END]);
    let start = cores.kernel(Core(0)).iter().map(|&item| {
        closure.number(Label { ahead: end, markers: SetId::EMPTY, skip: closure.own_skip(item) })
    });
    let start: Vec<u32> = start.collect();
    let (graph, labels) = canonical::build(cores, lr0, &start, &mut closure, pool, limits, control)?;
    let (mut inherited, mut skips) = (Lists::default(), Vec::with_capacity(graph.cores.len()));
    for (node, (&core, group)) in graph.cores.iter().zip(&graph.groups).enumerate() {
        let mut first: Option<(Item, SkipSet)> = None;
        for (&item, &label) in cores.kernel(core).iter().zip(labels.get(node)) {
            let label = closure.labels[label as usize];
            let is_complete = grammar.after_dot(item).is_none();
            let skip = if is_complete { label.skip } else { closure.own_skip(item) };
            let (other, other_skip) = *first.get_or_insert((item, skip));
            // The start state's further items wait for switches, before which nothing is read.
            if other_skip != skip && node > 0 {
                closure.clash(Node::new(node), other, item);
            }
            if is_complete && label.markers != SetId::EMPTY {
                inherited.add((grammar.production(item), label.markers));
            }
        }
        let class = cores.class(core);
        for &production in cores.classes.empty_productions(class) {
            let Some(slot) = cores.classes.slot(class, grammar.lhs(production)) else { continue };
            let label = closure.slots.get(group.index())[slot.index() - cores.classes.slots(class).start];
            let markers = closure.labels[label as usize].markers;
            if markers != SetId::EMPTY {
                inherited.add((production, markers));
            }
        }
        inherited.close();
        skips.push(first.unwrap_or_default().1);
    }
    let lookaheads = labels.map(|label| closure.labels[label as usize].ahead);
    let Closure { marker_sets, clashes, .. } = closure;
    Ok((graph, lookaheads, Surroundings { marker_sets, inherited, skips, clashes }))
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Label {
    ahead: SetId,
    markers: SetId,
    skip: SkipSet,
}

/// What has reached the initial items of one nonterminal.
#[derive(Clone)]
struct Reached {
    round: u32,
    ahead: TerminalSet,
    markers: SetId,
    skip: SkipSet,
    first_asker: Item,
}

struct Closure<'a> {
    grammar: &'a Grammar,
    marks: &'a Marks,
    cores: &'a Cores,
    marker_sets: SetPool,
    labels: Vec<Label>,
    numbers: FxHashMap<Label, u32>,
    /// A class, then what each kernel item hands to the nonterminal after its dot.
    keys: Interner<u32>,
    key: Vec<u32>,
    askers: Vec<(Item, Label)>,
    /// By group: the label of each slot.
    slots: Lists<u32>,
    /// By symbol: its initial items that have a nonterminal after the dot.
    corners: Lists<Item>,
    reached: Vec<Reached>,
    pending: Vec<Item>,
    is_pending: Vec<bool>,
    handed: TerminalSet,
    node: Node,
    clashes: Vec<(Node, Item, Item)>,
    clashing: FxHashSet<(Item, Item)>,
}

impl Labelling for Closure<'_> {
    fn group(&mut self, node: Node, core: Core, kernel: &[u32], pool: &mut SetPool) -> Group {
        let (grammar, class) = (self.grammar, self.cores.class(core));
        let mut askers = std::mem::take(&mut self.askers);
        askers.clear();
        for (&item, &label) in self.cores.kernel(core).iter().zip(kernel) {
            if grammar.nonterminal_after_dot(item).is_some() {
                let (own, tail) = (self.labels[label as usize], grammar.first().tail(item));
                let ahead = pool.union([tail.first, if tail.is_nullable { own.ahead } else { SetId::EMPTY }]);
                let (markers, skip) = self.after_next(item, own.markers, own.skip);
                askers.push((item, Label { ahead, markers, skip }));
            }
        }
        askers.sort_by_key(|&(item, _)| self.marks.turns[grammar.production(item).index()]);
        self.key.clear();
        self.key.push(class.0);
        for &(item, label) in &askers {
            let asked = grammar.after_dot(item).unwrap_or_default();
            self.key.extend([asked.0, label.ahead.0, label.markers.0, label.skip.0]);
        }
        let group = Group(self.keys.intern(&self.key));
        if group.index() == self.slots.len() {
            self.node = node;
            self.close(&askers, pool);
            for slot in self.cores.classes.slots(class).map(Slot::new) {
                let reached = &self.reached[self.cores.classes.symbol(slot).index()];
                let ahead = pool.intern(reached.ahead.view());
                let label = self.number(Label { ahead, markers: reached.markers, skip: reached.skip });
                self.slots.add(label);
            }
            self.slots.close();
        }
        self.askers = askers;
        group
    }

    fn slots(&self) -> &Lists<u32> {
        &self.slots
    }
}

impl<'a> Closure<'a> {
    fn new(grammar: &'a Grammar, marks: &'a Marks, cores: &'a Cores) -> Self {
        let mut corners = Lists::default();
        for symbol in (0..grammar.symbol_count()).map(Symbol::new) {
            let initial = grammar.useful_productions_of(symbol).map(|production| grammar.item(production, 0));
            corners.push(initial.filter(|&item| grammar.nonterminal_after_dot(item).is_some()));
        }
        let (markers, skip, first_asker) = Default::default();
        let unreached = Reached { round: 0, ahead: grammar.empty_set(), markers, skip, first_asker };
        Self {
            grammar,
            marks,
            cores,
            marker_sets: marks.marker_sets.clone(),
            labels: Vec::new(),
            numbers: FxHashMap::default(),
            keys: Interner::default(),
            key: Vec::new(),
            askers: Vec::new(),
            slots: Lists::default(),
            corners,
            reached: vec![unreached; grammar.symbol_count()],
            pending: Vec::new(),
            is_pending: vec![false; grammar.item_count()],
            handed: grammar.empty_set(),
            node: Node(0),
            clashes: Vec::new(),
            clashing: FxHashSet::default(),
        }
    }

    fn number(&mut self, label: Label) -> u32 {
        *self.numbers.entry(label).or_insert_with(|| {
            self.labels.push(label);
            self.labels.len() as u32 - 1
        })
    }

    fn own_skip(&self, item: Item) -> SkipSet {
        self.marks.skips[self.grammar.production(item).index()]
    }

    fn clash(&mut self, node: Node, one: Item, other: Item) {
        if self.clashing.insert((one.min(other), one.max(other))) {
            self.clashes.push((node, one, other));
        }
    }

    /// The markers and the skip set after the item's next symbol, given those after its rule.
    #[inline]
    fn after_next(&mut self, item: Item, markers: SetId, skip: SkipSet) -> (SetId, SkipSet) {
        let written = self.marks.markers[item.advanced().index()];
        match self.grammar.after_dot(item.advanced()) {
            None => (self.marker_sets.union([written, markers]), skip),
            Some(_) => (written, self.own_skip(item)),
        }
    }

    fn close(&mut self, askers: &[(Item, Label)], pool: &SetPool) {
        for &(item, label) in askers {
            self.handed.assign(pool.get(label.ahead));
            self.hand_over(item, label.markers, label.skip);
        }
        // The generator has no production above a start rule, whose items are its kernel.
        let is_start_rule = |&item: &Item| {
            matches!(self.grammar.role(self.grammar.item_lhs(item)), SymbolRole::Top | SymbolRole::Skip)
        };
        if self.pending.first().is_some_and(is_start_rule) {
            std::mem::take(&mut self.pending).into_iter().for_each(|item| self.pass_on(item, pool));
        }
        while let Some(item) = self.pending.pop() {
            self.pass_on(item, pool);
        }
    }

    #[inline]
    fn pass_on(&mut self, item: Item, pool: &SetPool) {
        self.is_pending[item.index()] = false;
        let (own, tail) =
            (&self.reached[self.grammar.item_lhs(item).index()], self.grammar.first().tail(item));
        self.handed.assign(pool.get(tail.first));
        if tail.is_nullable {
            self.handed.union_with(own.ahead.view());
        }
        let (markers, skip) = self.after_next(item, own.markers, own.skip);
        self.hand_over(item, markers, skip);
    }

    /// Gives `handed`, the markers and the skip set to the nonterminal after the item's dot.
    #[inline]
    fn hand_over(&mut self, asker: Item, markers: SetId, skip: SkipSet) {
        let asked = self.grammar.after_dot(asker).unwrap_or_default().index();
        let (reached, round) = (&mut self.reached[asked], self.keys.len() as u32);
        if reached.round != round {
            reached.ahead.clear();
            (reached.round, reached.markers, reached.skip) = (round, SetId::EMPTY, skip);
            reached.first_asker = asker;
        }
        reached.markers = self.marker_sets.union([reached.markers, markers]);
        if reached.ahead.grow(self.handed.view()) {
            for &corner in self.corners.get(asked) {
                if !std::mem::replace(&mut self.is_pending[corner.index()], true) {
                    self.pending.push(corner);
                }
            }
        }
        if reached.skip != skip {
            let other = reached.first_asker;
            self.clash(self.node, other, asker);
        }
    }
}
