//! An Acol interpreter in an engine: loading it, preparing a program, and running that.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::Duration;

use cpu_time::ProcessTime;
use minilog::{BigInt, Engine, ErrorKind, Predicate, Term};

use super::prolog::is_prolog;
use super::specialise::Task;
use super::{Result, engine, program};
use crate::acol::native::RunError;
use crate::acol::syntax::{Env, Program};
use crate::acol::{files, predicates, transfer};

pub const RUN_FAILED: &str = "acol_run/3 failed";

/// `INTERP.pl PROGRAM.acol [NAME=INTEGER]...`
#[derive(clap::Args)]
pub struct Job {
    /// Defines acol_run/3, and perhaps acol_prepare/2. Built in: interp_ast.pl, interp_facts.pl and more
    #[arg(value_name = "INTERP.pl")]
    pub interpreter: PathBuf,

    /// Built in: power.acol, prime.acol, fib.acol, fib_mod.acol, generated1.acol and more
    #[arg(value_name = "PROGRAM.acol")]
    pub program: PathBuf,

    /// Add or replace an input of the program
    #[arg(value_name = "NAME=INTEGER", value_parser = program::parse_input)]
    pub inputs: Vec<(String, BigInt)>,
}

impl Job {
    /// Does all that comes before `acol_run/3`.
    pub fn prepare(&self, engine: &mut Engine) -> Result<Prepared> {
        let (interpreter, program) = self.load(engine)?;
        interpreter.prepare(engine, &program)
    }

    /// As `prepare`, and specialises the interpreter to the program.
    pub fn specialise(&self, engine: &mut Engine) -> Result<Specialised> {
        let (interpreter, program) = self.load(engine)?;
        let task = interpreter.task(engine, &program, "program")?;
        let start = ProcessTime::now();
        let residual = task.specialise_aloud(engine)?;
        Ok(Specialised {
            time: start.elapsed(),
            prepared: Prepared::of_residual(engine, residual.code, &program)?,
            predicates: residual.predicates,
        })
    }

    pub fn load(&self, engine: &mut Engine) -> Result<(Interpreter, Program)> {
        if files::is_program(&self.interpreter) && is_prolog(&self.program) {
            let (first, second) = (self.program.display(), self.interpreter.display());
            let usage = format!("`{first} {second}`");
            return Err(format!("the interpreter comes first, then the program: {usage}").into());
        }
        let interpreter = Interpreter::load(engine, &self.interpreter)?;
        let mut program = program::read(&self.program, 1.0)?;
        program::set_inputs(&mut program, &self.inputs);
        Ok((interpreter, program))
    }
}

/// The predicates of the contract, in the engine that loaded them.
pub struct Interpreter {
    module: String,
    prepare: Option<Predicate>,
    run: Predicate,
}

/// A program that is ready for `acol_run/3`.
pub struct Prepared {
    run: Predicate,
    code: Term,
    inputs: Term,
}

pub struct Specialised {
    pub prepared: Prepared,
    /// The CPU time of specialising.
    pub time: Duration,
    pub predicates: Vec<String>,
}

pub struct Finished {
    pub env: Env,
    /// The CPU time of `acol_run/3` alone, without that of loading libraries at their first use.
    pub time: Duration,
    pub inferences: u64,
}

impl Interpreter {
    pub fn load(engine: &mut Engine, file: &Path) -> Result<Interpreter> {
        let name = file.display();
        let exists = |file: &Path| !matches!(file.try_exists(), Ok(false));
        if !exists(file)
            && !exists(Path::new(&format!("{name}.pl")))
            && !files::is_program(file)
            && files::built_in(file).is_none()
        {
            let names = files::interpreters().collect::<Vec<_>>().join(", ");
            let message = format!("{name}: no such file; the built-in interpreters are {names}");
            return Err(message.into());
        }
        predicates::register(engine)?;
        let loaded = engine::load(engine, file)?;
        if loaded.errors > 0 {
            return Err(format!("{name} has errors, so nothing was run").into());
        }
        let mut find = |name, arity| engine.predicate(&loaded.module, name, arity).ok();
        Ok(Interpreter {
            module: loaded.module.clone(),
            prepare: find("acol_prepare", 2),
            run: find("acol_run", 3)
                .ok_or_else(|| format!("{name} does not define acol_run(+Code, +Env0, -Env)"))?,
        })
    }

