//! Compiling clauses when their predicate is called, and what the compiler is told of the program.
//!
//! Waiting for the call means that a clause that never runs is never compiled, and that the callees
//! are usually defined, so that they can be inlined.

use crate::compile::{self, Callee, Code, Inlinable, Linker, Source};
use crate::machine::memory::Lasting;
use crate::machine::{Activity, Machine, Native};
use crate::program::{Clause, Clauses, Definition, PredId, Program};
use crate::settings::Settings;
use crate::term::{Atom, Functor, Stored};
use std::panic::resume_unwind;
use std::rc::Rc;

/// The compiler recurses over a clause. This depth fits any thread's stack.
const USUAL_DEPTH: usize = 200;
/// This depth fits [`LARGE_STACK`], even in an unoptimised build.
const GREATEST_DEPTH: usize = 4000;
const LARGE_STACK: usize = 64 << 20;
/// The largest clause that is inlined.
const SMALL_CLAUSE_BYTES: usize = 80 * 8;
/// More clauses than this at once are data, and each is unlikely to repay inlining.
const MAX_INLINED_BATCH: usize = 1000;
/// A predicate is inlined as a lookup if this many of its first clauses are facts of constants with distinct first arguments.
const SAMPLED_ROWS: usize = 8;

impl Machine {
    /// False for a clause that runs from its stored term.
    pub(in crate::machine) fn needs_code(&self, clause: &Clause) -> bool {
        !self.settings.ground_terms
            || clause.is_rule()
            || !clause.is_row() && clause.source.has_variables()
    }

    /// Whether the clause needs code, and compiling it gave none that could be kept.
    pub fn is_interpreted(&self, clause: &Clause) -> bool {
        let clauses = self.program[clause.predicate()].clauses();
        clause.code.get().is_none()
            && !clauses.is_some_and(|all| all.awaits_compiler(clause))
            && self.needs_code(clause)
    }

    #[inline]
    pub fn compile_new_clauses(&mut self, id: PredId) {
        let clauses = self.program[id].clauses_mut();
        if let Some(batch) = clauses.and_then(Clauses::take_uncompiled) {
            self.busy_with(Activity::Compiling, |m| m.compile_batch(id, &batch));
        }
    }

    /// A clause whose code would not fit the memory limit is interpreted instead. Library clauses are
    /// always compiled, since the interpreter is one of them.
    #[inline(never)]
    fn compile_batch(&mut self, id: PredId, batch: &[Rc<Clause>]) {
        let settings = Settings {
            inlining: self.settings.inlining && batch.len() <= MAX_INLINED_BATCH,
            ..self.settings
        };
        let is_library =
            (self.program.module(self.program[id].module)).is_some_and(|it| it.is_library);
        for clause in batch {
            let Some(code) = self.compile(clause, &settings) else {
                continue;
            };
            if !is_library && !self.has_room_for(Lasting::Code, code.bytes()) {
                return;
            }
            self.program
                .charge(clause.code.get_or_init(|| Box::new(code)).bytes());
            self.code_index.get_mut().add(clause);
        }
    }

    fn rule_as_clause(&mut self, rule: &Clause) -> Option<Stored> {
        let top = self.heap.top();
        let clause = self.load_clause(rule).ok().map(|(head, body)| {
            let clause = self.heap.structure(Atom::NECK, &[head, body]);
            Stored::clause(&self.heap, clause)
        });
        self.heap.abandon(top);
        clause
    }

    /// The term that a rule written with `=>` is compiled from, and `None` for any other clause.
    /// It leaves the heap where it is, so an observer may ask.
    pub fn compiled_form_of_rule(&mut self, clause: &Clause) -> Option<Stored> {
        if !self.program[clause.predicate()].has_rules {
            return None;
        }
        let heap = std::mem::take(&mut self.heap);
        let form = self.rule_as_clause(clause);
        self.heap = heap;
        form
    }

