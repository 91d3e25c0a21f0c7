//! Telling the sampler what the engine is doing. `wam/site.rs` describes the word.

use super::{Activity, Machine, SharedSite};
use crate::compile::Op;
use crate::program::PredId;
use crate::tabling::TableId;
use std::sync::Arc;

impl Machine {
    pub fn shared_site(&self) -> &Arc<SharedSite> {
        self.wam.site.shared()
    }

    pub fn activity(&self) -> Activity {
        self.shared_site().activity()
    }

    pub fn mark_activity(&self, activity: Activity) {
        self.wam.site.mark(activity);
    }

    /// Has samples charge some work to an activity.
    #[inline]
    pub fn busy_with<T>(&mut self, activity: Activity, work: impl FnOnce(&mut Machine) -> T) -> T {
        let outer = self.activity();
        self.mark_activity(activity);
        let result = work(self);
        self.mark_activity(outer);
        result
    }

    /// Has samples charge the work on a table to its predicate.
    #[inline(always)]
    pub(super) fn mark_table(&self, id: TableId) {
        if self.is_sampled()
            && let Some(table) = self.tables.get(id)
        {
            self.mark_activity(Activity::Selecting(table.predicate));
        }
    }

    /// Marks the site before the instruction at `P` runs outside the emulator's loop.
    #[inline]
    pub(super) fn mark_detour(&self) {
        let instr = self.next_instruction();
        // A retry's choice point ends in the registers that say what it resumes.
        let saved = |from_end: usize| self.wam.saved[self.wam.saved.len() - from_end].address();
        let retried = |index: usize| Activity::Builtin {
            index: index as u32,
            call: 0,
        };
        self.mark_activity(match instr.op {
            Op::Native | Op::MetaCall => Activity::Builtin {
                index: instr.wide(),
                call: self.wam.s,
            },
            Op::RetryNative => retried(saved(2)),
            Op::RetryCursor if saved(4) != 0 => retried(saved(3)),
            Op::RetryCursor => Activity::Selecting(PredId(saved(1) as u32)),
            Op::Select => Activity::Selecting(PredId(instr.k as u32)),
            Op::Tabled | Op::Depend | Op::Qualify => Activity::Selecting(PredId(instr.wide())),
            Op::Expand => Activity::Compiling,
            op if op.is_compiled() => Activity::Detour(self.wam.p.addr()),
            _ => return,
        });
    }
}
