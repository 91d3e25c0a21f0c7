//! Sites: the points in compiled code at which a frame has been captured in a continuation.
//!
//! A captured frame is an ordinary term, `'$frame7'(Inner, Value...)`. Its name stands for a site, which
//! says where the code goes on and where each value belongs. So a continuation can be copied, asserted
//! and collected like any term, and a forged one cannot corrupt the machine.
//!
//! A site keeps its clause alive, even if that is retracted, until the site's name is collected.

use crate::compile::{LevelUse, LiveSlots, Op, Place};
use crate::machine::Machine;
use crate::program::{Clause, CodePtr};
use crate::term::{Atom, Atoms, BitSet, Cell, Functor, Throw};
use crate::wam::{Frame, each_live_register, each_live_slot};
use hashbrown::HashMap;
use std::rc::Rc;

#[derive(Default)]
pub struct Sites {
    by_continuation: HashMap<CodePtr, Rc<Site>>,
    by_functor: HashMap<Functor, Rc<Site>>,
    made: u64,
    /// The size of the clauses that the sites keep alive.
    bytes: usize,
}

impl Sites {
    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn named(&self, functor: Functor) -> Option<Rc<Site>> {
        self.by_functor.get(&functor).cloned()
    }

    /// Drops the sites whose names the atom collector has just freed.
    pub fn forget_unnamed(&mut self, atoms: &Atoms) {
        let is_named = |site: &Site| atoms.find(&site.name).is_some();
        self.by_continuation.retain(|_, site| is_named(site));
        self.by_functor.retain(|_, site| is_named(site));
        self.bytes = self.by_functor.values().map(|it| it.clause.bytes()).sum();
    }
}

pub(super) struct Site {
    name: String,
    pub functor: Functor,
    clause: Rc<Clause>,
    pub continuation: CodePtr,
    pub role: Role,
    pub frame_size: usize,
    /// The slots that the rest of the clause reads, or that a catch's recovery does.
    pub slots: Vec<(usize, Content)>,
    /// The catches of this clause whose goals the site is in, outermost first.
    pub catches: Vec<Catch>,
    /// If woken goals interrupted the clause here: what each live register holds, lowest first.
    pub interruption: Option<Vec<Content>>,
}

impl Site {
    /// Whether a choice point with this alternative resumes the second branch of a construct in the site's clause.
    pub fn has_branch(&self, alternative: CodePtr) -> bool {
        // SAFETY: the address is in the clause's code.
        self.clause.code_range().contains(&alternative)
            && unsafe { (*alternative).op.plain() } == Op::TrustElse
    }
}

/// What a frame means to a search for the end of a continuation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// The frame of `reset/3`. Its one slot is `Ball-Continuation`.
    Reset,
    /// The frame that adds a clause's answers to a table.
    Producer,
}

/// What a slot or a register holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Term,
    /// A height of the choice stack, above this many of the site's catches.
    Level(usize),
    /// The position of a choice point that a soft cut disables. The choice point is not captured.
    SoftLevel,
}

pub(super) struct Catch {
    /// Its `catch` instruction.
    pub alternative: CodePtr,
    /// Whether the clause had its frame when the catch began.
    pub has_frame: bool,
    pub registers: Vec<(usize, Content)>,
}

/// A frame on the stack, with the continuation that runs in it.
pub(super) struct Activation {
    pub frame: Frame,
    pub continuation: CodePtr,
    /// The live registers, if woken goals have interrupted the clause.
    pub registers: Option<Vec<Cell>>,
}

impl Machine {
    #[inline]
    pub(super) fn site_of(&mut self, activation: &Activation) -> Result<Rc<Site>, Throw> {
        match self.sites.by_continuation.get(&activation.continuation) {
            Some(site) => Ok(site.clone()),
            None => self.add_site(activation),
        }
    }

    /// The position of a catch's choice point, for the clause that is running in `frame`.
    pub(super) fn find_catch(
        &self,
        frame: Frame,
        alternative: CodePtr,
        has_frame: bool,
        below: usize,
    ) -> usize {
        let e = if has_frame {
            frame
        } else {
            // SAFETY: the frame is reachable from `E`.
            unsafe { frame.parent() }
        };
        let mut choices = self.wam.choices[..below].iter();
        let position = choices.rposition(|it| it.alternative == alternative && it.e == e);
        position.expect("a catch's choice point stays while its goal runs")
    }

