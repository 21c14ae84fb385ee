//! The automaton before conflicts are resolved, in one form for every algorithm.
//!
//! A *core* is a state of the LR(0) automaton. A *node* is a state of the automaton being built:
//! a core with lookaheads. Node `n` has core `n` for every core, and split nodes follow.
//! Cores with the same nonterminals after their dots share a *class*, which holds the closure and
//! its moves. Nodes of one class whose shared moves lead to the same nodes form a *group*.

mod canonical;
mod classes;
mod cores;
mod ielr;
mod lalr;
mod surroundings;

use std::sync::Arc;

use lrlens_grammar::{
    Algorithm, Convention, Grammar, Item, Lists, Production, SetId, SetPool, Symbol, TerminalSet, index_type,
};

use crate::{Control, Limits, Stop};
pub(crate) use cores::{Core, Cores, Move};
pub(crate) use surroundings::Surroundings;

index_type!(pub(crate) Node);
index_type!(pub(crate) Group);

impl Node {
    /// The target of a shared move that every node of the group overrides.
    pub(crate) const NONE: Node = Node(u32::MAX);
}

/// The nodes and where their moves lead.
#[derive(Clone, Default)]
pub(crate) struct Graph {
    pub cores: Vec<Core>,
    pub groups: Vec<Group>,
    /// By node, beside its core's own moves.
    pub own_targets: Lists<Node>,
    /// By group, beside its class's moves.
    pub shared_targets: Lists<Node>,
}

pub(crate) struct Automaton {
    pub grammar: Arc<Grammar>,
    pub algorithm: Algorithm,
    pub cores: Arc<Cores>,
    pub graph: Graph,
    pub pool: SetPool,
    /// By node, beside its kernel. Empty sets under LR(0) and SLR(1).
    pub lookaheads: Lists<SetId>,
    /// By node, in the order of the productions, without the start productions.
    pub reductions: Lists<(Production, SetId)>,
    /// Only for a grammar with marks. Look nodes up through [`Automaton::surrounded`].
    pub surroundings: Option<Arc<Surroundings>>,
}

impl Automaton {
    pub fn build(
        grammar: Arc<Grammar>,
        algorithm: Algorithm,
        limits: Limits,
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut pool = grammar.first().pool().clone();
        let (cores, mut graph) = Cores::build(&grammar, &mut pool, limits, control)?;
        let (mut surroundings, mut marked) = (None, None);
        if let Some(marks) = grammar.marks() {
            let (canonical, lookaheads, found) =
                surroundings::build((&grammar, marks), &cores, &graph, &mut pool, limits, control)?;
            let is_merged = algorithm != Algorithm::Lr1;
            surroundings =
                Some(Arc::new(if is_merged { found.by_core(&canonical, cores.len()) } else { found }));
            marked = Some((canonical, lookaheads));
        }
        let lookaheads = match algorithm {
            Algorithm::Lr0 | Algorithm::Slr => {
                let mut none = Lists::default();
                graph
                    .cores
                    .iter()
                    .for_each(|&core| none.push(cores.kernel(core).iter().map(|_| SetId::EMPTY)));
                none
            }
            Algorithm::Lalr | Algorithm::Ielr => {
                lalr::lookaheads(&grammar, &cores, &graph, &mut pool, control)?
            }
            Algorithm::Lr1 => {
                let lookaheads;
                (graph, lookaheads) = match marked {
                    Some(built) => built,
                    None => canonical::with_lookaheads(&grammar, &cores, &graph, &mut pool, limits, control)?,
                };
                lookaheads
            }
        };
        Self {
            grammar,
            algorithm,
            cores: Arc::new(cores),
            graph,
            pool,
            lookaheads,
            reductions: Lists::default(),
            surroundings,
        }
        .with_reductions(control)
    }

