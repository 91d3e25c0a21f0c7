//! Terms to text, with a stack of steps in place of recursion.

use super::operators::{Fixity, MAX_PRIORITY, Operator};
use super::spelling::{self, Escapes, numbered_variable};
use super::{ARGUMENT_PRIORITY, Syntax, WriteOptions, format_float};
use crate::term::{Atom, Atoms, Cell, Functor, Terms, Throw, View};
use hashbrown::HashMap;
use std::fmt::Write;

/// Writes the terms of one heap, or of one stored term.
#[derive(Clone, Copy)]
pub struct Writer<'a> {
    pub terms: &'a Terms,
    pub atoms: &'a Atoms,
    pub syntax: Syntax<'a>,
}

/// Up to this `max_depth`, the depth limit alone ends a cycle. Beyond it cycles are factored, since
/// one can grow the stack of steps without writing any text, and so never meet the size limit.
const DEEPEST_CUT: usize = 1 << 16;
/// Past this many subterms, `cycles(true)` factors the shared ones too. The text could otherwise be exponential.
const ENORMOUS: usize = 1 << 22;

impl Writer<'_> {
    /// The text of a term; see [`write`](Self::write).
    pub fn text(&self, term: Cell, options: &WriteOptions) -> Result<String, Throw> {
        let mut out = String::new();
        self.write(&mut out, term, options)?;
        Ok(out)
    }

    /// Appends a term to `out`. A cyclic one comes out as `@(Template, Substitutions)`,
    /// unless `max_depth` cuts it short.
    ///
    /// # Errors
    /// `resource_error(memory)` once the text passes the limit; `out` is then as it was.
    pub fn write(&self, out: &mut String, term: Cell, options: &WriteOptions) -> Result<(), Throw> {
        let factors = self.factors(term, options);
        let mut job = Job {
            writer: *self,
            options,
            start: out.len(),
            out,
            steps: Vec::new(),
            factors: factors.iter().copied().zip(1..).collect(),
            after_operator: None,
        };
        // A term that only looks factored is wrapped, so that it reads back as itself.
        let looks_factored =
            (options.cycles || options.shared) && self.terms.matches::<2>(term, Atom::AT).is_some();
        if factors.is_empty() && !looks_factored {
            job.term(term, Place::alone(options.priority, 1));
        } else {
            job.factored(term, &factors);
        }
        job.run()
    }

    /// The subterms to write as variables, and define once.
    fn factors(&self, term: Cell, options: &WriteOptions) -> Vec<Cell> {
        if options.shared {
            return self.terms.revisited(term, true);
        }
        let is_cut_short = (1..=DEEPEST_CUT).contains(&options.max_depth) && !options.cycles;
        if !self.terms.deref(term).is_compound() || is_cut_short {
            return Vec::new();
        }
        let cycles = match self.terms.is_acyclic(term) {
            true => Vec::new(),
            false => self.terms.revisited(term, false),
        };
        if options.cycles && self.is_enormous(term, &cycles) {
            return self.terms.revisited(term, true);
        }
        cycles
    }

    /// Whether writing each occurrence of a subterm, apart from the factors, would pass [`ENORMOUS`].
    fn is_enormous(&self, term: Cell, factors: &[Cell]) -> bool {
        let is_factor: hashbrown::HashSet<Cell> = factors.iter().copied().collect();
        let (mut work, mut count) = ([&[term], factors].concat(), 0);
        while let Some(next) = work.pop().filter(|_| count <= ENORMOUS) {
            let args = self.terms.compound(next).map_or(&[][..], |(_, args)| args);
            count += args.len();
            let inner = args.iter().map(|&arg| self.terms.deref(arg));
            work.extend(inner.filter(|arg| arg.is_compound() && !is_factor.contains(arg)));
        }
        count > ENORMOUS
    }
}

/// Where a subterm stands.
#[derive(Clone, Copy)]
struct Place {
    /// The highest priority that needs no parentheses.
    limit: u16,
    /// An atom that is an operator needs parentheses here.
    is_operand: bool,
    /// The priority of the operator that follows, which the term must not capture.
    before: u16,
    depth: usize,
}

impl Place {
    fn alone(limit: u16, depth: usize) -> Place {
        Place {
            limit,
            is_operand: false,
            before: u16::MAX,
            depth,
        }
    }

