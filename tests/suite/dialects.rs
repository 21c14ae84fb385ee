//! What users of LALRPOP, Lemon and Happy meet: messages, fixes, and the editor's features.

use lrlens_ide::{
    Control, apply_edits, completions, definition, diagnostics, fix_all, format, rename,
};

use crate::generators::{agree, source};
use crate::support::{self, cursor, lrlens};

const HAPPY: &str = "%name p\n%tokentype { T }\n%token n { N $$ } '+' { P } '*' { M } '-' { S } '(' { O } ')' { C } ',' { K }\n  if { If } else { Else }\n%%\n";

/// The file's name, and its text with the head that the dialect needs.
fn file(dialect: &str, rules: &str) -> (String, String) {
    match dialect {
        "happy" if rules.starts_with('>') => (
            "g.ly".to_string(),
            HAPPY.lines().map(|own| format!("> {own}\n")).collect::<String>()
                + "\nProse, with a {.\n\n"
                + rules,
        ),
        "happy" => ("g.y".to_string(), HAPPY.to_string() + rules),
        "lemon" => ("g.y".to_string(), rules.to_string()),
        _ => ("g.lalrpop".to_string(), format!("grammar;\n{rules}")),
    }
}

/// Each has one error, with this code and on this text, and the generator refuses it too.
const MISTAKES: &[(&str, &str, &str, &str)] = &[
    ("lemon", "s ::= a.\na ::= B\na ::= C.\n", "syntax", "B"),
    ("lemon", "s ::= a.\na ::= B | C.\n", "syntax", "|"),
    ("lemon", "s ::= a.\na ::= '+'.\n", "syntax", "'"),
    ("lemon", "s ::= a.\na : B.\n", "syntax", ":"),
    ("lemon", "s ::= a. { f(\"}\"); \na ::= B. { g('{'); }\n", "syntax", "{"),
    ("lemon", "s ::= exprs.\nexpr ::= B.\n", "undefined-symbol", "exprs"),
    ("lemon", "s ::= A.\nb ::= B.\n", "unreachable-rule", "b"),
    ("lemon", "s ::= A.\ns ::= s A.\n", "declaration", "s"),
    ("lemon", "s ::= A(X) B.\n", "unused-value", "X"),
    ("lemon", "s(X) ::= A B(X). { X; }\n", "action-reference", "X"),
    ("lemon", "%type s {int}\ns(X) ::= A(X).\n", "type", "X"),
    ("lemon", "%lefty A.\ns ::= A.\n", "unknown-directive", "%lefty"),
    ("lemon", "s ::= A.\n%ifdef X\ns ::= B.\n", "syntax", "%ifdef X"),
    ("lemon", "s ::= A|B C.\ns ::= A D.\n", "shift-reduce", "A|B"),
    (
        "lemon",
        "%left A.\n%left B.\ns ::= x C.\ns ::= y C.\nx ::= A.\ny ::= A. [B]\n",
        "never-reduced",
        "A",
    ),
    ("lemon", "s ::= id.\n%token_class id A|B.\n", "declaration", "id"),
    ("happy", "e : n\n  | e '+' n { 1 }\n", "syntax", "n"),
    ("happy", "e : n { f x' '}' \n  | e '+' n { 1 }\n", "syntax", "{"),
    ("happy", "e : n { $2 }\n", "action-reference", "$2"),
    ("happy", "e : m { 1 }\n", "undefined-symbol", "m"),
    ("happy", "e : n %prec X { 1 }\n", "undefined-symbol", "X"),
    ("happy", "e : f(n, n) { 1 }\nf(x) : x { 1 }\n", "declaration", "f"),
    ("happy", "e : f { 1 }\nf : n { 1 }\ne : '+' { 1 }\n", "declaration", "e"),
    ("happy", "e : n { 1 } {- a {- b -}\n", "syntax", "{-"),
    ("happy", "> e : n { 1 }\n\nProse.\n\n>   | m { 2 }\n", "undefined-symbol", "m"),
    ("lalrpop", "pub E: () = { \"a\" | \"b\" };\n", "syntax", "|"),
    ("lalrpop", "pub E: () = F\nF: () = \"a\";\n", "syntax", "F"),
    (
        "lalrpop",
        "pub E: () = {\n    F => f(')', r#\"\")\"#,\n    \"b\",\n};\nF: () = \"a\";\n",
        "syntax",
        "(",
    ),
    ("lalrpop", "pub E: () = Trem;\nTerm: () = \"a\";\n", "undefined-symbol", "Trem"),
    ("lalrpop", "E: () = \"a\";\n", "declaration", "E"),
    ("lalrpop", "pub E = \"a\" => 1;\n", "type", "E"),
    ("lalrpop", "pub E = { \"a\", \"b\" \"c\" };\n", "type", "\"b\" \"c\""),
    ("lalrpop", "pub E: () = <a:\"a\"> <\"b\"> => ();\n", "action-reference", "<\"b\">"),
    (
        "lalrpop",
        "pub E: () = { r\"[a-z]+\", r\"\\w\\d*\" };\n",
        "overlapping-tokens",
        "r\"\\w\\d*\"",
    ),
    ("lalrpop", "pub E: () = r\"a*?\";\n", "syntax", "r\"a*?\""),
    ("lalrpop", "match { \"a\" }\npub E: () = \"b\";\n", "undefined-symbol", "\"b\""),
    (
        "lalrpop",
        "extern { enum T { \"a\" => T::A } }\npub E: () = @L \"a\";\n",
        "declaration",
        "@L",
    ),
    (
        "lalrpop",
        "pub E: () = F;\n#[inline]\nF: () = { \"a\", \"(\" F \")\" };\n",
        "declaration",
        "F",
    ),
    (
        "lalrpop",
        "pub E: () = M<F>;\nF: () = \"a\";\nM<T>: () = T if T == \"a\";\n",
        "declaration",
        "F",
    ),
    (
        "lalrpop",
        "pub E: () = { #[precedence(level=\"0\")] #[assoc(side=\"left\")] E \"a\" };\n",
        "declaration",
        "#[assoc(side=\"left\")]",
    ),
];

