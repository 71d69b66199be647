//! Making up the arguments that stand for all that fit a signature.

use std::rc::Rc;

use rtr_ir::assumption::Assumption;
use rtr_ir::signature::{Parameter, ParameterKind, Signature};
use rtr_kernel::Justification;
use rtr_smt::{Sort, Term};

use crate::machine::{Args, Flow, Machine};
use crate::value::{Atom, Bindings, Key, Kind, Proc, Seq, Shape, Skolem, Table, TypeBound, Value};

impl Machine<'_, '_> {
    /// Adds the signature's binders to `bindings`. A block that is not declared may still be given.
    pub fn generate_arguments(
        &mut self,
        signature: &Signature,
        bindings: &mut Bindings,
        whole: &Skolem,
        justification: Justification,
    ) -> Flow<Args> {
        let mut args = Args::of(&[]);
        // An optional argument can be given only if those before it are.
        let mut all_given = Term::TRUE;
        for (position, parameter) in signature.parameters.iter().enumerate() {
            let skolem = Skolem { name: format!("{}{position}", whole.name), ..whole.clone() };
            let type_bound = TypeBound::Typed(parameter.ty.clone(), bindings.clone());
            let given = match parameter.kind {
                ParameterKind::Required | ParameterKind::Keyword => Term::TRUE,
                ParameterKind::OptionalKeyword => skolem.term("given", Sort::Bool),
                ParameterKind::Optional => {
                    all_given = all_given & skolem.term("given", Sort::Bool);
                    all_given
                }
                ParameterKind::Rest => {
                    let rest = skolem.sequence("item", type_bound, all_given.ite(skolem.natural("size"), 0.into()));
                    args.positional = args.positional.concat(&rest);
                    self.bind_rest(parameter, rest, bindings);
                    continue;
                }
                ParameterKind::KeywordRest => {
                    let (named, rest) = (
                        args.keywords.take().unwrap_or_default(),
                        self.other_keywords(signature, type_bound, &skolem)?,
                    );
                    args.keywords = Some(self.table_union(&named, &rest)?);
                    continue;
                }
            };
            let value = self.branch(
                given,
                |machine| machine.input_of(&type_bound, &skolem.provided(given), justification),
                |_| Ok(Value::none()),
            )?;
            bindings.bind_parameter(parameter, given, &value);
            add(&mut args, parameter, given, value);
        }
        let declared = signature.block.as_ref().map(|block| (block.signature.clone(), bindings.clone()));
        let given =
            whole.term("block", Sort::Bool) | signature.block.as_ref().is_some_and(|block| !block.optional).into();
        args.block = Value::merge(given, &Atom::Proc(Rc::new(Proc::Input(declared))).into(), &Value::nil());
        Ok(args)
    }

    /// In later refinements, the binder of a `*rest` names all of its arguments.
    pub(super) fn bind_rest(&mut self, parameter: &Parameter, items: Seq, bindings: &mut Bindings) {
        if !parameter.ty.binders().is_empty() {
            bindings.bind_parameter(parameter, Term::TRUE, &self.new_array(items));
        }
    }

    fn other_keywords(&mut self, signature: &Signature, values: TypeBound, skolem: &Skolem) -> Flow<Table> {
        self.context.list(Assumption::SymbolKeywords);
        let symbols = Shape { kinds: [Kind::Symbol].into(), ..Shape::default() };
        let table = skolem.table(TypeBound::Shaped(Rc::new(symbols)), Some(values));
        for keyword in signature.parameters.iter().filter_map(|parameter| parameter.keyword.clone()) {
            let position = table.position(self, Key::symbol(Term::text(keyword)));
            self.assume(position.lt(0), Justification::Model)?;
        }
        Ok(table)
    }
}

fn add(args: &mut Args, parameter: &Parameter, given: Term, value: Value) {
    match &parameter.keyword {
        Some(keyword) => {
            let (table, key) = (args.keywords.take().unwrap_or_default(), Key::symbol(Term::text(keyword.clone())));
            args.keywords = Some(table.append_if(given, key, Value::symbol(keyword), value));
        }
        None => args.positional = args.positional.concat(&Seq::optional(given, value)),
    }
}
