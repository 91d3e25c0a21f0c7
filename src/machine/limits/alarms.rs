//! Alarms: the limits that `call_with_time_limit/2` and `call_with_inference_limit/3` set.
//!
//! They nest, and an alarm's *depth* is the number of alarms outside it. When its bound is passed it
//! *rings*: it throws an ordinary exception, once.

use crate::machine::{Bound, Machine};
use crate::term::{Throw, ThrowKind};

#[derive(Default)]
pub(in crate::machine) struct Alarms {
    /// Outermost first.
    set: Vec<Alarm>,
    /// The depth and the bound of the alarm that rang last, until it is cleared.
    rung: Option<(usize, Bound)>,
    /// Outermost first.
    holds: Vec<Hold>,
    /// A time limit has passed during a hold, and must ring when the hold is released.
    is_overdue: bool,
}

/// Postpones the time limits during the setup or handler of `setup_call_cleanup/3`, which would leak its resource if interrupted.
struct Hold {
    /// How many alarms are held. Any that the setup or handler sets itself are deeper, and still ring.
    depth: usize,
    height: usize,
}

struct Alarm {
    own: Bound,
    /// The tightest of this alarm and those outside it.
    nearest: Bound,
    /// The height of the choice stack when it was set.
    height: usize,
}

impl Alarms {
    pub fn nearest(&self) -> Bound {
        self.set
            .last()
            .map_or(Bound::default(), |alarm| alarm.nearest)
    }

    fn replace(&mut self, depth: usize, own: Bound) -> Bound {
        let former = std::mem::replace(&mut self.set[depth].own, own);
        let outer = self.set[..depth].last();
        let mut nearest = outer.map_or(Bound::default(), |outer| outer.nearest);
        for alarm in &mut self.set[depth..] {
            nearest = nearest.tightest(alarm.own);
            alarm.nearest = nearest;
        }
        former
    }

    fn truncate(&mut self, depth: usize) {
        self.set.truncate(depth);
        self.rung = self.rung.filter(|&(rung, _)| rung < depth);
    }

    /// Clears the alarms set after the choice point at `position` was made.
    pub fn drop_above(&mut self, position: usize) {
        let kept = self.set.iter().rposition(|alarm| alarm.height <= position);
        self.truncate(kept.map_or(0, |depth| depth + 1));
        while self.holds.pop_if(|hold| hold.height > position).is_some() {}
    }
}

impl Machine {
    /// Sets an alarm inside those that there are.
    pub fn set_alarm(&mut self, own: Bound) {
        let (height, alarms) = (self.wam.choices.len(), &mut self.limits.alarms);
        let nearest = own.tightest(alarms.nearest());
        alarms.set.push(Alarm {
            own,
            nearest,
            height,
        });
        self.refresh_limits();
    }

    /// Makes the present time limits wait, until a release or an exception.
    pub fn hold_alarms(&mut self) {
        let (depth, height) = (self.alarm_depth(), self.wam.choices.len());
        self.limits.alarms.holds.push(Hold { depth, height });
    }

    pub fn release_alarms(&mut self) {
        self.limits.alarms.holds.pop();
        if std::mem::take(&mut self.limits.alarms.is_overdue) {
            self.heap.raise_signal();
        }
    }

    pub fn alarm_depth(&self) -> usize {
        self.limits.alarms.set.len()
    }

    /// Clears the alarms from a depth inwards.
    pub fn clear_alarms(&mut self, depth: usize) {
        self.limits.alarms.truncate(depth);
    }

    /// Whether the last alarm to ring is outside this depth.
    pub fn outer_alarm_rang(&self, depth: usize) -> bool {
        self.limits
            .alarms
            .rung
            .is_some_and(|(rung, _)| rung < depth)
    }

    /// Re-arms the inference limit that has just rung.
    ///
    /// All inference limits throw the same ball, so an inner `call_with_inference_limit/3` catches an
    /// outer one's. The outer limit is still exceeded, so it is set to ring again after one more
    /// inference, which leaves its own goal just enough to exit.
    pub fn repeat_rung_alarm(&mut self) {
        let again = Bound {
            deadline: None,
            last_inference: Some(self.inferences() + 1),
        };
        let rung = &mut self.limits.alarms.rung;
        if let Some((depth, _)) = rung.take_if(|(_, bound)| bound.deadline.is_none()) {
            self.limits.alarms.replace(depth, again);
            self.refresh_limits();
        }
    }

    /// Throws the ball of the outermost alarm that is due.
    pub(in crate::machine) fn ring_alarm(&mut self, now: u64) -> Result<(), Throw> {
        let is_due = |bound: Bound| bound.is_spent(now) || bound.is_late();
        let alarms = &mut self.limits.alarms;
        if !is_due(alarms.nearest()) {
            return Ok(());
        }
        let first = alarms.set.partition_point(|alarm| !is_due(alarm.nearest));
        let held = alarms.holds.last().map_or(0, |hold| hold.depth);
        let rings = |&depth: &usize| {
            let own = alarms.set[depth].own;
            own.is_spent(now) && own.deadline.is_none() || depth >= held && is_due(own)
        };
        let Some(depth) = (first..alarms.set.len()).find(rings) else {
            alarms.is_overdue = true;
            return Ok(());
        };
        let bound = alarms.replace(depth, Bound::default());
        alarms.rung = Some((depth, bound));
        let ball = match bound.deadline {
            Some(_) => "time_limit_exceeded",
            None => "inference_limit_exceeded",
        };
        Err(ThrowKind::Ball(self.atom(ball)).into())
    }
}
