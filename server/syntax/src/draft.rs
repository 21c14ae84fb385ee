//! Collects a reading by name, and numbers its symbols and productions once all are known.

use std::ops::Range;
use std::sync::Arc;

use lrlens_grammar::{Associativity, Convention, GrammarBuilder, Precedence, Precedences, Symbol};

use crate::{
    Code, Mention, Name, NameClass, NameId, NameKind, Origin, PrecedenceLine, Problem, Reading, Role, Span,
    Tree,
};

/// A symbol of a right side, and where it is written.
pub(crate) type Element = (NameId, Span);

#[derive(Clone)]
pub(crate) struct DraftProduction {
    pub lhs: NameId,
    /// In [`Draft::elements`].
    pub rhs: Range<usize>,
    /// From `%prec`.
    pub precedence: Option<NameId>,
    pub origin: Origin,
}

#[derive(Default)]
pub(crate) struct Draft {
    pub reading: Reading,
    pub productions: Vec<DraftProduction>,
    pub elements: Vec<Element>,
    /// `%no-default-prec`
    pub needs_explicit_precedence: bool,
    pub keeps_unreachable_states: bool,
    ranks: Vec<(Element, Precedence)>,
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

    pub fn production(
        &mut self,
        lhs: NameId,
        rhs: &[Element],
        precedence: Option<NameId>,
        origin: Origin,
    ) -> DraftProduction {
        self.elements.extend_from_slice(rhs);
        DraftProduction { lhs, rhs: self.elements.len() - rhs.len()..self.elements.len(), precedence, origin }
    }

    pub fn add_production(
        &mut self,
        lhs: NameId,
        rhs: &[Element],
        precedence: Option<NameId>,
        origin: Origin,
    ) {
        let production = self.production(lhs, rhs, precedence, origin);
        self.productions.push(production);
    }

    /// Puts the tokens on a level above all earlier ones.
    pub fn add_level(&mut self, line: PrecedenceLine, associativity: Associativity, tokens: &[Element]) {
        self.reading.options.precedence_lines.push(line);
        let level = self.reading.options.precedence_lines.len() as u32;
        self.ranks.extend(tokens.iter().map(|&token| (token, Precedence { level, associativity })));
    }

    /// Replaces each name by the one that it turned out to be an alias of.
    pub fn merge_names(&mut self, merged: impl Fn(NameId) -> NameId) {
        let mentions = self.reading.mentions.iter_mut().map(|mention| &mut mention.name);
        let elements = self.elements.iter_mut().map(|(name, _)| name);
        let ranks = self.ranks.iter_mut().map(|((name, _), _)| name);
        let marks = self.productions.iter_mut().filter_map(|production| production.precedence.as_mut());
        mentions.chain(elements).chain(ranks).chain(marks).for_each(|name| *name = merged(*name));
    }

    /// `symbols` has the terminals first. Returns their count, and the symbol of each name.
    pub fn number(&mut self, symbols: &[NameId]) -> (usize, Vec<Symbol>) {
        for (number, &name) in symbols.iter().enumerate() {
            self.name(name).symbol = Some(Symbol::new(number));
        }
        let terminal_count =
            symbols.partition_point(|&name| self.reading.name(name).kind == NameKind::Terminal);
        (terminal_count, self.reading.names.iter().map(|name| name.symbol.unwrap_or_default()).collect())
    }

    /// The start productions must lead [`Draft::productions`].
    pub fn build(&mut self, convention: Convention, symbols: Vec<NameId>) {
        let (terminal_count, numbers) = self.number(&symbols);
        let reading = &mut self.reading;
        let mut builder = GrammarBuilder::new(convention, terminal_count, symbols.len());
        let mut marks = Vec::with_capacity(self.productions.len());
        reading.origins = self.productions.iter().map(|production| production.origin).collect();
        reading.item_spans = Vec::with_capacity(self.elements.len() + self.productions.len());
        for production in &self.productions {
            let elements = &self.elements[production.rhs.clone()];
            let rhs = elements.iter().map(|(name, _)| numbers[name.index()]);
            builder.add(numbers[production.lhs.index()], rhs.clone());
            reading.item_spans.extend(elements.iter().map(|&(_, span)| span));
            reading.item_spans.push(Span::at(production.origin.span.end()));
            let is_terminal = |symbol: &Symbol| symbol.index() < terminal_count;
            let last = rhs.rev().find(is_terminal).filter(|_| !self.needs_explicit_precedence);
            marks.push(production.precedence.map(|name| numbers[name.index()]).or(last).filter(is_terminal));
        }
        reading.grammar = Some(Arc::new(builder.finish()));
        reading.symbols = symbols;
        let mut terminals = vec![None; terminal_count];
        for &((name, _), precedence) in &self.ranks {
            if let Some(unset @ None) = terminals.get_mut(numbers[name.index()].index()) {
                *unset = Some(precedence);
            }
        }
        let keep_unreachable_states = self.keeps_unreachable_states;
        reading.precedences = Arc::new(Precedences {
            terminals,
            productions: marks,
            positions: Vec::new(),
            keep_unreachable_states,
        });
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
        let mut is_known = vec![false; reading.names.len()];
        for mention in &reading.mentions {
            is_known[mention.name.index()] |= mention.role != Role::PrecedenceUse;
        }
        for mention in reading.mentions.iter().filter(|mention| !is_known[mention.name.index()]) {
            let name = crate::excerpt(&reading.names[mention.name.index()].shown);
            let message = format!("{name} has no precedence, so this %prec gives none");
            reading.problems.push(Problem::warning(Code::UndefinedSymbol, mention.span, message));
        }
    }
}
