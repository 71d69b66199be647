# needs: shellwords
require "rtr"
require "shellwords"

# The true claims of shellwords.rb, each broken in one place.

# fails: Shellwords.shellescape  by: Shellwords.shellescape("")
RTR.type Shellwords, 'self.shellescape', '(String word) -> String r { !r.empty? && r.size == word.size }', timeout: 30

# fails: Shellwords.shelljoin  by: Shellwords.shelljoin([])
RTR.type Shellwords, 'self.shelljoin', '(Array<String> words) -> String r { !r.empty? }', timeout: 30
