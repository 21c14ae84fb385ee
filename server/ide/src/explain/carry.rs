//! Keeps findings over an edit, as far as they still hold in the new grammar.

use lrlens_grammar::{Production, Symbol};
use lrlens_lr::explain::{Conflict, Derivation, Judgement, MergingLoss, Sentence, Side, Verdict};
use lrlens_lr::{State, Step, Table, parse};
use rustc_hash::FxHashMap;

use super::{Entry, Findings};
use crate::show::Show;

/// From one grammar's numbers to another's, by name.
pub(crate) struct Translation<'a> {
    old: Show<'a>,
    new: Show<'a>,
    symbols: Vec<Option<Symbol>>,
}

impl<'a> Translation<'a> {
    pub fn new(old: Show<'a>, new: Show<'a>) -> Self {
        let all = |show: Show| show.grammar.terminals().chain(show.grammar.nonterminals());
        let key = |show: Show<'a>, symbol| (show.grammar.is_terminal(symbol), show.symbol(symbol));
        let by_name: FxHashMap<_, Symbol> = all(new).map(|symbol| (key(new, symbol), symbol)).collect();
        Self { old, new, symbols: all(old).map(|symbol| by_name.get(&key(old, symbol)).copied()).collect() }
    }

    pub fn symbol(&self, symbol: Symbol) -> Option<Symbol> {
        self.symbols[symbol.index()]
    }

    /// Of equal productions, the first stays the first.
    pub fn production(&self, production: Production) -> Option<Production> {
        let (old, new) = (self.old.grammar, self.new.grammar);
        let (lhs, rhs) = (old.lhs(production), old.rhs(production));
        let twins =
            old.productions_of(lhs).iter().filter(|&&other| other < production && old.rhs(other) == rhs);
        let is_same = |other: &Production| {
            new.rhs(*other)
                .iter()
                .map(|&symbol| Some(symbol))
                .eq(rhs.iter().map(|&symbol| self.symbol(symbol)))
        };
        new.useful_productions_of(self.symbol(lhs)?).filter(is_same).nth(twins.count())
    }

    pub fn side(&self, side: Side) -> Option<Side> {
        if let Side::Reduce(production) = side {
            self.production(production).map(Side::Reduce)
        } else {
            Some(side)
        }
    }

    fn derivation(&self, derivation: &Derivation) -> Option<Derivation> {
        derivation.translated(self.new.grammar, |step| match step {
            Step::Leaf(symbol) => self.symbol(symbol).map(Step::Leaf),
            Step::Node(production) => self.production(production).map(Step::Node),
        })
    }

    /// Two derivations of one string stay a proof while all their productions are there.
    fn ambiguity(&self, entry: &Entry, table: &Table) -> Option<Entry> {
        let (Verdict::Ambiguous, [Some(one), Some(other)]) =
            (entry.judgement.verdict, &entry.judgement.derivations)
        else {
            return None;
        };
        let (one, other) = (self.derivation(one)?, self.derivation(other)?);
        let conflict = Conflict {
            reduced: self.production(entry.conflict.reduced)?,
            rival: self.side(entry.conflict.rival)?,
            terminal: self.symbol(entry.conflict.terminal)?,
            state: table.walk(State::START, one.prefix())?,
        };
        let judgement = Judgement { derivations: [Some(one), Some(other)], ..entry.judgement };
        Some(Entry { conflict, cells: vec![(conflict.state, conflict.terminal)], judgement, ..*entry })
    }

    /// The warning stays while the parser still rejects its input, until the next search replaces it.
    fn loss(&self, loss: &MergingLoss, old: &Table, new: &Table) -> Option<MergingLoss> {
        let all = |symbols: &[Symbol]| {
            symbols.iter().map(|&symbol| self.symbol(symbol)).collect::<Option<Vec<_>>>()
        };
        let (state, terminal) =
            (new.walk(State::START, all(&old.prefix(loss.state))?)?, self.symbol(loss.terminal)?);
        let sentence = Sentence { tokens: all(&loss.sentence.tokens)?, ..loss.sentence };
        let still_holds = new.algorithm() == old.algorithm()
            && new.decision(state, terminal).is_some_and(|cell| !cell.is_conflict())
            && parse::run(new, &sentence.tokens).result.is_err();
        still_holds.then_some(MergingLoss { state, terminal, wanted: self.side(loss.wanted)?, sentence })
    }

    /// What the diagnostics show, and what was costly to find.
    pub fn findings(&self, findings: &Findings, old: &Table, new: &Table) -> Findings {
        let by_actions = findings.entries.chunk_by(|one, other| one.actions() == other.actions());
        let wanted = by_actions
            .flat_map(|same| same[..1].iter().chain(same[1..].iter().filter(|entry| entry.was_costly)));
        let mut entries: Vec<Entry> = wanted.filter_map(|entry| self.ambiguity(entry, new)).collect();
        entries.sort_by_key(Entry::actions);
        let losses = findings.losses.iter().filter_map(|loss| self.loss(loss, old, new)).collect();
        Findings { entries, losses, is_final: false }
    }
}
