//! Building lists, and reading ones that may be partial or cyclic.

use super::{Cell, Heap, Tag, Terms, Throw};

/// How far a list goes, and what stands at its end.
#[derive(Clone, Copy, Debug)]
pub struct ListEnd {
    pub length: usize,
    /// Dereferenced: `[]`, a variable, another term, or a list cell if the list is cyclic.
    pub tail: Cell,
}

impl Terms {
    /// The dereferenced head and tail of a list cell.
    #[inline(always)]
    pub fn uncons(&self, list: Cell) -> Option<(Cell, Cell)> {
        let list = self.deref(list);
        let part = |offset| self.deref(self.cells()[list.address() + offset]);
        (list.tag() == Tag::List).then(|| (part(0), part(1)))
    }

    pub fn skip_list(&self, list: Cell) -> ListEnd {
        let mut end = ListEnd {
            length: 0,
            tail: self.deref(list),
        };
        // Brent's cycle test: the cell that we compare with is replaced at each power of two.
        let mut milestone = end.tail;
        while end.tail.tag() == Tag::List {
            end.tail = self.deref(self.cells()[end.tail.address() + 1]);
            end.length += 1;
            if end.tail == milestone {
                break;
            }
            if end.length.is_power_of_two() {
                milestone = end.tail;
            }
        }
        end
    }

    /// The dereferenced elements that [`skip_list`](Self::skip_list) passes, and the tail.
    pub fn list_prefix(&self, mut list: Cell) -> (Vec<Cell>, Cell) {
        let end = self.skip_list(list);
        let mut items = Vec::with_capacity(end.length);
        while items.len() < end.length
            && let Some((head, tail)) = self.uncons(list)
        {
            items.push(head);
            list = tail;
        }
        (items, end.tail)
    }

    /// The dereferenced elements of a proper list.
    ///
    /// # Errors
    /// `instantiation_error` for a partial list, else `type_error(list, List)`.
    pub fn need_list(&self, list: Cell) -> Result<Vec<Cell>, Throw> {
        match self.list_prefix(list) {
            (items, Cell::NIL) => Ok(items),
            (_, tail) if tail.is_var() => Err(Throw::instantiation()),
            _ => Err(Throw::type_error("list", list)),
        }
    }

    /// For an output argument: `type_error(list, List)` unless it could become a list.
    pub fn need_partial_list(&self, list: Cell) -> Result<(), Throw> {
        match self.skip_list(list).tail {
            tail if tail == Cell::NIL || tail.is_var() => Ok(()),
            _ => Err(Throw::type_error("list", list)),
        }
    }
}

impl Heap {
    pub fn list(&mut self, items: impl IntoIterator<Item = Cell>) -> Cell {
        self.list_with_tail(items, Cell::NIL)
    }

    pub fn list_with_tail(&mut self, items: impl IntoIterator<Item = Cell>, tail: Cell) -> Cell {
        let start = self.top();
        for item in items {
            self.push(&[item, Cell::pointer(Tag::List, self.top() + 2)]);
        }
        self.close_list(start, tail)
    }

    /// A list of `length` new variables.
    pub fn fresh_list(&mut self, length: usize) -> Cell {
        let start = self.top();
        self.list((0..length).map(|i| Cell::pointer(Tag::Var, start + 2 * i)))
    }

    fn close_list(&mut self, start: usize, tail: Cell) -> Cell {
        match self.cells[start..].last_mut() {
            Some(last) => *last = tail,
            None => return tail,
        }
        Cell::pointer(Tag::List, start)
    }
}
