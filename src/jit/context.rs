//! What the translator knows at a point in machine code, and which updates of the machine it has put off.

use crate::compile::RESULT_REGISTER;
use crate::program::{CodePtr, Key};
use crate::term::{Cell, Heap, Tag};
use crate::wam::Wam;

/// Nothing is remembered of the X registers after these.
const TRACKED: usize = 12;

/// What a register is known to hold. In every case but `Nothing` it has been dereferenced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Known {
    Nothing,
    /// An unbound variable without attributes.
    Unbound,
    /// As `Unbound`, and so new that binding it needs no trail entry.
    Young,
    /// An unbound variable with attributes.
    Attributed,
    /// Anything but a variable.
    Bound,
    Tag(Tag),
    Float,
    /// This atom or small integer, or a structure with this functor.
    Key(Key),
}

impl Known {
    pub const INTEGER: Known = Known::Tag(Tag::Int);

    pub fn key(cell: Cell) -> Known {
        Known::Key(Key(cell))
    }

    /// The tag of a term that is not a variable.
    pub fn tag(self) -> Option<Tag> {
        match self {
            Known::Tag(tag) => Some(tag),
            Known::Float => Some(Tag::Boxed),
            Known::Key(Key(cell)) if cell.tag() == Tag::Header => Some(Tag::Struct),
            Known::Key(Key(cell)) => Some(cell.tag()),
            _ => None,
        }
    }

    pub fn is_bound(self) -> bool {
        self == Known::Bound || self.tag().is_some()
    }

    pub fn is_variable(self) -> bool {
        matches!(self, Known::Unbound | Known::Young | Known::Attributed)
    }

    pub fn small_integer(self) -> Option<i64> {
        match self {
            Known::Key(Key(cell)) => cell.as_small(),
            _ => None,
        }
    }

    pub fn implies(self, other: Known) -> bool {
        match other {
            Known::Nothing => true,
            Known::Unbound => matches!(self, Known::Unbound | Known::Young),
            Known::Bound => self.is_bound(),
            Known::Tag(tag) => self.tag() == Some(tag),
            _ => self == other,
        }
    }
}

/// What the WAM's `S` is, in terms of the processor register `S`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subterms {
    Unused,
    Writing,
    /// The register points at a compound term with this tag, and `S` at the cell with this index in it.
    Reading(Tag, usize),
    /// The register holds the address of a fact's first argument.
    Row,
    /// The register holds what an accelerator has found.
    Found,
    /// `S` is the address of this call, which has led to a stub in a link.
    CallSite(CodePtr),
}

/// A guard, with the instruction that failure resumes at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guarded {
    No,
    /// Nothing has been bound yet, so the machine has not been told, and failure is just a jump.
    Lazily(CodePtr),
    /// `Wam::guard` is active.
    Fully(CodePtr),
}

#[derive(Clone, PartialEq, Eq)]
pub struct Context {
    registers: [Known; TRACKED],
    pub subterms: Subterms,
    pub guard: Guarded,
    /// Under a guard, the alternative needs this many registers as they were.
    pub pinned: usize,
    /// The continuation, if it is known. It has then not been stored in `CP`.
    pub continuation: Option<CodePtr>,
    /// `B0` is the present height of the choice stack, and has not been stored.
    pub b0_is_height: bool,
    /// Cells that have been written above the register `H`.
    pub unclaimed_cells: i32,
    /// Inferences that have not been taken off the fuel.
    pub unpaid_fuel: i32,
    /// Since the heap's top was last compared with its limit, neither can have changed.
    pub heap_is_checked: bool,
}

impl Context {
    /// Nothing is known, and the machine is up to date.
    pub const PLAIN: Context = Context {
        registers: [Known::Nothing; TRACKED],
        subterms: Subterms::Unused,
        guard: Guarded::No,
        pinned: 0,
        continuation: None,
        b0_is_height: false,
        unclaimed_cells: 0,
        unpaid_fuel: 0,
        heap_is_checked: false,
    };

    pub fn known(&self, register: usize) -> Known {
        self.registers
            .get(register)
            .copied()
            .unwrap_or(Known::Nothing)
    }

    pub fn learn(&mut self, register: usize, known: Known) {
        if let Some(place) = self.registers.get_mut(register) {
            *place = known;
        }
    }

    pub fn forget_from(&mut self, first: usize) {
        self.registers[first.min(TRACKED)..].fill(Known::Nothing);
    }

    fn weaken(&mut self, applies: impl Fn(Known) -> bool, to: Known) {
        let registers = self.registers.iter_mut();
        registers
            .filter(|known| applies(**known))
            .for_each(|known| *known = to);
    }

    /// After a binding, since any register may have held the same variable.
    pub fn forget_variables(&mut self) {
        self.weaken(Known::is_variable, Known::Nothing);
    }

    /// After a new choice point or guard.
    pub fn age_variables(&mut self) {
        self.weaken(|known| known == Known::Young, Known::Unbound);
    }

    /// Keeps of each term only what is worth another version of a predicate.
    pub fn forget_details(&mut self) {
        self.weaken(|known| known.small_integer().is_some(), Known::INTEGER);
        self.weaken(|known| known.tag() == Some(Tag::Struct), Known::Bound);
    }

    /// Whether code that was made for `other` is also right in this context.
    pub fn implies(&self, other: &Context) -> bool {
        let apart_from_registers = Context {
            registers: other.registers,
            ..self.clone()
        };
        let mut pairs = self.registers.iter().zip(other.registers);
        apart_from_registers == *other && pairs.all(|(own, other)| own.implies(other))
    }

    pub fn known_registers(&self) -> usize {
        let registers = self.registers.iter();
        registers.filter(|&&known| known != Known::Nothing).count()
    }

    /// Makes the updates that machine code had put off when it left in this context.
    #[inline]
    pub fn settle(&self, wam: &mut Wam, heap: &mut Heap) {
        let top = heap.top() + self.unclaimed_cells as usize;
        // SAFETY: the code has written those cells.
        unsafe { heap.cells.set_len(top) };
        wam.fuel -= i64::from(self.unpaid_fuel);
        if wam.fuel <= 0 {
            // An inlined call has used the last of the fuel.
            heap.raise_signal();
        }
        wam.cp = self.continuation.unwrap_or(wam.cp);
        if self.b0_is_height {
            wam.b0 = wam.choices.len();
        }
        if let Guarded::Lazily(alternative) = self.guard {
            wam.set_guard(heap, alternative, top);
        }
        let register = Cell::from_bits(wam.s as u64);
        wam.s = match self.subterms {
            Subterms::Unused | Subterms::Writing => 0,
            Subterms::Reading(_, index) => register.address() + index,
            Subterms::Row => wam.s + size_of::<Cell>(),
            Subterms::Found => {
                wam.x[RESULT_REGISTER] = register;
                (&raw const wam.x[RESULT_REGISTER]).expose_provenance()
            }
            Subterms::CallSite(call) => call.addr(),
        };
    }
}
