# frozen_string_literal: true

require "rtr"

class Codes
  extend RTR::Annotate

  # holds: Codes#doubled  twin: else 0 ~> else -1
  type '(Integer) -> Integer r { r >= 0 }'
  class_eval <<~RUBY, __FILE__, __LINE__ + 1
    def doubled(code)
      case code
      #{Array.new(1000) { |index| "when #{index} then #{index * 2}" }.join("\n")}
      else 0
      end
    end
  RUBY
end
