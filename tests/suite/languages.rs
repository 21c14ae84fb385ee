//! `lrlens diff --rules`, against an enumeration of both grammars' sentences.

use std::collections::BTreeSet;

use fastrand::Rng;
use lrlens_ide::RulesDiff;
use serde_json::{Value, json};

use crate::parsers::EXPRESSIONS;
use crate::support::{self, diff, random};

fn compared(first: &str, second: &str) -> (i32, Value) {
    let run = diff(first, second, &["--rules", "--format", "json"]);
    let found = run.json();
    let fields = ["is_same", "agreed_length", "lost", "gained"];
    (run.status, fields.iter().map(|&field| found[field].clone()).collect())
}

#[test]
fn a_difference_is_a_shortest_sentence_and_says_who_has_it() {
    let (model, student) = ("S -> ( S ) S | ε", "S -> ( S ) | ε");
    let sentence = ["(", ")", "(", ")"];
    assert_eq!(compared(model, student), (1, json!([false, 3, [sentence], []])));
    assert_eq!(compared(student, model), (1, json!([false, 3, [], [sentence]])));
    assert_eq!(compared("S -> a S | ε", "S -> a S | a"), (1, json!([false, null, [[]], []])));
    assert_eq!(compared("S -> a", "S -> b"), (1, json!([false, 0, [["a"]], [["b"]]])));
    let text = diff(student, model, &["--rules"]).out;
    assert!(text.contains("differ at 4 tokens") && text.contains("Only in -: ( ) ( )"), "{text}");
    let long = format!("S -> a S | a | {} b", "a ".repeat(60));
    assert_eq!(compared("S -> a S | a", &long).1[1], 60);
}

#[test]
fn conflicts_and_precedence_do_not_count_and_only_a_proof_says_the_same() {
    let ambiguous = "%nonassoc '+'\n%%\ne: e '+' e | e '*' e | '(' e ')' | 'a' | error ;";
    assert_eq!(compared(EXPRESSIONS, ambiguous), (0, json!([null, 100, [], []])));
    let proved = (0, json!([true, null, [], []]));
    assert_eq!(compared("S -> a | S + S", "%%\ne: e '+' e | 'a' ;"), proved);
    assert_eq!(compared("S -> a b | a c", "@top S { \"a\" (\"b\" | \"c\") }"), proved);
    assert_eq!(compared("S -> S PLUS | a", "%token PLUS \"+\"\n%%\ns: s PLUS | 'a' ;"), proved);
    assert_eq!(compared("S -> a", "%start s t\n%%\ns: 'a' ;\nt: 'b' ;"), proved);
    assert_eq!(compared("S -> a", "@top S { \"a\" } @top T { \"b\" }"), proved);
    // The only sentences have 128 and 129 tokens.
    let doubling: String = (0..7).map(|own| format!("n{own} -> n{0} n{0}\n", own + 1)).collect();
    let longer = format!("s -> n0 n7\n{doubling}");
    assert_eq!(compared(&doubling, &longer), (0, json!([null, 100, [], []])));
}

#[test]
fn the_work_is_bounded_where_the_sets_grow_without_end() {
    let palindromes = "S -> a S a | b S b | c S c | ε";
    let (status, found) = compared(palindromes, "S -> a A | b S b | c S c | ε\nA -> S a");
    assert_eq!((status, &found[0]), (0, &Value::Null));
    assert!((12..100).contains(&found[1].as_u64().unwrap()), "{found}");
}

/// Upper-case letters are nonterminals, and `A` is the start.
type Rules = Vec<(char, String)>;

fn random_right_side(rng: &mut Rng) -> String {
    (0..rng.usize(..4)).map(|_| char::from(*rng.choice(b"aabbABC").unwrap())).collect()
}

