# frozen_string_literal: true

# For each line `[source, options, texts]` of JSON, prints what Ruby makes of it, or null if it refuses or never ends.

require "json"
require "timeout"

def spans(match) = match && Array.new(match.size) { |group| match.offset(group) if match.begin(group) }

def answer(source, options, texts)
  regexp = Regexp.new(source, options)
  matches = Timeout.timeout(3) { texts.map { |text| (0..text.size).map { |from| spans(regexp.match(text, from)) } } }
  { embeddable: regexp.to_s, written: regexp.source, names: regexp.named_captures, matches: }
rescue RegexpError, Timeout::Error
  nil
end

# `Regexp#to_s` warns of odd syntax whatever `$VERBOSE` is.
def Warning.warn(...) = nil

$stdout.sync = true
$stdin.set_encoding("UTF-8").each_line { |line| puts JSON.generate(answer(*JSON.parse(line))) }
