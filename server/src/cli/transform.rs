use std::io::Write;
use std::path::PathBuf;

use lrlens_ide::{Analysis, Form, counted};

use super::choice::one_of;
use super::input::{self, Notation};
use super::output::note;
use super::store::{load, store};
use super::{CommandError, CommandResult, Output, Status};
use crate::files::is_standard_input;

const MOST_CONFLICTS: usize = 10;

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    /// The form to bring it into
    #[arg(long, value_name = "FORM", value_parser = one_of(Form::ALL))]
    to: Form,
    /// Show the grammar after each pass, with what the pass has done
    #[arg(long)]
    steps: bool,
    /// Change the file, unless an action would be lost
    #[arg(long)]
    write: bool,
    #[command(flatten)]
    notation: Notation,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> CommandResult {
    let (file, name) = (&arguments.file, arguments.file.display());
    let decoded = load(file)?;
    let source = arguments.notation.read(decoded.text.clone(), file);
    input::refuse_errors(file, &source)?;
    let result = lrlens_ide::transform(&source, arguments.to)
        .map_err(|why| CommandError::Grammar(format!("{name}: {why}")))?;
    let text = result.text(&source);
    match &result.loss {
        Some(why) if arguments.write => {
            return Err(CommandError::Grammar(format!("{name} is left alone, because {why}")));
        }
        Some(why) => note(&format!("lrlens: this cannot replace the original, because {why}")),
        None if result.steps.is_empty() && result.left.is_empty() => {
            note(&format!("lrlens: {name} has this form already"))
        }
        None => {}
    }
    let print = |out: &mut Output, text: &str| {
        writeln!(out, "{}", text.replace("\r\n", "\n").replace('\r', "\n").trim_end_matches('\n'))
    };
    if arguments.steps {
        for (number, step) in (1..).zip(&result.steps) {
            writeln!(
                out,
                "{}Step {number}. {}\n",
                if number > 1 { "\n" } else { "" },
                step.sentence
            )?;
            print(out, &step.text)?;
        }
    }
    let writes = arguments.write && !is_standard_input(file);
    if writes && !result.steps.is_empty() {
        store(file, &decoded, text, out)?;
    } else if !writes && (!arguments.steps || result.steps.is_empty()) {
        print(out, text)?;
    }
    if result.left.is_empty() {
        return Ok(Status::Success);
    }
    out.flush()?;
    note(&format!(
        "lrlens: the result is not LL(1); it has {}",
        counted(result.left.len(), "conflict")
    ));
    result.left.iter().take(MOST_CONFLICTS).for_each(|own| note(&format!("  {own}")));
    if result.left.len() > MOST_CONFLICTS {
        note(&format!("  and {} more", result.left.len() - MOST_CONFLICTS));
    }
    Ok(Status::Rejected)
}

/// For the commands that know only LR conflicts.
pub fn ll1_advice(analysis: &Analysis) -> Option<String> {
    let count = analysis.ll1_conflict_count().filter(|&count| count > 0)?;
    Some(format!(
        "it asks for LL(1) and has {}; see lrlens check, or try lrlens transform --to ll1",
        counted(count, "LL(1) conflict")
    ))
}
