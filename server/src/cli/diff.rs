use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lrlens_ide::{Diff, RulesDiff, Source};

use super::input::{self, Options};
use super::report::Report;
use super::{CommandError, CommandResult, Output, Status, output, progress};
use crate::files::is_standard_input;
use crate::git;

#[derive(clap::Args)]
pub struct Arguments {
    /// OLD and NEW; or with --since, the grammars to compare with their earlier versions
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Compare each file with what it was in this git revision
    #[arg(long, value_name = "REV")]
    since: Option<String>,
    /// Compare the languages of the rules, conflicts and precedence aside
    #[arg(long)]
    rules: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    /// One line per file
    Json,
    /// For a comment on a pull request
    Markdown,
    /// Annotations for GitHub Actions
    Github,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> CommandResult {
    if arguments.rules && arguments.format == Format::Github {
        return Err(CommandError::Usage("--rules has no lines to annotate for GitHub".into()));
    }
    let Some(revision) = &arguments.since else {
        let [old, new] = &arguments.files[..] else {
            return Err(CommandError::Usage(
                "diff takes two files, or --since with a git revision".into(),
            ));
        };
        if is_standard_input(old) && is_standard_input(new) {
            return Err(CommandError::Usage(
                "only one version can come from standard input".into(),
            ));
        }
        return compare(arguments, (old, arguments.options.source(old)?), new, out);
    };
    let statuses = arguments
        .files
        .iter()
        .map(|file| since(arguments, revision, file, out).unwrap_or_else(CommandError::report));
    Ok(statuses.max().unwrap_or(Status::Success))
}

fn since(arguments: &Arguments, revision: &str, file: &Path, out: &mut Output) -> CommandResult {
    if is_standard_input(file) {
        return Err(CommandError::Usage("--since needs a file, not standard input".into()));
    }
    input::read(file)?;
    let old = git::read(file, revision)
        .map_err(|why| CommandError::Usage(format!("cannot compare {}: {why}", file.display())))?;
    let Some(old) = old else {
        output::note(&format!(
            "lrlens: {} is not in {revision}, so there is nothing to compare it with",
            file.display()
        ));
        return Ok(Status::Success);
    };
    let name = PathBuf::from(format!("{} in {revision}", file.display()));
    compare(arguments, (&name, Arc::new(arguments.options.read(old.text, file))), file, out)
}

fn compare_rules(
    format: Format,
    grammars: [(&Path, Arc<Source>); 2],
    out: &mut Output,
) -> CommandResult {
    grammars.iter().try_for_each(|(file, source)| input::refuse_errors(file, source))?;
    let [first, second] = grammars.each_ref().map(|(file, _)| file.to_string_lossy());
    let names = [&*first, &*second];
    let diff = RulesDiff::new(grammars.each_ref().map(|(_, source)| &**source))
        .map_err(|(side, why)| CommandError::Grammar(format!("{}: {why}", names[side])))?;
    let written = match format {
        Format::Json => out.json(&diff.json(&second)),
        _ => writeln!(out, "{}", diff.text(names, format == Format::Markdown)),
    };
    let status = if diff.differs() { Status::Rejected } else { Status::Success };
    Ok(written
        .map_or_else(|error| CommandError::from(error).report(), |()| Status::Success)
        .max(status))
}

fn compare(
    arguments: &Arguments,
    old: (&Path, Arc<Source>),
    file: &Path,
    out: &mut Output,
) -> CommandResult {
    let new = (file, arguments.options.source(file)?);
    if arguments.rules {
        return compare_rules(arguments.format, [old, new], out);
    }
    let [old, new] = [old, new].map(|(file, source)| {
        input::refuse_errors(file, &source)?;
        let analysis = arguments.options.analyse(source);
        lrlens_ide::views::TableView::new(&analysis)
            .map_err(|why| CommandError::Grammar(format!("{}: {why}", file.display())))?;
        Ok::<_, CommandError>(analysis)
    });
    let (old, new) = (old?, new?);
    let diff = progress::watch(|control| Diff::new(&old, &new, control))
        .map_err(|why| CommandError::Grammar(why.to_string()))?;
    let (name, report) = (file.to_string_lossy(), Report { file, source: &new.source });
    let written = match arguments.format {
        Format::Json => out.json(&diff.json(&name)),
        Format::Text => writeln!(out, "{}", diff.text(&name, false)),
        Format::Markdown => writeln!(out, "{}\n", diff.text(&name, true)),
        Format::Github => {
            diff.problems().try_for_each(|problem| writeln!(out, "{}", report.github(&problem)))
        }
    };
    let status = if diff.is_harmful() { Status::Rejected } else { Status::Success };
    Ok(written
        .map_or_else(|error| CommandError::from(error).report(), |()| Status::Success)
        .max(status))
}
