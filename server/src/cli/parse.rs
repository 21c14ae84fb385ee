use std::io::{self, Write};
use std::path::Path;

use lrlens_ide::views::{self, Document, Ll1View, Medium, PastReducedView, Picture, StateTable};
use lrlens_ide::{Analysis, Control, Parse, Parser};

use super::choice::one_of;
use super::input::{self, Input};
use super::output::{self, Latex};
use super::table::write_item_sets;
use super::{CommandError, CommandResult, Output, Status, progress};
use crate::files::is_standard_input;

#[derive(clap::Args)]
pub struct Arguments {
    /// The parsing method
    #[arg(long, default_value = "lr", value_parser = one_of(Parser::ALL))]
    parser: Parser,
    /// Print each step
    #[arg(long)]
    trace: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    latex: Latex,
    #[command(flatten)]
    grammar: Input,
    /// Text or token names, or - for standard input
    #[arg(allow_hyphen_values = true, help_heading = None)]
    input: String,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// The tree
    Svg,
    /// The tree as a TikZ picture, after the trace
    Latex,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> CommandResult {
    arguments.latex.check(arguments.format == Format::Latex)?;
    if arguments.trace && arguments.format == Format::Svg {
        return Err(CommandError::Usage("an SVG picture has no room for --trace".into()));
    }
    let text = match Path::new(&arguments.input) {
        path if !is_standard_input(path) => arguments.input.clone(),
        _ if is_standard_input(&arguments.grammar.file) => {
            return Err(CommandError::Usage(
                "the grammar and the input cannot both come from standard input".into(),
            ));
        }
        path => input::read_whole(path)?,
    };
    let analysis = arguments.grammar.analysis()?;
    let parse = progress::watch(|control| Parse::new(&analysis, arguments.parser, &text, control));
    let parse = parse.map_err(arguments.grammar.unanswerable())?;
    let status = if parse.is_accepted() { Status::Success } else { Status::Rejected };
    let picture =
        |medium| parse.picture(medium).map_err(|why| CommandError::Grammar(why.to_string()));
    let written = match arguments.format {
        Format::Json => out.json(&parse.json(arguments.trace)),
        Format::Text => write_text(arguments, &analysis, &parse, out),
        Format::Latex => write_latex(arguments, &analysis, &parse, picture(Medium::Latex)?, out),
        Format::Svg => {
            parse.remarks().iter().for_each(|remark| output::note(remark));
            picture(Medium::Svg)?.map_or(Ok(()), |tree| tree.write_svg(out))
        }
    };
    Ok(written
        .map_or_else(|error| CommandError::from(error).report(), |()| Status::Success)
        .max(status))
}

fn write_text(
    arguments: &Arguments,
    analysis: &Analysis,
    parse: &Parse,
    out: &mut Output,
) -> io::Result<()> {
    if arguments.trace {
        let mut document = Document::new(views::Format::Text, out);
        write_trace(analysis, arguments.parser, parse, &mut document)?;
        writeln!(out)?;
    }
    parse.write(out)
}

fn write_latex(
    arguments: &Arguments,
    analysis: &Analysis,
    parse: &Parse,
    tree: Option<Picture>,
    out: &mut Output,
) -> io::Result<()> {
    let mut document = arguments.latex.document(views::Format::Latex, out);
    if arguments.trace {
        write_trace(analysis, arguments.parser, parse, &mut document)?;
    }
    parse.remarks().iter().try_for_each(|remark| document.paragraph(remark))?;
    tree.iter().try_for_each(|tree| document.picture(tree))?;
    document.finish()
}

/// The trace follows what drives the parser, where that is not the ordinary LR table.
fn write_trace(
    analysis: &Analysis,
    parser: Parser,
    parse: &Parse,
    document: &mut Document,
) -> io::Result<()> {
    match parser {
        _ if parse.has_large_grammar() => {}
        Parser::Item => {
            views::item_table(analysis).iter().try_for_each(|own| document.grid(own))?
        }
        Parser::Ll1 => Ll1View::new(analysis).iter().try_for_each(|view| view.write(document))?,
        Parser::PastReduced => {
            if let Ok(view) = PastReducedView::new(analysis, &Control::default()) {
                write_item_sets(&view, 0..view.state_count(), document)?;
                document.grid(&view.grid(0..view.state_count(), false))?;
            }
        }
        Parser::Lr | Parser::Earley | Parser::Cyk => {}
    }
    parse.write_trace(document)
}
