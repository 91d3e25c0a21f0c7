//! The standard order of terms, and sorting (ISO 8.4).

use crate::compile::Orders;
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Atom, Cell, Tag, Template, Throw};
use std::cmp::Ordering;

pub const INLINE: &[Builtin] = builtins! {
    "compare" => compare,
};

pub const BUILTINS: &[Builtin] = builtins! {
    "==" => identical::<true>,
    "\\==" => identical::<false>,
    "@<" => ordered::<{ Orders::LESS }>,
    "@>" => ordered::<{ Orders::GREATER }>,
    "@=<" => ordered::<{ Orders::LESS | Orders::EQUAL }>,
    "@>=" => ordered::<{ Orders::GREATER | Orders::EQUAL }>,
    "sort" => sort,
    "msort" => msort,
    "keysort" => keysort,
    "sort" => sort_on_key,
    "$group_variants" => group_variants,
};

/// `@Left == @Right is semidet` (ISO 8.4.1)
///
/// Also `\==`.
fn identical<const EXPECTED: bool>(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    Ok(m.heap.identical(left, right) == EXPECTED)
}

/// `@Left @< @Right is semidet` (ISO 8.4.1)
///
/// Also `@>`, `@=<` and `@>=`.
fn ordered<const ORDERS: u16>(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    Ok(Orders::contains(ORDERS, Some(m.compare(left, right))))
}

/// `compare(?Order, @Left, @Right) is semidet` (ISO 8.4.2)
fn compare(m: &mut Machine, [order, left, right]: [Cell; 3]) -> Outcome {
    if !order.is_var()
        && !matches!(
            m.need_atom(order)?,
            Atom::LESS | Atom::EQUALS | Atom::GREATER
        )
    {
        return Err(Throw::domain("order", order));
    }
    let name = Atom::from(m.compare(left, right));
    Ok(m.unify(order, name.into()))
}

