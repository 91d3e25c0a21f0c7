//! Delimited continuations: turning frames into terms, and back.
//!
//! Choice points are not captured: they stay on the stack. The exception is a `catch/3` whose goal is
//! running, which is set up again when its frame is restored. A cut in a restored frame removes
//! only the choice points made since.
//!
//! That would leave the else branch of a condition that shifts. So if a captured clause has an open
//! branch, the shift pushes a marker with the frames' levels. A handler that calls the continuation
//! while the marker is still on top gets the original levels back, and with them the original cuts.

use super::sites::{Activation, Content, Role, Site};
use crate::machine::{Machine, Outcome};
use crate::program::CodePtr;
use crate::term::{Cell, Template, Throw};
use crate::wam::{Frame, stubs};
use std::rc::Rc;

/// Frames on the stack, innermost first.
type Segment = Vec<(Activation, Rc<Site>)>;

/// Where the cuts of restored frames go back to.
pub(super) enum Levels {
    /// The height when a frame is restored, plus this many choice points that the caller is about to push.
    Above(usize),
    /// Where they did before the shift, last first.
    Original(Vec<Cell>),
}

/// Why a search for the end of a continuation has failed.
pub(super) enum Barrier {
    /// It reached a query's first frame, or a tabled call.
    End,
    Findall,
}

impl Machine {
    /// `shift/1`: returns from the nearest `reset/3` whose ball unifies, with the frames above it as its continuation.
    pub fn shift(&mut self, ball: Cell) -> Outcome {
        let mut continuation = Cell::NIL;
        let found = self.frames_up_to(|m, activation, site| {
            if site.role != Role::Reset {
                return site.role == Role::Producer;
            }
            // SAFETY: the slot is live.
            let prompt = unsafe { activation.frame.slot(site.slots[0].0).read() };
            let Some((_, &[wanted, result])) = m.heap.compound(prompt) else {
                return false;
            };
            continuation = result;
            m.heap.can_unify(wanted, ball) && m.unify(wanted, ball)
        })?;
        let mut segment = match found {
            Ok(segment) if segment.last().is_some_and(|it| it.1.role == Role::Reset) => segment,
            Err(Barrier::Findall) => {
                return Err(no_reset(
                    ball,
                    "a continuation cannot reach out of findall/3",
                ));
            }
            _ => return Err(no_reset(ball, "no reset/3 that is running takes this ball")),
        };
        let (reset, _) = segment.pop().expect("just looked at");

        // Frames are restored one at a time, so that a shift from deep in a recursion need not copy
        // them all again. But a catch or a reset must be in place while the frames inside it run.
        let handles = |site: &Site| site.role == Role::Reset || !site.catches.is_empty();
        let levels = self.open_levels(&segment);
        let together = match levels {
            Some(_) => segment.len(),
            None => (segment.iter().rposition(|it| handles(&it.1))).map_or(0, |at| at + 1),
        };
        let (inner, outer) = segment.split_at(together);
        let parts = std::iter::once(inner)
            .filter(|it| !it.is_empty())
            .chain(outer.chunks(1));
        let parts: Vec<_> = parts.map(|part| self.capture(part)).collect();
        let open = levels.zip(parts.first().copied());
        let parts = self.heap.list(parts);
        let goal = self.structure("call_continuation", &[parts]);

        self.wam.e = reset.frame;
        self.wam.pop_frame();
        match open {
            Some((levels, frames)) => self.mark_open(&segment, frames, levels),
            None => self.exit_catches(&segment),
        }
        Ok(self.unify(continuation, goal))
    }

    /// The frames' levels in the order that they are restored, if one guards a branch of its own clause.
    fn open_levels(&self, segment: &Segment) -> Option<Vec<Cell>> {
        let (mut levels, mut is_open) = (Vec::new(), false);
        for (
            Activation {
                frame, registers, ..
            },
            site,
        ) in segment.iter().rev()
        {
            let slots = site.slots.iter().filter(|it| it.1 != Content::Term);
            // SAFETY: the site's slots are live.
            let in_slots = slots.map(|it| unsafe { frame.slot(it.0).read() });
            let registers = registers
                .iter()
                .flatten()
                .zip(site.interruption.iter().flatten());
            for level in in_slots.chain(
                registers
                    .filter(|it| *it.1 != Content::Term)
                    .map(|it| *it.0),
            ) {
                is_open |= (self.wam.choices.get(level.address()))
                    .is_some_and(|it| site.has_branch(it.alternative));
                levels.push(level);
            }
        }
        is_open.then_some(levels)
    }

