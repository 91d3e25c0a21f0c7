//! Which predicates and modules there are, and their properties (ISO 8.8.2).

use crate::compile::{MAX_PREDICATE_ARITY, is_control};
use crate::flags::Dialect;
use crate::library;
use crate::load::check;
use crate::machine::{Builtin, Machine, Outcome};
use crate::program::{Definition, Origin, PredId};
use crate::term::{Atom, Cell, Functor, Template, Throw};

pub const BUILTINS: &[Builtin] = builtins! {
    "$meta_head" => goal_meta_head,
    "$report_undefined" => report_undefined,
    "current_predicate" => current_indicator,
    "current_predicate" => current_head,
    "predicate_property" => predicate_property,
    "current_module" => current_module,
    "module_property" => module_property,
};

/// Each property's name and arity, in the order of enumeration.
const PROPERTIES: &[(&str, usize)] = &[
    ("visible", 0),
    ("defined", 0),
    ("built_in", 0),
    ("system", 0),
    ("iso", 0),
    ("foreign", 0),
    ("interpreted", 0),
    ("static", 0),
    ("dynamic", 0),
    ("multifile", 0),
    ("discontiguous", 0),
    ("tabled", 0),
    ("incremental", 0),
    ("ssu", 0),
    ("transparent", 0),
    ("exported", 0),
    ("imported_from", 1),
    ("implementation_module", 1),
    ("meta_predicate", 1),
    ("file", 1),
    ("line_count", 1),
    ("number_of_clauses", 1),
    ("number_of_rules", 1),
];

/// Takes `Module:` off a term, where the innermost module may be unbound.
pub(super) fn strip_any_module(m: &Machine, default: Cell, term: Cell) -> (Cell, Cell) {
    let (module, plain) = m.heap.strip_module(Atom::USER, term);
    match m.heap.matches(plain, Atom::COLON) {
        Some([open, inner]) if open.is_var() => (open, inner),
        _ if plain == m.heap.deref(term) => (default, plain),
        _ => (module.into(), plain),
    }
}

/// The modules to search: the one named, or else all but `system`.
fn modules(m: &Machine, module: Cell) -> Vec<Atom> {
    match module.as_atom() {
        Some(name) => vec![name],
        None => {
            let mut names = m.program.module_names();
            names.retain(|&name| name != Atom::SYSTEM);
            names
        }
    }
}

/// The predicates that a module defines or imports, each with the record that defines it.
fn predicates_of(m: &Machine, module: Atom) -> impl Iterator<Item = (Functor, PredId)> {
    let records = m.program.module(module).into_iter();
    records
        .flat_map(|module| &module.predicates)
        .map(|&id| (m.program[id].functor, m.program.origin(id)))
        .filter(|&(_, id)| !matches!(m.program[id].definition, Definition::Undefined))
}

fn has_own(m: &Machine, module: Atom, functor: Functor) -> bool {
    let id = m.program.find(module, functor);
    id.is_some_and(|id| {
        !matches!(
            m.program[m.program.origin(id)].definition,
            Definition::Undefined
        )
    })
}

/// The modules and functors that fit a pattern. A named predicate is also sought in the
/// modules that a named module inherits from, but never among the built-ins.
fn matching(
    m: &Machine,
    module: Cell,
    name: Option<Atom>,
    arity: Option<usize>,
) -> Vec<(Atom, Functor)> {
    let inherits = name.is_some() && !module.is_var();
    let mut found = Vec::new();
    for module in modules(m, module) {
        let owners = m.program.lineage(module);
        for owner in owners.filter(|&owner| owner == module || inherits && owner != Atom::SYSTEM) {
            let functors: Vec<Functor> = match name.zip(arity) {
                Some((name, arity)) => Some(Functor::new(name, arity))
                    .filter(|&functor| has_own(m, owner, functor))
                    .into_iter()
                    .collect(),
                None => predicates_of(m, owner)
                    .map(|(functor, _)| functor)
                    .filter(|functor| name.is_none_or(|name| name == functor.name()))
                    .filter(|functor| arity.is_none_or(|arity| arity == functor.arity()))
                    .collect(),
            };
            for functor in functors {
                if owner == module || !found.contains(&(module, functor)) {
                    found.push((module, functor));
                }
            }
        }
    }
    found
}

