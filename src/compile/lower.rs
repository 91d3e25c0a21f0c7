//! Pass 1: number the variables, take the control constructs apart, and decide
//! which goals need no call.
//!
//! The predicates compiled in line here are those that ISO forbids programs to redefine, so they
//! need no run-time check. All the passes recurse over the clause; the limits here bound their depth.

use super::body::{is_control, is_well_formed};
use super::ir::{Action, Check, Clause, Expression, Goal, MAX_VARIABLES, Term, Test, Var};
use super::provenance::GoalAddress;
use super::{Linker, MAX_PREDICATE_ARITY, Orders, Source, TooLarge, Types};
use crate::arith::Function;
use crate::term::{Atom, Attributes, Cell, Functor, SLACK, Stored, Tag};

const MAX_NODES: usize = 50_000;
/// Bounds the search for large ground subterms, which is quadratic at worst.
const MAX_SEARCHED: usize = 4_000_000;
/// Time limits are checked only at calls, and a conjunction of N disjunctions can backtrack 2^N times
/// without one. So a call to `true/0` is inserted after this many.
const DISJUNCTIONS_PER_CALL: usize = 16;
/// A ground term with more subterms than this is copied as a block, not built by instructions.
const SMALL_TERM: usize = 12;

pub fn lower(source: &Source, linker: &mut dyn Linker) -> Result<Clause, TooLarge> {
    let mut clause = lower_within(source, linker, 0, &[])?;
    let straight = |action: &Action| {
        !matches!(
            action,
            Action::Call { .. } | Action::Branch { .. } | Action::Cut(_)
        )
    };
    if let Some(goal) = clause.body.iter_mut().find(|goal| !straight(&goal.action))
        && matches!(goal.action, Action::Cut(var) if var == clause.level)
    {
        goal.action = Action::NeckCut;
    }
    Ok(clause)
}

/// Lowers a clause for inlining in a caller that has `variables` variables and passes `args`.
/// A parameter that is a variable takes the number of its argument, if that is a variable too.
pub fn lower_within(
    source: &Source,
    linker: &mut dyn Linker,
    variables: usize,
    args: &[Term],
) -> Result<Clause, TooLarge> {
    let mut lowering = Lowering {
        source,
        linker,
        names: Vec::new(),
        variables,
        nodes: 0,
        searched: 0,
        disjunctions: 0,
    };
    for (&parameter, arg) in source.head_args.iter().zip(args) {
        if let Term::Var(var) = arg {
            lowering.names.push((source.terms.deref(parameter), *var));
        }
    }
    let level = lowering.new_variable()?;
    let scope = Scope {
        module: source.module,
        level,
        depth: 0,
        // The body is the second argument of the root.
        cell: source
            .terms
            .cells()
            .first()
            .filter(|root| root.is_compound())
            .map_or(0, |root| root.address() + 2),
    };
    Ok(Clause {
        head: lowering.terms(source.head_args, 0)?,
        body: lowering.goals(source.body, scope)?,
        variables: lowering.variables,
        level,
    })
}

pub struct Lowering<'a> {
    pub source: &'a Source<'a>,
    pub linker: &'a mut dyn Linker,
    /// Maps the source's variables to their numbers. If one is listed twice, the first entry counts.
    names: Vec<(Cell, Var)>,
    variables: usize,
    nodes: usize,
    /// The work spent so far on ground tests that failed.
    searched: usize,
    disjunctions: usize,
}

#[derive(Clone, Copy)]
pub struct Scope {
    pub module: Atom,
    /// The variable that holds the height that a cut here goes back to.
    level: Var,
    pub depth: usize,
    /// The next goal is held by this cell of the source, or by one soon after it.
    cell: usize,
}

