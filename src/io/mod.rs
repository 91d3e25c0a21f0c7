//! Streams, text encodings, and an engine's access to files and the environment.
//!
//! Nothing here is global: each engine has its own streams, working directory
//! and changes to the environment.

mod access;
pub mod decode;
mod encoding;
mod error;
mod input;
pub mod names;
mod open;
mod output;
mod position;
mod stream;
mod table;
mod terminal;

#[cfg(test)]
mod tests;

pub use access::Capabilities;
pub use encoding::{Encoding, Unencodable};
pub use error::file_error;
pub use input::{EndOfStream, EofAction, Reader};
pub use open::OpenOptions;
pub use output::Buffering;
pub use position::Position;
pub use stream::{Mode, Stream, StreamId};
pub use table::Streams;
