//! Tells whether a call was made by proved code, from one of the call sites that its proof covers.
//!
//! A proved method runs under a name of its own, its ticket, and only when its guard has admitted the call.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use magnus::rb_sys::{AsRawId, AsRawValue};
use magnus::value::Id;
use magnus::{Error, Module, Object, RArray, RModule, Ruby, Symbol, TryConvert, Value, function};
use rb_sys::{ID, VALUE};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::internals::frames::{self, Frame, Instructions, Position};
use crate::internals::{self, MethodEntry};

/// It is locked only under the GVL and never across a call into Ruby, so no fork finds it locked.
static TICKETS: Mutex<FxHashMap<ID, Ticket>> = Mutex::new(FxHashMap::with_hasher(FxBuildHasher));

// SAFETY: the name is a C string, and the first use is in a method call.
static NEW: LazyLock<ID> = LazyLock::new(|| unsafe { rb_sys::rb_intern(c"new".as_ptr()) });

struct Ticket {
    sites: FxHashMap<Position, Site>,
    validity: Validity,
}

struct Site {
    callee: Option<ID>,
    /// For a site in a block, the call that the block is given to.
    within: Option<Position>,
}

#[derive(Clone, Copy)]
enum Validity {
    Expired,
    Good,
    /// Good while the count of changes to constants stays at this.
    GoodAt(u64),
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("issue_ticket", function!(issue, 3))?;
    native.define_singleton_method("validate_ticket", function!(validate, 2))?;
    native.define_singleton_method("expire_ticket", function!(expire, 1))?;
    native.define_singleton_method("expire_tickets", function!(expire_all, 0))?;
    native.define_singleton_method("forget_ticket", function!(forget, 1))?;
    let stamp = native.define_class("Stamp", Ruby::get_with(native).class_array())?.as_raw();
    // SAFETY: Ruby calls each with as many arguments as it is declared with.
    unsafe {
        let erase = std::mem::transmute::<*const (), Option<unsafe extern "C" fn() -> VALUE>>;
        let (native, proved) = (native.as_raw(), erase(is_proved_caller as *const ()));
        rb_sys::rb_define_singleton_method(native, c"proved_caller?".as_ptr(), proved, 2);
        rb_sys::rb_define_method(stamp, c"current?".as_ptr(), erase(is_current as *const ()), 0);
        rb_sys::rb_define_method(stamp, c"admits?".as_ptr(), erase(admits as *const ()), 2);
    }
    Ok(())
}

/// `outline` is `[size, [[offset, callee, outline of its block], ...]]`. False if it is not of these instructions.
fn issue(name: Symbol, method: Value, outline: RArray) -> Result<bool, Error> {
    let (raw, mut sites) = (method.as_raw(), FxHashMap::default());
    let Some(entry) = MethodEntry::of(&raw) else { return Ok(false) };
    let Some(instructions) = Instructions::of(&entry) else { return Ok(false) };
    let fits = locate(instructions, outline, None, &mut sites)?;
    if fits {
        let name = id_of(name);
        tickets().insert(name, Ticket { sites, validity: Validity::Expired });
    }
    Ok(fits)
}