impl Lowering<'_> {
    pub fn new_variable(&mut self) -> Result<Var, TooLarge> {
        self.variables += 1;
        if self.variables > MAX_VARIABLES {
            Err(TooLarge)
        } else {
            Ok(self.variables - 1)
        }
    }

    fn variable(&mut self, cell: Cell) -> Result<Var, TooLarge> {
        if let Some(&(_, known)) = self.names.iter().find(|name| name.0 == cell) {
            return Ok(known);
        }
        let var = self.new_variable()?;
        self.names.push((cell, var));
        Ok(var)
    }

    fn count_node(&mut self, depth: usize) -> Result<(), TooLarge> {
        self.nodes += 1;
        if self.nodes > MAX_NODES || depth > self.source.max_depth {
            Err(TooLarge)
        } else {
            Ok(())
        }
    }

    fn terms(&mut self, cells: &[Cell], depth: usize) -> Result<Vec<Term>, TooLarge> {
        cells.iter().map(|&cell| self.term(cell, depth)).collect()
    }

    pub fn term(&mut self, cell: Cell, depth: usize) -> Result<Term, TooLarge> {
        self.count_node(depth)?;
        let terms = self.source.terms;
        let cell = terms.deref(cell);
        let ground = || Term::Ground(Stored::new(terms, cell, Attributes::Drop));
        Ok(match terms.compound(cell) {
            Some((_, [])) => ground(),
            Some(_) if self.is_large_and_ground(cell)? => ground(),
            Some((functor, _)) if functor.arity() >= SLACK => return Err(TooLarge),
            Some((functor, args)) => Term::Compound(functor, self.terms(args, depth + 1)?),
            None if cell.is_var() => Term::Var(self.variable(cell)?),
            None if cell.tag() == Tag::Boxed => ground(),
            None => Term::Constant(cell),
        })
    }

    fn is_large_and_ground(&mut self, cell: Cell) -> Result<bool, TooLarge> {
        let terms = self.source.terms;
        let is_var = |&arg: &Cell| terms.deref(arg).is_var();
        if !self.source.settings.ground_terms
            || terms
                .compound(cell)
                .is_none_or(|(_, args)| args.iter().any(is_var))
        {
            return Ok(false);
        }
        let mut size = 0;
        if !terms
            .subterms(cell)
            .inspect(|_| size += 1)
            .any(Cell::is_var)
        {
            return Ok(size > SMALL_TERM);
        }
        // The same cells will be searched again from the next level down.
        self.searched += size;
        if self.searched > MAX_SEARCHED {
            Err(TooLarge)
        } else {
            Ok(false)
        }
    }

    fn expression(&mut self, cell: Cell, depth: usize) -> Result<Expression, TooLarge> {
        if let Some((functor, args @ ([_] | [_, _]))) = self.source.terms.compound(cell)
            && let Some(function) =
                Function::lookup(self.source.atoms.text(functor.name()), args.len())
        {
            self.count_node(depth)?;
            let args = args.iter().map(|&arg| self.expression(arg, depth + 1));
            return Ok(Expression::Apply(function, args.collect::<Result<_, _>>()?));
        }
        self.term(cell, depth).map(Expression::Term)
    }

    fn goals(&mut self, body: Cell, scope: Scope) -> Result<Vec<Goal>, TooLarge> {
        let mut goals = Vec::new();
        self.add_goals(body, scope, &mut goals)?;
        Ok(goals)
    }

    fn add_goals(
        &mut self,
        mut body: Cell,
        mut scope: Scope,
        out: &mut Vec<Goal>,
    ) -> Result<(), TooLarge> {
        scope.depth += 1;
        loop {
            self.count_node(scope.depth)?;
            (scope.module, body) = self.source.terms.strip_module(scope.module, body);
            let Some([first, rest]) = self.source.terms.matches(body, Atom::COMMA) else {
                return self.add_goal(body, scope, out);
            };
            scope.cell = body.address() + 1;
            self.add_goals(first, scope, out)?;
            scope.cell += 1;
            body = rest;
        }
    }

    /// Adds the goals that one goal of the source becomes, and notes that they come from it.
    fn add_goal(
        &mut self,
        goal: Cell,
        mut scope: Scope,
        out: &mut Vec<Goal>,
    ) -> Result<(), TooLarge> {
        let (address, start) = (
            GoalAddress::of(self.source.terms, goal, scope.cell),
            out.len(),
        );
        scope.cell = address.index();
        self.lower_goal(goal, scope, out)?;
        attribute(&mut out[start..], address);
        Ok(())
    }

    fn lower_goal(
        &mut self,
        goal: Cell,
        scope: Scope,
        out: &mut Vec<Goal>,
    ) -> Result<(), TooLarge> {
        let terms = self.source.terms;
        let inline = self.source.settings.inline_builtins;
        let Some((functor, args)) = terms.callable(goal) else {
            out.push(self.meta_call(goal, scope)?.into());
            return Ok(());
        };
        let fail = || vec![Action::Fail.into()];
        let action = match (functor.name(), args) {
            (Atom::TRUE, []) => return Ok(()),
            (Atom::FAIL | Atom::FALSE, []) => Action::Fail,
            (Atom::CUT, []) => Action::Cut(scope.level),
            (Atom::SEMICOLON, &[left, right]) => {
                let cell = goal.address() + 2;
                let otherwise = self.goals(right, Scope { cell, ..scope })?;
                return self.add_alternatives(left, otherwise, scope, out);
            }
            (Atom::ARROW | Atom::SOFT_ARROW, [_, _]) => {
                return self.add_alternatives(goal, fail(), scope, out);
            }
            (Atom::NOT, &[inner]) if is_well_formed(terms, inner) => {
                let condition = self.condition(inner, scope)?;
                return self.add_if(condition, Action::Cut, [fail(), Vec::new()], out);
            }
            (Atom::ONCE, &[inner]) if inline && is_well_formed(terms, inner) => {
                let condition = self.condition(inner, scope)?;
                return self.add_if(condition, Action::Cut, [Vec::new(), fail()], out);
            }
            (Atom::NOT_UNIFIABLE, &[left, right]) if inline => {
                let unify = Action::Unify(
                    self.term(left, scope.depth)?,
                    self.term(right, scope.depth)?,
                );
                return self.add_if(vec![unify.into()], Action::Cut, [fail(), Vec::new()], out);
            }
            (Atom::COLON, &[module, inner]) => self.qualified_call(goal, module, inner, scope)?,
            (Atom::PRIMITIVE_CATCH, &[goal, catcher, recovery]) if scope.module == Atom::SYSTEM => {
                return self.add_catch([goal, catcher, recovery], scope, out);
            }
            (Atom::CATCH, [_, _, _])
            | (Atom::FINDALL, [_, _, _] | [_, _, _, _])
            | (Atom::FORALL, [_, _])
                if inline =>
            {
                self.meta_predicate(functor, args, scope)?
            }
            _ => match self.inline_goal(functor, args, scope.depth)? {
                Some(action) => action,
                None => self.call(functor, args, None, scope)?,
            },
        };
        out.push(action.into());
        Ok(())
    }

    /// `(Left ; Otherwise)`, which is an if-then-else if `Left` has an arrow.
    fn add_alternatives(
        &mut self,
        left: Cell,
        otherwise: Vec<Goal>,
        scope: Scope,
        out: &mut Vec<Goal>,
    ) -> Result<(), TooLarge> {
        let arrow = |name| self.source.terms.matches::<2>(left, name);
        let (commit, [condition, then]): (fn(Var) -> Action, _) =
            match (arrow(Atom::ARROW), arrow(Atom::SOFT_ARROW)) {
                (Some(parts), _) => (Action::Cut, parts),
                (_, Some(parts)) => (Action::SoftCut, parts),
                _ => {
                    self.disjunctions += 1;
                    let may_multiply = !out.is_empty();
                    if may_multiply && self.disjunctions >= DISJUNCTIONS_PER_CALL {
                        self.disjunctions = 0;
                        out.push(
                            self.call(Functor::new(Atom::TRUE, 0), &[], None, scope)?
                                .into(),
                        );
                    }
                    let branches = [self.goals(left, scope)?, otherwise];
                    out.push(
                        Action::Branch {
                            tests: Vec::new(),
                            branches,
                        }
                        .into(),
                    );
                    return Ok(());
                }
            };
        let cell = self.source.terms.deref(left).address() + 1;
        let condition = self.condition(condition, Scope { cell, ..scope })?;
        let then = self.goals(
            then,
            Scope {
                cell: cell + 1,
                ..scope
            },
        )?;
        self.add_if(condition, commit, [then, otherwise], out)
    }

    /// The goals of a condition, in which a cut is local.
    pub fn condition(&mut self, condition: Cell, scope: Scope) -> Result<Vec<Goal>, TooLarge> {
        if !self
            .source
            .terms
            .subterms(condition)
            .any(|term| term == Cell::atom(Atom::CUT))
        {
            return self.goals(condition, scope);
        }
        let level = self.new_variable()?;
        let mut goals = vec![Action::GetChoice(level).into()];
        self.add_goals(condition, Scope { level, ..scope }, &mut goals)?;
        Ok(goals)
    }

    pub fn add_if(
        &mut self,
        mut condition: Vec<Goal>,
        commit: fn(Var) -> Action,
        [then, otherwise]: [Vec<Goal>; 2],
        out: &mut Vec<Goal>,
    ) -> Result<(), TooLarge> {
        if condition.is_empty() {
            out.extend(then);
        } else if self.source.settings.branches
            && condition
                .iter()
                .all(|goal| matches!(goal.action, Action::Test(_)))
        {
            let test = |goal: Goal| {
                if let Action::Test(test) = goal.action {
                    Some(test.written(goal.from))
                } else {
                    None
                }
            };
            let mut tests: Vec<Check> = condition.into_iter().filter_map(test).collect();
            let is_negation = matches!(
                then[..],
                [Goal {
                    action: Action::Fail,
                    ..
                }]
            ) && otherwise.is_empty();
            out.push(match tests.pop_if(|_| is_negation) {
                Some(Check { test, from }) if tests.is_empty() => {
                    Action::Test(negated(test)).written(from)
                }
                last => {
                    tests.extend(last);
                    Action::Branch {
                        tests,
                        branches: [then, otherwise],
                    }
                    .into()
                }
            });
        } else {
            let level = self.new_variable()?;
            let is_one_call = matches!(&condition[..], [only]
                if matches!(only.action, Action::Call { .. }) && !only.action.is_throw());
            condition.push(match commit(level) {
                Action::Cut(_) if is_one_call && self.source.settings.guards => {
                    Action::Commit(level).into()
                }
                commit => commit.into(),
            });
            condition.extend(then);
            out.push(Action::GetChoice(level).into());
            out.push(
                Action::Branch {
                    tests: Vec::new(),
                    branches: [condition, otherwise],
                }
                .into(),
            );
        }
        Ok(())
    }

    fn inline_goal(
        &mut self,
        functor: Functor,
        args: &[Cell],
        depth: usize,
    ) -> Result<Option<Action>, TooLarge> {
        let name = functor.name();
        if let (true, &[left, right]) = (self.source.settings.inline_arithmetic, args) {
            if name == Atom::IS {
                return Ok(Some(Action::Is(
                    self.term(left, depth)?,
                    self.expression(right, depth)?,
                )));
            }
            if let Some(orders) = arithmetic_orders(name) {
                let (left, right) = (
                    self.expression(left, depth)?,
                    self.expression(right, depth)?,
                );
                return Ok(Some(Action::Test(Test::Compare(left, right, orders))));
            }
        }
        if !self.source.settings.inline_builtins {
            return Ok(None);
        }
        if let (&[term], Some(types)) = (args, tested_types(name)) {
            return Ok(Some(Action::Test(Test::Type(
                self.term(term, depth)?,
                types,
            ))));
        }
        if let (&[left, right], Some(orders)) = (args, term_orders(name)) {
            return Ok(Some(Action::Test(Test::Order(
                self.term(left, depth)?,
                self.term(right, depth)?,
                orders,
            ))));
        }
        Ok(Some(match (name, args) {
            (Atom::EQUALS, &[left, right]) => {
                Action::Unify(self.term(left, depth)?, self.term(right, depth)?)
            }
            (Atom::IDENTICAL | Atom::NOT_IDENTICAL, &[left, right]) => {
                Action::Test(Test::Identical(
                    self.term(left, depth)?,
                    self.term(right, depth)?,
                    name == Atom::IDENTICAL,
                ))
            }
            (Atom::ARG, &[index, term, arg]) => Action::Arg([
                self.term(index, depth)?,
                self.term(term, depth)?,
                self.term(arg, depth)?,
            ]),
            _ => match self.linker.inline_builtin(functor) {
                Some(native) => Action::Builtin(functor, native, self.terms(args, depth)?),
                None => return Ok(None),
            },
        }))
    }

    /// `Module:Inner`, where the module is not an atom.
    fn qualified_call(
        &mut self,
        goal: Cell,
        module: Cell,
        inner: Cell,
        scope: Scope,
    ) -> Result<Action, TooLarge> {
        let module = self.source.terms.deref(module);
        match self.source.terms.callable(inner) {
            Some((functor, args))
                if self.source.settings.call_cache
                    && module.is_var()
                    && !is_control(functor)
                    && functor != Functor::COLON =>
            {
                let module = self.variable(module)?;
                self.call(functor, args, Some(module), scope)
            }
            _ => self.meta_call(goal, scope),
        }
    }

    pub fn meta_call(&mut self, goal: Cell, scope: Scope) -> Result<Action, TooLarge> {
        self.call(Functor::new(Atom::CALL, 1), &[goal], None, scope)
    }

    pub fn call(
        &mut self,
        functor: Functor,
        args: &[Cell],
        module: Option<Var>,
        scope: Scope,
    ) -> Result<Action, TooLarge> {
        if args.len() > MAX_PREDICATE_ARITY {
            return Err(TooLarge);
        }
        Ok(Action::Call {
            callee: self.linker.link(scope.module, functor),
            module,
            args: self.terms(args, scope.depth)?,
        })
    }
}

