//! What the machine code at each address is doing, for a sampler that has interrupted it.
//!
//! Code that is made for a sampler differs from other code in three ways. It marks the site before it calls
//! Rust. Coming from Rust, it zeroes the heap's limit if the sampler is waiting. And it tests that limit at every return.

use super::Compiler;
use super::layout::{BIAS, MACHINE, X};
use super::watch::instruction;
use crate::program::PredId;
use crate::wam::Activity;
use iced_x86::Register;
use std::ops::Range;

const _: () =
    assert!(MACHINE as u32 == Register::RBX as u32 && X[0] as u32 == Register::R12 as u32);

/// The registers of a thread that was interrupted in [`Compiler::sampled_code`].
pub struct Interrupted {
    pub rip: usize,
    pub rbx: usize,
    pub r12: usize,
}

impl Interrupted {
    pub fn machine(&self) -> usize {
        self.rbx - BIAS as usize
    }
}

impl Compiler {
    /// The addresses at which running code has the machine in its register. Empty without a sampler.
    pub fn sampled_code(&self) -> Range<usize> {
        let cache = self.cache.as_deref().filter(|it| it.sampled_site.is_some());
        cache.map_or(0..0, |it| it.routines.fail_in_emulator..it.next_address())
    }

    /// `None` in the few instructions that all returns and all failures share. It does not allocate.
    pub fn activity_at(&self, registers: &Interrupted, site: Activity) -> Option<Activity> {
        let (cache, address) = (self.cache.as_deref()?, registers.rip);
        let routines = &cache.routines;
        if (routines.row_start..routines.row_end).contains(&address) {
            let step = instruction(std::ptr::with_exposed_provenance(registers.r12));
            return Some(Activity::Selecting(PredId(step.wide())));
        }
        match cache.activities.partition_point(|it| it.0 <= address) {
            0 => (address >= routines.call).then_some(site),
            after => cache.activities[after - 1].1,
        }
    }
}
