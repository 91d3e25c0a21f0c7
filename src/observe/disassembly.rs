//! The listing of a predicate: the tree that selects its clauses, and their code.

use super::excerpt::Excerpts;
use super::names::{Pattern, Source, is_library, predicate_name};
use super::operands::{Place, functor_name, instruction_text};
use crate::compile::{Instr, Op};
use crate::machine::Machine;
use crate::program::{ArgumentPath, Clause, CodePtr, Key, PredId};
use crate::term::{Cell, Heap, Tag};
use hashbrown::{HashMap, HashSet};
use std::rc::Rc;

/// The tree can be exponential in the arity. Branches beyond this many are left as they are.
const MAX_BRANCHES: usize = 256;
const TERM_DEPTH: usize = 6;

/// Lists the predicates that match, or else all that the user has defined. `None` if there is none.
pub fn disassemble(m: &mut Machine, pattern: Option<&Pattern>) -> Option<String> {
    let matches = |&id: &PredId| {
        m.program[id].clauses().is_some() && pattern.is_none_or(|pattern| pattern.matches(m, id))
    };
    let (library, own): (Vec<_>, Vec<_>) = m
        .program
        .ids()
        .filter(matches)
        .partition(|&id| is_library(m, id));
    let mut ids = if own.is_empty() && pattern.is_some() {
        library
    } else {
        own
    };
    let first_ordinal = |id: PredId| Some(m.program[id].clauses()?.iter().next()?.ordinal.abs());
    ids.retain(|&id| pattern.is_some() || first_ordinal(id).is_some());
    ids.sort_by_key(|&id| first_ordinal(id));
    let listings: Vec<_> = ids
        .into_iter()
        .filter_map(|id| {
            grow_selection(m, id);
            Some(Listing::new(m, id)?.text())
        })
        .collect();
    (!listings.is_empty()).then(|| listings.join("\n"))
}

/// Compiles every branch of the selection, as calls with every key would.
fn grow_selection(m: &mut Machine, id: PredId) -> Option<()> {
    m.compile_new_clauses(id);
    if m.settings.switches && m.program[id].clauses()?.selection().is_none() {
        m.program.compile_selection(id, &m.settings);
    }
    let arity = m.program[id].functor.arity();
    let mut heap = Heap::default();
    let unbound = vec![heap.var(); arity];
    let unknown = vec![heap.string("\0no clause has this key"); arity];
    for index in 0..MAX_BRANCHES {
        let branch = m.program[id].clauses()?.selection()?.branches.get(index)?;
        let (path, clauses) = (branch.path, branch.clauses().to_vec());
        let calls = clauses
            .iter()
            .filter(|clause| clause.key(path).is_some())
            .map(|clause| (&*clause.source, clause.head_args()))
            .chain([(&*heap, &unknown[..]), (&*heap, &unbound[..])]);
        for (terms, args) in calls {
            // The first expansion only fills the table.
            for _ in 0..2 {
                let branch = &m.program[id].clauses()?.selection()?.branches[index];
                if std::ptr::eq(branch.switch.target(path.key(terms, args)), &branch.expand) {
                    m.program.expand_selection(id, index, terms, args);
                }
            }
        }
    }
    Some(())
}

struct Listing<'a> {
    m: &'a Machine,
    id: PredId,
    clauses: Vec<&'a Rc<Clause>>,
    labels: HashMap<CodePtr, String>,
    excerpts: Excerpts,
    lines: Vec<String>,
}

