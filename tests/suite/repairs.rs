//! What the recommended fixes do to the parser.

use lrlens_grammar::Symbol;
use lrlens_ide::{Control, apply_edits};
use lrlens_lr::parse;
use lrlens_lr::textbook::sentences_within;
use serde_json::Value;

use crate::support::generated::{Brackets, Generated};
use crate::support::{self, analyse, lrlens, project, random, read, read_json, shared};

type Sentence = Vec<String>;

fn fixed(text: &str) -> String {
    let repaired = lrlens_ide::fix_all(&analyse(text), None, &Control::default()).unwrap();
    assert!(!repaired.is_cut_short, "{text}");
    apply_edits(text, &repaired.edits)
}

/// The shortest sentences of the rules, whatever a parser makes of them.
fn sentences(text: &str, count: usize, length: usize) -> Vec<Sentence> {
    let source = support::source(text);
    let all = sentences_within(source.reading.grammar.as_ref().unwrap(), count, length as u64 + 1)
        .sentences;
    let names = |tokens: Vec<Symbol>| {
        tokens.iter().map(|&own| source.reading.shown(own).to_string()).collect()
    };
    all.into_iter().filter(|own| own.len() <= length).map(names).collect()
}

fn bison(text: &str, inputs: &[Sentence]) -> Vec<Brackets> {
    Generated::new(text).parse(inputs)
}

/// Runs the table with Yacc's defaults, which other tests hold against Bison.
fn table_parser(text: &str, inputs: &[Sentence]) -> Vec<Brackets> {
    let source = support::source(text);
    let table = support::table(&source, analyse(text).algorithm()).settled();
    let symbol =
        |name: &String| table.grammar().terminals().find(|&own| source.reading.shown(own) == name);
    let brackets = |input: &Sentence| {
        let tokens: Vec<Symbol> = input.iter().map(symbol).collect::<Option<_>>()?;
        let (tree, mut position) = (parse::run(&table, &tokens).result.ok()?, 0);
        let (mut starts, mut found) = (Vec::new(), std::collections::BTreeSet::new());
        for event in tree.root().events() {
            match event {
                lrlens_lr::Event::Enter(_) => starts.push(position),
                lrlens_lr::Event::Leaf(_) => position += 1,
                lrlens_lr::Event::Exit(_) => {
                    found.extend(starts.pop().map(|start| (start, position)))
                }
            }
        }
        Some(found)
    };
    inputs.iter().map(brackets).collect()
}

fn assert_cases(folder: std::path::PathBuf, parser: fn(&str, &[Sentence]) -> Vec<Brackets>) {
    for (name, expected) in read_json(folder.join("expected.json")).as_object().unwrap() {
        let old = read(folder.join(name));
        let run = lrlens(&["fix", "-"], &old);
        let (new, is_repaired) = (&run.out, run.status == 0 && !run.out.contains("%expect"));
        assert!(is_repaired || expected["is_repaired"] == false, "{name}: {}", run.err);
        assert_eq!(is_repaired, analyse(new).conflict_counts().total() == 0, "{name}");
        assert_eq!(&lrlens(&["fix", "-"], new).out, new, "{name}: a second run changes it");

        let length = expected["length"].as_u64().unwrap() as usize;
        let inputs = sentences(&old, 20_000, length);
        let results = parser(&old, &inputs).into_iter().zip(parser(new, &inputs));
        for (input, (before, after)) in inputs.iter().zip(results) {
            let must_stay = before.is_some() || expected["keeps_all_sentences"] == true;
            assert!(after.is_some() || !must_stay, "{name} loses {input:?}\n{new}");
        }
        assert_eq!(
            sorted(sentences(new, 20_000, length.min(6))),
            sorted(sentences(&old, 20_000, length.min(6))),
            "{name}"
        );
        for group in expected["groups"].as_array().unwrap().iter().filter(|_| is_repaired) {
            let mut words: Sentence =
                group.as_str().unwrap().split(' ').map(String::from).collect();
            let [start, end] = ["[", "]"].map(|bracket| {
                let position = words.iter().position(|word| word == bracket).unwrap();
                words.remove(position);
                position
            });
            let brackets = parser(new, &[words]).remove(0);
            assert!(
                brackets.is_some_and(|own| own.contains(&(start, end))),
                "{name}: {group}\n{new}"
            );
        }
        assert_stakes(name, &old, expected, parser);
    }
}