#[test]
fn one_mistake_gets_one_error_at_its_place() {
    for &(dialect, rules, code, place) in MISTAKES {
        let (name, text) = file(dialect, rules);
        let source = lrlens_ide::Source::new(
            text.clone(),
            lrlens_ide::DialectHint::Forced(lrlens_ide::dialect_by_key(dialect).unwrap()),
        );
        let found = diagnostics(&support::analyse_source(source.into(), None));
        let found: Vec<_> =
            found.iter().filter(|own| own.severity <= lrlens_ide::Severity::Warning).collect();
        let places: Vec<_> = found.iter().map(|own| (own.code.key(), own.span.of(&text))).collect();
        assert_eq!(places, [(code, place)], "{name}\n{text}\n{found:#?}");
        assert!(found[0].is_error());
    }
}

/// Rules with a conflict, and a part of what the recommended fixes make of them.
const REPAIRS: &[(&str, &str, &str)] = &[
    (
        "lemon",
        "s ::= e.\ne ::= e PLUS e.\ne ::= e TIMES e.\ne ::= MINUS e.\ne ::= N.\n",
        "%left PLUS.\n%left TIMES.\n%nonassoc MINUS.\ns ::= e.",
    ),
    (
        "lemon",
        "p ::= s.\ns ::= IF s. { one(); }\ns ::= IF s ELSE s. { two(); }\ns ::= N.\n",
        "%nonassoc IF.\n%nonassoc ELSE.\np ::= s.",
    ),
    (
        "lemon",
        "%type opt {int}\ns ::= opt(F) A(X) B. { f(F, X); }\ns ::= A C.\nopt(R) ::= . { R = 0; }\nopt(R) ::= Q. { R = 1; }\n",
        "s ::= A(X) B. { f(0, X); }\ns ::= Q A(X) B. { f(1, X); }\ns ::= A C.\n",
    ),
    (
        "lemon",
        "s ::= e.\ne ::= e PLUS|MINUS e.\ne ::= e TIMES e.\ne ::= N.\n",
        "%left PLUS MINUS.\n%left TIMES.\ns ::= e.",
    ),
    (
        "happy",
        "e : e '+' e { $1 + $3 }\n  | e '*' e { $1 * $3 }\n  | n { $1 }\n",
        "%left '+'\n%left '*'\n%%",
    ),
    (
        "happy",
        "s : if s { A $2 }\n  | if s else s { B $2 $4 }\n  | n { C }\n",
        "s : if s %shift { A $2 }",
    ),
    (
        "happy",
        "s :: { S }\ns : sign n '+' { A $1 $2 }\n  | n '*' { B $1 }\n\nsign :: { Int }\nsign : { 1 }\n     | '-' { negate 1 }\n",
        "s : n '+' { A 1 $1 }\n  | '-' n '+' { A (negate 1) $2 }\n  | n '*'",
    ),
    (
        "happy",
        "> s : sign n '+' { A $1 $2 }\n>   | n '*' { B $1 }\n\nThe sign.\n\n> sign : { 1 }\n>      | '-' { 2 }\n",
        "> s : n '+' { A 1 $1 }\n>   | '-' n '+' { A 2 $2 }\n>   | n '*'",
    ),
    ("happy", "> e : e '+' e { $1 + $3 }\n>   | n { $1 }\n", "> %left '+'\n> %%"),
    (
        "happy",
        "s : l ',' '+' { reverse $1 }\nl : n { [$1] }\n  | n ',' l { $1 : $3 }\n",
        "s : l_comma '+' { reverse $1 }\nl_comma : n ',' { [$1] }",
    ),
    (
        "lalrpop",
        "pub E: i32 = {\n    <l:E> \"+\" <r:E> => l + r,\n    <l:E> \"*\" <r:E> => l * r,\n    \"-\" <E> => -<>,\n    \"(\" <E> \")\",\n    \"1\" => 1,\n};\n",
        "E1: i32 = {\n    <l:E1> \"*\" <r:E2> => l * r,\n    E2,\n};\n\nE2: i32 = {\n    \"-\" <E2> => -<>,",
    ),
    (
        "lalrpop",
        "pub E: i32 = {\n    #[precedence(level=\"0\")]\n    \"1\" => 1,\n    #[precedence(level=\"1\")]\n    <l:E> \"-\" <r:E> => l - r,\n};\n",
        "#[precedence(level=\"1\")] #[assoc(side=\"left\")]\n",
    ),
    (
        "lalrpop",
        "pub S: i32 = { <Sign> \"n\" \"+\", \"n\" \"*\" => 2 };\nSign: i32 = { => 1, \"-\" => -1 };\n",
        "#[inline]\nSign: i32",
    ),
    (
        "lalrpop",
        "pub S: i32 = {\n    <l:L> \"n\" \"+\" => l + 1,\n    \"n\" \"*\" => 2,\n};\nL: i32 = {\n    => 0,\n    <n:L> \"-\" => n + 1,\n};\n",
        "    \"n\" \"+\" => { let l: i32 = 0; l + 1 },\n    <l:L> \"n\" \"+\" => l + 1,",
    ),
];

