//! Writing terms (ISO 8.14.2), and `print/1` with its hook `portray/1`.
//!
//! Each predicate also comes without its `Stream` argument, for the current output.

use crate::arguments::TermOption;
use crate::arguments::Unit;
use crate::builtins::terms::repeated_variables;
use crate::flags::Dialect;
use crate::load::source_module;
use crate::machine::{Bindings, Builtin, Machine, Outcome};
use crate::syntax::{MAX_PRIORITY, WriteOptions, numbered_variable};
use crate::term::{Atom, Cell, Functor, Tag, Throw};
use hashbrown::{HashMap, HashSet};

pub const BUILTINS: &[Builtin] = builtins![
    "write" => write::<1>,
    "write" => write::<2>,
    "writeln" => writeln::<1>,
    "writeln" => writeln::<2>,
    "writeq" => writeq::<1>,
    "writeq" => writeq::<2>,
    "print" => print::<1>,
    "print" => print::<2>,
    "write_canonical" => write_canonical::<1>,
    "write_canonical" => write_canonical::<2>,
    "write_term" => write_term::<2>,
    "write_term" => write_term::<3>,
];

/// The writer's options, and those that need the machine.
pub struct Style {
    options: WriteOptions,
    portray: bool,
    /// Whose operators are used, if not the source module's.
    module: Option<Atom>,
}

impl From<WriteOptions> for Style {
    fn from(options: WriteOptions) -> Style {
        Style {
            options,
            portray: false,
            module: None,
        }
    }
}

impl Style {
    /// `defaults`, as changed by the option list of `write_term/2`.
    pub fn parse(m: &Machine, list: Cell, defaults: WriteOptions) -> Result<Style, Throw> {
        let mut style = Style::from(WriteOptions {
            brace_terms: m.has_lax_streams(),
            unicode_escapes: m.has_lax_streams(),
            ..defaults
        });
        let options = &mut style.options;
        for option in TermOption::list(m, list, "write_option")? {
            match m.atoms.text(option.name) {
                "quoted" => options.quoted = option.boolean(m)?,
                "ignore_ops" => options.ignore_ops = option.boolean(m)?,
                "numbervars" => options.numbervars = option.boolean(m)?,
                "cycles" => options.cycles = option.boolean(m)?,
                "shared" => options.shared = option.boolean(m)?,
                "brace_terms" => options.brace_terms = option.boolean(m)?,
                "no_lists" | "dotlists" => options.no_lists = option.boolean(m)?,
                "fullstop" => options.fullstop = option.boolean(m)?,
                "nl" => options.nl = option.boolean(m)?,
                "portray" | "portrayed" => style.portray = option.boolean(m)?,
                "max_depth" => options.max_depth = option.natural(m)?,
                "module" => style.module = Some(option.atom(m)?),
                "spacing" => {
                    options.spacing =
                        option.choice(m, &[("standard", false), ("next_argument", true)])?
                }
                "priority" => match u16::try_from(option.natural(m)?) {
                    Ok(priority @ ..=MAX_PRIORITY) => options.priority = priority,
                    _ => return Err(option.invalid()),
                },
                "variable_names" => options.substitutes = variable_names(m, option)?,
                _ => option.unknown(m)?,
            }
        }
        Ok(style)
    }
}

impl Machine {
    /// The text of a term, within the memory limit. A style that portrays runs Prolog.
    pub(super) fn term_text(&mut self, mut term: Cell, mut style: Style) -> Result<String, Throw> {
        if style.portray {
            term = portray_subterms(self, term, &mut style.options.substitutes)?;
        }
        // A growing string may hold twice its length.
        style.options.limit = self.bytes_free() / 2;
        let module = style.module.unwrap_or_else(|| source_module(self));
        self.writer(module).text(term, &style.options)
    }
}

/// `args` are a term, or a stream and a term.
fn emit(m: &mut Machine, args: &[Cell], mut style: Style) -> Outcome {
    let id = m.need_output((args.len() == 2).then_some(args[0]), Unit::Text)?;
    if style.options.quoted {
        style.options.last_character = m.streams.get(id)?.encoding().last_character();
    }
    let text = m.term_text(args[args.len() - 1], style)?;
    m.streams.write(id, &text).map(|()| true)
}

/// `write(+Stream, @Term) is det` (ISO 8.14.2)
fn write<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    emit(m, &args, WriteOptions::write().into())
}

/// `writeln(+Stream, @Term) is det`
fn writeln<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    emit(
        m,
        &args,
        WriteOptions {
            nl: true,
            ..WriteOptions::write()
        }
        .into(),
    )
}

/// `writeq(+Stream, @Term) is det` (ISO 8.14.2)
fn writeq<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    emit(m, &args, WriteOptions::writeq().into())
}

/// `print(+Stream, @Term) is det`
fn print<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    let quoted = m.flags.dialect != Dialect::Sicstus;
    let options = WriteOptions {
        quoted,
        unicode_escapes: m.has_lax_streams(),
        ..WriteOptions::write()
    };
    emit(
        m,
        &args,
        Style {
            portray: true,
            ..options.into()
        },
    )
}

/// `write_canonical(+Stream, @Term) is det` (ISO 8.14.2)
fn write_canonical<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    let mut options = WriteOptions::canonical();
    if m.has_lax_streams() && !m.heap.is_ground(args[N - 1]) {
        options.substitutes = lettered_variables(m, args[N - 1]);
    }
    emit(m, &args, options.into())
}

