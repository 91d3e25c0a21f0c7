//! Short text for any term: huge, cyclic, or still being built.
//!
//! A bounded part of the term is copied, and the ordinary writer writes the copy.

use crate::machine::Machine;
use crate::syntax::{ARGUMENT_PRIORITY, WriteOptions, Writer, numbered_variable, quote_atom};
use crate::term::{Atom, Cell, Functor, Heap, Tag, Terms, View};

/// The most subterms of one term that are written, which also bounds the recursion here.
const MAX_SUBTERMS: usize = 200;
/// The most characters of an atom or a string that are written.
const MAX_CHARACTERS: usize = 80;
/// The most limbs of an integer that is written in full.
const MAX_LIMBS: usize = 4;

pub struct Excerpts {
    copy: Heap,
    options: WriteOptions,
}

impl Default for Excerpts {
    fn default() -> Excerpts {
        Excerpts {
            copy: Heap::default(),
            options: WriteOptions {
                quoted: true,
                priority: ARGUMENT_PRIORITY,
                ..WriteOptions::default()
            },
        }
    }
}

/// What to write, and how much of it.
pub struct Request<'a> {
    pub terms: &'a Terms,
    /// Deeper subterms, and later elements of a list, are written as `...`.
    pub depth: usize,
    pub name_variable: &'a mut dyn FnMut(Cell) -> String,
}

impl Excerpts {
    pub fn term(&mut self, m: &Machine, request: Request, term: Cell) -> String {
        self.write(m, request, |copier, depth| copier.copy(term, depth))
    }

    /// `name(args...)`. The limits on depth and size apply to each argument separately.
    pub fn goal(&mut self, m: &Machine, request: Request, name: Atom, args: &[Cell]) -> String {
        self.write(m, request, |copier, depth| {
            let copy = |&arg| {
                copier.subterms_left = MAX_SUBTERMS;
                copier.copy(arg, depth)
            };
            let args: Vec<_> = args.iter().map(copy).collect();
            copier.out.copy.structure(name, &args)
        })
    }

    /// A term of a clause, with its variables named `A`, `B` and so on.
    pub fn stored(&mut self, m: &Machine, terms: &Terms, term: Cell, depth: usize) -> String {
        let mut seen = Vec::new();
        let name_variable = &mut |var| {
            let number = seen.iter().position(|&known| known == var);
            numbered_variable(number.unwrap_or_else(|| {
                seen.push(var);
                seen.len() - 1
            }) as u64)
        };
        let request = Request {
            terms,
            depth,
            name_variable,
        };
        self.term(m, request, term)
    }

    fn write(
        &mut self,
        m: &Machine,
        request: Request,
        copy: impl FnOnce(&mut Copier, usize) -> Cell,
    ) -> String {
        self.copy.cells.truncate(Heap::FIXED_CELLS);
        self.options.substitutes.clear();
        let depth = request.depth;
        let mut copier = Copier {
            m,
            out: self,
            request,
            enclosing: Vec::new(),
            subterms_left: MAX_SUBTERMS,
        };
        let term = copy(&mut copier, depth);
        let writer = Writer {
            terms: &self.copy,
            ..m.writer(Atom::USER)
        };
        // The copy is far below the writer's limit, which is its only error.
        writer.text(term, &self.options).unwrap_or_default()
    }
}

struct Copier<'a, 'b> {
    m: &'a Machine,
    out: &'a mut Excerpts,
    request: Request<'b>,
    /// The compound terms being copied. To meet one again is to have found a cycle.
    enclosing: Vec<Cell>,
    subterms_left: usize,
}

impl Copier<'_, '_> {
    fn text(&mut self, text: impl Into<String>) -> Cell {
        let place = self.out.copy.var();
        self.out.options.substitutes.insert(place, text.into());
        place
    }

    fn copy(&mut self, term: Cell, depth: usize) -> Cell {
        let terms = self.request.terms;
        let term = terms.deref(term);
        if self.subterms_left == 0 {
            return self.text("...");
        }
        self.subterms_left -= 1;
        if term.is_compound() {
            return self.compound(term, depth);
        }
        match terms.view(term) {
            View::Var(var) => {
                let name = (self.request.name_variable)(var);
                self.text(name)
            }
            View::Atom(atom) => match shortened(self.m.atoms.text(atom)) {
                Some(text) => self.text(quote_atom(&text, false)),
                None => term,
            },
            View::String(text) => self
                .out
                .copy
                .string(shortened(text).as_deref().unwrap_or(text)),
            View::Big(big) if big.limbs.len() > MAX_LIMBS => {
                self.text(format!("<integer of {} words>", big.limbs.len()))
            }
            View::Big(_) | View::Float(_) => {
                let length = 1 + terms.box_parts(term).1.len();
                let cells = &terms.cells()[term.address()..][..length];
                Cell::pointer(Tag::Boxed, self.out.copy.push(cells))
            }
            View::Small(_) | View::Compound(..) => term,
        }
    }

    /// Arguments that the emulator has yet to write lie beyond the heap's top, and come out as `_`.
    fn compound(&mut self, term: Cell, depth: usize) -> Cell {
        if depth == 0 || self.enclosing.contains(&term) {
            return self.text("...");
        }
        let cells = self.request.terms.cells();
        let functor = match term.tag() {
            Tag::List => Functor::LIST,
            _ => cells[term.address()].as_functor(),
        };
        self.enclosing.push(term);
        let mut args = Vec::new();
        for index in 0..functor.arity() {
            let is_last = self.subterms_left == 0 && index >= 2;
            args.push(match cells.get(Heap::arg_address(term, index)) {
                Some(&arg) => self.copy(arg, depth - 1),
                None => self.text("_"),
            });
            if is_last || args.len() > MAX_SUBTERMS {
                break;
            }
        }
        self.enclosing.pop();
        self.out.copy.structure(functor.name(), &args)
    }
}

fn shortened(text: &str) -> Option<String> {
    let (end, _) = text.char_indices().nth(MAX_CHARACTERS)?;
    Some(format!("{}...", &text[..end]))
}
