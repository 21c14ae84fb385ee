//! Collects a reading by name, and numbers its symbols and productions once all are known.

use std::sync::Arc;

use lrlens_grammar::{
    Associativity, GrammarBuilder, Marks, Policy, Precedence, Precedences, ResolvedBy, SetPool,
    Symbol, SymbolRole,
};

use crate::rules::{Element, NamedProduction};
use crate::{
    Alternative, Code, Mention, Name, NameClass, NameId, NameKind, Origin, PrecedenceLine, Problem,
    Reading, Role, Rule, Span, Tree,
};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Draft {
    pub reading: Reading,
    pub productions: Vec<NamedProduction>,
    /// The sets of ambiguity markers in the productions' marks.
    pub marker_sets: SetPool,
    /// By symbol. Empty if all are plain.
    pub roles: Vec<SymbolRole>,
    /// `%no-default-prec`
    pub needs_explicit_precedence: bool,
    pub keeps_unreachable_states: bool,
    /// These three are as in [`Precedences`].
    pub yielding: Option<NameId>,
    pub fallbacks: Vec<(NameId, NameId)>,
    pub wildcard: Option<NameId>,
    ranks: Vec<(Element, Precedence)>,
}

/// A rule from which a parser starts.
pub(crate) struct Start {
    pub rule: Element,
    /// How the terminal is shown that selects it, if it is not the first.
    pub switch: String,
    /// A terminal on which the parser accepts, in the place of the end of input.
    pub end: Option<NameId>,
}

pub(crate) fn associativity(directive: &str) -> Option<Associativity> {
    match directive {
        "%left" => Some(Associativity::Left),
        "%right" => Some(Associativity::Right),
        "%nonassoc" | "%binary" => Some(Associativity::Forbidden),
        "%precedence" => Some(Associativity::Unspecified),
        _ => None,
    }
}

impl Draft {
    pub fn new(tree: &Tree) -> Self {
        let mut draft = Self::default();
        draft.reading.problems.extend(tree.problems());
        draft
    }

    pub fn add_name(&mut self, shown: &str, kind: NameKind) -> NameId {
        self.reading.names.push(Name {
            shown: shown.into(),
            identifier: None,
            kind,
            class: NameClass::Symbol,
            template: None,
            symbol: None,
            is_generated: false,
            is_damaged: false,
            is_perhaps_used: false,
        });
        NameId::new(self.reading.names.len() - 1)
    }

    /// A name that is no symbol. Its kind says nothing.
    pub fn add_classed(&mut self, shown: &str, class: NameClass) -> NameId {
        let name = self.add_name(shown, NameKind::Terminal);
        self.name(name).class = class;
        name
    }

    pub fn add_generated(&mut self, shown: &str, kind: NameKind) -> NameId {
        let name = self.add_name(shown, kind);
        self.name(name).is_generated = true;
        name
    }

    #[inline]
    pub fn name(&mut self, name: NameId) -> &mut Name {
        &mut self.reading.names[name.index()]
    }

    #[inline]
    pub fn mention(&mut self, (name, span): Element, role: Role) {
        self.reading.mentions.push(Mention { span, name, role });
    }

    pub fn report(&mut self, problem: Problem) {
        self.reading.problems.push(problem);
    }

