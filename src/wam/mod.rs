//! The registers and control stacks of the WAM. With the [`Heap`](crate::term::Heap), this is all
//! that running code touches.
//!
//! Every type here is `repr(C)`, so that generated code can address the fields by their offsets.
#![allow(unsafe_code)]

mod choices;
mod frames;
mod live_maps;
mod site;
pub mod stubs;

pub use choices::{Choice, Guard, address_cell, cell_address};
pub use frames::Frame;
pub use live_maps::{each_live_register, each_live_slot};
pub use site::{Activity, SharedSite, Site};

use crate::compile::REGISTERS;
use crate::program::CodePtr;
use crate::term::{Cell, Stack};
use frames::Frames;

#[repr(C)]
pub struct Wam {
    /// The argument and temporary registers. They come first, so that the machine's address is `X0`'s.
    pub x: [Cell; REGISTERS],
    /// `CP`: where `proceed` goes.
    pub cp: CodePtr,
    /// `B0`: the height of the choice stack when the running predicate was called. Its cuts go back to this.
    pub b0: usize,
    /// The inferences left before the limits are next checked.
    pub fuel: i64,
    /// Frames at this address and above belong to a choice point, and must not be overwritten.
    pub frame_floor: Frame,
    pub guard: Guard,
    /// Never empty. Its length is the WAM's `B`, which this crate calls the *height*.
    pub choices: Stack<Choice>,
    /// The argument registers of every choice point, oldest first.
    pub saved: Stack<Cell>,
    pub frames: Frames,
    /// One more than the position of the newest choice point with a cleanup handler, or zero.
    /// A cut to less than this must take the slow path, which runs the handler.
    pub cleanup_height: usize,
    /// The address of the JIT's table of entries, which its code reads.
    pub machine_code_entries: usize,
    pub machine_code_spill: [usize; 3],
    /// What is running now. Code stores to it only under a sampler: see `site.rs`.
    pub site: Site,

    // The emulator keeps these three in locals, and stores them here before it leaves its loop.
    /// `P`: the next instruction.
    pub p: CodePtr,
    /// `E`: the current frame.
    pub e: Frame,
    /// `S`: the heap address of the next argument to read; zero in write mode.
    ///
    /// When a call reaches a built-in, an unlinked predicate or a signal, it is the address of that `call`
    /// or `execute`, or else zero. A last call leaves no other trace of itself, so without this an error
    /// in a clause's last goal, `throw/1` included, would have no place. The address is only looked up.
    pub s: usize,
}

impl Wam {
    /// The caller must push the bottom choice point.
    pub fn new() -> Wam {
        let frames = Frames::new();
        Wam {
            x: [Cell::NIL; REGISTERS],
            cp: stubs::on_success(),
            b0: 0,
            fuel: 0,
            frame_floor: frames.root(),
            guard: Guard::NONE,
            choices: Stack::default(),
            saved: Stack::default(),
            cleanup_height: 0,
            machine_code_entries: 0,
            machine_code_spill: [0; 3],
            site: Site::new(),
            p: stubs::on_success(),
            e: frames.root(),
            s: 0,
            frames,
        }
    }
}