/// The built-ins of one name. Library predicates, which `system` only imports, are left out.
fn built_ins_named(m: &Machine, name: Atom, arity: Option<usize>) -> impl Iterator<Item = Functor> {
    let is_own = |&functor: &Functor| {
        let id = m.program.find(Atom::SYSTEM, functor);
        id.is_some_and(|id| m.is_built_in(id))
    };
    let in_system = matching(m, Atom::SYSTEM.into(), Some(name), arity).into_iter();
    let in_prolog = library::built_ins_named(m, name);
    (in_system.map(|(_, functor)| functor).filter(is_own))
        .chain(in_prolog.filter(move |functor| arity.is_none_or(|arity| arity == functor.arity())))
}

/// `current_predicate(:Name/Arity) is nondet` (ISO 8.8.2)
///
/// ISO leaves out the built-ins. The swi dialect finds one that is asked for by name.
fn current_indicator(m: &mut Machine, [indicator]: [Cell; 1]) -> Outcome {
    let (module, plain) = strip_any_module(m, m.context_module().into(), indicator);
    if plain.is_var() {
        let pattern = m.heap.fresh_structure(Functor::new(Atom::SLASH, 2));
        let qualified = m.heap.structure(Atom::COLON, &[module, pattern]);
        return Ok(m.unify(plain, pattern) && current_indicator(m, [qualified])?);
    }
    let malformed = || Throw::type_error("predicate_indicator", plain);
    let ([name, arity], extra) = [(Atom::SLASH, 0), (Atom::DOUBLE_SLASH, 2)]
        .into_iter()
        .find_map(|(slash, extra)| Some((m.heap.matches(plain, slash)?, extra)))
        .ok_or_else(malformed)?;
    let (module, name) = strip_any_module(m, module, name);
    if !name.is_var() && name.as_atom().is_none()
        || !arity.is_var() && m.need_integer(arity).is_err()
    {
        return Err(malformed());
    }
    let wanted = match m.need_var_or_natural(arity) {
        Ok(Some(arity)) if arity > MAX_PREDICATE_ARITY => return Ok(false),
        Err(_) if m.flags.iso => return Err(malformed()),
        wanted => wanted?.map(|arity| arity + extra),
    };
    let mut found = matching(m, module, name.as_atom(), wanted);
    if let Some((module, name)) = module.as_atom().zip(name.as_atom())
        && m.flags.dialect == Dialect::Swi
        && !m.flags.iso
    {
        for functor in built_ins_named(m, name, wanted) {
            if !found.contains(&(module, functor)) {
                found.push((module, functor));
            }
        }
    }
    let answers: Vec<Cell> = found
        .into_iter()
        .filter_map(|(module, functor)| {
            let arity = Cell::count(functor.arity().checked_sub(extra)?);
            Some(m.heap.list([module.into(), functor.name().into(), arity]))
        })
        .collect();
    let pattern = m.heap.list([module, name, arity]);
    m.unify_each(pattern, answers)
}

fn general_head(m: &mut Machine, functor: Functor) -> Cell {
    if functor.arity() == 0 {
        functor.name().into()
    } else {
        m.heap.fresh_structure(functor)
    }
}

/// The predicates that `Module:Head` may stand for, each with its defining record. A head in a
/// named module is resolved as a call would be. That may load a library and collect garbage, so the
/// terms in `kept` are rooted and updated.
fn candidates(
    m: &mut Machine,
    module: Cell,
    head: Cell,
    name: Option<Atom>,
    kept: &mut [Cell],
) -> Result<Vec<(Atom, PredId)>, Throw> {
    let functor = m.heap.callable(head).map(|(functor, _)| functor);
    if let Some((module, functor)) = module.as_atom().zip(functor) {
        let id = m.keeping(kept, |m| m.definition_of(module, functor))?;
        return Ok(id.map(|id| (module, id)).into_iter().collect());
    }
    if functor.is_none() && !head.is_var() {
        return Ok(Vec::new());
    }
    let name = functor.map(Functor::name).or(name);
    let found = matching(m, module, name, functor.map(Functor::arity)).into_iter();
    Ok(found
        .filter_map(|(module, functor)| Some((module, m.program.definition_of(module, functor)?)))
        .collect())
}

