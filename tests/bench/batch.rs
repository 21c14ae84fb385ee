//! Whole processes.

use std::collections::BTreeSet;

use lrlens_syntax::{Edit, Mention, NameKind, Role, apply_edits};

use crate::measure::{
    LARGE, bison, command, corpus, lrlens, milliseconds, peak_mebibytes, process_time, report,
};
use crate::support::{self, read};

pub fn cold() {
    let small = ["awk.y", "jq.y", "lua.y"];
    for (title, names, ours, theirs) in [
        ("LALR(1)", LARGE, "lalr", "lalr"),
        ("IELR(1)", LARGE, "ielr", "ielr"),
        ("canonical LR(1)", small, "lr1", "canonical-lr"),
    ] {
        // A file's %expect may not hold under another algorithm, which would end both runs with an
        // error.
        let folder = tempfile::tempdir().unwrap();
        let row = |name| {
            let path = folder.path().join(name);
            std::fs::write(&path, read(corpus(name)).replace("%expect", "// %expect")).unwrap();
            (
                name,
                process_time(lrlens(&["check", "--algorithm", ours], &path), 21),
                process_time(
                    bison(&[&format!("-Flr.type={theirs}")], &path),
                    if ours == "lalr" { 5 } else { 1 },
                ),
            )
        };
        report(&format!("cold check, {title}"), "ms", &names.map(row));
    }
    let row = |name| {
        (
            name,
            peak_mebibytes(lrlens(&["check"], &corpus(name))),
            peak_mebibytes(bison(&[], &corpus(name))),
        )
    };
    report("peak memory", "MiB", &LARGE.map(row));
}

pub fn dialects() {
    let folder = tempfile::tempdir().unwrap();
    for (dialect, names, runs) in [
        ("lalrpop", &["solidity.lalrpop", "vrl.lalrpop", "nickel.lalrpop"][..], 1),
        ("lemon", &["sqlite.y"], 11),
        ("happy", &["haskell-src-exts.ly", "ghc.y"], 1),
    ] {
        let row = |&name: &&'static str| {
            let path = folder.path().join(name);
            std::fs::copy(support::peers::public(name), &path).unwrap();
            (
                name,
                process_time(lrlens(&["check"], &path), 21),
                process_time(support::peers::generator(dialect, &path), runs),
            )
        };
        report(
            &format!("cold check beside {dialect}"),
            "ms",
            &names.iter().map(row).collect::<Vec<_>>(),
        );
    }
}

/// The cells that Bison's report proves ambiguous, as state and token.
fn bisons_proofs(report: &str) -> Vec<(u64, String)> {
    let (mut state, mut tokens, mut proofs) = (0, "", Vec::new());
    for line in report.lines().map(str::trim) {
        if let Some(number) = line.strip_prefix("State ").and_then(|number| number.parse().ok()) {
            state = number;
        } else if let Some((_, rest)) = line.split_once("reduce conflict on token") {
            tokens = rest.trim_start_matches('s').trim().trim_end_matches(':');
        } else if line.starts_with("Example: ") && !tokens.is_empty() {
            proofs.push((state, std::mem::take(&mut tokens).to_string()));
        }
    }
    proofs
}

pub fn explain() {
    let folder = tempfile::tempdir().unwrap();
    let row = |name| {
        let (path, mut text) =
            (folder.path().join(name), read(corpus(name)).replace("%expect", "// %expect"));
        for directive in ["%left", "%right", "%nonassoc"].into_iter().filter(|_| name == "jq.y") {
            text = text.replace(directive, "%precedence");
        }
        std::fs::write(&path, &text).unwrap();
        let mut peer = command(
            "bison",
            &["-Wnone", "--report=counterexamples", "--report-file=report"],
            &path,
        );
        let theirs = milliseconds(|| drop(support::run(peer.current_dir(folder.path()), "")));
        let entries = support::json("explain", &text, &[])["conflicts"].take();
        let entries = entries.as_array().unwrap();
        let cells = |entry: &serde_json::Value| -> Vec<(u64, String)> {
            let states =
                entry["states"].as_array().unwrap().iter().map(|state| state.as_u64().unwrap());
            states
                .flat_map(|state| {
                    entry["tokens"]
                        .as_array()
                        .unwrap()
                        .iter()
                        .map(move |token| (state, token.as_str().unwrap().to_string()))
                })
                .collect()
        };
        let proved: BTreeSet<_> = entries
            .iter()
            .filter(|entry| entry["verdict"] == "ambiguous")
            .flat_map(cells)
            .collect();
        let proofs = bisons_proofs(&read(folder.path().join("report")));
        let is_missed = |(state, tokens): &&(u64, String)| {
            tokens.split(", ").any(|token| !proved.contains(&(*state, token.to_string())))
        };
        let tally = ["ambiguous", "lookahead", "merged", "undecided"].map(|verdict| {
            format!(
                "{} {verdict}",
                entries.iter().filter(|entry| entry["verdict"] == verdict).count()
            )
        });
        let cut_short = entries.iter().filter(|entry| entry["is_cut_short"] == true).count();
        println!(
            "{name}: {}; {cut_short} cut short; Bison proves {}, of which we miss {}",
            tally.join(", "),
            proofs.len(),
            proofs.iter().filter(is_missed).count()
        );
        (name, process_time(lrlens(&["explain"], &path), 3), theirs)
    };
    report(
        "explain with fixes, beside Bison's counterexamples",
        "ms",
        &["lua.y", "awk.y", "jq.y"].map(row),
    );
}

