use lrlens_ide::views;

use super::input::Input;
use super::output::{Latex, TableFormat};
use super::{CommandResult, Output, Status};

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(long, value_enum, default_value = "text")]
    format: TableFormat,
    #[command(flatten)]
    latex: Latex,
    #[command(flatten)]
    input: Input,
}

pub fn run(Arguments { input, format, latex }: &Arguments, out: &mut Output) -> CommandResult {
    latex.check(*format == TableFormat::Latex)?;
    let source = input.source()?;
    match format.of_grid() {
        Some(format) => {
            let grid = views::sets_grid(&source).map_err(input.unanswerable())?;
            let width = out.width();
            let mut document = latex.document(format, out).within(width);
            document.grid(&grid)?;
            document.finish()?
        }
        None => out.json(&views::sets_json(&source).map_err(input.unanswerable())?)?,
    }
    Ok(Status::Success)
}
