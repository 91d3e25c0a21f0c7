//! The sampling profiler.
//!
//! A reading says what was running, and gets the time. The frames at the next poll say
//! who called it. They are a little later than the reading, so any that are deeper than it are dropped.

use super::known_clauses::KnownClauses;
use super::reader::Reader;
use super::samples::{Row, Samples, Step};
use crate::compile::Op;
use crate::machine::{Activity, CodePoint, Machine, Observer, Return};
use crate::observe::goals::{GoalAt, goal_functor, goals_at};
use crate::observe::last_calls;
use crate::observe::names::{definition, is_internal};
use crate::program::PredId;
use crate::term::{Atom, Throw};
use hashbrown::{HashMap, HashSet};
use std::sync::atomic::Ordering::Relaxed;
use std::thread::ThreadId;
use std::time::Duration;

/// The frames that are walked at every sample.
const INNER_FRAMES: usize = 256;
/// The frames beyond those that are walked for each sample, on average. It bounds the overhead.
const OUTER_FRAMES: isize = 4000;

pub struct Sampler {
    reader: Reader,
    /// The thread of the last sample, and its CPU time at the end of that.
    clock: (ThreadId, Duration),
    /// The callers at the last sample, outermost first.
    callers: Vec<Step>,
    /// The returns beyond the inner frames when they were last walked, and how many more may be walked.
    outer: (Vec<Return>, isize),
    clauses: KnownClauses,
    routes: HashMap<(PredId, PredId), Vec<Step>>,
    stacks: HashMap<Vec<Step>, Duration>,
    count: u64,
}

impl Observer for Sampler {
    const ACTIVE: bool = false;
    const SAMPLING: bool = true;

    fn begin(&mut self, m: &Machine) {
        // A reading from before a query starts belongs to whatever opened the query.
        if m.shared_site().wants_stack.load(Relaxed) && m.is_starting_query() {
            let outside = |it: &Return| !matches!(it, Return::FromGoal(_));
            self.take_sample(m, m.returns_from_goal().filter(outside));
        }
        self.follow_thread(m);
    }

    fn end(&mut self, m: &mut Machine) -> Result<(), Throw> {
        if m.shared_site().wants_stack.load(Relaxed) {
            self.take_sample(m, m.returns_from_goal());
        }
        Ok(())
    }

    fn allows_machine_code(&self) -> bool {
        matches!(self.reader, Reader::Signal(_))
    }

    fn turn(&mut self, m: &mut Machine) -> Result<(), Throw> {
        self.take_sample(m, m.returns());
        self.follow_thread(m);
        Ok(())
    }
}

impl Sampler {
    pub fn start(m: &mut Machine) {
        m.mark_activity(Activity::Host);
        let sampler = Sampler {
            reader: Reader::start(m),
            clock: read_clock(m),
            callers: Vec::new(),
            outer: (Vec::new(), 0),
            clauses: KnownClauses::default(),
            routes: HashMap::new(),
            stacks: HashMap::new(),
            count: 0,
        };
        m.observe(sampler);
    }

    /// No samples if another observer has taken the sampler's place.
    pub fn finish(m: &mut Machine) -> Samples {
        let Some(mut sampler) = m.take_observer::<Sampler>() else {
            return Samples::default();
        };
        let (readings, now) = (sampler.reader.take(m), read_clock(m));
        sampler.record(m, &readings, now);
        drop(sampler.reader);
        m.shared_site().wants_stack.store(false, Relaxed);
        Samples::new(m, &sampler.stacks, &sampler.clauses, sampler.count)
    }

    fn follow_thread(&mut self, m: &Machine) {
        if !self.reader.is_here() {
            (self.reader, self.clock) = (Reader::start(m), read_clock(m));
        }
    }

    fn take_sample(&mut self, m: &Machine, returns: impl Iterator<Item = Return>) {
        let (readings, now) = (self.reader.take(m), read_clock(m));
        if !readings.is_empty() {
            self.callers = self.callers_of(m, returns);
            self.record(m, &readings, now);
        }
    }

