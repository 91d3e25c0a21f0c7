//! The observer that follows calls and instructions, and decides which of them the user sees.

use super::boxes::{BoxId, Boxes};
use super::instructions::{Ending, Started, clause_at};
use super::terms::{Moment, Texts};
use super::{Port, PortStep, Step};
use crate::compile::{Instr, Op};
use crate::machine::{Detour, Machine, Observer, RetryPoint};
use crate::observe::names::{definition, is_internal, is_library};
use crate::observe::shadow::Shadow;
use crate::program::PredId;
use crate::term::{Atom, Throw, ThrowKind};

/// Chooses predicates, and gets their steps.
pub trait Listener: Send {
    /// Whether to trace a call at this depth.
    fn wants(&self, m: &Machine, predicate: PredId, depth: u64) -> bool;

    /// An error is thrown in the program.
    fn hear(&mut self, m: &mut Machine, step: &Step) -> Result<Reply, Throw>;
}

/// What a listener wants after a step.
#[derive(Clone, Copy)]
pub enum Reply {
    Continue,
    /// At a call port: continue, and give the call's later steps a retry point.
    AllowRetry,
    Retry(RetryPoint),
    /// End the tracing. While retry points remain the tracer stays to drop them, and asks again at each step.
    Dismiss,
}

/// What is traced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    /// The call port alone, which takes no memory.
    Calls {
        builtins: bool,
    },
    Ports {
        builtins: bool,
    },
    Instructions,
}

/// Where the program is.
#[derive(Clone, Copy)]
struct Position {
    innermost: BoxId,
    depth: u64,
    predicate: Option<PredId>,
    /// The user wrote the running clause, or the goal.
    is_users: bool,
    /// The address of the latest call in the user's code.
    site: usize,
}

/// What going back to a choice point restores.
#[derive(Clone, Copy)]
struct Saved {
    position: Position,
    boxes: usize,
    moment: Moment,
}

/// An exception that is unwinding the stacks. An uncatchable one, such as a timeout, has no ball
/// and is not shown at any port.
struct Unwinding {
    ball: Option<String>,
}

pub struct Tracer {
    level: Level,
    listener: Box<dyn Listener>,
    position: Position,
    frames: Shadow<Position>,
    choices: Shadow<Saved>,
    guard: Saved,
    /// For each running query, where it started and the exception that it interrupts.
    queries: Vec<(Saved, Option<Unwinding>)>,
    /// A call that has not reached its first instruction. Until then it may not be linked, or loaded.
    callee: Option<PredId>,
    /// The call whose first instruction is next, if it has a box; and the state before that.
    arrival: Option<(PredId, Saved)>,
    unwinding: Option<Unwinding>,
    started: Option<Started>,
    last_clause: Option<i64>,
    boxes: Boxes,
    texts: Texts,
    is_dismissed: bool,
}

impl Tracer {
    /// `is_users` tells whether the goal is the user's own, even if it names a library's module.
    pub fn new(level: Level, term_depth: usize, is_users: bool, to: Box<dyn Listener>) -> Tracer {
        let position = Position {
            innermost: None,
            depth: 0,
            predicate: None,
            is_users,
            site: 0,
        };
        let outside = Saved {
            position,
            boxes: 0,
            moment: 0,
        };
        Tracer {
            level,
            listener: to,
            position,
            frames: Shadow::new(position),
            choices: Shadow::new(outside),
            guard: outside,
            queries: Vec::new(),
            callee: None,
            arrival: None,
            unwinding: None,
            started: None,
            last_clause: None,
            boxes: Boxes::default(),
            texts: Texts::new(term_depth),
            is_dismissed: false,
        }
    }

    fn saved(&self) -> Saved {
        Saved {
            position: self.position,
            boxes: self.boxes.count(),
            moment: self.texts.now(),
        }
    }

    /// A library's internal calls are hidden. Its calls of the user's goals and closures are shown.
    fn is_visible(&self, m: &Machine, callee: PredId, defined: PredId) -> bool {
        let (Level::Calls { builtins } | Level::Ports { builtins }) = self.level else {
            return false;
        };
        let is_called_by_user = !is_library(m, callee);
        match m.program[defined].module {
            _ if is_internal(m, defined) => false,
            Atom::SYSTEM => {
                builtins && is_called_by_user && m.program[defined].functor.name() != Atom::CALL
            }
            _ => is_called_by_user || self.position.is_users || !is_library(m, defined),
        }
    }

    /// Enters the pending call, whose arguments are in the registers.
    fn arrive(&mut self, m: &Machine) -> Option<(PredId, Saved)> {
        let callee = self.callee.take()?;
        let (defined, before) = (definition(m, callee), self.saved());
        if self.is_visible(m, callee, defined) {
            self.position.depth += 1;
            let (parent, depth) = (self.position.innermost, self.position.depth);
            self.boxes.confirm_redos(m, parent);
            if self.listener.wants(m, defined, depth) {
                let call = (defined, depth, self.position.site);
                let opened = self.boxes.call(m, &mut self.texts, parent, call);
                match self.level {
                    Level::Calls { .. } => self.boxes.truncate(m, 0),
                    _ => self.position.innermost = opened,
                }
            }
        }
        self.position.predicate = Some(defined);
        if !is_transparent(m, defined) {
            self.position.is_users = !is_library(m, defined);
        }
        (self.boxes.count() > before.boxes).then_some((callee, before))
    }

