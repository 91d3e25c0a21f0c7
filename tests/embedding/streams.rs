//! Streams stay inside the memory limit and the host's capabilities.

use minilog::Engine;

/// Whether `goal` raises an error whose formal term matches `formal`.
fn raises(goal: &str, formal: &str) -> bool {
    let mut engine = Engine::builder().max_memory(4 << 20).build();
    let text = format!("catch((({goal}), fail), error(Formal, _), true), Formal = {formal}");
    engine.query(&text).unwrap().first().unwrap().is_some()
}

#[test]
fn endless_output_and_endless_opening_run_out_of_memory() {
    for goal in [
        "with_output_to(atom(_), (repeat, format('~1000c', [97]), fail))",
        "with_output_to(atom(_), tab(10 ** 12))",
        "repeat, open_null_stream(_)",
        "repeat, open_string(a, _)",
    ] {
        assert!(raises(goal, "resource_error(memory)"), "{goal}");
    }
}

#[test]
fn every_way_out_of_the_engine_is_denied_by_default() {
    for goal in [
        "open(f, read, _)",
        "see(f)",
        "tell(f)",
        "append(f)",
        "exists_file(f)",
        "exists_directory(f)",
        "delete_file(f)",
        "rename_file(f, g)",
        "make_directory(f)",
        "delete_directory(f)",
        "directory_files(f, _)",
        "working_directory(D, D)",
        "absolute_file_name(f, _)",
        "absolute_file_name(f, _, [])",
        "same_file(f, f)",
        "size_file(f, _)",
        "time_file(f, _)",
        "access_file(f, none)",
        "expand_file_name(f, _)",
        "tmp_file(f, _)",
        "tmp_file_stream(text, _, _)",
        "getenv(a, _)",
        "setenv(a, b)",
        "unsetenv(a)",
        "get_char(_)",
        "at_end_of_stream",
        "read_line_to_string(user_input, _)",
    ] {
        assert!(raises(goal, "permission_error(access, _, _)"), "{goal}");
    }
}
