//! Recording a region: translating the instructions that the emulator goes through, one at a time.
//!
//! The terms in the emulator's registers are only hints. Code is right for any terms that fit its
//! context, because it tests whatever else it assumes.
//!
//! An instruction's code makes its tests before it changes anything, so that an exit can start it again.
//! The exceptions are dereferencing a register in place, and bindings that the instruction may repeat.

mod arithmetic;
mod builtins;
mod calls;
mod choices;
mod exits;
mod facts;
mod lookups;
mod meta_calls;
mod switches;
mod tests_on_terms;
mod trees;
mod unification;
mod values;
mod versions;

use super::assembler::{Assembler, Condition, Label, Section};
use super::cache::{Cache, Exit, ExitKind, JumpTable, Region};
use super::context::{Context, Known, Subterms};
use super::layout;
use super::pages::Denied;
use super::routines::Routines;
use super::runtime::Emulator;
use super::watch::{Watch, belongs_to_predicate, instruction, is_alternative, predicate_of};
use crate::compile::{Instr, Op};
use crate::program::{CodePtr, Key, PredId};
use crate::term::Tag;
use crate::wam::Activity;

/// A region ends after this many instructions, or once it has this many bytes.
const MAX_STEPS: usize = 400;
const MAX_BYTES: usize = 64 << 10;
/// An instruction that has met this many unexpected cases in a row is left to the emulator.
const MAX_MISMATCHES: u8 = 24;
/// A hot exit that cannot be translated is tried again ever less often, up to this many doublings.
const MAX_REFUSALS: u8 = 12;

/// Where a region starts.
#[derive(Clone, Copy)]
pub enum Start {
    /// Where the emulator is, in a predicate, with nothing known.
    Entry,
    /// At the exit with this number, which has just been taken.
    Exit(usize),
}

/// Where control goes after an instruction's code.
enum Next {
    At(CodePtr),
    /// To the first instruction of a predicate.
    Predicate(CodePtr),
    /// To the following instruction if the flags meet the condition, and otherwise to the instruction's label.
    Test(Condition),
    /// The code has jumped away.
    Gone,
}

/// The instruction, or this case of it, is left to the emulator. Its code so far has changed nothing.
struct Refused;

type Translated = Result<Next, Refused>;

pub struct Translator<'a> {
    asm: Assembler,
    cache: &'a mut Cache,
    watch: &'a mut Watch,
    emulator: &'a mut dyn Emulator,
    routines: Routines<Label>,
    /// The instruction being translated.
    p: CodePtr,
    context: Context,
    /// The translations of this instruction that the terms have already tried, and left by a mismatch.
    mismatches: u8,
    /// The key that a jump table has found for the switch that starts the region.
    key: Option<Key>,
    /// The path has entered a predicate or started a version. Until it returns, it joins other code only at calls.
    is_shared: bool,

    // What the cache will get.
    steps: Vec<(CodePtr, Label)>,
    /// Under a sampler, where each step starts in each section.
    activities: Vec<([Label; 3], Option<Activity>)>,
    exits: Vec<(Exit, Label)>,
    versions: Vec<(CodePtr, Context, Label)>,
    jump_tables: Vec<JumpTable>,
}