fn repaired(name: &str, text: &str) -> String {
    let analysis = support::analyse_source(source(name, text, &[]), None);
    assert!(analysis.conflict_counts().total() > 0, "{text}");
    apply_edits(text, &fix_all(&analysis, None, &Control::default()).unwrap().edits)
}

#[test]
fn fixes_are_written_in_the_dialect() {
    for &(dialect, rules, expected) in REPAIRS {
        let (name, text) = file(dialect, rules);
        let mended = repaired(&name, &text);
        assert!(mended.contains(expected), "{mended}");
    }
}

#[test]
#[ignore = "needs LALRPOP, Lemon and Happy"]
fn the_generators_refuse_the_mistakes_and_take_the_fixes_and_samples() {
    for &(dialect, rules, ..) in MISTAKES {
        let (name, text) = file(dialect, rules);
        assert!(!support::peers::verdict(dialect, &name, &text, &[]).passes, "{text}");
    }
    for &(dialect, rules, _) in REPAIRS {
        let (name, text) = file(dialect, rules);
        let verdict = agree(dialect, &name, &repaired(&name, &text), &[]);
        assert!(
            verdict.passes
                && verdict
                    .counts
                    .is_none_or(|(_, conflicts)| conflicts.iter().all(|&own| own == 0)),
            "{text}"
        );
    }
    for (dialect, name, renamed) in [
        ("lemon", "calculator.lemon", "c.y"),
        ("happy", "calculator-happy.y", "c.y"),
        ("lalrpop", "calculator.lalrpop", "c.lalrpop"),
    ] {
        assert!(
            agree(dialect, renamed, &support::read(support::project("grammars").join(name)), &[])
                .passes
        );
    }
}

