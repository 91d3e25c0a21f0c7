//! The common cases of the functions that a loop in C calls most.
//!
//! Each makes no call and cannot panic, so it needs no stack frame. If it gives `None` it has
//! changed nothing, and the function's full body runs.

use super::call::Call;
use super::types::Handle;
use crate::term::Cell;

#[inline(always)]
pub fn new_term_refs(c: &mut Call, count: usize) -> Option<Handle> {
    let first = c.next_handle();
    let roots = c.m.roots.get_mut(c.top..)?.get_mut(..count)?;
    c.m.heap.try_fill_with_vars(roots).then(|| {
        c.top += count;
        first
    })
}

#[inline(always)]
pub fn put_term(c: &mut Call, to: Handle, from: Handle) -> Option<bool> {
    put(c, to, *c.m.roots.get(Call::root_of(from))?)
}

#[inline(always)]
pub fn put_int64(c: &mut Call, to: Handle, value: i64) -> Option<bool> {
    put(c, to, Cell::fits(value).then(|| Cell::small(value))?)
}

#[inline(always)]
fn put(c: &mut Call, to: Handle, term: Cell) -> Option<bool> {
    let root = Some(Call::root_of(to)).filter(|&root| c.owns(root))?;
    *c.m.roots.get_mut(root)? = term;
    Some(true)
}
