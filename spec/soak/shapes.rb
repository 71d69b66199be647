# frozen_string_literal: true

require "json"

# Inputs that grow with `count`. Each gives a project's files, and the arguments of the `rtr` that reads them.
module Shapes
  VERIFY = %w[verify --no-cache a.rb].freeze
  PROFILE = %w[profile a.rb].freeze

  class << self
    def annotated(signature, body = "x", rest: "")
      { "a.rb" => "class A\nextend RTR::Annotate\ntype '#{signature}'\ndef a(x) = #{body}\n#{rest}\nend\n" }
    end

    def plain(body, rest: "") = annotated("(Integer x) -> %any", body, rest:)

    # The block makes each alias of the next one.
    def aliased(count)
      aliases = each_of(count) { "RTR.type_alias '%a#{_1}', '#{yield "%a#{_1 + 1}"}'" }
      annotated("(%a0) -> Integer", rest: "#{aliases}\nRTR.type_alias '%a#{count}', 'Integer'")
    end

    def each_of(count, separator = "\n", &) = Array.new(count, &).join(separator)

    def recording(methods)
      entries = methods.map do |owner, name, calls|
        { owner:, singleton: false, name:, parameters: [%w[req x]], visibility: "public", file: "a.rb", line: 1,
          calls: }
      end
      { ".rtr/contracts.json" => JSON.generate(version: 1, methods: entries) }
    end

    def baseline(count)
      verdicts = Array.new(count) { ["Shop::Order#{_1}#total", "proved"] }.to_h
      plain("x").merge(".rtr/baseline.json" => JSON.pretty_generate(version: 1, verdicts:))
    end
  end

  # Each has a count that is near the limit, what to run, and how to make the files.
  ALL = {
    "union members" => [1500, VERIFY, ->(n) { annotated("(#{each_of(n, " or ") { ":s#{_1}" }} x) -> Symbol") }],
    "record keys" => [1000, VERIFY, ->(n) { annotated("({ #{each_of(n, ", ") { "k#{_1}: Integer" }} } x) -> Hash") }],
    "refinement clauses" => [390, VERIFY,
                             ->(n) { annotated("(Integer x { #{each_of(n, " && ") { "x != #{_1}" }} }) -> Integer") }],
    "nested types" => [20, VERIFY, ->(n) { annotated("(#{"Array<" * n}Integer#{">" * n} x) -> Array") }],
    "methods in a file" => [60_000, VERIFY, ->(n) { plain("x", rest: each_of(n) { "def m#{_1}(x) = x + #{_1}" }) }],
    "statements" => [20_000, VERIFY, ->(n) { plain("(#{each_of(n) { "x += #{_1}" }})") }],
    "nested code" => [390, VERIFY, ->(n) { plain("#{"[" * n}x#{"]" * n}") }],
    "profiled methods" => [40_000, PROFILE,
                           ->(n) { plain("x", rest: each_of(n) { "def m#{_1}(x) = x + 1; new.m#{_1}(1)" }) }],
    "profiled statements" => [100_000, PROFILE, ->(n) { plain("(#{each_of(n) { "x += #{_1}" }})") }],
    "profiled variables" => [20_000, PROFILE, ->(n) { plain("(#{each_of(n) { "v#{_1} = x" }})") }],
    "profiled errors" => [20_000, PROFILE, ->(n) { plain("x", rest: each_of(n) { "def m#{_1} = nil.upcase" }) }],
    "recorded methods" => [300_000, %w[contracts],
                           ->(n) { recording(Array.new(n) { ["A#{_1 / 10}", "m#{_1}", [%w[Integer - String]]] }) }],
    "recorded calls" => [20_000, %w[contracts],
                         ->(n) { recording([["A", "m", Array.new(n) { ["C#{_1}", "-", "D#{_1 % 7}"] }]]) }],
    "baseline entries" => [300_000, VERIFY, ->(n) { baseline(n) }]
  }.freeze
end
