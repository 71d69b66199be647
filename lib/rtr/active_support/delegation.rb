# frozen_string_literal: true

module RTR
  module ActiveSupport
    # A method that `delegate` wrote, less the handler that rewords its NoMethodError as a DelegationError.
    #
    # That handler has a `raise` in it, which would make a nil target look deliberate.
    module Delegation
      WRITTEN = /\A(?<call>def [^;]+;\s+_ = [^;]+;\s+_\.[^;]+);rescue (?:::)?NoMethodError => e;.*DelegationError/
      private_constant :WRITTEN

      Replay::Raises.rule do |error|
        :accidental if VM::Reflect.label(error.class).match?(/\A(Module|ActiveSupport)::DelegationError\z/)
      end

      def self.stand_in(method)
        bytecode = VM::Bytecode.of(method)
        return unless bytecode&.kind == :method && VM::Sources.evaluated?(bytecode) && bytecode.calls?([:nil?])

        line, from, last_line, to = bytecode.location
        source = VM::Sources.fetch(VM::Sources.locate(bytecode))
        text = source[:text].lines[line - source[:first_line]].byteslice(from...to) if line == last_line
        call = text&.[](WRITTEN, :call)
        call && Model.new("#{call};end", nesting: Native.method_nesting(method).to_a, place: [source[:file], line])
      end
    end
  end
end
