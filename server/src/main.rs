//! The `lrlens` binary: the command line and the language server, both thin layers over `lrlens-ide`.

mod cli;
mod lsp;

fn main() -> std::process::ExitCode {
    cli::run()
}