fn sorted(mut all: Vec<Sentence>) -> Vec<Sentence> {
    all.sort();
    all
}

/// Each conflict ends in a fix or in advice, and what is said to be rejected is.
fn assert_stakes(
    name: &str,
    text: &str,
    expected: &Value,
    parser: fn(&str, &[Sentence]) -> Vec<Brackets>,
) {
    let explained = support::json("explain", text, &[]);
    let mut rejected: Vec<Sentence> = Vec::new();
    for conflict in explained["conflicts"].as_array().unwrap() {
        let has_fix =
            conflict["fixes"].as_array().unwrap().iter().any(|fix| fix["is_recommended"] == true);
        assert!(has_fix || conflict["advice"][0].is_string(), "{name}: {conflict}");
        assert_ne!(conflict["verdict"], "undecided", "{name}");
        rejected.extend(
            serde_json::from_value::<Option<Sentence>>(conflict["rejected"].clone()).unwrap(),
        );
    }
    assert!(!rejected.is_empty() || expected["rejected_today"].is_null(), "{name}");
    assert!(parser(text, &rejected).iter().all(Option::is_none), "{name}: {rejected:?}");
    for sentence in rejected {
        let run = lrlens(&["parse", "-", &sentence.join(" "), "--parser", "earley"], text);
        assert_eq!(run.status, 0, "{name}: {sentence:?} {}", run.err);
    }
}

#[test]
fn conflicts_that_people_ask_about_are_repaired_without_harm() {
    assert_cases(project("tests/cases/repairs"), table_parser);
}

#[test]
#[ignore = "needs Bison and the shared cases"]
fn bisons_parsers_of_the_repaired_files_keep_their_inputs_and_groups() {
    assert_cases(project("tests/cases/repairs"), bison);
    assert_cases(shared("cases/repairs"), bison);
}

/// With how many grammars had a fix.
fn assert_random_fixes(seeds: u64, parser: fn(&str, &[Sentence]) -> Vec<Brackets>) -> usize {
    let mut count = 0;
    for seed in random::seeds(seeds) {
        let old = random::yacc(seed, seed % 3 == 0);
        let explained =
            lrlens_ide::explanations(&analyse(&old), lrlens_ide::Extent::All, &Control::default())
                .unwrap();
        let recommended =
            explained.conflicts.iter().flat_map(|own| &own.fixes).filter(|own| own.is_recommended);
        let mut versions: Vec<String> =
            recommended.map(|own| apply_edits(&old, &own.fix.edits)).collect();
        if versions.is_empty() {
            continue;
        }
        versions.push(fixed(&old));
        versions.sort();
        versions.dedup();
        count += 1;
        // More sentences than a fix is tried on before it is offered.
        let inputs = sentences(&old, 4_000, 16);
        let before = parser(&old, &inputs);
        for new in versions {
            for ((input, before), after) in inputs.iter().zip(&before).zip(parser(&new, &inputs)) {
                assert!(
                    after.is_some() || before.is_none(),
                    "seed {seed} loses {input:?}\n{old}\n{new}"
                );
            }
        }
    }
    count
}

#[test]
fn no_recommended_fix_of_a_random_grammar_loses_an_input() {
    assert!(assert_random_fixes(150, table_parser) >= 15);
}

#[test]
#[ignore = "needs Bison"]
fn no_recommended_fix_of_a_random_grammar_loses_an_input_of_bisons_parser() {
    assert!(assert_random_fixes(80, bison) >= 8);
}

fn explained(text: &str) -> Value {
    support::json("explain", text, &[])["conflicts"][0].clone()
}

