//! Pass 2: do the work of small predicates in place of calling them.
//!
//! `Call, Rest` becomes `( Tests -> Work, Rest ; Call, Rest )`. The tests find out at run time
//! whether the callee is still what it was, so nothing is recompiled when it changes. Each branch
//! has its own copy of `Rest`: if they joined, the fast branch would need a frame like the slow one.

use super::ir::{Action, Check, Clause, Goal, Term, Test, Var, VarSet, each_action};
use super::lower::lower_within;
use super::provenance::{InlinedCall, Provenance};
use super::{Inlinable, Linker, Source, Types};
use crate::term::{Atom, Cell};

/// The most goals that a clause may have to begin with, and the most that copying may add.
const GROWTH: usize = 100;
/// The most cells that a clause may have, since its terms are copied with its goals.
const MAX_CELLS: usize = 512;
/// How many levels of clauses may be inlined in each other.
const MAX_NESTING: usize = 2;

/// `None` if there is nothing to inline.
pub fn inline(clause: &Clause, source: &Source, linker: &mut dyn Linker) -> Option<Clause> {
    if !source.settings.inlining
        || source.terms.cells().len() > MAX_CELLS
        || size(&clause.body) > GROWTH
    {
        return None;
    }
    let mut inliner = Inliner {
        source,
        linker,
        variables: clause.variables,
        room: GROWTH,
    };
    let mut known = Known::default();
    (clause.head.iter()).for_each(|arg| arg.each_var(&mut |var| _ = known.seen.insert(var)));
    let body = inliner.rewrite(&clause.body, known);
    (inliner.room < GROWTH).then(|| Clause {
        head: clause.head.clone(),
        body,
        variables: inliner.variables,
        level: clause.level,
    })
}

struct Inliner<'a> {
    source: &'a Source<'a>,
    linker: &'a mut dyn Linker,
    variables: usize,
    /// What is left of [`GROWTH`].
    room: usize,
}

/// What holds at a point of the clause.
#[derive(Clone, Default)]
struct Known {
    /// The variables that may have occurred. Any other is unbound, and shared with nothing.
    seen: VarSet,
    /// Any variable may have occurred.
    has_seen_all: bool,
    /// A variable that has passed its test as a module.
    module: Option<(Var, Atom)>,
}

impl Known {
    fn is_new(&self, term: &Term) -> bool {
        matches!(*term, Term::Var(var) if !self.has_seen_all && !self.seen.contains(var))
    }

    fn after(&self, goals: &[Goal]) -> Known {
        let mut known = self.clone();
        each_action(goals, &mut |action| {
            action.each_var(&mut |var| _ = known.seen.insert(var))
        });
        known
    }

    fn after_tests(&self, tests: &[Check]) -> Known {
        let mut known = self.clone();
        (tests.iter()).for_each(|it| it.test.each_var(&mut |var| _ = known.seen.insert(var)));
        known
    }
}

/// The tests and goals that replace one call.
struct Inlining {
    /// The last test counts the inference when it passes, so new tests must be inserted before it.
    tests: Vec<Check>,
    work: Vec<Goal>,
    /// What a variable is known to be once the tests have passed.
    module: Option<(Var, Atom)>,
}

