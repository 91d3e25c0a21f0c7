//! A set of small numbers, with a bit for each.

#[derive(Clone, Default)]
pub struct BitSet {
    words: Vec<u64>,
}

impl BitSet {
    /// An empty set with words for the numbers up to and including `most`. It grows if need be.
    pub fn new(most: usize) -> BitSet {
        BitSet {
            words: vec![0; most / 64 + 1],
        }
    }

    /// Bit `n % 64` of word `n / 64` stands for `n`.
    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline(always)]
    fn word_mut(&mut self, index: usize) -> &mut u64 {
        if index >= self.words.len() {
            std::hint::cold_path();
            self.words.resize(index + 1, 0);
        }
        &mut self.words[index]
    }

    #[inline(always)]
    pub fn contains(&self, number: usize) -> bool {
        (self.words.get(number / 64)).is_some_and(|word| word >> (number % 64) & 1 == 1)
    }

    /// Returns whether the number is new.
    #[inline(always)]
    pub fn insert(&mut self, number: usize) -> bool {
        let (word, bit) = (self.word_mut(number / 64), 1 << (number % 64));
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    pub fn remove(&mut self, number: usize) {
        *self.word_mut(number / 64) &= !(1 << (number % 64));
    }

    pub fn insert_all(&mut self, other: &BitSet) {
        for (index, word) in other.words.iter().enumerate().rev() {
            *self.word_mut(index) |= word;
        }
    }

    pub fn union(&self, other: &BitSet) -> BitSet {
        let mut union = self.clone();
        union.insert_all(other);
        union
    }

    pub fn insert_range(&mut self, mut start: usize, end: usize) {
        while start < end {
            let count = (64 - start % 64).min(end - start);
            *self.word_mut(start / 64) |= u64::MAX >> (64 - count) << (start % 64);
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

    /// The end of the run of consecutive members that starts at `number`, or of its word if that comes first.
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

impl FromIterator<usize> for BitSet {
    fn from_iter<I: IntoIterator<Item = usize>>(numbers: I) -> BitSet {
        let mut set = BitSet::default();
        for number in numbers {
            set.insert(number);
        }
        set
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
