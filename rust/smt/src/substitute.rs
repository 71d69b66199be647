//! Replacing an index or a switch, and simplifying the result.

use rustc_hash::FxHashMap;

use crate::term::{Function, Op, Term, own_bit};

pub struct Substitution {
    done: FxHashMap<Term, Term>,
    variables: u64,
    /// Facts are copied to the terms that are made, under this condition.
    valid: Term,
    /// The variable of a quantifier, if that is what is replaced.
    bound: Option<Term>,
    /// What replaces the one variable, if there is just one.
    value: Option<Term>,
    /// Terms that changed, whose facts are yet to be copied.
    changed: Vec<Term>,
}

impl Substitution {
    /// What was built on an index took it to be natural, so it says nothing where `value` is negative.
    pub fn of_index(index: Term, value: Term) -> Substitution {
        Substitution { value: Some(value), ..Substitution::new([(index, value)], value.ge(0)) }
    }

    pub(crate) fn of_variable(variable: Term, value: Term) -> Substitution {
        Substitution { bound: Some(variable), value: Some(value), ..Substitution::new([(variable, value)], Term::TRUE) }
    }

    pub fn of_switches(switches: impl IntoIterator<Item = (Term, bool)>) -> Substitution {
        Substitution::new(switches.into_iter().map(|(switch, on)| (switch, on.into())), Term::TRUE)
    }

    fn new(pairs: impl IntoIterator<Item = (Term, Term)>, valid: Term) -> Substitution {
        let done: FxHashMap<Term, Term> = pairs.into_iter().collect();
        let variables = done.keys().fold(0, |bits, term| bits | own_bit(&term.node().op, *term));
        Substitution { done, variables, valid, bound: None, value: None, changed: Vec::new() }
    }

    pub fn apply(&mut self, term: Term) -> Term {
        let result = self.replace(term);
        // Attaching waits for the end, or a fact about `f(i + 1)` would be copied to `f(i + 2)`, and so on for ever.
        let mut copies = Vec::new();
        while let Some(old) = self.changed.pop() {
            for fact in old.facts() {
                copies.push((self.done[&old], self.replace(fact)));
            }
        }
        for (term, fact) in copies {
            term.attach(self.valid.implies(fact));
        }
        result
    }

    fn replace(&mut self, term: Term) -> Term {
        let node = term.node();
        if node.variables & self.variables == 0 {
            return term;
        }
        if let Some(done) = self.done.get(&term) {
            return *done;
        }
        let result = match node.op {
            // Quantifiers share their variables, and an inner one hides the outer.
            Op::Forall { .. } if self.bound == Some(node.args[0]) => term,
            // Nor may an inner one capture a variable of the value.
            Op::Forall { .. } if self.value.is_some_and(|value| value.mentions(node.args[0])) => {
                self.replace(renamed(term))
            }
            Op::Ite if let Some(test) = self.replace(node.args[0]).as_bool() => {
                self.replace(node.args[if test { 1 } else { 2 }])
            }
            _ => {
                let args: Vec<Term> = node.args.iter().map(|arg| self.replace(*arg)).collect();
                if args == node.args { term } else { rebuild(term, args) }
            }
        };
        self.done.insert(term, result);
        if result != term && matches!(node.op, Op::Apply(_)) {
            self.changed.push(term);
        }
        result
    }
}

/// The same quantifier, with a variable that nothing else has.
fn renamed(quantifier: Term) -> Term {
    let variable = quantifier.args()[0];
    let Op::Apply(Function { role, .. }) = variable.op() else { return quantifier };
    let fresh = Function::fresh("renamed", role).apply(variable.sort(), &[]);
    let mut renaming = Substitution::of_variable(variable, fresh);
    rebuild(quantifier, quantifier.args().into_iter().map(|part| renaming.apply(part)).collect())
}

impl Term {
    /// The term with each application of one of these functions replaced by its last argument.
    pub fn unwrapped(self, functions: &[Function]) -> Term {
        self.rewritten(&mut FxHashMap::default(), &|term| match term.op() {
            Op::Apply(function) if functions.contains(&function) => term.args().pop(),
            _ => None,
        })
    }

    /// Replaces the parts that `replacement` has something for, and rewrites that in turn. Facts are not copied.
    pub(crate) fn rewritten(
        self,
        done: &mut FxHashMap<Term, Term>,
        replacement: &dyn Fn(Term) -> Option<Term>,
    ) -> Term {
        if let Some(known) = done.get(&self) {
            return *known;
        }
        let result = match replacement(self) {
            Some(other) if other == self => self,
            Some(other) => other.rewritten(done, replacement),
            None => {
                let args: Vec<Term> = self.args().into_iter().map(|arg| arg.rewritten(done, replacement)).collect();
                if args == self.args() { self } else { rebuild(self, args) }
            }
        };
        done.insert(self, result);
        result
    }
}

pub(crate) fn rebuild(term: Term, args: Vec<Term>) -> Term {
    let node = term.node();
    match &node.op {
        Op::Bool(_) | Op::Number(_) | Op::Text(_) => term,
        Op::Apply(function) => function.apply(node.sort, &args),
        Op::Not => !args[0],
        Op::And => Term::all(args),
        Op::Or => Term::any(args),
        Op::Ite => args[0].ite(args[1], args[2]),
        Op::Eq => args[0].equals(args[1]),
        Op::Forall { tried } => Term::quantify(*tried, args),
        Op::Le => args[0].le(args[1]),
        Op::Add => args[1..].iter().fold(args[0], |sum, arg| sum + *arg),
        Op::Mul => args[0] * args[1],
        Op::Div => args[0].divide(args[1]),
        Op::Mod => args[0].modulo(args[1]),
        Op::ToReal => args[0].to_real(),
        Op::Floor => args[0].floor(),
        Op::Concat => args[0].concat(args[1]),
        Op::Length => args[0].length(),
        Op::Substring => args[0].substring(args[1], args[2]),
        Op::IndexOf => args[0].index_of(args[1], args[2]),
        Op::StartsWith => args[0].starts_with(args[1]),
        Op::EndsWith => args[0].ends_with(args[1]),
        Op::Contains => args[0].contains(args[1]),
        Op::Before => args[0].before(args[1]),
        Op::Digits => args[0].digits(),
        Op::Code if args[0].is_constant() => args[0].code(),
        Op::Code => Term::raw(Op::Code, node.sort, &args),
        Op::Matches(pattern) => args[0].matches(pattern),
    }
}
