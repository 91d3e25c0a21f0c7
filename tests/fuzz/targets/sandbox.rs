//! An engine under small limits that serves many inputs, since making one costs more than a run.

use minilog::{Dialect, Engine};
use std::io::sink;

/// Atoms are never freed, so an engine is replaced before they fill its memory.
const RUNS_PER_ENGINE: usize = 2000;

pub struct Sandbox {
    dialect: Dialect,
    program: &'static str,
    engine: Option<Engine>,
    runs: usize,
}

impl Sandbox {
    pub fn both_modes(program: &'static str) -> [Sandbox; 2] {
        [Dialect::Swi, Dialect::Iso].map(|dialect| Sandbox {
            dialect,
            program,
            engine: None,
            runs: 0,
        })
    }

    pub fn engine(&mut self) -> &mut Engine {
        self.runs += 1;
        if self.runs.is_multiple_of(RUNS_PER_ENGINE) {
            self.engine = None;
        }
        self.engine.get_or_insert_with(|| {
            let mut engine = Engine::builder()
                .dialect(self.dialect)
                .max_memory(4 << 20)
                .max_inferences(50_000)
                .output(sink())
                .error_output(sink())
                .build();
            engine.consult(self.program).expect("the harness loads");
            engine
        })
    }
}