impl<'a> Listing<'a> {
    fn new(m: &'a Machine, id: PredId) -> Option<Listing<'a>> {
        let clauses = m.program[id].clauses()?;
        let mut labels = HashMap::new();
        labels.insert(&raw const m.program[id].link.select, "select".to_owned());
        for (clause, number) in clauses.iter().zip(1..) {
            labels.insert(clause.entry(), format!("clause {number}"));
            for position in 1..clause.instructions().count() {
                let address = clause.entry().wrapping_add(position);
                labels.insert(address, format!("clause {number} @{position}"));
            }
        }
        if let Some(selection) = clauses.selection() {
            for (branch, number) in selection.branches.iter().zip(1..) {
                labels.insert(&raw const branch.inside, format!("switch {number}"));
                labels.insert(&raw const branch.switch.instr, format!("switch {number}"));
                labels.insert(&raw const branch.expand, "built at first use".to_owned());
            }
            for (chain, number) in selection.chains.iter().zip(1..) {
                labels.insert(chain.code.as_ptr(), format!("chain {number}"));
                let code = chain.code.iter().enumerate();
                for (position, test) in code.filter(|it| it.1.op == Op::IfUnbound) {
                    labels.insert(test, format!("chain {number} @{position}"));
                }
            }
        }
        Some(Listing {
            m,
            id,
            clauses: clauses.iter().collect(),
            labels,
            excerpts: Excerpts::default(),
            lines: Vec::new(),
        })
    }

    fn text(mut self) -> String {
        let predicate = &self.m.program[self.id];
        let mut title = predicate_name(self.m, self.id);
        if predicate.is_dynamic {
            title += ", dynamic";
        }
        if predicate.accelerator.is_some() && self.m.settings.native_trees {
            title += ", tried in Rust first";
        }
        self.lines.push(title);
        let entry = self.label(predicate.link.body.get());
        self.lines.push(format!("  entry: {entry}"));
        self.switches();
        self.chains();
        for (clause, number) in std::mem::take(&mut self.clauses).into_iter().zip(1..) {
            self.clause(clause, number);
        }
        self.lines.join("\n") + "\n"
    }

    /// The only code without a label is the instruction that fails.
    fn label(&self, target: CodePtr) -> String {
        let label = self.labels.get(&target);
        label.map_or("fail", String::as_str).to_owned()
    }

    fn instruction(&mut self, instr: &Instr, clause: Option<(&Clause, usize)>) -> String {
        let place = Place {
            clause,
            label: &|target| self.labels.get(&target).cloned(),
        };
        instruction_text(self.m, &mut self.excerpts, instr, place)
    }

    fn switches(&mut self) -> Option<()> {
        let selection = self.m.program[self.id].clauses()?.selection()?;
        for (branch, number) in selection.branches.iter().zip(1..) {
            let (path, switch) = (branch.path, &branch.switch);
            let inside = path.inside.map(|at| format!("argument {} of ", at + 1));
            let (inside, argument) = (inside.unwrap_or_default(), path.argument + 1);
            self.lines
                .push(format!("  switch {number}: on {inside}argument {argument}"));
            let code = [&branch.inside, &switch.instr];
            for instr in &code[usize::from(path.inside.is_none())..] {
                let text = self.instruction(instr, None);
                self.lines.push(format!("         {text}"));
            }
            let mut seen = HashSet::new();
            let mut cases = Vec::new();
            for clause in branch.clauses() {
                if let Some(key) = clause.key(path).filter(|&key| seen.insert(key)) {
                    cases.push((self.key_text(clause, path, key), switch.target(Some(key))));
                }
            }
            cases.push(("(other)".to_owned(), switch.on_other));
            cases.push(("(unbound)".to_owned(), switch.on_var));
            for (key, target) in cases {
                let label = self.label(target);
                self.lines.push(format!("           {key} -> {label}"));
            }
        }
        Some(())
    }

    fn key_text(&mut self, clause: &Clause, path: ArgumentPath, key: Key) -> String {
        if key == Key::LIST {
            return "[_|_]".to_owned();
        }
        if key.0.tag() == Tag::Header {
            return functor_name(self.m, key.0.as_functor());
        }
        // The key of a float, a string or a big integer is only a hash of it.
        let arg = clause.head_args()[usize::from(path.argument)];
        let inner = |at: u8| clause.source.compound(arg)?.1.get(usize::from(at)).copied();
        let term: Cell = path.inside.and_then(inner).unwrap_or(arg);
        self.excerpts.stored(self.m, &clause.source, term, 0)
    }

    fn chains(&mut self) -> Option<()> {
        let selection = self.m.program[self.id].clauses()?.selection()?;
        for (chain, number) in selection.chains.iter().zip(1..) {
            self.lines.push(format!("  chain {number}:"));
            for (position, instr) in chain.code.iter().enumerate() {
                let text = self.instruction(instr, None);
                let is_labelled = instr.op == Op::IfUnbound;
                let label = is_labelled.then(|| position.to_string());
                (self.lines).push(format!("  {:>4}   {text}", label.unwrap_or_default()));
            }
        }
        Some(())
    }

    fn clause(&mut self, clause: &Clause, number: usize) {
        let (head, _) = clause.split(&clause.source, clause.source.root());
        let head = self
            .excerpts
            .stored(self.m, &clause.source, head, TERM_DEPTH);
        let source = Source::of(self.m, clause).map_or("asserted".to_owned(), |at| at.to_string());
        self.lines
            .push(format!("  clause {number}: {head}  % {source}"));
        if self.m.is_interpreted(clause) {
            let note = "interpreted: too large for the compiler or the memory limit";
            self.lines.push(format!("         % {note}"));
        }
        let code: Vec<_> = clause
            .instructions()
            .take_while(|instr| instr.op != Op::MoreSlots)
            .collect();
        // A switch may have done the first instruction's work, and then dispatches start at the second.
        let mut next_dispatch = usize::from(self.is_entered_late(clause));
        for (position, instr) in code.iter().enumerate() {
            let mark = if position == next_dispatch {
                next_dispatch += instr.op.parts().len();
                ' '
            } else if position == 0 {
                ' '
            } else {
                '+'
            };
            let text = self.instruction(instr, Some((clause, position)));
            self.lines.push(format!("  {position:>4} {mark} {text}"));
        }
    }

    fn is_entered_late(&self, clause: &Clause) -> bool {
        let second = clause.entry().wrapping_add(1);
        let selection = self.m.program[self.id]
            .clauses()
            .and_then(|all| all.selection());
        clause.code.get().is_some()
            && selection.is_some_and(|selection| {
                selection.branches.first().is_some_and(|root| {
                    let key = clause.key(root.path);
                    key.is_some() && root.switch.target(key) == second
                })
            })
    }
}
