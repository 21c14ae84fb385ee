//! The textbook's transformations keep the language and reach their forms.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use lrlens_ide::{Control, Form, Source, Span, apply_edits, transform};

use crate::support::{self, analyse, cursor, findings, lrlens, random};

type Row = Vec<String>;

/// The productions that the reader finds, and the start symbol.
struct Rules {
    start: String,
    rows: BTreeMap<String, Vec<Row>>,
}

impl Rules {
    fn of(source: &Source) -> Self {
        let (reading, grammar) = (&source.reading, source.reading.grammar.as_ref().unwrap());
        assert!(!reading.has_errors(), "{}", source.text());
        let word = |symbol| {
            let shown = reading.shown(symbol);
            if grammar.is_terminal(symbol) {
                source.dialect().literal_text(shown).unwrap_or(shown.to_string())
            } else {
                format!("<{shown}>")
            }
        };
        let is_added = reading.name(reading.name_of(grammar.start())).is_generated;
        let mut rows = BTreeMap::<String, Vec<Row>>::new();
        for production in grammar.productions().filter(|&own| !is_added || !grammar.is_start(own)) {
            rows.entry(word(grammar.lhs(production)))
                .or_default()
                .push(grammar.rhs(production).iter().map(|&own| word(own)).collect());
        }
        let first = grammar.productions_of(grammar.start())[0];
        Self { start: word(if is_added { grammar.rhs(first)[0] } else { grammar.start() }), rows }
    }

    fn all(&self) -> impl Iterator<Item = (&String, &Row)> {
        self.rows.iter().flat_map(|(name, rows)| rows.iter().map(move |row| (name, row)))
    }

    /// By nonterminal: its sentences up to the length, as the least fixed point of the rules.
    fn languages(&self, longest: usize) -> BTreeMap<String, BTreeSet<Row>> {
        let mut languages: BTreeMap<String, BTreeSet<Row>> =
            self.rows.keys().map(|own| (own.clone(), BTreeSet::new())).collect();
        loop {
            let mut has_grown = false;
            for (name, row) in self.all() {
                let mut starts = BTreeSet::from([Row::new()]);
                for symbol in row {
                    let only = BTreeSet::from([vec![symbol.clone()]]);
                    let ends = languages.get(symbol).unwrap_or(&only);
                    let pairs =
                        starts.iter().flat_map(|start| ends.iter().map(move |end| (start, end)));
                    starts = pairs
                        .filter(|(start, end)| start.len() + end.len() <= longest)
                        .map(|(start, end)| [&start[..], end].concat())
                        .collect();
                }
                starts
                    .into_iter()
                    .for_each(|own| has_grown |= languages.get_mut(name).unwrap().insert(own));
            }
            if !has_grown {
                return languages;
            }
        }
    }

    fn sentences(&self, longest: usize) -> BTreeSet<Row> {
        self.languages(longest).remove(&self.start).unwrap()
    }

    /// The nonterminals that `next` leads to from the name, in one or more steps.
    fn reached<'a>(
        &'a self,
        name: &'a str,
        next: impl Fn(&'a Row) -> &'a [String],
    ) -> BTreeSet<&'a String> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![name]);
        while let Some(own) = pending.pop() {
            let used =
                self.rows[own].iter().flat_map(&next).filter(|used| self.rows.contains_key(*used));
            pending.extend(used.filter(|&used| found.insert(used)).map(String::as_str));
        }
        found
    }

    /// A nonterminal is productive if it is nullable here.
    fn without_terminals(&self) -> Self {
        let erased =
            |row: &Row| row.iter().filter(|own| self.rows.contains_key(*own)).cloned().collect();
        let rows =
            self.rows.iter().map(|(name, rows)| (name.clone(), rows.iter().map(erased).collect()));
        Self { start: self.start.clone(), rows: rows.collect() }
    }

    fn has_form(&self, form: Form) -> bool {
        let is_rule = |own: &String| self.rows.contains_key(own);
        let may_be_empty =
            |name: &String| *name == self.start && self.all().all(|(_, row)| !row.contains(name));
        let empty = self.languages(0);
        match form {
            Form::Bnf => true,
            Form::NoUseless => {
                let productive = self.without_terminals().languages(0);
                let reached = self.reached(&self.start, |row| row);
                self.rows.keys().all(|own| {
                    !productive[own].is_empty() && (*own == self.start || reached.contains(own))
                })
            }
            Form::NoEmpty => self.all().all(|(name, row)| !row.is_empty() || may_be_empty(name)),
            Form::NoUnit => self.all().all(|(_, row)| row.len() != 1 || !is_rule(&row[0])),
            Form::NoLeftRecursion => self.rows.keys().all(|name| {
                let nullable = |row: &Row| {
                    row.iter()
                        .take_while(|own| empty.get(*own).is_some_and(|own| !own.is_empty()))
                        .count()
                };
                !self.reached(name, |row| &row[..row.len().min(nullable(row) + 1)]).contains(name)
            }),
            Form::LeftFactored => self.rows.values().all(|rows| {
                rows.iter().map(|row| row.first()).collect::<BTreeSet<_>>().len() == rows.len()
            }),
            Form::Cnf => self.all().all(|(name, row)| match &row[..] {
                [] => may_be_empty(name),
                [only] => !is_rule(only),
                all => all.len() == 2 && all.iter().all(is_rule),
            }),
            Form::Gnf => self.all().all(|(name, row)| match &row[..] {
                [] => may_be_empty(name),
                [first, rest @ ..] => !is_rule(first) && rest.iter().all(is_rule),
            }),
            Form::Ll1 => self.has_form(Form::NoLeftRecursion) && self.has_form(Form::LeftFactored),
        }
    }
}

