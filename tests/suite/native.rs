//! The native notation, as docs/notation.md defines it.

use lrlens_ide::apply_edits;

use crate::support::{self, findings, problems, productions};

#[track_caller]
fn reads(text: &str, expected: &[&str]) {
    assert_eq!(productions(text), expected);
    assert_eq!(support::source(text).reading.problems, []);
}

#[test]
fn every_arrow_starts_a_rule() {
    for arrow in ["→", "⟶", "->", "-->", "::=", ":", "="] {
        reads(&format!("S {arrow} a T\nT\n  {arrow} b"), &["S → a T", "T → b"]);
        reads(&format!("S{arrow}-a|b"), &["S → - a", "S → b"]);
    }
    reads("S → a T\nT -> b\nT ⟶ c", &["S → a T", "T → b", "T → c"]);
}

#[test]
fn every_spelling_of_empty_is_empty() {
    for empty in ["ε", "ϵ", "ɛ", "𝜀", "λ", "epsilon", "%empty", "\"\"", ""] {
        reads(&format!("S -> a S | {empty}"), &["S → a S", "S →"]);
    }
    reads("T -> λ x . T | x", &["T → λ x . T", "T → x"]);
}

#[test]
fn labels_comments_and_terminators_are_no_symbols() {
    reads("# c\n1. S -> a T ; // c\n2. T -> b /* c */ ; # it's a comment\n", &["S → a T", "T → b"]);
    reads("S -> a # T\nT -> b ; # c", &["S → a # T", "T → b ; # c"]);
    reads("S -> a T ; T -> b ;", &["S → a T", "T → b"]);
}

#[test]
fn quotes_and_primes_are_told_apart() {
    reads(
        "E -> x E′\nE' -> x'+'E’ | \"\\\" | '\\'' | ‘+’ + \"+\"",
        &["E → x E'", "E' → x + E'", "E' → \\", "E' → '", "E' → + + +"],
    );
    reads("S -> \"S\" $ S | x", &["S → \"S\" \"$\" S", "S → x"]);
}

#[test]
fn compact_notation_keeps_declared_tokens_whole() {
    reads("%compact\n%token id /x/\nS -> (S)S | id | ab", &["S → ( S ) S", "S → id", "S → a b"]);
    reads("%spaced\nS -> aSb | S x", &["S → aSb", "S → S x"]);
}

