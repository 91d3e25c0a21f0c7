//! Defining and running the predicates that a library registers.

use super::call::{Call, without_engine};
use super::library::Library;
use super::queries::record;
use super::state::Foreign;
use super::types::{Chars, invalid};
use crate::machine::{Machine, Outcome};
use crate::program::PredId;
use crate::term::{Atom, Throw};
use flag::*;
use std::ffi::{c_int, c_void};
use std::sync::{Arc, Mutex, PoisonError};

pub mod flag {
    c_constants!(std::ffi::c_int:
        PL_FA_TRANSPARENT = 2, PL_FA_NONDETERMINISTIC = 4, PL_FA_VARARGS = 8,
        PL_FIRST_CALL = 0, PL_PRUNED = 1, PL_REDO = 2,
    );
}

/// The most arguments that a function gets one by one. More need `PL_FA_VARARGS`.
const MOST_PARAMETERS: usize = 10;

#[derive(Clone, Copy)]
pub struct Definition {
    function: unsafe extern "C" fn(),
    arity: usize,
    flags: c_int,
    id: PredId,
}

/// What a `control_t` points at.
#[repr(C)]
struct Control {
    reason: c_int,
    context: isize,
}

impl Definition {
    fn has(self, flag: c_int) -> bool {
        self.flags & flag != 0
    }

    /// Calls the function on consecutive handles.
    fn invoke(self, first: usize, control: &Control) -> bool {
        let control = std::ptr::from_ref(control).expose_provenance();
        let mut words: [usize; MOST_PARAMETERS + 1] = std::array::from_fn(|index| first + index);
        let count = if self.has(PL_FA_VARARGS) {
            (words[1], words[2]) = (self.arity, control);
            3
        } else {
            words[self.arity] = control;
            self.arity + usize::from(self.has(PL_FA_NONDETERMINISTIC))
        };
        macro_rules! call_with {
            ($($count:literal: $($index:literal)*;)*) => {
                match count {
                    $($count => {
                        type Exact = unsafe extern "C" fn($(call_with!(@word $index)),*) -> usize;
                        // SAFETY: the library has registered a function of this many words, and is still loaded.
                        unsafe {
                            std::mem::transmute::<unsafe extern "C" fn(), Exact>(self.function)($(words[$index]),*)
                        }
                    })*
                    _ => unreachable!("the arity was checked when the predicate was registered"),
                }
            };
            (@word $index:literal) => { usize };
        }
        let result = call_with! {
            0: ;
            1: 0;
            2: 0 1;
            3: 0 1 2;
            4: 0 1 2 3;
            5: 0 1 2 3 4;
            6: 0 1 2 3 4 5;
            7: 0 1 2 3 4 5 6;
            8: 0 1 2 3 4 5 6 7;
            9: 0 1 2 3 4 5 6 7 8;
            10: 0 1 2 3 4 5 6 7 8 9;
            11: 0 1 2 3 4 5 6 7 8 9 10;
        };
        // Many such functions are declared to return an `int`, which leaves the upper half undefined.
        result as c_int != 0
    }

    /// Runs the function on the argument registers. It also gives the context of a retry, if C has asked for one.
    fn run(self, m: &mut Machine, control: Control) -> (Outcome, Option<isize>) {
        let module = match self.has(PL_FA_TRANSPARENT) {
            true => m.context_module(),
            false => m.program[self.id].module,
        };
        let mut call = Call::new(m, module, Some(self.id));
        let first = call.next_handle();
        for index in 0..self.arity {
            call.hold(call.m.registers(self.arity)[index]);
        }
        let succeeded = call.enter(|| self.invoke(first.0, &control));
        let retry = call.retry;
        (call.finish().map(|()| succeeded), retry)
    }
}

/// A call of a nondeterministic predicate, which its choice point owns.
struct Search {
    definition: Definition,
    /// Set while C expects to be called again.
    context: Mutex<Option<isize>>,
    /// The engine may be dropped with the choice point still there.
    _libraries: Vec<Arc<Library>>,
}

impl Search {
    fn replace_context(&self, new: Option<isize>) -> Option<isize> {
        let mut context = self.context.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut context, new)
    }
}

impl Drop for Search {
    fn drop(&mut self) {
        if let Some(context) = self.replace_context(None) {
            let reason = PL_PRUNED;
            without_engine(|| self.definition.invoke(0, &Control { reason, context }));
        }
    }
}

/// The built-in behind every C predicate.
fn call(m: &mut Machine) -> Outcome {
    let index = m.running_native();
    let foreign = m.state::<Foreign>();
    let definition = foreign.definitions[&index];
    if !definition.has(PL_FA_NONDETERMINISTIC) {
        let (reason, context) = (PL_FIRST_CALL, 0);
        return definition.run(m, Control { reason, context }).0;
    }
    let search = Arc::new(Search {
        definition,
        context: Mutex::default(),
        _libraries: foreign.libraries.clone(),
    });
    m.push_owner(Box::new(search));
    next_solution(m)
}

/// Continues the search that the newest choice point owns.
fn next_solution(m: &mut Machine) -> Outcome {
    let Some(search) = m.owned::<Arc<Search>>().cloned() else {
        return Ok(false);
    };
    let owner = m.choice_height() - 1;
    let args = m.registers(search.definition.arity).to_vec();
    m.push_retry(next_solution, &args);
    let (reason, context) = match search.replace_context(None) {
        Some(context) => (PL_REDO, context),
        None => (PL_FIRST_CALL, 0),
    };
    let (outcome, retry) = search.definition.run(m, Control { reason, context });
    search.replace_context(retry);
    if retry.is_none() {
        m.cut(owner);
    }
    outcome
}

c_functions!(
    /// It replaces any other definition in that module, unless that is a built-in's.
    fn minilog_register(
        c: &mut Call,
        module: Chars,
        name: Chars,
        arity: c_int,
        function: *const c_void,
        flags: c_int,
    ) -> Result<bool> {
        let (name, module) = (c.m.atoms.intern(&name.name()?), c.module_named(module)?);
        let (m, arity) = (&mut *c.m, arity as usize);
        if function.is_null() {
            return Err(invalid("function_pointer", 0));
        }
        if arity > MOST_PARAMETERS && flags & PL_FA_VARARGS == 0 {
            return Err(Throw::representation("max_foreign_arity"));
        }
        let id = record(m, module, name, arity)?;
        let is_built_in = module == Atom::SYSTEM && m.is_built_in(id);
        if is_built_in || m.is_iso_builtin(m.program[id].functor) {
            return Err(m.static_procedure(id));
        }
        let index = m.redefine_native(id, call);
        // SAFETY: this is a function's address. `invoke` gives it its real type before calling it.
        let function =
            unsafe { std::mem::transmute::<*const c_void, unsafe extern "C" fn()>(function) };
        let definition = Definition {
            function,
            arity,
            flags,
            id,
        };
        m.state::<Foreign>().definitions.insert(index, definition);
        Ok(true)
    }

    fn minilog_retry(c: &mut Call, context: isize) -> Result<bool> {
        c.retry = Some(context);
        Ok(true)
    }
);
