//! The numbers that a contract mentions.

use std::sync::Arc;

use num_bigint::BigInt;
use rtr_ir::signature::Signature;
use rtr_smt::Term;

use crate::machine::Machine;

const MOST_THRESHOLDS: usize = 6;

/// Read from the annotations' text: a guess at an invariant needs no more care than that.
pub fn of(machine: &mut Machine, signature: &Arc<Signature>) -> Vec<Term> {
    let class = machine.program.class(machine.task.subject.class);
    let types = [&signature.result].into_iter().chain(signature.parameters.iter().map(|parameter| &parameter.ty));
    let declared = class.var_types.iter().map(|(_, annotation)| annotation).chain(&class.invariants);
    let mut numbers = Vec::new();
    for text in types.map(|ty| &*ty.text).chain(declared.map(|annotation| &*annotation.text)) {
        for word in text
            .split(|letter: char| !letter.is_alphanumeric() && !"_-.".contains(letter))
            .flat_map(|word| word.split(".."))
        {
            let number = word.replace('_', "").trim_end_matches(".0").parse::<BigInt>().map(Term::int);
            numbers.extend(number.ok().filter(|number| *number != Term::int(0) && !numbers.contains(number)));
        }
    }
    numbers.truncate(MOST_THRESHOLDS);
    numbers
}
