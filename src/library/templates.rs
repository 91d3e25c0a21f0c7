//! Prolog text that libraries share, though their terms have different shapes.
//!
//! A shared module would need a call to build each node, and `term_expansion/2` would more than
//! double the time to load a library. Replacing names in the text costs neither.

use super::File;
use std::borrow::Cow;

const AVL_TREE: &str = include_str!("../../prolog_src/templates/avl_tree.pl");
const AVL_NAMES: [&str; 5] = ["node", "empty", "leans_left", "balanced", "leans_right"];

impl File {
    /// The text to load: the file's own, followed by its instance of a template if it has one.
    pub fn source(&self) -> Cow<'static, str> {
        let names = match self.name {
            "library/assoc" => ["t", "t", "(<)", "(-)", "(>)"],
            "library/avl" => ["node", "empty", "-1", "0", "1"],
            _ => return self.text.into(),
        };
        let mut instance = AVL_TREE.to_owned();
        for (placeholder, name) in AVL_NAMES.into_iter().zip(names) {
            instance = instance.replace(placeholder, name);
        }
        [self.text, &instance].concat().into()
    }
}
