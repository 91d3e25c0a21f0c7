//! Loading files, and modules. The work is done in `crate::load`.
//!
//! - `consult`: `consult/1`, `use_module/2`, `load_files/2`
//! - `context`: `initialization/1`, `prolog_load_context/2`, `source_file/2`
//! - `foreign`: `load_foreign_library/1`
//! - `modules`: `export/1`, `import/1`, `module/1`

mod consult;
mod context;
mod foreign;
mod modules;

use crate::machine::Builtin;

pub const TABLES: &[&[Builtin]] = &[
    consult::BUILTINS,
    context::BUILTINS,
    foreign::BUILTINS,
    modules::BUILTINS,
];
