use std::io::Write;
use std::path::{Path, PathBuf};

use lrlens_ide::apply_edits;

use super::input;
use super::pipe::unless_closed;
use super::store::{load, store};
use super::{CommandError, CommandResult, Output, Status};
use crate::files::is_standard_input;

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammars, or - to format standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing; name each file that is not formatted, and exit with status 1 if there is one
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    notation: input::Notation,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> CommandResult {
    let statuses = arguments
        .files
        .iter()
        .map(|file| format_file(arguments, file, out).unwrap_or_else(CommandError::report));
    Ok(statuses.max().unwrap_or(Status::Success))
}

fn format_file(arguments: &Arguments, file: &Path, out: &mut Output) -> CommandResult {
    let decoded = load(file)?;
    let source = arguments.notation.read(decoded.text.clone(), file);
    let left_alone =
        |why| CommandError::Grammar(format!("{} is left alone: {why}", file.display()));
    let edits = lrlens_ide::format(&source).map_err(left_alone)?;
    if arguments.check {
        if !edits.is_empty() {
            unless_closed(writeln!(out, "{} is not formatted", file.display()))?;
        }
        return Ok(if edits.is_empty() { Status::Success } else { Status::Rejected });
    }
    if is_standard_input(file) || !edits.is_empty() {
        store(file, &decoded, &apply_edits(source.text(), &edits), out)?;
    }
    Ok(Status::Success)
}
