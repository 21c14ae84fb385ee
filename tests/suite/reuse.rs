//! A table that is built from the one before an edit is the table of a cold build.

use std::sync::Arc;

use fastrand::Rng;
use lrlens_grammar::{Algorithm, Symbol};
use lrlens_lr::{Control, Limits, Table};
use lrlens_syntax::{Role, Source};

use crate::support::{self, mistakes, random, random_dialects};

fn assert_same(ours: &Table, cold: &Table, context: &str) {
    assert_eq!(ours.state_count(), cold.state_count(), "{context}");
    assert_eq!(ours.resolutions(), cold.resolutions(), "{context}");
    let is_small = cold.state_count() < 500;
    for state in cold.states() {
        let facts = |table: &Table| {
            let items = if is_small { table.items(state) } else { table.kernel(state).to_vec() };
            let reductions = table.reductions(state).map(|(own, set)| (own, set.to_set()));
            (
                Vec::from_iter(items.into_iter().map(|item| (item, table.lookahead(state, item)))),
                Vec::from_iter(table.transitions(state)),
                Vec::from_iter(reductions),
                table.terminals_in(state),
                table.core(state),
            )
        };
        assert!(facts(ours) == facts(cold), "{state:?} of {context}");
    }
}

/// Adds, drops or replaces a symbol or an alternative. A new name is a new symbol.
fn edit_text(rng: &mut Rng, source: &Source) -> String {
    let (mut text, reading) = (source.text().to_string(), &source.reading);
    let uses: Vec<_> = reading.mentions.iter().filter(|own| own.role == Role::Use).collect();
    let Some((place, other)) = rng.choice(&uses).zip(rng.choice(&uses)) else { return text };
    let (place, word) = (place.span.start()..place.span.end(), other.span.of(source.text()));
    match rng.u8(..8) {
        0 | 1 => text.insert_str(place.end, &format!(" {word}")),
        2 => text.insert_str(place.start, &format!("{word} ")),
        3 => text.replace_range(place, ""),
        4 => text.replace_range(place, word),
        5 => text.insert_str(place.end, &format!(" NEW{}", rng.u8(..4))),
        6 => text.insert_str(place.end, &format!(" | {word} ")),
        _ => {
            let change = mistakes::removal(rng, source).or_else(|| mistakes::slip(rng, source));
            text = lrlens_syntax::apply_edits(&text, change.as_slice());
        }
    }
    text
}

fn has_sentence(source: &Source) -> bool {
    let grammar = source.reading.grammar.as_ref();
    grammar.is_some_and(|own| own.useful_productions_of(own.start()).next().is_some())
}

/// By name, as far as that keeps the order. Every fifth time, by number, which is mostly wrong.
fn symbol_map(rng: &mut Rng, old: &Source, new: &Source) -> Vec<Option<Symbol>> {
    let [before, after] = [old, new].map(|own| own.reading.grammar.clone().unwrap());
    let name = |own: &Source, symbol| own.reading.name(own.reading.name_of(symbol)).shown.clone();
    let by_name: std::collections::HashMap<_, _> =
        after.symbols().map(|own| (name(new, own), own)).collect();
    let (is_by_number, mut last) = (rng.u8(..5) == 0, None);
    let find = |own: Symbol| {
        let found = if is_by_number { Some(own) } else { by_name.get(&name(old, own)).copied() };
        let found = found.filter(|&found| {
            found.index() < after.symbol_count()
                && Some(found) > last
                && after.is_terminal(found) == before.is_terminal(own)
        });
        last = found.or(last);
        found
    };
    before.symbols().map(find).collect()
}

/// Returns how many tables it has compared.
fn edit_and_compare(text: &str, algorithm: Algorithm, seed: u64, steps: usize) -> usize {
    let (mut rng, mut source, mut compared) = (Rng::with_seed(seed), support::source(text), 0);
    if !has_sentence(&source) {
        return 0;
    }
    let mut table = support::table(&source, algorithm);
    for step in 0..steps {
        let next = Arc::new(source.edited(edit_text(&mut rng, &source)));
        if !has_sentence(&next) || next.dialect() != source.dialect() {
            continue;
        }
        let (symbols, reading) = (symbol_map(&mut rng, &source, &next), &next.reading);
        let edited = (reading.grammar.clone().unwrap(), &symbols[..]);
        let (precedences, control) = (reading.precedences.clone(), Control::default());
        table =
            table.build_next(edited, precedences, algorithm, Limits::default(), &control).unwrap();
        let context = format!("seed {seed}, step {step}, {algorithm:?}:\n{:.2000}", next.text());
        assert_same(&table, &support::table(&next, algorithm), &context);
        (source, compared) = (next, compared + 1);
    }
    compared
}

