//! Compares the languages of two grammars' rules, conflicts and precedence aside.
//!
//! Whether two context-free languages are equal is undecidable. So the sentences of each length are
//! compared, shortest first, until they differ or the work runs out.

mod by_length;
mod proofs;
mod string_sets;

use lrlens_grammar::{Grammar, GrammarBuilder, Policy, Production, Symbol};

use by_length::ByLength;
use string_sets::StringSets;

/// This also bounds the depth of the recursion in [`StringSets`].
const LONGEST: usize = 100;

#[derive(Debug, PartialEq, Eq)]
pub enum Languages {
    /// It is proved.
    Same,
    /// They have the same sentences of up to this many tokens.
    AgreeUpTo(usize),
    /// For each grammar, a sentence of this length that only it has. They agree on shorter ones.
    Differ { length: usize, only_in: [Option<Vec<Symbol>>; 2] },
}

/// Each grammar comes with the token that each of its terminals stands for. Equal tokens match,
/// and the sentences of the answer consist of them.
pub fn compare(grammars: [(&Grammar, &[Symbol]); 2]) -> Languages {
    let tokens = grammars.iter().flat_map(|(_, tokens)| *tokens);
    let token_count = tokens.map(|token| token.index() + 1).max().unwrap_or(1);
    let grammars = grammars.map(|(grammar, tokens)| over_tokens(grammar, tokens, token_count));
    let [first, second] = &grammars;
    if proofs::have_same_rules(first, second) {
        return Languages::Same;
    }

    let mut sets = StringSets::new();
    let mut languages = [ByLength::new(first), ByLength::new(second)];
    let has_empty = [first, second].map(|grammar| grammar.is_nullable(grammar.start()));
    if has_empty[0] != has_empty[1] {
        return Languages::Differ { length: 0, only_in: has_empty.map(|has| has.then(Vec::new)) };
    }
    let mut agreed = 0;
    for length in 0..=LONGEST {
        let [Some(ours), Some(theirs)] = languages.each_mut().map(|own| own.next(&mut sets)) else {
            break;
        };
        if ours != theirs {
            let only_in = sets.differences([ours, theirs]);
            return Languages::Differ { length, only_in };
        }
        agreed = length;
    }
    if grammars.iter().all(|grammar| proofs::has_none_longer(grammar, agreed)) {
        return Languages::Same;
    }
    Languages::AgreeUpTo(agreed)
}

/// The same rules over the common tokens, without what a generator adds to them. Of several start
/// rules, the first counts.
fn over_tokens(grammar: &Grammar, tokens: &[Symbol], token_count: usize) -> Grammar {
    let nonterminal_count = grammar.symbol_count() - grammar.terminal_count();
    // A nonterminal without productions stands for the terminals that no input holds.
    let dead_end = Symbol::new(token_count + nonterminal_count);
    let translated = |symbol: Symbol| match symbol.index().checked_sub(grammar.terminal_count()) {
        Some(nonterminal) => Symbol::new(token_count + nonterminal),
        None if grammar.is_in_no_input(symbol) => dead_end,
        None => tokens[symbol.index()],
    };
    let policy = Policy { shifts_end: false, has_error_token: false, ..*grammar.policy() };
    let mut builder = GrammarBuilder::new(policy, token_count, dead_end.index() + 1);
    for production in grammar.productions() {
        let mut rhs = grammar.rhs(production).to_vec();
        if grammar.is_start(production) && grammar.policy().shifts_end {
            if production != Production(0) {
                continue;
            }
            // These are the end of input, and a token that chooses among the start rules.
            rhs.retain(|&symbol| !grammar.is_terminal(symbol));
        }
        builder.add(translated(grammar.lhs(production)), rhs.into_iter().map(translated));
    }
    builder.finish()
}
