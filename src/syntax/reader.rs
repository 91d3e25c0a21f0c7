//! Reading clauses from a text, one at a time, and going on after an error.

use super::clause_end::{ClauseEnd, conversions};
use super::error::{Fault, Position, SyntaxError, SyntaxErrorKind as Kind};
use super::lexer::{Lexer, Token, skip_layout};
use super::parser::{Parser, Stacks};
use super::variables::{Variable, Variables};
use super::{Syntax, chars};
use crate::term::{Atoms, Cell, Heap};

/// A term that was read, and where its first token is.
#[derive(Clone, Copy, Debug)]
pub struct Clause {
    pub term: Cell,
    pub start: Position,
}

/// The buffers that reading needs. Keep one, and a clause costs no allocation.
#[derive(Default)]
pub struct Reader {
    variables: Variables,
    stacks: Stacks,
    quoted: String,
}

/// Offsets in the text around a term that was read.
struct Parsed {
    term: Cell,
    start: usize,
    /// After the full stop, if there is one.
    end: Option<usize>,
}

impl Reader {
    /// Reads the clause at `position`, and moves `position` just past its full stop,
    /// even if the clause is faulty. `None` if only layout is left.
    pub fn read(
        &mut self,
        text: &str,
        position: &mut Position,
        heap: &mut Heap,
        atoms: &mut Atoms,
        syntax: &Syntax,
    ) -> Result<Option<Clause>, SyntaxError> {
        let from = *position;
        let fault = match self.parse_converted(text, from.offset, heap, atoms, syntax) {
            Ok(Some(Parsed {
                term,
                start,
                end: Some(end),
            })) => {
                let start = from.advanced(text, start);
                *position = start.advanced(text, end);
                return Ok(Some(Clause { term, start }));
            }
            Ok(None) => {
                *position = from.advanced(text, text.len());
                return Ok(None);
            }
            Ok(Some(_)) => Kind::EndOfFile.at(text.len()),
            Err(fault) => fault,
        };
        *position = from.advanced(text, faulty_clause_end(text, from.offset, fault, syntax));
        Err(locate(fault, text, from))
    }

    /// Reads a text that holds one term, with or without a full stop. `None` if it holds only layout.
    pub fn read_whole(
        &mut self,
        text: &str,
        heap: &mut Heap,
        atoms: &mut Atoms,
        syntax: &Syntax,
    ) -> Result<Option<Cell>, SyntaxError> {
        let whole = |parsed: Parsed| match skip_layout(text, parsed.end.unwrap_or(text.len()))? {
            rest if rest < text.len() => Err(Kind::FullStopExpected.at(rest)),
            _ => Ok(parsed.term),
        };
        self.parse_converted(text, 0, heap, atoms, syntax)
            .and_then(|parsed| parsed.map(whole).transpose())
            .map_err(|fault| locate(fault, text, Position::default()))
    }

    /// As [`read_whole`](Self::read_whole), ignoring whatever follows a full stop.
    pub fn read_first(
        &mut self,
        text: &str,
        heap: &mut Heap,
        atoms: &mut Atoms,
        syntax: &Syntax,
    ) -> Result<Option<Cell>, SyntaxError> {
        self.parse_converted(text, 0, heap, atoms, syntax)
            .map(|parsed| parsed.map(|parsed| parsed.term))
            .map_err(|fault| locate(fault, text, Position::default()))
    }

    /// The named variables of the last term read, in order of first occurrence. `_` has no name.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = Variable<'_>> {
        self.variables.iter()
    }

    /// Under character conversion, parses a converted copy of the clause.
    fn parse_converted(
        &mut self,
        text: &str,
        from: usize,
        heap: &mut Heap,
        atoms: &mut Atoms,
        syntax: &Syntax,
    ) -> Result<Option<Parsed>, Fault> {
        let Some(table) = conversions(syntax) else {
            return self.parse(text, from, heap, atoms, syntax);
        };
        let mut copy = String::new();
        ClauseEnd::default().scan(&text[from..], syntax.flags.iso, Some(table), |c| {
            copy.push(c)
        });
        let original = |offset: usize| {
            let characters = text[from..].chars().take(copy[..offset].chars().count());
            from + characters.map(char::len_utf8).sum::<usize>()
        };
        match self.parse(&copy, 0, heap, atoms, syntax) {
            Ok(parsed) => Ok(parsed.map(|Parsed { term, start, end }| Parsed {
                term,
                start: original(start),
                end: end.map(original),
            })),
            Err(fault) => Err(fault.kind.at(original(fault.offset))),
        }
    }

    fn parse(
        &mut self,
        text: &str,
        from: usize,
        heap: &mut Heap,
        atoms: &mut Atoms,
        syntax: &Syntax,
    ) -> Result<Option<Parsed>, Fault> {
        self.variables.clear();
        let start = skip_layout(text, from)?;
        if start == text.len() {
            return Ok(None);
        }
        let lexer = Lexer {
            text,
            token: Token::EndOfText,
            start,
            end: start,
            heap,
            atoms,
            flags: syntax.flags,
            buffer: &mut self.quoted,
        };
        let (term, end) =
            Parser::new(lexer, syntax, &mut self.variables, &mut self.stacks).parse()?;
        Ok(Some(Parsed { term, start, end }))
    }
}

/// Where reading goes on after a fault in the clause at `from`.
fn faulty_clause_end(text: &str, from: usize, fault: Fault, syntax: &Syntax) -> usize {
    // Quotes that never close must not swallow the rest of the text, so they end with their line.
    let (from, iso) = match fault.kind {
        Kind::UnclosedQuote(_) => (fault.offset, true),
        _ => (from, syntax.flags.iso),
    };
    let length = ClauseEnd::default().scan(&text[from..], iso, conversions(syntax), |_| {});
    length.map_or(text.len(), |length| from + length)
}

#[cold]
fn locate(
    Fault {
        mut kind,
        mut offset,
    }: Fault,
    text: &str,
    from: Position,
) -> SyntaxError {
    if kind == Kind::EndOfFile {
        offset = from.offset + text[from.offset..offset].trim_end().len();
    } else if kind == Kind::OperatorExpected {
        // A typographic dash is a valid atom, so using one for `-` shows up as a missing operator.
        // Look for one at the error or just before it.
        let before = text[from.offset..offset].trim_end();
        let candidates = [
            from.offset + before.trim_end_matches(chars::is_symbol).len(),
            offset,
        ];
        let dash = candidates.into_iter().find_map(|start| {
            let symbols = text[start..]
                .char_indices()
                .take_while(|&(_, c)| chars::is_symbol(c));
            symbols
                .map(|(at, c)| (start + at, c))
                .find(|&(_, c)| chars::is_dash(c))
        });
        if let Some((at, dash)) = dash {
            (kind, offset) = (Kind::IllegalCharacter(dash), at);
        }
    }
    SyntaxError::new(kind, text, from.advanced(text, offset))
}
