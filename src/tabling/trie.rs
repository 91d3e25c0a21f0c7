//! A trie of token sequences, none of which is a prefix of another.

use crate::term::{AtomMarks, Cell, Terms};
use hashbrown::HashTable;

/// The last node of a sequence.
#[derive(Clone, Copy)]
pub struct Leaf(u32);

const ROOT: u32 = 0;
/// The root is no node's child, so its index can stand for none.
const NONE: u32 = ROOT;

#[derive(Clone, Copy)]
struct Node {
    token: Cell,
    parent: u32,
    /// The first child, so that a chain of only children needs no hashing. In a leaf, one more than its value.
    child: u32,
}

/// A child after its parent's first. It repeats the node's key, so that a search need not read the node.
struct Sibling {
    token: Cell,
    parent: u32,
    node: u32,
}

pub struct Trie {
    nodes: Vec<Node>,
    siblings: HashTable<Sibling>,
}

impl Default for Trie {
    fn default() -> Trie {
        let root = Node {
            token: Cell::NIL,
            parent: ROOT,
            child: NONE,
        };
        Trie {
            nodes: vec![root],
            siblings: HashTable::new(),
        }
    }
}

#[inline(always)]
fn hash(parent: u32, token: Cell) -> u64 {
    let key = token.bits() ^ u64::from(parent).wrapping_mul(0xd134_2543_de82_ef95);
    let product = u128::from(key) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

impl Trie {
    /// Finds a sequence, or adds it without a value.
    #[inline]
    pub fn insert(&mut self, tokens: &[Cell]) -> Leaf {
        let mut at = ROOT;
        for &token in tokens {
            at = self.child(at, token);
        }
        Leaf(at)
    }

    /// As `insert`, for terms that are their own tokens, and tells whether it has added a node.
    /// `None` if there is any other term. The constants before that one stay as a prefix.
    #[inline(always)]
    pub fn insert_constants(&mut self, heap: &Terms, terms: &[Cell]) -> Option<(Leaf, bool)> {
        let (mut at, known) = (ROOT, self.nodes.len());
        for &term in terms {
            at = self.child(at, Some(heap.deref(term)).filter(|it| !it.is_pointer())?);
        }
        Some((Leaf(at), self.nodes.len() > known))
    }

    #[inline(always)]
    fn child(&mut self, parent: u32, token: Cell) -> u32 {
        let Trie { nodes, siblings } = self;
        let (first, node) = (nodes[parent as usize].child, nodes.len() as u32);
        if first == NONE {
            nodes[parent as usize].child = node;
        } else if nodes[first as usize].token == token {
            return first;
        } else {
            let own = hash(parent, token);
            if let Some(found) = siblings.find(own, |it| (it.parent, it.token) == (parent, token)) {
                return found.node;
            }
            let new = Sibling {
                token,
                parent,
                node,
            };
            siblings.insert_unique(own, new, |it| hash(it.parent, it.token));
        }
        nodes.push(Node {
            token,
            parent,
            child: NONE,
        });
        node
    }

    #[inline]
    pub fn value(&self, Leaf(leaf): Leaf) -> Option<usize> {
        (self.nodes[leaf as usize].child as usize).checked_sub(1)
    }

    #[inline]
    pub fn set_value(&mut self, Leaf(leaf): Leaf, value: Option<usize>) {
        self.nodes[leaf as usize].child = value.map_or(NONE, |value| value as u32 + 1);
    }

    /// A sequence, last token first.
    #[inline]
    pub fn backwards(&self, Leaf(mut at): Leaf) -> impl Iterator<Item = Cell> {
        std::iter::from_fn(move || {
            let node = (at != ROOT).then(|| self.nodes[at as usize])?;
            at = node.parent;
            Some(node.token)
        })
    }

    /// Frees what only `insert` needs, which must not be called again.
    pub fn seal(&mut self) {
        self.siblings = HashTable::new();
        self.nodes.shrink_to_fit();
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of::<Node>() * self.nodes.capacity() + self.siblings.allocation_size()
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        self.nodes.iter().for_each(|node| marks.cell(node.token));
    }
}
