//! Which arguments were passed. The VM has filled in the defaults by the time of the event, so the call is read.

use std::rc::Rc;

use rb_sys::ID;
use rtr_contracts::ParameterKind;

use super::code::{Callee, Code, Fallback, Site, Slot};
use super::frame::{Event, Frame, Iseq};
use super::layout::Layout;
use super::object::{Object, intern};

const SPLAT: isize = 1;

#[derive(Clone, Copy, PartialEq)]
pub enum Presence {
    Passed,
    Omitted,
    Maybe,
}

/// The code that made a call, and where it is.
pub struct Caller {
    pub code: Rc<Code>,
    pub offset: u32,
    /// It called a C method, which made this call.
    pub is_indirect: bool,
}

/// What a call site says that it passed.
#[derive(Clone, Copy, Default)]
pub struct Passed<'a> {
    /// It may be a `*` or a `**` that hides the answer.
    pub positional: Option<usize>,
    keywords: Option<&'a [ID]>,
}

pub struct Reader {
    layout: Layout,
    senders: [ID; 2],
    public_send: ID,
    call: ID,
    new: ID,
    initialize: ID,
    method_missing: ID,
}

impl Reader {
    pub fn new(layout: Layout) -> Reader {
        Reader {
            layout,
            senders: ["send", "__send__"].map(intern),
            public_send: intern("public_send"),
            call: intern("call"),
            new: intern("new"),
            initialize: intern("initialize"),
            method_missing: intern("method_missing"),
        }
    }

    /// The nearest Ruby frame above, if at most one C method lies between.
    pub fn calling_frame<'a>(&self, event: &'a Event) -> Option<(&'a Frame, Iseq, bool)> {
        let above = |frame: &Frame| event.frame_at(frame.address() + self.layout.frame_size);
        let caller = above(event.frame())?;
        let is_indirect = caller.is_c_function();
        let caller = if is_indirect { above(caller)? } else { caller };
        Some((caller, caller.iseq()?, is_indirect))
    }

    pub fn to_method<'a>(&self, caller: &'a Caller, callee: ID, code: &Code) -> Option<Passed<'a>> {
        let site = caller.code.sites.get(&caller.offset).filter(|_| callee != self.method_missing)?;
        let consumed = match (site.callee, caller.is_indirect) {
            (Callee::Named(name), false) if name == callee => 0,
            (Callee::Named(name), false) if self.senders.contains(&name) => 1,
            (Callee::Super, false) => 0,
            (Callee::Named(name), true) if name == self.public_send => 1,
            (Callee::Named(name), true) if name == self.call || (name == self.new && callee == self.initialize) => 0,
            _ => return None,
        };
        let passed = self.passed(site, code.keyword_flags.is_some());
        Some(Passed { positional: passed.positional.and_then(|count| count.checked_sub(consumed)), ..passed })
    }

    /// How many arguments a block was given, by `yield` or by `call`.
    pub fn to_block(&self, caller: &Caller) -> Option<usize> {
        let site =
            caller.code.sites.get(&caller.offset).filter(|site| site.keywords.is_empty() && !caller.is_indirect)?;
        [Callee::Block, Callee::Named(self.call)].contains(&site.callee).then(|| self.passed(site, false).positional)?
    }

    fn passed<'a>(&self, site: &'a Site, takes_keywords: bool) -> Passed<'a> {
        let has_keyword_splat = site.flags & self.layout.keyword_splat != 0;
        let positional = match (has_keyword_splat, takes_keywords) {
            _ if site.flags & SPLAT != 0 => None,
            (true, true) => site.count.checked_sub(1),
            (true, false) => None,
            (false, true) => Some(site.count),
            (false, false) => Some(site.count + usize::from(!site.keywords.is_empty())),
        };
        // The last element of a `*` may be keywords that `ruby2_keywords` kept.
        let hides_keywords = has_keyword_splat || (site.flags & SPLAT != 0 && site.keywords.is_empty());
        Passed { positional, keywords: (!hides_keywords).then_some(&site.keywords) }
    }
}

/// Says for each parameter of a call whether it was passed.
pub struct Presences<'a> {
    code: &'a Code,
    frame: &'a Frame,
    keywords: Option<&'a [ID]>,
    /// At least and at most so many of the optional positional ones were passed.
    least: usize,
    most: usize,
}

impl<'a> Presences<'a> {
    pub fn new(code: &'a Code, frame: &'a Frame, passed: Passed<'a>) -> Presences<'a> {
        let of_kind = |kind| code.slots.iter().filter(move |slot| slot.parameter.0 == kind);
        let value = |slot: &Slot| slot.local.map_or(Object::NIL, |local| code.get(frame, local));
        let optional = of_kind(ParameterKind::Optional).count();
        let overflow =
            of_kind(ParameterKind::Rest).filter_map(|slot| Some(value(slot).elements()?.len())).sum::<usize>();
        let differing =
            of_kind(ParameterKind::Optional).zip(1..).filter(|(slot, _)| slot.fallback.rules_out(value(slot)));
        let least = if overflow > 0 { optional } else { differing.last().map_or(0, |(_, count)| count) };

        // A C method in between may have changed the arguments, so the site is believed only if it fits the values.
        let spare =
            passed.positional.map(|count| count.checked_sub(of_kind(ParameterKind::Required).count() + overflow));
        let (least, most, keywords) = match spare {
            Some(Some(count)) if (least..=optional).contains(&count) => (count, count, passed.keywords),
            Some(_) => (least, optional, None),
            None => (least, optional, passed.keywords),
        };
        Presences { code, frame, keywords, least, most }
    }

    /// It must be asked of each parameter, in order.
    pub fn next(&mut self, slot: &Slot, value: Object) -> Presence {
        match slot.parameter.0 {
            ParameterKind::Optional => {
                let presence = match (self.least, self.most) {
                    (1.., _) => Presence::Passed,
                    (0, 1..) => Presence::Maybe,
                    (0, 0) => Presence::Omitted,
                };
                (self.least, self.most) = (self.least.saturating_sub(1), self.most.saturating_sub(1));
                presence
            }
            ParameterKind::OptionalKeyword if slot.fallback.rules_out(value) => Presence::Passed,
            ParameterKind::OptionalKeyword => {
                match self.is_flagged_as_passed(slot).or_else(|| Some(self.keywords?.contains(&slot.keyword))) {
                    Some(true) => Presence::Passed,
                    Some(false) => Presence::Omitted,
                    None => Presence::Maybe,
                }
            }
            _ => Presence::Passed,
        }
    }

    fn is_flagged_as_passed(&self, slot: &Slot) -> Option<bool> {
        let Fallback::Flagged(bit @ ..31) = slot.fallback else { return None };
        Some(self.code.get(self.frame, self.code.keyword_flags?).fixnum()? & (1 << bit) == 0)
    }
}