    fn left_of(operator: Operator, depth: usize) -> Place {
        Place {
            limit: operator.left(),
            is_operand: true,
            before: operator.priority,
            depth,
        }
    }

    fn right_of(operator: Operator, depth: usize) -> Place {
        Place {
            is_operand: true,
            ..Place::alone(operator.right(), depth)
        }
    }

    fn encloses(self, operator: Operator) -> bool {
        let open_ended = operator.specifier.fixity() != Fixity::Postfix;
        operator.priority > self.limit || (open_ended && operator.right() >= self.before)
    }
}

enum Step<'a> {
    Term(Cell, Place),
    /// The right side of a substitution: a factor, written out this once.
    Definition(Cell, Place),
    /// The arguments after the first, then `)`.
    Arguments(&'a [Cell], usize),
    /// What follows an element of a list, then `]`.
    Tail(Cell, usize),
    Infix(Atom),
    Postfix(Atom),
    Comma,
    Text(&'static str),
}

struct Job<'a> {
    writer: Writer<'a>,
    options: &'a WriteOptions,
    out: &'a mut String,
    /// Where this term's text starts in `out`.
    start: usize,
    steps: Vec<Step<'a>>,
    factors: HashMap<Cell, usize>,
    /// The operator just written, if a `(` must not touch it.
    after_operator: Option<Atom>,
}

impl<'a> Job<'a> {
    fn run(mut self) -> Result<(), Throw> {
        while let Some(step) = self.steps.pop() {
            match step {
                Step::Term(term, place) => self.term(term, place),
                Step::Definition(term, place) => self.unfolded(term, place),
                Step::Arguments(rest, depth) => self.arguments(rest, depth),
                Step::Tail(tail, depth) => self.tail(tail, depth),
                Step::Infix(name) => self.infix(name),
                Step::Postfix(name) => self.atom(name),
                Step::Comma => self.comma(),
                Step::Text(text) => self.token(text),
            }
            if self.out.len() - self.start > self.options.limit {
                self.out.truncate(self.start);
                return Err(Throw::out_of_memory());
            }
        }
        if self.options.fullstop {
            self.token(if self.options.nl { "." } else { ". " });
        }
        if self.options.nl {
            self.out.push('\n');
        }
        Ok(())
    }

    fn iso(&self) -> bool {
        self.writer.syntax.flags.iso
    }

    fn escapes(&self) -> Escapes {
        Escapes {
            iso: self.iso(),
            last: self.options.last_character,
            unicode: self.options.unicode_escapes,
        }
    }

    fn operator(&self, name: Atom, fixity: Fixity) -> Option<Operator> {
        let Syntax {
            operators, scope, ..
        } = self.writer.syntax;
        operators.get(scope, name, fixity)
    }

    /// Writes the space, if any, that must come before a token starting with `first`.
    #[inline]
    fn separate(&mut self, first: char) {
        let changes_meaning = self.after_operator.take().is_some_and(|operator| {
            first == '('
                || (first == '{' && !self.iso())
                || (operator == Atom::MINUS && first.is_ascii_digit())
        });
        let last = self.out[self.start..].chars().next_back();
        let needed = changes_meaning || last.is_some_and(|last| spelling::would_fuse(last, first));
        if needed {
            self.out.push(' ');
        }
    }

    fn token(&mut self, text: &str) {
        if let Some(first) = text.chars().next() {
            self.separate(first);
            self.out.push_str(text);
        }
    }

    fn formatted(&mut self, first: char, text: std::fmt::Arguments) {
        self.separate(first);
        // Writing to a `String` cannot fail.
        let _ = self.out.write_fmt(text);
    }

    fn atom(&mut self, atom: Atom) {
        let text = self.writer.atoms.text(atom);
        if self.options.quoted {
            self.token(&spelling::spell_atom(text, self.escapes()));
        } else {
            self.token(text);
        }
    }

    fn comma(&mut self) {
        self.after_operator = None;
        self.out
            .push_str(if self.options.spacing { ", " } else { "," });
    }

