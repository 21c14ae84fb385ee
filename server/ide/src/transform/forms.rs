//! The passes that lead to each form.

use lrlens_syntax::NameId;
use lrlens_syntax::passes::textbook::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::run::Run;
use super::{Form, Refusal};
use crate::ll1::{self, Cause};
use crate::show::Show;

pub(super) fn convert(run: &mut Run, form: Form) -> Result<(), Refusal> {
    let grammar = run.source().reading.grammar.clone().ok_or(Refusal::Unread)?;
    // What is only unreachable can be found without looking into the operators.
    if form != Form::NoUseless
        || grammar.nonterminals().any(|own| !grammar.usefulness().is_productive(own))
    {
        run.apply(to_bnf)?;
    }
    match form {
        Form::Bnf => Ok(()),
        Form::NoUseless => without_useless(run),
        Form::NoEmpty => without_empty(run),
        Form::NoUnit => run.apply(|plain| remove_units(plain, |_, _| true)),
        Form::NoLeftRecursion => without_left_recursion(run, None, Tail::Empty),
        Form::LeftFactored => factored(run),
        Form::Cnf => {
            /// Each nullable symbol doubles the variants of its production, unless that is a pair.
            const FEW_NULLABLE: usize = 4;
            if run.plain().most_nullable() > FEW_NULLABLE {
                run.apply(split_long)?;
            }
            proper(run)?;
            run.apply(name_terminals)?;
            run.apply(split_long)
        }
        Form::Gnf => {
            proper(run)?;
            without_left_recursion(run, None, Tail::NotEmpty)?;
            run.apply(lead_with_terminals)?;
            without_useless(run)?;
            run.apply(name_later_terminals)
        }
        Form::Ll1 => towards_ll1(run),
    }
}

/// The actions of a useless rule never run, so nothing is lost with them.
fn without_useless(run: &mut Run) -> Result<(), Refusal> {
    run.apply_freely(remove_useless).map(drop)
}

fn without_empty(run: &mut Run) -> Result<(), Refusal> {
    run.apply(|plain| remove_empty(plain, &plain.nonterminals()))
}

fn factored(run: &mut Run) -> Result<(), Refusal> {
    run.apply(|plain| left_factor(plain, &plain.nonterminals()))
}

fn proper(run: &mut Run) -> Result<(), Refusal> {
    without_empty(run)?;
    run.apply(|plain| remove_units(plain, |_, _| true))?;
    without_useless(run)
}

/// Of the whole grammar, or of the cycles through the rule with this name.
pub(super) fn without_left_recursion(
    run: &mut Run,
    only: Option<&str>,
    tail: Tail,
) -> Result<(), Refusal> {
    /// Past this many times the grammar's size, substitution is no longer worth reading.
    const MOST_GROWTH: usize = 12;
    let cycles = |plain: &Plain| -> FxHashMap<NameId, usize> {
        let mut all = left_recursive(plain);
        if let Some(only) = only {
            let own = plain.find(only).and_then(|name| all.get(&name)).copied();
            all.retain(|_, number| Some(*number) == own);
        }
        all
    };
    let members = |plain: &Plain| cycles(plain).into_keys().collect::<FxHashSet<NameId>>();
    let substitution_works = |run: &Run| {
        let mut plain = run.plain();
        let (own, size, others) =
            (cycles(&plain), plain.size(), left_recursive(&plain).len() - cycles(&plain).len());
        remove_left_recursion(&mut plain, &own, tail).is_ok()
            && left_recursive(&plain).len() <= others
            && plain.size() <= MOST_GROWTH * size
    };
    if !substitution_works(run) {
        run.apply(to_bnf)?;
        run.apply(|plain| remove_empty(plain, &plain.symbols_of(&members(plain))))?;
        run.apply(|plain| {
            let own = cycles(plain);
            remove_units(plain, |one, other| {
                own.contains_key(&one) && own.get(&one) == own.get(&other)
            })
        })?;
        if !substitution_works(run) {
            return run.apply(|plain| by_left_corners(plain, &cycles(plain)));
        }
    }
    run.apply(|plain| remove_left_recursion(plain, &cycles(plain), tail))
}

fn towards_ll1(run: &mut Run) -> Result<(), Refusal> {
    /// Writing out first symbols can go on for ever, as for `a^n b^n | a^n c^n`.
    const MOST_ROUNDS: usize = 4;
    let conflicts = |run: &Run| Show::new(run.source()).map_or(Vec::new(), ll1::conflicts);
    without_useless(run)?;
    without_left_recursion(run, None, Tail::Empty)?;
    factored(run)?;
    without_useless(run)?;
    let (mut fewest, mut trial) = (conflicts(run).len(), run.clone());
    for _ in 0..MOST_ROUNDS {
        let Some(show) = Show::new(trial.source()) else { break };
        let hidden = conflicts(&trial).into_iter().filter(|own| own.cause == Cause::FirstSets);
        let pairs: Vec<(NameId, NameId)> =
            hidden.filter_map(|own| own.symbol_to_write_out(show)).collect();
        let round = |trial: &mut Run| {
            trial.apply(|plain| expand_first_symbols(plain, &pairs))?;
            factored(trial)?;
            without_useless(trial)
        };
        if pairs.is_empty() || round(&mut trial).is_err() {
            break;
        } else if conflicts(&trial).len() < fewest {
            (fewest, *run) = (conflicts(&trial).len(), trial.clone());
        }
    }
    Ok(())
}
