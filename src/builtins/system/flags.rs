//! Prolog flags (ISO 8.17). The engine's own are in [`Flags`](crate::flags::Flags); the rest are kept here.

use crate::flags::STRICT_MAX_ARITY;
use crate::flags::{Dialect, Quotes, Unknown};
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Atom, Cell, OccursCheck, Stored, Template, Throw, View};
use std::collections::BTreeMap;

pub const BUILTINS: &[Builtin] = builtins! {
    "set_prolog_flag" => set_prolog_flag,
    "current_prolog_flag" => current_prolog_flag,
    "create_prolog_flag" => create_prolog_flag,
    "prolog_flag" => current_prolog_flag,
    "prolog_flag" => exchange_flag,
};

/// The lowest memory limit that a program may set.
const LEAST_STACK_LIMIT: usize = 1 << 16;

const QUOTES: [(&str, Quotes); 4] = [
    ("codes", Quotes::Codes),
    ("chars", Quotes::Chars),
    ("atom", Quotes::Atom),
    ("string", Quotes::String),
];

const UNKNOWN: [(&str, Unknown); 3] = [
    ("error", Unknown::Error),
    ("fail", Unknown::Fail),
    ("warning", Unknown::Warning),
];

/// The values that a flag can take.
#[derive(Clone, Copy)]
enum Kind {
    Bool,
    /// A boolean that reads `on` or `off` outside the swi dialect.
    Switch,
    OneOf(&'static [&'static str]),
    Atom,
    Integer,
    Float,
    Term,
}

/// A flag that every engine has.
struct Known {
    name: &'static str,
    kind: Kind,
    is_read_only: bool,
    /// The value, until one is stored.
    get: fn(&Machine) -> Template,
    /// Applies a checked value to the engine. Such a flag has no entry in the table of stored
    /// values.
    set: Option<Setter>,
}

type Setter = fn(&mut Machine, Cell) -> Result<(), Throw>;

impl Known {
    const fn fixed(name: &'static str, get: fn(&Machine) -> Template) -> Known {
        Known {
            is_read_only: true,
            ..Known::stored(name, Kind::Term, get)
        }
    }

    const fn stored(name: &'static str, kind: Kind, get: fn(&Machine) -> Template) -> Known {
        Known {
            name,
            kind,
            is_read_only: false,
            get,
            set: None,
        }
    }

    const fn setting(self, set: Setter) -> Known {
        Known {
            set: Some(set),
            ..self
        }
    }
}

const OCCURS_CHECK: [(&str, OccursCheck); 3] = [
    ("false", OccursCheck::Off),
    ("true", OccursCheck::Fail),
    ("error", OccursCheck::Error),
];

const ANY_QUOTES: Kind = Kind::OneOf(&["codes", "chars", "atom", "string"]);

