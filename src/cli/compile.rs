//! `minilog compile`: an Acol program in the form that an interpreter runs.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::engine::EngineOptions;
use super::{Outcome, Result, program};
use crate::acol::bytes::Bytecode;
use crate::acol::syntax::Program;
use crate::acol::term::AsTerm;
use crate::acol::transfer;

#[derive(clap::Args)]
pub struct Arguments {
    /// The form to show
    #[arg(long, value_name = "FORM")]
    to: Form,

    /// A file, or a built-in program such as power.acol
    #[arg(value_name = "PROGRAM.acol")]
    program: PathBuf,

    #[command(flatten)]
    engine: EngineOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Form {
    /// The parser's term
    Ast,
    /// A flat list of opcodes for each block
    Subbc,
    /// bc(Address, Opcode, Argument) facts
    Facts,
    /// One cyclic term of statements
    RtAst,
    /// One cyclic term of instructions
    RtBc,
    /// The bytes that the Rust loops run
    Bytes,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let program = program::read(&arguments.program, 1.0)?;
    let mut output = BufWriter::new(io::stdout());
    let show = |predicate| show_in_prolog(&arguments.engine, predicate, &program);
    match arguments.to {
        Form::Ast => writeln!(output, "{}.", AsTerm(&program))?,
        Form::Bytes => write!(output, "{}", Bytecode::compile(&program))?,
        Form::Subbc => show("show_subbc")?,
        Form::Facts => show("show_facts")?,
        Form::RtAst => show("show_rt_ast")?,
        Form::RtBc => show("show_rt_bc")?,
    }
    output.flush()?;
    Ok(ExitCode::SUCCESS)
}

/// These forms come from the interpreters' own compilers.
fn show_in_prolog(options: &EngineOptions, predicate: &str, program: &Program) -> Result<()> {
    let mut engine = options.build();
    let module = engine.consult_file("show_code.pl")?.module;
    let show = engine.predicate(&module, predicate, 1)?;
    let is_shown = engine.scope(|scope| {
        let ast = transfer::put_program(scope, program)?;
        scope.call(show, &[ast])
    })?;
    Ok(is_shown.then_some(()).ok_or("the compiler failed")?)
}
