//! Verdicts in words.

use rtr_ir::assumption::Assumption;
use rtr_ir::reason::{Code, Reason};
use rtr_ir::report::{Mark, Report, Verdict};

use super::prove::Failure;
use crate::machine::{FailureKind, Fault, Findings};
use crate::program::Program;

pub fn unknown(program: &mut Program, failure: &Failure, findings: &Findings, home: &str) -> Report {
    let fault = &failure.fault;
    let doubt = findings.doubts.first().filter(|_| fault.kind == FailureKind::Violation).unwrap_or(fault);
    let (violation, mut help) = (Box::new(fault.reason.clone()), None);
    let (reason, place) = match findings.undeclared.first() {
        Some((class, field)) if doubt.kind == FailureKind::Violation || doubt.reason.code() == Code::UnknownClass => {
            help = Some(format!("declare it in {}: `var_type :{field}, '...'`", program.class(*class).name));
            (Reason::UntypedField(field.clone(), violation), fault)
        }
        _ if failure.undecided => (Reason::Undecided(violation), fault),
        _ if doubt.kind != FailureKind::Violation => (doubt.reason.clone(), doubt),
        _ if findings.folded => (Reason::NeedsInduction(doubt.reason.clone().into()), doubt),
        _ if findings.summarised => (Reason::WeakInvariant(doubt.reason.clone().into()), doubt),
        _ => (Reason::NotRuledOut(doubt.reason.clone().into()), doubt),
    };
    Report {
        reason: Some(format!("{} ({})", reason.sentence(), line_of(place, home))),
        help: help.or(reason.help()),
        marks: marks(doubt),
        ..Report::unknown(reason)
    }
}

/// `unproved` says why it is no more than that.
pub fn bounded(unproved: Report, findings: &Findings, rounds: Option<u32>, bits: Option<u32>) -> Report {
    let limits = [
        rounds.map(|rounds| format!("{rounds} rounds of each loop or recursion")),
        bits.map(|bits| format!("Integers of {bits} bits")),
    ];
    let within = Some(limits.into_iter().flatten().collect::<Vec<_>>().join(" and "));
    assuming(findings, Report { verdict: Verdict::Bounded, within, ..unproved })
}

pub fn assuming(findings: &Findings, report: Report) -> Report {
    let premises: Vec<Assumption> = findings.taken.iter().copied().map(Assumption::Premise).collect();
    Report { assumptions: [&findings.assumptions[..], &premises].concat(), premises, ..report }
}

/// Puts the bound before the reason, once no later attempt can raise it.
pub fn finish(report: &mut Report) {
    if let (Some(within), Some(why)) = (report.within.take(), &report.reason) {
        report.reason = Some(format!("nothing goes wrong within {within}; past that, {why}"));
    }
}

pub fn marks(fault: &Fault) -> Vec<Mark> {
    let code = Mark {
        place: fault.span.place(),
        label: if fault.condition.is_some() { "here".into() } else { fault.reason.to_string() },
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