const KNOWN: &[Known] = &[
    Known::fixed("bounded", |_| "false".into()),
    Known::fixed("max_integer", |_| i64::MAX.into()),
    Known::fixed("min_integer", |_| i64::MIN.into()),
    Known::fixed("integer_rounding_function", |_| "toward_zero".into()),
    Known::stored("char_conversion", Kind::Switch, |m| {
        Cell::boolean(m.flags.char_conversion).into()
    })
    .setting(|m, value| {
        m.flags.char_conversion = value == Cell::TRUE;
        Ok(())
    }),
    Known::stored("debug", Kind::Switch, |_| "false".into()),
    Known::fixed("max_arity", |m| {
        if m.flags.iso {
            Cell::count(STRICT_MAX_ARITY).into()
        } else {
            "unbounded".into()
        }
    }),
    Known::stored("unknown", Kind::OneOf(&["error", "fail", "warning"]), |m| {
        name_of(&UNKNOWN, m.flags.unknown)
    })
    .setting(|m, value| {
        m.flags.unknown = named(&UNKNOWN, m, value)?;
        Ok(())
    }),
    Known::stored("double_quotes", ANY_QUOTES, |m| {
        name_of(&QUOTES, m.flags.double_quotes)
    })
    .setting(|m, value| {
        m.flags.double_quotes = named(&QUOTES, m, value)?;
        Ok(())
    }),
    Known::stored("back_quotes", ANY_QUOTES, |m| {
        name_of(&QUOTES, m.flags.back_quotes)
    })
    .setting(|m, value| {
        m.flags.back_quotes = named(&QUOTES, m, value)?;
        Ok(())
    }),
    Known::stored("iso", Kind::Bool, |m| Cell::boolean(m.flags.iso).into()).setting(|m, value| {
        m.flags.iso = value == Cell::TRUE;
        Ok(())
    }),
    Known::stored("stack_limit", Kind::Integer, |m| {
        i64::try_from(m.limits.memory).unwrap_or(i64::MAX).into()
    })
    .setting(set_stack_limit),
    Known::fixed("dialect", |m| match m.flags.dialect {
        Dialect::Swi => "swi".into(),
        Dialect::Sicstus => "sicstus".into(),
        Dialect::Iso => "iso".into(),
    }),
    Known::fixed("version", |_| {
        let [major, minor, patch] = version();
        (10_000 * major + 100 * minor + patch).into()
    }),
    Known::fixed("version_data", |_| {
        let [major, minor, patch] = version().map(Template::from);
        Template::compound("minilog", [major, minor, patch, Cell::NIL.into()])
    }),
    Known::fixed("max_tagged_integer", |_| Cell::MAX_SMALL.into()),
    Known::fixed("min_tagged_integer", |_| Cell::MIN_SMALL.into()),
    Known::stored("argv", Kind::Term, |_| Cell::NIL.into()),
    Known::stored("verbose", Kind::Atom, |_| "normal".into()),
    Known::stored("toplevel_print_anon", Kind::Bool, |_| "true".into()),
    Known::stored(
        "occurs_check",
        Kind::OneOf(&["false", "true", "error"]),
        |m| name_of(&OCCURS_CHECK, m.heap.occurs_check()),
    )
    .setting(|m, value| {
        let check = named(&OCCURS_CHECK, m, value)?;
        m.heap.set_occurs_check(check);
        Ok(())
    }),
    // Programs read these to learn about the system; setting one changes nothing.
    Known::stored("character_escapes", Kind::Term, |_| "true".into()),
    Known::stored("cpu_count", Kind::Term, |_| 1.into()),
    Known::stored("encoding", Kind::Term, |_| "utf8".into()),
    Known::stored("float_overflow", Kind::Term, |_| "error".into()),
    Known::stored("float_undefined", Kind::Term, |_| "error".into()),
    Known::stored("float_zero_div", Kind::Term, |_| "error".into()),
    Known::stored("max_char_code", Kind::Term, |_| (char::MAX as i64).into()),
    Known::stored("prefer_rationals", Kind::Term, |_| "false".into()),
    Known::stored("threads", Kind::Term, |_| "false".into()),
    Known::stored("unix", Kind::Term, |_| Cell::boolean(cfg!(unix)).into()),
    // Programs set these for speed; they change nothing here.
    Known::stored("gc", Kind::Switch, |_| "true".into()),
    Known::stored("compiling", Kind::Atom, |_| "compactcode".into()),
    Known::stored("optimise", Kind::Bool, |_| "false".into()),
    Known::stored("last_call_optimisation", Kind::Bool, |_| "true".into()),
    Known::stored("generate_debug_info", Kind::Bool, |_| "true".into()),
];

fn version() -> [i64; 3] {
    [
        env!("CARGO_PKG_VERSION_MAJOR"),
        env!("CARGO_PKG_VERSION_MINOR"),
        env!("CARGO_PKG_VERSION_PATCH"),
    ]
    .map(|part| part.parse().unwrap_or_default())
}