/// `current_predicate(?Name, :Head) is nondet`
fn current_head(m: &mut Machine, [name, head]: [Cell; 2]) -> Outcome {
    let (module, head) = strip_any_module(m, m.context_module().into(), head);
    let mut pattern = [m.heap.list([module, head, name])];
    let answers: Vec<Cell> = candidates(m, module, head, name.as_atom(), &mut pattern)?
        .into_iter()
        .map(|(module, id)| {
            let functor = m.program[id].functor;
            let head = general_head(m, functor);
            m.heap.list([module.into(), head, functor.name().into()])
        })
        .collect();
    m.unify_each(pattern[0], answers)
}

/// `predicate_property(:Head, ?Property) is nondet`
fn predicate_property(m: &mut Machine, [head, property]: [Cell; 2]) -> Outcome {
    let (module, head) = strip_any_module(m, m.context_module().into(), head);
    let asked = m.heap.callable(property).map(|(functor, _)| functor);
    let is_asked = |&(name, arity): &(&str, usize)| {
        property.is_var()
            || asked.is_some_and(|own| (m.atoms.text(own.name()), own.arity()) == (name, arity))
    };
    let wanted: Vec<_> = PROPERTIES.iter().copied().filter(is_asked).collect();
    let mut pattern = [m.heap.list([module, head, property])];
    let mut answers = Vec::new();
    for (module, id) in candidates(m, module, head, None, &mut pattern)? {
        let head = general_head(m, m.program[id].functor);
        for &(name, arity) in &wanted {
            let property = match arity {
                0 => holds(m, module, id, name).then(|| m.atom(name)),
                _ => value(m, module, id, name).map(|value| m.structure(name, &[value])),
            };
            answers.extend(property.map(|property| m.heap.list([module.into(), head, property])));
        }
    }
    m.unify_each(pattern[0], answers)
}

/// Whether the predicate `id`, as `module` sees it, has a property without an argument.
fn holds(m: &Machine, module: Atom, id: PredId, property: &str) -> bool {
    let predicate = &m.program[id];
    match property {
        "built_in" | "system" => predicate.module == Atom::SYSTEM && m.is_built_in(id),
        "iso" => m.is_iso_builtin(predicate.functor),
        "foreign" => predicate.clauses().is_none(),
        "interpreted" => predicate.clauses().is_some(),
        "static" => !predicate.is_dynamic,
        "dynamic" => predicate.is_dynamic,
        "multifile" => predicate.is_multifile,
        "discontiguous" => predicate.is_discontiguous,
        "tabled" => predicate.is_tabled,
        "incremental" => predicate.is_incremental,
        "ssu" => predicate.has_rules,
        "transparent" => predicate.is_transparent,
        "exported" => m
            .program
            .module(module)
            .is_some_and(|module| module.exports.contains(&predicate.functor)),
        _ => true,
    }
}

/// The argument of a property.
fn value(m: &mut Machine, module: Atom, id: PredId, property: &str) -> Option<Cell> {
    let predicate = &m.program[id];
    let clauses = || Some(predicate.clauses()?.iter());
    let origin = || {
        let origin = clauses()?.next()?.origin();
        (origin.file != Origin::ASSERTED.file).then_some(origin)
    };
    match property {
        "imported_from" => (predicate.module != module).then(|| predicate.module.into()),
        "implementation_module" => Some(predicate.module.into()),
        "file" => Some(origin()?.file.into()),
        "line_count" => Some(Cell::small(origin()?.line.into())),
        "number_of_clauses" => {
            let all = predicate.clauses()?;
            let hidden = all.last().is_some_and(|last| m.is_hidden(last));
            Some(Cell::count(all.len() - usize::from(hidden)))
        }
        "number_of_rules" => Some(Cell::count(
            clauses()?
                .filter(|own| own.is_rule() && !m.is_hidden(own))
                .count(),
        )),
        _ => meta_head(m, id),
    }
}

