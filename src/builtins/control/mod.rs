//! Control: calling, cutting, throwing, and limits on goals.
//!
//! - `constructs`: `call/N`, `throw/1`, `halt/1`, and the primitives of cleanup and `findall/3`
//! - `limits`: `sleep/1`, and the primitives of time and inference limits

mod constructs;
mod limits;

use crate::machine::Builtin;

pub const TABLES: &[&[Builtin]] = &[constructs::BUILTINS, limits::BUILTINS];

pub const INLINE_TABLES: &[&[Builtin]] = &[constructs::INLINE];
