//! Stands in for `interrupter.rs` where the engine cannot read a thread's registers. The sampling
//! thread then reads the site itself, and a sampled run stays in the emulator, which marks it.

use crate::machine::{Activity, Machine};
use std::sync::Arc;

pub struct Interrupter;

impl Interrupter {
    pub const IS_AVAILABLE: bool = false;

    pub fn new(_: &Machine) -> Arc<Interrupter> {
        Arc::new(Interrupter)
    }

    pub fn attach(self: &Arc<Self>) {}

    pub fn detach(self: &Arc<Self>) {}

    pub fn request(&self) -> bool {
        false
    }

    pub fn take(&self, _: &mut Vec<Activity>) -> usize {
        0
    }
}
