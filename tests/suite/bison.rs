//! Holds the automaton against `bison --xml`, state by state.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use lrlens_grammar::Algorithm;
use lrlens_lr::{Action, State, Table};
use lrlens_syntax::Source;
use roxmltree::Node;

use crate::support::{self, random};

#[derive(Debug, Default, PartialEq)]
struct Row<'a> {
    kernel: BTreeSet<(usize, usize)>,
    lookaheads: BTreeMap<usize, BTreeSet<&'a str>>,
    moves: BTreeMap<&'a str, usize>,
    reductions: BTreeSet<(&'a str, usize)>,
}

pub fn report(text: &str, algorithm: Algorithm) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.y"), text).unwrap();
    let kind = format!(
        "-Flr.type={}",
        if algorithm == Algorithm::Lr1 { "canonical-lr" } else { algorithm.key() }
    );
    let arguments = ["-Wnone", "--xml=g.xml", "-Flr.default-reduction=accepting", &kind, "g.y"];
    let run = support::run(
        Command::new("bison").args(arguments).env("M4", "true").current_dir(folder.path()),
        "",
    );
    std::fs::read_to_string(folder.path().join("g.xml"))
        .unwrap_or_else(|_| panic!("{}\n{text}", run.err))
}

fn all<'a, 'i>(node: Node<'a, 'i>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.descendants().filter(move |found| found.has_tag_name(tag))
}

fn number(node: Node, attribute: &str) -> usize {
    node.attribute(attribute).unwrap().parse().unwrap()
}

fn their_row<'a>(state: Node<'a, '_>, starts: usize) -> Row<'a> {
    let mut row = Row::default();
    for item in all(state, "item") {
        let (rule, dot) = (number(item, "rule-number"), number(item, "dot"));
        row.kernel.extend((dot > 0 || rule < starts).then_some((rule, dot)));
        if let Some(set) = all(item, "lookaheads").next().filter(|_| rule >= starts) {
            row.lookaheads
                .insert(rule, all(set, "symbol").map(|symbol| symbol.text().unwrap()).collect());
        }
    }
    row.moves = all(state, "transition")
        .map(|next| (next.attribute("symbol").unwrap(), number(next, "state")))
        .collect();
    for (&rule, set) in &row.lookaheads {
        row.reductions.extend(set.iter().map(|&terminal| (terminal, rule)));
    }
    row
}

/// Bison's report shows the lookaheads that precedence leaves.
fn our_row<'a>(source: &'a Source, table: &Table, state: State) -> Row<'a> {
    let (grammar, shown) = (table.grammar(), |symbol| source.reading.shown(symbol));
    let mut row = Row {
        kernel: table
            .kernel(state)
            .iter()
            .map(|&item| (grammar.production(item).index(), grammar.dot(item)))
            .collect(),
        moves: table
            .transitions(state)
            .map(|(symbol, target)| (shown(symbol), target.index()))
            .collect(),
        ..Row::default()
    };
    for (production, set) in table.reductions(state) {
        let is_kept = |&terminal: &_| {
            table
                .resolution(state, terminal)
                .is_none_or(|cell| cell.reductions().any(|kept| kept == production))
        };
        row.lookaheads.insert(production.index(), set.iter().filter(is_kept).map(shown).collect());
    }
    for terminal in table.terminals_in(state).iter() {
        let is_barred = table.resolution(state, terminal).is_some_and(|cell| cell.is_error());
        for (production, _) in table.reductions(state) {
            let is_listed = || row.lookaheads[&production.index()].contains(shown(terminal));
            if table.actions(state, terminal).contains(&Action::Reduce(production))
                || (is_barred && is_listed())
            {
                row.reductions.insert((shown(terminal), production.index()));
            }
        }
    }
    row
}