fn titles(conflict: &Value) -> Vec<&str> {
    conflict["fixes"].as_array().unwrap().iter().map(|fix| fix["title"].as_str().unwrap()).collect()
}

#[test]
fn new_operators_fit_into_the_levels_that_the_file_has() {
    let rules = "%%\ne: N | e '+' e | e '*' e | e '%' e | e '<' e | e POW e ;\n";
    let new = fixed(&format!("%token N POW\n%left '+'\n%left '*'\n{rules}"));
    assert_eq!(
        new,
        format!("%token N POW\n%left '<'\n%left '+'\n%left '*' '%'\n%right POW\n{rules}")
    );
}

#[test]
fn an_unknown_operator_is_left_to_the_author() {
    let text = read(project("tests/cases/repairs/unknown-operator.y"));
    assert_eq!(fixed(&text), text);
    let conflict = explained(&text);
    for start in ["Rank CONCAT above *", "Rank CONCAT with *", "Rank CONCAT below +"] {
        assert!(titles(&conflict).iter().any(|title| title.starts_with(start)), "{start}");
    }
    let alone = "%token N FOO BAR\n%%\ne: N | e FOO e | e BAR e ;\n";
    assert_eq!(fixed(alone), alone);
}

#[test]
fn actions_and_comments_are_carried_along() {
    let old = "%token NAME PUBLIC\n%%\n\
        member: access NAME '(' { $$ = method($1, $2); } // A method.\n\
        \x20     | NAME '=' { }\n\
        \x20     ;\n\
        /* Who may call it. */\n\
        access: %empty { $$ = 0; } | PUBLIC { $$ = 1; } ;\n";
    let new = fixed(old);
    for part in [
        "NAME '(' { $$ = method(0, $1); }",
        "PUBLIC NAME '(' { $$ = method(1, $2); }",
        "// A method.",
        "/* Who may call it. */",
    ] {
        assert!(new.contains(part), "{part}\n{new}");
    }
}

#[test]
fn a_rewrite_that_cannot_carry_its_actions_is_advice() {
    let text = "%token NAME PUBLIC\n%%\nmember: access NAME '(' { use($1, $2); } | NAME '=' ;\n\
        access: %empty { begin(); $$ = next(); } | PUBLIC { begin(); $$ = 1; } ;\n";
    assert_eq!(fixed(text), text);
    let conflict = explained(text);
    let advice = conflict["advice"][0].as_str().unwrap();
    assert!(advice.contains("by hand") && advice.contains("member → PUBLIC NAME '('"), "{advice}");
}

#[test]
fn advice_names_the_cause() {
    let cases = [
        (
            "%token T ID\n%%\nd: T ID { f(); } '(' ')' '{' | T ID '(' ')' ';' ;",
            "could move is after ')'",
        ),
        (
            "%token IF END ELSE\n%%\ns: IF { f(); } 'x' END | IF { f(); } 'x' ELSE ;",
            "one shared marker",
        ),
        ("%token N PLUS\n%left PLUS\n%%\ne: N | e '+' e ;", "'+' and PLUS are two tokens"),
        (
            "%token N\n%left '+' '*'\n%%\ne: N | e op e ;\nop: '+' | '*' ;",
            "Declared levels do not apply",
        ),
        (
            "%token ID\n%%\ns: type '*' ID | e ;\ntype: ID { f(); } ;\ne: v | e '*' v ;\nv: ID { g(); } ;",
            "type names",
        ),
    ];
    for (text, expected) in cases {
        let conflict = explained(text);
        assert!(
            conflict["advice"].to_string().contains(expected),
            "{text}\n{}",
            conflict["advice"]
        );
        assert!(!conflict["text"].as_str().unwrap().contains("$@"), "{}", conflict["text"]);
    }
}

