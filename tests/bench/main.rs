//! Measures the real binary beside Bison and Lezer's generator, in one run.
//!
//! `cargo bench` runs every part; `cargo bench -- cold edits` runs those named.

#[path = "../support/mod.rs"]
mod support;

mod batch;
mod changes;
mod growth;
mod measure;
mod server;

const PARTS: [(&str, fn()); 12] = [
    ("cold", batch::cold),
    ("edits", server::edits),
    ("cancel", server::cancel),
    ("features", server::features),
    ("explain", batch::explain),
    ("mistakes", changes::mistakes),
    ("lezer", server::lezer),
    ("dialects", batch::dialects),
    ("scale", batch::scale),
    ("growth", growth::growth),
    ("parse", batch::parse),
    ("memory", server::memory),
];

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let names = PARTS.map(|(name, _)| name);
    assert!(wanted.iter().all(|word| names.contains(&word.as_str())), "the parts are {names:?}");
    for (name, part) in PARTS
        .into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
    {
        println!("\n== {name}");
        part();
    }
}