/// The start of a file, and the text of a rule from its name and its rows.
type Style = (&'static str, fn(&str, Vec<String>) -> String);

fn filled(rows: Vec<String>, empty: &str) -> Vec<String> {
    rows.into_iter().map(|own| if own.is_empty() { empty.to_string() } else { own }).collect()
}

const STYLES: [Style; 8] = [
    ("", |name, rows| format!("{name} -> {}\n", filled(rows, "ε").join(" | "))),
    ("%compact\n", |name, rows| {
        format!("{name} → {}\n", filled(rows, "λ").join(" | ").replace(' ', "").replace('|', " | "))
    }),
    ("%ebnf\n", |name, rows| format!("{name} ::= {}\n", filled(rows, "ε").join("\n  | "))),
    ("%start S\n%%\n", |name, rows| format!("{name}: {} ;\n", rows.join(" | "))),
    ("%token_type {int}\np ::= s.\n", |name, rows| {
        rows.iter().map(|row| format!("{name} ::= {row}.\n")).collect()
    }),
    (
        "%name p S\n%tokentype { T }\n%token a { A } b { B } c { C }\n%%\nopt(x) : x { () } | { () }\n",
        |name, rows| format!("{name} :: {{ () }}\n{name} : {} {{ () }}\n", rows.join(" { () } | ")),
    ),
    ("grammar;\npub ", |name, rows| {
        format!("{name}: () = {{ {} }};\n", filled(rows, "=> ()").join(", "))
    }),
    ("@top P { s }\n", |name, rows| format!("{name} {{ {} }}\n", filled(rows, "\"\"").join(" | "))),
];

/// In the style that the seed picks.
fn random_grammar(seed: u64) -> String {
    let (mut rng, style) = (Rng::with_seed(seed), seed as usize % STYLES.len());
    let names = &if matches!(style, 4 | 7) { ["s", "x", "y", "z"] } else { ["S", "A", "B", "C"] }
        [..rng.usize(1..5)];
    let symbol = |rng: &mut Rng| {
        let token = rng.choice(["a", "b", "c"]).unwrap();
        let own = match (rng.bool(), style) {
            (true, _) => rng.choice(names).unwrap().to_string(),
            (_, 3) => format!("'{token}'"),
            (_, 4) => token.to_uppercase(),
            (_, 6 | 7) => format!("\"{token}\""),
            _ => token.to_string(),
        };
        match (rng.usize(..16), style) {
            (operator @ 0..3, 2 | 6 | 7) => own + ["?", "*", "+"][operator],
            (3, 2 | 7) => format!("({own} | {})", names[0]),
            (3, 5) => format!("opt({own})"),
            _ => own,
        }
    };
    let mut text = STYLES[style].0.to_string();
    for name in names {
        let row = |rng: &mut Rng| {
            (0..[0, 1, 1, 2, 2, 3, 3][rng.usize(..7)])
                .map(|_| symbol(rng))
                .collect::<Vec<_>>()
                .join(" ")
        };
        text += &STYLES[style].1(name, (0..rng.usize(1..4)).map(|_| row(&mut rng)).collect());
    }
    text
}

#[test]
fn each_result_has_its_form_and_the_same_sentences() {
    const LONGEST: usize = 4;
    let (mut changed, mut too_large) = (0, 0);
    for seed in random::seeds(240) {
        let text = random_grammar(seed);
        let source = support::source(&text);
        let before = Rules::of(&source).sentences(LONGEST);
        let is_productive = !Rules::of(&source).without_terminals().sentences(0).is_empty();
        for (key, form) in Form::ALL {
            let result = match transform(&source, form) {
                Err(lrlens_ide::Refusal::NoSentence) if !is_productive => continue,
                Err(lrlens_ide::Refusal::TooLarge) if form == Form::Gnf => {
                    too_large += 1;
                    continue;
                }
                other => other.unwrap_or_else(|why| panic!("{key}: {why}\n{text}")),
            };
            if result.loss.as_ref().is_some_and(|why| why.contains("would drop the rule")) {
                assert_eq!(source.dialect().key(), "lezer");
                continue;
            }
            let new = source.edited(result.text(&source).to_string());
            let shown = format!("{key} of\n{text}gives\n{}", new.text());
            assert_eq!(new.dialect(), source.dialect(), "{shown}");
            let rules = Rules::of(&new);
            if new.text().len() < 5_000 {
                assert_eq!(rules.sentences(LONGEST), before, "{shown}");
            } else {
                assert_eq!(rules.sentences(2), Rules::of(&source).sentences(2), "{shown}");
            }
            // Lezer's reader inlines and merges rules, so its productions are not the written ones.
            assert!(rules.has_form(form) || source.dialect().key() == "lezer", "{shown}");
            changed += usize::from(!result.steps.is_empty());
        }
    }
    assert!(changed > 800 && too_large * 100 < changed, "{changed} changed, {too_large} too large");
}

fn converted(text: &str, form: &str) -> String {
    lrlens(&["transform", "-", "--to", form], text).out
}

/// The expected grammars are those of Aho, Lam, Sethi and Ullman, section 4.3.
#[test]
fn the_results_are_the_books() {
    assert_eq!(
        converted("# Sums\nE -> E + T | T\nT -> T * F | F\nF -> ( E )  |  id # factors\n", "ll1"),
        "# Sums\nE -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E )  |  id # factors\n"
    );
    assert_eq!(
        converted("S → A a | b\nA → A c | S d | ε\n", "no-left-recursion"),
        "S → A a | b\nA → b d A' | A'\nA' → c A' | a d A' | ε\n"
    );
    assert_eq!(
        converted("S → i E t S | i E t S e S | a\nE → b\n", "left-factored"),
        "S → i E t S S' | a\nS' → e S | ε\nE → b\n"
    );
}

#[test]
fn ll1_finds_a_hidden_prefix_and_says_what_is_left() {
    assert_eq!(converted("S → A x | a y\nA → a\n", "ll1"), "S → a S'\nS' → x | y\n");
    let dangling = lrlens(&["transform", "-", "--to", "ll1"], "S → i S | i S e S | a\n");
    assert!(
        dangling.status == 1 && dangling.err.contains("on e in S': FIRST meets FOLLOW"),
        "{}",
        dangling.err
    );
}

#[test]
fn writing_is_refused_where_an_action_would_be_lost() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let write = |text: &str| {
        std::fs::write(&file, text).unwrap();
        let run = lrlens(
            &["transform", file.path().to_str().unwrap(), "--to", "no-left-recursion", "--write"],
            "",
        );
        (run.status, run.err, support::read(&file))
    };
    for text in ["%%\nl: l 'a' { f(); } | 'b' ;\n", "%%\ns: l { f($1); } ;\nl: l 'a' | 'b' ;\n"] {
        let (status, why, after) = write(text);
        assert!(status == 1 && why.contains("action on line 2") && after == text, "{why}");
    }
    let ranked = "%left '+'\n%%\ne: e '+' e | 'n' ;\n";
    let (status, why, after) = write(ranked);
    assert!(status == 1 && why.contains("precedence on line 3") && after == ranked, "{why}");
    let kept = "%%\ns: l | 'c' { f(); } 'd' { g(); } ;\n";
    assert_eq!(
        write(&format!("{kept}l: l 'a' | 'b' ;\n")).2,
        format!("{kept}l: 'b' l1 ;\nl1: 'a' l1 | %empty ;\n")
    );
}

