# frozen_string_literal: true

module RTR
  class Search
    # Draws calls of the methods that make and change objects, which often have no signature.
    class Messages
      # What `new` takes in some of Ruby's own classes, and so in their subclasses.
      BUILT_IN = { "StringIO" => "String", "StringScanner" => "String", "Pathname" => "String", "Random" => "Integer",
                   "Exception" => "String", "String" => "String" }.freeze
      private_constant :BUILT_IN

      def initialize(generator)
        @generator = generator
        @dice = generator.dice
        @reach = generator.reach
        @read = {}
      end

      # A message to the class that should give an instance. `parts` are the types of its elements.
      # Once `new` has `failed`, its other methods are tried too.
      def maker(klass, parts, failed:)
        singleton = VM::Reflect.singleton(klass)
        factory = factory(singleton, failed)
        return call(singleton, factory, klass) if factory
        return call(singleton, :new, klass) if written(singleton, :new)&.parameters&.assoc(:req)

        written(klass, :initialize) ? call(klass, :initialize, nil, as: :new) : built_in(klass, parts)
      end

      # How many arguments its constructor cannot do without.
      def needed_by(klass) = written(klass, :initialize)&.parameters&.count { |kind, _| kind.end_with?("req") } || 0

      def call(holder, name, receiver, as: name)
        method = VM::Reflect.find_method(holder, name)
        @read[[holder.__id__, name]] ||= @reach.add([Guard.unwrap(method, holder)])
        terms = Guard.behind(method)&.terms
        contract = terms && @dice.pick(terms.contracts)
        return signed(holder, method, as, terms.signature(contract), receiver) if contract
        return Message.new(as, [untyped(holder, :"@#{name.name.chop}")]) if Native.method_kind(method) == :writer

        unsigned(holder, Guard.unwrap(method, holder), as)
      end

      private

      def written(holder, name)
        method = VM::Reflect.find_method(holder, name)&.then { Guard.unwrap(_1, holder) }
        method if method && Uses.program?(method)
      end

      def factory(singleton, failed)
        return @dice.pick(factories(singleton)) || Runner.abandon if VM::Reflect.visibility(singleton, :new) != :public

        @dice.pick(factories(singleton)) if failed && @dice.chance?(0.5)
      end

      # Those that call `new`. `instance` is Singleton's.
      def factories(singleton)
        own = Evidence.of(singleton).definitions.select { |method| VM::Bytecode.of(method)&.calls?([:new]) }
        (own.map(&:name) | [:instance]).select { VM::Reflect.on_module(singleton, :public_method_defined?, _1) }
      end

      def built_in(klass, parts)
        layout = World::Classes.layout(klass)
        return members(klass) if layout == :struct || (defined?(::Data.define) && klass < ::Data)
        return Message.new(:new, [elements(klass, parts)]) if %i[array set].include?(layout)

        text = VM::Reflect.ancestors(klass).filter_map { |ancestor| BUILT_IN[VM::Reflect.label(ancestor)] }.first
        Message.new(:new, text ? [@generator.draw(Generator.type(text), Check::Frame.new(nil))] : [])
      end

      def members(klass)
        values = klass.members.to_h { |member| [member, untyped(klass, :"@#{member}")] }
        return Message.new(:new, values.values) unless World::Classes.keyword_init?(klass)

        Message.new(:new, [], values, nil, values.keys)
      end

      def elements(klass, parts)
        return List.new(Array.new(@dice.length) { @generator.draw(parts.first, Check::Frame.new(nil)) }) if parts.any?

        types = %w[Array<String> Array<Integer>].map { |text| Generator.type(text) }
        Untyped.draw(@generator, (@lists ||= {})[klass] ||= Evidence::Slot.new(types, types, false))
      end

      # A parameter that takes anything says no more of its field than one with no type.
      def signed(holder, method, name, signature, receiver)
        message = @generator.message(name, signature, Check::Frame.new(receiver))
        places = Guard.unwrap(method, holder).parameters.take_while { |kind, _| %i[req opt].include?(kind) }
        types = signature.parameters.first(message.positional.size).map(&:type)
        types.zip(places).each_with_index.inject(message) do |all, ((type, (_, parameter)), index)|
          parameter && vague?(type) ? all.replace([index], untyped(holder, [method.name, parameter])) : all
        end
      end

      def vague?(type) = type.anything? || (Check::Named === type && [Object, BasicObject].include?(type.target))

      def unsigned(holder, method, name)
        positional, needed = positional(*%i[req opt rest].map { |kind| names(method, kind) })
        required = names(method, :keyreq)
        keywords = required + names(method, :key).select { !@dice.frugal? && @dice.chance?(0.3) }
        draw = ->(parameter) { untyped(holder, [method.name, parameter]) }
        Message.new(name, positional.map(&draw), keywords.zip(keywords.map(&draw)).to_h, nil, needed + required)
      end

      # The names of the parameters that are given, and what Message calls needed.
      def positional(required, optional, rest)
        return [rest * @dice.below(6), [:*]] if rest.any? && (required + optional).empty?

        count = @dice.frugal? ? 0 : @dice.within(0..optional.size)
        [required + optional.first(count), [*0...required.size]]
      end

      def names(method, kind) = method.parameters.filter_map { |its_kind, name| name || :_ if its_kind == kind }

      def untyped(holder, place) = Untyped.draw(@generator, Evidence.of(holder).slot(place, @reach.modules))
    end
  end
end
