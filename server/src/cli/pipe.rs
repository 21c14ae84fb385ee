//! Output whose reader has left, as `head` does.

use std::io;

/// The exit status speaks for all files, so a command goes on when nobody reads its output.
pub fn unless_closed(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Ok(()),
        _ => Err(error),
    })
}