#[test]
fn a_result_past_the_limit_is_refused() {
    let names: Vec<String> = (0..40).map(|own| format!("N{own}")).collect();
    let text = format!("S -> {}\n", names.join(" "))
        + &names.iter().map(|own| format!("{own} -> a | ε\n")).collect::<String>();
    assert!(
        lrlens(&["transform", "-", "--to", "no-empty"], &text)
            .err
            .contains("limit of 200000 symbols")
    );
    assert_eq!(lrlens(&["transform", "-", "--to", "cnf"], &text).status, 0);
}

#[test]
fn a_file_that_asks_for_ll1_gets_its_causes_and_their_transformations() {
    let text = "%algorithm ll1\nS → E | a b | a c | O d\nE → E + n | n\nO → d | ε\n";
    assert_eq!(
        findings(text),
        ["error ll1-conflict @a c", "error ll1-conflict @E + n", "error ll1-conflict @d"]
    );
    let causes = support::problems(text)
        .into_iter()
        .map(|own| own.message.lines().next().unwrap().split(": ").nth(1).unwrap().to_string());
    assert_eq!(Vec::from_iter(causes), ["a common prefix", "left recursion", "FIRST meets FOLLOW"]);
    let (analysis, place) = (analyse(text), Span::at(text.find("E + n").unwrap()));
    let fixes =
        lrlens_ide::quick_fixes(&analysis.source, Some(&analysis), place, &Control::default())
            .unwrap();
    assert!(apply_edits(text, &fixes[0].fix.edits).contains("E → n E'\nE' → + n E' | ε\n"));
    assert_eq!(findings("// lrlens: ll1\n%%\nl: l 'a' | 'b' ;"), ["error ll1-conflict @l 'a'"]);
}

