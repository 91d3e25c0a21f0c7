//! The interpreters whose loop is in Rust and whose semantics are the Prolog object space's.

use std::collections::BTreeMap;

use minilog::{Error, Handle, Predicate, Result, Scope, Term};

use super::bytes::Bytecode;
use super::dispatch::{StackMachine, execute};
use super::native::RunError;
use super::syntax::Operator;

/// Runs with the variables in an array. Environments are lists of `Name-Value`.
pub fn run_on_array(
    scope: &mut Scope,
    bytecode: &Bytecode,
    objspace: &str,
    inputs: &Term,
) -> Result<Term> {
    let mut env: BTreeMap<String, Term> = inputs.get::<Vec<_>>()?.into_iter().collect();
    let names = bytecode.names();
    let input = |name| env.get(name).map(|value| scope.put(value)).transpose();
    let values = names.iter().map(input).collect::<Result<_>>()?;
    let array = run(scope, bytecode, objspace, Array { names, values })?;
    for (name, value) in names.iter().zip(array.values) {
        if let Some(value) = value {
            env.insert(name.clone(), scope.get(value)?);
        }
    }
    Ok(Term::list(env))
}

/// Runs with the variables in the object space's environment, which `env` holds before and after.
pub fn run_on_assoc<'s>(
    scope: &mut Scope<'s>,
    bytecode: &Bytecode,
    objspace: &str,
    env: Handle<'s>,
) -> Result<()> {
    let names = bytecode.names().iter().map(|name| scope.put(name));
    let assoc = Assoc {
        names: names.collect::<Result<_>>()?,
        lookup: scope.predicate(objspace, "lookup", 3)?,
        store: scope.predicate(objspace, "store", 4)?,
        env,
    };
    run(scope, bytecode, objspace, assoc).map(drop)
}

fn run<'s, V: Variables<'s>>(
    scope: &mut Scope<'s>,
    bytecode: &Bytecode,
    objspace: &str,
    variables: V,
) -> Result<V> {
    let constants = bytecode.constants().iter().map(|value| scope.put(value));
    let constants = constants.collect::<Result<_>>()?;
    let mut find = |name, arity| scope.predicate(objspace, name, arity);
    let binary = Operator::ALL
        .iter()
        .map(|operator| find(operator.name(), 3));
    let mut host = Host {
        binary: binary.collect::<Result<_>>()?,
        create_integer: find("create_integer", 2)?,
        not: find("not", 2)?,
        is_truthy: find("is_truthy", 1)?,
        is_falsey: find("is_falsey", 1)?,
        scope,
        constants,
        variables,
        stack: Vec::new(),
        height: 0,
    };
    execute(bytecode, &mut host)?;
    Ok(host.variables)
}

/// Calls a predicate of the object space that must succeed.
#[inline]
fn apply<'s>(
    scope: &mut Scope<'s>,
    predicate: Predicate,
    inputs: &[Handle<'s>],
    output: Handle<'s>,
) -> Result<()> {
    if scope.apply(predicate, inputs, output)? {
        return Ok(());
    }
    let inputs = inputs.iter().map(|&input| scope.get(input));
    let inputs: Vec<Term> = inputs.collect::<Result<_>>()?;
    Err(Error::domain_error("acol_operands", inputs))
}

trait Variables<'s> {
    fn load(&mut self, scope: &mut Scope<'s>, slot: usize, into: Handle<'s>) -> Result<()>;
    fn assign(&mut self, scope: &mut Scope<'s>, slot: usize, value: Handle<'s>) -> Result<()>;
}

struct Array<'a, 's> {
    names: &'a [String],
    values: Vec<Option<Handle<'s>>>,
}

impl<'s> Variables<'s> for Array<'_, 's> {
    fn load(&mut self, scope: &mut Scope<'s>, slot: usize, into: Handle<'s>) -> Result<()> {
        let unbound = || RunError::UnboundVariable(self.names[slot].clone()).thrown();
        scope.assign(into, self.values[slot].ok_or_else(unbound)?);
        Ok(())
    }

    fn assign(&mut self, scope: &mut Scope<'s>, slot: usize, value: Handle<'s>) -> Result<()> {
        let variable = *self.values[slot].get_or_insert_with(|| scope.var());
        scope.assign(variable, value);
        Ok(())
    }
}

struct Assoc<'s> {
    names: Vec<Handle<'s>>,
    lookup: Predicate,
    store: Predicate,
    env: Handle<'s>,
}

impl<'s> Variables<'s> for Assoc<'s> {
    fn load(&mut self, scope: &mut Scope<'s>, slot: usize, into: Handle<'s>) -> Result<()> {
        apply(scope, self.lookup, &[self.names[slot], self.env], into)
    }

    fn assign(&mut self, scope: &mut Scope<'s>, slot: usize, value: Handle<'s>) -> Result<()> {
        let inputs = [self.env, self.names[slot], value];
        apply(scope, self.store, &inputs, self.env)
    }
}

struct Host<'a, 's, V> {
    scope: &'a mut Scope<'s>,
    /// In the order of [`Operator::ALL`].
    binary: Vec<Predicate>,
    create_integer: Predicate,
    not: Predicate,
    is_truthy: Predicate,
    is_falsey: Predicate,
    constants: Vec<Handle<'s>>,
    variables: V,
    /// The first `height` handles are the operands. Those above are kept for reuse.
    stack: Vec<Handle<'s>>,
    height: usize,
}

impl<'s, V> Host<'_, 's, V> {
    fn push(&mut self) -> Handle<'s> {
        if self.height == self.stack.len() {
            self.stack.push(self.scope.var());
        }
        self.height += 1;
        self.stack[self.height - 1]
    }

    fn pop(&mut self) -> Handle<'s> {
        self.height -= 1;
        self.stack[self.height]
    }
}

impl<'s, V: Variables<'s>> StackMachine for Host<'_, 's, V> {
    type Error = Error;

    fn push_integer(&mut self, value: i32) -> Result<()> {
        let top = self.push();
        self.scope.set(top, value)?;
        apply(self.scope, self.create_integer, &[top], top)
    }

    fn push_constant(&mut self, index: usize) -> Result<()> {
        let (top, constant) = (self.push(), self.constants[index]);
        apply(self.scope, self.create_integer, &[constant], top)
    }

    fn load(&mut self, slot: usize) -> Result<()> {
        let top = self.push();
        self.variables.load(self.scope, slot, top)
    }

    fn assign(&mut self, slot: usize) -> Result<()> {
        let value = self.pop();
        self.variables.assign(self.scope, slot, value)
    }

    fn binary(&mut self, operator: Operator) -> Result<()> {
        let (right, left) = (self.pop(), self.stack[self.height - 1]);
        let predicate = self.binary[operator as usize];
        apply(self.scope, predicate, &[left, right], left)
    }

    fn not(&mut self) -> Result<()> {
        let top = self.stack[self.height - 1];
        apply(self.scope, self.not, &[top], top)
    }

    fn pop_is(&mut self, truth: bool) -> Result<bool> {
        let test = if truth {
            self.is_truthy
        } else {
            self.is_falsey
        };
        let top = self.pop();
        self.scope.call(test, &[top])
    }

    /// Nothing to do: every turn of a loop calls Prolog, which checks the engine's limits.
    fn poll(&mut self) -> Result<()> {
        Ok(())
    }
}
