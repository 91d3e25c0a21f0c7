//! What an engine remembers about the files it has loaded and is loading.

use crate::flags::Flags;
use crate::machine::Machine;
use crate::program::PredId;
use crate::term::{Atom, Stored};
use hashbrown::{HashMap, HashSet};
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

pub struct Loader {
    pub files: HashMap<Atom, SourceFile>,
    /// The file that last gave each predicate clauses, unless it is multifile.
    pub owners: HashMap<PredId, Atom>,
    /// The loads in progress, outermost first.
    pub frames: Vec<Frame>,
    pub builtin_files: HashMap<String, Cow<'static, str>>,
    pub exported_operators: HashMap<Atom, Vec<ExportedOperator>>,
    /// Records imported by name from a program's module, which a definition may not override.
    pub named_imports: HashSet<PredId>,
    /// The goal of `initialization(Goal, main)`.
    pub main: Option<Deferred>,
    /// While files are loaded only to be checked: the goals of `initialization/1` that were not run.
    pub held: Option<Vec<Deferred>>,
    pub style: Style,
    /// The CPU time spent on loading libraries.
    pub library_time: Duration,
    query_module: Atom,
}

impl Default for Loader {
    fn default() -> Loader {
        Loader {
            files: HashMap::new(),
            owners: HashMap::new(),
            frames: Vec::new(),
            builtin_files: HashMap::new(),
            exported_operators: HashMap::new(),
            named_imports: HashSet::new(),
            main: None,
            held: None,
            style: Style::STRICT,
            library_time: Duration::ZERO,
            query_module: Atom::USER,
        }
    }
}

impl crate::machine::State for Loader {
    fn mark_atoms(&self, marks: &mut crate::term::AtomMarks) {
        for (&name, file) in &self.files {
            let included = file.includes.iter().map(|(name, _)| name);
            let others = file.module.iter().chain(&file.hosts).chain(included);
            marks.atoms(others.copied().chain([name]));
        }
        marks.atoms(self.owners.values().copied().chain([self.query_module]));
        for (&module, operators) in &self.exported_operators {
            marks.atom(module);
            operators.iter().for_each(|it| marks.block(it.cells()));
        }
        for frame in &self.frames {
            marks.atoms([frame.source, frame.place.file, frame.module]);
        }
        let waiting = self.frames.iter().filter_map(|it| it.after_load.as_ref());
        for deferred in waiting.chain(&self.held).flatten().chain(&self.main) {
            marks.block(deferred.goal.cells());
            marks.atom(deferred.module);
            marks.atoms(deferred.place.map(|place| place.file));
        }
    }
}

impl Loader {
    pub fn source_module(&mut self) -> &mut Atom {
        match self.frames.last_mut() {
            Some(frame) => &mut frame.module,
            None => &mut self.query_module,
        }
    }

    pub fn file(&mut self, name: Atom) -> &mut SourceFile {
        self.files.entry(name).or_default()
    }

    /// The innermost load. Only for code that runs as part of one.
    pub fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a load is in progress")
    }
}

impl Machine {
    pub fn loader(&mut self) -> &mut Loader {
        self.state()
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Status {
    /// Never read, or not to its end.
    #[default]
    Absent,
    Loading,
    Loaded,
}

#[derive(Default)]
pub struct SourceFile {
    pub status: Status,
    pub is_library: bool,
    /// The module that its header declares.
    pub module: Option<Atom>,
    /// The modules that it was loaded into, if it has no header.
    pub hosts: Vec<Atom>,
    pub modified: Option<SystemTime>,
    /// The files that it includes, each with its time of change.
    pub includes: Vec<(Atom, Option<SystemTime>)>,
    /// The predicates that it gave clauses or declared.
    pub predicates: BTreeSet<PredId>,
    /// The predicates that were static or undefined until it declared them dynamic.
    pub made_dynamic: BTreeSet<PredId>,
}

/// One load in progress.
pub struct Frame {
    pub source: Atom,
    /// The term being handled, which may be in an included file.
    pub place: Place,
    pub base: Base,
    pub module: Atom,
    /// While a term is being expanded, its index in `Machine::roots`. The next root is its list of
    /// variable names.
    pub term_root: Option<usize>,
    /// The flags as they were when the load began.
    pub flags: Flags,
    /// The goals of `initialization/1`, or `None` once the end of the text has been reached.
    pub after_load: Option<Vec<Deferred>>,
}

/// Where a relative file name in a text is looked for first.
#[derive(Clone)]
pub enum Base {
    Directory(PathBuf),
    BuiltinFiles,
    WorkingDirectory,
}

/// A goal to run later.
pub struct Deferred {
    pub module: Atom,
    pub goal: Stored,
    pub place: Option<Place>,
}

/// The warnings that `style_check/1` switches.
#[derive(Clone, Copy)]
pub struct Style {
    pub singleton: bool,
    pub discontiguous: bool,
}

impl Style {
    pub const STRICT: Style = Style {
        singleton: true,
        discontiguous: true,
    };
}

/// `op(Priority, Type, Names)`.
pub type ExportedOperator = Arc<Stored>;

/// A line of a source.
#[derive(Clone, Copy)]
pub struct Place {
    pub file: Atom,
    pub line: usize,
}
