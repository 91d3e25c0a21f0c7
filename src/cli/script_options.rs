//! Telling a script's options from minilog's own.

use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, Command};

/// The commands that came after the first release, in which their names meant files.
const LATER_COMMANDS: &[&str] = &["c-header", "check", "specialise", "specialize"];

/// Makes the first argument a path, if it names both such a command and a program's file.
pub fn prefer_file_to_command(words: &mut [OsString]) {
    if let [_, first, ..] = words
        && let Some(name) = LATER_COMMANDS.iter().find(|name| first == **name)
        && (Path::new(name).is_file() || Path::new(&format!("{name}.pl")).is_file())
    {
        *first = format!("./{name}").into();
    }
}

/// Puts `--` before the first unknown option that follows a file, so that the program gets it
/// and all after it. The first word is the name of the process.
pub fn set_apart(mut command: Command, mut words: Vec<OsString>) -> Vec<OsString> {
    // Adds `--help`, `--version` and `help`.
    command.build();
    if (words.get(1)).is_some_and(|first| command.find_subcommand(first).is_some()) {
        return words;
    }
    let (mut at, mut follows_file) = (1, false);
    while let Some(word) = words.get(at).filter(|word| *word != "--") {
        let word = word.to_string_lossy();
        if !word.starts_with('-') || word == "-" {
            follows_file = true;
        } else if let Some((option, has_value)) = known_option(&command, &word)
            && !(follows_file && only_looks_like_a_file_option(&word))
        {
            follows_file |= matches!(option.get_short(), Some('l' | 's'));
            at += usize::from(option.get_action().takes_values() && !has_value);
        } else {
            if follows_file {
                words.insert(at, "--".into());
            }
            break;
        }
        at += 1;
    }
    words
}

/// `-size` and `-log` are a script's, unless `ize` or `og` is a file.
fn only_looks_like_a_file_option(word: &str) -> bool {
    let name = word.strip_prefix("-s").or(word.strip_prefix("-l"));
    let exists = |name: &str| Path::new(name).exists() || Path::new(&format!("{name}.pl")).exists();
    name.is_some_and(|name| !name.is_empty() && !exists(name))
}

/// Whether clap could accept these words and yet take a script's option for its own.
pub fn may_be_misread(words: &[OsString]) -> bool {
    (words.iter()).any(|word| only_looks_like_a_file_option(&word.to_string_lossy()))
}

/// The last option in a word such as `--goal=main` or `-qg`, and whether the word holds its
/// value too. `None` if any option in it is unknown.
fn known_option<'c>(command: &'c Command, word: &str) -> Option<(&'c Arg, bool)> {
    if let Some(long) = word.strip_prefix("--") {
        let name = long.split_once('=').map_or(long, |(name, _)| name);
        let option = (command.get_arguments()).find(|option| option.get_long() == Some(name))?;
        return Some((option, name != long));
    }
    let mut letters = word[1..].chars().peekable();
    loop {
        let letter = letters.next();
        let option = (command.get_arguments()).find(|option| option.get_short() == letter)?;
        let has_more = letters.peek().is_some();
        if option.get_action().takes_values() || !has_more {
            return Some((option, has_more));
        }
    }
}
