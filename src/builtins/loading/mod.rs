//! Loading files, and modules. The work is done in `crate::load`.
//!
//! - `consult`: `consult/1`, `use_module/2`, `load_files/2`
//! - `context`: `initialization/1`, `prolog_load_context/2`, `source_file/2`
//! - `modules`: `export/1`, `import/1`, `module/1`

mod consult;
mod context;
mod modules;

use crate::machine::Builtin;

pub const TABLES: &[&[Builtin]] = &[consult::BUILTINS, context::BUILTINS, modules::BUILTINS];
