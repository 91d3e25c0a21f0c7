//! Where an exception came from.
//!
//! A throw only notes four registers. The frames are walked if the exception is about to leave its
//! query, to run a cleanup handler, which overwrites them, or to reach `catch_with_backtrace/3`.
//! The machine keeps the latest backtrace beside its ball, so error terms keep their shape.

use super::{CodePoint, Machine, Return};
use crate::compile::{Instr, Op};
use crate::program::{CodePtr, PredId};
use crate::term::{Cell, Stored};
use crate::wam::{Frame, cell_address, stubs};
use hashbrown::HashMap;

/// The most frames that are walked, so that a throw takes bounded time at any depth.
const MAX_FRAMES: usize = 2000;
const MAX_ENTRIES: usize = 100;

#[derive(Clone)]
pub enum Entry {
    /// The instruction that threw, or a call; and how many frames in a row await that call.
    At(CodePoint, usize),
    /// The goal of a query or a catch.
    Goal(PredId),
}

#[derive(Clone, Default)]
pub struct Backtrace {
    /// Innermost first.
    pub entries: Vec<Entry>,
    /// There are more callers than these.
    pub is_cut_short: bool,
    /// Only for an error that says that memory ran out.
    pub usage: Option<Usage>,
}

/// What filled the stacks.
#[derive(Clone, Default)]
pub struct Usage {
    pub heap_bytes: usize,
    pub frame_bytes: usize,
    pub choice_bytes: usize,
    /// All that counts towards the limit.
    pub total_bytes: usize,
    /// The calls that frames await, with their numbers of frames.
    pub frames: Vec<(CodePoint, usize)>,
    /// The predicates that have choice points, with their numbers.
    pub choices: Vec<(PredId, usize)>,
}

pub(super) struct Thrown {
    ball: Stored,
    backtrace: Backtrace,
    /// It has left a query, and the built-in that opened the query may pass it on.
    is_in_flight: bool,
}

/// The registers at a throw.
#[derive(Clone, Copy)]
pub(super) struct ThrowPoint {
    p: CodePtr,
    s: usize,
    e: Frame,
    cp: CodePtr,
}

impl Machine {
    pub(super) fn throw_point(&self) -> ThrowPoint {
        ThrowPoint {
            p: self.wam.p,
            s: self.wam.s,
            e: self.wam.e,
            cp: self.wam.cp,
        }
    }

    /// The callers of the running built-in.
    pub fn backtrace(&self) -> Backtrace {
        self.backtrace_from(self.throw_point())
    }

    /// The callers of a predicate that is about to run its first instruction.
    pub fn backtrace_of_call(&self) -> Backtrace {
        self.backtrace_from(ThrowPoint {
            p: std::ptr::null(),
            ..self.throw_point()
        })
    }

    /// No Prolog code may have run since the point was noted.
    pub(super) fn backtrace_from(&self, at: ThrowPoint) -> Backtrace {
        let running = self.point_at(at.p.addr());
        // Inside a clause with a frame, `CP` is left over from an earlier call.
        let (frame, continuation) = match &running {
            // SAFETY: the frame is the running clause's.
            Some(point) if point.has_frame() => unsafe { (at.e.parent(), at.e.continuation()) },
            _ => (at.e, at.cp),
        };
        let last_call = || self.point_at(at.s).filter(|it| it.op() == Op::Execute);
        // Backtracking into a built-in leaves `S` as some later call set it.
        let is_call = || {
            ![
                stubs::unreached(),
                &stubs::RETRY_NATIVE,
                &stubs::RETRY_CURSOR,
            ]
            .contains(&at.p)
        };
        let innermost = running.or_else(|| is_call().then(last_call)?);
        let mut entries = Vec::from_iter(innermost.map(|point| Entry::At(point, 1)));
        let (mut returns, mut previous) = (self.returns_from(frame, continuation), None);
        for awaiting in returns.by_ref().take(MAX_FRAMES) {
            match (awaiting, entries.last_mut()) {
                (_, Some(Entry::At(_, count))) if previous == Some(awaiting) => *count += 1,
                (Return::FromGoal(goal), _) => entries.push(Entry::Goal(goal)),
                (Return::To(call), _) => match self.point_at(call) {
                    Some(point) => entries.push(Entry::At(point, 1)),
                    None => continue,
                },
            }
            previous = Some(awaiting);
            if entries.len() == MAX_ENTRIES {
                break;
            }
        }
        Backtrace {
            entries,
            is_cut_short: returns.next().is_some(),
            usage: None,
        }
    }