    pub fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.report(Problem::error(code, span, message));
    }

    /// Starts a rule. Its alternatives are added next.
    pub fn add_rule(&mut self, (name, name_span): Element, arrow: Span, span: Span) {
        let first = self.reading.alternatives.len();
        let rule =
            Rule { name, name_span, arrow, terminator: None, span, alternatives: first..first };
        self.reading.rules.push(rule);
    }

    /// Adds it to the last rule, and returns the origin of its productions. `symbols` is None if
    /// it has none.
    pub fn add_alternative(
        &mut self,
        opener: Span,
        span: Span,
        symbols: Option<Span>,
        is_damaged: bool,
    ) -> Origin {
        let (index, reading) = (self.reading.alternatives.len(), &mut self.reading);
        let rule = reading.rules.len() - 1;
        reading.rules[rule].alternatives.end = index + 1;
        reading.names[reading.rules[rule].name.index()].is_damaged |= is_damaged;
        reading.alternatives.push(Alternative {
            rule: rule as u32,
            opener,
            span,
            symbols: symbols.unwrap_or(Span::at(opener.end())),
            expression: None,
            precedence: None,
            is_damaged,
        });
        Origin::written(symbols.unwrap_or(opener), index as u32)
    }

    /// Adds the start productions, and builds the grammar of the names that are declared or stand
    /// in a production. The end of input must be the first name, and the `error` token the second.
    pub fn build_from(
        &mut self,
        policy: Policy,
        starts: Vec<Start>,
        roles: &[(NameId, SymbolRole)],
    ) {
        if starts.is_empty() {
            return;
        }
        let accept = self.add_generated("$accept", NameKind::Nonterminal);
        let mut productions = Vec::new();
        for Start { rule, switch, end } in starts {
            let switch =
                (!productions.is_empty()).then(|| self.add_generated(&switch, NameKind::Terminal));
            let before = switch.map(|own| (own, Span::at(rule.1.start())));
            let rhs = before
                .into_iter()
                .chain([rule])
                .chain(end.map(|own| (own, Span::at(rule.1.end()))));
            productions.push(NamedProduction::new(
                accept,
                rhs.collect(),
                Origin::generated(rule.1, None),
            ));
        }
        self.productions.splice(0..0, productions);
        let names = &self.reading.names;
        let mut is_symbol: Vec<bool> =
            names.iter().map(|own| own.is_generated && own.kind == NameKind::Terminal).collect();
        for mention in self.reading.mentions.iter().filter(|own| own.role != Role::Use) {
            let name = &names[mention.name.index()];
            is_symbol[mention.name.index()] |=
                name.kind == NameKind::Terminal && name.class == NameClass::Symbol;
        }
        let used = self.productions.iter().flat_map(|own| own.names().chain([own.lhs]));
        used.for_each(|name| is_symbol[name.index()] = true);
        let mut symbols: Vec<NameId> =
            (0..names.len()).filter(|&own| is_symbol[own]).map(NameId::new).collect();
        symbols
            .sort_by_key(|&own| (names[own.index()].kind == NameKind::Nonterminal, own != accept));
        let roles: FxHashMap<NameId, SymbolRole> = roles.iter().copied().collect();
        if !roles.is_empty() {
            self.roles =
                symbols.iter().map(|own| roles.get(own).copied().unwrap_or_default()).collect();
        }
        self.build(policy, symbols);
    }

    /// Puts the tokens on a level above all earlier ones.
    pub fn add_level(
        &mut self,
        line: PrecedenceLine,
        associativity: Associativity,
        tokens: &[Element],
    ) {
        self.reading.options.precedence_lines.push(line);
        let level = self.reading.options.precedence_lines.len() as u32;
        self.ranks.extend(tokens.iter().map(|&token| (token, Precedence { level, associativity })));
    }

    /// Replaces each name by the one that it turned out to be an alias of.
    pub fn merge_names(&mut self, merged: impl Fn(NameId) -> NameId) {
        let mentions = self.reading.mentions.iter_mut().map(|mention| &mut mention.name);
        let ranks = self.ranks.iter_mut().map(|((name, _), _)| name);
        let in_productions = self.productions.iter_mut().flat_map(|production| {
            production.rhs.iter_mut().map(|(name, _)| name).chain(&mut production.precedence)
        });
        mentions.chain(ranks).chain(in_productions).for_each(|name| *name = merged(*name));
    }

    /// `symbols` has the terminals first, and the start productions must lead
    /// [`Draft::productions`].
    pub fn build(&mut self, policy: Policy, symbols: Vec<NameId>) {
        for (number, &name) in symbols.iter().enumerate() {
            self.name(name).symbol = Some(Symbol::new(number));
        }
        let reading = &mut self.reading;
        let terminal_count =
            symbols.partition_point(|&name| reading.name(name).kind == NameKind::Terminal);
        let numbers: Vec<Symbol> =
            reading.names.iter().map(|name| name.symbol.unwrap_or(Symbol::UNKNOWN)).collect();

        let mut builder = GrammarBuilder::new(policy, terminal_count, symbols.len());
        reading.origins = self.productions.iter().map(|production| production.origin).collect();
        reading.item_spans =
            Vec::with_capacity(self.productions.iter().map(|own| own.rhs.len() + 1).sum());
        for NamedProduction { lhs, rhs, origin, .. } in &self.productions {
            debug_assert!(rhs.iter().all(|(name, _)| numbers[name.index()] != Symbol::UNKNOWN));
            builder.add(numbers[lhs.index()], rhs.iter().map(|(name, _)| numbers[name.index()]));
            reading.item_spans.extend(rhs.iter().map(|&(_, span)| span));
            reading.item_spans.push(Span::at(origin.span.end()));
        }
        let precedences = match policy.resolution {
            ResolvedBy::Marks => self.add_marks(&mut builder),
            ResolvedBy::Levels | ResolvedBy::LevelsInPairs | ResolvedBy::LevelsInTurn => {
                builder.set_marks(Marks { roles: self.roles.clone(), ..Marks::default() });
                self.levels(&numbers, terminal_count)
            }
        };
        self.reading.grammar = Some(Arc::new(builder.finish()));
        self.reading.precedences = Arc::new(precedences);
        self.reading.symbols = symbols;
    }

    /// A production takes the level of its `%prec` token, or else that of its last terminal.
    fn levels(&self, numbers: &[Symbol], terminal_count: usize) -> Precedences {
        let mut terminals = vec![None; terminal_count];
        for &((name, _), precedence) in &self.ranks {
            if let Some(unset @ None) = terminals.get_mut(numbers[name.index()].index()) {
                *unset = Some(precedence);
            }
        }
        let is_terminal = |symbol: &Symbol| symbol.index() < terminal_count;
        let lender = |production: &NamedProduction| match production.precedence {
            Some(name) => Some(numbers[name.index()]).filter(is_terminal),
            None if self.needs_explicit_precedence => None,
            None => {
                production.rhs.iter().rev().map(|(name, _)| numbers[name.index()]).find(is_terminal)
            }
        };
        let number = |name: NameId| numbers[name.index()];
        let mut fallbacks: Vec<_> =
            self.fallbacks.iter().map(|&(from, to)| (number(from), number(to))).collect();
        fallbacks.sort_unstable();
        Precedences {
            terminals,
            yielding: self.yielding.map(number),
            fallbacks,
            wildcard: self.wildcard.map(number),
            productions: self.productions.iter().map(lender).collect(),
            positions: Vec::new(),
            keep_unreachable_states: self.keeps_unreachable_states,
            is_glr: self.reading.options.is_glr,
        }
    }

    /// Gives the builder the marks that shape the automaton, and returns those that only resolve
    /// cells.
    fn add_marks(&self, builder: &mut GrammarBuilder) -> Precedences {
        let by_item =
            || self.productions.iter().flat_map(|own| (0..=own.rhs.len()).map(|dot| own.mark(dot)));
        builder.set_marks(Marks {
            cuts: by_item().map(|mark| mark.cut).collect(),
            markers: by_item().map(|mark| mark.markers).collect(),
            marker_sets: self.marker_sets.clone(),
            skips: self.productions.iter().map(|production| production.skip).collect(),
            order: self.productions.iter().map(|production| production.order).collect(),
            roles: self.roles.clone(),
        });
        Precedences {
            positions: by_item().map(|mark| mark.precedence).collect(),
            ..Precedences::default()
        }
    }

    pub fn finish(mut self) -> Reading {
        let mut first_ranks = vec![None; self.reading.names.len()];
        for &((name, span), _) in &self.ranks {
            let first: Span = *first_ranks[name.index()].get_or_insert(span);
            if first != span {
                let message = format!("{} already has a precedence", self.reading.name(name).shown);
                let problem = Problem::error(Code::Declaration, span, message);
                self.reading.problems.push(problem.with_related(first, "The first precedence"));
            }
        }
        self.report_unknown_marks();
        self.finish_mentions()
    }

    pub fn finish_mentions(mut self) -> Reading {
        if !self.reading.mentions.is_sorted_by_key(|mention| mention.span) {
            self.reading.mentions.sort_by_key(|mention| mention.span);
        }
        self.reading.mentions.dedup();
        self.reading
    }

    /// A name that occurs only after `%prec` is most likely misspelt.
    fn report_unknown_marks(&mut self) {
        let reading = &mut self.reading;
        let mut is_known: Vec<bool> =
            reading.names.iter().map(|name| name.is_generated || name.is_perhaps_used).collect();
        for mention in &reading.mentions {
            is_known[mention.name.index()] |= mention.role != Role::PrecedenceUse;
        }
        for mention in reading.mentions.iter().filter(|mention| !is_known[mention.name.index()]) {
            let name = crate::excerpt(&reading.names[mention.name.index()].shown);
            let message = format!("{name} has no precedence, so it gives none to this alternative");
            reading.problems.push(Problem::warning(Code::UndefinedSymbol, mention.span, message));
        }
    }
}
