# frozen_string_literal: true

require_relative "model/ghosts"

module RTR
  # An adapter's stand-in for a method that the verifier cannot read, such as one that Active Record generates.
  #
  #   RTR::Model.define(Sensor, :level, "def level = @ghost_level", assumptions: ["Sensor#level is steady"])
  #
  # The text is one `def`, of any name, which proofs run in the method's place.
  class Model
    # A stand-in that has no text.
    Fixed = Struct.new(:definition)
    # For a use of a method that its stand-in does not cover.
    UNSEEN = Fixed.new({ kind: :opaque, why: "is part of a framework, and has no model when it is used in that way" })

    @providers = []
    @builders = []
    @preparations = []
    @field_lists = []
    @traits = []
    @admissions = []
    @surroundings = []
    @vettings = []
    @reviews = []
    @advisers = []
    @redactions = []
    @hosts = []

    class << self
      # It applies only while dispatch reaches the method that `owner` has now.
      def define(owner, name, text, assumptions: [])
        model = new(text, assumptions:)
        original = Guard.unwrap(owner.instance_method(name))
        provide { |_receiver_class, method| model if World::Methods.same_code?(method, original) }
      end

      # The block is given a receiver's class and the UnboundMethod that it runs, and gives a Model or nil.
      def provide(&provider) = enter(@providers, provider)

      # The block is given each module before a proof first asks about it, and may define its lazy methods.
      def prepare(&preparation) = enter(@preparations, preparation)

      # The block is given a class, and gives the types of its instances' ghost fields by name, or nil.
      def fields(&list) = enter(@field_lists, list)

      # How to make a counterexample's instances of `base`, whose fields may be ghosts.
      #
      # `object` and `ruby` take the class and a Hash of fields. `object` is given values and makes the object;
      # `ruby` is given the values as Ruby text, and gives the text that makes it. `state` reads the fields back.
      # `holds` takes the object and the fields, and tells whether it kept them as they were given.
      # `draw` takes a search's generator and the class, and gives a Search::Expression, in place of random fields.
      def build(base, object:, ruby:, state: nil, holds: nil, draw: nil)
        enter(@builders, [base, { object:, ruby:, state:, holds:, draw: }])
      end

      # The block is given a class and the names of some methods, and gives all that its stand-ins for those depend on.
      # A proof takes two subclasses together only if that is the same for both.
      def distinguish(&traits) = enter(@traits, traits)

      # Lets instances of `other` fit a type that names `klass`.
      def admit(other, as:) = enter(@admissions, [as, other])

      # The block is given a search's generator and a receiver's Expression, and gives that or one that does more first.
      def surround(&surrounding) = enter(@surroundings, surrounding)

      # The block is given a module, and gives Ruby for an object that includes it, or nil.
      def host(&host) = enter(@hosts, host)

      # The block is given a contract and a real run's inputs, and says whether they are as its proof may assume.
      def vet(&vetting) = enter(@vettings, vetting)

      # The block is given a subject, the report that refutes it and the effort of its runs, and gives a report.
      def review(&review) = enter(@reviews, review)

      # The block is given the reason why a subject is undecided, and may give a help in place of the engine's.
      def advise(&adviser) = enter(@advisers, adviser)

      # The block is given a message and the line that caused it, and gives the message without stored data.
      def redact(&redaction) = enter(@redactions, redaction)

      # Keeps proofs out of a method's body. `why` completes "which ...".
      def opaque(why) = Fixed.new({ kind: :opaque, why: })

      # The same, but no proof passes over a call of it either.
      def unfollowed(why) = Fixed.new({ kind: :opaque, why:, native: true })

      # One of the engine's own methods, such as "Array#sum".
      def builtin(key, assumptions: []) = Fixed.new({ kind: :builtin, key:, assumptions: })

      def for(receiver_class, method)
        StandIns.for(method)&.then { |model| return model }
        @providers.each { |provider| provider.call(receiver_class, method)&.then { |model| return model } }
        nil
      end

      def make_ready(mod) = @preparations.each { |preparation| preparation.call(mod) }

      def fields_of(mod) = @field_lists.flat_map { |list| list.call(mod).to_a }

      def traits(klass, names) = [fields_of(klass), *@traits.map { |traits| traits.call(klass, names) }]

      def admitted_as(mod) = @admissions.filter_map { |klass, other| other if klass.equal?(mod) }

      def surrounded(generator, receiver) = @surroundings.inject(receiver) { |inner, it| it.call(generator, inner) }

      def host_for(mod) = @hosts.lazy.filter_map { |host| host.call(mod) }.first

      def vetted?(contract, values) = @vettings.all? { |vetting| vetting.call(contract, values) }

      def redacted(text, ruby) = @redactions.inject(text) { |so_far, redaction| redaction.call(so_far, ruby) }

      def reviewed(subject, report, effort)
        return advised(report) unless report[:verdict] == "refuted"

        @reviews.inject(report) { |so_far, review| review.call(subject, so_far, effort) }
      end

      def builder_for(klass) = @builders.find { |base, _| VM::Reflect.below?(klass, base) }&.last

      # The object's fields as its adapter sees them, if it has one.
      def state_of(object) = builder_for(VM::Reflect.class_of(object))&.[](:state)&.call(object)

      def annotation(text) = { text:, file: "(model)", line: 1, scope: VM::Scope.new([]).id }

      private

      def advised(report)
        help = @advisers.filter_map { |adviser| adviser.call(report[:reason].to_s) }.first
        help ? report.merge(help:) : report
      end

      def enter(list, item)
        list.unshift(item)
        RTR.configuration.changed
        nil
      end
    end

    attr_reader :text, :assumptions

    # `nesting` is where its constants are looked up, and `place` the file and line that reports give for it.
    def initialize(text, assumptions: [], nesting: [], place: ["(model)", 1])
      @text = text
      @assumptions = assumptions
      @nesting = nesting
      @place = place
      definitions = []
      RubyVM::InstructionSequence.compile(text, nil, nil, place.last).each_child do |child|
        definitions << VM::Bytecode.of(child)
      end
      raise ArgumentError, "a model is exactly one def" unless definitions.map(&:kind) == [:method]

      @location = definitions.first.location
    end

    def definition
      @definition ||= begin
        code = World::Code.at(VM::Sources.intern(*@place, text), @location, VM::Scope.new(@nesting))
        { kind: :model, code:, assumptions: }
      end
    end
  end
end

require_relative "model/stand_ins"