    /// The IELR(1) automaton for this LALR(1) one. Which nodes split depends on precedence.
    pub fn split(
        &self,
        precedences: &lrlens_grammar::Precedences,
        limits: Limits,
        control: &Control,
    ) -> Result<Self, Stop> {
        let graph = ielr::split(self, precedences, limits, control)?;
        let mut pool = self.pool.clone();
        let lookaheads = match graph.cores.len() == self.node_count() {
            true => self.lookaheads.clone(),
            false => lalr::lookaheads(&self.grammar, &self.cores, &graph, &mut pool, control)?,
        };
        let (grammar, cores) = (self.grammar.clone(), self.cores.clone());
        Self {
            grammar,
            algorithm: Algorithm::Ielr,
            cores,
            graph,
            pool,
            lookaheads,
            reductions: Lists::default(),
            surroundings: self.surroundings.clone(),
        }
        .with_reductions(control)
    }

    fn with_reductions(mut self, control: &Control) -> Result<Self, Stop> {
        let grammar = self.grammar.clone();
        let all_terminals = self.pool.of(grammar.terminals());
        let mut found: Vec<(Production, SetId)> = Vec::new();
        let mut set = grammar.empty_set();
        for node in self.nodes() {
            control.check()?;
            let kernel = self.kernel(node).iter().zip(self.lookaheads.get(node.index()));
            let complete = kernel.filter(|(item, _)| grammar.after_dot(**item).is_none());
            found.extend(complete.map(|(&item, &lookahead)| (grammar.production(item), lookahead)));
            found.retain(|&(production, _)| !grammar.is_start(production));
            for &production in self.cores.classes.empty_productions(self.cores.class(self.core(node))) {
                self.closure_lookahead(node, grammar.lhs(production), &mut set);
                found.push((production, self.pool.intern(set.view())));
            }
            found.sort_unstable();
            self.reductions.push(found.drain(..).map(|(production, lookahead)| match self.algorithm {
                Algorithm::Lr0 => (production, all_terminals),
                Algorithm::Slr => (production, self.pool.intern(grammar.follow(grammar.lhs(production)))),
                _ => (production, lookahead),
            }));
        }
        Ok(self)
    }