    pub fn prepare(&self, engine: &mut Engine, program: &Program) -> Result<Prepared> {
        let code = engine.scope(|scope| {
            let code = transfer::put_program(scope, program)?;
            match self.prepare {
                Some(prepare) if !scope.apply(prepare, &[code], code)? => Ok(None),
                _ => scope.get(code).map(Some),
            }
        })?;
        Ok(Prepared {
            run: self.run,
            code: code.ok_or("acol_prepare/2 failed")?,
            inputs: transfer::pairs(&program.inputs),
        })
    }

    /// Prepares a program for specialising. `name` is what a listing calls it.
    pub fn task(&self, engine: &mut Engine, program: &Program, name: &str) -> Result<Task> {
        Task::of_acol(engine, &self.module, name, |engine| {
            let prepared = self.prepare(engine, program)?;
            Ok((prepared.code, prepared.inputs))
        })
    }
}

impl Prepared {
    pub fn of_residual(engine: &mut Engine, code: Term, program: &Program) -> Result<Prepared> {
        Ok(Prepared {
            run: engine.predicate("specialise_job", "run", 3)?,
            code,
            inputs: transfer::pairs(&program.inputs),
        })
    }

    /// A call of `acol_run/3` that runs no other Prolog, for an observer to watch.
    pub fn into_bare_run(
        self,
        engine: &mut Engine,
    ) -> Result<impl FnOnce(&mut Engine) -> Result<()> + use<>> {
        let env: Term = engine.scope(|scope| {
            let to_tree = scope.predicate("assoc", "list_to_assoc", 2)?;
            let env = scope.put(&self.inputs)?;
            scope.apply(to_tree, &[env], env)?;
            scope.get(env)
        })?;
        Ok(move |engine: &mut Engine| {
            let solved = engine.scope(|scope| {
                let (code, env) = (scope.put(&self.code)?, scope.put(&env)?);
                scope.apply(self.run, &[code, env], env)
            });
            match solved.map_err(in_acol_terms)? {
                true => Ok(()),
                false => Err(RUN_FAILED.into()),
            }
        })
    }

    /// Calls `acol_run/3` once.
    pub fn run(&self, engine: &mut Engine) -> Result<Finished> {
        let to_tree = engine.predicate("assoc", "list_to_assoc", 2)?;
        let to_pairs = engine.predicate("assoc", "assoc_to_list", 2)?;
        let collect = engine.predicate("system", "garbage_collect", 0)?;
        let loading = engine.library_loading_time();
        let outcome = engine.scope(|scope| {
            let (code, env) = (scope.put(&self.code)?, scope.put(&self.inputs)?);
            scope.apply(to_tree, &[env], env)?;
            // Collect now, so that moving the code to the old generation is not timed.
            scope.call(collect, &[])?;
            let (start, before) = (ProcessTime::now(), scope.inferences());
            if !scope.apply(self.run, &[code, env], env)? {
                return Ok(Err(RUN_FAILED.to_owned()));
            }
            let (time, inferences) = (start.elapsed(), scope.inferences() - before);
            let pairs = scope.var();
            let converted = scope.call(to_pairs, &[env, pairs]).and_then(|_| {
                let pairs = scope.get(pairs)?;
                transfer::env(&pairs)
            });
            Ok(match converted {
                Ok(env) => Ok(Finished {
                    env,
                    time,
                    inferences,
                }),
                Err(error) if error.kind() != ErrorKind::Exception => return Err(error),
                Err(_) => Err(format!(
                    "acol_run/3 must give an assoc from names to int(N), and gave {:.200}",
                    scope.get::<Term>(env)?
                )),
            })
        });
        let mut finished = outcome.map_err(in_acol_terms)??;
        let loading = engine.library_loading_time() - loading;
        finished.time = finished.time.saturating_sub(loading);
        Ok(finished)
    }
}

/// Words Acol's run-time errors alike, whichever interpreter threw them.
fn in_acol_terms(error: minilog::Error) -> Box<dyn Error> {
    match RunError::from_ball(error.term()) {
        Some(error) => error.into(),
        None => error.into(),
    }
}
