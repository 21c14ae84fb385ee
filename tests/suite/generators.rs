//! LALRPOP, Lemon and Happy as the judges: on public grammars, their mutants, and random ones.

use std::sync::Arc;

use fastrand::Rng;
use lrlens_ide::{DialectHint, Edit, Source, apply_edits, diagnostics};
use lrlens_syntax::{NameClass, Role};

use crate::support::peers::{self, Verdict, public};
use crate::support::{self, random, random_dialects, read};

pub fn source(name: &str, text: &str, defined: &[&str]) -> Arc<Source> {
    let defined = defined.iter().map(|own| own.to_string()).collect();
    Arc::new(Source::with_defined(text.to_string(), DialectHint::from_file_name(name), defined))
}

/// Returns the generator's verdict, which must be ours too.
#[track_caller]
pub fn agree(dialect: &str, name: &str, text: &str, defined: &[&str]) -> Verdict {
    let (theirs, analysis) = (
        peers::verdict(dialect, name, text, defined),
        support::analyse_source(source(name, text, defined), None),
    );
    assert_eq!(analysis.source.dialect().key(), dialect, "{name}");
    let errors: Vec<String> = diagnostics(&analysis)
        .into_iter()
        .filter(|own| own.is_error())
        .map(|own| own.message)
        .take(3)
        .collect();
    let conflicts = analysis.conflict_counts();
    let conflicts = if dialect == "lemon" {
        vec![conflicts.total()]
    } else {
        vec![conflicts.shift_reduce, conflicts.reduce_reduce]
    };
    let counts = analysis
        .state_count()
        .filter(|_| theirs.counts.is_some())
        .map(|states| (states, conflicts));
    let shown = if text.len() < 3000 { text } else { "" };
    assert_eq!(
        Verdict { passes: errors.is_empty(), counts },
        theirs,
        "{name}: {errors:?}\n{shown}"
    );
    theirs
}

/// One use of a symbol becomes another, or a line of precedence goes.
fn mutant(name: &str, text: &str, seed: u64) -> String {
    let (source, mut rng) = (source(name, text, &[]), Rng::with_seed(seed));
    let reading = &source.reading;
    let is_plain = |own: &&lrlens_syntax::Mention| {
        own.role == Role::Use
            && reading.name(own.name).class == NameClass::Symbol
            && !text[..own.span.start()].ends_with('|')
            && !text[own.span.end()..].starts_with('|')
            && reading.rule_at(own.span.start()).is_some()
    };
    let uses: Vec<_> = reading.mentions.iter().filter(is_plain).collect();
    let edit = match rng.choice(&reading.options.precedence_lines).filter(|_| seed % 4 == 3) {
        Some(line) => Edit::replace(line.span, ""),
        None => {
            // A symbol from nearby is likelier to cause a conflict.
            let at = rng.usize(..uses.len());
            Edit::replace(uses[at].span, uses[(at + rng.usize(1..12)) % uses.len()].span.of(text))
        }
    };
    apply_edits(text, &[edit])
}

fn agree_on_mutants(dialect: &str, name: &str, count: u64) -> Vec<Verdict> {
    let text = read(public(name));
    random::seeds(count).map(|seed| agree(dialect, name, &mutant(name, &text, seed), &[])).collect()
}

#[track_caller]
fn assert_both_outcomes(outcomes: impl Iterator<Item = bool> + Clone) {
    let (count, yes) = (outcomes.clone().count(), outcomes.filter(|&own| own).count());
    println!("{yes} of {count}");
    assert!(yes * 20 > count && (count - yes) * 20 > count, "{yes} of {count}");
}

fn has_conflicts(verdict: &Verdict) -> bool {
    verdict.counts.as_ref().is_some_and(|(_, conflicts)| conflicts.iter().any(|&own| own > 0))
}

