//! Candidates that rank one production against the tokens that it conflicts with.

use lrlens_grammar::{Associativity, Production, Symbol};
use lrlens_lr::explain::{BareAction, Verdict};
use lrlens_syntax::{Edit, Level};

use super::usual::Rank;
use super::{Candidate, FixKind, Fixer, Recommend};
use crate::explain::{Ambiguity, Entry};

/// The positions of the two actions of a shift/reduce conflict.
pub(super) const REDUCE: usize = 0;
pub(super) const SHIFT: usize = 1;

pub(super) fn tokens_of<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Vec<Symbol> {
    let cells = entries.into_iter().flat_map(|entry| &entry.cells);
    let mut tokens: Vec<Symbol> = cells.map(|&(_, token)| token).collect();
    tokens.sort_unstable();
    tokens.dedup();
    tokens
}

impl Fixer<'_> {
    pub(super) fn by_precedence(&self, entry: &Entry) -> Vec<Candidate> {
        let is_shift = entry.conflict.other == BareAction::Shift;
        let Some(ambiguity) = Ambiguity::of(&entry.judgement).filter(|_| is_shift) else {
            return Vec::new();
        };
        let mut candidates = Vec::from_iter(self.usual_ranks(entry));
        if let Some(choices) = self.choices_of_rank(entry) {
            candidates.extend(choices);
            return candidates;
        }
        let production = entry.conflict.reduced;
        let siblings = self.entries_for(entry.actions()).iter();
        let all = tokens_of(siblings.filter(|other| other.judgement.verdict == Verdict::Ambiguous));
        let own = tokens_of([entry]);
        // An operator is ranked token by token or with its family; anything else against all its
        // tokens at once.
        let is_infix = self.infix_operator(production).is_some();
        for tokens in if is_infix || all == own { vec![&own] } else { vec![&all, &own] } {
            for winner in self.usual_order(production, entry.conflict.terminal) {
                let Some(edits) = self.ranking(production, tokens, winner) else { continue };
                let title = self.outcome(&ambiguity, entry, winner, tokens.len() - own.len());
                let is_usual =
                    winner == SHIFT && *tokens == all && self.is_shift_usual(entry, tokens);
                let recommend = if is_usual { Recommend::IfGroupsStay } else { Recommend::Never };
                candidates
                    .push(Candidate::new(FixKind::Precedence, title, edits).recommended(recommend));
            }
        }
        candidates
    }

    /// How many of the file's levels lie below an operator of this rank.
    fn usual_position(&self, rank: Rank) -> Option<usize> {
        let terminals = self.show.grammar.terminals();
        let ranked =
            terminals.filter_map(|token| Some((self.meanings.rank(token)?, self.level_of(token)?)));
        ranked.map(|(other, level)| if other <= rank { level } else { 0 }).max()
    }

    /// The action that most languages take comes first.
    pub(super) fn usual_order(&self, production: Production, token: Symbol) -> [usize; 2] {
        let (grammar, own) = (self.show.grammar, self.table.precedences().terminal_for(production));
        let (own, rhs) = (own.or(self.infix_operator(production)), grammar.rhs(production));
        let is_operator = rhs.len() <= 3 && self.operand_of(production).is_some();
        let reduces = match (own.and_then(|own| self.meanings.rank(own)), self.meanings.rank(token))
        {
            _ if !is_operator => false,
            _ if rhs.len() == 2 => true,
            (Some(own), Some(other)) if own != other => own > other,
            _ => self
                .meanings
                .rank(token)
                .is_none_or(|own| own.associativity() != Associativity::Right),
        };
        if reduces { [REDUCE, SHIFT] } else { [SHIFT, REDUCE] }
    }

    pub(super) fn level_of(&self, token: Symbol) -> Option<usize> {
        self.table.precedences().of_terminal(token).map(|precedence| precedence.level as usize)
    }

    pub(super) fn spelling(&self, token: Symbol) -> String {
        self.writer.spelling(self.show.reading.name_of(token)).to_string()
    }

    /// A token that only lends its level to the production, and the edit that says so.
    pub(super) fn lend_level(&self, production: Production, stem: &str) -> Option<(String, Edit)> {
        let origin = self.show.reading.origin(production);
        let is_own = self.show.reading.rule_of(self.show.reading.alternative_of(production)?).name
            == self.show.reading.name_of(self.show.grammar.lhs(production));
        let alternative =
            &self.show.reading.alternatives[origin.alternative.filter(|_| is_own)? as usize];
        let name = self.writer.fresh_name(stem);
        let edit = self.writer.set_precedence(alternative, &name)?;
        Some((name, edit))
    }

    /// A mark that gives way to every shift fits if these are all the tokens in question.
    fn yielding(&self, production: Production, tokens: &[Symbol]) -> Option<Edit> {
        let cells = self.table.resolutions().iter();
        let mut own =
            cells.filter(|cell| cell.candidates.iter().any(|own| own.production == production));
        let fits = self.infix_operator(production).is_none()
            && own.all(|cell| cell.had_shift && tokens.contains(&cell.terminal));
        self.writer.set_yielding(self.show.reading.alternative_of(production).filter(|_| fits)?)
    }

    /// Makes the action win on all the tokens.
    fn ranking(
        &self,
        production: Production,
        tokens: &[Symbol],
        winner: usize,
    ) -> Option<Vec<Edit>> {
        if tokens.contains(&Symbol::END) {
            return None;
        }
        if let Some(edit) = self.yielding(production, tokens).filter(|_| winner == SHIFT) {
            return Some(vec![edit]);
        }
        let own = self.table.precedences().terminal_for(production);
        let tie = if winner == REDUCE { Associativity::Left } else { Associativity::Right };
        let levels = || tokens.iter().filter_map(|&token| self.level_of(token));
        let unranked =
            tokens.iter().filter(|&&token| Some(token) != own && self.level_of(token).is_none());
        let unranked: Vec<String> = unranked.map(|&token| self.spelling(token)).collect();
        let (mut edits, mut added) = (Vec::new(), Vec::new());
        let position = match own.and_then(|own| self.level_of(own)) {
            Some(level) => {
                if levels().next().is_some() {
                    edits.push(self.writer.set_associativity(level, tie)?);
                }
                level - usize::from(winner == REDUCE)
            }
            None => {
                let top = self.show.reading.options.precedence_lines.len();
                let usual = own
                    .and_then(|own| self.usual_position(self.meanings.rank(own)?))
                    .unwrap_or(top);
                let position = match winner {
                    REDUCE => usual.max(levels().max().unwrap_or(0)),
                    _ => usual.min(levels().min().map_or(top, |lowest| lowest - 1)),
                };
                let name = match own {
                    Some(own) => self.spelling(own),
                    None => {
                        let (name, edit) = self.lend_level(production, &self.stem(production))?;
                        edits.push(edit);
                        name
                    }
                };
                let associativity = if own.is_some_and(|own| tokens.contains(&own)) {
                    tie
                } else {
                    Associativity::Unspecified
                };
                added.push(Level { position, associativity, tokens: vec![name] });
                position
            }
        };
        if !unranked.is_empty() {
            let others =
                Level { position, associativity: Associativity::Unspecified, tokens: unranked };
            added.insert(if winner == REDUCE { 0 } else { added.len() }, others);
        }
        for level in &added {
            edits.push(self.writer.add_level(level)?);
        }
        Some(edits)
    }

    fn stem(&self, production: Production) -> String {
        let grammar = self.show.grammar;
        let lhs = self
            .show
            .symbol(grammar.lhs(production))
            .chars()
            .filter(|&next| next.is_ascii_alphanumeric() || next == '_');
        match grammar.rhs(production) {
            [one, other] if one == other => "JUXTAPOSITION".to_string(),
            _ => format!("END_OF_{}", lhs.collect::<String>().to_uppercase()),
        }
    }
}
