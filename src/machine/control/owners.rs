//! Choice points that own a Rust value, such as a host predicate's iterator, and drop it however they are removed.
//!
//! An owner is listed among the cleanup handlers, so every cut and exception that removes it is noticed.

use crate::machine::{Machine, State};
use crate::term::Cell;
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The values with the positions of their choice points, oldest first.
#[derive(Default)]
struct Owned(Vec<(usize, Box<dyn Any + Send>)>);

impl State for Owned {}

impl Machine {
    /// Pushes a choice point that owns `value` and has no alternative.
    pub fn push_owner(&mut self, value: Box<dyn Any + Send>) {
        let position = self.wam.choices.len();
        self.state::<Owned>().0.push((position, value));
        self.cleanups.push(position);
        self.push_retry(|_| Ok(false), &[Cell::NIL]);
        self.wam.cleanup_height = self.wam.choices.len();
    }

    /// The value of the newest choice point, if that owns a `T`.
    pub fn owned<T: Any>(&mut self) -> Option<&mut T> {
        let top = self.wam.choices.len() - 1;
        let (position, value) = self.state::<Owned>().0.last_mut()?;
        value.downcast_mut().filter(|_| *position == top)
    }

    /// Drops the value of the choice point at `position`, and returns whether it had one.
    pub(super) fn drop_owned(&mut self, position: usize) -> bool {
        let owned = self.state::<Owned>().0.pop_if(|owned| owned.0 == position);
        let was_owner = owned.is_some();
        // A cut cannot throw, so a panic in the host's destructor is swallowed here.
        let _ = catch_unwind(AssertUnwindSafe(|| drop(owned)));
        was_owner
    }
}
