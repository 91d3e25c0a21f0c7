//! The Prolog that is built into the engine: the files of `prolog_src`, and what each exports.
//! `load::autoload` compiles a file when it is first used.
//!
//! Files in `system/` add built-ins to the module `system`; their header lists them.

mod templates;
pub mod trees;

use crate::machine::Machine;
use crate::term::{Atom, Functor};
use hashbrown::HashMap;
use std::sync::LazyLock;

pub struct File {
    /// Relative to `prolog_src`, without the extension.
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(File { name: $name, text: include_str!(concat!("../../prolog_src/", $name, ".pl")) }),*]
    };
}

/// Their exports need no import.
static AUTOLOADED: &[File] = files![
    "system/bagof",
    "system/continuations",
    "system/control",
    "system/dcg",
    "system/expand",
    "system/file_names",
    "system/messages",
    "system/records",
    "system/limits",
    "system/search_path",
    "system/tabling",
    "system/toplevel",
    "library/aggregate",
    "library/apply",
    "library/assoc",
    "library/avl",
    "library/block",
    "library/charsio",
    "library/codesio",
    "library/dcg/basics",
    "library/debug",
    "library/dif",
    "library/error",
    "library/filesex",
    "library/freeze",
    "library/gensym",
    "library/listing",
    "library/lists",
    "library/loops",
    "library/main",
    "library/occurs",
    "library/option",
    "library/ordsets",
    "library/pairs",
    "library/plunit",
    "library/pure_input",
    "library/random",
    "library/readutil",
    "library/residuals",
    "library/sicstus",
    "library/solution_sequences",
    "library/sort",
    "library/statistics",
    "library/swi",
    "library/terms",
    "library/when",
    "library/yall",
];

/// Autoloaded too. These have an index of their own, so that most programs never pay to build it.
static SELDOM_AUTOLOADED: &[File] = files![
    "library/arithmetic",
    "library/at_halt",
    "library/backcomp",
    "library/base64",
    "library/broadcast",
    "library/csv",
    "library/ctypes",
    "library/date",
    "library/depth_limit",
    "library/hashtable",
    "library/heaps",
    "library/help",
    "library/intercept",
    "library/lazy_lists",
    "library/md5",
    "library/nb_rbtrees",
    "library/nb_set",
    "library/operators",
    "library/optparse",
    "library/oset",
    "library/porter_stem",
    "library/portray_text",
    "library/pprint",
    "library/prolog_code",
    "library/quintus",
    "library/rbtrees",
    "library/readln",
    "library/record",
    "library/specialise",
    "library/strings",
    "library/swi_control",
    "library/swi_numbers",
    "library/swi_program",
    "library/swi_terms",
    "library/swi_text",
    "library/swi_tries",
    "library/tables",
    "library/thread",
    "library/ugraphs",
    "library/utf8",
    "library/variant_hash",
    "library/varnumbers",
    "library/writef",
];

static IMPORT_ONLY: &[File] = files![
    "library/between",
    "library/clpfd",
    "library/coinduction",
    "library/dcg/high_order",
    "library/file_systems",
    "library/samsort",
    "library/system",
    "library/timeout",
];

/// Private parts of other libraries, which import them or call them by a qualified name.
static PARTS: &[File] = files![
    "library/clpfd/automaton",
    "library/clpfd/cardinality",
    "library/clpfd/circuit",
    "library/clpfd/distinct",
    "library/clpfd/domains",
    "library/clpfd/expansion",
    "library/clpfd/functions",
    "library/clpfd/labeling",
    "library/clpfd/linear",
    "library/clpfd/matching",
    "library/clpfd/operators",
    "library/clpfd/ordering",
    "library/clpfd/parsing",
    "library/clpfd/reification",
    "library/clpfd/residuals",
    "library/clpfd/scheduling",
    "library/clpfd/sets",
    "library/clpfd/store",
    "library/clpfd/tables",
    "library/specialise/arithmetic",
    "library/specialise/attempt",
    "library/specialise/builtins",
    "library/specialise/calls",
    "library/specialise/clauses",
    "library/specialise/cuts",
    "library/specialise/division",
    "library/specialise/drive",
    "library/specialise/exclusion",
    "library/specialise/growth",
    "library/specialise/leftovers",
    "library/specialise/models",
    "library/specialise/nodes",
    "library/specialise/options",
    "library/specialise/print",
    "library/specialise/returns",
    "library/specialise/shortcuts",
    "library/specialise/solve",
    "library/specialise/source",
    "library/specialise/states",
    "library/specialise/tidy",
    "library/specialise/trees",
    "library/specialise/values",
];

/// Other systems' libraries, whose everyday predicates need no import here.
const BUILT_IN: &[&str] = &[
    "ansi_term",
    "apply_macros",
    "dcgs",
    "edinburgh",
    "format",
    "http/dcg_basics",
    "iso_ext",
    "make",
    "pio",
    "prolog_stack",
    "shlib",
    "streams",
    "tabling",
    "time",
];

