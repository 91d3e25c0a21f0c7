//! Choice points that own a Rust value, and drop it whichever way they go.
//!
//! A holder is listed among the cleanup handlers, so every cut and exception meets it.

use super::{Machine, State};
use crate::term::Cell;
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The values with the positions of their choice points, oldest first.
#[derive(Default)]
struct Held(Vec<(usize, Box<dyn Any + Send>)>);

impl State for Held {}

impl Machine {
    /// Leaves a choice point that holds `value` and has no alternative.
    pub fn push_holder(&mut self, value: Box<dyn Any + Send>) {
        let position = self.choices.len();
        self.state::<Held>().0.push((position, value));
        self.cleanups.push(position);
        self.push_retry(|_| Ok(false), &[Cell::NIL]);
        self.cleanup_height = self.choices.len();
    }

    /// The value of the newest choice point, if that is a holder of a `T`.
    pub fn held<T: Any>(&mut self) -> Option<&mut T> {
        let top = self.choices.len() - 1;
        let (position, value) = self.state::<Held>().0.last_mut()?;
        value.downcast_mut().filter(|_| *position == top)
    }

    /// Drops the value of the choice point at `position`, and tells whether it had one.
    pub(super) fn release_held(&mut self, position: usize) -> bool {
        let held = self.state::<Held>().0.pop_if(|held| held.0 == position);
        let was_holder = held.is_some();
        // A cut cannot throw, so a panic in the host's destructor ends here.
        let _ = catch_unwind(AssertUnwindSafe(|| drop(held)));
        was_holder
    }
}
