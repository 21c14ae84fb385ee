use std::collections::HashSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lrlens_ide::{Analysis, FixKind, Repaired, apply_edits, counted};
use similar::TextDiff;

use super::explain::Budget;
use super::explanation_text::{advice_lines, one_line};
use super::input::Options;
use super::pipe::unless_closed;
use super::report::Report;
use super::store::{load, store};
use super::{CommandError, CommandResult, Output, Status, output, progress};
use crate::files::is_standard_input;

const MOST_CAUSES: usize = 10;

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammars, or - to fix standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing, and print the changes as a unified diff
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    options: Options,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> CommandResult {
    arguments.budget.duration()?;
    let statuses = arguments
        .files
        .iter()
        .map(|file| fix_file(arguments, file, out).unwrap_or_else(CommandError::report));
    Ok(statuses.max().unwrap_or(Status::Success))
}

fn fix_file(arguments: &Arguments, file: &Path, out: &mut Output) -> CommandResult {
    let decoded = load(file)?;
    let mut analysis =
        arguments.options.analyse(Arc::new(arguments.options.read(decoded.text.clone(), file)));
    analysis.settings.search_budget = arguments.budget.duration()?;
    let stores = |changes: bool| !arguments.dry_run && (changes || is_standard_input(file));
    if let Some(why) = obstacle(file, &analysis) {
        // As a filter, it must hand the text on.
        if stores(false) {
            store(file, &decoded, &decoded.text, out)?;
        }
        return Err(CommandError::Grammar(format!("{} is left alone: {why}", file.display())));
    }
    let repaired = progress::watch(|control| lrlens_ide::fix_all(&analysis, None, control))
        .expect("nothing cancels work on the command line");
    let fixed = apply_edits(&decoded.text, &repaired.edits);
    if stores(!repaired.edits.is_empty()) {
        store(file, &decoded, &fixed, out)?;
    } else if arguments.dry_run {
        let name = file.to_string_lossy();
        let diff = TextDiff::from_lines(&decoded.text, &fixed)
            .unified_diff()
            .header(&name, &name)
            .to_string();
        match out.is_terminal() {
            true => out.write_all(diff.replace("\r\n", "\n").as_bytes())?,
            false => unless_closed(out.raw().write_all(diff.as_bytes()))?,
        }
    }
    for line in account(file, &analysis, &repaired, arguments.dry_run) {
        match arguments.dry_run || is_standard_input(file) {
            true => output::note(&line),
            false => unless_closed(writeln!(out, "{line}"))?,
        }
    }
    let left = repaired.analysis.as_ref().unwrap_or(&analysis).conflict_counts().total();
    Ok(if left == 0 { Status::Success } else { Status::Rejected })
}

/// No fix can be judged against a parser that is not built.
fn obstacle(file: &Path, analysis: &Analysis) -> Option<String> {
    let error = lrlens_ide::first_other_error(analysis);
    let error = error.map(|error| Report { file, source: &analysis.source }.one_line(&error));
    let error = super::transform::ll1_advice(analysis).or(error);
    error.or_else(|| lrlens_ide::views::TableView::new(analysis).err().map(|why| why.to_string()))
}

/// What was done, and what is left to the author.
fn account(file: &Path, before: &Analysis, repaired: &Repaired, is_dry_run: bool) -> Vec<String> {
    let (name, after) = (file.display(), repaired.analysis.as_ref().unwrap_or(before));
    let verb = if is_dry_run { "Would fix" } else { "Fixed" };
    let applied = repaired.applied.iter();
    let mut lines: Vec<String> =
        applied.map(|fix| format!("{name}:{}: {verb}: {}", fix.line, fix.title)).collect();
    let left = after.conflict_counts().total();
    if left > 0 {
        lines.extend(choices(&Report { file, source: &after.source }, after));
    }
    if repaired.is_cut_short {
        lines.push(
            "The budget ran out before all conflicts were tried; raise it with --budget."
                .to_string(),
        );
    }
    lines.push(match (before.conflict_counts().total(), left) {
        (0, _) => format!("{name}: no conflicts"),
        (all, 0) => format!("{name}: {} ended, none left", counted(all, "conflict")),
        (all, _) => format!(
            "{name}: {} of {} ended, {left} left for you to decide",
            all - left,
            counted(all, "conflict")
        ),
    });
    lines
}

fn choices(report: &Report, analysis: &Analysis) -> Vec<String> {
    let Ok(found) = progress::watch(|control| {
        lrlens_ide::explanations(analysis, lrlens_ide::Extent::Examples, control)
    }) else {
        return Vec::new();
    };
    let (mut lines, mut said) = (Vec::new(), HashSet::new());
    for cause in found.causes.iter().take(MOST_CAUSES) {
        lines.push(one_line(report, &found, cause));
        for example in cause.entries.iter().take(1).map(|&at| &found.conflicts[at]) {
            let fixes = example.fixes.iter().filter(|own| own.kind != FixKind::Expect);
            let fixes: Vec<_> = fixes.filter(|own| said.insert(&own.fix.title)).collect();
            let choices = fixes.iter().map(|own| format!("Your choice: {}", own.fix.title));
            let is_new = example.advice.first().is_some_and(|first| said.insert(first));
            let advice = advice_lines(example).into_iter().filter(|_| is_new);
            lines.extend(choices.chain(advice).map(|line| format!("  {line}")));
        }
    }
    if found.causes.len() > MOST_CAUSES {
        lines.push(format!(
            "lrlens explain shows {}.",
            counted(found.causes.len() - MOST_CAUSES, "more cause")
        ));
    }
    lines
}