static EMPTY: File = File {
    name: "library/built_in",
    text: "",
};

/// The file that each autoloaded predicate comes from.
type Index<'a> = HashMap<(&'a str, usize), &'static File>;

static INDEXES: [LazyLock<Index<'static>>; 2] = [
    LazyLock::new(|| index_of(AUTOLOADED)),
    LazyLock::new(|| index_of(SELDOM_AUTOLOADED)),
];

fn index_of(files: &'static [File]) -> Index<'static> {
    let exports = |file: &'static File| file.exports().map(move |export| (export, file));
    files.iter().flat_map(exports).collect()
}

fn all_autoloaded() -> impl Iterator<Item = &'static File> {
    AUTOLOADED.iter().chain(SELDOM_AUTOLOADED)
}

impl File {
    pub fn is_autoloaded(&self) -> bool {
        all_autoloaded().any(|file| file.name == self.name)
    }

    /// The module's name and the text of its export list. Scanning for them is far quicker than
    /// reading, and a test holds the two to the same result.
    pub fn header(&self) -> (&'static str, &'static str) {
        let split = || {
            let (name, rest) = self.text.split_once(":- module(")?.1.split_once(',')?;
            Some((name, rest.split_once('[')?.1.split_once(']')?.0))
        };
        split().unwrap_or_default()
    }

    pub fn exports(&self) -> impl Iterator<Item = (&'static str, usize)> + use<> {
        let uncommented = |line: &'static str| line.split('%').next();
        let lines = self.header().1.lines().filter_map(uncommented);
        lines.flat_map(|line| line.split(',')).filter_map(|export| {
            let (name, arity) = export.trim().rsplit_once('/')?;
            let (name, extra) = name.strip_suffix('/').map_or((name, 0), |name| (name, 2));
            let name = name.trim_matches(['(', ')', '\'']);
            Some((name, arity.parse::<usize>().ok()? + extra))
        })
    }
}

pub fn all() -> impl Iterator<Item = &'static File> {
    all_autoloaded().chain(IMPORT_ONLY).chain(PARTS)
}

/// The name and arity of every predicate that is written in Prolog and needs no import.
pub fn exported_names() -> impl Iterator<Item = (&'static str, usize)> {
    all_autoloaded().flat_map(File::exports)
}

/// The file that `library(Name)` means.
pub fn named(name: &str) -> Option<&'static File> {
    let name = name.strip_suffix(".pl").unwrap_or(name);
    // SWI-Prolog keeps its solvers in this folder, which is also on its library path.
    let name = name.strip_prefix("clp/").unwrap_or(name);
    all()
        .find(|file| file.name.strip_prefix("library/") == Some(name))
        .or(BUILT_IN.contains(&name).then_some(&EMPTY))
}

/// The file whose export of this predicate needs no import.
pub fn autoloaded(m: &Machine, functor: Functor) -> Option<&'static File> {
    let key = (m.atoms.text(functor.name()), functor.arity());
    INDEXES.iter().find_map(|index| {
        let index: &Index = index;
        index.get(&key).copied()
    })
}

/// Whether a predicate would be autoloaded from one of the seldom-used libraries.
pub fn is_seldom_used(m: &Machine, functor: Functor) -> bool {
    let is_seldom = |file: &File| SELDOM_AUTOLOADED.iter().any(|it| it.name == file.name);
    autoloaded(m, functor).is_some_and(is_seldom)
}

/// The predicates of this name that are written in Prolog here and built into SWI-Prolog,
/// whether or not they are loaded yet.
pub fn built_ins_named(m: &Machine, name: Atom) -> impl Iterator<Item = Functor> {
    /// None of them has more arguments.
    const MAX_ARITY: usize = 8;
    let is_built_in = |file: &File| {
        file.name.starts_with("system/")
            || matches!(file.name, "library/freeze" | "library/residuals")
    };
    (0..=MAX_ARITY)
        .map(move |arity| Functor::new(name, arity))
        .filter(move |&functor| autoloaded(m, functor).is_some_and(is_built_in))
}

/// The library that declares a module. A module's name ends with its file's, so that few headers are read.
pub fn of_module(name: &str) -> Option<&'static File> {
    let is_named_for =
        |file: &File| name.ends_with(file.name.rsplit('/').next().unwrap_or_default());
    all().find(|file| is_named_for(file) && file.header().0 == name)
}

/// The file that exports a predicate, among those that must be imported.
pub fn importable(m: &Machine, functor: Functor) -> Option<&'static File> {
    let wanted = (m.atoms.text(functor.name()), functor.arity());
    let has_it = |file: &&File| file.exports().any(|export| export == wanted);
    IMPORT_ONLY.iter().find(has_it)
}
