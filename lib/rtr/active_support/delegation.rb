# frozen_string_literal: true

module RTR
  module ActiveSupport
    # A method that `delegate` wrote, less the handler that rewords its NoMethodError as a DelegationError.
    #
    # That handler has a `raise` in it, which would make a nil target look deliberate. A nil target may raise either
    # error here, so that a `rescue` of each is reached.
    module Delegation
      WRITTEN = /\A(def [^;]+;\s+_ = [^;]+;)(\s+_\.[^;]+);rescue (?:::)?NoMethodError => e;.*DelegationError/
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
        written = text&.match(WRITTEN)&.then { |match| rewritten(*match.captures) }
        written && Model.new(written, nesting: Native.method_nesting(method).to_a, place: [source[:file], line])
      end

      def self.rewritten(start, call)
        error = ::ActiveSupport.const_defined?(:DelegationError) ? "ActiveSupport" : "Module"
        raising = "#{Model::Literal::PRIMITIVES}.may_raise(::#{error}::DelegationError, 'a delegation')"
        "#{start}#{raising} if nil.equal?(_);#{call};end"
      end
      private_class_method :rewritten
    end
  end
end
