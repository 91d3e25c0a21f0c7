//! A fixed-size set of small numbers.

pub struct Bitmap {
    pub words: Vec<u64>,
}

impl Bitmap {
    /// Room for the numbers up to and including `most`.
    pub fn new(most: usize) -> Bitmap {
        Bitmap {
            words: vec![0; most / 64 + 1],
        }
    }

    #[inline(always)]
    pub fn contains(&self, number: usize) -> bool {
        self.words[number / 64] >> (number % 64) & 1 == 1
    }

    /// Whether the number is new.
    #[inline(always)]
    pub fn insert(&mut self, number: usize) -> bool {
        let (word, bit) = (&mut self.words[number / 64], 1 << (number % 64));
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    pub fn insert_range(&mut self, mut start: usize, end: usize) {
        while start < end {
            let count = (64 - start % 64).min(end - start);
            self.words[start / 64] |= u64::MAX >> (64 - count) << (start % 64);
            start += count;
        }
    }

    /// The least member that is not below `number`.
    #[inline(always)]
    pub fn next_from(&self, number: usize) -> Option<usize> {
        let mut index = number / 64;
        let mut word = self.words.get(index)? & u64::MAX << (number % 64);
        while word == 0 {
            index += 1;
            word = *self.words.get(index)?;
        }
        Some(64 * index + word.trailing_zeros() as usize)
    }

    /// A bound below which every number from the member `number` on is a member too.
    #[inline(always)]
    pub fn run_end(&self, number: usize) -> usize {
        number + (self.words[number / 64] >> (number % 64)).trailing_ones() as usize
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.words
            .iter()
            .enumerate()
            .flat_map(|(index, &word)| set_bits(word).map(move |bit| 64 * index + bit))
    }
}

/// The positions of the bits that are set, lowest first.
pub fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
