# frozen_string_literal: true

# Damages a baseline and an entry of the cache at random. The first must be read or refused by name, and the second
# must give its own verdict or none.
require "rtr"
require "rtr/cache"
require "tmpdir"
require_relative "../fixtures/clock"

# Small edits, of the kinds that editors, merges and failing disks make.
class Mutator
  PIECES = ["\0", "\xFF", "\xFE\xFF", "\xFF\xFE", "\uFEFF", "é", "\r\n", "\n<<<<<<< a\n", "\t", ",", ":", '"', "\\",
            '\ud800', '\u0000', "{", "}", "[", "]", "null", "1e999", "-", "9" * 30, "/*", "//"].map(&:b).freeze

  def initialize(seed)
    @random = Random.new(seed)
  end

  def damage(bytes) = Array.new(@random.rand(1..3)).inject(bytes.dup) { |text, _| edit(text) }

  private

  def edit(text)
    at = @random.rand(0..text.size)
    replacement = [PIECES.sample(random: @random), @random.bytes(1), "", text[@random.rand(0..text.size), 30]]
    text[at, [0, 1, 8, text.size].sample(random: @random)] = replacement.sample(random: @random)
    text
  end
end

seed, count = ARGV.map { Integer(_1) }
mutator = Mutator.new(seed)
Dir.mktmpdir do |directory|
  baseline = File.join(directory, "baseline é.json")
  original = File.binread("#{__dir__}/../fixtures/baseline_v1.json")
  originals = [original, "\uFEFF#{original}".encode("UTF-16LE").b]
  read = Array.new(count) do |round|
    File.binwrite(baseline, mutator.damage(originals[round % 2]))
    RTR::Baseline.read(baseline).write(baseline)
    true
  rescue RTR::Baseline::Unreadable => e
    abort "round #{round}: #{e.message.inspect}" unless e.message.valid_encoding? && e.message.start_with?(baseline)
  end
  puts "#{count} baselines: #{read.count(true)} read, and the rest refused"

  RTR.configuration.cache = File.join(directory, "cache")
  subject = RTR::Batch.subjects.first
  verdict = RTR::Prover.prove(subject).result.verdict
  entry = Dir.glob("#{directory}/cache/*").fetch(0)
  original = File.binread(entry)
  count.times do |round|
    File.binwrite(entry, damaged = mutator.damage(original))
    expected = verdict if damaged == original
    abort "round #{round}: #{damaged.inspect}" unless RTR::Prover.peek(subject)&.verdict == expected
  end
  puts "#{count} entries of the cache: each that differed was passed over"
end
