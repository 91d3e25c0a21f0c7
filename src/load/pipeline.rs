//! Taking a text through the steps, a term at a time: read it, expand it, then define or obey it.

use super::conditions::Conditions;
use super::define::Definitions;
use super::directives::{self, Request};
use super::expand::Hooks;
use super::find::{self, Spec};
use super::read::{TermReader, release_read_text};
use super::state::{Place, Style};
use super::{goals, report};
use crate::io::Encoding;
use crate::io::decode::Decoded;
use crate::machine::{self, Bindings, Machine, Outcome};
use crate::observe::sources;
use crate::program::Origin;
use crate::syntax::Position;
use crate::term::{Atom, Cell, Template, Throw, ThrowKind};
use std::ops::ControlFlow::{self, Break, Continue};

/// The heap is freed and the limits are checked after this many terms or cells.
const BATCH_TERMS: usize = 128;
const BATCH_CELLS: usize = 8192;

/// `Break` at the end of the text.
type Step = Result<ControlFlow<()>, Throw>;

/// The reading of one source, with the files that it includes.
pub struct Pipeline {
    source: Atom,
    is_library: bool,
    conditions: Conditions,
    /// The term being handled. The frame's copy is brought up to date before Prolog code runs.
    place: Place,
    /// The encoding declared for the current file. A change applies from the next term.
    encoding: Encoding,
    // These three are copies, which `refresh` renews after Prolog code has run.
    module: Atom,
    style: Style,
    hooks: Hooks,
    /// The files being included, outermost first.
    including: Vec<Atom>,
    definitions: Definitions,
    reader: TermReader,
}

impl Pipeline {
    pub fn new(m: &mut Machine, source: Atom, is_library: bool) -> Pipeline {
        let mut pipeline = Pipeline {
            source,
            is_library,
            conditions: Conditions::default(),
            place: m.loader().frame().place,
            encoding: Encoding::Utf8,
            module: Atom::USER,
            style: Style::STRICT,
            hooks: Hooks::default(),
            including: Vec::new(),
            definitions: Definitions::new(source, is_library),
            reader: TermReader::new(is_library),
        };
        pipeline.refresh(m);
        pipeline
    }

    fn refresh(&mut self, m: &mut Machine) {
        let loader = m.loader();
        (self.module, self.style) = (loader.frame().module, loader.style);
        if !self.is_library {
            self.hooks = Hooks::of(m, self.module);
        }
    }

    /// Does something that may run Prolog code, which can see and change the state of the load.
    fn with_prolog<T>(
        &mut self,
        m: &mut Machine,
        action: impl FnOnce(&mut Pipeline, &mut Machine) -> T,
    ) -> T {
        m.loader().frame().place = self.place;
        let result = action(self, m);
        self.refresh(m);
        result
    }

    pub fn read_all(&mut self, m: &mut Machine, text: Decoded) -> Result<(), Throw> {
        self.read_text(m, text)?;
        if let Some(place) = self.conditions.unclosed() {
            report::error_at(m, Some(place), "this :- if has no :- endif".to_owned());
        }
        // Expand `end_of_file`, so that the hooks can add clauses at the end.
        self.reader = TermReader::new(self.is_library);
        let scope = m.open_query()?;
        let outcome = self.expand_and_load(m, Atom::END_OF_FILE.into());
        let outcome = outcome.map(drop).map_err(|throw| m.detach(throw));
        m.close_query(scope, Bindings::Undo).and(outcome)
    }

    fn read_text(&mut self, m: &mut Machine, mut source: Decoded) -> Result<(), Throw> {
        let mut position = Position::default();
        self.encoding = source.encoding().unwrap_or_default();
        // If the text may have an `:- encoding` directive, the warning about invalid UTF-8 waits
        // until the end.
        if source.warning.is_some() && !source.text.contains("encoding(") {
            self.warn_of_bytes(m, &mut source);
        }
        loop {
            m.poll()?;
            source.switch_to(self.encoding, position.offset, position.line);
            release_read_text(&mut source.text, &mut position);
            let scope = m.open_query()?;
            let step = self.read_batch(m, &source.text, &mut position);
            let step = step.map_err(|throw| m.detach(throw));
            if m.close_query(scope, Bindings::Undo).and(step)?.is_break() {
                self.warn_of_bytes(m, &mut source);
                return Ok(());
            }
        }
    }

    fn warn_of_bytes(&self, m: &mut Machine, source: &mut Decoded) {
        if let Some(warning) = source.warning.take() {
            let place = Place {
                line: warning.line,
                ..self.place
            };
            report::warning_at(m, Some(place), warning.to_string());
        }
    }

    fn read_batch(&mut self, m: &mut Machine, text: &str, position: &mut Position) -> Step {
        let (full, encoding) = (m.heap.top() + BATCH_CELLS, self.encoding);
        for _ in 0..BATCH_TERMS {
            if self.read_term(m, text, position)?.is_break() {
                return Ok(Break(()));
            }
            if m.heap.top() > full || self.encoding != encoding {
                break;
            }
        }
        Ok(Continue(()))
    }

    fn read_term(&mut self, m: &mut Machine, text: &str, position: &mut Position) -> Step {
        let (term, start) = match self.reader.read(m, self.module, text, position) {
            Ok(Some(read)) => read,
            Ok(None) => return Ok(Break(())),
            Err(error) => {
                if self.conditions.is_active() {
                    report::syntax_error(m, self.place.file, &error);
                }
                return Ok(Continue(()));
            }
        };
        self.place.line = start.line;
        if let Some([directive]) = m.heap.matches(term, Atom::NECK)
            && self.with_prolog(m, |pipeline, m| pipeline.conditional(m, directive))?
        {
            return Ok(Continue(()));
        }
        if !self.conditions.is_active() {
            return Ok(Continue(()));
        }
        if self.style.singleton {
            self.reader.check_singletons(m, self.place);
        }
        if !self.is_library && is_rule(m, term) {
            let written = &text[start.offset..position.offset];
            sources::keep_rule(m, self.place.file, start, written);
        }
        self.expand_and_load(m, term)
    }

