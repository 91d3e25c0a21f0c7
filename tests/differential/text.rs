//! Goals that take text apart and put it together.

use crate::Oracle;
use crate::random::Random;

/// `A` is an atom, `S` a string, `T` any text, `N` a numeral as an atom, `I` a small integer and
/// `F` a float, each after a `#`.
const ISO_GOALS: &[&str] = &[
    "atom_length(#A, R)",
    "atom_chars(#A, R)",
    "atom_codes(#A, R)",
    "atom_codes(#A, Codes), atom_codes(R, Codes)",
    "atom_concat(#A, #A, R)",
    "atom_concat(X, Y, #A), R = X-Y",
    "atom_concat(R, a, #A)",
    "sub_atom(#A, B, L, A, S), R = [B, L, A, S]",
    "sub_atom(#A, #I, L, A, S), R = [L, A, S]",
    "sub_atom(#A, B, #I, #I, S), R = [B, S]",
    "sub_atom(#A, B, _, A, a), R = [B, A]",
    "atom_chars(#N, Chars), number_chars(R, Chars)",
    "atom_codes(#N, Codes), number_codes(R, Codes)",
    "Code is 32 + #I * #I * #I, char_code(R, Code)",
];

const SWI_GOALS: &[&str] = &[
    "atom_length(#T, R)",
    "atom_string(#T, R)",
    "atom_number(#N, R)",
    "atom_string(#N, Text), number_string(R, Text)",
    "atom_codes(#N, Codes), name(R, Codes)",
    "term_to_atom(f(#T, #T), R)",
    "upcase_atom(#T, R)",
    "string_lower(#T, R)",
    "string_chars(#T, R)",
    "string_code(#I, #S, R)",
    "string_concat(#T, #T, R)",
    "string_concat(X, Y, #T), R = X-Y",
    "sub_string(#T, B, #I, A, S), R = [B, A, S]",
    "split_string(#S, \",\", \" \", R)",
    "split_string(#S, #S, #S, R)",
    "atomic_list_concat([#T, #T, #T], #A, R)",
    "atomic_list_concat(R, a, #A)",
    "normalize_space(atom(R), #T)",
    "format(atom(R), '~w~t~*|~q', [#T, #I, #T])",
    "format(atom(R), '~t~a~t~9|~`-t~s~6+', [#A, #S])",
    "N is 7 ^ (#I * #I) - 50, format(atom(R), '~d ~D ~2d ~8r', [N, N, N, N])",
    "format(atom(R), '~*f ~3e ~g', [#I, #F, #F, #F])",
];

fn characters(random: &mut Random) -> String {
    let pieces = ["a", "a", "b", "Z", "_", "1", " ", ",", "+", "\\n", "\\\\"];
    let piece = |random: &mut Random| random.pick(&pieces).to_owned();
    random.several(5, piece).concat()
}

fn numeral(random: &mut Random) -> String {
    let sign = random.pick(&["", "", "-"]);
    let body = random.word("0 7 042 0x1F 0o17 0b101 0''a 1.5 2.50 1.0e3 1.0E-2 0x 1. .5 1.e2 a");
    format!("'{sign}{body}{}'", random.pick(&["", "", "", "0", "z"]))
}

fn argument(random: &mut Random, kind: &str) -> String {
    match kind {
        "A" => format!("'{}'", characters(random)),
        "S" => format!("\"{}\"", characters(random)),
        "N" => numeral(random),
        "I" => random.below(5).to_string(),
        "F" => random
            .word("0.1 -2.75 1234.5678 1.0e10 0.000123")
            .to_owned(),
        _ => {
            let kind = random.word("A A S S I F");
            argument(random, kind)
        }
    }
}

pub fn goal(random: &mut Random, oracle: Oracle) -> String {
    let is_extension = oracle == Oracle::Swi && random.below(3) > 0;
    let template = random.pick(if is_extension { SWI_GOALS } else { ISO_GOALS });
    let mut parts = template.split('#');
    let mut goal = parts.next().unwrap().to_owned();
    for part in parts {
        let (kind, rest) = part.split_at(1);
        goal += &argument(random, kind);
        goal += rest;
    }
    goal
}
