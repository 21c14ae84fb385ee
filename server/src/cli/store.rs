//! Writes a changed grammar back, in the encoding that it had.

use std::io::Write;
use std::path::Path;

use super::pipe::unless_closed;
use super::replace::{leftover_backup, replace};
use super::{CommandError, Output, input};
use crate::files::{Decoded, is_standard_input};

/// Reads a file that is to be written, unless it may be half written already.
pub fn load(file: &Path) -> Result<Decoded, CommandError> {
    match leftover_backup(file) {
        None => input::read(file),
        Some(backup) => Err(CommandError::Usage(format!(
            "{} may be half written; its old text is in {}: copy that back, or delete it",
            file.display(),
            backup.display()
        ))),
    }
}

/// What came from standard input goes to standard output.
pub fn store(file: &Path, old: &Decoded, text: &str, out: &mut Output) -> Result<(), CommandError> {
    if is_standard_input(file) && out.is_terminal() {
        return Ok(out.write_all(text.replace("\r\n", "\n").as_bytes())?);
    }
    let cannot = |why: &dyn std::fmt::Display| {
        CommandError::Usage(format!("cannot write {}: {why}", file.display()))
    };
    let bytes = old
        .encode(text)
        .ok_or_else(|| cannot(&"its encoding cannot hold the new text; save it as UTF-8"))?;
    match is_standard_input(file) {
        true => Ok(unless_closed(out.raw().write_all(&bytes))?),
        false => replace(file, &bytes).map_err(|error| cannot(&error)),
    }
}
