//! The commands, on the built-in interpreters. After a change to the compiler, only the
//! snapshots of counters, instructions and disassembly should need to be accepted again.

use insta::assert_snapshot;
use serde_json::Value;
use std::process::Command;

const INTERPRETERS: [&str; 5] = ["ast", "facts", "subbc", "rt_ast", "rt_bc"];

const PROGRAM: &str = "\
colour(red). colour(green).
'<a;b>'(X) :- colour(X), write(X).
shape(circle(_), 1.5, round). shape(box(1), \"s\", one). shape(box(2), \"s\", two). shape(_, _, any).
grade(N, G) :- N > 5, !, G = high.
grade(N, G) :- ( nonvar(N) -> G = [low, N] ; G = none ).
";

pub const SORTING: &str = "numlist(1,50000,L),forall(between(1,40,_),msort(L,_))";

/// The status, standard output and standard error, in a directory that holds `test.pl`.
fn minilog_in(directory: &std::path::Path, arguments: &str) -> (i32, String, String) {
    std::fs::write(directory.join("test.pl"), PROGRAM).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_minilog"));
    let output = command
        .args(arguments.split(' '))
        .current_dir(directory)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let here = directory.canonicalize().unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr).replace(&format!("{}/", here.display()), ""),
    )
}

fn minilog(arguments: &str) -> (i32, String, String) {
    minilog_in(tempfile::tempdir().unwrap().path(), arguments)
}

pub fn output(arguments: &str) -> String {
    let (status, output, errors) = minilog(arguments);
    assert_eq!(status, 0, "{arguments}: {errors}");
    output
}

fn profile(arguments: &str) -> Value {
    serde_json::from_str(&output(&format!("profile {arguments} --format json"))).unwrap()
}

fn without_times(table: &str) -> &str {
    table.split_once("Times, which vary").unwrap().0
}

#[test]
fn the_ports_of_power_under_each_interpreter() {
    for name in INTERPRETERS {
        let command = format!("trace interp_{name}.pl power.acol exponent=1 --depth 2");
        let trace = output(&command);
        assert_eq!(
            output(&format!("{command} --set plain --set indexing=off")),
            trace
        );
        assert_snapshot!(format!("ports_of_{name}"), trace);
    }
}

#[test]
fn one_predicate_reads_as_the_instruction_stream() {
    assert_snapshot!(output(
        "trace interp_facts.pl power.acol exponent=1 --only fact_int/7 --ports call --depth 2"
    ));
}

#[test]
fn the_counters_of_power_under_each_interpreter() {
    let counters = INTERPRETERS.map(|name| {
        let totals = &profile(&format!("interp_{name}.pl power.acol"))["totals"];
        format!("{name}: {totals:#}\n")
    });
    assert_snapshot!(counters.concat());
}

#[test]
fn the_dispatch_loops() {
    let loops = ["ast_int", "fact_int", "bc_int", "rt_int", "rt_bc_int"];
    for (name, predicate) in INTERPRETERS.into_iter().zip(loops) {
        let listing = output(&format!("disasm interp_{name}.pl {predicate}"));
        assert_snapshot!(format!("disassembly_of_{name}"), listing);
    }
}

#[test]
fn disassembly_shows_every_kind_of_selection() {
    assert_snapshot!(output("disasm test.pl"));
    assert!(!output("disasm test.pl --set fusion=off").contains(" + "));
    assert!(output("disasm test.pl colour --set switches=off").contains("entry: select"));
}

#[test]
fn a_turn_of_prime_makes_choice_points_only_without_indexing() {
    let choice_points = |turns: u64, setting| {
        let profile = profile(&format!(
            "interp_facts.pl prime.acol V={} --set {setting}",
            turns + 2
        ));
        profile["totals"]["choice_points"].as_u64().unwrap()
    };
    assert_eq!(
        choice_points(2000, "indexing=auto"),
        choice_points(10, "indexing=auto")
    );
    // On a prime a turn runs 17 instructions, and both their fetch and their dispatch try clauses.
    assert!(choice_points(21, "indexing=off") - choice_points(11, "indexing=off") >= 10 * 17 * 2);
}