/// A stable merge sort of `(key, item)`. The standard library's may panic when the order
/// is not total, and on cyclic terms it is not.
fn merge_sort(items: &mut Vec<(Cell, Cell)>, is_after: impl Fn(Cell, Cell) -> bool) {
    let mut merged = Vec::with_capacity(items.len());
    let mut width = 1;
    while width < items.len() {
        for runs in items.chunks(2 * width) {
            let (mut left, mut right) = runs.split_at(width.min(runs.len()));
            while let ([first, left_rest @ ..], [second, right_rest @ ..]) = (left, right) {
                if is_after(first.0, second.0) {
                    merged.push(*second);
                    right = right_rest;
                } else {
                    merged.push(*first);
                    left = left_rest;
                }
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(items, &mut merged);
        merged.clear();
        width *= 2;
    }
}

/// How to sort: the comparison result that puts two keys out of order, and whether to keep only the
/// first of equal keys.
#[derive(Clone, Copy)]
struct Sorting {
    wrong: Ordering,
    unique: bool,
}

const KEEPING_EQUALS: Sorting = Sorting {
    wrong: Ordering::Greater,
    unique: false,
};

fn sort_by(
    m: &mut Machine,
    list: Cell,
    sorted: Cell,
    how: Sorting,
    key: impl Fn(&Machine, Cell) -> Result<Cell, Throw>,
) -> Outcome {
    let keyed = m
        .heap
        .need_list(list)?
        .into_iter()
        .map(|item| Ok((key(m, item)?, item)));
    let mut items = keyed.collect::<Result<Vec<_>, Throw>>()?;
    if m.flags.iso {
        m.heap.need_partial_list(sorted)?;
    }
    let order = m.order();
    merge_sort(&mut items, |left, right| {
        order.compare(left, right) == how.wrong
    });
    if how.unique {
        items.dedup_by(|later, earlier| order.compare(later.0, earlier.0).is_eq());
    }
    let list = m.heap.list(items.into_iter().map(|(_, item)| item));
    Ok(m.unify(sorted, list))
}

/// `sort(+List, ?Sorted) is semidet` (ISO 8.4.3)
fn sort(m: &mut Machine, [list, sorted]: [Cell; 2]) -> Outcome {
    sort_by(
        m,
        list,
        sorted,
        Sorting {
            unique: true,
            ..KEEPING_EQUALS
        },
        |_, item| Ok(item),
    )
}

/// `msort(+List, ?Sorted) is semidet`
fn msort(m: &mut Machine, [list, sorted]: [Cell; 2]) -> Outcome {
    sort_by(m, list, sorted, KEEPING_EQUALS, |_, item| Ok(item))
}

fn pair_key(m: &Machine, pair: Cell) -> Result<Cell, Throw> {
    m.heap
        .matches(pair, Atom::MINUS)
        .map(|[key, _]| key)
        .ok_or_else(|| Throw::expected("pair", pair))
}

/// `keysort(+Pairs, ?Sorted) is semidet` (ISO 8.4.4)
fn keysort(m: &mut Machine, [list, sorted]: [Cell; 2]) -> Outcome {
    if m.flags.iso {
        for item in m
            .heap
            .list_prefix(sorted)
            .0
            .into_iter()
            .filter(|item| !item.is_var())
        {
            pair_key(m, item)?;
        }
    }
    sort_by(m, list, sorted, KEEPING_EQUALS, pair_key)
}

/// `sort(+Key, +Order, +List, ?Sorted) is semidet`
///
/// `Key` is an argument's number, 0 for the whole element, or a list of numbers that is a path to a
/// subterm.
fn sort_on_key(m: &mut Machine, [key, order, list, sorted]: [Cell; 4]) -> Outcome {
    let steps = if m.heap.uncons(key).is_some() {
        m.heap.need_list(key)?
    } else {
        vec![key]
    };
    let mut path = steps
        .into_iter()
        .map(|step| m.need_natural(step))
        .collect::<Result<Vec<_>, _>>()?;
    path.retain(|&step| step > 0);
    let (wrong, unique) = match m.need_atom(order)? {
        Atom::TERM_LESS | Atom::LESS => (Ordering::Greater, true),
        Atom::TERM_LESS_EQUAL | Atom::LESS_EQUAL => (Ordering::Greater, false),
        Atom::TERM_GREATER | Atom::GREATER => (Ordering::Less, true),
        Atom::TERM_GREATER_EQUAL | Atom::GREATER_EQUAL => (Ordering::Less, false),
        _ => return Err(Throw::domain("order", order)),
    };
    sort_by(m, list, sorted, Sorting { wrong, unique }, |m, item| {
        path.iter().try_fold(item, |term, &step| {
            let (_, args) = m
                .heap
                .compound(term)
                .ok_or_else(|| Throw::expected("compound", term))?;
            let missing = || {
                Template::compound(
                    "existence_error",
                    [
                        "argument".into(),
                        Cell::count(step.min(1 << 32)).into(),
                        term.into(),
                    ],
                )
            };
            args.get(step - 1)
                .map(|&arg| m.heap.deref(arg))
                .ok_or_else(|| Throw::error(missing()))
        })
    })
}

/// `'$group_variants'(+Pairs, -Groups) is det`
///
/// For `bagof/3`: groups `Witness-Item` pairs into `Witness-Items`, in standard order of the
/// witnesses. Witnesses that are variants are unified.
fn group_variants(m: &mut Machine, [pairs, groups]: [Cell; 2]) -> Outcome {
    let mut items = Vec::new();
    // Giving all witnesses the same variables, in order, makes variants identical.
    let mut shared = Vec::new();
    for pair in m.heap.need_list(pairs)? {
        let witness = pair_key(m, pair)?;
        for (index, var) in m.heap.variables(witness).into_iter().enumerate() {
            if index == shared.len() {
                // Fresh variables, so that their standard order is the order of first occurrence.
                shared.push(m.heap.var());
            }
            let common = m.heap.deref(shared[index]);
            if var.tag() == Tag::Var {
                m.heap.bind(var, common);
            } else if !m.unify(var, common) {
                return Ok(false);
            }
        }
        items.push((witness, m.heap.arg(pair, 1)));
    }
    let order = m.order();
    merge_sort(&mut items, |left, right| order.compare(left, right).is_gt());
    let runs: Vec<_> = items
        .chunk_by(|left, right| order.compare(left.0, right.0).is_eq())
        .collect();
    let list = runs.into_iter().rfold(Cell::NIL, |later, run| {
        let members = m.heap.list(run.iter().map(|&(_, item)| item));
        let group = m.heap.structure(Atom::MINUS, &[run[0].0, members]);
        m.heap.cons(group, later)
    });
    Ok(m.unify(groups, list))
}
