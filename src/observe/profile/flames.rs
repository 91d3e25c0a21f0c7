//! The tree that a flame graph draws.

use hashbrown::HashMap;

/// One bar of a flame graph: a predicate, or one of the clauses of the predicate below it.
/// A recursive call goes back to the earlier bar, so no predicate is twice in a stack.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FlameFrame<T> {
    /// The bar below, as an earlier position in the same list.
    pub parent: Option<usize>,
    /// A predicate's name, or a clause's head with its file and line.
    pub name: String,
    /// The work in this bar and in none above it.
    pub own: T,
}

#[derive(Default)]
pub struct Flames<T> {
    pub frames: Vec<FlameFrame<T>>,
    positions: HashMap<(Option<usize>, String), usize>,
}

impl<T: Default> Flames<T> {
    pub fn frame(&mut self, parent: Option<usize>, name: String) -> usize {
        let entry = self.positions.entry((parent, name));
        *entry.or_insert_with_key(|(_, name)| {
            self.frames.push(FlameFrame {
                parent,
                name: name.clone(),
                own: T::default(),
            });
            self.frames.len() - 1
        })
    }
}