    pub fn node_count(&self) -> usize {
        self.graph.cores.len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> + Clone + use<> {
        (0..self.node_count()).map(Node::new)
    }

    #[inline]
    pub fn core(&self, node: Node) -> Core {
        self.graph.cores[node.index()]
    }

    /// The node under which the surroundings know this one.
    #[inline]
    pub fn surrounded(&self, node: Node) -> Node {
        if self.algorithm == Algorithm::Lr1 { node } else { Node(self.core(node).0) }
    }

    #[inline]
    pub fn kernel(&self, node: Node) -> &[Item] {
        self.cores.kernel(self.core(node))
    }

    /// Sets `set` to the lookahead of the nonterminal's initial items, and tells whether the node has them.
    pub fn closure_lookahead(&self, node: Node, nonterminal: Symbol, set: &mut TerminalSet) -> bool {
        let core = self.core(node);
        let Some(slot) = self.cores.classes.slot(self.cores.class(core), nonterminal) else { return false };
        set.assign(self.pool.get(self.cores.classes.spontaneous(slot)));
        for (position, tail) in self.cores.feeders(&self.grammar, core, slot) {
            set.union_with(self.pool.get(tail.first));
            if tail.is_nullable {
                set.union_with(self.pool.get(self.lookaheads.get(node.index())[position]));
            }
        }
        true
    }

    pub fn own_moves(&self, node: Node) -> impl Iterator<Item = (&Move, Node)> + Clone {
        self.cores
            .own_moves(self.core(node))
            .iter()
            .zip(self.graph.own_targets.get(node.index()).iter().copied())
    }

    /// The moves of the node's class, with those that its own moves override.
    pub fn shared_moves(&self, node: Node) -> impl Iterator<Item = (&Move, Node)> + Clone {
        let targets = self.graph.shared_targets.get(self.graph.groups[node.index()].index());
        self.cores.shared_moves(self.core(node)).iter().zip(targets.iter().copied())
    }

    /// All moves, in the order of their symbols.
    pub fn moves(&self, node: Node) -> impl Iterator<Item = (&Move, Node)> + Clone {
        let (mut own, mut shared) = (self.own_moves(node).peekable(), self.shared_moves(node).peekable());
        std::iter::from_fn(move || {
            let Some(&(next_own, _)) = own.peek() else { return shared.next() };
            shared.next_if(|(next, _)| next.symbol < next_own.symbol).or_else(|| {
                shared.next_if(|(next, _)| next.symbol == next_own.symbol);
                own.next()
            })
        })
    }

    pub fn target(&self, node: Node, symbol: Symbol) -> Option<Node> {
        let position = |moves: &[Move]| moves.binary_search_by_key(&symbol, |next| next.symbol).ok();
        let core = self.core(node);
        if let Some(position) = position(self.cores.own_moves(core)) {
            return Some(self.graph.own_targets.get(node.index())[position]);
        }
        let position = position(self.cores.shared_moves(core))?;
        Some(self.graph.shared_targets.get(self.graph.groups[node.index()].index())[position])
    }

    /// The start production that is complete in the node.
    pub fn accepted(&self, node: Node) -> Option<Production> {
        let items = self.kernel(node).iter().map(|&item| (item, self.grammar.production(item)));
        let mut starts = items.take_while(|&(_, production)| self.grammar.is_start(production));
        starts.find(|&(item, _)| self.grammar.after_dot(item).is_none()).map(|(_, production)| production)
    }

    /// Sets `set` to the terminals that the node shifts. Accepting on the end of input counts as shifting it.
    pub fn shifted(&self, node: Node, set: &mut TerminalSet) {
        let core = self.core(node);
        set.assign(self.pool.get(self.cores.classes.shifted(self.cores.class(core))));
        let own = self.cores.own_moves(core).iter().map(|next| next.symbol);
        own.take_while(|&symbol| self.grammar.is_terminal(symbol)).for_each(|terminal| set.insert(terminal));
        if self.grammar.convention() != Convention::Bison && self.accepted(node).is_some() {
            set.insert(Symbol::END);
        }
    }

    /// Calls `visit` with each node and terminal that has several actions, and whether a shift is one.
    pub fn for_each_contest(
        &self,
        limits: Limits,
        control: &Control,
        mut visit: impl FnMut(Node, Symbol, bool, &[Production]),
    ) -> Result<(), Stop> {
        let empty = self.grammar.empty_set();
        let (mut shifted, mut taken, mut contested) = (empty.clone(), empty.clone(), empty);
        let mut rivals: Vec<Production> = Vec::new();
        let mut visited = 0;
        for node in self.nodes() {
            let reductions = self.reductions.get(node.index());
            if reductions.is_empty() || (reductions.len() == 1 && self.is_single_complete_item(node)) {
                continue;
            }
            control.check_size(limits, self.node_count(), visited * size_of::<crate::Decision>())?;
            self.shifted(node, &mut shifted);
            taken.assign(shifted.view());
            contested.clear();
            for &(_, lookahead) in reductions {
                contested.add_common(taken.view(), self.pool.get(lookahead));
                taken.union_with(self.pool.get(lookahead));
            }
            for terminal in contested.iter() {
                rivals.clear();
                let on_terminal = reductions.iter().filter(|(_, set)| self.pool.get(*set).contains(terminal));
                rivals.extend(on_terminal.map(|&(production, _)| production));
                visited += rivals.len();
                visit(node, terminal, shifted.contains(terminal), &rivals);
            }
        }
        Ok(())
    }

    fn is_single_complete_item(&self, node: Node) -> bool {
        matches!(self.kernel(node), &[item] if self.grammar.after_dot(item).is_none())
    }
}

/// The lookahead of the start items. Where the end of input is shifted, nothing follows them.
fn start_lookahead(grammar: &Grammar, pool: &mut SetPool) -> SetId {
    pool.of((grammar.convention() != Convention::Bison).then_some(Symbol::END))
}
