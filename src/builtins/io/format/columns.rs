//! The text that `format/2` has made and not yet sent, and its padding to column stops.

use crate::io::Position;
use crate::term::Throw;

/// Invariant: every fill point lies after the last column stop.
pub struct Page {
    text: String,
    /// Where the stream will be once `text` is sent.
    position: Position,
    /// The offset in `text` and the character of each `~t`.
    fills: Vec<(usize, char)>,
    last_stop: u64,
    /// The most bytes that `text` may hold.
    limit: usize,
}

impl Page {
    pub fn new(position: Position, limit: usize) -> Page {
        Page {
            text: String::new(),
            position,
            fills: Vec::new(),
            last_stop: 0,
            limit,
        }
    }

    pub fn column(&self) -> u64 {
        self.position.column
    }

    pub fn last_stop(&self) -> u64 {
        self.last_stop
    }

    /// How many more bytes fit.
    pub fn room(&self) -> usize {
        self.limit.saturating_sub(self.text.len())
    }

    /// Refuses `count` more pieces of `size` bytes if they would pass the limit.
    pub fn check_room(&self, count: usize, size: usize) -> Result<(), Throw> {
        if count.saturating_mul(size) > self.room() {
            return Err(Throw::out_of_memory());
        }
        Ok(())
    }

    pub fn push(&mut self, text: &str) -> Result<(), Throw> {
        self.check_room(1, text.len())?;
        self.text.push_str(text);
        self.position.pass_text(text);
        Ok(())
    }

    pub fn repeat(&mut self, character: char, count: usize) -> Result<(), Throw> {
        self.check_room(count, character.len_utf8())?;
        let start = self.text.len();
        self.text.extend(std::iter::repeat_n(character, count));
        self.position.pass_text(&self.text[start..]);
        Ok(())
    }

    pub fn add_fill(&mut self, character: char) {
        self.fills.push((self.text.len(), character));
    }

    pub fn has_fills(&self) -> bool {
        !self.fills.is_empty()
    }

    /// Pads to `column`, evenly over the fill points or else at the end. Later points
    /// take the remainder. Text that is too long stays whole, and moves the stop.
    pub fn stop_at(&mut self, column: u64) -> Result<(), Throw> {
        let padding = column.saturating_sub(self.column());
        let padding = usize::try_from(padding).unwrap_or(usize::MAX);
        if self.fills.is_empty() {
            self.add_fill(' ');
        }
        let fills = std::mem::take(&mut self.fills);
        let widest = fills.iter().map(|(_, fill)| fill.len_utf8()).max();
        self.check_room(padding, widest.unwrap_or(1))?;
        let (share, remainder) = (padding / fills.len(), padding % fills.len());
        let start = fills[0].0;
        let unpadded = self.text.split_off(start);
        let mut copied = 0;
        for (index, &(offset, fill)) in fills.iter().enumerate() {
            self.text.push_str(&unpadded[copied..offset - start]);
            copied = offset - start;
            let extra = usize::from(fills.len() - index <= remainder);
            self.text.extend(std::iter::repeat_n(fill, share + extra));
        }
        self.text.push_str(&unpadded[copied..]);
        self.last_stop = column.max(self.column());
        self.position.column = self.last_stop;
        Ok(())
    }

    /// Takes the text made so far. Fill points that no stop followed pad nothing.
    pub fn take(&mut self) -> String {
        self.fills.clear();
        std::mem::take(&mut self.text)
    }

    /// Updates the page's position after something else has written to the stream.
    pub fn move_to(&mut self, position: Position) {
        self.position = position;
    }
}
