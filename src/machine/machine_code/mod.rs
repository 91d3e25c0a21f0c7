//! Going between the emulator and the JIT's machine code. Without the JIT, `absent` takes the place of the rest.

use crate::compile::Instr;
use crate::program::PredId;
use std::time::Duration;

/// What the JIT has done since the engine was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct JitStatistics {
    /// The paths that have been compiled to machine code, including any discarded since.
    pub regions: u64,
    /// The size of their code.
    pub bytes: u64,
    /// The time that compiling them took.
    pub time: Duration,
}

impl std::fmt::Display for JitStatistics {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (regions, bytes, seconds) = (self.regions, self.bytes, self.time.as_secs_f64());
        write!(
            f,
            "{regions} regions, {bytes} bytes of machine code, compiled in {seconds:.6} s"
        )
    }
}

/// A region's machine instructions, as text.
#[derive(Default)]
pub struct ListedRegion {
    pub steps: Vec<ListedStep>,
    /// The side cases and the exits.
    pub side_code: Vec<String>,
}

/// A WAM instruction on a region's path.
pub struct ListedStep {
    pub address: usize,
    pub instr: Instr,
    pub predicate: Option<PredId>,
    pub code: Vec<String>,
}

cfg_select! {
    all(feature = "jit", unix, target_arch = "x86_64") => {
        mod driver;
        mod helpers;
        mod recorder;
        pub use driver::MachineCode;
    }
    _ => {
        mod absent;
        pub use absent::MachineCode;
    }
}

cfg_select! {
    all(feature = "jit", target_os = "linux", target_env = "gnu", target_arch = "x86_64") => {
        mod interrupter;
        pub use interrupter::Interrupter;
    }
    _ => {
        mod no_interrupter;
        pub use no_interrupter::Interrupter;
    }
}
