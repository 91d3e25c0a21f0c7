//! Calling contexts: the chains of calls that work is charged to. Recursion is folded, so a
//! recursive call reuses a context and their number does not grow with the depth.

use crate::program::PredId;
use hashbrown::HashMap;

/// The predicate of the goal itself.
pub const QUERY: PredId = PredId(u32::MAX);
/// Beyond this many contexts, new ones forget their callers.
const MAX_CONTEXTS: usize = 200_000;
/// A context also forgets its callers beyond this depth, since making one searches its whole path.
const MAX_DEPTH: usize = 1000;

/// A node of a [`Tree`]. The root is node 0, and a parent comes before its children.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node {
    pub parent: usize,
    pub caller: PredId,
    pub predicate: PredId,
    /// The known clause of the caller that made the call. Only the tree for flame graphs has it.
    pub clause: Option<usize>,
}

/// No predicate is twice on a path from the root.
pub struct Tree {
    pub nodes: Vec<Node>,
    positions: HashMap<Node, usize>,
}

impl Default for Tree {
    fn default() -> Tree {
        let root = Node {
            parent: 0,
            caller: QUERY,
            predicate: QUERY,
            clause: None,
        };
        Tree {
            nodes: vec![root],
            positions: HashMap::new(),
        }
    }
}

impl Tree {
    /// A node and its ancestors, without the root.
    fn path(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&at| Some(self.nodes[at].parent))
            .take_while(|&at| at != 0)
    }

    fn find(&self, from: usize, predicate: PredId) -> Option<usize> {
        self.path(from)
            .find(|&at| self.nodes[at].predicate == predicate)
    }

    fn child(&mut self, node: Node) -> usize {
        *self.positions.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Context {
    pub predicate: PredId,
    /// In [`Contexts::active`].
    pub active: usize,
    /// In [`Contexts::stacks`].
    pub stack: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub context: u32,
    /// Among the known clauses.
    pub clause: Option<usize>,
}

pub struct Contexts {
    pub all: Vec<Context>,
    positions: HashMap<Context, u32>,
    /// The tree for inclusive counts. A path holds every active predicate once, so a recursive
    /// call stays at the current node.
    pub active: Tree,
    /// The tree for flame graphs. A recursive call returns to the predicate's earlier node, so
    /// every node's parent is its real caller.
    pub stacks: Tree,
    pub has_all_callers: bool,
}

impl Default for Contexts {
    fn default() -> Contexts {
        let query = Context {
            predicate: QUERY,
            active: 0,
            stack: 0,
        };
        Contexts {
            all: vec![query],
            positions: HashMap::new(),
            active: Tree::default(),
            stacks: Tree::default(),
            has_all_callers: true,
        }
    }
}

impl Contexts {
    /// The context of a call to `predicate`.
    pub fn enter(&mut self, caller: Place, predicate: PredId) -> u32 {
        let mut from = self.all[caller.context as usize];
        // Telling clauses apart multiplies the contexts, so it stops well before they run out.
        let mut clause = caller.clause.filter(|_| self.all.len() < MAX_CONTEXTS / 4);
        if self.all.len() >= MAX_CONTEXTS || self.active.path(from.active).count() >= MAX_DEPTH {
            (from, clause, self.has_all_callers) = (self.all[0], None, false);
        }
        let node = |parent, clause| Node {
            parent,
            caller: from.predicate,
            predicate,
            clause,
        };
        let stacks = &mut self.stacks;
        let context = Context {
            predicate,
            active: match self.active.find(from.active, predicate) {
                Some(_) => from.active,
                None => self.active.child(node(from.active, None)),
            },
            stack: stacks
                .find(from.stack, predicate)
                .unwrap_or_else(|| stacks.child(node(from.stack, clause))),
        };
        *self.positions.entry(context).or_insert_with(|| {
            self.all.push(context);
            self.all.len() as u32 - 1
        })
    }
}
