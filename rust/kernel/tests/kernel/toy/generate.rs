//! Random toy programs and inputs.

use fastrand::Rng;

use super::concrete::Machine;
use super::{Claims, Expression, FIELDS, Statement, Test, VARIABLES};

/// It sets most of what it reads, so that many of its assertions are true.
pub fn program(rng: &mut Rng) -> Vec<Statement> {
    let mut program = vec![Statement::Set(0, constant(rng)), Statement::Set(1, constant(rng))];
    program.extend((0..2).map(|reference| Statement::Store(reference, 0, constant(rng))));
    program.extend(block(rng, 2));
    program.push(Statement::Assert(test(rng)));
    program
}

pub fn input(rng: &mut Rng) -> Machine {
    let references = [0, rng.usize(..2)];
    let mut number = || rng.i64(-4..=4);
    let variables = std::array::from_fn(|_| number());
    Machine { variables, references, objects: std::array::from_fn(|_| std::array::from_fn(|_| number())) }
}

fn block(rng: &mut Rng, depth: u32) -> Vec<Statement> {
    (0..rng.usize(1..=2)).map(|_| statement(rng, depth)).collect()
}

fn statement(rng: &mut Rng, depth: u32) -> Statement {
    match rng.u32(..if depth == 0 { 6 } else { 11 }) {
        0..=2 => Statement::Set(rng.usize(..VARIABLES), expression(rng)),
        3 | 4 => Statement::Store(rng.usize(..2), rng.usize(..FIELDS), expression(rng)),
        5 if rng.bool() => Statement::Throw,
        5 => Statement::Assert(test(rng)),
        6 | 7 => Statement::If(test(rng), block(rng, depth - 1), block(rng, depth - 1)),
        8 => Statement::Catch(block(rng, depth - 1)),
        _ => Statement::While(test(rng), block(rng, depth - 1), claims(rng)),
    }
}

fn claims(rng: &mut Rng) -> Claims {
    Claims {
        variables: (0..VARIABLES).filter(|_| rng.u32(..4) > 0).collect(),
        fields: (0..FIELDS).filter(|_| rng.bool()).collect(),
        least: (0..2).map(|_| (rng.usize(..VARIABLES), rng.i64(-2..=2))).collect(),
    }
}

fn test(rng: &mut Rng) -> Test {
    if rng.bool() { Test(constant(rng), place(rng)) } else { Test(place(rng), expression(rng)) }
}

fn expression(rng: &mut Rng) -> Expression {
    match rng.u32(..3) {
        0 => constant(rng),
        1 => place(rng),
        _ => Expression::Sum(Box::new(place(rng)), Box::new(constant(rng))),
    }
}

fn place(rng: &mut Rng) -> Expression {
    if rng.u32(..3) > 0 { Expression::Variable(rng.usize(..VARIABLES)) } else { Expression::Load(rng.usize(..2), 0) }
}

fn constant(rng: &mut Rng) -> Expression {
    Expression::Constant(rng.i64(-2..=2))
}
