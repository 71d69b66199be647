//! An interpreter that misuses the kernel gets no proof.

use rtr_kernel::{Candidates, Inhabited, Justification, Prover, Shortfall, SolverSession, Stage, Stopped, axiom};
use rtr_smt::{Sort, Term};

use crate::toy::symbolic::{Jump, Machine, NOTHING};
use crate::toy::{EFFORT, prove, with_solver};

/// `run` is given a test that may go either way.
fn shortfall(run: impl FnOnce(&mut Machine, Term, &mut SolverSession) -> Result<(), Stopped>) -> Option<Shortfall> {
    with_solver(|solver| {
        let mut machine = Machine::new();
        let test = machine.variable(0).ge(0);
        let end = run(&mut machine, test, solver);
        prove(solver, machine.close(end)).err()
    })
}

fn fail_unless(machine: &mut Machine, condition: Term) {
    let rest = machine.context.fork(!condition);
    machine.context.exit(Jump::Fail, NOTHING);
    machine.context.resume(rest);
}

#[test]
fn a_path_that_is_set_aside_must_come_back() {
    let forking = |joins: bool| {
        shortfall(|machine, test, _| {
            let other = machine.context.fork(test);
            let paths = [Some(machine.context.suspend()), joins.then_some(other)];
            machine.context.join(paths.into_iter().flatten().map(|path| (path, NOTHING)).collect()).map(drop)
        })
    };
    assert_eq!([forking(true), forking(false)], [None, Some(Shortfall::Gap)]);
}

#[test]
fn resuming_over_a_live_path_loses_it() {
    let resuming = |machine: &mut Machine, test, _: &mut SolverSession| {
        let other = machine.context.fork(test);
        machine.context.resume(other);
        Ok(())
    };
    assert_eq!(shortfall(resuming), Some(Shortfall::Gap));
}

#[test]
fn an_exit_that_is_caught_and_dropped_is_lost() {
    let dropping = |machine: &mut Machine, test, _: &mut SolverSession| {
        fail_unless(machine, test);
        machine.context.take_exits(0, |_| true);
        Ok(())
    };
    assert_eq!(shortfall(dropping), Some(Shortfall::Gap));
}

#[test]
fn the_end_of_one_path_does_not_end_another() {
    let reusing = |machine: &mut Machine, test, _: &mut SolverSession| {
        let other = machine.context.fork(test);
        let stopped = machine.context.exit(Jump::Throw, NOTHING);
        machine.context.resume(other);
        Err(stopped)
    };
    assert_eq!(shortfall(reusing), Some(Shortfall::Gap));
}

#[test]
fn only_an_impossible_path_is_ruled_out() {
    let ruling_out = |assumed: fn(Term) -> Term| {
        shortfall(|machine, test, solver| {
            machine.context.assume(assumed(machine.variable(0)), Justification::Precondition)?;
            let other = machine.context.fork(test);
            drop(machine.context.rule_out(solver, other, false));
            Ok(())
        })
    };
    assert_eq!([ruling_out(|number| number.ge(5)), ruling_out(|number| number.ge(-5))], [None, Some(Shortfall::Gap)]);
}

#[test]
fn an_assumption_needs_a_justification() {
    let assuming = |justification| {
        shortfall(|machine, test, _| {
            machine.context.assume(test, justification)?;
            fail_unless(machine, test);
            Ok(())
        })
    };
    assert_eq!([assuming(Justification::Precondition), assuming(Justification::Search)], [None, Some(Shortfall::Gap)]);
}

#[test]
#[should_panic(expected = "justifies no axiom")]
fn a_precondition_is_no_axiom() {
    with_solver(|_| axiom(Term::apply("x", Sort::Bool, &[]), Term::FALSE, Justification::Precondition));
}

#[test]
fn a_speculation_leaves_nothing_behind() {
    let speculating = |asserts: bool| {
        shortfall(|machine, test, _| {
            let checkpoint = machine.context.checkpoint();
            machine.context.assume(test, Justification::Search)?;
            fail_unless(machine, Term::FALSE);
            let _lost = machine.context.suspend();
            machine.context.roll_back(&checkpoint);
            fail_unless(machine, test | (!asserts).into());
            Ok(())
        })
    };
    assert_eq!([speculating(false), speculating(true)], [None, Some(Shortfall::Open)]);
}

#[test]
fn a_speculation_cannot_swallow_an_older_exit() {
    let swallowing = |machine: &mut Machine, test, _: &mut SolverSession| {
        fail_unless(machine, test);
        let checkpoint = machine.context.checkpoint();
        let paths = machine.context.take_exits(0, |_| true).into_iter().map(|exit| (exit.state, NOTHING));
        machine.context.join(paths.collect())?;
        machine.context.roll_back(&checkpoint);
        Ok(())
    };
    assert_eq!(shortfall(swallowing), Some(Shortfall::Gap));
}

#[test]
fn a_side_path_keeps_its_exits_and_lends_nothing() {
    let aside = |condition: fn(Term) -> Term| {
        shortfall(|machine, test, _| {
            let main = machine.context.begin_side_path();
            fail_unless(machine, condition(test));
            machine.context.end_side_path(main, Ok(()));
            Ok(())
        })
    };
    assert_eq!([aside(|test| test | !test), aside(|test| test)], [None, Some(Shortfall::Open)]);
}

#[test]
fn a_contract_that_no_input_fits_is_not_proved() {
    with_solver(|solver| {
        let machine = Machine::new();
        let fits = machine.variable(0).gt(machine.variable(1)) & machine.variable(1).gt(machine.variable(0));
        let prover = Prover::new(machine.close(Ok(())), Term::TRUE, |()| false);
        assert_eq!(
            prover.finish(Default::default(), || Inhabited::check(solver, fits)).err(),
            Some(Shortfall::Vacuous)
        );
    });
}

#[test]
fn a_path_past_a_bound_leaves_no_proof() {
    with_solver(|solver| {
        let mut machine = Machine::new();
        let test = machine.variable(0).ge(0);
        fail_unless(&mut machine, test);
        let mut prover = Prover::new(machine.close(Ok(())), Term::TRUE, |()| true);
        assert!(prover.discharge(solver, EFFORT).is_ok() && prover.may_pass_bound(solver));
        assert_eq!(
            prover.finish(Default::default(), || Inhabited::check(solver, Term::TRUE)).err(),
            Some(Shortfall::Bounded)
        );
    });
}

#[test]
fn a_candidate_falls_with_one_that_it_was_shown_by() {
    with_solver(|solver| {
        let (mut candidates, number) = (Candidates::default(), Term::apply("x", Sort::Int, &[]));
        let first = candidates.add(Term::TRUE, number.lt(0), Stage::Linear, false);
        candidates.add(first.implies(number.ge(0)), number.lt(0), Stage::Linear, false);
        let mut invariants = |rejects: bool| {
            (0..2).for_each(|at| candidates.try_out(at));
            (0..2).for_each(|at| drop(candidates.check(solver, &[at], true)));
            if rejects {
                candidates.reject(0);
            }
            candidates.conclude();
            candidates.switches().into_iter().filter(|(_, is_on)| *is_on).count()
        };
        assert_eq!([invariants(false), invariants(true)], [0, 0]);
    });
}
