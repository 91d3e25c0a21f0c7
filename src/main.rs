//! The `minilog` command.

mod acol;
mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