fn locate(
    instructions: Instructions<'_>,
    outline: RArray,
    within: Option<Position>,
    sites: &mut FxHashMap<Position, Site>,
) -> Result<bool, Error> {
    let (size, calls): (usize, RArray) = (outline.entry(0)?, outline.entry(1)?);
    if size != instructions.size() {
        return Ok(false);
    }
    for call in calls {
        let (offset, callee, block) = <(usize, Option<Symbol>, Option<RArray>)>::try_convert(call)?;
        let Some(position) = instructions.position(offset) else { return Ok(false) };
        sites.insert(position, Site { callee: callee.map(id_of), within });
        if let Some(outline) = block {
            // SAFETY: the outline was read from these instructions, as its size bears out, and it has a block here.
            let Some(inner) = (unsafe { instructions.block_before(offset) }) else { return Ok(false) };
            if !locate(inner, outline, Some(position), sites)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn validate(name: Symbol, stamp: Option<u64>) {
    set_validity(id_of(name), stamp.map_or(Validity::Good, Validity::GoodAt));
}

fn expire(name: Symbol) {
    set_validity(id_of(name), Validity::Expired);
}

fn expire_all() {
    tickets().values_mut().for_each(|ticket| ticket.validity = Validity::Expired);
}

fn forget(name: Symbol) {
    let name = id_of(name);
    tickets().remove(&name);
}

/// `depth` counts the frames from the one that asks to its caller. An expired ticket is yielded, to be renewed.
///
/// Most calls between proved methods ask this, so it is a plain C function.
extern "C" fn is_proved_caller(_native: VALUE, callee: VALUE, depth: VALUE) -> VALUE {
    // SAFETY: each takes any value, and nothing here needs dropping if one raises.
    let (callee, depth) = unsafe { (rb_sys::rb_sym2id(callee), rb_sys::rb_num2ulong(depth)) };
    let caller = Frame::current().and_then(|frame| (0..=depth).try_fold(frame, |frame, _| frame.caller()));
    match caller.and_then(|frame| ticket_of(frame.past_new(*NEW)?, callee)) {
        None => truth(false),
        Some((_, Validity::Good)) => truth(true),
        Some((_, Validity::GoodAt(count))) if Some(count) == frames::constant_count() => truth(true),
        // SAFETY: the name came from a Symbol, and the lock has been released, so the block may raise.
        Some((name, _)) => unsafe { rb_sys::rb_yield(rb_sys::rb_id2sym(name)) },
    }
}

/// A block counts only while the very call that it was written on is running it.
fn ticket_of(frame: Frame, callee: ID) -> Option<(ID, Validity)> {
    let outwards = || std::iter::successors(Some(frame), |frame| frame.enclosing());
    let name = outwards().last()?.called_name()?;
    let tickets = tickets();
    let ticket = tickets.get(&name)?;
    let site = ticket.sites.get(&frame.position()).filter(|site| site.callee == Some(callee))?;
    let expected = std::iter::successors(site.within, |position| ticket.sites.get(position)?.within);
    outwards().skip(1).map(Frame::position).eq(expected).then_some((name, ticket.validity))
}

/// Whether the count of changes to constants is still the Stamp's one element.
///
/// On Ruby 3.1 this or `admits` is on the path of most guards, so they are plain C functions.
extern "C" fn is_current(stamp: VALUE) -> VALUE {
    // SAFETY: a Stamp is an Array.
    let held = unsafe { if rb_sys::RARRAY_LEN(stamp) > 0 { *rb_sys::RARRAY_CONST_PTR(stamp) } else { 0 } };
    truth(frames::constant_count().is_some_and(|count| held == (count as VALUE) << 1 | 1))
}

/// The same and a test of a value's class, for the price of one call.
extern "C" fn admits(stamp: VALUE, module: VALUE, value: VALUE) -> VALUE {
    if is_current(stamp) == truth(false) {
        return truth(false);
    }
    // SAFETY: it takes any values, and nothing here needs dropping if it raises.
    if internals::class_of(value) == module { truth(true) } else { unsafe { rb_sys::rb_obj_is_kind_of(value, module) } }
}

fn truth(value: bool) -> VALUE {
    (if value { rb_sys::Qtrue } else { rb_sys::Qfalse }) as VALUE
}

fn set_validity(name: ID, validity: Validity) {
    if let Some(ticket) = tickets().get_mut(&name) {
        ticket.validity = validity;
    }
}

fn id_of(symbol: Symbol) -> ID {
    Id::from(symbol).as_raw()
}

fn tickets() -> MutexGuard<'static, FxHashMap<ID, Ticket>> {
    TICKETS.lock().unwrap_or_else(PoisonError::into_inner)
}
