//! Room for recursion. Callers may have a small stack, and Prism recurses ten thousand levels deep.
//!
//! `stacker` cannot measure a Fiber's stack, so a caller that may be on one must first move to a stack of its own.

/// How deep the IR of one body may nest.
pub const MAX_DEPTH: usize = 400;

const PRISM_MAX_DEPTH: usize = 10_000;
const BYTES_PER_PRISM_LEVEL: usize = 4 << 10;
const BYTES_PER_LOWERED_LEVEL: usize = 32 << 10;
/// Prism reads `a + b + c ...` in a loop, so only the length of the text bounds a walk over its tree.
const BYTES_PER_TEXT_BYTE: usize = 512;
const MOST_BYTES: usize = 1 << 30;

/// The longest text whose deepest possible tree fits in `MOST_BYTES`.
pub const MAX_TEXT: usize = MOST_BYTES / BYTES_PER_TEXT_BYTE;

/// Runs `work` on a stack that is large enough for any tree in `text`. Only the pages that it touches cost memory.
pub fn with_room_for<T>(text: &str, work: impl FnOnce() -> T) -> T {
    let parsing = text.len().min(PRISM_MAX_DEPTH) * BYTES_PER_PRISM_LEVEL;
    let walking = text.len().min(MAX_TEXT) * BYTES_PER_TEXT_BYTE;
    let bytes = MAX_DEPTH * BYTES_PER_LOWERED_LEVEL + parsing + walking;
    stacker::maybe_grow(bytes, bytes, work)
}