/// Some of these changes keep the language, and the others often change only long sentences.
fn changed(rng: &mut Rng, mut rules: Rules) -> Rules {
    let index = rng.usize(..rules.len());
    let (lhs, rhs) = rules[index].clone();
    let Some((at, used)) = rhs.char_indices().find(|(_, own)| own.is_uppercase()) else {
        rules.push((lhs, rhs + &random_right_side(rng)));
        return rules;
    };
    let bodies = rules.iter().filter(|rule| rule.0 == used);
    let inlined: Rules =
        bodies.map(|rule| (lhs, format!("{}{}{}", &rhs[..at], rule.1, &rhs[at + 1..]))).collect();
    let kept = (inlined.len() - rng.usize(..2)).max(1);
    rules.splice(index..=index, inlined.into_iter().take(kept));
    rules
}

fn written(rules: &Rules) -> String {
    let symbol =
        |own: char| if own.is_uppercase() { format!(" {own}") } else { format!(" '{own}'") };
    let rule = |(lhs, rhs): &(char, String)| {
        format!("{lhs}:{} ;\n", String::from_iter(rhs.chars().map(symbol)))
    };
    format!("%start A\n%%\n{}", String::from_iter(rules.iter().map(rule)))
}

/// The least fixed point of the rules, over strings of up to this length.
fn sentences(rules: &Rules, longest: usize) -> BTreeSet<String> {
    let mut derived: BTreeSet<(char, String)> = "ab".chars().map(|own| (own, own.into())).collect();
    loop {
        let count = derived.len();
        for (lhs, rhs) in rules {
            let mut strings = BTreeSet::from([String::new()]);
            for symbol in rhs.chars() {
                let ends = || derived.iter().filter(|own| own.0 == symbol).map(|own| &own.1);
                let pairs = strings.iter().flat_map(|start| ends().map(move |end| (start, end)));
                let short = pairs.filter(|(start, end)| start.len() + end.len() <= longest);
                strings = short.map(|(start, end)| format!("{start}{end}")).collect();
            }
            derived.extend(strings.into_iter().map(|string| (*lhs, string)));
        }
        if derived.len() == count {
            return derived.into_iter().filter(|own| own.0 == 'A').map(|own| own.1).collect();
        }
    }
}

#[test]
fn the_comparison_agrees_with_an_enumeration() {
    const LONGEST: usize = 7;
    let mut outcomes = BTreeSet::new();
    for seed in random::seeds(120) {
        let mut rng = Rng::with_seed(seed);
        let first: Rules = "AABBCC".chars().map(|lhs| (lhs, random_right_side(&mut rng))).collect();
        let second = changed(&mut rng, first.clone());
        let sources = [&first, &second].map(|rules| support::source(&written(rules)));
        let found = RulesDiff::new([&sources[0], &sources[1]]).unwrap().json("");
        let context = format!("{first:?}\n{second:?}\n{found}");
        outcomes.insert(found["is_same"].as_bool());

        let (ours, theirs) = (sentences(&first, LONGEST), sentences(&second, LONGEST));
        let Some(length) = ours.symmetric_difference(&theirs).map(String::len).min() else {
            let agreed = found["agreed_length"].as_u64().unwrap_or(0) as usize;
            assert!(found["is_same"] == true || agreed >= LONGEST, "{context}");
            continue;
        };
        assert_eq!(found["is_same"], false, "{context}");
        assert_eq!(found["agreed_length"], json!(length.checked_sub(1)), "{context}");
        for (field, expected) in [("lost", &ours - &theirs), ("gained", &theirs - &ours)] {
            let shortest: Vec<String> =
                expected.into_iter().filter(|own| own.len() == length).collect();
            let given: Vec<Vec<String>> = serde_json::from_value(found[field].clone()).unwrap();
            assert_eq!(given.len(), shortest.len().min(1), "{context}");
            assert!(
                given.iter().all(|own| shortest.contains(&own.concat().replace('\'', ""))),
                "{context}"
            );
        }
    }
    assert_eq!(outcomes.len(), 3, "the seeds give proofs, agreements and differences");
}
