//! Finding and loading libraries of C predicates. `crate::foreign` runs them.

use crate::load::find::{Spec, alias_directories};
use crate::load::report::explained;
use crate::load::state::Base;
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Atom, Cell, Throw};
use std::env::consts::DLL_SUFFIX;
use std::path::{Path, PathBuf};

#[cfg(feature = "foreign")]
use crate::foreign::load;

pub const BUILTINS: &[Builtin] = builtins![
    "load_foreign_library" => load_foreign_library,
    "load_foreign_library" => load_foreign_library_with,
    "use_foreign_library" => load_foreign_library,
    "use_foreign_library" => load_foreign_library_with,
];

/// `load_foreign_library(:Library) is det`
fn load_foreign_library(m: &mut Machine, [library]: [Cell; 1]) -> Outcome {
    load_foreign_library_with(m, [library, Cell::NIL])
}

/// `load_foreign_library(:Library, +Entry) is det`
///
/// `Entry` is the name of the installation function, or a list of options with `install(Name)`.
fn load_foreign_library_with(m: &mut Machine, [library, entry]: [Cell; 2]) -> Outcome {
    let (module, library) = m.strip_module(library);
    let entry = entry_name(m, entry)?;
    let spec = Spec::parse(m, library)?;
    let (Spec::Path(name) | Spec::Aliased(_, name)) = &spec;
    m.streams.capabilities.check_foreign(name)?;

    let stem = Path::new(name).file_stem().unwrap_or_default().display();
    let entries = entry.map_or_else(
        || vec![format!("install_{stem}"), "install".to_owned()],
        |entry| vec![entry],
    );
    // `.so` is customary for a module that is loaded at run time, even where libraries have another suffix.
    let files = [DLL_SUFFIX, ".so", ""].map(|suffix| format!("{name}{suffix}"));
    let directories = directories(m, module, &spec)?;
    let beside = |directory| files.iter().map(move |file| Path::join(directory, file));
    let mut candidates = directories.iter().map(PathBuf::as_path).flat_map(beside);
    if let Some(path) = candidates.find(|path| path.is_file()) {
        return load(m, module, &path, &entries);
    }
    for file in files
        .iter()
        .filter(|_| !name.is_empty() && !name.contains('/'))
    {
        if load(m, module, Path::new(file), &entries)? {
            return Ok(true);
        }
    }
    let why = format!(
        "no {} is beside the source, in the working directory or on the library path",
        files[if name.ends_with(DLL_SUFFIX) { 2 } else { 0 }]
    );
    let error = Throw::existence("foreign_library", name.clone());
    Err(explained(error, why))
}

fn entry_name(m: &mut Machine, entry: Cell) -> Result<Option<String>, Throw> {
    let name = if entry == Cell::NIL || entry.is_compound() {
        let (install, options) = (m.atoms.intern("install"), m.heap.need_list(entry)?);
        (options.into_iter()).find_map(|option| m.heap.matches(option, install))
    } else {
        Some([entry])
    };
    let name = name.map(|[name]| m.need_name(name).map(str::to_owned));
    name.transpose()
}

/// Where to look, in order. All are absolute, so that the system does no search of its own.
fn directories(m: &mut Machine, module: Atom, spec: &Spec) -> Result<Vec<PathBuf>, Throw> {
    let mut found: Vec<PathBuf> = Vec::new();
    let of_alias = |m: &mut Machine, alias| {
        alias_directories(m, alias).map(|names| names.into_iter().map(PathBuf::from))
    };
    if let Spec::Aliased(alias, _) = spec {
        found.extend(of_alias(m, *alias)?);
    }
    if let Some(Base::Directory(loading)) = m.loader().frames.last().map(|frame| &frame.base) {
        found.push(loading.clone());
    }
    // A goal that runs after its file has been loaded is traced to that file by its module.
    let files = m.loader().files.iter();
    let sources = files.filter(|(_, it)| it.module == Some(module) || it.hosts.contains(&module));
    let sources: Vec<Atom> = sources.map(|(&name, _)| name).collect();
    let mut sources: Vec<&Path> =
        (sources.iter().map(|&name| m.atoms.text(name).as_ref())).collect();
    sources.sort();
    found.extend(sources.iter().filter_map(|it| Some(it.parent()?.into())));
    found.push(PathBuf::new());
    for alias in ["foreign", "library"] {
        let alias = m.atoms.intern(alias);
        found.extend(of_alias(m, alias)?);
    }
    // An engine that may not use files has the working directory of the process.
    let absolute = |path: PathBuf| {
        let own = m.streams.absolute(&path).ok();
        own.or_else(|| std::path::absolute(Path::new(".").join(path)).ok())
    };
    Ok(found.into_iter().filter_map(absolute).collect())
}

#[cfg(not(feature = "foreign"))]
fn load(_: &mut Machine, _: Atom, path: &Path, _: &[String]) -> Outcome {
    let error = Throw::permission("load", "foreign_library", path.display().to_string());
    Err(explained(
        error,
        "minilog was built without its feature `foreign`",
    ))
}
