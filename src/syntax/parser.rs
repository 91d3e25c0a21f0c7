//! Tokens to a term: operator precedence with one token of look-ahead, no
//! backtracking, and a stack of unfinished terms in place of recursion.

use super::error::{Fault, SyntaxErrorKind as Kind};
use super::lexer::{Lexer, Token};
use super::numbers::negated;
use super::operators::{DIRECTIVES, Fixity, MAX_PRIORITY, Operator, Roles, Specifier};
use super::spelling::is_bare_atom;
use super::variables::Variables;
use super::{ARGUMENT_PRIORITY, Syntax};
use crate::flags::Dialect;
use crate::term::{Atom, Cell, Functor, MAX_ARITY};

const COMMA: Operator = Operator {
    priority: 1000,
    specifier: Specifier::Xfy,
};
/// Outside ISO, a bar is an infix operator even if the table says otherwise.
const BAR: Operator = Operator {
    priority: 1100,
    specifier: Specifier::Xfy,
};

/// What the term now being read will become part of.
#[derive(Clone, Copy)]
enum Hole {
    Clause,
    Prefix {
        name: Atom,
        priority: u16,
    },
    Infix {
        name: Atom,
        priority: u16,
        left: Cell,
    },
    Parentheses,
    Braces,
    /// The earlier arguments are on the stack of items, from `first` up.
    Argument {
        name: Atom,
        first: usize,
    },
    Element {
        first: usize,
    },
    Tail {
        first: usize,
    },
}

#[derive(Clone, Copy)]
struct Frame {
    hole: Hole,
    /// The highest priority that fits the hole.
    limit: u16,
    separators: Separators,
}

/// The punctuation that ends a term, and so is no operator within it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Separators {
    None,
    Comma,
    CommaAndBar,
}

/// The parser's buffers, kept from clause to clause.
#[derive(Default)]
pub struct Stacks {
    frames: Vec<Frame>,
    items: Vec<Cell>,
}

/// What a step leaves the parser with.
enum State {
    NeedsTerm,
    /// A term of some priority, which an operator may yet extend.
    Has(Cell, u16),
    Done(Cell),
}

pub struct Parser<'a> {
    lexer: Lexer<'a>,
    syntax: &'a Syntax<'a>,
    variables: &'a mut Variables,
    stacks: &'a mut Stacks,
    /// The innermost frame; the others are on the stack.
    frame: Frame,
}

