# frozen_string_literal: true

module RTR
  class Search
    # The code that a call of the subject is likely to run, and the values that it mentions.
    class Reach
      SHORTEST_SECRET = 4
      private_constant :SHORTEST_SECRET

      # `modules` are those that the code or the contract names, and `constants` the holder and name of each other.
      attr_reader :subject, :dictionary, :modules, :constants

      def self.of(subject, most) = new(subject.owner, most).tap { |reach| reach.add_subject(subject) }

      def initialize(owner, most)
        @most = most
        @dictionary = Dictionary.new
        @listings = {}.compare_by_identity
        @words = {}.compare_by_identity
        @sources = {}
        @constants = []
        @modules = [owner]
        @scope = VM::Scope.around(owner)
      end

      def add_subject(subject)
        @subject = subject
        read_contract(subject.terms)
        add([subject.guard.original])
      end

      def sequences = @listings.keys

      def listings = @listings.values

      # Whether the contract says more than which classes go in and come out.
      def refined? = @refined

      # The fields that the code reads, itself or by a method of the same name.
      def fields_read = listings.flat_map { |listing| listing.fields + listing.calls.map { :"@#{_1}" } }

      # The Dictionary of one method alone. Nil if that would bring the methods that were read to more than `most`.
      def words_of(method, most:)
        read_method(method) if @listings.size < most
        @words[RubyVM::InstructionSequence.of(method)]
      end

      # Takes methods, and goes on to those that they may call, the nearest first.
      def add(methods)
        queue = methods.dup
        queue.each do |method|
          next if @listings.size >= @most && !methods.include?(method)

          listing = read_method(method)
          queue.concat(callees(listing)) if listing
        end
      end

      private

      def read_method(method)
        nesting = Native.method_nesting(method) if Native.method_kind(method) == :def
        read(method, nesting ? VM::Scope.new(nesting) : @scope)
      end

      def read_contract(terms)
        blocks = refinements(terms).map(&:test) + (terms.pres + terms.posts).map(&:block)
        @refined = blocks.any?
        listings = blocks.filter_map { |block| read(block, @scope) }
        add(listings.flat_map { |listing| callees(listing) }.first(@most / 2))
      end

      def refinements(terms)
        state = Check::State.of(terms.owner)
        compile = ->(annotation) { annotation.compile(terms.label) }
        types = terms.verified_contracts.flat_map { |contract| types_in(terms.signature(contract)) }
        seen = (types + state.var_types.map(&:last).map(&compile)).each_with_object([]) { |type, all| walk(type, all) }
        seen.flat_map(&:refinements).uniq + state.invariants.map(&compile)
      end

      def types_in(signature)
        [*signature.parameters.map(&:type), signature.result, *signature.block&.then { types_in(_1.signature) }]
      end

      def walk(type, seen)
        return if seen.include?(type)

        seen << type
        case type
        when Check::Named then note(type.target)
        when Check::Literals then dictionary.add(type.values)
        when Check::Alias then walk(type.target, seen)
        end
        (type.alternatives + type.parts).each { |inner| walk(inner, seen) }
      end

      def read(code, scope)
        iseq = RubyVM::InstructionSequence.of(code)
        return if iseq.nil? || @listings.key?(iseq)

        listing = @listings[iseq] = VM::Listing.new(iseq)
        words = @words[iseq] = Dictionary.new(dictionary)
        words.add(listing.literals, 4)
        listing.constants.uniq.each { |path| read_constant(path, scope.holder_of(path.first), words) }
        listing
      end

      # A constant's text may be a key or a password, unless it is written where the constant is.
      def note(value, path = nil, words = dictionary)
        return words.add(value) { |text| written?(text, path) } unless Module === value

        dictionary.add(Scalars::Calendar::NUMBERS) if %w[Date Time DateTime].include?(VM::Reflect.label(value))
        modules << value unless VM::Reflect.core?(value) || modules.any? { VM::Reflect.same?(_1, value) }
      end

      def written?(text, path)
        @sources[path] ||= path && File.file?(path) ? File.binread(path) : ""
        text.size < SHORTEST_SECRET || @sources[path].include?(text.b)
      end

      # What is not loaded yet is left so.
      def read_constant((name, *rest), holder, words)
        return unless Module === holder && VM::Reflect.on_module(holder, :const_defined?, name)
        return if VM::Reflect.on_module(holder, :autoload?, name)

        value = Native.constant(holder, name)
        return read_constant(rest, value, words) if rest.any?

        constants << [VM::Reflect.label(holder), name.name] unless Module === value
        note(value, VM::Reflect.on_module(holder, :const_source_location, name)&.first, words)
      end

      def callees(listing)
        holders = modules.flat_map { |mod| VM::Reflect.singleton?(mod) ? [mod] : [mod, VM::Reflect.singleton(mod)] }
        names = listing.calls.uniq.map { |name| name == :new ? :initialize : name }
        holders.product(names).filter_map do |holder, name|
          method = VM::Reflect.find_method(holder, name)&.then { Guard.unwrap(_1, holder) }
          method if method && Uses.program?(method)
        end
      end
    end
  end
end
