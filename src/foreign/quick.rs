//! The common cases of the functions that a loop in C calls most.
//!
//! Each makes no call and cannot panic, so it needs no stack frame. If it gives `None` it has
//! changed nothing, and the function's full body runs.

use super::call::Call;
use super::queries::Nested;
use super::types::{FrameId, Handle};
use crate::term::Cell;

#[inline(always)]
pub fn new_term_refs(c: &mut Call, count: usize) -> Option<Handle> {
    // Each common count gets its own copy, whose loop the compiler unrolls.
    match count {
        1 => new_variables::<1>(c),
        2 => new_variables::<2>(c),
        3 => new_variables::<3>(c),
        4 => new_variables::<4>(c),
        5 => new_variables::<5>(c),
        _ => None,
    }
}

#[inline(always)]
fn new_variables<const COUNT: usize>(c: &mut Call) -> Option<Handle> {
    let first = c.next_handle();
    let roots = c.m.roots.get_mut(c.top..)?.first_chunk_mut::<COUNT>()?;
    c.m.heap.try_fill_with_vars(roots).then(|| {
        c.top += COUNT;
        first
    })
}

#[inline(always)]
pub fn open_frame(c: &mut Call) -> Option<FrameId> {
    let has_room = c.nested.len() < c.nested.capacity() && c.m.has_room_for_checkpoint();
    (c.is_standing && has_room).then(|| {
        c.nested.push(Nested::Frame { top: c.top });
        // SAFETY: `has_room` covers this. The hint removes the call that would grow the choice stack.
        unsafe { std::hint::assert_unchecked(c.m.has_room_for_checkpoint()) };
        c.m.push_checkpoint();
        FrameId(c.nested.len())
    })
}

#[inline(always)]
pub fn close_frame(c: &mut Call, frame: FrameId) -> Option<()> {
    let &Nested::Frame { top } = c.nested.last().filter(|_| frame.0 == c.nested.len())? else {
        return None;
    };
    // A frame owns nothing. Dropping it would test its variant again.
    std::mem::forget(c.nested.pop());
    c.top = top;
    c.m.drop_checkpoint();
    Some(())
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
