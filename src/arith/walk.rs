//! Evaluating an expression that is a term, however deep, shared or cyclic.

use super::{Evaluator, Function, Value};
use crate::term::{Atoms, Cell, Functor, Heap, Throw, View};
use hashbrown::HashMap;

/// Compound terms entered before the walk starts to look for sharing and cycles.
const FREE_STEPS: usize = 1000;
/// A shared subterm that draws random numbers is evaluated at each occurrence, which
/// can take exponential time. The walk gives up after this many such repeats.
const MAX_REPEATS: usize = 1 << 22;
const CACHE_SLOTS: usize = 64;

/// Maps functors to functions, so that evaluation need not compare names.
pub struct FunctionCache([Option<(Functor, Function)>; CACHE_SLOTS]);

impl Default for FunctionCache {
    fn default() -> FunctionCache {
        FunctionCache([None; CACHE_SLOTS])
    }
}

impl FunctionCache {
    #[inline]
    fn get(&mut self, atoms: &Atoms, functor: Functor) -> Result<Function, Throw> {
        let key = functor.name().index() as usize + functor.arity() * CACHE_SLOTS / 2;
        let slot = &mut self.0[key % CACHE_SLOTS];
        if let Some((cached, function)) = *slot
            && cached == functor
        {
            return Ok(function);
        }
        let function = Function::lookup(atoms.text(functor.name()), functor.arity())
            .ok_or_else(|| Throw::type_error("evaluable", functor))?;
        *slot = Some((functor, function));
        Ok(function)
    }
}

/// A compound term whose arguments are being evaluated.
struct Frame {
    term: Cell,
    function: Function,
    /// The values of the first `done` arguments.
    values: [Cell; 3],
    done: usize,
    /// The random generator's state on entry: if it is unchanged on exit, the value can be reused.
    random: u64,
}

#[derive(Default)]
pub struct Stacks {
    frames: Vec<Frame>,
}

#[derive(Clone, Copy)]
enum Visit {
    Open,
    Known(Cell),
    Random,
}

/// What the walk knows of the compound terms it has met.
#[derive(Default)]
struct Visits {
    steps: usize,
    repeats: usize,
    by_term: Option<HashMap<Cell, Visit>>,
}

impl Visits {
    /// Notes that a term is entered, or gives its value if that is known.
    #[inline]
    fn enter(&mut self, term: Cell) -> Result<Option<Cell>, Throw> {
        self.steps += 1;
        if self.steps <= FREE_STEPS {
            return Ok(None);
        }
        let by_term = self.by_term.get_or_insert_default();
        match by_term.insert(term, Visit::Open) {
            None => Ok(None),
            Some(Visit::Open) => Err(Throw::type_error("expression", term)),
            Some(Visit::Known(value)) => {
                by_term.insert(term, Visit::Known(value));
                Ok(Some(value))
            }
            Some(Visit::Random) if self.repeats == MAX_REPEATS => {
                Err(Throw::resource("expression_size"))
            }
            Some(Visit::Random) => {
                self.repeats += 1;
                Ok(None)
            }
        }
    }

    #[inline]
    fn leave(&mut self, term: Cell, visit: Visit) {
        if let Some(by_term) = &mut self.by_term {
            by_term.insert(term, visit);
        }
    }
}

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn walk(&mut self, expression: Cell) -> Value {
        let mut frames = std::mem::take(&mut self.state.stacks.frames);
        let value = self.walk_with(expression, &mut frames);
        if frames.capacity() <= FREE_STEPS {
            frames.clear();
            self.state.stacks.frames = frames;
        }
        value
    }

    fn walk_with(&mut self, mut term: Cell, frames: &mut Vec<Frame>) -> Value {
        let mut visits = Visits::default();
        loop {
            let mut value = match self.heap.compound(term) {
                Some((functor, [])) => self.leaf(functor.name().into())?,
                Some((functor, args)) if functor != Functor::LIST => {
                    let function = self.state.functions.get(self.atoms, functor)?;
                    let Some(known) = visits.enter(term)? else {
                        frames.push(Frame {
                            term,
                            function,
                            values: [Cell::NIL; 3],
                            done: 0,
                            random: self.state.random.state(),
                        });
                        term = self.heap.deref(args[0]);
                        continue;
                    };
                    known
                }
                _ if self.is_number(term) => term,
                _ => self.leaf(term)?,
            };
            term = loop {
                let Some(frame) = frames.last_mut() else {
                    return Ok(value);
                };
                frame.values[frame.done] = value;
                frame.done += 1;
                if frame.done < frame.function.arity() {
                    let next = self.heap.cell(Heap::arg_address(frame.term, frame.done));
                    break self.heap.deref(next);
                }
                value = self.apply(frame.function, &frame.values[..frame.done])?;
                let visit = if frame.random == self.state.random.state() {
                    Visit::Known(value)
                } else {
                    Visit::Random
                };
                visits.leave(frame.term, visit);
                frames.pop();
            };
        }
    }

    /// The value of a variable, an atom, a string or a list.
    fn leaf(&mut self, term: Cell) -> Value {
        match self.heap.view(term) {
            View::Atom(name) => {
                let functor = Functor::new(name, 0);
                let function = self.state.functions.get(self.atoms, functor)?;
                self.constant(function)
            }
            View::String(text) => only_code(text).ok_or_else(|| Throw::type_error("[]", term)),
            View::Compound(functor, _) if self.iso => Err(Throw::type_error("evaluable", functor)),
            View::Compound(_, &[head, tail]) if self.heap.deref(tail) == Cell::NIL => {
                self.character_code(self.heap.deref(head))
            }
            View::Compound(..) => Err(Throw::type_error("[]", term)),
            _ => Err(Throw::instantiation()),
        }
    }

    /// The value of `[Character]`.
    fn character_code(&self, character: Cell) -> Value {
        match self.heap.view(character) {
            View::Small(0..=0x10_ffff) => Some(character),
            View::Atom(name) => only_code(self.atoms.text(name)),
            _ => None,
        }
        .ok_or_else(|| Throw::expected("character", character))
    }
}

fn only_code(text: &str) -> Option<Cell> {
    let mut characters = text.chars();
    let first = characters.next()?;
    (characters.next().is_none()).then(|| Cell::count(first as usize))
}
