//! What a Prolog test cannot see: diagnostics, capabilities, limits and the library's index.

use super::{add_builtin_file, autoload, consult_file, consult_text, goals};
use crate::builtins::boot;
use crate::flags::{Dialect, Flags};
use crate::library::{self, File};
use crate::machine::{Bindings, Machine};
use crate::messages;
use crate::program::Definition;
use crate::settings::Settings;
use crate::syntax::{Reader, Scope, Syntax};
use crate::term::{Atom, Functor, Throw};
use std::collections::BTreeSet;
use std::path::Path;

fn engine_for(dialect: Dialect) -> Box<Machine> {
    boot(Settings::default(), Flags::new(dialect))
}

fn engine() -> Box<Machine> {
    engine_for(Dialect::Swi)
}

fn described(m: &mut Machine, throw: Throw) -> String {
    match m.ball_of(throw) {
        Ok(ball) => {
            let ball = m.heap.load(&ball);
            messages::describe(m, ball)
        }
        Err(abort) => format!("{abort:?}"),
    }
}

/// The diagnostics of a load, followed by its exception if it has one.
fn said<T>(m: &mut Machine, load: impl FnOnce(&mut Machine) -> Result<T, Throw>) -> Vec<String> {
    m.collect_diagnostics();
    let thrown = load(m).err().map(|throw| described(m, throw));
    let diagnostics = m.take_diagnostics();
    let lines = diagnostics.iter().map(ToString::to_string);
    lines.chain(thrown).collect()
}

fn consult(m: &mut Machine, name: &str, text: &str) -> Vec<String> {
    said(m, |m| consult_text(m, name, text))
}

/// Each message has the expected beginning, and the expected words in it.
fn assert_messages(messages: &[String], expected: &[(&str, &str)]) {
    assert_eq!(messages.len(), expected.len(), "{messages:#?}");
    for (message, (start, words)) in messages.iter().zip(expected) {
        let is_expected = message.starts_with(start) && message.contains(words);
        assert!(is_expected, "{message}");
    }
}

fn ask(m: &mut Machine, goal: &str) -> Result<bool, String> {
    let syntax = Syntax {
        operators: &m.operators,
        scope: Scope::USER,
        flags: m.flags,
    };
    let goal = Reader::default().read_whole(goal, &mut m.heap, &mut m.atoms, &syntax);
    goals::prove(m, Atom::USER, goal.unwrap().unwrap()).map_err(|throw| described(m, throw))
}

#[test]
fn every_file_in_the_tree_is_listed() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("prolog_src");
    let (mut found, mut work) = (BTreeSet::new(), vec!["system".to_owned(), "library".into()]);
    while let Some(directory) = work.pop() {
        for entry in root.join(&directory).read_dir().unwrap() {
            let name = format!("{directory}/{}", entry.unwrap().file_name().display());
            match name.strip_suffix(".pl") {
                Some(file) => drop(found.insert(file.to_owned())),
                None => work.push(name),
            }
        }
    }
    let listed = library::all().map(|file| file.name.to_owned());
    assert_eq!(listed.collect::<BTreeSet<_>>(), found);
}

#[test]
fn every_library_loads_alone_and_quietly_in_every_dialect() {
    for dialect in [Dialect::Swi, Dialect::Sicstus, Dialect::Iso] {
        for file in library::all() {
            let messages = said(&mut engine_for(dialect), |m| {
                autoload::load_library(m, file)
            });
            assert!(messages.is_empty(), "{}: {messages:#?}", file.name);
        }
    }
}

fn header_as_read(m: &mut Machine, file: &File) -> (String, Vec<(String, usize)>) {
    let syntax = Syntax {
        operators: &m.operators,
        scope: Scope::Library(Atom::SYSTEM),
        flags: m.flags,
    };
    let header = Reader::default().read_first(file.text, &mut m.heap, &mut m.atoms, &syntax);
    let header = m.heap.arg(header.unwrap().unwrap(), 0);
    let export = |item| {
        let (_, functor) = m.need_indicator(Atom::USER, item).unwrap();
        (m.atoms.text(functor.name()).to_owned(), functor.arity())
    };
    let items = m.heap.need_list(m.heap.arg(header, 1)).unwrap();
    let name = m.need_name(m.heap.arg(header, 0)).unwrap();
    let is_operator = |item| (m.heap.compound(item)).is_some_and(|(_, args)| args.len() == 3);
    let predicates = items.into_iter().filter(|&item| !is_operator(item));
    (name.to_owned(), predicates.map(export).collect())
}

#[test]
fn the_scan_of_headers_agrees_with_the_reader() {
    let m = &mut *engine();
    for file in library::all() {
        let exports = file.exports().map(|(name, arity)| (name.to_owned(), arity));
        let scanned = (file.header().0.to_owned(), exports.collect());
        assert_eq!(scanned, header_as_read(m, file), "{}", file.name);
    }
}

