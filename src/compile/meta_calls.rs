//! Lowers `catch/3`, `findall/3,4` and `forall/2` with their goals in line.
//!
//! Each becomes `( Test -> Goals ; Call )`. The test fails if the program has since defined the
//! predicate itself, or a debugger wants to show the call.

use super::body::is_settled;
use super::ir::{Action, Goal, Term, Test};
use super::lower::{Lowering, Scope};
use super::provenance::Provenance;
use super::{BUILT_IN_STAMP, TooLarge};
use crate::term::{Atom, Cell, Functor};

impl Lowering<'_> {
    pub fn meta_predicate(
        &mut self,
        functor: Functor,
        args: &[Cell],
        scope: Scope,
    ) -> Result<Action, TooLarge> {
        let call = self.call(functor, args, None, scope)?;
        let callee = self.linker.link(scope.module, functor);
        if !self.linker.is_built_in(callee) {
            return Ok(call);
        }
        let mut goals = Vec::new();
        match (functor.name(), args) {
            (Atom::CATCH, &[goal, catcher, recovery]) => {
                self.add_catch([goal, catcher, recovery], scope, &mut goals)?;
            }
            (Atom::FINDALL, &[template, goal, solutions, ref tail @ ..]) => {
                let tail = tail.first().copied().unwrap_or(Cell::NIL);
                self.add_findall([template, goal, solutions, tail], scope, &mut goals)?;
            }
            (_, &[condition, action]) => self.add_forall(condition, action, scope, &mut goals)?,
            _ => return Ok(call),
        }
        Ok(Action::Branch {
            tests: vec![Test::Unchanged(callee, BUILT_IN_STAMP).written(Provenance::default())],
            branches: [goals, vec![call.into()]],
        })
    }

    /// The goals that do what `call(Goal)` does.
    fn called(&mut self, goal: Cell, scope: Scope) -> Result<Vec<Goal>, TooLarge> {
        if is_settled(self.source.terms, goal) {
            self.condition(goal, scope)
        } else {
            Ok(vec![self.meta_call(goal, scope)?.into()])
        }
    }

    pub fn add_catch(
        &mut self,
        [goal, catcher, recovery]: [Cell; 3],
        scope: Scope,
        out: &mut Vec<Goal>,
    ) -> Result<(), TooLarge> {
        let catcher = match self.term(catcher, scope.depth)? {
            Term::Var(var) => var,
            pattern => {
                let var = self.new_variable()?;
                out.push(Action::Unify(Term::Var(var), pattern).into());
                var
            }
        };
        let level = self.new_variable()?;
        let mut first = self.called(goal, scope)?;
        first.push(Action::ExitCatch(level).into());
        let mut second = vec![Action::Catch(catcher).into()];
        second.extend(self.called(recovery, scope)?);
        out.extend([Action::GetChoice(level).into(), either(first, second)]);
        Ok(())
    }

    fn add_findall(
        &mut self,
        [template, goal, solutions, tail]: [Cell; 4],
        scope: Scope,
        out: &mut Vec<Goal>,
    ) -> Result<(), TooLarge> {
        out.push(self.primitive(Atom::OPEN_BAG, &[solutions], scope)?);
        let mut first = self.called(goal, scope)?;
        first.push(self.primitive(Atom::ADD_TO_BAG, &[template], scope)?);
        first.push(Action::Fail.into());
        let second = vec![self.primitive(Atom::CLOSE_BAG, &[solutions, tail], scope)?];
        out.push(either(first, second));
        Ok(())
    }

    /// `\+ ( Condition, \+ Action )`
    fn add_forall(
        &mut self,
        condition: Cell,
        action: Cell,
        scope: Scope,
        out: &mut Vec<Goal>,
    ) -> Result<(), TooLarge> {
        let negation = || [vec![Action::Fail.into()], Vec::new()];
        let mut counterexample = self.called(condition, scope)?;
        let action = self.called(action, scope)?;
        self.add_if(action, Action::Cut, negation(), &mut counterexample)?;
        self.add_if(counterexample, Action::Cut, negation(), out)
    }

    fn primitive(&mut self, name: Atom, args: &[Cell], scope: Scope) -> Result<Goal, TooLarge> {
        let functor = Functor::new(name, args.len());
        let native = self.linker.inline_builtin(functor).ok_or(TooLarge)?;
        let args = args.iter().map(|&arg| self.term(arg, scope.depth));
        Ok(Action::Builtin(functor, native, args.collect::<Result<_, _>>()?).into())
    }
}

fn either(first: Vec<Goal>, second: Vec<Goal>) -> Goal {
    let (tests, branches) = (Vec::new(), [first, second]);
    Action::Branch { tests, branches }.into()
}
