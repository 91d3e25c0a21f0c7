//! Opening a shared library, and filling its table of functions.

use super::call::{Call, without_engine};
use super::state::Foreign;
use super::types::Result;
use crate::load::report::explained;
use crate::machine::Machine;
use crate::term::{Atom, Throw};
use std::ffi::{CStr, c_char};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

/// The libraries that engines hold, by the addresses of their tables.
///
/// A process has one copy of a library's global variables, where C keeps atoms and predicates that
/// mean something to one engine only. So a library serves one engine at a time.
static IN_USE: Mutex<Vec<usize>> = Mutex::new(Vec::new());

const ADVICE: &str = "compile it with the header that `minilog c-header` prints";

/// A library that an engine holds. Dropping it unloads it.
pub struct Library {
    handle: Option<libloading::Library>,
    table: usize,
}

impl Drop for Library {
    fn drop(&mut self) {
        let mut in_use = IN_USE.lock().unwrap_or_else(PoisonError::into_inner);
        without_engine(|| self.handle = None);
        in_use.retain(|&table| table != self.table);
    }
}

/// Resolves every symbol at once, so that a missing one is an error and not a crash at its first use.
fn open(path: &Path) -> std::result::Result<libloading::Library, libloading::Error> {
    #[cfg(unix)]
    {
        use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};
        // SAFETY: the host has allowed programs to run foreign code.
        unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL) }.map(Into::into)
    }
    #[cfg(not(unix))]
    // SAFETY: as above.
    unsafe {
        libloading::Library::new(path)
    }
}

/// The address of a function or a variable.
fn symbol<T: Copy>(library: &libloading::Library, name: &str) -> Option<T> {
    // SAFETY: each caller gives the type that the header or the interface prescribes for the name.
    unsafe { library.get::<T>(name) }.ok().map(|found| *found)
}

/// Points each entry of a library's table at the function whose name the library lists for it.
fn fill(table: *mut *const (), names: *const *const c_char) -> std::result::Result<(), String> {
    // SAFETY: the header defines the variable as a string constant.
    let names = unsafe { CStr::from_ptr(*names) }.to_string_lossy();
    for (index, name) in names.split_whitespace().enumerate() {
        let function = super::functions().find(|function| function.name == name);
        let function = function.ok_or_else(|| format!("it needs {name}; {ADVICE}"))?;
        // SAFETY: the header gives the table an entry for each name.
        unsafe { table.add(index).write(function.address) };
    }
    Ok(())
}

/// Loads a library, unless the engine has it already, and calls the first of `entries` that it defines.
/// The system searches for a path without a directory. `Ok(false)` means that it found none.
pub fn load(m: &mut Machine, module: Atom, path: &Path, entries: &[String]) -> Result<bool> {
    let name = path.to_string_lossy().into_owned();
    let refusal = |why: String| {
        let error = Throw::permission("load", "foreign_library", name.clone());
        explained(error, why)
    };
    let mut in_use = IN_USE.lock().unwrap_or_else(PoisonError::into_inner);
    let handle = match without_engine(|| open(path)) {
        Ok(handle) => handle,
        Err(error) => {
            let cause = std::error::Error::source(&error);
            let cause = cause.map_or_else(|| error.to_string(), ToString::to_string);
            let is_missing = cause.starts_with(&format!("{name}: cannot open"))
                || cause.contains("no such file");
            return match () {
                () if is_missing && !path.is_absolute() => Ok(false),
                () if cause.contains("PL_") => Err(refusal(format!("{cause}; {ADVICE}"))),
                () => Err(refusal(cause)),
            };
        }
    };
    let (table, names) = symbol::<*mut *const ()>(&handle, "minilog_table")
        .zip(symbol(&handle, "minilog_names"))
        .ok_or_else(|| refusal(ADVICE.to_owned()))?;
    let libraries = &mut m.state::<Foreign>().libraries;
    if libraries.iter().any(|own| own.table == table.addr()) {
        return Ok(true);
    }
    if in_use.contains(&table.addr()) {
        let why = "another engine of this process has it; load a copy of the file";
        return Err(refusal(why.to_owned()));
    }
    let install = (entries.iter())
        .find_map(|entry| symbol::<unsafe extern "C" fn()>(&handle, entry))
        .ok_or_else(|| refusal(format!("it has no function {}", entries.join(" or "))))?;
    fill(table, names).map_err(refusal)?;
    in_use.push(table.addr());
    drop(in_use);
    let (handle, table) = (Some(handle), table.addr());
    libraries.push(Arc::new(Library { handle, table }));

    let mut call = Call::new(m, module, None);
    // SAFETY: an installation function has no parameter, and the engine now keeps its library loaded.
    call.enter(|| unsafe { install() });
    call.finish().map(|()| true)
}
