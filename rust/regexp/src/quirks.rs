//! Shapes of expression on which Onigmo departs from plain backtracking.

use crate::tree::{Anchor, Part};

/// Whether Ruby may overlook a match, as it does with `/\b.*a/` in "-ba".
///
/// Where a greedy `.*` comes first, Onigmo tries only the first position of each line, or of the text if the dot takes
/// newlines. It does so even if an assertion before the dot fails there.
pub fn may_skip_starts(root: &Part) -> bool {
    !root.is_anchored(true) && leading(root, Assertion::None).is_err()
}

/// Whether a group captures in a counted round that may match nothing.
///
/// Ruby may then miss a match, or give a group that ends before it starts, as it does with `/(b|.|){2}\d/` in "1b".
pub fn may_count_empty_captures(repeated: &Part, least: u32, most: Option<u32>) -> bool {
    most.unwrap_or(least) > 1 && repeated.least_size() == 0 && repeated.any(&|part| matches!(part, Part::Group(..)))
}

/// Whether a search that starts inside the text may find a match that starts earlier, as `/a?b\w+\z/` does in "bb".
pub fn may_search_backwards(root: &Part) -> bool {
    root.any(&|part| matches!(part, Part::Anchor(Anchor::TextEnd | Anchor::LastLineEnd)))
}

/// What has been asserted of the position where a match starts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Assertion {
    None,
    LineStart,
    Other,
}

struct SkipsStarts;

/// What has been asserted after the part, or `None` if it has left the start behind.
fn leading(part: &Part, asserted: Assertion) -> Result<Option<Assertion>, SkipsStarts> {
    match part {
        Part::One(_) | Part::Unknown | Part::Anchor(Anchor::TextStart) => Ok(None),
        Part::Anchor(Anchor::LineStart) => Ok(Some(Assertion::LineStart)),
        Part::Anchor(_) | Part::Look { .. } | Part::Backreference(_) => {
            Ok(Some(if asserted == Assertion::LineStart { asserted } else { Assertion::Other }))
        }
        Part::Sequence(parts) => {
            parts.iter().try_fold(Some(asserted), |so_far, part| so_far.map_or(Ok(None), |it| leading(part, it)))
        }
        Part::Choice(parts) => parts.iter().try_fold(None, |worst, part| Ok(worst.max(leading(part, asserted)?))),
        Part::Repeat { part, most: None, is_lazy: false, .. }
            if let Part::One(set) = &**part
                && set.is_dot =>
        {
            let stays_in_line = set.has('\n') == Some(false);
            let is_safe = asserted == Assertion::None || asserted == Assertion::LineStart && stays_in_line;
            if is_safe { Ok(None) } else { Err(SkipsStarts) }
        }
        Part::Repeat { part, least: 0, .. } => Ok(leading(part, asserted)?.map(|after| after.max(asserted))),
        Part::Repeat { part, .. } | Part::Group(_, part) | Part::Atomic(part) => leading(part, asserted),
    }
}
