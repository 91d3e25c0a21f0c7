//! Text between C and terms. C's text is ISO Latin-1 unless a flag asks for UTF-8.

use super::call::Call;
use super::state::Foreign;
use super::terms::kind;
use super::types::{CAtom, Chars, Handle, Out, Result, invalid, malloc_copy};
use crate::arguments::TextKind;
use crate::syntax::{Reader, Syntax, WriteOptions};
use crate::term::{Atom, Cell, Functor, Throw, View};
use flag::*;
use std::borrow::Cow;
use std::collections::VecDeque;
use std::ffi::{c_int, c_uint};

/// The lowest byte is left for a kind of term, which `PL_put_chars` combines with these.
pub mod flag {
    c_constants!(std::ffi::c_uint:
        CVT_ATOM = 1 << 8, CVT_STRING = 1 << 9, CVT_LIST = 1 << 10, CVT_INTEGER = 1 << 11,
        CVT_FLOAT = 1 << 12, CVT_VARIABLE = 1 << 13, CVT_WRITE = 1 << 14, CVT_WRITEQ = 1 << 15,
        CVT_WRITE_CANONICAL = 1 << 16, CVT_EXCEPTION = 1 << 17,
        BUF_STACK = 1 << 18, BUF_MALLOC = 1 << 19, REP_UTF8 = 1 << 20,
    );
}

/// How many texts stay valid if C has asked for no buffer.
const RECENT_TEXTS: usize = 512;

/// The texts that a call has been lent.
#[derive(Default)]
pub struct Buffers {
    stack: Vec<Vec<u8>>,
    recent: VecDeque<Vec<u8>>,
}

/// The text's bytes and a zero, if the encoding has all its characters.
fn encode(text: &str, flags: c_uint) -> Option<Vec<u8>> {
    if flags & REP_UTF8 != 0 {
        return Some([text.as_bytes(), &[0]].concat());
    }
    let characters = text.chars().chain(['\0']);
    characters.map(|it| u8::try_from(it).ok()).collect()
}

impl Call<'_> {
    /// The text of a term, if the flags admit its kind.
    fn text_of(&self, term: Cell, flags: c_uint) -> Result<Option<Cow<'_, str>>> {
        let m = &*self.m;
        let admits = |wanted| flags & wanted != 0;
        let text = match m.heap.view(term) {
            View::Atom(Atom::NIL) | View::Compound(Functor::LIST, _) => {
                (admits(CVT_LIST).then(|| m.need_text(term).ok())).flatten()
            }
            View::Atom(_) if admits(CVT_ATOM) => m.atomic_text(term),
            View::String(_) if admits(CVT_STRING) => m.atomic_text(term),
            View::Small(_) | View::Big(_) if admits(CVT_INTEGER) => m.atomic_text(term),
            View::Float(_) if admits(CVT_FLOAT) => m.atomic_text(term),
            _ => None,
        };
        let writes = admits(CVT_WRITE | CVT_WRITEQ | CVT_WRITE_CANONICAL)
            || term.is_var() && admits(CVT_VARIABLE);
        if text.is_some() || !writes {
            return Ok(text);
        }
        let options = WriteOptions {
            quoted: admits(CVT_WRITEQ | CVT_WRITE_CANONICAL),
            ignore_ops: admits(CVT_WRITE_CANONICAL),
            numbervars: !admits(CVT_WRITE_CANONICAL),
            limit: m.bytes_free(),
            ..WriteOptions::default()
        };
        Ok(Some(m.writer(self.module).text(term, &options)?.into()))
    }

    /// The atom's text in ISO Latin-1, and its length. It stays for as long as the atom.
    fn atom_text(&mut self, atom: Atom) -> Option<(*mut u8, usize)> {
        if !self.m.state::<Foreign>().atom_texts.contains_key(&atom) {
            let bytes = encode(self.m.atoms.text(atom), 0)?;
            self.m.state::<Foreign>().atom_texts.insert(atom, bytes);
        }
        let bytes = self.m.state::<Foreign>().atom_texts.get_mut(&atom)?;
        Some((bytes.as_mut_ptr(), bytes.len() - 1))
    }

    /// Puts bytes where the flags ask for them.
    fn lend(&mut self, mut bytes: Vec<u8>, flags: c_uint) -> Result<*mut u8> {
        if flags & BUF_MALLOC != 0 {
            return malloc_copy(&bytes);
        }
        let (start, buffers) = (bytes.as_mut_ptr(), &mut self.buffers);
        if flags & BUF_STACK != 0 {
            buffers.stack.push(bytes);
        } else {
            buffers.recent.truncate(RECENT_TEXTS - 1);
            buffers.recent.push_front(bytes);
        }
        Ok(start)
    }

    fn new_text(&mut self, flags: c_int, length: usize, text: Chars) -> Result<Cell> {
        let kind = match flags & 0xff {
            kind::PL_ATOM => TextKind::Atom,
            kind::PL_STRING => TextKind::String,
            kind::PL_CODE_LIST => TextKind::Codes,
            kind::PL_CHAR_LIST => TextKind::Chars,
            other => return Err(invalid("text_type", other as usize)),
        };
        let text = text.decode(length, flags as c_uint & REP_UTF8 != 0)?;
        self.m.new_text(kind, &text)
    }
}

