//! The parts of a head that a hash index looks at: any arguments, to any depth.
//!
//! Invariant: if two heads unify and both have a key, their keys are equal.

use super::Key;
use crate::term::{Cell, Functor, Terms};

/// Bounds the recursion over terms that are only partly ground. A ground part may be of any depth.
const MAX_DEPTH: usize = 64;

#[derive(PartialEq, Eq)]
pub enum Shape {
    /// The outermost layer of one argument.
    Argument(usize),
    /// A part of each argument. A `Whole` part counts only up to `budget` subterms.
    Combination { parts: Box<[Part]>, budget: usize },
}

#[derive(PartialEq, Eq)]
pub enum Part {
    Ignored,
    Outermost,
    /// A ground term.
    Whole,
    /// Parts of the arguments of a term with this functor, and the outermost layer of any other term.
    Inside(Functor, Box<[Part]>),
}

/// The arguments of a head, or of a term inside one.
pub type Arguments<'a> = (&'a Terms, &'a [Cell]);

impl Shape {
    /// The parts that are bound both in a call and in most of a sample of the clauses.
    pub fn common_to(call: Arguments, sample: &[Arguments], budget: usize) -> Shape {
        let mut design = Design {
            budget,
            parts_left: budget,
        };
        let parts = design.parts(call, sample, 0);
        Shape::Combination { parts, budget }
    }

    /// `None` where a variable is in the way.
    #[inline(always)]
    pub fn key(&self, terms: &Terms, args: &[Cell]) -> Option<Key> {
        match self {
            &Shape::Argument(index) => Key::of(terms, args[index]),
            Shape::Combination { parts, budget } => combined_key(parts, *budget, (terms, args)),
        }
    }
}

#[inline(never)]
fn combined_key(parts: &[Part], budget: usize, (terms, args): Arguments) -> Option<Key> {
    let mut hasher = Hasher::new(terms, budget);
    hasher.add_parts(parts, args)?;
    Some(Key::hashed(hasher.hash, &[]))
}

struct Design {
    budget: usize,
    /// Ends the walk over a cyclic call.
    parts_left: usize,
}

impl Design {
    fn parts(&mut self, call: Arguments, sample: &[Arguments], depth: usize) -> Box<[Part]> {
        let part = |(index, &arg): (usize, &Cell)| {
            let column = sample.iter().map(|&(terms, args)| (terms, args[index]));
            self.part(call.0, arg, &column.collect::<Vec<_>>(), depth)
        };
        call.1.iter().enumerate().map(part).collect()
    }

    fn part(&mut self, terms: &Terms, term: Cell, sample: &[(&Terms, Cell)], depth: usize) -> Part {
        let budget = self.budget;
        let holds_for_most = |test: &dyn Fn(&Terms, Cell) -> bool| {
            let count = sample.iter().filter(|it| test(it.0, it.1)).count();
            test(terms, term) && count > 0 && 4 * count >= 3 * sample.len()
        };
        if !holds_for_most(&|terms, term| !terms.deref(term).is_var()) {
            return Part::Ignored;
        }
        if holds_for_most(&|terms, term| Hasher::new(terms, budget).add_whole(term).is_some()) {
            return Part::Whole;
        }
        match terms.compound(term) {
            Some((functor, args)) if depth < MAX_DEPTH && args.len() <= self.parts_left => {
                self.parts_left -= args.len();
                let alike = sample.iter().filter_map(|&(terms, term)| {
                    let (own, args) = terms.compound(term)?;
                    (own == functor).then_some((terms, args))
                });
                let alike: Vec<_> = alike.collect();
                Part::Inside(functor, self.parts((terms, args), &alike, depth + 1))
            }
            _ => Part::Outermost,
        }
    }
}

struct Hasher<'a> {
    terms: &'a Terms,
    budget: usize,
    hash: u64,
    /// The arguments that wait while an earlier one is walked.
    work: Vec<&'a [Cell]>,
}

impl<'a> Hasher<'a> {
    fn new(terms: &'a Terms, budget: usize) -> Hasher<'a> {
        Hasher {
            terms,
            budget,
            hash: 0,
            work: Vec::new(),
        }
    }

    #[inline(always)]
    fn add_outermost(&mut self, term: Cell) -> Option<()> {
        self.hash = Key::mix(self.hash, Key::of(self.terms, term)?.0.bits());
        Some(())
    }

    fn add_parts(&mut self, parts: &[Part], args: &[Cell]) -> Option<()> {
        for (part, &arg) in parts.iter().zip(args) {
            match part {
                Part::Ignored => {}
                Part::Outermost => self.add_outermost(arg)?,
                Part::Whole => self.add_whole(arg)?,
                Part::Inside(functor, parts) => {
                    self.add_outermost(arg)?;
                    if let Some((_, args)) = self.terms.compound(arg).filter(|it| it.0 == *functor)
                    {
                        self.add_parts(parts, args)?;
                    }
                }
            }
        }
        Some(())
    }

    /// Walks the term as a tree, from the left, so that sharing makes no difference.
    fn add_whole(&mut self, mut term: Cell) -> Option<()> {
        self.work.clear();
        let mut rest: &[Cell] = &[];
        for _ in 0..self.budget {
            self.add_outermost(term)?;
            if let Some((_, args)) = self.terms.compound(term) {
                if !rest.is_empty() {
                    self.work.push(rest);
                }
                rest = args;
            }
            if rest.is_empty() {
                rest = self.work.pop().unwrap_or_default();
            }
            match rest.split_off_first() {
                Some(&next) => term = next,
                None => break,
            }
        }
        Some(())
    }
}
