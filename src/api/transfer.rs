//! Copying terms between the host and a heap. Both ways keep sharing and cycles.

use super::term::{Graph, Repr, Slot, Term, position, unique_number};
use super::{Error, IntoTerm, Result};
use crate::flags::{Dialect, Flags};
use crate::machine::Machine;
use crate::syntax::{Operators, Reader, Scope, Syntax, WriteOptions, Writer};
use crate::term::{Atom, Atoms, Cell, Functor, Heap, Template, Terms, View};
use hashbrown::HashMap;
use std::sync::Arc;

/// The heap's variables that stand for the host's. Valid only until Prolog code runs.
#[derive(Default)]
pub(super) struct Variables {
    /// In order of appearance.
    pub named: Vec<(String, Cell)>,
    by_name: HashMap<String, Cell>,
    nameless: HashMap<(u64, u32), Cell>,
    /// The first [`Unconvertible`] that an import has met.
    failure: Option<Error>,
}

/// The object that stands in a term for a value which could not be converted, since `into_term` cannot fail.
pub(super) struct Unconvertible(pub Error);

impl Variables {
    /// Those of an [`Exported`] batch, as they are now.
    pub fn of_batch(batch: u64, cells: &[Cell]) -> Variables {
        let numbered = (0..).zip(cells);
        Variables {
            nameless: numbered.map(|(i, &cell)| ((batch, i), cell)).collect(),
            ..Variables::default()
        }
    }

    pub fn name(&mut self, name: &str, cell: Cell) -> Cell {
        self.named.push((name.to_owned(), cell));
        self.by_name.insert(name.to_owned(), cell);
        cell
    }

    pub fn find(&self, name: &str) -> Option<Cell> {
        self.by_name.get(name).copied()
    }
}

/// Puts a term on a machine's heap.
pub(super) fn import(m: &mut Machine, term: &Term, variables: &mut Variables) -> Cell {
    m.interning(|m| Importer::new(&mut m.heap, &mut m.atoms, variables).run(term))
}

/// As [`import`], for a value of the host's, whose conversion may have failed.
pub(super) fn import_value(
    m: &mut Machine,
    term: &Term,
    variables: &mut Variables,
) -> Result<Cell> {
    let cell = import(m, term, variables);
    variables.failure.take().map_or(Ok(cell), Err)
}

struct Importer<'a, 't> {
    heap: &'a mut Heap,
    atoms: &'a mut Atoms,
    variables: &'a mut Variables,
    /// By the address of a graph, string or integer, and the position in it.
    copies: HashMap<(usize, u32), Cell>,
    /// New compound terms, and the arguments that they are still to get.
    unfinished: Vec<(Cell, &'t Graph, &'t [Slot])>,
}

impl<'a, 't> Importer<'a, 't> {
    fn new(heap: &'a mut Heap, atoms: &'a mut Atoms, variables: &'a mut Variables) -> Self {
        Importer {
            heap,
            atoms,
            variables,
            copies: HashMap::new(),
            unfinished: Vec::new(),
        }
    }

    fn run(&mut self, term: &'t Term) -> Cell {
        let root = self.outermost(term);
        while let Some((copy, graph, args)) = self.unfinished.pop() {
            for (index, arg) in args.iter().enumerate() {
                let value = match arg {
                    Slot::Term(term) => self.outermost(term),
                    &Slot::Inner(at) => self.compound(graph, at),
                    Slot::Functor { .. } => unreachable!("a functor is no argument"),
                };
                // The cell is newer than any choice point, so it needs no trailing.
                self.heap.initialise(Heap::arg_address(copy, index), value);
            }
        }
        root
    }

    fn outermost(&mut self, term: &'t Term) -> Cell {
        let heap = &mut *self.heap;
        match &term.0 {
            Repr::Named(name) => match self.variables.find(name) {
                Some(cell) => cell,
                None => self.variables.name(name, heap.var()),
            },
            &Repr::Nameless(batch, number) => {
                let entry = self.variables.nameless.entry((batch, number));
                *entry.or_insert_with(|| heap.var())
            }
            Repr::Integer(value) => heap.integer(*value),
            Repr::Float(value) => heap.float(*value),
            Repr::Atom(name) => self.atoms.intern(name).into(),
            Repr::Opaque(object) => {
                if let Some(failed) = object.downcast::<Unconvertible>() {
                    (self.variables.failure).get_or_insert_with(|| failed.0.clone());
                }
                self.atoms.intern_object(object).into()
            }
            Repr::Big(value) => {
                let entry = self.copies.entry((Arc::as_ptr(value).addr(), 0));
                *entry.or_insert_with(|| heap.big(value))
            }
            Repr::String(text) => {
                let entry = self.copies.entry((Arc::as_ptr(text).addr(), 0));
                *entry.or_insert_with(|| heap.string(text))
            }
            Repr::Compound(graph, at) => self.compound(graph, *at),
        }
    }

