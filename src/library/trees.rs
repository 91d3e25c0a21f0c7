//! The common cases of library(assoc) and library(avl): finding a key, and replacing its value.
//! Anything else, such as a new key or a malformed tree, is left to the libraries' clauses.

use crate::machine::{Accelerator, Lookup, Machine};
use crate::program::TreeShape;
use crate::term::{Atom, Cell, Functor, Tag};
use std::cmp::Ordering;

const NODE_CELLS: usize = TreeShape::NODE_CELLS;

/// Installs the accelerators of a library that has just been loaded, if it has any.
pub fn accelerate(m: &mut Machine, module: Atom) {
    let (node, empty, accelerators): (_, _, [(&str, usize, Accelerator); 2]) =
        match m.atoms.text(module) {
            "assoc" => (
                Atom::LEAF,
                Atom::LEAF,
                [
                    ("get_assoc", 3, |m, key, tree, _| {
                        fetch(m, key, tree, Atom::LEAF, Atom::LEAF)
                    }),
                    ("put_assoc", 4, |m, key, tree, value| {
                        store(m, key, tree, value, Atom::LEAF)
                    }),
                ],
            ),
            "avl" => (
                Atom::NODE,
                Atom::EMPTY_TREE,
                [
                    ("avl_fetch", 3, |m, key, tree, _| {
                        fetch(m, key, tree, Atom::NODE, Atom::EMPTY_TREE)
                    }),
                    ("avl_store", 4, |m, key, tree, value| {
                        store(m, key, tree, value, Atom::NODE)
                    }),
                ],
            ),
            _ => return,
        };
    let node = Functor::new(node, NODE_CELLS - 1);
    for (name, arity, accelerator) in accelerators {
        let functor = Functor::new(m.atoms.intern(name), arity);
        m.accelerate(module, functor, accelerator, TreeShape { node, empty });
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
        .cells()
        .get(tree.address()..tree.address() + NODE_CELLS)?
        .first_chunk()?;
    (tree.tag() == Tag::Struct && cells[0] == Functor::new(name, NODE_CELLS - 1).cell())
        .then_some(cells)
}

/// Which way to go from a node, or `None` to give up.
trait Guide: Copy {
    fn way(self, m: &Machine, other: Cell) -> Option<Ordering>;
}

/// Any key.
impl Guide for Cell {
    #[inline(always)]
    fn way(self, m: &Machine, other: Cell) -> Option<Ordering> {
        Some(m.compare(self, other))
    }
}

/// An atom compared with atoms, as in an environment. That needs no function call, so the search loop stays in registers.
#[derive(Clone, Copy)]
struct Name {
    atom: Cell,
    prefix: u128,
}

impl Name {
    #[inline(always)]
    fn of(m: &Machine, atom: Cell) -> Option<Name> {
        Some(Name {
            atom,
            prefix: m.atoms.prefix(atom.as_atom()?),
        })
    }
}

impl Guide for Name {
    #[inline(always)]
    fn way(self, m: &Machine, other: Cell) -> Option<Ordering> {
        if other == self.atom {
            return Some(Ordering::Equal);
        }
        let other = m.atoms.prefix(other.as_atom()?);
        if self.prefix < other {
            Some(Ordering::Less)
        } else {
            (self.prefix > other).then_some(Ordering::Greater)
        }
    }
}

/// `get_assoc(+Key, +Tree, ?Value)`
#[inline(always)]
fn fetch(m: &Machine, key: Cell, tree: Cell, name: Atom, empty: Atom) -> Lookup {
    #[inline(never)]
    fn fetch_any(m: &Machine, key: Cell, tree: Cell, name: Atom, empty: Atom) -> Lookup {
        match find(m, key, tree, name) {
            Some(Ok(found)) => Lookup::Result(found),
            Some(Err(leaf)) if m.heap.deref(leaf) == empty.into() => Lookup::Failure,
            _ => Lookup::Unknown,
        }
    }
    match Name::of(m, key).and_then(|key| find(m, key, tree, name)) {
        Some(Ok(found)) => Lookup::Result(found),
        _ => fetch_any(m, key, tree, name, empty),
    }
}

/// The key's value, or else the leaf where its node would be.
#[inline(always)]
fn find(m: &Machine, key: impl Guide, mut tree: Cell, name: Atom) -> Option<Result<Cell, Cell>> {
    for _ in 0..TreeShape::MAX_DEPTH {
        let Some(node) = node(m, tree, name) else {
            return Some(Err(tree));
        };
        tree = match key.way(m, node[TreeShape::KEY])? {
            Ordering::Equal => return Some(Ok(node[TreeShape::VALUE])),
            Ordering::Less => node[TreeShape::LEFT],
            Ordering::Greater => node[TreeShape::RIGHT],
        };
    }
    None
}

/// `put_assoc(+Key, +Tree, ?Value, -Updated)`
#[inline(always)]
fn store(m: &mut Machine, key: Cell, tree: Cell, value: Cell, name: Atom) -> Lookup {
    #[inline(never)]
    fn replace_any(
        m: &mut Machine,
        key: Cell,
        tree: Cell,
        value: Cell,
        name: Atom,
    ) -> Option<Cell> {
        replace(m, key, tree, value, name)
    }
    if let Some(key) = Name::of(m, key)
        && let Some(updated) = replace(m, key, tree, value, name)
    {
        return Lookup::Result(updated);
    }
    replace_any(m, key, tree, value, name).map_or(Lookup::Unknown, Lookup::Result)
}

/// Copies the path from the root to the key, with the new value at its end.
#[inline(always)]
fn replace(
    m: &mut Machine,
    key: impl Guide,
    mut tree: Cell,
    value: Cell,
    name: Atom,
) -> Option<Cell> {
    let root = m.heap.top();
    for _ in 0..TreeShape::MAX_DEPTH {
        let Some(&node) = node(m, tree, name) else {
            break;
        };
        let Some(way) = key.way(m, node[TreeShape::KEY]) else {
            break;
        };
        let at = m.heap.push(&node);
        let side = match way {
            Ordering::Equal => {
                m.heap.initialise(at + TreeShape::VALUE, value);
                return Some(Cell::pointer(Tag::Struct, root));
            }
            Ordering::Less => TreeShape::LEFT,
            Ordering::Greater => TreeShape::RIGHT,
        };
        tree = m.heap.cell(at + side);
        (m.heap).initialise(at + side, Cell::pointer(Tag::Struct, at + NODE_CELLS));
    }
    m.heap.abandon(root);
    None
}
