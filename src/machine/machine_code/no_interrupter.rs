//! Stands in for `interrupter.rs` where the engine cannot read a thread's registers. A second thread
//! then reads the site, and a sampled run stays in the emulator, which marks it.

use crate::machine::{Activity, Machine};

pub enum Interrupter {}

impl Interrupter {
    pub fn start(_: &Machine) -> Option<Interrupter> {
        None
    }

    pub fn is_here(&self) -> bool {
        match *self {}
    }

    pub fn take(&self) -> Vec<Activity> {
        match *self {}
    }
}
