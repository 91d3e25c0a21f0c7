//! Text: atoms, strings, and lists of codes or characters.
//!
//! - `char_types`: `char_type/2`, `upcase_atom/2`, `normalize_space/2`
//! - `concat_split`: `atom_concat/3`, `atomic_list_concat/3`, `split_string/4`
//! - `conversions`: `atom_codes/2`, `atom_number/2`, `atom_length/2`
//! - `substrings`: `sub_atom/5`, `sub_string/5`, `string_code/3`

mod char_types;
mod concat_split;
mod conversions;
mod substrings;

use crate::machine::Builtin;

pub const TABLES: &[&[Builtin]] = &[
    char_types::BUILTINS,
    concat_split::BUILTINS,
    conversions::BUILTINS,
    substrings::BUILTINS,
];
