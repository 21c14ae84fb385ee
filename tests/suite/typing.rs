//! What the editor shows of a grammar that is being typed.

use lrlens_ide::{DialectHint, Severity, Source};
use serde_json::{Value, json};

use crate::support::client::{Client, change};
use crate::support::{self, lrlens};

const URI: &str = "file:///g.y";

#[test]
fn a_rule_without_its_base_case_is_a_note_in_the_editor_and_an_error_in_check() {
    let mut client = Client::start();
    client.open("file:///g.grammar", "E -> E + T");
    let found = client.diagnostics("file:///g.grammar", 1);
    assert_eq!(
        (found.len(), &found[0]["code"], &found[0]["severity"]),
        (1, &json!("unproductive-rule"), &json!(3))
    );
    assert_eq!(lrlens(&["check", "-"], "E -> E + T").status, 1);
}

#[test]
fn no_keystroke_within_a_rule_gives_an_error_on_that_rule() {
    for (name, before, typed) in [
        ("g.grammar", "", "E -> E + T | T"),
        ("g.grammar", "E -> T E'\n", "E' -> \"+\" T E' | ε"),
        ("g.y", "%token NUM\n%%\n", "e: e '+' NUM { $$ = $1 + $3;\n } | NUM ;"),
        ("g.y", "", "%token NUM\n%left '+'\n%%\ne: NUM ;"),
        ("g.grammar", "@tokens { Number { @digit+ } }\n", "@top Sum { Number (\"+\" Number)* }"),
    ] {
        for (at, key) in typed.char_indices() {
            let text = format!("{before}{}{key}", &typed[..at]);
            let source = Source::new(text.clone(), DialectHint::from_file_name(name));
            let analysis = support::analyse_source(source.into(), None);
            let problems = lrlens_ide::editor_diagnostics(&analysis, Some(text.len()));
            assert!(
                problems.iter().all(|found| found.severity != Severity::Error),
                "{text:?}: {problems:?}"
            );
        }
    }
}

/// `§` is where the line is typed. Each finished file has only the conflict of `old`.
#[test]
fn a_half_typed_line_gives_no_error_elsewhere_and_hides_no_old_one() {
    for (name, file, typed) in [
        (
            "g.lemon",
            "%left PLUS.\n%left STAR.\ns ::= e.\ns ::= old.\nold ::= old old.\nold ::= X.\n§\n\
             e(A) ::= e(A) PLUS e.\ne ::= N.\n",
            "e(A) ::= e(A) STAR e(B). { A *= B; }",
        ),
        (
            "g.y",
            "%token N\n%left PLUS\n%left STAR\n%%\ns: e | old ;\nold: old old | 'x' ;\n\
             e: e PLUS e\n§\n | N ;\n",
            "| e STAR e",
        ),
        (
            "g.lalrpop",
            "grammar;\npub S: () = { E => (), Old => () };\nOld: () = { Old Old => (), \"x\" => () };\n\
             E: () = {\n§\n  \"n\" => (),\n};\n",
            "\"-\" <e:E> => e,",
        ),
    ] {
        let source = Source::new(file.replace('§', ""), DialectHint::from_file_name(name));
        let (mut analysis, start) =
            (support::analyse_source(source.into(), None), file.find('§').unwrap());
        let loud = |analysis: &_, cursor| {
            let problems = lrlens_ide::editor_diagnostics(analysis, cursor).into_iter();
            let loud = problems.filter(|own| own.severity <= Severity::Warning);
            Vec::from_iter(loud.map(|own| (own.code, own.span)))
        };
        let before = loud(&analysis, None);
        assert_eq!(before.len(), 1, "{name}: {before:?}");
        for end in 1..=typed.len() {
            analysis = support::edited(&analysis, file.replace('§', &typed[..end]));
            if analysis.source.reading.has_errors() {
                assert_eq!(loud(&analysis, Some(start + end)), before, "{name}: {}", &typed[..end]);
            }
        }
    }
}

#[test]
fn an_error_on_the_typed_line_comes_after_a_pause_and_others_at_once() {
    let (mut client, text) = (Client::start(), "%%\ns: missing t ;\nt: ");
    let severities = |found: &[Value]| {
        found.iter().map(|own| own["severity"].as_u64().unwrap()).collect::<Vec<_>>()
    };
    client.open(URI, text);
    client.edit(URI, 2, json!([change(text, text.len()..text.len(), "'")]));
    assert_eq!(severities(&client.diagnostics(URI, 2)), [1, 4]);
    assert_eq!(severities(&client.diagnostics(URI, 2)), [1, 1]);
}
