//! A clause between the passes: numbered variables, and goals sorted by how they compile.

use super::Callee;
use super::provenance::Provenance;
use crate::arith::Function;
use crate::term::{Atom, BitSet, Cell, Functor, Stored};

pub type Var = usize;
pub type VarSet = BitSet;

/// The most variables that a compiled clause can have.
pub const MAX_VARIABLES: usize = 4096;

#[derive(Clone)]
pub enum Term {
    Var(Var),
    /// An atom or a small integer.
    Constant(Cell),
    /// A box or a large ground term.
    Ground(Stored),
    Compound(Functor, Vec<Term>),
}

#[derive(Clone)]
pub enum Expression {
    /// Any term, evaluated at run time.
    Term(Term),
    Apply(Function, Vec<Expression>),
}

/// A goal that binds nothing. The sets are of `Types` and `Orders`.
#[derive(Clone)]
pub enum Test {
    Type(Term, u16),
    Identical(Term, Term, bool),
    Order(Term, Term, u16),
    Compare(Expression, Expression, u16),
    /// The predicate is still the one clause, or the built-in, with this stamp.
    Unchanged(Callee, u32),
    /// The table has just one row for the key. `Columns` must come next.
    Row(Callee, Term),
    /// The accelerator has a result for these inputs. `Columns` must come next.
    Search(Callee, Vec<Term>),
}

/// One of the tests of a [`Action::Branch`].
#[derive(Clone)]
pub struct Check {
    pub test: Test,
    pub from: Provenance,
}

#[derive(Clone)]
pub enum Action {
    Unify(Term, Term),
    Test(Test),
    Is(Term, Expression),
    Arg([Term; 3]),
    Builtin(Functor, u32, Vec<Term>),
    Call {
        callee: Callee,
        /// The variable that names the module at run time.
        module: Option<Var>,
        args: Vec<Term>,
    },
    /// Unifies the terms with the rest of the row, or the result, that the last test found.
    Columns(Vec<Term>),
    /// Runs any woken goals, as the return from a call that was inlined would have.
    Wake,
    Fail,
    /// A cut with no call or choice point before it in the clause, so `B0` is still intact.
    NeckCut,
    /// Notes the height of the choice stack.
    GetChoice(Var),
    Cut(Var),
    /// The cut after a condition that is one call. At run time that condition has a guard or a choice point.
    Commit(Var),
    SoftCut(Var),
    /// Starts a second branch that only an exception enters, if its ball unifies with the variable.
    Catch(Var),
    /// Ends the first branch of a catch whose choice point is at this height.
    ExitCatch(Var),
    /// With tests, an if-then-else that needs no choice point. Without, a disjunction.
    Branch {
        tests: Vec<Check>,
        branches: [Vec<Goal>; 2],
    },
}

#[derive(Clone)]
pub struct Goal {
    pub action: Action,
    /// The variables that this goal or a later one mentions.
    pub live_before: VarSet,
    pub live_after: VarSet,
    pub from: Provenance,
}

impl Action {
    pub fn written(self, from: impl Into<Provenance>) -> Goal {
        Goal {
            from: from.into(),
            ..self.into()
        }
    }
}

impl Test {
    pub fn written(self, from: impl Into<Provenance>) -> Check {
        let from = from.into();
        Check { test: self, from }
    }
}

impl From<Action> for Goal {
    fn from(action: Action) -> Goal {
        Goal {
            action,
            live_before: VarSet::default(),
            live_after: VarSet::default(),
            from: Provenance::default(),
        }
    }
}

pub struct Clause {
    pub head: Vec<Term>,
    pub body: Vec<Goal>,
    pub variables: usize,
    /// The variable that holds the height of the choice stack for the clause's cuts.
    pub level: Var,
}

impl Term {
    /// Visits every occurrence of a variable.
    pub fn each_var(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Term::Var(var) => visit(*var),
            Term::Compound(_, args) => args.iter().for_each(|arg| arg.each_var(visit)),
            Term::Constant(_) | Term::Ground(_) => {}
        }
    }
}

impl Expression {
    fn each_var(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Expression::Term(term) => term.each_var(visit),
            Expression::Apply(_, args) => args.iter().for_each(|arg| arg.each_var(visit)),
        }
    }
}

impl Test {
    pub fn each_var(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Test::Type(term, _) | Test::Row(_, term) => term.each_var(visit),
            Test::Unchanged(..) => {}
            Test::Search(_, inputs) => inputs.iter().for_each(|input| input.each_var(visit)),
            Test::Identical(left, right, _) | Test::Order(left, right, _) => {
                left.each_var(visit);
                right.each_var(visit);
            }
            Test::Compare(left, right, _) => {
                left.each_var(visit);
                right.each_var(visit);
            }
        }
    }
}

impl Action {
    /// No program can redefine `throw/1`, so control never comes back from this.
    pub fn is_throw(&self) -> bool {
        let throw = Functor::new(Atom::THROW, 1);
        matches!(self, Action::Call { callee, module: None, .. } if callee.functor == throw)
    }

    /// Visits every occurrence of a variable, but not those inside branches.
    pub fn each_var(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Action::Unify(left, right) => {
                left.each_var(visit);
                right.each_var(visit);
            }
            Action::Test(test) => test.each_var(visit),
            Action::Is(result, expression) => {
                result.each_var(visit);
                expression.each_var(visit);
            }
            Action::Arg(args) => args.iter().for_each(|arg| arg.each_var(visit)),
            Action::Builtin(.., args) | Action::Columns(args) => {
                args.iter().for_each(|arg| arg.each_var(visit))
            }
            Action::Call { module, args, .. } => {
                module.iter().for_each(|&var| visit(var));
                args.iter().for_each(|arg| arg.each_var(visit));
            }
            Action::GetChoice(var)
            | Action::Cut(var)
            | Action::Commit(var)
            | Action::SoftCut(var)
            | Action::Catch(var)
            | Action::ExitCatch(var) => visit(*var),
            Action::Branch { tests, .. } => tests.iter().for_each(|it| it.test.each_var(visit)),
            Action::Wake | Action::Fail | Action::NeckCut => {}
        }
    }
}

/// Visits every goal, those inside branches too.
pub fn each_action(goals: &[Goal], visit: &mut impl FnMut(&Action)) {
    for goal in goals {
        visit(&goal.action);
        if let Action::Branch { branches, .. } = &goal.action {
            branches
                .iter()
                .for_each(|branch| each_action(branch, visit));
        }
    }
}

/// The arguments of the first call among `goals` that may return, branches included.
pub fn first_call(goals: &[Goal]) -> Option<&[Term]> {
    goals.iter().find_map(|goal| match &goal.action {
        Action::Call { args, .. } if !goal.action.is_throw() => Some(args.as_slice()),
        Action::Branch { branches, .. } => branches.iter().find_map(|branch| first_call(branch)),
        _ => None,
    })
}
