//! `format/1,2,3`.
//!
//! A mistake in the template or its arguments is `error(format(Message), _)`.
//! The text made before an error is still written.

mod columns;
mod custom;
mod numbers;

use crate::arguments::{Unit, char_of_code};
use crate::io::StreamId;
use crate::load::source_module;
use crate::machine::{Bindings, Builtin, Machine, Outcome};
use crate::syntax::WriteOptions;
use crate::term::{Atom, Cell, Functor, Number, Template, Throw};
use columns::Page;
use num_bigint::BigInt;

pub const BUILTINS: &[Builtin] = builtins! {
    "format" => format_plainly,
    "format" => format,
    "format" => format_to,
    "format_predicate" => custom::format_predicate,
    "current_format_predicate" => custom::current_format_predicate,
};

/// The width of `~+` without a number.
const DEFAULT_COLUMN: usize = 8;
const DEFAULT_DECIMALS: usize = 6;
/// The bytes that a call may write even when memory is full, so that a program can report running
/// out.
const LEAST_PAGE: usize = 1 << 16;
/// Making a number's text holds a few copies of it at once.
const COPIES_OF_DIGITS: usize = 4;

/// `format(+Template) is semidet`
fn format_plainly(m: &mut Machine, [template]: [Cell; 1]) -> Outcome {
    format(m, [template, Cell::NIL])
}

/// `format(+Template, :Arguments) is semidet`. Arguments that are not a list are one argument.
fn format(m: &mut Machine, [template, arguments]: [Cell; 2]) -> Outcome {
    let stream = m.need_output(None, Unit::Text)?;
    run(m, stream, template, arguments)
}

/// `format(+Sink, +Template, :Arguments) is semidet`
fn format_to(m: &mut Machine, [sink, template, arguments]: [Cell; 3]) -> Outcome {
    m.with_sink(sink, |m, stream| run(m, stream, template, arguments))
}

/// `stream` is the current output.
fn run(m: &mut Machine, stream: StreamId, template: Cell, arguments: Cell) -> Outcome {
    let template = m.need_text(template)?.into_owned();
    // `format("~w", m:t)` writes all of `m:t`, so only a list loses its module.
    let (module, arguments) = match m.strip_module(arguments) {
        (module, list) if m.heap.skip_list(list).tail == Cell::NIL => (module, list),
        _ => (m.context_module(), m.heap.cons(arguments, Cell::NIL)),
    };
    // Half of the free memory, because the stream makes its own copy of the page.
    let limit = (m.bytes_free() / 2).max(LEAST_PAGE);
    let mut formatter = Formatter {
        page: Page::new(m.streams.get(stream)?.position(), limit),
        m,
        stream,
        module,
        arguments,
    };
    let outcome = formatter.follow(&template);
    let sent = formatter.send();
    outcome.and_then(|solved| sent.map(|()| solved))
}

fn mistake(message: impl Into<Template>) -> Throw {
    Throw::error(Template::compound("format", [message.into()]))
}

/// `~`, then an optional number, then a letter.
#[derive(Clone, Copy)]
struct Directive {
    number: Option<usize>,
    letter: char,
}

struct Formatter<'a> {
    m: &'a mut Machine,
    stream: StreamId,
    /// Where the goals of `~@` run.
    module: Atom,
    /// The list of those not yet used.
    arguments: Cell,
    page: Page,
}