impl Translator<'_> {
    /// Adds a region to the cache and connects it. `None` if the first instruction is refused.
    pub fn record(
        cache: &mut Cache,
        watch: &mut Watch,
        emulator: &mut dyn Emulator,
        start: Start,
    ) -> Result<Option<Region>, Denied> {
        let mut asm = Assembler::new();
        let mut translator = Translator {
            routines: cache.routines.map(|address| asm.label_at(address)),
            p: emulator.wam().p,
            context: Context::PLAIN,
            mismatches: 0,
            key: None,
            is_shared: false,
            activities: Vec::new(),
            steps: Vec::new(),
            exits: Vec::new(),
            versions: Vec::new(),
            jump_tables: Vec::new(),
            asm,
            cache,
            watch,
            emulator,
        };
        let first = translator.p;
        translator.note_activity();
        let is_ready = match start {
            Start::Entry => translator.begin_entry(),
            Start::Exit(number) => translator.begin_at_exit(number),
        };
        let key = translator.key;
        if is_ready && translator.follow_emulator() {
            return translator.install(start, first, key).map(Some);
        }
        if let Start::Exit(number) = start {
            let refusals = &mut translator.cache.exits[number].refusals;
            *refusals = MAX_REFUSALS.min(*refusals + 1);
        }
        Ok(None)
    }

    fn begin_entry(&mut self) -> bool {
        if needs_subterms(self.p) || !self.watch_code(self.p) {
            return false;
        }
        if is_alternative(instruction(self.p).op.plain()) {
            self.restore_choice();
        }
        true
    }

    fn begin_at_exit(&mut self, number: usize) -> bool {
        let exit = &self.cache.exits[number];
        self.context = exit.context.clone();
        match exit.kind {
            ExitKind::Mismatch(count) => self.mismatches = count,
            ExitKind::NewKey { table, mismatches } => {
                self.mismatches = mismatches;
                self.key = self.key_for_jump_table(table);
            }
            _ => {}
        }
        self.mismatches < MAX_MISMATCHES
    }

    /// Translates up to the region's end. False if the first instruction is refused.
    fn follow_emulator(&mut self) -> bool {
        loop {
            let (at, i) = (self.p, instruction(self.p));
            if self.join_if_crowded() {
                return true;
            }
            self.steps.push((at, self.asm.here()));
            self.note_activity();
            let Ok(next) = self.translate(&i) else {
                self.steps.pop();
                self.go_to_exit();
                return !self.steps.is_empty();
            };
            self.mismatches = 0;
            match next {
                Next::Gone => return true,
                Next::At(next) | Next::Predicate(next) => self.move_to(next),
                Next::Test(_) => self.move_to(at.wrapping_add(1)),
            }
            if matches!(next, Next::Predicate(_)) && self.join_predicate() {
                return true;
            }
            let goes_on = self.emulator.step();
            if let Next::Test(passes) = next {
                self.branch(passes, at.wrapping_add(i.c.into()));
            }
            let is_long = self.steps.len() >= MAX_STEPS || self.asm.len() >= MAX_BYTES;
            if !goes_on || self.emulator.wam().p != self.p || is_long {
                self.go_to_exit();
                return true;
            }
        }
    }

    fn move_to(&mut self, next: CodePtr) {
        self.p = next;
        if !needs_subterms(next) {
            self.context.subterms = Subterms::Unused;
        }
    }

    /// Goes the way that the emulator has gone, and leaves the other to an exit.
    fn branch(&mut self, passes: Condition, otherwise: CodePtr) {
        let (leaves, other) = match self.emulator.wam().p == otherwise {
            true => (passes, std::mem::replace(&mut self.p, otherwise)),
            false => (!passes, otherwise),
        };
        let exit = self.edge_to(other);
        self.asm.jump_if(leaves, exit);
    }

    fn translate(&mut self, i: &Instr) -> Translated {
        let (a, b) = (usize::from(i.a), usize::from(i.b));
        match i.op.plain() {
            Op::Move => self.assign(a, layout::x(b), self.context.known(b)),
            Op::Save => self.copy(layout::y(i.a), layout::x(b)),
            Op::Load => self.assign(a, layout::y(i.b), Known::Nothing),

            Op::PutVariable | Op::SetVariable => self.put_variable(a),
            Op::PutSaved => self.put_saved_variable(a, i.b),
            Op::PutConstant => self.put_constant(a, i.constant()),
            Op::PutFloat => self.put_float(a, i.k),
            Op::PutStructure => self.put_structure(a, i.constant()),
            Op::PutList => self.put_pointer(a, Tag::List, Known::Tag(Tag::List)),
            Op::SetValue => self.push(layout::x(a)),
            Op::SetSaved => self.push(layout::y(i.a)),
            Op::SetConstant => self.push_word(i.k),
            Op::SetVoid => self.push_pointer(Tag::Var, 0),
            Op::SetStructure => self.set_structure(i.k),
            Op::SetList => self.push_pointer(Tag::List, 1),

            Op::GetValue => self.get_value(a, b),
            Op::GetConstant => self.get_constant(a, i.constant()),
            Op::GetStructure => self.get_compound(a, Some(i.constant()))?,
            Op::GetList => self.get_compound(a, None)?,
            Op::UnifyVariable | Op::UnifyValue | Op::UnifyConstant | Op::UnifyVoid => {
                self.unify_argument(i)
            }
            Op::MatchFact | Op::MatchClause => return self.match_fact(),

            Op::Allocate => self.allocate(i.a),
            Op::Deallocate => self.deallocate(),
            Op::Call | Op::Execute => return self.call(i),
            Op::Proceed => return self.proceed(),
            Op::Module => self.check_module(i)?,
            Op::Jump => return Ok(self.jump(i)),
            Op::Fail => return Ok(self.fail()),
            // Code leaves as soon as a goal is woken.
            Op::Wake => {}

            Op::Inline => return Ok(self.inline(i)),
            Op::Row => return self.row(i),
            Op::Search => self.search(i)?,
            // A search that finds nothing has left already.
            Op::Found => {}
            Op::Column => self.column(a, i.b),

            Op::GetLevel => self.get_level(a),
            Op::GetChoice => self.put_count(a, layout::CHOICES.length),
            Op::Cut => self.cut_to_register(a),
            Op::NeckCut => self.neck_cut(),
            Op::Commit => self.commit(a),
            Op::Probe => self.probe(i)?,
            Op::TryElse => self.try_else(i),
            Op::TrustElse => self.pop_choice(),
            Op::TrustFail | Op::Catch => return Ok(self.trust_fail()),
            Op::ExitCatch => self.exit_catch(a),

            Op::TestType => return Ok(self.test_type(i)),
            Op::TestConstant => return Ok(self.test_constant(i)),
            Op::TestIdentical => return Ok(self.test_identical(i)),
            Op::TestOrder => return self.test_order(i),
            Op::Compare | Op::CompareSmall => return self.compare(i),

            Op::Add | Op::Subtract | Op::Multiply | Op::IntDivide | Op::Modulo => self.binary(i),
            Op::AddSmall | Op::SubtractSmall | Op::ApplyBinary => self.binary(i),
            Op::ApplyUnary | Op::Evaluate => self.unary(i),
            Op::Arg => self.arg(i)?,
            Op::Functor => self.functor(i),
            Op::Order => self.order(i),
            Op::Builtin => self.builtin(),
            Op::PutGround => self.compute_slowly(a),

            Op::Switch | Op::SwitchDense | Op::SwitchHash => return self.switch(i),
            Op::Inside => return Ok(self.inside(i)),
            Op::Guard | Op::Try | Op::Retry | Op::Trust | Op::Goto => return self.try_clause(i),
            Op::MetaCall => return self.meta_call(i),
            Op::Qualify => return self.qualify(i),
            Op::Accelerate => return self.accelerate(i),
            _ => return Err(Refused),
        }
        Ok(self.onward())
    }

    fn onward(&self) -> Next {
        Next::At(self.p.wrapping_add(1))
    }

    fn label_of(&self, i: &Instr) -> CodePtr {
        self.p.wrapping_add(i.c.into())
    }

    fn jump(&self, i: &Instr) -> Next {
        Next::At(self.label_of(i))
    }

    fn in_section<T>(&mut self, section: Section, emit: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.asm.section, section);
        let result = emit(self);
        self.asm.section = outer;
        result
    }

    /// Emits code off the recorded path, which must leave the context as it is. Returns its start.
    fn out_of_line(&mut self, emit: impl FnOnce(&mut Self)) -> Label {
        self.in_section(Section::Cold, |this| {
            let start = this.asm.here();
            emit(this);
            start
        })
    }

    fn watch_code(&mut self, code: CodePtr) -> bool {
        (self.watch).watch_code(self.emulator.program(), code, self.emulator.inferences())
    }

    /// What a sample in the code of this instruction is charged to.
    fn activity(&self) -> Option<Activity> {
        let i = instruction(self.p);
        match (i.op.plain(), self.context.subterms) {
            (op, _) if op.is_compiled() => Some(Activity::Running(self.p.addr())),
            (op, _) if belongs_to_predicate(op) => predicate_of(self.p).map(Activity::Selecting),
            (Op::Accelerate | Op::Qualify, _) => Some(Activity::Selecting(PredId(i.wide()))),
            (_, Subterms::CallSite(call)) => Some(Activity::Running(call.addr())),
            _ => None,
        }
    }

    fn note_activity(&mut self) {
        if self.cache.sampled_site.is_some() {
            let starts = self.asm.here_in_each_section();
            self.activities.push((starts, self.activity()));
        }
    }

    /// Puts the region in the cache, and makes its start lead to it.
    fn install(mut self, start: Start, first: CodePtr, key: Option<Key>) -> Result<Region, Denied> {
        let path_end = self.asm.here();
        let (address, cache) = (self.cache.next_address(), self.cache);
        let code = self.asm.finish(address);
        for (mut exit, label) in self.exits {
            let jumps = code.jumps.iter().filter(|jump| jump.1 == label);
            exit.jumps = jumps.map(|jump| jump.0).collect();
            cache.bytes += size_of::<Exit>() + size_of_val(&*exit.jumps);
            cache.exits.push(exit);
        }
        for (at, context, label) in self.versions {
            cache.bytes += size_of::<Context>();
            (cache.versions.entry(at).or_default()).push((context, code.address_of(label)));
        }
        for table in self.jump_tables {
            cache.bytes += size_of_val(&*table.slots);
            cache.jump_tables.push(table);
        }
        for section in 0..3 {
            let activities = self.activities.iter();
            let placed = activities.map(|(starts, it)| (code.address_of(starts[section]), *it));
            cache.activities.extend(placed);
        }
        let target = code.only_jump().unwrap_or(address);
        let mut redirected = Vec::new();
        match (start, key) {
            (Start::Entry, _) => cache.entries.insert(first, target),
            (Start::Exit(number), Some(key)) => {
                if let ExitKind::NewKey { table, .. } = cache.exits[number].kind {
                    *cache.jump_tables[table].slot(key) = [key.0.bits(), target as u64];
                }
            }
            (Start::Exit(number), None) => {
                redirected = std::mem::take(&mut cache.exits[number].jumps)
            }
        }
        cache.append(&code.bytes, &redirected, target)?;
        let steps = self
            .steps
            .iter()
            .map(|&(at, label)| (at, code.address_of(label)));
        let steps: Box<[_]> = steps.collect();
        cache.bytes += 2 * size_of_val(&*steps);
        Ok(Region {
            code: address..address + code.bytes.len(),
            path_end: code.address_of(path_end),
            steps,
        })
    }
}

/// Whether `S` is live at an instruction.
fn needs_subterms(mut code: CodePtr) -> bool {
    while instruction(code).op.plain() == Op::Load {
        code = code.wrapping_add(1);
    }
    let op = instruction(code).op.plain();
    matches!(
        op,
        Op::UnifyVariable | Op::UnifyValue | Op::UnifyConstant | Op::UnifyVoid
    ) || matches!(
        op,
        Op::Found | Op::Column | Op::MetaCall | Op::Qualify | Op::Accelerate
    )
}
