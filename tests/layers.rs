//! The folders show the architecture: imports point down the layers, and never run in a circle.
//!
//! An import is any path that starts with `crate::` or `super::`. Unit tests are exempt, since
//! they may boot a whole engine.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The library's modules, highest first. Each may import only those in later rows.
const LAYERS: &[&[&str]] = &[
    &["api"],
    &["builtins"],
    &["foreign"],
    &["load"],
    &["messages"],
    &["arguments", "library", "observe"],
    &["machine"],
    &["jit"],
    &["wam", "tabling"],
    &["program"],
    &["compile"],
    &["syntax", "arith", "io"],
    &["term", "flags", "settings"],
];

/// The two crate roots, and the modules of the binary, which sees only the public interface.
const UNLAYERED: &[&str] = &["lib", "main", "cli", "acol"];

/// A path from the crate's root, such as `["load", "find", "Source"]`.
type ModulePath = Vec<String>;

/// The paths that a `use` tree or a plain path stands for. Consumes it from `tokens`.
fn expand(mut prefix: ModulePath, tokens: &mut &[String]) -> Vec<ModulePath> {
    let mut paths = Vec::new();
    while let Some(token) = tokens.split_off_first() {
        match token.as_str() {
            "{" => {
                while tokens[0] != "}" {
                    paths.extend(expand(prefix.clone(), tokens));
                    while tokens[0] != "," && tokens[0] != "}" {
                        tokens.split_off_first();
                    }
                    if tokens[0] == "," {
                        tokens.split_off_first();
                    }
                }
                tokens.split_off_first();
                return paths;
            }
            "crate" => prefix.clear(),
            "super" => drop(prefix.pop()),
            "self" => {}
            name => prefix.push(name.to_owned()),
        }
        match *tokens {
            [first, second, rest @ ..] if first == ":" && second == ":" => *tokens = rest,
            _ => break,
        }
    }
    vec![prefix]
}

/// What the source of `module` imports, up to its inline tests.
fn imports_in(module: &[String], source: &str) -> Vec<ModulePath> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens = Vec::new();
    for line in code.lines().filter_map(|line| line.split("//").next()) {
        let spaced = |c: char| match is_word(c) {
            true => c.to_string(),
            false => format!(" {c} "),
        };
        let line: String = line.chars().map(spaced).collect();
        tokens.extend(line.split_whitespace().map(str::to_owned));
    }
    let (mut rest, mut found) = (&tokens[..], Vec::new());
    while let [first, second, ..] = rest {
        if (first == "crate" || first == "super") && second == ":" {
            found.extend(expand(module.to_vec(), &mut rest));
        } else {
            rest = &rest[1..];
        }
    }
    found
}

/// Every module under `src`, with what it imports.
fn modules() -> Vec<(ModulePath, Vec<ModulePath>)> {
    let mut work = vec![(Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), vec![])];
    let mut found = Vec::new();
    while let Some((folder, parent)) = work.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            let mut module: ModulePath = parent.clone();
            module.extend((name != "mod").then(|| name.to_owned()));
            if name == "tests" || UNLAYERED.contains(&module[0].as_str()) {
                continue;
            }
            if path.is_dir() {
                work.push((path, module));
            } else if path.extension().is_some_and(|it| it == "rs") {
                let imports = imports_in(&module, &fs::read_to_string(&path).unwrap());
                found.push((module, imports));
            }
        }
    }
    found
}

/// The children of `folder` that lie on a circle of imports, or import one that does.
/// What a child takes from the folder's `mod.rs` counts as an import of `mod`.
fn circles_in(folder: &[&str], modules: &[(ModulePath, Vec<ModulePath>)]) -> Vec<String> {
    let is_inside = |path: &ModulePath| path.iter().take(folder.len()).eq(folder);
    let child = |path: &ModulePath| path.get(folder.len()).cloned();
    let inside = || modules.iter().filter(|(module, _)| is_inside(module));
    let children: BTreeSet<String> = inside().filter_map(|(module, _)| child(module)).collect();
    assert!(children.len() > 1, "{folder:?} is not a folder of modules");
    let node = |path| child(path).filter(|name| children.contains(name));
    let node = |path| node(path).unwrap_or_else(|| "mod".to_owned());

    let mut graph: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (module, imports) in inside() {
        let targets = imports.iter().filter(|path| is_inside(path)).map(node);
        let edges = graph.entry(node(module)).or_default();
        edges.extend(targets.filter(|target| *target != node(module)));
    }
    // `mod.rs` names its children without `super::`, and is above them all.
    graph.insert("mod".to_owned(), children.clone());
    while let Some(leaf) = (graph.iter())
        .find(|(_, edges)| edges.iter().all(|edge| !graph.contains_key(edge)))
        .map(|(name, _)| name.clone())
    {
        graph.remove(&leaf);
    }
    graph.into_keys().filter(|name| name != "mod").collect()
}

#[test]
fn imports_point_down_the_layers() {
    let layer = |name: &str| LAYERS.iter().position(|row| row.contains(&name));
    let mut faults = Vec::new();
    for (module, imports) in modules() {
        let own = layer(&module[0]).unwrap_or_else(|| panic!("{} has no layer", module[0]));
        for import in imports.iter().filter(|import| import[0] != module[0]) {
            // A name at the crate's root is one of the public interface's.
            let is_allowed = layer(&import[0]).map_or(own == 0, |other| other > own);
            if !is_allowed {
                faults.push(format!("{} uses {}", module.join("::"), import.join("::")));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_loader_and_the_chapters_have_no_circles() {
    let modules = modules();
    for folder in ["load", "builtins"] {
        let circles = circles_in(&[folder], &modules);
        assert!(circles.is_empty(), "in {folder}: {circles:?}");
    }
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let module = |name: &str, source| {
        let path = vec!["top".to_owned(), name.to_owned()];
        let imports = imports_in(&path, source);
        (path, imports)
    };
    let with = |last| {
        let first = module("a", "use super::{d::{self, X as Y}, b};");
        let second = module("b", "fn f() { crate::top::c::g() }");
        circles_in(
            &["top"],
            &[first, second, module("c", last), module("d", "")],
        )
    };
    assert_eq!(with("use crate::{top::a, other};"), ["a", "b", "c"]);
    assert_eq!(with("use super::from_mod_rs;"), ["a", "b", "c"]);
    assert!(with("use super::d; // not super::a").is_empty());
}
