//! The recorded calls and blocks that are under way, for each Fiber.

use rustc_hash::FxHashMap;

use super::frame::{Given, Iseq};
use super::log::{ListId, Run};
use super::targets::TargetId;
use super::types::TypeId;

pub struct OpenCall {
    pub frame: usize,
    pub iseq: Iseq,
    pub target: TargetId,
    pub arguments: ListId,
    pub given: Given,
    /// The distinct runs of its block.
    pub runs: Vec<Run>,
    /// What a `return` in a block is carrying out of it.
    pub returning: Option<TypeId>,
}

pub struct OpenRun {
    pub frame: usize,
    pub iseq: Iseq,
    /// The index of the call that was given this block.
    pub call: usize,
    pub arguments: ListId,
    pub is_exact: bool,
}

#[derive(Default)]
pub struct Stack {
    pub calls: Vec<OpenCall>,
    pub runs: Vec<OpenRun>,
}

#[derive(Default)]
pub struct Stacks {
    pub current: Stack,
    context: usize,
    suspended: FxHashMap<usize, Stack>,
    /// Emptied lists of runs, kept so that a call with a block need not allocate.
    pub spare: Vec<Vec<Run>>,
}

impl Stacks {
    #[inline]
    pub fn switch_to(&mut self, context: usize) {
        if context != self.context {
            self.switch(context);
        }
    }

    #[inline(never)]
    fn switch(&mut self, context: usize) {
        let previous = std::mem::replace(&mut self.context, context);
        match self.suspended.remove(&context) {
            None if self.current.calls.is_empty() => self.current.runs.clear(),
            resumed => {
                let left = std::mem::replace(&mut self.current, resumed.unwrap_or_default());
                self.suspended.extend((!left.calls.is_empty()).then_some((previous, left)));
            }
        }
    }
}

impl Stack {
    /// Drops what lies deeper than this address and so has ended unseen, as an abandoned Fiber's calls do.
    #[inline]
    pub fn drop_below(&mut self, address: usize) {
        let has_ended_call = self.calls.last().is_some_and(|call| call.frame < address);
        let has_ended_run = self.runs.last().is_some_and(|run| run.frame < address || run.call >= self.calls.len());
        if has_ended_call || has_ended_run {
            self.drop_each_below(address);
        }
    }

    #[inline(never)]
    fn drop_each_below(&mut self, address: usize) {
        while self.calls.pop_if(|call| call.frame < address).is_some() {}
        while self.runs.pop_if(|run| run.frame < address || run.call >= self.calls.len()).is_some() {}
    }
}
