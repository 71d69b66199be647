//! Walks a body once, to gather its evidence.

use rtr_ir::Name;
use rtr_ir::code::{
    Arguments, BlockArgument, Body, Call, ConstantScope, Entry, Intrinsic, Item, Kind, Node, Parameters, Variable,
};
use rtr_ir::world::{ClassId, Contents, Datum, Definition, Lookup, Method, ScopeId};
use rustc_hash::FxHashMap;

use super::evidence::{Evidence, Onward, Survey, extend_with_new};
use super::sketch::{Keys, Sketch};
use crate::program::Program;

const OPERATORS: &str = "+ - / % * < <= > >= <=>";
const EQUALITIES: &str = "== != === eql?";
const CLASS_TESTS: &str = "is_a? kind_of? instance_of?";
const LOOKUPS: &str = "[] fetch key? has_key? include? member?";
/// They take another Array.
const JOINS: &str = "zip product union difference intersection";
pub const PICKS: &str = "first last pop shift min max sample find detect fetch at [] sum min_by max_by";
pub const COPIES: &str = "dup clone freeze select reject reverse sort sort_by uniq compact take drop";
const CHANGES: &str = "<< []= push unshift append prepend insert concat store add merge! update replace";
/// A block of several parameters takes their elements apart.
const UNPACKS: &str = "each map flat_map collect select reject any? all? find sum sort_by to_h";
/// Every object has these, so they say nothing.
const UNIVERSAL: &str = "== != === eql? equal? ! nil? is_a? kind_of? instance_of? respond_to? class inspect hash dup \
                         clone freeze frozen? to_s tap then send __send__ public_send object_id";

pub fn among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// A parameter or an instance variable, and the way down to a part of it.
#[derive(Clone)]
struct Place {
    root: Name,
    steps: Vec<Step>,
}

#[derive(Clone)]
enum Step {
    Element,
    Key(Name),
    Member(Name),
}

struct Surveyor<'s, 'p> {
    program: &'s mut Program<'p>,
    class: ClassId,
    method: &'s Method,
    scope: Option<ScopeId>,
    /// What the locals of each enclosing body hold.
    levels: Vec<FxHashMap<Name, Place>>,
    survey: Survey,
}

pub fn survey(program: &mut Program, class: ClassId, method: &Method, scope: Option<ScopeId>, body: &Body) -> Survey {
    let own = names(&body.parameters).map(|name| (name.clone(), Place::of(name))).collect();
    let survey = Survey { yields: body.parameters.block.is_some(), ..Survey::default() };
    let mut surveyor = Surveyor { program, class, method, scope, levels: vec![own], survey };
    let keywords = body.parameters.keywords.iter().filter_map(|(name, default)| Some((name, default.as_ref()?)));
    for (name, default) in body.parameters.optional.iter().map(|(name, default)| (name, default)).chain(keywords) {
        surveyor.liken(Some(&Place::of(name)), default);
    }
    surveyor.walk(&body.code);
    surveyor.survey
}

fn is_given_first(call: &Call, name: &Name) -> bool {
    let Some(Item::One(Node { kind: Kind::Get(Variable::Local(first)), .. })) = call.arguments.positional.first()
    else {
        return false;
    };
    first.name == *name && matches!(call.receiver.kind, Kind::SelfValue)
}

fn is_writer(name: &str) -> bool {
    name.ends_with('=') && name.starts_with(char::is_alphabetic)
}

pub fn names(parameters: &Parameters) -> impl Iterator<Item = &Name> {
    let optional = parameters.optional.iter().map(|(name, _)| name);
    let keywords = parameters.keywords.iter().map(|(name, _)| name);
    parameters.required.iter().chain(optional).chain(&parameters.rest).chain(&parameters.trailing).chain(keywords)
}

impl Place {
    fn of(root: &Name) -> Place {
        Place { root: root.clone(), steps: Vec::new() }
    }