impl<'a> Parser<'a> {
    pub fn new(
        lexer: Lexer<'a>,
        syntax: &'a Syntax,
        variables: &'a mut Variables,
        stacks: &'a mut Stacks,
    ) -> Parser<'a> {
        stacks.frames.clear();
        stacks.items.clear();
        let frame = Frame {
            hole: Hole::Clause,
            limit: MAX_PRIORITY,
            separators: Separators::None,
        };
        Parser {
            lexer,
            syntax,
            variables,
            stacks,
            frame,
        }
    }

    /// Reads up to a full stop or the end of the text. Gives the term and, if
    /// there is a full stop, the offset after it.
    pub fn parse(mut self) -> Result<(Cell, Option<usize>), Fault> {
        self.lexer.advance()?;
        let mut state = State::NeedsTerm;
        loop {
            state = match state {
                State::NeedsTerm => self.start_term()?,
                State::Has(term, priority) => self.continue_term(term, priority)?,
                State::Done(term) => {
                    let stopped = self.lexer.token == Token::FullStop;
                    return Ok((term, stopped.then_some(self.lexer.end)));
                }
            }
        }
    }

    fn iso(&self) -> bool {
        self.syntax.flags.iso
    }

    fn is_swi(&self) -> bool {
        self.syntax.flags.dialect == Dialect::Swi && !self.iso()
    }

    #[inline]
    fn roles(&self, name: Atom) -> Roles {
        self.syntax.operators.roles(self.syntax.scope, name)
    }

    #[inline]
    fn enter(&mut self, hole: Hole, limit: u16, separators: Separators) -> State {
        let outer = std::mem::replace(
            &mut self.frame,
            Frame {
                hole,
                limit,
                separators,
            },
        );
        self.stacks.frames.push(outer);
        State::NeedsTerm
    }

    #[inline]
    fn enter_items(&mut self, hole: Hole) -> State {
        let separators = match hole {
            Hole::Argument { .. } => Separators::Comma,
            _ => Separators::CommaAndBar,
        };
        self.enter(
            hole,
            if self.iso() {
                ARGUMENT_PRIORITY
            } else {
                MAX_PRIORITY
            },
            separators,
        )
    }

    #[inline]
    fn leave(&mut self) {
        if let Some(outer) = self.stacks.frames.pop() {
            self.frame = outer;
        }
    }

    fn start_term(&mut self) -> Result<State, Fault> {
        let (token, start, end) = (self.lexer.token, self.lexer.start, self.lexer.end);
        let term = match token {
            Token::Name(name) => return self.after_name(name),
            Token::Open(bracket) => return self.after_bracket(bracket),
            Token::Number(term) | Token::Text(term) => term,
            Token::Variable => self
                .variables
                .mention(&self.lexer.text[start..end], self.lexer.heap),
            Token::FullStop => return Err(Kind::UnexpectedFullStop.at(start)),
            Token::EndOfText => return Err(Kind::EndOfFile.at(start)),
            Token::Close(_) | Token::Comma | Token::Bar => return Err(Kind::TermExpected.at(start)),
        };
        self.lexer.advance()?;
        Ok(State::Has(term, 0))
    }

    fn after_bracket(&mut self, bracket: u8) -> Result<State, Fault> {
        self.lexer.advance()?;
        Ok(match (bracket, self.lexer.token) {
            (b'[', Token::Close(b']')) => self.after_name(Atom::NIL)?,
            (b'{', Token::Close(b'}')) => self.after_name(Atom::CURLY)?,
            (b'[', _) => self.enter_items(Hole::Element {
                first: self.stacks.items.len(),
            }),
            (b'{', _) => self.enter(Hole::Braces, MAX_PRIORITY, Separators::None),
            _ => self.enter(Hole::Parentheses, MAX_PRIORITY, Separators::None),
        })
    }

    /// A name starts a term: as a functor, a sign, a prefix operator or an atom.
    fn after_name(&mut self, name: Atom) -> Result<State, Fault> {
        let (start, end) = (self.lexer.start, self.lexer.end);
        if self.lexer.touches_parenthesis() {
            self.lexer.end += 1;
            self.lexer.advance()?;
            if self.lexer.token == Token::Close(b')') && self.is_swi() {
                self.lexer.advance()?;
                let empty = self.lexer.heap.compound_term(Functor::new(name, 0), &[]);
                return Ok(State::Has(empty, 0));
            }
            return Ok(self.enter_items(Hole::Argument {
                name,
                first: self.stacks.items.len(),
            }));
        }
        self.lexer.advance()?;
        if name == Atom::MINUS
            && let Token::Number(magnitude) = self.lexer.token
            && (self.iso() || (self.lexer.start == end && end == start + 1))
            && let Some(magnitude) = self.lexer.heap.number(magnitude)
        {
            let number = self.lexer.heap.put_number(&negated(magnitude));
            self.lexer.advance()?;
            return Ok(State::Has(number, 0));
        }
        let roles = self.roles(name);
        if roles.any() {
            self.after_operator(name, roles, start)
        } else {
            Ok(State::Has(name.into(), 0))
        }
    }

    /// An operator stands where a term should start.
    fn after_operator(&mut self, name: Atom, roles: Roles, start: usize) -> Result<State, Fault> {
        let precedes = |fixity| self.operator_here(fixity).is_some();
        if self.is_quoted_operand(name, start)
            && (precedes(Fixity::Infix) || precedes(Fixity::Postfix))
        {
            return Ok(State::Has(name.into(), 0));
        }
        // `dynamic/1` is standard text.
        if self.iso() && !self.at_operand() && DIRECTIVES.contains(&self.lexer.atoms.text(name)) {
            return Ok(State::Has(name.into(), 0));
        }
        if let Some(operator) = roles.get(Fixity::Prefix)
            && self.at_term()
            && !self.yields_to_infix(operator)
        {
            // In `dynamic = a` there is no clash, since `dynamic` will turn out to be an atom.
            if operator.priority > self.frame.limit && (self.iso() || self.at_operand()) {
                return Err(Kind::PriorityClash.at(start));
            }
            let hole = Hole::Prefix {
                name,
                priority: operator.priority,
            };
            return Ok(self.enter(hole, operator.right(), self.frame.separators));
        }
        if self.iso() {
            let is_operand = matches!(self.frame.hole, Hole::Prefix { .. } | Hole::Infix { .. });
            if is_operand || self.at_term() || self.operator_here(Fixity::Infix).is_some() {
                return Err(Kind::BareOperator.at(start));
            }
        } else if let Hole::Prefix { name: left, .. } = self.frame.hole
            && let Some(operator) = roles.get(Fixity::Infix)
            && self.at_operand()
        {
            // `- = a`: what was taken for a prefix operator is this one's left operand.
            self.leave();
            let mut left = left.into();
            while operator.priority > self.frame.limit {
                match self.fill_operand(left) {
                    Some((term, priority)) if priority <= operator.priority => left = term,
                    _ => return Err(Kind::PriorityClash.at(start)),
                }
            }
            return Ok(self.enter_infix(name, operator, left));
        }
        Ok(State::Has(name.into(), 0))
    }

    /// Whether the name at `start` has quotes that it does not need. SWI-Prolog never takes such a
    /// name for an operator, so `'+'-add` is a pair. It is still one here if nothing else fits.
    fn is_quoted_operand(&self, name: Atom, start: usize) -> bool {
        self.lexer.text.as_bytes()[start] == b'\''
            && self.is_swi()
            && is_bare_atom(self.lexer.atoms.text(name))
    }

    /// Whether to read a prefix operator as an atom, the left operand of the infix operator after it.
    fn yields_to_infix(&self, prefix: Operator) -> bool {
        // `$ - a` is a pair, because the operand of `$` cannot be `- a`. It can be `-1` or `-(a)`.
        if prefix.right() == 0 && !self.iso() {
            let rest = &self.lexer.text.as_bytes()[self.lexer.start..];
            return self.operator_here(Fixity::Infix).is_some()
                && !matches!(rest, [b'-', b'0'..=b'9', ..] | [b'\'', ..])
                && !self.lexer.touches_parenthesis();
        }
        // In SICStus Prolog `[mode-fast]` holds a pair: `mode` has too high a priority to be an operator there.
        let limit = match self.frame.separators {
            Separators::None => self.frame.limit,
            _ => self.frame.limit.min(COMMA.left()),
        };
        self.syntax.flags.dialect == Dialect::Sicstus
            && prefix.priority > limit
            && self.operator_here(Fixity::Infix).is_some()
    }

    /// Whether the token could start a term.
    fn at_term(&self) -> bool {
        !matches!(
            self.lexer.token,
            Token::Close(_) | Token::Comma | Token::Bar | Token::FullStop | Token::EndOfText
        )
    }

    /// As [`at_term`](Self::at_term), but not for a name that is more likely an infix operator.
    fn at_operand(&self) -> bool {
        let Token::Name(name) = self.lexer.token else {
            return self.at_term();
        };
        let roles = self.roles(name);
        roles.get(Fixity::Infix).is_none()
            || roles.get(Fixity::Prefix).is_some()
            || self.lexer.touches_parenthesis()
            || self.is_quoted_operand(name, self.lexer.start)
    }

    /// The token as an infix or postfix operator.
    #[inline]
    fn operator_here(&self, fixity: Fixity) -> Option<(Atom, Operator)> {
        let (infix, separators) = (fixity == Fixity::Infix, self.frame.separators);
        match self.lexer.token {
            Token::Name(name) => Some((name, self.roles(name).get(fixity)?)),
            Token::Comma if infix && separators == Separators::None => Some((Atom::COMMA, COMMA)),
            Token::Bar if infix && separators != Separators::CommaAndBar => {
                let declared = self.roles(Atom::BAR).get(fixity);
                Some((Atom::BAR, declared.or((!self.iso()).then_some(BAR))?))
            }
            _ => None,
        }
    }

    fn enter_infix(&mut self, name: Atom, operator: Operator, left: Cell) -> State {
        let hole = Hole::Infix {
            name,
            priority: operator.priority,
            left,
        };
        self.enter(hole, operator.right(), self.frame.separators)
    }

    /// Extends a term with the operator that follows, or else puts it in its hole.
    fn continue_term(&mut self, term: Cell, priority: u16) -> Result<State, Fault> {
        if matches!(
            (self.lexer.token, self.frame.separators),
            (Token::Close(_), _) | (Token::Comma, Separators::Comma | Separators::CommaAndBar)
        ) {
            return self.fill_hole(term);
        }
        let limit = self.frame.limit;
        let fits = |&(_, operator): &(Atom, Operator)| {
            operator.priority <= limit && priority <= operator.left()
        };
        let infix = self.operator_here(Fixity::Infix).filter(fits);
        let postfix = self.operator_here(Fixity::Postfix).filter(fits);
        if infix.is_some() || postfix.is_some() {
            self.lexer.advance()?;
        }
        if let Some((name, operator)) = infix
            && (postfix.is_none() || self.at_operand())
        {
            return Ok(self.enter_infix(name, operator, term));
        }
        match postfix {
            Some((name, operator)) => Ok(State::Has(
                self.lexer.heap.structure(name, &[term]),
                operator.priority,
            )),
            None => self.fill_hole(term),
        }
    }

    fn fill_hole(&mut self, term: Cell) -> Result<State, Fault> {
        if let Some((term, priority)) = self.fill_operand(term) {
            if priority > self.frame.limit {
                return Err(Kind::PriorityClash.at(self.lexer.start));
            }
            return Ok(State::Has(term, priority));
        }
        let (heap, items) = (&mut *self.lexer.heap, &mut self.stacks.items);
        let bracketed = match (self.frame.hole, self.lexer.token) {
            (Hole::Clause, Token::FullStop | Token::EndOfText) => return Ok(State::Done(term)),
            (Hole::Argument { .. } | Hole::Element { .. }, Token::Comma) => {
                return self.next_item(term);
            }
            (Hole::Element { first }, Token::Bar) => {
                self.frame.hole = Hole::Tail { first };
                return self.next_item(term);
            }
            (Hole::Parentheses, Token::Close(b')')) => term,
            (Hole::Braces, Token::Close(b'}')) => heap.structure(Atom::CURLY, &[term]),
            (Hole::Argument { name, first }, Token::Close(b')')) => {
                items.push(term);
                if items.len() - first > MAX_ARITY {
                    return Err(Kind::TooManyArguments.at(self.lexer.start));
                }
                let term = heap.structure(name, &items[first..]);
                items.truncate(first);
                term
            }
            (Hole::Element { first }, Token::Close(b']')) => {
                heap.list(items.drain(first..).chain([term]))
            }
            (Hole::Tail { first }, Token::Close(b']')) => {
                heap.list_with_tail(items.drain(first..), term)
            }
            _ => return Err(self.unexpected().at(self.lexer.start)),
        };
        self.leave();
        self.lexer.advance()?;
        Ok(State::Has(bracketed, 0))
    }

    /// If the hole is an operator's last operand: the whole term, and its priority.
    #[inline(always)]
    fn fill_operand(&mut self, operand: Cell) -> Option<(Cell, u16)> {
        let heap = &mut *self.lexer.heap;
        let filled = match self.frame.hole {
            Hole::Prefix { name, priority } => (heap.structure(name, &[operand]), priority),
            Hole::Infix {
                name,
                priority,
                left,
            } => (heap.structure(name, &[left, operand]), priority),
            _ => return None,
        };
        self.leave();
        Some(filled)
    }

    fn next_item(&mut self, item: Cell) -> Result<State, Fault> {
        self.stacks.items.push(item);
        self.lexer.advance()?;
        Ok(State::NeedsTerm)
    }

    /// Why the token cannot follow a complete term.
    #[cold]
    fn unexpected(&self) -> Kind {
        let closer = match self.frame.hole {
            Hole::Parentheses | Hole::Argument { .. } => Some(')'),
            Hole::Element { .. } | Hole::Tail { .. } => Some(']'),
            Hole::Braces => Some('}'),
            Hole::Clause | Hole::Prefix { .. } | Hole::Infix { .. } => None,
        };
        let is_operator = |fixity| self.operator_here(fixity).is_some();
        match (self.lexer.token, closer) {
            (Token::EndOfText, _) => Kind::EndOfFile,
            (Token::Close(_) | Token::FullStop, Some(closer)) => Kind::Unclosed(closer),
            (Token::Close(bracket), None) => Kind::Unopened(bracket.into()),
            (Token::Comma | Token::Bar, Some(']')) => Kind::ListTail,
            _ if is_operator(Fixity::Infix) || is_operator(Fixity::Postfix) => Kind::PriorityClash,
            _ => self.unsupported_syntax().unwrap_or(Kind::OperatorExpected),
        }
    }

    /// Recognises `Tag{...}`, `Dict.key` and `1r3`, where the token touches the term before it.
    fn unsupported_syntax(&self) -> Option<Kind> {
        let (before, rest) = self.lexer.text.split_at(self.lexer.start);
        let last = before.chars().next_back().filter(|_| self.is_swi())?;
        let follows_word = last == '_' || last.is_alphanumeric();
        match rest.as_bytes() {
            [b'{', ..] if follows_word || last == '\'' => Some(Kind::Dict),
            [b'.', b'a'..=b'z' | b'A'..=b'Z', ..] => {
                // After an atom or a bracket, a full stop without its space is the likelier mistake.
                let word = before
                    .rsplit(|c: char| c != '_' && !c.is_alphanumeric())
                    .next()?;
                word.starts_with(|c: char| c == '_' || c.is_uppercase())
                    .then_some(Kind::Dict)
            }
            [b'r', b'0'..=b'9', ..] if last.is_ascii_digit() => Some(Kind::Rational),
            _ => None,
        }
    }
}