fn compare(name: &str, text: &str, algorithm: Algorithm) {
    let (source, xml) = (support::source(text), report(text, algorithm));
    let errors: Vec<_> =
        source.reading.problems.iter().filter(|problem| problem.is_error()).collect();
    assert!(errors.is_empty(), "{name}: {errors:?}");
    let (table, document) =
        (support::table(&source, algorithm), roxmltree::Document::parse(&xml).unwrap());
    let (grammar, shown) = (table.grammar(), |symbol| source.reading.shown(symbol));
    let rules: Vec<Node> = all(all(document.root(), "rules").next().unwrap(), "rule").collect();
    assert_eq!(rules.len(), grammar.production_count(), "{name}");
    for (rule, production) in rules.iter().zip(grammar.productions()) {
        let theirs: Vec<&str> = all(*rule, "lhs")
            .chain(all(*rule, "symbol"))
            .map(|symbol| symbol.text().unwrap())
            .collect();
        let ours: Vec<&str> = [grammar.lhs(production)]
            .iter()
            .chain(grammar.rhs(production))
            .map(|&symbol| shown(symbol))
            .collect();
        assert_eq!(ours, theirs, "{name}: production {}", production.0);
        let is_lost = rule.attribute("usefulness") == Some("useless-in-parser");
        let is_ours_lost =
            table.never_reduced().contains(&production) && !source.reading.options.is_glr;
        assert_eq!(is_ours_lost, is_lost, "{name} {algorithm:?}: {ours:?} is never reduced");
    }
    let states: Vec<Node> = all(document.root(), "state").collect();
    assert_eq!(table.state_count(), states.len(), "{name} {algorithm:?}");
    let starts = grammar.productions_of(grammar.start()).len();
    for (state, theirs) in table.states().zip(states) {
        assert_eq!(
            our_row(&source, &table, state),
            their_row(theirs, starts),
            "{name} {algorithm:?}: state {}",
            state.0
        );
    }
}

const ALGORITHMS: [Algorithm; 3] = [Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1];

#[test]
#[ignore = "needs Bison and the shared grammars"]
fn the_corpus_agrees_state_by_state() {
    let expected = support::read_json(support::shared("corpus/expected.json"));
    for (name, counts) in expected.as_object().unwrap() {
        let text = support::read(support::shared("corpus").join(name));
        for algorithm in
            ALGORITHMS.into_iter().filter(|algorithm| counts.get(algorithm.key()).is_some())
        {
            crate::cases::assert_counts(name, &text, algorithm.key(), &counts[algorithm.key()]);
            compare(name, &text, algorithm);
        }
    }
}

#[test]
#[ignore = "needs Bison"]
fn bisons_examples_and_our_cases_agree_state_by_state() {
    let folders = [
        "/usr/share/doc/bison/examples".into(),
        support::project("tests/cases"),
        support::project("grammars"),
    ];
    let files = folders.iter().flat_map(|folder| support::files(folder, &["y", "yy"]));
    for path in files.filter(|path| !path.ends_with("calculator-happy.y")) {
        for algorithm in ALGORITHMS {
            compare(&path.to_string_lossy(), &support::read(&path), algorithm);
        }
    }
}

#[test]
#[ignore = "needs Bison"]
fn rare_yacc_forms_agree_state_by_state() {
    for text in crate::yacc::RARE_FORMS {
        compare(text, text, Algorithm::Lalr);
    }
}

#[test]
#[ignore = "needs Bison"]
fn random_grammars_agree_state_by_state() {
    for seed in random::seeds(500) {
        let text = random::yacc(seed, seed % 4 != 0);
        compare(&text, &text, Algorithm::Lalr);
        // Useless rules upset Bison's state splitting: it gives other counts once they are deleted.
        let reduced = without_useless_rules(&text);
        for algorithm in [Algorithm::Ielr, Algorithm::Lr1] {
            compare(&reduced, &reduced, algorithm);
        }
        let states = |text| support::table(&support::source(text), Algorithm::Lr1).state_count();
        assert_eq!(states(&text), states(&reduced), "{text}");
    }
}

fn without_useless_rules(text: &str) -> String {
    let source = support::source(text);
    let (reading, grammar) = (&source.reading, source.reading.grammar.as_ref().unwrap());
    let useful = grammar
        .productions()
        .skip(1)
        .filter(|&production| grammar.usefulness().is_useful(production));
    let rules = useful.map(|production| {
        format!(
            "{}: {} ;\n",
            reading.shown(grammar.lhs(production)),
            reading.alternative_of(production).unwrap().span.of(text)
        )
    });
    text[..reading.rules[0].span.start()].to_string() + &rules.collect::<String>()
}
