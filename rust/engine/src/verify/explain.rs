//! Verdicts in words.

use rtr_ir::report::{Mark, Report, Verdict};

use super::prove::Failure;
use crate::machine::{FailureKind, Fault, Findings};
use crate::program::Program;

pub const FOREIGN_TEXT: &str = "it uses a String or a Symbol that is neither ASCII nor valid UTF-8";
pub const TOO_LARGE: &str = "it has too many paths and calls to follow";

pub fn unknown(program: &mut Program, failure: &Failure, findings: &Findings, home: &str) -> Report {
    let fault = &failure.fault;
    let doubt = findings.doubts.first().filter(|_| fault.kind == FailureKind::Violation).unwrap_or(fault);
    let undeclared = findings.undeclared.first().map(|(class, field)| (program.class(*class).name.clone(), field));
    let (line, message) = (line_of(doubt, home), &doubt.message);
    let (reason, hint) = match undeclared {
        Some((class, field)) if doubt.kind == FailureKind::Violation || message.contains("not known") => (
            format!("the type of {field} is not known, so perhaps it {} ({})", fault.message, line_of(fault, home)),
            Some(format!("declare it in {class}: `var_type :{field}, '...'`")),
        ),
        _ if failure.undecided => {
            (format!("the solver could not tell whether it {} ({})", fault.message, line_of(fault, home)), None)
        }
        _ if doubt.kind != FailureKind::Violation => (format!("it {message} ({line})"), doubt.hint.clone()),
        _ => (
            format!("it could not be ruled out that it {message} ({line})"),
            induction_hint(findings).map(String::from),
        ),
    };
    Report { hint, marks: marks(doubt), ..Report::unknown(reason) }
}

/// `unproved` says why it is no more than that.
pub fn bounded(unproved: Report, findings: &Findings, rounds: Option<u32>, bits: Option<u32>) -> Report {
    let limits = [
        rounds.map(|rounds| format!("{rounds} rounds of each loop or recursion")),
        bits.map(|bits| format!("Integers of {bits} bits")),
    ];
    let why = unproved
        .reason
        .as_deref()
        .map(|reason| reason.rsplit_once("; past that, ").map_or(reason, |(_, why)| why))
        .unwrap_or_default();
    let reason = format!(
        "nothing goes wrong within {}; past that, {why}",
        limits.into_iter().flatten().collect::<Vec<_>>().join(" and ")
    );
    assuming(findings, Report { verdict: Verdict::Bounded, reason: Some(reason), ..unproved })
}

pub fn assuming(findings: &Findings, report: Report) -> Report {
    let premises: Vec<String> = findings.taken.iter().map(|premise| premise.wording().into()).collect();
    Report { assumptions: [&findings.assumptions[..], &premises].concat(), premises, ..report }
}

pub fn vacuous() -> Report {
    let hint = "look for conditions that contradict each other, in its parameters, `pre`s, var_types and invariants";
    Report { hint: Some(hint.into()), ..Report::unknown("it has a contract that no input fits") }
}

fn induction_hint(findings: &Findings) -> Option<&'static str> {
    if findings.folded {
        return Some("give each loop an `RTR.invariant`, and put what takes an induction in a lemma");
    }
    findings.summarised.then_some("say what holds at the start of each round with `RTR.invariant { ... }`")
}

pub fn marks(fault: &Fault) -> Vec<Mark> {
    let code = Mark {
        place: fault.span.place(),
        label: if fault.condition.is_some() { "here".into() } else { fault.message.clone() },
    };
    [code]
        .into_iter()
        .chain(fault.condition.iter().map(|span| Mark { place: span.place(), label: "this must hold".into() }))
        .collect()
}

/// The file is named only if it is not that of the annotation.
fn line_of(fault: &Fault, home: &str) -> String {
    let (file, line) = (&fault.span.source.file, fault.span.line());
    if file == home {
        format!("line {line}")
    } else {
        format!("{}, line {line}", file.rsplit('/').next().unwrap_or(file))
    }
}
