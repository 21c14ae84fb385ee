//! Native files as people write and save them, and the files of other tools.

use lrlens_ide::{Code, Severity, apply_edits};

use crate::support::{self, findings, lrlens, problems, read_json, shared};

fn productions(text: &str) -> Vec<String> {
    let mut all: Vec<String> =
        support::productions(text).iter().map(|own| own.replacen(" →", "", 1)).collect();
    all.sort();
    all
}

fn sorted(meant: &str) -> Vec<&str> {
    let mut all: Vec<&str> = meant.split(" ; ").collect();
    all.sort_unstable();
    all
}

fn after_first_doubt(text: &str) -> String {
    let doubt = problems(text).into_iter().find(|own| own.code == Code::Notation);
    apply_edits(text, &doubt.unwrap_or_else(|| panic!("no doubt in {text}")).fixes[0].edits)
}

#[test]
fn plain_misreads_are_read_as_meant() {
    for (text, meant) in [
        ("E->E*E|-E|!E|n", "E E * E ; E - E ; E ! E ; E n"),
        ("rel -> <|<=|>=", "rel < ; rel <= ; rel >="),
        ("seq -> a |- b | a || b", "seq a |- b ; seq a || b"),
        ("S->idA|num\nA->aS", "S id A ; S num ; A a S"),
        ("S0 -> S1\nS1 -> aS1b | c1", "S1 a S1 b ; S1 c 1"),
        ("Terminals: a\nStart: S\nS -> a S | a", "S a S ; S a"),
        ("S->iSd|id|dS", "S i S d ; S i d ; S d S"),
        ("S -> a S | $\\varepsilon$", "S a S ; S"),
        ("G = (N, T, P, S)\nT = {a}\nS -> a S | a", "S a S ; S a"),
        ("[7] list ::= x list | x\n[7a] list ::= y", "list x list ; list x ; list y"),
        ("%ebnf\nn ::= [1-9] [eE]? | #x20", "n [1-9] [eE] ; n [1-9] ; n #x20"),
        (
            "%ebnf\nn = `\"` | [else-part] . (* Done. *)\nelse-part = \"a\" … \"f\" .",
            "n \" ; n else-part ; n ; else-part \"a\" … \"f\"",
        ),
    ] {
        assert_eq!(productions(text), sorted(meant), "{text}");
    }
}

#[test]
fn the_first_fix_of_a_doubt_gives_the_other_reading() {
    for (text, meant) in [
        ("S->aSb|#", "S a S b ; S"),
        ("A -> x A | lambda\nA -> y", "A x A ; A ; A y"),
        ("S -> a S / b / c", "S a S ; S b ; S c"),
        ("S -> while E do S | a\nE -> bE | b", "S while E do S ; S a ; E b E ; E b"),
        (
            "s:\n  a : s\n  s | t\n    u\n  t\nt: one of\n  * +=\n",
            "s a : s ; s s | t u ; s t ; t * ; t +=",
        ),
        ("call: f ( args_opt )\nargs: x", "call f ( args ) ; call f ( ) ; args x"),
        ("a ::= b c -- it's the start\n{- The end. -}\nb ::= x", "a b c ; b x"),
        ("% The start rule\nS -> a T\n% The other rule\nT -> b", "S a T ; T b"),
        ("S -> a T\n\n2. Terms\nT -> b", "S a T ; T b"),
        ("S -> a S 0.25 | b 0.75", "S a S ; S b"),
        ("S -> a S  [1]\n   | b    [2]", "S a S ; S b"),
        ("G[E]: E -> E + T | T\nT -> n", "E E + T ; E T ; T n"),
        ("r1: S -> a S\nr2: S -> b", "S a S ; S b"),
        ("- S -> a S\n- S -> b", "S a S ; S b"),
        ("G = (N, T, P, S)\nP = { S → a S | b }", "S a S ; S b"),
        ("S → aA,\nA → bA,\nA → c", "S a A ; A b A ; A c"),
        ("S → aB | b\nB → a / aS / c", "S a B ; S b ; B a ; B a S ; B c"),
        ("E -> E + n { print('+') }\nE -> n", "E E + n ; E n"),
        ("d -> 0 | ... | 3", "d 0 ; d 1 ; d 2 ; d 3"),
        ("e -> t [ (+ | -) t ]\nt -> ( e ) * n | n", "e t + t ; e t - t ; e t ; t ( e ) * n ; t n"),
        ("<e> ::= n [ + <e> ]", "<e> n + <e> ; <e> n"),
        ("a = 2 * b, \"c\", [b] ;\nb = \"x\" ;", "a b b c b ; a b b c ; b x"),
        ("S -> a T T -> b", "S a T ; T b"),
        ("S -> a #push S | b #pop", "S a S ; S b"),
    ] {
        assert_eq!(productions(&after_first_doubt(text)), sorted(meant), "{text}");
    }
}

