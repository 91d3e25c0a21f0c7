//! Declarations about predicates (ISO 7.4.2), as directives or as goals.

use crate::arguments::{conjuncts, declared_items};
use crate::load::{define, hooks, report};
use crate::machine::{Builtin, Machine, Outcome};
use crate::program::{PredId, Predicate};
use crate::term::{Atom, Attributes, Cell, Stored, Throw, View};

pub const BUILTINS: &[Builtin] = builtins! {
    "dynamic" => dynamic,
    "dynamic" => dynamic_with_options,
    "thread_local" => dynamic,
    "compile_predicates" => compile_predicates,
    "discontiguous" => discontiguous,
    "multifile" => multifile,
    "meta_predicate" => meta_predicate,
    "module_transparent" => module_transparent,
};

fn declare(m: &mut Machine, indicators: Cell, mark: fn(&mut Predicate)) -> Outcome {
    let loader = m.loader();
    let reading = loader
        .frames
        .last()
        .filter(|frame| frame.after_load.is_some());
    let source = reading.map(|frame| frame.source);
    let is_library = source.is_some_and(|source| loader.file(source).is_library);
    for (module, indicator) in declared_items(m, indicators)? {
        let (module, functor) = m.need_indicator(module, indicator)?;
        let mut id = m.program.record(module, functor);
        if !is_library {
            id = declared_record(m, id)?;
        }
        m.claim(0)?;
        hooks::declare(m, id);
        m.program.define(id);
        let was_dynamic = m.program[id].is_dynamic;
        mark(&mut m.program[id]);
        m.program.unlink_users(id);
        let made_dynamic = m.program[id].is_dynamic && !was_dynamic;
        if let Some(source) = source {
            let file = m.loader().file(source);
            file.predicates.insert(id);
            file.made_dynamic.extend(made_dynamic.then_some(id));
        }
    }
    Ok(true)
}

/// The record that a declaration applies to. It is the imported predicate if that is dynamic,
/// multifile or imported by name. Otherwise the module starts its own definition.
fn declared_record(m: &mut Machine, own: PredId) -> Result<PredId, Throw> {
    let origin = m.program.origin(own);
    let is_open = m.program[origin].is_dynamic || m.program[origin].is_multifile;
    let id = if is_open || m.loader().named_imports.contains(&own) {
        origin
    } else {
        own
    };
    define::check_definable(m, id)?;
    let place = report::current_place(m);
    define::override_import(m, id, place)?;
    Ok(id)
}

/// `dynamic(:Indicators) is det` (ISO 7.4.2.1)
///
/// Also `thread_local/1`.
fn dynamic(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    declare(m, indicators, |predicate| predicate.is_dynamic = true)?;
    for (module, item) in conjuncts(m, indicators, |_| None)? {
        if let Some((functor, &[inner, options])) = m.heap.compound(item)
            && m.atoms.text(functor.name()) == "as"
        {
            let inner = m.heap.qualified(module, inner);
            apply_options(m, inner, options)?;
        }
    }
    Ok(true)
}

/// `dynamic(:Indicators, +Options) is det`
fn dynamic_with_options(m: &mut Machine, [indicators, options]: [Cell; 2]) -> Outcome {
    m.heap.need_list(options)?;
    dynamic(m, [indicators])?;
    apply_options(m, indicators, options)
}

/// Acts on `incremental`, `multifile` and `discontiguous`, written alone or with the argument `true`.
fn apply_options(m: &mut Machine, indicators: Cell, options: Cell) -> Outcome {
    for (_, option) in declared_items(m, options)? {
        let is_on = |args: &[Cell]| args.iter().all(|&arg| m.heap.deref(arg) == Cell::TRUE);
        let option = m.heap.callable(option).filter(|(_, args)| is_on(args));
        match option.map(|(functor, _)| m.atoms.text(functor.name())) {
            Some("incremental") => declare(m, indicators, |it| it.is_incremental = true)?,
            Some("multifile") => multifile(m, [indicators])?,
            Some("discontiguous") => discontiguous(m, [indicators])?,
            _ => true,
        };
    }
    Ok(true)
}

/// `discontiguous(:Indicators) is det` (ISO 7.4.2.3)
fn discontiguous(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    declare(m, indicators, |predicate| predicate.is_discontiguous = true)
}

/// `multifile(:Indicators) is det` (ISO 7.4.2.2)
fn multifile(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    declare(m, indicators, |predicate| predicate.is_multifile = true)
}

/// `meta_predicate(:Heads) is det`
///
/// An argument marked `0`..`9`, `:`, `^` or `//` arrives as `Module:Term`.
fn meta_predicate(m: &mut Machine, [heads]: [Cell; 1]) -> Outcome {
    for (module, head) in declared_items(m, heads)? {
        let (module, functor, head) = m.head_parts(module, head)?;
        let mut qualified = 0;
        for index in 0..functor.arity().min(64) {
            let is_goal = matches!(
                m.heap.view(m.heap.arg(head, index)),
                View::Small(_) | View::Atom(Atom::COLON | Atom::CARET | Atom::DOUBLE_SLASH)
            );
            qualified |= u64::from(is_goal) << index;
        }
        let id = m.program.record(module, functor);
        m.program[id].meta_head = Some(Stored::new(&m.heap, head, Attributes::Drop));
        m.program[id].meta_args = qualified;
        m.program.unlink_users(id);
    }
    Ok(true)
}

/// `module_transparent(:Indicators) is det`
///
/// The predicates' clauses run in the context of the calling module.
fn module_transparent(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    for (module, indicator) in declared_items(m, indicators)? {
        let (module, functor) = m.need_indicator(module, indicator)?;
        let id = m.program.record(module, functor);
        m.program[id].is_transparent = true;
        m.program.unlink_users(id);
    }
    Ok(true)
}

/// `compile_predicates(:Indicators) is det`: makes dynamic predicates static.
fn compile_predicates(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    declare(m, indicators, |predicate| predicate.is_dynamic = false)
}
