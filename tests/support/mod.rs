//! What the tests and the benchmark share.
#![allow(dead_code)]

pub mod client;
pub mod generated;
pub mod mistakes;
pub mod peers;
pub mod random;
pub mod random_dialects;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

use lrlens_ide::{Algorithm, Analysis, Control, DIALECTS, DialectHint, Problem, Settings, Source};
use serde_json::Value;

/// `LRLENS_BIN` names another build to try, such as an installed one.
pub fn binary() -> String {
    std::env::var("LRLENS_BIN").unwrap_or(env!("CARGO_BIN_EXE_lrlens").to_string())
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Public grammars and textbook tables, which are kept outside the project.
pub fn shared(path: &str) -> PathBuf {
    std::env::var_os("LRLENS_SHARED").map_or(project("../shared"), PathBuf::from).join(path)
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(&path)
        .unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

pub fn read_json(path: impl AsRef<Path>) -> Value {
    serde_json::from_str(&read(path)).unwrap()
}

/// All files with one of the extensions, at any depth. There must be some.
pub fn files(folder: impl AsRef<Path>, extensions: &[&str]) -> Vec<PathBuf> {
    let (mut found, mut folders) = (Vec::new(), vec![folder.as_ref().to_path_buf()]);
    while let Some(folder) = folders.pop() {
        for entry in std::fs::read_dir(&folder)
            .unwrap_or_else(|error| panic!("{}: {error}", folder.display()))
        {
            let path = entry.unwrap().path();
            if path.is_dir() {
                folders.push(path);
            } else if extensions
                .iter()
                .any(|wanted| path.extension().is_some_and(|own| own == *wanted))
            {
                found.push(path);
            }
        }
    }
    assert!(!found.is_empty(), "no files in {}", folder.as_ref().display());
    found.sort();
    found
}

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|error| panic!("{error}: {}{}", self.out, self.err))
    }
}

pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap_or_else(|error| panic!("{piped:?}: {error}"));
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    let writer = std::thread::spawn(move || stdin.write_all(&input).ok());
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run {
        status: output.status.code().unwrap_or(-1),
        out: text(&output.stdout),
        err: text(&output.stderr),
    }
}

pub fn lrlens(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    run(Command::new(binary()).args(arguments).current_dir(project("")), input)
}

/// A command's JSON for a grammar on standard input.
pub fn json(command: &str, grammar: &str, more: &[&str]) -> Value {
    lrlens(&[&[command, "-", "--format", "json"], more].concat(), grammar).json()
}

pub fn source(text: &str) -> Arc<Source> {
    Arc::new(Source::new(text.to_string(), DialectHint::None))
}

pub fn analyse_source(source: Arc<Source>, algorithm: Option<Algorithm>) -> Analysis {
    Analysis::new(source, Settings { algorithm, ..Settings::default() }, None, &Control::default())
        .unwrap()
}

pub fn analyse_with(text: &str, algorithm: Option<Algorithm>) -> Analysis {
    analyse_source(source(text), algorithm)
}

pub fn analyse(text: &str) -> Analysis {
    analyse_with(text, None)
}

/// With the verdicts that the editor finds in the background.
pub fn searched(text: &str) -> Analysis {
    let analysis = analyse(text);
    lrlens_ide::search(&analysis, 0, &Control::default(), &mut || {}).unwrap();
    analysis
}

pub fn problems(text: &str) -> Vec<Problem> {
    lrlens_ide::diagnostics(&analyse(text))
}

/// Each diagnostic as `severity code @text`.
pub fn findings(text: &str) -> Vec<String> {
    let line = |found: &Problem| {
        format!("{} {} @{}", found.severity.key(), found.code.key(), found.span.of(text))
    };
    problems(text).iter().map(line).collect()
}

/// The text without its cursor mark, and where the mark was.
pub fn cursor(fixture: &str) -> (String, usize) {
    (fixture.replace('‸', ""), fixture.find('‸').expect("the fixture has a cursor"))
}

pub fn table(source: &Source, algorithm: Algorithm) -> lrlens_lr::Table {
    let (grammar, precedences) =
        (source.reading.grammar.clone().unwrap(), source.reading.precedences.clone());
    lrlens_lr::Table::build(
        grammar,
        precedences,
        algorithm,
        Default::default(),
        &Control::default(),
    )
    .unwrap()
}

/// The productions after the start production, as `A → b c`.
pub fn productions(text: &str) -> Vec<String> {
    let source = source(text);
    let (reading, grammar) = (&source.reading, source.reading.grammar.as_ref().unwrap());
    let line = |production| {
        let rhs =
            grammar.rhs(production).iter().map(|&symbol| format!(" {}", reading.shown(symbol)));
        format!("{} →{}", reading.shown(grammar.lhs(production)), rhs.collect::<String>())
    };
    grammar.productions().skip(1).map(line).collect()
}

/// The files of every listed dialect in a folder of the project.
pub fn grammars_in(folder: &str) -> Vec<PathBuf> {
    let extensions = DIALECTS.iter().flat_map(|dialect| dialect.profile().extensions).copied();
    files(project(folder), &extensions.collect::<Vec<_>>())
}

/// The analysis that follows an edit in an editor.
pub fn edited(old: &Analysis, text: String) -> Analysis {
    Analysis::new(Arc::new(old.source.edited(text)), old.settings, Some(old), &Control::default())
        .unwrap()
}

/// Runs `lrlens diff` on two texts.
pub fn diff(old: &str, new: &str, more: &[&str]) -> Run {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, old).unwrap();
    lrlens(&[&["diff", file.path().to_str().unwrap(), "-"], more].concat(), new)
}
