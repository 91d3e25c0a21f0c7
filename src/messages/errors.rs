//! The sentence for an exception.

use super::memory::mebibytes;
use super::suggestions::suggest;
use super::unsupported;
use crate::machine::Machine;
use crate::syntax::{WriteOptions, chars};
use crate::term::{Atom, Cell, Functor, View};
use hashbrown::HashMap;

/// How deep a culprit is shown, and how many elements of a list.
const DEPTH: usize = 12;
/// The most characters shown of a culprit.
const WIDTH: usize = 240;

/// What an exception means, for a person. It runs no Prolog code.
pub fn describe(m: &mut Machine, ball: Cell) -> String {
    let m = &*m;
    if let ("$aborted", []) = parts(m, ball) {
        return "execution was aborted".to_owned();
    }
    let Some([formal, context]) = m.heap.matches(ball, Atom::ERROR) else {
        return format!("unhandled exception: {}", shown(m, ball));
    };
    let (place, remark) = match parts(m, context) {
        ("position", [line, column, sentence, excerpt]) => {
            let [line, column, sentence, excerpt] =
                [line, column, sentence, excerpt].map(|&part| plain(m, part));
            return format!("syntax error at line {line}, column {column}: {sentence}\n{excerpt}");
        }
        ("context", &[culprit, remark]) => (place(m, culprit), Some(m.heap.deref(remark))),
        _ if is_unknown_procedure(m, formal) => (None, None),
        _ => (place(m, context), None),
    };
    let mut text = place.map_or_else(String::new, |place| place + ": ");
    text += &cause(m, formal).unwrap_or_else(|| format!("unhandled exception: {}", shown(m, ball)));
    if let Some(remark) = remark.filter(|remark| !remark.is_var()) {
        text += &format!(" ({})", plain(m, remark));
    }
    text
}

/// The name and arguments of a callable term.
fn parts(m: &Machine, term: Cell) -> (&str, &[Cell]) {
    let callable = m.heap.callable(term);
    callable.map_or(("", &[]), |(functor, args)| {
        (m.atoms.text(functor.name()), args)
    })
}

fn is_unknown_procedure(m: &Machine, formal: Cell) -> bool {
    matches!(parts(m, formal), ("existence_error", &[kind, _]) if parts(m, kind).0 == "procedure")
}

/// The predicate that an error's context names, unless it is one of the engine's `$` helpers.
fn place(m: &Machine, culprit: Cell) -> Option<String> {
    let (module, functor) = m.need_indicator(Atom::USER, culprit).ok()?;
    (!m.atoms.text(functor.name()).starts_with('$')).then(|| indicator(m, module, functor))
}

/// `Module:Name/Arity`, without the module for `user` and `system`.
pub(super) fn indicator(m: &Machine, module: Atom, functor: Functor) -> String {
    let (name, arity) = (shown(m, functor.name().into()), functor.arity());
    let plain = if name.ends_with(chars::is_symbol) {
        format!("({name})/{arity}")
    } else {
        format!("{name}/{arity}")
    };
    match module {
        Atom::USER | Atom::SYSTEM => plain,
        _ => format!("{}:{plain}", shown(m, module.into())),
    }
}

