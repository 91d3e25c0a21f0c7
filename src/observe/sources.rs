//! Where in its file a goal was written.
//!
//! Clauses hold no positions but their first line. The loader keeps the text of each rule instead,
//! and a goal is found by counting: the third `is` of the stored clause is the third `is` of its text.
//! That needs no parse, so it survives changes of operators, and most of what expansion does.

use super::goals::{GoalAt, goals_at};
use crate::compile::GoalAddress;
use crate::machine::Machine;
use crate::program::{Clause, Origin};
use crate::syntax::{Position, Word, excerpt, words};
use crate::term::{Atom, AtomMarks, Cell, Heap, Terms};
use hashbrown::HashMap;
use std::fmt;

/// The goals of a longer rule get only its first line.
const LONGEST_RULE: usize = 1 << 15;
/// The most subterms that are counted. Sharing can make a small clause stand for a huge one.
const MOST_SUBTERMS: usize = 1 << 16;

/// A place in a source.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub file: String,
    pub line: usize,
    /// `None` if only the clause's first line is known.
    pub spot: Option<Spot>,
}

/// The file's name without its directory, and the line.
impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = self.file.rsplit(['/', '\\']).next().unwrap_or_default();
        write!(f, "{name}:{}", self.line)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub column: usize,
    /// The line, without its indentation; of a very long one, the part around the goal.
    pub text: String,
    /// The column within `text`.
    pub text_column: usize,
}

/// The rules of the program's own files, by file.
#[derive(Default)]
struct RuleTexts(HashMap<Atom, Rules>);

#[derive(Default)]
struct Rules {
    text: String,
    /// In the order of loading.
    starts: Vec<RuleStart>,
}

#[derive(Clone, Copy)]
struct RuleStart {
    /// The program's generation before the rule's clauses were added.
    generation: u64,
    /// The offset is in [`Rules::text`].
    position: Position,
}

impl crate::machine::State for RuleTexts {
    fn mark_atoms(&self, marks: &mut AtomMarks) {
        marks.atoms(self.0.keys().copied());
    }
}

/// Keeps the text of a rule whose clauses are about to be added.
pub fn keep_rule(m: &mut Machine, file: Atom, start: Position, text: &str) {
    if text.len() > LONGEST_RULE {
        return;
    }
    let generation = m.program.generation;
    m.program.charge(text.len() + size_of::<RuleStart>());
    let rules = m.state::<RuleTexts>().0.entry(file).or_default();
    let offset = rules.text.len();
    rules.starts.push(RuleStart {
        generation,
        position: Position { offset, ..start },
    });
    rules.text += text;
}

pub fn forget_rules(m: &mut Machine, file: Atom) {
    if let Some(rules) = m.state::<RuleTexts>().0.remove(&file) {
        (m.program).refund(rules.text.len() + size_of_val(&*rules.starts));
    }
}

/// The text that a clause was read from, and where that starts.
fn text_of(m: &mut Machine, clause: &Clause) -> Option<(String, Position)> {
    let rules = m.state::<RuleTexts>().0.get(&clause.origin().file)?;
    let is_earlier = |start: &RuleStart| start.generation < clause.ordinal.unsigned_abs();
    let (earlier, later) = (rules.starts).split_at(rules.starts.partition_point(is_earlier));
    let start = earlier.last()?.position;
    let end = (later.first()).map_or(rules.text.len(), |next| next.position.offset);
    (start.line == clause.origin().line as usize).then(|| {
        let text = rules.text[start.offset..end].to_owned();
        (text, Position { offset: 0, ..start })
    })
}

/// `None` for a clause that came from no file.
pub fn locate(m: &mut Machine, place: &GoalAt) -> Option<Location> {
    let clause = place.clause.as_ref().filter(|it| !m.is_hidden(it))?;
    let rule = m.compiled_form_of_rule(clause);
    locate_in(
        m,
        clause,
        rule.as_ref().unwrap_or(&clause.source),
        place.goal,
    )
}