/// Copies of postgres.y's rules, each with nonterminals of its own, behind a token that selects it.
fn copies(count: usize) -> String {
    let source = support::source(&read(corpus("postgres.y")));
    let (text, reading) = (source.text(), &source.reading);
    let (first, last) = (reading.rules[0].span, reading.rules[reading.rules.len() - 1].span);
    let is_nonterminal =
        |mention: &Mention| reading.name(mention.name).kind == NameKind::Nonterminal;
    let start = reading.rules[0].name_span.of(text);
    let types = reading
        .mentions
        .iter()
        .filter(|mention| mention.role == Role::Attribute && is_nonterminal(mention));
    let declarations: Vec<_> =
        types.map(|mention| Edit::insert(mention.span.end(), "_0")).collect();
    let mut grammar = apply_edits(&text[..first.start()], &declarations);
    grammar += &format!(
        "all: {} ;\n",
        (0..count)
            .map(|copy| format!("\"copy {copy}\" {start}_{copy}"))
            .collect::<Vec<_>>()
            .join(" | ")
    );
    for copy in 0..count {
        let names =
            reading.mentions_in(first.to(last)).iter().filter(|mention| is_nonterminal(mention));
        let edits: Vec<_> =
            names.map(|mention| Edit::insert(mention.span.end(), format!("_{copy}"))).collect();
        grammar += &(apply_edits(&text[..last.end()], &edits).split_off(first.start()) + "\n");
    }
    grammar
}

pub fn scale() {
    let folder = tempfile::tempdir().unwrap();
    let [one, ten] = [1, 10].map(|count| {
        let (path, text) = (folder.path().join("copies.y"), copies(count));
        std::fs::write(&path, &text).unwrap();
        let states = support::json("check", &text, &[])["states"].as_f64().unwrap();
        let figures = [
            states,
            process_time(lrlens(&["check"], &path), 11),
            peak_mebibytes(lrlens(&["check"], &path)),
        ];
        println!(
            "  {count:2} x postgres.y: {states} states, {:.1} ms, {:.1} MiB",
            figures[1], figures[2]
        );
        figures
    });
    println!(
        "  growth: states {:.1}, time {:.1}, memory {:.1}",
        ten[0] / one[0],
        ten[1] / one[1],
        ten[2] / one[2]
    );
}

pub fn parse() {
    let folder = tempfile::tempdir().unwrap();
    for (parser, shape) in
        [("lr", "flat"), ("lr", "nested"), ("past-reduced", "flat"), ("past-reduced", "nested")]
    {
        let (before, after) = if shape == "flat" { ("a+", "") } else { ("(", ")") };
        let input = |pairs| before.repeat(pairs) + "a" + &after.repeat(pairs);
        let [short, long] = [50_000, 500_000].map(|pairs| {
            let path = folder.path().join("input");
            std::fs::write(&path, input(pairs)).unwrap();
            let script = format!(
                "exec \"$0\" parse grammars/expressions.grammar - --parser {parser} \
                 --format json < \"$1\""
            );
            process_time(command("sh", &["-c", &script, &support::binary()], &path), 5)
        });
        println!(
            "  {parser:12} {shape:6} 100,000 tokens {short:6.1} ms   1,000,000 tokens \
             {long:6.1} ms   growth {:.1}",
            long / short
        );
    }
}
