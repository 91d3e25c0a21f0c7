//! The engine from outside: every setting, and every route to a goal, gives the same answers.

mod generated;
mod variants;