#[test]
#[ignore = "needs Lemon and its public grammars"]
fn lemon_agrees_on_public_grammars_and_their_mutants() {
    let sqlite = read(public("sqlite.y"));
    assert_eq!(agree("lemon", "sqlite.y", &sqlite, &[]).counts, Some((835, vec![0])));
    for defined in [
        &["SQLITE_OMIT_WINDOWFUNC", "SQLITE_OMIT_CTE"][..],
        &["SQLITE_ENABLE_UPDATE_DELETE_LIMIT"],
        &["SQLITE_OMIT_SUBQUERY"],
    ] {
        assert_ne!(agree("lemon", "sqlite.y", &sqlite, defined).counts.unwrap().0, 835);
    }
    assert!(agree("lemon", "fts5.y", &read(public("fts5.y")), &[]).passes);
    let verdicts = [
        agree_on_mutants("lemon", "sqlite.y", 40),
        agree_on_mutants("lemon", "sqlite3-parser.y", 20),
    ];
    assert_both_outcomes(verdicts.iter().flatten().map(has_conflicts));
}

#[test]
#[ignore = "needs Lemon"]
fn lemon_agrees_on_random_grammars() {
    let defined = [&[][..], &["X"], &["X", "Y", "Z"], &["Z"]];
    let verdict = |seed: u64| {
        agree("lemon", "random.y", &random_dialects::lemon(seed), defined[seed as usize % 4])
    };
    let verdicts: Vec<Verdict> = random::seeds(600).map(verdict).collect();
    assert_both_outcomes(verdicts.iter().map(|own| own.passes));
}

#[test]
#[ignore = "needs Happy and its public grammars"]
fn happy_agrees_on_public_grammars_and_their_mutants() {
    let name = "haskell-src-exts.ly";
    assert_eq!(agree("happy", name, &read(public(name)), &[]).counts, Some((1529, vec![13, 0])));
    assert!(agree("happy", "ghc.y", &read(public("ghc.y")), &[]).passes);
    for path in support::files(public("happy"), &["y", "ly"]) {
        agree("happy", path.file_name().unwrap().to_str().unwrap(), &read(&path), &[]);
    }
    let verdicts = [agree_on_mutants("happy", "cmm.y", 24), agree_on_mutants("happy", name, 2)];
    assert_both_outcomes(verdicts.iter().flatten().map(has_conflicts));
}

#[test]
#[ignore = "needs Happy"]
fn happy_agrees_on_random_grammars() {
    let verdicts: Vec<Verdict> = random::seeds(600)
        .map(|seed| agree("happy", "random.y", &random_dialects::happy(seed), &[]))
        .collect();
    assert_both_outcomes(verdicts.iter().map(has_conflicts));
}

#[test]
#[ignore = "needs LALRPOP and its public grammars"]
fn lalrpop_agrees_on_public_grammars_and_their_mutants() {
    // Their crates are built from them, so they pass. The generator would take minutes to say so.
    for name in ["solidity", "nickel", "vrl", "grok", "cedar", "cedar-schema", "lalrpop"] {
        let name = format!("{name}.lalrpop");
        let analysis = support::analyse_source(source(&name, &read(public(&name)), &[]), None);
        assert_eq!(diagnostics(&analysis).into_iter().find(|own| own.is_error()), None, "{name}");
        assert!(analysis.state_count().is_some());
    }
    let verdicts = [
        agree_on_mutants("lalrpop", "grok.lalrpop", 30),
        agree_on_mutants("lalrpop", "cedar-schema.lalrpop", 10),
    ];
    assert_both_outcomes(verdicts.iter().flatten().map(|own| own.passes));
}

#[test]
#[ignore = "needs LALRPOP"]
fn lalrpop_agrees_on_random_grammars() {
    let verdict =
        |seed: u64| agree("lalrpop", "random.lalrpop", &random_dialects::lalrpop(seed), &[]);
    let verdicts: Vec<Verdict> = random::seeds(300).map(verdict).collect();
    assert_both_outcomes(verdicts.iter().map(|own| own.passes));
}