impl Inliner<'_> {
    /// Rewrites goals that end their clause.
    fn rewrite(&mut self, goals: &[Goal], mut known: Known) -> Vec<Goal> {
        for at in 0..goals.len() {
            if let Some((tests, branches)) = self.as_branch(&goals[at..], &known) {
                let branch = Action::Branch { tests, branches }.written(goals[at].from.clone());
                return [&goals[..at], &[branch]].concat();
            }
            known = known.after(&goals[at..=at]);
        }
        goals.to_vec()
    }

    /// Turns the goals into one `Branch`, if they are one already or their first goal can be inlined.
    fn as_branch(&mut self, goals: &[Goal], known: &Known) -> Option<(Vec<Check>, [Vec<Goal>; 2])> {
        if let [only] = goals
            && let Action::Branch { tests, branches } = &only.action
        {
            let known = known.after_tests(tests);
            let branches = branches
                .each_ref()
                .map(|it| self.rewrite(it, known.clone()));
            return Some((tests.clone(), branches));
        }
        let (
            Inlining {
                tests,
                work,
                module,
            },
            rest,
        ) = self.inlining(goals, known, 0)?;
        let first = followed_by(work, rest);
        self.room = self.room.checked_sub(size(&first) + 1)?;
        let known = Known {
            module: module.or(known.module),
            ..known.after_tests(&tests)
        };
        Some((tests, [self.rewrite(&first, known), goals.to_vec()]))
    }

    /// The inlining of the first goal, or of the condition of a leading if-then-else, and the goals that remain.
    fn inlining<'g>(
        &mut self,
        goals: &'g [Goal],
        known: &Known,
        nesting: usize,
    ) -> Option<(Inlining, &'g [Goal])> {
        let [first, rest @ ..] = goals else {
            return None;
        };
        match (&first.action, rest.first().map(|next| &next.action)) {
            // A `Commit` must directly follow its call, so this call cannot be inlined on its own.
            // The next arm inlines the whole if-then-else.
            (_, Some(Action::Commit(_))) => None,
            (
                Action::GetChoice(level),
                Some(Action::Branch {
                    branches: [first, otherwise],
                    ..
                }),
            ) if let [call, commit, then @ ..] = &first[..]
                && matches!(commit.action, Action::Commit(to) if to == *level) =>
            {
                let inlining = self.for_call(call, known, nesting)?;
                Some((
                    as_condition(inlining, known, [then, otherwise])?,
                    &rest[1..],
                ))
            }
            _ => Some((self.for_call(first, known, nesting)?, rest)),
        }
    }

    fn for_call(&mut self, call: &Goal, known: &Known, nesting: usize) -> Option<Inlining> {
        let Action::Call {
            callee,
            module,
            args,
        } = &call.action
        else {
            return None;
        };
        let mut tests = Vec::new();
        let module = match (*module, known.module) {
            (None, _) => None,
            (Some(var), Some((tested, name))) if var == tested => Some((var, name)),
            (Some(var), _) => {
                let name = self.linker.likely_module(callee.functor)?;
                tests.push(
                    Test::Identical(Term::Var(var), Term::Constant(name.into()), true)
                        .written(call.from.clone()),
                );
                Some((var, name))
            }
        };
        let callee = module.map_or(*callee, |(_, name)| self.linker.link(name, callee.functor));
        let inside = call.from.entering(callee);
        let columns =
            |results: &[Term]| vec![Action::Columns(results.to_vec()).written(inside.clone())];
        let (test, work) = match self.linker.inlinable(callee)? {
            Inlinable::Table => match args.split_first()? {
                (key @ (Term::Constant(_) | Term::Var(_)), results) if !known.is_new(key) => {
                    (Test::Row(callee, key.clone()), columns(results))
                }
                _ => return None,
            },
            Inlinable::Tree => {
                let (inputs, result) = args.split_at(args.len() - 1);
                (Test::Search(callee, inputs.to_vec()), columns(result))
            }
            Inlinable::Clause { .. } if nesting == MAX_NESTING => return None,
            Inlinable::Clause {
                term,
                is_rule,
                module,
                stamp,
            } => {
                let part = |index| term.arg(term.root(), index);
                let (head, body) = if is_rule {
                    (part(0), part(1))
                } else {
                    (term.root(), Cell::TRUE)
                };
                let source = Source {
                    terms: &term,
                    head_args: term.compound(head).map_or(&[], |(_, args)| args),
                    body,
                    module,
                    ..*self.source
                };
                let mut work = self.unfold(&source, args, &known.after_tests(&tests), nesting)?;
                mark_inlined(&mut work, &inside.inlined);
                (Test::Unchanged(callee, stamp), work)
            }
        };
        tests.push(test.written(call.from.clone()));
        Some(Inlining {
            tests,
            work,
            module,
        })
    }

    /// The goals that unify a clause's head with the arguments and run its body, if that is simple.
    fn unfold(
        &mut self,
        callee: &Source,
        args: &[Term],
        known: &Known,
        nesting: usize,
    ) -> Option<Vec<Goal>> {
        let clause = lower_within(callee, self.linker, self.variables, args).ok()?;
        let before = std::mem::replace(&mut self.variables, clause.variables);
        let is_simple = self.is_simple(&clause.body, nesting + 1);
        self.variables = if is_simple { clause.variables } else { before };
        if !is_simple {
            return None;
        }
        let (mut goals, mut results) = (Vec::new(), Vec::new());
        if (Known::default().after(&clause.body).seen).contains(clause.level) {
            goals.push(Action::GetChoice(clause.level).into());
        }
        for (parameter, arg) in clause.head.into_iter().zip(args) {
            let place = match (&parameter, arg) {
                (Term::Var(own), Term::Var(var)) if own == var => continue,
                // This argument is a fresh, unaliased variable. Binding it after the body cannot be observed, and
                // saves creating variables for the parts that the body computes.
                (_, &Term::Var(var)) if known.is_new(arg) && occurs_once(var, args) => &mut results,
                _ => &mut goals,
            };
            place.push(Action::Unify(arg.clone(), parameter).into());
        }
        goals.extend(clause.body);
        Some(followed_by(goals, &results))
    }

    /// Whether the goals' usual paths need no call and no choice point.
    fn is_simple(&mut self, mut goals: &[Goal], nesting: usize) -> bool {
        let known = Known {
            has_seen_all: true,
            ..Known::default()
        };
        while let [goal, after @ ..] = goals {
            let inlining = self.inlining(goals, &known, nesting);
            let is_simple = match (&inlining, &goal.action) {
                (Some(_), Action::Call { .. }) => true,
                (Some((condition, _)), _) => self.is_simple(&condition.work, nesting),
                (None, call @ Action::Call { .. }) => call.is_throw(),
                (None, Action::Branch { tests, branches }) => {
                    !tests.is_empty() && branches.iter().all(|it| self.is_simple(it, nesting))
                }
                (None, _) => true,
            };
            if !is_simple {
                return false;
            }
            goals = inlining.map_or(after, |(_, rest)| rest);
        }
        true
    }
}

