//! Input and output.
//!
//! - `characters`: `get_char/2`, `put_byte/2`, `nl/1`
//! - `format`: `format/3`
//! - `lines`: `read_line_to_string/2`, `read_string/5`, `copy_stream_data/2`
//! - `open_close`: `open/4`, `close/2`, `set_output/1`, `with_output_to/2`
//! - `operators`: `op/3`, `char_conversion/2`
//! - `read`: `read_term/3`, `term_to_atom/2`
//! - `stream_properties`: `stream_property/2`, `set_stream/2`, `seek/4`
//! - `write`: `write_term/3`, `print/1`

mod characters;
mod format;
mod lines;
mod open_close;
mod operators;
mod read;
mod stream_properties;
mod write;

use crate::machine::Builtin;

pub const TABLES: &[&[Builtin]] = &[
    characters::BUILTINS,
    format::BUILTINS,
    lines::BUILTINS,
    open_close::BUILTINS,
    operators::BUILTINS,
    read::BUILTINS,
    stream_properties::BUILTINS,
    write::BUILTINS,
];
