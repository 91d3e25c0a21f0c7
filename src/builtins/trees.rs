//! The common cases of library(assoc) and library(avl): finding a key, and replacing its value.
//! Anything else, such as a new key or a malformed tree, is left to the libraries' clauses.

use crate::machine::{Machine, Outcome};
use crate::term::{Atom, Cell, Functor, Tag};
use std::cmp::Ordering;

/// Both libraries' nodes are `Name(Key, Value, Balance, Left, Right)`.
const NODE_CELLS: usize = 6;
const KEY: usize = 1;
const VALUE: usize = 2;
const LEFT: usize = 4;
const RIGHT: usize = 5;
/// No balanced tree that fits in memory is deeper.
const MAX_DEPTH: usize = 96;

/// Installs the accelerators of a library that has just been loaded, if it has any.
pub fn accelerate(m: &mut Machine, module: Atom) {
    let (fetch_name, store_name, fetch, store): (
        _,
        _,
        fn(&mut Machine) -> Outcome,
        fn(&mut Machine) -> Outcome,
    ) = match m.atoms.text(module) {
        "assoc" => (
            "get_assoc",
            "put_assoc",
            |m| fetch(m, Atom::LEAF, Atom::LEAF),
            |m| store(m, Atom::LEAF),
        ),
        "avl" => (
            "avl_fetch",
            "avl_store",
            |m| fetch(m, Atom::NODE, Atom::EMPTY_TREE),
            |m| store(m, Atom::NODE),
        ),
        _ => return,
    };
    for (name, arity, run) in [(fetch_name, 3, fetch), (store_name, 4, store)] {
        let functor = Functor::new(m.atoms.intern_static(name), arity);
        m.accelerate(module, functor, run);
    }
}

#[inline(always)]
fn node(m: &Machine, tree: Cell, name: Atom) -> Option<[Cell; NODE_CELLS]> {
    let cells =
        (tree.tag() == Tag::Struct).then(|| m.heap.cells[tree.address()..].first_chunk())??;
    (cells[0] == Functor::new(name, NODE_CELLS - 1).cell()).then_some(*cells)
}

/// The cell of a node that leads towards `key`.
#[inline(always)]
fn direction(m: &Machine, key: Cell, node: &[Cell; NODE_CELLS]) -> usize {
    if key == node[KEY] {
        return VALUE;
    }
    match m.compare(key, node[KEY]) {
        Ordering::Less => LEFT,
        Ordering::Equal => VALUE,
        Ordering::Greater => RIGHT,
    }
}

/// `get_assoc(+Key, +Tree, ?Value)`
#[inline(always)]
fn fetch(m: &mut Machine, name: Atom, empty: Atom) -> Outcome {
    let [key, mut tree, value] = m.args();
    for _ in 0..MAX_DEPTH {
        let Some(node) = node(m, tree, name) else {
            break;
        };
        match direction(m, key, &node) {
            VALUE => return Ok(m.unify(value, node[VALUE])),
            LEFT => tree = m.heap.deref(node[LEFT]),
            _ => tree = m.heap.deref(node[RIGHT]),
        }
    }
    if tree == empty.into() {
        Ok(false)
    } else {
        m.decline()
    }
}

/// `put_assoc(+Key, +Tree, ?Value, -Updated)`: copies the path from the root to the key.
#[inline(always)]
fn store(m: &mut Machine, name: Atom) -> Outcome {
    let [key, mut tree, value, updated] = m.args();
    let root = m.heap.top();
    for _ in 0..MAX_DEPTH {
        let Some(node) = node(m, tree, name) else {
            break;
        };
        let (way, at) = (direction(m, key, &node), m.heap.push(&node));
        if way == VALUE {
            m.heap.cells[at + VALUE] = value;
            return Ok(m.unify(updated, Cell::pointer(Tag::Struct, root)));
        }
        tree = m
            .heap
            .deref(if way == LEFT { node[LEFT] } else { node[RIGHT] });
        m.heap.cells[at + way] = Cell::pointer(Tag::Struct, at + NODE_CELLS);
    }
    m.heap.cells.truncate(root);
    m.decline()
}
