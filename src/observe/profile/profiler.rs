//! The observer that counts. An instruction costs a comparison and a few additions. The rest is done once per
//! *stretch*: the execution from one call, return or failure to the next (see `sites`).

use super::opcodes::Opcodes;
use super::sites::{BEFORE_INLINED, Common, NO_CALLEE, NOT_INLINED, Rare, Sites};
use super::ticker::Ticker;
use super::{Collections, Profile, summary};
use crate::compile::{Instr, Op};
use crate::machine::{Activity, Detour, Machine, Observer, Resumption};
use crate::observe::shadow::Shadow;
use crate::program::{CodePtr, Definition, PredId};
use crate::term::{Atom, Functor, Throw};
use std::time::Instant;

/// Where the program is: the call that is running, and the context inside it.
#[derive(Clone, Copy)]
struct Position {
    call: u32,
    context: u32,
    /// The innermost call in the user's own code.
    users_call: u32,
    /// In inlined work, one of its addresses and the address at which it ends.
    inlined_at: usize,
    end_of_inlined: usize,
}

impl Default for Position {
    fn default() -> Position {
        Position {
            call: 0,
            context: 0,
            users_call: 0,
            inlined_at: 0,
            end_of_inlined: NOT_INLINED,
        }
    }
}

/// A choice point whose predicate is still running. If the choice point is still there when that
/// predicate exits, it is reported as left behind.
#[derive(Clone, Copy)]
struct Open {
    place: usize,
    /// The predicate has exited once execution returns to a frame shallower than this.
    depth: usize,
}

pub struct Profiler {
    stretch: Common,
    /// The next instruction is the first of a dispatch.
    is_dispatched: bool,
    /// The last instruction that may push a choice point was a `Probe`.
    is_probing: bool,
    has_rare: bool,
    /// The running call is still selecting its first clause, so a `try` or a guard is an index miss.
    is_selecting: bool,
    position: Position,
    /// The heap's top and the trail's length when the stretch began.
    marks: (usize, usize),
    /// Where the guard was set, and whether it is a `Probe`'s.
    guard: (Position, bool),
    rare: Rare,
    frames: Shadow<Position>,
    choices: Shadow<Position>,
    open: Vec<Open>,
    /// Where each running query was started from.
    queries: Vec<Position>,
    hidden_work: u32,
    /// The built-in that runs the clauses of a tabled predicate.
    tabled_clauses: Option<u32>,
    opcodes: Opcodes,
    sites: Sites,
    ticker: Ticker,
    start: (Instant, Collections),
}

impl Profiler {
    pub fn start(m: &mut Machine) {
        let profiler = Profiler {
            stretch: Common::default(),
            is_dispatched: false,
            is_probing: false,
            has_rare: false,
            is_selecting: false,
            position: Position::default(),
            marks: (0, 0),
            guard: (Position::default(), false),
            rare: Rare::default(),
            frames: Shadow::new(Position::default()),
            choices: Shadow::new(Position::default()),
            open: Vec::new(),
            queries: Vec::new(),
            hidden_work: 0,
            tabled_clauses: built_in(m, "$tabled_clauses", 2),
            opcodes: Opcodes::default(),
            sites: Sites::new(m),
            ticker: Ticker::start(m, false),
            start: (Instant::now(), collections(m)),
        };
        m.observe(profiler);
    }

    /// An empty profile if another observer has taken the profiler's place.
    pub fn finish(m: &mut Machine) -> Profile {
        let (_, hidden_time) = m.hidden_work();
        let Some(profiler) = m.take_observer::<Profiler>() else {
            return Profile::default();
        };
        let ((started, before), after) = (profiler.start, collections(m));
        let time = started.elapsed().saturating_sub(hidden_time);
        Profile {
            time,
            uncounted: summary::uncounted(m, profiler.ticker.take(), time),
            collections: Collections {
                minor: after.minor - before.minor,
                major: after.major - before.major,
                words_kept: after.words_kept - before.words_kept,
                words_freed: after.words_freed - before.words_freed,
                time: after.time - before.time,
            },
            ..summary::summarise(m, &profiler.sites, &profiler.opcodes)
        }
    }

    /// Charges the stretch that ends here to its site.
    #[inline(always)]
    fn charge(&mut self, m: &Machine, callee: PredId) -> (u32, u32, u32, bool) {
        self.charge_at(m, m.program_counter().addr(), callee)
    }

