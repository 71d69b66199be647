# needs: diff/lcs
require "rtr"
require "diff/lcs"

# Diff::LCS (1.5).

# holds: Diff::LCS::Internals.replace_next_larger
RTR.type Diff::LCS::Internals, 'self.replace_next_larger', '(Array<Integer> sorted, Integer value) -> Integer or nil r { r.nil? ? sorted.include?(value) : sorted[r] == value }'

# holds: Diff::LCS::Change.valid_action?
RTR.type Diff::LCS::Change, 'self.valid_action?', '(String action) -> %bool r { action.size == 1 if r }'
