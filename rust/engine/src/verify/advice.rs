//! Chooses the one annotation that would help a verdict that is not decided.

use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::{Body, Kind, Node};
use rtr_ir::reason::{Code, Reason};
use rtr_ir::report::{Proposal, Report};
use rtr_ir::source::Span;
use rtr_ir::subject::{Contract, Subject};
use rtr_ir::world::{ClassId, Datum, Definition, Lookup, Method};

use super::explain::line_of;
use crate::machine::attribution::{Attribution, Call};
use crate::machine::{Fault, Findings};
use crate::program::Program;

/// A call stands out if it took at least one part in so many of the work in the subject's body.
const PARTS_OF_THE_WORK: u64 = 4;
/// If the costliest took less than this, the work went elsewhere.
const LITTLE_WORK: u64 = 200_000;
/// Of the overrides that one call may reach.
const MOST_METHODS: usize = 4;
const MOST_RESULT_CLASSES: usize = 3;

pub struct Adviser<'a, 'p> {
    pub program: &'a mut Program<'p>,
    pub attribution: &'a Attribution,
    pub subject: &'a Subject,
    pub contract: &'a Contract,
}

/// An instance variable with no `var_type`.
pub struct UntypedField {
    owner: ClassId,
    pub name: Name,
    inferred: Option<Name>,
}

