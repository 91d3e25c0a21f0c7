//! Random programs by the paper's recipe.
//!
//! A seed must give the same program on every platform and in every release. That is why the
//! random numbers are made here, and why the order in which they are drawn must never change.

use std::fmt;
use std::ops::RangeInclusive;

use super::syntax::{Expression, Node, Operator, Program, Statement};

const VARIABLES: [&str; 5] = ["a", "b", "x", "y", "z"];
const CONSTANTS: [i32; 5] = [-1, 0, 1, 2, 3];
const SUMS: [Operator; 2] = [Operator::Add, Operator::Sub];
const COMPARISONS: [Operator; 5] = [
    Operator::Lt,
    Operator::Le,
    Operator::Gt,
    Operator::Ge,
    Operator::Eq,
];

/// Size is exponential in depth, so a small change of recipe can ask for more than any disk holds.
const MAX_LINES: usize = 5_000_000;

/// The shape of a generated program. The default is the paper's.
#[derive(Clone, Debug)]
pub struct Recipe {
    /// How deep blocks nest. A block at this depth holds one assignment.
    pub depth: u32,
    /// How many statements any other block holds. Not empty.
    pub block_size: RangeInclusive<u32>,
    /// How many turns every loop makes.
    pub loop_count: u32,
}

impl Default for Recipe {
    fn default() -> Self {
        Self {
            depth: 3,
            block_size: 20..=50,
            loop_count: 20,
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct TooLarge;

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "the program would pass {MAX_LINES} lines; lower the depth or the block size"
        )
    }
}

impl std::error::Error for TooLarge {}

pub fn generate(seed: u64, recipe: &Recipe) -> Result<Program, TooLarge> {
    let mut generator = Generator {
        recipe,
        random: SplitMix64(seed),
        statements: Vec::new(),
        tasks: Vec::new(),
    };
    generator.plan_block(0);
    while let Some(task) = generator.tasks.pop() {
        generator.perform(task);
        if generator.statements.len() > MAX_LINES {
            return Err(TooLarge);
        }
    }
    Ok(Program {
        inputs: VARIABLES.map(|name| (name.to_owned(), 1.into())).into(),
        statements: generator.statements,
    })
}

enum Task {
    /// The statements still to generate for a block.
    Statements {
        depth: u32,
        count: u32,
    },
    ElseBranch {
        depth: u32,
    },
    End,
}

struct Generator<'a> {
    recipe: &'a Recipe,
    random: SplitMix64,
    statements: Vec<Statement>,
    tasks: Vec<Task>,
}

impl Generator<'_> {
    fn plan_block(&mut self, depth: u32) {
        let count = if depth == self.recipe.depth {
            1
        } else {
            self.random.within(&self.recipe.block_size)
        };
        self.tasks.push(Task::Statements { depth, count });
    }

    fn perform(&mut self, task: Task) {
        match task {
            Task::Statements { count: 0, .. } => {}
            Task::Statements { depth, count } => {
                self.tasks.push(Task::Statements {
                    depth,
                    count: count - 1,
                });
                let kinds = if depth == self.recipe.depth { 1 } else { 3 };
                match self.random.below(kinds) {
                    0 => self.assignment(),
                    1 => self.branch(depth),
                    _ => self.counted_loop(depth),
                }
            }
            Task::ElseBranch { depth } => {
                self.statements.push(Statement::Else);
                self.plan_block(depth);
            }
            Task::End => self.statements.push(Statement::End),
        }
    }

    fn assignment(&mut self) {
        let name = self.random.pick(&VARIABLES).to_owned();
        let value = Expression(self.number());
        self.statements.push(Statement::Assign(name, value));
    }

    fn branch(&mut self, depth: u32) {
        let mut condition = self.number();
        condition.extend(self.number());
        condition.push(Node::Binary(self.random.pick(&COMPARISONS)));
        self.statements.push(Statement::If(Expression(condition)));
        self.tasks
            .extend([Task::End, Task::ElseBranch { depth: depth + 1 }]);
        self.plan_block(depth + 1);
    }

    /// Nothing else assigns a loop's counter, so every program ends.
    fn counted_loop(&mut self, depth: u32) {
        let counter = format!("loop_var{depth}");
        let counter_with = |operator, operand: u32| {
            let (left, right) = (Node::Id(counter.clone()), Node::Int(operand.into()));
            Expression(vec![left, right, Node::Binary(operator)])
        };
        self.statements.extend([
            Statement::Assign(counter.clone(), Expression(vec![Node::Int(0.into())])),
            Statement::While(counter_with(Operator::Lt, self.recipe.loop_count)),
            Statement::Assign(counter.clone(), counter_with(Operator::Add, 1)),
        ]);
        self.tasks.push(Task::End);
        self.plan_block(depth + 1);
    }

    /// Each node is one of five variables, five constants and two operators, all equally likely.
    fn number(&mut self) -> Vec<Node> {
        let mut nodes = Vec::new();
        // Drawn root first, right operand before left: postfix order backwards.
        let mut missing = 1;
        while missing > 0 {
            missing -= 1;
            nodes.push(match self.random.below(12) as usize {
                choice @ 0..5 => Node::Id(VARIABLES[choice].to_owned()),
                choice @ 5..10 => Node::Int(CONSTANTS[choice - 5].into()),
                choice => {
                    missing += 2;
                    Node::Binary(SUMS[choice - 10])
                }
            });
        }
        nodes.reverse();
        nodes
    }
}

/// The SplitMix64 generator of Steele, Lea and Flood.
struct SplitMix64(u64);

impl SplitMix64 {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    /// Bounds are at most 2³², so the bias of the remainder is negligible.
    fn below(&mut self, bound: u64) -> u64 {
        self.next() % bound
    }

    fn within(&mut self, range: &RangeInclusive<u32>) -> u32 {
        range.start() + self.below(u64::from(range.end() - range.start()) + 1) as u32
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }
}
