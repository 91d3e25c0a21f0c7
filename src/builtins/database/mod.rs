//! The database: clauses, predicates and global variables.
//!
//! - `clauses`: `assertz/1`, `retract/1`, `clause/2`
//! - `declarations`: `dynamic/1`, `multifile/1`, `meta_predicate/1`
//! - `globals`: `nb_setval/2`, `flag/3`, `setarg/3`
//! - `properties`: `current_predicate/1`, `predicate_property/2`, `current_module/1`

mod clauses;
mod declarations;
mod globals;
mod properties;

use crate::machine::Builtin;

pub const TABLES: &[&[Builtin]] = &[
    clauses::BUILTINS,
    declarations::BUILTINS,
    globals::BUILTINS,
    properties::BUILTINS,
];

pub const INLINE_TABLES: &[&[Builtin]] = &[globals::INLINE];
