//! The toy language on the kernel.

use std::rc::Rc;

use rtr_kernel::{Certificate, Change, Context, Domain, Heap, History, Interpreter, Merge, Obligations};
use rtr_kernel::{Stage, Step, Stopped, Suspended, check_step, read};
use rtr_smt::{Function, Role, Sort, Term};

use super::{Claims, Expression, Statement, Test, VARIABLES};

pub struct Toy;

#[derive(Clone, Copy)]
pub struct Number(pub Term);

#[derive(Clone, Default)]
pub struct Variables(Vec<Term>);

#[derive(Clone, Copy, PartialEq)]
pub enum Jump {
    Break,
    Throw,
    Fail,
}

pub struct Machine {
    pub context: Context<Toy>,
    references: [Rc<Term>; 2],
}

pub const NOTHING: Number = Number(Term::FALSE);

impl Merge for Number {
    fn merge(test: Term, then: &Number, otherwise: &Number) -> Number {
        Number(test.ite(then.0, otherwise.0))
    }
}

impl Merge for Variables {
    fn merge(test: Term, then: &Variables, otherwise: &Variables) -> Variables {
        Variables(then.0.iter().zip(&otherwise.0).map(|(then, otherwise)| test.ite(*then, *otherwise)).collect())
    }
}

impl Domain for Toy {
    type Value = Number;
    type Locals = Variables;
    type Object = Term;
    type Field = usize;
    type Modifies = usize;
    type Jump = Jump;

    fn same(one: &Term, other: &Term) -> Term {
        one.equals(*other)
    }

    fn is_made_after(_: &Term, _: u32) -> bool {
        false
    }

    fn allocates(_: &usize) -> bool {
        false
    }

    fn reaches(forgotten: &usize, _: u32, _: &Term, field: &usize) -> Term {
        (forgotten == field).into()
    }

    fn is_empty(_: &usize) -> bool {
        false
    }

    fn is_private(_: &Term, _: u32) -> bool {
        false
    }
}

impl Interpreter<Toy> for Machine {
    fn context(&mut self) -> &mut Context<Toy> {
        &mut self.context
    }

    fn unknown_field(&mut self, layer: &Heap<Toy>, object: &Rc<Term>, field: &usize) -> Number {
        Number(Term::apply(
            &format!("field{field}@{}", layer.time()),
            Sort::Int,
            &[layer.rounds(), &[**object]].concat(),
        ))
    }

    fn field_at_birth(&mut self, _: &Rc<Term>, _: &usize) -> Number {
        unreachable!("the toy language makes no object")
    }

    fn field_before_birth(&mut self, _: &Rc<Term>, _: &usize) -> Number {
        unreachable!("the toy language makes no object")
    }

    fn charge(&mut self) {}
}

impl Certificate<Toy, Machine> for Claims {
    fn covers_change(&self, _: &mut Machine, _: &Step<Toy>, layer: &Heap<Toy>) -> Term {
        match layer.change() {
            Change::Write { field, .. } | Change::Havoc { modifies: field, .. } => self.fields.contains(field).into(),
            Change::Start | Change::Merge { .. } => Term::TRUE,
        }
    }

    fn covers_variables(&self, machine: &mut Machine, step: &Step<Toy>) -> Term {
        let others = (0..VARIABLES).filter(|variable| !self.variables.contains(variable));
        Term::all(others.map(|variable| machine.variable(variable).equals(step.head.locals.0[variable])))
    }

    fn failure(&self, _: &mut Machine) -> (Jump, Number) {
        (Jump::Fail, NOTHING)
    }
}

impl Machine {
    pub fn new() -> Machine {
        let mut context = Context::<Toy>::default();
        context.locals_mut().0 = (0..VARIABLES).map(|_| context.fresh("input", Sort::Int)).collect();
        Machine { references: [(); 2].map(|()| Rc::new(context.fresh("object", Sort::Int))), context }
    }

    pub fn variable(&self, variable: usize) -> Term {
        self.context.locals().0[variable]
    }

    /// An uncaught throw is allowed.
    pub fn close(mut self, end: Result<(), Stopped>) -> Obligations<()> {
        let exits = self.context.take_exits(0, |_| true);
        self.context.close(end, exits.into_iter().map(|exit| ((exit.jump == Jump::Fail).then_some(()), exit)).collect())
    }

