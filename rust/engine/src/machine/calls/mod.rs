//! Calls: their arguments, finding the method, and running it by its body or its signature.

mod adversary;
mod arguments;
mod blocks;
mod computed;
mod contract;
mod dispatch;
mod footprints;
mod foreign_subclasses;
mod induction;
mod invoke;
mod lenient;
mod libraries;
mod opaque;
mod ordinary;
mod recursion;
mod rows;
mod subclasses;

pub use adversary::Adversary;
pub use foreign_subclasses::ForeignSubclasses;
pub use induction::Induction;
pub use libraries::Libraries;
use rtr_ir::code::{Arguments, BlockArgument, Call, CallStyle, ConstantScope, Entry, Item, Kind, Node};
use rtr_ir::reason::Reason;

use super::{Flow, Machine};
use crate::state::{Field, Layers};
use crate::value::{Seq, Table, Value};

#[derive(Clone)]
pub struct Args {
    pub positional: Seq,
    pub keywords: Option<Table>,
    /// The Hash that they are from, if it is all that was written: `**options`.
    pub splatted: Option<Value>,
    /// A Proc, or nil.
    pub block: Value,
}

impl Args {
    pub fn of(values: &[Value]) -> Args {
        Args { positional: Seq::of(values.to_vec()), keywords: None, splatted: None, block: Value::nil() }
    }
}

impl Machine<'_, '_> {
    pub(super) fn eval_call(&mut self, node: &Node, call: &Call) -> Flow {
        if self.frame.home.prelude && &*call.name == "raise" {
            return self.eval_accident(&call.arguments);
        }
        let receiver = self.eval(&call.receiver)?;
        // Nothing else has this String, so `+@` may as well copy it. That spares asking whether it is chilled.
        if &*call.name == "+@"
            && self.program.ruby >= (3, 4)
            && matches!(call.receiver.kind, Kind::String { .. } | Kind::Concat(_))
        {
            self.write(&receiver, &Field::Frozen, &Value::bool(true));
        }
        self.with_arguments(node, &call.arguments, |machine, args| {
            if machine.frame.home.prelude {
                return machine.send_core(&receiver, &call.name, args);
            }
            machine.unrefined(&[&call.name])?;
            machine.refuse_to_reinitialize(&receiver, &call.name)?;
            machine.send(&receiver, &call.name, args, call.style)
        })
    }

    pub(super) fn eval_super(&mut self, node: &Node, arguments: &Arguments) -> Flow {
        self.with_arguments(node, arguments, |machine, mut args| {
            let (this, home) = (machine.frame.this.clone(), machine.frame.home.clone());
            let method = home
                .method
                .clone()
                .ok_or_else(|| machine.stuck(Reason::Unsupported("uses `super` outside a method")))?;
            machine.unrefined(&[&method.name])?;
            machine.require_once_among_ancestors(&this, method.owner)?;
            if arguments.block.is_none() {
                args.block = home.block.clone().unwrap_or_else(Value::nil);
            }
            machine.dispatch(&this, &method.name, Some(method.owner), &args, CallStyle::Private)
        })
    }

    pub(super) fn eval_yield(&mut self, node: &Node, arguments: &Arguments) -> Flow {
        self.with_arguments(node, arguments, |machine, args| {
            let block = machine.block()?;
            if machine.frame.home.prelude {
                machine.refuse_to_spread(&block, &args)?;
            }
            machine.call_proc(&block, &args)
        })
    }

    pub fn unrefined(&mut self, names: &[&str]) -> Flow<()> {
        match names.iter().find(|name| self.frame.home.refined.iter().any(|refined| **refined == ***name)) {
            Some(name) => Err(self.stuck(Reason::Refined(name.to_string()))),
            None => Ok(()),
        }
    }

    fn with_arguments(
        &mut self,
        node: &Node,
        arguments: &Arguments,
        call: impl FnOnce(&mut Self, Args) -> Flow,
    ) -> Flow {
        let positional = self.eval_items(&arguments.positional)?;
        let (keywords, splatted) = match &arguments.keywords[..] {
            [] => (None, None),
            [Entry::Splat(node)] => {
                let (hash, table) = self.eval_double_splat(node)?;
                (Some(table), Some(hash))
            }
            entries => (Some(self.eval_entries(entries)?), None),
        };
        let label = self.tick();
        let block = match &arguments.block {
            None => Value::nil(),
            Some(BlockArgument::Literal(body)) => self.closure(body, label),
            Some(BlockArgument::Value(value)) => {
                let (heap, value) = (self.context.heap().clone(), self.eval(value)?);
                // Whether a splat is read before the block argument or after it depends on the version of Ruby.
                if arguments.has_splat()
                    && !self.context.heap().since(heap.time()).iter().all(|layer| layer.spares(label))
                {
                    return Err(
                        self.stuck(Reason::UnsupportedBlock("has a block argument with effects, after a splat"))
                    );
                }
                self.as_block(&value)?
            }
        };
        let flow = self.locate(node).attributing_step(&node.span, |machine| {
            machine.labelled(label, |machine| call(machine, Args { positional, keywords, splatted, block }))
        });
        self.locate(node);
        flow
    }

    /// The prelude's `raise` names its class without looking it up, since most such paths are impossible.
    fn eval_accident(&mut self, arguments: &Arguments) -> Flow {
        let [Item::One(class), Item::One(Node { kind: Kind::String { text, .. }, .. })] = &arguments.positional[..]
        else {
            panic!("the prelude raises with a class and a plain message")
        };
        let class = match &class.kind {
            Kind::Constant(ConstantScope::Lexical, name) => name,
            _ => class.span.text(),
        };
        Err(self.raise(class, &**text))
    }
}