#[test]
fn any_run_of_edits_gives_the_table_of_a_cold_build() {
    use Algorithm::*;
    let (samples, mut compared) = (crate::incremental::samples(), 0);
    for seed in random::seeds(600) {
        let text = match seed % 7 {
            0 | 1 => random::yacc(seed, seed % 2 == 0),
            2 => random_dialects::lemon(seed),
            3 if seed % 2 == 0 => random_dialects::happy(seed),
            3 => random_dialects::lalrpop(seed),
            _ => samples[seed as usize % samples.len()].clone(),
        };
        let algorithm =
            [Lalr, Lalr, Lalr, Ielr, Lalr, Lr1, Lalr, Slr, Lalr, Lr0][seed as usize % 10];
        compared += edit_and_compare(&text, algorithm, seed, 12);
    }
    assert!(compared > 4000, "{compared}");
}

#[test]
#[ignore = "needs the shared grammars"]
fn so_does_a_run_of_edits_of_a_large_grammar() {
    for name in ["postgres.y", "tidb.y", "verible.y", "awk.y", "jq.y", "lua.y"] {
        let text = support::read(support::shared(&format!("corpus/{name}")));
        assert!(edit_and_compare(&text, Algorithm::Lalr, 1, 30) > 20, "{name}");
    }
}

/// The first key makes a new token, which renumbers every nonterminal. The last takes it away.
#[test]
fn typing_a_name_keeps_all_states_but_those_of_its_rule() {
    let rules = (0..200).map(|own| format!("r{own}: 'a' {{ act(); }} r{} | 'b' ;\n", own + 1));
    let text = format!("%token KEY\n%%\n{}r200: 'c' ;\n", String::from_iter(rules));
    let mut current = support::analyse(&text);
    assert_eq!(current.kept_core_count(), 0);
    for typed in [" K", " KE", " KEY", " KEY |", " KEY | r7"] {
        current =
            support::edited(&current, text.replace("r100 | 'b'", &format!("r100 | 'b'{typed}")));
        let computed = current.state_count().unwrap() - current.kept_core_count();
        assert!((1..10).contains(&computed), "{typed}: {computed}");
    }
}

/// Bison shifts the end of input and Lemon looks ahead to it, so their start items differ.
#[test]
fn nothing_is_kept_from_another_dialect() {
    let [old, new] = ["%include {}\ns ::= A.\n", "%token A\n%%\ns: A ;"].map(support::source);
    assert_eq!([old.dialect().key(), new.dialect().key()], ["lemon", "yacc"]);
    let symbols = symbol_map(&mut Rng::with_seed(1), &old, &new);
    let (edited, precedences) =
        ((new.reading.grammar.clone().unwrap(), &symbols[..]), new.reading.precedences.clone());
    let before = support::table(&old, Algorithm::Lalr);
    let after = before.build_next(
        edited,
        precedences,
        Algorithm::Lalr,
        Limits::default(),
        &Control::default(),
    );
    assert_same(&after.unwrap(), &support::table(&new, Algorithm::Lalr), "Lemon, then Yacc");
}

#[test]
fn predecessors_are_the_transitions_backwards() {
    for seed in random::seeds(200) {
        let source = support::source(&random::yacc(seed, true));
        let algorithm = [Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1][seed as usize % 3];
        let Some(table) = has_sentence(&source).then(|| support::table(&source, algorithm)) else {
            continue;
        };
        for state in table.states() {
            let leads_here = |from: &_| table.transitions(*from).any(|(_, to)| to == state);
            assert_eq!(
                table.predecessors(state),
                Vec::from_iter(table.states().filter(leads_here))
            );
        }
    }
}