    #[inline(always)]
    fn charge_at(&mut self, m: &Machine, address: usize, callee: PredId) -> (u32, u32, u32, bool) {
        let (index, _) = self.sites.at(m, address, self.position.context, callee);
        let (heap, trail) = self.take_growth(m);
        let (site, stretch) = (
            &mut self.sites.all[index as usize],
            std::mem::take(&mut self.stretch),
        );
        site.common.instructions += stretch.instructions;
        site.common.dispatches += stretch.dispatches;
        site.common.environments += stretch.environments;
        site.common.calls += stretch.calls;
        site.ends += 1;
        site.heap_words += heap as u64;
        site.trail_entries += trail as u64;
        let call = (index, site.inner, site.inference, site.is_users);
        if self.has_rare {
            self.charge_rare(index);
        }
        call
    }

    /// Notes whether the instruction at an address, which runs next, is inlined work.
    #[inline(always)]
    fn arrive(&mut self, m: &Machine, address: usize) {
        let (_, end) = self.sites.at(m, address, self.position.context, NO_CALLEE);
        (self.position.inlined_at, self.position.end_of_inlined) = (address, end);
    }

    #[inline(never)]
    fn charge_rare(&mut self, site: u32) {
        let (total, rare) = (
            &mut self.sites.all[site as usize].rare,
            std::mem::take(&mut self.rare),
        );
        total.counts += rare.counts;
        total.retries += rare.retries;
        total.is_probe = rare.is_probe;
        self.has_rare = false;
    }

    #[inline(never)]
    fn charge_without_call(&mut self, m: &Machine) {
        self.charge(m, NO_CALLEE);
    }

    #[inline(always)]
    fn take_growth(&mut self, m: &Machine) -> (usize, usize) {
        let (heap, trail) = self.mark(m);
        (
            self.marks.0.saturating_sub(heap),
            self.marks.1.saturating_sub(trail),
        )
    }

    /// Records the heap's top and the trail's length, and returns the previous marks.
    #[inline(always)]
    fn mark(&mut self, m: &Machine) -> (usize, usize) {
        std::mem::replace(&mut self.marks, (m.heap.top(), m.heap.trail_length()))
    }

    #[inline(always)]
    fn rare(&mut self) -> &mut Rare {
        self.has_rare = true;
        &mut self.rare
    }

    #[inline(always)]
    fn miss_index(&mut self) {
        if std::mem::take(&mut self.is_selecting) {
            self.rare().counts.index_misses += 1;
        }
    }

    #[inline(never)]
    fn new_choice(&mut self, m: &Machine, place: usize) {
        self.rare().counts.choice_points += 1;
        self.choices.set(place, self.position);
        self.open_choice(m, place);
    }

    #[inline(never)]
    fn new_choices(&mut self, m: &Machine, detour: Detour) {
        let mut places = detour.choice_height..m.choice_height();
        if detour.was_guarded
            && let Some(place) = places.next()
        {
            self.choices.set(place, self.guard.0);
            // The guard became a choice point. That is not counted if a signal caused it, because
            // the timing of signals must not change the counts.
            self.rare().counts.choice_points += u64::from(detour.op.is_some());
        }
        places.for_each(|place| self.new_choice(m, place));
    }

    /// Uncounts the choice point that a `Probe` pushed only because its callee was not linked yet.
    /// Once the callee is known to be a lookup, the `Probe` sets a guard instead.
    fn take_back_probe(&mut self, m: &Machine) {
        let next = m.next_instruction();
        let is_lookup = matches!(next.op, Op::MatchFact | Op::Accelerate);
        let rare = &mut self.sites.all[self.position.call as usize].rare;
        if is_lookup && std::mem::take(&mut rare.is_probe) {
            rare.counts.choice_points -= 1;
        }
    }

    /// The choice points that were at this place and above are gone.
    fn forget_choices(&mut self, place: usize) {
        while self.open.pop_if(|open| open.place >= place).is_some() {}
    }

    fn open_choice(&mut self, m: &Machine, place: usize) -> Resumption {
        self.forget_choices(place);
        let (resumption, depth) = m.resumption_of(place);
        let is_own_frame = resumption == Resumption::Branch { has_frame: true };
        if resumption != Resumption::Catch {
            let depth = depth + usize::from(!is_own_frame);
            self.open.push(Open { place, depth });
        }
        resumption
    }

