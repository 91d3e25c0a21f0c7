//! Code that has left the database but may still be running.

use super::{Chain, Clause, CodePtr, Program};
use std::ops::Range;
use std::rc::Rc;

pub enum Retired {
    Clause(Rc<Clause>),
    Chain(Chain),
}

impl Retired {
    fn bytes(&self) -> usize {
        match self {
            Retired::Clause(clause) => clause.bytes(),
            Retired::Chain(chain) => chain.bytes(),
        }
    }
}

impl Program {
    pub fn retire(&mut self, code: Retired) {
        self.bytes += code.bytes();
        self.newly_retired_bytes += code.bytes();
        self.retired.push(code);
    }

    /// Frees the retired code that is not running and that nothing can enter any more.
    pub fn free_retired(&mut self, is_running: impl Fn(Range<CodePtr>) -> bool) {
        self.newly_retired_bytes = 0;
        let mut retired = std::mem::take(&mut self.retired);
        retired.retain(|code| {
            let keep = match code {
                // A chain or a cursor that holds the clause may yet enter it.
                Retired::Clause(clause) => {
                    Rc::strong_count(clause) > 1 || is_running(clause.code_range())
                }
                Retired::Chain(chain) => is_running(chain.code_range()),
            };
            self.bytes -= if keep { 0 } else { code.bytes() };
            // Machine code may have been recorded from a chain after it was retired.
            if !keep && let Retired::Chain(chain) = code {
                self.note_change(chain.clauses[0].predicate());
            }
            keep
        });
        self.retired = retired;
    }
}
