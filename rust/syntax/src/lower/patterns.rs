//! Pattern matching. A pattern becomes a test that binds its variables as it goes, as Ruby's own compiler has it.

use rtr_ir::code::{Intrinsic, Kind, Local, Node};
use ruby_prism as prism;

use super::build::At;
use super::{Lowered, Lowerer, Position, Unsupported};

/// The value that a pattern is matched against.
#[derive(Clone, Copy)]
struct Subject<'a> {
    value: &'a Local,
    /// Ruby calls `deconstruct` on the subject of a `case` once, however many clauses ask.
    deconstructed: Option<&'a Local>,
    /// Says whether the latest failure was a missing key, where that decides the class of the error.
    lacked_key: Option<&'a Local>,
}

impl<'a> Subject<'a> {
    fn new(value: &'a Local) -> Subject<'a> {
        Subject { value, deconstructed: None, lacked_key: None }
    }

    /// Starts `test` with no memory of an earlier failure.
    fn afresh(self, at: &At, test: Node) -> Node {
        at.sequence(self.lacked_key.map(|flag| at.set(flag, at.bool(false))).into_iter().chain([test]).collect())
    }

    fn failure(self, at: &At) -> Node {
        let raise = |error| at.intrinsic(error, [at.get(self.value)]);
        match self.lacked_key {
            Some(flag) => at.branch(at.get(flag), raise(Intrinsic::NoMatchingKey), raise(Intrinsic::NoMatch)),
            None => raise(Intrinsic::NoMatch),
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn case_in(&mut self, at: &At, case: &prism::CaseMatchNode<'_>, position: Position) -> Lowered {
        let mut steps = Vec::new();
        let value = self.optional(at, case.predicate(), Position::Used);
        let value = self.keep(at, value, &mut steps);
        let deconstructed = self.keep(at, at.nil(), &mut steps);
        let is_lone = case.conditions().len() == 1 && case.else_clause().is_none();
        let lacked_key = is_lone.then(|| self.keep(at, at.bool(false), &mut steps));
        let subject = Subject { value: &value, deconstructed: Some(&deconstructed), lacked_key: lacked_key.as_ref() };

        self.deeper(case.conditions().len(), |this| {
            let mut clauses = Vec::new();
            for clause in case.conditions().iter().filter_map(|clause| clause.as_in_node()) {
                let test = this.guarded_pattern(&clause.pattern(), subject)?;
                clauses.push((test, this.statements(at, clause.statements(), position)));
            }
            let otherwise = case.else_clause().map(|clause| this.lower(&clause.as_node(), position));
            steps.push(at.first_of(clauses, otherwise.unwrap_or_else(|| subject.failure(at))));
            Ok(at.sequence(steps))
        })
    }

    /// `value in pattern`.
    pub(super) fn pattern_test(&mut self, at: &At, node: &prism::MatchPredicateNode<'_>) -> Lowered {
        let mut steps = Vec::new();
        let value = self.value(&node.value());
        let value = self.keep(at, value, &mut steps);
        let deconstructed = self.keep(at, at.nil(), &mut steps);
        let subject = Subject { deconstructed: Some(&deconstructed), ..Subject::new(&value) };
        steps.push(at.branch(self.pattern(&node.pattern(), subject)?, at.bool(true), at.bool(false)));
        Ok(at.sequence(steps))
    }

    /// `value => pattern`.
    pub(super) fn pattern_demand(&mut self, at: &At, node: &prism::MatchRequiredNode<'_>) -> Lowered {
        let mut steps = Vec::new();
        let value = self.value(&node.value());
        let value = self.keep(at, value, &mut steps);
        let deconstructed = self.keep(at, at.nil(), &mut steps);
        let lacked_key = self.keep(at, at.bool(false), &mut steps);
        let subject = Subject { value: &value, deconstructed: Some(&deconstructed), lacked_key: Some(&lacked_key) };
        steps.push(at.branch(self.pattern(&node.pattern(), subject)?, at.nil(), subject.failure(at)));
        Ok(at.sequence(steps))
    }

    /// Prism shows a guard as an `if` or `unless` whose body is the pattern.
    fn guarded_pattern(&mut self, node: &prism::Node<'_>, subject: Subject<'_>) -> Lowered {
        let at = self.at(&node.location());
        let (body, guard) = cast!(node, {
            as_if_node(guarded) => (guarded.statements(), self.value(&guarded.predicate())),
            as_unless_node(guarded) => (guarded.statements(), at.not(self.value(&guarded.predicate()))),
            _ => return self.pattern(node, subject),
        });
        let pattern = body.and_then(|body| body.body().first()).ok_or(Unsupported("a guard with no pattern"))?;
        Ok(at.and(self.pattern(&pattern, subject)?, guard))
    }

    fn pattern(&mut self, node: &prism::Node<'_>, subject: Subject<'_>) -> Lowered {
        let at = &self.at(&node.location());
        let equal = |pattern| Ok(at.case_equal(pattern, at.get(subject.value)));
        self.deeper(1, |this| {
            cast!(node, {
                as_local_variable_target_node(_) => this.bind(at, node, at.get(subject.value)),
                as_implicit_node(implicit) => this.pattern(&implicit.value(), subject),
                as_parentheses_node(group) => {
                    let inner = group.body().ok_or(Unsupported("an empty pattern"))?;
                    let first = inner.as_statements_node().and_then(|statements| statements.body().first());
                    this.pattern(&first.unwrap_or(inner), subject)
                },
                as_capture_pattern_node(capture) => {
                    let test = this.pattern(&capture.value(), subject)?;
                    Ok(at.and(test, this.bind(at, &capture.target().as_node(), at.get(subject.value))?))
                },
                as_alternation_pattern_node(either) => {
                    let left = this.pattern(&either.left(), subject)?;
                    Ok(at.or(left, subject.afresh(at, this.pattern(&either.right(), subject)?)))
                },
                as_array_pattern_node(array) => this.array_pattern(at, &array, subject),
                as_find_pattern_node(find) => this.find_pattern(at, &find, subject),
                as_hash_pattern_node(hash) => this.hash_pattern(at, &hash, subject),
                as_pinned_variable_node(pin) => equal(this.value(&pin.variable())),
                as_pinned_expression_node(pin) => equal(this.value(&pin.expression())),
                _ => equal(this.value(node)),
            })
        })
    }

    fn bind(&mut self, at: &At, variable: &prism::Node<'_>, value: Node) -> Lowered {
        let mut steps = Vec::new();
        let target = self.target(variable, &mut steps)?;
        steps.extend([self.store(at, target, value), at.bool(true)]);
        Ok(at.sequence(steps))
    }

    /// Matches an element or a value of the subject.
    fn part(&mut self, at: &At, pattern: &prism::Node<'_>, part: Node, whole: Subject<'_>) -> Lowered {
        let mut steps = Vec::new();
        let value = self.keep(at, part, &mut steps);
        steps.push(self.pattern(pattern, Subject { lacked_key: whole.lacked_key, ..Subject::new(&value) })?);
        Ok(at.sequence(steps))
    }

    /// The test of the `Point` in `Point[x, y]` or `Point(x:, y:)`.
    fn class_test(&mut self, at: &At, class: Option<prism::Node<'_>>, subject: Subject<'_>) -> Vec<Node> {
        class.iter().map(|class| at.case_equal(self.value(class), at.get(subject.value))).collect()
    }

    /// Adds the test that the subject deconstructs, and gives the variable that then holds the Array.
    fn deconstruct(&mut self, at: &At, subject: Subject<'_>, tests: &mut Vec<Node>) -> Local {
        let array = subject.deconstructed.cloned().unwrap_or_else(|| self.scopes.temporary());
        let fetch = at.set(&array, at.intrinsic(Intrinsic::Deconstruct, [at.get(subject.value)]));
        tests.push(if subject.deconstructed.is_some() { at.or(at.get(&array), fetch) } else { fetch });
        array
    }

    fn array_pattern(&mut self, at: &At, pattern: &prism::ArrayPatternNode<'_>, subject: Subject<'_>) -> Lowered {
        let mut tests = self.class_test(at, pattern.constant(), subject);
        let array = &self.deconstruct(at, subject, &mut tests);
        let (before, after) = (pattern.requireds().len(), pattern.posts().len());
        let comparison = if pattern.rest().is_some() { ">=" } else { "==" };
        tests.push(at.operator(at.intrinsic(Intrinsic::Length, [at.get(array)]), comparison, at.count(before + after)));

        for (index, item) in pattern.requireds().iter().enumerate() {
            let part = at.intrinsic(Intrinsic::ItemAt, [at.get(array), at.count(index)]);
            tests.push(self.part(at, &item, part, subject)?);
        }
        if let Some(rest) = pattern.rest().and_then(|rest| rest.as_splat_node()?.expression()) {
            let middle = at.intrinsic(Intrinsic::Middle, [at.get(array), at.count(before), at.count(after)]);
            tests.push(self.bind(at, &rest, middle)?);
        }
        for (index, item) in pattern.posts().iter().enumerate() {
            let operands = [at.get(array), at.count(before), at.count(after), at.count(index)];
            tests.push(self.part(at, &item, at.intrinsic(Intrinsic::TrailingItem, operands), subject)?);
        }
        Ok(at.all(tests))
    }

    fn find_pattern(&mut self, at: &At, pattern: &prism::FindPatternNode<'_>, subject: Subject<'_>) -> Lowered {
        let mut tests = self.class_test(at, pattern.constant(), subject);
        let array = &self.deconstruct(at, subject, &mut tests);
        let (length, index) = (&self.scopes.temporary(), &self.scopes.temporary());
        let past = |offset| at.operator(at.get(index), "+", at.count(offset));
        let width = pattern.requireds().len();
        tests.push(at.set(length, at.intrinsic(Intrinsic::Length, [at.get(array)])));

        // Whatever fails at one place, the failure of the whole is that there was no place.
        let quiet = Subject { lacked_key: None, ..subject };
        let was_in_search = std::mem::replace(&mut self.scopes.current.in_search, true);
        let items = pattern.requireds().iter().enumerate().map(|(offset, item)| {
            self.part(at, &item, at.intrinsic(Intrinsic::ItemAt, [at.get(array), past(offset)]), quiet)
        });
        let items = items.collect::<Lowered<_>>();
        self.scopes.current.in_search = was_in_search;
        tests.push(self.search(at, index, at.operator(past(width), "<=", at.get(length)), at.all(items?)));

        if let Some(left) = pattern.left().expression() {
            let dropped = at.operator(at.get(length), "-", at.get(index));
            tests.push(self.bind(at, &left, at.intrinsic(Intrinsic::Middle, [at.get(array), at.count(0), dropped]))?);
        }
        if let Some(right) = pattern.right().expression() {
            let rest = at.intrinsic(Intrinsic::Middle, [at.get(array), past(width), at.count(0)]);
            tests.push(self.bind(at, &right, rest)?);
        }
        Ok(at.all(tests))
    }

    fn hash_pattern(&mut self, at: &At, pattern: &prism::HashPatternNode<'_>, subject: Subject<'_>) -> Lowered {
        let mut pairs = Vec::new();
        for pair in pattern.elements().iter().filter_map(|pair| pair.as_assoc_node()) {
            let key = pair.key().as_symbol_node().ok_or(Unsupported("a hash pattern whose key is not a Symbol"))?;
            pairs.push((self.symbol(&key)?, pair.value()));
        }
        let symbol = |name: &rtr_ir::Name| at.node(Kind::Symbol(name.clone()));
        let keys = || at.array(pairs.iter().map(|(key, _)| symbol(key)));
        let rest = pattern.rest().and_then(|rest| rest.as_assoc_splat_node()?.value());
        // `{}` and `**nil` both refuse other keys.
        let is_exact = pattern.rest().map_or(pairs.is_empty(), |rest| rest.as_no_keywords_parameter_node().is_some());

        let mut tests = self.class_test(at, pattern.constant(), subject);
        let hash = &self.scopes.temporary();
        let wanted = if is_exact || rest.is_some() { at.nil() } else { keys() };
        tests.push(at.set(hash, at.intrinsic(Intrinsic::DeconstructKeys, [at.get(subject.value), wanted])));
        for (key, value) in &pairs {
            let mut has_key = at.intrinsic(Intrinsic::HasKey, [at.get(hash), symbol(key)]);
            if let Some(flag) = subject.lacked_key {
                has_key = at.or(has_key, at.not(at.set(flag, at.bool(true))));
            }
            tests.push(has_key);
            tests.push(self.part(at, value, at.intrinsic(Intrinsic::ValueAt, [at.get(hash), symbol(key)]), subject)?);
        }
        let others = at.intrinsic(Intrinsic::Without, [at.get(hash), keys()]);
        match rest {
            Some(rest) => tests.push(self.bind(at, &rest, others)?),
            None if is_exact => tests.push(at.intrinsic(Intrinsic::NoKeys, [others])),
            None => {}
        }
        Ok(at.all(tests))
    }
}
