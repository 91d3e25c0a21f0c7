//! Loading and unloading files.

use crate::arguments::need_encoding;
use crate::io::StreamId;
use crate::load::find::{self, Content, Source, Spec};
use crate::load::imports::Imports;
use crate::load::state::Status;
use crate::load::{self, Options, Reload, define, report};
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Atom, Cell, Throw};

pub const BUILTINS: &[Builtin] = builtins! {
    "consult" => consult,
    "reconsult" => consult,
    "compile" => consult,
    "load_files" => consult,
    "load_files" => load_files,
    "." => consult_list,
    "ensure_loaded" => ensure_loaded,
    "use_module" => ensure_loaded,
    "use_module" => use_module,
    "autoload" => ensure_loaded,
    "autoload" => use_module,
    "reexport" => reexport_all,
    "reexport" => reexport,
    "unload_file" => unload_file,
    "exists_source" => exists_source,
};

/// A source or a list of them, each with the module to load it into.
fn specs(m: &Machine, files: Cell) -> Result<Vec<(Atom, Spec)>, Throw> {
    let (module, files) = m.strip_module(files);
    let files = if files == Cell::NIL || m.heap.uncons(files).is_some() {
        m.heap.need_list(files)?
    } else {
        vec![files]
    };
    let parse = |file| {
        let (module, file) = m.heap.strip_module(module, file);
        Ok((module, Spec::parse(m, file)?))
    };
    files.into_iter().map(parse).collect()
}

fn load_all(m: &mut Machine, files: Cell, options: &Options) -> Outcome {
    for (into, spec) in specs(m, files)? {
        let source = match &spec {
            Spec::Path(name) if name == "user" => Source::stream(m, name, m.streams.user_input())?,
            _ => find::find(m, &spec)?,
        };
        load::load_source(m, source, into, options)?;
    }
    Ok(true)
}

/// `consult(:Files) is det`
///
/// Also `reconsult/1`, `compile/1` and `load_files/1`.
fn consult(m: &mut Machine, [files]: [Cell; 1]) -> Outcome {
    load_all(m, files, &Options::default())
}

/// `'.'(+File, +Files) is det`
///
/// A list as a goal consults its elements.
fn consult_list(m: &mut Machine, [first, rest]: [Cell; 2]) -> Outcome {
    let files = m.heap.cons(first, rest);
    consult(m, [files])
}

fn load_once(m: &mut Machine, files: Cell, imports: Imports, reexport: bool) -> Outcome {
    let options = Options {
        reload: Reload::Never,
        imports,
        reexport,
        ..Options::default()
    };
    load_all(m, files, &options)
}

/// `ensure_loaded(:Files) is det` (ISO 7.4.2.8)
///
/// Also `use_module/1` and `autoload/1`.
fn ensure_loaded(m: &mut Machine, [files]: [Cell; 1]) -> Outcome {
    load_once(m, files, Imports::All, false)
}

/// `use_module(:File, +Imports) is det`
///
/// Also `autoload/2`.
fn use_module(m: &mut Machine, [file, imports]: [Cell; 2]) -> Outcome {
    let imports = Imports::parse(m, imports)?;
    load_once(m, file, imports, false)
}

/// `reexport(:Files) is det`
fn reexport_all(m: &mut Machine, [files]: [Cell; 1]) -> Outcome {
    load_once(m, files, Imports::All, true)
}

/// `reexport(:File, +Imports) is det`
fn reexport(m: &mut Machine, [file, imports]: [Cell; 2]) -> Outcome {
    let imports = Imports::parse(m, imports)?;
    load_once(m, file, imports, true)
}

/// `load_files(:Files, +Options) is det`
///
/// The options are `if/1`, `imports/1`, `reexport/1`, `encoding/1` and `stream/1`. Others, such as
/// `silent/1`, are ignored.
fn load_files(m: &mut Machine, [files, list]: [Cell; 2]) -> Outcome {
    let (mut options, mut stream, mut may_be_missing) = (Options::default(), None, false);
    for option in m.heap.need_list(list)? {
        let option = m.heap.deref(option);
        let Some((name, &[value])) = m.heap.compound(option) else {
            return Err(if option.is_var() {
                Throw::instantiation()
            } else {
                Throw::domain("load_option", option)
            });
        };
        match m.atoms.text(name.name()) {
            "if" => {
                (options.reload, may_be_missing) = match m.need_name(value)? {
                    "true" => (Reload::Always, false),
                    "changed" => (Reload::IfChanged, false),
                    "exists" => (Reload::IfChanged, true),
                    "not_loaded" => (Reload::Never, false),
                    _ => return Err(Throw::domain("load_option", option)),
                }
            }
            "imports" => options.imports = Imports::parse(m, value)?,
            "reexport" => options.reexport = m.need_bool(value)?,
            "encoding" => options.encoding = need_encoding(m, value)?,
            "stream" => stream = Some(need_stream(m, value)?),
            _ => {}
        }
    }
    if stream.is_none() && !may_be_missing {
        return load_all(m, files, &options);
    }
    for (into, spec) in specs(m, files)? {
        let source = match (stream, &spec) {
            (Some(stream), Spec::Path(name) | Spec::Aliased(_, name)) => {
                Some(Source::stream(m, name, stream)?)
            }
            (None, _) => find::search(m, &spec)?,
        };
        if let Some(source) = source {
            load::load_source(m, source, into, &options)?;
        }
    }
    Ok(true)
}

fn need_stream(m: &Machine, term: Cell) -> Result<StreamId, Throw> {
    let term = m.heap.deref(term);
    let by_alias = || m.streams.find_alias(m.atoms.text(term.as_atom()?));
    StreamId::from_term(&m.heap, &m.atoms, term)
        .or_else(by_alias)
        .ok_or_else(|| Throw::expected("stream", term))
}

/// `unload_file(:Files) is det`
///
/// A file that is not loaded is ignored. So is a library, since other code may rely on it.
fn unload_file(m: &mut Machine, [files]: [Cell; 1]) -> Outcome {
    for (_, spec) in specs(m, files)? {
        let Some(name) = find::loaded_name(m, &spec)? else {
            continue;
        };
        if m.loader().file(name).status == Status::Loading {
            let error = Throw::permission("unload", "source_sink", name);
            return Err(report::explained(error, "it is still being loaded"));
        }
        if !m.loader().file(name).is_library {
            define::unload(m, name, &[]);
            m.loader().files.remove(&name);
        }
    }
    Ok(true)
}

/// `exists_source(:File) is semidet`
fn exists_source(m: &mut Machine, [file]: [Cell; 1]) -> Outcome {
    let spec = Spec::parse(m, m.strip_module(file).1)?;
    Ok(find::search(m, &spec)?
        .is_some_and(|source| !matches!(source.content, Content::Disk(path) if path.is_dir())))
}
