//! The syntax tree, stored flat.
//!
//! Blocks are bracketed by marker statements and expressions are in postfix order. So no walk,
//! `drop` included, recurses, and nesting needs no limit.

use std::collections::BTreeMap;

use num_bigint::BigInt;

/// Variables and their values, names in byte order.
pub type Env = BTreeMap<String, BigInt>;

/// A program and the initial environment that its inputs comment gives.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    pub inputs: Env,
    /// Invariant: markers nest as `While … End` and `If … Else … End`. `Else` is never left out.
    pub statements: Vec<Statement>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Assign(String, Expression),
    If(Expression),
    Else,
    While(Expression),
    End,
}

/// A number or a condition. Invariant: the nodes are one well-typed tree in postfix order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression(pub Vec<Node>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Int(BigInt),
    Id(String),
    Binary(Operator),
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Mod,
    Lt,
    Le,
    Gt,
    Ge,
    Eq,
}

impl Operator {
    /// In the order of declaration.
    pub const ALL: [Self; 9] = [
        Self::Add,
        Self::Sub,
        Self::Mul,
        Self::Mod,
        Self::Lt,
        Self::Le,
        Self::Gt,
        Self::Ge,
        Self::Eq,
    ];

    /// The name of its Prolog functor and of its object-space predicate.
    pub fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Sub => "sub",
            Self::Mul => "mul",
            Self::Mod => "mod",
            Self::Lt => "lt",
            Self::Le => "le",
            Self::Gt => "gt",
            Self::Ge => "ge",
            Self::Eq => "eq",
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Sub => "-",
            Self::Mul => "*",
            Self::Mod => "mod",
            Self::Lt => "<",
            Self::Le => "<=",
            Self::Gt => ">",
            Self::Ge => ">=",
            Self::Eq => "==",
        }
    }

    pub fn is_comparison(self) -> bool {
        self.precedence() == Precedence::Comparison
    }

    pub fn precedence(self) -> Precedence {
        match self {
            Self::Mul | Self::Mod => Precedence::Product,
            Self::Add | Self::Sub => Precedence::Sum,
            Self::Lt | Self::Le | Self::Gt | Self::Ge | Self::Eq => Precedence::Comparison,
        }
    }
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Not,
    Comparison,
    Sum,
    Product,
}

impl Program {
    /// Whether a statement reads or assigns `name`.
    pub fn mentions(&self, name: &str) -> bool {
        self.statements.iter().any(|statement| match statement {
            Statement::Assign(target, value) => target == name || value.reads(name),
            Statement::If(condition) | Statement::While(condition) => condition.reads(name),
            Statement::Else | Statement::End => false,
        })
    }
}

/// One visit to a node during [`Expression::walk`].
#[derive(Clone, Copy)]
pub struct Visit<'a> {
    pub node: &'a Node,
    pub stage: Stage,
    pub place: Place,
}

/// Where a walk stands among a node's operands. A leaf is visited once, as `Before`.
#[derive(Clone, Copy)]
pub enum Stage {
    Before,
    Between,
    After,
}

/// Which operand of a binary operator a node is, if any.
#[derive(Clone, Copy)]
pub enum Place {
    Alone,
    LeftOf(Operator),
    RightOf(Operator),
}

impl Expression {
    fn reads(&self, name: &str) -> bool {
        let is_name = |node: &Node| matches!(node, Node::Id(id) if id == name);
        self.0.iter().any(is_name)
    }

    /// Visits the tree in the order in which it is written.
    pub fn walk(&self) -> impl Iterator<Item = Visit<'_>> {
        let starts = self.subtree_starts();
        let mut pending = vec![(self.0.len() - 1, Stage::Before, Place::Alone)];
        std::iter::from_fn(move || {
            let (index, stage, place) = pending.pop()?;
            let node = &self.0[index];
            match (node, stage) {
                (&Node::Binary(operator), Stage::Before) => pending.extend([
                    (index, Stage::After, place),
                    (index - 1, Stage::Before, Place::RightOf(operator)),
                    (index, Stage::Between, place),
                    (
                        starts[index - 1] - 1,
                        Stage::Before,
                        Place::LeftOf(operator),
                    ),
                ]),
                (Node::Not, Stage::Before) => pending.extend([
                    (index, Stage::After, place),
                    (index - 1, Stage::Before, Place::Alone),
                ]),
                _ => {}
            }
            Some(Visit { node, stage, place })
        })
    }

    /// For each node, the index of the first node of its subtree.
    fn subtree_starts(&self) -> Vec<usize> {
        let mut starts: Vec<usize> = Vec::with_capacity(self.0.len());
        for (index, node) in self.0.iter().enumerate() {
            starts.push(match node {
                Node::Int(_) | Node::Id(_) => index,
                Node::Not => starts[index - 1],
                Node::Binary(_) => starts[starts[index - 1] - 1],
            });
        }
        starts
    }
}
