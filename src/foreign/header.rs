//! `SWI-Prolog.h`: `template.h`, with the constants and functions that Rust defines filled in.

use super::function::Function;
use super::{functions, predicates, queries, terms, text};

/// `int x`, or `char *x`.
fn declaration(c_type: &str, name: &str) -> String {
    let space = if c_type.ends_with('*') { "" } else { " " };
    format!("{c_type}{space}{name}")
}

/// The function's prototype, under another name.
fn prototype(function: &Function, name: &str) -> String {
    let parameters = (function.parameters.iter()).map(|&(c_type, name)| declaration(c_type, name));
    let parameters = match function.parameters {
        [] => "void".to_owned(),
        _ => Vec::from_iter(parameters).join(", "),
    };
    declaration(function.result, &format!("{name}({parameters})"))
}

/// An inline function that calls through the table.
fn caller(function: &Function) -> String {
    let name = function.name;
    let arguments = Vec::from_iter(function.parameters.iter().map(|&(_, name)| name)).join(", ");
    let returns = if function.result == "void" {
        ""
    } else {
        "return "
    };
    let prototype = prototype(function, name);
    format!("MINILOG_INLINE {prototype} {{ {returns}minilog_table.{name}({arguments}); }}\n")
}

/// The text of the header.
pub fn header() -> String {
    let constants = [
        terms::kind::CONSTANTS,
        text::flag::CONSTANTS,
        queries::flag::CONSTANTS,
        predicates::flag::CONSTANTS,
    ];
    let define = |(name, value): &(&str, i64)| format!("#define {name} ({value})\n");
    let constants: String = constants.into_iter().flatten().map(define).collect();
    let each = |line: fn(&Function) -> String| functions().map(line).collect::<String>();
    let entries = each(|it| format!("    {};\n", prototype(it, &format!("(*{})", it.name))));
    include_str!("template.h")
        .replace("@CONSTANTS@\n", &constants)
        .replace("@ENTRIES@\n", &entries)
        .replace("@NAMES@\n", &each(|it| format!("    \"{} \"\n", it.name)))
        .replace("@CALLERS@\n", &each(caller))
}
