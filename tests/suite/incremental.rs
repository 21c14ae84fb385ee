//! An edited document gives what a fresh one gives, and does no more work than the edit calls for.

use fastrand::Rng;
use lrlens_ide::{
    Algorithm, Analysis, Control, DialectHint, Limits, Settings, Source, diagnostics, hover,
};

use crate::support::{self, edited, random, read};

pub fn samples() -> Vec<String> {
    ["grammars", "tests/cases"].into_iter().flat_map(support::grammars_in).map(read).collect()
}

fn assert_lossless(source: &Source) {
    let mut end = 0;
    for start in source
        .tree
        .tokens()
        .map(|token| token.span)
        .chain([lrlens_ide::Span::at(source.text().len())])
    {
        assert!(
            source.text()[end..start.start()]
                .chars()
                .all(|next| next.is_whitespace()
                    || (next == '>' && source.dialect().key() == "happy")),
            "{:?} at {end}",
            source.text()
        );
        end = start.end();
    }
}

#[test]
fn random_edits_give_the_fresh_result() {
    let samples = samples();
    for seed in random::seeds(400) {
        let mut rng = Rng::with_seed(seed);
        let original = &samples[seed as usize % samples.len()];
        let mut current = support::analyse_with(original, Some(Algorithm::Lalr));
        for step in 0..25 {
            let mut text = if step % 8 == 7 { original } else { current.source.text() }.to_string();
            let (range, inserted) = random::edit(&mut rng, &text);
            text.replace_range(range, &inserted);
            let fresh = support::analyse_with(&text, Some(Algorithm::Lalr));
            current = edited(&current, text.clone());
            assert!(current.source.tree == fresh.source.tree, "seed {seed}, step {step}: {text:?}");
            assert!(
                current.source.reading == fresh.source.reading,
                "seed {seed}, step {step}: {text:?}"
            );
            assert_lossless(&current.source);
            assert_eq!(diagnostics(&current), diagnostics(&fresh), "{text:?}");
            for _ in 0..4 {
                let offset = random::edit(&mut rng, &text).0.start;
                assert_eq!(
                    hover(&current.source, Some(&current), offset),
                    hover(&fresh.source, Some(&fresh), offset)
                );
            }
        }
    }
}

#[test]
fn an_edit_reads_only_the_rules_that_it_touches() {
    for (head, rule) in [("%%\n", "rN: 'a' rN { act(); } | 'b' ;\n"), ("", "rN -> a rN | b\n")] {
        let text = head.to_string()
            + &(0..1000).map(|number| rule.replace('N', &number.to_string())).collect::<String>();
        let source = Source::new(text.clone(), DialectHint::None);
        let read = source.edited(text.replacen("r500 ", "r500 r7 ", 1)).tree.bytes_read();
        assert!(0 < read && read < 4 * rule.len() + 20, "{read} bytes");
    }
}

#[test]
fn an_edit_in_any_action_or_comment_gives_the_fresh_reading() {
    for text in samples() {
        let source = support::source(&text);
        for token in
            source.tree.tokens().filter(|token| token.kind.is_comment() || token.kind.is_action())
        {
            let inside = (token.span.start() + if token.kind.is_action() { 1 } else { 2 })
                .min(token.span.end());
            for inserted in ["x", "\n", " $$ = $1; ", "$9", "} {", "lrlens: accept"] {
                let text = [&text[..inside], inserted, &text[inside..]].concat();
                assert!(
                    source.edited(text.clone()).reading == support::source(&text).reading,
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn the_table_is_kept_while_the_grammar_is_equal() {
    let text = "%left '+'\n%%\nsum: sum '+' sum { add(); } | 'n' ;";
    let old = support::analyse(text);
    for (from, to, is_kept) in [
        ("add", "plus", true),
        ("%%", "/* c */ %%", true),
        ("sum", "total", true),
        ("left", "right", false),
        ("'n'", "'n' 'n'", false),
    ] {
        assert_eq!(edited(&old, text.replace(from, to)).shares_table_with(&old), is_kept, "{to}");
    }
}

#[test]
fn past_the_state_limit_a_native_file_falls_back_and_a_yacc_file_says_so() {
    let settings =
        Settings { limits: Limits { states: 15, ..Limits::default() }, ..Settings::default() };
    let analyse = |text: &str| {
        Analysis::new(support::source(text), settings, None, &Control::default()).unwrap()
    };
    let text = "Z → E\nE → E + T | T\nT → T * F | F\nF → ( E ) | a";
    let native = analyse(text);
    let note = &diagnostics(&native)[0];
    assert_eq!((native.algorithm(), native.state_count()), (Algorithm::Ielr, Some(12)));
    assert_eq!((note.code.key(), note.severity.key()), ("limit", "information"));
    assert_eq!(edited(&native, format!("{text} | b")).algorithm(), Algorithm::Ielr);
    assert_eq!(edited(&native, "Z → a".to_string()).algorithm(), Algorithm::Lr1);

    let yacc = analyse(
        "%define lr.type canonical-lr\n%%\ne: e '+' t | t ;\nt: t '*' f | f ;\n\
         f: '(' e ')' | 'a' ;",
    );
    let error = &diagnostics(&yacc)[0];
    assert_eq!(
        (yacc.state_count(), error.code.key(), error.severity.key()),
        (None, "limit", "error")
    );
    assert_eq!(
        lrlens_ide::definition(&yacc.source, yacc.source.text().find("t |").unwrap()).len(),
        1
    );
}

#[test]
fn a_cancelled_analysis_gives_no_result() {
    let control = Control::default();
    control.cancel();
    assert!(Analysis::new(support::source("S -> a"), Settings::default(), None, &control).is_err());
}
