//! The lines under an error that say where it happened, and who called that.

use crate::machine::{Backtrace, Machine};
use crate::observe::callers::callers;
use crate::observe::goals::GoalAt;
use crate::observe::predicate_name;
use crate::observe::sources::{Location, Spot, locate};
use crate::syntax::caret;
use std::fmt;

/// Of a long list of frames, this many innermost and outermost ones are printed.
const INNERMOST_SHOWN: usize = 10;
const OUTERMOST_SHOWN: usize = 3;

/// A predicate that was running when an exception was thrown: see [`Error::frames`](crate::Error::frames).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub(crate) name: String,
    pub(crate) location: Option<Location>,
    pub(crate) count: usize,
}

impl Frame {
    pub(crate) fn at(m: &mut Machine, place: &GoalAt, count: usize) -> Frame {
        Frame {
            name: predicate_name(m, place.predicate),
            location: locate(m, place),
            count,
        }
    }

    /// `module:name/arity`, without the module for `user`.
    pub fn predicate(&self) -> &str {
        &self.name
    }

    /// The file's path, or the name that the text was loaded under. A library or an asserted clause has none.
    pub fn file(&self) -> Option<&str> {
        Some(&self.location.as_ref()?.file)
    }

    /// The line of the goal that was running, from 1. If the goal cannot be found, that of its clause.
    pub fn line(&self) -> Option<usize> {
        Some(self.location.as_ref()?.line)
    }

    /// The column of the goal's name, from 1, in characters.
    pub fn column(&self) -> Option<usize> {
        Some(self.spot()?.column)
    }

    /// The text of the goal's line.
    pub fn text(&self) -> Option<&str> {
        Some(&self.spot()?.text)
    }

    /// More than one if the predicate had called itself here: the number of those calls in a row.
    pub fn count(&self) -> usize {
        self.count
    }

    fn spot(&self) -> Option<&Spot> {
        self.location.as_ref()?.spot.as_ref()
    }

    /// `may_recur` says that the frames were not read beyond this one.
    fn write(&self, f: &mut fmt::Formatter, in_full: bool, may_recur: bool) -> fmt::Result {
        f.write_str(&self.name)?;
        match &self.location {
            Some(Location { file, line, spot }) if in_full => {
                write!(f, " at {file}:{line}")?;
                spot.iter()
                    .try_for_each(|spot| write!(f, ":{}", spot.column))?;
            }
            Some(location) => write!(f, " at {location}")?,
            None => {}
        }
        if self.count > 1 {
            let bound = if may_recur { "at least " } else { "" };
            write!(f, " ({bound}{} times)", self.count)?;
        }
        match self.spot().filter(|_| in_full) {
            Some(spot) => write!(f, "\n{}", pointing_at(spot, "      ")),
            None => Ok(()),
        }
    }
}

/// `name/arity at file:line`, with the file's name alone.
impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write(f, false, false)
    }
}

/// A line of source, and a caret under its goal.
pub fn pointing_at(spot: &Spot, margin: &str) -> String {
    let caret = caret(&spot.text, spot.text_column);
    format!("{margin}{}\n{margin}{caret}", spot.text)
}

/// Displayed as lines to append to a message: each starts with a newline.
#[derive(Clone, Default)]
pub struct Frames {
    /// Sentences that come before the frames.
    pub remarks: Vec<String>,
    /// Innermost first.
    pub list: Vec<Frame>,
    /// There are more callers than these.
    pub is_cut_short: bool,
}

impl Frames {
    pub fn of(m: &mut Machine, backtrace: &Backtrace) -> Frames {
        let places = callers(m, backtrace);
        let frames = (places.iter()).map(|(place, count)| Frame::at(m, place, *count));
        Frames {
            list: frames.collect(),
            is_cut_short: backtrace.is_cut_short,
            remarks: (backtrace.usage.iter())
                .flat_map(|usage| super::memory::culprits(m, usage))
                .collect(),
        }
    }
}

impl fmt::Display for Frames {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for remark in &self.remarks {
            write!(f, "\n  {remark}")?;
        }
        // The remarks have said what a long list would.
        let innermost = match self.remarks[..] {
            [] => INNERMOST_SHOWN,
            _ => OUTERMOST_SHOWN,
        };
        let outermost = match self.is_cut_short {
            true => 0,
            false => OUTERMOST_SHOWN,
        };
        let hidden = innermost..self.list.len().saturating_sub(outermost);
        let is_hidden = |at: usize| hidden.contains(&at) && (hidden.len() > 1 || self.is_cut_short);
        let in_full = self.list.iter().position(|it| it.location.is_some());
        for (at, frame) in self.list.iter().enumerate() {
            if !is_hidden(at) {
                f.write_str(if at == 0 { "\n  in " } else { "\n  from " })?;
                let may_recur = self.is_cut_short && at + 1 == self.list.len();
                frame.write(f, in_full == Some(at), may_recur)?;
            } else if at == hidden.start && !self.is_cut_short {
                write!(f, "\n  from {} more callers", hidden.len())?;
            }
        }
        if self.is_cut_short && !self.list.is_empty() {
            f.write_str("\n  from more callers")?;
        }
        Ok(())
    }
}