    #[cold]
    fn add_site(&mut self, activation: &Activation) -> Result<Rc<Site>, Throw> {
        let Activation {
            frame,
            continuation,
            ..
        } = *activation;
        let call = continuation.wrapping_sub(1);
        // SAFETY: the continuation is in compiled code, which is running.
        let clause = unsafe { clause_at(call) };
        let code = clause.code.get().expect("it has an `End`");
        let position_of =
            |at: CodePtr| (at.addr() - clause.entry().addr()) / size_of_val(&code.instructions[0]);

        let mut live_slots = BitSet::default();
        let mut enclosing = Vec::new();
        // SAFETY: these instructions have maps of live slots.
        unsafe {
            each_live_slot(call, |slot| _ = live_slots.insert(slot));
            for alternative in enclosing_catches(&clause, position_of(call)) {
                each_live_slot(alternative, |slot| _ = live_slots.insert(slot));
                let has_frame = LiveSlots((*alternative).wide()).has_frame();
                let height = self.find_catch(frame, alternative, has_frame, self.wam.choices.len());
                enclosing.push((alternative, has_frame, height));
            }
        }

        let content = |place, value: Cell| match code.level_in(place) {
            None => Content::Term,
            Some(LevelUse::SoftCut) => Content::SoftLevel,
            Some(LevelUse::Cut) => {
                Content::Level(enclosing.iter().filter(|it| it.2 < value.address()).count())
            }
        };
        let registers_at = |at: CodePtr, value_of: &dyn Fn(usize, usize) -> Cell| {
            let (position, mut registers) = (position_of(at) as u16, Vec::new());
            let add = |register: usize| {
                let place = Place::Register {
                    position,
                    register: register as u16,
                };
                registers.push((
                    register,
                    content(place, value_of(registers.len(), register)),
                ));
            };
            // SAFETY: both callers give an interruptible instruction.
            unsafe { each_live_register(at, add) };
            registers
        };
        let in_slot = |slot| {
            // SAFETY: a live slot has been written.
            let value = unsafe { frame.slot(slot).read() };
            (slot, content(Place::Slot(slot as u16), value))
        };
        let slots: Vec<_> = live_slots.iter().map(in_slot).collect();
        let catches = enclosing.iter().map(|&(alternative, has_frame, height)| {
            let saved = self.wam.registers_of(&self.wam.choices[height]);
            let registers = registers_at(alternative, &|_, register| saved[register]);
            Catch {
                alternative,
                has_frame,
                registers,
            }
        });
        let catches: Vec<_> = catches.collect();
        let interruption = activation.registers.as_ref().map(|values| {
            let registers = registers_at(call, &|index, _| values[index]);
            registers.into_iter().map(|it| it.1).collect::<Vec<_>>()
        });

        let predicate = &self.program[clause.predicate()];
        let role = match (predicate.module, predicate.functor.name()) {
            (Atom::SYSTEM, Atom::DELIMIT) if interruption.is_none() && slots.len() == 1 => {
                Role::Reset
            }
            (Atom::SYSTEM, Atom::PRODUCE) => Role::Producer,
            _ => Role::Plain,
        };
        let in_places = slots
            .iter()
            .chain(catches.iter().flat_map(|it| &it.registers));
        let contents = in_places
            .map(|it| &it.1)
            .chain(interruption.iter().flatten());
        let arity = 1 + contents.filter(|&&it| it == Content::Term).count();
        // SAFETY: `call` is an instruction with a map of live slots.
        let has_frame = LiveSlots(unsafe { (*call).wide() }).has_frame();

        self.sites.made += 1;
        self.sites.bytes += clause.bytes();
        let name = format!("$frame{}", self.sites.made);
        let atom = self.new_atom(&name)?;
        let site = Rc::new(Site {
            name,
            functor: Functor::new(atom.as_functor().name(), arity),
            continuation,
            role,
            frame_size: if has_frame { code.frame_size.into() } else { 0 },
            slots,
            catches,
            interruption,
            clause: clause.clone(),
        });
        self.sites.by_functor.insert(site.functor, site.clone());
        self.sites
            .by_continuation
            .insert(continuation, site.clone());
        Ok(site)
    }
}

/// # Safety
/// `at` must be an instruction of a compiled clause that has not been freed.
unsafe fn clause_at(mut at: CodePtr) -> Rc<Clause> {
    // SAFETY: compiled code ends in an `End`, which holds the address of its clause's `Rc`.
    unsafe {
        while (*at).op != Op::End {
            at = at.add(1);
        }
        Rc::increment_strong_count((*at).target::<Clause>());
        Rc::from_raw((*at).target())
    }
}

/// The `catch` instructions of the goals that enclose a position, outermost first. A catch's goal is
/// the code between its `try_me_else` and that instruction's target.
fn enclosing_catches(clause: &Clause, position: usize) -> Vec<CodePtr> {
    let code: Vec<_> = clause.instructions().collect();
    let tries = (0..position).filter(|&at| code[at].op.plain() == Op::TryElse);
    let targets = tries.map(|at| at + usize::from(code[at].c));
    let catches = targets.filter(|&at| at > position && code[at].op.plain() == Op::Catch);
    catches.map(|at| clause.entry().wrapping_add(at)).collect()
}
