//! Seeded choices, the same on every platform.

pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(seed)
    }

    /// A linear congruential generator, of which only the high bits are any good.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    pub fn pick<'a>(&mut self, items: &[&'a str]) -> &'a str {
        items[self.below(items.len())]
    }

    /// One of the words of a text.
    pub fn word<'a>(&mut self, words: &'a str) -> &'a str {
        self.pick(&words.split_whitespace().collect::<Vec<_>>())
    }

    /// Up to `most` items.
    pub fn several(&mut self, most: usize, item: impl Fn(&mut Random) -> String) -> Vec<String> {
        (0..self.below(most + 1)).map(|_| item(self)).collect()
    }
}