    /// Pushes the marker of a shift from an open branch. Its registers are the position of the outermost
    /// catch that the shift has left, the frames, and their levels.
    fn mark_open(&mut self, segment: &Segment, frames: Cell, levels: Vec<Cell>) {
        let outermost = self.catch_positions(segment).pop();
        let exited_from = outermost.unwrap_or(self.wam.choices.len());
        let registers = [vec![Cell::count(exited_from), frames], levels].concat();
        (self.wam).push_choice(&mut self.heap, &stubs::CATCHES_EXITED, &registers);
    }

    /// Pops the newest choice point if it is the marker of these frames, and returns their levels, last first.
    fn take_open_levels(&mut self, frames: Cell) -> Option<Vec<Cell>> {
        let top = self.wam.top_choice();
        let levels = match self.wam.registers_of(top) {
            [_, own, levels @ ..]
                if std::ptr::eq(top.alternative, &stubs::CATCHES_EXITED) && *own == frames =>
            {
                levels
            }
            _ => return None,
        };
        let levels = levels.iter().rev().copied().collect();
        self.wam.pop_choice(&mut self.heap);
        Some(levels)
    }

    /// Ends the catches of frames that a shift has left, as `exit_catch` would.
    fn exit_catches(&mut self, segment: &Segment) {
        let positions = self.catch_positions(segment);
        for &position in &positions {
            if position + 1 == self.wam.choices.len() {
                self.wam.pop_choice(&mut self.heap);
            }
        }
        if let Some(&outermost) = positions.last().filter(|&&at| at < self.wam.choices.len()) {
            self.leave_catches(outermost);
        }
    }

    /// The positions of the choice points of the frames' catches, innermost first.
    fn catch_positions(&self, segment: &Segment) -> Vec<usize> {
        let mut positions = Vec::new();
        for (Activation { frame, .. }, site) in segment {
            for catch in site.catches.iter().rev() {
                let below = positions.last().copied().unwrap_or(self.wam.choices.len());
                positions.push(self.find_catch(*frame, catch.alternative, catch.has_frame, below));
            }
        }
        positions
    }

    /// The frames from the caller of the running built-in up to the first that `is_last` accepts.
    pub(super) fn frames_up_to(
        &mut self,
        mut is_last: impl FnMut(&mut Machine, &Activation, &Site) -> bool,
    ) -> Result<Result<Segment, Barrier>, Throw> {
        let (mut segment, mut next) = (Vec::new(), (self.wam.e, self.wam.cp));
        while let Some(activation) = self.activation(next) {
            let site = self.site_of(&activation)?;
            let (frame, is_last) = (activation.frame, is_last(self, &activation, &site));
            segment.push((activation, site));
            if is_last {
                let is_in_findall = self.bags.is_open_within(self.wam.frames.depth(frame));
                return Ok(if is_in_findall {
                    Err(Barrier::Findall)
                } else {
                    Ok(segment)
                });
            }
            // SAFETY: the frame is reachable from `E`.
            next = unsafe { (frame.parent(), frame.continuation()) };
        }
        Ok(Err(Barrier::End))
    }

    /// `None` at the start of a query.
    fn activation(&self, (frame, continuation): (Frame, CodePtr)) -> Option<Activation> {
        if continuation != stubs::after_waking() {
            let is_code = continuation != stubs::on_success() && continuation != stubs::unreached();
            return is_code.then_some(Activation {
                frame,
                continuation,
                registers: None,
            });
        }
        // SAFETY: this is the frame of an interruption, whose one slot lists `B0` and the registers.
        unsafe {
            let (mut registers, _) = self.heap.list_prefix(frame.slot(0).read());
            registers.remove(0);
            Some(Activation {
                frame: frame.parent(),
                continuation: frame.continuation(),
                registers: Some(registers),
            })
        }
    }