    /// Shares the CPU time since the last sample among the readings.
    fn record(&mut self, m: &Machine, readings: &[Activity], now: (ThreadId, Duration)) {
        let spent = match now.0 == self.clock.0 {
            true => now.1.saturating_sub(self.clock.1),
            false => Duration::ZERO,
        };
        for same in readings.chunk_by(|one, next| one == next) {
            let stack = self.stack_of(m, same[0]);
            *self.stacks.entry(stack).or_default() +=
                spent.mul_f64(same.len() as f64 / readings.len() as f64);
        }
        self.count += readings.len() as u64;
        self.clock = read_clock(m);
    }

    /// Innermost first, and each once. Of a deep stack, the outer part may be from an earlier sample.
    fn distinct_returns(&mut self, returns: impl Iterator<Item = Return>) -> Vec<Return> {
        let mut returns = returns.peekable();
        let (mut found, _) = distinct(returns.by_ref().take(INNER_FRAMES));
        let (outer, allowance) = &mut self.outer;
        *allowance = (*allowance + OUTER_FRAMES).min(1000 * OUTER_FRAMES);
        if returns.peek().is_some() {
            if *allowance > 0 {
                let walked;
                (*outer, walked) = distinct(returns);
                *allowance -= walked as isize;
            }
            found.extend_from_slice(outer);
        }
        found
    }

    fn callers_of(&mut self, m: &Machine, returns: impl Iterator<Item = Return>) -> Vec<Step> {
        let mut stack = Vec::new();
        for awaiting in self.distinct_returns(returns).into_iter().rev() {
            match awaiting {
                Return::FromGoal(goal) => {
                    self.push(m, &mut stack, &GoalAt::somewhere_in(definition(m, goal)))
                }
                Return::To(address) => {
                    let Some(point) = m.point_at(address) else {
                        continue;
                    };
                    self.push_point(m, &mut stack, &point);
                    if let Some(callee) = point.callee() {
                        self.push(m, &mut stack, &GoalAt::somewhere_in(definition(m, callee)));
                    }
                }
            }
        }
        stack
    }

    fn stack_of(&mut self, m: &Machine, reading: Activity) -> Vec<Step> {
        let mut stack = self.callers.clone();
        // The poll may have come at a later call of a built-in, which is no caller of this.
        stack.pop_if(|last| {
            matches!(last.row, Row::Predicate(id) if m.program[id].clauses().is_none())
                && match reading {
                    Activity::Builtin { index, .. } => {
                        last.row != Row::Predicate(m.native(index).predicate)
                    }
                    other => matches!(other, Activity::Running(_) | Activity::Selecting(_)),
                }
        });
        let address = match reading {
            Activity::Running(address) | Activity::Detour(address) => address,
            Activity::Builtin { call, .. } => call,
            _ => 0,
        };
        let point = m.point_at(address);
        let running = match reading {
            Activity::Selecting(id) => Some(definition(m, id)),
            _ => point.as_ref().map(|point| point.clause().predicate()),
        };
        // The poll may have come at a call that the running predicate went on to make.
        if let [.., caller, Step { clause: None, .. }] = stack[..]
            && Some(caller.row) == running.map(Row::Predicate)
        {
            stack.pop();
        }
        // The reading of a retry does not say which call it belongs to, and the poll may have come at a later call.
        if let Activity::Builtin { index, call: 0 } = reading {
            let builtin = m.native(index).predicate;
            stack.pop_if(|last| match *last {
                Step {
                    row: Row::Predicate(id),
                    clause: None,
                } => id != builtin && !last_calls::may_lead(m, id, builtin),
                _ => false,
            });
        }
        if let Some(point) = &point {
            self.push_point(m, &mut stack, point);
        }
        let predicate = match reading {
            Activity::Running(_) => None,
            Activity::Detour(_) => point.and_then(|point| builtin_in_line(m, &point)),
            Activity::Selecting(id) => Some(definition(m, id)),
            Activity::Builtin { index, .. } => Some(m.native(index).predicate),
            Activity::Collecting => return ending_in(stack, Row::Collector),
            Activity::Compiling => return ending_in(stack, Row::Compiler),
            Activity::Loading => return ending_in(stack, Row::Loader),
            Activity::Host => return ending_in(Vec::new(), Row::Host),
        };
        if let Some(predicate) = predicate {
            self.push(m, &mut stack, &GoalAt::somewhere_in(predicate));
        }
        stack
    }