#[test]
fn a_part_that_repeats_before_anything_decides_is_the_witness() {
    let conflict = explained(
        "%%\ns: a xs 'y' | b xs 'z' ;\na: 'a' { f(); } ;\nb: 'a' { g(); } ;\nxs: 'x' | xs 'x' ;",
    );
    assert_eq!(conflict["verdict"], "unbounded");
    assert_eq!(conflict["is_unambiguous"], true);
    assert_eq!(conflict["repeated"], serde_json::json!(["'x'"]));
    assert_eq!(conflict["rejected"], serde_json::json!(["'a'", "'x'", "'z'"]));
}

#[test]
fn a_fix_lowers_expect() {
    let new = fixed("%token IF ELSE X\n%expect 1\n%%\ns: X | IF s | IF s ELSE s ;\n");
    assert!(new.contains("%expect 0\n") && support::findings(&new).is_empty(), "{new}");
}

#[test]
fn a_refactoring_says_what_it_does_to_the_parser() {
    let cases = [
        (
            "%token N\n%left '-'\n%left '*'\n%precedence NEG\n%%\ne: N | e '*' e | e '-' e | ‸'-' e‸ %prec NEG ;",
            "regroups",
        ),
        ("%token IF THEN ELSE X\n%%\ns: X | IF X THEN s | IF X ‸THEN s‸ ELSE s ;", ""),
        ("%token X\n%%\ns: X | '(' ‸s ','‸ s ')' ;", "(keeps every input)"),
    ];
    for (fixture, expected) in cases {
        let (start, end) =
            (fixture.find('‸').unwrap(), fixture.rfind('‸').unwrap() - '‸'.len_utf8());
        let (analysis, span) =
            (analyse(&fixture.replace('‸', "")), lrlens_ide::Span::new(start, end));
        let actions = lrlens_ide::refactorings(&analysis, span, &Control::default());
        let title = actions.iter().map(|own| &own.fix.title).find(|own| own.starts_with("Extract"));
        // One that would put a production out of use is not offered.
        assert_eq!(title.is_none(), expected.is_empty(), "{fixture}");
        assert!(title.is_none_or(|own| own.contains(expected)), "{fixture}: {title:?}");
    }
}

#[test]
fn new_levels_leave_binders_and_unary_minus_as_programmers_expect() {
    for (text, input, group) in [
        (
            "%token ID FN\n%%\ne: ID | e '+' e | e '.' ID | FN ID '.' e ;",
            "FN ID '.' ID '+' ID",
            (3, 6),
        ),
        (
            "%token N\n%left '-'\n%%\ne: N | e '-' e | e '/' e | '-' e ;",
            "N '/' '-' N '/' N",
            (0, 4),
        ),
    ] {
        let (new, input) = (fixed(text), input.split(' ').map(String::from).collect());
        assert_eq!(analyse(&new).conflict_counts().total(), 0, "{new}");
        assert!(table_parser(&new, &[input]).remove(0).unwrap().contains(&group), "{new}");
    }
}

#[test]
fn what_languages_disagree_on_is_left_to_the_author() {
    for text in [
        "%token X DO\n%left ';'\n%%\ns: X | DO X s | s ';' s ;\n",
        "%token W\n%left ';'\n%%\nc: W | c ';' c | c '|' c | c '&' c ;\n",
    ] {
        assert_eq!(fixed(text), text);
    }
}

#[test]
fn a_new_type_takes_the_line_of_one_that_goes() {
    let text = "%union { int n; }\n%token N\n%type <n> b\n%%\ns: b N ';' { use(&$1); } | N '!' ;\nb: { $$ = 0; } | '+' { $$ = 1; } ;\n";
    assert!(fixed(text).contains("%token N\n%type <n> b_n\n%%\n"), "{}", fixed(text));
}

#[test]
fn a_mid_rule_action_that_would_be_moved_and_renumbered_stops_no_search() {
    let text = "%token ID\n%%\nline: label ID ';' { $$ = $1; } ;\nlabel: %empty { $$ = 0; } | ID ':' { $$ = $1; } { f($1); } ;\n";
    assert!(fixed(text).contains("{ f($1); }"));
}