    /// Whether the tracer must stay, to drop retry points as their calls exit.
    pub fn has_retry_points(&self) -> bool {
        self.boxes.has_retry_points()
    }

    fn allow_retry(&mut self, m: &mut Machine) {
        let Some((callee, before)) = self.arrival.take() else {
            return;
        };
        if m.is_guarded() {
            self.choices.set(m.choice_height(), self.guard);
        }
        let point = m.push_retry_point(callee);
        // The arguments' variables are older than the point, so they keep their names.
        let moment = self.texts.now();
        self.choices.set(point.position, Saved { moment, ..before });
        self.boxes.set_retry_point(point);
    }

    /// Leaves the calls made since the point without a port.
    fn retry(&mut self, m: &mut Machine, point: RetryPoint) {
        let saved = self.choices.get(point.position);
        self.boxes.truncate(m, saved.boxes);
        self.boxes.resume(saved.position.innermost);
        (self.position, self.callee) = (saved.position, None);
        m.retry(point);
    }

    fn finish_instruction(&mut self, m: &Machine, ending: Ending) {
        if let Some(started) = self.started.take() {
            let step = started.step(m, &mut self.texts, ending);
            self.boxes.steps.push(Step::Instruction(step));
        }
    }

    fn start_instruction(&mut self, m: &Machine, instr: &Instr) {
        self.started.take_if(|last| last.was_preparation(m, instr));
        self.finish_instruction(m, Ending::Done);
        let is_wanted = |&id: &PredId| self.listener.wants(m, id, 0);
        if let Some(predicate) = self.position.predicate.filter(is_wanted)
            && !matches!(instr.op, Op::Resolve | Op::Stop)
        {
            let address = m.program_counter().addr();
            self.last_clause = clause_at(m, predicate, address, self.last_clause);
            self.started = Some(Started {
                instr: *instr,
                address,
                predicate,
                ordinal: self.last_clause,
            });
        }
    }

    /// An exception has unwound the stacks to a choice point.
    fn unwind_to(&mut self, m: &Machine, choice: usize, unwinding: &Unwinding) {
        let (saved, current) = (self.choices.get(choice), self.position.innermost);
        let ball = unwinding.ball.as_deref();
        let port = ball.map(|ball| (Port::Exception, Some(ball)));
        self.position.innermost = self.boxes.abandon(m, current, saved.boxes, port);
        self.position.depth = self.position.depth.min(saved.position.depth);
        self.texts.forget_since(m, saved.moment);
    }

    fn drop_finished_boxes(&mut self, m: &Machine, choice: usize) {
        self.boxes.drop_finished(m, self.choices.get(choice).boxes);
    }
}

/// Whether a predicate stands for a control construct, which some settings compile away.
fn is_transparent(m: &Machine, id: PredId) -> bool {
    match m.program[id].functor.name() {
        Atom::WAKE => false,
        Atom::CALL | Atom::ONCE | Atom::NOT if m.program[id].module == Atom::SYSTEM => true,
        _ => is_internal(m, id),
    }
}

impl Observer for Tracer {
    const STEPPING: bool = true;

    fn instruction(&mut self, m: &Machine, instr: &Instr) -> bool {
        if self.is_dismissed {
            return false;
        }
        self.arrival = match instr.op {
            Op::Resolve => None,
            _ => self.arrive(m),
        };
        if self.level == Level::Instructions {
            self.start_instruction(m, instr);
        }
        if let Op::Guard | Op::Probe = instr.op.plain() {
            self.drop_finished_boxes(m, m.choice_height() - 1);
            self.guard = self.saved();
        }
        !self.boxes.steps.is_empty()
    }

    fn turn(&mut self, m: &mut Machine) -> Result<(), Throw> {
        // If this throws, the instruction does not run.
        let started = self.started.take();
        let (mut steps, mut is_unwanted) =
            (std::mem::take(&mut self.boxes.steps).into_iter(), false);
        while let Some(step) = steps.next() {
            let reply = match is_unwanted {
                true => Reply::Dismiss,
                false => self.listener.hear(m, &step)?,
            };
            match reply {
                Reply::AllowRetry if steps.len() == 0 => self.allow_retry(m),
                Reply::Retry(point) => {
                    self.retry(m, point);
                    return Ok(());
                }
                _ => is_unwanted = matches!(reply, Reply::Dismiss),
            }
            if let Step::Port(PortStep {
                port: Port::Exit,
                retry: Some(point),
                ..
            }) = step
            {
                m.drop_retry_point(point);
            }
        }
        if is_unwanted && !self.has_retry_points() {
            (self.boxes, self.texts) = (Boxes::default(), Texts::new(0));
            self.is_dismissed = true;
            m.dismiss_observer();
            return Ok(());
        }
        m.claim(self.boxes.bytes)?;
        self.started = started;
        Ok(())
    }

