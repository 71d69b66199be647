# needs: diff/lcs
require "rtr"
require "diff/lcs"

# The true claims of diff_lcs.rb, each broken in one place.

# fails: Diff::LCS::Internals.replace_next_larger  by: Diff::LCS::Internals.send(:replace_next_larger, [1, 2], 0)
RTR.type Diff::LCS::Internals, 'self.replace_next_larger', '(Array<Integer> sorted, Integer value) -> Integer or nil r { r.nil? ? sorted.include?(value) : sorted.last == value }'

# fails: Diff::LCS::Change.valid_action?  by: Diff::LCS::Change.valid_action?("a")
RTR.type Diff::LCS::Change, 'self.valid_action?', '(String action) -> %bool r { r if action.size == 1 }'
