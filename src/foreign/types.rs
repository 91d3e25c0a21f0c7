//! The interface's C types. Each pointer that C passes is dereferenced here and nowhere else.
//!
//! Only C makes values of the pointer types, and the interface requires it to pass valid ones.

use crate::term::{Atom, Cell, Functor, Tag, Template, Throw};
use std::ffi::{CStr, c_char, c_int, c_uint, c_void};

pub type Result<T> = std::result::Result<T, Throw>;

/// A type that C knows by this name.
pub trait CType {
    const NAME: &str;
}

/// What a function's body may return.
pub trait Returned {
    type C: CType;
    /// What C gets after an error.
    const FAILED: Self::C;
    fn into_c(self) -> Self::C;
}

impl Returned for bool {
    type C = c_int;
    const FAILED: c_int = 0;
    #[inline(always)]
    fn into_c(self) -> c_int {
        self.into()
    }
}

macro_rules! c_types {
    ($($type:ty = $name:literal $(or $failed:expr)?;)*) => {$(
        impl CType for $type {
            const NAME: &str = $name;
        }
        $(impl Returned for $type {
            type C = $type;
            const FAILED: $type = $failed;
            #[inline(always)]
            fn into_c(self) -> $type {
                self
            }
        })?
    )*};
}

c_types! {
    () = "void" or ();
    c_int = "int" or 0;
    c_uint = "unsigned";
    i64 = "int64_t";
    u64 = "uint64_t";
    isize = "intptr_t";
    usize = "size_t" or 0;
    f64 = "double";
    *const c_void = "void *";
    Chars = "const char *" or Chars(std::ptr::null());
    Handle = "term_t" or Handle(0);
    CAtom = "atom_t" or CAtom(0);
    CFunctor = "functor_t" or CFunctor(0);
    Module = "module_t" or Module(0);
    Predicate = "predicate_t" or Predicate(0);
    FrameId = "fid_t" or FrameId(0);
    QueryId = "qid_t" or QueryId(0);
    Record = "record_t" or Record(0);
    Out<i64> = "int64_t *";
    Out<u64> = "uint64_t *";
    Out<usize> = "size_t *";
    Out<f64> = "double *";
    Out<CAtom> = "atom_t *";
    Out<CFunctor> = "functor_t *";
    Out<Module> = "module_t *";
    Out<*mut u8> = "char **";
}

macro_rules! words {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub struct $name(pub usize);
    )*};
}

// None of these is zero, which stands for none.
words! {
    /// Names one of the machine's roots.
    Handle
    /// The atom's cell.
    CAtom
    /// The functor's cell.
    CFunctor
    /// The cell of the module's name.
    Module
    /// One more than the index of a module's record.
    Predicate
    /// One more than a position among the call's open frames and queries.
    FrameId
    /// As [`FrameId`].
    QueryId
    /// The key of a stored term.
    Record
}

/// The error for a value that the interface never gave out, or has taken back.
#[cold]
pub fn invalid(kind: &'static str, value: usize) -> Throw {
    Throw::existence(kind, Template::Integer(value as i64))
}

impl From<Atom> for CAtom {
    fn from(atom: Atom) -> CAtom {
        CAtom(Cell::atom(atom).bits() as usize)
    }
}

impl CAtom {
    pub fn get(self) -> Result<Atom> {
        (Cell::from_bits(self.0 as u64).as_atom()).ok_or_else(|| invalid("atom_t", self.0))
    }
}

impl From<Functor> for CFunctor {
    fn from(functor: Functor) -> CFunctor {
        CFunctor(functor.cell().bits() as usize)
    }
}

impl CFunctor {
    pub fn get(self) -> Result<Functor> {
        let cell = Cell::from_bits(self.0 as u64);
        let is_functor = cell.tag() == Tag::Header && !cell.is_box_header();
        (is_functor.then(|| cell.as_functor())).ok_or_else(|| invalid("functor_t", self.0))
    }
}

impl From<Atom> for Module {
    fn from(name: Atom) -> Module {
        Module(CAtom::from(name).0)
    }
}

impl Module {
    /// The module's name, or `default` for `NULL`.
    pub fn or(self, default: Atom) -> Result<Atom> {
        match self.0 {
            0 => Ok(default),
            name => CAtom(name).get(),
        }
    }
}

/// Where C wants a result. It is null if C does not.
#[repr(transparent)]
pub struct Out<T>(*mut T);

impl<T: Copy> Out<T> {
    pub fn set(&self, value: T) {
        if !self.0.is_null() {
            // SAFETY: C passes the address of a `T`.
            unsafe { self.0.write(value) };
        }
    }

    /// Sets the result if there is one, and tells whether there is.
    pub fn offer(&self, value: Option<T>) -> bool {
        value.map(|value| self.set(value)).is_some()
    }

    /// For a parameter that is also an input.
    pub fn get(&self) -> Option<T> {
        // SAFETY: C passes the address of a `T` that it has initialised.
        unsafe { self.0.as_ref().copied() }
    }
}

/// Text that C owns, or that the engine keeps for it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Chars(*const c_char);

impl Chars {
    /// The length of a text that ends at its first zero.
    pub const TERMINATED: usize = usize::MAX;

    /// For a result only.
    pub fn of(start: *const u8) -> Chars {
        Chars(start.cast())
    }

    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    pub fn decode(self, length: usize, is_utf8: bool) -> Result<String> {
        let bytes = match length {
            0 => &[],
            _ if self.is_null() => return Err(invalid("char_pointer", 0)),
            // SAFETY: C passes a text that ends in a zero.
            Chars::TERMINATED => unsafe { CStr::from_ptr(self.0).to_bytes() },
            // SAFETY: C passes this many bytes.
            _ => unsafe { std::slice::from_raw_parts(self.0.cast(), length) },
        };
        match is_utf8 {
            true => String::from_utf8(bytes.into()).map_err(|_| Throw::representation("encoding")),
            false => Ok(bytes.iter().copied().map(char::from).collect()),
        }
    }

    /// A name, which the interface gives in ISO Latin-1.
    pub fn name(self) -> Result<String> {
        self.decode(Chars::TERMINATED, false)
    }
}

/// A copy of the bytes, for C to free.
pub fn malloc_copy(bytes: &[u8]) -> Result<*mut u8> {
    unsafe extern "C" {
        fn malloc(size: usize) -> *mut c_void;
    }
    // SAFETY: `malloc` takes any size.
    let copy: *mut u8 = unsafe { malloc(bytes.len()) }.cast();
    if copy.is_null() {
        return Err(Throw::out_of_memory());
    }
    // SAFETY: the new block has room for them.
    unsafe { copy.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
    Ok(copy)
}
