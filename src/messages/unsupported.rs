//! The parts of SWI-Prolog that minilog leaves out, so that an error can name the one a program wanted.

const DICTS: &str = "dicts";
const THREADS: &str = "threads";
const RATIONALS: &str = "rational numbers";
const WELL_FOUNDED: &str = "well-founded semantics";
const CHR: &str = "Constraint Handling Rules (CHR)";

fn note(feature: Option<&str>) -> Option<String> {
    feature.map(|feature| format!("; minilog has no {feature}"))
}

/// What to add to the message for an unknown predicate.
pub(super) fn of_predicate(name: &str) -> Option<String> {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
    note(match name {
        "is_dict" | "get_dict" | "put_dict" | "del_dict" | "get_dict_ex" | "select_dict" => {
            Some(DICTS)
        }
        "b_set_dict" | "nb_set_dict" | "nb_link_dict" | "mapdict" | ":<" | ">:<" => Some(DICTS),
        _ if starts(&["dict_", "dicts_"]) => Some(DICTS),
        "is_thread" | "threads" => Some(THREADS),
        _ if starts(&["thread_", "mutex_", "message_queue_"]) => Some(THREADS),
        "undefined" | "not_exists" | "call_delays" | "call_residual_program" => Some(WELL_FOUNDED),
        "find_chr_constraint" | "current_chr_constraint" => Some(CHR),
        _ if starts(&["chr_"]) => Some(CHR),
        _ => None,
    })
}

/// What to add to the message for a source that does not exist, as it is written.
pub(super) fn of_source(written: &str) -> Option<String> {
    note(
        match written.strip_prefix("library(")?.trim_end_matches(')') {
            "dicts" => Some(DICTS),
            "thread_pool" | "threadutil" => Some(THREADS),
            "clpq" | "clp/clpq" => Some(RATIONALS),
            name if name == "chr" || name.starts_with("chr/") => Some(CHR),
            _ => None,
        },
    )
}

/// What to add to the message for an unknown arithmetic function, written as `Name/Arity`.
pub(super) fn of_function(indicator: &str) -> Option<String> {
    let name = indicator.rsplit_once('/')?.0.trim_matches(['(', ')']);
    note(matches!(name, "rdiv" | "rational" | "rationalize").then_some(RATIONALS))
}