impl Formatter<'_> {
    fn follow(&mut self, mut template: &str) -> Outcome {
        while let Some((literal, rest)) = template.split_once('~') {
            self.page.push(literal)?;
            let (directive, rest) = self.parse(rest)?;
            if !self.obey(directive)? {
                return Ok(false);
            }
            template = rest;
        }
        self.page.push(template)?;
        if self.m.heap.uncons(self.arguments).is_some() {
            return Err(mistake("too many arguments"));
        }
        Ok(true)
    }

    fn send(&mut self) -> Result<(), Throw> {
        self.m.streams.write(self.stream, &self.page.take())
    }

    /// Reads what follows a `~`, and returns the rest of the template.
    fn parse<'t>(&mut self, text: &'t str) -> Result<(Directive, &'t str), Throw> {
        let first_char = |text: &'t str| {
            let mut chars = text.chars();
            let first = chars
                .next()
                .ok_or_else(|| mistake("the template ends inside a directive"));
            first.map(|first| (first, chars.as_str()))
        };
        let (number, rest) = match first_char(text)? {
            ('*', rest) => {
                let argument = self.argument()?;
                let number = self.m.need_natural(argument);
                let number = number.map_err(|_| mistake("no or negative integer for `*' argument"));
                (Some(number?), rest)
            }
            ('`', rest) => first_char(rest).map(|(fill, rest)| (Some(fill as usize), rest))?,
            ('0'..='9', _) => {
                let rest = text.trim_start_matches(|next: char| next.is_ascii_digit());
                let digits = &text[..text.len() - rest.len()];
                (Some(digits.parse().unwrap_or(usize::MAX)), rest)
            }
            _ => (None, text),
        };
        // A colon asks for the locale's number format. There are no locales, so it is ignored.
        let (letter, rest) = first_char(rest.strip_prefix(':').unwrap_or(rest))?;
        Ok((Directive { number, letter }, rest))
    }

    fn argument(&mut self) -> Result<Cell, Throw> {
        let parts = self.m.heap.uncons(self.arguments);
        let (argument, rest) = parts.ok_or_else(|| mistake("not enough arguments"))?;
        self.arguments = rest;
        Ok(argument)
    }

    fn obey(&mut self, directive: Directive) -> Outcome {
        let Directive { number, letter } = directive;
        if let Some((module, functor)) = custom::handler(self.m, letter) {
            return self.call_handler(module, functor, number);
        }
        match letter {
            '~' => self.page.push("~")?,
            'n' => self.page.repeat('\n', number.unwrap_or(1))?,
            'N' => self
                .page
                .repeat('\n', usize::from(self.page.column() > 0))?,
            'i' => drop(self.argument()?),
            'a' | 'c' | 's' => self.text(directive)?,
            'd' | 'D' | 'I' | 'r' | 'R' => self.integer(directive)?,
            'e' | 'f' | 'g' => self.float(directive)?,
            'w' => self.term(WriteOptions::write())?,
            'q' => self.term(WriteOptions::writeq())?,
            'k' => return self.call::<1>(Atom::SYSTEM, "write_canonical"),
            'p' => return self.call::<1>(Atom::SYSTEM, "print"),
            'W' => return self.call::<2>(Atom::SYSTEM, "write_term"),
            '@' => return self.call::<1>(self.module, "call"),
            't' => {
                let fill = number.map_or(Some(' '), |code| char_of_code(code as i64));
                let fill = fill.ok_or_else(|| mistake("~t needs a character to fill with"))?;
                self.page.add_fill(fill);
            }
            '|' => self
                .page
                .stop_at(number.map_or(self.page.column(), |n| n as u64))?,
            '+' => {
                let width = number.unwrap_or(DEFAULT_COLUMN) as u64;
                self.page
                    .stop_at(self.page.last_stop().saturating_add(width))?;
            }
            _ => return Err(mistake(format!("unknown directive ~{letter}"))),
        }
        Ok(true)
    }

    fn unsuitable(&self, letter: char, wanted: &str, argument: Cell) -> Throw {
        const SHOWN_DEPTH: usize = 5;
        let options = WriteOptions {
            max_depth: SHOWN_DEPTH,
            ..WriteOptions::writeq()
        };
        match self.m.writer(Atom::USER).text(argument, &options) {
            Ok(found) => mistake(format!("~{letter} needs {wanted}, not {found}")),
            Err(error) => error,
        }
    }

    fn text(&mut self, Directive { number, letter }: Directive) -> Result<(), Throw> {
        let argument = self.argument()?;
        let unsuitable = |wanted| self.unsuitable(letter, wanted, argument);
        match letter {
            'a' => {
                let text = self.m.atomic_text(argument);
                let text = text.ok_or_else(|| unsuitable("an atomic argument"))?;
                self.page.push(&text)
            }
            'c' => {
                let character = argument.as_small().and_then(char_of_code);
                let character = character.ok_or_else(|| unsuitable("a character code"))?;
                self.page.repeat(character, number.unwrap_or(1))
            }
            _ => {
                let text = self.m.need_text(argument).ok();
                let text = text.filter(|_| self.m.heap.number(argument).is_none());
                let text = text.ok_or_else(|| unsuitable("text"))?;
                let cut = number.and_then(|most| text.char_indices().nth(most));
                self.page
                    .push(&text[..cut.map_or(text.len(), |(at, _)| at)])
            }
        }
    }

    /// The next argument, and its value as an expression.
    fn evaluate(&mut self) -> Result<(Cell, Option<Number>), Throw> {
        let argument = self.argument()?;
        let value = self.m.evaluator().eval(argument)?;
        Ok((argument, self.m.heap.number(value)))
    }

    fn integer(&mut self, Directive { number, letter }: Directive) -> Result<(), Throw> {
        let radix = match letter {
            'r' | 'R' => number.unwrap_or(8),
            _ => 10,
        };
        if !(2..=36).contains(&radix) {
            return Err(Throw::domain(
                "radix",
                i64::try_from(radix).unwrap_or(i64::MAX),
            ));
        }
        let digits = match self.evaluate()? {
            (_, Some(Number::Int(value))) if radix == 10 => value.to_string(),
            (_, Some(Number::Int(value))) => BigInt::from(value).to_str_radix(radix as u32),
            (_, Some(Number::Big(value))) => value.to_str_radix(radix as u32),
            (argument, _) => return Err(self.unsuitable(letter, "an integer", argument)),
        };
        let text = match (letter, number) {
            ('r', _) | ('d', None) => digits,
            ('R', _) => digits.to_uppercase(),
            ('I', _) => numbers::grouped(&digits, number.unwrap_or(3), '_'),
            _ => {
                let decimals = number.unwrap_or(0);
                self.page.check_room(decimals, COPIES_OF_DIGITS)?;
                numbers::scaled(&digits, decimals, letter == 'D')
            }
        };
        self.page.push(&text)
    }

    fn float(&mut self, Directive { number, letter }: Directive) -> Result<(), Throw> {
        let decimals = number.unwrap_or(DEFAULT_DECIMALS);
        self.page.check_room(decimals, COPIES_OF_DIGITS)?;
        let (argument, value) = self.evaluate()?;
        let value = value.ok_or_else(|| self.unsuitable(letter, "a number", argument))?;
        self.page.push(&match letter {
            'e' => numbers::scientific(&value, decimals),
            'f' => numbers::fixed(&value, decimals),
            _ => numbers::general(&value, decimals),
        })
    }

    fn term(&mut self, mut options: WriteOptions) -> Result<(), Throw> {
        let term = self.argument()?;
        options.limit = self.page.room();
        options.last_character = self.m.streams.get(self.stream)?.encoding().last_character();
        let module = source_module(self.m);
        self.page.push(&self.m.writer(module).text(term, &options)?)
    }

    /// Calls `name` on the next `N` arguments for its output, and undoes its bindings.
    fn call<const N: usize>(&mut self, module: Atom, name: &'static str) -> Outcome {
        let mut arguments = [Cell::NIL; N];
        for argument in &mut arguments {
            *argument = self.argument()?;
        }
        let goal = self.m.structure(name, &arguments);
        self.run_goal(module, goal)
    }

    /// Calls the predicate of `format_predicate/2`, on the directive's number and the next arguments.
    fn call_handler(&mut self, module: Atom, functor: Functor, number: Option<usize>) -> Outcome {
        let mut arguments = vec![match number {
            Some(number) => self.m.heap.integer(number.try_into().unwrap_or(i64::MAX)),
            None => self.m.atom("default"),
        }];
        while arguments.len() < functor.arity() {
            arguments.push(self.argument()?);
        }
        let goal = self.m.heap.structure(functor.name(), &arguments);
        self.run_goal(module, goal)
    }

    fn run_goal(&mut self, module: Atom, goal: Cell) -> Outcome {
        let mut kept = [self.arguments];
        let mut solve = |m: &mut Machine| {
            m.keeping(&mut kept, |m| {
                let query = m.open_query()?;
                let outcome = m
                    .solve(&query, module, goal)
                    .map_err(|throw| m.detach(throw));
                let closed = m.close_query(query, Bindings::Undo);
                outcome.and_then(|solved| closed.map(|()| solved))
            })
        };
        let solved = if self.page.has_fills() {
            // A pending `~t` may insert padding before this output, so it is captured and added to
            // the page.
            let column = self.page.column();
            let text = self.m.capture_output(|m, capture| {
                m.streams.get_mut(capture)?.position_mut().column = column;
                solve(m)
            })?;
            text.map(|text| self.page.push(&text))
                .transpose()?
                .is_some()
        } else {
            self.send()?;
            let solved = self.m.redirected(self.stream, solve)?;
            self.page
                .move_to(self.m.streams.get(self.stream)?.position());
            solved
        };
        [self.arguments] = kept;
        Ok(solved)
    }
}
