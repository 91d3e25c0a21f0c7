//! Control (ISO 7.8, 8.15), and the primitives under `prolog_src/system/control.pl`.

use crate::load::goals;
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Atom, Cell, Throw, ThrowKind};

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
    "shift" => shift,
    "shift_for_copy" => shift,
    "$restore_frames" => restore_frames,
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

/// `true is det` (ISO 7.8.1)
///
/// Also `otherwise/0`, and `!/0` when it is called as a predicate and has nothing to cut.
fn succeed(_: &mut Machine, []: [Cell; 0]) -> Outcome {
    Ok(true)
}

/// `fail is failure` (ISO 7.8.2)
///
/// Also `false/0`.
fn fail(_: &mut Machine, []: [Cell; 0]) -> Outcome {
    Ok(false)
}

/// `','(:Left, :Right) is nondet` (ISO 7.8.5 to 7.8.8)
///
/// Also `;`, `->`, `*->` and `:`. Clauses and `call/1` take these apart themselves, so this runs
/// only when a host calls one as a predicate.
fn construct(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    let name = m.program[m.native(m.running_native()).predicate]
        .functor
        .name();
    let goal = m.heap.structure(name, &args);
    m.tail_call(m.context_module(), goal)
}

/// `call(:Goal, ?Argument, ...) is nondet` (ISO 7.8.3, 8.15.4)
fn call<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    m.tail_call_with(m.context_module(), args[0], 1..N)
}

/// `'$call_in'(+Goal, +Module) is nondet`
///
/// In a transparent predicate, `Module` is `Own@Caller`: the goal is looked up in `Own` and runs in
/// the context of `Caller`.
fn call_in(m: &mut Machine, [goal, module]: [Cell; 2]) -> Outcome {
    match m.heap.matches(module, Atom::AT) {
        Some([own, caller]) => m.tail_call_from(m.need_atom(caller)?, m.need_atom(own)?, goal),
        None => m.tail_call(m.need_atom(module)?, goal),
    }
}

/// `repeat is multi` (ISO 8.15.3)
fn repeat(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.push_retry(native!(repeat), &[]);
    Ok(true)
}

/// `throw(+Ball) is erroneous` (ISO 7.8.10)
fn throw(_: &mut Machine, [ball]: [Cell; 1]) -> Outcome {
    Err(if ball.is_var() {
        Throw::instantiation()
    } else {
        ThrowKind::Ball(ball).into()
    })
}

/// `shift(+Ball) is det`: returns from the nearest `reset/3` whose ball unifies.
fn shift(m: &mut Machine, [ball]: [Cell; 1]) -> Outcome {
    m.shift(ball)
}

/// `'$restore_frames'(+Frames) is det`: goes on in a part of a continuation.
fn restore_frames(m: &mut Machine, [frames]: [Cell; 1]) -> Outcome {
    m.restore_frames(frames).map(|()| true)
}

/// `halt(+Status) is erroneous` (ISO 8.17.4)
fn halt(m: &mut Machine, [status]: [Cell; 1]) -> Outcome {
    goals::halt(m, m.need_integer(status)? as i32)
}

/// `strip_module(:Term, -Module, -Plain) is det`
fn strip_module(m: &mut Machine, [term, module, plain]: [Cell; 3]) -> Outcome {
    let (name, inner) = m.strip_module(term);
    Ok(m.unify(module, name.into()) && m.unify(plain, inner))
}

/// `context_module(-Module) is det`
fn context_module(m: &mut Machine, [module]: [Cell; 1]) -> Outcome {
    let name: Atom = m.context_module();
    Ok(m.unify(module, name.into()))
}

/// `garbage_collect is det`
///
/// Also `garbage_collect_atoms/0`. Both the heap and the atoms are collected when the call returns.
fn garbage_collect(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.request_collection();
    Ok(true)
}

/// `'$choice'(-Height) is det`
///
/// The height of the choice stack, for a later `'$cut'/1`.
fn choice(m: &mut Machine, [height]: [Cell; 1]) -> Outcome {
    Ok(m.unify(height, Cell::count(m.choice_height())))
}

/// `'$cut'(+Height) is det`
///
/// Removes the choice points made since `'$choice'/1` gave `Height`.
fn cut(m: &mut Machine, [height]: [Cell; 1]) -> Outcome {
    m.cut(m.need_natural(height)?);
    Ok(true)
}

/// `'$soft_cut'(+Height) is det`
///
/// The commit of `*->`: disables the choice point at `Height`, and keeps the newer ones.
fn soft_cut(m: &mut Machine, [height]: [Cell; 1]) -> Outcome {
    m.soft_cut(m.need_natural(height)?);
    Ok(true)
}

/// `'$push_cleanup'(+Handler) is det`
///
/// Pushes a choice point that runs `Handler` when it is removed, whether by failure, a cut or an
/// exception.
fn push_cleanup(m: &mut Machine, [handler]: [Cell; 1]) -> Outcome {
    m.push_cleanup(handler);
    Ok(true)
}

/// `'$exit_cleanup'(+Handler) is det`
///
/// Runs the handler now if the goal of `setup_call_cleanup/3` left no choice point.
fn exit_cleanup(m: &mut Machine, [handler]: [Cell; 1]) -> Outcome {
    m.exit_cleanup(handler);
    Ok(true)
}

/// `'$hold_alarms' is det`
///
/// Postpones the time limits that are set, until `'$release_alarms'/0` or an exception.
fn hold_alarms(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.hold_alarms();
    Ok(true)
}

/// `'$release_alarms' is det`
fn release_alarms(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.release_alarms();
    Ok(true)
}

/// `'$open_bag'(?Solutions) is det`
///
/// Starts collecting for `findall/3`. Under the `iso` flag, `Solutions` must be a list or a partial
/// list.
fn open_bag(m: &mut Machine, [solutions]: [Cell; 1]) -> Outcome {
    if m.flags.iso {
        m.heap.need_partial_list(solutions)?;
    }
    m.open_bag();
    Ok(true)
}

/// `'$add_to_bag'(@Term) is failure`
///
/// Adds a copy of `Term`, and fails so that the goal gives its next solution.
fn add_to_bag(m: &mut Machine, [term]: [Cell; 1]) -> Outcome {
    m.add_to_bag(term).map(|()| false)
}

/// `'$close_bag'(?Solutions, ?Tail) is semidet`
///
/// Ends the collecting, and unifies `Solutions` with the copies followed by `Tail`.
fn close_bag(m: &mut Machine, [solutions, tail]: [Cell; 2]) -> Outcome {
    let list = m.close_bag(tail)?;
    Ok(m.unify(solutions, list))
}