#[test]
fn a_template_that_grows_for_ever_meets_a_limit() {
    for (dialect, rules) in [
        ("happy", "e : f(n) { 1 }\nf(x) : f(g(x)) f(g(g(x))) { 1 }\ng(x) : x { 1 }\n".to_string()),
        ("lalrpop", "pub E: () = M<\"a\">;\nM<T>: () = M<(T T)>;\n".to_string()),
        ("lalrpop", format!("pub E: () = {};\n", "\"a\"? ".repeat(40))),
        (
            "lalrpop",
            format!("pub E: () = {};\n#[inline]\nF: () = {{ \"a\", \"b\" }};", "F ".repeat(40)),
        ),
    ] {
        let (name, text) = file(dialect, &rules);
        let codes: Vec<_> =
            source(&name, &text, &[]).reading.problems.iter().map(|own| own.code.key()).collect();
        assert_eq!(codes, ["limit"], "{text}");
    }
}

#[test]
fn renaming_reaches_labels_signatures_and_what_conditions_leave_out() {
    for (dialect, rules, new, expected) in [
        (
            "lemon",
            "s ::= ‸a.\na ::= B.\n%ifdef X\na(A) ::= a C. { a; }\n%endif\n",
            "b",
            "s ::= b.\nb ::= B.\n%ifdef X\nb(A) ::= b C. { a; }\n%endif\n",
        ),
        (
            "lemon",
            "s(‸A) ::= B(A) C(D). { A += D; AD; }\n",
            "X",
            "s(X) ::= B(X) C(D). { X += D; AD; }\n",
        ),
        (
            "happy",
            "e :: { E }\ne : ‸e n { 1 } | { 0 }\n",
            "f",
            "f :: { E }\nf : f n { 1 } | { 0 }\n",
        ),
        ("happy", "e : l(n) { 1 }\nl(‸x) : x { x }\n", "y", "e : l(n) { 1 }\nl(y) : y { x }\n"),
        (
            "lalrpop",
            "pub E: () = { ‸F, #[cfg(feature=\"x\")] F F };\nF: () = \"F\";",
            "G",
            "pub E: () = { G, #[cfg(feature=\"x\")] G G };\nG: () = \"F\";",
        ),
        (
            "lalrpop",
            "pub E = M<\"a\">;\nM<T>: Vec<T> = <‸T+>;",
            "U",
            "pub E = M<\"a\">;\nM<U>: Vec<U> = <U+>;",
        ),
    ] {
        let (name, fixture) = file(dialect, rules);
        let (text, offset) = cursor(&fixture);
        let edits = rename(&source(&name, &text, &[]), offset, new).unwrap();
        assert_eq!(apply_edits(&text, &edits), file(dialect, expected).1);
    }
}

#[test]
fn a_value_leads_to_its_symbol() {
    for (dialect, rules, expected) in [
        ("lemon", "s ::= A(X) B(Y). { f(X, ‸Y); }", "B"),
        ("happy", "e : n '+' { f \"$2\" ‸$> }", "'+'"),
        ("lalrpop", "pub E: u8 = <a:\"a\"> <b:\"b\"+> => f(a, ‸b);", "\"b\"+"),
    ] {
        let (name, fixture) = file(dialect, rules);
        let (text, offset) = cursor(&fixture);
        assert_eq!(definition(&source(&name, &text, &[]), offset)[0].of(&text), expected);
    }
}

