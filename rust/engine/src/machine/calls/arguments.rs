//! Binding arguments to parameters.

use rtr_ir::Name;
use rtr_ir::code::Parameters;
use rtr_ir::reason::Message;
use rtr_ir::reason::Reason;
use rtr_smt::{Sort, Term};

use super::Args;
use crate::machine::{Flow, Machine};
use crate::value::{Key, Seq, Table, Value};

impl Machine<'_, '_> {
    /// Sets the current frame's parameters. A block that is not a lambda is not `strict`.
    pub(super) fn bind(&mut self, parameters: &Parameters, args: &Args, strict: bool) -> Flow<()> {
        let takes_keywords = takes_keywords(parameters);
        let mut positional = self.positional_for(parameters, args)?;
        if strict {
            self.check_count(parameters, positional.len())?;
        } else {
            positional = self.spread(parameters, args, positional, takes_keywords)?;
        }
        let (count, required) = (positional.len(), Term::int(parameters.required.len() + parameters.trailing.len()));
        let most = required + Term::int(parameters.optional.len());
        if let Some(name) = &parameters.block {
            if !self.frame.home.prelude {
                self.capture(&args.block);
            }
            self.define(name, args.block.clone());
        }
        let before_rest = Term::int(parameters.required.len()) + clamp(count - required, parameters.optional.len());
        let rest = if parameters.rest.is_some() { count.gt(most).ite(count - most, 0.into()) } else { 0.into() };
        let leading = parameters.required.iter().zip(0..).map(|(name, position)| (name, Term::from(position)));
        let trailing =
            parameters.trailing.iter().zip(0..).map(|(name, position)| (name, before_rest + rest + position));
        for (name, position) in leading.chain(trailing) {
            let value =
                self.branch(position.lt(count), |machine| Ok(positional.at(machine, position)), |_| Ok(Value::nil()))?;
            self.define(name, value);
        }
        if let Some(name) = &parameters.rest {
            let array = self.new_array(positional.slice(before_rest, rest));
            self.define(name, array);
        }
        for (position, (name, default)) in parameters.optional.iter().enumerate() {
            let index = Term::int(parameters.required.len() + position);
            let given = count.gt(required + Term::int(position));
            let value =
                self.branch(given, |machine| Ok(positional.at(machine, index)), |machine| machine.eval(default))?;
            self.define(name, value);
        }
        if takes_keywords || parameters.refuses_keywords {
            self.bind_keywords(parameters, args.keywords.clone().unwrap_or_default())?;
        }
        Ok(())
    }

    /// Raises where `bind` would for a method, but sets nothing and runs no default.
    pub(super) fn check_arguments(&mut self, parameters: &Parameters, args: &Args) -> Flow<()> {
        let count = self.positional_for(parameters, args)?.len();
        self.check_count(parameters, count)?;
        if takes_keywords(parameters) || parameters.refuses_keywords {
            self.match_keywords(parameters, args.keywords.clone().unwrap_or_default())?;
        }
        Ok(())
    }

    fn positional_for(&mut self, parameters: &Parameters, args: &Args) -> Flow<Seq> {
        match takes_keywords(parameters) || parameters.refuses_keywords {
            true => self.plain_positional(args),
            false => Ok(self.all_positional(args)),
        }
    }

    fn check_count(&mut self, parameters: &Parameters, count: Term) -> Flow<()> {
        let too_few = count.lt(Term::int(parameters.required.len() + parameters.trailing.len()));
        let too_many = Term::from(parameters.rest.is_none()) & count.gt(Term::int(parameters.named_count()));
        self.leave_if(too_few | too_many, |machine| machine.raise("ArgumentError", Message::Arity))
    }

    /// The positional arguments, and then any keywords as a Hash.
    pub fn all_positional(&mut self, args: &Args) -> Seq {
        let Some(keywords) = args.keywords.as_ref().filter(|table| table.len().gt(0) != Term::FALSE) else {
            return args.positional.clone();
        };
        let mut hash = self.new_hash(keywords.clone());
        self.memory.keyword_hashes.push(hash.clone());
        // Some versions of Ruby pass the splatted Hash itself.
        if let Some(splatted) = &args.splatted {
            hash = Value::merge(self.guess("uncopied", Sort::Bool), splatted, &hash);
        }
        args.positional.concat(&Seq::optional(keywords.len().gt(0), hash))
    }

