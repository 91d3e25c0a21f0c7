//! A module's record of one predicate.

use super::Clauses;
use crate::compile::{Instr, Op};
use crate::term::{Atom, Functor, Stored};
use std::cell::Cell;
use std::rc::Rc;

/// The address of an instruction.
pub type CodePtr = *const Instr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PredId(pub u32);

impl PredId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub enum Definition {
    Undefined,
    Import(PredId),
    Clauses(Box<Clauses>),
    /// An index into the machine's built-ins.
    Native(u32),
}

/// The trees that an accelerator searches. Their nodes are `Name(Key, Value, Balance, Left, Right)`.
#[derive(Clone, Copy)]
pub struct TreeShape {
    pub node: Functor,
    pub empty: Atom,
}

impl TreeShape {
    pub const NODE_CELLS: usize = 6;
    pub const KEY: usize = 1;
    pub const VALUE: usize = 2;
    pub const LEFT: usize = 4;
    pub const RIGHT: usize = 5;
    /// No balanced tree that fits in memory is deeper.
    pub const MAX_DEPTH: usize = 96;
}

pub struct Predicate {
    pub module: Atom,
    pub functor: Functor,
    /// Change it through [`Program`](super::Program), which relinks the calls.
    pub definition: Definition,
    pub is_dynamic: bool,
    pub is_multifile: bool,
    pub is_discontiguous: bool,
    /// Its clauses run in the context of the calling module.
    pub is_transparent: bool,
    /// Its clauses, if it has any, were written with `=>`.
    pub has_rules: bool,
    pub is_tabled: bool,
    /// Its tables follow changes to the dynamic predicates that also have this flag.
    pub is_incremental: bool,
    /// The generation at which a clause was last added or erased.
    pub changed_at: u64,
    /// The head that `meta_predicate/1` declared.
    pub meta_head: Option<Stored>,
    /// A bit for each argument that calls qualify with their module.
    pub meta_args: u64,
    /// The address of a Rust function that does this library predicate's common cases, and the trees that it is for.
    pub accelerator: Option<(u64, TreeShape)>,
    pub link: Rc<Link>,
    /// The records whose links depend on this one.
    pub(super) users: Vec<PredId>,
    /// The erased clauses of an abolished definition, kept for the cursors that were open at the time.
    pub(super) dormant: Option<Box<Clauses>>,
}

impl Predicate {
    pub(super) fn new(id: PredId, module: Atom, functor: Functor) -> Predicate {
        let about_this = |op| Instr::new(op).k(id.0.into());
        let link = Rc::new(Link {
            entry: Cell::new(std::ptr::null()),
            body: Cell::new(std::ptr::null()),
            stamp: Cell::new(0),
            id,
            is_watched: Cell::new(false),
            machine_code: Cell::new(0),
            resolve: about_this(Op::Resolve),
            select: about_this(Op::Select),
            stub: Cell::new(Instr::new(Op::Fail)),
        });
        link.reset();
        link.body.set(&link.select);
        Predicate {
            module,
            functor,
            definition: Definition::Undefined,
            is_dynamic: false,
            is_multifile: false,
            is_discontiguous: false,
            is_transparent: false,
            has_rules: false,
            is_tabled: false,
            is_incremental: false,
            changed_at: 0,
            meta_head: None,
            meta_args: 0,
            accelerator: None,
            link,
            users: Vec::new(),
            dormant: None,
        }
    }

    /// Whether a call must say which module it comes from.
    pub fn needs_context(&self) -> bool {
        self.meta_args != 0 || self.is_transparent
    }

    /// Whether a call does more than enter the clauses, so that they cannot be inlined.
    pub fn is_wrapped(&self) -> bool {
        self.needs_context() || self.is_tabled || self.is_incremental
    }

    #[inline]
    pub fn clauses(&self) -> Option<&Clauses> {
        match &self.definition {
            Definition::Clauses(clauses) => Some(clauses),
            _ => None,
        }
    }

    #[inline]
    pub fn clauses_mut(&mut self) -> Option<&mut Clauses> {
        match &mut self.definition {
            Definition::Clauses(clauses) => Some(clauses),
            _ => None,
        }
    }

    /// The clauses that this record's cursors walk, even if it is no longer defined by them.
    #[inline]
    pub fn walked_clauses(&mut self) -> Option<&mut Clauses> {
        match &mut self.definition {
            Definition::Clauses(clauses) => Some(clauses),
            _ => self.dormant.as_deref_mut(),
        }
    }
}

/// What call instructions point at. It never moves and lives as long as the engine.
pub struct Link {
    /// Where a call goes: `resolve`, `stub`, or the `body` of the defining record.
    pub entry: Cell<CodePtr>,
    /// The code that selects among this record's own clauses.
    pub body: Cell<CodePtr>,
    /// The stamp of the only clause, while `entry` leads straight to it; the built-in stamp, while
    /// the engine's definition is known to hold; otherwise zero.
    pub stamp: Cell<u32>,
    pub id: PredId,
    /// Machine code depends on this link, or on this record's clauses, staying as they are.
    pub is_watched: Cell<bool>,
    /// The address of the machine code for `entry`, once the host has called it; otherwise zero. The
    /// link is then watched, and discarding the code clears this.
    pub machine_code: Cell<usize>,
    pub resolve: Instr,
    pub select: Instr,
    /// The entry of a built-in, an accelerated predicate or a meta-predicate. Each link has its own, since
    /// most of them name the calling module.
    pub stub: Cell<Instr>,
}

impl Link {
    pub fn reset(&self) {
        self.entry.set(&self.resolve);
        self.stamp.set(0);
    }
}