    fn part(&self, step: Step) -> Place {
        Place { root: self.root.clone(), steps: [&self.steps[..], &[step]].concat() }
    }
}

impl Surveyor<'_, '_> {
    /// Gives the place whose value the node has, if it is one.
    fn walk(&mut self, node: &Node) -> Option<Place> {
        match &node.kind {
            Kind::Get(Variable::Local(local)) => self.level(local.depth)?.get(&local.name).cloned(),
            Kind::Get(Variable::Instance(name)) => Some(self.field(name)),
            Kind::Set(variable, value) => self.assign(variable, value),
            Kind::Sequence(nodes) => nodes.iter().fold(None, |_, node| self.walk(node)),
            Kind::If { test, then, otherwise } => {
                self.test(test);
                let classed = self.classed_parameter(test).map(|name| (name, then.span.clone()));
                self.survey.classed.extend(classed);
                [self.walk(then), self.walk(otherwise)].into_iter().flatten().next()
            }
            Kind::And(left, right) => {
                self.test(left);
                self.walk(right)
            }
            Kind::Or(left, right) => {
                let place = self.test(left);
                self.liken(place.as_ref(), right);
                let other = self.walk(right);
                place.or(other)
            }
            Kind::Call(call) => self.call(node, call),
            Kind::Intrinsic(intrinsic, operands) => self.intrinsic(*intrinsic, operands),
            _ => {
                self.walk_parts(node);
                None
            }
        }
    }

    fn walk_parts(&mut self, node: &Node) {
        let parts: Vec<&Node> = match &node.kind {
            Kind::While { test, body, .. } => {
                self.test(test);
                vec![body]
            }
            Kind::Super(arguments) => {
                let places = self.arguments(arguments, None);
                return self.pass_on(&places, self.class, &self.method.name, Some(self.method.owner));
            }
            Kind::Yield(arguments) => {
                self.survey.yields = true;
                return drop(self.arguments(arguments, None));
            }
            Kind::Lambda(body) => return self.block(body, None, ""),
            Kind::Concat(nodes) => nodes.iter().collect(),
            Kind::Array(items) => items.iter().map(|(Item::One(node) | Item::Splat(node))| node).collect(),
            Kind::Hash(entries) => entries.iter().map(|(Entry::Pair(_, node) | Entry::Splat(node))| node).collect(),
            Kind::Range { from: first, to: second, .. } | Kind::Ensure { body: first, cleanup: second } => {
                vec![first, second]
            }
            Kind::Return(value) | Kind::Break(value) | Kind::Next(value) => vec![value],
            Kind::Rescue { body, handlers, otherwise } => {
                let handlers = handlers.iter().map(|handler| &handler.body);
                [&**body].into_iter().chain(handlers).chain(otherwise.as_deref()).collect()
            }
            _ => Vec::new(),
        };
        parts.into_iter().for_each(|part| drop(self.walk(part)));
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, operands: &[Node]) -> Option<Place> {
        if let (Intrinsic::Falsy | Intrinsic::IsNil, [value]) = (intrinsic, operands) {
            self.test(value);
            return None;
        }
        let place = operands.iter().map(|operand| self.walk(operand)).collect::<Vec<_>>().into_iter().next()??;
        match intrinsic {
            Intrinsic::Destructure | Intrinsic::Deconstruct | Intrinsic::DeconstructKeys => Some(place),
            Intrinsic::HasKey => {
                let value = self.index(&place, operands.get(1));
                self.note_test(&value, &operands[0]);
                None
            }
            Intrinsic::ItemAt | Intrinsic::ValueAt => Some(self.index(&place, operands.get(1))),
            _ => None,
        }
    }

