//! The classes of characters, extended to Unicode.

/// Starts an atom. Letters without case count as small.
pub fn is_small_letter(c: char) -> bool {
    unicode_ident::is_xid_start(c) && !c.is_uppercase()
}

pub fn starts_variable(c: char) -> bool {
    c == '_' || (unicode_ident::is_xid_start(c) && c.is_uppercase())
}

/// Continues an atom or a variable.
#[inline]
pub fn is_alphanumeric(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

/// A symbol character, of which atoms such as `=..` are made.
#[inline]
pub fn is_symbol(c: char) -> bool {
    match c {
        '#' | '$' | '&' | '*' | '+' | '-' | '.' | '/' | ':' | '<' | '=' | '>' | '?' | '@' | '^'
        | '~' | '\\' => true,
        _ if c.is_ascii() => false,
        _ => is_visible(c) && !is_alphanumeric(c) && !c.is_numeric() && !is_curly_quote(c),
    }
}

/// An atom by itself, as `!` is: `²` or `½`.
pub fn is_solo(c: char) -> bool {
    c == '!' || c == ';' || (c.is_numeric() && !is_alphanumeric(c))
}

#[inline]
pub fn is_layout(c: char) -> bool {
    c.is_whitespace() && !is_no_break_space(c)
}

pub fn is_no_break_space(c: char) -> bool {
    matches!(c, '\u{a0}' | '\u{2007}' | '\u{202f}')
}

pub fn is_curly_quote(c: char) -> bool {
    matches!(c, '\u{2018}'..='\u{201f}')
}

/// What word processors put in place of `-`.
pub fn is_dash(c: char) -> bool {
    matches!(c, '\u{2010}'..='\u{2015}' | '\u{2212}')
}

/// Can be written between quotes as itself.
#[inline]
pub fn is_visible(c: char) -> bool {
    if c.is_ascii() {
        return !c.is_ascii_control();
    }
    // The standard library's table of printable characters is reached only this way.
    is_alphanumeric(c) || c.escape_debug().len() == 1
}

/// Whether a `.` followed by `next` is a full stop.
#[inline]
pub fn follows_full_stop(next: Option<char>) -> bool {
    next.is_none_or(|c| c == '%' || c.is_whitespace())
}

/// The length in bytes of the longest prefix whose characters all pass.
#[inline]
pub fn span(text: &str, passes: impl Fn(char) -> bool) -> usize {
    text.find(|c| !passes(c)).unwrap_or(text.len())
}
