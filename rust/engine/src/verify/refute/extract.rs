//! Reads small inputs out of the solver's model.
//!
//! Which terms to ask for depends on earlier answers (an Array's elements, on its size), so it takes a few rounds.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::replay::{Blueprint, Replay};
use rtr_ir::world::{ClassId, Contents, Datum, Layout};
use rtr_kernel::{Outcome, ResourceLimit};
use rtr_smt::{Model, Pattern, Query, Term};

use crate::machine::Machine;
use crate::state::Field;
use crate::value::{Atom, Float, Object, Proc, Seq, Skolem, Value};
use crate::verify::inputs::{self, Inputs};
use crate::verify::prove::Failure;
use crate::verify::run::Run;

const MOST_ROUNDS: usize = 10;
/// After this many in a row, the query itself is too hard for any wish to be tried on it.
const MOST_UNDECIDED: u32 = 4;
const MOST_SINGLE_WISHES: usize = 12;
const LARGEST: usize = 600;
const DEEPEST: usize = 12;

/// The state of the native classes that the prelude models.
const NATIVE: [(&str, &[&str]); 3] =
    [("BigDecimal", &["@__oddity", "@__amount"]), ("Date", &["@__day"]), ("Time", &["@__instant"])];

/// Why a term is wanted, which says what values are best for it. They are made small in this order.
#[derive(Clone, Copy, PartialEq)]
enum Want {
    /// A choice that decides which other terms are needed.
    Choice,
    Identity(ClassId),
    Size,
    Integer,
    Real,
    Text,
    /// Better false.
    Oddity,
    Plain,
}

struct Reader<'m, 'a, 'p> {
    machine: &'m mut Machine<'a, 'p>,
    model: Model,
    wanted: Vec<(Term, Want)>,
    complete: bool,
    objects: Vec<Blueprint>,
    identities: Vec<(ClassId, Term)>,
}

pub fn extract(machine: &mut Machine, run: &Run, failure: &Failure) -> Option<Replay> {
    let inputs = run.inputs.as_ref()?;
    // Where strings were too much for the solver, a rough solution may still point the way.
    let candidates = [(failure.path, false), (failure.path, true), (run.admitted, false)];
    candidates.into_iter().skip(usize::from(failure.undecided)).find_map(|(candidate, is_abstract)| {
        let mut query = Query::new(failure.switches.iter().copied());
        query.assert(candidate);
        if is_abstract && !query.abstract_strings() {
            return None;
        }
        let (objects, identities, wanted) = Default::default();
        Reader { machine, model: Model::default(), wanted, complete: false, objects, identities }
            .solve(inputs, &mut query)
    })
}