#[test]
fn every_autoloaded_name_has_exactly_one_definition() {
    let m = &mut *engine();
    let mut seen = BTreeSet::new();
    for (name, arity) in library::exported_names() {
        assert!(seen.insert((name, arity)), "{name}/{arity} is in two files");
        let functor = Functor::new(m.atoms.intern(name), arity);
        let id = m.definition_of(Atom::USER, functor).unwrap();
        let definition = id.map(|id| &m.program[id].definition);
        let is_prolog = matches!(definition, Some(Definition::Clauses(_)));
        assert!(is_prolog, "{name}/{arity} is missing, or also in Rust");
    }
}

#[test]
fn a_fact_and_a_rule_load_without_any_library() {
    let m = &mut *engine();
    assert!(consult(m, "t.pl", "a(1).\nb(X) :- a(X).\n").is_empty());
    assert_eq!(m.inferences(), 0);
    assert_eq!(m.loader().files.len(), 1);
}

#[test]
fn faults_are_reported_with_their_place_and_loading_goes_on() {
    let text = "\
a(1).
b(x y).
:- fail.
:- atom_length(_, _).
atom_length(x, y).
c(Lonely).
a(2).
a(3).
:- table c/1 as subsumptive.
7 --> [].
[a].
:- endif.
:- initialization(fail).
last.
:- if(true).
";
    let m = &mut *engine();
    let expected = [
        ("t.pl:2:5: error: syntax error", "\nb(x y).\n    ^"),
        ("t.pl:3: warning", "directive failed: fail"),
        ("t.pl:4: error", "atom_length/2"),
        ("t.pl:5: error", "atom_length/2"),
        ("t.pl:6: warning", "singleton variables: Lonely"),
        ("t.pl:7: warning", "clauses of a/1 are not together"),
        ("t.pl:9: error", "subsumptive"),
        ("t.pl:10: error", "callable"),
        ("t.pl:11: error", "a list is not a clause"),
        ("t.pl:12: error", ":- endif has no :- if"),
        ("t.pl:15: error", ":- if has no :- endif"),
        ("t.pl:13: warning", "directive failed: fail"),
    ];
    assert_messages(&consult(m, "t.pl", text), &expected);
    assert_eq!(ask(m, "a(1), a(3), c(_), last"), Ok(true));
}

#[test]
fn places_stay_right_far_into_a_large_text() {
    let text = "é('ü').\n".repeat(60_000) + "a. b(x y).\n";
    let expected = [("t.pl:60001:8: error", "\na. b(x y).\n")];
    assert_messages(&consult(&mut engine(), "t.pl", &text), &expected);
}

#[test]
fn clashes_between_files_are_reported() {
    let m = &mut *engine();
    add_builtin_file(m, "one", ":- module(one, [p/0, q/0]). p. q. r.".into());
    add_builtin_file(m, "two", ":- module(two, [p/0, gone/0]). p.".into());
    add_builtin_file(m, "again", ":- module(two, []).".into());
    add_builtin_file(m, "plain", "s(plain).".into());
    let text = "\
:- use_module(one).
:- use_module(two).
:- use_module(one, [r/0]).
q.
r.
:- [plain].
s(own).
:- [again].
";
    let expected = [
        (
            "two.pl:1: warning",
            "two:gone/0 is exported but not defined",
        ),
        ("t.pl:2: warning", "two:p/0 is not imported into user"),
        ("t.pl:3: warning", "one:r/0 is not exported"),
        ("t.pl:4: warning", "q/0 overrides the import from one"),
        ("t.pl:5: error", "it is imported from one"),
        ("t.pl:7: warning", "s/1, which was defined in plain.pl"),
        ("again.pl:1: warning", "redefining the module two"),
    ];
    assert_messages(&consult(m, "t.pl", text), &expected);
    assert_eq!(ask(m, "findall(X, s(X), [own])"), Ok(true));
}

