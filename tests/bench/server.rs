//! The real server, over its standard input and output.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use fastrand::Rng;
use lrlens_syntax::{Kind, NameKind, Role, Source};
use serde_json::{Value, json};

use crate::measure::{self, LARGE, bison, corpus, milliseconds, percentile, process_time, report};
use crate::support::client::{Client, at, change, position};
use crate::support::{self, read};

const URI: &str = "file:///bench.grammar";
const EDITS: usize = 100;
const PEER_RUNS: usize = 10;
/// As in fast typing. About half of the edits come while the background search is running.
const LONGEST_PAUSE_MS: u64 = 200;

struct Session {
    client: Client,
    source: Source,
    version: i32,
    rng: Rng,
}

impl Session {
    fn open(path: &Path) -> Self {
        let (mut client, text) = (Client::start(), read(path));
        client.open(URI, &text);
        client.diagnostics(URI, 1);
        Self {
            client,
            source: Source::new(text, Default::default()),
            version: 1,
            rng: Rng::with_seed(1),
        }
    }

    /// The time from sending the edit to its diagnostics.
    fn replace(&mut self, range: std::ops::Range<usize>, new: &str) -> f64 {
        let mut text = self.source.text().to_string();
        let changes = json!([change(&text, range.clone(), new)]);
        text.replace_range(range, new);
        (self.source, self.version) = (self.source.edited(text), self.version + 1);
        self.client.take_unread();
        milliseconds(|| {
            self.client.edit(URI, self.version, changes);
            self.client.diagnostics(URI, self.version);
        })
    }

    /// Adds a random token to the end of a random alternative. Every edit stays, so no grammar
    /// comes twice.
    fn edit_rule(&mut self) -> f64 {
        std::thread::sleep(Duration::from_millis(self.rng.u64(..LONGEST_PAUSE_MS)));
        let (reading, text) = (&self.source.reading, self.source.text());
        let is_rule = |own: &&lrlens_syntax::Alternative| {
            reading.name(reading.rule_of(own).name).kind == NameKind::Nonterminal
                && !reading.mentions_in(own.symbols).is_empty()
        };
        let alternatives: Vec<_> = reading.alternatives.iter().filter(is_rule).collect();
        let tokens = alternatives.iter().flat_map(|own| reading.mentions_in(own.symbols)).filter(
            |mention| {
                let name = reading.name(mention.name);
                mention.role == Role::Use
                    && name.kind == NameKind::Terminal
                    && name.symbol.is_some()
            },
        );
        let token =
            format!(" {}", self.rng.choice(tokens.collect::<Vec<_>>()).unwrap().span.of(text));
        let end = self.rng.choice(&alternatives).unwrap().symbols.end();
        let old = reading.grammar.clone();
        let time = self.replace(end..end, &token);
        assert!(!self.source.tree.has_syntax_errors());
        if old == self.source.reading.grammar { self.edit_rule() } else { time }
    }

    fn edit_aside(&mut self) -> f64 {
        std::thread::sleep(Duration::from_millis(self.rng.u64(..LONGEST_PAUSE_MS)));
        let asides: Vec<_> = self
            .source
            .tree
            .tokens()
            .filter(|token| matches!(token.kind, Kind::Action | Kind::Comment))
            .collect();
        let token = *self.rng.choice(&asides).unwrap();
        let inside = token.span.start() + if token.kind == Kind::Action { 1 } else { 2 };
        self.replace(inside..inside, "x")
    }

    /// The server's background search would slow the work down.
    fn while_stopped<T>(&self, work: impl FnOnce() -> T) -> T {
        let signal = |name: &str| {
            let command = format!("kill -{name} {}", self.client.process.id());
            assert!(Command::new("sh").args(["-c", &command]).status().unwrap().success());
        };
        signal("STOP");
        let result = work();
        signal("CONT");
        result
    }

    fn request_time(&mut self, method: &str, params: &Value) -> f64 {
        let samples: Vec<f64> = (0..21)
            .map(|_| {
                milliseconds(|| {
                    assert!(!self.client.request(method, params.clone()).is_null(), "{method}")
                })
            })
            .collect();
        percentile(&samples, 0.5)
    }

    /// Where the production starts whose initial item is in the most states.
    fn most_used_production(&self) -> usize {
        let table = support::table(&self.source, lrlens_grammar::Algorithm::Lalr);
        let grammar = table.grammar();
        let firsts = grammar.nonterminals().filter_map(|symbol| {
            grammar.useful_productions_of(symbol).find(|&own| !grammar.rhs(own).is_empty())
        });
        self.source
            .reading
            .origin(
                firsts.max_by_key(|&own| table.states_with(grammar.item(own, 0)).count()).unwrap(),
            )
            .span
            .start()
    }
}

