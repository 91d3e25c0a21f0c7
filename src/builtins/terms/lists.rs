//! The list predicates that must cope with partial and cyclic lists, or are worth doing in Rust.

use crate::flags::Dialect;
use crate::machine::{Builtin, Machine, Outcome};
use crate::program::Key;
use crate::term::{Atom, Cell, Tag, Throw};

pub const BUILTINS: &[Builtin] = builtins! {
    "is_list" => is_list,
    "length" => length,
    "memberchk" => memberchk,
    "$skip_list" => skip_list,
};

/// `is_list(@Term) is semidet`
fn is_list(m: &mut Machine, [list]: [Cell; 1]) -> Outcome {
    Ok(m.heap.skip_list(list).tail == Cell::NIL)
}

/// `'$skip_list'(-Length, @List, -Tail) is det`
fn skip_list(m: &mut Machine, [length, list, tail]: [Cell; 3]) -> Outcome {
    let end = m.heap.skip_list(list);
    Ok(m.unify(length, Cell::count(end.length)) && m.unify(tail, end.tail))
}

/// `length(?List, ?Length) is nondet`
fn length(m: &mut Machine, [list, length]: [Cell; 2]) -> Outcome {
    let end = m.heap.skip_list(list);
    if end.tail == Cell::NIL && (length.is_var() || m.need_integer(length)? >= 0) {
        return Ok(m.unify(length, Cell::count(end.length)));
    }
    let wanted = m.need_var_or_natural(length)?;
    if !end.tail.is_var() {
        return Err(Throw::type_error("list", list));
    }
    match wanted.map(|wanted| wanted.checked_sub(end.length)) {
        Some(Some(missing)) => {
            let mut kept = [end.tail];
            m.make_room(missing.saturating_mul(2), &mut kept)?;
            extend(m, kept[0], missing)
        }
        Some(None) => Ok(false),
        // As in `length(L, L)`: no list equals its own length, so enumerating would never end.
        None if end.tail == length => match m.flags.dialect {
            Dialect::Swi if !m.flags.iso => Ok(false),
            _ => Err(Throw::resource("finite_memory")),
        },
        None => each_length(
            m,
            [end.tail, length, Cell::count(end.length), Cell::count(0)],
        ),
    }
}

fn extend(m: &mut Machine, tail: Cell, count: usize) -> Outcome {
    m.heap.check_room(count.saturating_mul(2))?;
    let more = m.heap.fresh_list(count);
    Ok(m.unify(tail, more))
}

fn each_length(m: &mut Machine, [tail, length, known, added]: [Cell; 4]) -> Outcome {
    m.push_retry(
        native!(each_length),
        &[tail, length, known, Cell::count(added.address() + 1)],
    );
    Ok(extend(m, tail, added.address())?
        && m.unify(length, Cell::count(known.address() + added.address())))
}

/// `memberchk(?Item, ?List) is semidet`
fn memberchk(m: &mut Machine, [item, list]: [Cell; 2]) -> Outcome {
    let key = Key::of(&m.heap, item);
    let mut rest = list;
    // A list with more cells than the heap is cyclic.
    for _ in 0..m.heap.top() {
        let Some((head, tail)) = m.heap.uncons(rest) else {
            break;
        };
        let may_match = match (item.is_pointer(), head.is_pointer()) {
            (false, false) => item == head,
            _ => key.is_none() || Key::of(&m.heap, head).is_none_or(|other| Some(other) == key),
        };
        if may_match {
            let trial = m.heap.mark();
            match (m.unify(item, head), m.heap.may_refuse_bindings()) {
                (true, false) => {
                    m.heap.commit(trial);
                    return Ok(true);
                }
                (true, true) => {
                    m.heap.discard(trial);
                    return memberchk_waking(m, item, rest);
                }
                (false, _) => m.heap.discard(trial),
            }
        }
        rest = tail;
    }
    if rest.tag() == Tag::AttVar {
        return memberchk_waking(m, item, rest);
    }
    if rest.is_var() {
        let tail = m.heap.var();
        let more = m.heap.cons(item, tail);
        return Ok(m.unify(rest, more));
    }
    if rest == Cell::NIL {
        Ok(false)
    } else {
        Err(Throw::type_error("list", rest))
    }
}

/// Continues the search in Prolog, so that goals woken by a unification can run. They may reject an
/// element, or bind more of the list.
fn memberchk_waking(m: &mut Machine, item: Cell, list: Cell) -> Outcome {
    let goal = m.structure("$memberchk", &[list, item]);
    m.tail_call(Atom::SYSTEM, goal)
}