/// Extends the inlining of `Call` to `( Call -> Then ; Otherwise )`, if no choice point is then needed.
fn as_condition(mut inlining: Inlining, known: &Known, branches: [&[Goal]; 2]) -> Option<Inlining> {
    let call = inlining.tests.last()?.from.clone();
    if let [only] = &inlining.work[..]
        && let Action::Columns(results) = &only.action
    {
        // The lookup's result always unifies with a plain variable, so the condition cannot fail after the tests.
        let [result @ Term::Var(_)] = &results[..] else {
            return None;
        };
        if !known.after_tests(&inlining.tests).is_new(result) {
            (inlining.tests).insert(
                0,
                Test::Type(result.clone(), Types::PLAIN_VAR).written(call),
            );
        }
        inlining.work.extend_from_slice(branches[0]);
        return Some(inlining);
    }
    let mut tests = Vec::new();
    for goal in inlining.work {
        let test = match goal.action {
            Action::Test(test) => test,
            Action::Unify(term @ Term::Var(_), constant @ Term::Constant(_)) => {
                (inlining.tests).insert(
                    0,
                    Test::Type(term.clone(), !Types::VAR).written(call.clone()),
                );
                Test::Identical(term, constant, true)
            }
            _ => return None,
        };
        tests.push(test.written(goal.from));
    }
    let from = tests.first()?.from.clone();
    let branches = branches.map(<[Goal]>::to_vec);
    inlining.work = vec![Action::Branch { tests, branches }.written(from)];
    Some(inlining)
}

/// Puts `rest` at each end of a callee's work.
fn followed_by(mut work: Vec<Goal>, rest: &[Goal]) -> Vec<Goal> {
    match work.last_mut().map(|goal| &mut goal.action) {
        Some(Action::Branch { branches, .. }) => {
            *branches = std::mem::take(branches).map(|branch| followed_by(branch, rest));
        }
        Some(last) if last.is_throw() => {}
        _ => {
            // The callee's return would have run woken goals. Every goal but a unification does that by itself.
            if matches!(
                rest.first().map(|goal| &goal.action),
                Some(Action::Unify(..))
            ) {
                work.push(Action::Wake.into());
            }
            work.extend_from_slice(rest);
        }
    }
    work
}

fn mark_inlined(goals: &mut [Goal], calls: &[InlinedCall]) {
    let mark = |from: &mut Provenance| from.inlined = calls.to_vec();
    for goal in goals {
        mark(&mut goal.from);
        if let Action::Branch { tests, branches } = &mut goal.action {
            tests.iter_mut().for_each(|check| mark(&mut check.from));
            branches.iter_mut().for_each(|it| mark_inlined(it, calls));
        }
    }
}

fn occurs_once(var: Var, terms: &[Term]) -> bool {
    let mut count = 0;
    (terms.iter()).for_each(|term| term.each_var(&mut |other| count += usize::from(other == var)));
    count == 1
}

fn size(goals: &[Goal]) -> usize {
    let mut count = 0;
    each_action(goals, &mut |_| count += 1);
    count
}
