//! The command line.

mod check;
mod choice;
mod classify;
mod diff;
mod explain;
mod explanation_text;
mod explore;
mod fix;
mod fmt;
mod generate;
mod graph;
mod input;
mod output;
mod parse;
mod pipe;
mod progress;
mod replace;
mod report;
mod sets;
mod store;
mod table;
mod transform;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use output::Output;

/// Conflicts, item sets and lookaheads of LR grammars, in your editor and on the command line
#[derive(Parser)]
#[command(name = "lrlens", version, max_term_width = 110, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
A FILE may be - for standard input.

Exit status: 0 no error; 1 the grammar has errors, or the input is rejected;
2 wrong usage, or a file that cannot be read.";

#[derive(Subcommand)]
enum Command {
    /// Report conflicts and mistakes, as the editor does
    Check(check::Arguments),
    /// Print the item sets and the ACTION/GOTO table
    Table(table::Arguments),
    /// Print nullable, FIRST and FOLLOW of each nonterminal
    Sets(sets::Arguments),
    /// Tell whether the grammar is LL(1), LR(0), SLR(1), LALR(1) or LR(1), precedence aside
    Classify(classify::Arguments),
    /// Give each conflict's cause, an example and checked fixes
    Explain(explain::Arguments),
    /// Apply the recommended fixes for conflicts, in place
    Fix(fix::Arguments),
    /// Show what a change does to the parser: its conflicts, and the inputs that it loses or
    /// regroups
    Diff(diff::Arguments),
    /// Print the grammar without left recursion, in a normal form, or in another textbook form
    Transform(transform::Arguments),
    /// Run the grammar on an input, and print the tree and the derivation
    Parse(parse::Arguments),
    /// Print the automaton or the characteristic NFA as a graph
    Graph(graph::Arguments),
    /// Print the shortest sentences, or random ones
    Generate(generate::Arguments),
    /// Show the automaton, the table, conflicts and parses in a browser
    Explore(explore::Arguments),
    /// Format grammars in place
    Fmt(fmt::Arguments),
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted for editors that pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
    },
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    Rejected = 1,
    Unusable = 2,
}

/// Why a command stops early.
enum CommandError {
    /// The grammar allows no answer.
    Grammar(String),
    /// Wrong usage, or a file that cannot be read.
    Usage(String),
    Output(io::Error),
}

impl From<io::Error> for CommandError {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl CommandError {
    fn report(self) -> Status {
        let (status, message) = match self {
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Status::Success;
            }
            Self::Output(error) => (Status::Unusable, format!("cannot write the output: {error}")),
            Self::Grammar(message) => (Status::Rejected, message),
            Self::Usage(message) => (Status::Unusable, message),
        };
        output::note(&format!("lrlens: {message}"));
        status
    }
}

type CommandResult = Result<Status, CommandError>;

pub fn run() -> ExitCode {
    let command = Arguments::parse().command;
    let mut out = Output::new();
    let result = match command {
        Command::Lsp { stdio: _ } => return crate::lsp::serve(),
        Command::Check(arguments) => check::run(&arguments, &mut out),
        Command::Table(arguments) => table::run(&arguments, &mut out),
        Command::Sets(arguments) => sets::run(&arguments, &mut out),
        Command::Classify(arguments) => classify::run(&arguments, &mut out),
        Command::Explain(arguments) => explain::run(&arguments, &mut out),
        Command::Fix(arguments) => fix::run(&arguments, &mut out),
        Command::Diff(arguments) => diff::run(&arguments, &mut out),
        Command::Transform(arguments) => transform::run(&arguments, &mut out),
        Command::Parse(arguments) => parse::run(&arguments, &mut out),
        Command::Graph(arguments) => graph::run(&arguments, &mut out),
        Command::Generate(arguments) => generate::run(&arguments, &mut out),
        Command::Explore(arguments) => explore::run(&arguments, &mut out),
        Command::Fmt(arguments) => fmt::run(&arguments, &mut out),
        Command::Completions { shell } => completions(shell, &mut out),
    };
    let flushed =
        out.flush().map_or_else(|error| CommandError::from(error).report(), |()| Status::Success);
    ExitCode::from(result.unwrap_or_else(CommandError::report).max(flushed) as u8)
}

fn completions(shell: clap_complete::Shell, out: &mut Output) -> CommandResult {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "lrlens", &mut script);
    out.write_all(&script)?;
    Ok(Status::Success)
}