impl Reader<'_, '_, '_> {
    fn solve(&mut self, inputs: &Inputs, query: &mut Query) -> Option<Replay> {
        for _ in 0..MOST_ROUNDS {
            (self.complete, self.objects, self.identities, self.wanted) = (true, Vec::new(), Vec::new(), Vec::new());
            let replay = self.replay(inputs);
            if self.complete {
                return replay;
            }
            for (term, _) in &self.wanted {
                query.mention(*term);
            }
            query.instantiate();
            self.model = self.smallest(query)?;
        }
        None
    }

    /// Keeps each preference that is possible along with those before it.
    fn smallest(&mut self, query: &mut Query) -> Option<Model> {
        let ladders = self.preferences();
        let ideal: Vec<Term> = ladders.iter().filter_map(|ladder| ladder.first().copied()).collect();
        // A model that happens to grant a wish saves asking for it.
        let terms: Vec<Term> = self.wanted.iter().map(|(term, _)| *term).chain(ideal.iter().copied()).collect();
        let has_text = self.wanted.iter().any(|(_, why)| *why == Want::Text);
        // Unrolling comes next where loops were summarised, and its queries are far easier.
        let is_hurried = self.machine.findings.summarised && !self.machine.learned.predicates;
        let (undecided, most) = (Cell::new(0), if is_hurried { MOST_UNDECIDED / 2 } else { MOST_UNDECIDED });
        let mut ask = |wishes: &[Term], limit| {
            let outcome = self.machine.solver.ask(query, wishes, &terms, limit);
            undecided.set(if matches!(outcome, Outcome::Undecided) { undecided.get() + 1 } else { 0 });
            if let Outcome::Possible(model) = outcome { Some(model) } else { None }
        };
        if let Some(model) = ask(&ideal, ResourceLimit::Glance) {
            return Some(model);
        }
        // Strings need more steps than anything else that is this small.
        let glance =
            if has_text || undecided.get() > 0 && !is_hurried { ResourceLimit::Brief } else { ResourceLimit::Glance };
        let (mut kept, mut best) = (Vec::new(), None::<Model>);
        for ladder in ladders.iter().filter(|ladder| ladder[0] != Term::TRUE) {
            if kept.iter().any(|wish: &Term| wish.conjuncts().contains(&ladder[0])) {
                continue;
            }
            if best.as_ref().is_some_and(|model| model.get(ladder[0]) == Some(Term::TRUE)) {
                kept.push(ladder[0]);
                continue;
            }
            let mut rungs = ladder.iter().take_while(|_| undecided.get() < most);
            if let Some((wish, model)) =
                rungs.find_map(|wish| Some((*wish, ask(&[&kept[..], &[*wish]].concat(), glance)?)))
            {
                kept.push(wish);
                best = Some(model);
            }
        }
        best.or_else(|| if is_hurried && undecided.get() >= most { None } else { ask(&[], ResourceLimit::Brief) })
    }

    /// Each list runs from the best to the least that is still worth having.
    fn preferences(&self) -> Vec<Vec<Term>> {
        let each = |want: Want, wish: &dyn Fn(Term) -> Term| {
            Term::all(self.wanted.iter().filter(|(_, why)| *why == want).map(|(term, _)| wish(*term)))
        };
        let as_before = |term: Term| self.model.get(term).map_or(Term::TRUE, |value| term.equals(value));
        let mut apart = Vec::new();
        for (position, (id, class)) in
            self.wanted.iter().enumerate().filter(|(_, (_, why))| matches!(why, Want::Identity(_))).take(40)
        {
            apart.extend(
                self.wanted[..position].iter().filter(|(_, why)| why == class).map(|(other, _)| !id.equals(*other)),
            );
        }
        let dyadic = |limit: i32| each(Want::Real, &|real| (real * 8).floor().equals(real * 8) & real.abs().le(limit));
        let spelt = |ranges: &[(u32, u32)], most| {
            let pattern = Arc::new(Pattern::Repeat(Box::new(Pattern::Class(ranges.to_vec())), 0, Some(most)));
            each(Want::Text, &|text| text.matches(&pattern))
        };
        let mut ladders = vec![
            vec![each(Want::Choice, &as_before) & each(Want::Size, &as_before)],
            [1, 2, 3, 8, LARGEST as i32].map(|most| each(Want::Size, &|size| size.le(most))).to_vec(),
            vec![Term::all(apart.iter().copied())],
        ];
        ladders.push(vec![each(Want::Oddity, &|odd| !odd)]);
        let mut oddities: Vec<Term> =
            self.wanted.iter().filter(|(_, why)| *why == Want::Oddity).map(|(odd, _)| *odd).collect();
        if oddities.len() > MOST_SINGLE_WISHES {
            // Those of earlier rounds are mostly settled.
            oddities.sort_by_key(|odd| self.model.get(*odd).is_some());
        }
        if oddities.len() > 1 {
            ladders.extend(oddities.into_iter().take(MOST_SINGLE_WISHES).map(|odd| vec![!odd]));
        }
        if apart.len() > 1 {
            ladders.extend(apart.iter().take(10).map(|pair| vec![*pair]));
        }
        ladders.extend([
            [10, 400, 100_000].map(|most| each(Want::Integer, &|number| number.abs().le(most))).to_vec(),
            vec![dyadic(1000), each(Want::Real, &|real| real.abs().le(1_000_000))],
            vec![spelt(&[(97, 122)], 2), spelt(&[(10, 10), (32, 126)], 8), spelt(&[(0, 127)], 64)],
        ]);
        ladders
    }

    fn get(&mut self, term: Term, want: Want) -> Option<Term> {
        if !term.is_constant() && !self.wanted.contains(&(term, want)) {
            self.wanted.push((term, want));
        }
        let value = self.model.get(term);
        self.complete &= value.is_some();
        value
    }

    fn replay(&mut self, inputs: &Inputs) -> Option<Replay> {
        let receiver = self.value(&inputs.bindings.this, 0);
        let positional = self.items(&inputs.args.positional, 0);
        let keywords =
            inputs.args.keywords.as_ref().map(|table| (self.items(&table.keys, 0), self.items(&table.values, 0)));
        let (given, then) = (inputs.args.block.truthy(), self.provocation());
        let block = (self.get(given, Want::Oddity) == Some(Term::TRUE)).then(|| self.value(&inputs.args.block, 0));
        let (names, values) = keywords.unwrap_or((Some(Vec::new()), Some(Vec::new())));
        let named = |(name, value)| if let Datum::Symbol { name } = name { Some((name, value)) } else { None };
        Some(Replay {
            objects: std::mem::take(&mut self.objects),
            receiver: receiver?,
            positional: positional?,
            keywords: names?.into_iter().zip(values?).map(named).collect::<Option<_>>()?,
            block: block.flatten(),
            overload: self.machine.task.overload,
            then,
            written: Vec::new(),
        })
    }

    fn items(&mut self, items: &Seq, depth: usize) -> Option<Vec<Datum>> {
        let size = self.get(items.len(), Want::Size)?.as_usize().filter(|size| *size <= LARGEST)?;
        let read = |index| {
            let item = items.at(self.machine, Term::int(index));
            self.value(&item, depth + 1)
        };
        // Each is read even after one fails, so that one round asks for them all.
        (0..size).map(read).collect::<Vec<_>>().into_iter().collect()
    }

    fn value(&mut self, value: &Value, depth: usize) -> Option<Datum> {
        // Any field of a node may lead to more nodes, so those are cut short at once.
        let shallow = if self.machine.learned.predicates { 0 } else { 2 };
        let mut chosen = value.only();
        for case in value.cases().iter().filter(|_| value.only().is_none()) {
            // A subclass has the same identity as the class before it.
            let is_subclass = |object: &Rc<Object>| {
                value.objects().find(|(_, first)| first.id == object.id).is_some_and(|(_, first)| {
                    first.class != object.class && first.layout == object.layout && object.is_collection()
                })
            };
            if matches!(&case.atom, Atom::Object(object) if is_subclass(object))
                || matches!(case.atom, Atom::Other(_))
                || depth > shallow && matches!(case.atom, Atom::Object(_))
            {
                self.get(case.guard, Want::Oddity);
            }
            if self.get(case.guard, Want::Choice) == Some(Term::TRUE) {
                chosen = Some(&case.atom);
            }
        }
        Some(match chosen? {
            Atom::Nil | Atom::Unset => Datum::Nil,
            Atom::Bool(truth) => Datum::Bool { value: self.get(*truth, Want::Plain)?.as_bool()? },
            Atom::Int(number) => Datum::Integer { digits: self.get(*number, Want::Integer)?.as_int()?.to_string() },
            Atom::Rational(number) => {
                let number = self.get(*number, Want::Real)?.as_number()?;
                Datum::Rational { numerator: number.numer().to_string(), denominator: number.denom().to_string() }
            }
            Atom::Float(float) => {
                let parts = (
                    self.get(float.nan, Want::Oddity),
                    self.get(float.minus_zero, Want::Oddity),
                    self.get(float.value, Want::Real),
                );
                Datum::Float {
                    bits: Float { nan: parts.0?, minus_zero: parts.1?, value: parts.2? }.as_f64()?.to_bits(),
                }
            }
            Atom::Symbol(name) => Datum::Symbol { name: self.get(*name, Want::Text)?.as_text()? },
            Atom::Module(module) => Datum::Object { object: self.machine.program.class(*module).object },
            Atom::Object(object) if depth <= DEEPEST => self.object(object, depth)?,
            Atom::Proc(proc) => self.script(proc, depth)?,
            _ => return None,
        })
    }

    fn add(&mut self, class: ClassId, identity: Term, contents: Contents) -> Datum {
        self.identities.push((class, identity));
        self.objects.push(Blueprint { class, contents, fields: Vec::new(), constructor: None });
        Datum::Built { index: self.objects.len() - 1 }
    }

    /// A proc that gives what the model's calls of it gave.
    fn script(&mut self, proc: &Rc<Proc>, depth: usize) -> Option<Datum> {
        let calls: Vec<_> = self
            .machine
            .findings
            .yields
            .iter()
            .filter(|(called, ..)| Rc::ptr_eq(called, proc))
            .take(12)
            .cloned()
            .collect();
        let mut results: Vec<Value> = calls
            .into_iter()
            .filter(|(_, path, _)| self.get(*path, Want::Choice) == Some(Term::TRUE))
            .map(|(.., result)| result)
            .collect();
        if results.is_empty() {
            results.push(match &**proc {
                Proc::Input(Some((signature, bindings))) if depth < 3 => {
                    let skolem =
                        Skolem::new(format!("script{:?}", signature.result.span), Vec::new(), &self.machine.start(), 0);
                    self.machine.generate_loosely(&signature.result, bindings, &skolem.ordinary())
                }
                _ => Value::nil(),
            });
        }
        let results = self.items(&Seq::of(results), depth)?;
        Some(self.add(self.machine.program.core.proc, Term::FALSE, Contents::Script { results, actions: Vec::new() }))
    }

    /// The arguments of the adversary's first call.
    fn provocation(&mut self) -> Option<Vec<Datum>> {
        let calls: Vec<_> = self.machine.findings.provocations.iter().take(12).cloned().collect();
        let made: Vec<_> =
            calls.into_iter().filter(|(_, path, _)| self.get(*path, Want::Choice) == Some(Term::TRUE)).collect();
        self.items(&made.first()?.2, 0)
    }

    fn object(&mut self, object: &Rc<Object>, depth: usize) -> Option<Datum> {
        let identity = self.get(object.id, Want::Identity(object.class)).unwrap_or(object.id);
        if let Some(index) = self.identities.iter().position(|known| *known == (object.class, identity)) {
            return Some(Datum::Built { index });
        }
        let (index, datum) = (self.objects.len(), self.add(object.class, identity, Contents::Plain));
        if object.made().is_some() && inputs::constructs(self.machine) {
            return Some(datum);
        }
        let contents = self.contents(object, depth);
        let mut names: Vec<_> = Vec::new();
        if self.machine.has_annotations(object.class) {
            names.extend(self.machine.program.class(object.class).var_types.iter().map(|(name, _)| name.clone()));
        }
        names.extend(
            self.machine
                .findings
                .undeclared
                .iter()
                .chain(&self.machine.findings.ghost_fields)
                .filter(|(class, _)| *class == object.class)
                .map(|(_, name)| name.clone()),
        );
        let mut fields = Vec::new();
        for name in names {
            if !fields.iter().any(|(known, _)| *known == name) {
                fields.push((name.clone(), self.field(object, &name, depth)));
            }
        }
        self.objects[index].contents = contents?;
        self.objects[index].fields =
            fields.into_iter().map(|(name, value)| Some((name, value?))).collect::<Option<_>>()?;
        Some(datum)
    }

    fn at_start(&mut self, object: &Rc<Object>, field: &Field) -> Value {
        self.machine.read_in(&self.machine.start(), &Atom::Object(object.clone()).into(), field)
    }

    fn field(&mut self, object: &Rc<Object>, name: &str, depth: usize) -> Option<Datum> {
        let value = self.at_start(object, &Field::named(name));
        self.value(&value, depth + 1)
    }

    fn contents(&mut self, object: &Rc<Object>, depth: usize) -> Option<Contents> {
        let contents = object.is_collection().then(|| self.at_start(object, &Field::Contents));
        Some(match (object.layout, contents.as_ref().and_then(Value::only)) {
            (Layout::Plain | Layout::Exception, _) => Contents::Plain,
            (_, Some(Atom::Text(text))) => {
                Contents::String { text: self.get(*text, Want::Text)?.as_text()?.to_string() }
            }
            (_, Some(Atom::Seq(items))) => Contents::Array { items: self.items(items, depth)? },
            (Layout::Set, Some(Atom::Table(table))) => Contents::Set { items: self.items(&table.keys, depth)? },
            (_, Some(Atom::Table(table))) => {
                let (keys, values) = (self.items(&table.keys, depth), self.items(&table.values, depth));
                let is_known = !self.machine.constructed_defaults(object).is_empty();
                let default = if is_known { self.field(object, "@__default", depth) } else { Some(Datum::Nil) };
                Contents::Hash { pairs: keys?.into_iter().zip(values?).collect(), default: default? }
            }
            (Layout::Range, _) => {
                let [from, to, exclusive] =
                    ["@__begin", "@__end", "@__exclusive"].map(|name| self.field(object, name, depth));
                Contents::Range { from: from?, to: to?, exclusive: matches!(exclusive?, Datum::Bool { value: true }) }
            }
            (Layout::Struct, _) => {
                let members = self.machine.program.class(object.class).members.clone();
                let values: Vec<_> = members.iter().map(|member| self.field(object, member, depth)).collect();
                Contents::Struct { values: values.into_iter().collect::<Option<_>>()? }
            }
            _ => {
                let ancestors = self.machine.program.class(object.class).ancestors.clone();
                let names = NATIVE
                    .iter()
                    .find(|(class, _)| {
                        self.machine.program.named(class).is_some_and(|class| ancestors.contains(&class))
                    })?
                    .1;
                let fields: Vec<_> =
                    names.iter().map(|name| Some(((*name).into(), self.field(object, name, depth)?))).collect();
                Contents::Native { fields: fields.into_iter().collect::<Option<_>>()? }
            }
        })
    }
}
