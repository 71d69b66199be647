//! A program that is proved never fails, whatever was proposed of its loops.

use rtr_kernel::Interrupt;

use crate::toy::Expression::{Constant, Load, Sum, Variable};
use crate::toy::Statement::{Assert, Set, Store, While};
use crate::toy::concrete::Early;
use crate::toy::symbolic::Machine;
use crate::toy::{Claims, Statement, Test, generate, prove, with_solver};

const PROGRAMS: u64 = 4000;
const INPUTS: usize = 40;

fn is_proved(program: &[Statement]) -> bool {
    with_solver(|solver| {
        let mut machine = Machine::new();
        let end = machine.run(program);
        // A query that would need Z3 counts as undecided.
        matches!(Interrupt::catch(|| prove(solver, machine.close(end))), Ok(Ok(_)))
    })
}

/// Sets a variable to 0, adds `step` to it for as long as another is positive, and asserts that it is not negative.
fn counting(step: i64, claims: Claims) -> Vec<Statement> {
    let add = |variable, step| Set(variable, Sum(Box::new(Variable(variable)), Box::new(Constant(step))));
    let repeat = While(Test(Constant(1), Variable(1)), vec![add(0, step), add(1, -1)], claims);
    vec![Set(0, Constant(0)), repeat, Assert(Test(Constant(0), Variable(0)))]
}

#[test]
fn no_proved_program_fails() {
    let (mut proved, mut with_loops, mut failing) = (0, 0, 0);
    for seed in 0..PROGRAMS {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let program = generate::program(rng);
        let fails = (0..INPUTS).any(|_| generate::input(rng).run(&program) == Err(Early::Failed));
        let is_proved = is_proved(&program);
        assert!(!(is_proved && fails), "seed {seed}: {program:#?}");
        proved += u64::from(is_proved);
        with_loops += u64::from(is_proved && program.iter().any(|statement| matches!(statement, While(..))));
        failing += u64::from(fails);
    }
    assert!(
        proved > PROGRAMS / 5 && with_loops > PROGRAMS / 50 && failing > PROGRAMS / 5,
        "{proved} {with_loops} {failing}"
    );
}

#[test]
fn an_inductive_candidate_proves_a_loop() {
    let claims = Claims { variables: vec![0, 1], least: vec![(0, 0)], ..Claims::default() };
    assert!(is_proved(&counting(1, claims.clone())));
    assert!(!is_proved(&counting(1, Claims { least: Vec::new(), ..claims.clone() })));
    assert!(!is_proved(&counting(-1, claims)));
}

#[test]
fn a_frame_that_omits_a_variable_proves_nothing() {
    assert!(!is_proved(&counting(-1, Claims { variables: vec![1], ..Claims::default() })));
}

#[test]
fn a_frame_must_have_each_field_that_is_written_and_keeps_the_others() {
    let storing = |field, fields| {
        let body = vec![Store(1, field, Constant(-1)), Set(0, Constant(0))];
        let repeat =
            While(Test(Constant(1), Variable(0)), body, Claims { variables: vec![0], fields, least: Vec::new() });
        [Store(0, 0, Constant(0)), repeat, Assert(Test(Constant(0), Load(0, 0)))]
    };
    assert!(is_proved(&storing(1, vec![1])));
    assert!(!is_proved(&storing(0, vec![1])));
    assert!(!is_proved(&storing(0, vec![0])));
}

#[test]
fn two_references_may_be_to_one_object() {
    let storing =
        |number| [Store(0, 0, Constant(1)), Store(1, 0, Constant(number)), Assert(Test(Constant(1), Load(0, 0)))];
    assert!(is_proved(&storing(2)));
    assert!(!is_proved(&storing(0)));
}
