use rtr_smt::Sort;
use rtr_smt::wire::Definition;
use z3::ast::Bool;

use super::*;

fn request(formula: Term, has_text: bool) -> Request {
    let mut terms = Vec::new();
    formula.walk(|term| {
        terms.push(term);
        true
    });
    // A term is made after all that it is made of.
    terms.sort();
    let define = |term: Term| Definition { term, op: term.op(), sort: term.sort(), args: term.args() };
    Request {
        reset: false,
        definitions: terms.into_iter().map(define).collect(),
        assertions: vec![formula],
        more: Vec::new(),
        wanted: Vec::new(),
        hard: false,
        has_text,
        steps: 1_000_000,
        milliseconds: 60_000,
    }
}

fn answer(session: &mut Session, request: &Request) -> Response {
    session.define(request);
    session.answer(request, 1).expect("a minute is enough")
}

/// Its incremental solver finds everything impossible.
fn corrupt_session() -> Session {
    let session = Session::new();
    session.incremental.assert(Bool::from_bool(false));
    session
}

fn starts_with(text: &str) -> Term {
    Term::apply("text", Sort::Text, &[]).starts_with(Term::text(text))
}

#[test]
fn one_solver_cannot_rule_out_a_query_about_strings() {
    assert!(matches!(answer(&mut corrupt_session(), &request(starts_with("a"), true)), Response::Satisfiable(_)));
}

#[test]
fn two_solvers_can() {
    let formula = starts_with("a") & starts_with("b");
    assert!(matches!(answer(&mut Session::new(), &request(formula, true)), Response::Unsatisfiable));
}

#[test]
fn a_solver_that_gave_up_is_not_asked_again() {
    let [x, y] = ["x", "y"].map(|name| Term::apply(name, Sort::Int, &[]));
    let mut session = Session::new();
    let starved = Request { steps: 1, ..request((x * y).equals(91.into()) & x.gt(1) & y.gt(x), false) };
    assert!(matches!(answer(&mut session, &starved), Response::Unknown));

    let spoilt = &session.incremental;
    spoilt.pop(1);
    spoilt.assert(Bool::from_bool(false));
    spoilt.push();
    assert!(matches!(answer(&mut session, &request(x.gt(y), false)), Response::Satisfiable(_)));
}
