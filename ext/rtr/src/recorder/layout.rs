//! Measures what differs between versions of CRuby, and tests what is assumed of all, by tracing a known method.

use std::sync::OnceLock;

use magnus::value::ReprValue;
use magnus::{Error, Ruby, Value};
use rb_sys::VALUE;

use super::code::Code;
use super::frame::{self, Event, Iseq};
use super::object::Object;

const PROBE: &str = "
    def self.outer(options) = inner(41, **options)
    def self.inner(first, second: 42) = yield_once { return 43 }
    def self.yield_once = yield
";

#[derive(Clone, Copy)]
pub struct Layout {
    /// In bytes.
    pub frame_size: usize,
    /// The flag of a call with `**`.
    pub keyword_splat: isize,
}

#[derive(Default)]
struct Observations {
    receiver: VALUE,
    /// The address and the code of each of the probe's calls.
    calls: Vec<(usize, Iseq)>,
    arguments: Vec<Option<isize>>,
    returned: Option<isize>,
}

pub fn measure(ruby: &Ruby) -> Result<Option<Layout>, Error> {
    static MEASURED: OnceLock<Layout> = OnceLock::new();
    if MEASURED.get().is_none() {
        let Some(layout) = probe(ruby)? else { return Ok(None) };
        MEASURED.get_or_init(|| layout);
    }
    Ok(MEASURED.get().copied())
}

fn probe(ruby: &Ruby) -> Result<Option<Layout>, Error> {
    let probe = ruby.module_new().as_value();
    probe.funcall::<_, _, Value>("module_eval", (PROBE, "<internal:rtr>"))?;
    let mut seen = Observations { receiver: Object::of(probe).raw(), ..Observations::default() };
    let data = (&raw mut seen) as VALUE | 1;
    // SAFETY: the hook is removed while `seen` is still alive, and nothing else uses that meanwhile.
    unsafe { frame::add_hook(observe, frame::CALL | frame::BLOCK_RETURN, data) };
    let outcome = probe.funcall::<_, _, Value>("outer", (ruby.hash_new(),));
    frame::remove_hook(observe, data);
    outcome?;

    let [(outer, iseq), (inner, _), _] = seen.calls[..] else { return Ok(None) };
    let frame_size = outer.wrapping_sub(inner);
    let flags = Code::read(iseq)?.and_then(|code| code.sites.values().next().map(|site| site.flags & !0x1f));
    let is_as_assumed =
        (40..=96).contains(&frame_size) && seen.arguments == [Some(41), Some(42)] && seen.returned == Some(43);
    Ok(flags
        .filter(|&flags| is_as_assumed && flags != 0)
        .map(|flags| Layout { frame_size, keyword_splat: flags & -flags }))
}

unsafe extern "C" fn observe(data: VALUE, event: *const Event) {
    // SAFETY: the data is what `probe` gave, and the event is the VM's.
    let (seen, event) = unsafe { (&mut *((data & !1) as *mut Observations), &*event) };
    let frame = event.frame();
    if event.receiver().raw() != seen.receiver || frame.receiver() != seen.receiver {
        return;
    }
    if event.kind == frame::BLOCK_RETURN {
        seen.returned = frame.returning().and_then(Object::fixnum);
        return;
    }
    seen.calls.extend(frame.iseq().map(|iseq| (frame.address(), iseq)));
    if seen.calls.len() == 2 {
        // SAFETY: `inner` has its two parameters and the flags for its keywords.
        seen.arguments = (0..2).map(|index| unsafe { frame.local(index, 3) }.fixnum()).collect();
    }
}