#[test]
fn ordinary_uses_of_the_same_signs_raise_no_doubt() {
    for text in [
        "%token # a\nS -> a S | #",
        "E -> E / T\nE -> T\nT -> n",
        "op -> + | - | ^",
        "letter -> a | b | c | d | e",
        "type -> base -> type | base\nbase -> int",
        "u -> -- u | u1 % u1 | u1\nu1 -> x ; y z",
        "R -> R* | a",
        "list ->\n  item item\n  | item",
        "value -> null | true | [ value ]",
        "S -> # id | # define id",
        "F -> a [ 1 ] | f ( 0 )",
        "op -> ( | ) | [ | ]",
    ] {
        assert_eq!(findings(text), [""; 0], "{text}");
    }
}

#[test]
fn a_doubt_that_explains_the_errors_stands_alone_and_still_fails() {
    assert_eq!(findings("S -> a S b / c T\nT -> T d / e"), ["error notation @/"]);
}

#[test]
fn the_ebnf_of_standards_works_after_one_fix() {
    for (text, input) in [
        (
            "(* It's ISO's. *)\nsum = a term, { \"+\", a term } ;\na term = ? digit ? | \"x\" ;\n",
            "x + x",
        ),
        ("[1] name ::= [a-z] ([0-9] | [^'\"a-z0-9])* [ VC: Short ]\n", "a1-"),
        (
            "digit = \"0\" … \"9\" .\nany = /* a character */ .\nraw = `\"` { any } .\nnumber = digit { digit } | raw .\n",
            "42",
        ),
        (
            "<list> ::= <item> [ { <comma> <item> }... ]\n<comma> ::= ,\n<item> ::= !! See the rules.\n",
            "item , item",
        ),
        ("block ::= {stat} [‘;’]\nstat ::= go |\n  ‘{’ block ‘}’\n", "{ go ; }"),
        ("args: NAME (',' NAME)* [',']  # With a last comma.\n", "NAME , NAME ,"),
    ] {
        let loud = |text: &str| {
            problems(text).iter().filter(|own| own.severity <= Severity::Warning).count()
        };
        let fixed = after_first_doubt(text);
        assert_eq!((loud(text), loud(&fixed)), (1, 0), "{fixed}{:?}", findings(&fixed));
        let run = lrlens(&["parse", "-", input], &fixed);
        assert_eq!(run.status, 0, "{fixed}{}{}", run.out, run.err);
    }
}

#[test]
fn an_exception_gets_one_message() {
    let text = "%ebnf\ntext ::= (char - '<') | (char - '&') '!'\nchar ::= 'a'";
    assert_eq!(findings(text), ["warning notation @-"]);
}

