//! Reading an instruction's maps of live slots and live registers.

use crate::compile::{LiveRegisters, LiveSlots};
use crate::program::CodePtr;
use crate::term::set_bits;

/// Visits the live slots of the frame.
///
/// # Safety
/// `site` must be an instruction with such a map.
#[inline]
pub unsafe fn each_live_slot(site: CodePtr, visit: impl FnMut(usize)) {
    // SAFETY: the caller's promise.
    let map = LiveSlots(unsafe { (*site).wide() });
    if map.is_far() {
        // SAFETY: the long map is in the same clause.
        unsafe { each_in_long_map(site.add(map.low_bits() as usize), visit) }
    } else {
        set_bits(map.low_bits().into()).for_each(visit);
    }
}

/// Visits the live registers, lowest first.
///
/// # Safety
/// `site` must be an instruction with such a map.
#[inline]
pub unsafe fn each_live_register(site: CodePtr, visit: impl FnMut(usize)) {
    // SAFETY: the caller's promise.
    let map = unsafe { (*site).k };
    if map & LiveRegisters::FAR != 0 {
        // SAFETY: the long map is in the same clause.
        unsafe { each_in_long_map(site.add((map ^ LiveRegisters::FAR) as usize), visit) }
    } else {
        set_bits(map).for_each(visit);
    }
}

unsafe fn each_in_long_map(mut next: CodePtr, mut visit: impl FnMut(usize)) {
    loop {
        // SAFETY: the caller gives the first `MoreSlots`, and each says whether another follows.
        let word = unsafe { *next };
        set_bits(word.k).for_each(|bit| visit(usize::from(word.a) + bit));
        if word.b == 0 {
            return;
        }
        next = next.wrapping_add(1);
    }
}