    /// Takes a keyword out of the table: whether it was there, and its value.
    pub fn take_keyword(&mut self, table: &mut Table, name: &Name) -> (Term, Value) {
        let position = table.position(self, Key::symbol(Term::text(name.clone())));
        let value = if position.ge(0) == Term::FALSE { Value::none() } else { table.values.at(self, position) };
        *table = table.without(position);
        (position.ge(0), value)
    }

    /// Whether `ruby2_keywords` will turn a Hash back into keywords cannot be seen.
    fn plain_positional(&mut self, args: &Args) -> Flow<Seq> {
        if args.keywords.is_none() && !self.memory.keyword_hashes.is_empty() && !self.frame.home.prelude {
            let (last, hashes) =
                (args.positional.at(self, args.positional.len() - 1), self.memory.keyword_hashes.clone());
            let forwarded = Term::any(hashes.iter().map(|hash| self.identical(hash, &last)));
            self.leave_if(args.positional.len().gt(0) & forwarded, |machine| {
                machine.stuck(Reason::Unsupported("forwards keywords through `*`"))
            })?;
        }
        Ok(args.positional.clone())
    }

    /// A block with several parameters takes a lone Array apart.
    fn spread(&mut self, parameters: &Parameters, args: &Args, positional: Seq, takes_keywords: bool) -> Flow<Seq> {
        let named = parameters.named_count();
        let lone = args.positional.len().equals(1.into()) & positional.len().equals(1.into());
        if takes_keywords || args.keywords.is_some() && named > 1 {
            self.leave_if(args.positional.len().equals(1.into()), |machine| {
                machine.stuck(Reason::UnsupportedBlock("mixes keywords with a block's lone argument"))
            })?;
        }
        if lone == Term::FALSE || !(named > 1 || named == 1 && (parameters.rest.is_some() || parameters.trailing_comma))
        {
            return Ok(positional);
        }
        let take_apart = |machine: &mut Self| {
            let first = positional.at(machine, 0.into());
            machine.helper("__destructure", &[first])
        };
        let array = self.branch(lone, take_apart, |machine| Ok(machine.new_array(positional.clone())))?;
        self.seq(&array)
    }

    /// Whether each keyword parameter is given, with its value, and then the other keywords.
    fn match_keywords(&mut self, parameters: &Parameters, mut table: Table) -> Flow<(Vec<(Term, Value)>, Table)> {
        let mut named = Vec::new();
        for (name, default) in &parameters.keywords {
            let (given, value) = self.take_keyword(&mut table, name);
            if default.is_none() {
                self.leave_if(!given, |machine| machine.raise("ArgumentError", format!("missing keyword: :{name}")))?;
            }
            named.push((given, value));
        }
        if parameters.keyword_rest.is_none() {
            self.leave_if(table.len().gt(0), |machine| machine.raise("ArgumentError", "unknown keyword"))?;
        }
        Ok((named, table))
    }

    fn bind_keywords(&mut self, parameters: &Parameters, table: Table) -> Flow<()> {
        let (named, others) = self.match_keywords(parameters, table)?;
        for ((name, _), (given, value)) in parameters.keywords.iter().zip(&named) {
            self.define(name, Value::merge(*given, value, &Value::nil()));
        }
        if let Some(name) = &parameters.keyword_rest {
            let hash = self.new_hash(others);
            self.define(name, hash);
        }
        for ((name, default), (given, value)) in parameters.keywords.iter().zip(named) {
            if let Some(default) = default {
                let value = self.branch(given, |_| Ok(value), |machine| machine.eval(default))?;
                self.define(name, value);
            }
        }
        Ok(())
    }

    fn define(&mut self, name: &Name, value: Value) {
        self.context.locals_mut().set(self.frame.id, name, value);
    }
}

fn takes_keywords(parameters: &Parameters) -> bool {
    !parameters.keywords.is_empty() || parameters.keyword_rest.is_some()
}

fn clamp(number: Term, most: usize) -> Term {
    match most {
        0 => Term::int(0),
        _ => number.le(0).ite(0.into(), number.le(Term::int(most)).ite(number, Term::int(most))),
    }
}
