//! The engine and the operating system.
//!
//! - `backtraces`: `backtrace/1`, `exception_backtrace/2`
//! - `completion`: names for the toplevel to complete
//! - `debugger`: `trace/0`, `spy/1`
//! - `files`: `exists_file/1`, `directory_files/2`, `getenv/2`, `get_time/1`
//! - `flags`: `set_prolog_flag/2`, `current_prolog_flag/2`
//! - `messages`: `halt/0`, and the primitives of `print_message/2`
//! - `statistics`: `statistics/2`

mod backtraces;
mod completion;
mod debugger;
mod files;
mod flags;
mod messages;
mod statistics;

use crate::machine::Builtin;

pub const TABLES: &[&[Builtin]] = &[
    backtraces::BUILTINS,
    completion::BUILTINS,
    debugger::BUILTINS,
    files::BUILTINS,
    flags::BUILTINS,
    messages::BUILTINS,
    statistics::BUILTINS,
];
