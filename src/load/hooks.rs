//! The predicates that SWI-Prolog declares multifile, so that any file may add to them.
//!
//! Each is declared at its first use, which keeps the unused ones out of `listing/0`.

use crate::flags::Dialect;
use crate::machine::Machine;
use crate::program::PredId;
use crate::term::{Atom, Functor};

enum Hook {
    Multifile,
    MultifileDynamic,
}

fn hook(m: &Machine, module: Atom, functor: Functor) -> Option<Hook> {
    if m.flags.dialect != Dialect::Swi {
        return None;
    }
    match (
        m.atoms.text(module),
        m.atoms.text(functor.name()),
        functor.arity(),
    ) {
        ("user" | "system", "term_expansion" | "goal_expansion", 2 | 4)
        | ("user", "portray" | "library_directory", 1)
        | (
            "user",
            "file_search_path" | "prolog_file_type" | "prolog_load_file" | "expand_answer",
            2,
        )
        | ("user", "message_hook" | "exception", 3)
        | ("user", "expand_query", 4) => Some(Hook::MultifileDynamic),
        ("user", "message_property", 2)
        | ("prolog", "message" | "error_message" | "message_context" | "message_location", 3) => {
            Some(Hook::Multifile)
        }
        _ => None,
    }
}

/// Declares a record that is about to be defined, if it is a hook.
pub fn declare(m: &mut Machine, id: PredId) {
    let Some(hook) = hook(m, m.program[id].module, m.program[id].functor) else {
        return;
    };
    m.program.define(id);
    m.program[id].is_multifile = true;
    m.program[id].is_dynamic |= matches!(hook, Hook::MultifileDynamic);
}

/// Declares a hook that `module` finds undefined, so that calling it fails and does not throw.
pub fn supply(m: &mut Machine, module: Atom, functor: Functor) {
    let has_hook = |&home: &Atom| hook(m, home, functor).is_some();
    let home = m.program.lineage(module).find(has_hook);
    if let Some(home) = home {
        let id = m.program.record(home, functor);
        declare(m, id);
    }
}
