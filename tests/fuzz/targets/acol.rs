//! Any text gives a well-formed Acol program, or an error that points into the text.

#![no_main]

#[path = "../../../src/acol/syntax/mod.rs"]
#[allow(dead_code, unused_imports)]
mod syntax;

use syntax::ast::Stage;
use syntax::error::SyntaxError;
use syntax::{Expression, Program, Statement};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match syntax::parse(text) {
        Ok(program) => check_program(&program),
        Err(error) => check_error(text, &error),
    }
    if let Err(error) = syntax::parse_input(text) {
        check_error(text, &error);
    }
});

fn check_program(program: &Program) {
    let mut open = Vec::new();
    for statement in &program.statements {
        match statement {
            Statement::Assign(_, value) => check_expression(value),
            Statement::If(condition) | Statement::While(condition) => {
                check_expression(condition);
                open.push(statement);
            }
            Statement::Else => {
                assert!(matches!(open.pop(), Some(Statement::If(_))));
                open.push(statement);
            }
            Statement::End => {
                let block = open.pop();
                assert!(matches!(block, Some(Statement::Else | Statement::While(_))));
            }
        }
    }
    assert!(open.is_empty());
}

/// The nodes are one tree.
fn check_expression(expression: &Expression) {
    let entered = expression
        .walk()
        .filter(|visit| matches!(visit.stage, Stage::Before));
    assert_eq!(entered.count(), expression.0.len());
}

fn check_error(text: &str, error: &SyntaxError) {
    let text = text.replace("\r\n", "\n");
    let line = text.split(['\n', '\r']).nth(error.line - 1).unwrap();
    assert!(error.column <= line.chars().count() + 1, "{error:?}");
    let commands_terminal = |c: char| c.is_control() && !matches!(c, '\n' | '\t');
    assert!(!error.to_string().contains(commands_terminal), "{error:?}");
}