#[test]
fn a_nested_query_that_fails_leaves_no_choice_point() {
    for interpreter in ["host", "host_assoc"] {
        let report = profile(&format!("interp_{interpreter}.pl prime.acol V=101"));
        assert_eq!(report["left_choice_points"], serde_json::json!([]));
    }
}

#[test]
fn a_trace_of_instructions_shows_those_that_the_profile_counts() {
    let run = "interp_facts.pl prime.acol V=31";
    let trace = output(&format!("trace {run} --level instructions --format json"));
    let report = profile(run);
    let mut opcodes = report["opcodes"].as_array().unwrap().iter();
    let columns = opcodes.find(|it| it["opcode"] == "column").unwrap();
    assert_eq!(trace.matches("\"column ").count(), columns["count"]);
}

#[test]
fn disassembly_can_follow_preparation_or_a_goal() {
    let fetch = output("disasm interp_facts.pl fact_int/5 --program power.acol");
    assert!(fetch.contains("row fact_table:bc/3"), "{fetch}");
    let asserted = output("disasm test.pl added/1 -g assertz(added(seven))");
    assert!(asserted.contains("added(seven)"), "{asserted}");
}

#[test]
fn callgrind_has_the_call_of_the_goal_itself() {
    let text = output("profile test.pl -g colour(_) --format callgrind");
    assert!(
        text.contains("fn=(query)\ncfl=") && text.contains("cfn=colour/1\ncalls=1 "),
        "{text}"
    );
}

#[test]
fn callgrind_names_a_callees_file_only_if_it_is_another() {
    let directory = tempfile::tempdir().unwrap();
    let program = ":- consult(test).\ntop :- middle, middle.\nmiddle :- colour(X), X == green.";
    std::fs::write(directory.path().join("top.pl"), program).unwrap();
    let (_, text, _) = minilog_in(directory.path(), "profile top.pl -g top --format callgrind");
    let lines: Vec<_> = text.lines().collect();
    let before = |line| lines[lines.iter().position(|own| *own == line).unwrap() - 1];
    assert!(!before("cfn=middle/0").starts_with("cfl="), "{text}");
    assert_eq!(
        before("cfn=colour/1"),
        format!("c{}", before("fn=colour/1"))
    );
    // callgrind_annotate would strip this from `fl=` alone.
    let here = directory.path().canonicalize().unwrap();
    assert!(!text.contains(&format!("fl={}", here.display())), "{text}");
    assert!(std::fs::exists(&before("fn=top/0")["fl=".len()..]).unwrap());
}

#[test]
fn many_live_registers_and_long_chains_of_conditions_are_compiled() {
    let joined = |count, separator, each: fn(usize) -> String| {
        Vec::from_iter((0..count).map(each)).join(separator)
    };
    let variables = joined(200, ",", |n| format!("V{n}"));
    let branches = joined(1000, " ; ", |n| format!("X =:= {n} -> Y = is({n})"));
    let program = format!(
        "large(go-f({variables}), Y) :- nonvar(V0), Y = g({variables}).
         large(X, Y) :- ( {branches} )."
    );
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("large.pl"), program).unwrap();
    let listing = minilog_in(directory.path(), "disasm large.pl large/2").1;
    assert_eq!(listing.matches("\n  clause ").count(), 2, "{listing}");
    assert!(!listing.contains("% interpreted"), "{listing}");
}

