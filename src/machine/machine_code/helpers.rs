//! The functions that machine code calls. [`Helpers`] says what each takes and returns.

use crate::jit::{Helpers, LOOKUP_FAILED, LOOKUP_UNKNOWN, Reply};
use crate::machine::{Accelerator, Flow, Lookup, Machine};
use crate::program::{Clause, CodePtr, Key};
use crate::term::{Atoms, Cell, Throw};

pub const HELPERS: Helpers = Helpers {
    slow_path: slow_path as *const (),
    builtin: builtin as *const (),
    match_fact: match_fact as *const (),
    unify: unify as *const (),
    compare: compare as *const (),
    accelerate: accelerate as *const (),
    atom_prefixes: std::mem::offset_of!(Machine, atoms) + Atoms::PREFIXES_OFFSET,
};

extern "sysv64" fn slow_path(m: &mut Machine, _: usize, instruction: CodePtr) -> Reply {
    m.wam.p = instruction;
    match m.slow_step() {
        Ok(Flow::FAIL) => Reply::Failed,
        Ok(Flow::CONTINUE) if !m.heap.has_woken() => match m.wam.p == instruction.wrapping_add(1) {
            true => Reply::Succeeded,
            false => Reply::Jumped,
        },
        outcome => interrupt(m, outcome),
    }
}

#[cold]
fn interrupt(m: &mut Machine, outcome: Result<Flow, Throw>) -> Reply {
    m.machine_code.outcome = Some(outcome);
    Reply::Interrupted
}

extern "sysv64" fn builtin(m: &mut Machine, _: usize, instruction: CodePtr) -> Reply {
    m.wam.p = instruction;
    let i = m.next_instruction();
    match m.call_inline(i.k as u32, [i.a, i.b, i.c]) {
        Ok(false) => Reply::Failed,
        Ok(true) if m.heap.has_woken() => {
            m.wam.p = instruction.wrapping_add(1);
            interrupt(m, Ok(Flow::CONTINUE))
        }
        Ok(true) => Reply::Succeeded,
        Err(throw) => interrupt(m, Err(throw)),
    }
}

extern "sysv64" fn match_fact(m: &mut Machine, _: usize, fact: &Clause) -> Reply {
    m.pace();
    let patterns = fact.head_args();
    // Constants go first, since a mismatch there saves copying the fact.
    for (index, &constant) in patterns.iter().enumerate().filter(|it| !it.1.is_pointer()) {
        let argument = m.wam.x[index];
        if argument != constant && !m.unify(argument, constant) {
            return Reply::Failed;
        }
    }
    let mut copy = None;
    for (index, &pattern) in patterns.iter().enumerate().filter(|it| it.1.is_pointer()) {
        let argument = m.wam.x[index];
        let keys =
            Key::of(&m.heap, argument).and_then(|key| Some((key, Key::of(&fact.source, pattern)?)));
        if keys.is_some_and(|(key, other)| key != other) {
            return Reply::Failed;
        }
        let head = *copy.get_or_insert_with(|| m.heap.load(&fact.source));
        if !m.unify(argument, m.heap.arg(head, index)) {
            return Reply::Failed;
        }
    }
    match m.heap.has_woken() {
        true => interrupt(m, Ok(Flow::PROCEED)),
        false => Reply::Succeeded,
    }
}

extern "sysv64" fn unify(m: &mut Machine, _: usize, left: Cell, right: Cell) -> Reply {
    m.pace();
    match m.heap.unify_fully(left, right) {
        false => Reply::Failed,
        true if m.heap.has_woken() => Reply::Interrupted,
        true => Reply::Succeeded,
    }
}

extern "sysv64" fn compare(m: &mut Machine, _: usize, left: Cell, right: Cell) -> i64 {
    m.pace();
    m.compare(left, right) as i64
}

extern "sysv64" fn accelerate(m: &mut Machine, value: Cell, key: Cell, tree: Cell) -> Cell {
    // SAFETY: `Resolve` put an accelerator's address in the stub's `k`.
    let accelerator = unsafe { std::mem::transmute::<*const (), Accelerator>((*m.wam.p).target()) };
    match accelerator(m, m.heap.deref(key), m.heap.deref(tree), value) {
        Lookup::Result(result) => result,
        Lookup::Failure => LOOKUP_FAILED,
        Lookup::Unknown => LOOKUP_UNKNOWN,
    }
}
