//! The built-in predicates, in chapters like a manual's. Each file has a table of its
//! predicates, and each chapter's `mod.rs` lists its files.
//!
//! Each built-in opens with its mode line. `+` marks an argument that must be bound, `-` a result,
//! `?` either, `@` one that is only inspected, and `:` one that is relative to a module. A call is
//! `det` (one solution), `semidet` (at most one), `nondet` (any number), `multi` (at least one),
//! `failure` (none) or `erroneous` (it never returns).
//!
//! A built-in is `fn(&mut Machine, [Cell; N]) -> Outcome`, and gets its arguments
//! dereferenced. It can leave a choice point with `m.push_retry(native!(f), state)`, end in a
//! goal with `m.tail_call`, and run one with `m.once`. An error gets the built-in's name as
//! its context. Built-ins written in Prolog are in `prolog_src/system`; `crate::library` lists them.

/// A table of built-ins: `"name" => function`. The arity is that of the function's array.
macro_rules! builtins {
    ($($name:literal => $function:expr),* $(,)?) => {
        &[$($crate::machine::Builtin {
            name: $name,
            arity: $crate::builtins::arity_of($function),
            run: native!($function),
        }),*]
    };
}

/// A built-in as the machine calls it: with its arguments in the registers.
macro_rules! native {
    ($function:expr) => {
        |m: &mut $crate::machine::Machine| {
            let args = m.args();
            $function(m, args)
        }
    };
}

mod answers;
mod arithmetic;
mod control;
mod database;
mod io;
mod loading;
mod system;
mod terms;
mod text;

use crate::flags::Flags;
use crate::machine::{Builtin, Hooks, Machine, Outcome};
use crate::settings::Settings;
use crate::term::{Atom, Cell, Functor};
use crate::{load, messages};

const CHAPTERS: &[&[&[Builtin]]] = &[
    control::TABLES,
    terms::TABLES,
    &[arithmetic::BUILTINS],
    text::TABLES,
    io::TABLES,
    database::TABLES,
    loading::TABLES,
    system::TABLES,
];

/// Built-ins that compiled code runs without a call.
const INLINE_CHAPTERS: &[&[&[Builtin]]] = &[
    control::INLINE_TABLES,
    database::INLINE_TABLES,
    terms::INLINE_TABLES,
];

const fn arity_of<const N: usize>(_: fn(&mut Machine, [Cell; N]) -> Outcome) -> usize {
    N
}

/// A machine with all the built-ins.
pub fn boot(settings: Settings, flags: Flags) -> Box<Machine> {
    let hooks = Hooks {
        autoload: load::autoload::autoload,
        warn_unknown: messages::warn_unknown,
    };
    let mut m = Machine::new(settings, flags, hooks);
    for (chapters, is_inline) in [(CHAPTERS, false), (INLINE_CHAPTERS, true)] {
        for builtin in chapters.iter().copied().flatten().copied().flatten() {
            let functor = Functor::new(m.atoms.intern(builtin.name), builtin.arity);
            debug_assert!(
                m.program.find(Atom::SYSTEM, functor).is_none(),
                "{} is defined twice",
                builtin.name
            );
            let index = m.define_native(Atom::SYSTEM, functor, builtin.run);
            if is_inline {
                m.allow_inline(index);
            }
        }
    }
    // Rust code refers to the predefined atoms by constants, which the atom collector cannot see.
    m.pin_atoms();
    m
}
