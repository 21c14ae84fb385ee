//! One message for one cause, without a history.

use crate::support::{self, findings, lrlens, read, shared};

fn first_lines(text: &str) -> Vec<String> {
    support::problems(text)
        .iter()
        .map(|found| found.message.lines().next().unwrap().to_string())
        .collect()
}

#[test]
fn an_operator_without_precedence_is_one_mistake() {
    let text = "%left + -\n%left *\nE -> E + E | E - E | E * E | E ^ E | n";
    assert_eq!(findings(text), ["error shift-reduce @E ^ E"]);
    assert_eq!(first_lines(text), ["^ has no precedence, which causes 7 conflicts"]);
    let lalr = format!("%algorithm lalr\n{text} | E % E");
    assert_eq!(findings(&lalr), ["error shift-reduce @E ^ E", "error shift-reduce @E % E"]);
}

#[test]
fn a_repeated_alternative_is_called_that() {
    let text = "%%\nrow: cell | row ',' cell ;\ncell: 'n'\n | '(' row ')' | 'n' ;";
    assert_eq!(
        first_lines(text),
        ["This alternative repeats the one on line 3, which causes 3 conflicts"]
    );
}

#[test]
fn the_keywords_of_one_list_are_one_explanation() {
    let keywords: Vec<String> = (0..394).map(|number| format!("k{number}")).collect();
    for rules in [
        "S -> name name | name\nname -> KEYS | id\nT -> ",
        "S -> name | label\nname -> KEYS\nlabel -> KEYS\nT -> ",
    ] {
        let text = "%algorithm lalr\nTop -> S | Top S | ( T )\n".to_string()
            + &rules.replace("KEYS", &keywords.join(" | "))
            + "t";
        assert_eq!(findings(&text).len(), 1, "{:?}", first_lines(&text));
        let out = lrlens(&["explain", "-"], &text).out;
        assert_eq!(out.matches("reduce conflict on").count(), 1, "{out}");
    }
}

#[test]
fn a_cycle_through_the_start_symbol_shows_two_readings_and_no_shift() {
    let out = lrlens(&["explain", "-"], "Top -> X\nX -> X | x").out;
    assert!(
        out.contains("  reduce  [X: X] •\n  accept      X  •\n")
            && !out.to_lowercase().contains("shift"),
        "{out}"
    );
}

#[test]
fn an_example_has_no_more_context_than_it_needs() {
    for entry in crate::checker::explain("%token N\n%%\ne: N | e '+' e | e '-' e | '-' e ;", "1000")
    {
        let shortest = if entry["productions"][0] == 4 { 4 } else { 5 };
        assert_eq!(entry["sentence"].as_array().unwrap().len(), shortest, "{entry}");
    }
}

#[test]
fn explain_is_short_unless_asked_for_all() {
    let operators: Vec<String> = (0..12).map(|number| format!("E o{number} E")).collect();
    let text = format!("E -> n | {}", operators.join(" | "));
    let (short, all) =
        (lrlens(&["explain", "-"], &text).out, lrlens(&["explain", "-", "--all"], &text).out);
    assert!(short.lines().count() <= 150 && short.contains("--all adds"), "{short}");
    assert_eq!(all.matches("reduce conflict on").count(), 144);
}

#[test]
#[ignore = "needs the shared grammars"]
fn jq_with_a_new_operator_gets_one_message() {
    let text = read(shared("corpus/jq.y")).replace("%expect 0", "").replacen(
        "Expr '+' Expr",
        "Expr '^' Expr | Expr '+' Expr",
        1,
    );
    let loud: Vec<String> =
        findings(&text).into_iter().filter(|line| !line.starts_with("hint")).collect();
    // The file's actions are empty, so Bison too finds unused values, with or without the mistake.
    assert_eq!(loud, ["warning unused-value @Module", "warning shift-reduce @Expr '^' Expr"]);
}

/// Several alternatives have conflicts only because of `e: e e`.
#[test]
fn the_culprit_is_found_again_after_a_syntax_error_is_mended() {
    let text = "%left '+' '*'\n%%\ns: e | 'i' e 'n' | 'w' e '(' ;\n\
                e: e '+' e | e '*' e | '-' e %prec '*' | '!' e %prec '*' | e e | 'n' | '(' e ')' ;\n";
    let search = |analysis: &lrlens_ide::Analysis| {
        lrlens_ide::search(analysis, 0, &Default::default(), &mut || {}).unwrap();
        analysis.cause_count()
    };
    let whole = support::analyse(text);
    let (plain, grouped) = (whole.cause_count(), search(&whole));
    assert!(grouped < plain, "{grouped} of {plain}");
    let broken = support::edited(&whole, format!("{text}/* open"));
    search(&broken);
    let mended = support::edited(&broken, text.to_string());
    assert!(broken.source.reading.has_errors() && mended.shares_table_with(&broken));
    assert_eq!(search(&mended), grouped);
}
