//! What the commands do to files, and to their exit status, when the surroundings are unusual.
#![cfg(target_os = "linux")]

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};
use std::path::{Path, PathBuf};
use std::process::Command;

use rustix::fs::{XattrFlags, getxattr, setxattr};
use tempfile::TempDir;

use crate::support::{self, Run, lrlens, read};

/// Both `fmt` and `fix` change it.
const UNTIDY: &str = "E ->   E + E | n\n";

fn file_with(text: &str) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("g.grammar");
    fs::write(&file, text).unwrap();
    (folder, file)
}

fn on(command: &str, file: &Path) -> Run {
    lrlens(&[command, file.to_str().unwrap()], "")
}

fn rewrite(command: &str, file: &Path) {
    assert_eq!(on(command, file).status, 0);
    assert_ne!(read(file), UNTIDY);
}

fn status_behind_closed_pipe(arguments: &[&str], files: &[&Path]) -> Option<i32> {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(support::binary());
    command.args(arguments).args(files).stdout(writer).output().unwrap().status.code()
}

#[test]
fn behind_a_closed_pipe_the_last_file_still_counts() {
    let (_good, good) = file_with("S -> a\n");
    let (_bad, bad) = file_with(UNTIDY);
    // Their output overflows the buffer, so a write fails before the last file is read.
    let mut files = vec![good.as_path(); 2000];
    assert_eq!(status_behind_closed_pipe(&["check"], &files), Some(0));
    files.push(&bad);
    assert_eq!(status_behind_closed_pipe(&["check"], &files), Some(1));

    // No fix is recommended for palindromes, and the diff of this rule is larger than the buffer.
    let long = format!("P -> a P a | ε\nE -> E + E | n // {}\n", "x".repeat(70_000));
    let (_long, long) = file_with(&format!("S -> p P | e E\n{long}"));
    assert_eq!(status_behind_closed_pipe(&["fix", "--dry-run"], &[&long]), Some(1));
}

#[test]
fn hard_links_stay_joined() {
    for command in ["fmt", "fix"] {
        let (folder, file) = file_with(UNTIDY);
        let link = folder.path().join("link");
        fs::hard_link(&file, &link).unwrap();
        rewrite(command, &file);
        assert_eq!(read(link), read(file));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }
}

#[test]
#[ignore = "needs a file system with extended attributes"]
fn extended_attributes_stay() {
    for command in ["fmt", "fix"] {
        let (_folder, file) = file_with(UNTIDY);
        setxattr(&file, "user.note", b"kept", XattrFlags::CREATE).unwrap();
        rewrite(command, &file);
        let mut value = [0; 4];
        getxattr(&file, "user.note", &mut value).unwrap();
        assert_eq!(&value, b"kept");
    }
}

#[test]
#[ignore = "needs root, or a second group"]
fn the_owner_stays() {
    let groups = support::run(Command::new("id").arg("-G"), "").out;
    let second_group = groups.split_whitespace().nth(1).map(|own| own.parse().unwrap());
    for command in ["fmt", "fix"] {
        let (_folder, file) = file_with(UNTIDY);
        let owner = || file.metadata().map(|own| (own.uid(), own.gid())).unwrap();
        let mine = owner();
        chown(&file, Some(1), Some(1)).or_else(|_| chown(&file, None, second_group)).unwrap();
        let before = owner();
        rewrite(command, &file);
        assert!(before != mine && owner() == before);
    }
}

/// Formats a linked file that grows past the shell's limit on file sizes.
fn format_past_limit(on_signal: &str) -> (TempDir, PathBuf, String, Run) {
    let text = format!("{} -> a\n{}", "S".repeat(100), "| b\n".repeat(50));
    let (folder, file) = file_with(&text);
    fs::hard_link(&file, folder.path().join("link")).unwrap();
    let script =
        format!("trap '{on_signal}' XFSZ; ulimit -c 0; ulimit -f 1; exec \"$0\" fmt \"$1\"");
    let run =
        support::run(Command::new("sh").args(["-c", &script, &support::binary()]).arg(&file), "");
    (folder, file, text, run)
}

#[test]
fn a_write_that_fails_is_taken_back() {
    let (folder, file, text, run) = format_past_limit("");
    assert!(run.status == 2 && run.err.contains("cannot write"), "{}", run.err);
    assert_eq!((read(file), fs::read_dir(&folder).unwrap().count()), (text, 2));
}

#[test]
fn a_run_that_is_killed_leaves_the_old_text_and_the_next_run_says_so() {
    let (folder, file, text, _) = format_past_limit("-");
    assert_ne!(read(&file), text);
    assert_eq!(read(folder.path().join("g.grammar.lrlens-backup")), text);
    for command in ["fmt", "fix"] {
        let run = on(command, &file);
        assert!(run.status == 2 && run.err.contains("g.grammar.lrlens-backup"), "{}", run.err);
    }
}
