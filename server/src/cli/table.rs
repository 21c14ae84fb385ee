use std::io::Write;

use lrlens_ide::views::{Format, TableView};

use super::input::Input;
use super::output::TableFormat;
use super::{Failure, Outcome, Output, Status};

#[derive(clap::Args)]
pub struct Arguments {
    /// Write actions out, and put the successors of terminals in the GOTO part
    #[arg(long)]
    long: bool,
    /// Show this state only
    #[arg(long, value_name = "N")]
    state: Option<usize>,
    /// Markdown, CSV and LaTeX give the table without the item sets
    #[arg(long, value_enum, default_value = "text")]
    format: TableFormat,
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Outcome {
    let analysis = arguments.input.analysis()?;
    let view = TableView::new(&analysis).map_err(arguments.input.unanswerable())?;
    let count = view.state_count();
    let states = match arguments.state {
        Some(state) if state >= count => {
            return Err(Failure::Usage(format!("there is no state {state}; the last is {}", count - 1)));
        }
        Some(state) => state..state + 1,
        None => 0..count,
    };
    match arguments.format.of_grid() {
        // State by state, since the items of a large grammar take gigabytes.
        None => {
            write!(out, "{{\"productions\":{},\"states\":[", view.productions_json().to_string())?;
            for state in states.clone() {
                write!(
                    out,
                    "{}{}",
                    if state > states.start { "," } else { "" },
                    view.state_json(state).to_string()
                )?;
            }
            writeln!(out, "]}}")?;
        }
        Some(Format::Text) => {
            writeln!(out, "{}\n", analysis.summary())?;
            if arguments.state.is_none() {
                view.productions().write(Format::Text, out)?;
                writeln!(out)?;
            }
            for state in states.clone() {
                writeln!(out, "State {state}\n  {}\n", view.item_lines(state).join("\n  "))?;
            }
            view.grid(states, arguments.long).write(Format::Text, out)?;
        }
        Some(format) => view.grid(states, arguments.long).write(format, out)?,
    }
    Ok(Status::Success)
}