    fn assign(&mut self, variable: &Variable, value: &Node) -> Option<Place> {
        let place = self.walk(value);
        match (variable, &place) {
            (Variable::Local(local), Some(place)) => {
                drop(self.level(local.depth)?.insert(local.name.clone(), place.clone()))
            }
            // `rows = convert(rows)` is taken to leave it much as it was.
            (Variable::Local(local), None) if matches!(&value.kind, Kind::Call(call) if !is_given_first(call, &local.name)) =>
            {
                self.level(local.depth)?.remove(&local.name);
            }
            (Variable::Instance(name), _) => {
                let (field, onward) = (self.field(name), Onward::Field(self.class, name.clone()));
                self.survey.changes.insert(name.clone());
                if Sketch::like(value).is_none() && !matches!(value.kind, Kind::Nil) {
                    self.survey.computed.insert(name.clone());
                }
                self.liken(Some(&field), value);
                place.iter().for_each(|place| self.at(place).onward.push(onward.clone()));
            }
            _ => {}
        }
        place
    }

    fn call(&mut self, node: &Node, call: &Call) -> Option<Place> {
        let (name, receiver) = (&*call.name, self.walk(&call.receiver));
        let places = self.arguments(&call.arguments, receiver.as_ref().map(|place| (place, name)));
        let argument = match call.arguments.positional.first() {
            Some(Item::One(argument)) => Some(argument),
            _ => None,
        };
        if let Some(Some(place)) = places.first() {
            self.operand(place, call);
        }
        let Some(receiver) = receiver else { return self.call_elsewhere(call, &places) };
        if !among(UNIVERSAL, name) {
            self.at(&receiver).calls.insert(call.name.clone());
        }
        self.at(&receiver).is_spelt |= name == "to_s";
        self.at(&receiver).is_optional |= name == "nil?";
        if (among(CHANGES, name) || is_writer(name)) && receiver.root.starts_with('@') {
            self.survey.changes.insert(receiver.root.clone());
        }
        match argument {
            None if name == "nil?" || name == "!" => self.note_test(&receiver, node),
            Some(Node { kind: Kind::Nil, .. }) if among(EQUALITIES, name) => self.note_test(&receiver, node),
            Some(other) if among(OPERATORS, name) || among(EQUALITIES, name) || name == "=~" => {
                self.liken(Some(&receiver), other);
                self.note_size(&receiver, other);
            }
            Some(Node { kind: Kind::Symbol(asked), .. }) if name == "respond_to?" => {
                self.at(&receiver).asked.insert(asked.clone());
            }
            Some(class) if among(CLASS_TESTS, name) => self.note_class(&receiver, class),
            _ => {}
        }
        if among(PICKS, name) {
            return Some(self.index(&receiver, argument));
        }
        if among(COPIES, name) {
            return Some(receiver);
        }
        let member =
            (argument.is_none() && !among(UNIVERSAL, name)).then(|| receiver.part(Step::Member(call.name.clone())));
        member.inspect(|member| _ = self.at(member))
    }

    /// What being the first argument says of a value.
    fn operand(&mut self, place: &Place, call: &Call) {
        let name = &*call.name;
        if name == "===" {
            self.note_class(place, &call.receiver);
        }
        if among(OPERATORS, name) || among(EQUALITIES, name) || matches!(call.receiver.kind, Kind::Regexp { .. }) {
            self.liken(Some(place), &call.receiver);
        }
        if among(JOINS, name) {
            self.at(place).calls.insert("to_ary".into());
        }
        if among(LOOKUPS, name) {
            let like = self.first_key(&call.receiver, name);
            extend_with_new(&mut self.at(place).likes, like.as_slice());
        }
        if among(OPERATORS, name) {
            self.at(place).calls.insert(call.name.clone());
        }
    }

