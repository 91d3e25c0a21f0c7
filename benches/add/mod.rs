//! The same calls of `add/3`, made by the host and made by Prolog.

use minilog::{Engine, Predicate, Result, Settings};

pub struct Adder {
    engine: Engine,
    add: Predicate,
    add_tens: Predicate,
}

impl Adder {
    pub fn new(settings: Settings) -> Result<Adder> {
        let mut engine = Engine::builder().settings(settings).build();
        engine.consult(include_str!("add.pl"))?;
        Ok(Adder {
            add: engine.predicate("user", "add", 3)?,
            add_tens: engine.predicate("user", "add_tens", 3)?,
            engine,
        })
    }

    pub fn count_in_host(&mut self, calls: u64) -> Result<u64> {
        self.engine.scope(|scope| {
            let (sum, one) = (scope.put(0)?, scope.put(1)?);
            for _ in 0..calls {
                scope.apply(self.add, &[sum, one], sum)?;
            }
            scope.get(sum)
        })
    }

    /// `calls` is a multiple of ten.
    pub fn count_in_prolog(&mut self, calls: u64) -> Result<u64> {
        self.engine.scope(|scope| {
            let (turns, sum) = (scope.put(calls / 10)?, scope.put(0)?);
            scope.apply(self.add_tens, &[turns, sum], sum)?;
            scope.get(sum)
        })
    }
}
