//! What a program can ask about loading, and the goals it leaves for later.

use crate::flags::Dialect;
use crate::load::find::{self, Spec};
use crate::load::state::{Base, Deferred, Status};
use crate::load::{self, expand, goals, report};
use crate::machine::{Builtin, Machine, Outcome};
use crate::messages;
use crate::term::{Atom, Cell, Throw};

pub const BUILTINS: &[Builtin] = builtins! {
    "initialization" => initialization,
    "initialization" => initialization_when,
    "prolog_load_context" => prolog_load_context,
    "source_file" => source_file,
    "source_file" => source_file_of,
    "source_location" => source_location,
    "style_check" => style_check,
    "$changed_files" => changed_files,
    "$expansion_modules" => expansion_modules,
    "$hold_initialization" => hold_initialization,
    "$run_halt_hooks" => run_halt_hooks,
    "$run_main" => run_main,
};

fn defer(m: &mut Machine, goal: Cell) -> Result<Deferred, Throw> {
    let (module, goal) = m.strip_module(goal);
    if m.heap.callable(goal).is_none() {
        return Err(Throw::expected("callable", goal));
    }
    Ok(Deferred {
        module,
        goal: m.heap.store(goal),
        place: report::current_place(m),
    })
}

/// `initialization(:Goal) is det` (ISO 7.4.2.6)
///
/// Runs the goal after the file that is being loaded, or at once if there is none.
fn initialization(m: &mut Machine, [goal]: [Cell; 1]) -> Outcome {
    let deferred = defer(m, goal)?;
    let frame = m.loader().frames.last_mut();
    match frame.and_then(|frame| frame.after_load.as_mut()) {
        Some(goals) => goals.push(deferred),
        None => goals::run(m, m.context_module(), goal)?,
    }
    Ok(true)
}

/// `initialization(:Goal, +When) is det`
///
/// `When` is `now`, `after_load`, `program` or `main`.
fn initialization_when(m: &mut Machine, [goal, when]: [Cell; 2]) -> Outcome {
    match m.need_name(when)? {
        "now" => goals::run(m, m.context_module(), goal)?,
        "after_load" | "program" => return initialization(m, [goal]),
        "main" => m.loader().main = Some(defer(m, goal)?),
        _ => return Err(Throw::domain("initialization_type", when)),
    }
    Ok(true)
}

/// `'$hold_initialization' is det`
///
/// Keeps the goals of `initialization/1` for `'$report_undefined'/1`, in place of running them.
fn hold_initialization(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.loader().held.get_or_insert_default();
    Ok(true)
}

/// `'$run_main' is det`
///
/// If there is a goal of `initialization(Goal, main)`, runs it and halts. The status is 0 if the
/// goal succeeds, 1 if it fails and 2 if it throws.
fn run_main(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    let Some(main) = m.loader().main.take() else {
        return Ok(true);
    };
    let goal = m.heap.load(&main.goal);
    match goals::prove(m, main.module, goal) {
        Ok(true) => goals::halt(m, 0),
        Ok(false) => {
            let goal = m.heap.load(&main.goal);
            let message = format!("the main goal failed: {}", messages::shown(m, goal));
            report::error_at(m, main.place, message);
            goals::halt(m, 1)
        }
        Err(throw) => {
            report::exception(m, main.place, throw)?;
            goals::halt(m, 2)
        }
    }
}

/// `source_location(-File, -Line) is semidet`
fn source_location(m: &mut Machine, [file, line]: [Cell; 2]) -> Outcome {
    Ok(report::current_place(m).is_some_and(|place| {
        m.unify(file, place.file.into()) && m.unify(line, Cell::count(place.line))
    }))
}

fn pair(m: &mut Machine, key: Cell, value: Cell) -> Cell {
    m.heap.structure(Atom::MINUS, &[key, value])
}

/// `prolog_load_context(?Key, ?Value) is nondet`
fn prolog_load_context(m: &mut Machine, [key, value]: [Cell; 2]) -> Outcome {
    let mut facts = vec![("module", *m.loader().source_module())];
    if let Some(frame) = m.loader().frames.last() {
        facts.extend([("source", frame.source), ("file", frame.place.file)]);
        if let Base::Directory(directory) = frame.base.clone() {
            facts.push(("directory", m.atoms.intern(&directory.to_string_lossy())));
        }
        let dialect = match m.flags.dialect {
            Dialect::Swi => "swi",
            Dialect::Sicstus => "sicstus",
            Dialect::Iso => "iso",
        };
        facts.push(("dialect", m.atoms.intern(dialect)));
    }
    let mut facts: Vec<(_, Cell)> = facts
        .into_iter()
        .map(|(key, name)| (key, name.into()))
        .collect();
    if let Some(root) = m.loader().frames.last().and_then(|frame| frame.term_root) {
        facts.extend([
            ("term", m.roots[root]),
            ("variable_names", m.roots[root + 1]),
        ]);
    }
    let mut answers = Vec::new();
    for (key, value) in facts {
        let key = m.atom(key);
        answers.push(pair(m, key, value));
    }
    let pattern = pair(m, key, value);
    m.unify_each(pattern, answers)
}

/// The program's own sources, in a repeatable order.
fn loaded_files(m: &mut Machine) -> Vec<Atom> {
    let mut names: Vec<Atom> = (m.loader().files.iter())
        .filter(|(_, file)| !file.is_library && file.status != Status::Absent)
        .map(|(&name, _)| name)
        .collect();
    names.sort_by_key(|name| name.index());
    names
}

