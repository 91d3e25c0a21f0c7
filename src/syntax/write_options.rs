//! What a caller can ask of the writer.

use super::MAX_PRIORITY;
use crate::term::Cell;
use hashbrown::HashMap;

/// The options of `write_term/2`.
#[derive(Clone, Debug)]
pub struct WriteOptions {
    pub quoted: bool,
    /// Under the `iso` flag this implies `no_lists`.
    pub ignore_ops: bool,
    pub numbervars: bool,
    /// Deeper subterms are written as `...`; 0 for no limit.
    pub max_depth: usize,
    /// `spacing(next_argument)`: a space after each comma.
    pub spacing: bool,
    /// Write a cyclic term as `@(Template, Substitutions)` even under `max_depth`.
    pub cycles: bool,
    /// As `cycles`, and also write every compound subterm that is shared in memory only once.
    pub shared: bool,
    /// Write `{a}` even under `ignore_ops`.
    pub brace_terms: bool,
    pub no_lists: bool,
    pub priority: u16,
    pub fullstop: bool,
    pub nl: bool,
    /// Text to write in place of these dereferenced subterms: the names of
    /// variables, and what `portray/1` printed.
    pub substitutes: HashMap<Cell, String>,
    /// Quoted text has an escape for any later character, which the stream could not encode.
    pub last_character: char,
    /// Those escapes are `\u03BB` rather than `\x3BB\`.
    pub unicode_escapes: bool,
    /// The most bytes to produce.
    pub limit: usize,
}

impl Default for WriteOptions {
    fn default() -> WriteOptions {
        WriteOptions {
            quoted: false,
            ignore_ops: false,
            numbervars: false,
            max_depth: 0,
            spacing: false,
            cycles: false,
            shared: false,
            brace_terms: false,
            no_lists: false,
            priority: MAX_PRIORITY,
            fullstop: false,
            nl: false,
            substitutes: HashMap::new(),
            last_character: char::MAX,
            unicode_escapes: false,
            limit: 1 << 28,
        }
    }
}

impl WriteOptions {
    /// Those of `write/1`.
    pub fn write() -> WriteOptions {
        WriteOptions {
            numbervars: true,
            ..WriteOptions::default()
        }
    }

    /// Those of `writeq/1`.
    pub fn writeq() -> WriteOptions {
        WriteOptions {
            quoted: true,
            ..WriteOptions::write()
        }
    }

    /// Those of `write_canonical/1`.
    pub fn canonical() -> WriteOptions {
        WriteOptions {
            quoted: true,
            ignore_ops: true,
            ..WriteOptions::default()
        }
    }
}
