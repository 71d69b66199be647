# needs: shellwords
require "rtr"
require "shellwords"

# The standard library's Shellwords.

# holds: Shellwords.shellescape
RTR.type Shellwords, 'self.shellescape', '(String word) -> String r { !r.empty? && r.size >= word.size }'

# holds: Shellwords.shelljoin
RTR.type Shellwords, 'self.shelljoin', '(Array<String> words) -> String r { r.empty? == words.empty? }'