/// `source_file(?File) is nondet`
fn source_file(m: &mut Machine, [file]: [Cell; 1]) -> Outcome {
    let files = loaded_files(m);
    m.unify_each(file, files.into_iter().map(Cell::from))
}

/// `source_file(:Head, ?File) is nondet`
///
/// An unbound head ranges over every module.
fn source_file_of(m: &mut Machine, [head, file]: [Cell; 2]) -> Outcome {
    let (module, head) = m.strip_module(head);
    let is_qualified = m.heap.matches::<2>(head, Atom::COLON).is_some();
    let wanted = match m.heap.callable(head) {
        Some((functor, _)) if !is_qualified => match m.program.definition_of(module, functor) {
            None => return Ok(false),
            found => found,
        },
        _ => None,
    };
    let mut answers = Vec::new();
    for name in loaded_files(m) {
        let predicates = &m.loader().file(name).predicates;
        let ids: Vec<_> = match wanted {
            Some(id) => predicates.get(&id).into_iter().copied().collect(),
            None => predicates.iter().copied().collect(),
        };
        for id in ids {
            let (home, functor) = (m.program[id].module, m.program[id].functor);
            let is_replaced = m
                .loader()
                .owners
                .get(&id)
                .is_some_and(|&owner| owner != name);
            if is_replaced || m.program[id].clauses().is_none() {
                continue;
            }
            let mut found = match functor.arity() {
                _ if wanted.is_some() => head,
                0 => functor.name().into(),
                _ => m.heap.fresh_structure(functor),
            };
            if wanted.is_none() && (is_qualified || home != module) {
                found = m.heap.qualified(home, found);
            }
            answers.push(pair(m, found, name.into()));
        }
    }
    let pattern = pair(m, head, file);
    m.unify_each(pattern, answers)
}

/// `style_check(+Request) is semidet`
///
/// `+Style` and `-Style` switch a warning on and off until the end of the file. `?(Style)` tests
/// it.
fn style_check(m: &mut Machine, [request]: [Cell; 1]) -> Outcome {
    let Some((sign, &[name])) = m.heap.compound(request) else {
        return Err(Throw::expected("compound", request));
    };
    let sign = m.atoms.text(sign.name()).to_owned();
    let mut unchecked = false;
    let setting = match m.need_name(name)? {
        "singleton" => &mut m.loader().style.singleton,
        "discontiguous" => &mut m.loader().style.discontiguous,
        "atom" | "charset" | "no_effect" | "string" | "var_branches" => &mut unchecked,
        _ => return Err(Throw::domain("style_name", name)),
    };
    match sign.as_str() {
        "+" => *setting = true,
        "-" => *setting = false,
        "?" => return Ok(*setting),
        _ => return Err(Throw::domain("style_check", request)),
    }
    Ok(true)
}

/// `'$expansion_modules'(?Module, +Hook, -Modules) is det`
///
/// `Modules` lists `Home/Arity` for each `Hook/4` and `Hook/2` with clauses that `Module` sees, nearest
/// first. An unbound `Module` is bound to the one being loaded.
fn expansion_modules(m: &mut Machine, [module, hook, modules]: [Cell; 3]) -> Outcome {
    if module.is_var() {
        let current = load::source_module(m);
        m.unify(module, current.into());
    }
    let (module, hook) = (m.need_atom(module)?, m.need_atom(hook)?);
    let mut hooks = Vec::new();
    for id in expand::hook_records(m, module, hook) {
        let origin = m.program.origin(id);
        if expand::clauses_of(m, id).is_some() && !hooks.contains(&origin) {
            hooks.push(origin);
        }
    }
    let mut homes = Vec::new();
    for id in hooks {
        let (home, arity) = (m.program[id].module, m.program[id].functor.arity());
        homes.push(m.structure("/", &[home.into(), Cell::count(arity)]));
    }
    let homes = m.heap.list(homes);
    Ok(m.unify(modules, homes))
}

/// `'$changed_files'(-Files) is det`: `Module:File` for each load whose file, or a file that it
/// includes, has changed on disk since. A file that has gone does not count.
fn changed_files(m: &mut Machine, [list]: [Cell; 1]) -> Outcome {
    let (mut kept, mut changed) = ([list], Vec::new());
    for name in loaded_files(m) {
        let file = m.loader().file(name);
        let modules: Vec<Atom> = file.module.iter().chain(&file.hosts).copied().collect();
        let mut parts = file.includes.clone();
        parts.push((name, file.modified));
        for (part, then) in parts.into_iter().filter(|(_, then)| then.is_some()) {
            let spec = Spec::Path(m.atoms.text(part).to_owned());
            let source = m.keeping(&mut kept, |m| find::search(m, &spec))?;
            if source.is_some_and(|source| source.modified() != then) {
                changed.extend(modules.iter().map(|&module| (module, name)));
                break;
            }
        }
    }
    let qualify = |(module, name): (Atom, Atom)| m.heap.qualified(module, name.into());
    let files: Vec<Cell> = changed.into_iter().map(qualify).collect();
    let files = m.heap.list(files);
    Ok(m.unify(kept[0], files))
}

/// `'$run_halt_hooks' is semidet`: for a process that ends without `halt/1`.
fn run_halt_hooks(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    goals::run_halt_hooks(m)
}
