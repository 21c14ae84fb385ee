//! Standard output. No control character from a file reaches the terminal through it.

use std::borrow::Cow;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use anstream::{AutoStream, ColorChoice};
use lrlens_ide::views::{Document, Format};

use super::CommandError;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum TableFormat {
    Text,
    Json,
    Markdown,
    Csv,
    Latex,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum TextOrJson {
    Text,
    Json,
}

/// The flag of the commands that write LaTeX.
#[derive(clap::Args)]
pub struct Latex {
    /// With --format latex: a whole document, ready for pdflatex
    #[arg(long)]
    standalone: bool,
}

impl Latex {
    pub(super) fn check(&self, is_latex: bool) -> Result<(), CommandError> {
        if self.standalone && !is_latex {
            return Err(CommandError::Usage("--standalone needs --format latex".into()));
        }
        Ok(())
    }

    pub fn document<'a>(&self, format: Format, out: &'a mut Output) -> Document<'a> {
        Document::new(format, out).standalone(self.standalone)
    }
}

impl TableFormat {
    /// None for JSON.
    pub fn of_grid(self) -> Option<Format> {
        match self {
            Self::Json => None,
            Self::Text => Some(Format::Text),
            Self::Markdown => Some(Format::Markdown),
            Self::Csv => Some(Format::Csv),
            Self::Latex => Some(Format::Latex),
        }
    }
}

/// Controls, and the marks that reorder a line.
fn is_unsafe(character: char) -> bool {
    (character.is_control() && !matches!(character, '\n' | '\t'))
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Spells out unsafe characters as JSON does, so JSON keeps its meaning.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    text.chars()
        .map(
            |next| {
                if is_unsafe(next) { format!("\\u{:04x}", next as u32) } else { next.to_string() }
            },
        )
        .collect()
}

/// A line on standard error. There is nowhere to report that it could not be written.
pub fn note(line: &str) {
    writeln!(io::stderr(), "{}", printable(line)).ok();
}

pub struct Output(BufWriter<Stdout>);

impl Output {
    pub fn new() -> Self {
        Self(BufWriter::with_capacity(64 << 10, io::stdout()))
    }

    pub fn is_terminal(&self) -> bool {
        self.0.get_ref().is_terminal()
    }

    /// `COLUMNS`, or else the terminal's width. A pipe or a file has none of its own.
    pub fn width(&self) -> Option<usize> {
        const NARROWEST: usize = 20;
        let wanted = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
        let own = || terminal_size::terminal_size_of(self.0.get_ref()).map(|size| size.0.0.into());
        wanted.filter(|&width| width > 0).or_else(own).map(|width: usize| width.max(NARROWEST))
    }

    pub fn has_colour(&self) -> bool {
        AutoStream::choice(self.0.get_ref()) != ColorChoice::Never
    }

    /// For bytes that are safe already, or are no terminal's to read.
    pub fn raw(&mut self) -> &mut impl Write {
        &mut self.0
    }

    pub fn json(&mut self, value: &impl serde::Serialize) -> io::Result<()> {
        self.write_all((serde_json::to_string(value)? + "\n").as_bytes())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write_all(printable(&String::from_utf8_lossy(bytes)).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
