//! Runs LALRPOP, Lemon and Happy, and finds their public grammars.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use super::{project, read, run};

/// A file from the packages that `fetch-grammars` names.
pub fn public(name: &str) -> PathBuf {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    let folder = FOLDER.get_or_init(|| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("public-grammars");
        let fetched = run(Command::new(project("tests/support/fetch-grammars")).arg(&folder), "");
        assert_eq!(fetched.status, 0, "{}", fetched.err);
        folder
    });
    folder.join(name)
}

#[derive(Debug, PartialEq)]
pub struct Verdict {
    pub passes: bool,
    /// The states, and the conflicts: all of them for Lemon, and by kind for Happy.
    pub counts: Option<(usize, Vec<usize>)>,
}

/// The generator's command for a file, whose name tells the dialect only for LALRPOP.
pub fn generator(dialect: &str, file: &Path) -> Command {
    let (program, flags): (_, &[&str]) = match dialect {
        "lalrpop" => (std::env::var("LRLENS_LALRPOP").unwrap_or("lalrpop".to_string()), &["-f"]),
        "lemon" => (dialect.to_string(), &["-c", "-s", "-q"]),
        _ => (dialect.to_string(), &["-agc", "-iinfo"]),
    };
    let mut command = Command::new(program);
    command.args(flags).arg(file).current_dir(file.parent().unwrap());
    command
}

pub fn verdict(dialect: &str, name: &str, text: &str, defined: &[&str]) -> Verdict {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(name);
    std::fs::write(&file, text).unwrap();
    let output =
        run(generator(dialect, &file).args(defined.iter().map(|own| format!("-D{own}"))), "");
    let number = |text: &str, label: &str| {
        let line = text.lines().find_map(|line| line.trim().strip_prefix(label))?;
        line.trim_start_matches(['.', ' ']).parse::<usize>().ok()
    };
    let counts = match dialect {
        "lemon" => {
            number(&output.out, "states").zip(number(&output.out, "conflicts").map(|all| vec![all]))
        }
        "happy" if folder.path().join("info").exists() => {
            let info = read(folder.path().join("info"));
            let count = |kind: &str| -> usize {
                let lines = info
                    .lines()
                    .filter(|line| line.starts_with("state ") && line.contains(" contains "));
                lines
                    .filter_map(|line| {
                        line.split_once(kind)?.0.split_whitespace().last()?.parse::<usize>().ok()
                    })
                    .sum()
            };
            number(&info, "Number of states:")
                .map(|states| (states, vec![count("shift/reduce"), count("reduce/reduce")]))
        }
        _ => None,
    };
    // Happy's packing of the tables crashes on a few grammars that it has accepted.
    Verdict { passes: output.status == 0 || output.err.contains("Ix{Int}.index"), counts }
}