    fn call_elsewhere(&mut self, call: &Call, places: &[Option<Place>]) -> Option<Place> {
        let own = matches!(call.receiver.kind, Kind::SelfValue);
        let module = if own { self.program.class(self.class).attached } else { self.module(&call.receiver) };
        if let Some(module) = module {
            let singleton = self.program.class(module).object.class;
            let (class, name) =
                if &*call.name == "new" { (module, &"initialize".into()) } else { (singleton, &call.name) };
            self.pass_on(places, class, name, None);
            if class != singleton {
                self.pass_on(places, singleton, &call.name, None);
            }
        }
        if !own {
            return None;
        }
        self.survey.own_calls.insert(call.name.clone());
        self.pass_on(places, self.class, &call.name, None);
        match &self.program.method(self.class, &call.name, None)?.definition {
            Definition::Reader { field } | Definition::MemberReader { member: field } => Some(self.field(field)),
            _ => None,
        }
    }

    fn pass_on(&mut self, places: &[Option<Place>], class: ClassId, method: &Name, after: Option<ClassId>) {
        extend_with_new(&mut self.survey.callees, &[(class, method.clone(), after)]);
        for (position, place) in places.iter().enumerate() {
            let onward = Onward::Argument { class, method: method.clone(), after, position };
            place.iter().for_each(|place| self.at(place).onward.push(onward.clone()));
        }
    }

    /// Gives the place of each positional argument. A block is taken to be given the receiver's elements.
    fn arguments(&mut self, arguments: &Arguments, receiver: Option<(&Place, &str)>) -> Vec<Option<Place>> {
        let place = |item: &Item| match item {
            Item::One(node) => self.walk(node),
            Item::Splat(node) => self.walk(node).map(|place| place.part(Step::Element)),
        };
        let places = arguments.positional.iter().map(place).collect();
        arguments.keywords.iter().for_each(|(Entry::Pair(_, node) | Entry::Splat(node))| drop(self.walk(node)));
        let (element, iterator) =
            (receiver.map(|(place, _)| place.part(Step::Element)), receiver.map_or("", |(_, name)| name));
        match &arguments.block {
            Some(BlockArgument::Literal(body)) => self.block(body, element, iterator),
            Some(BlockArgument::Value(value)) => match (&value.kind, element) {
                (Kind::Symbol(name), Some(element)) => drop(self.at(&element).calls.insert(name.clone())),
                _ => drop(self.walk(value)),
            },
            None => {}
        }
        places
    }

    fn block(&mut self, body: &Body, element: Option<Place>, iterator: &str) {
        let names = &body.parameters.required;
        let level = match element {
            Some(pair) if names.len() > 1 && among(UNPACKS, iterator) => {
                self.at(&pair).sizes.least = names.len();
                self.at(&pair.part(Step::Element));
                names.iter().map(|name| (name.clone(), pair.part(Step::Element))).collect()
            }
            _ => names.get(usize::from(among("inject reduce", iterator))).cloned().zip(element).into_iter().collect(),
        };
        self.levels.push(level);
        self.walk(&body.code);
        self.levels.pop();
    }

    fn index(&mut self, place: &Place, index: Option<&Node>) -> Place {
        let part = match index.map(|index| &index.kind) {
            Some(Kind::Symbol(key)) => place.part(Step::Key(key.clone())),
            Some(Kind::String { text, .. }) => {
                self.at(place).key_class = Keys::Strings;
                place.part(Step::Key(text.clone()))
            }
            Some(Kind::Integer(position)) => {
                let sizes = &mut self.at(place).sizes;
                sizes.least = sizes.least.max(usize::try_from(position).map_or(1, |position| position + 1));
                place.part(Step::Element)
            }
            _ => place.part(Step::Element),
        };
        self.at(&part);
        part
    }

    fn test(&mut self, node: &Node) -> Option<Place> {
        self.walk(node).inspect(|place| self.note_test(place, node))
    }

    fn note_test(&mut self, place: &Place, node: &Node) {
        self.at(place).tested.get_or_insert(node.span.start);
    }