#[test]
fn an_interpreted_clause_is_marked() {
    let variables: Vec<_> = (0..5000).map(|number| format!("V{number}")).collect();
    let list = variables.join(",");
    let program = format!(
        "big(1) :- same([{list}], [{list}]).
         big(2) :- same(X, X).
         big(f(3)).
         same(X, X).
         :- dynamic made/1.
         run :- forall(big(_), true),
             length(L, 5000), assertz((made(1) :- same(L, L))), made(1),
             assertz((made(2) :- same(_, _)))."
    );
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("big.pl"), program).unwrap();
    let output = |command| minilog_in(directory.path(), command).1;

    let listing = output("disasm big.pl big/1");
    let clauses = listing.split("\n  clause ").skip(1);
    let marked: Vec<_> = clauses.map(|it| it.contains("% interpreted")).collect();
    assert_eq!(marked, [true, false, false], "{listing}");

    let table = output("profile big.pl -g run --top 0");
    assert!(table.contains("big/1 (1 clause interpreted)"), "{table}");
    assert!(table.contains("big(1) (interpreted)"), "{table}");
    let short = output("profile big.pl -g run --top 1");
    assert!(short.contains("Clauses of big/1, made/1 are interpreted"));

    let report: Value =
        serde_json::from_str(&output("profile big.pl -g run --format json")).unwrap();
    for predicate in report["predicates"].as_array().unwrap() {
        let has_one = predicate["name"] == "big/1" || predicate["name"] == "made/1";
        assert_eq!(
            predicate["interpreted_clauses"],
            u64::from(has_one),
            "{predicate}"
        );
    }
    for clause in report["clauses"].as_array().unwrap() {
        assert_eq!(
            clause["interpreted"],
            clause["head"] == "big(1)",
            "{clause}"
        );
    }
}

#[test]
fn two_runs_give_the_same_profile() {
    let [first, second] = [(); 2].map(|()| {
        let mut profile = profile("interp_ast.pl prime.acol V=3000");
        assert!(profile["times"].take()["seconds"].is_f64());
        profile
    });
    assert_eq!(first["format_version"], 1);
    assert!(first["collections"]["words_freed"].as_u64().unwrap() > 0);
    assert_eq!(first, second);
}

#[test]
fn tables() {
    let single = output("profile test.pl -g '<a;b>'(X),X==green");
    assert_snapshot!("table", without_times(&single));
    let both = output("profile interp_facts.pl power.acol --vs interp_ast.pl --top 4");
    assert_snapshot!("comparison", without_times(&both));
}

#[test]
fn exports_keep_names_as_text() {
    let directory = tempfile::tempdir().unwrap();
    let command = "profile test.pl -g '<a;b>'(_) --flamegraph out.svg --format folded";
    let (status, folded, errors) = minilog_in(directory.path(), command);
    assert_eq!((status, errors.as_str()), (0, "red"));
    let stacks: Vec<_> = folded
        .lines()
        .filter_map(|line| Some(line.rsplit_once(' ')?.0))
        .collect();
    let under_goal = [
        "",
        ";colour/1",
        ";colour/1;colour(red) (test.pl:1)",
        ";write/1",
    ];
    assert_eq!(
        stacks,
        under_goal.map(|rest| format!("'<a\\u003Bb>'/1{rest}"))
    );
    let svg = std::fs::read_to_string(directory.path().join("out.svg")).unwrap();
    assert!(svg.contains("&lt;a") && !svg.contains("'<a"));
}

#[test]
fn a_flame_graph_has_a_bar_for_each_opcode() {
    let folded = output("profile interp_facts.pl power.acol --format folded");
    let opcodes = folded
        .lines()
        .filter_map(|line| line.split_once(";fact_int(")?.1.split_once(','));
    let opcodes: std::collections::BTreeSet<_> = opcodes.map(|(opcode, _)| opcode).collect();
    assert!(opcodes.len() > 5, "{folded}");
}

