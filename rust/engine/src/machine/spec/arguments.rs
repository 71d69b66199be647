//! Whether the arguments of a call fit a signature.

use rtr_ir::signature::{Parameter, ParameterKind, Signature};
use rtr_smt::Term;

use crate::machine::{Args, Flow, Jump, Machine};
use crate::value::{Bindings, Seq, Value};

impl Machine<'_, '_> {
    /// Adds the signature's binders to `bindings`.
    pub fn fit_arguments(&mut self, signature: &Signature, args: &Args, bindings: &mut Bindings) -> Flow<Term> {
        let (label, outer) = (self.tick(), std::mem::take(&mut self.adversary.shared));
        let fits = self.labelled(label, |machine| {
            machine.require_arguments(signature, args, bindings, label).map(|()| Value::bool(true))
        });
        if self.spec_depth > 0 {
            self.adversary.shared = outer;
        }
        Ok(fits?.truthy() & (args.block.truthy() | signature.block.as_ref().is_none_or(|block| block.optional).into()))
    }

    fn require_arguments(
        &mut self,
        signature: &Signature,
        args: &Args,
        bindings: &mut Bindings,
        label: u32,
    ) -> Flow<()> {
        let require = |machine: &mut Self, fits: Term| {
            machine.leave_if(!fits, |machine| machine.jump(Jump::To(label), Value::bool(false)))
        };
        let count_of = |kinds: &[ParameterKind]| {
            signature.parameters.iter().filter(|parameter| kinds.contains(&parameter.kind)).count()
        };
        let takes_keywords =
            count_of(&[ParameterKind::Keyword, ParameterKind::OptionalKeyword, ParameterKind::KeywordRest]) > 0;
        let positional = if takes_keywords { args.positional.clone() } else { self.all_positional(args) };
        let mut keywords = args.keywords.clone().filter(|_| takes_keywords).unwrap_or_default();
        // How many arguments are left over for the optional and rest parameters, and where the next one is.
        let (mut spare, mut next) = (positional.len() - Term::int(count_of(&[ParameterKind::Required])), Term::int(0));
        require(self, spare.ge(0))?;
        for parameter in &signature.parameters {
            let (given, value) = match (parameter.kind, &parameter.keyword) {
                (ParameterKind::Rest | ParameterKind::KeywordRest, _) => {
                    let items: Seq = match parameter.kind == ParameterKind::Rest {
                        true => positional.slice(next, std::mem::replace(&mut spare, 0.into())),
                        false => std::mem::take(&mut keywords).values,
                    };
                    next = next + items.len();
                    let fits = self.all_fit(&items, &parameter.ty, bindings)?;
                    require(self, fits)?;
                    if parameter.kind == ParameterKind::Rest {
                        self.bind_rest(parameter, items, bindings);
                    }
                    continue;
                }
                (_, Some(keyword)) => self.take_keyword(&mut keywords, keyword),
                (kind, None) => {
                    let given = if kind == ParameterKind::Required { Term::TRUE } else { spare.gt(0) };
                    let (value, taken) = (positional.at(self, next), given.ite(1.into(), 0.into()));
                    (next, spare) = (next + taken, if kind == ParameterKind::Required { spare } else { spare - taken });
                    (given, value)
                }
            };
            require(self, given | (parameter.kind != ParameterKind::Keyword).into())?;
            let fits = self.or_else(!given, |machine| machine.fits(&value, &parameter.ty, bindings))?;
            require(self, fits)?;
            bindings.bind_parameter(parameter, given, &value);
        }
        require(self, spare.is_zero() & keywords.len().is_zero())
    }
}

impl Bindings {
    /// An omitted argument's binder is nil.
    pub fn bind_parameter(&mut self, parameter: &Parameter, given: Term, value: &Value) {
        let value = if given == Term::FALSE { Value::nil() } else { Value::merge(given, value, &Value::nil()) };
        parameter.ty.binders().into_iter().for_each(|name| self.bind(name, &value));
    }
}
