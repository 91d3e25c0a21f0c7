//! Terms: tagged cells, atoms, the heap, numbers, and the walks over terms.
//!
//! No walk here recurses more than a few dozen levels, each ends on a cyclic term, and each is
//! linear in the size of the term as a graph.
#![allow(unsafe_code)]

mod atom;
mod bit_set;
mod cell;
mod compare;
mod copy;
mod heap;
mod limbs;
mod list;
mod number;
mod object;
mod occurs;
mod pairs;
mod stack;
mod stored;
mod template;
mod terms;
mod text;
mod throw;
mod trail;
mod unify;
mod walk;

#[cfg(test)]
mod tests;

pub use atom::{Atom, AtomMarks, Atoms};
pub use bit_set::{BitSet, set_bits};
pub use cell::{BoxKind, Cell, Functor, MAX_ARITY, Tag};
pub use compare::StandardOrder;
pub use copy::Attributes;
pub use heap::{Heap, SLACK};
pub use number::{BigRef, Number};
pub use object::Object;
pub use occurs::OccursCheck;
pub use stack::{Stack, try_grow};
pub use stored::Stored;
pub use template::Template;
pub use terms::{Terms, View};
pub use text::Text;
pub use throw::{Abort, Throw, ThrowKind};
pub use walk::AddressSet;
