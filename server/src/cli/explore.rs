use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use lrlens_ide::{Analysis, Control, Explorer};

use super::input::Input;
use super::{CommandError, CommandResult, Output, Status, output};
use crate::explorer::{self, Live};
use crate::files::is_standard_input;

const POLL: Duration = Duration::from_millis(150);

#[derive(clap::Args)]
pub struct Arguments {
    /// Only print the address
    #[arg(long)]
    no_open: bool,
    /// Write one self-contained page instead of serving
    #[arg(long, short, value_name = "PAGE.html")]
    output: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

pub fn run(Arguments { no_open, output, input }: &Arguments, out: &mut Output) -> CommandResult {
    let explorer =
        |analysis: Analysis| Arc::new(Explorer::new(Arc::new(analysis), None, Control::default()));
    let title = input.file.file_name().unwrap_or_default().to_string_lossy().into_owned();
    if let Some(path) = output {
        let cannot = |why: &dyn std::fmt::Display| {
            CommandError::Usage(format!("cannot write {}: {why}", path.display()))
        };
        if path.is_file() && same_file::is_same_file(path, &input.file).unwrap_or(false) {
            return Err(cannot(&"it is the grammar itself"));
        }
        let page = explorer::export(&title, &explorer(input.analysis()?))
            .map_err(|error| cannot(&error))?;
        if is_standard_input(path) {
            out.write_all(page.as_bytes())?
        } else {
            std::fs::write(path, page).map_err(|error| cannot(&error))?
        }
        return Ok(Status::Success);
    }
    let read =
        || input.options.source(&input.file).map(|source| explorer(input.options.analyse(source)));
    let (owner, mut seen) = (parent(), stamp(&input.file));
    let listener = explorer::serve(Live::new(title, read()?, None))
        .map_err(|why| CommandError::Usage(why.to_string()))?;
    writeln!(out, "{}", listener.address)?;
    out.flush()?;
    if !no_open && open::that_detached(&listener.address).is_err() {
        output::note("No browser could be started; open the address in one.");
    }
    while parent() == owner {
        std::thread::sleep(POLL);
        // An editor that saves by renaming leaves no file for a moment.
        if let now @ Some(_) = stamp(&input.file)
            && std::mem::replace(&mut seen, now) != now
            && let Ok(new) = read().map_err(CommandError::report)
        {
            listener.live.explorer().iter().for_each(|old| old.cancel());
            listener.live.update(Some(new));
        }
    }
    Ok(Status::Success)
}

fn stamp(file: &Path) -> Option<(std::time::SystemTime, u64)> {
    let metadata = file.metadata().ok().filter(|_| !is_standard_input(file))?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// It changes when the process that started this one ends. On Windows, closing the console ends
/// both.
fn parent() -> Option<u32> {
    #[cfg(unix)]
    return Some(std::os::unix::process::parent_id());
    #[cfg(not(unix))]
    None
}