/// `write_term(+Stream, @Term, +Options) is det` (ISO 8.14.2)
fn write_term<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    if N == 3 && args[0].is_var() {
        return Err(Throw::instantiation());
    }
    let style = Style::parse(m, args[N - 1], WriteOptions::default())?;
    emit(m, &args[..N - 1], style)
}

/// `variable_names([Name = Variable, ...])`. A variable's first name counts.
fn variable_names(m: &Machine, option: TermOption) -> Result<HashMap<Cell, String>, Throw> {
    let refuse = |part: Cell| {
        if part.is_var() {
            Throw::instantiation()
        } else {
            option.invalid()
        }
    };
    let (bindings, tail) = m.heap.list_prefix(option.value);
    let mut names = HashMap::new();
    for binding in bindings {
        let [name, value] = m
            .heap
            .matches(binding, Atom::EQUALS)
            .ok_or_else(|| refuse(binding))?;
        let name = m.atoms.text(name.as_atom().ok_or_else(|| refuse(name))?);
        if value.is_var() {
            names.entry(value).or_insert_with(|| name.to_owned());
        }
    }
    if tail == Cell::NIL {
        Ok(names)
    } else {
        Err(refuse(tail))
    }
}

/// `_` for a variable that is written once, and `A`, `B` and so on for the others.
fn lettered_variables(m: &mut Machine, term: Cell) -> HashMap<Cell, String> {
    let repeated = repeated_variables(&mut m.heap, term);
    let mut letters = (0..).map(numbered_variable);
    let name = |variable| {
        let letter = repeated
            .contains(&variable)
            .then(|| letters.next())
            .flatten();
        (variable, letter.unwrap_or_else(|| "_".into()))
    };
    m.heap.variables(term).into_iter().map(name).collect()
}

/// A term's distinct subterms, numbered. The numbers stay valid when a collection moves the cells.
struct Graph {
    cells: Vec<Cell>,
    /// For each, the numbers of its arguments.
    parts: Vec<Vec<usize>>,
}

impl Graph {
    fn new(m: &Machine, term: Cell) -> Graph {
        let mut graph = Graph {
            cells: vec![m.heap.deref(term)],
            parts: Vec::new(),
        };
        let mut numbers: HashMap<Cell, usize> = HashMap::from([(graph.cells[0], 0)]);
        while let Some(&cell) = graph.cells.get(graph.parts.len()) {
            let args = m.heap.compound(cell).map_or(&[][..], |(_, args)| args);
            let number = |&arg| {
                let arg = m.heap.deref(arg);
                *numbers.entry(arg).or_insert_with(|| {
                    graph.cells.push(arg);
                    graph.cells.len() - 1
                })
            };
            graph.parts.push(args.iter().map(number).collect());
        }
        graph
    }
}

/// Offers the subterms to `portray/1`, outermost first, and adds what it prints to
/// `substitutes`. Returns the term, which may have moved.
fn portray_subterms(
    m: &mut Machine,
    term: Cell,
    substitutes: &mut HashMap<Cell, String>,
) -> Result<Cell, Throw> {
    let hook = m.atoms.intern("portray");
    if m.program
        .definition_of(Atom::USER, Functor::new(hook, 1))
        .is_none()
    {
        return Ok(term);
    }
    let Graph { mut cells, parts } = Graph::new(m, term);
    let mut texts: Vec<Option<String>> = vec![None; cells.len()];
    for (cell, text) in substitutes.drain() {
        cells.push(cell);
        texts.push(Some(text));
    }
    let base = m.roots.len();
    m.keeping(&mut cells, |m| {
        // The tails of a list are not written as terms of their own, so the hook is not called on
        // them.
        let mut work = vec![(0, true)];
        let mut done = HashSet::new();
        while let Some((number, is_offered)) = work.pop() {
            let cell = m.roots[base + number];
            if cell.is_var() || !done.insert((number, is_offered)) {
                continue;
            }
            if is_offered && let Some(text) = portray(m, hook, cell)? {
                texts[number] = Some(text);
                continue;
            }
            let is_rest = |index, part: usize| {
                let part = m.roots[base + part];
                cell.tag() == Tag::List
                    && index == 1
                    && (part == Cell::NIL || part.tag() == Tag::List)
            };
            work.extend(
                parts[number]
                    .iter()
                    .enumerate()
                    .rev()
                    .map(|(index, &part)| (part, !is_rest(index, part))),
            );
        }
        Ok::<(), Throw>(())
    })?;
    substitutes.extend(
        cells
            .iter()
            .zip(texts)
            .filter_map(|(&cell, text)| Some((m.heap.deref(cell), text?))),
    );
    Ok(cells[0])
}

/// What the hook prints for a term, if it succeeds. Its bindings are undone.
fn portray(m: &mut Machine, hook: Atom, term: Cell) -> Result<Option<String>, Throw> {
    m.capture_output(|m, _| {
        let query = m.open_query()?;
        let goal = m.heap.structure(hook, &[term]);
        let outcome = m
            .solve(&query, Atom::USER, goal)
            .map_err(|throw| m.detach(throw));
        m.close_query(query, Bindings::Undo)?;
        outcome
    })
}