#[test]
fn what_is_ordinary_is_quiet() {
    let text = "\
:- encoding(utf8).
:- use_module(library(lists), [append/3, length/2, foldl/4, samsort/2]).
:- use_module([library(strings), library(apply_macros), library(apply)]).
:- public a/1.
:- mode(a(+)).
:- volatile a/1.
:- module_transparent a/1.
:- discontiguous a/1.
:- dynamic (b/1, c//0) as incremental.
a(_Named).
append(_, _, mine).
maplist(_, mine).
b(1).
a(2).
b(2).
:- style_check(-singleton).
d(Lonely).
:- if(fail).
not ( valid syntax.
:- endif.
";
    let m = &mut *engine();
    assert_eq!(consult(m, "t.pl", text), [""; 0]);
    assert_eq!(consult(m, "t.pl", text), [""; 0]);
    assert_eq!(consult(m, "u.pl", "e(Lonely).").len(), 1);
}

#[test]
fn an_abort_ends_the_load_and_leaves_none_in_progress() {
    let m = &mut *engine();
    add_builtin_file(m, "inner", ":- module(inner, []). :- halt(3).".into());
    assert_eq!(consult(m, "t.pl", "a. :- [inner]. b."), ["Halt(3)"]);
    assert_eq!(ask(m, "a, prolog_load_context(module, user)"), Ok(true));
    assert_eq!(ask(m, "source_location(_, _)"), Ok(false));
    assert!(ask(m, "b").is_err());
}

#[test]
fn the_main_goal_gives_the_exit_status() {
    for (goal, status) in [("true", 0), ("fail", 1), ("throw(x)", 2)] {
        let m = &mut *engine();
        assert_eq!(ask(m, "'$run_main'"), Ok(true));
        consult(m, "t.pl", &format!(":- initialization({goal}, main)."));
        m.collect_diagnostics();
        assert_eq!(ask(m, "'$run_main'"), Err(format!("Halt({status})")));
    }
}

#[test]
fn only_files_on_disk_need_the_capability() {
    let m = &mut *engine();
    add_builtin_file(m, "kit.pl", ":- module(kit, [tool/0]). tool.".into());
    let allowed = "use_module(kit), tool, use_module(library(samsort))";
    assert_eq!(ask(m, allowed), Ok(true));
    for goal in ["consult(x)", "exists_source(x)", "use_module('../x')"] {
        let goal = format!("catch(({goal}, fail), error(permission_error(_, file, _), _), true)");
        assert_eq!(ask(m, &goal), Ok(true), "{goal}");
    }
}

#[test]
fn the_disk_comes_before_built_in_files_except_from_one() {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("part.pl"), "from(disk).").unwrap();
    for (file, answer) in [("part", "from(disk)"), ("whole", "from(memory)")] {
        let m = &mut *engine();
        m.streams.capabilities.files = true;
        let directory = directory.path().to_str().unwrap();
        m.streams.set_working_directory(directory).unwrap();
        add_builtin_file(m, "part.pl", "from(memory).".into());
        add_builtin_file(m, "whole.pl", ":- ensure_loaded(part).".into());
        assert_eq!(consult_file(m, file).unwrap(), Atom::USER);
        assert_eq!(ask(m, answer), Ok(true));
    }
}

#[test]
fn a_library_that_fails_half_way_loads_whole_the_next_time() {
    let m = &mut *engine();
    let mut queries: Vec<_> = std::iter::from_fn(|| m.open_query().ok()).collect();
    let mut failures = 0;
    while !said(m, |m| {
        autoload::load_library(m, library::named("dcg/basics").unwrap())
    })
    .is_empty()
    {
        m.close_query(queries.pop().unwrap(), Bindings::Undo)
            .unwrap();
        failures += 1;
    }
    assert!(failures > 2, "the later failures come at a grammar rule");
    while let Some(query) = queries.pop() {
        m.close_query(query, Bindings::Undo).unwrap();
    }
    let goal = "findall(x, dcg_basics:blanks([32], []), [x]), blanks([], [])";
    assert_eq!(ask(m, goal), Ok(true));
}

#[test]
fn a_library_does_not_spend_the_budget() {
    let m = &mut *engine();
    m.limits.last_inference = Some(20);
    m.refresh_limits();
    assert_eq!(ask(m, "eos([], [])"), Ok(true));
    assert_eq!(ask(m, "repeat, fail"), Err("InferenceBudget".into()));
}

#[test]
fn running_out_of_memory_ends_the_load_with_one_error() {
    let m = &mut *engine();
    m.limits.memory = m.bytes_in_use() + (1 << 20);
    m.refresh_limits();
    let facts: String = (0..50_000).map(|n| format!("f({n}).\n")).collect();
    let messages = consult(m, "t.pl", &facts);
    assert!(
        matches!(&messages[..], [only] if only.contains("memory")),
        "{messages:?}"
    );
    assert_eq!(ask(m, "unload_file('t.pl'), append([], [], [])"), Ok(true));
}

#[test]
fn bytes_that_are_not_utf8_need_a_declaration() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("a.pl");
    for (text, warnings) in [
        (&b"% caf\xE9\n:- encoding(iso_latin_1).\na('\xE9')."[..], 0),
        (b":- encoding(utf8).\na('\xE9').", 1),
        (b"% :- encoding(iso_latin_1).\na('\xE9').", 1),
    ] {
        std::fs::write(&path, text).unwrap();
        let m = &mut *engine();
        m.streams.capabilities.files = true;
        let messages = said(m, |m| consult_file(m, path.to_str().unwrap()));
        assert_messages(
            &messages,
            &vec![("", "line 2 has a byte that is not UTF-8"); warnings],
        );
        assert_eq!(ask(m, "a('é')"), Ok(true));
    }
}

#[test]
fn only_the_swi_dialect_has_its_hooks_and_its_database() {
    for dialect in [Dialect::Swi, Dialect::Sicstus, Dialect::Iso] {
        let (m, is_swi) = (&mut engine_for(dialect), dialect == Dialect::Swi);
        consult(m, "a.pl", "portray(a).");
        assert_eq!(consult(m, "b.pl", "portray(b).").is_empty(), is_swi);
        assert_eq!(ask(m, "portray(a)"), Ok(is_swi));
        assert_eq!(ask(m, "current_predicate(succ/2)"), Ok(is_swi));
        assert_eq!(ask(m, "assertz(p, R), erase(R), erase(R)").is_ok(), is_swi);
    }
}
