//! Reading terms from streams (ISO 8.14.1), and converting between terms and text.

use super::stream_properties::position_term;
use super::write::Style;
use crate::arguments::TermOption;
use crate::arguments::TextKind;
use crate::arguments::Unit;
use crate::flags::{Flags, Quotes};
use crate::io::{self, StreamId};
use crate::load::source_module;
use crate::machine::{Builtin, Machine, Outcome};
use crate::syntax::{ClauseEnd, Position, Reader, Syntax, SyntaxError, Variable, WriteOptions};
use crate::term::{Atom, Cell, Template, Throw};

/// The reader keeps only its buffers between reads, so it holds no atoms to mark.
impl crate::machine::State for Reader {}

pub const BUILTINS: &[Builtin] = builtins![
    "read" => read::<1>,
    "read" => read::<2>,
    "read_term" => read_term::<2>,
    "read_term" => read_term::<3>,
    "read_term_from_atom" => read_text,
    "atom_to_term" => atom_to_term,
    "term_to_atom" => term_to_atom,
    "term_string" => term_string::<2>,
    "term_string" => term_string::<3>,
];

/// An option that asks for something about the term.
#[derive(Clone, Copy)]
enum Report {
    Variables,
    VariableNames,
    Singletons,
    TermPosition,
}

/// The values of the option `syntax_errors`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum OnError {
    Throw,
    FailQuietly,
    PrintAndFail,
    PrintAndReadOn,
}

struct ReadOptions {
    module: Atom,
    flags: Flags,
    cycles: bool,
    on_error: OnError,
    reports: Vec<(Report, Cell)>,
}

impl ReadOptions {
    fn parse(m: &mut Machine, list: Cell) -> Result<ReadOptions, Throw> {
        const QUOTES: &[(&str, Quotes)] = &[
            ("codes", Quotes::Codes),
            ("chars", Quotes::Chars),
            ("atom", Quotes::Atom),
            ("string", Quotes::String),
        ];
        const ON_ERROR: &[(&str, OnError)] = &[
            ("error", OnError::Throw),
            ("quiet", OnError::FailQuietly),
            ("fail", OnError::PrintAndFail),
            ("dec10", OnError::PrintAndReadOn),
        ];
        let mut options = ReadOptions {
            module: source_module(m),
            flags: m.flags,
            cycles: false,
            on_error: OnError::Throw,
            reports: Vec::new(),
        };
        for option in TermOption::list(m, list, "read_option")? {
            let mut report = |report| options.reports.push((report, option.value));
            match m.atoms.text(option.name) {
                "variables" => report(Report::Variables),
                "variable_names" => report(Report::VariableNames),
                "singletons" => report(Report::Singletons),
                "term_position" => report(Report::TermPosition),
                "cycles" => options.cycles = option.boolean(m)?,
                "module" => options.module = option.atom(m)?,
                "double_quotes" => options.flags.double_quotes = option.choice(m, QUOTES)?,
                "back_quotes" => options.flags.back_quotes = option.choice(m, QUOTES)?,
                "syntax_errors" => options.on_error = option.choice(m, ON_ERROR)?,
                // These are not supported. Ignoring them would silently leave the option's argument
                // unbound.
                "subterm_positions" | "comments" => return Err(option.invalid()),
                _ => option.unknown(m)?,
            }
        }
        Ok(options)
    }
}

/// A term, or `end_of_file`, and where it starts.
type Parsed = Result<(Cell, io::Position), SyntaxError>;

/// Lends the engine's reader, whose buffers last from term to term.
fn with_reader<T>(m: &mut Machine, action: impl FnOnce(&mut Machine, &mut Reader) -> T) -> T {
    let mut reader = std::mem::take(m.state::<Reader>());
    let result = action(m, &mut reader);
    *m.state() = reader;
    result
}

/// `read(+Stream, ?Term) is semidet` (ISO 8.14.1)
///
/// The stream is optional.
fn read<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    read_stream(m, (N == 2).then_some(args[0]), args[N - 1], Cell::NIL)
}

