//! Rust closures as predicates.

use super::error::panicked;
use super::level::Level;
use super::scope::functor;
use super::transfer::{Exported, Variables, export_all, import_value};
use super::{Error, FromTerm, Handle, IntoTerm, Result, Scope, Term};
use crate::machine::{Bindings, Machine, Outcome, State};
use crate::term::{Atom, Cell, Throw};
use hashbrown::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

/// The reply of a nondeterministic predicate: its last argument is each item in turn.
///
/// An item is a value or a `Result` of one. The iterator is advanced only on backtracking,
/// and dropped as soon as it ends or its choice point goes.
#[derive(Clone, Debug)]
pub struct Each<I>(pub I);

/// What a closure given to [`Engine::register`](crate::Engine::register) may return.
///
/// | Type | The predicate |
/// |---|---|
/// | `()` | succeeds |
/// | `bool` | succeeds or fails |
/// | `Option<T>` | has one more argument, which is unified with the value; `None` fails |
/// | any other [`IntoTerm`] value | has one more argument, which is unified with the value |
/// | [`Each<I>`] | has one more argument, which is unified with each item |
/// | [`Result`] of one of these | throws the error |
#[diagnostic::on_unimplemented(
    message = "a Rust predicate cannot return `{Self}`",
    note = "return `()`, `bool`, a value that implements `IntoTerm`, an `Option` of one, `Each(iterator)`, or a `minilog::Result` of these"
)]
pub trait Reply: sealed::Reply {}

impl<R: sealed::Reply> Reply for R {}

/// A closure of up to eight [`FromTerm`] arguments that returns a [`Reply`].
#[diagnostic::on_unimplemented(
    message = "this closure cannot be a Prolog predicate",
    label = "one of its parameters or its result does not convert",
    note = "it may have up to eight parameters, each with an owned type that implements `FromTerm`: `String`, not `&str`",
    note = "it may return `()`, `bool`, a value that implements `IntoTerm`, an `Option` of one, `Each(iterator)`, or a `minilog::Result` of these",
    note = "wrap a type of your own in `minilog::Serde` or `minilog::Opaque`, and turn another error type into `minilog::Error` with `map_err`"
)]
pub trait HostFn<Args>: sealed::HostFn<Args> {}

impl<Args, F: sealed::HostFn<Args>> HostFn<Args> for F {}

type Items = Box<dyn Iterator<Item = Result<Term>> + Send>;

pub(super) mod sealed {
    use super::{Items, Result, Term};

    /// A parameter that only this crate can name, so that no other overrides or calls the method.
    pub struct Internal;

    pub enum Solutions {
        Test(bool),
        One(Term),
        Many(Items),
    }

    pub trait Reply {
        fn outputs() -> usize;
        fn solutions(self) -> Result<Solutions>;
    }

    pub trait Item {
        fn term(self) -> Result<Term>;
    }

    pub trait HostFn<Args>: Send + 'static {
        const INPUTS: usize;
        fn outputs() -> usize;
        fn invoke(&mut self, inputs: &[Term]) -> Result<Solutions>;
    }
}
use sealed::{Internal, Solutions};

impl sealed::Reply for () {
    fn outputs() -> usize {
        0
    }

    fn solutions(self) -> Result<Solutions> {
        Ok(Solutions::Test(true))
    }
}

impl<T: IntoTerm> sealed::Reply for T {
    fn outputs() -> usize {
        T::outputs_as_reply(Internal)
    }

    fn solutions(self) -> Result<Solutions> {
        Ok(self.solutions_as_reply(Internal))
    }
}

impl<I> sealed::Reply for Each<I>
where
    I: IntoIterator<Item: sealed::Item + 'static, IntoIter: Send + 'static>,
{
    fn outputs() -> usize {
        1
    }

    fn solutions(self) -> Result<Solutions> {
        let items = self.0.into_iter().map(sealed::Item::term);
        Ok(Solutions::Many(Box::new(items)))
    }
}

impl<R: sealed::Reply> sealed::Reply for Result<R> {
    fn outputs() -> usize {
        R::outputs()
    }

    fn solutions(self) -> Result<Solutions> {
        self?.solutions()
    }
}

impl<T: IntoTerm> sealed::Item for T {
    fn term(self) -> Result<Term> {
        Ok(self.into_term())
    }
}

impl<T: IntoTerm> sealed::Item for Result<T> {
    fn term(self) -> Result<Term> {
        self.map(T::into_term)
    }
}

macro_rules! host_fns {
    ($($count:literal ($($type:ident $index:literal)*))*) => {$(
        impl<Closure, R: Reply, $($type: FromTerm),*> sealed::HostFn<($($type,)*)> for Closure
        where
            Closure: FnMut($($type),*) -> R + Send + 'static,
        {
            const INPUTS: usize = $count;
            fn outputs() -> usize {
                R::outputs()
            }
            fn invoke(&mut self, _inputs: &[Term]) -> Result<Solutions> {
                self($($type::from_term(&_inputs[$index])?),*).solutions()
            }
        }
    )*};
}
host_fns! {
    0 ()
    1 (A 0)
    2 (A 0 B 1)
    3 (A 0 B 1 C 2)
    4 (A 0 B 1 C 2 D 3)
    5 (A 0 B 1 C 2 D 3 E 4)
    6 (A 0 B 1 C 2 D 3 E 4 F 5)
    7 (A 0 B 1 C 2 D 3 E 4 F 5 G 6)
    8 (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7)
}

