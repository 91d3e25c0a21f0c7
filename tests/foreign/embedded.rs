//! C predicates inside a host's engine: permission, limits, panics and misuse.

use crate::Project;
use minilog::{Builder, Engine, Error, ErrorKind};

fn load(engine: &mut Engine, project: &Project, name: &str) -> Result<(), Error> {
    let path = project.path(name).display().to_string();
    let query = engine.query("load_foreign_library(Path)")?;
    query.bind("Path", path)?.first().map(drop)
}

fn engine_with(builder: Builder, project: &Project, name: &str) -> Engine {
    let mut engine = builder.allow_foreign_libraries(true).build();
    load(&mut engine, project, name).unwrap();
    engine
}

fn outcome(engine: &mut Engine, goal: &str) -> String {
    match engine.query(goal).unwrap().first() {
        Ok(answer) => answer.map_or("false".to_owned(), |answer| answer.to_string()),
        Err(error) => match error.term().unpack("error") {
            Ok([formal, _]) => formal.to_string(),
            Err(_) => error.term().to_string(),
        },
    }
}

const CARELESS: &str = r#"
static int returns;

/* Ignores whatever the goal does, and counts that control has come back. */
static foreign_t thrice(term_t goal) {
    int turn;
    for (turn = 0; turn < 3; turn++, returns++) {
        PL_call(goal, NULL);
        PL_clear_exception();
    }
    PL_succeed;
}
static foreign_t count_returns(term_t count) { return PL_unify_integer(count, returns); }
static foreign_t spin(void) { while (PL_handle_signals() == 0) {} PL_fail; }
static foreign_t hoard(void) {
    term_t list = PL_new_term_ref();
    while (PL_cons_list(list, list, list)) {}
    PL_fail;
}
static foreign_t misuse(term_t which) {
    int number = 0;
    PL_get_integer(which, &number);
    switch (number) {
    case 0: PL_put_integer(2, 7); break;
    case 1: PL_put_atom(which, 0); break;
    case 2: PL_call_predicate(NULL, PL_Q_NORMAL, NULL, which); break;
    case 3: PL_next_solution(0); break;
    case 4: PL_put_atom_chars(which, NULL); break;
    case 5: PL_new_term_refs((size_t)-1); break;
    }
    PL_succeed;
}
/* Leaves a frame, a query and another frame open. */
static foreign_t abandon(term_t goal) {
    PL_open_foreign_frame();
    PL_next_solution(PL_open_query(NULL, PL_Q_NORMAL, PL_predicate("call", 1, NULL), goal));
    PL_open_foreign_frame();
    PL_succeed;
}
/* Keeps each solution's term in an older handle, while the query backtracks and collects. */
static foreign_t gather(term_t goal, term_t item, term_t items) {
    term_t list = PL_new_term_ref();
    qid_t query = PL_open_query(NULL, PL_Q_NORMAL, PL_predicate("call", 1, NULL), goal);
    PL_put_nil(list);
    while (PL_next_solution(query)) {
        term_t copy = PL_new_term_ref();
        PL_get_arg(1, item, copy);
        PL_cons_list(list, copy, list);
    }
    PL_close_query(query);
    return PL_unify(items, list);
}
install_t install(void) {
    PL_register_foreign("thrice", 1, thrice, 0);
    PL_register_foreign("returns", 1, count_returns, 0);
    PL_register_foreign("spin", 0, spin, 0);
    PL_register_foreign("hoard", 0, hoard, 0);
    PL_register_foreign("misuse", 1, misuse, 0);
    PL_register_foreign("abandon", 1, abandon, 0);
    PL_register_foreign("gather", 3, gather, 0);
}"#;

#[test]
fn a_library_needs_permission_and_serves_one_engine_at_a_time() {
    let Some(project) = Project::new() else {
        return;
    };
    project.library("careless", CARELESS);
    let mut closed = Engine::builder().allow_files(true).build();
    let refusal = load(&mut closed, &project, "careless").unwrap_err();
    assert!(
        refusal
            .to_string()
            .contains("may not load foreign libraries")
    );

    let first = engine_with(Engine::builder(), &project, "careless");
    let mut second = Engine::builder().allow_foreign_libraries(true).build();
    let refusal = load(&mut second, &project, "careless").unwrap_err();
    assert!(refusal.to_string().contains("another engine"), "{refusal}");
    drop(first);
    load(&mut second, &project, "careless").unwrap();
    let moved = std::thread::spawn(move || outcome(&mut second, "thrice(true), returns(N)"));
    assert_eq!(moved.join().unwrap(), "N = 3");
}

#[test]
fn limits_and_panics_wait_for_c_to_return() {
    let Some(project) = Project::new() else {
        return;
    };
    project.library("careless", CARELESS);
    let builder = Engine::builder().max_inferences(50_000).max_memory(8 << 20);
    let mut engine = engine_with(builder, &project, "careless");
    engine
        .register("boom", || -> bool { panic!("boom") })
        .unwrap();
    for (turn, (goal, kind)) in (1..).zip([
        ("(repeat, fail)", ErrorKind::InferenceLimit),
        ("boom", ErrorKind::Panic),
        ("halt(3)", ErrorKind::Halt(3)),
    ]) {
        let query = engine.query(&format!("catch(thrice({goal}), _, true)"));
        assert_eq!(query.unwrap().first().unwrap_err().kind(), kind);
        assert_eq!(
            outcome(&mut engine, "returns(N)"),
            format!("N = {}", 3 * turn)
        );
    }
    assert_eq!(outcome(&mut engine, "hoard"), "resource_error(memory)");
    let spin = "call_with_time_limit(0.01, spin)";
    assert_eq!(outcome(&mut engine, spin), "time_limit_exceeded");
}

#[test]
fn misuse_is_an_error() {
    let Some(project) = Project::new() else {
        return;
    };
    project.library("careless", CARELESS);
    let mut engine = engine_with(Engine::builder(), &project, "careless");
    for (number, error) in (0..).zip([
        "existence_error(term_t,2)",
        "existence_error(atom_t,0)",
        "existence_error(predicate_t,0)",
        "existence_error(qid_t,0)",
        "existence_error(char_pointer,0)",
        "resource_error(memory)",
    ]) {
        assert_eq!(outcome(&mut engine, &format!("misuse({number})")), error);
    }
    let goal = "findall(_X, abandon(member(_X, [1, 2])), All)";
    assert_eq!(outcome(&mut engine, goal), "All = [1]");
}

#[test]
fn handles_keep_their_terms_when_a_query_backtracks() {
    let Some(project) = Project::new() else {
        return;
    };
    project.library("careless", CARELESS);
    let mut engine = engine_with(Engine::builder(), &project, "careless");
    let goal = "gather((between(1, 3, _N), findall(f(_L), numlist(1, _N, _L), [_T]), garbage_collect), _T, All)";
    assert_eq!(outcome(&mut engine, goal), "All = [[1,2,3],[1,2],[1]]");
}

#[test]
fn c_can_make_garbage_without_end() {
    let Some(project) = Project::new() else {
        return;
    };
    project.compile("interface", &[]);
    let mut engine = engine_with(Engine::builder().max_memory(4 << 20), &project, "interface");
    let goal = "freeze(_X, Woken = yes), _X = 1, garbage(300000, Last)";
    assert_eq!(
        outcome(&mut engine, goal),
        "Woken = yes, Last = point(300000.0,300000.0)"
    );
    // The engine is dropped with a choice point of the library's still there.
    let mut query = engine.query("below(3, N)").unwrap();
    assert_eq!(query.next().unwrap().unwrap().to_string(), "N = 0");
    std::mem::forget(query);
}