    fn compound(&mut self, graph: &'t Graph, at: u32) -> Cell {
        let entry = self.copies.entry((std::ptr::from_ref(graph).addr(), at));
        *entry.or_insert_with(|| {
            let (name, args) = graph.node(at);
            let functor = Functor::new(self.atoms.intern(name), args.len());
            let copy = match args {
                [] => self.heap.compound_term(functor, &[]),
                _ => self.heap.fresh_structure(functor),
            };
            self.unfinished.push((copy, graph, args));
            copy
        })
    }
}

/// Terms copied out together, so that they share their variables.
pub(super) struct Exported {
    pub terms: Vec<Term>,
    pub batch: u64,
    /// The originals of the batch's variables, by number.
    pub variables: Vec<Cell>,
}

/// Copies terms out of a heap or a stored term, without their attributes.
pub(super) fn export_all(from: &Terms, atoms: &Atoms, cells: &[Cell]) -> Exported {
    export_with(from, atoms, cells, HashMap::new())
}

/// `leaves` has the terms that some variables are to become.
fn export_with(
    from: &Terms,
    atoms: &Atoms,
    cells: &[Cell],
    leaves: HashMap<Cell, Term>,
) -> Exported {
    let mut exporter = Exporter {
        from,
        atoms,
        batch: unique_number(),
        slots: Vec::new(),
        variables: Vec::new(),
        leaves,
        positions: HashMap::new(),
        unfinished: Vec::new(),
    };
    let roots: Vec<Slot> = cells.iter().map(|&cell| exporter.outermost(cell)).collect();
    while let Some((at, args)) = exporter.unfinished.pop() {
        for (index, &arg) in args.iter().enumerate() {
            exporter.slots[at + 1 + index] = exporter.outermost(arg);
        }
    }
    let graph = Arc::new(Graph(exporter.slots));
    Exported {
        terms: roots.iter().map(|root| graph.term(root)).collect(),
        batch: exporter.batch,
        variables: exporter.variables,
    }
}

pub(super) fn export(from: &Terms, atoms: &Atoms, cell: Cell) -> Term {
    match from.view(cell) {
        View::Small(value) => value.into_term(),
        View::Float(value) => value.into_term(),
        _ => export_all(from, atoms, &[cell]).terms.swap_remove(0),
    }
}

struct Exporter<'a> {
    from: &'a Terms,
    atoms: &'a Atoms,
    batch: u64,
    slots: Vec<Slot>,
    variables: Vec<Cell>,
    leaves: HashMap<Cell, Term>,
    /// Of compound terms, and of the atoms that name them.
    positions: HashMap<Cell, u32>,
    unfinished: Vec<(usize, &'a [Cell])>,
}

impl<'a> Exporter<'a> {
    fn outermost(&mut self, cell: Cell) -> Slot {
        let cell = self.from.deref(cell);
        let leaves = &mut self.leaves;
        let mut shared = |make: &mut dyn FnMut() -> Term| {
            Slot::Term(leaves.entry(cell).or_insert_with(make).clone())
        };
        match self.from.view(cell) {
            View::Small(value) => Slot::Term(value.into_term()),
            View::Float(value) => Slot::Term(value.into_term()),
            View::Big(value) => shared(&mut || value.to_bigint().into_term()),
            View::String(text) => shared(&mut || Term::string(text)),
            View::Atom(atom) => shared(&mut || match self.atoms.object(atom) {
                Some(object) => Term(Repr::Opaque(object.clone())),
                None => Term::atom(self.atoms.text(atom)),
            }),
            View::Var(var) => shared(&mut || {
                self.variables.push(var);
                Term(Repr::Nameless(
                    self.batch,
                    position(self.variables.len() - 1),
                ))
            }),
            View::Compound(functor, args) => Slot::Inner(self.compound(cell, functor.name(), args)),
        }
    }

