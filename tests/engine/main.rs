//! The engine from outside: every setting, and every route to a goal, gives the same answers.

mod corpus;
mod generated;
mod jit;
mod programs;
mod reference;
mod variants;