    /// The parameter in a test such as `String === text` or `text.is_a?(String)`.
    fn classed_parameter(&mut self, test: &Node) -> Option<Name> {
        let Kind::Call(call) = &test.kind else { return None };
        let [Item::One(argument)] = &call.arguments.positional[..] else { return None };
        let (value, class) = match &*call.name {
            "===" => (argument, &call.receiver),
            name if among(CLASS_TESTS, name) => (&call.receiver, argument),
            _ => return None,
        };
        let (Kind::Get(Variable::Local(local)), class) = (&value.kind, self.module(class)?) else { return None };
        let is_concrete = among("Integer Float String Symbol Array Hash", &self.program.class(class).name);
        let place = self.level(local.depth)?.get(&local.name)?;
        (is_concrete && place.steps.is_empty()).then(|| place.root.clone())
    }

    fn note_class(&mut self, place: &Place, class: &Node) {
        let class = self.module(class);
        extend_with_new(&mut self.at(place).classes, class.as_slice());
    }

    /// If the place is the size of something, that is compared with the number.
    fn note_size(&mut self, size: &Place, number: &Node) -> Option<()> {
        let (Step::Member(name), steps) = size.steps.split_last()? else { return None };
        among("size length count", name).then_some(())?;
        let number: usize = match (&number.kind, self.constant(number)) {
            (Kind::Integer(number), _) => number.try_into().ok()?,
            (_, Some(Datum::Integer { digits })) => digits.parse().ok()?,
            _ => return None,
        };
        let sizes = &mut self.at(&Place { root: size.root.clone(), steps: steps.to_vec() }).sizes;
        sizes.compared = sizes.compared.max(number);
        Some(())
    }

    fn liken(&mut self, place: Option<&Place>, literal: &Node) {
        place
            .into_iter()
            .for_each(|place| extend_with_new(&mut self.at(place).likes, Sketch::like(literal).as_slice()));
    }

    /// The class of the first key of a constant Hash, or of the first member of a constant list of names.
    fn first_key(&mut self, node: &Node, lookup: &str) -> Option<Sketch> {
        let Datum::Object { object } = self.constant(node).filter(|datum| self.program.module(datum).is_none())? else {
            return None;
        };
        let contents = self.program.contents(object.id);
        let first = match &*contents {
            Contents::Hash { pairs, .. } => &pairs.first()?.0,
            Contents::Array { items } | Contents::Set { items } if lookup.ends_with('?') => items.first()?,
            _ => return None,
        };
        match first {
            Datum::Symbol { .. } => Some(Sketch::Symbol),
            Datum::Object { object } if object.class == self.program.core.string => Some(Sketch::String),
            _ => None,
        }
    }

    fn module(&mut self, node: &Node) -> Option<ClassId> {
        let datum = self.constant(node)?;
        self.program.module(&datum)
    }

    fn constant(&mut self, node: &Node) -> Option<Datum> {
        let Kind::Constant(scope, name) = &node.kind else { return None };
        let name = name.clone();
        let lookup = match scope {
            ConstantScope::Lexical => Lookup::Constant { scope: self.scope?, name },
            ConstantScope::Top => Lookup::Member { within: None, name },
            ConstantScope::Within(outer) => Lookup::Member { within: Some(self.module(outer)?), name },
        };
        self.program.lookup(lookup)
    }

    fn field(&mut self, name: &Name) -> Place {
        self.survey.uses.entry(name.clone()).or_default();
        Place::of(name)
    }

    fn level(&mut self, depth: u32) -> Option<&mut FxHashMap<Name, Place>> {
        self.levels.iter_mut().rev().nth(depth as usize)
    }

    fn at(&mut self, place: &Place) -> &mut Evidence {
        place.steps.iter().fold(self.survey.uses.entry(place.root.clone()).or_default(), |evidence, step| match step {
            Step::Key(key) => evidence.keys.entry(key.clone()).or_default(),
            Step::Member(name) => evidence.members.entry(name.clone()).or_default(),
            Step::Element => evidence.element.get_or_insert_default(),
        })
    }
}