/// What `meta_predicate/1` declared for a predicate, or would have for a built-in in Rust.
fn meta_head(m: &mut Machine, id: PredId) -> Option<Cell> {
    let predicate = &m.program[id];
    if let Some(declared) = &predicate.meta_head {
        return Some(m.heap.load(declared));
    }
    let (functor, arity) = (predicate.functor, predicate.functor.arity());
    if predicate.module != Atom::SYSTEM || arity == 0 || functor == Functor::COLON {
        return None;
    }
    let modes = if is_control(functor) {
        vec![Cell::count(0); arity]
    } else if functor.name() == Atom::CALL {
        let mut modes = vec![m.atom("?"); arity];
        modes[0] = Cell::count(arity - 1);
        modes
    } else {
        let goal = match (m.atoms.text(functor.name()), arity) {
            ("initialization", 1 | 2) => 0,
            ("with_output_to", 2) => 1,
            _ => return None,
        };
        let mut modes = vec![m.atom("?"); arity];
        modes[goal] = Cell::count(0);
        modes
    };
    Some(m.heap.structure(functor.name(), &modes))
}

/// `current_module(?Module) is nondet`
fn current_module(m: &mut Machine, [module]: [Cell; 1]) -> Outcome {
    if let Some(name) = module.as_atom() {
        return Ok(m.program.module(name).is_some());
    }
    let names = m.program.module_names();
    m.unify_each(module, names.into_iter().map(Cell::from))
}

/// `module_property(?Module, ?Property) is nondet`, with `class/1`, `file/1` and `exports/1`.
fn module_property(m: &mut Machine, [module, property]: [Cell; 2]) -> Outcome {
    let names = if module.is_var() {
        m.program.module_names()
    } else {
        vec![m.need_atom(module)?]
    };
    let mut answers = Vec::new();
    for name in names {
        let Some(own) = m.program.module(name) else {
            continue;
        };
        let class = match name {
            Atom::SYSTEM => "system",
            _ if own.is_library => "library",
            _ => "user",
        };
        let exports = Template::List(own.exports.iter().map(|&export| export.into()).collect());
        let properties = [
            Some(Template::compound("class", [class.into()])),
            own.file
                .map(|file| Template::compound("file", [file.into()])),
            Some(Template::compound("exports", [exports])),
        ];
        for property in properties.into_iter().flatten() {
            let property = m.build(&property);
            answers.push(m.heap.cons(name.into(), property));
        }
    }
    let pattern = m.heap.cons(module, property);
    m.unify_each(pattern, answers)
}

/// `'$report_undefined'(-Count) is det`
///
/// Reports each call of an undefined predicate in the program's files.
fn report_undefined(m: &mut Machine, [count]: [Cell; 1]) -> Outcome {
    let mut kept = [count];
    let found = m.keeping(&mut kept, |m| check::report_undefined(m, meta_head))?;
    Ok(m.unify(kept[0], Cell::count(found)))
}

/// `'$meta_head'(+Module, +Goal, -Head) is semidet`
///
/// `Head` is the `meta_predicate/1` declaration of the goal's predicate.
fn goal_meta_head(m: &mut Machine, [module, goal, head]: [Cell; 3]) -> Outcome {
    let (module, functor, _) = m.head_parts(m.need_atom(module)?, goal)?;
    let mut kept = [head];
    let found = m.keeping(&mut kept, |m| m.definition_of(module, functor))?;
    // A predicate may be declared, and called, before its first clause.
    let is_declared = |&id: &PredId| m.program[id].meta_head.is_some();
    let declared = (m.program.lineage(module))
        .filter_map(|module| m.program.find(module, functor))
        .map(|id| m.program.origin(id))
        .take_while(|&id| Some(id) != found)
        .find(is_declared);
    let modes = declared.or(found).and_then(|id| meta_head(m, id));
    Ok(modes.is_some_and(|modes| m.unify(kept[0], modes)))
}