/// The type that an error says the flags asked for.
fn expected_type(flags: c_uint) -> &'static str {
    let admits = |wanted| flags & wanted != 0;
    match admits(CVT_LIST) {
        true if admits(CVT_ATOM | CVT_INTEGER | CVT_FLOAT) => "text",
        true => "list",
        false if admits(CVT_INTEGER | CVT_FLOAT) => "atomic",
        false if admits(CVT_STRING) && !admits(CVT_ATOM) => "string",
        false => "atom",
    }
}

c_functions!(
    fn PL_get_nchars(
        c: &mut Call,
        term: Handle,
        length: Out<usize>,
        text: Out<*mut u8>,
        flags: c_uint,
    ) -> Result<bool> {
        let term = c.get(term)?;
        let refuse = |error| (flags & CVT_EXCEPTION == 0).then_some(false).ok_or(error);
        let Some(found) = c.text_of(term, flags)? else {
            return refuse(Throw::expected(expected_type(flags), term));
        };
        let Some(bytes) = encode(&found, flags) else {
            return refuse(Throw::representation("encoding"));
        };
        length.set(bytes.len() - 1);
        // An atom's text outlives the call, unless C wants a copy or another form of it.
        let lasting = (term.as_atom().filter(|_| flags & BUF_MALLOC == 0))
            .filter(|&atom| encode(c.m.atoms.text(atom), 0).as_ref() == Some(&bytes));
        match lasting.and_then(|atom| c.atom_text(atom)) {
            Some((start, _)) => text.set(start),
            None => text.set(c.lend(bytes, flags)?),
        }
        Ok(true)
    }

    fn PL_atom_nchars(c: &mut Call, atom: CAtom, length: Out<usize>) -> Result<Chars> {
        let (start, count) = c.atom_text(atom.get()?).unwrap_or_default();
        length.set(count);
        Ok(Chars::of(start))
    }

    fn PL_put_chars(
        c: &mut Call,
        to: Handle,
        flags: c_int,
        length: usize,
        text: Chars,
    ) -> Result<bool> {
        let term = c.new_text(flags, length, text)?;
        c.set_new(to, term)
    }

    fn PL_unify_chars(
        c: &mut Call,
        term: Handle,
        flags: c_int,
        length: usize,
        text: Chars,
    ) -> Result<bool> {
        let new = c.new_text(flags, length, text)?;
        c.unify(term, new)
    }

    /// After a syntax error, it fails and leaves the error in `to`. `CVT_EXCEPTION` raises it instead.
    fn PL_put_term_from_chars(
        c: &mut Call,
        to: Handle,
        flags: c_int,
        length: usize,
        text: Chars,
    ) -> Result<bool> {
        let (flags, module) = (flags as c_uint, c.module);
        let text = text.decode(length, flags & REP_UTF8 != 0)?;
        let read = c.m.interning(|m| {
            let syntax = Syntax {
                operators: &m.operators,
                scope: m.scope(module),
                flags: m.flags,
            };
            Reader::default().read_whole(&text, &mut m.heap, &mut m.atoms, &syntax)
        });
        match read {
            Ok(term) => c.set_new(to, term.unwrap_or(Atom::END_OF_FILE.into())),
            Err(error) if flags & CVT_EXCEPTION != 0 => Err(error.into()),
            Err(error) => {
                let ball = c.ball_of(error.into()).unwrap_or(Cell::NIL);
                c.set_new(to, ball).map(|_| false)
            }
        }
    }

    /// The atom is registered.
    fn PL_new_atom_mbchars(
        c: &mut Call,
        encoding: c_int,
        length: usize,
        text: Chars,
    ) -> Result<CAtom> {
        let atom = c.new_text(encoding | kind::PL_ATOM, length, text)?;
        let atom = c.m.need_atom(atom)?;
        c.m.state::<Foreign>().register(atom);
        Ok(atom.into())
    }

    fn PL_register_atom(c: &mut Call, atom: CAtom) -> Result<()> {
        c.m.state::<Foreign>().register(atom.get()?);
        Ok(())
    }

    fn PL_unregister_atom(c: &mut Call, atom: CAtom) -> Result<()> {
        let (atom, registered) = (atom.get()?, &mut c.m.state::<Foreign>().registered);
        if let Some(count @ 2..) = registered.remove(&atom) {
            registered.insert(atom, count - 1);
        }
        Ok(())
    }

    fn minilog_nil(_c: &mut Call) -> Result<CAtom> {
        Ok(Atom::NIL.into())
    }

    fn minilog_mark_strings(c: &mut Call) -> Result<usize> {
        Ok(c.buffers.stack.len())
    }

    fn minilog_release_strings(c: &mut Call, mark: usize) -> Result<()> {
        c.buffers.stack.truncate(mark);
        Ok(())
    }
);