/// The text after the action, or the reason why it is refused.
fn refactored(fixture: &str, title: &str) -> Result<String, String> {
    let (text, offset) = cursor(fixture);
    let actions = lrlens_ide::refactorings(&analyse(&text), Span::at(offset), &Control::default());
    let action = actions
        .into_iter()
        .find(|own| own.fix.title.starts_with(title))
        .unwrap_or_else(|| panic!("no {title}"));
    action.refusal.map_or(Ok(apply_edits(&text, &action.fix.edits)), Err)
}

#[test]
fn an_action_on_a_rule_changes_only_that_rule() {
    let rest = "B → B b | c | c d\n";
    assert_eq!(
        refactored(&format!("‸A → A a | B\n{rest}"), "Remove left"),
        Ok(format!("A → B A'\nA' → a A' | ε\n{rest}"))
    );
    let refused = refactored("%%\n‸l: 'a' { f(); } | 'a' 'b' ;", "Left-factor");
    assert_eq!(refused, Err("Not applied, because the action on line 2 would be lost".to_string()));
}

#[test]
fn precedence_becomes_one_rule_per_level() {
    let rules =
        "%%\n‸e: e '+' e { $$ = $1 + $3; } | e POW e | '-' e %prec NEG | '(' e ')' | 'n' ;\n";
    assert_eq!(
        refactored(
            &format!("%left '+'\n%precedence NEG\n%right POW\n{rules}"),
            "Turn the precedence"
        )
        .unwrap(),
        "%token POW\n%%\ne: e '+' e1 { $$ = $1 + $3; } | e1 ;\ne1: '-' e1 | e2 ;\ne2: e3 POW e1 | e3 ;\ne3: '(' e ')' | 'n' ;\n"
    );
    let low_prefix = refactored(
        &format!("%precedence NEG\n%left '+'\n%right POW\n{rules}"),
        "Turn the precedence",
    );
    assert!(low_prefix.unwrap_err().contains("loses"));
}

#[test]
fn the_lr_commands_are_clear_about_a_file_that_asks_for_ll1() {
    let text = "%algorithm ll1\nE → E + n | n\n";
    assert!(lrlens(&["table", "-"], text).out.starts_with("LR(1), "));
    assert_eq!(lrlens(&["check", "-", "-a", "lalr"], text).status, 0);
    for command in ["fix", "explain"] {
        let run = lrlens(&[command, "-"], text);
        assert!(run.err.contains("lrlens transform --to ll1"), "{command}: {}", run.err);
    }
}