#[test]
fn east_asian_encodings_are_read_and_kept() {
    // The arrow and ε in GBK, Shift-JIS and EUC-KR.
    for (arrow, empty) in
        [(b"\xa1\xfa", b"\xa6\xc5"), (b"\x81\xa8", b"\x83\xc3"), (b"\xa1\xe6", b"\xa5\xe5")]
    {
        let file = |gap: &[u8]| [b"S ", &arrow[..], b" a", gap, b"S | ", empty, b"\n"].concat();
        let table = lrlens(&["table", "-", "--format", "json"], file(b" ")).json();
        assert_eq!(table["productions"][2], serde_json::json!({"lhs": "S", "rhs": []}));
        let saved = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&saved, file(b"   ")).unwrap();
        assert_eq!(lrlens(&["fmt", saved.path().to_str().unwrap()], "").status, 0);
        assert_eq!(std::fs::read(saved.path()).unwrap(), file(b" "));
    }
}

fn assert_left_alone(name: &str, text: &str, tool: &str) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(name);
    std::fs::write(&file, text).unwrap();
    let run = lrlens(&["check", file.to_str().unwrap(), "--format", "json"], "");
    let found = run.json()["diagnostics"].take();
    assert!(
        run.status == 0 && found[1].is_null() && found[0]["code"] == "unknown-dialect",
        "{text}: {found}"
    );
    assert!(found[0]["message"].as_str().unwrap().to_lowercase().contains(tool), "{text}: {found}");
    lrlens(&["fmt", file.to_str().unwrap()], "");
    assert_eq!(support::read(file), text);
}

#[test]
fn another_tools_file_gets_one_note_that_names_it() {
    for (name, text, tool) in [
        ("a.y", "class Calc\nrule\n  e: N\nend\n", "racc"),
        ("a.y", "%token N\n%%\ns: option(N) ;\n", "lrama"),
        ("a.y", "%start E\n%%\nE -> Result<u8, ()>:\n  'N' { Ok(1) } ;\n", "grmtools"),
        ("a.y", "%lex\n%%\n\\s+ {}\n/lex\n%%\ne: N ;\n", "jison"),
        ("a.yy", "{\n  \"name\": \"room\"\n}\n", "json"),
        ("a.grammar", "start: WORD+\n%import common.WORD\n", "lark"),
        ("a.grammar", "@builtin \"number.ne\"\nmain -> int\n", "nearley"),
        ("a.grammar", "Sum <- Term ('+' Term)*\nTerm <- [0-9]+\n", "peg"),
        ("a.y", "%%\nlist : ID -> [$1]\n ;\n", "jison"),
        ("a.grammar", "file = { SOI ~ field ~ EOI }\n", "peg"),
        ("a.grammar", "year = 4DIGIT\n", "abnf"),
        ("a.grammar", "main -> item:+\nitem -> \"x\"\n", "nearley"),
        ("a.grammar", "number = @{ ASCII_DIGIT+ }\n", "peg"),
        ("a.grammar", "digits = [0-9]+ { return text(); }\n", "peg"),
        ("a.grammar", "start: NAME\nNAME: /[a-z]+/\n", "lark"),
        ("a.grammar", "word = 1*ALPHA\n", "abnf"),
        ("a.grammar", "grammar Calc;\ne : e '+' e | N ;\n", "antlr"),
    ] {
        assert_left_alone(name, text, tool);
    }
}

#[test]
fn lemon_and_happy_are_told_from_yacc_by_their_content() {
    for (text, dialect) in [
        ("list(A) ::= list(B) ITEM. {  A = B; }\n", "lemon"),
        ("%left PLUS.\ne ::= e PLUS e.\n", "lemon"),
        ("%include { printf(\"%%\"); }\ns ::= A.\n", "lemon"),
        ("%name calc\n%token\n  n { N $$ }\n%%\nE : n { $1 }\n", "happy"),
        ("%name-prefix \"p\"\n%token N\n%%\ne: N { $$ = $1; } ;\n", "yacc"),
        ("E ::= E + T | T\n", "native"),
    ] {
        assert_eq!(crate::generators::source("a.y", text, &[]).dialect().key(), dialect, "{text}");
    }
    let music = crate::generators::source("a.ly", "\\relative c' {\n  c4 d e <c e g>2\n}\n", &[]);
    assert!(!music.dialect().is_known());
}

