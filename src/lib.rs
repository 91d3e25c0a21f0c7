//! A small, fast, embeddable WAM Prolog engine.
//!
//! ```
//! let mut engine = minilog::Engine::builder().max_inferences(1_000_000).build();
//! engine.register("on_call", |name: String| name == "ada")?;
//! engine.consult("team(ops, ada). team(ops, bob). page(T, P) :- team(T, P), on_call(P).")?;
//!
//! for answer in engine.query("page(Team, Who)")?.bind("Team", "ops")? {
//!     assert_eq!(answer?.get::<String>("Who")?, "ada");
//! }
//! # Ok::<(), minilog::Error>(())
//! ```
//!
//! Start from [`Engine`] and its [`Builder`]. The guide is `docs/embedding.md`.

// A few items of the lower layers are there only for the JIT.
#![cfg_attr(
    not(all(feature = "jit", unix, target_arch = "x86_64")),
    allow(dead_code, unused_imports)
)]

mod api;
mod arguments;
mod arith;
mod builtins;
mod compile;
mod flags;
#[cfg(feature = "foreign")]
mod foreign;
mod io;
#[cfg(all(feature = "jit", unix, target_arch = "x86_64"))]
mod jit;
mod library;
mod load;
mod machine;
mod messages;
mod observe;
mod program;
mod settings;
mod syntax;
mod tabling;
mod term;
mod wam;

#[cfg(feature = "foreign")]
pub use api::c_header;
pub use api::observe as observing;
pub use api::{
    Answer, Arguments, Builder, Consulted, Each, Engine, Error, ErrorKind, FromTerm, Handle,
    HostFn, InterruptHandle, IntoTerm, Opaque, Predicate, Query, Reply, Result, Scope, SourceText,
    Term, View,
};
#[cfg(feature = "serde")]
pub use api::{Serde, from_term, to_term};
pub use flags::Dialect;
pub use messages::{Diagnostic, Frame, Severity};
pub use num_bigint::BigInt;
pub use settings::{Collector, Indexing, Jit, Setting, SettingError, Settings};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct EmbeddingGuide;

#[cfg(all(doctest, feature = "serde"))]
#[doc = include_str!("../docs/serde.md")]
struct SerdeGuide;

/// Runs the examples of the guide to profiles and traces.
#[cfg(doctest)]
#[doc = include_str!("../docs/observing.md")]
struct ObservingGuide;