    fn wants_every_call(&self) -> bool {
        self.level != Level::Instructions
    }

    fn call(&mut self, m: &Machine, callee: PredId) {
        if self.is_dismissed {
            return;
        }
        self.finish_instruction(m, Ending::Done);
        self.drop_finished_boxes(m, m.choice_height() - 1);
        let site = m.program_counter().addr();
        if self.position.is_users
            && m.point_at(site)
                .is_some_and(|it| !is_library(m, it.clause().predicate()))
        {
            self.position.site = site;
        }
        if m.call_returns_here() {
            self.frames.set(m.frame_depth(), self.position);
        }
        self.callee = (!m.heap.has_woken()).then_some(callee);
    }

    fn proceed(&mut self, m: &Machine) {
        if self.is_dismissed {
            return;
        }
        self.finish_instruction(m, Ending::Done);
        if !m.heap.has_woken() {
            let caller = match m.returns_to_host() {
                true => self.choices.get(m.query_choice()).position,
                false => self.frames.get(m.frame_depth()),
            };
            let current = std::mem::replace(&mut self.position, caller).innermost;
            self.boxes
                .exit(m, &mut self.texts, current, caller.innermost);
        }
        self.drop_finished_boxes(m, m.choice_height() - 1);
    }

    fn choice(&mut self, m: &Machine) {
        self.choices.set(m.choice_height() - 1, self.saved());
    }

    fn fail(&mut self, m: &Machine) {
        if self.is_dismissed {
            return;
        }
        self.arrive(m);
        self.finish_instruction(m, Ending::Failed);
        let saved = match m.is_guarded() {
            true => self.guard,
            false => self.choices.get(m.choice_height() - 1),
        };
        let current = std::mem::replace(&mut self.position, saved.position).innermost;
        self.boxes
            .abandon(m, current, saved.boxes, Some((Port::Fail, None)));
        self.boxes.reenter(saved.position.innermost);
        self.texts.forget_since(m, saved.moment);
    }

    fn throw(&mut self, m: &Machine, throw: &Throw) {
        if self.is_dismissed {
            return;
        }
        let ThrowKind::Stored(ball) = &*throw.0 else {
            (self.callee, self.started) = (None, None);
            self.unwinding = Some(Unwinding { ball: None });
            return;
        };
        self.arrive(m);
        self.finish_instruction(m, Ending::Abrupt);
        self.boxes.confirm_redos(m, self.position.innermost);
        // An error's context names the built-in, which depends on what was compiled in line.
        let shown = ball.matches(ball.root(), Atom::ERROR);
        let shown = shown.map_or(ball.root(), |[formal, _]| formal);
        let ball = Some(self.texts.excerpts.stored(m, ball, shown, self.texts.depth));
        self.unwinding = Some(Unwinding { ball });
    }

    fn caught(&mut self, m: &Machine) {
        if let Some(unwinding) = self.unwinding.take() {
            self.unwind_to(m, m.choice_height(), &unwinding);
            self.position = self.choices.get(m.choice_height()).position;
        }
    }

    fn back_from(&mut self, m: &Machine, detour: Detour) {
        for place in detour.choice_height..m.choice_height() {
            let was_guard = detour.was_guarded && place == detour.choice_height;
            self.choices
                .set(place, if was_guard { self.guard } else { self.saved() });
        }
        if m.has_interrupted(detour) {
            self.frames.set(m.frame_depth(), self.position);
            self.finish_instruction(m, Ending::Abrupt);
        }
    }

    fn begin(&mut self, m: &Machine) {
        let query = m.query_choice();
        self.callee = None;
        self.finish_instruction(m, Ending::Abrupt);
        let unwinding = self.unwinding.take();
        if let Some(unwinding) = &unwinding {
            // This query is a cleanup handler, whose choice point is the one below.
            self.unwind_to(m, query - 1, unwinding);
        }
        if m.choice_height() == query + 1 {
            self.drop_finished_boxes(m, query.saturating_sub(1));
            self.choices.set(query, self.saved());
        }
        self.queries.push((self.saved(), unwinding));
    }

    fn end(&mut self, m: &mut Machine) -> Result<(), Throw> {
        let Some((start, interrupted)) = self.queries.pop() else {
            return Ok(());
        };
        if let Some(unwinding) = std::mem::replace(&mut self.unwinding, interrupted) {
            self.unwind_to(m, m.query_choice(), &unwinding);
        }
        self.position = start.position;
        // Closing the query may free its variables.
        self.texts.forget_since(m, start.moment);
        if self.boxes.steps.is_empty() {
            return Ok(());
        }
        // No instruction follows, so nothing can be retried.
        self.arrival = None;
        for step in &mut self.boxes.steps {
            if let Step::Port(step) = step {
                step.retry = None;
            }
        }
        self.turn(m)
    }
}
