//! Quick fixes and refactorings, as a client asks for them.

use super::*;

#[test]
fn a_missing_name_can_be_created_declared_or_corrected() {
    for (fixture, title, expected) in [
        (
            "%%\nstart: ‸strat ;\n",
            "Create a rule for strat",
            "%%\nstart: strat ;\nstrat: %empty ;\n",
        ),
        ("%%\nstart: ‸strat ;\n", "Declare the token strat", "%token strat\n%%\nstart: strat ;\n"),
        ("%%\nstart: ‸strat | ;\n", "Change to start", "%%\nstart: start | ;\n"),
        ("<s> ::= ‸<t>\n", "Create a rule for <t>", "<s> ::= <t>\n<t> ::= ε\n"),
        ("S -> ‸rest\n", "Create a rule for rest (loses rest)", "S -> rest\nrest -> ε\n"),
        ("%token a\nS -> a ‸b\n", "Declare the token b", "%token a\n%token b\nS -> a b\n"),
        ("start -> x ‸strat | x\n", "Change to start", "start -> x start | x\n"),
        ("@top P { ‸rest }\n", "Create a rule for rest", "@top P { rest }\nrest { \"\" }\n"),
        (
            "@top P { ‸If }\n",
            "Declare the token If",
            "@top P { If }\n\n@tokens { If { \"If\" } }\n",
        ),
        ("@top Start { \"a\" ‸Strat? }\n", "Change to Start", "@top Start { \"a\" Start? }\n"),
    ] {
        assert_eq!(open(fixture).after_action(title), expected);
    }
}

#[test]
fn an_unused_name_goes_with_its_declarations() {
    for (fixture, title, expected) in [
        ("%token A ‸B 300 \"b\" C\n%%\ns: A C ;", "Remove B", "%token A C\n%%\ns: A C ;"),
        ("%type <n> t\n%%\ns: 'a' ;\n‸t: t 'b'\n | 'b' ;\n", "Remove t", "%%\ns: 'a' ;\n"),
        ("S -> a\n‸T -> b\n", "Remove T", "S -> a\n"),
        ("@top P { \"a\" }\n‸spare { \"b\" }\n", "Remove spare", "@top P { \"a\" }\n"),
    ] {
        assert_eq!(open(fixture).after_action(title), expected);
    }
}

#[test]
fn inline_and_extract_keep_the_language_and_tell_of_new_conflicts() {
    for (fixture, title, expected) in [
        ("S -> x ‸T y\nT -> a | b c\n", "Inline T (keeps every input)", "S -> x a y | x b c y\n"),
        (
            "%ebnf\nS -> x ‸T*\nT -> a | b c\n",
            "Inline T (keeps every input)",
            "%ebnf\nS -> x (a | b c)*\n",
        ),
        (
            "%%\ns: ‸t 'y' { f($2); } ;\nt: 'a' 'b' ;\n",
            "Inline t (keeps every input)",
            "%%\ns: 'a' 'b' 'y' { f($3); } ;\n",
        ),
        (
            "@top P { ‸t+ }\nt { \"a\" | \"b\" }\n",
            "Inline t (keeps every input)",
            "@top P { (\"a\" | \"b\")+ }\n",
        ),
        (
            "S -> x ‸a b‸ y\n",
            "Extract to a new rule extracted (keeps every input)",
            "S -> x extracted y\nextracted -> a b\n",
        ),
        (
            "S -> ‸a‸ T | a x z\nT -> x y | w\n",
            "Extract to a new rule extracted (adds 1 conflict, loses a x y)",
            "S -> extracted T | a x z\nextracted -> a\nT -> x y | w\n",
        ),
        (
            "%%\ns: ‸'a' 'b'‸ 'c' { f($3); } ;\n",
            "Extract to a new rule extracted (keeps every input)",
            "%%\ns: extracted 'c' { f($2); } ;\nextracted: 'a' 'b' ;\n",
        ),
        (
            "@top P { \"x\" ‸\"a\"+‸ }\n",
            "Extract to a new rule extracted (keeps every input)",
            "@top P { \"x\" extracted }\nextracted { \"a\"+ }\n",
        ),
    ] {
        assert_eq!(open(fixture).after_action(title), expected);
    }
    for fixture in [
        "S -> ‸T\nT -> a T | b",
        "%%\ns: ‸'a'‸ { f($1); } ;",
        "@top P { ‸Node }\nNode { \"a\" }",
        "%ebnf\nS -> x ‸( a‸ b )",
    ] {
        assert_eq!(strings(&open(fixture).actions(), "/title"), [""; 0], "{fixture}");
    }
}

#[test]
fn a_conflicts_fixes_are_code_actions_with_expect_last() {
    let titles = strings(&open("E -> E ‸- E | n").actions(), "/title");
    assert_eq!(
        titles,
        [
            "Read a - b - c as (a - b) - c (regroups [n - n] - n)",
            "Read a - b - c as a - (b - c) (keeps every input)",
            "Accept 1 known conflict with %expect"
        ]
    );
}

#[test]
fn only_a_recommended_fix_is_preferred_and_all_can_be_applied_at_once() {
    let mut editor = open("%token IF ELSE N\n%%\ns: e | IF s | IF s ELSE s ;\ne: N | e ‸'+' e ;\n");
    let expected = "%token IF ELSE N\n%left '+'\n%precedence IF\n%precedence ELSE\n%%\n";
    let actions = editor.actions();
    let preferred = actions.iter().filter(|action| action["isPreferred"] == true);
    let titles: Vec<&str> = preferred.map(|action| action["title"].as_str().unwrap()).collect();
    assert!(
        matches!(titles[..], [only] if only.starts_with("Read a + b + c as (a + b) + c")),
        "{titles:?}"
    );
    let is_all =
        |action: &&Value| action["title"].as_str().unwrap().starts_with("Fix all conflicts (");
    let fixed = editor.applied(&actions.iter().find(is_all).unwrap()["edit"]);
    assert!(fixed.starts_with(expected), "{fixed}");

    let context = json!({"diagnostics": [], "only": ["source.fixAll"]});
    let found = list(editor.ask("codeAction", json!({"range": editor.range, "context": context})));
    assert_eq!(strings(&found, "/kind"), ["source.fixAll.lrlens"]);
    assert_eq!(editor.applied(&found[0]["edit"]), fixed);
}
