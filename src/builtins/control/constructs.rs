//! Control (ISO 7.8, 8.15), and the primitives under `prolog_src/system/control.pl`.

use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Abort, Atom, Cell, Throw, ThrowKind};

pub const BUILTINS: &[Builtin] = builtins! {
    "true" => succeed,
    "otherwise" => succeed,
    "!" => succeed,
    "fail" => fail,
    "false" => fail,
    "," => construct,
    ";" => construct,
    "->" => construct,
    "*->" => construct,
    ":" => construct,
    "call" => call::<1>,
    "call" => call::<2>,
    "call" => call::<3>,
    "call" => call::<4>,
    "call" => call::<5>,
    "call" => call::<6>,
    "call" => call::<7>,
    "call" => call::<8>,
    "call" => call::<9>,
    "call" => call::<10>,
    "call" => call::<11>,
    "call" => call::<12>,
    "repeat" => repeat,
    "throw" => throw,
    "halt" => halt,
    "strip_module" => strip_module,
    "context_module" => context_module,
    "garbage_collect" => garbage_collect,
    "garbage_collect_atoms" => garbage_collect,
    "$call_in" => call_in,
    "$choice" => choice,
    "$cut" => cut,
    "$soft_cut" => soft_cut,
    "$push_cleanup" => push_cleanup,
    "$exit_cleanup" => exit_cleanup,
    "$hold_alarms" => hold_alarms,
    "$release_alarms" => release_alarms,
};

pub const INLINE: &[Builtin] = builtins! {
    "$open_bag" => open_bag,
    "$add_to_bag" => add_to_bag,
    "$close_bag" => close_bag,
};

fn succeed(_: &mut Machine, []: [Cell; 0]) -> Outcome {
    Ok(true)
}

fn fail(_: &mut Machine, []: [Cell; 0]) -> Outcome {
    Ok(false)
}

/// A control construct reached as a predicate, which only a host can do.
fn construct(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    let name = m.program[m.native(m.running_native()).predicate]
        .functor
        .name();
    let goal = m.heap.structure(name, &args);
    m.tail_call(m.context_module(), goal)
}

/// `call(:Goal, ...)`
fn call<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    m.tail_call_with(m.context_module(), args[0], 1..N)
}

/// `'$call_in'(+Goal, +Module)`: `Module` is `Own@Caller` in a transparent predicate.
fn call_in(m: &mut Machine, [goal, module]: [Cell; 2]) -> Outcome {
    match m.heap.matches(module, Atom::AT) {
        Some([own, caller]) => m.tail_call_from(m.need_atom(caller)?, m.need_atom(own)?, goal),
        None => m.tail_call(m.need_atom(module)?, goal),
    }
}

fn repeat(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.push_retry(native!(repeat), &[]);
    Ok(true)
}

fn throw(_: &mut Machine, [ball]: [Cell; 1]) -> Outcome {
    Err(if ball.is_var() {
        Throw::instantiation()
    } else {
        ThrowKind::Ball(ball).into()
    })
}

/// `halt(+Status)`
fn halt(m: &mut Machine, [status]: [Cell; 1]) -> Outcome {
    Err(Abort::Halt(m.need_integer(status)? as i32).into())
}

/// `strip_module(:Term, -Module, -Plain)`
fn strip_module(m: &mut Machine, [term, module, plain]: [Cell; 3]) -> Outcome {
    let (name, inner) = m.strip_module(term);
    Ok(m.unify(module, name.into()) && m.unify(plain, inner))
}

fn context_module(m: &mut Machine, [module]: [Cell; 1]) -> Outcome {
    let name: Atom = m.context_module();
    Ok(m.unify(module, name.into()))
}

/// `garbage_collect is det`: the heap and the atoms, as it returns.
fn garbage_collect(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.request_collection();
    Ok(true)
}

fn choice(m: &mut Machine, [height]: [Cell; 1]) -> Outcome {
    Ok(m.unify(height, Cell::count(m.choice_height())))
}

fn cut(m: &mut Machine, [height]: [Cell; 1]) -> Outcome {
    m.cut(m.need_natural(height)?);
    Ok(true)
}

fn soft_cut(m: &mut Machine, [height]: [Cell; 1]) -> Outcome {
    m.soft_cut(m.need_natural(height)?);
    Ok(true)
}

fn push_cleanup(m: &mut Machine, [handler]: [Cell; 1]) -> Outcome {
    m.push_cleanup(handler);
    Ok(true)
}

fn exit_cleanup(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.exit_cleanup();
    Ok(true)
}

fn hold_alarms(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.hold_alarms();
    Ok(true)
}

fn release_alarms(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.release_alarms();
    Ok(true)
}

/// `'$open_bag'(?Solutions)`: checks `findall/3`'s last argument, if the dialect is strict.
fn open_bag(m: &mut Machine, [solutions]: [Cell; 1]) -> Outcome {
    if m.flags.iso {
        m.heap.need_partial_list(solutions)?;
    }
    m.open_bag();
    Ok(true)
}

/// Fails, to get the next solution.
fn add_to_bag(m: &mut Machine, [term]: [Cell; 1]) -> Outcome {
    m.add_to_bag(term).map(|()| false)
}

fn close_bag(m: &mut Machine, [solutions, tail]: [Cell; 2]) -> Outcome {
    let list = m.close_bag(tail)?;
    Ok(m.unify(solutions, list))
}