    fn infix(&mut self, name: Atom) {
        match name {
            Atom::COMMA => self.comma(),
            Atom::BAR => self.token("|"),
            _ => {
                let before = self.out.len();
                self.atom(name);
                // A space on the left is matched on the right.
                if self.out[before..].starts_with(' ') && !self.iso() {
                    self.out.push(' ');
                } else if self.out.ends_with(char::is_alphanumeric) && self.iso() {
                    self.after_operator = Some(name);
                }
            }
        }
    }

    fn open(&mut self, open: &str, close: &'static str) {
        self.token(open);
        self.steps.push(Step::Text(close));
    }

    fn is_too_deep(&self, depth: usize) -> bool {
        self.options.max_depth > 0 && depth > self.options.max_depth
    }

    /// Whether some text stands for a dereferenced term.
    fn is_replaced(&self, term: Cell) -> bool {
        self.options.substitutes.contains_key(&term) || self.factors.contains_key(&term)
    }

    fn term(&mut self, term: Cell, place: Place) {
        let term = self.writer.terms.deref(term);
        if self.is_too_deep(place.depth) {
            self.token("...");
        } else if let Some(text) = self.options.substitutes.get(&term) {
            self.token(text);
        } else if let Some(&number) = self.factors.get(&term) {
            self.formatted('_', format_args!("_S{number}"));
        } else {
            self.unfolded(term, place);
        }
    }

    fn unfolded(&mut self, term: Cell, place: Place) {
        let sign = |negative| if negative { '-' } else { '0' };
        match self.writer.terms.view(term) {
            View::Var(var) => self.formatted('_', format_args!("_{}", var.address())),
            View::Small(value) => self.formatted(sign(value < 0), format_args!("{value}")),
            View::Big(big) => {
                self.formatted(sign(big.negative), format_args!("{}", big.to_bigint()))
            }
            View::Float(value) => self.token(&format_float(value)),
            View::String(text) if self.options.quoted => {
                self.token(&spelling::quote(text, '"', self.escapes()))
            }
            View::String(text) => self.token(text),
            View::Atom(atom) => {
                let Syntax {
                    operators, scope, ..
                } = self.writer.syntax;
                if place.is_operand && operators.roles(scope, atom).any() {
                    self.open("(", ")");
                }
                self.atom(atom);
            }
            View::Compound(functor, args) => self.compound(functor, args, place),
        }
    }

    fn compound(&mut self, functor: Functor, args: &'a [Cell], place: Place) {
        let (options, name, depth) = (self.options, functor.name(), place.depth + 1);
        if functor == Functor::LIST && !options.no_lists && !(options.ignore_ops && self.iso()) {
            self.token("[");
            self.element(args[0], args[1], depth);
        } else if functor == Functor::new(Atom::CURLY, 1)
            && (options.brace_terms || !options.ignore_ops)
        {
            self.open("{", "}");
            self.steps
                .push(Step::Term(args[0], Place::alone(MAX_PRIORITY, depth)));
        } else if let Some(name) = self.variable_name(functor, args) {
            self.token(&name);
        } else if let Some(operator) = self.notation(functor) {
            if place.encloses(operator) {
                self.open("(", ")");
            }
            self.operation(name, operator, args, depth);
        } else {
            self.atom(name);
            self.out.push('(');
            self.after_operator = None;
            self.argument(args, depth);
        }
    }

    /// The name that a `'$VAR'` term stands for.
    fn variable_name(&self, functor: Functor, args: &[Cell]) -> Option<String> {
        if !self.options.numbervars || functor != Functor::new(Atom::NUMBERED_VAR, 1) {
            return None;
        }
        match self.writer.terms.view(args[0]) {
            View::Small(number) => u64::try_from(number).ok().map(numbered_variable),
            View::Atom(name) if !self.iso() => {
                let name = self.writer.atoms.text(name);
                spelling::is_variable_name(name).then(|| name.to_owned())
            }
            _ => None,
        }
    }

    /// The operator that terms with this functor are written with.
    fn notation(&self, functor: Functor) -> Option<Operator> {
        let name = functor.name();
        match functor.arity() {
            _ if self.options.ignore_ops || functor == Functor::LIST => None,
            1 => self
                .operator(name, Fixity::Postfix)
                .or_else(|| self.operator(name, Fixity::Prefix)),
            2 => self.operator(name, Fixity::Infix),
            _ => None,
        }
    }

