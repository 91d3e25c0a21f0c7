//! A trie of token sequences, none of which is a prefix of another.

use crate::term::{AtomMarks, Cell};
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

pub struct Trie {
    nodes: Vec<Node>,
    /// The children after each node's first, by parent and token.
    siblings: HashTable<u32>,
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
        Leaf((tokens.iter()).fold(ROOT, |parent, &token| self.child(parent, token)))
    }

    #[inline(always)]
    fn child(&mut self, parent: u32, token: Cell) -> u32 {
        let Trie { nodes, siblings } = self;
        let (first, new) = (nodes[parent as usize].child, nodes.len() as u32);
        if first == NONE {
            nodes[parent as usize].child = new;
        } else if nodes[first as usize].token == token {
            return first;
        } else {
            let key = |&node: &u32| (nodes[node as usize].parent, nodes[node as usize].token);
            let own = hash(parent, token);
            if let Some(&found) = siblings.find(own, |node| key(node) == (parent, token)) {
                return found;
            }
            siblings.insert_unique(own, new, |node| hash(key(node).0, key(node).1));
        }
        nodes.push(Node {
            token,
            parent,
            child: NONE,
        });
        new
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
        // A hash table takes five bytes a bucket, and is up to seven eighths full.
        size_of::<Node>() * self.nodes.capacity() + 6 * self.siblings.capacity()
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        self.nodes.iter().for_each(|node| marks.cell(node.token));
    }
}