    /// The backtrace of a ball that has only just left an inner query. That of an equal, older ball is forgotten.
    pub fn take_backtrace_in_flight(&mut self, ball: &Stored) -> Option<Backtrace> {
        let thrown = self.thrown.take_if(|thrown| thrown.ball == *ball)?;
        thrown.is_in_flight.then_some(thrown.backtrace)
    }

    pub(super) fn keep_backtrace(
        &mut self,
        ball: &Stored,
        backtrace: Backtrace,
        is_in_flight: bool,
    ) {
        self.thrown = Some(Thrown {
            ball: ball.clone(),
            backtrace,
            is_in_flight,
        });
    }

    /// Lets the ball that was caught last keep its backtrace when it is thrown again.
    pub fn keep_backtrace_in_flight(&mut self) {
        if let Some(thrown) = &mut self.thrown {
            thrown.is_in_flight = true;
        }
    }

    /// Where a ball was thrown, if it is the last that left a query or reached `catch_with_backtrace/3`.
    pub fn backtrace_of(&mut self, ball: Cell) -> Option<Backtrace> {
        let thrown = self.thrown.as_mut()?;
        (thrown.ball == self.heap.store(ball)).then(|| {
            thrown.is_in_flight = false;
            thrown.backtrace.clone()
        })
    }

    /// Walks all the frames and choice points, which costs less than the collection that found memory full.
    pub(super) fn usage(&self) -> Usage {
        let frames = tally(self.returns()).into_iter();
        let frames = frames.filter_map(|(awaiting, count)| match awaiting {
            Return::To(call) => Some((self.point_at(call)?, count)),
            Return::FromGoal(_) => None,
        });
        let mut last = (std::ptr::null(), None);
        let owners = (0..self.wam.choices.len()).filter_map(|position| {
            let alternative = self.wam.choices[position].alternative;
            let is_shared = [
                &stubs::RETRY_NATIVE,
                &stubs::RETRY_CURSOR,
                &stubs::RETRY_GUARD,
            ]
            .iter()
            .any(|&stub| std::ptr::eq(alternative, stub));
            if is_shared || alternative != last.0 {
                last = (alternative, self.owner_of_choice(position));
            }
            last.1
        });
        Usage {
            heap_bytes: size_of::<Cell>() * self.heap.top(),
            frame_bytes: size_of::<Cell>() * self.wam.frame_words(),
            choice_bytes: self.wam.choice_bytes(),
            total_bytes: self.bytes_in_use(),
            frames: frames.collect(),
            choices: tally(owners),
        }
    }

    /// The predicate that a choice point would retry.
    fn owner_of_choice(&self, position: usize) -> Option<PredId> {
        let choice = &self.wam.choices[position];
        let saved = |from_end: usize| self.wam.saved[choice.saved_end - from_end];
        // SAFETY: code stays while a choice point resumes in it, and a chain keeps its clauses.
        let read = |at: CodePtr| unsafe { *at };
        let tried = |link: Instr| match read(link.target()) {
            entry if matches!(entry.op, Op::MatchFact | Op::MatchClause) => {
                Some(PredId(entry.wide()))
            }
            _ => Some(self.point_at(link.k as usize)?.clause().predicate()),
        };
        let mut resume = read(choice.alternative);
        if resume.op == Op::RetryGuard {
            resume = read(cell_address(saved(1)));
        }
        match resume.op {
            Op::RetryNative => Some(self.native(saved(2).address() as u32).predicate),
            Op::RetryCursor => Some(PredId(saved(1).address() as u32)),
            Op::Guard | Op::Try | Op::Retry | Op::Trust | Op::Goto => tried(resume),
            _ => Some(
                self.point_at(choice.alternative.addr())?
                    .clause()
                    .predicate(),
            ),
        }
    }
}

/// Each item with its number of occurrences, in the order first seen.
fn tally<T: Copy + Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> Vec<(T, usize)> {
    let (mut counts, mut positions, mut last) = (Vec::<(T, usize)>::new(), HashMap::new(), 0);
    for item in items {
        if counts.get(last).is_none_or(|known| known.0 != item) {
            last = *positions.entry(item).or_insert_with(|| {
                counts.push((item, 0));
                counts.len() - 1
            });
        }
        counts[last].1 += 1;
    }
    counts
}
