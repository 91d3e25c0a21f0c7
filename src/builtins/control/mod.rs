//! Control: calling, cutting, throwing, and limits on goals.
//!
//! - `constructs`: `call/N`, `throw/1`, `shift/1`, `halt/1`, and the primitives of cleanup and `findall/3`
//! - `limits`: `sleep/1`, and the primitives of time and inference limits
//! - `tabling`: the primitives of `table/1` and `abolish_all_tables/0`

mod constructs;
mod limits;
mod tabling;

use crate::machine::Builtin;

pub const TABLES: &[&[Builtin]] = &[constructs::BUILTINS, limits::BUILTINS, tabling::BUILTINS];

pub const INLINE_TABLES: &[&[Builtin]] = &[constructs::INLINE, tabling::INLINE];
