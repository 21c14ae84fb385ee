//! What a one-line mistake costs: its cause in the editor, `diff` and `explain`.

use fastrand::Rng;
use lrlens_ide::{Edit, apply_edits};
use serde_json::{Value, json};

use crate::measure::{LARGE, bison, corpus, milliseconds, percentile, process_time, report};
use crate::support::client::{Client, change};
use crate::support::{self, mistakes, read};

const URI: &str = "file:///bench.y";

/// The first six seeded mistakes that add conflicts.
fn slips(text: &str) -> Vec<Edit> {
    let old = support::analyse(text);
    let all = (0..).filter_map(|seed| mistakes::slip(&mut Rng::with_seed(seed), &old.source));
    let conflicts = |edit: &Edit| {
        support::analyse(&apply_edits(text, std::slice::from_ref(edit))).conflict_counts().total()
    };
    all.filter(|edit| conflicts(edit) > old.conflict_counts().total()).take(6).collect()
}

/// From the edit until one diagnostic names the cause of its conflicts.
fn cause_time(text: &str, edits: &[Edit]) -> f64 {
    let mut client = Client::start();
    client.open(URI, text);
    client.diagnostics(URI, 1);
    // A lone conflict on the changed line keeps its own code.
    let is_cause = |own: &&Value| {
        own["severity"].as_u64() < Some(3)
            && ["new-conflicts", "shift-reduce", "reduce-reduce"]
                .iter()
                .any(|&code| own["code"] == code)
    };
    let changes: Vec<_> =
        edits.iter().rev().map(|edit| change(text, edit.span.range(), &edit.text)).collect();
    milliseconds(|| {
        client.edit(URI, 2, json!(changes));
        client.diagnostics_where(URI, 2, |found| found.iter().filter(is_cause).count() == 1);
    })
}

pub fn mistakes() {
    let figures = LARGE.map(|name| {
        let text = read(corpus(name));
        let times = slips(&text).into_iter().map(|slip| {
            let (source, mut rng) = (support::source(&text), Rng::with_seed(1));
            let mut among: Vec<Edit> = (0..3)
                .filter_map(|_| mistakes::harmless(&mut rng, &source))
                .chain([slip.clone()])
                .collect();
            among.sort_by_key(|edit| edit.span);
            let new = apply_edits(&text, std::slice::from_ref(&slip));
            let (mut explained, mut lines) = (json!(null), 0);
            let times = [
                cause_time(&text, &[slip]),
                cause_time(&text, &among),
                milliseconds(|| assert_eq!(support::diff(&text, &new, &[]).status, 1)),
                milliseconds(|| {
                    lines = support::lrlens(&["explain", "-"], &new).out.lines().count()
                }),
                milliseconds(|| explained = support::json("explain", &new, &[])),
            ];
            let entries = explained["conflicts"].as_array().unwrap();
            let undecided = entries.iter().filter(|own| own["verdict"] == "undecided").count();
            println!(
                "  {name}: {:.0} ms, {lines} lines; as JSON {:.0} ms, {undecided} of {} undecided",
                times[3],
                times[4],
                entries.len()
            );
            times
        });
        (name, times.collect::<Vec<_>>(), process_time(bison(&[], &corpus(name)), 5))
    });
    for (index, title) in [
        "cause at the edit",
        "cause among three harmless changes",
        "diff",
        "explain",
        "explain as JSON",
    ]
    .into_iter()
    .enumerate()
    {
        for (share, which) in [(0.5, "median"), (1.0, "slowest")] {
            let time = |all: &[[f64; 5]]| {
                percentile(&all.iter().map(|own| own[index]).collect::<Vec<_>>(), share)
            };
            report(
                &format!("{title}, {which}"),
                "ms",
                &figures.each_ref().map(|(name, all, peer)| (*name, time(all), *peer)),
            );
        }
    }
}
