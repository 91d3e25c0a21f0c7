//! The common cases of library(assoc) and library(avl): finding a key, and replacing its value.
//! Anything else, such as a new key or a malformed tree, is left to the libraries' clauses.

use crate::machine::{Accelerator, Machine};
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
    let accelerators: [(&str, usize, Accelerator); 2] = match m.atoms.text(module) {
        "assoc" => [
            ("get_assoc", 3, |m| fetch(m, Atom::LEAF, Atom::LEAF)),
            ("put_assoc", 4, |m| store(m, Atom::LEAF)),
        ],
        "avl" => [
            ("avl_fetch", 3, |m| fetch(m, Atom::NODE, Atom::EMPTY_TREE)),
            ("avl_store", 4, |m| store(m, Atom::NODE)),
        ],
        _ => return,
    };
    for (name, arity, accelerator) in accelerators {
        let functor = Functor::new(m.atoms.intern_static(name), arity);
        m.accelerate(module, functor, accelerator);
    }
}

#[inline(always)]
fn node(m: &Machine, tree: Cell, name: Atom) -> Option<&[Cell; NODE_CELLS]> {
    let tree = if tree.tag() == Tag::Struct {
        tree
    } else {
        m.heap.deref(tree)
    };
    let cells = m
        .heap
        .cells
        .get(tree.address()..tree.address() + NODE_CELLS)?
        .first_chunk()?;
    (tree.tag() == Tag::Struct && cells[0] == Functor::new(name, NODE_CELLS - 1).cell())
        .then_some(cells)
}

/// `get_assoc(+Key, +Tree, ?Value)`
#[inline(always)]
fn fetch(m: &mut Machine, name: Atom, empty: Atom) -> Option<bool> {
    let &[key, mut tree, value] = m.registers(3).first_chunk()?;
    let key = m.heap.deref(key);
    for _ in 0..MAX_DEPTH {
        let Some(node) = node(m, tree, name) else {
            break;
        };
        tree = match m.compare(key, node[KEY]) {
            Ordering::Equal => return Some(m.unify(value, node[VALUE])),
            Ordering::Less => node[LEFT],
            Ordering::Greater => node[RIGHT],
        };
    }
    (m.heap.deref(tree) == empty.into()).then_some(false)
}

/// `put_assoc(+Key, +Tree, ?Value, -Updated)`: copies the path from the root to the key.
#[inline(always)]
fn store(m: &mut Machine, name: Atom) -> Option<bool> {
    let &[key, mut tree, value, updated] = m.registers(4).first_chunk()?;
    let (key, root) = (m.heap.deref(key), m.heap.top());
    for _ in 0..MAX_DEPTH {
        let Some(&(mut copy)) = node(m, tree, name) else {
            break;
        };
        let next = Cell::pointer(Tag::Struct, m.heap.top() + NODE_CELLS);
        tree = match m.compare(key, copy[KEY]) {
            Ordering::Equal => {
                copy[VALUE] = value;
                m.heap.push(&copy);
                return Some(m.unify(updated, Cell::pointer(Tag::Struct, root)));
            }
            Ordering::Less => std::mem::replace(&mut copy[LEFT], next),
            Ordering::Greater => std::mem::replace(&mut copy[RIGHT], next),
        };
        m.heap.push(&copy);
    }
    m.heap.cells.truncate(root);
    None
}
