//! Verdicts in words.

use std::rc::Rc;

use rtr_ir::assumption::Assumption;
use rtr_ir::reason::{Code, Reason};
use rtr_ir::report::{Mark, Report, Verdict};
use rtr_ir::source::Span;

use super::advice::Adviser;
use super::prove::Failure;
use crate::machine::{FailureKind, Fault, Findings};

pub fn unknown(adviser: &mut Adviser, failure: &Failure, findings: &Findings) -> Report {
    let (fault, home) = (&failure.fault, adviser.home());
    let cause = cause_of(fault, findings);
    let is_violation = cause.kind == FailureKind::Violation;
    let field =
        (is_violation || cause.reason.code() == Code::UnknownClass).then(|| adviser.field(cause, findings)).flatten();
    let violation = Box::new(fault.reason.clone());
    let (reason, place) = match &field {
        Some(field) => (Reason::UntypedField(field.name.clone(), violation), fault),
        None if failure.undecided && fault.kind == FailureKind::Violation => (Reason::Undecided(violation), fault),
        None if !is_violation => (cause.reason.clone(), cause),
        None if findings.folded => (Reason::NeedsInduction(violation), cause),
        None if findings.has_own_loop => (Reason::WeakInvariant(violation), cause),
        None => (Reason::NotRuledOut(violation), cause),
    };
    let sentence = format!("{} ({})", reason.sentence(), line_of(&place.span, &home));
    let mut report = Report { reason: Some(sentence), marks: marks(cause), ..Report::unknown(reason.clone()) };
    match field {
        Some(field) => adviser.declare(field, &mut report),
        None => adviser.advise(&reason, &place.span, &mut report),
    }
    report
}

/// What was not known is the likely cause of a violation, and of whatever else stops the same call.
fn cause_of<'f>(fault: &'f Rc<Fault>, findings: &'f Findings) -> &'f Rc<Fault> {
    let mut doubts = findings.doubts.iter();
    let doubt = match fault.kind {
        FailureKind::Violation => doubts.next(),
        _ => doubts.find(|doubt| doubt.span.is(&fault.span)),
    };
    doubt.unwrap_or(fault)
}

/// Says where the work went, if there was too much.
pub fn exhausted(adviser: &mut Adviser, report: &mut Report) {
    if !matches!(report.code, Some(Code::TimeLimit | Code::WorkLimit | Code::TooManyPaths)) || !report.marks.is_empty()
    {
        return;
    }
    let (culprit, span) = match (adviser.trust_costliest(report), adviser.costliest_step()) {
        (Some((callee, span)), _) => (format!("call is of {callee}"), span),
        (None, Some(span)) => ("step is one of its own".into(), span),
        (None, None) => return,
    };
    let line = line_of(&span, &adviser.home());
    report.reason = report.reason.take().map(|reason| format!("{reason}; the costliest {culprit} ({line})"));
    report.marks.push(Mark { place: span.place(), label: "the work went here".into() });
}

/// `unproved` says why it is no more than that.
pub fn bounded(unproved: Report, assumptions: Vec<Assumption>, rounds: Option<u32>, bits: Option<u32>) -> Report {
    let limits = [
        rounds.map(|rounds| format!("{rounds} rounds of each loop or recursion")),
        bits.map(|bits| format!("Integers of {bits} bits")),
    ];
    let within = Some(limits.into_iter().flatten().collect::<Vec<_>>().join(" and "));
    Report { verdict: Verdict::Bounded, within, assumptions, ..unproved }
}

/// Puts the bound before the reason, once no later attempt can raise it.
pub fn finish(report: &mut Report, was_cut: bool) {
    let is_open = matches!(report.verdict, Verdict::Bounded | Verdict::Unknown);
    if was_cut && is_open && !matches!(report.code, Some(Code::TimeLimit | Code::WorkLimit)) {
        report.reason = report.reason.take().map(|reason| format!("{reason}; it also ran short of time"));
    }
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
pub fn line_of(span: &Span, home: &str) -> String {
    let (file, line) = (&span.source.file, span.line());
    if file == home {
        format!("line {line}")
    } else {
        format!("{}, line {line}", file.rsplit('/').next().unwrap_or(file))
    }
}