    #[inline(never)]
    fn leave_choices(&mut self, m: &Machine) {
        while let Some(open) = self.open.pop_if(|open| m.frame_depth() < open.depth) {
            if open.place < m.choice_height() {
                let maker = self.choices.get(open.place);
                let left = &mut self.sites.left_choice_points;
                *left.entry((maker.users_call, maker.call)).or_default() += 1;
            }
        }
    }

    /// Uncounts the last instruction, which only linked a call or compiled an index.
    fn take_back(&mut self, op: Op) {
        self.opcodes.take_back(op);
        self.stretch.instructions -= 1;
        self.stretch.dispatches -= 1;
    }

    /// The last instruction is about to be dispatched again.
    fn expect_repeat(&mut self) {
        self.opcodes.expect_repeat();
        self.stretch.instructions -= 1;
        self.stretch.dispatches -= 1;
    }

    /// Keeps the counts free of what the machine does once only: linking, building indexes and growing stacks.
    #[inline(never)]
    fn after_slow_step(&mut self, m: &Machine, op: Op, detour: Detour) {
        match op {
            Op::Resolve => {
                self.take_back(op);
                self.relink(m);
                self.take_back_probe(m);
            }
            Op::Expand => {
                self.take_back(op);
                // The switch runs again.
                self.expect_repeat();
            }
            Op::Try | Op::TryElse | Op::Probe => self.expect_repeat(),
            Op::Select if m.has_compiled_selection(detour) => {
                self.take_back(op);
                self.take_back_probe(m);
            }
            Op::Select if m.choice_height() > detour.choice_height => self.miss_index(),
            Op::Module if detour.operand != 0 => self.rare().counts.cache_misses += 1,
            _ if m.has_interrupted(detour) => self.frames.set(m.frame_depth(), self.position),
            _ => {}
        }
    }

    fn relink(&mut self, m: &Machine) {
        if self.position.call != 0 {
            self.sites.link(m, self.position.call);
            let site = &self.sites.all[self.position.call as usize];
            (self.position.context, self.stretch.calls) = (site.inner, site.inference.into());
        }
    }
}

fn built_in(m: &mut Machine, name: &str, arity: usize) -> Option<u32> {
    let functor = Functor::new(m.atoms.intern(name), arity);
    match m.program[m.program.find(Atom::SYSTEM, functor)?].definition {
        Definition::Native(index) => Some(index),
        _ => None,
    }
}

fn collections(m: &Machine) -> Collections {
    let so_far = m.collections();
    Collections {
        minor: so_far.minor,
        major: so_far.major,
        words_kept: so_far.words_kept,
        words_freed: so_far.words_freed,
        time: so_far.time,
    }
}

impl Observer for Profiler {
    const MARKS_SITE: bool = true;

    #[inline(always)]
    fn dispatch(&mut self, op: Op) {
        // `Stop` returns to the host, and is not part of the program.
        if op != Op::Stop {
            self.opcodes.count(op);
            self.is_dispatched = true;
        }
    }

    #[inline(always)]
    fn leave(&mut self, op: Op, started: usize) {
        if started < op.parts().len() {
            self.opcodes.cut_short(op, started);
        }
    }

    /// Jumps within a clause go forwards, so one comparison finds the end of inlined work.
    #[inline(always)]
    fn is_crossing<const OP: usize>(&mut self, instruction: CodePtr) -> bool {
        matches!(const { Op::PLAIN[OP] }, Op::Row | Op::Search)
            || instruction.addr() >= self.position.end_of_inlined
    }

    #[inline(never)]
    fn cross(&mut self, m: &Machine) {
        let address = m.program_counter().addr();
        match self.position.end_of_inlined {
            NOT_INLINED => self.charge_at(m, address, BEFORE_INLINED),
            _ => self.charge_at(m, self.position.inlined_at, NO_CALLEE),
        };
        self.arrive(m, address);
    }

