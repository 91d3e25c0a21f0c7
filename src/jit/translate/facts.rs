//! Facts that have no WAM code, and run from their stored terms.

use super::switches::switch_at;
use super::values::Value;
use super::{Refused, Translated, Translator, instruction};
use crate::compile::{Instr, Op};
use crate::jit::assembler::{Condition, Mem};
use crate::jit::context::{Guarded, Known};
use crate::jit::layout::{self, *};
use crate::program::{Clause, CodePtr, Switch};
use crate::term::{Cell, Heap, Tag, Terms};
use crate::wam::stubs;
use iced_x86::Code;
use std::collections::VecDeque;
use std::mem::offset_of;

/// A fact with more cells than this is matched in Rust. Each mismatch may build the fact once more
/// before the heap's top is next checked, and all the copies must fit in `SLACK`.
const MAX_CELLS: usize = 128;

/// # Safety
/// `code` must be `match_fact` or `match_clause`, which is the first field of its clause.
unsafe fn clause_at<'a>(code: CodePtr) -> &'a Clause {
    // SAFETY: the caller's promise.
    unsafe { &*code.cast() }
}

/// The cells that a pointer's term starts with: a functor and arguments, a list cell, or a box.
fn own_cells(terms: &Terms, term: Cell) -> &[Cell] {
    let cells = &terms.cells()[term.address()..];
    match term.tag() {
        Tag::Struct => &cells[..=cells[0].as_functor().arity()],
        Tag::List => &cells[..2],
        _ => &cells[..=cells[0].box_words()],
    }
}

/// Whether the fact has no variables and, written out as a tree, is small.
fn is_small_and_ground(fact: &Clause) -> bool {
    let (mut work, mut cells) = (fact.head_args().to_vec(), fact.head_args().len());
    while let Some(term) = work.pop().map(|term| fact.source.deref(term)) {
        if term.is_var() || cells > MAX_CELLS {
            return false;
        }
        if term.is_pointer() {
            cells += own_cells(&fact.source, term).len();
            work.extend(fact.source.compound(term).map_or(&[][..], |(_, args)| args));
        }
    }
    cells <= MAX_CELLS
}

