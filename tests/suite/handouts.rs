//! What a student hands in: tables, item sets and traces as text, Markdown, LaTeX and SVG.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::json;

use crate::parsers::EXPRESSIONS;
use crate::support::{self, lrlens, project, read};

const NESTED: &str = "S -> a S b | ε";
const HOSTILE: &str = r#"E₁ -> α E₁ "<b>" | "&amp;" "\\" "%_$#{" "[" 中 | ε"#;

fn printed(command: &str, grammar: &str) -> String {
    let run = lrlens(&command.split(' ').collect::<Vec<_>>(), grammar);
    assert!(run.status <= 1 && !run.out.is_empty(), "{command}: {}", run.err);
    run.out
}

/// The lines without their alignment.
fn lines(text: &str) -> Vec<String> {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[track_caller]
fn assert_has(text: &str, expected: &[&str]) {
    assert!(lines(text).windows(expected.len()).any(|own| own == expected), "{text}");
}

#[test]
fn the_ll1_table_and_trace_are_the_textbooks() {
    assert_eq!(
        printed("table - --parser ll1 --format csv", NESTED),
        "nonterminal,a,b,$\nS,S → a S b,S → ε,S → ε\n"
    );
    assert_has(&printed("table - --parser ll1", "S -> a | a b"), &["S S → a or S → a b"]);
    let trace = printed("parse - ab --parser ll1 --trace", NESTED);
    assert_has(&trace, &["1 S → a S b", "2 S → ε"]);
    let steps = [
        "S $ a b $ expand 1: S → a S b",
        "a S b $ a b $ read a",
        "S b $ b $ expand 2: S → ε",
        "b $ b $ read b",
        "$ $ accept",
    ];
    assert_has(&trace, &steps);
    assert!(!trace.contains("expand 0"), "{trace}");
    assert_has(&printed("parse - b --parser ll1 --trace", "S -> a S | a b"), &["S $ b $ error"]);
    assert_has(
        &printed("parse - a --parser ll1 --trace", "%%\ns: 'a' ;"),
        &[
            "s $end 'a' $end expand 1: s → 'a'",
            "'a' $end 'a' $end read 'a'",
            "$end $end accept",
            "",
        ],
    );
}

#[test]
fn an_item_set_lists_its_transitions_in_every_format() {
    assert_has(
        &printed("table - -a slr --state 8", EXPRESSIONS),
        &["on + go to 6", "on ) go to 11", ""],
    );
    let markdown = printed("table - -a slr --format markdown", EXPRESSIONS);
    assert_has(&markdown, &["| 6 | F → a |"]);
    assert_has(&markdown, &["- on + go to 6", "- on ) go to 11", "", "**State 9**"]);
    let latex = printed("table - -a slr --format latex", EXPRESSIONS);
    assert_has(&latex, &[r"6 & F $\rightarrow$ a \\"]);
    assert!(latex.contains(r"F $\rightarrow$ ( E $\bullet$ )") && latex.contains("on ) go to 11"));
    let past_reduced = printed("table - -a lalr --past-reduced --state 0", EXPRESSIONS);
    assert_has(&past_reduced, &["on E go to 1"]);
}

#[test]
fn cyk_shows_the_binary_grammar_of_its_table() {
    let trace = printed("parse - aabb --parser cyk --trace", NESTED);
    assert_has(&trace, &["Binary normal form", "S → ⟨a S⟩ b", "⟨a S⟩ → a S", "S → ε", ""]);
    assert_has(&trace, &["1 ⟨a S⟩ ⟨a S⟩ · ·", "2 · S ·", "3 ⟨a S⟩ ·", "4 S"]);
    assert_eq!(
        support::json("parse", "S -> a b c | a b S", &["abc", "--parser", "cyk", "--trace"])["normal_form"],
        json!([
            {"lhs": "S", "rhs": ["⟨a b⟩", "c"]},
            {"lhs": "⟨a b⟩", "rhs": ["a", "b"]},
            {"lhs": "S", "rhs": ["⟨a b⟩", "S"]},
        ])
    );
}

#[test]
fn a_state_and_the_sets_wrap_to_the_terminal_and_lose_no_word() {
    for command in ["sets", "table --state 40"] {
        let at = |columns: usize| {
            let mut lrlens = Command::new(support::binary());
            lrlens.args(command.split(' ')).arg(project("grammars/java-subset.grammar"));
            support::run(lrlens.env("COLUMNS", columns.to_string()), "").out
        };
        let widest = |text: &str| text.lines().map(|line| line.chars().count()).max().unwrap();
        let words = |text: &str| -> BTreeSet<String> {
            let rows = text.lines().filter(|line| {
                !line.starts_with(['─'])
                    && !line.starts_with("state ")
                    && !line.starts_with("nonterminal")
            });
            rows.flat_map(str::split_whitespace).map(String::from).collect()
        };
        let whole = at(100_000);
        assert!(widest(&whole) > 100);
        for columns in [40, 80, 100] {
            let wrapped = at(columns);
            assert!(widest(&wrapped) <= columns, "{wrapped}");
            assert!(words(&wrapped).is_superset(&words(&whole)), "{wrapped}");
        }
    }
}

/// Each text of an SVG picture, after its distances from the top and from the left.
fn texts(svg: &str) -> Vec<(f64, f64, String)> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text")).map(|node| {
        let [y, x] = ["y", "x"].map(|name| node.attribute(name).unwrap().parse().unwrap());
        (y, x, node.text().unwrap().to_string())
    });
    texts.collect()
}