    #[inline(always)]
    fn step<const OP: usize>(&mut self) {
        let op = const { Op::PLAIN[OP] };
        self.stretch.instructions += u64::from(op != Op::Stop);
        self.stretch.dispatches += u64::from(std::mem::take(&mut self.is_dispatched));
        match op {
            Op::Allocate => self.stretch.environments += 1,
            Op::Try => self.miss_index(),
            Op::Guard => {
                self.guard = (self.position, false);
                self.miss_index();
            }
            Op::Probe => self.guard = (self.position, true),
            Op::RetryNative if self.position.call != 0 => {
                let inference = self.sites.all[self.position.call as usize].inference;
                self.rare().counts.inferences += u64::from(inference);
            }
            _ => {}
        }
        if let Op::Try | Op::TryElse | Op::Probe = op {
            self.is_probing = op == Op::Probe;
        }
    }

    #[inline(always)]
    fn call(&mut self, m: &Machine, callee: PredId) {
        if m.call_returns_here() {
            self.frames.set(m.frame_depth(), self.position);
        }
        if m.heap.has_woken() {
            return self.charge_without_call(m);
        }
        let (call, context, inference, is_users) = self.charge(m, callee);
        self.position = Position {
            call,
            context,
            users_call: if is_users {
                call
            } else {
                self.position.users_call
            },
            ..Position::default()
        };
        self.stretch.calls = inference.into();
        self.is_selecting = inference != 0;
    }

    #[inline(always)]
    fn inlined_call(&mut self, m: &Machine, callee: PredId) {
        let (call, ..) = self.charge(m, callee);
        self.sites.count_inlined_call(m, call);
        self.arrive(m, m.program_counter().addr() + size_of::<Instr>());
        self.is_selecting = false;
    }

    #[inline(always)]
    fn proceed(&mut self, m: &Machine) {
        self.charge(m, NO_CALLEE);
        if m.heap.has_woken() {
            return;
        }
        let depth = m.frame_depth();
        if self.open.last().is_some_and(|open| depth < open.depth) {
            self.leave_choices(m);
        }
        self.position = self.frames.get(depth);
    }

    #[inline(always)]
    fn choice(&mut self, m: &Machine) {
        self.rare.is_probe = self.is_probing;
        self.new_choice(m, m.choice_height() - 1);
    }

    #[inline(never)]
    fn fail(&mut self, m: &Machine) {
        self.charge(m, NO_CALLEE);
        self.is_selecting = false;
        let is_next_clause = if m.is_guarded() {
            self.position = self.guard.0;
            !self.guard.1
        } else {
            let place = m.choice_height() - 1;
            self.position = self.choices.get(place);
            place != m.query_choice() && self.open_choice(m, place) == Resumption::Other
        };
        if is_next_clause {
            self.rare().retries += 1;
        }
    }

    #[inline(always)]
    fn backtrack(&mut self, m: &Machine) {
        self.mark(m);
    }

    fn throw(&mut self, m: &Machine, _: &Throw) {
        self.charge_without_call(m);
    }

    fn caught(&mut self, m: &Machine) {
        // The ball that a catch copies to the heap is not counted.
        self.mark(m);
        self.forget_choices(m.choice_height());
        self.position = self.choices.get(m.choice_height());
    }

    #[inline(always)]
    fn back_from(&mut self, m: &Machine, detour: Detour) {
        // The profiler's own work is not the built-in's.
        m.mark_activity(Activity::Running(0));
        if detour.op.is_none() || m.hidden_work().0 != self.hidden_work {
            self.hidden_work = m.hidden_work().0;
            self.mark(m);
        }
        match detour.op {
            // Tabling enters a predicate's clauses some time after the call.
            Some(Op::Native) if Some(m.running_native()) == self.tabled_clauses => {
                self.rare().retries += 1
            }
            Some(Op::Native) | None => {}
            Some(op) => self.after_slow_step(m, op, detour),
        }
        if m.choice_height() > detour.choice_height {
            self.new_choices(m, detour);
        }
    }

    fn begin(&mut self, m: &Machine) {
        if self.queries.is_empty() {
            self.mark(m);
        }
        if m.choice_height() == m.query_choice() + 1 {
            self.forget_choices(m.query_choice());
        }
        self.queries.push(self.position);
        self.choices.set(m.query_choice(), self.position);
    }

    fn end(&mut self, m: &mut Machine) -> Result<(), Throw> {
        self.position = self.queries.pop().unwrap_or_default();
        self.mark(m);
        Ok(())
    }
}