/// A term as `writeq/1` gives it, but short, and with `_` for each variable.
pub fn shown(m: &Machine, term: Cell) -> String {
    let variables = m.heap.variables(term).into_iter().take(WIDTH);
    let substitutes: HashMap<_, _> = variables.map(|var| (var, "_".to_owned())).collect();
    let mut options = WriteOptions {
        substitutes,
        limit: 1 << 16,
        ..WriteOptions::writeq()
    };
    // A wide term can be too long at any depth.
    for depth in [DEPTH, 3] {
        options.max_depth = depth;
        if let Ok(text) = m.writer(Atom::USER).text(term, &options) {
            return shortened(&text);
        }
    }
    match m.heap.view(term) {
        View::Atom(name) => shortened(m.atoms.text(name)),
        View::String(text) => shortened(text),
        View::Compound(functor, _) => format!("{}(...)", shortened(m.atoms.text(functor.name()))),
        _ => "...".to_owned(),
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(WIDTH) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// Text as it is, and any other term as [`shown`].
fn plain(m: &Machine, term: Cell) -> String {
    match m.heap.view(term) {
        View::Atom(name) => m.atoms.text(name).to_owned(),
        View::String(text) => text.to_owned(),
        _ => shown(m, term),
    }
}

/// A name such as `predicate_indicator`, as words.
fn words(m: &Machine, term: Cell) -> String {
    match m.heap.deref(term).as_atom() {
        Some(name) => shortened(m.atoms.text(name)).replace('_', " "),
        None => shown(m, term),
    }
}

/// `None` for a formal term that is neither ISO's nor ours.
fn cause(m: &Machine, formal: Cell) -> Option<String> {
    Some(match parts(m, formal) {
        ("instantiation_error", []) => {
            "instantiation error: an argument is not sufficiently instantiated".to_owned()
        }
        ("uninstantiation_error", &[culprit]) => format!(
            "uninstantiation error: expected an unbound variable, found {}",
            shown(m, culprit)
        ),
        ("type_error", &[kind, culprit]) if parts(m, kind).0 == "evaluable" => format!(
            "type error: {} is not an arithmetic function{}",
            shown(m, culprit),
            unsupported::of_function(&shown(m, culprit)).unwrap_or_default()
        ),
        ("type_error", &[kind, culprit]) => format!(
            "type error: expected {}, found {} ({})",
            expectation(m, kind),
            shown(m, culprit),
            type_of(m, culprit)
        ),
        ("domain_error", &[domain, culprit]) => format!(
            "domain error: expected {}, found {}",
            expectation(m, domain),
            shown(m, culprit)
        ),
        ("determinism_error", &[goal, _, found, _]) => match &*shown(m, found) {
            "fail" => format!("{} was to succeed once, but failed", shown(m, goal)),
            _ => format!(
                "{} was to succeed once, but left a choice point",
                shown(m, goal)
            ),
        },
        ("occurs_check", &[var, term]) => {
            format!(
                "occurs check: {} occurs in {}",
                shown(m, var),
                shown(m, term)
            )
        }
        ("existence_error", &[kind, culprit]) => missing(m, kind, culprit),
        ("existence_error", &[kind, culprit, place]) => {
            format!("{} in {}", missing(m, kind, culprit), shown(m, place))
        }
        ("permission_error", &[action, kind, culprit]) => {
            format!("permission error: {}", refusal(m, action, kind, culprit))
        }
        ("representation_error", &[limit]) => {
            format!("representation error: {}", unrepresentable(m, limit))
        }
        ("evaluation_error", &[fault]) => match parts(m, fault).0 {
            "zero_divisor" => "evaluation error: division by zero".to_owned(),
            "undefined" => "evaluation error: the result is undefined".to_owned(),
            _ => format!("evaluation error: {}", words(m, fault)),
        },
        ("resource_error", &[resource]) => format!("resource error: {}", shortage(m, resource)),
        ("syntax_error", &[fault]) => format!("syntax error: {}", words(m, fault)),
        ("io_error", &[action, stream]) => format!(
            "I/O error: cannot {} stream {}",
            words(m, action),
            shown(m, stream)
        ),
        ("format", &[fault]) => format!("format error: {}", plain(m, fault)),
        ("format_argument_type", &[directive, culprit]) => format!(
            "format error: ~{} cannot take {}",
            plain(m, directive),
            shown(m, culprit)
        ),
        ("assertion_error", &[_, goal]) | ("assertion_failed", &[goal]) => {
            format!("assertion failed: {}", shown(m, goal))
        }
        ("system_error", []) => "system error".to_owned(),
        ("system_error", &[fault]) => format!("system error: {}", plain(m, fault)),
        _ => return None,
    })
}

fn expectation(m: &Machine, kind: Cell) -> String {
    let phrase = match parts(m, kind) {
        ("[]", []) => "a list or string of one character",
        ("atomic", []) => "an atomic term",
        ("bool" | "boolean", []) => "true or false",
        ("callable", []) => "a callable term",
        ("compound", []) => "a compound term",
        ("flag_value", []) => "a value that the flag can take",
        ("free_of_attvar", []) => "a term without attributed variables",
        ("in_byte", []) => "a byte or -1",
        ("in_character", []) => "a character or end_of_file",
        ("nonneg" | "not_less_than_zero", []) => "a non-negative integer",
        ("not_less_than_one", []) => "a positive integer",
        ("pair", []) => "a pair Key-Value",
        ("predicate_indicator", []) => "a predicate indicator Name/Arity",
        ("prolog_flag", []) => "the name of a flag",
        ("source_sink", []) => "a file name",
        ("text", []) => "text",
        ("oneof", &[choices]) => return format!("one of {}", shown(m, choices)),
        (_, [_, ..]) => return shown(m, kind),
        _ => {
            let noun = words(m, kind);
            let is_vowel = noun.starts_with(['a', 'e', 'i', 'o']);
            return format!("{} {noun}", if is_vowel { "an" } else { "a" });
        }
    };
    phrase.to_owned()
}

fn type_of(m: &Machine, term: Cell) -> &'static str {
    match m.heap.view(term) {
        View::Var(_) => "a variable",
        View::Atom(Atom::NIL) => "an empty list",
        View::Atom(_) => "an atom",
        View::Small(_) | View::Big(_) => "an integer",
        View::Float(_) => "a float",
        View::String(_) => "a string",
        View::Compound(..) if !m.heap.is_acyclic(term) => "a cyclic term",
        View::Compound(Functor::LIST, _) => match m.heap.skip_list(term).tail {
            Cell::NIL => "a list",
            tail if tail.is_var() => "a partial list",
            _ => "a list that does not end in []",
        },
        View::Compound(..) => "a compound term",
    }
}

/// With the names that may have been meant.
pub fn unknown_procedure(m: &Machine, module: Atom, functor: Functor) -> String {
    let advice = unsupported::of_predicate(m.atoms.text(functor.name()))
        .unwrap_or_else(|| suggest(m, module, functor));
    format!(
        "unknown procedure {}{advice}",
        indicator(m, module, functor)
    )
}

fn missing(m: &Machine, kind: Cell, culprit: Cell) -> String {
    let noun = match parts(m, kind).0 {
        "procedure" => {
            return match m.need_indicator(Atom::USER, culprit) {
                Ok((module, functor)) => unknown_procedure(m, module, functor),
                Err(_) => format!("unknown procedure {}", shown(m, culprit)),
            };
        }
        "matching_rule" => return format!("no rule matches {}", shown(m, culprit)),
        "reset" => return format!("cannot shift {}", shown(m, culprit)),
        "source_sink" => {
            let written = shown(m, culprit);
            let note = unsupported::of_source(&written).unwrap_or_default();
            return format!("file {written} does not exist{note}");
        }
        "variable" => "global variable".to_owned(),
        "db_reference" => "clause".to_owned(),
        _ => words(m, kind),
    };
    format!("{noun} {} does not exist", shown(m, culprit))
}

fn refusal(m: &Machine, action: Cell, kind: Cell, culprit: Cell) -> String {
    let name = shown(m, culprit);
    let is_built_in = || {
        let found = m.need_indicator(Atom::USER, culprit);
        found.is_ok_and(|(module, functor)| {
            let id = m.program.definition_of(module, functor);
            m.is_iso_builtin(functor) || id.is_some_and(|id| m.is_built_in(id))
        })
    };
    match (parts(m, action).0, parts(m, kind).0) {
        ("modify", "static_procedure") if is_built_in() => {
            format!("cannot modify {name}, which is built in")
        }
        ("modify", "static_procedure") => {
            format!("cannot modify the static procedure {name}; declare it dynamic")
        }
        ("access", "private_procedure") => format!("cannot read the clauses of {name}"),
        ("modify", "flag") => format!("the flag {name} is read-only"),
        ("input", "past_end_of_stream") => format!("cannot read past the end of stream {name}"),
        ("input", "stream") => format!("cannot read from the output stream {name}"),
        ("output", "stream") => format!("cannot write to the input stream {name}"),
        ("input" | "output", "binary_stream") => format!("{name} carries bytes, not text"),
        ("input" | "output", "text_stream") => format!("{name} carries text, not bytes"),
        (_, "source_sink") => format!("cannot {} {name}", words(m, action)),
        _ => format!("cannot {} {} {name}", words(m, action), words(m, kind)),
    }
}

fn unrepresentable(m: &Machine, limit: Cell) -> String {
    match parts(m, limit).0 {
        "acyclic_term" => "the term is cyclic".to_owned(),
        "character" => "not a character of this encoding".to_owned(),
        "character_code" | "in_character_code" => "not a character code".to_owned(),
        "max_arity" | "max_procedure_arity" => "too many arguments".to_owned(),
        _ => format!("beyond the limit {}", shown(m, limit)),
    }
}

fn shortage(m: &Machine, resource: Cell) -> String {
    let phrase = match parts(m, resource).0 {
        "memory" => {
            let limit = mebibytes(m.limits.memory);
            let decimals = if limit < 1.0 { 2 } else { 0 };
            return format!("out of memory (the limit is {limit:.decimals$} MiB)");
        }
        "disk_space" => "the disk is full",
        "expression_size" => "the expression is too large, or cyclic",
        "finite_memory" => "no finite term is a solution",
        "integer_size" => "the integer would be too large",
        "max_files" => "too many open files",
        "nested_queries" => "queries are nested too deeply",
        _ => return format!("out of {}", words(m, resource)),
    };
    phrase.to_owned()
}
