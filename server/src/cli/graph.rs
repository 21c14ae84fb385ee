use lrlens_ide::views::{self, Graph, GraphKind, Medium};

use super::input::Input;
use super::output::Latex;
use super::{CommandError, CommandResult, Output, Status, progress};

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(long, value_enum, default_value = "dfa")]
    kind: Kind,
    /// Know each item by its future alone
    #[arg(long)]
    past_reduced: bool,
    #[arg(long, value_enum, default_value = "dot")]
    format: Format,
    #[command(flatten)]
    latex: Latex,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// The LR automaton, before precedence
    Dfa,
    /// The characteristic NFA, with lookaheads under lr1
    Nfa,
    /// The NFA without its ε-edges
    EpsilonFree,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For Graphviz
    #[value(alias = "text")]
    Dot,
    Mermaid,
    Svg,
    /// A TikZ picture
    Latex,
    Json,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> CommandResult {
    arguments.latex.check(matches!(arguments.format, Format::Latex))?;
    let analysis = arguments.input.analysis()?;
    let kind = match arguments.kind {
        Kind::Dfa => GraphKind::Dfa,
        Kind::Nfa => GraphKind::Nfa,
        Kind::EpsilonFree => GraphKind::EpsilonFree,
    };
    let graph =
        progress::watch(|control| Graph::new(&analysis, kind, arguments.past_reduced, control));
    let graph = graph.map_err(arguments.input.unanswerable())?;
    let picture = |medium| {
        let file = arguments.input.file.display();
        graph.picture(medium).map_err(|why| CommandError::Grammar(format!("{file}: {why}")))
    };
    match arguments.format {
        Format::Svg => picture(Medium::Svg)?.write_svg(out)?,
        Format::Latex => {
            let mut document = arguments.latex.document(views::Format::Latex, out);
            document.picture(&picture(Medium::Latex)?)?;
            document.finish()?
        }
        Format::Dot => graph.write_dot(out)?,
        Format::Mermaid => graph.write_mermaid(out)?,
        Format::Json => out.json(&graph)?,
    }
    Ok(Status::Success)
}