#[test]
#[ignore = "needs the shared cases"]
fn the_shared_cases_are_read_as_meant() {
    for (name, expected) in read_json(shared("cases/reading/expected.json")).as_object().unwrap() {
        let bytes = std::fs::read(shared("cases/reading").join(name)).unwrap();
        let Some(meant) = expected["meant"].as_array() else {
            assert!(
                findings(str::from_utf8(&bytes).unwrap())
                    .iter()
                    .any(|own| own.contains(" notation ")),
                "{name}"
            );
            continue;
        };
        let bytes = if expected["at_once"] == true {
            bytes
        } else {
            after_first_doubt(str::from_utf8(&bytes).unwrap()).into()
        };
        let table = lrlens(&["table", "-", "--format", "json"], bytes).json();
        let line = |own: &serde_json::Value| {
            let symbols = [&own["lhs"]].into_iter().chain(own["rhs"].as_array().unwrap());
            Vec::from_iter(symbols.map(|symbol| symbol.as_str().unwrap())).join(" ")
        };
        let mut found: Vec<String> =
            table["productions"].as_array().unwrap()[1..].iter().map(line).collect();
        let mut meant: Vec<&str> = meant.iter().map(|own| own.as_str().unwrap()).collect();
        found.sort();
        meant.sort_unstable();
        assert_eq!(found, meant, "{name}");
    }
    for path in support::files(shared("cases/other-tools"), &["y", "yy", "grammar"]) {
        let name = path.file_name().unwrap().to_str().unwrap();
        if let Some(dialect) = ["lemon", "happy"].into_iter().find(|own| name.starts_with(own)) {
            crate::generators::agree(dialect, name, &support::read(&path), &[]);
            continue;
        }
        assert_left_alone(name, &support::read(&path), "this looks like");
    }
}

/// The released version read each of these as a native file, with these productions.
#[test]
fn a_native_file_that_resembles_another_notation_keeps_its_reading() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.grammar");
    for (text, last) in [
        ("block ::= stmt . { stmt ; }", "stmt . { stmt ; }"),
        ("%left DOT.\ne ::= e DOT e | x . y", "x . y"),
        ("%include x\nS -> a", "a"),
        ("Num = 2*x", "2 * x"),
        ("Set = { a ~ b }", "{ a ~ b }"),
        ("Stmt = if Expr { return Expr } | id", "id"),
        ("Tpl -> {% if %} Tpl | text", "text"),
        ("class -> rule x", "rule x"),
        ("class -> extends id", "extends id"),
        ("Decl -> x:? | y", "y"),
        ("re : /abc/", "/"),
        ("Block = { return x }", "{ return x }"),
        ("Attr = @{ x }", "x }"),
        ("Sub = x _{ y }", "y }"),
        ("Line -> text |\n  @include name", "name"),
        ("%start Hex\nHex = 4DIGIT", "DIGIT"),
        ("%ebnf\nT -> n\nE -> T [E-T]", "E - T"),
    ] {
        std::fs::write(&path, text).unwrap();
        let run = support::lrlens(&["table", path.to_str().unwrap(), "--format", "json"], "");
        let table: serde_json::Value = serde_json::from_str(&run.out).expect(text);
        let spelled = |own: &serde_json::Value| {
            let symbols = own["rhs"].as_array().unwrap().iter();
            symbols.map(|own| own.as_str().unwrap()).collect::<Vec<_>>().join(" ")
        };
        let all: Vec<String> =
            table["productions"].as_array().unwrap().iter().map(spelled).collect();
        assert!(all.iter().any(|own| own.ends_with(last)), "{text}: {all:?}");
    }
}
