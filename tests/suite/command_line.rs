use serde_json::json;

use crate::support::{self, lrlens};

const SUMS: &str = "É -> É + É | n";

#[test]
fn check_gives_one_json_line_per_file_with_columns_in_characters() {
    let run = lrlens(&["check", "--format", "json", "-", "grammars/calculator.y"], SUMS);
    let lines: Vec<serde_json::Value> =
        run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((run.status, lines.len()), (1, 2));
    assert_eq!(
        [&lines[0]["dialect"], &lines[0]["algorithm"], &lines[1]["file"]],
        ["native", "lr1", "grammars/calculator.y"]
    );
    assert_eq!(lines[0]["conflicts"], json!({"shift_reduce": 1, "reduce_reduce": 0}));
    let found = &lines[0]["diagnostics"][0];
    assert_eq!(
        [&found["line"], &found["column"], &found["end_line"], &found["end_column"]],
        [1, 6, 1, 11]
    );
}

#[test]
fn the_exit_status_tells_what_happened() {
    let yacc = "%%\ne: e '+' e | 'n' ;";
    assert_eq!(lrlens(&["check", "-"], yacc).status, 0);
    assert_eq!(lrlens(&["check", "-", "--deny-warnings"], yacc).status, 1);
    assert_eq!(lrlens(&["check", "-"], SUMS).status, 1);
    assert_eq!(lrlens(&["table", "-"], SUMS).status, 0);
    assert_eq!(lrlens(&["table", "-"], "S -> 'a").status, 1);
    assert_eq!(lrlens(&["table", "-", "--state", "99"], SUMS).status, 2);
    assert_eq!(lrlens(&["check", "missing.y"], "").status, 2);
    assert_eq!(lrlens(&["check", "-", "--algorithm", "ll1"], SUMS).status, 2);
}

#[test]
fn check_shows_the_source_and_writes_github_annotations() {
    assert!(lrlens(&["check", "-"], SUMS).out.contains("1 | É -> É + É | n\n  |      ^^^^^"));
    let annotation = lrlens(&["check", "-", "--format", "github"], "S -> S % S | n").out;
    assert!(annotation.starts_with("::error file=-,line=1,col=6,endLine=1,endColumn=11,title=shift-reduce::Shift/reduce conflict on %25%0A"));
    assert_eq!(annotation.lines().count(), 1);
}

#[test]
fn sets_are_those_of_the_definition() {
    let expected = json!({
        "S": {"nullable": false, "first": ["a", "b", "c"], "follow": ["$"]},
        "A": {"nullable": true, "first": ["a"], "follow": ["b", "c"]},
        "B": {"nullable": true, "first": ["b"], "follow": ["c"]},
    });
    assert_eq!(support::json("sets", "S -> A B c\nA -> a A | ε\nB -> b | ε", &[]), expected);
}

#[test]
fn a_state_lists_its_items_and_keeps_all_actions_of_a_conflict() {
    let state = &support::json("table", SUMS, &["--state", "4"])["states"][0];
    assert_eq!(state["items"][1], json!({"production": 1, "dot": 1, "lookaheads": ["$", "+"]}));
    assert_eq!(state["actions"], json!({"+": ["s3", "r1"], "$": ["r1"]}));
    assert!(lrlens(&["table", "-"], SUMS).out.contains("r1/s3"));
    assert!(lrlens(&["table", "-", "--long"], SUMS).out.contains("É → É + É / shift"));
}

#[test]
fn symbols_stay_text_in_every_table_format() {
    let header = |format, line| {
        let out = lrlens(
            &["table", "-", "--format", format],
            r#"S -> "|" "=1+1" "," '"' "\\x" "<b>" "_&%""#,
        )
        .out;
        out.lines().nth(line).unwrap().to_string()
    };
    assert_eq!(
        header("markdown", 0),
        r#"| state | \| | \=1+1 | , | " | \\x | \<b\> | \_\&% | \$ | S |"#
    );
    assert_eq!(header("csv", 0), r#"state,|,"'=1+1",",","""",\x,<b>,_&%,$,S"#);
    let latex = r"state & \textbar{} & =1+1 & , & \texttt{\char34} & \textbackslash{}x & \textless{}b\textgreater{} & \_\&\% & \$ & S \\ \hline";
    assert_eq!(header("latex", 1), latex);
}

#[test]
fn the_pre_commit_hooks_take_the_files_of_every_dialect() {
    let hooks = support::read(support::project(".pre-commit-hooks.yaml"));
    let patterns: Vec<&str> = hooks.lines().filter(|line| line.contains("files:")).collect();
    assert_eq!(patterns.len(), 2);
    for extension in lrlens_ide::DIALECTS.iter().flat_map(|dialect| dialect.profile().extensions) {
        let lists = |pattern: &&str| pattern.split(['(', '|', ')']).any(|own| own == *extension);
        assert!(patterns.iter().all(lists), "{extension}");
    }
}

#[test]
fn each_dialect_has_a_template_with_nothing_to_complain_of() {
    for key in lrlens_ide::DIALECTS.iter().map(|dialect| dialect.key()) {
        let template =
            support::read(support::project(&format!("editors/vscode/templates/{key}.txt")));
        let report = support::json("check", &template, &[]);
        assert_eq!([&report["dialect"], &report["diagnostics"]], [&json!(key), &json!([])]);
    }
}