    /// Obeys `:- if` and its kin. A condition that throws is reported, and does not hold.
    fn conditional(&mut self, m: &mut Machine, directive: Cell) -> Outcome {
        let mut conditions = std::mem::take(&mut self.conditions);
        let outcome = conditions.obey(m, directive, self.place, |m, condition| {
            goals::prove(m, self.module, condition)
                .or_else(|throw| self.recover(m, throw).map(|()| false))
        });
        self.conditions = conditions;
        outcome
    }

    fn expand_and_load(&mut self, m: &mut Machine, term: Cell) -> Step {
        if !self.hooks.may_change(m, term) {
            return self.load_term(m, term);
        }
        let expanded = self.with_prolog(m, |pipeline, m| {
            let names = pipeline.reader.variable_names(m);
            m.loader().frame().term_root = Some(m.roots.len());
            let expand = |m: &mut Machine| pipeline.hooks.expand(m, pipeline.module, term);
            let expanded = m.keeping(&mut [term, names], expand);
            m.loader().frame().term_root = None;
            expanded
        });
        match expanded {
            Ok(terms) => self.load_terms(m, terms),
            Err(throw) => self.recover(m, throw).map(Continue),
        }
    }

    fn load_terms(&mut self, m: &mut Machine, mut terms: Cell) -> Step {
        while let Some((term, rest)) = m.heap.uncons(terms) {
            let (term, mut kept) = (m.heap.deref(term), [rest]);
            if m.keeping(&mut kept, |m| self.load_term(m, term))?
                .is_break()
            {
                return Ok(Break(()));
            }
            [terms] = kept;
        }
        Ok(Continue(()))
    }

    fn load_term(&mut self, m: &mut Machine, term: Cell) -> Step {
        let directive = |neck| m.heap.matches::<1>(term, neck);
        if let Some([goal]) = directive(Atom::NECK).or_else(|| directive(Atom::QUERY)) {
            self.with_prolog(m, |pipeline, m| pipeline.directive(m, goal))
                .or_else(|throw| self.recover(m, throw))?;
        } else if term == Atom::END_OF_FILE.into() {
            return Ok(Break(()));
        } else if m.heap.uncons(term).is_some() || term == Cell::NIL {
            let message = "a list is not a clause; to load files, write :- [File].";
            report::error_at(m, Some(self.place), message.to_owned());
        } else if let Err(throw) = self.add_clause(m, term) {
            // Every later clause would be refused for the same reason.
            if is_resource_error(&throw) {
                return Err(throw);
            }
            self.recover(m, throw)?;
        }
        Ok(Continue(()))
    }

    fn directive(&mut self, m: &mut Machine, goal: Cell) -> Result<(), Throw> {
        match directives::obey(m, self.source, self.module, goal)? {
            Some(Request::Include(spec)) => self.include(m, spec)?,
            Some(Request::Encoding(encoding)) => self.encoding = encoding,
            None => {}
        }
        Ok(())
    }

    fn add_clause(&mut self, m: &mut Machine, term: Cell) -> Result<(), Throw> {
        let parts = m.clause_parts(self.module, term)?;
        let id = self.definitions.target(m, &parts, self.place, self.style)?;
        let origin = Origin {
            file: self.place.file,
            line: u32::try_from(self.place.line).unwrap_or(u32::MAX),
        };
        m.add_clause(id, &parts, machine::Position::Last, origin)
            .map(drop)
    }

    /// Reports an exception so that the load can go on. In a library it is passed up instead,
    /// because a library is loaded whole or not at all.
    fn recover(&self, m: &mut Machine, throw: Throw) -> Result<(), Throw> {
        if self.is_library {
            return Err(throw);
        }
        report::exception(m, Some(self.place), throw)
    }

    /// `:- include(File)`: reads a file as if its text stood here.
    fn include(&mut self, m: &mut Machine, spec: Cell) -> Result<(), Throw> {
        let spec = Spec::parse(m, spec)?;
        let included = find::find(m, &spec)?;
        let (file, base, modified) = (included.name, included.base(), included.modified());
        if file == self.source || self.including.contains(&file) {
            let error = Throw::permission("include", "source_sink", file);
            return Err(report::explained(error, "it includes itself"));
        }
        let text = included.read(m, self.encoding)?;
        m.loader().file(self.source).includes.push((file, modified));
        self.including.push(file);
        let outer_place = std::mem::replace(&mut self.place, Place { file, line: 1 });
        let outer_base = std::mem::replace(&mut m.loader().frame().base, base);
        let outer_encoding = self.encoding;
        let outcome = self.read_text(m, text);
        self.encoding = outer_encoding;
        (self.place, m.loader().frame().base) = (outer_place, outer_base);
        self.including.pop();
        outcome
    }
}

fn is_rule(m: &Machine, term: Cell) -> bool {
    let is_neck = |name| [Atom::NECK, Atom::GRAMMAR_ARROW, Atom::RULE].contains(&name);
    (m.heap.compound(term)).is_some_and(|(it, _)| it.arity() == 2 && is_neck(it.name()))
}

fn is_resource_error(throw: &Throw) -> bool {
    matches!(
        *throw.0,
        ThrowKind::Error {
            formal: Template::Compound("resource_error", _),
            ..
        }
    )
}