#[test]
fn the_start_production_is_added_only_where_needed() {
    let first = |text| support::json("table", text, &[])["productions"][0].to_string();
    assert_eq!(first("Z -> E\nE -> a"), r#"{"lhs":"Z","rhs":["E"]}"#);
    assert_eq!(first("S -> S' a\nS' -> b"), r#"{"lhs":"S''","rhs":["S"]}"#);
    assert_eq!(first("%start Z\nE -> a\nZ -> E"), r#"{"lhs":"Z","rhs":["E"]}"#);
}

#[test]
fn ebnf_is_multiplied_out_and_shares_repetitions() {
    reads("%ebnf\nS -> a? (b | c)", &["S → a b", "S → a c", "S → b", "S → c"]);
    reads(
        "%ebnf\nS -> x* a | {x} b",
        &["S → x* a", "S → a", "S → x* b", "S → b", "x* → x", "x* → x* x"],
    );
    for text in [
        "S -> x* a | x b",
        "S -> x+ a | x* b",
        "S -> a? a? b",
        "S -> (a?)* b",
        "S -> a? | b?",
        "S -> (a*)* b",
    ] {
        assert_eq!(findings(&format!("%ebnf\n{text}")), [""; 0], "{text}");
    }
}

#[test]
fn a_doubtful_reading_is_stated_and_its_fix_settles_it() {
    for (text, expected) in [
        ("S -> a T ;\nT -> b U\nU -> c ;", "warning notation @T"),
        ("S -> a T\nT = b", "warning notation @="),
        ("S -> +||-", "warning notation @+||-"),
        ("S -> a\n  -> b", "warning notation @->"),
        ("Grammar 4.1\nS -> a", "warning notation @Grammar 4.1"),
        ("Example: sums\nS -> a", "warning notation @Example: sums"),
        ("S := a T\nT := b", "error syntax @:="),
        ("S ➔ a T\nT ➔ b", "error syntax @➔"),
        ("S −→ a T\nT −→ b", "error syntax @−→"),
        ("S \u{f0e0} a T\nT \u{f0e0} b", "error syntax @\u{f0e0}"),
        ("S -> a ∣ b ∣ c", "warning notation @∣"),
        ("S -> a S | eps", "warning notation @eps"),
        ("S = \"a\", T ;\nT = \"b\", \"c\" ;", "warning notation @,"),
        ("S → x T, T → a", "warning notation @,"),
        ("⟨list⟩ ::= ⟨itme⟩\n⟨item⟩ ::= x", "warning undefined-symbol @⟨itme⟩"),
        ("S -> \"(\" x* \")\"", "warning notation @*"),
        ("S -> aSb | c", "information notation @aSb"),
        ("<list> ::= <itme>\n<item> ::= x", "warning undefined-symbol @<itme>"),
        ("%token NUM\nS -> NUM NUN", "warning undefined-symbol @NUN"),
        ("%lefft +\nS -> a + a", "warning unknown-directive @%lefft"),
    ] {
        assert_eq!(findings(text), [expected], "{text}");
        let fixed = apply_edits(text, &problems(text)[0].fixes[0].edits);
        assert_eq!(findings(&fixed), [""; 0], "{fixed}");
    }
}

#[test]
fn case_and_a_final_s_make_no_misspelling() {
    assert_eq!(findings("digits -> digit | digits Digits | DIGITS"), [""; 0]);
}

#[test]
fn one_mistake_gives_one_diagnostic() {
    for (text, expected) in [
        ("S -> a \"b T\nT -> c", "error syntax @\""),
        ("S -> a T /* open\nT -> c", "error syntax @/*"),
        ("S -> a T ;\nT -> b ;\nHalf\n", "error syntax @Half"),
        ("%ebnf\nS -> a (T | b\nT -> c", "error syntax @("),
        ("%ebnf\nS -> a T)\nT -> c", "error syntax @)"),
        ("%algorithm ll2\nS -> a", "error syntax @%algorithm ll2"),
        ("%start T\nS -> a", "error undefined-symbol @T"),
        ("S -> a %prec", "error syntax @%prec"),
        ("S -> S a", "error unproductive-rule @S"),
    ] {
        assert_eq!(findings(text), [expected], "{text}");
    }
}

#[test]
fn other_languages_get_one_note() {
    for text in [
        "Package calc;\nTokens\n  plus = '+';\nProductions\n  e = {sum} e plus e;\n",
        "%package \"calc\";\n%terminals PLUS;\n%goal e;\n%%\ne = e PLUS e ;\n",
        "English grammar in short.\nA verb follows its subject.\n\
         Note: there are exceptions\nLearn them by heart.\n",
    ] {
        assert_eq!(findings(text), ["information unknown-dialect @"], "{text}");
        assert_eq!(support::json("check", text, &[])["dialect"], "unknown");
    }
}

#[test]
fn a_hyphen_joins_names_once_a_rules_name_has_one() {
    reads("S → a-b T\nT → c", &["S → a - b T", "T → c"]);
    reads("Sum → x\n  a-b = c", &["Sum → x a - b = c"]);
    reads(
        "item-list → item-list string-literal | E\nE → E-T | T\nT → x - y",
        &[
            "item-list → item-list string-literal",
            "item-list → E",
            "E → E - T",
            "E → T",
            "T → x - y",
        ],
    );
    reads(
        "%ebnf\nall = one-word+ ;\none-word = 'x' ;",
        &["one-word → x", "one-word+ → one-word", "one-word+ → one-word+ one-word"],
    );
}

#[test]
fn bullets_and_bare_numbers_label_rules() {
    reads("• S → a T\n• T → b", &["S → a T", "T → b"]);
    reads("0 S → a T\n1 T → b\n2   | 7 | c", &["S → a T", "T → b", "T → 7", "T → c"]);
    reads("D → 0 |\n  1 | 2", &["D → 0", "D → 1", "D → 2"]);
}

#[test]
fn a_subscript_stays_with_its_letter() {
    assert_eq!(productions("S → aS₁\nS₁ → bS₁ | c"), ["S → a S₁", "S₁ → b S₁", "S₁ → c"]);
}