#[test]
fn a_tree_is_drawn_level_by_level_and_names_stay_text() {
    let mut nodes = texts(&printed("parse - α<b> --format svg", HOSTILE));
    nodes.sort_by(|one, other| one.partial_cmp(other).unwrap());
    let levels = nodes.chunk_by(|one, other| one.0 == other.0);
    let levels: Vec<Vec<&str>> =
        levels.map(|own| own.iter().map(|node| &*node.2).collect()).collect();
    assert_eq!(levels, [&["E₁"][..], &["α", "E₁", "<b>"], &["ε"]]);
    let latex = printed("parse - α<b> --format latex", HOSTILE);
    assert!(latex.contains(r"{E$_1$};") && latex.contains(r"{$\alpha$};"), "{latex}");
    assert!(printed("graph - --format latex", HOSTILE).contains("[U+4E2D]"));

    let rejected = lrlens(&["parse", "-", "b", "--format", "svg"], NESTED);
    assert!(rejected.status == 1 && rejected.out.is_empty() && rejected.err.contains("Rejected"));
    let deep = lrlens(&["parse", "-", &"a".repeat(3000), "--format", "svg"], "S -> S a | a");
    assert!(deep.status == 1 && deep.err.contains("at most 2000 nodes"), "{}", deep.err);
}

#[test]
fn an_automaton_is_drawn_whole_and_no_states_overlap() {
    let svg = printed("graph - -a lr0 --format svg", EXPRESSIONS);
    // The textbook's automaton has 12 states and 22 transitions.
    assert_eq!(svg.matches("marker-end").count(), 22);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let frames = document.descendants().filter(|node| node.has_attribute("rx"));
    let mut frames: Vec<[f64; 4]> = frames
        .map(|node| {
            ["x", "y", "width", "height"].map(|name| node.attribute(name).unwrap().parse().unwrap())
        })
        .collect();
    // A final state has a second frame just inside the first.
    frames.dedup_by(|inner, outer| (inner[0] - outer[0]).abs() + (inner[1] - outer[1]).abs() < 4.0);
    assert_eq!(frames.len(), 12);
    for (index, one) in frames.iter().enumerate() {
        for other in &frames[..index] {
            let is_apart = |axis: usize| {
                one[axis] + one[axis + 2] < other[axis] || other[axis] + other[axis + 2] < one[axis]
            };
            assert!(is_apart(0) || is_apart(1), "{one:?} {other:?}");
        }
    }
    let large = lrlens(&["graph", "grammars/java-subset.grammar", "--format", "latex"], "");
    assert!(large.status == 1 && large.out.is_empty() && large.err.contains("--format dot"));
}

#[track_caller]
fn assert_compiles(document: &str) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("handout.tex"), document).unwrap();
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args(["-interaction=nonstopmode", "-halt-on-error", "-draftmode", "handout.tex"]);
    let run = support::run(pdflatex.current_dir(&folder), "");
    assert_eq!(run.status, 0, "{}", run.out);
    let log = std::fs::read(folder.path().join("handout.log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    assert!(!log.contains("Missing character") && !log.contains("Overfull"), "{log}");
}

#[test]
#[ignore = "needs pdflatex"]
fn the_latex_of_every_view_compiles() {
    let views = [
        "table -",
        "table - --long",
        "table - --past-reduced",
        "table - --merged",
        "table - --parser ll1",
        "table - --parser item",
        "sets -",
        "graph -",
        "graph - --kind nfa",
        "parse - α<b> --trace",
        "parse - α<b> --trace --parser ll1",
        "parse - α<b> --trace --parser cyk",
        "parse - α😀",
    ];
    let latex = |view: &&str| printed(&format!("{view} --format latex"), HOSTILE) + "\n";
    let body: String = views.iter().chain(&["classify -"]).map(latex).collect();
    let preamble = r"\documentclass{article}\usepackage{tikz}\hfuzz=\maxdimen\vfuzz=\maxdimen";
    assert_compiles(&format!("{preamble}\\begin{{document}}\n{body}\\end{{document}}"));

    let textbook = "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id";
    let ll1 = printed("table - --parser ll1 --format latex --standalone", textbook);
    assert!(ll1.contains(r"nonterminal & + & {*} & ( & ) & id & \$"), "it is not cut: {ll1}");
    assert_compiles(&ll1);

    let java = read(project("grammars/java-subset.grammar"));
    for (view, grammar) in [
        ("graph -", EXPRESSIONS),
        ("parse - α<b> --trace --parser ll1", HOSTILE),
        ("sets -", &java),
        ("table - --state 40", &java),
    ] {
        assert_compiles(&printed(&format!("{view} --format latex --standalone"), grammar));
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn any_character_in_a_name_compiles() {
    let blocks = ['!'..='\u{52f}', '\u{1d00}'..='\u{1eff}', '\u{2010}'..='\u{2bff}', '😀'..='😃'];
    let characters: Vec<char> = blocks
        .into_iter()
        .flatten()
        .filter(|own| !own.is_whitespace() && !"\"\\".contains(*own))
        .collect();
    let names = characters.chunks(8).map(|name| format!("S -> \"{}\"\n", String::from_iter(name)));
    let table =
        printed("table - --state 0 --format latex --standalone", &names.collect::<String>());
    assert!(table.contains(r"$\omega$") && table.contains("[U+1F600]") && table.contains('é'));
    assert_compiles(&table);
}