/// Gives an address to the goals that have none yet. A goal that has one has passed it to all inside it.
fn attribute(goals: &mut [Goal], address: GoalAddress) {
    for goal in goals
        .iter_mut()
        .filter(|it| it.from.goal == GoalAddress::HEAD)
    {
        goal.from.goal = address;
        if let Action::Branch { tests, branches } = &mut goal.action {
            for check in tests
                .iter_mut()
                .filter(|it| it.from.goal == GoalAddress::HEAD)
            {
                check.from.goal = address;
            }
            branches.iter_mut().for_each(|it| attribute(it, address));
        }
    }
}

fn negated(test: Test) -> Test {
    match test {
        Test::Type(term, types) => Test::Type(term, !types),
        Test::Identical(left, right, expected) => Test::Identical(left, right, !expected),
        Test::Order(left, right, orders) => Test::Order(left, right, orders ^ Orders::ALL),
        Test::Compare(left, right, orders) => Test::Compare(left, right, orders ^ Orders::ALL),
        Test::Unchanged(..) | Test::Row(..) | Test::Search(..) => {
            unreachable!("made by a later pass")
        }
    }
}

fn tested_types(name: Atom) -> Option<u16> {
    Some(match name {
        Atom::VAR => Types::VAR,
        Atom::NONVAR => !Types::VAR,
        Atom::ATOM => Types::ATOM,
        Atom::NUMBER => Types::NUMBER,
        Atom::ATOMIC => Types::ATOMIC,
        Atom::COMPOUND => Types::COMPOUND,
        Atom::INTEGER => Types::INTEGER,
        Atom::FLOAT => Types::FLOAT,
        Atom::CALLABLE => Types::CALLABLE,
        _ => return None,
    })
}

fn arithmetic_orders(name: Atom) -> Option<u16> {
    Some(match name {
        Atom::LESS => Orders::LESS,
        Atom::GREATER => Orders::GREATER,
        Atom::LESS_EQUAL => Orders::LESS | Orders::EQUAL,
        Atom::GREATER_EQUAL => Orders::GREATER | Orders::EQUAL,
        Atom::ARITH_EQUAL => Orders::EQUAL,
        Atom::ARITH_NOT_EQUAL => Orders::LESS | Orders::GREATER | Orders::UNORDERED,
        _ => return None,
    })
}

fn term_orders(name: Atom) -> Option<u16> {
    Some(match name {
        Atom::TERM_LESS => Orders::LESS,
        Atom::TERM_GREATER => Orders::GREATER,
        Atom::TERM_LESS_EQUAL => Orders::LESS | Orders::EQUAL,
        Atom::TERM_GREATER_EQUAL => Orders::GREATER | Orders::EQUAL,
        _ => return None,
    })
}