    fn compile(&mut self, clause: &Rc<Clause>, settings: &Settings) -> Option<Code> {
        if !self.needs_code(clause) {
            return None;
        }
        let matching = match self.program[clause.predicate()].has_rules {
            true => Some(self.rule_as_clause(clause)?),
            false => None,
        };
        let terms = matching.as_ref().unwrap_or(&clause.source);
        let (head, body) = clause.split(terms, terms.root());
        let mut compile_within = |max_depth| {
            let source = Source {
                address: Rc::as_ptr(clause).expose_provenance() as u64,
                terms,
                head_args: terms.compound(head).map_or(&[], |(_, args)| args),
                body,
                module: self.program[clause.predicate()].module,
                atoms: &self.atoms,
                settings,
                max_depth,
            };
            let mut links = Links {
                program: &mut self.program,
                natives: &self.natives.table,
                settings,
            };
            compile::compile(&source, &mut links).ok()
        };
        compile_within(USUAL_DEPTH).or_else(|| on_large_stack(|| compile_within(GREATEST_DEPTH))?)
    }
}

/// Runs a job on a thread with a large stack while this one waits. `None` if the system has no thread to give.
#[cold]
fn on_large_stack<T>(job: impl FnOnce() -> T) -> Option<T> {
    struct Lent<T>(T);
    // SAFETY: only one of the two threads runs at a time, and the jobs here use nothing that is tied to a thread.
    unsafe impl<T> Send for Lent<T> {}
    let job = Lent(job);
    let run = move || {
        let job = job;
        Lent(job.0())
    };
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(LARGE_STACK);
        let outcome = builder.spawn_scoped(scope, run).ok()?.join();
        Some(outcome.unwrap_or_else(|panic| resume_unwind(panic)).0)
    })
}

struct Links<'a> {
    program: &'a mut Program,
    natives: &'a [Native],
    settings: &'a Settings,
}

impl Linker for Links<'_> {
    fn link(&mut self, module: Atom, functor: Functor) -> Callee {
        let id = self.program.record(module, functor);
        Callee {
            module,
            functor,
            link: Rc::as_ptr(&self.program[id].link).expose_provenance() as u64,
        }
    }

    fn inline_builtin(&self, functor: Functor) -> Option<u32> {
        match self.program[self.program.find(Atom::SYSTEM, functor)?].definition {
            Definition::Native(index) if self.natives[index as usize].is_inline => Some(index),
            _ => None,
        }
    }

    fn is_built_in(&mut self, callee: Callee) -> bool {
        let id = self.program.record(callee.module, callee.functor);
        self.program.confirm_built_in(id)
    }

    fn likely_module(&self, functor: Functor) -> Option<Atom> {
        let program = &*self.program;
        let mut definers = program.definers(functor);
        let exports =
            |&name: &Atom| (program.module(name)).is_some_and(|it| it.exports.contains(&functor));
        if definers.len() > 1 {
            definers.retain(exports);
        }
        definers.pop().filter(|_| definers.is_empty())
    }

    fn inlinable(&self, callee: Callee) -> Option<Inlinable> {
        let predicate = &self.program[self.program.definition_of(callee.module, callee.functor)?];
        let clauses = predicate
            .clauses()
            .filter(|_| !predicate.is_wrapped() && !predicate.has_rules)?;
        if predicate.accelerator.is_some() {
            return self.settings.native_trees.then_some(Inlinable::Tree);
        }
        let first = clauses.iter().next()?;
        if clauses.len() > 1 {
            return (self.settings.ground_terms && is_table(clauses)).then_some(Inlinable::Table);
        }
        let is_small = first.source.bytes() <= SMALL_CLAUSE_BYTES;
        (is_small && !predicate.is_dynamic && first.stamp() != 0).then(|| Inlinable::Clause {
            term: first.source.clone(),
            is_rule: first.is_rule(),
            module: predicate.module,
            stamp: first.stamp(),
        })
    }
}

/// Whether the clauses look like facts with distinct first arguments. A wrong guess is safe, since `row` checks at run time.
fn is_table(clauses: &Clauses) -> bool {
    let sample = || clauses.iter().take(SAMPLED_ROWS);
    let key = |row: &Rc<Clause>| row.head_args().first().copied().filter(|_| row.is_row());
    sample().enumerate().all(|(at, row)| {
        key(row).is_some() && sample().take(at).all(|earlier| key(earlier) != key(row))
    })
}
