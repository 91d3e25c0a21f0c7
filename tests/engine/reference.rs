//! `docs/builtins.md` names every predicate that the engine provides, and no other.

use minilog::Engine;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

const REFERENCE: &str = include_str!("../../docs/builtins.md");

type Indicators = BTreeSet<(String, usize)>;

/// The indicators of the tables' rows, written `name/1`, `name/1,3`, `name/1-3` or `name//1`.
fn documented(tables: &str) -> Indicators {
    let mut found = Indicators::new();
    let rows = tables.lines().filter(|line| line.starts_with('|'));
    let cells = rows.filter_map(|row| row.split(" | ").nth(1));
    for span in cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)) {
        let (name, arities) = span.rsplit_once('/').expect(span);
        let (name, hidden) = match name.strip_suffix('/') {
            Some(rule) if rule.starts_with(char::is_alphabetic) => (rule, 2),
            _ => (name, 0),
        };
        for range in arities.split(',') {
            let (least, most) = range.split_once('-').unwrap_or((range, range));
            let arities = least.parse::<usize>().expect(span)..=most.parse().expect(span);
            found.extend(arities.map(|arity| (name.to_owned(), arity + hidden)));
        }
    }
    found
}

/// The values of `Name` and `Arity` in a goal's answers, but for the engine's own `$` names.
fn indicators(goal: &str) -> Indicators {
    let mut engine = Engine::builder().allow_files(true).build();
    let answers = engine.query(goal).unwrap().map(Result::unwrap);
    answers
        .map(|answer| (answer.get("Name").unwrap(), answer.get("Arity").unwrap()))
        .filter(|(name, _): &(String, usize)| name == "$" || !name.starts_with('$'))
        .collect()
}

/// The files under a folder of `prolog_src`, by their paths from it without the extension.
fn sources(folder: &str) -> Vec<String> {
    let mut names = Vec::new();
    for entry in fs::read_dir(source_path(folder)).unwrap() {
        let path = entry.unwrap().path();
        let stem = path.file_stem().unwrap().to_str().unwrap();
        if path.is_dir() {
            let inner = sources(&format!("{folder}/{stem}"));
            names.extend(inner.iter().map(|name| format!("{stem}/{name}")));
        } else {
            names.push(stem.to_owned());
        }
    }
    names
}

fn source_path(name: &str) -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("prolog_src");
    root.join(name).to_str().unwrap().to_owned()
}

fn exports(source: &str) -> Indicators {
    let path = source_path(&format!("{source}.pl"));
    indicators(&format!(
        "open({path:?}, read, In), read(In, (:- module(_, Exports))), close(In),
         ( member(Name/Arity, Exports) ; member(Name//Shown, Exports), Arity is Shown + 2 )"
    ))
}

#[track_caller]
fn assert_agree(documented: &Indicators, defined: &Indicators, topic: &str) {
    let missing: Vec<_> = defined.difference(documented).collect();
    let surplus: Vec<_> = documented.difference(defined).collect();
    assert!(
        missing.is_empty() && surplus.is_empty(),
        "{topic}: not documented {missing:?}; not defined {surplus:?}"
    );
}

fn section(heading: &str) -> &'static str {
    let (_, rest) = REFERENCE.split_once(&format!("\n## {heading}\n")).unwrap();
    rest.split("\n## ").next().unwrap()
}

#[test]
fn the_built_ins_are_listed() {
    let mut defined = indicators(
        "current_predicate(system:Name/Arity), functor(Head, Name, Arity),
         \\+ predicate_property(system:Head, dynamic)",
    );
    for name in sources("system") {
        defined.extend(exports(&format!("system/{name}")));
    }
    assert_agree(&documented(section("Built-ins")), &defined, "built-ins");
}

#[test]
fn each_library_is_listed_with_its_exports() {
    let rows = section("Libraries").lines();
    let rows: Vec<_> = rows.filter(|row| row.starts_with("| `")).collect();
    // The files in a folder that is named after a library are its private parts.
    let all = sources("library");
    let is_part = |name: &str| {
        name.rsplit_once('/')
            .is_some_and(|(folder, _)| all.iter().any(|other| other == folder))
    };
    let libraries: Vec<_> = all.iter().filter(|name| !is_part(name)).collect();
    for name in &libraries {
        let start = format!("| `{name}` |");
        let row = rows.iter().find(|row| row.starts_with(&start));
        let listed = documented(row.unwrap_or(&""));
        assert_agree(&listed, &exports(&format!("library/{name}")), name);
    }
    assert_eq!(rows.len(), libraries.len());
}

fn mode_lines() -> Vec<&'static str> {
    let block = section("Mode lines").split("```").nth(1).unwrap();
    block.lines().filter(|line| line.contains(" is ")).collect()
}

#[test]
fn help_has_lines_for_every_predicate() {
    let mut engine = Engine::new();
    let mut help = |name: &str, arity: usize| {
        let query = engine.query("with_output_to(string(Text), help(Name/Arity))");
        let query = query.unwrap().bind("Name", name).unwrap();
        let answer = query.bind("Arity", arity).unwrap().first().unwrap();
        answer.unwrap().get::<String>("Text").unwrap()
    };
    let mut unused: BTreeSet<_> = mode_lines().into_iter().collect();
    for (name, arity) in documented(section("Built-ins")) {
        let text = help(&name, arity);
        let lines: Vec<_> = text.lines().skip(1).map(str::trim).collect();
        assert!(
            !lines.is_empty()
                && lines
                    .iter()
                    .all(|line| unused.remove(*line) || name == "call"),
            "docs/builtins.md needs a mode line for {name}/{arity}: {text}"
        );
    }
    assert_eq!(unused, BTreeSet::new());
    assert_eq!(
        help("selectchk", 3).lines().take(2).collect::<Vec<_>>(),
        [
            "selectchk/3,4, of library(lists)",
            "    selectchk(?Item, ?List, ?Rest): as select/3, for the first item that unifies."
        ]
    );
    assert!(help("#=", 2).contains("which you must import\n    #=(?Left, ?Right): "));
}

#[test]
fn the_mode_lines_above_the_built_ins_are_those_of_the_manual() {
    let mut work = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("src/builtins")];
    let (manual, mut count) = (mode_lines(), 0);
    while let Some(path) = work.pop() {
        if let Ok(folder) = fs::read_dir(&path) {
            work.extend(folder.map(|entry| entry.unwrap().path()));
            continue;
        }
        for line in fs::read_to_string(&path).unwrap().lines() {
            let span = (line.strip_prefix("/// `")).and_then(|it| it.split('`').next());
            let is_mode = |span: &&str| {
                let endings = ["det", " is multi", " is failure", " is erroneous"];
                span.contains(" is ") && endings.iter().any(|it| span.ends_with(it))
            };
            if let Some(mode) = span.filter(is_mode).filter(|it| !it.starts_with("'$")) {
                assert!(manual.contains(&mode), "docs/builtins.md lacks {mode}");
                count += 1;
            }
        }
    }
    assert!(count > 200);
}
