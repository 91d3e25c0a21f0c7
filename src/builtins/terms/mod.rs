//! Terms: testing, unifying, comparing, building and taking apart.
//!
//! - `attributes`: `put_attr/3`, `get_attr/3`, `term_attvars/2`
//! - `compare_sort`: `compare/3`, `==/2`, `sort/4`, `keysort/2`
//! - `hashing`: `term_hash/2`
//! - `lists`: `length/2`, `is_list/1`, `memberchk/2`
//! - `numbervars`: `numbervars/3`
//! - `structure`: `functor/3`, `arg/3`, `=../2`, `copy_term/2`, and type tests such as `var/1`
//! - `unification`: `=/2`, `subsumes_term/2`, `=@=/2`

mod attributes;
mod compare_sort;
mod hashing;
mod lists;
mod numbervars;
mod sha1;
mod structure;
mod unification;

pub use numbervars::repeated_variables;

use crate::machine::Builtin;

pub const TABLES: &[&[Builtin]] = &[
    attributes::BUILTINS,
    compare_sort::BUILTINS,
    hashing::BUILTINS,
    lists::BUILTINS,
    numbervars::BUILTINS,
    structure::BUILTINS,
    unification::BUILTINS,
];

pub const INLINE_TABLES: &[&[Builtin]] =
    &[attributes::INLINE, compare_sort::INLINE, structure::INLINE];
