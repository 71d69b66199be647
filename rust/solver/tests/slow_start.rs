use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::time::{Duration, Instant};

use rtr_smt::{Answer, Cancel, Effort, Query, Solver, Sort, Term};

#[test]
fn the_time_that_a_solver_takes_to_start_is_not_a_querys() {
    let slow = Path::new(env!("CARGO_TARGET_TMPDIR")).join("slow-solver");
    fs::write(&slow, format!("#!/bin/sh\nsleep 1\nexec '{}'\n", env!("CARGO_BIN_EXE_rtr-solver"))).unwrap();
    fs::set_permissions(&slow, fs::Permissions::from_mode(0o755)).unwrap();
    let [x, y] = ["x", "y"].map(|name| Term::apply(name, Sort::Int, &[]));
    let mut query = Query::new([]);
    query.assert((x * y).equals(6.into()) & x.gt(1) & y.gt(x));
    let deadline = Instant::now() + Duration::from_secs(60);
    let effort = Effort { steps: 10_000_000, time: Duration::from_millis(800), deadline };

    let answer = Solver::new(slow).check(&mut query, &[], &[], effort, &Cancel::default());

    assert!(matches!(answer, Answer::Satisfiable(_)));
}