/// As [`locate`], for a goal in `terms`, which is the clause or the form that it is compiled from.
pub fn locate_in(
    m: &mut Machine,
    clause: &Clause,
    terms: &Terms,
    goal: GoalAddress,
) -> Option<Location> {
    let origin = Some(clause.origin()).filter(|&it| it != Origin::ASSERTED)?;
    let mut location = Location {
        file: m.atoms.text(origin.file).to_owned(),
        line: origin.line as usize,
        spot: None,
    };
    if goal != GoalAddress::HEAD
        && let Some((text, start)) = text_of(m, clause)
        && let Some(offset) = find(terms, goal, &words(&text, &mut m.atoms, m.flags))
    {
        let Position { line, column, .. } = start.advanced(&text, offset);
        let (text, text_column) = excerpt(&text, offset);
        let indentation = text.chars().take_while(|c| c.is_whitespace()).count();
        location.line = line;
        location.spot = Some(Spot {
            column,
            text: text.trim().to_owned(),
            text_column: text_column - indentation,
        });
    }
    Some(location)
}

/// A name, or a variable by its rank of first occurrence.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Landmark {
    Name(Atom),
    Variable(usize),
}

/// The offset of a goal's name in its clause's text.
fn find(terms: &Terms, goal: GoalAddress, words: &[(usize, Word)]) -> Option<usize> {
    let stored = landmarks_of_clause(terms)?;
    let written = landmarks_of_text(words);
    let at = stored.iter().position(|it| it.0 == goal.index())?;
    let is_neck = |it: &(usize, Landmark)| match it.1 {
        Landmark::Name(name) => [Atom::NECK, Atom::GRAMMAR_ARROW, Atom::RULE].contains(&name),
        Landmark::Variable(_) => false,
    };
    let bodies = [&stored, &written].map(|all| all.iter().position(is_neck).unwrap_or(0));
    // Counting from the end allows for an expansion that has replaced the head.
    let matching = |at: usize| {
        let wanted = stored.get(at)?.1;
        let count = |part: &[(usize, Landmark)]| part.iter().filter(|it| it.1 == wanted).count();
        let agree = count(&stored) == count(&written)
            || count(&stored[bodies[0]..]) == count(&written[bodies[1]..]);
        let mut from_end = written.iter().rev().filter(|it| it.1 == wanted);
        (from_end.nth(count(&stored[at + 1..]))).filter(|_| agree)
    };
    // A goal that was written as a variable is stored inside `call/1`.
    let variable = || (stored[at].1 == Landmark::Name(Atom::CALL)).then(|| matching(at + 1))?;
    matching(at).or_else(variable).map(|found| found.0)
}

/// With their addresses. Each name comes before its arguments, but the neck follows the head.
fn landmarks_of_clause(terms: &Terms) -> Option<Vec<(usize, Landmark)>> {
    let root = terms.cell(0);
    terms.matches::<2>(root, Atom::NECK)?;
    let [head, body] = [0, 1].map(|index| Heap::arg_address(root, index));
    let (mut found, mut ranks) = (Vec::new(), HashMap::<Cell, usize>::new());
    for (start, neck) in [(head, None), (body, Some((0, Landmark::Name(Atom::NECK))))] {
        found.extend(neck);
        let mut work = vec![start];
        while let Some(address) = work.pop() {
            let term = terms.deref(terms.cell(address));
            if found.len() + work.len() > MOST_SUBTERMS {
                return None;
            } else if let Some((functor, _)) = terms.compound(term) {
                found.push((term.address(), Landmark::Name(functor.name())));
                let arguments = (0..functor.arity()).rev();
                work.extend(arguments.map(|index| Heap::arg_address(term, index)));
            } else if let Some(name) = term.as_atom() {
                found.push((address, Landmark::Name(name)));
            } else if term.is_var() {
                let next = ranks.len();
                found.push((0, Landmark::Variable(*ranks.entry(term).or_insert(next))));
            }
        }
    }
    Some(found)
}

/// With their offsets.
fn landmarks_of_text(words: &[(usize, Word)]) -> Vec<(usize, Landmark)> {
    let mut ranks = HashMap::new();
    let landmark = |&(offset, word)| match word {
        Word::Name(name) => (offset, Landmark::Name(name)),
        Word::Variable(name) => {
            let (key, next) = ((name, (name == "_").then_some(offset)), ranks.len());
            (
                offset,
                Landmark::Variable(*ranks.entry(key).or_insert(next)),
            )
        }
    };
    words.iter().map(landmark).collect()
}

/// Where the call instruction at an address was written.
pub fn location_of_call(m: &mut Machine, address: usize) -> Option<Location> {
    let call = goals_at(m, &m.point_at(address)?).pop()?;
    locate(m, &call)
}