    pub fn run(&mut self, statements: &[Statement]) -> Result<(), Stopped> {
        statements.iter().try_for_each(|statement| match statement {
            Statement::Set(variable, value) => {
                self.context.locals_mut().0[*variable] = self.value(value);
                Ok(())
            }
            Statement::Store(reference, field, value) => {
                let value = Number(self.value(value));
                self.context.write(Term::TRUE, &self.references[*reference], field, &value);
                Ok(())
            }
            Statement::If(test, then, otherwise) => {
                let test = self.test(test);
                let other = self.context.fork(test);
                let first = self.run(then).map(|()| self.context.suspend());
                self.context.resume(other);
                let second = self.run(otherwise).map(|()| self.context.suspend());
                self.join(first.into_iter().chain(second))
            }
            Statement::Assert(test) => {
                self.leave_unless(test, Jump::Fail);
                Ok(())
            }
            Statement::Throw => Err(self.context.exit(Jump::Throw, NOTHING)),
            Statement::Catch(body) => self.catch(Jump::Throw, |machine| machine.run(body)),
            Statement::While(test, body, claims) => self.catch(Jump::Break, |it| Err(it.summarise(test, body, claims))),
        })
    }

    fn summarise(&mut self, test: &Test, body: &[Statement], claims: &Claims) -> Stopped {
        let outer = self.context.rounds().to_vec();
        let index = Function::fresh("round", Role::Index).apply(Sort::Int, &outer);
        self.context.rounds_mut().push(index);
        claims.fields.iter().for_each(|field| self.context.havoc(*field));
        let functions: Vec<Function> = (0..VARIABLES).map(|_| Function::fresh("carried", Role::Plain)).collect();
        let at = |variable: usize, round| functions[variable].apply(Sort::Int, &[&outer[..], &[round]].concat());
        for variable in &claims.variables {
            self.context.locals_mut().0[*variable] =
                index.is_zero().ite(self.variable(*variable), at(*variable, index));
        }
        let (history, step) = (History::open(&mut self.context), self.context.begin_step());
        self.leave_unless(test, Jump::Break);
        let stopped = match self.run(body).and_then(|()| check_step(self, &step, claims)) {
            Err(stopped) => history.close_empty(stopped),
            Ok(checked) => {
                let links = Term::all(claims.variables.iter().map(|it| at(*it, index + 1).equals(self.variable(*it))));
                let mut recurrence = history.recur(&self.context, checked, links);
                let formulas: Vec<Term> =
                    claims.least.iter().map(|(it, least)| at(*it, index).ge(Term::int(*least))).collect();
                recurrence.propose(&mut self.context, &formulas, Stage::Linear);
                recurrence.close(self, (&[index - 1], false), |_, _| Term::TRUE)
            }
        };
        self.context.rounds_mut().pop();
        stopped
    }

    fn catch(&mut self, jump: Jump, run: impl FnOnce(&mut Self) -> Result<(), Stopped>) -> Result<(), Stopped> {
        let mark = self.context.exits().len();
        let normal = run(self).map(|()| self.context.suspend());
        let caught = self.context.take_exits(mark, |own| *own == jump);
        self.join(caught.into_iter().map(|exit| exit.state).chain(normal))
    }

    fn join(&mut self, paths: impl Iterator<Item = Suspended<Toy>>) -> Result<(), Stopped> {
        self.context.join(paths.map(|path| (path, NOTHING)).collect()).map(drop)
    }

    fn leave_unless(&mut self, test: &Test, jump: Jump) {
        let test = self.test(test);
        let rest = self.context.fork(!test);
        self.context.exit(jump, NOTHING);
        self.context.resume(rest);
    }

    fn test(&mut self, Test(left, right): &Test) -> Term {
        self.value(left).le(self.value(right))
    }

    fn value(&mut self, expression: &Expression) -> Term {
        match expression {
            Expression::Constant(number) => Term::int(*number),
            Expression::Variable(variable) => self.variable(*variable),
            Expression::Load(reference, field) => {
                let (heap, object) = (self.context.heap().clone(), self.references[*reference].clone());
                read(self, &heap, &object, field).0
            }
            Expression::Sum(left, right) => self.value(left) + self.value(right),
        }
    }
}