fn name_of<T: PartialEq>(table: &[(&'static str, T)], value: T) -> Template {
    let row = table.iter().find(|(_, own)| *own == value);
    row.map_or(Template::Var, |&(name, _)| name.into())
}

fn named<T: Copy>(table: &[(&str, T)], m: &Machine, name: Cell) -> Result<T, Throw> {
    let text = m.need_name(name)?;
    let row = table.iter().find(|&&(own, _)| own == text);
    row.map(|&(_, value)| value)
        .ok_or_else(|| Throw::domain("flag_value", name))
}

/// A program may lower its memory limit, and raise it as far as the host's.
fn set_stack_limit(m: &mut Machine, bytes: Cell) -> Result<(), Throw> {
    let wanted = m.need_natural(bytes)?;
    if wanted < LEAST_STACK_LIMIT {
        return Err(Throw::permission("limit", "stacks", bytes));
    }
    m.limits.memory = wanted.min(m.limits.memory_ceiling);
    m.refresh_limits();
    Ok(())
}

struct Flag {
    kind: Kind,
    is_read_only: bool,
    value: Stored,
}

/// The flags that have been set or created, by the index of their name.
#[derive(Default)]
struct Values(BTreeMap<u32, (Atom, Flag)>);

impl crate::machine::State for Values {
    fn mark_atoms(&self, marks: &mut crate::term::AtomMarks) {
        for (name, flag) in self.0.values() {
            marks.atom(*name);
            marks.block(flag.value.cells());
        }
    }
}

fn known(m: &Machine, name: Atom) -> Option<&'static Known> {
    KNOWN.iter().find(|flag| flag.name == m.atoms.text(name))
}

fn stored(m: &mut Machine, name: Atom) -> Option<&Flag> {
    let entry = m.state::<Values>().0.get(&name.index());
    entry.map(|(_, flag)| flag)
}

/// The kind of an existing flag, and whether it is read-only.
fn declaration(m: &mut Machine, name: Atom) -> Option<(Kind, bool)> {
    let own = known(m, name).map(|flag| (flag.kind, flag.is_read_only));
    own.or_else(|| stored(m, name).map(|flag| (flag.kind, flag.is_read_only)))
}

fn value_of(m: &mut Machine, name: Atom) -> Option<Cell> {
    let value = match stored(m, name).map(|flag| flag.value.clone()) {
        Some(value) => m.heap.load(&value),
        None => {
            let value = (known(m, name)?.get)(m);
            m.build(&value)
        }
    };
    Some(match declaration(m, name)? {
        (Kind::Switch, _) if m.flags.dialect != Dialect::Swi => {
            m.atom(if value == Cell::TRUE { "on" } else { "off" })
        }
        _ => value,
    })
}

/// The value as the flag keeps it.
fn checked(m: &Machine, name: Atom, kind: Kind, value: Cell) -> Result<Cell, Throw> {
    let word = value.as_atom().map(|atom| m.atoms.text(atom));
    let expected = match (kind, m.heap.view(value)) {
        (Kind::Bool | Kind::Switch, _) => match word {
            Some("true" | "on") => return Ok(Cell::TRUE),
            Some("false" | "off") => return Ok(Cell::FALSE),
            _ => Some("bool"),
        },
        (Kind::OneOf(words), _) if !word.is_some_and(|word| words.contains(&word)) => None,
        (Kind::OneOf(_) | Kind::Term, _)
        | (Kind::Atom, View::Atom(_))
        | (Kind::Integer, View::Small(_) | View::Big(_))
        | (Kind::Float, View::Float(_) | View::Small(_)) => return Ok(value),
        (Kind::Atom, _) => Some("atom"),
        (Kind::Integer, _) => Some("integer"),
        (Kind::Float, _) => Some("float"),
    };
    Err(match expected {
        Some(kind) if !m.flags.iso => Throw::type_error(kind, value),
        _ => Throw::domain(
            "flag_value",
            Template::compound("+", [name.into(), value.into()]),
        ),
    })
}

/// The kind of a new flag, from its first value.
fn kind_of(m: &Machine, value: Cell) -> Kind {
    match m.heap.view(value) {
        View::Atom(Atom::TRUE | Atom::FALSE) => Kind::Bool,
        View::Atom(Atom::NIL) => Kind::Term,
        View::Atom(_) => Kind::Atom,
        View::Small(_) | View::Big(_) => Kind::Integer,
        View::Float(_) => Kind::Float,
        _ => Kind::Term,
    }
}

/// Sets a flag. The kind and the access count only for one that is not in [`KNOWN`].
fn assign(m: &mut Machine, name: Atom, value: Cell, kind: Kind, is_read_only: bool) -> Outcome {
    if declaration(m, name).is_some_and(|(_, is_read_only)| is_read_only) {
        return Err(Throw::permission("modify", "flag", name));
    }
    let known = known(m, name);
    let kind = known.map_or(kind, |flag| flag.kind);
    if matches!(kind, Kind::Term) && !m.heap.is_ground(value) {
        return Err(Throw::instantiation());
    }
    let value = checked(m, name, kind, value)?;
    if let Some(set) = known.and_then(|flag| flag.set) {
        return set(m, value).map(|()| true);
    }
    let value = m.heap.store(value);
    let size = |value: &Stored| value.bytes() + size_of::<Flag>();
    m.claim(size(&value))?;
    m.program.charge(size(&value));
    let flag = Flag {
        kind,
        is_read_only,
        value,
    };
    if let Some((_, former)) = m.state::<Values>().0.insert(name.index(), (name, flag)) {
        m.program.refund(size(&former.value));
    }
    Ok(true)
}

fn need_name_and_value(m: &Machine, name: Cell, value: Cell) -> Result<Atom, Throw> {
    if value.is_var() {
        return Err(Throw::instantiation());
    }
    m.need_atom(m.strip_module(name).1)
}

/// `set_prolog_flag(+Name, +Value) is det` (ISO 8.17.1)
///
/// Without the `iso` flag it creates a flag that does not exist.
fn set_prolog_flag(m: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    let name = need_name_and_value(m, name, value)?;
    let kind = match declaration(m, name) {
        Some((kind, _)) => kind,
        None if m.flags.iso => return Err(Throw::domain("prolog_flag", name)),
        None => kind_of(m, value),
    };
    assign(m, name, value, kind, false)
}

/// `create_prolog_flag(+Name, +Value, +Options) is det`
///
/// The options are `access/1`, `type/1` and `keep/1`.
fn create_prolog_flag(m: &mut Machine, [name, value, options]: [Cell; 3]) -> Outcome {
    let name = need_name_and_value(m, name, value)?;
    let (mut kind, mut is_read_only, mut keeps) = (kind_of(m, value), false, false);
    for option in m.heap.need_list(options)? {
        let invalid = || Throw::domain("prolog_flag_option", option);
        let (key, setting) = match m.heap.compound(option) {
            Some((functor, &[setting])) => (m.atoms.text(functor.name()), setting),
            _ if option.is_var() => return Err(Throw::instantiation()),
            _ => return Err(invalid()),
        };
        match (key, m.need_name(setting)?) {
            ("access", "read_only") => is_read_only = true,
            ("access", "read_write") => is_read_only = false,
            ("keep", _) => keeps = m.need_bool(setting)?,
            ("type", "boolean") => kind = Kind::Bool,
            ("type", "atom") => kind = Kind::Atom,
            ("type", "integer") => kind = Kind::Integer,
            ("type", "float") => kind = Kind::Float,
            ("type", "term") => kind = Kind::Term,
            _ => return Err(invalid()),
        }
    }
    if keeps && declaration(m, name).is_some() {
        return Ok(true);
    }
    assign(m, name, value, kind, is_read_only)
}

/// `current_prolog_flag(?Name, ?Value) is nondet` (ISO 8.17.2)
fn current_prolog_flag(m: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    let (_, name) = m.strip_module(name);
    if name.is_var() {
        return each_flag(m, name, value);
    }
    let name = m.need_atom(name)?;
    let Some(own) = value_of(m, name) else {
        return if m.flags.iso {
            Err(Throw::domain("prolog_flag", name))
        } else {
            Ok(false)
        };
    };
    // Either spelling of a boolean matches.
    if let Some((kind @ (Kind::Bool | Kind::Switch), _)) = declaration(m, name)
        && let (Ok(own), Ok(value)) = (checked(m, name, kind, own), checked(m, name, kind, value))
    {
        return Ok(own == value);
    }
    Ok(m.unify(value, own))
}

fn each_flag(m: &mut Machine, name: Cell, value: Cell) -> Outcome {
    let mut names: Vec<Atom> = KNOWN.iter().map(|flag| m.atoms.intern(flag.name)).collect();
    let set: Vec<Atom> = m.state::<Values>().0.values().map(|row| row.0).collect();
    names.extend(set.into_iter().filter(|&name| known(m, name).is_none()));
    let pair = |name: Atom| value_of(m, name).map(|value| m.heap.cons(name.into(), value));
    let pairs: Vec<Cell> = names.into_iter().filter_map(pair).collect();
    let pattern = m.heap.cons(name, value);
    m.unify_each(pattern, pairs)
}

/// `prolog_flag(+Name, ?Old, +New) is semidet`
///
/// From SICStus. With `New == Old` it only reads the flag.
fn exchange_flag(m: &mut Machine, [name, old, new]: [Cell; 3]) -> Outcome {
    let own = value_of(m, m.need_atom(name)?).ok_or_else(|| Throw::domain("prolog_flag", name))?;
    let only_reads = old == new;
    Ok(m.unify(old, own) && (only_reads || set_prolog_flag(m, [name, m.heap.deref(new)])?))
}
