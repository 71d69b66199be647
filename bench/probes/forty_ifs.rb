# frozen_string_literal: true

require "rtr"

# Has 2**40 paths, unless states are merged.
class Checklist
  extend RTR::Annotate

  answers = Array.new(40) { |index| "answer#{index}" }
  type "(#{(["Integer"] * answers.size).join(", ")}) -> Integer r { 0 <= r <= 40 }"
  class_eval <<~RUBY, __FILE__, __LINE__ + 1
    def score(#{answers.join(", ")})                                          # def score(answer0, ...)
      total = 0                                                               #   total = 0
      #{answers.map { |answer| "total += 1 if #{answer} > total" }.join(";")} #   total += 1 if answer0 > total; ...
      total                                                                   #   total
    end                                                                       # end
  RUBY
end
