use std::io::{self, Write};
use std::path::PathBuf;

use lrlens_ide::{Analysis, Problem, Severity, counted};
use serde_json::{Value, json};

use super::input::Options;
use super::pipe::unless_closed;
use super::report::Report;
use super::{CommandResult, Output, Status};

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammars, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Add what the editor computes in the background: verdicts, and inputs that LALR's merging
    /// loses
    #[arg(long)]
    thorough: bool,
    /// Exit with status 1 on a warning too
    #[arg(long)]
    deny_warnings: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// With source snippets
    Text,
    /// One line per file
    Json,
    /// Annotations for GitHub Actions
    Github,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> CommandResult {
    let least_denied = if arguments.deny_warnings { Severity::Warning } else { Severity::Error };
    let mut status = Status::Success;
    for (index, file) in arguments.files.iter().enumerate() {
        let analysis = match arguments.options.source(file) {
            Ok(source) => arguments.options.analyse(source),
            Err(error) => {
                status = status.max(error.report());
                continue;
            }
        };
        if arguments.thorough {
            super::progress::watch(|control| lrlens_ide::search(&analysis, 0, control, &mut || {}))
                .ok();
        }
        let problems = lrlens_ide::diagnostics(&analysis);
        if problems.iter().any(|problem| problem.severity <= least_denied) {
            status = status.max(Status::Rejected);
        }
        let report = Report { file, source: &analysis.source };
        unless_closed(write(arguments.format, &report, &analysis, &problems, out))?;
        if index + 1 == arguments.files.len() {
            // The process is about to end, which frees this faster.
            std::mem::forget(analysis);
        }
    }
    Ok(status)
}

fn write(
    format: Format,
    report: &Report,
    analysis: &Analysis,
    problems: &[Problem],
    out: &mut Output,
) -> io::Result<()> {
    let conflicts = analysis.conflict_counts();
    match format {
        Format::Json => out.json(&json!({
            "file": report.file.to_string_lossy(),
            "dialect": analysis.source.dialect().key(),
            "algorithm": analysis.algorithm().key(),
            "states": analysis.state_count(),
            "conflicts": {"shift_reduce": conflicts.shift_reduce, "reduce_reduce": conflicts.reduce_reduce},
            "diagnostics": problems.iter().map(|problem| report.json(problem)).collect::<Value>(),
        })),
        Format::Github => problems.iter().try_for_each(|problem| writeln!(out, "{}", report.github(problem))),
        Format::Text => {
            let has_colour = out.has_colour();
            if let [only] = problems
                && only.span == lrlens_ide::Span::at(0)
            {
                return writeln!(out, "{}", report.one_line(only));
            }
            problems
                .iter()
                .try_for_each(|problem| writeln!(out.raw(), "{}\n", report.text(problem, has_colour)))?;
            let tally =
                [(Severity::Error, "error"), (Severity::Warning, "warning")].map(|(severity, noun)| {
                    counted(problems.iter().filter(|problem| problem.severity == severity).count(), noun)
                });
            writeln!(out, "{}: {}; {}", report.file.display(), analysis.summary(), tally.join(", "))
        }
    }
}
