//! The built-in predicates, one file a topic. Each file has a table, listed in [`TOPICS`].
//!
//! A built-in is `fn(&mut Machine, [Cell; N]) -> Outcome`, and gets its arguments
//! dereferenced. It can leave a choice point with `m.push_retry(native!(f), state)`, end in a
//! goal with `m.tail_call`, and run one with `m.once`. An error gets the built-in's name as
//! its context. Built-ins written in Prolog are in `prolog_src/system`; `load/library.rs` lists them.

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

mod arguments;
mod arithmetic;
mod attributes;
mod character_io;
mod characters;
mod completion;
mod control;
mod conversions;
mod database;
mod debugger;
mod files;
mod flags;
mod format;
mod globals;
mod hashing;
mod inspection;
mod introspection;
mod joining;
mod limits;
mod lists;
pub mod load;
pub mod messages;
mod numbering;
mod opening;
mod operators;
mod ordering;
mod protection;
mod read;
mod statistics;
mod stream_properties;
mod streams;
mod substrings;
mod term_options;
mod text;
mod text_input;
mod trees;
mod unification;
mod write;

use crate::flags::Flags;
use crate::machine::{Builtin, Hooks, Machine, Outcome};
use crate::settings::Settings;
use crate::term::{Atom, Cell, Functor};

const TOPICS: &[&[Builtin]] = &[
    arithmetic::BUILTINS,
    attributes::BUILTINS,
    character_io::BUILTINS,
    characters::BUILTINS,
    completion::BUILTINS,
    control::BUILTINS,
    conversions::BUILTINS,
    database::BUILTINS,
    debugger::BUILTINS,
    files::BUILTINS,
    format::BUILTINS,
    flags::BUILTINS,
    globals::BUILTINS,
    hashing::BUILTINS,
    inspection::BUILTINS,
    introspection::BUILTINS,
    joining::BUILTINS,
    limits::BUILTINS,
    lists::BUILTINS,
    load::context::BUILTINS,
    load::declarations::BUILTINS,
    load::expansion::BUILTINS,
    load::files::BUILTINS,
    load::modules::BUILTINS,
    numbering::BUILTINS,
    opening::BUILTINS,
    operators::BUILTINS,
    messages::BUILTINS,
    ordering::BUILTINS,
    read::BUILTINS,
    stream_properties::BUILTINS,
    statistics::BUILTINS,
    substrings::BUILTINS,
    text_input::BUILTINS,
    unification::BUILTINS,
    write::BUILTINS,
];

/// Built-ins that compiled code runs without a call.
const INLINE_TOPICS: &[&[Builtin]] = &[control::INLINE, inspection::INLINE, ordering::INLINE];

const fn arity_of<const N: usize>(_: fn(&mut Machine, [Cell; N]) -> Outcome) -> usize {
    N
}

/// A machine with all the built-ins.
pub fn boot(settings: Settings, flags: Flags) -> Box<Machine> {
    let hooks = Hooks {
        autoload: load::library::autoload,
        warn_unknown: messages::warn_unknown,
    };
    let mut m = Machine::new(settings, flags, hooks);
    for (topics, is_inline) in [(TOPICS, false), (INLINE_TOPICS, true)] {
        for builtin in topics.iter().copied().flatten() {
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
    // Rust code names the known atoms by constants, which no marking finds.
    m.pin_atoms();
    m
}