/// `read_term(+Stream, ?Term, +Options) is semidet` (ISO 8.14.1)
///
/// The stream is optional.
fn read_term<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    read_stream(m, (N == 3).then_some(args[0]), args[N - 2], args[N - 1])
}

fn read_stream(m: &mut Machine, stream: Option<Cell>, term: Cell, list: Cell) -> Outcome {
    if stream.is_some_and(Cell::is_var) {
        return Err(Throw::instantiation());
    }
    let options = ReadOptions::parse(m, list)?;
    let id = m.begin_input(stream, Unit::Text)?;
    with_reader(m, |m, reader| {
        match parse_stream(m, reader, id, &options)? {
            Ok(parsed) => deliver(m, reader, parsed, term, &options),
            Err(error) => {
                let stream = m.stream_term(id);
                let again = m.structure("read_term", &[stream, term, list]);
                recover(m, error, options.on_error, again)
            }
        }
    })
}

/// Consumes a clause up to its full stop, waiting for no more input than it takes to find that.
fn parse_stream(
    m: &mut Machine,
    reader: &mut Reader,
    id: StreamId,
    options: &ReadOptions,
) -> Result<Parsed, Throw> {
    let syntax = Syntax {
        operators: &m.operators,
        scope: m.scope(options.module),
        flags: options.flags,
    };
    let mut input = m.streams.reader(id)?;
    let from = input.position();
    let mut attempt = |text: &str| {
        let mut position = Position {
            offset: 0,
            line: from.line as usize,
            column: from.column as usize + 1,
        };
        (
            reader.read(text, &mut position, &mut m.heap, &mut m.atoms, &syntax),
            position,
        )
    };
    // Most clauses have been fetched already, and need no search for their end.
    let (mut clause, mut position) = attempt(input.unread());
    if clause.is_err() || position.offset == input.unread().len() {
        let mut end = ClauseEnd::default();
        while end.find(input.unread(), &syntax).is_none() && input.fetch()? {}
        (clause, position) = attempt(input.unread());
    }
    let (term, before) = match &clause {
        Ok(Some(clause)) => (clause.term, clause.start.offset),
        _ => (Atom::END_OF_FILE.into(), position.offset),
    };
    input.consume(before);
    let start = input.position();
    input.consume(position.offset - before);
    if let Ok(None) = clause {
        input.pass_end();
    }
    Ok(clause.map(|_| (term, start)))
}

/// `read_term_from_atom(+Text, ?Term, +Options) is semidet`
///
/// Reads the first term of the text, which needs no full stop.
fn read_text(m: &mut Machine, [text, term, list]: [Cell; 3]) -> Outcome {
    let options = ReadOptions::parse(m, list)?;
    // As text, `[]` would be the empty list of codes.
    let text = if text == Cell::NIL {
        "[]".into()
    } else {
        m.need_text(text)?.into_owned()
    };
    with_reader(m, |m, reader| {
        let syntax = Syntax {
            operators: &m.operators,
            scope: m.scope(options.module),
            flags: options.flags,
        };
        match reader.read_first(&text, &mut m.heap, &mut m.atoms, &syntax) {
            Ok(read) => {
                let read = read.unwrap_or(Atom::END_OF_FILE.into());
                deliver(m, reader, (read, io::Position::default()), term, &options)
            }
            Err(error) => recover(m, error, options.on_error, Atom::FAIL.into()),
        }
    })
}

/// Deals with a syntax error as the option `syntax_errors` says; `again` reads the next term.
fn recover(m: &mut Machine, error: SyntaxError, on_error: OnError, again: Cell) -> Outcome {
    let next = match on_error {
        OnError::Throw => return Err(error.into()),
        OnError::FailQuietly => return Ok(false),
        OnError::PrintAndFail => Atom::FAIL.into(),
        OnError::PrintAndReadOn => again,
    };
    let message = Template::compound("error", error.into_parts());
    let print = m.build(&Template::compound(
        "print_message",
        ["error".into(), message],
    ));
    let goal = m.heap.structure(Atom::COMMA, &[print, next]);
    m.tail_call(Atom::SYSTEM, goal)
}