    /// The outermost frame as a term. Its first argument is the next frame inwards, or `[]`.
    pub(super) fn capture(&mut self, segment: &[(Activation, Rc<Site>)]) -> Cell {
        let (mut args, mut term, mut below) = (Vec::new(), Cell::NIL, self.wam.choices.len());
        let terms =
            |places: &[(usize, Content)], value_in: &dyn Fn(usize) -> Cell, args: &mut Vec<_>| {
                let places = places.iter().filter(|place| place.1 == Content::Term);
                args.extend(places.map(|place| value_in(place.0)));
            };
        for (
            Activation {
                frame, registers, ..
            },
            site,
        ) in segment
        {
            args.clear();
            args.push(term);
            // SAFETY: the site's slots are live.
            terms(
                &site.slots,
                &|slot| unsafe { frame.slot(slot).read() },
                &mut args,
            );
            let inside = below;
            for catch in &site.catches {
                let height = self.find_catch(*frame, catch.alternative, catch.has_frame, inside);
                let saved = self.wam.registers_of(&self.wam.choices[height]);
                terms(&catch.registers, &|register| saved[register], &mut args);
                below = below.min(height);
            }
            let live = registers
                .iter()
                .flatten()
                .zip(site.interruption.iter().flatten());
            args.extend(live.filter(|it| *it.1 == Content::Term).map(|it| it.0));
            term = self.heap.structure(site.functor.name(), &args);
        }
        term
    }

    /// Pushes the frames that `capture` made a term of. The running built-in then returns into the innermost.
    pub fn restore_frames(&mut self, term: Cell) -> Result<(), Throw> {
        let levels = self.take_open_levels(term);
        self.restore_frames_with(term, levels.map_or(Levels::Above(0), Levels::Original))
    }

    pub(super) fn restore_frames_with(
        &mut self,
        mut term: Cell,
        mut levels: Levels,
    ) -> Result<(), Throw> {
        for count in 1_usize.. {
            let site = self
                .heap
                .compound(term)
                .and_then(|it| self.sites.named(it.0));
            let site = site.ok_or_else(|| Throw::expected("continuation", term))?;
            self.restore_frame(&site, term, &mut levels)?;
            term = self.heap.arg(term, 0);
            if term == Cell::NIL {
                break;
            }
            // A forged term may be cyclic.
            if count.is_multiple_of(1024) {
                self.claim(0)?;
            }
        }
        Ok(())
    }

    fn restore_frame(&mut self, site: &Site, term: Cell, levels: &mut Levels) -> Result<(), Throw> {
        let (base, catches) = match levels {
            Levels::Above(choices) => (self.wam.choices.len() + *choices, &site.catches[..]),
            // The original catches are still on the stack.
            Levels::Original(_) => (self.wam.choices.len(), &[][..]),
        };
        let in_catches = site.catches[catches.len()..]
            .iter()
            .flat_map(|it| &it.registers);
        let unused = in_catches.filter(|it| it.1 == Content::Term).count();
        let next = std::cell::Cell::new(term.address() + 2);
        let mut value = |m: &Machine, content| match (content, &mut *levels) {
            (Content::Term, _) => m.heap.cell(next.replace(next.get() + 1)),
            (_, Levels::Original(levels)) => levels.pop().unwrap_or(Cell::count(base)),
            (Content::Level(catches), _) => Cell::count(base + catches),
            (Content::SoftLevel, _) => Cell::small(Cell::MAX_SMALL),
        };
        let outer = self.wam.cp;
        (self.wam).push_frame(&self.heap, site.frame_size, self.limits.memory)?;
        let frame = self.wam.e;
        for &(slot, content) in &site.slots {
            // SAFETY: the frame has the size that the site's clause allocates.
            unsafe { frame.slot(slot).write(value(self, content)) };
        }
        next.set(next.get() + unused);
        for catch in catches {
            let mut registers = vec![Cell::NIL; catch.registers.last().map_or(0, |it| it.0 + 1)];
            for &(register, content) in &catch.registers {
                registers[register] = value(self, content);
            }
            // SAFETY: the frame has just been pushed.
            let parent = unsafe { frame.parent() };
            (self.wam.e, self.wam.cp) = match catch.has_frame {
                true => (frame, catch.alternative.wrapping_add(1)),
                false => (parent, outer),
            };
            (self.wam).push_choice(&mut self.heap, catch.alternative, &registers);
        }
        (self.wam.e, self.wam.cp) = (frame, site.continuation);
        let Some(registers) = &site.interruption else {
            return Ok(());
        };
        let registers = registers.iter().map(|&content| value(self, content));
        let live = std::iter::once(Cell::count(base))
            .chain(registers)
            .collect();
        self.push_interruption(live)
    }
}

fn no_reset(culprit: Cell, reason: &'static str) -> Throw {
    let shift = Template::compound("/", ["shift".into(), 1.into()]);
    Throw::existence("reset", culprit)
        .in_context(Template::compound("context", [shift, reason.into()]))
}