pub fn edits() {
    let figures = LARGE.map(|name| {
        let mut session = Session::open(&corpus(name));
        let place = at(URI, session.source.text(), session.most_used_production());
        let hover = session.request_time("textDocument/hover", &place);
        let asides: Vec<f64> = (0..EDITS).map(|_| session.edit_aside()).collect();
        // The machine's speed drifts, so the peer's runs are spread among the edits.
        let (mut rules, mut peer) = (Vec::new(), Vec::new());
        for _ in 0..PEER_RUNS {
            rules.extend((0..EDITS / PEER_RUNS).map(|_| session.edit_rule()));
            peer.push(session.while_stopped(|| process_time(bison(&[], &corpus(name)), 1)));
        }
        let peer = percentile(&peer, 0.5);
        (
            name,
            [percentile(&rules, 0.5), percentile(&rules, 0.95), percentile(&asides, 0.5), hover],
            peer,
        )
    });
    for (index, title) in [
        "rule edit, median",
        "rule edit, 95th percentile",
        "action or comment edit, median",
        "hover, median",
    ]
    .into_iter()
    .enumerate()
    {
        report(title, "ms", &figures.map(|(name, ours, peer)| (name, ours[index], peer)));
    }
}

pub fn features() {
    let mut session = Session::open(&corpus("postgres.y"));
    let text = session.source.text().to_string();
    let offset = text.find("\na_expr:").unwrap() + 1;
    let mut params = at(URI, &text, offset);
    params["range"] =
        json!({"start": position(&text, offset), "end": position(&text, offset + 3000)});
    params["context"] = json!({"includeDeclaration": true, "diagnostics": [], "triggerKind": 1});
    (params["newName"], params["options"], params["positions"]) = (
        json!("renamed"),
        json!({"tabSize": 4, "insertSpaces": true}),
        json!([params["position"]]),
    );
    let methods = "references rename completion documentSymbol foldingRange selectionRange \
        semanticTokens/full inlayHint codeLens formatting codeAction";
    for method in methods.split(' ') {
        println!(
            "  {method:20} {:6.1} ms",
            session.request_time(&format!("textDocument/{method}"), &params)
        );
    }
}

pub fn lezer() {
    let (packages, folder) =
        (support::project("tests/lezer/node_modules"), tempfile::tempdir().unwrap());
    let figures = ["python", "rust", "javascript", "cpp", "php"].map(|name| {
        let path = packages.join(format!("@lezer/{name}/src/{name}.grammar"));
        let output = folder.path().join("parser.js");
        let peer = process_time(
            measure::command(
                packages.join(".bin/lezer-generator"),
                &["-o", output.to_str().unwrap()],
                &path,
            ),
            1,
        );
        let (cold, mut session) =
            (process_time(measure::lrlens(&["check"], &path), 7), Session::open(&path));
        let rules: Vec<f64> = (0..EDITS / 5).map(|_| session.edit_rule()).collect();
        (name, [cold, percentile(&rules, 0.5)], peer)
    });
    for (index, title) in ["cold check", "rule edit, median"].into_iter().enumerate() {
        report(title, "ms", &figures.map(|(name, ours, peer)| (name, ours[index], peer)));
    }
}

/// Each edit changes a rule of verible.y, by adding a token or taking it out again.
pub fn memory() {
    let mut session = Session::open(&corpus("verible.y"));
    let ends: Vec<usize> = session
        .source
        .reading
        .alternatives
        .iter()
        .filter(|own| !own.symbols.is_empty())
        .map(|own| own.symbols.end())
        .collect();
    for edits in (2..=10_000).step_by(2) {
        let end = *session.rng.choice(&ends).unwrap();
        session.replace(end..end, " ';'");
        session.replace(end..end + 4, "");
        if edits == 100 || edits % 2000 == 0 {
            let status = read(format!("/proc/{}/status", session.client.process.id()));
            println!(
                "  after {edits:5} edits: {}",
                status.lines().find(|line| line.starts_with("VmRSS")).unwrap()
            );
        }
    }
}

/// Canonical LR(1) of postgres.y takes seconds. An edit to a tiny grammar has to wait until that
/// has stopped.
pub fn cancel() {
    let mut client = Client::start_with(json!({}), json!({"algorithm": "lr1", "maxStates": 1e7}));
    let (text, mut rng) = (read(corpus("postgres.y")), Rng::with_seed(1));
    client.open(URI, "%%\ns: ;");
    let [mut idle, mut busy] = [Vec::new(), Vec::new()];
    for version in (2..).step_by(3).take(21) {
        client.edit(URI, version, json!([{"text": text}]));
        std::thread::sleep(Duration::from_millis(rng.u64(100..600)));
        for (samples, version) in [(&mut busy, version + 1), (&mut idle, version + 2)] {
            samples.push(milliseconds(|| {
                client.edit(URI, version, json!([{"text": format!("%%\ns{version}: ;")}]));
                client.diagnostics(URI, version);
            }));
        }
    }
    for (title, samples) in [("during a build", busy), ("on an idle server", idle)] {
        println!(
            "  {title:18} median {:5.1} ms   most {:5.1} ms",
            percentile(&samples, 0.5),
            percentile(&samples, 1.0)
        );
    }
}