    fn operation(&mut self, name: Atom, operator: Operator, args: &[Cell], depth: usize) {
        let (left, right) = (
            Place::left_of(operator, depth),
            Place::right_of(operator, depth),
        );
        match operator.specifier.fixity() {
            Fixity::Infix => self.steps.extend([
                Step::Term(args[1], right),
                Step::Infix(name),
                Step::Term(args[0], left),
            ]),
            Fixity::Postfix => self
                .steps
                .extend([Step::Postfix(name), Step::Term(args[0], left)]),
            Fixity::Prefix => {
                self.atom(name);
                self.after_operator = Some(name);
                // In ISO even `- 1` is a number.
                if name == Atom::MINUS && self.iso() && self.starts_with_digit(args[0], right) {
                    self.open("(", ")");
                }
                self.steps.push(Step::Term(args[0], right));
            }
        }
    }

    fn starts_with_digit(&self, mut term: Cell, mut place: Place) -> bool {
        let terms = self.writer.terms;
        while !self.is_too_deep(place.depth) && !self.is_replaced(terms.deref(term)) {
            match terms.view(term) {
                View::Small(value) => return value >= 0,
                View::Big(big) => return !big.negative,
                View::Float(value) => return value.is_sign_positive(),
                View::Compound(functor, args) => match self.notation(functor) {
                    Some(operator)
                        if operator.specifier.fixity() != Fixity::Prefix
                            && !place.encloses(operator) =>
                    {
                        (term, place) = (args[0], Place::left_of(operator, place.depth + 1));
                    }
                    _ => break,
                },
                _ => break,
            }
        }
        false
    }

    /// Queues the first of some arguments, and then the others.
    fn argument(&mut self, args: &'a [Cell], depth: usize) {
        let [first, rest @ ..] = args else {
            return self.token(")");
        };
        let place = Place::alone(ARGUMENT_PRIORITY, depth);
        (self.steps).extend([Step::Arguments(rest, depth), Step::Term(*first, place)]);
    }

    fn arguments(&mut self, rest: &'a [Cell], depth: usize) {
        if rest.is_empty() {
            return self.token(")");
        }
        self.comma();
        self.argument(rest, depth);
    }

    /// Each element counts as one level deeper than the one before.
    fn element(&mut self, head: Cell, tail: Cell, depth: usize) {
        let place = Place::alone(ARGUMENT_PRIORITY, depth);
        self.steps
            .extend([Step::Tail(tail, depth + 1), Step::Term(head, place)]);
    }

    fn tail(&mut self, tail: Cell, depth: usize) {
        let tail = self.writer.terms.deref(tail);
        match self.writer.terms.uncons(tail) {
            None if tail == Cell::NIL => self.token("]"),
            Some((head, rest)) if !self.is_too_deep(depth) && !self.is_replaced(tail) => {
                self.comma();
                self.element(head, rest, depth);
            }
            _ => {
                self.open("|", "]");
                self.steps
                    .push(Step::Term(tail, Place::alone(ARGUMENT_PRIORITY, depth)));
            }
        }
    }

    /// `@(Template, [Variable = Value, ...])`.
    fn factored(&mut self, term: Cell, factors: &[Cell]) {
        let argument = Place::alone(ARGUMENT_PRIORITY, 1);
        let equals = self
            .notation(Functor::new(Atom::EQUALS, 2))
            .filter(|&operator| !argument.encloses(operator));
        self.open("@(", "])");
        for (index, &factor) in factors.iter().enumerate().rev() {
            let variable = Step::Term(factor, argument);
            match equals {
                Some(operator) => {
                    let value = Step::Definition(factor, Place::right_of(operator, 1));
                    self.steps
                        .extend([value, Step::Infix(Atom::EQUALS), variable]);
                }
                None => {
                    let value = Step::Definition(factor, argument);
                    self.steps.extend([
                        Step::Text(")"),
                        value,
                        Step::Comma,
                        variable,
                        Step::Text("=("),
                    ]);
                }
            }
            self.steps.extend((index > 0).then_some(Step::Comma));
        }
        self.steps
            .extend([Step::Text("["), Step::Comma, Step::Term(term, argument)]);
    }
}
