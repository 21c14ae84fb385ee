use std::io::{self, Write};
use std::ops::Range;

use lrlens_ide::views::{
    self, Document, Format, Grid, Ll1View, PastReducedView, StateTable, TableView,
};

use super::input::Input;
use super::output::{Latex, TableFormat};
use super::{CommandError, CommandResult, Output, Status, progress};

#[derive(clap::Args)]
pub struct Arguments {
    /// Write actions out, and put the successors of terminals in the GOTO part
    #[arg(long)]
    long: bool,
    /// Show this state only
    #[arg(long, value_name = "N")]
    state: Option<usize>,
    /// The past-reduced automaton, with its decision trees (lalr or lr1)
    #[arg(long)]
    past_reduced: bool,
    /// List the LR(1) states that each LALR(1) state merges
    #[arg(long, conflicts_with_all = ["long", "state", "past_reduced", "parser"])]
    merged: bool,
    /// The table of another parser
    #[arg(long, value_enum, conflicts_with_all = ["long", "state", "past_reduced"])]
    parser: Option<OtherParser>,
    /// CSV gives the table without the productions and the item sets
    #[arg(long, value_enum, default_value = "text")]
    format: TableFormat,
    #[command(flatten)]
    latex: Latex,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum OtherParser {
    /// The LL(1) table
    Ll1,
    /// The transitions of the item pushdown automaton
    Item,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> CommandResult {
    arguments.latex.check(arguments.format == TableFormat::Latex)?;
    let (analysis, unanswerable) = (arguments.input.analysis()?, arguments.input.unanswerable());
    let other: Option<Result<Grid, lrlens_ide::Error>> = match arguments.parser {
        Some(OtherParser::Ll1) => {
            write_ll1(arguments, &Ll1View::new(&analysis).map_err(unanswerable)?, out)?;
            return Ok(Status::Success);
        }
        Some(OtherParser::Item) => Some(views::item_table(&analysis)),
        None => arguments
            .merged
            .then(|| progress::watch(|control| views::merged_states(&analysis, control))),
    };
    match (other.transpose().map_err(&unanswerable)?, arguments.format.of_grid()) {
        (Some(grid), Some(format)) => {
            let mut document = arguments.latex.document(format, out);
            document.grid(&grid)?;
            document.finish()?
        }
        (Some(grid), None) => out.json(&grid.json())?,
        (None, _) if arguments.past_reduced => {
            let view = progress::watch(|control| PastReducedView::new(&analysis, control));
            write_states(arguments, &view.map_err(unanswerable)?, out)?;
        }
        (None, _) => {
            write_states(arguments, &TableView::new(&analysis).map_err(unanswerable)?, out)?
        }
    }
    Ok(Status::Success)
}

fn write_ll1(arguments: &Arguments, view: &Ll1View, out: &mut Output) -> io::Result<()> {
    let Some(format) = arguments.format.of_grid() else { return out.json(&view.json()) };
    let mut document = arguments.latex.document(format, out);
    view.write(&mut document)?;
    document.finish()
}

pub(super) fn write_item_sets(
    view: &dyn StateTable,
    mut states: Range<usize>,
    document: &mut Document,
) -> io::Result<()> {
    document.heading("Item sets")?;
    states.try_for_each(|state| document.list(&format!("State {state}"), &view.state_lines(state)))
}

fn write_states(
    arguments: &Arguments,
    view: &dyn StateTable,
    out: &mut Output,
) -> Result<(), CommandError> {
    let count = view.state_count();
    let states = match arguments.state {
        Some(state) if state >= count => {
            return Err(CommandError::Usage(format!(
                "there is no state {state}; the last is {}",
                count - 1
            )));
        }
        Some(state) => state..state + 1,
        None => 0..count,
    };
    match arguments.format.of_grid() {
        // State by state, since the items of a large grammar take gigabytes.
        None => {
            out.write_all(
                format!("{{\"productions\":{},\"states\":[", view.productions_json()).as_bytes(),
            )?;
            for state in states.clone() {
                out.write_all(
                    format!(
                        "{}{}",
                        if state > states.start { "," } else { "" },
                        view.state_json(state)
                    )
                    .as_bytes(),
                )?;
            }
            writeln!(out, "]}}")?;
        }
        Some(Format::Csv) => view.grid(states, arguments.long).write(Format::Csv, out)?,
        Some(format) => {
            let width = arguments.state.and(out.width());
            let mut document = arguments.latex.document(format, out).within(width);
            let table = view.grid(states.clone(), arguments.long);
            // A terminal shows the end of the output, and a page its beginning.
            match format {
                Format::Text => document.paragraph(&view.summary())?,
                _ => document.grid(&table)?,
            }
            if arguments.state.is_none() {
                document.heading("Productions")?;
                document.grid(&view.productions())?;
            }
            write_item_sets(view, states, &mut document)?;
            if format == Format::Text {
                document.grid(&table)?;
            }
            document.finish()?
        }
    }
    Ok(())
}