    fn push_point(&mut self, m: &Machine, stack: &mut Vec<Step>, point: &CodePoint) {
        for goal in goals_at(m, point) {
            self.push(m, stack, &goal);
        }
    }

    /// Adds a place. If the top is a predicate in no known clause, last calls led from there to here.
    fn push(&mut self, m: &Machine, stack: &mut Vec<Step>, place: &GoalAt) {
        if is_internal(m, place.predicate) {
            return;
        }
        if let Some(&Step {
            row: Row::Predicate(called),
            clause: None,
        }) = stack.last()
        {
            stack.pop();
            // `call/N` has become its goal.
            if !is_call(m, called) {
                stack.extend_from_slice(self.route(m, called, place.predicate));
            }
        }
        stack.push(step(m, &mut self.clauses, place));
    }

    fn route(&mut self, m: &Machine, from: PredId, to: PredId) -> &[Step] {
        self.routes.entry((from, to)).or_insert_with(|| {
            let places =
                last_calls::route(m, from, to)
                    .into_iter()
                    .flat_map(|hop| match hop.call {
                        Some(call) => goals_at(m, &call),
                        None => vec![GoalAt::somewhere_in(hop.predicate)],
                    });
            let visible = places.filter(|place| !is_internal(m, place.predicate));
            visible
                .map(|place| step(m, &mut self.clauses, &place))
                .collect()
        })
    }
}

fn read_clock(m: &Machine) -> (ThreadId, Duration) {
    (
        std::thread::current().id(),
        m.arithmetic.clock.thread_time(),
    )
}

fn step(m: &Machine, clauses: &mut KnownClauses, place: &GoalAt) -> Step {
    Step {
        row: Row::Predicate(place.predicate),
        clause: (place.clause.as_ref()).and_then(|clause| clauses.position(m, clause)),
    }
}

fn ending_in(mut stack: Vec<Step>, row: Row) -> Vec<Step> {
    stack.push(Step { row, clause: None });
    stack
}

fn is_call(m: &Machine, id: PredId) -> bool {
    (m.program[id].module, m.program[id].functor.name()) == (Atom::SYSTEM, Atom::CALL)
}

/// The built-in whose work an instruction does outside the emulator's loop.
pub fn builtin_in_line(m: &Machine, point: &CodePoint) -> Option<PredId> {
    let is_control = matches!(
        point.op(),
        Op::Allocate | Op::TryElse | Op::Probe | Op::Wake | Op::Reserve | Op::PutGround
    );
    let place = goals_at(m, point).pop().filter(|_| !is_control)?;
    // The code of a rule comes from another term than its source.
    let functor = match (point.native(), m.program[place.predicate].has_rules) {
        (Some(index), _) if !is_internal(m, m.native(index).predicate) => {
            return Some(m.native(index).predicate);
        }
        (_, true) => return None,
        _ => goal_functor(&place.clause?.source, place.goal)?,
    };
    m.program.definition_of(Atom::SYSTEM, functor)
}

/// The first occurrence of each return, and how many there were in all.
fn distinct(returns: impl Iterator<Item = Return>) -> (Vec<Return>, usize) {
    let (mut found, mut seen, mut count) = (Vec::new(), HashSet::new(), 0);
    // Recursion alternates among a few calls, which this finds without hashing.
    let mut recent = [0; 64];
    for awaiting in returns {
        count += 1;
        if let Return::To(address) = awaiting
            && std::mem::replace(&mut recent[address / 16 % 64], address) == address
        {
            continue;
        }
        if seen.insert(awaiting) {
            found.push(awaiting);
        }
    }
    (found, count)
}
