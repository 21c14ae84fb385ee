//! A grammar file, and the flags that say how to analyse it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lrlens_ide::{Algorithm, Analysis, Dialect, DialectHint, Limits, Settings, Source, Span};

use super::choice::one_of;
use super::report::Report;
use super::{CommandError, progress};
use crate::files::{self, Decoded};

#[derive(clap::Args)]
#[command(next_help_heading = "Grammar options")]
pub struct Options {
    /// How the table is built [default: the file's own, else that of its generator]
    #[arg(long, short, value_parser = one_of(Algorithm::ALL.map(|own| (own.key(), own))))]
    algorithm: Option<Algorithm>,
    #[command(flatten)]
    notation: Notation,
    /// The most states that an automaton may have
    #[arg(long, value_name = "N", default_value_t = Limits::default().states)]
    max_states: usize,
    /// The most memory that an automaton may take
    #[arg(long, value_name = "MiB", default_value_t = Limits::default().bytes >> 20)]
    max_memory: usize,
}

/// How a file is read.
#[derive(clap::Args)]
pub struct Notation {
    /// The notation of the file [default: told from the content]
    #[arg(long, value_parser = super::choice::dialect())]
    dialect: Option<&'static dyn Dialect>,
    /// A name that holds in Lemon's %ifdef, or a feature in LALRPOP's #[cfg]; may be repeated
    #[arg(long = "define", short = 'D', value_name = "NAME")]
    defined: Vec<String>,
}

impl Notation {
    pub fn read(&self, text: String, path: &Path) -> Source {
        let by_name = || DialectHint::from_file_name(&path.to_string_lossy());
        Source::with_defined(
            text,
            self.dialect.map_or_else(by_name, DialectHint::Forced),
            self.defined.as_slice().into(),
        )
    }
}

/// One grammar file, with how to analyse it.
#[derive(clap::Args)]
pub struct Input {
    /// The grammar, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub options: Options,
}

impl Options {
    pub fn settings(&self) -> Settings {
        let limits =
            Limits { states: self.max_states, bytes: self.max_memory.saturating_mul(1 << 20) };
        Settings { algorithm: self.algorithm, limits, ..Settings::default() }
    }

    pub fn source(&self, path: &Path) -> Result<Arc<Source>, CommandError> {
        let decoded = read(path)?;
        let is_guessed = decoded.is_guessed();
        let source = self.read(decoded.text, path);
        let is_affected = |span: Span| !span.of(source.text()).is_ascii();
        let has_doubts = source.reading.grammar.is_none() || source.reading.has_errors();
        if is_guessed
            && (has_doubts
                || source.reading.mentions.iter().any(|mention| is_affected(mention.span)))
        {
            super::output::note(&format!(
                "lrlens: {} is not UTF-8, so it is read as Windows-1252; if it is \
                 neither, save it as UTF-8",
                path.display()
            ));
        }
        Ok(Arc::new(source))
    }

    pub fn read(&self, text: String, path: &Path) -> Source {
        self.notation.read(text, path)
    }

    pub fn analyse(&self, source: Arc<Source>) -> Analysis {
        progress::watch(|control| Analysis::new(source, self.settings(), None, control))
            .expect("nothing cancels work on the command line")
    }
}

impl Input {
    pub fn source(&self) -> Result<Arc<Source>, CommandError> {
        let source = self.options.source(&self.file)?;
        refuse_errors(&self.file, &source)?;
        let (report, problems) =
            (Report { file: &self.file, source: &source }, &source.reading.problems);
        let doubts = problems.iter().filter(|_| source.reading.grammar.is_some()).take(5);
        doubts.for_each(|doubt| super::output::note(&report.one_line(doubt)));
        Ok(source)
    }

    pub fn analysis(&self) -> Result<Analysis, CommandError> {
        Ok(self.options.analyse(self.source()?))
    }

    pub fn unanswerable(&self) -> impl Fn(lrlens_ide::Error) -> CommandError {
        |why| CommandError::Grammar(format!("{}: {why}", self.file.display()))
    }
}

/// A view of a grammar that was only partly read would mislead, so errors in its text stop the
/// command.
pub fn refuse_errors(file: &Path, source: &Source) -> Result<(), CommandError> {
    let error = source.reading.problems.iter().find(|problem| problem.is_error());
    error
        .map_or(Ok(()), |error| Err(CommandError::Grammar(Report { file, source }.one_line(error))))
}

pub fn read(path: &Path) -> Result<Decoded, CommandError> {
    files::read(path)
        .map_err(|why| CommandError::Usage(format!("cannot read {}: {why}", path.display())))
}

/// Text that is no grammar, and so has no diagnostic for being too long.
pub fn read_whole(path: &Path) -> Result<String, CommandError> {
    let too_long = || {
        CommandError::Usage(format!(
            "the input is larger than the limit of {} MiB",
            Source::MOST_BYTES >> 20
        ))
    };
    Some(read(path)?.text).filter(|text| text.len() <= Source::MOST_BYTES).ok_or_else(too_long)
}