impl<'a> Adviser<'a, '_> {
    /// The file of the annotation.
    pub fn home(&self) -> String {
        self.contract.signature.file.to_string()
    }

    /// The field that the fault most likely comes from: one that is used there, or else one of which nothing is known.
    pub fn field(&mut self, fault: &Fault, findings: &Findings) -> Option<UntypedField> {
        let words: Vec<&str> = fault.span.text().split(|it: char| !it.is_alphanumeric() && it != '_').collect();
        let fields = findings.undeclared.iter().map(|(owner, name)| {
            let inferred = findings.inferred_fields.iter().find(|(class, field, _)| (class, field) == (owner, name));
            UntypedField { owner: *owner, name: name.clone(), inferred: inferred.and_then(|(.., ty)| known_part(ty)) }
        });
        let is_used = |field: &UntypedField| words.contains(&field.name.trim_start_matches('@'));
        let is_suspect = |field: &UntypedField| is_used(field) || field.inferred.is_none();
        fields.filter(is_suspect).min_by_key(|field| (!is_used(field), field.inferred.is_some()))
    }

    pub fn declare(&mut self, UntypedField { owner, name, inferred }: UntypedField, report: &mut Report) {
        report.help = Some(match &inferred {
            Some(_) => format!("declare {name} more narrowly than was inferred"),
            None => format!("declare the type of {name}, in place of TYPE"),
        });
        report.proposals = vec![Proposal::Declare { owner, name, inferred }];
    }

    /// Proposes to trust the subject's call under which the reason arose, unless the reason's own help is better.
    pub fn advise(&mut self, reason: &Reason, place: &Span, report: &mut Report) {
        let is_own = self.is_own(place);
        match reason.code() {
            Code::LeftToIncluders | Code::Undefined | Code::BadAnnotation => return,
            Code::Predicate | Code::Footprint | Code::Lemma => return,
            Code::LoopInvariant if is_own => return,
            _ => {}
        }
        // A block of the subject's may run under a call, and trusting that would not spare it.
        let leads_there =
            |call: &&Call| call.faults.iter().any(|span| span.is(place)) && (!is_own || call.span.is(place));
        let mut calls = self.open_calls();
        if let Some(call) = calls.iter().copied().find(leads_there) {
            calls.retain(|other| other.span.is(&call.span) && !other.faults.is_empty());
            calls.sort_by_key(|other| !std::ptr::eq(*other, call));
            self.trust(&calls, "", report);
        } else if let (Code::Unproved, Some(call)) = (reason.code(), calls.iter().find(|call| call.repeats)) {
            self.trust(&[call], ", which should say all that is needed of the result", report);
        }
    }

    /// Gives the label of the method and the place of the call, if one call stands out.
    pub fn trust_costliest(&mut self, report: &mut Report) -> Option<(String, Span)> {
        let mut calls = self.open_calls();
        let work_of =
            |name: &Name| calls.iter().filter(|call| call.method.name == *name).map(|call| call.work).sum::<u64>();
        let costliest = *calls.iter().max_by_key(|call| (work_of(&call.method.name), call.work))?;
        if !self.stands_out(work_of(&costliest.method.name)) {
            return None;
        }
        calls.retain(|call| call.span.is(&costliest.span) && call.method.name == costliest.method.name);
        calls.sort_by_key(|call| std::cmp::Reverse(call.work));
        self.trust(&calls, "", report);
        Some((self.label(&costliest.method), costliest.span.clone()))
    }

    /// The place in the subject's code that took the most work, if it stands out.
    pub fn costliest_step(&self) -> Option<Span> {
        let (span, work) = self.attribution.steps.iter().max_by_key(|(_, work)| *work)?;
        self.stands_out(*work).then(|| span.clone())
    }

    fn stands_out(&self, work: u64) -> bool {
        work >= LITTLE_WORK && work * PARTS_OF_THE_WORK >= self.attribution.work
    }

    /// The calls that trust would close. One that is taken by its signature is closed already.
    fn open_calls(&self) -> Vec<&'a Call> {
        let subject = &self.subject.method;
        let is_open = |call: &&Call| {
            (call.method.owner, &call.method.name) != (subject.owner, &subject.name)
                && !call.method.contracts.iter().any(|contract| contract.trusted || contract.modular)
        };
        self.attribution.calls.iter().filter(is_open).collect()
    }

    /// `calls` are made at one place, and the first matters most.
    fn trust(&mut self, calls: &[&Call], proviso: &str, report: &mut Report) {
        let (callee, line) = (self.label(&calls[0].method), line_of(&calls[0].span, &self.home()));
        // A second signature would be an overload.
        if !calls[0].method.contracts.is_empty() {
            report.help = Some(format!(
                "add `modular: true` to the signature of {callee} (called at {line}), so that its body is not followed"
            ));
            return;
        }
        let calls: Vec<&Call> = calls.iter().copied().filter(|call| call.method.contracts.is_empty()).collect();
        let others = match calls.len() {
            1 => "",
            2..=MOST_METHODS => " and the other methods that the call may reach",
            _ => " and, in the same way, all the other methods that the call may reach",
        };
        report.help = Some(format!("trust {callee} (called at {line}){others} by a signature{proviso}"));
        let (pure, raises_nothing) =
            (self.contract.pure || self.contract.modifies.is_some(), self.contract.raises.is_some());
        report.proposals = calls
            .iter()
            .take(MOST_METHODS)
            .map(|call| {
                let Method { owner, name, .. } = &*call.method;
                Proposal::Trust {
                    owner: *owner,
                    name: name.clone(),
                    result: self.result_of(call),
                    pure,
                    raises_nothing,
                }
            })
            .collect();
    }

    /// A likely type: the subject's own if it returns the result, or else what was seen, recorded or given by RBS.
    fn result_of(&mut self, call: &Call) -> String {
        if &*call.method.name == "initialize" {
            return "self".into();
        }
        let promised = self.program.library.signature(&self.contract.signature).result.clone();
        let is_returned = self.body().is_some_and(|body| is_last(&body.code, &call.span));
        // A brace may begin a refinement, which speaks of the subject's own binders.
        if is_returned && !promised.text.contains('{') && !promised.text.contains("self") {
            return promised.text.to_string();
        }
        let seen: Option<Vec<String>> = call.results.iter().map(|class| self.type_of((*class)?)).collect();
        if let Some(seen) = seen.filter(|seen| (1..=MOST_RESULT_CLASSES).contains(&seen.len())) {
            return seen.join(" or ");
        }
        match self.program.lookup(Lookup::ResultType { class: call.method.owner, name: call.method.name.clone() }) {
            Some(Datum::Symbol { name }) => name.to_string(),
            _ if call.method.name.ends_with('?') => "%bool".into(),
            _ => "%any".into(),
        }
    }

    fn type_of(&mut self, class: ClassId) -> Option<String> {
        let core = self.program.core;
        match class {
            _ if class == core.nil => Some("nil".into()),
            _ if class == core.true_class => Some("%bool".into()),
            _ => {
                let name = self.program.class(class).name.clone();
                (self.program.named(&name) == Some(class)).then(|| name.to_string())
            }
        }
    }

    fn label(&mut self, method: &Method) -> String {
        self.program.label(method.owner, &method.name)
    }

    fn body(&mut self) -> Option<Arc<Body>> {
        let Definition::Source { code } = &self.subject.method.definition else { return None };
        self.program.body(code)
    }

    /// Whether the place is in the subject's own code.
    fn is_own(&mut self, place: &Span) -> bool {
        self.body().is_some_and(|body| {
            body.span.source.file == place.source.file && body.span.start <= place.start && place.end <= body.span.end
        })
    }
}

/// Whether the node's value, on some path, is that of the call.
fn is_last(node: &Node, call: &Span) -> bool {
    match &node.kind {
        Kind::Sequence(nodes) => nodes.last().is_some_and(|node| is_last(node, call)),
        Kind::Rescue { body, otherwise: None, .. } | Kind::Ensure { body, .. } | Kind::Return(body) => {
            is_last(body, call)
        }
        Kind::If { then, otherwise, .. } => is_last(then, call) || is_last(otherwise, call),
        _ => node.span.is(call),
    }
}

/// The members of an inferred union that say something, if any but nil does.
fn known_part(ty: &str) -> Option<Name> {
    let known = ty.trim_start_matches("%any or ").replace(" or %any or ", " or ");
    Some(known.trim_end_matches(" or %any")).filter(|known| !["%any", "nil"].contains(known)).map(Name::from)
}
