//! Tells operators from other productions by their shape.

use lrlens_grammar::{Production, Symbol, SymbolRole};
use lrlens_lr::explain::BareAction;

use super::Fixer;
use super::usual::Rank;
use crate::explain::Entry;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fixity {
    /// `E + E` or `E ? E : E`
    Infix,
    /// `- E`, or a cast
    Prefix,
    /// `E !` or `E [ E ]`
    Postfix,
    /// `E E`
    Juxtaposed,
}

#[derive(Clone, Copy)]
pub(super) struct Operator {
    pub production: Production,
    pub fixity: Fixity,
    /// Its first token. A juxtaposition has none, so there it is the operand.
    pub token: Symbol,
    /// None unless it is recognised.
    pub rank: Option<Rank>,
}

impl Operator {
    /// Whether its token follows an operand.
    pub fn continues(&self) -> bool {
        matches!(self.fixity, Fixity::Infix | Fixity::Postfix)
    }
}

impl Fixer<'_> {
    /// The `E` of `E → E + E`, `E → - E` or `E → ( T ) E`. It may also reach the production through
    /// a rule of its own, as in `E → Sum`.
    pub(super) fn operand_of(&self, production: Production) -> Option<Symbol> {
        let (grammar, rhs) = (self.show.grammar, self.show.grammar.rhs(production));
        let is_shaped = |&&last: &&Symbol| {
            rhs.len() == 2 || (rhs.len() > 2 && rhs[0] == last) || self.is_cast(rhs)
        };
        let last = *rhs.last().filter(is_shaped)?;
        self.units_of(last).contains(&grammar.lhs(production)).then_some(last)
    }

    fn is_cast(&self, rhs: &[Symbol]) -> bool {
        rhs.len() == 4 && self.meanings.of(rhs[0]).is_some_and(|own| own.sign == "(")
    }

    /// The symbol, and the nearest nonterminals that it derives through unit productions.
    fn units_of(&self, symbol: Symbol) -> Vec<Symbol> {
        const MOST_UNITS: usize = 100;
        let (grammar, mut units, mut next) = (self.show.grammar, vec![symbol], 0);
        while let Some(&outer) = units.get(next).filter(|_| units.len() < MOST_UNITS) {
            for &production in grammar.productions_of(outer) {
                if let &[inner] = grammar.rhs(production)
                    && !grammar.is_terminal(inner)
                    && !units.contains(&inner)
                {
                    units.push(inner);
                }
            }
            next += 1;
        }
        units
    }

    /// The `+` of `E → E + E`, or the `?` of `E → E ? E : E`.
    pub(super) fn infix_operator(&self, production: Production) -> Option<Symbol> {
        let rhs = self.show.grammar.rhs(production);
        let is_infix = rhs.len() > 2 && self.operand_of(production) == Some(rhs[0]);
        is_infix.then(|| self.tokens_in(rhs[1]).first().copied())?
    }

    /// A terminal itself, or the members of a token class.
    pub(super) fn tokens_in(&self, symbol: Symbol) -> Vec<Symbol> {
        let grammar = self.show.grammar;
        match grammar.role(symbol) {
            SymbolRole::TokenClass => {
                grammar.productions_of(symbol).iter().map(|&own| grammar.rhs(own)[0]).collect()
            }
            _ => Vec::from_iter(grammar.is_terminal(symbol).then_some(symbol)),
        }
    }

    /// The operand of the operators among which the conflict lies, if it does.
    pub(super) fn family_of(&self, entry: &Entry) -> Option<Symbol> {
        self.operand_of(entry.conflict.reduced)
            .filter(|_| entry.conflict.other == BareAction::Shift)
    }

    pub(super) fn operators_of(&self, operand: Symbol) -> Vec<Operator> {
        let rules = self.units_of(operand).into_iter();
        let productions = rules.flat_map(|rule| self.show.grammar.useful_productions_of(rule));
        productions.filter_map(|own| self.operator(own, operand)).collect()
    }

    fn operator(&self, production: Production, operand: Symbol) -> Option<Operator> {
        let rhs = self.show.grammar.rhs(production);
        let (&[first, second, ..], &last) = (rhs, rhs.last()?) else { return None };
        let (fixity, token) = match (first == operand, last == operand) {
            (true, true) if rhs.len() == 2 => (Fixity::Juxtaposed, operand),
            (true, true) => (Fixity::Infix, second),
            (true, false) => (Fixity::Postfix, second),
            (false, true) if rhs.len() == 2 || self.is_cast(rhs) => (Fixity::Prefix, first),
            _ => return None,
        };
        let members = self.tokens_in(token);
        let token = if fixity == Fixity::Juxtaposed { token } else { *members.first()? };
        let token_count = rhs.iter().filter(|&&own| !self.tokens_in(own).is_empty()).count();
        let is_uniform =
            members.iter().all(|&own| self.meanings.rank(own) == self.meanings.rank(token));
        let rank = match (fixity, self.meanings.of(token).map(|own| (own.rank, own.sign))) {
            (Fixity::Juxtaposed, _) => Some(Rank::Application),
            (Fixity::Prefix, Some((Rank::Not, _))) => Some(Rank::Not),
            (
                Fixity::Prefix,
                Some((Rank::Prefix | Rank::Plus, _) | (_, "*" | "&" | "++" | "--" | "(")),
            ) => Some(Rank::Prefix),
            (Fixity::Prefix, _) | (_, None) => None,
            (Fixity::Infix, Some((Rank::Ternary, _))) => {
                (token_count == 2).then_some(Rank::Ternary)
            }
            (Fixity::Postfix, Some((Rank::Postfix, _) | (_, "->"))) => Some(Rank::Postfix),
            (Fixity::Postfix, Some((_, "!" | "*" | "+" | "?" | "%"))) if rhs.len() == 2 => {
                Some(Rank::Postfix)
            }
            (_, Some((Rank::Not | Rank::Prefix | Rank::Postfix, _))) => None,
            (Fixity::Infix, Some((rank, _))) => (token_count == 1).then_some(rank),
            (Fixity::Postfix, Some((rank, _))) => (rhs.len() == 3).then_some(rank),
        };
        Some(Operator { production, fixity, token, rank: rank.filter(|_| is_uniform) })
    }

    /// Whether most languages shift here: an optional part or a nested construct takes all that it
    /// can. Between operators, it depends on what they mean.
    pub(super) fn is_shift_usual(&self, entry: &Entry, tokens: &[Symbol]) -> bool {
        let (grammar, conflict) = (self.show.grammar, entry.conflict);
        let shifted = || self.table.shifting_items(conflict.state, conflict.terminal);
        let continues_operand = |operand: Symbol| {
            shifted().any(|item| {
                grammar.dot(item) == 0 || grammar.rhs(grammar.production(item))[0] == operand
            })
        };
        if conflict.other != BareAction::Shift
            || self.operand_of(conflict.reduced).is_some_and(continues_operand)
        {
            return false;
        }
        // A level for an operator that is still in conflict with itself would rank it by accident.
        let is_unsettled = |&(token, [_, reduction]): &(Symbol, [BareAction; 2])| {
            tokens.contains(&token)
                && reduction.production().is_some_and(|own| self.infix_operator(own) == Some(token))
        };
        if self.pairs.iter().any(is_unsettled) {
            return false;
        }
        // Languages disagree on whether a loop's body or a `let` takes in `; next`.
        let is_sequence = |own: Production| {
            self.infix_operator(own).is_some_and(|token| {
                tokens.contains(&token) && self.meanings.rank(token) == Some(Rank::Comma)
            })
        };
        if grammar.productions().any(is_sequence) {
            return false;
        }
        let siblings = self.entries_for(entry.actions());
        if siblings.iter().all(|own| own.seems_harmless) {
            return true;
        }
        // Languages do give up sentences for an optional end, as after `return`, but not for a
        // separator that two nested lists share.
        let rhs = grammar.rhs(conflict.reduced);
        let is_longer = |item| {
            grammar.item_lhs(item) == grammar.lhs(conflict.reduced)
                && grammar.dot(item) == rhs.len()
        };
        let has_optional_end = rhs.is_empty()
            || self
                .table
                .kernel(conflict.state)
                .iter()
                .any(|&item| is_longer(item) && grammar.after_dot(item).is_some());
        has_optional_end
            && tokens.iter().all(|&token| self.meanings.rank(token) != Some(Rank::Comma))
    }
}
