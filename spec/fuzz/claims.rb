# frozen_string_literal: true

module Fuzz
  # Conditions that might be true of a method's parameters, or of its result.
  module Claims
    ALONE = {
      "int" => ["$ >= 0", "$ > 0", "$ <= 0", "$ != 0", "$ != 1", "$ < 4", "$ <= 9", "$ >= -5", "$.even?", "$ == 0"],
      "float" => ["$ >= 0", "$ <= 1", "$.finite?", "!$.nan?", "$ != 0", "$.abs < 10"],
      "bool" => ["$", "!$"],
      "maybe" => ["$.nil?", "!$.nil?", "$.nil? || $ >= 0", "$ != 1"],
      "symbol" => ["$ == :a", "$ != :b"],
      "string" => ["$.empty?", "!$.empty?", "$.size <= 3", '$.include?("a")', '!$.start_with?("b")'],
      "ints" => ["$.empty?", "!$.empty?", "$.size <= 3", "$.size != 2", "$.all? { |e| e >= 0 }", "!$.include?(1)"],
      "table" => ["$.empty?", "$.key?(:a)", "!$.key?(:b)", "$.size <= 2", "$.values.all? { |e| e >= 0 }"],
      "box" => ["$.value >= 0", "$.value != 1", "$.link.nil?"],
      "boxes" => ["!$.empty?", "$.size <= 2", "$.all? { |e| e.value >= 0 }"]
    }.freeze
    MEASURES = { "int" => "$", "float" => "$", "string" => "$.size", "ints" => "$.size", "table" => "$.size",
                 "box" => "$.value", "boxes" => "$.size" }.freeze

    # About one variable, and how it compares with the others.
    def self.about(variable, others)
      related = others.flat_map { |other| between(variable, other) }
      ALONE.fetch(variable.kind).map { |claim| claim.gsub("$", variable.name) } + related
    end

    def self.between(*pair)
      left, right = pair.map { |variable| MEASURES[variable.kind]&.sub("$", variable.name) }
      left && right ? %w[== != <= >= < >].map { |operator| "#{left} #{operator} #{right}" } : []
    end
  end
end