    fn compound(&mut self, cell: Cell, name: Atom, args: &'a [Cell]) -> u32 {
        let slots = &mut self.slots;
        let name = *self.positions.entry(name.into()).or_insert_with(|| {
            slots.push(Slot::Term(Term::atom(self.atoms.text(name))));
            position(slots.len() - 1)
        });
        *self.positions.entry(cell).or_insert_with(|| {
            let (at, arity) = (slots.len(), position(args.len()));
            slots.push(Slot::Functor { name, arity });
            slots.resize_with(at + 1 + args.len(), || Slot::Inner(0));
            self.unfinished.push((at, args));
            position(at)
        })
    }
}

/// A heap without an engine. Copying the host's terms to it lets them use the engine's writer
/// and comparison, and the reader can fill it.
#[derive(Default)]
pub(super) struct Scratch {
    heap: Heap,
    atoms: Atoms,
    variables: Variables,
}

impl Scratch {
    fn import<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Vec<Cell> {
        let mut importer = Importer::new(&mut self.heap, &mut self.atoms, &mut self.variables);
        terms.into_iter().map(|term| importer.run(term)).collect()
    }

    /// Reads a text that holds one term.
    pub fn read(mut self, text: &str) -> Result<Term> {
        let operators = Operators::new(Dialect::Swi, &mut self.atoms);
        let (mut reader, syntax) = (Reader::default(), default_syntax(&operators));
        match reader.read_whole(text, &mut self.heap, &mut self.atoms, &syntax) {
            Ok(Some(cell)) => {
                let names = (reader.variables()).map(|it| (it.cell, Term::var(it.name)));
                let mut exported = export_with(&self.heap, &self.atoms, &[cell], names.collect());
                Ok(exported.terms.swap_remove(0))
            }
            Ok(None) => Err(Error::formal("syntax_error", ["end_of_file"])
                .saying("syntax error: the text holds no term".to_owned())),
            Err(error) => {
                let message = error.to_string();
                let ball = Template::compound("error", error.into_parts());
                let ball = ball.build(&mut self.heap, &mut self.atoms);
                Err(Error::new(export(&self.heap, &self.atoms, ball)).saying(message))
            }
        }
    }

    pub fn identical(mut self, left: &Term, right: &Term) -> bool {
        let cells = self.import([left, right]);
        self.heap.identical(cells[0], cells[1])
    }

    /// The quoted text of each term, with one numbering of their variables.
    pub fn texts<'t>(
        mut self,
        terms: impl IntoIterator<Item = &'t Term>,
        priority: u16,
    ) -> Vec<String> {
        let cells = self.import(terms);
        let mut options = WriteOptions {
            quoted: true,
            priority,
            ..WriteOptions::default()
        };
        let all = self.heap.list(cells.iter().copied());
        let names = &mut options.substitutes;
        names.extend(
            self.variables
                .named
                .drain(..)
                .map(|(name, cell)| (cell, name)),
        );
        let mut unused = (0_usize..)
            .map(|number| format!("_{number}"))
            .filter(|name| self.variables.find(name).is_none());
        for var in self.heap.variables(all) {
            names
                .entry(var)
                .or_insert_with(|| unused.next().unwrap_or_default());
        }

        let operators = Operators::new(Dialect::Swi, &mut self.atoms);
        let writer = Writer {
            terms: &self.heap,
            atoms: &self.atoms,
            syntax: default_syntax(&operators),
        };
        // Sharing can make the text exponentially longer than the term. Past this limit, the
        // term is written in factored form instead, with each shared subterm once.
        options.limit = (1 << 20) + 256 * self.heap.top() + 16 * self.atoms.bytes();
        let factored = WriteOptions {
            shared: true,
            limit: options.limit.max(WriteOptions::default().limit),
            ..options.clone()
        };
        let text = |cell| {
            let text = writer.text(cell, &options);
            text.or_else(|_| writer.text(cell, &factored))
                .unwrap_or_else(|_| "...".to_owned())
        };
        cells.into_iter().map(text).collect()
    }
}

fn default_syntax(operators: &Operators) -> Syntax<'_> {
    Syntax {
        operators,
        scope: Scope::USER,
        flags: Flags::new(Dialect::Swi),
    }
}
