# frozen_string_literal: true

module RTR
  module ActiveSupport
    module StandIns
      # The few extensions of Ruby's own classes that a proof cannot read, or would be slow to.
      module Core
        extend Model::Primitives

        class << self
          # Before Rails 7.1 it reaches Ruby's own `sum` through a refinement.
          def sum(array, init = nil, &block)
            return array.__rtr_core_sum(init || 0, &block) if init || array.empty? || array.first.is_a?(::Numeric)

            terms = block ? array.map(&block) : array
            terms.first.is_a?(::Numeric) ? terms.__rtr_core_sum(0) : terms.inject(:+) || 0
          end

          # The two commonest blanks are named, since matching a pattern makes every query about the String slow.
          def blank?(text) = text.empty? || text == " " || ::String::BLANK_RE.match?(text)

          # Any String may be a SafeBuffer, which escapes what is added to it, unless that is safe already.
          def escape(_buffer, text)
            unsupported("adds something to a SafeBuffer") unless ::String === text
            escaped = function(:string, :html_escape, text)
            assume(text.match?(/[&<>"']/) ? escaped.size >= text.size : escaped == text)
            some? ? escaped : text
          end

          # From Rails 8.1 it asks whether this flag is nil, and the flag is never anything else but true.
          def html_safe?(buffer) = !buffer.instance_variable_get(:@html_unsafe)
        end
      end
    end
  end
end
