//! The Rust predicates behind `interp_host.pl`, `interp_host_assoc.pl` and `interp_native.pl`.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, PoisonError};

use minilog::{Engine, Error, Result, Scope, Term};

use super::bytes::Bytecode;
use super::native::{self, Limits};
use super::{host, transfer};

/// A product may take 1/N of the memory limit. Its factors and working space need the rest.
const MEMORY_PER_PRODUCT: u64 = 8;

/// The compiled programs. Prolog knows each by its number.
#[derive(Clone, Default)]
struct Programs(Arc<Mutex<Vec<Arc<Bytecode>>>>);

impl Programs {
    fn add(&self, bytecode: Bytecode) -> usize {
        let mut programs = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        programs.push(Arc::new(bytecode));
        programs.len() - 1
    }

    fn get(&self, number: usize) -> Result<Arc<Bytecode>> {
        let programs = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let found = programs.get(number).cloned();
        found.ok_or_else(|| Error::domain_error("acol_bytes", number))
    }
}

pub fn register(engine: &mut Engine) -> Result<()> {
    let shared = Programs::default();
    let programs = shared.clone();
    engine.register("$acol_bytes", move |ast: Term| -> Result<_> {
        let bytecode = Bytecode::compile(&transfer::program(&ast)?);
        Ok(Some(programs.add(bytecode)))
    })?;
    let programs = shared.clone();
    engine.register_scoped("$acol_host", 4, move |scope, args| {
        let bytecode = programs.get(scope.get(args[0])?)?;
        let (objspace, inputs): (String, Term) = (scope.get(args[1])?, scope.get(args[2])?);
        let env = host::run_on_array(scope, &bytecode, &objspace, &inputs)?;
        let env = scope.put(env)?;
        scope.unify(env, args[3])
    })?;
    let programs = shared.clone();
    engine.register_scoped("$acol_host_assoc", 4, move |scope, args| {
        let bytecode = programs.get(scope.get(args[0])?)?;
        let objspace: String = scope.get(args[1])?;
        host::run_on_assoc(scope, &bytecode, &objspace, args[2])?;
        scope.unify(args[2], args[3])
    })?;
    engine.register_scoped("$acol_native", 4, move |scope, args| {
        let bytecode = shared.get(scope.get(args[0])?)?;
        let (memory, inputs) = (scope.get(args[1])?, scope.get(args[2])?);
        let env = run_native(scope, &bytecode, memory, &inputs)?;
        let env = scope.put(env)?;
        scope.unify(env, args[3])
    })
}

fn run_native(scope: &mut Scope, bytecode: &Bytecode, memory: u64, inputs: &Term) -> Result<Term> {
    let heartbeat = scope.predicate("interp_native", "heartbeat", 0)?;
    let (scope, stop) = (RefCell::new(scope), RefCell::new(None));
    let should_stop = || {
        stop.replace(scope.borrow_mut().call(heartbeat, &[]).err());
        stop.borrow().is_some()
    };
    let limits = Limits {
        max_integer_bytes: memory / MEMORY_PER_PRODUCT,
        should_stop: &should_stop,
    };
    match native::run(bytecode, &transfer::env(inputs)?, limits) {
        Ok(env) => Ok(transfer::pairs(&env)),
        Err(error) => Err(stop.take().unwrap_or_else(|| error.thrown())),
    }
}