impl Translator<'_> {
    /// `match_fact` and `match_clause`.
    pub(super) fn match_fact(&mut self) -> Translated {
        // SAFETY: it is one of those.
        let fact = unsafe { clause_at(self.p) };
        if fact.is_rule() || !self.can_proceed() {
            return Err(Refused);
        }
        let arity = fact.head_args().len();
        if is_small_and_ground(fact) {
            for (index, &pattern) in fact.head_args().iter().enumerate() {
                let term = self.x(index, LEFT);
                self.match_pattern(term, &fact.source, pattern, arity);
            }
        } else {
            self.asm.mov_word(LEFT, self.p.addr() as u64);
            self.match_in_rust();
        }
        self.proceed()
    }

    /// Unifies a term with part of a fact, and builds only what meets a variable. The X registers from `spare` on are free.
    fn match_pattern(&mut self, mut term: Value, terms: &Terms, pattern: Cell, spare: usize) {
        let (pattern, is_bound) = (terms.deref(pattern), !term.seen.is_var());
        if !pattern.is_pointer() {
            return self.unify_with_constant(term, pattern);
        }
        let tag = pattern.tag();
        let Some((functor, args)) = terms
            .compound(pattern)
            .filter(|_| is_bound && self.may_specialise())
        else {
            self.build(terms, pattern);
            return self.unify(term, Value::computed(RIGHT, Known::Tag(tag), pattern));
        };
        let wanted = if tag == Tag::List {
            Known::Tag(tag)
        } else {
            Known::key(functor.cell())
        };
        self.expect_or_fail(&mut term, wanted);
        self.assign(spare, term.reg, Known::Nothing);
        let heap = self.emulator.heap();
        let has_args = heap
            .compound(term.seen)
            .is_some_and(|seen| seen.0 == functor);
        for (index, &arg) in args.iter().enumerate() {
            self.asm.mov(LEFT, layout::x(spare));
            self.asm.mov(
                LEFT,
                cell_at(LEFT, tag, index + usize::from(tag == Tag::Struct)),
            );
            let seen = has_args.then(|| {
                self.emulator
                    .heap()
                    .cell(Heap::arg_address(term.seen, index))
            });
            let subterm = self.observe(LEFT, seen.unwrap_or(Cell::NIL));
            self.match_pattern(
                subterm,
                terms,
                arg,
                spare + usize::from(index + 1 < args.len()),
            );
        }
    }

    /// Writes a ground term on the heap, breadth first, and points `RIGHT` at it.
    fn build(&mut self, terms: &Terms, root: Cell) {
        self.point_at_top(RIGHT, root.tag(), 0);
        let mut queue = VecDeque::from([root]);
        // The cells that have a place and are not written yet.
        let mut promised = own_cells(terms, root).len();
        while let Some(term) = queue.pop_front() {
            for &cell in own_cells(terms, term) {
                let is_raw = term.tag() == Tag::Boxed;
                let cell = if is_raw { cell } else { terms.deref(cell) };
                if is_raw || !cell.is_pointer() {
                    self.push_word(cell.bits());
                } else {
                    self.push_pointer(cell.tag(), promised as i32);
                    promised += own_cells(terms, cell).len();
                    queue.push_back(cell);
                }
                promised -= 1;
            }
        }
    }

    /// Matches the arguments with the fact whose address is in `LEFT`.
    fn match_in_rust(&mut self) {
        self.prepare_for_bindings_in_rust();
        self.call_with_registers(self.emulator.helpers().match_fact);
        self.fail_if_replied_so();
    }

    /// A switch and the fact that it leads to, for any fact of a large table. `target` is the emulator's.
    pub(super) fn match_any_fact(&mut self, mut key: Value, target: CodePtr) -> Translated {
        // SAFETY: the caller is translating a switch, and has found that it leads to a fact.
        let (switch, fact) = unsafe { (switch_at(self.p), clause_at(target)) };
        if fact.is_rule() {
            return Err(Refused);
        }
        let otherwise = self.mismatch();
        if fact.is_row() && is_small_and_ground(fact) {
            self.find_row(switch, &mut key, otherwise);
            for (index, &constant) in fact.head_args().iter().enumerate() {
                if index != usize::from(switch.instr.a) {
                    self.asm.mov(RIGHT, Mem::at(S, CELL * index as i32));
                    let argument = self.x(index, LEFT);
                    self.unify(argument, Value::computed(RIGHT, Known::Bound, constant));
                }
            }
        } else {
            let key_register = self.load_key(&mut key);
            self.find_target(switch, key_register, key.seen.tag(), otherwise);
            // One comparison covers the opcode, and the operand `a` that says whether the clause is a rule.
            let Instr { op, a, .. } = instruction(target);
            debug_assert!(matches!(op, Op::MatchFact | Op::MatchClause));
            let both = op as i32 | i32::from(a) << u16::BITS;
            (self.asm).binary(Code::Cmp_rm32_imm32, Mem::at(TEMP, 0), both);
            self.asm.jump_if(!Condition::EQUAL, otherwise);
            self.asm.mov(LEFT, TEMP);
            self.match_in_rust();
        }
        // The emulator takes two steps for these two instructions. This one is the switch.
        self.emulator.step();
        self.proceed()
    }

    /// A switch, the `if_unbound` and `try` that it leads to, and the first fact, for any key of a large
    /// table that has several facts. `chain` is the one that the emulator's key leads to.
    pub(super) fn try_any_facts(&mut self, switch: &Switch, chain: CodePtr) -> Translated {
        const INSTR: i32 = size_of::<Instr>() as i32;
        let (test, first) = (instruction(chain), instruction(chain.wrapping_add(1)));
        let mut key = self.x(switch.instr.a, LEFT);
        if self.context.guard != Guarded::No || key.is_seen(Tag::Boxed) {
            return Err(Refused);
        }
        self.expect_as_seen(&mut key);
        for register in test.a..test.a + test.b {
            let mut argument = self.x(register, LEFT);
            if !argument.seen.is_var() {
                return Err(Refused);
            }
            self.expect_as_seen(&mut argument);
        }
        let (mut key, otherwise) = (self.x(switch.instr.a, LEFT), self.mismatch());
        let key_register = self.load_key(&mut key);
        self.find_target(switch, key_register, key.seen.tag(), otherwise);
        (self.asm).binary(Code::Cmp_rm16_imm16, Mem::at(TEMP, 0), Op::IfUnbound as i32);
        self.asm.jump_if(!Condition::EQUAL, otherwise);

        self.asm.mov(SPILL[0], TEMP);
        self.push_choice_without_alternative(None, first.a.into());
        self.asm.mov(TEMP, SPILL[0]);
        let fact = Mem::at(TEMP, INSTR + offset_of!(Instr, k) as i32);
        self.asm.mov(LEFT, fact);
        self.asm.add(TEMP, 2 * INSTR);
        self.asm.mov(choice_field!(RIGHT, alternative), TEMP);
        self.match_in_rust();
        // An exit must not start the switch again, which would push a second choice point.
        self.p = &raw const stubs::PROCEED;
        self.proceed()
    }
}
