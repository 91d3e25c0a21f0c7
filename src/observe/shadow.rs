//! An observer's own values beside the machine's frames or choice points.

/// A value for each frame depth, or for each position in the choice stack. Nothing is ever
/// removed: the machine reuses a place only after the observer has written to it again.
pub struct Shadow<T> {
    values: Vec<T>,
    /// The value for frames and choice points that are older than the observer.
    outside: T,
}

impl<T: Copy> Shadow<T> {
    pub fn new(outside: T) -> Shadow<T> {
        Shadow {
            values: Vec::new(),
            outside,
        }
    }

    #[inline(always)]
    pub fn get(&self, place: usize) -> T {
        self.values.get(place).copied().unwrap_or(self.outside)
    }

    #[inline(always)]
    pub fn set(&mut self, place: usize, value: T) {
        match self.values.get_mut(place) {
            Some(known) => *known = value,
            None => self.grow(place, value),
        }
    }

    #[cold]
    fn grow(&mut self, place: usize, value: T) {
        self.values.resize(place, self.outside);
        self.values.push(value);
    }
}
