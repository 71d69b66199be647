//! Branches, loops, jumps and exceptions.

use rtr_ir::code::{Handler, Intrinsic, Item, Kind, Local, Node, Variable};
use ruby_prism as prism;

use super::build::At;
use super::destructuring::Target;
use super::{Lowered, Lowerer, Position, Unsupported};

const MOST_NESTED_CLAUSES: usize = 64;

impl Lowerer<'_> {
    pub(super) fn control(&mut self, at: &At, node: &prism::Node<'_>, position: Position) -> Option<Lowered> {
        Some(cast!(node, {
            as_if_node(branch) => Ok(self.if_else(at, &branch, position)),
            as_unless_node(branch) => Ok(self.unless_else(at, &branch, position)),
            as_else_node(clause) => Ok(self.statements(at, clause.statements(), position)),
            as_and_node(both) => {
                // A falsy left side is the value, so `(a if b) && (c if d)` is two implications.
                let left = if position == Position::Conclusion { position } else { Position::Used };
                Ok(at.and(self.lower(&both.left(), left), self.lower(&both.right(), position)))
            },
            as_or_node(either) => Ok(at.or(self.value(&either.left()), self.lower(&either.right(), position))),
            as_case_node(case) => self.case_when(at, &case, position),
            as_while_node(repeat) => {
                Ok(self.while_loop(at, repeat.statements(), repeat.is_begin_modifier(), |this| {
                    this.value(&repeat.predicate())
                }))
            },
            as_until_node(repeat) => {
                Ok(self.while_loop(at, repeat.statements(), repeat.is_begin_modifier(), |this| {
                    this.at(&repeat.predicate().location()).not(this.value(&repeat.predicate()))
                }))
            },
            as_for_node(repeat) => self.for_loop(at, &repeat),
            as_return_node(jump) => {
                self.object(at.0.start, "a refinement cannot `return`");
                self.carried(at, jump.arguments()).map(|value| at.node(Kind::Return(value.into())))
            },
            as_break_node(jump) => self.loop_jump(at, jump.arguments(), Kind::Break),
            as_next_node(jump) => self.loop_jump(at, jump.arguments(), Kind::Next),
            as_retry_node(_) => Ok(at.node(Kind::Retry)),
            as_begin_node(begin) => self.begin(at, &begin, position),
            as_rescue_modifier_node(rescue) => {
                let body = self.lower(&rescue.expression(), position).into();
                let fallback = self.lower(&rescue.rescue_expression(), position);
                let handlers = vec![Handler { classes: Vec::new(), variable: None, body: fallback }];
                Ok(at.node(Kind::Rescue { body, handlers, otherwise: None }))
            },
            _ => return None,
        }))
    }

    fn if_else(&mut self, at: &At, node: &prism::IfNode<'_>, position: Position) -> Node {
        let test = self.value(&node.predicate());
        let then = self.statements(at, node.statements(), position);
        let otherwise = match node.subsequent() {
            None if position == Position::Conclusion => {
                self.implication(at, node.if_keyword_loc(), node.end_keyword_loc())
            }
            rest => self.optional(at, rest, position),
        };
        at.branch(test, then, otherwise)
    }

    fn unless_else(&mut self, at: &At, node: &prism::UnlessNode<'_>, position: Position) -> Node {
        let test = self.value(&node.predicate());
        let then = self.statements(at, node.statements(), position);
        let otherwise = match node.else_clause() {
            None if position == Position::Conclusion => {
                self.implication(at, Some(node.unless_keyword_loc()), node.end_keyword_loc())
            }
            rest => self.optional(at, rest.map(|rest| rest.as_node()), position),
        };
        at.branch(test, otherwise, then)
    }

    fn case_when(&mut self, at: &At, case: &prism::CaseNode<'_>, position: Position) -> Lowered {
        let mut steps = Vec::new();
        let subject = case.predicate().map(|subject| self.value(&subject));
        let subject = subject.map(|subject| self.keep(at, subject, &mut steps));
        let count = case.conditions().len();
        self.deeper(count.min(MOST_NESTED_CLAUSES), |this| {
            let mut clauses = Vec::new();
            for clause in case.conditions().iter().filter_map(|clause| clause.as_when_node()) {
                let tests = clause.conditions().iter().map(|test| this.when_test(&test, subject.as_ref()));
                let test = at.any(tests.collect::<Lowered<_>>()?);
                clauses.push((test, this.statements(at, clause.statements(), position)));
            }
            let otherwise = this.optional(at, case.else_clause().map(|clause| clause.as_node()), position);
            steps.push(match count > MOST_NESTED_CLAUSES {
                true => this.by_position(at, clauses, otherwise),
                false => at.first_of(clauses, otherwise),
            });
            Ok(at.sequence(steps))
        })
    }

    /// Finds the position of the first test that passes, and then its body by halving. Neither nests far.
    fn by_position(&mut self, at: &At, clauses: Vec<(Node, Node)>, otherwise: Node) -> Node {
        let number = |position: usize| at.node(Kind::Integer(position.into()));
        let (tests, mut bodies): (Vec<_>, Vec<_>) = clauses.into_iter().unzip();
        let tests = tests.into_iter().chain([at.bool(true)]).enumerate();
        let first = at.any(tests.map(|(position, test)| at.branch(test, number(position), at.nil())).collect());
        let mut steps = Vec::new();
        let position = self.keep(at, first, &mut steps);
        bodies.push(otherwise);
        steps.push(halved(at, &|limit| at.operator(at.get(&position), "<", number(limit)), 0, bodies));
        at.sequence(steps)
    }

    fn when_test(&mut self, node: &prism::Node<'_>, subject: Option<&Local>) -> Lowered {
        let at = self.at(&node.location());
        let test = |pattern| match subject {
            Some(subject) => at.case_equal(pattern, at.get(subject)),
            None => pattern,
        };
        match self.item(node)? {
            Item::One(pattern) => Ok(test(pattern)),
            Item::Splat(patterns) => {
                let mut steps = Vec::new();
                let patterns = self.keep(&at, at.spread(patterns), &mut steps);
                let index = self.scopes.temporary();
                let has_more = at.operator(at.get(&index), "<", at.intrinsic(Intrinsic::Length, [at.get(&patterns)]));
                let matches = test(at.intrinsic(Intrinsic::ItemAt, [at.get(&patterns), at.get(&index)]));
                steps.push(self.search(&at, &index, has_more, matches));
                Ok(at.sequence(steps))
            }
        }
    }

    /// Counts `index` up from 0 while `has_more` and not `matches`, and gives whether it matched.
    pub(super) fn search(&mut self, at: &At, index: &Local, has_more: Node, matches: Node) -> Node {
        let found = self.scopes.temporary();
        let advance = at.set(index, at.operator(at.get(index), "+", at.count(1)));
        let round = at.branch(matches, at.set(&found, at.bool(true)), advance);
        at.sequence(vec![
            at.set(index, at.count(0)),
            at.set(&found, at.bool(false)),
            at.repeat(at.and(at.not(at.get(&found)), has_more), round),
            at.get(&found),
        ])
    }

    fn while_loop(
        &mut self,
        at: &At,
        body: Option<prism::StatementsNode<'_>>,
        body_first: bool,
        test: impl FnOnce(&mut Self) -> Node,
    ) -> Node {
        let test = test(self).into();
        let body = self.statements(at, body, Position::Ignored).into();
        at.node(Kind::While { test, body, body_first })
    }

    fn loop_jump(&mut self, at: &At, values: Option<prism::ArgumentsNode<'_>>, jump: fn(Box<Node>) -> Kind) -> Lowered {
        if self.scopes.current.in_search {
            return Err(Unsupported("a jump inside a find pattern"));
        }
        Ok(at.node(jump(self.carried(at, values)?.into())))
    }

    /// What a `return`, `break` or `next` takes with it.
    fn carried(&mut self, at: &At, values: Option<prism::ArgumentsNode<'_>>) -> Lowered {
        let mut items = self.items(values.iter().flat_map(|values| values.arguments().iter()))?;
        Ok(match items.pop() {
            None => at.nil(),
            Some(Item::One(only)) if items.is_empty() => only,
            Some(last) => at.node(Kind::Array(items.into_iter().chain([last]).collect())),
        })
    }

    fn begin(&mut self, at: &At, begin: &prism::BeginNode<'_>, position: Position) -> Lowered {
        let body_position = if begin.else_clause().is_some() { Position::Ignored } else { position };
        let mut code = self.statements(at, begin.statements(), body_position);
        let clauses = std::iter::successors(begin.rescue_clause(), |clause| clause.subsequent());
        let handlers = clauses.map(|clause| self.handler(&clause, position)).collect::<Lowered<Vec<_>>>()?;
        if !handlers.is_empty() {
            let otherwise = begin.else_clause().map(|clause| self.lower(&clause.as_node(), position).into());
            code = at.node(Kind::Rescue { body: code.into(), handlers, otherwise });
        }
        if let Some(clause) = begin.ensure_clause() {
            let cleanup = self.statements(at, clause.statements(), Position::Ignored).into();
            code = at.node(Kind::Ensure { body: code.into(), cleanup });
        }
        Ok(code)
    }

    fn handler(&mut self, clause: &prism::RescueNode<'_>, position: Position) -> Lowered<Handler> {
        let at = self.at(&clause.location());
        let classes = self.items(clause.exceptions().iter())?;
        let mut steps = Vec::new();
        let variable = match clause.reference().map(|target| self.target(&target, &mut steps)).transpose()? {
            None => None,
            Some(Target::Variable(Variable::Local(local))) => Some(local),
            Some(target) => {
                let exception = self.scopes.temporary();
                steps.push(self.store(&at, target, at.get(&exception)));
                Some(exception)
            }
        };
        steps.push(self.statements(&at, clause.statements(), position));
        Ok(Handler { classes, variable, body: at.sequence(steps) })
    }
}

/// `bodies` are those from position `first` on.
fn halved(at: &At, is_below: &dyn Fn(usize) -> Node, first: usize, mut bodies: Vec<Node>) -> Node {
    if bodies.len() == 1 {
        return bodies.remove(0);
    }
    let later = bodies.split_off(bodies.len() / 2);
    let middle = first + bodies.len();
    at.branch(is_below(middle), halved(at, is_below, first, bodies), halved(at, is_below, middle, later))
}