/// Unifies what was read with `term`, and answers the options.
fn deliver(
    m: &mut Machine,
    reader: &Reader,
    (mut read, start): (Cell, io::Position),
    term: Cell,
    options: &ReadOptions,
) -> Outcome {
    if options.cycles {
        read = tie_cycles(m, read);
    }
    // Compute every option's result first, because unifying one may bind variables that the next
    // would list.
    let mut answers = Vec::with_capacity(options.reports.len());
    for &(report, _) in &options.reports {
        answers.push(match report {
            Report::Variables => {
                let variables = m.heap.variables(read);
                m.heap.list(variables)
            }
            Report::VariableNames => bindings(m, reader.variables()),
            Report::Singletons => bindings(
                m,
                reader
                    .variables()
                    .filter(|variable| variable.occurrences == 1),
            ),
            Report::TermPosition => m.build(&position_term(start)),
        });
    }
    m.claim(0)?;
    Ok(m.unify(term, read)
        && options
            .reports
            .iter()
            .zip(answers)
            .all(|(&(_, wanted), answer)| m.unify(wanted, answer)))
}

/// `[Name = Variable, ...]`.
fn bindings<'a>(m: &mut Machine, variables: impl Iterator<Item = Variable<'a>>) -> Cell {
    let binding = |variable: Variable| {
        m.heap.structure(
            Atom::EQUALS,
            &[m.atoms.intern(variable.name).into(), variable.cell],
        )
    };
    let bindings: Vec<Cell> = variables.map(binding).collect();
    m.heap.list(bindings)
}

/// The term that `@(Template, [Variable = Value, ...])` stands for. Any other stands for itself.
fn tie_cycles(m: &mut Machine, term: Cell) -> Cell {
    let Some([template, substitutions]) = m.heap.matches(term, Atom::AT) else {
        return term;
    };
    let Ok(substitutions) = m.heap.need_list(substitutions) else {
        return term;
    };
    let mark = m.heap.mark();
    let tied = substitutions.into_iter().all(|equation| {
        m.heap
            .matches(equation, Atom::EQUALS)
            .is_some_and(|[variable, value]| variable.is_var() && m.unify(variable, value))
    });
    if tied {
        m.heap.commit(mark);
        template
    } else {
        m.heap.rewind(mark);
        term
    }
}

/// Reads `text` if it is given, and otherwise writes `term` so that it reads back.
fn convert(m: &mut Machine, term: Cell, text: Cell, kind: TextKind, options: Cell) -> Outcome {
    if !text.is_var() {
        return read_text(m, [text, term, options]);
    }
    let style = Style::parse(
        m,
        options,
        WriteOptions {
            quoted: true,
            ..WriteOptions::default()
        },
    )?;
    let mut kept = [text];
    let written = m.keeping(&mut kept, |m| m.term_text(term, style))?;
    let written = m.new_text(kind, &written)?;
    Ok(m.unify(kept[0], written))
}

/// `atom_to_term(+Text, ?Term, -Bindings) is semidet`
fn atom_to_term(m: &mut Machine, [text, term, bindings]: [Cell; 3]) -> Outcome {
    let option = m.structure("variable_names", &[bindings]);
    let options = m.heap.list([option]);
    read_text(m, [text, term, options])
}

/// `term_to_atom(?Term, ?Atom) is semidet`
fn term_to_atom(m: &mut Machine, [term, text]: [Cell; 2]) -> Outcome {
    convert(m, term, text, TextKind::Atom, Cell::NIL)
}

/// `term_string(?Term, ?String, +Options) is semidet`
///
/// The options may be left out.
fn term_string<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    let options = args.get(2).copied().unwrap_or(Cell::NIL);
    convert(m, args[0], args[1], TextKind::String, options)
}