type Typed = Box<dyn FnMut(&[Term]) -> Result<Solutions> + Send>;
type Scoped = Arc<dyn for<'s> Fn(&mut Scope<'s>, &[Handle<'s>]) -> Result<bool> + Send + Sync>;

pub(super) enum Closure {
    /// It takes this many inputs.
    Typed(usize, Typed),
    /// It runs in the engine with this number.
    Scoped(u64, Scoped),
}

impl Closure {
    pub fn typed<Args, F: HostFn<Args>>(mut closure: F) -> Closure {
        Closure::Typed(F::INPUTS, Box::new(move |inputs| closure.invoke(inputs)))
    }
}

/// By the index of the machine's built-in.
#[derive(Default)]
struct Closures(HashMap<u32, Closure>);

impl State for Closures {}

/// Defines a predicate in `user`, in place of any other definition there.
pub(super) fn define(m: &mut Machine, name: &str, arity: usize, closure: Closure) -> Result<()> {
    let functor = functor(m, name, arity).map_err(|throw| Error::from_throw(m, throw))?;
    let id = m.program.record(Atom::USER, functor);
    if m.is_iso_builtin(functor) {
        let throw = m.static_procedure(id);
        return Err(Error::from_throw(m, throw));
    }
    let index = m.redefine_native(id, call);
    m.state::<Closures>().0.insert(index, closure);
    Ok(())
}

fn call(m: &mut Machine) -> Outcome {
    let index = m.running_native();
    let arity = m.program[m.native(index).predicate].functor.arity();
    match m.state::<Closures>().0.get(&index) {
        Some(&Closure::Typed(inputs, _)) => call_typed(m, index, inputs),
        Some(Closure::Scoped(engine, closure)) => {
            let (engine, closure) = (*engine, closure.clone());
            call_scoped(m, engine, arity, &closure)
        }
        None => Ok(false),
    }
}

/// Turns the error or the panic of the host's code into the machine's.
fn settle<T>(m: &mut Machine, outcome: std::thread::Result<Result<T>>) -> Result<T, Throw> {
    outcome
        .map_err(|payload| panicked(m, &*payload))?
        .map_err(|error| error.into_throw(m))
}

fn call_scoped(m: &mut Machine, engine: u64, arity: usize, closure: &Scoped) -> Outcome {
    let (left_open, roots) = (Level::next(m), m.roots.len());
    let mut scope = Scope::new(m, engine);
    let args: Vec<Handle> = (0..arity)
        .map(|index| scope.hold(scope.m.registers(arity)[index]))
        .collect();
    let outcome = catch_unwind(AssertUnwindSafe(|| closure(&mut scope, &args)));
    m.roots.truncate(roots);
    let closed = left_open.close(m, Bindings::Keep);
    settle(m, outcome.map(|solved| closed.and(solved)))
}

fn call_typed(m: &mut Machine, index: u32, inputs: usize) -> Outcome {
    let Exported {
        terms,
        batch,
        variables,
    } = export_all(&m.heap, &m.atoms, m.registers(inputs));
    let Some(Closure::Typed(_, closure)) = m.state::<Closures>().0.get_mut(&index) else {
        return Ok(false);
    };
    let outcome = catch_unwind(AssertUnwindSafe(|| closure(&terms)));
    match settle(m, outcome)? {
        Solutions::Test(succeeded) => Ok(succeeded),
        Solutions::One(value) => {
            let value = import_output(m, &value, batch, &variables)?;
            Ok(m.unify(m.registers(inputs + 1)[inputs], value))
        }
        Solutions::Many(items) => {
            let variables = m.heap.list(variables);
            m.push_owner(Box::new((batch, items)));
            next_item(m, [m.registers(inputs + 1)[inputs], variables])
        }
    }
}

/// Puts a closure's value on the heap. It may hold the variables of the inputs.
fn import_output(
    m: &mut Machine,
    value: &Term,
    batch: u64,
    variables: &[Cell],
) -> Result<Cell, Throw> {
    import_value(m, value, &mut Variables::of_batch(batch, variables))
        .map_err(|error| error.into_throw(m))
}

/// Gives the next solution of the iterator that the newest choice point holds.
fn next_item(m: &mut Machine, state @ [output, variables]: [Cell; 2]) -> Outcome {
    let Some((batch, items)) = m.owned::<(u64, Items)>() else {
        return Ok(false);
    };
    let batch = *batch;
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let item = items.next().transpose()?;
        Ok(item.map(|item| (item, items.size_hint().1 == Some(0))))
    }));
    let Some((item, is_last)) = settle(m, outcome)? else {
        return Ok(false);
    };
    if is_last {
        m.cut(m.choice_height() - 1);
    } else {
        m.push_retry(|m| next_item(m, m.args()), &state);
    }
    let (variables, _) = m.heap.list_prefix(variables);
    let item = import_output(m, &item, batch, &variables)?;
    Ok(m.unify(output, item))
}