#[test]
fn samples_come_in_every_format() {
    let directory = tempfile::tempdir().unwrap();
    let run = |options: &str| {
        let command = format!("profile test.pl -g {SORTING} --sample {options}");
        let (status, out, errors) = minilog_in(directory.path(), command.trim_end());
        assert_eq!(status, 0, "{errors}");
        out
    };
    assert!(run("--flamegraph out.svg").contains("%  msort/2\n"));
    let svg = std::fs::read_to_string(directory.path().join("out.svg")).unwrap();
    assert!(svg.contains("msort/2 (") && svg.contains("microseconds"));
    assert!(run("--vs test.pl").contains("Own milliseconds by predicate"));
    assert!(run("--format folded").contains("msort/2 "));
    assert!(run("--format callgrind").contains("fn=msort/2\n"));
    let json: Value = serde_json::from_str(&run("--format json")).unwrap();
    let rows = json["samples"].as_array().unwrap();
    let own: f64 = rows.iter().map(|row| row["self"].as_f64().unwrap()).sum();
    assert!((own - json["times"]["seconds"].as_f64().unwrap()).abs() < 1e-6);
}

#[test]
fn the_exact_profile_points_to_the_sampler_when_built_ins_take_the_time() {
    let table = output(&format!("profile test.pl -g {SORTING}"));
    assert!(table.contains("cannot see, chiefly msort/2"), "{table}");
}

#[test]
fn callgrind_costs_add_up_to_the_summary() {
    let text = output("profile interp_subbc.pl power.acol --format callgrind");
    let cost = |line: &str| line.split(' ').nth(2).unwrap().parse::<u64>().unwrap();
    let lines: Vec<_> = text.lines().collect();
    let is_own = |pair: &&[&str]| {
        pair[1].starts_with(|first: char| first.is_ascii_digit()) && !pair[0].starts_with("calls=")
    };
    let own: u64 = lines
        .windows(2)
        .filter(is_own)
        .map(|pair| cost(pair[1]))
        .sum();
    let summary = lines.iter().find(|line| line.starts_with("summary: "));
    assert_eq!(own, cost(summary.unwrap()));
}

#[test]
fn traces_as_json_and_with_builtins() {
    assert_snapshot!([
        output("trace test.pl -g grade(7,G) --builtins"),
        output("trace test.pl -g colour(C) --format json"),
        output("trace test.pl -g colour(C) --format json --level instructions --set plain --limit 3"),
    ].join("\n"));
}

#[test]
fn bench_repeats_its_table_for_each_value() {
    let bench = |format| {
        output(&format!(
            "bench test.pl -g colour(_) --runs 2 --vary indexing --format {format}"
        ))
    };
    let values = ["auto", "first", "off"];
    let documents: Vec<Value> = serde_json::from_str(&bench("json")).unwrap();
    let used = documents
        .iter()
        .map(|it| &it["settings"]["engine"]["indexing"]);
    assert_eq!(used.collect::<Vec<_>>(), values);
    let (table, csv) = (bench("table"), bench("csv"));
    assert!(csv.starts_with("setting,benchmark,"));
    for value in values {
        assert!(table.contains(&format!("indexing={value}\n\nbenchmark")));
        assert!(csv.contains(&format!("\nindexing={value},")));
    }
    let (status, _, errors) = minilog("bench --vary speed");
    assert!(status == 2 && errors.contains("there is no setting `speed`"));
}

#[test]
fn the_list_of_settings() {
    assert_snapshot!(output("settings --set indexing=first"));
}

#[test]
fn messages() {
    let commands = [
        "run interp_ast.pl power.acol --set indexing=second",
        "disasm test.pl colour/2",
        "disasm missing.pl",
        "profile test.pl -g colour( --format folded",
        "profile test.pl -g colour(blue) --format folded",
        "profile interp_ast.pl power.acol --vs interp_facts.pl --format folded",
        "trace test.pl -g colour(_),missing",
        "trace test.pl -g grade(_,_)",
        "trace test.pl -g colour(_) --only color",
        "trace interp_ast.pl prime.acol --limit 2",
    ];
    let messages = commands.map(|command| {
        let (status, _, errors) = minilog(command);
        format!("$ minilog {command}\n{errors}[{status}]\n")
    });
    assert_snapshot!(messages.join("\n"));
}
