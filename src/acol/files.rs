//! Acol's Prolog files, which are built into the binary.

use std::path::Path;

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../prolog_src/acol/", $name)))),*]
    };
}

/// Names and texts. The interpreters are in the order of the paper's table.
pub const FILES: &[(&str, &str)] = files![
    "interp_ast.pl",
    "interp_subbc.pl",
    "interp_facts.pl",
    "interp_host.pl",
    "interp_rt_ast.pl",
    "interp_rt_bc.pl",
    "interp_host_assoc.pl",
    "interp_native.pl",
    "acol_eval.pl",
    "acol_instructions.pl",
    "block_table.pl",
    "compile_facts.pl",
    "compile_rt_ast.pl",
    "compile_rt_bc.pl",
    "compile_subbc.pl",
    "fact_table.pl",
    "objspace.pl",
    "show_code.pl",
];

pub fn interpreters() -> impl Iterator<Item = &'static str> {
    let names = FILES.iter().map(|file| file.0);
    names.filter(|name| name.starts_with("interp_"))
}

/// The built-in file that a name means, with or without `.pl`, unless one on disk hides it.
pub fn built_in(file: &Path) -> Option<&'static str> {
    let stem = file.to_str()?;
    let stem = stem.strip_suffix(".pl").unwrap_or(stem);
    let mut names = FILES.iter().map(|file| file.0);
    let name = names.find(|name| name.strip_suffix(".pl") == Some(stem))?;
    (!file.is_file() && !Path::new(name).is_file()).then_some(name)
}

/// Whether this is one of the interpreters whose loop is in the binary.
pub fn needs_rust(file: &Path) -> bool {
    matches!(
        built_in(file),
        Some("interp_host.pl" | "interp_host_assoc.pl" | "interp_native.pl")
    )
}

pub fn is_program(file: &Path) -> bool {
    file.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("acol"))
}