#[test]
fn completion_offers_what_fits() {
    for (dialect, rules, offered, left_out) in [
        ("lemon", "%left A.\ns ::= a B. [‸\na ::= A.", "A", "B"),
        ("lemon", "s ::= a ‸\na ::= A.", "a", "%left"),
        ("lemon", "%‸\ns ::= A.", "%fallback", "%prec"),
        ("happy", "e : n %‸", "%shift", "%token"),
        ("happy", "e : n { 1 }\n  | ‸", "'+'", "%shift"),
        ("happy", "e : n n { $‸ }", "2", "$"),
        ("lalrpop", "pub E: () = {\n    #[‸\n};", "precedence", "inline"),
        ("lalrpop", "F: () = \"a\";\npub E: () = {\n    ‸\n};", "F", "pub"),
    ] {
        let (name, fixture) = file(dialect, rules);
        let (text, offset) = cursor(&fixture);
        let labels: Vec<String> = completions(&source(&name, &text, &[]), offset)
            .1
            .into_iter()
            .map(|own| own.label)
            .collect();
        assert!(
            labels.iter().any(|own| own == offered) && labels.iter().all(|own| own != left_out),
            "{rules}: {labels:?}"
        );
    }
}

#[test]
fn formatting_follows_each_dialect() {
    for (dialect, rules, expected) in [
        (
            "lemon",
            "  s( A )::=B(A)   C.[P]{ f(); }\n%left  P.\n",
            "s(A) ::= B(A) C. [P] { f(); }\n%left P.\n",
        ),
        (
            "happy",
            " e  ::  { E }\ne:n { 1 }\n|e   '+' n { 2 }\n",
            "e ::  { E }\ne : n       { 1 }\n  | e '+' n { 2 }\n",
        ),
        (
            "happy",
            "> e : n { 1 }\n\n  Prose.\n\n> | e n { 2 }\n",
            "> e : n   { 1 }\n\n  Prose.\n\n>   | e n { 2 }\n",
        ),
        (
            "lalrpop",
            " pub E: ()={\n\"a\"   F=> (),\n  \"b\" ,\n  };\nF=\"c\";",
            "pub E: () = {\n    \"a\" F => (),\n    \"b\",\n};\nF = \"c\";",
        ),
    ] {
        let (name, text) = file(dialect, rules);
        let tidy = apply_edits(&text, &format(&source(&name, &text, &[])).unwrap());
        assert!(tidy.ends_with(expected), "{tidy}");
    }
}

#[test]
fn defined_names_choose_the_text_that_counts() {
    let accepts = |grammar: &str, input: &str, more: &[&str]| {
        lrlens(&[&["parse", "-", input], more].concat(), grammar).status == 0
    };
    let lemon = "%token_type {int}\ns ::= A.\n%if X && !Y\ns ::= B.\n%else\ns ::= C.\n%endif\n";
    assert!(accepts(lemon, "C", &[]) && !accepts(lemon, "B", &[]));
    assert!(
        accepts(lemon, "B", &["-D", "X"]) && !accepts(lemon, "B", &["-D", "X", "--define", "Y"])
    );
    let lalrpop = "grammar;\npub E: () = { \"a\", #[cfg(not(feature = \"x\"))] \"b\", #[cfg(any(feature = \"x\"))] \"c\" };";
    assert!(
        accepts(lalrpop, "b", &[])
            && !accepts(lalrpop, "c", &[])
            && accepts(lalrpop, "c", &["-Dx"])
    );
}

#[test]
fn a_keyword_that_stops_falling_back_is_a_lost_input() {
    let old = "%fallback ID KEY.\n%wildcard ANY.\ns ::= GET ID.\ns ::= KEY.\ns ::= SKIP ANY.\n";
    for input in ["GET KEY", "SKIP GET"] {
        assert_eq!(lrlens(&["parse", "-", input], old).status, 0, "{input}");
    }
    let changed =
        support::diff(old, &format!("{old}s ::= GET KEY ID.\n"), &["--format", "json"]).json();
    assert_eq!(changed["lost"], serde_json::json!([["GET", "KEY"]]));
}
